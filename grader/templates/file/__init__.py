"""A template's file: its YAML and its schema."""
