"""Draws members with all that is on them: lines first, then labels in the room that is left."""

import math
from collections.abc import Iterator, Sequence

from grader.figures.canvas import (
    FAINT,
    INK,
    SMALL_FONT_SIZE,
    STEEL,
    Box,
    Canvas,
    Label,
    LabelSpot,
    PagePoint,
    above,
    below,
    left_of,
    right_of,
)
from grader.figures.load_symbols import LoadSymbols
from grader.figures.placement import PlacedBar
from grader.figures.scene import DrawnStretch, SupportMark
from grader.figures.support_symbols import draw_supports

_STUB = 20
_SHARES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)


class MemberDrawing:
    def __init__(self, canvas: Canvas, members: Sequence[PlacedBar], peak_intensity: float) -> None:
        self._canvas = canvas
        self._members = members
        self._loads = [LoadSymbols(canvas, placed, peak_intensity) for placed in members]
        self._supports: list[tuple[PlacedBar, SupportMark, Box]] = []

    def draw(self) -> None:
        canvas = self._canvas
        outlines = [
            _outline(placed, stretch)
            for placed in self._members
            for stretch in placed.bar.stretches
        ]
        # Filling after all the outlining joins steps and welded members into one body.
        for outline in outlines:
            canvas.shape(outline, INK, INK, 2.4)
        for outline in outlines:
            canvas.shape(outline, STEEL, STEEL, 0.2)
        for placed, loads in zip(self._members, self._loads, strict=True):
            self._supports += [(placed, *drawn) for drawn in draw_supports(canvas, placed)]
            loads.draw()
            for at in placed.bar.hinges:
                canvas.circle(placed.point(at), placed.half_depth(at) + 1.8)
                canvas.circle(placed.point(at), 0.8, INK)

    def label(self, rigidities: bool) -> None:
        for loads in self._loads:
            loads.fill_bands()
        self._point_names()
        for loads in self._loads:
            loads.label()
        for placed in self._members:
            for index, stretch in enumerate(placed.bar.stretches):
                lines = [stretch.label] if rigidities else []
                if index == 0 and placed.bar.axial_rigidity:
                    lines.append(placed.bar.axial_rigidity)
                self._beside(placed, stretch, Label("\n".join(lines), FAINT, SMALL_FONT_SIZE))
        for placed, support, box in self._supports:
            self._support_notes(placed, support, box)

    def _point_names(self) -> None:
        """Points of two members that are welded share a label, and a shared name is set once."""
        points: list[tuple[PlacedBar, float, list[str]]] = []
        for placed in self._members:
            others = [point for point in points if point[0] is not placed]
            for station in placed.bar.stations:
                names = list(station.names)
                for other, at, other_names in others:
                    distance = math.dist(other.point(at), placed.point(station.at))
                    if distance < 25:
                        names = [name for name in names if name not in other_names]
                    if distance < 1:
                        other_names += names
                        names = []
                if names:
                    points.append((placed, station.at, names))
        for placed, at, names in points:
            if not _is_marked(placed, at):
                self._canvas.circle(placed.point(at), 1.3, INK)
            label = Label(", ".join(names))
            self._canvas.place(label, _name_spots(placed, at), [placed.point(at)], side=1)

    def _support_notes(self, placed: PlacedBar, support: SupportMark, box: Box) -> None:
        label = Label("\n".join(support.notes), INK, SMALL_FONT_SIZE)
        middle = (box.left + box.right) / 2
        outward = placed.bar.outward(support.at)
        if support.hangs:
            # Beside the top of the rod, clear of the loads on the beam.
            over = above(middle, box.top - 3, 0.5 + 0.3 * outward)
            beside = [
                LabelSpot(box.right + 4, box.top + 40, 0, 1),
                LabelSpot(box.left - 4, box.top + 40, 1, 1),
            ]
            inward = {-1: beside[:1], 0: beside, 1: beside[1:]}[outward]
            self._canvas.place(label, [*inward, over], [(middle, box.top)])
            return
        levels = [box.bottom + drop for drop in range(-6, 40, 6)]
        right = [LabelSpot(box.right + 4, level, 0, 1) for level in levels]
        left = [LabelSpot(box.left - 4, level, 1, 1) for level in levels]
        under = [below(middle, box.bottom + 3, 0.5 + 0.3 * outward)]
        if outward or not placed.bar.is_level:
            spots = (left if outward > 0 else right) + under + (right if outward > 0 else left)
        else:
            spots = [spot for pair in zip(right, left, strict=True) for spot in pair] + under
        crowded = sum(bool(other.notes) for other in placed.bar.supports) > 1
        if crowded and placed.bar.is_level:
            # Between two supports, a note could belong to either.
            spots = under + spots
        self._canvas.place(label, spots, [(middle, box.bottom)], side=1)

    def _beside(self, placed: PlacedBar, stretch: DrawnStretch, label: Label) -> None:
        (x0, y0), (x1, y1) = placed.point(stretch.start), placed.point(stretch.end)
        points = [(x0 + share * (x1 - x0), y0 + share * (y1 - y0)) for share in _SHARES]
        room = placed.half_depth(stretch.start, stretch.end) + 4
        if placed.bar.is_level:
            spots = [below(x, y + room) for x, y in points] + [
                above(x, y - room) for x, y in points
            ]
            # The extension lines of dimensions will run down from the stations.
            columns = [placed.x(station.at) for station in placed.bar.stations]
            spots.sort(key=lambda spot: any(abs(spot.x - x) < label.width / 2 + 3 for x in columns))
        else:
            spots = [
                LabelSpot(x + side * room, y, side < 0)
                for side in (-placed.outer_side, placed.outer_side)
                for x, y in points
            ]
        self._canvas.place(label, spots, points, side=1)


