"""The area, neutral axis and second moment of a section, each written when it is first needed."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cached_property
from html import escape

from grader.figures.canvas import Figure
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.sections.geometry import Element, Geometry
from grader.notation.dimensions import LENGTH, PURE, STRESS, Dimension
from grader.notation.printing.formats import unit_text
from grader.notation.tree import Node
from grader.solutions.algebra import same
from grader.solutions.sections import pieces
from grader.solutions.sections.figures import SectionFigures
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Sheet, Stage, equation
from grader.solutions.sheet.maths import inline, letter
from grader.solutions.sheet.values import Writer

AREA, CENTROID, SECOND_MOMENT, MODULUS = (letter(name) for name in "AȳIS")
_Y, _D, _OWN, _RATIO = letter("y"), letter("d"), letter("I", 0), letter("n")
_AY, _ADD = maths.product(AREA, _Y), maths.product(AREA, maths.power(_D, 2))

_TRANSFORM = (
    "The materials are bonded, so they strain together, and the stiffer takes more stress. Turn "
    f"them all into the first: multiply each part's width by its modular ratio {inline(_RATIO)}, "
    "and keep its height.",
    equation(_RATIO, maths.over(letter("E"), letter("E", 1))),
)
_IN_A_TRIANGLE = "a third of the way from a triangle's base to its apex."
_SPLIT = "Split the section into simple pieces. A hole counts as a negative area."
_CENTROID = (
    f"The neutral axis passes through the centroid. Take each piece's area {inline(AREA)} times "
    f"the height {inline(_Y)} of its own centroid above the underside.",
    equation(CENTROID, maths.over(maths.summed(_AY), maths.summed(AREA))),
)
_PARALLEL_AXES = (
    f"By the parallel-axis theorem, each piece adds its own {inline(_OWN)}, about its "
    f"centroid, and its area times the square of its distance {inline(_D)} from the axis.",
    equation(SECOND_MOMENT, maths.total([maths.summed(_OWN), maths.summed(_ADD)])),
)


class Properties:
    """Any of these may be an answer, so no hint shows their working."""

    def __init__(self, geometry: Geometry, sheet: Sheet, write: Writer, which: str = "") -> None:
        """`which` tells this section from others, in a step's title."""
        self.geometry = geometry
        self.sheet = sheet
        self.write = write
        self.which = which
        self.figures = SectionFigures(geometry, write)
        self._elements = geometry.elements
        self._names = pieces.names_of(geometry)

    def step(self, title: str, *lead: str) -> None:
        self.sheet.step(f"{title}{self.which}", Stage.ANSWER, *lead)

    def draw(self, figure: Callable[[], Figure], *key: Hashable) -> None:
        """Only where the sizes are numbers, and so can be drawn to scale."""
        if not self.geometry.symbols:
            self.sheet.add_once((self.geometry.section.origin, *(key or [figure])), figure)

    def _quantity(self, value: Scalar, power: int) -> Node:
        return self.write.quantity(value, LENGTH**power)

    def _number(self, value: Scalar, power: int) -> Node:
        return self.write.number(value, LENGTH**power)

    def heading(self, symbol: Node, dimension: Dimension) -> str:
        """Of a column of numbers, which then need no units of their own."""
        if self.write.vocabulary.exact and self.geometry.symbols:
            return inline(symbol)
        return f"{inline(symbol)} ({escape(unit_text(self.write.unit(dimension).text))})"

    @cached_property
    def _is_tabled(self) -> bool:
        """Writes the row of a rolled section, if that is what this is."""
        geometry = self.geometry
        if profile := geometry.section.profile:
            self.step("The rolled section", "Read the section's properties from its table.")
            self.sheet.say("The table gives:")
            self.sheet.show(AREA, self._quantity(geometry.area, 2))
            self.sheet.show(CENTROID, self._quantity(geometry.centroid, 1))
            self.sheet.show(SECOND_MOMENT, self._quantity(geometry.second_moment, 4))
            self.sheet.show(MODULUS, self._quantity(geometry.section_modulus, 3))
        return profile is not None

    def _transform(self) -> None:
        section, write = self.geometry.section, self.write
        self.step("Transform the section", *_TRANSFORM)
        for number, (part, ratio) in enumerate(
            zip(section.parts, self.geometry.ratios, strict=True), 1
        ):
            if not part.hole and not same(ratio, ONE):
                moduli = (write.quantity(exact(E), STRESS) for E in (part.E, section.modulus))
                self.sheet.say(f"For part {number}:")
                self.sheet.show(_RATIO, maths.over(*moduli), write.number(ratio, PURE))
        self.draw(self.figures.transformed)

    def _weighted(self, element: Element, formula: Node, value: Scalar, power: int) -> list[Node]:
        weight = self.write.number(element.weight, PURE)
        return [maths.scaled(weight, formula), self._number(element.weight * value, power)]

    @cached_property
    def area(self) -> Scalar:
        if self._is_tabled:
            return self.geometry.area
        if self.geometry.is_composite:
            self._transform()
        total = sum((each.weight * each.area for each in self._elements), ZERO)
        if len(self._elements) == 1:
            self.step("Area", "Use the formula for the area of this shape.")
            law, filled = pieces.area(self.write, self._elements[0])
            self.sheet.show(AREA, law, filled, self._quantity(total, 2))
            return total
        self.step("Area", _SPLIT)
        rows: list[list[str | Node]] = [
            [
                name,
                maths.wrapping(
                    self._weighted(each, pieces.area(self.write, each)[1], each.area, 2)
                ),
            ]
            for name, each in zip(self._names, self._elements, strict=True)
        ]
        self.sheet.table(["Piece", self.heading(AREA, LENGTH**2)], rows)
        terms = (self._number(each.weight * each.area, 2) for each in self._elements)
        self.sheet.show(AREA, maths.total(terms), self._quantity(total, 2))
        return total

    @cached_property
    def centroid(self) -> Scalar:
        geometry, first = self.geometry, self._elements[0]
        if self._is_tabled:
            return geometry.centroid
        if geometry.is_composite:
            _ = self.area
        if len(self._elements) == 1 or self._is_symmetric:
            return self._evident_centroid(first.centroid if len(self._elements) == 1 else None)
        area = self.area
        self.step("The neutral axis", *_CENTROID)
        moments = [each.weight * each.area * each.centroid for each in self._elements]
        rows: list[list[str | Node]] = [
            [
                name,
                self._number(e.weight * e.area, 2),
                self._number(e.centroid, 1),
                self._number(moment, 3),
            ]
            for name, e, moment in zip(self._names, self._elements, moments, strict=True)
        ]
        total = sum(moments, ZERO)
        rows.append(["Sum", self._number(area, 2), "", self._number(total, 3)])
        columns = ((AREA, 2), (_Y, 1), (_AY, 3))
        self.sheet.table(["Piece", *(self.heading(s, LENGTH**n) for s, n in columns)], rows)
        fraction = maths.over(self._number(total, 3), self._number(area, 2))
        self.sheet.show(CENTROID, fraction, self._quantity(total / area, 1))
        if not geometry.is_composite:
            self.draw(self.figures.neutral_axis)
        return total / area

    @property
    def _is_symmetric(self) -> bool:
        """About its mid-height, piece for piece."""
        depth = self.geometry.depth
        return all(
            any(
                same(each.centroid + other.centroid, depth)
                and same(each.weight * each.area, other.weight * other.area)
                and same(each.bands[0].height, other.bands[0].height)
                for other in self._elements
            )
            for each in self._elements
        ) and same(2 * self.geometry.centroid, depth)

    def _evident_centroid(self, own: Scalar | None) -> Scalar:
        depth = self.geometry.depth
        height = depth / 2 if own is None else own
        self.step(
            "The neutral axis",
            "The neutral axis passes through the centroid, which is "
            + ("halfway up, by symmetry." if same(2 * height, depth) else _IN_A_TRIANGLE),
        )
        share = self.write.number(height / depth, PURE)
        for above, below in ((1, 2), (1, 3), (2, 3)):
            if same(height * below, depth * above):
                share = maths.over(maths.whole(above), maths.whole(below))
        self.sheet.show(
            CENTROID, maths.times(share, self._number(depth, 1)), self._quantity(height, 1)
        )
        return height

    @cached_property
    def second_moment(self) -> Scalar:
        if self._is_tabled:
            return self.geometry.second_moment
        if len(self._elements) == 1:
            (only,) = self._elements
            self.step(
                "Second moment of area", "Use the formula for this shape, about its centroid."
            )
            law, filled = pieces.own_second_moment(self.write, only)
            self.sheet.show(SECOND_MOMENT, law, filled, self._quantity(only.own_second_moment, 4))
            return only.own_second_moment
        _, axis = self.area, self.centroid
        self.step("Second moment of area", *_PARALLEL_AXES)
        rows: list[list[str | Node]] = []
        own = shifted = ZERO
        for name, each in zip(self._names, self._elements, strict=True):
            arm, area = each.centroid - axis, each.weight * each.area
            filled = pieces.own_second_moment(self.write, each)[1]
            cell = maths.wrapping(self._weighted(each, filled, each.own_second_moment, 4))
            size = self._number(arm * self.write.sign(arm), 1)
            rows.append([name, size, self._number(area * arm * arm, 4), cell])
            own += each.weight * each.own_second_moment
            shifted += area * arm * arm
        sums = [self._number(own, 4), self._number(shifted, 4)]
        rows.append(["Sum", "", *reversed(sums)])
        columns = ((_D, 1), (_ADD, 4), (_OWN, 4))
        self.sheet.table(["Piece", *(self.heading(s, LENGTH**n) for s, n in columns)], rows)
        self.sheet.show(SECOND_MOMENT, maths.total(sums), self._quantity(own + shifted, 4))
        return own + shifted

    @cached_property
    def section_modulus(self) -> Scalar:
        if self._is_tabled:
            return self.geometry.section_modulus
        axis, second_moment, c = self.centroid, self.second_moment, letter("c")
        law = maths.over(SECOND_MOMENT, c)
        self.step(
            "Section modulus",
            f"Divide by the distance {inline(c)} from the neutral axis to the farther face.",
            equation(MODULUS, law),
        )
        reach = self.geometry.sorted((axis, self.geometry.depth - axis))[-1]
        if not same(reach, axis):
            to_top = [self._number(self.geometry.depth, 1), maths.negated(self._number(axis, 1))]
            self.sheet.show(c, maths.total(to_top), self._quantity(reach, 1), note="to the top")
        fraction = maths.over(self._number(second_moment, 4), self._number(reach, 1))
        self.sheet.show(MODULUS, fraction, self._quantity(second_moment / reach, 3))
        return second_moment / reach
