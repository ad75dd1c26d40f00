"""Marks a number with a unit, in exact fractions."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from grader.marking.key import EXACTLY, NumberKey, figures_for, key_unit
from grader.marking.mark import CORRECT, Mark, incorrect
from grader.marking.marker import Marker
from grader.marking.number_reading import TypedNumber, read_number
from grader.marking.preview import Preview, read_as
from grader.marking.tolerance import in_words, read_tolerance
from grader.notation.dimensions import Unit
from grader.notation.errors import NotationError
from grader.notation.exact_value import convert
from grader.notation.printing.formats import format_number, rounded, to_text, unit_text
from grader.notation.tree import Negation, Number
from grader.notation.units.spelling import parse_unit

__all__ = ["NumberMarker", "TypedNumber", "allowance", "as_shown", "read_number"]

# A boundary that went through pi or a root is met to 60 figures, not exactly.
_SLACK = 1 + Fraction(1, 10**50)


class NumberMarker(Marker[NumberKey]):
    name = "number"

    def mark(self, key: NumberKey, text: str) -> Mark:
        typed = read_number(key, text)
        given, exact = (
            (abs(typed.value), abs(key.exact)) if key.size_only else (typed.value, key.exact)
        )
        if abs(given - exact) <= max(allowance(key), rounding(key, typed.unit)) * _SLACK:
            return CORRECT
        return incorrect(f"Read as {as_shown(typed.value, key)}.")

    def preview(self, key: NumberKey, text: str) -> Preview:
        typed = read_number(key, text)
        unit = unit_text(typed.unit.text)
        plain = typed.written.operand if isinstance(typed.written, Negation) else typed.written
        converted = typed.unit.size != parse_unit(key.unit).size
        worked = converted or typed.direction or not isinstance(plain, Number)
        # Where the unit is required, the key's own is not shown to the student.
        remark = (
            f"That is {as_shown(typed.value, key)}." if worked and not key.unit_required else ""
        )
        return read_as(typed.written, unit, typed.direction, remark)

    def leeway(self, key: NumberKey) -> str:
        allowed = in_words(key.tolerance, key.unit)
        if allowed or key.tolerance == EXACTLY:
            return f"You may be out by {allowed}." if allowed else ""
        return "Round it only as asked." if key.significant_figures else "It must be exact."

    def verify(self, key: NumberKey) -> None:
        allowance(key)

    def from_json(self, fields: dict[str, Any]) -> NumberKey:
        exact: dict[str, Any] = {
            n: Fraction(fields[n]) for n in ("exact", "zero_scale") if fields.get(n)
        }
        return NumberKey(**fields | exact)

    def asks_alike(self, old: NumberKey, new: NumberKey, symbols: Mapping[str, str]) -> bool:
        return key_unit(old.unit).dimension == key_unit(new.unit).dimension

    def as_lenient_as(self, old: NumberKey, new: NumberKey) -> NumberKey:
        return replace(
            new,
            size_only=old.size_only or new.size_only,
            unit_required=old.unit_required and new.unit_required,
            significant_figures=new.significant_figures and old.significant_figures,
        )

    def restated(self, text: str, old: NumberKey, new: NumberKey, _: Mapping[str, str]) -> str:
        if old.unit == new.unit or not self.asks_alike(old, new, {}):
            return text
        old, new = (replace(k, unit_required=False, significant_figures=None) for k in (old, new))
        typed = read_number(old, text)
        meant = convert(typed.value, key_unit(old.unit), key_unit(new.unit))
        number = getattr(typed.written, "text", "") or to_text(typed.written)
        for candidate in (text, f"{text} {old.unit}", f"{number} {old.unit} {typed.direction}"):
            with suppress(NotationError):
                if abs(read_number(new, candidate).value - meant) <= abs(meant) / 10**30:
                    return candidate
        return format_number(meant, 12)


def allowance(key: NumberKey) -> Fraction:
    """The greatest error that is accepted, in the key's unit."""
    tolerance = read_tolerance(key.tolerance, key_unit(key.unit))
    size = key.exact or key.zero_scale or Fraction(0)
    return tolerance.amount + tolerance.share * abs(size)


def as_shown(value: Fraction, key: NumberKey) -> str:
    return f"{format_number(value, 7)} {unit_text(key.unit)}".strip()


def rounding(key: NumberKey, unit: Unit) -> Fraction:
    """How far outside the tolerance the answer may be, once it is rightly rounded in this unit.

    That matters where few figures are asked for, and where an exact answer has no last decimal.
    """
    if not key.exact or not (key.significant_figures or key.tolerance == EXACTLY):
        return Fraction(0)
    scale = convert(Fraction(1), unit, key_unit(key.unit))
    value = key.exact / scale
    figures = figures_for(value, key.tolerance, key.significant_figures)
    return abs(rounded(value, figures) * scale - key.exact)
