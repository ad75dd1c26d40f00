"""Puts sample points on every segment between the breakpoints of some formulas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import combinations, pairwise

from grader.marking.design import Design, shares
from grader.marking.space import Sample, Space, difference
from grader.notation.evaluation import INFINITY, ONE, ZERO, Column
from grader.notation.tree import (
    Call,
    Macaulay,
    Negation,
    Node,
    Power,
    Product,
    Quotient,
    Sum,
    children,
    names_in,
    walk,
)

_GRID = 24
_HALVINGS = 40
_SAME_PLACE = Decimal("1e-24")

Switches = dict[str, list[Node]]
"""For each symbol to move along, the formulas at whose zeros something changes form."""


def switches_in(formulas: Iterable[Node]) -> Switches:
    insides: dict[Node, None] = {}
    for formula in formulas:
        for part in walk(formula):
            if isinstance(part, Macaulay):
                insides[part.inside] = None
            elif isinstance(part, Call | Power):
                insides |= dict.fromkeys(_hidden_switches(part))
    found: Switches = {}
    for inside in insides:
        names = names_in(inside)
        for name in ["x"] if "x" in names else sorted(names):
            found.setdefault(name, []).append(inside)
    return found


def _hidden_switches(part: Call | Power) -> list[Node]:
    """`abs`, `min` and `max`; and `sqrt((x-a)^2)`, which is `abs` by another name."""
    match part:
        case Call("abs", (inside,)):
            return [inside]
        case Call("min" | "max", arguments):
            return [difference(first, second) for first, second in combinations(arguments, 2)]
        case Call("sqrt", (inside,)) | Power(inside, Quotient()):
            squared = (each.base for each in walk(inside) if isinstance(each, Power))
            return [base for base in squared if isinstance(base, Sum)]
    return []


def is_linear(node: Node, name: str) -> bool:
    varying = [child for child in children(node) if name in names_in(child)]
    if isinstance(node, Product) and len(varying) > 1:
        return False
    if isinstance(node, Quotient) and name in names_in(node.denominator):
        return False
    if varying and not isinstance(node, Sum | Negation | Product | Quotient):
        return False
    return all(is_linear(child, name) for child in varying)


def on_every_segment(space: Space, design: Design, switches: Switches) -> Sample:
    """The design's points, each moved onto every segment in turn."""
    base = space.sample(design)
    sample = base.rows([]) if "x" in switches else base
    for name, insides in switches.items():
        along = shares(design, len(space.names))
        rows, places = _spread(space, base, name, insides, [[share] for share in along])
        sample = sample.joined(space.allowed(base.rows(rows).moved(name, places), name))
    return sample if sample.count else base


def along_x(
    space: Space, base: Sample, switches: Switches, stations: Column
) -> tuple[Sample, list[int]]:
    """Points in order of `x` at the same stations of each segment, and each one's row in `base`."""
    rows, places = _spread(space, base, "x", switches.get("x", []), [stations] * base.count)
    return base.rows(rows).moved("x", places), rows


def _spread(
    space: Space, base: Sample, name: str, insides: list[Node], stations: Sequence[Column]
) -> tuple[list[int], Column]:
    if name in space.ranges:
        lows, highs = (base.values(end) for end in space.ranges[name])
    else:
        lows, highs = [ZERO] * base.count, [INFINITY] * base.count
    cuts: list[Column] = [[] for _ in range(base.count)]
    for inside in insides:
        for row, zero in _zeros(inside, base, name, lows, highs):
            if lows[row] < zero < highs[row]:
                cuts[row].append(zero)
    rows: list[int] = []
    places: Column = []
    for row, inner in enumerate(cuts):
        high = highs[row]
        if high.is_infinite():
            high = 4 * max([base.columns[name][row], *inner])
        for start, end in pairwise([lows[row], *sorted(inner), high]):
            if end - start > abs(end) * _SAME_PLACE:
                places += [start + (end - start) * share for share in stations[row]]
                rows += [row] * len(stations[row])
    return rows, places


def _zeros(
    inside: Node, base: Sample, name: str, lows: Column, highs: Column
) -> list[tuple[int, Decimal]]:
    if is_linear(inside, name):
        at_zero = base.moved(name, [ZERO] * base.count).values(inside)
        at_one = base.moved(name, [ONE] * base.count).values(inside)
        return list(enumerate(a / (a - b) for a, b in zip(at_zero, at_one, strict=True)))
    rows: list[int] = []
    places: Column = []
    for row, (low, high) in enumerate(zip(lows, highs, strict=True)):
        rows += [row] * (_GRID + 1)
        if high.is_finite():
            places += [low + (high - low) * step / _GRID for step in range(_GRID + 1)]
        else:
            here = base.columns[name][row]
            places += [here * Decimal(4) ** (step - _GRID // 2) for step in range(_GRID + 1)]
    crossings, origins = sign_changes(inside, base.rows(rows).moved(name, places), rows, name)
    return list(zip(origins, crossings.columns[name], strict=True))


def sign_changes(
    formula: Node, sample: Sample, rows: list[int], name: str, halvings: int = _HALVINGS
) -> tuple[Sample, list[int]]:
    """Closes in on each change of sign between neighbouring points that share a row."""
    values, places = sample.values(formula), sample.columns[name]
    found = [
        index
        for index in range(sample.count - 1)
        if rows[index] == rows[index + 1] and (values[index] > 0) != (values[index + 1] > 0)
    ]
    near = sample.rows(found)
    starts, ends = [places[index] for index in found], [places[index + 1] for index in found]
    for _ in range(halvings if found else 0):
        middles = [(start + end) / 2 for start, end in zip(starts, ends, strict=True)]
        near = near.moved(name, middles)
        for each, value in enumerate(near.values(formula)):
            same_side = (value > 0) == (values[found[each]] > 0)
            (starts if same_side else ends)[each] = middles[each]
    return near, [rows[index] for index in found]
