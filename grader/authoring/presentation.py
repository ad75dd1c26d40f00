"""Turns a variant into what its student is shown."""

from grader.authoring.presented import Presentation, Prompt

__all__ = ["Presentation", "Prompt"]