def _outline(placed: PlacedBar, stretch: DrawnStretch) -> list[PagePoint]:
    half = placed.half_depth(stretch.start, stretch.end)
    along_x, along_y = placed.along
    corners = []
    for at, sign, cut in (
        (stretch.start, -1, placed.bar.cut[0]),
        (stretch.end, 1, placed.bar.cut[1]),
    ):
        x, y = placed.point(at)
        profile = [(0.0, -half), (0.0, half)]
        if cut and at in (placed.bar.start, placed.bar.end):
            profile = [(_STUB, -half), (_STUB + 5, -half / 3), (_STUB - 4, half / 3), (_STUB, half)]
        elif placed.bar.outward(at) and placed.bar.is_level and _is_linked(placed, at):
            profile = [(half, -half), (half, half)]
        corners += [
            (
                x + sign * (out * along_x + side * along_y),
                y + sign * (out * along_y + side * along_x),
            )
            for out, side in profile
        ]
    return corners


def _is_linked(placed: PlacedBar, at: float) -> bool:
    return at in placed.held_above or at in placed.held_below


def _is_marked(placed: PlacedBar, at: float) -> bool:
    bar = placed.bar
    things = [load.at for load in bar.forces + bar.couples] + [s.at for s in bar.supports]
    return at in (bar.start, bar.end, *bar.hinges, *things) or _is_linked(placed, at)


def _name_spots(placed: PlacedBar, at: float) -> Iterator[LabelSpot]:
    x, y = placed.point(at)
    room = placed.half_depth(at) + 4
    if not placed.bar.is_level:
        for distance in (room, 26, 34):
            for lift in (0, 12, -12):
                for side in (-placed.outer_side, placed.outer_side):
                    yield LabelSpot(x + side * distance, y - lift, side < 0)
        return
    if outward := placed.bar.outward(at):
        beyond = right_of if outward > 0 else left_of
        for distance in (6, 9, 12, 21, 26):
            yield beyond(x + outward * distance, y)
            yield beyond(x + outward * distance, y - 7)
    for extra in (0, 4):
        yield below(x, y + room + extra)
        yield above(x, y - room - extra)
    for shift in (7, 11, 15, 19, 25):
        for extra in (0, 4):
            yield below(x + shift, y + room + extra, 0)
            yield below(x - shift, y + room + extra, 1)
        yield above(x + shift, y - room, 0)
        yield above(x - shift, y - room, 1)
    yield below(x, y + room + 26)
