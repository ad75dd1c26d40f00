"""Lays a formula out as in a textbook. A `Markup` turns the layout into MathML or LaTeX."""

import re
from fractions import Fraction
from typing import Protocol, assert_never

from grader.notation.names import GREEK, head_and_subscript
from grader.notation.printing.plain_text import decimal_text, number_text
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
    children,
)

_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}
INVISIBLE_TIMES = "\u2062"


class Markup(Protocol):
    def digits(self, text: str) -> str: ...
    def symbol(self, text: str) -> str: ...
    def function(self, name: str) -> str: ...
    def operator(self, sign: str) -> str: ...
    def unit(self, text: str) -> str: ...
    def space(self) -> str: ...
    def row(self, parts: list[str]) -> str: ...
    def fenced(self, opener: str, inside: str, closer: str, tall: bool) -> str: ...
    def fraction(self, above: str, below: str) -> str: ...
    def raised(self, base: str, power: str) -> str: ...
    def lowered(self, base: str, subscript: str) -> str: ...
    def root(self, inside: str, degree: int) -> str: ...


class Typesetter:
    def __init__(self, markup: Markup) -> None:
        self.markup = markup

    def set(self, node: Node) -> str:
        markup = self.markup
        match node:
            case Number():
                return self._number(node)
            case Quantity(value, unit):
                gap = [] if unit.text in ("deg", "°") else [markup.space()]
                return markup.row([self._number(Number(value)), *gap, markup.unit(unit.text)])
            case Name(name) | Constant(name):
                return self._name(name)
            case Negation(operand):
                return markup.row([markup.operator("−"), self._bracketed(operand, Sum, Negation)])
            case Sum(terms):
                return self._sum(terms)
            case Product(factors):
                return self._product(factors)
            case Quotient(numerator, denominator):
                return markup.fraction(self.set(numerator), self.set(denominator))
            case Power(base, exponent):
                return markup.raised(self._base(base), self._exponent(exponent))
            case Macaulay(inside, power):
                bracket = self._fenced("⟨", inside, "⟩")
                raised = markup.digits(str(abs(power)))
                raised = markup.row([markup.operator("−"), raised]) if power < 0 else raised
                return bracket if power == 1 else markup.raised(bracket, raised)
            case Call():
                return self._call(node)
            case Comparison(operators, operands):
                parts = [self.set(operands[0])]
                for sign, side in zip(operators, operands[1:], strict=True):
                    parts += [markup.operator(_SIGNS.get(sign, sign)), self.set(side)]
                return markup.row(parts)
        assert_never(node)

    def _number(self, node: Number) -> str:
        markup = self.markup
        text = _digits(node)
        if "/" in text:
            above, below = text.split("/")
            return markup.fraction(markup.digits(above), markup.digits(below))
        mantissa, _, exponent = text.partition("e")
        if not exponent:
            return markup.digits(text)
        size = Number(Fraction(abs(int(exponent))))
        power = self.set(Negation(size) if int(exponent) < 0 else size)
        ten = markup.raised(markup.digits("10"), power)
        return markup.row([markup.digits(mantissa), markup.operator("×"), ten])

    def _name(self, name: str) -> str:
        markup = self.markup
        name = name.rpartition(".")[2]
        if change := re.fullmatch(r"(?:Delta_?([A-Z])|d(T))", name):
            return markup.row([markup.symbol("Δ"), markup.symbol(change[1] or change[2])])
        head, subscript = head_and_subscript(name)
        base = markup.symbol(GREEK.get(head, head))
        if not subscript:
            return base
        if subscript.isdigit():
            return markup.lowered(base, markup.digits(subscript))
        return markup.lowered(base, markup.symbol(GREEK.get(subscript, subscript)))

    def _sum(self, terms: tuple[Node, ...]) -> str:
        parts = [self._bracketed(terms[0], Sum)]
        for term in terms[1:]:
            sign, size = ("−", term.operand) if isinstance(term, Negation) else ("+", term)
            parts += [self.markup.operator(sign), self._bracketed(size, Sum, Negation)]
        return self.markup.row(parts)

    def _product(self, factors: tuple[Node, ...]) -> str:
        parts: list[str] = []
        for index, factor in enumerate(factors):
            if isinstance(factor, Quantity) and factor.value == 1 and factor.unit.text == "deg":
                parts.append(self.markup.unit("deg"))
                continue
            if index:
                parts.append(self._between(factors[index - 1], factor))
            parts.append(self._bracketed(factor, Sum, Negation, Quantity))
        return self.markup.row(parts)

    def _between(self, left: Node, right: Node) -> str:
        # A number before a stacked fraction would read as a mixed fraction.
        mixed = isinstance(left, Number) and isinstance(right, Quotient)
        if mixed or _starts_with_digit(right):
            return self.markup.operator("×")
        if _is_word(left) or _is_word(right):
            return self.markup.space()
        return self.markup.operator(INVISIBLE_TIMES)

    def _base(self, base: Node) -> str:
        several_letters = isinstance(base, Name) and re.fullmatch(r"[A-Z]{2}.*|dT", base.name)
        compound_number = isinstance(base, Number) and re.search("[/e]", _digits(base))
        if several_letters or compound_number:
            return self._fenced("(", base, ")")
        kinds = (Sum, Negation, Product, Quotient, Power, Quantity, Macaulay)
        return self._bracketed(base, *kinds)

    def _exponent(self, exponent: Node) -> str:
        match exponent:
            case Quotient(Number() as above, Number() as below):
                stroke = self.markup.operator("/")
                return self.markup.row([self.set(above), stroke, self.set(below)])
        return self.set(exponent)

    def _call(self, node: Call) -> str:
        markup = self.markup
        if node.function in ("sqrt", "cbrt"):
            return markup.root(self.set(node.arguments[0]), 2 if node.function == "sqrt" else 3)
        if node.function == "abs":
            return self._fenced("|", node.arguments[0], "|")
        parts: list[str] = []
        for argument in node.arguments:
            parts += [markup.operator(","), self.set(argument)]
        inside = markup.fenced("(", markup.row(parts[1:]), ")", _is_tall(node))
        name = re.sub(r"^a(?=(sin|cos|tan|cot|sec|csc)$)", "arc", node.function)
        return markup.row([markup.function(name), inside])

    def _fenced(self, opener: str, node: Node, closer: str) -> str:
        return self.markup.fenced(opener, self.set(node), closer, _is_tall(node))

    def _bracketed(self, node: Node, *kinds: type) -> str:
        return self._fenced("(", node, ")") if isinstance(node, kinds) else self.set(node)


def _digits(node: Number) -> str:
    """As typed where that is known, so that `8.30` keeps its zero."""
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?", node.text):
        return node.text
    return number_text(node.value)


def _starts_with_digit(node: Node) -> bool:
    match node:
        case Power(first, _) | Product((first, *_)):
            return _starts_with_digit(first)
    return isinstance(node, Number)


def _is_word(node: Node) -> bool:
    if isinstance(node, Call):
        return node.function not in ("sqrt", "cbrt", "abs")
    if isinstance(node, Power):
        return _is_word(node.base)
    head = head_and_subscript(node.name)[0] if isinstance(node, Name) else ""
    return len(head) > 2 and head not in GREEK


def _is_tall(node: Node) -> bool:
    if isinstance(node, Number):
        return decimal_text(node.value) is None
    if isinstance(node, Power):
        return _is_tall(node.base)
    return isinstance(node, Quotient) or any(map(_is_tall, children(node)))
