"""Checks a student's working against their own beam, a line at a time."""
