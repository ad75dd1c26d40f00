"""Checks an exact analysis against the stiffness solver."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise

from sympy import Expr

from grader.mechanics.curves.extremes import Extreme
from grader.mechanics.curves.landmarks import float_candidates, peak_size
from grader.mechanics.exact.approximation import approximate, value_at
from grader.mechanics.model.structure import Thermal
from grader.mechanics.queries import Queries, Stretch
from grader.mechanics.second_solver.elements import quadrature
from grader.mechanics.second_solver.stiffness import SectionValues, StiffnessSolution, unloaded_top
from grader.mechanics.solver.analysis import Analysis

_CURVES = ("shear", "moment", "slope", "deflection")
_FRACTIONS = (0.21, 0.68)


class Confirmation:
    """For an analysis with no symbols.

    The stiffness solver is told which gaps are open. That is checked too: only the true state has
    every closed gap pushing and every open one clear.
    """

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        opened = {
            (index, number)
            for index, member in enumerate(analysis.members)
            for number, reaction in enumerate(member.reactions)
            if not reaction.touching
        }
        self.second = StiffnessSolution(analysis.structure, opened)

    @cached_property
    def peaks(self) -> dict[str, float]:
        members = self.analysis.members
        return {name: max(peak_size(getattr(m, name)) for m in members) for name in _CURVES}

    @cached_property
    def _scales(self) -> dict[str, float]:
        """A curve that is zero, such as the moment under settlement alone, borrows from others."""
        members = self.analysis.structure.members
        length = max(approximate(member.length, {}) for member in members)
        EI = max(approximate(step.EI, {}) for member in members for step in member.steps)
        forces = [value_at(r.exact_force, {}) for m in self.analysis.members for r in m.reactions]
        as_force = {"shear": 1.0, "moment": length, "slope": length**2 / EI}
        as_force["deflection"] = as_force["slope"] * length
        forces += [peak_size(member.tension) for member in self.analysis.members]
        force = max(*(self.peaks[name] / as_force[name] for name in _CURVES), *map(abs, forces))
        scales = {name: max(self.peaks[name], 0.01 * force * as_force[name]) for name in _CURVES}
        sways = (peak_size(member.rightward) for member in self.analysis.members)
        return scales | {"tension": force, "rightward": max(scales["deflection"], *sways)}

    def allowance(self, like: str) -> float:
        return self.second.rounding * self._scales[like]

    def disagreements(self) -> Iterator[str]:
        for what, like, exact, second in self._pairs():
            if not abs(exact - second) <= self.allowance(like):
                yield f"{what} is {exact:.9g} by one and {second:.9g} by the other, in N and m"

    def _pairs(self) -> Iterator[tuple[str, str, float, float]]:
        if self.analysis.structure.is_on_ground:
            length = approximate(self.analysis.structure.members[0].length, {})
            push = value_at(self.analysis.ground_pressure, {}) * length
            yield "the ground's whole push", "shear", push, self.second.ground_pressure * length
        for number, link in enumerate(self.analysis.links):
            force = value_at(link.exact_force, {})
            yield f"the force in link {number + 1}", "shear", force, self.second.link_force(number)
        for index, member in enumerate(self.analysis.members):
            yield from self._support_pairs(index)
            names = list(_CURVES)
            if self.analysis.structure.has_thrust:
                names += ["tension"] if member.drifts else ["tension", "rightward"]
            curves = [getattr(member, name).floats({}) for name in names]
            for pieces in zip(*curves, strict=True):
                for fraction in _FRACTIONS:
                    at = pieces[0].start + (pieces[0].end - pieces[0].start) * fraction
                    section = self.second.section(index, at)
                    for name, piece in zip(names, pieces, strict=True):
                        yield (
                            f"the {name} at {at:.4g} m",
                            name,
                            piece.at(at),
                            getattr(section, name),
                        )

    def _support_pairs(self, index: int) -> Iterator[tuple[str, str, float, float]]:
        supports = self.analysis.structure.members[index].supports
        for number, reaction in enumerate(self.analysis.members[index].reactions):
            support, name = supports[number], f"support {number + 1}"
            force, moment = self.second.reaction(index, number)
            yield f"the reaction of {name}", "shear", value_at(reaction.exact_force, {}), force
            yield f"the moment of {name}", "moment", value_at(reaction.exact_moment, {}), moment
            thrust = value_at(reaction.exact_thrust, {})
            yield f"the thrust of {name}", "tension", thrust, self.second.thrust(index, number)
            if support.gap is not None and reaction.touching:
                yield f"the pull of {name}", "shear", 0.0, min(force, 0.0)
            elif support.gap is not None:
                height = self.second.section(index, approximate(support.at, {})).deflection
                clearance = height - unloaded_top(support)
                yield f"the overlap with {name}", "deflection", 0.0, min(clearance, 0.0)

    def _sections(self, stretch: Stretch | None) -> Iterator[tuple[float, SectionValues]]:
        """The second solver's values on a stretch or everywhere, with weights for integration."""
        ends = (stretch.start, stretch.end) if stretch else ()
        start, end = [approximate(at, {}) for at in ends] or (0, math.inf)
        for member in [stretch.member] if stretch else range(len(self.analysis.members)):
            for piece in self.analysis.members[member].moment.floats({}):
                for at, weight in quadrature(max(start, piece.start), min(end, piece.end)):
                    yield weight, self.second.section(member, at)

    def confirms_integral(
        self, integrand: Callable[[SectionValues], float], stretch: Stretch | None, exact: Expr
    ) -> bool:
        total = sum(weight * integrand(section) for weight, section in self._sections(stretch))
        return math.isclose(total, approximate(exact, {}), rel_tol=1e-4, abs_tol=1e-15)

    def confirms_curvature(self, queries: Queries) -> bool:
        """The exact one is the slope's derivative; this one is M/EI, and the heating."""
        for index, member in enumerate(self.analysis.structure.members):
            for piece in queries.curve("curvature", index).floats({}):
                for at in (piece.start + (piece.end - piece.start) * f for f in _FRACTIONS):
                    section = self.second.section(index, at)
                    heating = sum(
                        approximate((load.bottom - load.top) * load.alpha / load.depth, {})
                        for load in member.loads
                        if isinstance(load, Thermal)
                        and approximate(load.start, {}) < at < approximate(load.end, {})
                    )
                    moment = (piece.at(at) - heating) * section.EI
                    if not abs(moment - section.moment) <= self.allowance("moment"):
                        return False
        return True

    def confirms_contraflexure(self, number: int, stretch: Stretch | None, found: Expr) -> bool:
        """The moment has opposite signs on its two sides, and the earlier changes are counted."""
        member, at = stretch.member if stretch else 0, approximate(found, {})
        length = approximate(self.analysis.structure.members[member].length, {})
        before, after = (self.second.section(member, at + s * 1e-6 * length) for s in (-1, 1))
        noise = self.allowance("moment")
        if before.moment * after.moment > 0 and min(abs(before.moment), abs(after.moment)) > noise:
            return False
        # Between its own peaks the moment crosses zero once at most, so none is missed.
        curve = self.analysis.members[member].moment
        pieces, moments = curve.floats({}), []
        for each in float_candidates(curve):
            piece, share = pieces[each.piece], min(max(each.fraction, 1e-7), 1 - 1e-7)
            if (place := piece.start + share * (piece.end - piece.start)) < at:
                moments.append(self.second.section(member, place).moment)
        signs = [moment > 0 for moment in moments if abs(moment) > noise]
        return sum(one != other for one, other in pairwise(signs)) == number - 1

    def confirms_redundants(self, count: Expr) -> bool:
        """With every gap closed."""
        return bool(StiffnessSolution(self.analysis.structure).redundants() == count)

    def confirms_extreme(
        self, quantity: str, stretch: Stretch | None, found: Extreme, sense: int = 0
    ) -> bool:
        """The size is reached where it is said to be, and passed nowhere with the same `sense`."""

        def size_at(section: SectionValues) -> float:
            value: float = getattr(section, quantity)
            return value * sense if sense else abs(value)

        size, at = abs(approximate(found.value, {})), approximate(found.at, {})
        member = stretch.member if stretch else 0
        hair = 1e-9 * approximate(self.analysis.structure.members[member].length, {})
        beside = [self.second.section(member, at + step) for step in (-hair, hair)]
        there = min(abs(size_at(section) - size) for section in beside)
        greatest = max(size_at(section) for _, section in self._sections(stretch))
        return bool(max(there, greatest - size) <= 10 * self.allowance(quantity))
