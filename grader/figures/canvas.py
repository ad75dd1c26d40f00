"""An SVG drawing that knows where its ink is, so that labels can keep clear of it.

Coordinates are SVG's: y grows downward. The drawing has no fixed size, and is cropped to its
contents. It uses no ids and no styles, so any number can share a page under a strict CSP.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import count, groupby, pairwise

from grader.figures.lettering import FONT_FAMILY, measure, svg_spans

PagePoint = tuple[float, float]

INK = "#1c2430"
FAINT = "#4b5565"
RED = "#b42318"
BLUE = "#1a569b"
GREEN = "#1b6b45"
WHITE = "#fff"
STEEL = "#d5dbe3"
PALE = {BLUE: "#e3eefa", RED: "#fbe6e2", GREEN: "#e0f2e8", INK: "#eceff3", FAINT: "#eceff3"}

FONT_SIZE = 16.0
SMALL_FONT_SIZE = 15.0

_GUIDE = "#7c8696"
_CELL = 40
_CLEARANCE = 1.5
_WORD_GAP = 8
_LONGEST_CLEAR_LEADER = 80
_MARGIN = 8
_DISPLAY_SCALE = 1.15


@dataclass(frozen=True)
class Figure:
    svg: str
    text: str
    """The same information in words."""


@dataclass(frozen=True, slots=True)
class Box:
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[PagePoint]) -> Box:
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    def grown(self, by: float) -> Box:
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def widened(self, by: float) -> Box:
        return Box(self.left - by, self.top, self.right + by, self.bottom)

    def meets(self, other: Box) -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )

    def nearest(self, point: PagePoint) -> PagePoint:
        return min(max(point[0], self.left), self.right), min(max(point[1], self.top), self.bottom)


@dataclass(frozen=True, slots=True)
class LabelSpot:
    """A possible place for a label, with the fractions of its box left of it and above it."""

    x: float
    y: float
    left: float = 0.5
    above: float = 0.5


def above(x: float, y: float, left: float = 0.5) -> LabelSpot:
    return LabelSpot(x, y, left, 1)


def below(x: float, y: float, left: float = 0.5) -> LabelSpot:
    return LabelSpot(x, y, left, 0)


def left_of(x: float, y: float) -> LabelSpot:
    return LabelSpot(x, y, 1, 0.5)


def right_of(x: float, y: float) -> LabelSpot:
    return LabelSpot(x, y, 0, 0.5)


@dataclass(frozen=True)
class Label:
    markup: str
    """Lines are parted by newlines."""
    colour: str = INK
    size: float = FONT_SIZE

    @property
    def width(self) -> float:
        return max(measure(line, self.size).width for line in self.markup.split("\n"))

    def box(self, spot: LabelSpot) -> Box:
        extents = [measure(line, self.size) for line in self.markup.split("\n")]
        width = max(extent.width for extent in extents)
        height = sum(extent.ascent + extent.descent for extent in extents)
        left, top = spot.x - spot.left * width, spot.y - spot.above * height
        return Box(left, top, left + width, top + height)


class _Boxes:
    """Boxes filed by grid cell, so that a look-up costs the same on a drawing of any size."""

    def __init__(self) -> None:
        self.all: list[Box] = []
        self._cells: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)

    def add(self, box: Box) -> None:
        self.all.append(box)
        for cell in _cells(box):
            self._cells[cell].append(box)

    def meet(self, box: Box) -> bool:
        return any(box.meets(other) for cell in _cells(box) for other in self._cells.get(cell, ()))


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    for column in range(int(box.left // _CELL), int(box.right // _CELL) + 1):
        for row in range(int(box.top // _CELL), int(box.bottom // _CELL) + 1):
            yield column, row


def _boxes_along(start: PagePoint, end: PagePoint) -> Iterator[Box]:
    """A slanting line is cut into short pieces, whose boxes fit it closely."""
    run, rise = end[0] - start[0], end[1] - start[1]
    pieces = max(1, math.ceil(min(abs(run), abs(rise)) / 2))
    points = [
        (start[0] + run * i / pieces, start[1] + rise * i / pieces) for i in range(pieces + 1)
    ]
    for ends in pairwise(points):
        yield Box.around(ends).grown(0.7)


def _number(value: float) -> str:
    return f"{round(value, 1) + 0.0:.1f}".removesuffix(".0")


def _coordinates(points: Iterable[PagePoint]) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


class Canvas:
    def __init__(self) -> None:
        self._washes: list[str] = []
        self._strokes: list[str] = []
        self._texts: list[str] = []
        self._taken = _Boxes()
        self._labels = _Boxes()

    @property
    def boxes(self) -> Sequence[Box]:
        return self._taken.all

    def bounds(self, since: int = 0) -> Box:
        """Of everything, or of what was added after `len(boxes)` was `since`."""
        boxes = self._taken.all[since:]
        return Box(
            min(box.left for box in boxes),
            min(box.top for box in boxes),
            max(box.right for box in boxes),
            max(box.bottom for box in boxes),
        )

    def reserve(self, box: Box) -> None:
        self._taken.add(box)

    def is_free(self, box: Box) -> bool:
        return not self._taken.meet(box.grown(_CLEARANCE))

    def _fits(self, label: Box) -> bool:
        # Two labels side by side need a wider gap, or they read as one.
        return self.is_free(label) and not self._labels.meet(label.widened(_WORD_GAP))

    def crosses_label(self, start: PagePoint, end: PagePoint, margin: float) -> bool:
        return any(self._labels.meet(box.widened(margin)) for box in _boxes_along(start, end))

    def line(
        self,
        points: Sequence[PagePoint],
        colour: str = INK,
        width: float = 1.2,
        dashed: bool = False,
    ) -> None:
        dashes = ' stroke-dasharray="4 3"' if dashed else ""
        self._strokes.append(
            f'<polyline points="{_coordinates(points)}" stroke="{colour}"'
            f' stroke-width="{width}"{dashes}/>'
        )
        for start, end in pairwise(points):
            for box in _boxes_along(start, end):
                self.reserve(box)

    def faint_line(self, start: PagePoint, end: PagePoint) -> None:
        """A guide for the eye, broken wherever something is in its way."""
        self._broken_line(start, end, _GUIDE, self._taken)

    def _broken_line(
        self, start: PagePoint, end: PagePoint, colour: str, obstacles: _Boxes
    ) -> None:
        steps = max(4, round(math.dist(start, end) / 2))
        run, rise = (end[0] - start[0]) / steps, (end[1] - start[1]) / steps
        points = [(start[0] + run * i, start[1] + rise * i) for i in range(steps + 1)]
        groups = groupby(points, key=lambda p: obstacles.meet(Box(*p, *p).grown(2.4)))
        for stretch in [list(group) for blocked, group in groups if not blocked]:
            if len(stretch) > 4:
                self.line([stretch[0], stretch[-1]], colour, 0.7)

    def hatch(self, strokes: Sequence[tuple[PagePoint, PagePoint]]) -> None:
        path = "".join(f"M{_coordinates(stroke)}" for stroke in strokes)
        self._strokes.append(f'<path d="{path}" stroke="{FAINT}" stroke-width="0.9"/>')
        self.reserve(Box.around(point for stroke in strokes for point in stroke))

    def shape(
        self, points: Sequence[PagePoint], fill: str, outline: str = INK, width: float = 1.2
    ) -> None:
        stroke = f' stroke="{outline}" stroke-width="{width}"' if width else ""
        self._strokes.append(f'<polygon points="{_coordinates(points)}" fill="{fill}"{stroke}/>')
        self.reserve(Box.around(points).grown(width / 2))

    def wash(self, points: Sequence[PagePoint], fill: str) -> None:
        """A pale area behind everything else, which labels may lie on."""
        self._washes.append(f'<polygon points="{_coordinates(points)}" fill="{fill}"/>')

    def circle(
        self, centre: PagePoint, radius: float, fill: str = WHITE, outline: str = INK
    ) -> None:
        self._strokes.append(
            f'<circle cx="{_number(centre[0])}" cy="{_number(centre[1])}" r="{_number(radius)}"'
            f' fill="{fill}" stroke="{outline}" stroke-width="1.2"/>'
        )
        self.reserve(Box.around([centre]).grown(radius + 0.6))

    def arrowhead(
        self, towards: PagePoint, tip: PagePoint, colour: str, length: float, slim: bool = False
    ) -> PagePoint:
        """Points along the line from `towards` to `tip`. Returns where its shaft should stop."""
        scale = length / math.dist(towards, tip)
        back_x, back_y = (towards[0] - tip[0]) * scale, (towards[1] - tip[1]) * scale
        x, y = tip[0] + back_x, tip[1] + back_y
        spread = 0.25 if slim else 0.36
        wing_x, wing_y = spread * back_y, -spread * back_x
        self.shape([tip, (x + wing_x, y + wing_y), (x - wing_x, y - wing_y)], colour, width=0)
        return tip[0] + 0.8 * back_x, tip[1] + 0.8 * back_y

    def arrow(
        self, points: Sequence[PagePoint], colour: str, width: float = 1.1, head: float = 7
    ) -> None:
        """Along a straight or curved path, with its head at the last point."""
        tip = points[-1]
        shaft = [points[0], *(point for point in points[1:] if math.dist(point, tip) >= head)]
        self.line([*shaft, self.arrowhead(shaft[-1], tip, colour, head)], colour, width)

    def write(self, label: Label, spot: LabelSpot) -> None:
        box = label.box(spot)
        top = box.top
        for line in label.markup.split("\n"):
            extent = measure(line, label.size)
            x = box.left + spot.left * (label.width - extent.width)
            size = "" if label.size == FONT_SIZE else f' font-size="{label.size:g}"'
            self._texts.append(
                f'<text x="{_number(x)}" y="{_number(top + extent.ascent)}"'
                f' fill="{label.colour}"{size}>{svg_spans(line, label.size)}</text>'
            )
            top += extent.ascent + extent.descent
        self.reserve(box)
        self._labels.add(box)

    def roomiest_first(self, label: Label, spots: Iterable[LabelSpot]) -> list[LabelSpot]:
        """Those with space on both sides, then the rest, each in the order given."""
        return sorted(spots, key=lambda spot: not self.is_free(label.box(spot).widened(12)))

    def try_place(self, label: Label, spots: Iterable[LabelSpot]) -> bool:
        for spot in spots:
            if self._fits(label.box(spot)):
                self.write(label, spot)
                return True
        return False

    def place(
        self, label: Label, spots: Iterable[LabelSpot], about: Sequence[PagePoint], side: int = -1
    ) -> None:
        """At the first free spot; failing that, further off with a leader line to one of `about`.

        `side` is -1 to look above first, and 1 to look below.
        """
        if not label.markup or self.try_place(label, spots):
            return
        for reach in count(18, 9):
            for point, spot in ((p, spot) for p in about for spot in _ring(p, reach, side)):
                box = label.box(spot)
                if not self._fits(box.grown(1)):
                    continue
                start = box.grown(2.5).nearest(point)
                if reach > _LONGEST_CLEAR_LEADER or not self.crosses_label(start, point, 0.3):
                    self.write(label, spot)
                    self._broken_line(start, point, label.colour, self._labels)
                    return

    def figure(self, title: str, text: str) -> Figure:
        box = self.bounds().grown(_MARGIN)
        left, top = math.floor(box.left), math.floor(box.top)
        width, height = math.ceil(box.right) - left, math.ceil(box.bottom) - top
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="figure" role="img"'
            f' viewBox="{left} {top} {width} {height}" width="{round(width * _DISPLAY_SCALE)}"'
            f' height="{round(height * _DISPLAY_SCALE)}">'
            f"<title>{escape(title)}</title><desc>{escape(text)}</desc>"
            f'<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="4" fill="{WHITE}"/>'
            f'{"".join(self._washes)}<g fill="none" stroke-linejoin="round">'
            f"{''.join(self._strokes)}</g>"
            f'<g font-family="{FONT_FAMILY}" font-size="{FONT_SIZE:g}">{"".join(self._texts)}</g>'
            "</svg>"
        )
        return Figure(svg, text)


def _ring(about: PagePoint, reach: float, side: int) -> Iterator[LabelSpot]:
    """Spots round a point. Those on the other side are nearer, so they come later in a search."""
    for sign, distance in ((side, reach), (-side, reach - 45)):
        if distance < 18:
            continue
        for degrees in (25, -25, 0, 50, -50, 72, -72):
            across = math.sin(math.radians(degrees))
            along = sign * math.cos(math.radians(degrees))
            x, y = about[0] + distance * across, about[1] + distance * along
            yield LabelSpot(x, y, 0.5 - across / 2, (1 - sign) / 2)


def arc(centre: PagePoint, radius: float, start: float, end: float) -> list[PagePoint]:
    """Angles are in degrees, counterclockwise from the right as the reader sees it."""
    steps = max(2, round(abs(end - start) / 10))
    angles = [math.radians(start + (end - start) * i / steps) for i in range(steps + 1)]
    return [(centre[0] + radius * math.cos(a), centre[1] - radius * math.sin(a)) for a in angles]
