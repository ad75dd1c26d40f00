"""Reads typed formulas and quantities into a tree."""
