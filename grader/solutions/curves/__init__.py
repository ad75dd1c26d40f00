"""The steps that work on a whole curve: its peaks and its integrals."""
