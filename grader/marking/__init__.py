"""Marks an answer against its key: a number, a formula or a sketch."""
