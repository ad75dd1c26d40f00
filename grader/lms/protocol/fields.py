"""Reads JSON from an LMS, where any field may be missing, empty or of another type."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

LONGEST_ID = 255
_UNSTORABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")
_UNFILLED_VARIABLE = re.compile(r"\$[A-Za-z][\w.]*")


def section(value: object) -> Mapping[str, Any]:
    return value if isinstance(value, dict) else {}


def words(value: object) -> tuple[str, ...]:
    listed = value if isinstance(value, list) else [value]
    return tuple(word for word in listed if isinstance(word, str))


def identifier(value: object, longest: int = LONGEST_ID) -> str | None:
    """An id exactly as sent. One that cannot be stored is absent: cut short, it might collide."""
    if isinstance(value, int) and not isinstance(value, bool):
        value = str(value)
    if not isinstance(value, str) or not 0 < len(value) <= longest or _UNSTORABLE.search(value):
        return None
    return value


def address(value: object) -> str | None:
    return identifier(value, longest=2000)


def label(value: object, longest: int = 200) -> str:
    """Text to show, on one line."""
    if not isinstance(value, str):
        return ""
    return " ".join(_UNSTORABLE.sub(" ", value).split())[:longest]


def filled(value: object) -> str | None:
    """A custom value, unless the LMS left it empty or as its `$Variable`."""
    text = (identifier(value, longest=20_000) or "").strip()
    return None if not text or _UNFILLED_VARIABLE.fullmatch(text) else text


def moment(value: object) -> datetime | None:
    try:
        parsed = datetime.fromisoformat(filled(value) or "")
        return parsed.astimezone(UTC) if parsed.tzinfo else parsed.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
