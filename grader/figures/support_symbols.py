"""The usual symbols for supports."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import assert_never

from grader.figures.canvas import (
    BLUE,
    FAINT,
    INK,
    PALE,
    RED,
    STEEL,
    WHITE,
    Box,
    Canvas,
    PagePoint,
    arc,
)
from grader.figures.placement import PlacedBar
from grader.figures.scene import SupportMark

_DOWN = (0.0, 1.0)
_GAP = 9
_SIDE_BY_SIDE = 38
_HANGER_LENGTH = 84
_ROD_COLOURS = {0: STEEL, 1: PALE[RED], -1: PALE[BLUE]}


@dataclass(frozen=True)
class _Pen:
    """Draws in a symbol's own coordinates: across it, then away from the member."""

    canvas: Canvas
    origin: PagePoint
    away: PagePoint = _DOWN

    def point(self, across: float, away: float) -> PagePoint:
        x, y = self.origin
        return (
            x + across * abs(self.away[1]) + away * self.away[0],
            y + across * abs(self.away[0]) + away * self.away[1],
        )

    def moved(self, across: float, away: float) -> _Pen:
        return replace(self, origin=self.point(across, away))

    def line(self, points: Sequence[PagePoint], width: float = 1.3) -> None:
        self.canvas.line([self.point(*point) for point in points], INK, width)

    def shape(self, points: Sequence[PagePoint], fill: str = WHITE) -> None:
        self.canvas.shape([self.point(*point) for point in points], fill)

    def block(self, half_width: float, near: float, far: float, fill: str) -> None:
        corners = [(-half_width, near), (half_width, near), (half_width, far), (-half_width, far)]
        self.shape(corners, fill)

    def wheel(self, across: float, away: float, radius: float) -> None:
        self.canvas.circle(self.point(across, away), radius)

    def ground(self, away: float, half_width: int = 15, depth: int = 6) -> None:
        starts = range(-half_width + depth, half_width + 1, 5)
        self.canvas.hatch(
            [(self.point(start, away), self.point(start - depth, away + depth)) for start in starts]
        )
        self.line([(-half_width, away), (half_width, away)], 1.6)


def draw_supports(canvas: Canvas, placed: PlacedBar) -> list[tuple[SupportMark, Box]]:
    """Returns the space that each takes, for its notes to be set beside."""
    drawn = []
    for support in placed.bar.supports:
        first_box = len(canvas.boxes)
        _symbol(canvas, placed, support)
        if support.has_added_spring:
            _spiral(canvas, placed, support)
        if support.rotation:
            _rotation(canvas, placed, support)
        if support.settlement:
            _settlement(canvas, canvas.bounds(first_box), support)
        drawn.append((support, canvas.bounds(first_box)))
    return drawn


def _symbol(canvas: Canvas, placed: PlacedBar, support: SupportMark) -> None:
    match support.kind:
        case "fixed":
            _fixed(canvas, placed, support.at)
        case "guided":
            _guided(canvas, placed, support.at)
        case "pin":
            pen = _footing(canvas, placed, support)
            pen.shape([(0, 0), (11, 20), (-11, 20)])
            pen.wheel(0, 1.5, 2.6)
            pen.ground(20)
        case "roller":
            pen = _footing(canvas, placed, support)
            pen.shape([(0, 0), (10, 13), (-10, 13)])
            pen.wheel(-5.5, 16.5, 3)
            pen.wheel(5.5, 16.5, 3)
            pen.ground(20)
        case "spring":
            pen = _footing(canvas, placed, support)
            coils = [(7 if turn % 2 else -7, 9 + 4 * turn) for turn in range(7)]
            pen.line([(0, 0), (0, 7), *coils, (0, 35), (0, 42)])
            pen.ground(42)
        case "post":
            pen = _footing(canvas, placed, support)
            pen.block(3.5, 1, 60, _ROD_COLOURS[support.warmth])
            if support.gap is None:
                pen.wheel(0, 3.5, 3.5)
            pen.ground(60)
        case "ground":
            _ground(canvas, placed)
        case "hanger":
            _hanger(canvas, placed, support)
        case "rotational_spring":
            _spiral(canvas, placed, support)
        case _:
            assert_never(support.kind)


def _fixed(canvas: Canvas, placed: PlacedBar, at: float) -> None:
    x, y = placed.point(at)
    along_x, along_y = placed.along
    if outward := placed.bar.outward(at):
        _Pen(canvas, (x, y), (outward * along_x, outward * along_y)).ground(0, 24, depth=8)
        return
    for side in (1, -1):
        jaw = _Pen(canvas, (x, y), (side * along_y, side * along_x))
        jaw.ground(placed.half_depth(at) + 1, 13, depth=10)


def _guided(canvas: Canvas, placed: PlacedBar, at: float) -> None:
    x, y = placed.point(at)
    outward = placed.bar.outward(at)
    if not placed.bar.is_level:
        _slide(_Pen(canvas, (x, y), (placed.outer_side, 0)).moved(0, placed.half_depth(at)), 15)
    elif outward:
        _slide(_Pen(canvas, (x, y), (outward, 0)), 15)
    else:
        top = y + placed.half_depth(at)
        _Pen(canvas, (x, top)).block(3, 0, 10, INK)
        for side in (1, -1):
            _slide(_Pen(canvas, (x, top + 21), (side, 0)), 11)


