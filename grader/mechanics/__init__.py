"""Structures, the exact solver, the results that it gives, and the second solver."""
