"""Finds brackets in cleaned text, to cut it outside them or to rewrite a call."""

import re
from collections.abc import Callable

from grader.notation.characters import CLOSE, OPEN, TracedText

OPENERS, CLOSERS = "([{" + OPEN, ")]}" + CLOSE


def partners(text: str) -> dict[int, int]:
    """Where each opening bracket is closed. One that never is has no entry."""
    found, waiting = {}, []
    for place, character in enumerate(text):
        if character in OPENERS:
            waiting.append(place)
        elif character in CLOSERS and waiting:
            found[waiting.pop()] = place
    return found


def cut(source: TracedText, separator: re.Pattern[str]) -> list[tuple[str, TracedText]]:
    """The parts between separators that are outside all brackets, each with the one before it."""
    pairs = partners(source.text).items()
    parts, before, start = [], "", 0
    for match in separator.finditer(source.text):
        if not any(opens < match.start() < closes for opens, closes in pairs):
            parts.append((before, source.part(start, match.start()).stripped()))
            before, start = match[0], match.end()
    return [*parts, (before, source.part(start).stripped())]


_COMMA = re.compile(",")


def with_calls_rewritten(
    source: TracedText, name: re.Pattern[str], rewrite: Callable[[list[str]], str | None]
) -> TracedText:
    """`name` matches up to a call's bracket. Where `rewrite` gives None the call is left."""
    for match in reversed(list(name.finditer(source.text))):
        closes = partners(source.text).get(match.end())
        if closes is not None:
            arguments = cut(source.part(match.end() + 1, closes), _COMMA)
            if (new := rewrite([argument.text for _, argument in arguments])) is not None:
                source = source.replaced(match.start(), closes + 1, new)
    return source
