"""Marks or previews typed text against any kind of key."""

from __future__ import annotations

from grader.marking.formulas import formulas_agree, mark_formula, verify_formula
from grader.marking.key import FormulaKey, NumberKey
from grader.marking.mark import Mark, invalid
from grader.marking.numbers import allowance, mark_number, read_number
from grader.marking.overlong import require_whole
from grader.marking.preview import Preview, preview_formula, preview_number
from grader.marking.sketch import SketchKey, mark_sketch, sketch_allowance
from grader.marking.sketch_reading import read_sketch
from grader.marking.stored import key_from_json, key_to_json
from grader.notation.errors import NotationError

__all__ = [
    "Key",
    "Preview",
    "formulas_agree",
    "key_from_json",
    "key_to_json",
    "mark_answer",
    "preview",
    "read_number",
    "verify",
]

Key = NumberKey | FormulaKey | SketchKey

_EMPTY = "No answer was given."


def mark_answer(key: Key, text: str) -> Mark:
    """Any text gets a verdict. Only a faulty key raises, with FaultyKeyError."""
    if not text or text.isspace():
        return invalid(_EMPTY)
    try:
        require_whole(text)
        if isinstance(key, NumberKey):
            return mark_number(key, text)
        if isinstance(key, SketchKey):
            return mark_sketch(key, text)
        return mark_formula(key, text)
    except NotationError as error:
        return invalid(error.message)


def preview(key: Key, text: str) -> Preview:
    """It is not ok exactly when the answer would be invalid, and then has the same message."""
    if not text or text.isspace():
        return Preview(ok=False, message=_EMPTY)
    try:
        require_whole(text)
        if isinstance(key, NumberKey):
            return preview_number(key, text)
        if isinstance(key, SketchKey):
            read_sketch(key, text)
            return Preview(ok=True)
        return preview_formula(key, text)
    except NotationError as error:
        return Preview(ok=False, message=error.message)


def verify(key: Key) -> None:
    """Raises FaultyKeyError if answers could not be marked against this key."""
    if isinstance(key, NumberKey):
        allowance(key)
    elif isinstance(key, FormulaKey):
        verify_formula(key)
    else:
        sketch_allowance(key)
