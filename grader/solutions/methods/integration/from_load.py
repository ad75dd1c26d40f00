"""Four integrations, from the load to the deflection. The reactions come out at the end."""

from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.notation.dimensions import INTENSITY, MOMENT
from grader.solutions.methods.integration.terms_and_conditions import (
    DIMENSIONS,
    Integrating,
    Y,
    powers_of,
    too_many_segments,
    value_of,
)
from grader.solutions.model.loads import Action, Spot, intensity, within
from grader.solutions.model.redundants import Equilibrium, as_loads
from grader.solutions.model.structure import Bar, Model, Restraint
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation
from grader.solutions.sheet.maths import letter
from grader.solutions.steps import conditions, statics
from grader.solutions.steps.working import CurveName

_LOAD, _V, _M = maths.of(letter("w"), letter("x")), letter("V"), letter("M")
_JUMPS = (
    "Where no support holds the deflection, the shear is known from the force applied there; "
    "where none holds the slope, the moment is known from the couple."
)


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
        return too_many_segments(model, constants=4)

    @classmethod
    def statics_plan(cls, wants_section: bool) -> str:
        return (
            "Integrate the distributed load to get the shear force, and again to get the bending "
            "moment. What is known at the ends fixes the constants, and they give the reactions."
        )

    def start(self) -> None:
        """Where statics is enough, the first two integrations can be finished by themselves."""
        statics.free_body(self.work)
        if self.work.equilibrium.redundants:
            return
        self._open_integration(Stage.STATICS)
        for index in range(len(self._bar.segments)):
            self.introduce_segment(self._bar, index)
            self._integrate_load(index)
        self.sheet.step("Conditions on the shear and the moment", Stage.STATICS, _JUMPS)
        self._balance(self.model.restraints)
        self.work.equations.finish()
        if self.model.restraints:
            self._reactions(self.model.restraints, Stage.STATICS)

    def analyse(self) -> None:
        is_open = bool(self.work.equilibrium.redundants)
        if is_open:
            self._open_integration(Stage.MOVEMENT, self.bending_law())
        else:
            self.sheet.step(
                "Integrate twice more",
                Stage.MOVEMENT,
                "Put the constants into the moment. Integrating that gives the slope, and "
                "integrating again the deflection.",
                self.bending_law(),
            )
        for index in range(len(self._bar.segments)):
            self.introduce_segment(self._bar, index)
            if is_open:
                self._integrate_load(index)
            self._integrate_moment(index)
        self.open_conditions(f" {_JUMPS}" * is_open)
        found_last = [each for each in self.model.restraints if not each.flexibility]
        if is_open:
            self._balance(found_last)
        self.hold_and_join()
        self.work.equations.finish()
        if is_open:
            self._reactions(found_last, Stage.MOVEMENT)

    @property
    def _bar(self) -> Bar:
        return self.model.bars[0]

    def _open_integration(self, stage: Stage, *laws: str) -> None:
        self.sheet.step(
            "Integrate from the load",
            stage,
            f"With the load {maths.inline(_LOAD)} positive upward, each line is the integral of "
            "the one before, and brings a constant. Where there is no distributed load the shear "
            "is constant, so start from there.",
            equation(maths.primed(_V, 1), _LOAD),
            equation(maths.primed(_M, 1), _V),
            *laws,
        )

    def _integrate_load(self, index: int) -> None:
        work, ends = self.work, self._bar.segments[index]
        load = powers_of(intensity(self.model.loads, work.anywhere(*ends), "across"))
        if any(term.power for term in load):
            values = [self.write.quantity(value_of(load, end), INTENSITY) for end in ends]
            first, last = (
                f"{maths.inline(value)} at {work.point(end)}"
                for value, end in zip(values, ends, strict=True)
            )
            self.sheet.say(f"The load goes from {first} to {last}:")
        if load:
            self.sheet.show(_LOAD, self.written(load, INTENSITY))
        shear = self.integrated(load, "shear")
        moment = self.integrated(shear, "moment")
        for name, function, terms in ((_V, "shear", shear), (_M, "moment", moment)):
            self.functions[0, index, function] = terms
            self.sheet.show(name, self.written(terms, DIMENSIONS[function]))

    def _integrate_moment(self, index: int) -> None:
        spot = self.work.anywhere(*self._bar.segments[index])
        factor = self._bar.ratios[index] * self.model.sense
        curvature = [term.times(factor) for term in self.functions[0, index, "moment"]]
        curvature += powers_of(self.curvature(ZERO, spot))
        name = self.work.with_rigidity(maths.primed(Y, 2))
        self.sheet.show(name, self.written(curvature, MOMENT))
        self.integrate_curvature(0, index, curvature)

    def _balance(self, found_last: list[Restraint]) -> None:
        """Every condition of statics but those that bring in one of these reactions."""
        functions: list[CurveName] = ["shear", "moment"]
        for station in self._bar.stations:
            for function in functions:
                if not any(self._balances(each, station, function) for each in found_last):
                    self._jump(station, function)
        for hinge in self._bar.hinges:
            stated = maths.inline(conditions.at_position(self.work, "moment", hinge), maths.NOUGHT)
            self.sheet.say(f"The hinge {self.work.point(hinge)} passes no moment, so {stated}:")
            terms, value = self.evaluated("moment", hinge)
            self.work.equations.add(maths.total(terms), maths.NOUGHT, value, MOMENT)

    @staticmethod
    def _balances(restraint: Restraint, station: Spot, function: str) -> bool:
        return restraint.spot.is_at(station) and (restraint.way == "turn") == (function == "moment")

    def _jump(self, station: Spot, function: CurveName) -> None:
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
            opposite = (
                "minus the upward force" if function == "shear" else "the counterclockwise couple"
            )
            what = (
                "zero" if not sizes else f"the {cause} there" if sign > 0 else f"{opposite} there"
            )
            terms, value = self.evaluated(function, station)
            right = maths.total(maths.signed(sign, each) for each in applied)
            stated = maths.inline(conditions.at_position(work, function, station), right)
            self.sheet.say(f"At the end {point} the {function} is {what}, so {stated}:")
            work.equations.add(maths.total(terms), right, value - jump * sign, dimension)
            return
        what = f"rises by the {cause}" if sizes else "does not jump"
        self.sheet.say(f"At {point} the {function} {what}:")
        beyond, after = self.evaluated(function, station.after)
        short, before = self.evaluated(function, station.before)
        sides = maths.total(beyond), maths.total(short + applied)
        work.equations.add(*sides, after - before - jump, dimension)

    def _reactions(self, restraints: list[Restraint], stage: Stage) -> None:
        self.sheet.step(
            "Reactions",
            stage,
            "With the constants known, each reaction follows from the shear or moment beside it.",
        )
        for restraint in restraints:
            station = next(s for s in self.model.bars[0].stations if s.is_at(restraint.spot))
            self._jump(station, "moment" if restraint.way == "turn" else "shear")

    def force_explanation(self, quantity: CurveName) -> str:
        if quantity == "load":
            return super().force_explanation(quantity)
        return "Put the constants, and the position, into the equation found by integration."

    def force(self, quantity: CurveName, spot: Spot) -> Scalar:
        if quantity == "load":
            return super().force(quantity, spot)
        return self.force_by_terms(quantity, spot)
