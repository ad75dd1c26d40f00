"""Draws a layout of the sort that textbooks print."""

from dataclasses import replace
from itertools import accumulate, combinations
from typing import assert_never

from grader.generator.dice import Dice
from grader.generator.layout import GridLoad, Holding, Layout, Shape
from grader.generator.methods import Teaching
from grader.generator.wish import BeamKind

_MOST_STATIONS = {1: 5, 2: 6, 3: 8}
_MOST_GRID_CELLS = {1: 5, 2: 6, 3: 8}
"""Each node of a finite-difference grid is another equation to solve by hand."""
_LOAD_COUNTS = {1: (1, 2, 2, 2, 2, 2, 2), 2: (2, 2, 3), 3: (3, 3, 3, 4)}


def draw_layout(dice: Dice, kind: BeamKind, teaching: Teaching, difficulty: int) -> Layout:
    count = min(dice.pick(_LOAD_COUNTS[difficulty]), teaching.most_loads)
    if kind == "continuous":
        count = max(count, dice.pick((2, 3)))
    while True:
        layout = _supported(dice, kind, difficulty)
        if teaching.on_grid and not 3 <= layout.cells <= _MOST_GRID_CELLS[difficulty]:
            continue
        shapes = _shapes(dice, count, difficulty, teaching)
        loads = (_placed(dice, shape, layout, difficulty) for shape in shapes)
        layout = replace(layout, loads=tuple(sorted(loads)))
        if difficulty == 3 and teaching.takes_steps and dice.one_in(2):
            layout = replace(layout, stiffened=_stiffened(dice, layout))
        if _is_tidy(layout, difficulty):
            return layout


def _supported(dice: Dice, kind: BeamKind, difficulty: int) -> Layout:
    """Drawn with any wall on the left and any one overhang on the right, then perhaps turned."""
    before = after = 0
    first: Holding = "pin"
    last: Holding = "roller"
    match kind:
        case "cantilever":
            cells = dice.pick((3, 4, 4, 5, 5, 6))
            return Layout(kind, cells, ((cells if dice.one_in(3) else 0, "fixed"),))
        case "simple":
            spans = [dice.pick((3, 4, 4, 5, 5, 6, 6))]
        case "overhang":
            spans = [dice.pick((2, 3, 4, 4, 5, 6))]
            reaches = range(1, spans[0] // 2 + 1)
            after = dice.pick(reaches)
            before = dice.pick(reaches) if difficulty > 1 and dice.one_in(3) else 0
        case "indeterminate":
            spans, first = [dice.pick((2, 3, 4, 4, 5, 6))], "fixed"
            if difficulty > 1 and dice.one_in(3):
                last = "fixed"
            elif dice.one_in(3):
                after = dice.pick(range(1, max(1, spans[0] // 3) + 1))
        case "continuous":
            lengths = dice.pick(((2, 2, 3), (3, 4, 4), (2, 3, 4)))
            number = 3 if difficulty == 3 and not dice.one_in(3) else 2
            spans = [dice.pick(lengths) for _ in range(number)]
            first = "fixed" if difficulty > 1 and number == 2 and dice.one_in(2) else "pin"
            after = 1 if dice.one_in(3) else 0
        case _:
            assert_never(kind)
    nodes = list(accumulate(spans, initial=before))
    cells = nodes[-1] + after
    holdings: list[Holding] = [first, *(last for _ in spans)]
    if dice.one_in(3):
        nodes = [cells - node for node in reversed(nodes)]
        holdings.reverse()
    return Layout(kind, cells, tuple(zip(nodes, holdings, strict=True)))


def _shapes(dice: Dice, count: int, difficulty: int, teaching: Teaching) -> list[Shape]:
    """A hand dealt from a pack, so that no beam has two couples or two triangles."""
    pack: list[Shape] = ["force", "force", "uniform", "uniform", "couple"]
    if difficulty == 1 and dice.one_in(3):
        pack.remove("couple")
    if teaching.takes_ramps and (difficulty > 1 or count == 1):
        pack.append(dice.pick(("rising", "falling")))
    return dice.shuffled(pack)[:count]


def _placed(dice: Dice, shape: Shape, layout: Layout, difficulty: int) -> GridLoad:
    nodes = range(layout.cells + 1)
    free = [node for node in nodes if node not in layout.held] + layout.tips
    match shape:
        case "force":
            at = dice.pick(free)
            lifts = difficulty > 1 and layout.kind == "cantilever" and dice.one_in(5)
            return GridLoad(at, at, shape, lifts)
        case "couple":
            ends = [node for node in (0, layout.cells) if node not in layout.walls]
            at = dice.pick(free + ends)
            return GridLoad(at, at, shape, dice.one_in(2))
        case "uniform" | "rising" | "falling":
            whole = list(combinations(sorted({0, layout.cells, *layout.held}), 2))
            start, end = dice.pick(whole if shape == "uniform" else layout.bays)
            is_partial = dice.one_in(4) if layout.kind == "continuous" else not dice.one_in(4)
            if is_partial and (start, end) in layout.bays:
                parts = list(combinations(range(start, end + 1), 2))
                start, end = dice.pick([p for p in parts if 3 * (p[1] - p[0]) >= end - start])
            return GridLoad(start, end, shape)
        case _:
            assert_never(shape)


def _stiffened(dice: Dice, layout: Layout) -> tuple[int, int] | None:
    """The part next to a cantilever's wall, or a whole span."""
    inner = layout.stations[1:-1]
    if layout.kind == "cantilever" and inner:
        step = dice.pick(inner)
        return (0, step) if layout.walls == [0] else (step, layout.cells)
    at_an_end = [
        (start, end)
        for start, end in layout.spans
        if (start == 0) != (end == layout.cells) and end - start == layout.main_cells
    ]
    return dice.pick(at_an_end) if at_an_end else None


def _is_tidy(layout: Layout, difficulty: int) -> bool:
    spread = [load for load in layout.loads if load.is_spread]
    points = [load.start for load in layout.loads if not load.is_spread]
    couples = [load.start for load in layout.loads if load.shape == "couple"]
    bare = [bay for bay in layout.bays if not layout.is_loaded(*bay)]
    # A bare overhang is a lesson in itself, but beside redundants it is only clutter.
    may_be_bare = (layout.kind == "overhang" and difficulty == 1) or len(layout.loads) == 1
    return (
        len(layout.stations) <= _MOST_STATIONS[difficulty]
        and len(set(points)) == len(points)
        and all(first.end <= second.start for first, second in combinations(spread, 2))
        and not any(load.start < at < load.end for load in spread for at in couples)
        and (not bare or may_be_bare or _is_one_resting_span(layout, bare))
        and (layout.kind != "indeterminate" or not any(bay not in layout.spans for bay in bare))
    )


def _is_one_resting_span(layout: Layout, bare: list[tuple[int, int]]) -> bool:
    return len(layout.spans) > 2 and len(bare) == 1 and bare[0] in layout.spans
