"""Draws new problems, layout and all, as templates. Start reading at `generate.py`."""
