"""Marks typed conditions: each must hold on the solved beam, and together they must suffice."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from grader.marking.conditions.key import Condition, ConditionsKey
from grader.marking.conditions.reading import Equation, Term, read_conditions
from grader.marking.float_value import value_of
from grader.marking.key import FaultyKeyError
from grader.marking.mark import CORRECT, Mark
from grader.marking.marker import Marker
from grader.marking.preview import Preview
from grader.notation import tree
from grader.notation.errors import NotationError
from grader.notation.printing.formats import to_mathml, to_text
from grader.notation.tree import Node

__all__ = ["ConditionsKey", "ConditionsMarker"]

_EXACT, _ROUNDED = 1e-7, 0.01
_NEAR = 0.005
"""How far a position in numbers may be from the one meant, as a share of the beam's length."""
_MOST_REMARKS = 3
_PRIME = "'|&#x27;"


@dataclass(frozen=True)
class _Value:
    """A term, once it is placed on the beam."""

    curve: str
    order: int
    at: float
    segment: int
    is_sided: bool
    """Whether the student said which side is meant."""

    @property
    def is_movement(self) -> bool:
        return self.curve == "y" and self.order < 2


class ConditionsMarker(Marker[ConditionsKey]):
    name = "conditions"

    def mark(self, key: ConditionsKey, text: str) -> Mark:
        ties, false = [], []
        for equation in read_conditions(key, text):
            found = _ties(key, equation)
            ties += found or []
            if found is None:
                false.append(to_text(equation.written))
        false = list(dict.fromkeys(false))
        missing = sum(not _is_given(key, condition, ties) for condition in key.needed)
        if not false and not missing:
            return CORRECT
        remarks = [f"{each[:100]} does not hold on this beam." for each in false[:_MOST_REMARKS]]
        if missing:
            remarks.append("A condition is missing." if missing == 1 else "Conditions are missing.")
        score = round(max(1 - (missing + len(false)) / len(key.needed), 0.0), 4)
        return Mark("partial" if score else "incorrect", score, message=" ".join(remarks))

    def preview(self, key: ConditionsKey, text: str) -> Preview:
        written = [equation.written for equation in read_conditions(key, text)]
        return Preview(True, conditions_mathml(written), ", ".join(map(to_text, written)))

    def verify(self, key: ConditionsKey) -> None:
        try:
            mark = self.mark(key, key.model_answer)
        except NotationError as error:
            raise FaultyKeyError(f"{key.model_answer} cannot be read. {error.message}") from None
        if mark is not CORRECT:
            raise FaultyKeyError(f"{key.model_answer} is not accepted. {mark.message}")

    def from_json(self, fields: dict[str, Any]) -> ConditionsKey:
        fields["needed"] = tuple(Condition(**each) for each in fields["needed"])
        return ConditionsKey(**fields)

    def asks_alike(
        self, old: ConditionsKey, new: ConditionsKey, symbols: Mapping[str, str]
    ) -> bool:
        """Only while what was right for the beam that the student saw is right still."""
        try:
            restated = self.restated(old.model_answer, old, new, symbols)
            is_right = self.mark(new, restated) is CORRECT
        except NotationError:
            return False
        return is_right and (old.stations, old.points) == (new.stations, new.points)

    def restated(self, text: str, old: ConditionsKey, _: object, symbols: Mapping[str, str]) -> str:
        if all(symbols.get(name, name) == name for name in old.values):
            return text

        def renamed(node: Node) -> Node:
            if isinstance(node, tree.Name):
                return tree.Name(symbols.get(node.name, node.name))
            return node

        written = (equation.written for equation in read_conditions(old, text))
        return ", ".join(to_text(tree.rebuilt(each, renamed)) for each in written)


def conditions_mathml(equations: list[Node]) -> str:
    """One element each, so that a line can break between them."""

    def set_as_a_symbol(found: re.Match[str]) -> str:
        head = f"<mi>{found[1]}</mi>"
        if found[2]:
            head = f"<msub>{head}<mtext>{found[2]}</mtext></msub>"
        # The font's prime is raised already.
        primes = "′" * len(re.findall(_PRIME, found[3]))
        return f"<mrow>{head}<mtext>{primes}</mtext></mrow>" if primes else head

    function = rf"<mi[^>]*>([yMV])(?:_(\w+))?((?:{_PRIME})*)</mi>"
    return ", ".join(re.sub(function, set_as_a_symbol, to_mathml(each)) for each in equations)


def _is_bare(node: Node) -> bool:
    return not any(isinstance(part, tree.Name | tree.Quantity) for part in tree.walk(node))


def _is_rounded(node: Node) -> bool:
    decimals = (p for p in tree.walk(node) if isinstance(p, tree.Number) and p.value % 1)
    return not tree.names_in(node) or any(decimals)


