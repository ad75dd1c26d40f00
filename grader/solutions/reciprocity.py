"""The reciprocal theorem: load the point of interest, and read the movement at the real loads."""

from __future__ import annotations

from itertools import pairwise

from grader.mechanics import polynomials
from grader.mechanics.scalars import ZERO, Scalar
from grader.notation.dimensions import FORCE, INTENSITY, MOMENT
from grader.notation.tree import Name
from grader.solutions import maths
from grader.solutions.algebra import XI, area_under
from grader.solutions.document import listed
from grader.solutions.equilibrium import Equilibrium
from grader.solutions.loading import Action, Spot, Spread
from grader.solutions.model import Model
from grader.solutions.parts import Balanced, Tally, balanced, describe, distinct, pieces_of
from grader.solutions.released import Released
from grader.solutions.working import Probe, Quantity, Working


class Reciprocity(Released):
    title = "The reciprocal theorem"
    plan = (
        "By Maxwell's reciprocal theorem, the movement at one point from a unit load at a second "
        "equals the movement at the second from a unit load at the first. So put a unit load where "
        "the movement is wanted, and see how far it moves each of the real loads."
    )

    def __init__(self, work: Working) -> None:
        super().__init__(work)
        self._pieces = pieces_of(work)

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        if model.is_heated or any(each.level for each in equilibrium.kept):
            return (
                "The theorem swaps one set of loads for another, but this structure is also "
                "moved by heat or by a support that is out of place."
            )
        if model.is_frame:
            return "This is set out here for level beams only, and there is an upright member."
        return super().obstacle(model, equilibrium)

    def explanation(self, probe: Probe) -> tuple[str, ...]:
        return (
            "Use a unit force for a deflection, and a unit couple for a slope. Multiply each real "
            "force by the deflection that this causes at that force, and each real couple by the "
            "slope; for a distributed load, integrate. The sum is the movement that is wanted.",
        )

    def shift(self, probe: Probe) -> Scalar:
        work, kind = self.work, "couple" if probe.quantity == "slope" else "force"
        units = [f"a unit {work.direction(a)} {kind} {work.where(a.spot)}" for a in probe.actions]
        beam = f" Treat {describe(work, self._pieces[0])}." if len(self._pieces) == 1 else ""
        self.sheet.say(f"Take the real loads off, and apply {listed(units)}.{beam}")
        if not probe.spot.variable:
            self.illustrate(probe.actions, "The unit load")
        unit, shares = balanced(work, probe.actions, probe.load_dimension), []
        for load in self.applied():
            if isinstance(load, Spread):
                shares += self._spread(load, probe, unit)
            elif load.size:
                shares.append(self._point_load(load, probe, unit))
        terms = [self.write.number(share, probe.dimension) for share in shares]
        return self.add_up(probe, terms, sum(shares, ZERO))

    def _under_unit_load(self, quantity: Quantity, spot: Spot, unit: Balanced) -> Tally:
        there = self.work.probe(quantity, spot)
        self.sheet.say(f"<strong>Under the unit load</strong>, find {there.words}.")
        tally = Tally(self.work, there, unit.per)
        tally.add_all(self._pieces, unit)
        if len(tally.shares) != 1:
            result = self.write.quantity(tally.value, tally.dimension)
            self.sheet.show(self.work.with_rigidity(there.name), maths.total(tally.terms), result)
        return tally

    def _point_load(self, load: Action, probe: Probe, unit: Balanced) -> Scalar:
        write, is_couple = self.write, load.axis == "turn"
        tally = self._under_unit_load("slope" if is_couple else "deflection", load.spot, unit)
        size = load.size * self.model.sense
        positive = self.work.direction(Action(load.spot, load.axis, ZERO + self.model.sense))
        self.sheet.say(
            f"Multiply by the real {'couple' if is_couple else 'force'} there, {positive} positive:"
        )
        factors = (
            write.number(size, MOMENT if is_couple else FORCE),
            write.number(tally.value, tally.dimension),
        )
        self.sheet.show(maths.Times(factors), write.quantity(size * tally.value, probe.dimension))
        return size * tally.value

    def _spread(self, load: Spread, probe: Probe, unit: Balanced) -> list[Scalar]:
        write, shares = self.write, []
        changes = [piece.end for piece in self._pieces] + [a.spot for a in probe.actions]
        inner = [
            s
            for s in changes
            if s.bar == load.start.bar and load.start.place < s.place < load.end.place
        ]
        for start, end in pairwise(distinct([load.start, load.end, *inner])):
            spot = self.work.anywhere(start, end, XI)
            self.sheet.say(
                f"Let {self.work.point(spot)} be any position under the load "
                f"{self.work.between(start, end)}."
            )
            tally = self._under_unit_load("deflection", spot, unit)
            size = polynomials.evaluated(load.intensity, spot.at - load.start.at) * self.model.sense
            shares.append(area_under(size * tally.value, start.at, end.at, XI))
            body = maths.Times(
                (write.polynomial(size, INTENSITY, XI), write.number(tally.value, tally.dimension))
            )
            area = maths.integral(
                body, Name(XI.name), (write.length(start.at), write.length(end.at))
            )
            positive = "upward" if self.model.sense > 0 else "downward"
            self.sheet.say(f"Multiply by the real load, {positive} positive, and integrate:")
            self.sheet.show(area, write.quantity(shares[-1], probe.dimension))
        return shares
