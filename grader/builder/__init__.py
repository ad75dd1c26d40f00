"""Edits a template as a drawing and a form. `building.py` is the way in."""
