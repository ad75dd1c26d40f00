"""The written solution: its steps, formulas and values."""
