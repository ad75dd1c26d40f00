"""The symbols of a formula question, with their ranges, conditions and units.

Whether an answer is invalid is decided from this alone.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise

from grader.marking.formula.sample_points import Space, difference
from grader.marking.formula.survey import degree
from grader.marking.key import FaultyKeyError, FormulaKey, key_unit
from grader.notation.dimensions import Dimension, Unit
from grader.notation.errors import NotationError, quoted
from grader.notation.evaluation import evaluate
from grader.notation.exact_value import convert
from grader.notation.limits import AUTHOR_LIMITS
from grader.notation.names import Vocabulary, rigidity_parts, vocabulary
from grader.notation.reading.parser import parse, prepare
from grader.notation.reading.tokens import Dialect
from grader.notation.tree import (
    Comparison,
    Name,
    Negation,
    Node,
    Number,
    Product,
    Quantity,
    Quotient,
    names_in,
    rebuilt,
    walk,
)

_UNBOUNDED = {"inf": "1e9", "oo": "1e9", "∞": "1e9", "infinity": "1e9"}


@dataclass(frozen=True, eq=False)
class AllowedSymbols:
    symbols: tuple[tuple[str, str], ...]
    domain: tuple[tuple[str, str, str], ...]
    conditions: tuple[str, ...]
    typical: tuple[tuple[str, float], ...]
    units: tuple[str, ...]

    @cached_property
    def names(self) -> Vocabulary:
        return vocabulary([name for name, _ in self.symbols])

    @cached_property
    def dimensions(self) -> dict[str, Dimension]:
        known = {name: key_unit(unit).dimension for name, unit in self.symbols}
        # The modulus that is half of `EI` cancels in any right answer; a stress reads best.
        return dict.fromkeys(self.names.parts, Dimension(force=1, length=-2)) | known

    def unit_of(self, dimension: Dimension) -> Unit:
        """The unit that a number of this dimension is taken to be in."""
        factor = Fraction(1)
        for unit, power in zip(self.units, (dimension.force, dimension.length), strict=False):
            factor *= key_unit(unit).factor ** int(power)
        return Unit("", factor, dimension)

    def read(self, text: str, what: str) -> Node:
        """One of the author's formulas, with its quantities as plain numbers."""
        if text in self.names.nodes:
            return self.names.nodes[text]
        if len(text) < 10 and text.isascii() and text.isdigit():
            return Number(Fraction(int(text)))
        try:
            source = prepare(text, AUTHOR_LIMITS)
            node = parse(source, Dialect(self.names, AUTHOR_LIMITS, "template", singular=True))
        except NotationError as error:
            raise FaultyKeyError(f"{what} {quoted(text)} cannot be read. {error.message}") from None
        if Quantity in map(type, walk(node)):
            return rebuilt(node, self._without_unit)
        return node

    def formula(self, text: str, what: str) -> Node:
        node = self.read(text, what)
        if isinstance(node, Comparison):
            raise FaultyKeyError(f"{what} {quoted(text)} must be a formula, not a comparison.")
        return self.independent(node)

    def _without_unit(self, part: Node) -> Node:
        if not isinstance(part, Quantity):
            return part
        return Number(convert(part.value, part.unit, self.unit_of(part.unit.dimension)))

    def independent(self, node: Node) -> Node:
        """The formula with every symbol that follows from others written out in them."""
        return _substituted(node, self._definitions)

    @cached_property
    def _comparisons(self) -> list[tuple[Node, str, Node]]:
        found: list[tuple[Node, str, Node]] = []
        for text in self.conditions:
            chain = self.read(text, "The condition")
            if not isinstance(chain, Comparison):
                raise FaultyKeyError(f"The condition {quoted(text)} must compare, as in a < L.")
            sides = zip(pairwise(chain.operands), chain.operators, strict=True)
            found += [(left, sign, right) for (left, right), sign in sides]
        return found

    @cached_property
    def _definitions(self) -> dict[str, Node]:
        definitions: dict[str, Node] = {}

        def define(name: str, value: Node) -> None:
            new = {name: _substituted(value, definitions)}
            for other, old in definitions.items():
                definitions[other] = _substituted(old, new)
            definitions.update(new)

        for name, value in self._rigidities():
            if name not in definitions:
                define(name, value)
        for left, sign, right in self._comparisons:
            if sign == "=" and (
                solved := _solved(_substituted(difference(left, right), definitions))
            ):
                define(*solved)
        return definitions

    def _rigidities(self) -> Iterator[tuple[str, Node]]:
        """`EI` and `E*I` are the same, whichever of the three are declared."""
        for name, _ in self.symbols:
            if halves := rigidity_parts(name):
                modulus, section = halves
                if section in self.names.parts:
                    yield section, Quotient(Name(name), Name(modulus))
                elif modulus in self.names.parts:
                    yield modulus, Quotient(Name(name), Name(section))
                else:
                    yield name, Product((Name(modulus), Name(section)))

    @cached_property
    def ranges(self) -> dict[str, tuple[Node, Node]]:
        ranges = {}
        for name, *ends in self.domain:
            meaning = self.names.meanings.get(name)
            if meaning is None:
                raise FaultyKeyError(f"The domain names {quoted(name)}, which is not a symbol.")
            low, high = (self.formula(_bounded(end), f"An end of {name}'s range") for end in ends)
            if _is_empty(low, high):
                raise FaultyKeyError(f"The range of {name} is empty. Put its lower end first.")
            ranges[meaning.name] = (low, high)
        return ranges

    @cached_property
    def space(self) -> Space:
        defined = self._definitions
        margins = [
            self.independent(difference(left, right) if ">" in sign else difference(right, left))
            for left, sign, right in self._comparisons
            if sign not in ("=", "!=")
        ]
        for name, value in defined.items():
            if name in self.ranges:
                low, high = self.ranges[name]
                margins += [difference(value, low), difference(high, value)]
            elif any(isinstance(part, Negation) for part in walk(value)):
                margins.append(value)
        free = [name for name in (*self.names.names, *self.names.parts) if name not in defined]
        ranges = {name: ends for name, ends in self.ranges.items() if name not in defined}
        typical = {name: Decimal(repr(float(value))) for name, value in self.typical}
        return Space(free, ranges, [margin for margin in margins if names_in(margin)], typical)


