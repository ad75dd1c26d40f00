"""Cross-sections with the sizes that their author gave, set under the figure of the beam."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.figures.canvas import (
    FAINT,
    FONT_SIZE,
    INK,
    SMALL_FONT_SIZE,
    Box,
    Canvas,
    Label,
    LabelSpot,
    PagePoint,
    below,
    left_of,
    right_of,
)
from grader.figures.dimension_lines import Edge, Measured, draw_measures
from grader.figures.lettering import wrap
from grader.figures.placement import LONGEST_ROW, SPAN
from grader.figures.sections.outline import PlacedSection, draw_outline
from grader.mechanics.sections.outline import FloatBand

_WIDTH, _HEIGHT = 170.0, 140.0
_APART = 26
_STUB = 13
_ABOVE, _BELOW, _LEFT, _RIGHT = Edge(False, -1), Edge(False, 1), Edge(True, -1), Edge(True, 1)


@dataclass(frozen=True)
class DrawnSection:
    heading: str
    bands: Sequence[FloatBand]
    sizes: Sequence[Mapping[str, str]]
    """For each part, the label of each size and of any `bottom` or `offset`."""
    materials: Sequence[int]
    notes: Sequence[str]


def draw_sections(canvas: Canvas, sections: Sequence[DrawnSection]) -> None:
    """Under whatever is drawn already, side by side where they fit."""
    top = canvas.bounds().bottom + 18 if canvas.boxes else 0.0
    left, room = 0.0, SPAN if len(sections) == 1 else SPAN / 2
    for section in sections:
        trial = Canvas()
        _draw(trial, section, (0.0, 0.0), room)
        box = trial.bounds()
        if left and left + box.right - box.left > LONGEST_ROW:
            left, top = 0.0, canvas.bounds().bottom + 18
        _draw(canvas, section, (left - box.left, top - box.top), room)
        left += box.right - box.left + _APART


def _draw(canvas: Canvas, section: DrawnSection, origin: PagePoint, room: float) -> None:
    first = len(canvas.boxes)
    shrunk = 1.0 if room == SPAN else 0.7
    placed = PlacedSection.fitted(section.bands, _WIDTH * shrunk, _HEIGHT * shrunk, origin)
    draw_outline(canvas, placed, section.materials)
    parts = [[band for band in placed.bands if band.part == n] for n in range(len(section.sizes))]
    if any("offset" in sizes for sizes in section.sizes):
        whole = placed.box(placed.bands)
        canvas.line([(origin[0], whole.top - 7), (origin[0], whole.bottom + 7)], FAINT, 0.8, True)
    for bands, sizes in zip(parts, section.sizes, strict=True):
        _call_out_wall(canvas, placed, bands, sizes)
    if len(parts) > 1:
        _number_parts(canvas, placed, parts)
    measures: dict[Edge, list[Measured]] = {}
    for edge, measured in dict.fromkeys(_measures(placed, parts, section.sizes)):
        if all(not measured.repeats(other) for other in measures.setdefault(edge, [])):
            measures[edge].append(measured)
    draw_measures(canvas, measures, canvas.bounds(first))
    box = canvas.bounds(first)
    heading = "\n".join(wrap(section.heading, FONT_SIZE, room - _APART))
    canvas.write(Label(heading), LabelSpot(box.left, box.top - 7, 0, 1))
    width = max(box.right - box.left, room - _APART)
    if lines := [line for note in section.notes for line in wrap(note, SMALL_FONT_SIZE, width)]:
        canvas.write(
            Label("\n".join(lines), INK, SMALL_FONT_SIZE), below(box.left, box.bottom + 7, 0)
        )


def _label(markup: str) -> Label:
    return Label(markup, INK, SMALL_FONT_SIZE)


def _measures(
    placed: PlacedSection, parts: Sequence[Sequence[FloatBand]], labels: Sequence[Mapping[str, str]]
) -> Iterator[tuple[Edge, Measured]]:
    whole = placed.box(placed.bands)
    boxes = [placed.box(bands) for bands in parts]
    for bands, box, sizes in zip(parts, boxes, labels, strict=True):
        middle = (box.top + box.bottom) / 2
        is_low = middle > (whole.top + whole.bottom) / 2 + 1 or _is_widest_below(bands)
        edge, face = (_BELOW, box.bottom) if is_low else (_ABOVE, box.top)
        if diameter := sizes.get("diameter"):
            yield edge, Measured(box.left, box.right, middle, _label(f"Ø {diameter}"))
        else:
            yield edge, Measured(box.left, box.right, face, _label(sizes["width"]))
            yield _RIGHT, Measured(box.top, box.bottom, box.right, _label(sizes["depth"]))
        if flange := sizes.get("flange"):
            plate = placed.box([max(reversed(bands), key=lambda band: band.width_at(band.low))])
            yield _LEFT, Measured(plate.top, plate.bottom, plate.left, _label(flange))
        rests = any(abs(other.top - box.bottom) < 0.01 for other in boxes) and bands[0].sign > 0
        if "bottom" in sizes and not rests and abs(box.bottom - placed.origin[1]) > 0.01:
            ends = sorted((box.bottom, placed.origin[1]))
            side = (box.left + box.right) / 2 if diameter else box.left
            yield _LEFT, Measured(ends[0], ends[1], side, _label(sizes["bottom"]))
        centre = (box.left + box.right) / 2
        if "offset" in sizes and abs(centre - placed.origin[0]) > 0.01:
            low, high = sorted((centre, placed.origin[0]))
            other = _ABOVE if is_low else _BELOW
            yield other, Measured(low, high, middle, _label(sizes["offset"]))


def _is_widest_below(bands: Sequence[FloatBand]) -> bool:
    lowest, highest = min(bands, key=lambda b: b.low), max(bands, key=lambda b: b.high)
    return lowest.width_at(lowest.low) > 1.001 * highest.width_at(highest.high)


def _call_out_wall(
    canvas: Canvas, placed: PlacedSection, bands: Sequence[FloatBand], sizes: Mapping[str, str]
) -> None:
    """A web or a tube's wall is too thin to hold its arrows, so they point at it from outside."""
    if "web" in sizes:
        wall = placed.box([min(bands, key=lambda band: (band.width_at(band.low), band.offset))])
    elif "thickness" in sizes:
        outside, bore = (placed.box([band]) for band in sorted(bands, key=lambda band: band.low))
        wall = replace(outside, right=bore.left)
    else:
        return
    y = (wall.top + wall.bottom) / 2
    canvas.arrow([(wall.left - _STUB, y), (wall.left - 1, y)], FAINT, 0.9, 7)
    canvas.arrow([(wall.right + _STUB, y), (wall.right + 1, y)], FAINT, 0.9, 7)
    spots = [left_of(wall.left - _STUB - 3, y), right_of(wall.right + _STUB + 3, y)]
    label = _label(sizes.get("web") or sizes["thickness"])
    canvas.place(label, spots, [(wall.left - _STUB, y)])


