"""Writes changed data back into YAML, and leaves the rest of the text as it was."""
