"""The exact solver: from a structure to its reactions and curves."""