def _number_parts(
    canvas: Canvas, placed: PlacedSection, parts: Sequence[Sequence[FloatBand]]
) -> None:
    """Inside its part where there is room, and otherwise beside it with a leader."""
    whole, outside = placed.box(placed.bands), []
    for number, bands in enumerate(parts, 1):
        label = Label(f"({number})", INK, 13)
        others = [placed.box(other) for other in parts if other is not bands]
        inner = [each for each in others if _area(each) <= _area(placed.box(bands))]
        spot = next((s for b in bands for s in _spots_inside(placed, b, label, bands, inner)), None)
        if spot is None:
            outside.append((label, placed.box(bands[:1])))
        else:
            canvas.write(label, spot)
    for label, box in outside:
        y = (box.top + box.bottom) / 2
        side = 1 if box.left + box.right > whole.left + whole.right + 1 else -1
        edge, beyond = (box.right, whole.right) if side > 0 else (box.left, whole.left)
        near = LabelSpot(edge + 4 * side, y, side < 0)
        bodies = (placed.box([band]) for band in placed.bands)
        if any(each.top < y < each.bottom and each.left < near.x < each.right for each in bodies):
            # Beside a part that is sandwiched, a number would seem to be its neighbour's.
            y = box.top + (box.bottom - box.top) / 4
            canvas.line([((box.left + box.right) / 2, y), (beyond + 10 * side, y)], FAINT, 0.9)
            end = beyond + 10 * side, y
            canvas.place(label, [LabelSpot(end[0] + 3 * side, y, side < 0)], [end])
        elif not canvas.try_place(label, [near]):
            inside = edge - side * min(4, (box.right - box.left) / 2)
            canvas.place(label, [], [(inside, y), (beyond, y)])


def _area(box: Box) -> float:
    return (box.right - box.left) * (box.bottom - box.top)


def _spots_inside(
    placed: PlacedSection,
    band: FloatBand,
    label: Label,
    own: Sequence[FloatBand],
    covering: Sequence[Box],
) -> Iterator[LabelSpot]:
    if any(other.sign != band.sign for other in own):
        return
    for share in (0.5, 0.75, 0.25, 0.88, 0.12):
        height = band.low + share * (band.high - band.low)
        spot = LabelSpot(*placed.point(band.offset, height))
        box, room = label.box(spot), placed.box([band])
        fits = room.top <= box.top and box.bottom <= room.bottom
        is_wide = band.width_at(height) * placed.scale > label.width + 3
        if fits and is_wide and not any(box.meets(other) for other in covering):
            yield spot
