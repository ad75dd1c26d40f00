"""The error for text that cannot be read, and the readings that doubtful text may have."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Edit(NamedTuple):
    """A change that gives doubtful text one meaning. `{}` in `new` stands for the old text."""

    start: int
    end: int
    new: str

    def made_in(self, text: str) -> str:
        changed = self.new.replace("{}", text[self.start : self.end])
        return text[: self.start] + changed + text[self.end :]


class NotationError(ValueError):
    """Text that cannot be read. The message is for whoever typed it."""

    def __init__(
        self,
        message: str,
        position: int | None = None,
        *,
        edits: Sequence[Edit] = (),
        readings: Sequence[str] = (),
        complete: bool = False,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.position = position
        self.edits = tuple(edits)
        """Where the whole text is not at hand; `TracedText.locate` makes them into readings."""
        self.readings = tuple(readings)
        """The whole text, rewritten for each thing that it could mean."""
        self.complete = complete
        """Whether the text says one of the readings as it stands, so that ruling out the others
        settles it. It is not so where a reading supplies something, such as a lost `^`."""


class WrongDimensionError(NotationError):
    """A quantity that is read, and is not of the kind asked for."""


def shown(text: str) -> str:
    """Cleaned text, with its unseen grouping as brackets."""
    return text.strip().replace("\x02", "(").replace("\x03", ")")


def quoted(text: str) -> str:
    """A piece of someone's text, short enough for a message."""
    text = shown(text)
    return f'"{text}"' if len(text) <= 40 else f'"{text[:37]}..."'


def ambiguity(
    written: str,
    first: str,
    second: str,
    position: int,
    *,
    retyped: Sequence[str] | None = None,
    complete: bool = False,
) -> NotationError:
    """Each of `retyped`, by default the two meanings, can stand in the place of `written`."""
    options = (first, second) if retyped is None else retyped
    return NotationError(
        f"{quoted(written)} could mean {first} or {second}. Write the one you mean.",
        position,
        edits=[Edit(position, position + len(written), option) for option in options],
        complete=complete,
    )
