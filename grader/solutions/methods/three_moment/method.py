"""Clapeyron's three-moment equation: for the moments over the supports, and for deflections."""

from __future__ import annotations

from dataclasses import replace

from grader.mechanics.exact.scalars import Scalar
from grader.notation.dimensions import LENGTH, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Quotient
from grader.solutions.method import Method
from grader.solutions.methods.three_moment.continuous_beam import ContinuousBeam
from grader.solutions.methods.three_moment.equation import (
    LOAD_TERM,
    Span,
    law,
    load_term,
    write_equation,
    written_rise,
)
from grader.solutions.model.loads import (
    Spot,
    distinct,
)
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Model
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import equation
from grader.solutions.sheet.maths import letter
from grader.solutions.steps import statics
from grader.solutions.steps.working import CurveName, SoughtMovement, Working

_SCALED = RIGIDITY * LENGTH
_SIX = maths.whole(6)


class ThreeMoment(Method):
    title = "The three-moment equation"
    plan = (
        "The beam has one slope at any point, whichever side it is approached from. That ties "
        "together the bending moments and the deflections at three points in a row. Use it at the "
        "supports to find their moments, and with any other point to find its deflection."
    )

    def __init__(self, work: Working) -> None:
        super().__init__(work)
        self._bar = self.model.bars[0]
        self._holds = [each for each in self.model.restraints if each.way == "vertical"]
        self._supports = [each.spot for each in self._holds]
        self._continuous = ContinuousBeam(work)

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        bar = model.bars[0]
        supports = [each.spot for each in model.restraints if each.way == "vertical"]
        if len(model.bars) > 1 or model.is_frame:
            return "The equation is for one continuous, level beam, which this is not."
        if bar.hinges:
            return "The equation needs the slope to be continuous, and a hinge lets it jump."
        if any(each.way == "turn" and each.moves for each in model.restraints):
            return "The equation needs each support to hold the slope at zero or not at all."
        if len(supports) < 2:
            return "The equation relates the ends of spans, and this beam has only one support."
        if len(distinct(supports)) < len(supports) or any(
            r.support and not r.support.holds("vertical") for r in model.restraints
        ):
            return "The equation needs one support, which holds the beam up, at each end of a span."
        if not all(any(map(end.is_at, supports)) for (_, end), _ in bar.uniform_stretches[:-1]):
            return "The equation needs one rigidity within each span, and here it changes in one."
        return None

    def start(self) -> None:
        if self.work.equilibrium.redundants:
            statics.free_body(self.work)
        else:
            super().start()

    def analyse(self) -> None:
        if self.work.equilibrium.redundants:
            self._continuous.find_moments()
            self._continuous.find_reactions()

    def value(self, quantity: CurveName, spot: Spot) -> Scalar:
        """The equations give the moments over the supports before any reaction is known."""
        is_direct = self.work.equilibrium.redundants and not (
            self.model.gaps or any(each.flexibility for each in self._holds)
        )
        if quantity != "moment" or not is_direct or not any(map(spot.is_at, self._supports)):
            return super().value(quantity, spot)
        self.set_up()
        self._continuous.find_moments()
        is_after = spot.is_at(self._bar.start) or (spot.side > 0 and not spot.is_at(self._bar.end))
        return self._continuous.moment(spot, 1 if is_after else -1)

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        if probe.quantity != "slope":
            return (
                "The equation holds for any three points 1, 2 and 3 in a row. Take the point and "
                f"two supports, so that its deflection is the only unknown. {LOAD_TERM}",
                law(self.model.sense, True),
            )
        terms = [maths.product(maths.whole(2), letter("M", "near")), letter("M", "far")]
        bend = maths.total([maths.product(maths.total(terms), letter("L")), letter("T")])
        return (
            "Half of the equation gives the slope at the end of a span, so take the span from the "
            "point to a support. The slope is that of the chord, changed by the angle below, which "
            f"is clockwise at a left end and counterclockwise at a right end. {LOAD_TERM}",
            equation(letter("φ"), Quotient(bend, maths.product(_SIX, letter("EI")))),
        )

    def _height(self, spot: Spot) -> Scalar | None:
        hold = next((each for each in self._holds if each.spot.is_at(spot)), None)
        return None if hold is None else self.work.held_at(hold)

    def _spans(self, near: Spot, others: list[Spot], height: Scalar) -> list[Span]:
        """`height` stands for whichever point is not on a support."""
        self.sheet.say("By statics, the moments there are:")
        found: dict[tuple[float, int], Scalar] = {}

        def moment_at(spot: Spot, side: int) -> Scalar:
            jumps = self._continuous.moment_jumps(spot)
            cut = replace(spot, side=2 * side if jumps else 0)
            if cut.key not in found:
                found[cut.key] = statics.at_cut(self.work, "moment", cut)
            return found[cut.key]

        spans = []
        for far in others:
            facing = 1 if far.place > near.place else -1
            here, there = (height if (h := self._height(s)) is None else h for s in (near, far))
            spans.append(
                Span(near, far, (moment_at(near, facing), moment_at(far, -facing)), (here, there))
            )
        return spans

    def shift(self, probe: SoughtMovement) -> Scalar:
        work, write, spot = self.work, self.write, probe.spot
        height = self._height(spot)
        if height is None:
            height = self._deflection(spot)
        elif probe.quantity != "slope":
            self.sheet.say("The point is on a support, and moves only as that does.")
        if probe.quantity != "slope":
            return height
        far = min(
            (s for s in self._supports if not s.is_at(spot)),
            key=lambda s: self._remoteness(s, spot),
        )
        self.sheet.say(
            f"For the slope, take the span from {work.point(spot)} to {work.point(far)}."
        )
        (span,) = self._spans(spot, [far], height)
        term, ratio = load_term(work, span, letter("T"))
        near, other = (write.number(each, MOMENT) for each in span.moments)
        moments = maths.total([maths.times(maths.whole(2), near), other])
        length = maths.scaled(write.number(ratio, PURE), write.length(span.length))
        bend = maths.over(
            maths.total([maths.times(moments, length), write.number(term, RIGIDITY)]), _SIX
        )
        angle = (span.bending * ratio + term) / 6
        value = (span.rise - angle * self.model.sense) * span.facing
        terms = [
            maths.signed(span.facing, written_rise(work, span)),
            maths.signed(-span.facing * self.model.sense, bend),
        ]
        return self.conclude(probe, terms, value)

    def _remoteness(self, support: Spot, spot: Spot) -> tuple[int, float]:
        low, high = sorted((support.place, spot.place))
        return sum(low < other.place < high for other in self._supports), support.place

    def _deflection(self, spot: Spot) -> Scalar:
        work = self.work
        nearest = sorted(self._supports, key=lambda each: self._remoteness(each, spot))[:2]
        first, middle, last = distinct([spot, *nearest])
        self.sheet.say(
            f"Take the points {work.point(first)}, {work.point(middle)} and {work.point(last)}."
        )
        height = self.write.unknown(work.with_rigidity(work.name("deflection", spot)), _SCALED)
        write_equation(work, self._spans(middle, [first, last], height))
        return work.equations.resolved(height)
