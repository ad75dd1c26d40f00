"""The letters by which pages, solutions and hints all name a problem's questions."""

from collections.abc import Iterable
from string import ascii_lowercase


def letter(position: int) -> str:
    """A question's label, from its place counted from 1."""
    return ascii_lowercase[position - 1] if position <= len(ascii_lowercase) else str(position)


def part_named(question: str, questions: Iterable[str]) -> str:
    """For a sentence."""
    return f"part ({letter(list(questions).index(question) + 1)})"