def _ground(canvas: Canvas, placed: PlacedBar) -> None:
    start, end = placed.bar.start, placed.bar.end
    left, right = placed.x(start), placed.x(end)
    pen = _Pen(canvas, ((left + right) / 2, placed.y + placed.half_depth(start, end)))
    pen.ground(1.5, round((right - left) / 2), depth=9)


def _hanger(canvas: Canvas, placed: PlacedBar, support: SupportMark) -> None:
    x, y = placed.point(support.at)
    half_depth = placed.half_depth(support.at)
    pen = _Pen(canvas, (x, y - half_depth), (0, -1))
    if not placed.bar.is_level:
        reach = placed.outer_side * 26
        canvas.line([(x + placed.outer_side * half_depth, y), (x + reach * 1.2, y)], INK, 3)
        pen = _Pen(canvas, (x + reach, y - 1.5), (0, -1))
    pen.block(2, 16 if support.gap else 1, _HANGER_LENGTH, _ROD_COLOURS[support.warmth])
    if support.gap:
        # A pin in a slot, which it must travel before the rod takes hold.
        pen.block(5, 0, 17, WHITE)
    pen.wheel(0, 12 if support.gap else 3, 3)
    pen.ground(_HANGER_LENGTH)


def _rotation(canvas: Canvas, placed: PlacedBar, support: SupportMark) -> None:
    """A curved arrow behind a wall, or under a clamp inside the member."""
    outward = placed.bar.outward(support.at)
    along_x, along_y = placed.along
    away_x, away_y = (outward * along_x, outward * along_y) if outward else (along_y, abs(along_x))
    middle = math.degrees(math.atan2(-away_y, away_x))
    points = arc(placed.point(support.at), 34, middle - 32, middle + 32)
    canvas.arrow(points[::-1] if support.turns_clockwise else points, FAINT)


def _spiral(canvas: Canvas, placed: PlacedBar, support: SupportMark) -> None:
    """A clock spring round the member's axis, anchored beside anything that stands there."""
    x, y = placed.point(support.at)
    side = placed.bar.outward(support.at) or 1 if placed.bar.is_level else placed.outer_side
    drop = -1 if placed.bar.outward(support.at) and support.has_added_spring else 1
    turns = [step / 24 for step in range(49)]
    radii = [3 + (placed.half_depth(support.at) + 9) * turn / 2 for turn in turns]
    coil = [
        (
            x + side * radius * math.sin(math.tau * turn),
            y + drop * radius * math.cos(math.tau * turn),
        )
        for turn, radius in zip(turns, radii, strict=True)
    ]
    anchor = (x + side * 25, coil[-1][1])
    canvas.line([*coil, anchor], INK, 1.3)
    canvas.circle(coil[0], 1.3, INK)
    _Pen(canvas, anchor, (side, 0)).ground(0, 8)


def _slide(pen: _Pen, half_width: int) -> None:
    pen.block(half_width, 0, 3, INK)
    for side in (1, -1):
        pen.wheel(side * (half_width - 5), 7.2, 3.5)
    pen.ground(11.4, half_width + (8 if half_width > 12 else 2))


def _footing(canvas: Canvas, placed: PlacedBar, support: SupportMark) -> _Pen:
    """Where a support that stands on the ground meets the member, on a bracket if need be."""
    x, y = placed.point(support.at)
    half_depth = placed.half_depth(support.at)
    if placed.bar.is_level:
        pen = _Pen(canvas, (x, y + half_depth))
    elif y >= max(placed.point(placed.bar.start)[1], placed.point(placed.bar.end)[1]):
        pen = _Pen(canvas, (x, y))
    elif support.holds("horizontal"):
        return _Pen(canvas, (x, y), (placed.outer_side, 0)).moved(0, half_depth)
    else:
        reach = placed.outer_side * 26
        canvas.line([(x + placed.outer_side * half_depth, y), (x + reach * 1.2, y)], INK, 3)
        pen = _Pen(canvas, (x + reach, y + 1.5))
    sharing = [s for s in placed.bar.supports if s.at == support.at and _stands(s)]
    if len(sharing) > 1:
        index = next(i for i, other in enumerate(sharing) if other is support)
        across = (index - (len(sharing) - 1) / 2) * _SIDE_BY_SIDE
        pen.line([(0, 0), (0, 7), (across, 7)], 2.5)
        pen = pen.moved(across, 8)
    if support.gap:
        pen = pen.moved(0, _GAP)
        pen.line([(-8, 0), (8, 0)], 1.6)
    return pen


def _stands(support: SupportMark) -> bool:
    return support.holds("vertical") and not (support.locks("turn") or support.hangs)


def _settlement(canvas: Canvas, symbol: Box, support: SupportMark) -> None:
    x = (symbol.left + symbol.right) / 2
    top = symbol.top - 19 if support.hangs else symbol.bottom + 2
    near, far = (x, top), (x, top + 15)
    canvas.arrow([far, near] if support.rises else [near, far], FAINT)
    if support.hangs:
        return
    canvas.line([(x - 12, far[1]), (x + 13, far[1])], FAINT, 1, dashed=True)
