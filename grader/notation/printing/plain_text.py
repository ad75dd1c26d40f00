"""Prints a formula as plain text that reads back the same."""

from decimal import Decimal
from fractions import Fraction
from typing import assert_never

from grader.notation.tree import (
    Call,
    Comparison,
    Constant,
    Macaulay,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
)


def decimal_text(value: Fraction) -> str | None:
    """Every digit of the value, or None if they never end."""
    numerator, denominator = value.as_integer_ratio()
    if denominator == 1:
        return f"{Decimal(numerator):f}"
    places = denominator.bit_length()
    if pow(10, places, denominator):
        return None
    sign, padded, _ = Decimal(numerator * 10**places // denominator).as_tuple()
    digits = tuple(bytes(padded).rstrip(b"\0"))
    places -= len(padded) - len(digits)
    exact = Decimal((sign, digits, -places))
    return f"{exact:e}" if exact.adjusted() < -7 else f"{exact:f}"


def number_text(value: Fraction) -> str:
    return decimal_text(value) or f"{Decimal(value.numerator):f}/{Decimal(value.denominator):f}"


def to_text(node: Node) -> str:
    if isinstance(node, Quantity):
        return _quantity(node)
    return _text(node)


def _quantity(node: Quantity) -> str:
    return f"{number_text(node.value)} {node.unit.text}".strip()


def _text(node: Node) -> str:
    match node:
        case Number(value):
            return number_text(value)
        case Quantity(value, unit):
            if decimal_text(value) is None:
                return f"({value.numerator} {unit.text})/{value.denominator}".join("()")
            return f"({_quantity(node)})"
        case Name(name) | Constant(name):
            return name
        case Negation(operand):
            return "-" + _bracketed(operand, Sum, Negation)
        case Sum(terms):
            rest = "".join(_later_term(term) for term in terms[1:])
            return _bracketed(terms[0], Sum) + rest
        case Product(factors):
            first = _bracketed(factors[0], Sum, Negation, Product)
            rest = "".join("*" + _tight(factor) for factor in factors[1:])
            return first + rest
        case Quotient(numerator, denominator):
            return f"{_bracketed(numerator, Sum, Negation)}/{_tight(denominator)}"
        case Power(base, exponent):
            return f"{_tight(base, Power, Macaulay)}^{_tight(exponent, Power, Macaulay)}"
        case Macaulay(inside, power):
            return f"<{_text(inside)}>^{power}"
        case Call(function, arguments):
            return f"{function}({', '.join(map(_argument, arguments))})"
        case Comparison(operators, operands):
            pairs = zip(operators, operands[1:], strict=True)
            return _text(operands[0]) + "".join(f" {sign} {_text(side)}" for sign, side in pairs)
    assert_never(node)


def _argument(node: Node) -> str:
    exact = isinstance(node, Quantity) and decimal_text(node.value) is not None
    return to_text(node) if exact else _text(node)


def _later_term(term: Node) -> str:
    if isinstance(term, Negation):
        return " - " + _bracketed(term.operand, Sum, Negation)
    return " + " + _bracketed(term, Sum)


def _bracketed(node: Node, *kinds: type) -> str:
    return f"({_text(node)})" if isinstance(node, kinds) else _text(node)


def _tight(node: Node, *kinds: type) -> str:
    if isinstance(node, Number) and decimal_text(node.value) is None:
        return f"({_text(node)})"
    return _bracketed(node, Sum, Negation, Product, Quotient, *kinds)
