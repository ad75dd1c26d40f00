"""Checks on what callers pass in, so that nothing unstorable reaches the database."""

import math
import re
from datetime import UTC, datetime

from grader.course.service.errors import Invalid, NotFound

# PostgreSQL stores no NUL, and UTF-8 has no lone surrogates.
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff]")
_ID = re.compile("[0-9a-f]{32}")
_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+")

LONGEST_LINE = 255
LONGEST_REASON = 2000


def storable(text: str) -> str:
    """For text that must be kept whatever it holds, such as an answer."""
    return _UNSTORABLE.sub("\ufffd", text)


def is_id(text: str) -> bool:
    return _ID.fullmatch(text) is not None


def checked_id(text: str, what: str) -> str:
    if not is_id(text):
        raise NotFound(what)
    return text


def checked_line(
    text: str, field: str, *, required: bool = True, longest: int = LONGEST_LINE
) -> str:
    """One trimmed line of text."""
    label = field.replace("_", " ")
    if _CONTROL.search(text):
        raise Invalid(f"The {label} holds a control character.", field=field)
    line = " ".join(text.split())
    if required and not line:
        raise Invalid(f"The {label} is empty.", field=field)
    if len(line) > longest:
        raise Invalid(f"The {label} is longer than {longest} characters.", field=field)
    return line


def checked_paragraphs(text: str, field: str) -> str:
    """A message, which keeps its line breaks."""
    checked_line(text, field, longest=LONGEST_REASON)
    lines = "\n".join(" ".join(line.split()) for line in text.strip().splitlines())
    return re.sub("\n{3,}", "\n\n", lines)


def is_email(text: str) -> bool:
    return _EMAIL.fullmatch(text) is not None


def checked_email(text: str) -> str:
    address = checked_line(text, "email").lower()
    if not is_email(address):
        raise Invalid(f"“{address}” is not an e-mail address.", field="email")
    return address


def check_range(number: float, field: str, least: float, most: float) -> None:
    if (isinstance(number, float) and math.isnan(number)) or not least <= number <= most:
        label = field.replace("_", " ")
        raise Invalid(f"The {label} must be from {least:g} to {most:g}.", field=field)


def checked_time(moment: datetime | None, field: str) -> datetime | None:
    if moment is None:
        return None
    if moment.utcoffset() is None:
        raise Invalid("Give the time with its zone, as in 2030-03-01T17:00:00Z.", field=field)
    if not 1971 <= moment.year <= 2999:
        raise Invalid("The year must be from 1971 to 2999.", field=field)
    return moment.astimezone(UTC)
