"""The simple pieces of a section: their names, and the formulas for their own properties."""

from __future__ import annotations

from html import escape

from grader.mechanics.exact.scalars import Scalar
from grader.mechanics.sections.bands import Band, Disc
from grader.mechanics.sections.geometry import Element, Geometry
from grader.notation.dimensions import LENGTH
from grader.notation.tree import Constant, Name, Node
from grader.solutions.sheet import maths
from grader.solutions.sheet.values import Writer

_B, _H, _D, _PI = Name("b"), Name("h"), Name("D"), Constant("pi")


def names_of(geometry: Geometry) -> list[str]:
    """For each element, as HTML."""
    names, parts = [], geometry.section.parts
    for element in geometry.elements:
        twins = [e for e in geometry.elements if (e.part, e.name) == (element.part, element.name)]
        name = "hole" if parts[element.part].hole and len(twins) == 1 else escape(element.name)
        if len(twins) == 2:
            places = ("left", "right") if element.name == "web" else ("bottom", "top")
            name = f"{places[twins.index(element)]} {name}"
        names.append(f"({element.part + 1}) {name}" if len(parts) > 1 else name)
    return names


def area(write: Writer, element: Element) -> tuple[Node, Node]:
    """The formula, and the same with this piece's sizes put in."""
    if len(element.bands) > 1:
        return maths.letter("A"), write.number(element.area, LENGTH**2)
    return _by_shape(write, element.bands[0], 2, divisors=(1, 2, 4))


def own_second_moment(write: Writer, element: Element) -> tuple[Node, Node]:
    if len(element.bands) > 1:
        return maths.letter("I"), write.number(element.own_second_moment, LENGTH**4)
    return _by_shape(write, element.bands[0], 4, divisors=(12, 36, 64))


def _by_shape(
    write: Writer, band: Band, power: int, divisors: tuple[int, int, int]
) -> tuple[Node, Node]:
    """`divisors` are those of a rectangle, a triangle and a circle."""
    sizes: dict[str, Scalar]
    if isinstance(band, Disc):
        above, divisor = maths.product(_PI, maths.power(_D, power)), divisors[2]
        sizes = {_D.name: band.height}
    else:
        above = maths.product(_B, maths.power(_H, power - 1))
        divisor = divisors[not band.is_rectangle]
        sizes = {_B.name: band.lower_width or band.upper_width, _H.name: band.height}
    law = maths.over(above, maths.whole(divisor))
    filled = maths.filled(law, {name: write.length(size) for name, size in sizes.items()})
    # Beside the author's own letters, those of the formula would mislead.
    return filled if any(map(write.has_symbols, sizes.values())) else law, filled
