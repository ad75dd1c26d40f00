"""Limits on the length of typed text. Past one, it is refused before any costly work."""

from dataclasses import dataclass

HIGHEST_POWER = 1000
"""For any power, and for the power of ten in `1e300`."""
DEEPEST_TREE = 150
MOST_COMPARED = 12
"""Arguments of one `min` or `max`: each pair of them is a breakpoint."""


@dataclass(frozen=True, slots=True)
class Limits:
    characters: int
    nesting: int
    digits: int


ANSWER_LIMITS = Limits(characters=4000, nesting=40, digits=100)
AUTHOR_LIMITS = Limits(characters=2_000_000, nesting=60, digits=4000)
LONGEST_STATEMENT = 1000
"""Characters in an answer that is more than one value: a sentence, a chain or several pieces."""
MOST_PARTS = 16
"""Values in one such answer, and readings of a doubtful one."""
