"""Shortens an answer that is too long to read, so that it can be stored and stays unreadable."""

import re

from grader.marking.sketch.reading import LONGEST_SKETCH
from grader.notation.errors import NotationError
from grader.notation.limits import ANSWER_LIMITS

_LONGEST_READABLE = max(ANSWER_LIMITS.characters, LONGEST_SKETCH)
_KEPT = 500
# Stored answers begin with this note, so its wording must not change.
_NOTE = re.compile(r"\[Cut from ([0-9,]{1,20}) characters\] ")


def shortened(text: str) -> str:
    """Any text that some kind of question could read is kept whole."""
    if len(text) <= _LONGEST_READABLE:
        return text
    return f"[Cut from {len(text):,} characters] {text[:_KEPT]}"


def require_whole(text: str) -> None:
    """The start of an answer is not the answer, even where it would read as one."""
    if note := _NOTE.match(text):
        raise NotationError(f"This is too long: {note[1]} characters. Only its start was kept.")
