"""Reads a number as an answer to its question. Nothing here looks at the key's value."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from grader.marking.choosing import ChoiceError, ValueReader, read_answer
from grader.marking.direction import DoubtfulSignError, pair_of, sign_of
from grader.marking.key import NumberKey, key_unit
from grader.notation.characters import TracedText
from grader.notation.dimensions import PURE, Unit
from grader.notation.errors import NotationError, WrongDimensionError, quoted, shown
from grader.notation.exact_value import convert, exact_value
from grader.notation.limits import ANSWER_LIMITS
from grader.notation.names import vocabulary
from grader.notation.printing.formats import unit_text
from grader.notation.printing.markup import scale_and_unit
from grader.notation.reading.doubtful_numbers import refuse_doubtful
from grader.notation.reading.quantities import TypedQuantity, read_value
from grader.notation.reading.surroundings import Core
from grader.notation.tree import Negation, Node, Number, Power, Product
from grader.notation.units.spelling import describe, is_customary, parse_unit, scale_of, scan_unit

_CYCLES = re.compile(r"Hz|(?i:hertz)")
_ANGLES = re.compile(r"(?i:rad|rev|rpm|deg)|°")
_WRONG_CAPITALS = {"mPa": "MPa", "Mm": "mm"}
_CARRIED_ROUNDING = Fraction(15, 1000)
_LONE_NUMBER = re.compile(
    r"[^-+0-9=]*?(?<![\w/^*.])(-? ?[0-9]+(?:[.,][0-9]+)?(?:e-?[0-9]+)?) ?([^0-9=]*|[^0-9=]*±.*)"
)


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
    has_unit: bool = field(default=False, compare=False)
    text: str = field(default="", compare=False)
    """The value and its unit, without the words round them."""


def read_number(key: NumberKey, text: str) -> TypedNumber:
    """Raises NotationError for an invalid answer."""
    typed = read_answer(_NumberReader(key), text)
    wanted, figures = key.significant_figures, typed.figures
    if wanted and typed.value and wanted not in figures:
        has = f"This has {figures[0]}" if figures else "This is not a single decimal number"
        raise NotationError(f"Give the answer to {wanted} significant figures. {has}.")
    return typed


class _NumberReader(ValueReader[TypedNumber]):
    names = vocabulary()

    def __init__(self, key: NumberKey) -> None:
        self.key = key
        self.asked = key_unit(key.unit)

    def read(self, core: Core) -> TypedNumber:
        refuse_doubtful(core.text)
        typed, text = read_value(core.text, ANSWER_LIMITS), core.text.text
        if core.unit and not typed.has_unit:
            typed, text = (
                replace(typed, unit=parse_unit(core.unit), has_unit=True),
                f"{text} {core.unit}",
            )
        if core.multiple and (core.multiple != "EI" or not self.asked.dimension.force):
            raise NotationError(
                f"This gives {core.multiple} times the answer. Divide by {core.multiple}."
            )
        unit = self._unit_of(typed, text)
        try:
            sign = sign_of(core, self.key, has_minus=typed.amount < 0 or text.startswith("-"))
        except DoubtfulSignError as doubt:
            raise _either_sign(doubt, text, typed, self.key) from None
        written = typed.written
        if sign < 0 and not core.direction:
            written = written.operand if isinstance(written, Negation) else Negation(written)
            text = f"{text} ({core.positive} is positive)"
        last_place, figures = _precision(written)
        scale = convert(Fraction(1), unit, self.asked)
        value = sign * typed.amount * scale
        return TypedNumber(
            value, last_place * scale, figures, unit, written, core.direction, typed.has_unit, text
        )

    def fits(self, value: TypedNumber) -> bool:
        return True

    def agree(self, earlier: TypedNumber, last: TypedNumber, *, as_working: bool) -> bool:
        one, other = earlier.value, last.value
        if self.key.size_only or (as_working and not earlier.last_place):
            one, other = abs(one), abs(other)
        allowed = max(earlier.last_place, last.last_place) / 2
        if as_working:
            allowed = max(allowed, abs(other) * _CARRIED_ROUNDING)
        if abs(one - other) <= allowed:
            return True
        if not as_working or earlier.has_unit or one * other <= 0:
            return False
        # Bare working is in whichever units the student put in.
        blur = last.last_place / abs(other) / 2 + earlier.last_place / abs(one) / 2
        return self._differ_by_units(
            other / one, last.unit, float(min(blur, Fraction(1)) + _CARRIED_ROUNDING)
        )

    def _differ_by_units(self, ratio: Fraction, unit: Unit, blur: float) -> bool:
        factors = [1.0]
        if is_customary(unit) or is_customary(self.asked):
            factors = [12.0**power for power in range(-4, 5)]
        elif unit.pi_power or self.asked.pi_power:
            factors += [math.pi / 180, 180 / math.pi]
        decades = math.log10(ratio.numerator) - math.log10(ratio.denominator)
        offsets = (decades - math.log10(factor) for factor in factors)
        return any(abs(each - round(each)) <= math.log10(1 + blur) for each in offsets)

    def finer(self, earlier: TypedNumber, last: TypedNumber) -> TypedNumber:
        """Rounding a right value at the end of a chain does not make it wrong."""
        is_rounded = abs(earlier.value - last.value) <= last.last_place / 2
        has_more = 0 < earlier.last_place < last.last_place
        return earlier if is_rounded and has_more and not self.key.significant_figures else last

    def retyped(self, value: TypedNumber) -> str:
        return f"{shown(value.text)} {value.direction or ''}".strip()

    def value_at(self, place: TracedText, beside: TypedNumber | None) -> TypedNumber | None:
        with suppress(NotationError):
            position = self.read(Core(place, None))
            in_box = position.has_unit and position.unit.factor == self.asked.factor
            if in_box and not (
                beside and beside.has_unit and beside.unit.factor == self.asked.factor
            ):
                return position
        return None

    def guesses(self, source: TracedText) -> list[str]:
        """The one number among words that were not understood, with its unit."""
        match = _LONE_NUMBER.fullmatch(source.text)
        if match is None:
            return []
        number, rest = match.groups()
        unit = scan_unit(rest, 0)
        if unit is None and len(rest.split()) == 1:
            # The word may be a misspelt unit.
            return []
        value = f"{number} {unit[0].text if unit else ''}".strip()
        if number.startswith("-") or self.key.size_only or not self.key.positive:
            return [value]
        return [f"{value} {direction}" for direction in pair_of(self.key.positive)]

    def _unit_of(self, typed: TypedQuantity, text: str) -> Unit:
        key, asked = self.key, self.asked
        if not typed.has_unit:
            if key.unit_required and scale_and_unit(key.unit)[1]:
                raise NotationError("This needs a unit. Write it after the number.")
            if scale_of(key.unit):
                _refuse_repeated_scale(typed.written, key, text)
            return asked
        unit = typed.unit
        if unit.dimension != asked.dimension:
            wanted = describe(asked.dimension)
            if asked.dimension == PURE and _ANGLES.search(key.unit):
                wanted = "an angle"
            angle = unit.dimension == PURE and _ANGLES.search(unit.text)
            given = "an angle" if angle else describe(unit.dimension)
            raise WrongDimensionError(
                f"The unit {quoted(unit_text(unit.text))} is {given}, but the answer must be "
                f"{wanted}. Check the unit and its capitals."
            )
        if unit.text != key.unit:
            self._refuse_doubtful_unit(unit, shown(text))
        return unit

    def _refuse_doubtful_unit(self, unit: Unit, text: str) -> None:
        key, written = self.key, quoted(unit_text(unit.text))
        pair = f"{unit.text} {key.unit}"
        if _CYCLES.search(pair) and _ANGLES.search(pair):
            raise NotationError(f"{written} could be out by 2π here. Use {unit_text(key.unit)}.")
        number = text.removesuffix(unit.text).strip()
        if meant := _WRONG_CAPITALS.get(unit.text):
            message = f"{written} is not {meant}. Check its capitals."
            raise NotationError(message, readings=[f"{number} {meant}"])
        if unit.text == "k" and not is_customary(self.asked):
            message = f"{written} could mean kN or kip. Write the one you mean."
            raise NotationError(message, readings=[f"{number} kN", f"{number} kip"])


def _either_sign(
    doubt: DoubtfulSignError, text: str, typed: TypedQuantity, key: NumberKey
) -> ChoiceError:
    plain = typed.written.operand if isinstance(typed.written, Negation) else typed.written
    size = shown(text).removeprefix("-").strip()
    if not _precision(plain)[1]:
        return ChoiceError(doubt.message, [])
    if "compression" in doubt.pair and key.positive is None:
        return ChoiceError(doubt.message, [f"-{size}", size])
    return ChoiceError(doubt.message, [f"{size} {direction}" for direction in doubt.pair])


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


def _refuse_repeated_scale(written: Node, key: NumberKey, text: str) -> None:
    """`29.7e6` in a box for 10^6 mm^4 is hardly meant as a million million."""
    scale, typed = scale_of(key.unit), _power_of_ten(written)
    if abs(typed - scale) < abs(typed):
        unit = scale_and_unit(key.unit)[1]
        own = ", or type a unit after it" if unit else ""
        raise NotationError(
            f"The box already has {unit_text(key.unit)}. Leave out the power of ten{own}.",
            readings=[f"{text} {unit}"] if unit else [],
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
