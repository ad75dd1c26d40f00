"""Puts sample points on every segment between the breakpoints of some formulas."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from grader.marking.formula.random_numbers import Design, shares
from grader.marking.formula.sample_points import Sample, Space
from grader.marking.formula.survey import Switch
from grader.notation.evaluation import INFINITY, ONE, ZERO, ValueColumn
from grader.notation.tree import Node

_GRID = 24
_HALVINGS = 40
_SAME_PLACE = Decimal("1e-24")


def on_every_segment(
    space: Space, design: Design, switches: Sequence[Switch]
) -> tuple[Sample, bool]:
    """The design's points, each moved onto every segment in turn.

    Also says whether every switch was met: one that moves with the symbols may lie out of range at
    all of these points, and still come into range in a corner.
    """
    base = space.sample(design)
    if not switches:
        return base, True
    names = sorted({switch.name for switch in switches})
    sample = base.rows([]) if "x" in names else base
    stations = [[share] for share in shares(design, len(space.names))]
    every_switch_met = True
    for name in names:
        rows, places, met = _spread(space, base, name, switches, stations)
        moved = base.rows(rows).moved(name, places)
        allowed = space.allowed(moved, name)
        every_switch_met &= met and allowed.count == moved.count
        sample = sample.joined(allowed)
    return (sample if sample.count else base), every_switch_met or len(space.names) == 1


def along_x(
    space: Space, base: Sample, switches: Sequence[Switch], stations: ValueColumn
) -> tuple[Sample, list[int]]:
    """Points in order of `x` at the same stations of each segment, and each one's row in `base`."""
    rows, places, _ = _spread(space, base, "x", switches, [stations] * base.count)
    return base.rows(rows).moved("x", places), rows


def _spread(
    space: Space,
    base: Sample,
    name: str,
    switches: Sequence[Switch],
    stations: Sequence[ValueColumn],
) -> tuple[list[int], ValueColumn, bool]:
    if name in space.ranges:
        lows, highs = (base.values(end) for end in space.ranges[name])
    else:
        lows, highs = [ZERO] * base.count, [INFINITY] * base.count
    cuts: list[ValueColumn] = [[] for _ in range(base.count)]
    every_switch_met = True
    own = [switch for switch in switches if switch.name == name]
    # Straight insides go first, since their zeros show where a curved one may turn sharply.
    for switch in sorted(own, key=lambda switch: not switch.linear):
        met = False
        for row, zero in _zeros(switch, base, lows, highs, cuts):
            met = met or lows[row] <= zero <= highs[row]
            if lows[row] < zero < highs[row]:
                cuts[row].append(zero)
        every_switch_met &= met
    rows: list[int] = []
    places: ValueColumn = []
    for row, inner in enumerate(cuts):
        high = highs[row]
        if high.is_infinite():
            high = 4 * max([base.columns[name][row], *inner])
        for start, end in pairwise([lows[row], *sorted(inner), high]):
            if end - start > abs(end) * _SAME_PLACE:
                places += [start + (end - start) * share for share in stations[row]]
                rows += [row] * len(stations[row])
    return rows, places, every_switch_met


def _zeros(
    switch: Switch, base: Sample, lows: ValueColumn, highs: ValueColumn, cuts: Sequence[ValueColumn]
) -> list[tuple[int, Decimal]]:
    inside, name = switch.inside, switch.name
    if switch.zero is not None:
        return list(enumerate(base.values(switch.zero)))
    if switch.linear:
        at_zero = base.moved(name, [ZERO] * base.count).values(inside)
        at_one = base.moved(name, [ONE] * base.count).values(inside)
        return list(enumerate(a / (a - b) for a, b in zip(at_zero, at_one, strict=True)))
    rows: list[int] = []
    places: ValueColumn = []
    for row, (low, high) in enumerate(zip(lows, highs, strict=True)):
        if high.is_finite():
            grid = [low + (high - low) * step / _GRID for step in range(_GRID + 1)]
        else:
            here = base.columns[name][row]
            grid = [here * Decimal(4) ** (step - _GRID // 2) for step in range(_GRID + 1)]
        grid = sorted(grid + cuts[row])
        rows += [row] * len(grid)
        places += grid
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
