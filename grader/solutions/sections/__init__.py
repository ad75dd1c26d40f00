"""The working for a cross-section: its properties, and the stresses in it."""
