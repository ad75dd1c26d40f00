"""Numbers, quantities and formulas as one line of label markup, such as `$2L/3$` or `30 kN`."""

import re
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import assert_never

from grader.figures.lettering import literal
from grader.notation import tree
from grader.notation.names import GREEK, head_and_subscript
from grader.notation.printing.formats import rounded, unit_text
from grader.notation.printing.plain_text import decimal_text
from grader.notation.tree import Node

_SHORT = 6
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}
_NO_BREAK = "\u00a0"
_THIN = "\u2009"


def is_short(value: Fraction) -> bool:
    """Whether it is a decimal of few enough figures to print whole."""
    return rounded(value, _SHORT) == value


def number(value: Fraction) -> str:
    """Exactly: as a fraction if its digits never end, and with a power of ten if they are many."""
    sign = "−" if value < 0 else ""
    digits = decimal_text(abs(value))
    if digits is None:
        return f"{sign}{abs(value.numerator)}/{value.denominator}"
    size = Decimal(digits)
    every_digit = Context(prec=len(digits) + 1)
    if not value or -3 <= size.adjusted() < 6:
        return f"{sign}{size:f}"
    power = 3 * (size.adjusted() // 3)
    mantissa = size.scaleb(-power, every_digit).normalize(every_digit)
    return f"{sign}{mantissa:f}{_NO_BREAK}×{_NO_BREAK}10^{{{str(power).replace('-', '−')}}}"


@lru_cache(maxsize=256)
def unit(text: str) -> str:
    return literal(unit_text(text)).replace(" ", _NO_BREAK)


def quantity(value: Fraction, unit_name: str) -> str:
    shown = unit(unit_name)
    if shown in ("", "°", "%"):
        return number(value) + shown
    if shown.startswith("1/"):
        return f"{number(value)}{_NO_BREAK}{shown[1:]}"
    return f"{number(value)}{_NO_BREAK}{shown}"


@lru_cache(maxsize=1024)
def symbol(name: str) -> str:
    return f"${_name(name)}$"


def formula(node: Node) -> str:
    """A `Name` that starts with a dollar sign is markup already, and is set as it is."""
    if isinstance(node, tree.Number):
        return number(node.value)
    if isinstance(node, tree.Negation) and isinstance(node.operand, tree.Quantity | tree.Number):
        return "−" + formula(node.operand)
    return f"${_maths(node)}$".replace("$$", "")


def _name(name: str) -> str:
    if name.startswith("$"):
        return name[1:-1]
    head, subscript = head_and_subscript(name)
    if change := re.fullmatch(r"(?:d|Delta)([A-Z])", head):
        head = f"Δ{change[1]}"
    head = literal(GREEK.get(head, head))
    if not subscript:
        return head
    return f"{head}_{{{literal(GREEK.get(subscript, subscript).replace('_', ','))}}}"


def _maths(node: Node) -> str:
    match node:
        case tree.Number(value):
            return number(value)
        case tree.Quantity(value, its_unit):
            return f"${quantity(value, its_unit.text)}$"
        case tree.Name(name) | tree.Constant(name):
            return _name(name)
        case tree.Negation(operand):
            return "−" + _within(operand, tree.Sum, tree.Negation)
        case tree.Sum(terms):
            return _maths(terms[0]) + "".join(map(_later_term, terms[1:]))
        case tree.Product(factors):
            return _product(factors)
        case tree.Quotient(numerator, denominator):
            top = _within(numerator, tree.Sum, tree.Quotient, tree.Quantity)
            return f"{top}/{_tight(denominator)}"
        case tree.Power(base, exponent):
            return f"{_tight(base, tree.Power)}^{{{_maths(exponent)}}}"
        case tree.Macaulay(inside, power):
            return f"⟨{_maths(inside)}⟩^{{{power}}}"
        case tree.Call("abs", (inside,)):
            return f"|{_maths(inside)}|"
        case tree.Call("sqrt", (inside,)):
            return "√" + _tight(inside, tree.Power)
        case tree.Call(function, arguments):
            return f"${literal(function)}$({', '.join(map(_maths, arguments))})"
        case tree.Comparison(operators, operands):
            pairs = zip(operators, operands[1:], strict=True)
            sides = (f" {_SIGNS.get(sign, sign)} {_maths(side)}" for sign, side in pairs)
            return _maths(operands[0]) + "".join(sides)
    assert_never(node)


def _later_term(term: Node) -> str:
    if isinstance(term, tree.Negation):
        return " − " + _within(term.operand, tree.Sum, tree.Negation)
    return " + " + _within(term, tree.Sum)


def _product(factors: tuple[Node, ...]) -> str:
    written = ""
    previous: Node | None = None
    for factor in factors:
        text = _within(factor, tree.Sum, tree.Negation, tree.Quotient, tree.Quantity)
        if written and (text[0].isdigit() or "×" in written):
            written += " × "
        elif previous and (_needs_room(previous) or _needs_room(factor) or _is_root(previous)):
            written += _THIN
        written += text
        previous = factor
    return written


def _needs_room(node: Node) -> bool:
    """A word or a function would run into its neighbour."""
    if isinstance(node, tree.Power):
        return _needs_room(node.base)
    if isinstance(node, tree.Name):
        return bool(re.match(r"[A-Za-z]{3}|.*_\{[A-Za-z]{2}", _name(node.name)))
    return isinstance(node, tree.Call) and not _is_root(node)


def _is_root(node: Node) -> bool:
    return isinstance(node, tree.Call) and node.function == "sqrt"


def _within(node: Node, *bracketed: type) -> str:
    return f"({_maths(node)})" if isinstance(node, bracketed) else _maths(node)


def _tight(node: Node, *also: type) -> str:
    if isinstance(node, tree.Number) and re.search("[/×]", number(node.value)):
        return f"({_maths(node)})"
    return _within(node, tree.Sum, tree.Negation, tree.Product, tree.Quotient, tree.Quantity, *also)
