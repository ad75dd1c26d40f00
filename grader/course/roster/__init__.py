"""Imports a class list into a course."""
