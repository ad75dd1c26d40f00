"""Arrows for forces that are not vertical, and the angles that fix them."""

import math
from collections.abc import Iterator

from grader.figures.canvas import (
    FAINT,
    INK,
    RED,
    SMALL_FONT_SIZE,
    Canvas,
    Label,
    LabelSpot,
    PagePoint,
    above,
    arc,
    below,
)
from grader.figures.placement import PlacedBar
from grader.figures.scene import PointLoad, Slant

Pending = tuple[Label, list[LabelSpot], PagePoint]
"""A label, the spots that it may take, and the point that it is about."""

_LENGTH = 46
_ARC_RADIUS = 27
_WALL = 16
_LONGEST_BURIED = 120


def draw_slanted(
    canvas: Canvas, placed: PlacedBar, force: PointLoad, slant: Slant, clearance: float
) -> Iterator[Pending]:
    """`clearance` is the height of any distributed load that the arrow must rise out of."""
    if slant.turn:
        yield from _inclined(canvas, placed, force, slant, clearance)
    elif placed.bar.is_level and slant.base % 180 == 0:
        yield _along_beam(canvas, placed, force, 1 if slant.base == 0 else -1)
    else:
        yield _across_column(canvas, placed, force, 1 if slant.base == 0 else -1)


def _toward(start: PagePoint, degrees: float, distance: float) -> PagePoint:
    angle = math.radians(degrees)
    return start[0] + distance * math.cos(angle), start[1] - distance * math.sin(angle)


def _beyond(start: PagePoint, degrees: float, distance: float) -> LabelSpot:
    """With the label's nearest side or corner that far along a ray."""
    x, y = _toward((0.0, 0.0), degrees, 1)
    x, y = (part / max(abs(x), abs(y)) for part in (x, y))
    return LabelSpot(*_toward(start, degrees, distance), (1 - x) / 2, (1 - y) / 2)


def _along_beam(canvas: Canvas, placed: PlacedBar, force: PointLoad, sense: int) -> Pending:
    x, y = placed.point(force.at)
    side = placed.bar.outward(force.at)
    is_walled = any(each.at == force.at and each.locks("turn") for each in placed.bar.supports)
    near = x + side * (_WALL if is_walled else 2)
    if not side:
        # It lies on the beam's axis, and starts at the point where it acts.
        side = sense
        canvas.circle((x, y), 2, RED, RED)
    far = near + side * _LENGTH * (1 if placed.bar.outward(force.at) else 0.8)
    ends = [(near, y), (far, y)]
    canvas.arrow(ends if side == sense else ends[::-1], RED, 2.2, 11)
    middle, room = (near + far) / 2, placed.half_depth(force.at) + 4
    spots = [
        place(middle + side * shift, y + way * room, 0.5 - side * lean)
        for shift, lean in ((0, 0), (-10, 0.5), (4, 0.5))
        for place, way in ((above, -1), (below, 1))
    ]
    return Label(force.label, RED), spots, (middle, y)


def _across_column(canvas: Canvas, placed: PlacedBar, force: PointLoad, sense: int) -> Pending:
    x, y = placed.point(force.at)
    side = placed.outer_side
    near = x + side * (placed.half_depth(force.at) + 1)
    far = near + side * _LENGTH
    ends = [(near, y), (far, y)]
    canvas.arrow(ends if side == sense else ends[::-1], RED, 2.2, 11)
    spots = [above(far, y - 6), below(far, y + 6), LabelSpot(far + side * 4, y, side < 0)]
    return Label(force.label, RED), spots, (far, y)


def _inclined(
    canvas: Canvas, placed: PlacedBar, force: PointLoad, slant: Slant, clearance: float
) -> Iterator[Pending]:
    x, y = placed.point(force.at)
    room, heading = placed.half_depth(force.at) + 1, math.radians(slant.heading)
    # The shaft lies above a beam or outside a column, so the arrow pushes or pulls to suit.
    if placed.bar.is_level:
        start, pulls = (x, y - room), math.sin(heading) > 0
    else:
        start = x + placed.outer_side * room, y
        pulls = math.cos(heading) * placed.outer_side > 0
    base = slant.base + (0 if pulls else 180)
    shaft = base + slant.turn
    # The angle is marked where the shaft has left any distributed load.
    buried = (clearance - room + 5) / max(abs(math.sin(heading)), 0.01) if clearance else 0
    corner = _toward(start, shaft, buried if buried < _LONGEST_BURIED else 0)
    end = _toward(corner, shaft, _LENGTH + (16 if corner == start else 0))
    canvas.arrow([start, end] if pulls else [end, start], RED, 2.2, 11)
    radius = _ARC_RADIUS
    canvas.line([corner, _toward(corner, base, radius + 12)], FAINT, 0.9, dashed=True)
    canvas.line(arc(corner, radius, base, shaft), INK, 0.9)
    between = [base + slant.turn * share for share in (0.5, 0.35, 0.65)]
    spots = [_beyond(corner, way, radius + gap) for gap in (4, 9, 16, 26) for way in between]
    yield Label(slant.label, INK, SMALL_FONT_SIZE), spots, _toward(corner, between[0], radius)
    spots = [_beyond(end, shaft + swing, 4) for swing in (0, 45, -45, 90, -90)]
    yield Label(force.label, RED), [above(end[0], end[1] - 5), *spots], end
