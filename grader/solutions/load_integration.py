"""Four integrations, from the load to the deflection. The reactions come out at the end."""

from __future__ import annotations

from grader.mechanics.scalars import ZERO, Scalar
from grader.notation.dimensions import INTENSITY, MOMENT
from grader.notation.tree import Node
from grader.solutions import maths, statics
from grader.solutions.document import Stage, equation
from grader.solutions.equilibrium import Equilibrium, as_loads
from grader.solutions.integrating import DIMENSIONS, Integrating, Y, powers_of, too_many_segments
from grader.solutions.loading import Action, Spot, intensity, within
from grader.solutions.maths import letter
from grader.solutions.model import Model, Restraint
from grader.solutions.working import Quantity

_MOST_SEGMENTS = 5
_W, _V, _M = letter("w"), letter("V"), letter("M")


class LoadIntegration(Integrating):
    title = "Integration from the load"
    plan = (
        "Integrate the distributed load to get the shear force, and again to get the bending "
        "moment, the slope and the deflection. What is known at the ends fixes the constants, so "
        "the reactions are not needed first."
    )

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        if len(model.bars) > 1:
            return (
                "This method follows the load along one beam, and here there are several members."
            )
        return too_many_segments(model, _MOST_SEGMENTS, constants=4)

    def start(self) -> None:
        statics.free_body(self.work)

    def find_reactions(self) -> None:
        self.solve()

    def analyse(self) -> None:
        work, bar = self.work, self.model.bars[0]
        self.sheet.step(
            "Integrate from the load",
            Stage.MOVEMENT,
            f"With the load {maths.inline(self._load_name)} positive upward, each line is the "
            "integral of the one before, and brings a constant. Where there is no distributed "
            "load the shear is constant, so start from there.",
            equation(maths.primed(_V, 1), self._load_name),
            equation(maths.primed(_M, 1), _V),
            self.bending_law(),
        )
        for index in range(len(bar.segments)):
            self._integrate(index)
        self.open_conditions(
            " Where no support holds the deflection, the shear is known from the force applied "
            "there; where none holds the slope, the moment is known from the couple."
        )
        found_last = [each for each in self.model.restraints if not each.flexibility]
        for station in bar.stations:
            for function in ("shear", "moment"):
                if not any(self._balances(each, station, function) for each in found_last):
                    self._jump(station, function)
        for hinge in bar.hinges:
            self.sheet.say(f"The hinge {work.point(hinge)} passes no moment:")
            terms, value = self.evaluated("moment", hinge)
            work.equations.add(maths.total(terms), maths.NOUGHT, value, MOMENT)
        self.hold_and_join()
        work.equations.finish()
        self._reactions(found_last)

    @property
    def _load_name(self) -> Node:
        taken = "w" in self.write.vocabulary.dimensions
        return maths.of(_W, letter("x")) if taken else _W

    def _integrate(self, index: int) -> None:
        bar = self.model.bars[0]
        spot = self.work.anywhere(*bar.segments[index])
        self.introduce_segment(bar, index)
        load = powers_of(intensity(self.model.loads, spot, "across"))
        if load:
            self.sheet.show(self._load_name, self.written(load, INTENSITY))
        shear = self.integrated(load, "shear")
        moment = self.integrated(shear, "moment")
        for name, function, terms in ((_V, "shear", shear), (_M, "moment", moment)):
            self.functions[0, index, function] = terms
            self.sheet.show(name, self.written(terms, DIMENSIONS[function]))
        factor = bar.ratios[index] * self.model.sense
        curvature = [term.times(factor) for term in moment] + powers_of(self.curvature(ZERO, spot))
        self.sheet.show(
            self.work.with_rigidity(maths.primed(Y, 2)), self.written(curvature, MOMENT)
        )
        self.integrate_curvature(0, index, curvature)

    @staticmethod
    def _balances(restraint: Restraint, station: Spot, function: str) -> bool:
        return restraint.spot.is_at(station) and (restraint.way == "turn") == (function == "moment")

    def _jump(self, station: Spot, function: str) -> None:
        """The shear jumps by the upward force, and the moment by the clockwise couple."""
        work, bar, dimension = self.work, self.model.bars[0], DIMENSIONS[function]
        loading = as_loads(work.unknowns) + self.model.loads
        here = within(
            loading, station.before, station.after, "across" if function == "shear" else "turn"
        )
        sizes = [a.size if function == "shear" else -a.size for a in here if isinstance(a, Action)]
        cause = "upward force" if function == "shear" else "clockwise couple"
        point, jump = work.point(station), sum(sizes, ZERO)
        applied = [self.write.number(size, dimension) for size in sizes]
        if station is bar.start or station is bar.end:
            sign = 1 if station is bar.start else -1
            what = f"{'minus ' * (sign < 0)}the {cause} there" if sizes else "zero"
            self.sheet.say(f"At the end {point} the {function} is {what}:")
            terms, value = self.evaluated(function, station)
            right = maths.total(maths.signed(sign, each) for each in applied)
            work.equations.add(maths.total(terms), right, value - jump * sign, dimension)
            return
        what = f"rises by the {cause}" if sizes else "does not jump"
        self.sheet.say(f"At {point} the {function} {what}:")
        beyond, after = self.evaluated(function, station.after)
        short, before = self.evaluated(function, station.before)
        sides = maths.total(beyond), maths.total(short + applied)
        work.equations.add(*sides, after - before - jump, dimension)

    def _reactions(self, restraints: list[Restraint]) -> None:
        self.sheet.step(
            "Reactions",
            Stage.MOVEMENT,
            "With the constants known, each reaction follows from the shear or moment beside it.",
        )
        for restraint in restraints:
            station = next(s for s in self.model.bars[0].stations if s.is_at(restraint.spot))
            self._jump(station, "moment" if restraint.way == "turn" else "shear")

    def force_explanation(self) -> str:
        return "Put the constants, and the position, into the equation found by integration."

    def force(self, quantity: Quantity, spot: Spot) -> Scalar:
        if quantity == "load":
            return super().force(quantity, spot)
        terms, value = self.evaluated(quantity, spot)
        written = self.write.polynomial if spot.variable else self.write.quantity
        name = self.work.name(quantity, spot)
        self.sheet.show(name, maths.total(terms), written(value, DIMENSIONS[quantity]))
        return value
