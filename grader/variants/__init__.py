"""A template with values drawn: its structure, and the value of any formula."""
