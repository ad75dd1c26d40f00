"""Marks a sketch of a diagram."""
