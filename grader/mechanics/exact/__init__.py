"""Exact mathematics, in numbers and in symbols."""
