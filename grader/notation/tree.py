"""The tree of a formula. Typed text becomes one of these, and never code."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from operator import attrgetter
from typing import Any, assert_never

from grader.notation.dimensions import Unit


@dataclass(frozen=True, slots=True)
class Number:
    """Never negative: a minus sign is a `Negation`."""

    value: Fraction
    text: str = field(default="", compare=False)

    def __hash__(self) -> int:
        # A fraction's own hash takes a modular inverse.
        return hash(self.value.as_integer_ratio())


@dataclass(frozen=True, slots=True)
class Quantity:
    value: Fraction
    unit: Unit


@dataclass(frozen=True, slots=True)
class Name:
    """A declared name, spelled as it was declared."""

    name: str


@dataclass(frozen=True, slots=True)
class Constant:
    """`pi`, or `e`."""

    name: str


@dataclass(frozen=True, slots=True)
class Negation:
    operand: Node


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Quotient:
    numerator: Node
    denominator: Node


@dataclass(frozen=True, slots=True)
class Power:
    base: Node
    exponent: Node


@dataclass(frozen=True, slots=True)
class Macaulay:
    """`<inside>^power`: zero where the inside is negative."""

    inside: Node
    power: int


@dataclass(frozen=True, slots=True)
class Call:
    """A function by its one canonical name, such as `asin` for `arcsin` and `abs` for `|x|`."""

    function: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Comparison:
    """A chain such as `0 < a <= L`. Operators are `=`, `!=`, `<`, `<=`, `>` and `>=`."""

    operators: tuple[str, ...]
    operands: tuple[Node, ...]


Node = (
    Number
    | Quantity
    | Name
    | Constant
    | Negation
    | Sum
    | Product
    | Quotient
    | Power
    | Macaulay
    | Call
    | Comparison
)


_CHILDREN: dict[type, Callable[[Any], tuple[Node, ...]]] = {
    Negation: lambda node: (node.operand,),
    Macaulay: lambda node: (node.inside,),
    Sum: attrgetter("terms"),
    Product: attrgetter("factors"),
    Call: attrgetter("arguments"),
    Comparison: attrgetter("operands"),
    Quotient: attrgetter("numerator", "denominator"),
    Power: attrgetter("base", "exponent"),
}


def children(node: Node) -> tuple[Node, ...]:
    parts = _CHILDREN.get(type(node))
    return parts(node) if parts else ()


def walk(node: Node) -> list[Node]:
    """Every part, each before its own parts, from left to right."""
    found = []
    waiting = [node]
    while waiting:
        node = waiting.pop()
        found.append(node)
        if parts := _CHILDREN.get(type(node)):
            waiting += parts(node)[::-1]
    return found


def names_in(node: Node) -> set[str]:
    return {part.name for part in walk(node) if type(part) is Name}


def with_children(node: Node, parts: tuple[Node, ...]) -> Node:
    match node:
        case Number() | Name() | Quantity() | Constant():
            return node
        case Negation() | Quotient() | Power():
            return type(node)(*parts)
        case Sum() | Product():
            return type(node)(parts)
        case Macaulay(_, power):
            return Macaulay(parts[0], power)
        case Call(function):
            return Call(function, parts)
        case Comparison(operators):
            return Comparison(operators, parts)
    assert_never(node)


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """A copy with `change` made to every part, from the leaves up."""
    return change(with_children(node, tuple(rebuilt(child, change) for child in children(node))))
