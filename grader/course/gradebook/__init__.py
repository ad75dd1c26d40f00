"""The gradebook: scores, overrides and statistics."""
