"""Known mistakes and carried errors."""
