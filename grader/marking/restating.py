"""Reads an answer that was typed for one key as it was meant, against a corrected key."""

from collections.abc import Mapping
from contextlib import suppress

from grader.marking.answers import Key, marker_of
from grader.notation.errors import NotationError


def asks_alike(old: Key, new: Key, symbols: Mapping[str, str]) -> bool:
    """Whether an answer to the old key can stand as one to the new."""
    return type(old) is type(new) and marker_of(old).asks_alike(old, new, symbols)


def as_lenient_as(old: Key, new: Key) -> Key:
    """The new key, without any demand on an answer's form that the old one did not make."""
    return marker_of(old).as_lenient_as(old, new) if type(old) is type(new) else new


def restated(text: str, old: Key, new: Key, symbols: Mapping[str, str]) -> str:
    """The same text, unless it must be written otherwise to mean the same against the new key."""
    with suppress(NotationError):
        if type(old) is type(new):
            return marker_of(old).restated(text, old, new, symbols)
    return text
