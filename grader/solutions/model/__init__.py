"""A structure as a hand calculation sees it."""
