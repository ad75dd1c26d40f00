"""The reciprocal theorem: load the point of interest, and read the movement at the real loads."""

from itertools import pairwise

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.notation.dimensions import FORCE, INTENSITY, MOMENT
from grader.notation.tree import Node
from grader.solutions.algebra import XI
from grader.solutions.model.loads import Action, Spot, Spread, distinct
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Model
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import listed
from grader.solutions.standard_cases.contributions import Contributions
from grader.solutions.standard_cases.cutting import Balanced, balanced, describe
from grader.solutions.standard_cases.released_structure import Released
from grader.solutions.steps.sums import Shares
from grader.solutions.steps.working import CurveName, SoughtMovement


class Reciprocity(Released):
    title = "The reciprocal theorem"
    plan = (
        "By Maxwell's reciprocal theorem, the movement at one point from a unit load at a second "
        "equals the movement at the second from a unit load at the first. So put a unit load where "
        "the movement is wanted, and see how far it moves each of the real loads."
    )

    @property
    def needs_reactions(self) -> bool:
        return not self.is_in_table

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

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        return (
            "Use a unit force for a deflection, and a unit couple for a slope. Multiply each real "
            "force by the deflection that this causes at that force, and each real couple by the "
            "slope; for a distributed load, integrate. The sum is the movement that is wanted.",
        )

    def shift(self, probe: SoughtMovement) -> Scalar:
        work, kind = self.work, "couple" if probe.quantity == "slope" else "force"
        units = [f"a unit {work.direction(a)} {kind} {work.where(a.spot)}" for a in probe.actions]
        beam = f" Treat {describe(work, self.pieces[0])}." if len(self.pieces) == 1 else ""
        self.sheet.say(f"Take the real loads off, and apply {listed(units)}.{beam}")
        if not probe.spot.variable:
            self.illustrate_unit_load(probe)
        unit = balanced(work, probe.actions, probe.load_dimension)
        shares = Shares(work, probe.name, probe.dimension)
        for load in self.applied():
            if isinstance(load, Spread):
                self._add_spread(load, probe, unit, shares)
            elif load.size:
                self._add_point_load(load, unit, shares)
        return shares.total()

    def _under_unit_load(
        self, quantity: CurveName, spot: Spot, unit: Balanced
    ) -> tuple[Scalar, Node]:
        """EI times a movement, and how that is written."""
        there = self.work.probe(quantity, spot)
        self.sheet.say(f"<strong>Under the unit load</strong>, find {there.words}.")
        tally = Contributions(self.work, there, unit.per, self.work.name(quantity, spot, "unit"))
        tally.add_case(self.pieces, unit)
        value = tally.shares.total()
        return value, self.write.number(value, tally.shares.dimension)

    def _add_point_load(self, load: Action, unit: Balanced, shares: Shares) -> None:
        is_couple, size = load.axis == "turn", load.size * self.model.sense
        moved, written = self._under_unit_load(
            "slope" if is_couple else "deflection", load.spot, unit
        )
        positive = self.work.direction(Action(load.spot, load.axis, ZERO + self.model.sense))
        self.sheet.say(
            f"Multiply by the real {'couple' if is_couple else 'force'} there, {positive} positive:"
        )
        factor = self.write.number(size, MOMENT if is_couple else FORCE)
        shares.add(size * moved, maths.Times((factor, written)))

    def _add_spread(
        self, load: Spread, probe: SoughtMovement, unit: Balanced, shares: Shares
    ) -> None:
        work, low, high = self.work, load.start.place, load.end.place
        changes = [piece.end for piece in self.pieces] + [a.spot for a in probe.actions]
        inner = [s for s in changes if s.bar == load.start.bar and low < s.place < high]
        for ends in pairwise(distinct([load.start, load.end, *inner])):
            spot = work.anywhere(*ends, XI)
            self.sheet.say(
                f"Let {work.point(spot)} be any position under the load {work.between(*ends)}."
            )
            moved, written = self._under_unit_load("deflection", spot, unit)
            size = polynomials.evaluated(load.intensity, spot.at - load.start.at) * self.model.sense
            positive = "upward" if self.model.sense > 0 else "downward"
            self.sheet.say(f"Multiply by the real load, {positive} positive, and integrate:")
            body = maths.Times((self.write.polynomial(size, INTENSITY, XI), written))
            shares.add_integral(body, size * moved, ends, spot)
