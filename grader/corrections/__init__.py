"""Corrections to a template, under which a student keeps every value that they were shown."""
