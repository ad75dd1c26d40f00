"""Prints formulas as plain text, MathML and LaTeX."""
