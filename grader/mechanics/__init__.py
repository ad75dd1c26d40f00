"""Structures, the exact solver, what can be asked, and the independent numeric check."""
