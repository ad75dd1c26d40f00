"""The three methods that integrate along the beam."""
