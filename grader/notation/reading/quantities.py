"""Reads a number with its unit, such as `-8.31x10^-3 m`, `3/8 in` or `5 ft 3 in`."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.notation.characters import CLOSE, OPEN, TracedText
from grader.notation.dimensions import PURE, Unit
from grader.notation.errors import NotationError, ambiguity
from grader.notation.exact_value import convert, exact_value
from grader.notation.limits import Limits
from grader.notation.names import vocabulary
from grader.notation.printing.plain_text import to_text
from grader.notation.reading.parser import parse
from grader.notation.reading.tokens import Dialect
from grader.notation.tree import (
    Call,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
    children,
    walk,
)
from grader.notation.units.spelling import ONE, describe, multiply, parse_unit, scan_unit

_DECIMAL = r"[0-9]{1,9}(?:[.,][0-9]{1,9})?"
_FEET_AND_INCHES = re.compile(
    rf"[-+]?\ ?[0-9]{{1,9}}\ ?(?:'|ft\.?|feet|foot)(?P<join>-|\ -\ |\ ?)"
    rf"(?:{_DECIMAL}|(?:[0-9]+\ )?[0-9]+/[0-9]+)\ ?(?:\"|''|in|inch|inches)"
)
_DEGREES_AND_MINUTES = re.compile(
    rf"(?P<sign>[-+]?)\ ?(?P<deg>[0-9]{{1,3}})°\ ?(?P<arcmin>{_DECIMAL})'"
    rf"(?:\ ?(?P<arcsec>{_DECIMAL})(?:\"|''))?"
)
_SAID_TWICE = re.compile(
    r"[^()]{0,60}[^-+*·/^ xX()]\ (?P<bracket>\()[-+≈=~ ]{0,3}"
    r"(?!1/[^0-9]|10[)^*])[0-9][0-9.,]*[^-+*()]*\)"
)
_DOUBTFUL = (
    (rf"([0-9.,]+)\^{OPEN}0{CLOSE}", "{0}°", "{0}^0"),
    (r"([0-9]+)-([0-9]+/[0-9]+)", "{0} {1}", "{0} - {1}"),
    (r"([0-9.,]+)\ ?[*·xX]\ ?10([-+][0-9]+)", "{0}*10^({1})", "({0}*10){1}"),
)
_DOUBTFUL_FORMS = [(re.compile(rf"([-+]?)\ ?{form}"), one, other) for form, one, other in _DOUBTFUL]


@dataclass(frozen=True, slots=True)
class TypedQuantity:
    amount: Fraction
    unit: Unit
    has_unit: bool
    written: Node
    """The amount as it was written, without its unit where that can be taken off."""


def read_value(source: TracedText, limits: Limits) -> TypedQuantity:
    dialect = Dialect(vocabulary(), limits, "number")
    for form, first, second in _DOUBTFUL_FORMS:
        if match := form.match(source.text):
            sign, *parts = [part[:20] for part in match.groups()]
            meanings = sign + first.format(*parts), sign + second.format(*parts)
            raise source.locate(ambiguity(match[0], *meanings, 0))
    if again := _SAID_TWICE.match(source.text):
        message = "This gives a second value in brackets. Give one answer, or write * for times."
        raise source.locate(NotationError(message, again.start("bracket")))
    if compound := _compound(source, dialect):
        return compound
    number, unit = _split_unit(source)
    if not number.text and unit is not None:
        raise NotationError("A unit needs a number before it, as in 8.31 mm.", 0)
    try:
        node = parse(number, dialect)
    except NotationError as error:
        error.readings = tuple(each + source.text[len(number.text) :] for each in error.readings)
        raise
    if unit is not None and not _has_units(node):
        return TypedQuantity(exact_value(node), unit, True, node)
    if unit is not None:
        node = parse(source, dialect)
    if not _has_units(node):
        return TypedQuantity(exact_value(node), ONE, False, node)
    if not any(isinstance(part, Number) for part in walk(node)):
        raise NotationError("A unit needs a number before it, as in 8.31 mm.", 0)
    amount, unit = _measure(node)
    return TypedQuantity(
        amount, unit, True, Negation(Number(-amount)) if amount < 0 else Number(amount)
    )


def _has_units(node: Node) -> bool:
    """The degrees in `sin(30°)` are used up by the function."""
    if isinstance(node, Call) and node.function not in ("abs", "sqrt", "cbrt", "min", "max"):
        if any(isinstance(part, Quantity) and part.unit.dimension != PURE for part in walk(node)):
            raise NotationError(f"{node.function} takes a pure number or an angle.")
        return False
    return isinstance(node, Quantity) or any(_has_units(child) for child in children(node))


def _split_unit(source: TracedText) -> tuple[TracedText, Unit | None]:
    """A unit at the end belongs to all that comes before it: `3/8 in`, `2 + 3 mm`."""
    text = source.text
    first = max(len(text) - 100, 0)
    for match in re.compile(r"(?<![^\W\d_])[^\W\d_]|[°%‰\"'#(\[/\x02]|(?<= )1/").finditer(
        text, first
    ):
        found = scan_unit(text, match.start())
        number = source.part(0, match.start()).stripped()
        if found and found[1] == len(text) and not number.text.endswith(("/", "^", "**")):
            if number.text.endswith(("*", "·")):
                number = number.part(0, -1)
            return number, found[0]
    return source, None


def _compound(source: TracedText, dialect: Dialect) -> TypedQuantity | None:
    """Feet and inches, or degrees, minutes and seconds. A sign covers the whole."""
    if match := _FEET_AND_INCHES.fullmatch(source.text):
        cut, resume = match.span("join")
        feet = read_value(source.part(0, cut), dialect.limits)
        inches = read_value(source.part(resume), dialect.limits)
        size, unit = abs(feet.amount) * 12 + inches.amount, parse_unit("in")
    elif match := _DEGREES_AND_MINUTES.fullmatch(source.text):
        parts = [(match[name] or "0").replace(",", ".") for name in ("deg", "arcmin", "arcsec")]
        size = sum((Fraction(part) / 60**place for place, part in enumerate(parts)), Fraction(0))
        unit = parse_unit("deg")
    else:
        return None
    if source.text.startswith("-"):
        return TypedQuantity(-size, unit, True, Negation(Number(size)))
    return TypedQuantity(size, unit, True, Number(size))


def _measure(node: Node) -> tuple[Fraction, Unit]:
    """Arithmetic with units inside it, such as `20 kN * 3 m`."""
    if not _has_units(node):
        return exact_value(node), ONE
    match node:
        case Quantity(value, unit):
            return value, unit
        case Negation(operand):
            amount, unit = _measure(operand)
            return -amount, unit
        case Product(factors):
            parts = [_measure(factor) for factor in factors]
            return _combined([(amount, unit, 1) for amount, unit in parts])
        case Quotient(above, below):
            return _combined([(*_measure(above), 1), (*_measure(below), -1)])
        case Power(base, exponent) if not _has_units(exponent):
            return _combined([(*_measure(base), exact_value(exponent))])
        case Call("sqrt", (argument,)):
            return _combined([(*_measure(argument), Fraction(1, 2))])
        case Call("abs", (argument,)):
            amount, unit = _measure(argument)
            return abs(amount), unit
        case Sum(terms):
            return _added([_measure(term) for term in terms])
    raise NotationError(f"Put the unit after the whole value, not inside {to_text(node)[:40]}.")


def _signed(amount: Fraction) -> Node:
    return Negation(Number(-amount)) if amount < 0 else Number(amount)


def _combined(parts: list[tuple[Fraction, Unit, Fraction | int]]) -> tuple[Fraction, Unit]:
    powers = tuple(Power(_signed(amount), _signed(Fraction(power))) for amount, _, power in parts)
    amount = exact_value(Product(powers))
    unit, names = ONE, []
    for _, each, power in parts:
        unit = multiply(unit, each, power)
        if each.text:
            names.append(each.text if power == 1 else f"({each.text})^({power})")
    if len(names) > 8:
        raise NotationError("There are too many units here. Give one value with one unit.")
    return amount, replace(unit, text="*".join(names))


def _added(parts: list[tuple[Fraction, Unit]]) -> tuple[Fraction, Unit]:
    unit = parts[0][1]
    for _, other in parts:
        if other.dimension != unit.dimension or bool(other.text) != bool(unit.text):
            raise NotationError(
                f"This adds {describe(other.dimension)} to {describe(unit.dimension)}. "
                "Give one value with one unit."
            )
    return sum((convert(amount, each, unit) for amount, each in parts), Fraction(0)), unit