def setting_of(key: FormulaKey) -> AllowedSymbols:
    return _shared(
        tuple(key.symbols.items()),
        tuple((name, low, high) for name, (low, high) in key.domain.items()),
        tuple(key.conditions),
        tuple(key.typical.items()),
        tuple(key.units or ()),
    )


_shared = lru_cache(maxsize=256)(AllowedSymbols)
"""Keys with the same setting share its reading and sampling."""


def _bounded(end: str) -> str:
    sign = "-" if end.strip().startswith("-") else ""
    size = end.strip().lstrip("+-").lower()
    return sign + _UNBOUNDED[size] if size in _UNBOUNDED else end


def _is_empty(low: Node, high: Node) -> bool:
    if isinstance(low, Number) and isinstance(high, Number):
        return low.value >= high.value
    width = difference(high, low)
    return not names_in(width) and not evaluate(width, {}, 1)[0] > 0


def _substituted(node: Node, values: dict[str, Node]) -> Node:
    if not values or names_in(node).isdisjoint(values):
        return node
    return rebuilt(
        node, lambda part: values.get(part.name, part) if isinstance(part, Name) else part
    )


def _solved(zero: Node) -> tuple[str, Node] | None:
    """An equation as a value for one of its symbols."""
    names = sorted(names_in(zero))
    name = next((name for name in names if degree(zero, name) == 1), None)
    if name is None and names:
        raise FaultyKeyError("A condition with = must be linear in one of its symbols.")
    if name is None:
        return None
    at_zero, at_one = (_substituted(zero, {name: Number(Fraction(value))}) for value in (0, 1))
    return name, Quotient(at_zero, difference(at_zero, at_one))
