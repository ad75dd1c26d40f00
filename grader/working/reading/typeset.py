"""A line of working as HTML: its equations in MathML, and its words as text."""

import re
from html import escape
from itertools import pairwise

from grader.notation.errors import shown
from grader.notation.printing.markup import MathML
from grader.notation.printing.typesetting import Typesetter
from grader.notation.tree import Name, Node, Product, Quantity, Sum
from grader.working.reading.clauses import Clause, Line
from grader.working.reading.sides import Side
from grader.working.reading.symbols import Symbol

_MARKUP = MathML()


def typeset(line: Line) -> str:
    clauses = [piece for piece in line.pieces if isinstance(piece, Clause)]
    if not clauses or any(side.problem for clause in clauses for side in clause.sides):
        return escape("".join(each if each.isprintable() else " " for each in line.text))
    html = ""
    for before, piece in pairwise(("", *line.pieces)):
        is_listed = isinstance(before, Clause) or before.lower().startswith(("at ", "when "))
        html += ", " if is_listed and isinstance(piece, Clause) else " "
        html += _chain(piece) if isinstance(piece, Clause) else _words(piece)
    return html.strip()


def _words(text: str) -> str:
    lowered = re.sub(r"_\{?(\w+)\}?", r"<sub>\1</sub>", escape(shown(text)))
    return f"<span>{lowered}</span>"


def _chain(clause: Clause) -> str:
    """An element for each side, so that a long chain can break between them."""
    parts = []
    for index, side in enumerate(clause.sides):
        if side.readings:
            equals = '<mo form="infix" lspace="0">=</mo>' if index else ""
            parts.append(f"<math>{equals}{_SideSetter(side).set(side.readings[0])}</math>")
        if side.direction:
            parts.append(_words(side.direction))
    return " ".join(parts)


class _SideSetter(Typesetter):
    def __init__(self, side: Side) -> None:
        super().__init__(_MARKUP)
        self._symbols = side.symbols

    def set(self, node: Node) -> str:
        match node:
            case Name(name):
                return self._symbol(self._symbols[name])
            case Product((first, Quantity(unit=unit))):
                size = self._bracketed(first, Sum)
                return _MARKUP.row([size, _MARKUP.space(), _MARKUP.unit(unit.text)])
            case Quantity(unit=unit):
                return _MARKUP.unit(unit.text)
        return super().set(node)

    def _symbol(self, symbol: Symbol) -> str:
        markup = _MARKUP
        if symbol.is_given:
            return self._name(symbol.head)
        written = markup.symbol(symbol.head)
        if symbol.subscript:
            written = markup.lowered(written, markup.symbol(symbol.subscript))
        if symbol.is_ratio:
            d, x = markup.symbol("d"), markup.symbol("x")
            order = markup.digits(str(symbol.primes))
            above, below = (
                each if symbol.primes == 1 else markup.raised(each, order) for each in (d, x)
            )
            written = markup.fraction(markup.row([above, written]), markup.row([d, below]))
        elif symbol.primes:
            written = markup.row([written, markup.symbol("′" * symbol.primes)])
        if symbol.argument is not None:
            inside = markup.symbol(shown(symbol.argument))
            written = markup.row([written, markup.fenced("(", inside, ")", False)])
        return written
