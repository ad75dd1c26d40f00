"""The moments over a beam's supports by the three-moment equation, and then its reactions."""

from dataclasses import replace
from itertools import pairwise

from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.notation.dimensions import FORCE, MOMENT
from grader.solutions.methods.three_moment.equation import LOAD_TERM, Span, law, write_equation
from grader.solutions.model.loads import (
    Action,
    ModelLoad,
    Spot,
    bending_loads,
    resultant,
    turning,
    within,
)
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage
from grader.solutions.steps import statics
from grader.solutions.steps.working import Working


class ContinuousBeam:
    def __init__(self, work: Working) -> None:
        self._work = work
        self._model, self._sheet, self._write = work.model, work.sheet, work.write
        self._holds = [each for each in work.model.restraints if each.way == "vertical"]
        self._supports = [each.spot for each in self._holds]
        self._moments: dict[tuple[float, int], Scalar] = {}
        """On each side of each support."""

    def moment(self, support: Spot, side: int) -> Scalar:
        return self._work.equations.resolved(self._moments[support.place, side])

    def moment_jumps(self, spot: Spot) -> bool:
        return bool(self._applied(spot, "turn")) or self._is_fixed(spot)

    def _is_fixed(self, spot: Spot) -> bool:
        return any(each.way == "turn" and each.spot.is_at(spot) for each in self._model.restraints)

    def _applied(self, spot: Spot, axis: str) -> Scalar:
        here = within(self._model.loads, spot.before, spot.after, "across", "turn")
        return sum((w.size for w in here if isinstance(w, Action) and w.axis == axis), ZERO)

    def _overhang(self, side: int) -> list[ModelLoad]:
        bar, loads = self._model.bars[0], self._model.loads
        if side < 0:
            return bending_loads(loads, bar.start.before, self._supports[0].before)
        return bending_loads(loads, self._supports[-1].after, bar.end.after)

    def find_moments(self) -> None:
        """Where a support gives under its reaction, they are settled only with the reactions."""
        if self._moments:
            return
        self._sheet.step(
            "The moments at the supports",
            Stage.STATICS,
            "Take the bending moments at the supports as the unknowns. At a pinned end the moment "
            "is already known: it is zero, or else that of the overhang or of a couple there.",
        )
        needed = [(n, sides) for n in range(len(self._supports)) for sides in self._name_moments(n)]
        self._sheet.step(
            "The three-moment equations",
            Stage.MOVEMENT,
            "Write the equation once for each unknown moment, with that support as the middle of "
            "three points 1, 2 and 3. A fixed support counts as having a span of no length on its "
            f"other side. {LOAD_TERM}",
            law(self._model.sense, any(each.moves for each in self._holds)),
        )
        for index, sides in needed:
            self._sheet.say(f"<strong>At {self._work.point(self._supports[index])}</strong>:")
            write_equation(self._work, [self._span(index, side) for side in sides])
        if not any(each.flexibility for each in self._holds):
            self._work.equations.finish()

    def _name_moments(self, index: int) -> list[list[int]]:
        """Gives the equations that a support needs, each as the sides on which it has spans."""
        work, write, spot = self._work, self._write, self._supports[index]
        spans = [side for side in (-1, 1) if 0 <= index + side < len(self._supports)]
        couple, moments = self._applied(spot, "turn"), dict[int, Scalar]()
        for side in {-1, 1} - set(spans):
            moments[side] = sum((turning(w, spot) for w in self._overhang(side)), ZERO) * side
        needed = [[side] for side in spans] if self._is_fixed(spot) else [spans] * (len(spans) - 1)
        for sides in needed:
            is_split = self.moment_jumps(spot) and (len(spans) == 2 or self._overhang(-sides[0]))
            name = work.name("moment", replace(spot, side=sides[0] if is_split else 0))
            moments[sides[0]] = write.unknown(name, MOMENT)
            self._sheet.say(f"{maths.inline(name)} is unknown.")
        for side in {-1, 1} - moments.keys():
            moments[side] = moments[-side] - couple * side
            if len(spans) == 1:
                overhang = statics.moment_sum(work, self._overhang(-side), spot, -side)
                terms = [*maths.terms_of(overhang), write.number(-couple * side, MOMENT)]
                result = write.quantity(moments[side], MOMENT)
                self._sheet.show(work.name("moment", spot), maths.total(terms), result)
            elif couple:
                self._sheet.say("The couple there makes the moment jump:")
                self._sheet.show(
                    work.name("moment", spot.after), write.number(moments[side], MOMENT)
                )
        self._moments |= {(spot.place, side): value for side, value in moments.items()}
        return needed

    def _span(self, index: int, side: int) -> Span:
        near, far = self._holds[index], self._holds[index + side]
        moments = self.moment(near.spot, side), self.moment(far.spot, -side)
        heights = self._work.held_at(near), self._work.held_at(far)
        return Span(near.spot, far.spot, moments, heights)

    def find_reactions(self) -> None:
        work = self._work
        self._sheet.step(
            "Reactions",
            Stage.MOVEMENT,
            "Take each span as a free body, with its end moments. Moments about its right end "
            "give the shear at its left, and the loads then give the shear at its right. A "
            "reaction is the jump in the shear at its support, less any force applied there.",
        )
        shears = {}
        for spot, side in ((self._supports[0], -1), (self._supports[-1], 1)):
            terms, shear = statics.one_side(work, "shear", self._overhang(side), spot, side < 0)
            shears[spot.place, side] = shear
            if shear:
                self._sheet.say(f"For the overhang at {work.point(spot)}:")
                name = work.name("shear", replace(spot, side=side))
                self._sheet.show(name, terms, self._write.quantity(shear, FORCE))
        for start, end in pairwise(self._supports):
            shears[start.place, 1], shears[end.place, -1] = self._end_shears(start, end)
        self._sheet.say("So the reactions are:")
        for each in self._model.restraints:
            spot, place = each.spot, each.spot.place
            if each.way == "turn":
                parts = [self.moment(spot, -1), -self.moment(spot, 1), -self._applied(spot, "turn")]
            else:
                parts = [shears[place, 1], -shears[place, -1], -self._applied(spot, "across")]
            right = maths.total(self._write.number(part, each.dimension) for part in parts)
            residual = work.unknowns[each] - sum(parts, ZERO)
            work.equations.add(work.reaction_name(each), right, residual, each.dimension)
        work.equations.finish()

    def _end_shears(self, start: Spot, end: Spot) -> tuple[Scalar, Scalar]:
        work, write, length = self._work, self._write, end.at - start.at
        loads = bending_loads(self._model.loads, start.after, end.before)
        first, last = self.moment(start, 1), self.moment(end, -1)
        opening = (last - first + sum((turning(w, end) for w in loads), ZERO)) / length
        closing = opening + sum(map(resultant, loads), ZERO)
        above = [write.number(last, MOMENT), maths.negated(write.number(first, MOMENT))]
        above += maths.terms_of(statics.moment_sum(work, loads, end))
        fraction = maths.over(maths.total(above), write.length(length))
        self._sheet.say(f"For the span {work.between(start, end)}:")
        self._sheet.show(work.name("shear", start.after), fraction, write.quantity(opening, FORCE))
        terms = [write.number(opening, FORCE), *maths.terms_of(statics.force_sum(work, loads))]
        self._sheet.show(
            work.name("shear", end.before), maths.total(terms), write.quantity(closing, FORCE)
        )
        return opening, closing
