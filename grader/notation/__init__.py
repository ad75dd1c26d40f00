"""Reads and prints formulas, quantities and units."""
