"""Works stresses and movements from a student's own centroid, I, Q, moment or shear force."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import Expr

from grader.feedback.earlier_answers import EarlierAnswer, as_one_result
from grader.mechanics.exact.scalars import ONE, Scalar, exact
from grader.mechanics.queries import Stretch
from grader.mechanics.sections import unit_stresses
from grader.mechanics.sections.geometry import Geometry
from grader.mechanics.sections.unit_stresses import Fibre
from grader.notation.tree import Call
from grader.results.entry import Arguments, SectionResult
from grader.results.table import RESULTS
from grader.variants.positions import arguments_of, result
from grader.variants.scope import Scope

_MOMENTS = ("moment", "max_moment", "max_sagging_moment", "max_hogging_moment", "reaction_moment")
_FORCES = ("shear", "max_shear", "reaction")


def scopes_with_beliefs(scope: Scope, sources: Sequence[EarlierAnswer]) -> Iterator[Scope]:
    """One for each way in which the student may have gone on from these answers."""
    if not scope.template.sections:
        return
    wrong = (each for each in sources if each.is_wrong and not each.question.of_x)
    found = filter(None, (as_one_result(each, scope) for each in wrong))
    claims = [(call.function, exact(value), exact(right)) for call, value, right in found if right]
    names = {name for name, *_ in claims}
    if claims:
        yield replace(scope, result=_Beliefs(claims, moves_axis=False).result)
    if "centroid" in names and "second_moment" not in names:
        yield replace(scope, result=_Beliefs(claims, moves_axis=True).result)


@dataclass(frozen=True)
class _Beliefs:
    claims: Sequence[tuple[str, Scalar, Scalar]]
    """Each has a result's name, the student's value and the right one."""
    moves_axis: bool
    """Whether I is taken about the student's own neutral axis."""

    def _believed(self, true: Scalar, *names: str) -> Scalar:
        """A claim counts wherever its right value has the size of the one that is needed."""
        for name, value, right in self.claims:
            if name in names and not right * right - true * true:
                return true * value / right
        return true

    def _axis(self, geometry: Geometry) -> Scalar:
        return self._believed(geometry.centroid, "centroid")

    def _second_moment(self, geometry: Geometry) -> Scalar:
        if self.moves_axis:
            shift = self._axis(geometry) - geometry.centroid
            return geometry.second_moment + geometry.area * shift * shift
        return self._believed(geometry.second_moment, "second_moment")

    def _modulus(self, geometry: Geometry) -> Scalar:
        axis = self._axis(geometry)
        return self._second_moment(geometry) / geometry.sorted((axis, geometry.depth - axis))[-1]

    def result(self, scope: Scope, call: Call, over: Stretch | None) -> Expr:
        entry, true = RESULTS[call.function], result(scope, call, over)
        sections = scope.sections
        if isinstance(entry, SectionResult):
            factor = self._factor(entry, scope, arguments_of(scope, call, over)) if true else ONE
        elif entry.needs_movement and not entry.is_position and len(sections.geometries) == 1:
            factor = sections.geometry().second_moment / self._second_moment(sections.geometry())
        else:
            return true
        return true * sections.written(factor)

    def _factor(self, entry: SectionResult, scope: Scope, a: Arguments) -> Scalar:
        """The student's value over the true one."""
        sections, name = scope.sections, entry.name
        if entry.peak:
            peak = sections.peak(entry.peak, a.stretch)
            scaled = self._shearing if entry.peak == "shear" else self._bending
            return scaled(peak.geometry, peak.fibre, peak.action)
        geometry = sections.geometry(a.place, a.side)
        if name == "second_moment":
            return self._second_moment(geometry) / geometry.second_moment
        if name == "section_modulus":
            return self._modulus(geometry) / geometry.section_modulus
        if name == "bending_stress":
            fibre = unit_stresses.bending(geometry, exact(a.height), a.part)
            return self._bending(geometry, fibre, sections.action("moment", a.place, a.side))
        if name in ("shear_stress", "shear_flow"):
            force = sections.action("shear", a.place, a.side)
            return self._shearing(geometry, Fibre(exact(a.height), ONE), force)
        return ONE

    def _bending(self, geometry: Geometry, fibre: Fibre, moment: Scalar) -> Scalar:
        factor = self._believed(moment, *_MOMENTS) / moment
        modulus = fibre.ratio / fibre.stress
        if (believed := self._believed(modulus, "section_modulus")) - modulus:
            return factor * modulus / believed
        arm = (self._axis(geometry) - fibre.height) / (geometry.centroid - fibre.height)
        return factor * arm * geometry.second_moment / self._second_moment(geometry)

    def _shearing(self, geometry: Geometry, fibre: Fibre, force: Scalar) -> Scalar:
        Q = geometry.first_moment(fibre.height)
        flow = self._believed(force, *_FORCES) * self._believed(Q, "first_moment")
        return flow / (force * Q) * geometry.second_moment / self._second_moment(geometry)
