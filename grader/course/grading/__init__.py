"""Marks submissions and stores the marks."""
