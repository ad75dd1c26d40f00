"""The conjugate-beam method: slopes and deflections are a second beam's shears and moments."""

from dataclasses import dataclass, replace

from sympy import S

from grader.figures.canvas import Figure
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.mechanics.model.support_kinds import Way
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import LENGTH, RIGIDITY, Dimension
from grader.notation.tree import Node
from grader.solutions.algebra import unknowns_in
from grader.solutions.curves.curves import curve_of
from grader.solutions.method import Method
from grader.solutions.methods.conjugate_beam import supports
from grader.solutions.methods.moment_area.areas import Areas
from grader.solutions.model.loads import Spot
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Model, Restraint
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation, listed
from grader.solutions.sheet.maths import letter
from grader.solutions.standard_cases.released_structure import Released
from grader.solutions.steps import imposed_movements, statics
from grader.solutions.steps.working import SoughtMovement, Working

_SCALED = RIGIDITY * LENGTH
_SHEAR, _MOMENT = "V′", "M′"


@dataclass(frozen=True, eq=False)
class _Reaction:
    """EI times an upward force on the conjugate beam, or the sagging moment at one of its ends."""

    spot: Spot
    is_force: bool
    size: Scalar

    @property
    def name(self) -> Node:
        return letter("R′" if self.is_force else _MOMENT, self.spot.name)

    @property
    def dimension(self) -> Dimension:
        return RIGIDITY if self.is_force else _SCALED


@dataclass(frozen=True, eq=False)
class _Sum:
    letters: Node
    numbers: Node
    value: Scalar


