"""The moment-area method: areas of the M/EI diagram give slopes, and their moments deviations."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import pairwise

from grader.mechanics import polynomials
from grader.mechanics.scalars import ZERO, Scalar
from grader.mechanics.structure import X
from grader.notation.dimensions import LENGTH, MOMENT, RIGIDITY
from grader.notation.tree import Node, Quotient
from grader.solutions import area_pictures, maths, movements, statics
from grader.solutions.algebra import coefficients, unknowns_in
from grader.solutions.document import Stage, equation
from grader.solutions.equilibrium import Equilibrium
from grader.solutions.loading import Spot, anywhere, intensity, moment
from grader.solutions.maths import letter
from grader.solutions.method import Method, deviation_name
from grader.solutions.model import Model, Restraint
from grader.solutions.released import Released
from grader.solutions.shapes import Shape, shapes_under
from grader.solutions.working import Probe, Working

_SCALED = RIGIDITY * LENGTH
_SECOND_THEOREM = (
    "By the second theorem, the height of one point above the tangent at another is the moment, "
    "about the first point, of the area between them: each area times the distance from that "
    "point to its centroid."
)


class MomentArea(Method):
    title = "The moment-area method"
    plan = (
        "Draw the diagram of bending moment over rigidity. The area under it between two points "
        "is the change of slope between them, and the moment of that area is the distance of one "
        "point from the tangent at the other. Measure everything from one reference tangent."
    )

    def __init__(self, work: Working) -> None:
        super().__init__(work)
        self._bar = self.model.bars[0]
        holds = sorted(work.equilibrium.kept, key=lambda r: (r.way != "turn", r.spot.place))
        self._origin = replace(holds[0].spot, side=1)
        self._slope: Scalar = ZERO
        self._height: Scalar = ZERO
        self._origin_names: list[Node] = []
        self._kinks: dict[Spot, Scalar] = {}
        self._shapes: dict[tuple[float, float], list[tuple[int, Shape]]] = {}
        """By the places between which they lie, with their numbers."""

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        if len(model.bars) > 1 or model.is_frame:
            return "The theorems follow the tangent along one level beam, which this is not."
        return Released.obstacle(model, equilibrium)

    def analyse(self) -> None:
        work = self.work
        before = {each: work.reaction(each) for each in work.equilibrium.kept}
        self._list_areas()
        others = self._reference_tangent()
        for restraint in others:
            probe = work.probe_of(restraint)
            self.sheet.step(
                f"Use the support {work.where(restraint.spot)}",
                Stage.MOVEMENT,
                *self.explanation(probe),
            )
            value, held = self.shift(probe), work.held_at(restraint)
            self.sheet.say(f"{movements.condition(work, restraint)}:")
            left, right = (self.write.number(side, probe.dimension) for side in (value, held))
            work.equations.add(left, right, value - held, probe.dimension)
        work.equations.finish()
        statics.remaining_reactions(work, before)
        if work.equilibrium.redundants:
            self.sheet.say("With the reactions known, the areas are:")
            self._tabulate([each for shapes in self._shapes.values() for each in shapes])
            self._draw()

    def _list_areas(self) -> None:
        self.write_moments(0)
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
            thermal = maths.inline(self.work.with_rigidity(movements.KAPPA))
            lead += f" Where the beam is heated, add {thermal} to the moment."
        self.sheet.step("Areas and centroids", Stage.MOVEMENT, lead)
        shapes = [each for ends in self._bar.segments for each in self._under(*ends)[0]]
        self._draw()
        self._tabulate(shapes)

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
            self.sheet.illustrate(partial(area_pictures.areas, self.model, layers))

    def _under(self, start: Spot, end: Spot) -> tuple[list[tuple[int, Shape]], bool]:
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

    def _tabulate(self, shapes: list[tuple[int, Shape]]) -> None:
        work, write, rows = self.work, self.write, []
        for number, listed_shape in shapes:
            shape = replace(listed_shape, height=work.equations.resolved(listed_shape.height))
            area = [
                letter("A", number),
                shape.written_area(write, MOMENT),
                write.number(shape.area, RIGIDITY),
            ]
            where = f"{shape.name}, {work.point(shape.start)} to {work.point(shape.end)}"
            rows.append([where, maths.wrapping(area), write.length(shape.centroid)])
        self.sheet.table(
            ["Shape", "Area, from height and base", "Centroid, from the left end"], rows
        )

    def _reference_tangent(self) -> list[Restraint]:
        """Gives the restraints that have still to be used."""
        work, write, origin = self.work, self.write, replace(self._origin, side=0)
        self.sheet.step(
            "The reference tangent",
            Stage.MOVEMENT,
            "Draw the tangent at a support. At a fixed support it is level; otherwise its slope is "
            "unknown, and is found from the condition that the beam stays on the next support.",
        )
        here = {r.way: r for r in reversed(self.model.restraints) if r.spot.is_at(origin)}
        at_hinge = any(map(origin.is_at, self._bar.hinges))
        names = [
            work.name("deflection", origin),
            work.name("slope", self._origin if at_hinge else origin),
        ]
        height, slope = self._origin_names = [work.with_rigidity(name) for name in names]
        self._height = (
            work.held_at(here["vertical"]) if "vertical" in here else write.unknown(height, _SCALED)
        )
        self._slope = ZERO if "turn" in here else write.unknown(slope, RIGIDITY)
        facts = [
            maths.inline(name, write.quantity(value, dimension))
            if way in here
            else f"{maths.inline(name)} is not yet known"
            for way, name, value, dimension in (
                ("vertical", height, self._height, _SCALED),
                ("turn", slope, self._slope, RIGIDITY),
            )
        ]
        self.sheet.say(
            f"Take the tangent at {work.point(origin)}, where {facts[0]} and {facts[1]}."
        )
        for hinge in self._bar.hinges:
            name = letter("J", hinge.name)
            self._kinks[hinge] = write.unknown(name, RIGIDITY)
            self.sheet.say(
                f"At the hinge {work.point(hinge)} the slope jumps, by {maths.inline(name)} over "
                f"{maths.inline(self.model.problem.rigidity_name)}, and the beam beyond turns "
                "with it."
            )
        others = [each for each in self.model.restraints if each not in here.values()]
        return sorted(others, key=lambda r: (abs(r.spot.place - origin.place), r.way != "turn"))

    def explanation(self, probe: Probe) -> tuple[str, ...]:
        sense, (start, end) = self.model.sense, (letter("θ", n) for n in ("ref", "point"))
        if probe.quantity == "slope":
            change = maths.signed(sense, Quotient(maths.summed(letter("A")), letter("EI")))
            return (
                "By the first theorem, the slope changes between two points by the area between "
                "them. Going to the left, the sign is the other way round.",
                equation(maths.total([end, maths.negated(start)]), change),
            )
        law = Quotient(maths.summed(maths.product(letter("A"), letter("d"))), letter("EI"))
        return (
            f"{_SECOND_THEOREM} The deflection is that of the reference tangent at the point, "
            f"{'plus' if sense > 0 else 'less'} this height.",
            equation(letter("t"), law),
        )

    def _between(self, one: Spot, other: Spot) -> list[tuple[int, Shape]]:
        first, last = sorted((one, other), key=lambda spot: spot.place)
        inner = [s for s in self._bar.stations if first.place < s.place < last.place]
        shapes, new = [], []
        for start, end in pairwise([first, *inner, last]) if not first.is_at(last) else ():
            found, is_new = self._under(start, end)
            shapes += found
            new += found * is_new
        if new:
            self.sheet.say("Only a part of one stretch counts here, and it has areas of its own:")
            self._tabulate(new)
        return shapes

    def _areas(
        self, spot: Spot, tangent: Spot, with_arms: bool
    ) -> tuple[list[Node], list[Node], Scalar]:
        """In letters, in numbers, and as a sum: the areas between two spots, or their moments."""
        write, letters, numbers, value = self.write, [], [], ZERO
        facing = 1 if spot.place >= tangent.place else -1
        for number, shape in self._between(spot, tangent):
            area, name = self.work.equations.resolved(shape.area), letter("A", number)
            arm, size = (spot.at - shape.centroid) * facing, write.number(area, RIGIDITY)
            letters.append(maths.product(name, letter("d", number)) if with_arms else name)
            numbers.append(maths.times(size, write.length(arm)) if with_arms else size)
            value += area * arm if with_arms else area
        return letters, numbers, value

    def _deviation(self, spot: Spot, tangent: Spot) -> tuple[Node, Scalar]:
        letters, numbers, value = self._areas(spot, tangent, with_arms=True)
        name = self.work.with_rigidity(deviation_name(spot, tangent))
        self.sheet.show(
            name, maths.total(letters), maths.total(numbers), self.write.quantity(value, _SCALED)
        )
        return name, value

    def _hinges_between(self, spot: Spot, tangent: Spot) -> list[Spot]:
        low, high = sorted((spot.key, tangent.key))
        return [hinge for hinge in self._bar.hinges if low < hinge.key < high]

    def shift(self, probe: Probe) -> Scalar:
        write, resolved, sense = self.write, self.work.equations.resolved, self.model.sense
        spot, origin, slope = probe.spot, self._origin, resolved(self._slope)
        facing = 1 if spot.key >= origin.key else -1
        rows: list[tuple[Node, Node, Scalar]] = []
        if probe.quantity == "slope":
            letters, numbers, area = self._areas(spot, origin, with_arms=False)
            rows.append((self._origin_names[1], write.number(slope, RIGIDITY), slope))
            sums = (maths.signed(sense * facing, maths.total(each)) for each in (letters, numbers))
            rows.append((next(sums), next(sums), area * sense * facing))
        else:
            name, rise = self._deviation(spot, origin)
            height, run = resolved(self._height), write.length(spot.at - origin.at)
            rows.append((self._origin_names[0], write.number(height, _SCALED), height))
            tangent = (
                maths.times(self._origin_names[1], run),
                maths.times(write.number(slope, RIGIDITY), run),
            )
            rows.append((*tangent, slope * (spot.at - origin.at)))
            rows.append(
                (maths.signed(sense, name), write.number(rise * sense, _SCALED), rise * sense)
            )
        for hinge in self._hinges_between(spot, origin):
            kink, name = resolved(self._kinks[hinge]), letter("J", hinge.name)
            is_slope = probe.quantity == "slope"
            arm = ZERO + facing if is_slope else (spot.at - hinge.at) * facing
            lever = maths.whole(facing) if is_slope else write.length(arm)
            rows.append(
                (
                    maths.scaled(lever, name),
                    maths.scaled(lever, write.number(kink, RIGIDITY)),
                    kink * arm,
                )
            )
        rows = [row for row in rows if row[2]]
        value = sum((row[2] for row in rows), ZERO)
        written = write.polynomial if spot.variable else write.quantity
        sides = (maths.total(row[n] for row in rows) for n in (0, 1))
        self.sheet.show(
            self.work.with_rigidity(probe.name), *sides, written(value, probe.dimension)
        )
        return value

    def deviation(self, spot: Spot, tangent: Spot) -> Scalar:
        self.solve()
        if self._hinges_between(spot, tangent):
            return super().deviation(spot, tangent)
        title = (
            f"Deviation of {self.work.point(spot)} from the tangent at {self.work.point(tangent)}"
        )
        self.sheet.step(title, Stage.MOVEMENT, _SECOND_THEOREM)
        _, value = self._deviation(spot, tangent)
        self.divide(deviation_name(spot, tangent), value, "deflection")
        return value / self.model.rigidity
