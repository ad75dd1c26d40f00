"""The unit-load method: virtual work, with a unit load wherever a movement is wanted."""

from collections.abc import Iterator
from itertools import pairwise

from grader.mechanics.exact.scalars import Scalar, exact
from grader.mechanics.model.structure import X
from grader.notation.dimensions import FORCE, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Name, Node, Quotient
from grader.solutions.algebra import XI
from grader.solutions.model.loads import Spot, distinct, intensity, moment, tension
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import equation, listed, unbroken
from grader.solutions.sheet.maths import letter
from grader.solutions.standard_cases.cutting import Balanced, balanced
from grader.solutions.standard_cases.released_structure import Released
from grader.solutions.steps import imposed_movements
from grader.solutions.steps.sums import Shares
from grader.solutions.steps.working import SoughtMovement

_M, _UNIT = letter("M"), letter("m")


class MomentProducts(Released):
    """Integrates the real moment times that of a unit load, as Castigliano's theorem does too."""

    def set_out(self) -> None:
        for bar in range(len(self.model.bars)):
            self.write_moments(bar)

    def law(self) -> Node:
        curvature: Node = Quotient(_M, letter("EI"))
        if self.model.is_heated:
            curvature = maths.total([curvature, imposed_movements.KAPPA])
        return maths.integral(maths.product(curvature, _UNIT), Name(X.name))

    def shift(self, probe: SoughtMovement) -> Scalar:
        work = self.work
        virtual = balanced(work, probe.actions, probe.load_dimension)
        self._say_unit_load(probe, virtual)
        if probe.spot.variable:
            self.sheet.say(
                f"Let {maths.inline(Name(XI.name))} run along the beam, since "
                f"{work.point(probe.spot)} marks the point."
            )
        self.set_out_virtual(probe, virtual)
        shares = Shares(work, probe.name, probe.dimension)
        for ends, cut in self.stretches(probe):
            self._add_bending(ends, cut, virtual, shares)
            self._add_stretching(ends, cut, virtual, shares)
        self._add_supports(virtual, shares)
        return shares.total()

    def set_out_virtual(self, probe: SoughtMovement, virtual: Balanced) -> None:
        """Whatever is shown of the unit load before the integrals."""

    def stretches(self, probe: SoughtMovement) -> Iterator[tuple[tuple[Spot, Spot], Spot]]:
        """The ends of each on which both moments have one formula, and any point of it."""
        for bar in self.model.bars:
            inner = [action.spot for action in probe.actions if action.spot.bar == bar.start.bar]
            for ends in pairwise(distinct([*bar.stations, *inner])):
                yield ends, self.work.anywhere(*ends, XI if probe.spot.variable else X)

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
            f"Stretching counts too. The tensions {work.between(*ends)}{work.on(bar)} "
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


class UnitLoad(MomentProducts):
    title = "The unit-load method"
    plan = (
        "Use virtual work. Put a unit load, by itself, where the movement is wanted. The work that "
        "it does on the real movement equals the work that its bending moment does on the real "
        "curvature, so the movement is an integral of the product of the two moments."
    )

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        structure = "released structure" if self.redundants else "structure"
        return (
            f"Take the real loads off the {structure}, and apply a unit force for a deflection or "
            "a unit couple for a slope, in the positive direction. Find its reactions and its "
            f"bending moment {maths.inline(_UNIT)}, with the same origin and sign as the real "
            f"moment {maths.inline(_M)}. A negative result is a movement against the unit load.",
            equation(maths.times(maths.UNITY, letter("δ")), self.law()),
        )

    def set_out_virtual(self, probe: SoughtMovement, virtual: Balanced) -> None:
        work, write = self.work, self.write
        if not probe.spot.variable:
            self.illustrate_unit_load(probe)
        rows: list[list[str | Node]] = []
        for (start, end), cut in self.stretches(probe):
            assert cut.variable is not None
            bar, real = self.model.bars[cut.bar], moment(work.loading(), cut)
            rows.append(
                [
                    unbroken(f"{work.point(start)} to {work.point(end)}") + work.on(bar),
                    write.polynomial(real, MOMENT, cut.variable),
                    write.polynomial(
                        moment(virtual.loading, cut), MOMENT / virtual.per, cut.variable
                    ),
                ]
            )
        headings = [f"Real moment {maths.inline(_M)}", f"Virtual moment {maths.inline(_UNIT)}"]
        self.sheet.table(["Stretch", *headings], rows)
