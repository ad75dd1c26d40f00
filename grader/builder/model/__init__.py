"""A template as the builder sees it: its data, values and places along the beam."""
