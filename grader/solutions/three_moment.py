"""Clapeyron's three-moment equation: for the moments over the supports, and for deflections."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

from grader.mechanics.scalars import ONE, ZERO, Scalar
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Node, Quotient
from grader.solutions import maths, statics
from grader.solutions.algebra import same
from grader.solutions.document import Stage, equation
from grader.solutions.equilibrium import Equilibrium
from grader.solutions.loading import Action, Load, Spot, bending_loads, resultant, turning, within
from grader.solutions.lookups import Piece, look_up, show_lookup
from grader.solutions.maths import letter
from grader.solutions.method import Method
from grader.solutions.model import Model
from grader.solutions.parts import distinct
from grader.solutions.working import Probe, Working

_SCALED = RIGIDITY * LENGTH
_SIX = maths.whole(6)


@dataclass(frozen=True, eq=False)
class _Span:
    """Seen from the point at which an equation is written."""

    near: Spot
    far: Spot
    moments: tuple[Scalar, Scalar]
    """Just inside the near end and the far end."""
    heights: tuple[Scalar, Scalar]
    """EI times their deflections."""

    @property
    def facing(self) -> int:
        return 1 if self.far.place > self.near.place else -1

    @property
    def length(self) -> Scalar:
        return (self.far.at - self.near.at) * self.facing


def _law(sense: int, with_heights: bool) -> str:
    first, second = (letter("L", n) for n in (1, 2))
    middle = maths.product(maths.whole(2), letter("M", 2), maths.total([first, second]))
    left = [maths.product(letter("M", 1), first), middle, maths.product(letter("M", 3), second)]
    rises = [
        Quotient(maths.total([letter("y", n), maths.negated(letter("y", 2))]), length)
        for n, length in ((1, first), (3, second))
    ]
    right = maths.signed(sense, maths.product(_SIX, letter("EI"), maths.total(rises)))
    loads = [letter("T", 1), letter("T", 2)]
    return equation(maths.total(left + loads), right if with_heights else maths.NOUGHT)


_SIX_MOMENTS = Quotient(maths.product(_SIX, letter("A"), letter("d")), letter("L"))
_LOAD_TERM = (
    f"A span's load term is {maths.inline(letter('T'), _SIX_MOMENTS)}, "
    f"where {maths.inline(letter('A'))} is the area of its moment diagram as a simple span, and "
    f"{maths.inline(letter('d'))} is the distance of that area's centroid from the outer end. "
    "Tables give it."
)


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
        self._moments: dict[tuple[float, int], Scalar] = {}
        """On each side of each support."""

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        bar = model.bars[0]
        supports = [each.spot for each in model.restraints if each.way == "vertical"]
        if len(model.bars) > 1 or model.is_frame:
            return "The equation is for one continuous, level beam, which this is not."
        if bar.hinges:
            return "The equation needs the slope to be continuous, and a hinge lets it jump."
        if len(supports) < 2:
            return "The equation relates the ends of spans, and this beam has only one support."
        if len(distinct(supports)) < len(supports) or any(
            r.support and r.support.kind == "guided" for r in model.restraints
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
        if not self.work.equilibrium.redundants:
            return
        unsettled = self._support_moments()
        self.sheet.step(
            "The three-moment equations",
            Stage.MOVEMENT,
            "Write the equation once for each unknown moment, with that support as the middle of "
            "three points 1, 2 and 3. A fixed support counts as having a span of no length on its "
            f"other side. {_LOAD_TERM}",
            _law(self.model.sense, any(each.moves for each in self._holds)),
        )
        for index, sides in unsettled:
            self.sheet.say(f"<strong>At {self.work.point(self._supports[index])}</strong>:")
            self._equation([self._support_span(index, index + side) for side in sides])
        if not any(each.flexibility for each in self._holds):
            self.work.equations.finish()
        self._reactions()

    def _is_fixed(self, spot: Spot) -> bool:
        return any(each.way == "turn" and each.spot.is_at(spot) for each in self.model.restraints)

    def _applied(self, spot: Spot, axis: str) -> Scalar:
        here = within(self.model.loads, spot.before, spot.after, "across", "turn")
        return sum((w.size for w in here if isinstance(w, Action) and w.axis == axis), ZERO)

    def _overhang(self, side: int) -> list[Load]:
        first, last = self._supports[0], self._supports[-1]
        ends = (
            (self._bar.start.before, first.before)
            if side < 0
            else (last.after, self._bar.end.after)
        )
        return bending_loads(self.model.loads, *ends)

    def _support_moments(self) -> list[tuple[int, list[int]]]:
        """Gives the equations needed: for each, a support and the sides on which it has spans."""
        work, write, unsettled = self.work, self.write, []
        self.sheet.step(
            "The moments at the supports",
            Stage.STATICS,
            "Take the bending moments at the supports as the unknowns. At a pinned end the moment "
            "is already known: it is zero, or else that of the overhang or of a couple there.",
        )
        for index, spot in enumerate(self._supports):
            spans = [side for side in (-1, 1) if 0 <= index + side < len(self._supports)]
            couple, moments = self._applied(spot, "turn"), dict[int, Scalar]()
            for side in {-1, 1} - set(spans):
                moments[side] = sum((turning(w, spot) for w in self._overhang(side)), ZERO) * side
            if self._is_fixed(spot) or len(spans) == 2:
                for sides in [[side] for side in spans] if self._is_fixed(spot) else [spans]:
                    is_split = len(spans) == 2 and bool(couple or len(sides) == 1)
                    name = work.name("moment", replace(spot, side=sides[0] * is_split))
                    moments[sides[0]] = write.unknown(name, MOMENT)
                    unsettled.append((index, sides))
                    self.sheet.say(f"{maths.inline(name)} is unknown.")
            for side in {-1, 1} - moments.keys():
                moments[side] = moments[-side] - couple * side
                if len(spans) == 1:
                    terms = statics.moment_sum(work, self._overhang(-side), spot, -side)
                    terms = maths.total(
                        [*maths.terms_of(terms), write.number(-couple * side, MOMENT)]
                    )
                    self.sheet.show(
                        work.name("moment", spot), terms, write.quantity(moments[side], MOMENT)
                    )
                elif couple:
                    self.sheet.say("The couple there makes the moment jump:")
                    self.sheet.show(
                        work.name("moment", spot.after), write.number(moments[side], MOMENT)
                    )
            self._moments |= {(spot.place, side): value for side, value in moments.items()}
        return unsettled

    def _support_span(self, near: int, far: int) -> _Span:
        resolved, facing = self.work.equations.resolved, far - near
        ends = self._supports[near], self._supports[far]
        moments = (self._moments[ends[0].place, facing], self._moments[ends[1].place, -facing])
        heights = (self.work.held_at(self._holds[near]), self.work.held_at(self._holds[far]))
        return _Span(*ends, (resolved(moments[0]), resolved(moments[1])), heights)

    def _load_term(self, span: _Span, name: Node) -> tuple[Scalar, Scalar]:
        """With the span's ratio of rigidities, which the term includes."""
        work = self.work
        start, end = sorted((span.near, span.far), key=lambda spot: spot.place)
        piece = Piece(start, end, None, self._bar.ratio_at(start.after))
        loads = within(self.model.loads, start.after, end.before, "across", "turn")
        lookups = [
            each
            for w in loads
            for each in look_up(work, piece, w, span.near, True, -6 * span.facing)
        ]
        length = maths.inline(self.write.quantity(span.length, LENGTH))
        factor = maths.inline(self.write.number(piece.ratio, PURE))
        stiffer = (
            "" if same(piece.ratio, ONE) else f" Its rigidity multiplies its terms by {factor}."
        )
        unloaded = "" if lookups else f" It has no load term: {maths.inline(name, maths.NOUGHT)}."
        self.sheet.say(f"The span {work.between(start, end)} is {length} long.{stiffer}{unloaded}")
        for lookup in lookups:
            show_lookup(work, lookup, name, RIGIDITY)
        value = sum((lookup.value for lookup in lookups), ZERO)
        if len(lookups) > 1:
            self.sheet.say("Together:")
            terms = maths.total(self.write.number(lookup.value, RIGIDITY) for lookup in lookups)
            self.sheet.show(name, terms, self.write.quantity(value, RIGIDITY))
        return value, piece.ratio

    def _sides(self, spans: list[_Span]) -> tuple[Node, Scalar, Node, Scalar]:
        """Each side of the equation, as it is written and as a value."""
        write, sense = self.write, self.model.sense
        outer, inner, loads, rises = [], [], [], []
        left = right = ZERO
        for span in spans:
            term, ratio = self._load_term(span, letter("T", 1 if span.facing < 0 else 2))
            length = maths.scaled(write.number(ratio, PURE), write.length(span.length))
            near, far = (write.number(each, MOMENT) for each in span.moments)
            outer.append(maths.times(far, length))
            inner.append((near, length))
            loads.append(write.number(term, RIGIDITY))
            left += (span.moments[0] * 2 + span.moments[1]) * span.length * ratio + term
            here, there = (write.number(each, _SCALED) for each in span.heights)
            rises.append(
                maths.over(maths.total([there, maths.negated(here)]), write.length(span.length))
            )
            right += (span.heights[1] - span.heights[0]) / span.length * 6 * sense
        if len(inner) == 2 and inner[0][0] == inner[1][0]:
            inner = [(inner[0][0], maths.total(length for _, length in inner))]
        middle = [maths.times(maths.whole(2), near, length) for near, length in inner]
        terms = [outer[0], *middle, *outer[1:], *loads]
        return (
            maths.total(terms),
            left,
            maths.signed(sense, maths.times(_SIX, maths.total(rises))),
            right,
        )

    def _equation(self, spans: list[_Span]) -> None:
        left, first, right, second = self._sides(spans)
        self.sheet.say("The equation is then")
        self.work.equations.add(left, right, first - second, RIGIDITY)

    def _reactions(self) -> None:
        work, write, resolved = self.work, self.write, self.work.equations.resolved
        self.sheet.step(
            "Reactions",
            Stage.MOVEMENT,
            "Take each span as a free body, with its end moments. Moments about one end give the "
            "shear at the other. A reaction is the jump in the shear at its support, less any "
            "force that is applied there.",
        )
        shears = {
            (self._supports[index].place, side): sum(map(resultant, self._overhang(side)), ZERO)
            * -side
            for index, side in ((0, -1), (-1, 1))
        }
        for start, end in pairwise(self._supports):
            loads = bending_loads(self.model.loads, start.after, end.before)
            first, last = (
                resolved(self._moments[start.place, 1]),
                resolved(self._moments[end.place, -1]),
            )
            opening = (last - first + sum((turning(w, end) for w in loads), ZERO)) / (
                end.at - start.at
            )
            closing = opening + sum(map(resultant, loads), ZERO)
            shears |= {(start.place, 1): opening, (end.place, -1): closing}
            above = [write.number(last, MOMENT), maths.negated(write.number(first, MOMENT))]
            above += maths.terms_of(statics.moment_sum(work, loads, end))
            fraction = maths.over(maths.total(above), write.length(end.at - start.at))
            self.sheet.say(f"For the span {work.between(start, end)}:")
            self.sheet.show(
                work.name("shear", start.after), fraction, write.quantity(opening, FORCE)
            )
            terms = [write.number(opening, FORCE), *maths.terms_of(statics.force_sum(work, loads))]
            self.sheet.show(
                work.name("shear", end.before), maths.total(terms), write.quantity(closing, FORCE)
            )
        self.sheet.say("So the reactions are:")
        for each in self.model.restraints:
            place = each.spot.place
            if each.way == "turn":
                parts = [
                    resolved(self._moments[place, -1]),
                    -resolved(self._moments[place, 1]),
                    -self._applied(each.spot, "turn"),
                ]
            else:
                parts = [shears[place, 1], -shears[place, -1], -self._applied(each.spot, "across")]
            right = maths.total(write.number(part, each.dimension) for part in parts)
            work.equations.add(
                work.reaction_name(each),
                right,
                work.unknowns[each] - sum(parts, ZERO),
                each.dimension,
            )
        work.equations.finish()

    def explanation(self, probe: Probe) -> tuple[str, ...]:
        if probe.quantity != "slope":
            return (
                "The equation holds for any three points 1, 2 and 3 in a row. Take the point and "
                f"two supports, so that its deflection is the only unknown. {_LOAD_TERM}",
                _law(self.model.sense, True),
            )
        terms = [maths.product(maths.whole(2), letter("M", "near")), letter("M", "far")]
        bend = maths.total([maths.product(maths.total(terms), letter("L")), letter("T")])
        return (
            "Half of the equation gives the slope at the end of a span, so take the span from the "
            "point to a support. The slope is that of the chord, changed by the angle below, which "
            f"is clockwise at a left end and counterclockwise at a right end. {_LOAD_TERM}",
            equation(letter("φ"), Quotient(bend, maths.product(_SIX, letter("EI")))),
        )

    def _height(self, spot: Spot) -> Scalar | None:
        hold = next((each for each in self._holds if each.spot.is_at(spot)), None)
        return None if hold is None else self.work.held_at(hold)

    def _spans(self, near: Spot, others: list[Spot], height: Scalar) -> list[_Span]:
        """`height` stands for whichever point is not on a support."""
        self.sheet.say("By statics, the moments there are:")
        found: dict[tuple[float, int], Scalar] = {}

        def moment_at(spot: Spot, side: int) -> Scalar:
            jumps = self._applied(spot, "turn") or self._is_fixed(spot)
            cut = replace(spot, side=2 * side if jumps else 0)
            if cut.key not in found:
                found[cut.key] = statics.at_cut(self.work, "moment", cut)
            return found[cut.key]

        spans = []
        for far in others:
            facing = 1 if far.place > near.place else -1
            here, there = (height if (h := self._height(s)) is None else h for s in (near, far))
            spans.append(
                _Span(near, far, (moment_at(near, facing), moment_at(far, -facing)), (here, there))
            )
        return spans

    def shift(self, probe: Probe) -> Scalar:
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
        term, ratio = self._load_term(span, letter("T"))
        near, other = (write.number(each, MOMENT) for each in span.moments)
        moments = maths.total([maths.times(maths.whole(2), near), other])
        length = maths.scaled(write.number(ratio, PURE), write.length(span.length))
        bend = maths.over(
            maths.total([maths.times(moments, length), write.number(term, RIGIDITY)]), _SIX
        )
        here, there = (write.number(each, _SCALED) for each in span.heights)
        chord = maths.over(maths.total([there, maths.negated(here)]), write.length(span.length))
        angle = ((span.moments[0] * 2 + span.moments[1]) * span.length * ratio + term) / 6
        value = (
            (span.heights[1] - span.heights[0]) / span.length - angle * self.model.sense
        ) * span.facing
        terms = [
            maths.signed(span.facing, chord),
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
        self._equation(self._spans(middle, [first, last], height))
        return work.equations.resolved(height)
