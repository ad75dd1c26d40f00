"""Sums of powers and their boundary conditions, which the methods of integration share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.mechanics.exact.scalars import ONE, ZERO, Scalar
from grader.mechanics.model.structure import X
from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY, Dimension
from grader.notation.tree import Macaulay, Name, Negation, Node, Quotient
from grader.solutions.algebra import coefficients, same, unknowns_in
from grader.solutions.method import Method
from grader.solutions.model.loads import Spot, intensity
from grader.solutions.model.structure import Bar, Model, Restraint
from grader.solutions.model.symmetry import Symmetry
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation
from grader.solutions.steps import conditions, imposed_movements, statics
from grader.solutions.steps.working import CurveName, SoughtMovement, Working

DIMENSIONS = {
    "load": INTENSITY,
    "shear": FORCE,
    "moment": MOMENT,
    "turn": RIGIDITY,
    "across": RIGIDITY * LENGTH,
    "along": RIGIDITY * LENGTH,
}
"""Of each function that integration gives. The last three are EI times a movement."""

_MOST_SEGMENTS = 8

Y = maths.letter("y")
THETA = maths.letter("θ")


@dataclass(frozen=True, eq=False)
class PowerTerm:
    """`size * x^power / divisor`, or the same with the bracket that opens at `start`."""

    size: Scalar
    power: int
    divisor: int = 1
    start: Spot | None = None

    @property
    def integral(self) -> PowerTerm:
        return replace(self, power=self.power + 1, divisor=self.divisor * (self.power + 1))

    def times(self, factor: Scalar) -> PowerTerm:
        return replace(self, size=self.size * factor)

    def reach(self, spot: Spot) -> Scalar:
        return spot.at - self.start.at if self.start else spot.at

    def at(self, spot: Spot) -> Scalar:
        return self.size * self.reach(spot) ** self.power / self.divisor


def powers_of(polynomial: Scalar) -> list[PowerTerm]:
    return [PowerTerm(size, power) for power, size in enumerate(coefficients(polynomial)) if size]


def value_of(terms: Sequence[PowerTerm], spot: Spot) -> Scalar:
    return sum((term.at(spot) for term in terms), ZERO)


def too_many_segments(model: Model, constants: int) -> str | None:
    """The obstacle to integrating each segment by itself."""
    if model.is_frame:
        return "This method is for level beams, and this structure has an upright member."
    count = sum(len(bar.segments) for bar in model.bars)
    if count <= _MOST_SEGMENTS:
        return None
    return (
        f"The moment has a different formula in each of {count} stretches, which would mean "
        f"{count * constants} constants of integration. Macaulay's method does the same with two."
    )


class Integrating(Method):
    needs_supports = False

    def __init__(self, work: Working) -> None:
        super().__init__(work)
        self.functions: dict[tuple[int, int, str], list[PowerTerm]] = {}
        """By member, segment and a key of `DIMENSIONS`."""
        self._constants = 0
        self._head = "K" if {"C1", "C_1"} & self.write.vocabulary.dimensions.keys() else "C"

    def start(self) -> None:
        statics.free_body(self.work)
        statics.equilibrium(self.work, in_redundants=False)

    def constant(self, dimension: Dimension) -> PowerTerm:
        self._constants += 1
        return PowerTerm(
            self.write.unknown(maths.letter(self._head, self._constants), dimension), 0
        )

    def integrated(self, terms: Sequence[PowerTerm], function: str) -> list[PowerTerm]:
        return [*(term.integral for term in terms), self.constant(DIMENSIONS[function])]

    def curvature(self, moment: Scalar, spot: Spot) -> Scalar:
        """EI times the second derivative of the deflection."""
        heating = intensity(self.model.loads, spot, "turn") * self.model.rigidity
        return (moment * self.model.bars[spot.bar].ratio_at(spot) + heating) * self.model.sense

    def bending_law(self) -> str:
        moment: Node = maths.letter("M")
        if not self.model.is_uniform:
            own = maths.letter("EI", "local")
            moment = maths.product(Quotient(self.model.problem.rigidity_name, own), moment)
        terms = [moment, self.work.with_rigidity(imposed_movements.KAPPA)][
            : 1 + self.model.is_heated
        ]
        right = maths.total(maths.signed(self.model.sense, term) for term in terms)
        return equation(self.work.with_rigidity(maths.primed(Y, 2)), right)

    def written(
        self, terms: Sequence[PowerTerm], dimension: Dimension, spot: Spot | None = None
    ) -> Node:
        """As a function of x, or with the position of `spot` put in."""
        if self.sheet.is_muted:
            return maths.NOUGHT
        nodes = [self._term(term, dimension, spot) for term in terms]
        return maths.total(part for node in nodes for part in maths.terms_of(node))

    def _term(self, term: PowerTerm, dimension: Dimension, spot: Spot | None) -> Node:
        write, value = self.write, self.work.equations.resolved(term.size)
        own, divisor = dimension / LENGTH**term.power, maths.whole(term.divisor)
        size = write.number(value, own)
        if isinstance(size.operand if isinstance(size, Negation) else size, Quotient):
            size, divisor = write.number(value / term.divisor, own), maths.UNITY
        if spot and not spot.variable:
            if term.power and not term.reach(spot):
                return maths.NOUGHT
            base = maths.power(write.length(term.reach(spot)), term.power)
            return maths.over(maths.times(size, base) if term.power else size, divisor)
        base = maths.power(Name(X.name), term.power)
        if term.start:
            inside = maths.total([Name(X.name), maths.negated(write.length(term.start.at))])
            base = maths.power(inside, term.power) if spot else Macaulay(inside, term.power)
        return maths.over(maths.product(size, base), divisor)

    def in_force(self, function: str, spot: Spot) -> list[PowerTerm]:
        return self.functions[spot.bar, self.model.bars[spot.bar].segment_of(spot), function]

    def evaluated(self, function: str, spot: Spot, sign: int = 1) -> tuple[list[Node], Scalar]:
        """A function's terms at a spot, and their sum."""
        terms = self.in_force(function, spot)
        nodes = maths.terms_of(self.written(terms, DIMENSIONS[function], spot))
        value = self.work.equations.resolved(value_of(terms, spot))
        return [maths.signed(sign, node) for node in nodes], value * sign

    def _movement(self, probe: SoughtMovement) -> tuple[list[Node], Scalar]:
        nodes, value = [], ZERO
        for action in probe.actions:
            facing = 1 if same(action.size, ONE) else -1
            sign = facing if action.axis == "along" else facing * self.model.sense
            terms, share = self.evaluated(action.axis, action.spot, sign)
            nodes += terms
            value += share
        return nodes, value

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        return ("Put the position and the constants into the equation for that part of the beam.",)

    def shift(self, probe: SoughtMovement) -> Scalar:
        if probe.spot.name:
            position = maths.inline(Name(X.name), self.write.quantity(probe.spot.at, LENGTH))
            self.sheet.say(f"{self.work.point(probe.spot)} is at {position}.")
        return self.conclude(probe, *self._movement(probe))

    def force_by_terms(self, quantity: CurveName, spot: Spot) -> Scalar:
        """A shear or a moment, from the function that has been written for it."""
        terms, value = self.evaluated(quantity, spot)
        written = self.write.polynomial if spot.variable else self.write.quantity
        name = self.work.name(quantity, spot)
        self.sheet.show(name, maths.total(terms), written(value, DIMENSIONS[quantity]))
        return value

    def _take_datum(self) -> None:
        self.sheet.step(
            "A line to measure from",
            Stage.MOVEMENT,
            "No support holds this beam, and its bent shape is the same from any straight line. "
            "Measure from the tangent at the left end, so the slope and the deflection are zero "
            "there.",
        )
        for function in ("turn", "across"):
            terms, value = self.evaluated(function, self.model.bars[0].start)
            self.work.equations.add(maths.total(terms), maths.NOUGHT, value, DIMENSIONS[function])

    def open_conditions(self, more: str = "") -> None:
        if self.model.structure.floats:
            self._take_datum()
            return
        self.sheet.step(
            "Boundary conditions",
            Stage.MOVEMENT,
            "Each movement that a support holds gives one equation: a pin or a roller holds the "
            f"deflection, and a fixed support holds the slope as well.{more}",
        )

    def hold(self, restraint: Restraint) -> None:
        work, probe = self.work, self.work.probe_of(restraint)
        conditions.say_held(work, restraint, by_position=True)
        terms, value = self._movement(probe)
        held = work.held_at(restraint)
        right = self.write.number(held, probe.dimension)
        work.equations.add(maths.total(terms), right, value - held, probe.dimension)

    def hold_level(self, middle: Spot) -> None:
        conditions.say_level(self.work, middle)
        terms, value = self._movement(self.work.probe("slope", middle))
        self.work.equations.add(maths.total(terms), maths.NOUGHT, value, RIGIDITY)

    def easiest_first(self, restraints: Sequence[Restraint]) -> list[Restraint]:
        def unknowns(restraint: Restraint) -> int:
            with self.sheet.muted():
                return len(unknowns_in(self._movement(self.work.probe_of(restraint))[1]))

        return sorted(restraints, key=unknowns)

    def hold_and_join(self, symmetry: Symmetry | None = None) -> None:
        """From left to right, so that each equation brings in few new unknowns."""
        for bar in self.model.bars:
            for station in bar.stations:
                here = [each for each in self.model.restraints if each.spot.is_at(station)]
                for restraint in self.easiest_first(here):
                    if not (symmetry and symmetry.is_image(restraint)):
                        self.hold(restraint)
                if station is not bar.start and station is not bar.end:
                    self._join(bar, station)
        if symmetry:
            self.hold_level(symmetry.middle)

    def _join(self, bar: Bar, station: Spot) -> None:
        """The slope and the deflection carry on from one segment into the next."""
        is_hinge = any(station.is_at(hinge) for hinge in bar.hinges)
        joins: list[tuple[str, CurveName]] = [("turn", "slope"), ("across", "deflection")]
        for function, word in joins[is_hinge:]:
            hinge = "The slope may jump at the hinge, but the" if is_hinge else "The"
            self.sheet.say(
                f"{hinge} {word} is the same on both sides of {self.work.point(station)}, so "
                f"{conditions.continuous(self.work, word, station)}:"
            )
            left, before = self.evaluated(function, station.before)
            right, after = self.evaluated(function, station.after)
            sides = maths.total(left), maths.total(right)
            self.work.equations.add(*sides, before - after, DIMENSIONS[function])

    def show_movements(self, turn: Sequence[PowerTerm], across: Sequence[PowerTerm]) -> None:
        for name, terms, function in ((THETA, turn, "turn"), (Y, across, "across")):
            self.sheet.show(
                self.work.with_rigidity(name), self.written(terms, DIMENSIONS[function])
            )

    def introduce_segment(self, bar: Bar, index: int) -> None:
        stiffer = self.work.scaling(bar.ratios[index], "the moment")
        if stiffer or len(bar.segments) > 1:
            self.sheet.say(f"For {self.range(*bar.segments[index])}{stiffer}:")

    def integrate_curvature(self, bar: int, segment: int, curvature: Sequence[PowerTerm]) -> None:
        turn = self.functions[bar, segment, "turn"] = self.integrated(curvature, "turn")
        across = self.functions[bar, segment, "across"] = self.integrated(turn, "across")
        self.show_movements(turn, across)
