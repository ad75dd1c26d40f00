"""Castigliano's theorem, with a dummy load wherever a movement is wanted."""

from itertools import pairwise

from grader.mechanics.exact.scalars import Scalar, exact
from grader.mechanics.model.structure import X
from grader.notation.dimensions import FORCE, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Name, Node, Quotient
from grader.solutions.algebra import XI
from grader.solutions.model.loads import Spot, distinct, intensity, moment, tension
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import equation, listed
from grader.solutions.sheet.maths import letter
from grader.solutions.standard_cases.cutting import Balanced, balanced
from grader.solutions.standard_cases.released_structure import Released
from grader.solutions.steps import imposed_movements
from grader.solutions.steps.sums import Shares
from grader.solutions.steps.working import SoughtMovement

_M, _UNIT = letter("M"), letter("m")


class Energy(Released):
    title = "Strain energy"
    plan = (
        "The loads store energy in the beam as they bend it. By Castigliano's theorem, the "
        "derivative of that energy with respect to a load is the movement in the direction of "
        "that load, so everything follows from integrals of the bending moment."
    )

    def set_out(self) -> None:
        for bar in range(len(self.model.bars)):
            self.write_moments(bar)

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        dummy = letter("Q")
        curvature: Node = Quotient(_M, letter("EI"))
        if self.model.is_heated:
            curvature = maths.total([curvature, imposed_movements.KAPPA])
        law = maths.integral(maths.product(curvature, _UNIT), Name(X.name))
        return (
            f"Add a dummy load {maths.inline(dummy)} where the movement is wanted: a force for a "
            f"deflection, or a couple for a slope. Differentiate the energy, and then put "
            f"{maths.inline(dummy, maths.NOUGHT)}. The derivative "
            f"{maths.inline(_UNIT, maths.partial(_M, dummy))} is just the bending moment that a "
            "unit load there causes by itself.",
            equation(letter("δ"), maths.partial(letter("U"), dummy), law),
        )

    def shift(self, probe: SoughtMovement) -> Scalar:
        work = self.work
        virtual = balanced(work, probe.actions, probe.load_dimension)
        self._say_unit_load(probe, virtual)
        variable = XI if probe.spot.variable else X
        if probe.spot.variable:
            self.sheet.say(
                f"Let {maths.inline(Name(XI.name))} run along the beam, since "
                f"{work.point(probe.spot)} marks the point."
            )
        shares = Shares(work, probe.name, probe.dimension)
        for bar in self.model.bars:
            inner = [action.spot for action in probe.actions if action.spot.bar == bar.start.bar]
            for ends in pairwise(distinct([*bar.stations, *inner])):
                cut = work.anywhere(*ends, variable)
                self._add_bending(ends, cut, virtual, shares)
                self._add_stretching(ends, cut, virtual, shares)
        self._add_supports(virtual, shares)
        return shares.total()

    def _say_unit_load(self, probe: SoughtMovement, virtual: Balanced) -> None:
        work, kind = self.work, "couple" if probe.quantity == "slope" else "force"
        loads = [f"a unit {work.direction(a)} {kind} {work.where(a.spot)}" for a in probe.actions]
        reactions = [
            maths.inline(
                work.reaction_name(each), self.write.quantity(size, each.dimension / virtual.per)
            )
            for each, size in virtual.reactions.items()
            if size
        ]
        caused = f" By statics, its reactions are {listed(reactions)}." if reactions else ""
        self.sheet.say(f"Apply {listed(loads)}.{caused}")

    def _add_bending(
        self, ends: tuple[Spot, Spot], cut: Spot, virtual: Balanced, shares: Shares
    ) -> None:
        work, write, bar = self.work, self.write, self.model.bars[cut.bar]
        unit, bending = moment(virtual.loading, cut), moment(work.loading(), cut)
        heating = intensity(self.model.loads, cut, "turn") * self.model.rigidity
        stretch = f"{work.point(ends[0])} to {work.point(ends[1])}{work.on(bar)}"
        if not unit or not (bending or heating):
            zero = maths.inline(_M if unit else _UNIT, maths.NOUGHT)
            self.sheet.say(f"From {stretch}, {zero}, so bending adds nothing.")
            return
        lever, ratio = write.polynomial(unit, MOMENT / virtual.per, cut.variable), bar.ratio_at(cut)
        self.sheet.say(
            f"From {stretch}{work.scaling(ratio, 'the moment')}, the unit load gives "
            f"{maths.inline(_UNIT, lever)}:"
        )
        written = write.polynomial(bending, MOMENT, cut.variable)
        terms = [maths.scaled(write.number(ratio, PURE), written), write.number(heating, MOMENT)]
        body = maths.Times((maths.total(terms), lever))
        shares.add_integral(body, (bending * ratio + heating) * unit, ends, cut)

    def _add_stretching(
        self, ends: tuple[Spot, Spot], cut: Spot, virtual: Balanced, shares: Shares
    ) -> None:
        work, write, bar = self.work, self.write, self.model.bars[cut.bar]
        unit, pull = tension(virtual.loading, cut), tension(work.loading(), cut)
        if bar.member.EA is None or not (unit and pull):
            return
        rigidity, stiffness = self.model.rigidity, exact(bar.member.EA)
        factors = (
            maths.over(write.number(rigidity, RIGIDITY), write.number(stiffness, FORCE)),
            write.polynomial(pull, FORCE, cut.variable),
            write.number(unit, FORCE / virtual.per),
        )
        tensions = maths.inline(letter("N"), factors[1]), maths.inline(letter("n"), factors[2])
        law = Quotient(maths.product(letter("N"), letter("n")), letter("EA"))
        self.sheet.say(
            f"Stretching stores energy too. The tensions {work.between(*ends)}{work.on(bar)} "
            f"are {listed(tensions)}, and each unit of length adds {maths.inline(law)}:"
        )
        shares.add_integral(maths.Times(factors), rigidity / stiffness * pull * unit, ends, cut)

    def _add_supports(self, virtual: Balanced, shares: Shares) -> None:
        work, write = self.work, self.write
        for restraint, reaction in virtual.reactions.items():
            if reaction and (held := work.held_at(restraint)):
                self.sheet.say(
                    f"The support {work.where(restraint.spot)} moves, so take away the work that "
                    "the unit load's reaction does there:"
                )
                force = reaction * self.model.sense
                factors = (
                    write.number(force, restraint.dimension / virtual.per),
                    write.number(held, work.probe_of(restraint).dimension),
                )
                shares.add(-force * held, maths.negated(maths.Times(factors)))
