"""Regrades a problem that has been corrected."""
