"""Marks a number with a unit, in exact fractions."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from grader.marking.direction import sign_of
from grader.marking.key import EXACTLY, NumberKey, figures_for, key_unit
from grader.marking.mark import CORRECT, Mark, incorrect
from grader.marking.marker import Marker
from grader.marking.preview import Preview, read_as
from grader.marking.tolerance import read_tolerance
from grader.notation.dimensions import PURE, Unit
from grader.notation.errors import NotationError, quoted
from grader.notation.exact_value import convert, exact_value
from grader.notation.limits import ANSWER_LIMITS
from grader.notation.names import vocabulary
from grader.notation.printing.formats import format_number, rounded, to_text, unit_text
from grader.notation.printing.markup import scale_and_unit
from grader.notation.reading.parser import prepare
from grader.notation.reading.quantities import TypedQuantity, read_value
from grader.notation.reading.surroundings import core_of
from grader.notation.tree import Negation, Node, Number, Power, Product
from grader.notation.units.spelling import describe, parse_unit, scale_of

# A boundary that went through pi or a root is met to 60 figures, not exactly.
_SLACK = 1 + Fraction(1, 10**50)
_CYCLES = re.compile(r"Hz|(?i:hertz)")
_ANGLES = re.compile(r"(?i:rad|rev|rpm|deg)|°")


@dataclass(frozen=True, slots=True)
class TypedNumber:
    value: Fraction
    """In the key's unit, with the sign that a direction gave."""
    last_place: Fraction
    """What 1 in the last digit typed is worth in the key's unit; 0 for a fraction or a sum."""
    figures: range
    """The significant figures it may have: 2 to 4 for 1200, and none for a fraction or a sum."""
    unit: Unit
    """The unit typed, or else the key's."""
    written: Node
    direction: str | None


def read_number(key: NumberKey, text: str) -> TypedNumber:
    """Raises NotationError for an invalid answer. It never looks at the key's value."""
    core = core_of(prepare(text, ANSWER_LIMITS), vocabulary())
    typed = read_value(core.text, ANSWER_LIMITS)
    asked = key_unit(key.unit)
    unit = _unit_of(typed, key, asked)
    has_minus = typed.amount < 0 or core.text.text.startswith("-")
    sign = sign_of(core.direction, key, has_minus=has_minus)
    last_place, figures = _precision(typed.written)
    wanted = key.significant_figures
    if wanted and typed.amount and wanted not in figures:
        has = f"This has {figures[0]}" if figures else "This is not a single decimal number"
        raise NotationError(f"Give the answer to {wanted} significant figures. {has}.")
    scale = convert(Fraction(1), unit, asked)
    value = sign * typed.amount * scale
    return TypedNumber(value, last_place * scale, figures, unit, typed.written, core.direction)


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


def _refuse_repeated_scale(written: Node, key: NumberKey) -> None:
    """`29.7e6` in a box for 10^6 mm^4 is hardly meant as a million million."""
    scale, typed = scale_of(key.unit), _power_of_ten(written)
    if abs(typed - scale) < abs(typed):
        own = ", or type a unit after it" if scale_and_unit(key.unit)[1] else ""
        raise NotationError(
            f"The box already has {unit_text(key.unit)}. Leave out the power of ten{own}."
        )


def _power_of_ten(written: Node) -> int:
    match written:
        case Negation(operand) | Product((_, operand)):
            return _power_of_ten(operand)
        case Power(Number(ten), exponent) if ten == 10:
            return int(exact_value(exponent))
        case Number(_, text):
            return int(text.partition("e")[2] or 0)
    return 0


def _unit_of(typed: TypedQuantity, key: NumberKey, asked: Unit) -> Unit:
    if not typed.has_unit:
        if key.unit_required and scale_and_unit(key.unit)[1]:
            raise NotationError("This needs a unit. Write it after the number.")
        if scale_of(key.unit):
            _refuse_repeated_scale(typed.written, key)
        return asked
    unit = typed.unit
    written = quoted(unit_text(unit.text))
    if unit.dimension != asked.dimension:
        wanted = describe(asked.dimension)
        if asked.dimension == PURE and _ANGLES.search(key.unit):
            wanted = "an angle"
        angle = unit.dimension == PURE and _ANGLES.search(unit.text)
        given = "an angle" if angle else describe(unit.dimension)
        raise NotationError(
            f"The unit {written} is {given}, but the answer must be {wanted}. "
            "Check the unit and its capitals."
        )
    pair = f"{unit.text} {key.unit}"
    if _CYCLES.search(pair) and _ANGLES.search(pair):
        raise NotationError(f"{written} could be out by 2π here. Use {unit_text(key.unit)}.")
    return unit


def _precision(written: Node) -> tuple[Fraction, range]:
    match written:
        case Negation(operand):
            return _precision(operand)
        case Product((mantissa, Power(Number(ten), _) as power)) if ten == 10:
            last_place, figures = _precision(mantissa)
            return last_place * exact_value(power), figures
        case Number(_, text) if text:
            mantissa_text, _, exponent = text.partition("e")
            whole, point, decimals = mantissa_text.partition(".")
            digits = (whole + decimals).lstrip("0")
            fewest = len(digits if point else digits.rstrip("0"))
            last_place = Fraction(10) ** (int(exponent or 0) - len(decimals))
            return last_place, range(fewest, len(digits) + 1)
    return Fraction(0), range(0)
