"""The first moment Q of the area above a cut, piece by piece."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.mechanics.sections.bands import Band, Disc
from grader.notation.dimensions import LENGTH, PURE
from grader.notation.tree import Node
from grader.solutions.sections import pieces
from grader.solutions.sections.properties import AREA, Properties
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import equation
from grader.solutions.sheet.maths import inline, letter

FIRST_MOMENT = letter("Q")
_SHARE = maths.product(AREA, letter("d"))
_LEAD = (
    "Cut along the section at that height, and keep what lies above. Multiply each area by the "
    f"height {inline(letter('d'))} of its own centroid above the neutral axis.",
    equation(FIRST_MOMENT, maths.summed(_SHARE)),
)
_SEGMENT = (
    f"Part of a circle, cut off by a chord {inline(letter('t'))}, has the first moment "
    f"{inline(maths.over(maths.power(letter('t'), 3), maths.whole(12)))} about the circle's centre."
)


def write_first_moment(section: Properties, height: Scalar) -> Scalar:
    sheet, write, geometry = section.sheet, section.write, section.geometry
    axis = section.centroid
    # A hint shows the title, and the height may be an answer.
    section.step("First moment of area", *_LEAD)
    sheet.say(f"The cut is at {inline(letter('y'), write.quantity(height, LENGTH))}.")
    section.draw(partial(section.figures.above, height))
    rows: list[list[str | Node]] = []
    total = ZERO
    for name, weight, band in _bands_above(section, height):
        is_cut = geometry.order(height, band.low) > 0
        formula, value = _share(section, band, height if is_cut else None, axis)
        if is_cut and isinstance(band, Disc):
            sheet.say_once(_SEGMENT)
        sides = [
            maths.scaled(write.number(weight, PURE), formula),
            write.number(weight * value, LENGTH**3),
        ]
        rows.append([name + ", above the cut" * is_cut, maths.wrapping(sides)])
        total += weight * value
    if any(part.profile for part in geometry.section.parts):
        sheet.say("Take a rolled section's flanges and web as rectangles.")
        if fillets := geometry.first_moment(height) - total:
            rows.append(["fillets, the rest of the table's area", write.number(fillets, LENGTH**3)])
            total += fillets
    sheet.table(["Piece", section.heading(_SHARE, LENGTH**3)], rows)
    sheet.show(FIRST_MOMENT, write.quantity(total, LENGTH**3))
    return total


def _bands_above(section: Properties, height: Scalar) -> Iterator[tuple[str, Scalar, Band]]:
    geometry = section.geometry
    for name, element in zip(pieces.names_of(geometry), geometry.elements, strict=True):
        for band in element.bands:
            if geometry.order(height, band.high) < 0:
                yield f"{name} {band.name}" if element.bands[1:] else name, element.weight, band


def _share(
    section: Properties, band: Band, cut: Scalar | None, axis: Scalar
) -> tuple[Node, Scalar]:
    write, region = section.write, section.geometry.region
    if cut is not None and isinstance(band, Disc):
        value, chord = band.moment_above(cut, axis, region), band.width_at(cut, region)
        about_centre = maths.over(maths.power(write.length(chord), 3), maths.whole(12))
        if not (arm := band.centroid - axis):
            return about_centre, value
        area = (value - band.moment_above(cut, band.centroid, region)) / arm
        shift = maths.times(write.number(area, LENGTH**2), write.length(arm))
        return maths.total([about_centre, shift]), value
    if cut is not None and not isinstance(band, Disc):
        band = replace(band, low=cut, lower_width=band.width_at(cut, region))
    area_sides = [write.number(band.area, LENGTH**2)]
    if not isinstance(band, Disc) and band.is_rectangle:
        area_sides = [write.length(band.lower_width), write.length(band.height)]
    arm = band.centroid - axis
    return maths.times(*area_sides, write.length(arm)), band.area * arm
