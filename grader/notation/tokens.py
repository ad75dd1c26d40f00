"""What the lexer hands to the grammar, and the settings under which it works."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from grader.notation.limits import Limits
from grader.notation.names import Vocabulary


@dataclass(frozen=True, slots=True)
class Dialect:
    names: Vocabulary
    limits: Limits
    kind: Literal["template", "formula", "number"]
    """A template has comparisons and bracketed quantities; in a number, letters are units."""
    square_macaulay: bool = False


@dataclass(slots=True)
class Piece:
    """A token, or a phrase built from tokens. `type` is the grammar's name for a token."""

    type: str
    value: Any
    start: int
    end: int
    form: str = ""
    """How it was written: integer, number, name, unit, bracket, call, function or other."""
    spaced: bool = False
    """Whether a space comes before it."""
