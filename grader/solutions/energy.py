"""Castigliano's theorem, with a dummy load wherever a movement is wanted."""

from __future__ import annotations

from itertools import pairwise

from sympy import Symbol

from grader.mechanics.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.structure import X
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Name, Node, Quotient
from grader.solutions import maths, movements
from grader.solutions.algebra import XI, area_under
from grader.solutions.document import equation, listed
from grader.solutions.loading import Loading, Spot, intensity, moment, tension
from grader.solutions.maths import letter
from grader.solutions.model import Bar
from grader.solutions.parts import Balanced, balanced, distinct
from grader.solutions.released import Released
from grader.solutions.working import Probe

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

    def explanation(self, probe: Probe) -> tuple[str, ...]:
        dummy = letter("Q")
        curvature: Node = Quotient(_M, letter("EI"))
        if self.model.is_heated:
            curvature = maths.total([curvature, movements.KAPPA])
        law = maths.integral(maths.product(curvature, _UNIT), Name(X.name))
        return (
            f"Add a dummy load {maths.inline(dummy)} where the movement is wanted: a force for a "
            f"deflection, or a couple for a slope. Differentiate the energy, and then put "
            f"{maths.inline(dummy, maths.NOUGHT)}. The derivative "
            f"{maths.inline(_UNIT, maths.partial(_M, dummy))} is just the bending moment that a "
            "unit load there causes by itself.",
            equation(letter("δ"), maths.partial(letter("U"), dummy), law),
        )

    def shift(self, probe: Probe) -> Scalar:
        work = self.work
        real, virtual = work.loading(), balanced(work, probe.actions, probe.load_dimension)
        self._say_unit_load(probe, virtual)
        variable = XI if probe.spot.variable else X
        if probe.spot.variable:
            self.sheet.say(
                f"Let {maths.inline(Name(XI.name))} run along the beam, since "
                f"{work.point(probe.spot)} marks the point."
            )
        shares = []
        for bar in self.model.bars:
            inner = [action.spot for action in probe.actions if action.spot.bar == bar.start.bar]
            for start, end in pairwise(distinct([*bar.stations, *inner])):
                cut = work.anywhere(start, end, variable)
                shares.append(self._bending(probe, bar, (start, cut, end), real, virtual.loading))
                shares.append(
                    self._stretching(probe, bar, (start, cut, end), real, virtual.loading)
                )
        shares = [share for share in shares + self._supports(probe, virtual) if share]
        terms = [self.write.number(share, probe.dimension) for share in shares]
        return self.add_up(probe, terms, sum(shares, ZERO))

    def _say_unit_load(self, probe: Probe, virtual: Balanced) -> None:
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

    def _integral(
        self, body: Node, span: tuple[Spot, Spot, Spot], value: Scalar, probe: Probe
    ) -> Scalar:
        start, cut, end = span
        variable: Symbol = cut.variable
        share = area_under(value, start.at, end.at, variable)
        limits = self.write.length(start.at), self.write.length(end.at)
        area = maths.integral(body, Name(variable.name), limits)
        self.sheet.show(area, self.write.quantity(share, probe.dimension))
        return share

    def _bending(
        self, probe: Probe, bar: Bar, span: tuple[Spot, Spot, Spot], real: Loading, virtual: Loading
    ) -> Scalar:
        work, write, (start, cut, end) = self.work, self.write, span
        unit, bending, ratio = moment(virtual, cut), moment(real, cut), bar.ratio_at(cut)
        heating = intensity(real, cut, "turn") * self.model.rigidity
        if not unit or not (bending or heating):
            zero = maths.inline(_M if unit else _UNIT, maths.NOUGHT)
            self.sheet.say(
                f"Nothing comes from {work.between(start, end)}{work.on(bar)}, where {zero}."
            )
            return ZERO
        lever = write.polynomial(unit, MOMENT / probe.load_dimension, cut.variable)
        factor = write.number(ratio, PURE)
        stiffer = (
            f", and the rigidity brings a factor {maths.inline(factor)}" if ratio - ONE else ""
        )
        self.sheet.say(
            f"From {work.point(start)} to {work.point(end)}{work.on(bar)}, "
            f"{maths.inline(_UNIT, lever)}{stiffer}:"
        )
        curvature = maths.scaled(factor, write.polynomial(bending, MOMENT, cut.variable))
        curvature = maths.total([curvature, write.number(heating, MOMENT)])
        return self._integral(
            maths.Times((curvature, lever)), span, (bending * ratio + heating) * unit, probe
        )

    def _stretching(
        self, probe: Probe, bar: Bar, span: tuple[Spot, Spot, Spot], real: Loading, virtual: Loading
    ) -> Scalar:
        if bar.member.EA is None:
            return ZERO
        work, write, (start, cut, end) = self.work, self.write, span
        unit, pull = tension(virtual, cut), tension(real, cut)
        if not (unit and pull):
            return ZERO
        give = self.model.rigidity / exact(bar.member.EA)
        factors = (
            maths.over(
                write.number(self.model.rigidity, RIGIDITY),
                write.number(exact(bar.member.EA), FORCE),
            ),
            write.polynomial(pull, FORCE, cut.variable),
            write.number(unit, FORCE / probe.load_dimension),
        )
        tensions = maths.inline(letter("N"), factors[1]), maths.inline(letter("n"), factors[2])
        law = Quotient(maths.product(letter("N"), letter("n")), letter("EA"))
        self.sheet.say(
            f"Stretching stores energy too. The tensions {work.between(start, end)}{work.on(bar)} "
            f"are {listed(tensions)}, and each unit of length adds {maths.inline(law)}:"
        )
        return self._integral(maths.Times(factors), span, give * pull * unit, probe)

    def _supports(self, probe: Probe, virtual: Balanced) -> list[Scalar]:
        work, write, shares = self.work, self.write, []
        for restraint, reaction in virtual.reactions.items():
            if reaction and (held := work.held_at(restraint)):
                lever = -reaction * self.model.sense
                shares.append(lever * held)
                self.sheet.say(
                    f"The support {work.where(restraint.spot)} moves, so take away the work that "
                    "the unit load's reaction does there:"
                )
                factors = (
                    write.number(lever, FORCE / virtual.per),
                    write.number(held, RIGIDITY * LENGTH),
                )
                self.sheet.show(maths.Times(factors), write.quantity(shares[-1], probe.dimension))
        return shares
