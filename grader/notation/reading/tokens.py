"""The tokens that the lexer hands to the grammar, and the settings under which it works."""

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
    singular: bool = False
    """Whether a Macaulay bracket may have the power -1 or -2, as in a load function."""


@dataclass(slots=True)
class TextPiece:
    """A token, or a phrase built from tokens. `type` is the grammar's name for a token."""

    type: str
    value: Any
    start: int
    end: int
    form: str = ""
    """How it was written: integer, number, name, unit, bracket, call, function or other."""
    spaced: bool = False
    """Whether a space comes before it."""


class Cursor:
    """The lexer's place in the text, and what it has found so far."""

    __slots__ = ("at", "dialect", "found", "last", "open", "text")

    def __init__(self, text: str, dialect: Dialect) -> None:
        self.text = text
        self.dialect = dialect
        self.at = 0
        self.found: list[TextPiece] = []
        self.last = ""
        """The type of the last token."""
        self.open: list[TextPiece] = []
        """The brackets not yet closed."""

    def add(self, kind: str, value: object, end: int, form: str = "") -> TextPiece:
        at = self.at
        piece = TextPiece(kind, value, at, end, form, self.text[at - 1] == " ")
        self.found.append(piece)
        self.at, self.last = end, kind
        return piece

    @property
    def after_operand(self) -> bool:
        return self.last in ("ATOM", "CLOSE")

    @property
    def after_numeral(self) -> bool:
        return bool(self.found) and self.found[-1].form in ("integer", "number")

    @property
    def among_arguments(self) -> bool:
        return bool(self.open) and self.open[-1].form == "arguments"
