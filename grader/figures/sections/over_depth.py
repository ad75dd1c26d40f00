"""A stress plotted over the depth of a section, beside the section itself."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from grader.figures.canvas import (
    FAINT,
    INK,
    PALE,
    RED,
    SMALL_FONT_SIZE,
    WHITE,
    Canvas,
    Figure,
    Label,
    LabelSpot,
    below,
    left_of,
    right_of,
)
from grader.figures.lettering import plain
from grader.figures.sections.outline import PlacedSection, draw_level, draw_outline
from grader.mechanics.sections.outline import FloatBand

_WIDTH, _HEIGHT = 110.0, 150.0
_REACH = 62.0
_LABEL_ROOM = 78.0
_MARKED = "#f2b8b0"


@dataclass(frozen=True)
class DepthNote:
    height: float
    value: float
    label: str
    where: str
    """For the text alternative."""


@dataclass(frozen=True)
class DepthPlot:
    heading: str
    colour: str
    lines: Sequence[Sequence[tuple[float, float]]]
    """Each is (height, value) from the bottom up, and is closed against the zero line."""
    notes: Sequence[DepthNote]
    sides: tuple[str, str] = ("", "")
    """What the left and the right of the zero line mean."""


@dataclass(frozen=True)
class SectionView:
    bands: Sequence[FloatBand]
    materials: Sequence[int]
    axis: float
    """The height of the neutral axis."""


def draw_over_depth(view: SectionView, plot: DepthPlot) -> Figure:
    canvas = Canvas()
    placed = PlacedSection.fitted(view.bands, _WIDTH, _HEIGHT)
    draw_outline(canvas, placed, view.materials)
    box = placed.box(view.bands)
    values = [value for line in plot.lines for _, value in line]
    scale = _REACH / (max(map(abs, values)) or 1)
    zero = box.right + 20 + (_LABEL_ROOM - min(values) * scale if min(values) < 0 else 10)

    def point(height: float, value: float) -> tuple[float, float]:
        return zero + value * scale, placed.point(0, height)[1]

    for line in plot.lines:
        points = [point(line[0][0], 0), *(point(*each) for each in line), point(line[-1][0], 0)]
        canvas.wash(points, PALE[plot.colour])
        canvas.line(points, plot.colour, 1.6)
    canvas.line([(zero, box.top - 5), (zero, box.bottom + 5)], INK, 1)
    axis = placed.point(0, view.axis)[1]
    draw_level(canvas, axis, box.left - 6, zero)
    canvas.write(Label("NA", FAINT, SMALL_FONT_SIZE), left_of(box.left - 9, axis))
    for note in plot.notes:
        x, y = point(note.height, note.value)
        canvas.circle((x, y), 1.8, INK)
        beside = left_of if note.value < 0 else right_of
        step = -1 if note.value < 0 else 1
        spots = [beside(x + step * gap, y + lift) for gap in (6, 14) for lift in (0, -10, 10)]
        canvas.place(Label(note.label, INK, SMALL_FONT_SIZE), spots, [(x, y)])
    foot = canvas.bounds().bottom + 4
    for words, side in zip(plot.sides, (-1, 1), strict=True):
        if words:
            canvas.write(
                Label(words, FAINT, SMALL_FONT_SIZE), below(zero + 8 * side, foot, side < 0)
            )
    bounds = canvas.bounds()
    canvas.write(Label(plot.heading), LabelSpot(bounds.left, bounds.top - 7, 0, 1))
    told = "; ".join(f"{note.label} {note.where}" for note in plot.notes)
    return canvas.figure(plain(plot.heading), plain(f"{plot.heading}, over the depth: {told}."))


def draw_marked(
    view: SectionView, heading: str, axis_label: str, cut: float | None = None
) -> Figure:
    """The section with its neutral axis and, given a cut, the area above that shaded."""
    canvas = Canvas()
    placed = PlacedSection.fitted(view.bands, 2 * _WIDTH, _HEIGHT - 20)
    draw_outline(canvas, placed, view.materials)
    box, axis = placed.box(view.bands), placed.point(0, view.axis)[1]
    if cut is not None:
        above = (band for band in view.bands if band.high > cut)
        for band in sorted(
            above, key=lambda band: -placed.box([band]).right + band.offset * placed.scale
        ):
            canvas.shape(placed.corners(band, cut), _MARKED if band.sign > 0 else WHITE, INK, 0.8)
        level = placed.point(0, cut)[1]
        draw_level(canvas, level, box.left - 12, box.right + 4, RED)
        canvas.write(Label("cut", RED, SMALL_FONT_SIZE), left_of(box.left - 15, level))
    draw_level(canvas, axis, box.left - 4, box.right + 12)
    canvas.write(Label(axis_label, INK, SMALL_FONT_SIZE), right_of(box.right + 15, axis))
    bounds = canvas.bounds()
    canvas.write(Label(heading), LabelSpot(bounds.left, bounds.top - 7, 0, 1))
    return canvas.figure(plain(heading), plain(f"{heading}. A dashed line marks the {axis_label}."))
