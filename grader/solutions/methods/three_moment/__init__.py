"""The three-moment method."""
