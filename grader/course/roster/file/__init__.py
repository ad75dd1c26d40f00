"""Reads a roster file, in whatever form it was saved."""
