"""Tolerance, equivalence, verdicts and sketches."""
