"""Worked solutions, a module a method."""
