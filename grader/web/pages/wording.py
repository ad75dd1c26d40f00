"""The wording of numbers, units and names on the pages."""

import re
from datetime import UTC, datetime

from flask import Flask
from markupsafe import Markup, escape

from grader.course.rules.rules import CHOICE_LABELS
from grader.notation.printing.formats import unit_text
from grader.wording.part_letters import letter

_KEEP_THEIR_HYPHEN = ("moment-area", "three-moment", "conjugate-beam", "unit-load")
# Python rounds 0.625 down to the even digit, which a student reads as a mark lost.
_HALF_UP = 1e-9
_DIFFICULTIES = {1: "Introductory", 2: "Standard", 3: "Demanding"}


def install(app: Flask) -> None:
    filters = (points, percent, percent_field, counted, named, letter, utc, unit_text, with_code)
    for function in filters:
        app.add_template_filter(function)
    app.jinja_env.globals.update(DIFFICULTIES=_DIFFICULTIES, CHOICE_LABELS=CHOICE_LABELS)


def points(value: float | None) -> str:
    if value is None:
        return "–"
    return f"{value + _HALF_UP:.2f}".rstrip("0").rstrip(".")


def percent(share: float | None) -> str:
    """Never rounds up to everything, or down to nothing."""
    if share is None:
        return "–"
    whole = round(share * 100 + _HALF_UP)
    return f"{min(99, max(1, whole)) if 1e-9 < share < 1 - 1e-9 else whole}%"


def percent_field(share: float | None) -> str:
    """In full, so that saving a form does not change what it showed."""
    return "" if share is None else f"{share * 100:.10g}"


def counted(count: float, noun: str) -> str:
    return f"{points(count)} {noun}{'' if count == 1 else 's'}"


def named(identifier: str) -> str:
    """A topic's or a method's id, as a title."""
    words = identifier if identifier in _KEEP_THEIR_HYPHEN else identifier.replace("-", " ")
    return words[:1].upper() + words[1:]


def utc(moment: datetime, pattern: str) -> str:
    return moment.astimezone(UTC).strftime(pattern)


def with_code(message: str) -> Markup:
    """Lint puts a template's own words between backticks."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(message))))
