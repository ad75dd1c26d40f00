"""A variant's scope, in which every formula is worked out with one slip made."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from sympy import Expr

from grader.diagnosis.slip import Slip
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.queries import Queries, Stretch
from grader.mechanics.sections.geometry import Geometry
from grader.mechanics.sections.stresses import SectionQueries
from grader.notation.tree import Node
from grader.templates.faults import Origin
from grader.variants.scope import Scope


@dataclass(frozen=True, eq=False, kw_only=True)
class SlippedScope(Scope):
    slip: Slip
    _rewriting: set[Node] = field(default_factory=set, init=False)

    @classmethod
    def of(cls, scope: Scope, slip: Slip) -> SlippedScope:
        """It shares what the slip leaves alone. A copy, as `solve` makes, starts afresh."""
        shared = (scope.template, scope.values, scope.result, scope.solve, scope.symbols)
        slipped = cls(*shared, slip.solver, labels=scope.labels, slip=slip)
        untouched = () if slip.rewrites or slip.reshape else ("geometries", "structure")
        with suppress(MechanicsError):
            vars(slipped).update({name: getattr(scope, name) for name in ("region", *untouched)})
        return slipped

    def _value(self, node: Node, over: Stretch | None, settle: bool) -> Expr:
        rewrites = self.slip.rewrites
        if not rewrites or node not in rewrites or node in self._rewriting:
            return super()._value(node, over, settle)
        # What takes a formula's place may hold that formula.
        self._rewriting.add(node)
        try:
            return super()._value(rewrites[node], over, settle)
        finally:
            self._rewriting.remove(node)

    @cached_property
    def queries(self) -> Queries:
        return self.slip.reader(self.analysis, self.template.convention)

    @cached_property
    def geometries(self) -> dict[Origin, Geometry]:
        reshape, right = self.slip.reshape, super().geometries
        return {origin: reshape(each) for origin, each in right.items()} if reshape else right

    @cached_property
    def sections(self) -> SectionQueries:
        right = super().sections
        return self.slip.section_reader(
            right.geometries, right.region, right.find_spans, right.members, right.queries
        )
