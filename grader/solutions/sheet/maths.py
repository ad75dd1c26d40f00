"""Builds the formulas of a solution and sets them as MathML."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from html import escape

from grader.notation import tree
from grader.notation.printing.formats import format_number
from grader.notation.printing.markup import MathML
from grader.notation.printing.typesetting import Typesetter
from grader.notation.tree import Name, Negation, Node, Number, Power, Product, Quotient, Sum

NOUGHT = Number(Fraction(0))
UNITY = Number(Fraction(1))

_MOST_FIGURES = 7
_UNSEEN = re.compile("</?mrow>|<mo>[×\u2062]</mo>")


@dataclass(frozen=True, slots=True)
class Glyph(Name):
    """A piece of MathML that formulas treat as one letter."""

    markup: str = ""


@dataclass(frozen=True, slots=True)
class Times(Product):
    """A product of values, which needs its multiplication signs."""


class _Setter(Typesetter):
    def set(self, node: Node) -> str:
        if isinstance(node, Glyph):
            return node.markup
        if isinstance(node, Times):
            factors = [self._bracketed(factor, Sum, Negation, Times) for factor in node.factors]
            return f"<mrow>{'<mo>×</mo>'.join(factors)}</mrow>"
        return super().set(node)

    def _number(self, node: Number) -> str:
        text = node.text or format_number(node.value, _MOST_FIGURES)
        return super()._number(Number(node.value, text))


markup = _Setter(MathML()).set


def raw(mathml: str) -> Glyph:
    return Glyph("?", mathml)


def _word(text: str) -> str:
    tag = "mn" if text.isdigit() else "mi"
    return f"<{tag}>{escape(text)}</{tag}>"


def letter(head: str, *subscripts: str | int) -> Glyph:
    """`letter("y", "B", 1)` is y with the subscript B,1."""
    base = MathML().symbol(head)
    parts = [_word(str(part)) for part in subscripts if part != ""]
    if not parts:
        return raw(base)
    comma = '<mo lspace="0" rspace="0">,</mo>'
    return raw(f"<msub>{base}<mrow>{comma.join(parts)}</mrow></msub>")


def subscripted(node: Node, subscript: str) -> Glyph:
    return raw(f"<msub>{markup(node)}{_word(subscript)}</msub>")


def numbered(node: Node, number: int) -> Glyph:
    """One share of it."""
    return subscripted(raw(MathML().fenced("(", markup(node), ")", False)), str(number))


def of(function: Node, argument: Node) -> Glyph:
    return raw(
        f"<mrow>{markup(function)}{MathML().fenced('(', markup(argument), ')', False)}</mrow>"
    )


def primed(node: Node, count: int) -> Glyph:
    """The derivative of this order with respect to x."""
    order = f"<mn>{count}</mn>"
    above = "<mi>d</mi>" if count == 1 else f"<msup><mi>d</mi>{order}</msup>"
    below = "<mi>x</mi>" if count == 1 else f"<msup><mi>x</mi>{order}</msup>"
    return raw(f"<mfrac><mrow>{above}{markup(node)}</mrow><mrow><mi>d</mi>{below}</mrow></mfrac>")


def partial(node: Node, variable: Node) -> Glyph:
    above, below = (f"<mrow><mi>∂</mi>{markup(each)}</mrow>" for each in (node, variable))
    return raw(f"<mfrac>{above}{below}</mfrac>")


def summed(node: Node) -> Glyph:
    return raw(f'<mrow><mi mathvariant="normal">Σ</mi>{markup(node)}</mrow>')


def integral(body: Node, variable: Node, limits: tuple[Node, Node] | None = None) -> Glyph:
    sign = "<mo>∫</mo>"
    if limits:
        sign = f"<msubsup>{sign}{markup(limits[0])}{markup(limits[1])}</msubsup>"
    inside = markup(Product((body, raw('<mspace width="0.17em"></mspace>'))))
    return raw(f"<mrow>{sign}{inside}<mi>d</mi>{markup(variable)}</mrow>")


def between_limits(primitive: Node, limits: tuple[Node, Node]) -> Glyph:
    fenced = MathML().fenced("[", markup(primitive), "]", True)
    return raw(f"<msubsup>{fenced}{markup(limits[0])}{markup(limits[1])}</msubsup>")


def whole(count: int) -> Node:
    return signed(count, Number(Fraction(abs(count))))


def negated(node: Node) -> Node:
    if node == NOUGHT:
        return node
    return node.operand if isinstance(node, Negation) else Negation(node)


def signed(sign: float, node: Node) -> Node:
    return negated(node) if sign < 0 else node


def _multiplied(kind: type[Product], factors: Sequence[Node]) -> Node:
    if NOUGHT in factors:
        return NOUGHT
    sign = (-1) ** sum(isinstance(factor, Negation) for factor in factors)
    sizes = [factor.operand if isinstance(factor, Negation) else factor for factor in factors]
    if kind is Product:
        sizes = [size for size in sizes if size != UNITY] or [UNITY]
    return signed(sign, kind(tuple(sizes)) if len(sizes) > 1 else sizes[0])


def times(*factors: Node) -> Node:
    """With multiplication signs, and any minus signs gathered in front."""
    return _multiplied(Times, factors)


def product(*factors: Node) -> Node:
    """Side by side, as for a coefficient and its letters."""
    return _multiplied(Product, factors)


def scaled(factor: Node, node: Node) -> Node:
    """As `times`, but a factor of one is left out."""
    if factor in (UNITY, Negation(UNITY)):
        return node if factor == UNITY else negated(node)
    return times(factor, node)


def over(above: Node, below: Node) -> Node:
    if below == UNITY or above == NOUGHT:
        return above
    if isinstance(above, Negation):
        return Negation(Quotient(above.operand, below))
    return Quotient(above, below)


def power(base: Node, exponent: int) -> Node:
    if exponent < 2:
        return base if exponent else UNITY
    return Power(base, whole(exponent))


def total(terms: Iterable[Node]) -> Node:
    kept = [term for term in terms if term != NOUGHT]
    if len(kept) < 2:
        return kept[0] if kept else NOUGHT
    return Sum(tuple(kept))


def terms_of(node: Node) -> tuple[Node, ...]:
    return node.terms if isinstance(node, Sum) else (node,)


def with_parts(formula: Node, parts: tuple[Node, ...]) -> Node:
    match formula:
        case Product() | Sum():
            return type(formula)(parts)
        case Negation() | Quotient() | Power():
            return type(formula)(*parts)
        case tree.Macaulay(_, exponent):
            return tree.Macaulay(parts[0], exponent)
        case tree.Call(function):
            return tree.Call(function, parts)
    return formula


def filled(formula: Node, values: dict[str, Node]) -> Node:
    """The formula with values in place of its names."""
    if isinstance(formula, Name):
        return values.get(formula.name, formula)
    parts = tuple(filled(part, values) for part in tree.children(formula))
    return Times(parts) if isinstance(formula, Product) else with_parts(formula, parts)


def renamed(formula: Node, names: dict[str, Node]) -> Node:
    def change(part: Node) -> Node:
        return names.get(part.name, part) if isinstance(part, Name) else part

    return tree.rebuilt(formula, change)


def inline(*sides: Node) -> str:
    """For a sentence; several are joined by equals signs."""
    return f"<math>{'<mo>=</mo>'.join(map(markup, unrepeated(sides)))}</math>"


def unrepeated(sides: Sequence[Node]) -> list[Node]:
    """Without any side that the next one only tidies, or gives its unit."""
    kept: list[Node] = []
    for side in sides:
        if kept and _look(kept[-1]) in (_look(side), _look(_without_unit(side))):
            kept.pop()
        kept.append(side)
    return kept


def _look(node: Node) -> list[str]:
    return sorted(_UNSEEN.sub("", markup(term)) for term in terms_of(node))


def _without_unit(node: Node) -> Node:
    if isinstance(node, Negation):
        return Negation(_without_unit(node.operand))
    return Number(node.value) if isinstance(node, tree.Quantity) else node


def wrapping(sides: Sequence[Node]) -> str:
    """Equal sides, as a run of small formulas: browsers break no line inside a single one."""
    spans: list[str] = []
    for side in unrepeated(sides):
        first, *others = terms_of(side)
        lead = '<mo form="infix">=</mo>' if spans else ""
        pieces = [lead + _term(first, Sum)]
        for term in others:
            sign, size = ("−", term.operand) if isinstance(term, Negation) else ("+", term)
            pieces.append(f'<mo form="infix">{sign}</mo>{_term(size, Sum, Negation)}')
        run = "<wbr>".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces)
        spans.append(f'<span class="solution-side">{run}</span>')
    return "<wbr>".join(spans)


def _term(node: Node, *bracketed: type) -> str:
    return markup(Product((node,)) if isinstance(node, bracketed) else node)