def _position(key: ConditionsKey, node: Node) -> float:
    is_point = isinstance(node, tree.Name) and node.name in key.points
    at = value_of(node, key.values | key.points if is_point else key.points | key.values)
    at *= key.sizes["x"][0] if _is_bare(node) else 1
    nearest = min(key.stations, key=lambda station: abs(station - at))
    reach = (_NEAR if _is_rounded(node) else _EXACT) * key.stations[-1]
    return nearest if abs(nearest - at) <= reach else at


def _placed(key: ConditionsKey, term: Term, lean: int) -> _Value | None:
    """None if it is off the beam, or off its segment. `lean` picks a side where none is named."""
    assert term.at is not None
    at, ends = _position(key, term.at), key.stations
    segments = [n for n in range(len(ends) - 1) if ends[n] <= at <= ends[n + 1]]
    if term.segment.isdigit():
        segments = [n for n in segments if n + 1 == int(term.segment)]
    elif term.segment:
        start, end = sorted(key.points[name] for name in term.segment)
        segments = [n for n in segments if start < (ends[n] + ends[n + 1]) / 2 < end]
    if not segments:
        return None
    segment = segments[0 if (term.side or lean) < 0 else -1]
    return _Value(term.curve, term.order, at, segment, bool(term.side or term.segment))


def _ties(key: ConditionsKey, equation: Equation) -> list[set[_Value]] | None:
    """The movements that each two of its sides tie together; None if it is false."""
    for lean in (-1, 1):
        found = {name: _placed(key, term, lean) for name, term in equation.terms.items()}
        placed = {name: value for name, value in found.items() if value}
        if len(placed) < len(found):
            return None
        amounts = {
            value: key.value(value.curve, value.order, value.segment, value.at)
            for value in placed.values()
        }
        first = next(iter(placed.values()))
        sizes = key.sizes[first.curve] if not first.order else [1.0]
        # A chain is tested against its last side, and so grows no faster than its text.
        *others, last = equation.sides
        pairs = [_Pair(side, last, key.points | key.values, placed) for side in others]
        for size in sizes:
            if all(pair.holds(amounts, size) for pair in pairs):
                return [pair.movements(amounts, size) for pair in pairs]
    return None


@dataclass(frozen=True)
class _Pair:
    left: Node
    right: Node
    symbols: Mapping[str, float]
    placed: Mapping[str, _Value]

    def holds(self, amounts: Mapping[_Value, float], size: float) -> bool:
        """`size` is the unit of a side that is a bare number."""
        values = {**self.symbols, **{name: amounts[each] for name, each in self.placed.items()}}
        parts = [
            sign * value_of(part, values) * (size if _is_bare(side) else 1)
            for sign, side in ((1, self.left), (-1, self.right))
            for part in (side.terms if isinstance(side, tree.Sum) else (side,))
        ]
        if not all(map(math.isfinite, parts)):
            return False
        share = _ROUNDED if _is_rounded(self.left) or _is_rounded(self.right) else _EXACT
        return abs(sum(parts)) <= share * max(map(abs, parts))

    def movements(self, amounts: Mapping[_Value, float], size: float) -> set[_Value]:
        """Those that it says something of, as `y(0) = y(0)` does not."""
        names = tree.names_in(self.left) | tree.names_in(self.right)
        used = {each for name, each in self.placed.items() if name in names and each.is_movement}

        def moved(value: _Value) -> dict[_Value, float]:
            same = replace(value, is_sided=not value.is_sided)
            return {**amounts, **dict.fromkeys((value, same), 3 * abs(amounts[value]) + 1)}

        return {value for value in used if not self.holds(moved(value), size)}


def _fixed(ties: list[set[_Value]]) -> set[_Value]:
    """The movements that the equations give values, directly or one from another."""
    fixed: set[_Value] = set()
    places: set[tuple[int, float]] = set()
    while True:
        loose = ({v for v in tie if (v.order, v.at) not in places} for tie in ties)
        found = {value for values in loose if len(values) == 1 for value in values}
        if not found:
            return fixed
        fixed |= found
        places |= {(value.order, value.at) for value in found}


def _is_given(key: ConditionsKey, condition: Condition, ties: list[set[_Value]]) -> bool:
    here = (condition.order, key.stations[condition.station])
    fixed = {value for value in _fixed(ties) if (value.order, value.at) == here}
    if not condition.joins:
        return bool(fixed)
    # Giving both sides the one value joins them as surely as equating them does.
    groups = [*ties, {value for value in fixed if value.is_sided}]
    return any(len({v.segment for v in group if (v.order, v.at) == here}) == 2 for group in groups)
