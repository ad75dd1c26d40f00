"""The diagram of EI times the curvature, as numbered shapes with their areas and centroids."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ZERO, Scalar, exact
from grader.mechanics.model.structure import X
from grader.notation.dimensions import LENGTH, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Node, Quotient
from grader.solutions.algebra import coefficients, unknowns_in
from grader.solutions.methods.moment_area import figures
from grader.solutions.model.loads import Spot, anywhere, intensity, moment
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, unbroken
from grader.solutions.sheet.maths import letter
from grader.solutions.steps import imposed_movements
from grader.solutions.steps.area_shapes import AreaShape, shapes_under
from grader.solutions.steps.working import Working

_BULGE = Quotient(maths.product(letter("w"), maths.power(letter("ℓ"), 2)), maths.whole(8))


class Areas:
    def __init__(self, work: Working) -> None:
        self.work = work
        self.model, self.sheet, self.write = work.model, work.sheet, work.write
        self._bar = work.model.bars[0]
        self._shapes: dict[tuple[float, float], list[tuple[int, AreaShape]]] = {}
        """By the places between which they lie, with their numbers."""

    def list_again(self) -> None:
        self.sheet.say("With the reactions known, the areas are:")
        self._tabulate([each for shapes in self._shapes.values() for each in shapes])
        self._draw()

    def list_all(self) -> None:
        rigidity = maths.inline(self.model.problem.rigidity_name)
        lead = (
            f"Keep {rigidity} outside, and work with the diagram of {maths.inline(letter('M'))} "
            "itself. Split it into simple shapes, whose areas and centroids are known; an area "
            "below the axis is negative."
        )
        if not self.model.is_uniform:
            lead += (
                f" Where the rigidity is not {rigidity}, scale the moment by the ratio of the two."
            )
        if self.model.is_heated:
            thermal = maths.inline(self.work.with_rigidity(imposed_movements.KAPPA))
            lead += f" Where the beam is heated, add {thermal} to the moment."
        self.sheet.step("Areas and centroids", Stage.MOVEMENT, lead)
        shapes = [each for ends in self._bar.segments for each in self._under(*ends)[0]]
        self._draw()
        for ends in self._bar.segments:
            self._say_heights(self._under(*ends)[0])
        self._tabulate(shapes)

    def _say_heights(self, numbered: list[tuple[int, AreaShape]]) -> None:
        """Where the heights of one stretch's shapes come from."""
        work, write = self.work, self.write
        shapes = [replace(s, height=work.equations.resolved(s.height)) for _, s in numbered]
        if not shapes:
            return
        start, end = shapes[0].start, shapes[0].end
        ratio = self._bar.ratio_at(anywhere(start, end, X))
        stretch = (
            f"From {work.point(start)} to {work.point(end)}{work.scaling(ratio, 'the moment')}"
        )
        if shapes[0].is_general or any(shape.degree > 1 and shape.peak for shape in shapes):
            origin = start if shapes[0].peak > 0 else end
            run = write.length((exact(X) - origin.at) * shapes[0].peak)
            terms = [
                maths.product(
                    write.number(s.height / s.base**s.degree, MOMENT / LENGTH**s.degree),
                    maths.power(run, s.degree),
                )
                for s in shapes
            ]
            self.sheet.say(
                f"{stretch}, write the height in powers of the distance from "
                f"{work.point(origin)}. Each term makes one shape:"
            )
            self.sheet.show(maths.total(terms))
            return
        first, last = (
            maths.inline(
                write.quantity(sum((s.height for s in shapes if s.profile(f)), ZERO), MOMENT)
            )
            for f in (0, 1)
        )
        course = f"is {first}" if first == last else f"goes from {first} to {last}"
        bulge = ""
        if segment := next((shape for shape in shapes if shape.degree == 2), None):
            course = f"is {first} at both ends" if first == last else course
            rise = maths.inline(
                maths.scaled(write.number(ratio, PURE), _BULGE),
                write.quantity(segment.height, MOMENT),
            )
            bulge = (
                f" The load on this length, {maths.inline(letter('w'))} downward, adds a parabola "
                f"to that straight line, of height {rise}."
            )
        self.sheet.say(f"{stretch}, the height {course}.{bulge}")

    def _draw(self) -> None:
        resolved = self.work.equations.resolved
        layers = [
            [
                (n, replace(shape, height=resolved(shape.height)))
                for n, shape in self._under(*ends)[0]
            ]
            for ends in self._bar.segments
        ]
        if not any(unknowns_in(shape.height) for layer in layers for _, shape in layer):
            self.sheet.illustrate(partial(figures.areas, self.model, layers))

    def _under(self, start: Spot, end: Spot) -> tuple[list[tuple[int, AreaShape]], bool]:
        """The shapes on a stretch of one segment, and whether they are new."""
        key = (start.place, end.place)
        is_general = bool(start.variable or end.variable)
        if key in self._shapes and not is_general:
            return self._shapes[key], False
        cut = anywhere(start, end, X)
        heating = intensity(self.model.loads, cut, "turn") * self.model.rigidity
        height = moment(self.work.loading(), cut) * self._bar.ratio_at(cut) + heating
        found = shapes_under(polynomials.shifted(coefficients(height), start.at), start, end)
        shapes = list(enumerate(found, start=1 + sum(map(len, self._shapes.values()))))
        if not is_general:
            self._shapes[key] = shapes
        return shapes, True

    def _tabulate(self, shapes: list[tuple[int, AreaShape]]) -> None:
        work, write, rows = self.work, self.write, []
        for number, listed_shape in shapes:
            shape = replace(listed_shape, height=work.equations.resolved(listed_shape.height))
            area = [letter("A", number), shape.written_area(write, MOMENT)]
            centroid = [shape.written_centroid(write)]
            if shape.is_general:
                area.append(shape.in_base(write, shape.area, RIGIDITY, shape.degree + 1))
            else:
                area.append(write.quantity(shape.area, RIGIDITY))
                centroid.append(write.quantity(shape.centroid, LENGTH))
            ends = unbroken(f"{work.point(shape.start)} to {work.point(shape.end)}")
            rows.append([f"{shape.name}, {ends}", maths.wrapping(area), maths.wrapping(centroid)])
        self.sheet.table(["Shape", "Area", f"Centroid at {maths.inline(letter('x'))}"], rows)

    def _shapes_between(self, one: Spot, other: Spot) -> list[tuple[int, AreaShape]]:
        first, last = sorted((one, other), key=lambda spot: spot.place)
        inner = [s for s in self._bar.stations if first.place < s.place < last.place]
        shapes, new = [], []
        for start, end in pairwise([first, *inner, last]) if not first.is_at(last) else ():
            found, is_new = self._under(start, end)
            shapes += found
            if is_new and found:
                self.sheet.say_once("Where only a part of a stretch counts, it has its own areas.")
                self._say_heights(found)
                new += found
        if new:
            self._tabulate(new)
        return shapes

    def between(
        self, spot: Spot, tangent: Spot, with_arms: bool
    ) -> tuple[list[Node], list[Node], Scalar]:
        """In letters, in numbers, and as a sum: the areas between two spots, or their moments."""
        write, letters, numbers, value = self.write, [], [], ZERO
        facing = 1 if spot.place >= tangent.place else -1
        for number, shape in self._shapes_between(spot, tangent):
            area, name = self.work.equations.resolved(shape.area), letter("A", number)
            arm = (spot.at - shape.centroid) * facing
            size = shape.in_base(write, area, RIGIDITY, shape.degree + 1)
            letters.append(maths.product(name, letter("d", number)) if with_arms else name)
            numbers.append(maths.times(size, self._arm(shape, spot)) if with_arms else size)
            value += area * arm if with_arms else area
        return letters, numbers, value

    def _arm(self, shape: AreaShape, spot: Spot) -> Node:
        """As the difference of two positions, where they are plain numbers."""
        near, far = sorted((spot.at, shape.centroid), key=self.write.size)
        if self.write.has_symbols(near) or self.write.has_symbols(far):
            return shape.written_arm(self.write, spot)
        return maths.total([self.write.length(far), maths.negated(self.write.length(near))])
