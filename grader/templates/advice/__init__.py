"""Advice on the slips that authors make in typing a template."""