class ConjugateBeam(Method):
    title = "The conjugate-beam method"
    plan = (
        "Load an imaginary beam of the same length with the diagram of bending moment over "
        "rigidity. With its supports chosen to match, the shear force in this conjugate beam is "
        "the real slope and its bending moment is the real deflection, so statics finds both."
    )

    def __init__(self, work: Working) -> None:
        super().__init__(work)
        self._bar = self.model.bars[0]
        self._areas = Areas(work)
        self._reactions: list[_Reaction] = []
        self._unused = list(self.model.restraints)

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        if len(model.bars) > 1 or model.is_frame:
            return "A conjugate beam stands for one level beam, which this is not."
        ends = (model.bars[0].start, model.bars[0].end)
        if any(r.way == "turn" and not any(map(r.spot.is_at, ends)) for r in model.restraints):
            return (
                "A support holds the slope part of the way along this beam, and no ordinary "
                "support or hinge of a conjugate beam matches that."
            )
        return Released.obstacle(model, equilibrium)

    def analyse(self) -> None:
        work = self.work
        before = {each: work.reaction(each) for each in work.equilibrium.kept}
        self.write_moments(0)
        self._areas.list_all()
        self._set_up()
        self._balance()
        statics.remaining_reactions(work, before)
        if work.equilibrium.redundants:
            self._areas.list_again()

    def _set_up(self) -> None:
        work, sheet, bar = self.work, self.sheet, self._bar
        way = "upward" if self.model.sense > 0 else "downward"
        sheet.step(
            "The conjugate beam",
            Stage.MOVEMENT,
            "Choose supports that give a shear force wherever the real beam can turn, and a "
            "bending moment wherever it can deflect. A fixed end and a free end change places, as "
            "do an inner support and a hinge, and a simple support at an end stays. The areas are "
            f"the loads: a positive one acts {way}, at its centroid.",
        )
        sheet.table(
            ["At", "Real beam", "Conjugate beam"],
            [[work.point(c.spot), c.real, c.conjugate] for c in supports.counterparts(self.model)],
        )
        sheet.illustrate(self._draw)
        self._hold_end(bar.start, 1)
        for hinge in bar.hinges:
            self._add_unknown(hinge, is_force=True)
        self._hold_end(bar.end, -1)
        unknown = [each for each in self._reactions if self._is_own_unknown(each)]
        phrases = [
            f"the {kind}{'s' * (len(names) > 1)} {listed(names)}"
            for is_force, kind in ((True, "upward force"), (False, "sagging moment"))
            if (names := [maths.inline(each.name) for each in unknown if each.is_force == is_force])
        ]
        if phrases:
            sheet.say(f"Its supports apply {', and '.join(phrases)}.")

    def _is_own_unknown(self, reaction: _Reaction) -> bool:
        return self._holding(reaction.spot, "turn" if reaction.is_force else "vertical") is None

    def _holding(self, spot: Spot, way: Way) -> Restraint | None:
        return next((r for r in self.model.restraints if r.way == way and r.spot.is_at(spot)), None)

    def _add_unknown(self, spot: Spot, is_force: bool) -> None:
        blank = _Reaction(spot, is_force, ZERO)
        size = self.write.unknown(self.work.with_rigidity(blank.name), blank.dimension)
        self._reactions.append(replace(blank, size=size))

    def _hold_end(self, end: Spot, inward: int) -> None:
        """A movement that the real support fixes is a known load on the conjugate beam."""
        for is_force in (True, False):
            restraint = self._holding(end, "turn" if is_force else "vertical")
            if restraint is None:
                self._add_unknown(end, is_force)
                continue
            self._unused.remove(restraint)
            if held := self.work.held_at(restraint):
                known = _Reaction(end, is_force, held * inward if is_force else held)
                self._reactions.append(known)
                what = "an upward force" if is_force else "a sagging moment"
                self.sheet.say(
                    f"{imposed_movements.condition(self.work, restraint)}, so the conjugate beam "
                    f"also carries {what} there:"
                )
                size = self.write.quantity(known.size, known.dimension)
                self.sheet.show(self.work.with_rigidity(known.name), size)

    def _draw(self) -> Figure:
        """Called when the page is written, by which time any redundants are known."""
        slope = curve_of(self, "slope", Stretch(0, S.Zero, self._bar.member.length))
        pieces = list(map(polynomials.differentiated, slope.polynomials))
        return supports.figure(
            self.model, replace(slope, polynomials=pieces).times(S(self.model.sense))
        )

    def _balance(self) -> None:
        work, bar = self.work, self._bar
        lead = "The forces on the conjugate beam balance, and so do their moments."
        if self._unused:
            lead += (
                " At each of its hinges, the moment of all that lies on one side is the deflection "
                "of the real support, which is zero unless that moves."
            )
        if work.equilibrium.redundants:
            lead += " These equations also give the real beam's redundants."
        self.sheet.step("Equilibrium of the conjugate beam", Stage.MOVEMENT, lead)
        for restraint in self._unused:
            spot, is_moment = restraint.spot, restraint.way == "vertical"
            is_left = self._simpler_side(spot, is_moment)
            self.sheet.say(
                f"{imposed_movements.condition(work, restraint)}. "
                f"{'Moments about' if is_moment else 'Forces as far as'} {work.point(spot)}, "
                f"{statics.side_note(bar, is_left)}:"
            )
            self._equate(self._cut(spot, is_moment, is_left), work.held_at(restraint), is_moment)
        # About an end with an unknown force, if there is one, so that it drops out.
        is_left = not self._holding(bar.end, "turn") or bool(self._holding(bar.start, "turn"))
        pivot = bar.end if is_left else bar.start
        there = (r.size for r in self._reactions if r.spot is pivot and not r.is_force)
        self.sheet.say(f"Moments about {work.point(pivot)}, for the whole conjugate beam:")
        self._equate(self._cut(pivot, True, is_left), sum(there, ZERO), is_moment=True)
        self.sheet.say("Forces on the whole conjugate beam, upward positive:")
        self._equate(self._cut(bar.end.after, False, is_left=True), ZERO, is_moment=False)
        work.equations.finish()

    def _equate(self, found: _Sum, target: Scalar, is_moment: bool) -> None:
        dimension = _SCALED if is_moment else RIGIDITY
        right = self.write.number(target, dimension)
        self.work.equations.add(found.numbers, right, found.value - target, dimension)

    def _simpler_side(self, spot: Spot, is_moment: bool) -> bool:
        """Whether it is the left. An end is taken from its own side, where only a reaction acts."""
        if spot.variable or spot.is_at(self._bar.start) or spot.is_at(self._bar.end):
            return not spot.is_at(self._bar.end)

        def effort(is_left: bool) -> tuple[int, int]:
            sizes = [self._resolved(each) for each in self._acting(spot, is_moment, is_left)]
            passed = [s for s in self._bar.stations if (s.place < spot.place) == is_left]
            stretches = len(passed) - any(map(spot.is_at, passed))
            return sum(bool(unknowns_in(size)) for size in sizes), stretches + len(sizes)

        return effort(True) <= effort(False)

    def _resolved(self, reaction: _Reaction) -> Scalar:
        return self.work.equations.resolved(reaction.size)

    def _acting(self, spot: Spot, is_moment: bool, is_left: bool) -> list[_Reaction]:
        """The reactions on one side of a cut. A cut at an end is just inside the beam."""
        own_end = self._bar.start if is_left else self._bar.end
        return [
            each
            for each in self._reactions
            if (is_moment or each.is_force)
            and (
                each.spot is own_end
                or (each.spot.key < spot.key if is_left else each.spot.key > spot.key)
            )
        ]

    def _cut(self, spot: Spot, is_moment: bool, is_left: bool) -> _Sum:
        """EI times the conjugate beam's shear force or bending moment, from one side."""
        write, facing = self.write, 1 if is_left else -1
        sign = 1 if is_moment else facing
        letters, numbers, value = [], [], ZERO
        for reaction in self._acting(spot, is_moment, is_left):
            name, size = self.work.with_rigidity(reaction.name), self._resolved(reaction)
            written = write.number(size, reaction.dimension)
            if is_moment and reaction.is_force:
                arm = (spot.at - reaction.spot.at) * facing
                name, written = (maths.times(each, write.length(arm)) for each in (name, written))
                size *= arm
            letters.append(maths.signed(sign, name))
            numbers.append(maths.signed(sign, written))
            value += size * sign
        sign *= self.model.sense
        end = self._bar.start if is_left else self._bar.end
        names, sizes, total = self._areas.between(spot, end, with_arms=is_moment)
        letters += [maths.signed(sign, each) for each in names]
        numbers += [maths.signed(sign, each) for each in sizes]
        terms = (term for each in numbers for term in maths.terms_of(each))
        return _Sum(maths.total(letters), maths.total(terms), value + total * sign)

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        if probe.quantity == "slope":
            return (
                "The slope is the shear force in the conjugate beam. Cut that at the point, and "
                "add the upward forces on the left of the cut, or the downward ones on the right.",
                equation(letter("θ"), letter(_SHEAR)),
            )
        return (
            "The deflection is the bending moment in the conjugate beam. Cut that at the point, "
            "and add the moments of all that acts on one side, sagging positive. Each area "
            f"{maths.inline(letter('A'))} has the arm {maths.inline(letter('d'))} from its "
            "centroid to the cut.",
            equation(letter("y"), letter(_MOMENT)),
        )

    def shift(self, probe: SoughtMovement) -> Scalar:
        spot, is_moment, write = probe.spot, probe.quantity != "slope", self.write
        is_left = self._simpler_side(spot, is_moment)
        found = self._cut(spot, is_moment, is_left)
        written = write.polynomial if spot.variable else write.quantity
        name = letter(_MOMENT if is_moment else _SHEAR, spot.name)
        is_end = spot.is_at(self._bar.start) or spot.is_at(self._bar.end)
        self.sheet.show(
            *map(self.work.with_rigidity, (probe.name, name)),
            found.letters,
            found.numbers,
            written(found.value, probe.dimension),
            note="" if is_end else statics.side_note(self._bar, is_left),
        )
        return found.value
