"""Labelled curves and shaded areas along a beam: the drawing behind every diagram."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from grader.figures.canvas import (
    BLUE,
    FAINT,
    FONT_SIZE,
    GREEN,
    INK,
    PALE,
    RED,
    SMALL_FONT_SIZE,
    Canvas,
    Figure,
    Label,
    LabelSpot,
    PagePoint,
    below,
)
from grader.figures.lettering import plain, wrap
from grader.figures.placement import SPAN

Tone = Literal["blue", "red", "green", "grey"]

_COLOURS = {"blue": BLUE, "red": RED, "green": GREEN, "grey": FAINT}
_HEIGHT = 104.0
_OVERHANG = 45
_LETTERING_IN_A_ROW = 1.4 * SPAN


@dataclass(frozen=True)
class Trace:
    """A line through (position, value) points. Two points at one position make a jump."""

    points: Sequence[PagePoint]
    shaded: bool = True
    """Whether the area between it and the axis is filled."""
    dashed: bool = False
    tone: Tone = "blue"
    label: str = ""
    """Label markup, set inside the area if it fits."""


@dataclass(frozen=True)
class Note:
    """A label at a (position, value)."""

    at: float
    value: float
    label: str
    side: int = 0
    """-1 or 1 to lean left or right, as for the two values at a jump."""
    dot: bool = True


@dataclass(frozen=True)
class Tick:
    """A position named under the plot."""

    at: float
    label: str


@dataclass(frozen=True)
class Plot:
    heading: str
    traces: Sequence[Trace]
    notes: Sequence[Note] = ()
    ticks: Sequence[Tick] = ()
    downward: bool = False
    """Whether positive values are drawn below the axis."""
    footnotes: Sequence[str] = ()


def draw_plot(*plots: Plot, title: str = "", text: str = "") -> Figure:
    """One figure of one or more plots, each under the last. `text` is its text alternative."""
    canvas = Canvas()
    for plot in plots:
        for index, row in enumerate(_rows(plot)):
            axis = 0.0
            if canvas.boxes:
                trial = Canvas()
                _PlotDrawing(trial, plot, row, axis).draw(with_heading=index == 0)
                axis = canvas.bounds().bottom + 16 - trial.bounds().top
            _PlotDrawing(canvas, plot, row, axis).draw(with_heading=index == 0)
        lines = [line for each in plot.footnotes for line in wrap(each, SMALL_FONT_SIZE, SPAN)]
        if lines:
            footnotes = Label("\n".join(lines), INK, SMALL_FONT_SIZE)
            canvas.write(footnotes, below(0, canvas.bounds().bottom + 6, left=0))
    title = title or plain(plots[0].heading)
    return canvas.figure(title, text or " ".join(map(_in_words, plots)))


def _in_words(plot: Plot) -> str:
    ticks = {tick.at: tick.label for tick in plot.ticks}
    parts = [trace.label for trace in plot.traces if trace.label]
    parts += [
        f"{note.label} at {ticks[note.at]}" if note.at in ticks else note.label
        for note in plot.notes
    ]
    return plain(f"{plot.heading}: {'; '.join(parts)}." if parts else f"{plot.heading}.")


def _rows(plot: Plot) -> list[tuple[float, float]]:
    """The range of positions in each row: a plot with very many labels takes several."""
    positions = [at for trace in plot.traces for at, _ in trace.points]
    positions += [tick.at for tick in plot.ticks]
    start, end = min(positions), max(positions)
    labelled = sorted(note.at for note in plot.notes if note.label)
    lettering = max(
        sum(min(Label(item.label, size=SMALL_FONT_SIZE).width, 70) + 6 for item in items)
        for items in (plot.notes, plot.ticks)
    )
    count = math.ceil(lettering / _LETTERING_IN_A_ROW)
    marks = sorted({tick.at for tick in plot.ticks if start < tick.at < end} or set(labelled))
    cuts = {marks[len(marks) * i // count] for i in range(1, count) if marks} - {start, end}
    return list(pairwise([start, *sorted(cuts), end]))


def _clipped(points: Sequence[PagePoint], start: float, end: float) -> list[PagePoint]:
    kept = [point for point in points[:1] if start <= point[0] <= end]
    for (x0, y0), (x1, y1) in pairwise(points):
        edges = [edge for edge in (start, end) if min(x0, x1) < edge < max(x0, x1)]
        for edge in edges if x0 < x1 else edges[::-1]:
            kept.append((edge, y0 + (y1 - y0) * (edge - x0) / (x1 - x0)))
        if start <= x1 <= end:
            kept.append((x1, y1))
    return kept


class _PlotDrawing:
    def __init__(self, canvas: Canvas, plot: Plot, row: tuple[float, float], axis: float) -> None:
        self._canvas = canvas
        self._plot = plot
        self._start, self._end = row
        self._sign = 1 if plot.downward else -1
        depths = [self._sign * value for trace in plot.traces for _, value in trace.points]
        highest, lowest = min([0, *depths]), max([0, *depths])
        self._scale = _HEIGHT / (lowest - highest) if lowest > highest else 0.0
        self._axis = axis

    def _point(self, at: float, value: float) -> PagePoint:
        x = SPAN * (at - self._start) / (self._end - self._start)
        return x, self._axis + self._sign * value * self._scale

    def draw(self, with_heading: bool) -> None:
        canvas, plot = self._canvas, self._plot
        first_box = len(canvas.boxes)
        canvas.line([(-6, self._axis), (SPAN + 6, self._axis)], INK, 1)
        lines = [
            (trace, [self._point(*p) for p in _clipped(trace.points, self._start, self._end)])
            for trace in plot.traces
        ]
        for trace, points in lines:
            self._trace(trace, points)
        notes = [note for note in plot.notes if self._holds(note)]
        for note in notes:
            if note.dot:
                canvas.circle(self._point(note.at, note.value), 1.8, INK)
        for note in sorted(notes, key=lambda note: -abs(note.value)):
            x, y = point = self._point(note.at, note.value)
            outward = 1 if y > self._axis + 0.5 else -1
            label = Label(note.label, INK, SMALL_FONT_SIZE)
            spots = [s for s in _note_spots(x, y, outward, note.side) if _is_within(label, s)]
            canvas.place(label, spots, [point], outward)
        for trace, points in lines:
            if trace.label and len(points) > 1:
                self._trace_label(trace, points)
        content = canvas.bounds(first_box)
        self._ticks(content.bottom + 8)
        if with_heading:
            heading = "\n".join(wrap(plot.heading, FONT_SIZE, SPAN))
            canvas.write(Label(heading), LabelSpot(0, content.top - 7, 0, 1))

    def _holds(self, note: Note) -> bool:
        return self._start <= note.at <= self._end

    def _trace(self, trace: Trace, points: Sequence[PagePoint]) -> None:
        if len(points) < 2:
            return
        colour = _COLOURS[trace.tone]
        if trace.shaded:
            points = [(points[0][0], self._axis), *points, (points[-1][0], self._axis)]
            self._canvas.wash(points, PALE[colour])
        self._canvas.line(points, colour, 1.1 if trace.dashed else 1.8, trace.dashed)

    def _trace_label(self, trace: Trace, points: Sequence[PagePoint]) -> None:
        left, right = points[0][0], points[-1][0]
        along = [_at(points, left + (right - left) * i / 12) for i in range(1, 12)]
        # The deepest part has most room, and of equal depths the middle looks best.
        along.sort(
            key=lambda p: (-round(abs(p[1] - self._axis) / 30), abs(2 * p[0] - left - right))
        )
        label = Label(trace.label, _COLOURS[trace.tone], SMALL_FONT_SIZE)
        outward = 1 if along[0][1] > self._axis else -1
        inside = [
            LabelSpot(x, (y + self._axis) / 2)
            for x, y in along
            if trace.shaded and left < x - label.width / 2 and x + label.width / 2 < right
        ]
        outside = [spot for x, y in along for spot in _note_spots(x, y, outward, 0)]
        self._canvas.place(label, inside + outside, along, outward)

    def _ticks(self, top: float) -> None:
        canvas = self._canvas
        ticks = [tick for tick in self._plot.ticks if self._start <= tick.at <= self._end]
        columns = [self._point(tick.at, 0)[0] for tick in ticks]
        for x in columns:
            canvas.line([(x, self._axis - 2.5), (x, self._axis + 2.5)], INK, 1)
            canvas.faint_line((x, self._axis), (x, top))
        for x, tick in zip(columns, ticks, strict=True):
            label = Label(tick.label, FAINT, SMALL_FONT_SIZE)
            spots = [below(x, top + 2.5, left) for left in (0.5, 0.2, 0.8, 0, 1)]
            canvas.place(label, spots, [(x, top)], side=1)


def _at(points: Sequence[PagePoint], x: float) -> PagePoint:
    for (x0, y0), (x1, y1) in pairwise(points):
        if min(x0, x1) <= x <= max(x0, x1) and x0 != x1:
            return x, y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return points[0]


def _is_within(label: Label, spot: LabelSpot) -> bool:
    """A label that stuck out would shrink the whole figure on a narrow screen."""
    box = label.box(spot)
    return box.left > -_OVERHANG and box.right < SPAN + _OVERHANG


def _note_spots(x: float, y: float, outward: int, side: int) -> Iterator[LabelSpot]:
    if not side and not 20 < x < SPAN - 20:
        side = 1 if x < SPAN / 2 else -1
    leanings = [(0, 0.5), (3, 0), (-3, 1)] if not side else [(-6 * side, (1 - side) / 2)]
    if side:
        leanings += [(4 * side, (1 - side) / 2), (0, 0.5), (-4 * side, (1 + side) / 2)]
    for lift in (4.5, 8):
        for shift, left in leanings:
            yield LabelSpot(x + shift, y + outward * lift, left, outward < 0)
    for shift in (-7, 7) if side < 0 else (7, -7):
        yield LabelSpot(x + shift, y, shift < 0)
    for shift, left in leanings:
        yield LabelSpot(x + shift, y - outward * 5, left, outward > 0)
