"""Dimension lines, in tiers outside everything else."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.figures.canvas import (
    FAINT,
    INK,
    SMALL_FONT_SIZE,
    Box,
    Canvas,
    Label,
    LabelSpot,
    PagePoint,
    left_of,
    right_of,
)
from grader.figures.placement import PlacedBar

_TIER_PITCH = 28
_ROOM_FOR_ARROWS = 18


@dataclass(frozen=True)
class Measured:
    low: float
    high: float
    level: float
    """The other coordinate of the member that is measured."""
    label: Label

    def reach(self, edge: "Edge") -> tuple[float, float]:
        """Along its edge, with a label that is longer than the line."""
        middle, half = (self.low + self.high) / 2, 0 if edge.upright else self.label.width / 2
        return min(self.low, middle - half), max(self.high, middle + half)

    def repeats(self, other: "Measured") -> bool:
        is_aligned = abs(self.low - other.low) + abs(self.high - other.high) < 0.01
        return is_aligned and self.label == other.label


@dataclass(frozen=True)
class Edge:
    """A side of the drawing."""

    upright: bool
    outward: int

    def point(self, along: float, across: float) -> PagePoint:
        return (across, along) if self.upright else (along, across)

    def of(self, box: Box) -> float:
        low, high = (box.left, box.right) if self.upright else (box.top, box.bottom)
        return high if self.outward > 0 else low


def draw_dimension_lines(canvas: Canvas, members: Sequence[PlacedBar], content: Box) -> None:
    by_edge: dict[Edge, list[Measured]] = {}
    for placed in members:
        edge = _edge_for(placed, members)
        for distance in placed.bar.distances:
            start, end = placed.point(distance.start), placed.point(distance.end)
            low, high = sorted((start[edge.upright], end[edge.upright]))
            label = Label(distance.label, INK, SMALL_FONT_SIZE)
            measured = Measured(low, high, start[not edge.upright], label)
            by_edge.setdefault(edge, []).append(measured)
    draw_measures(canvas, by_edge, content)


def draw_measures(canvas: Canvas, by_edge: Mapping[Edge, list[Measured]], content: Box) -> None:
    lines = [
        (edge, across, measured)
        for edge, all_measured in by_edge.items()
        for across, measured in _tiers(edge, all_measured, content)
    ]
    reaches: dict[tuple[Edge, float, float], float] = {}
    for edge, across, measured in lines:
        for along in (measured.low, measured.high):
            reaches[edge, along, measured.level] = across
    for (edge, along, level), across in reaches.items():
        canvas.faint_line(edge.point(along, across + 3 * edge.outward), edge.point(along, level))
    for edge, across, measured in lines:
        start, end = edge.point(measured.low, across), edge.point(measured.high, across)
        canvas.line([start, end], FAINT, 0.8)
        if measured.high - measured.low >= _ROOM_FOR_ARROWS:
            canvas.arrowhead(start, end, FAINT, 8, slim=True)
            canvas.arrowhead(end, start, FAINT, 8, slim=True)
            continue
        for along, outward in ((measured.low, -1), (measured.high, 1)):
            tip, tail = (edge.point(along + outward * reach, across) for reach in (0, 11))
            canvas.line([tail, canvas.arrowhead(tail, tip, FAINT, 7, slim=True)], FAINT, 0.8)
    for edge, across, measured in lines:
        _label(canvas, edge, across, measured)


def _edge_for(placed: PlacedBar, members: Sequence[PlacedBar]) -> Edge:
    if not placed.bar.is_level:
        return Edge(upright=True, outward=placed.outer_side)
    left, right = placed.x(placed.bar.start), placed.x(placed.bar.end)
    over_another = any(
        other.bar.is_level
        and other.y > placed.y
        and other.x(other.bar.start) < right - 1
        and left + 1 < other.x(other.bar.end)
        for other in members
    )
    return Edge(upright=False, outward=-1 if over_another else 1)


def _tiers(
    edge: Edge, all_measured: Sequence[Measured], content: Box
) -> list[tuple[float, Measured]]:
    """Short lines go nearest, so that extension lines seldom cross them."""
    tiers: list[list[Measured]] = []
    for measured in sorted(all_measured, key=lambda m: m.high - m.low):
        for tier in tiers:
            low, high = measured.reach(edge)
            if all(m.reach(edge)[1] < low + 0.5 or high < m.reach(edge)[0] + 0.5 for m in tier):
                tier.append(measured)
                break
        else:
            tiers.append([measured])
    # A level line's label is above it, so a line under the drawing must leave room for that.
    across = edge.of(content) + edge.outward * (25 if edge == Edge(False, 1) else 13)
    placed = []
    for tier in tiers:
        placed += [(across, measured) for measured in tier]
        widest = max(measured.label.width for measured in tier)
        across += edge.outward * (widest + 14 if edge.upright else _TIER_PITCH)
    return placed


def _label(canvas: Canvas, edge: Edge, across: float, measured: Measured) -> None:
    shares = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)
    places = [measured.low + share * (measured.high - measured.low) for share in shares]
    if edge.upright:
        spots = [
            LabelSpot(across + edge.outward * gap, y, edge.outward < 0)
            for gap in (5, 7)
            for y in places
        ]
    else:
        spots = [LabelSpot(x, across - 3.6, 0.5, 1) for x in places]
        spots += [LabelSpot(x, across + 4.2, 0.5, 0) for x in places]
        # Too long to stand between its extension lines, it goes past their ends or beside them.
        spots.append(LabelSpot(places[0], across + 6 * edge.outward, 0.5, edge.outward < 0))
        spots += [right_of(measured.high + 14, across), left_of(measured.low - 14, across)]
    canvas.place(measured.label, spots, [edge.point(places[0], across)], edge.outward)
