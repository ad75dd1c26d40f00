"""What is true of a variant: its given values and its beam, in floats and SI units."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from sympy import Rational

from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Distributed, Force, Member, Structure, X
from grader.mechanics.queries import Queries
from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, RIGIDITY, Dimension
from grader.notation.tree import Call, Name, Node
from grader.results.table import RESULTS
from grader.templates.faults import TemplateFault
from grader.variants.scope import Scope
from grader.working.model.beam import Beam, as_float

UNWORKABLE = (MechanicsError, TemplateFault, ArithmeticError, TypeError, ValueError)
"""What asking for a result that this structure does not have may raise."""
_MOST_PARTS = 24


class Fact(NamedTuple):
    value: float
    dimension: Dimension


class Facts:
    def __init__(self, scope: Scope) -> None:
        """`scope` has a number for every name."""
        self.scope = scope
        self.template = scope.template
        self._results: dict[Node, Fact | None] = {}
        self._beams: dict[tuple[bool, bool], Beam] = {}

    @cached_property
    def givens(self) -> dict[str, Fact]:
        """What the student is told, and what the template works out from that alone."""
        template, found = self.template, {}
        for name, dimension in template.dimensions.items():
            node = Name(name)
            used = template.names.used_by(node)
            is_secret = template.names.uses_results(node) or used & template.declared.hidden
            if not is_secret and "x" not in used and not template.names.solves(node):
                with suppress(*UNWORKABLE):
                    found[name] = Fact(as_float(self.scope.value(node)), dimension)
        if "I" not in template.dimensions and (second := self.result("second_moment")):
            found["I"] = second
        if "EI" not in template.dimensions:
            if {"E", "I"} <= found.keys():
                found["EI"] = Fact(found["E"].value * found["I"].value, RIGIDITY)
            elif self.beam and self.beam.rigidity:
                found["EI"] = Fact(self.beam.rigidity, RIGIDITY)
        return found

    @cached_property
    def usual_names(self) -> dict[str, Fact]:
        """What a textbook's letters would mean here, where the template does not use them."""
        if self.beam is None:
            return {}
        found = dict.fromkeys("Ll", Fact(self.beam.length, LENGTH))
        loads = self._member.loads
        forces = [load.up for load in loads if isinstance(load, Force)]
        spread = [load.up for load in loads if isinstance(load, Distributed)]
        if len(forces) == 1:
            found |= dict.fromkeys("PWF", Fact(abs(as_float(forces[0])), FORCE))
        if len(spread) == 1 and not spread[0].has(X):
            found |= dict.fromkeys("wq", Fact(abs(as_float(spread[0])), INTENSITY))
        return found

    @cached_property
    def beam(self) -> Beam | None:
        """Unset for a section alone, and for a structure of several members."""
        with suppress(*UNWORKABLE):
            if len(self.template.beams) == 1 and self._member.direction == "right":
                beam = Beam.of(self.scope.queries)
                return beam if beam.curves else None
        return None

    def seen(self, *, mirrored: bool, flipped: bool) -> Beam | None:
        if self.beam is not None and (mirrored, flipped) not in self._beams:
            beam = self.beam.mirrored() if mirrored else self.beam
            self._beams[mirrored, flipped] = beam.flipped() if flipped else beam
        return self._beams.get((mirrored, flipped))

    def result(self, function: str, *points: str) -> Fact | None:
        """A result as a template would ask for it, if this structure has it."""
        if function not in RESULTS or not set(points) <= self.template.names.points.keys():
            return None
        call = Call(function, tuple(map(Name, points)))
        if call not in self._results:
            self._results[call] = None
            with suppress(*UNWORKABLE):
                value = as_float(self.scope.value(call))
                self._results[call] = Fact(value, RESULTS[function].dimension)
        return self._results[call]

    def supposing(self, values: Mapping[str, float]) -> Facts:
        """The problem as it would be with these values for some of its givens."""
        declared = {n: Rational(f"{v:.9g}") for n, v in values.items() if n in self.scope.values}
        declared |= {n: Rational(f"{v:.9g}") for n, v in values.items() if n in self.template.lets}
        other = Facts(replace(self.scope, values={**self.scope.values, **declared}))
        givens = {**self.givens, **other.givens}
        givens |= {name: givens[name]._replace(value=value) for name, value in values.items()}
        if "EI" not in {*values, *self.template.dimensions} and {"E", "I"} <= givens.keys():
            givens["EI"] = Fact(givens["E"].value * givens["I"].value, RIGIDITY)
        other.givens = givens
        return other

    @property
    def _member(self) -> Member:
        return self.scope.structure.members[0]

    @property
    def load_count(self) -> int:
        return len(self._member.loads)

    @cached_property
    def parts(self) -> list[Beam]:
        """The beams that superposition adds up: each load alone, and each support released."""
        member, beam = self._member, self.beam
        assert beam is not None
        members = [replace(member, loads=(load,)) for load in member.loads[: _MOST_PARTS // 2]]
        members = members if len(member.loads) > 1 else []
        for index, support in enumerate(() if beam.is_determinate else member.supports):
            others = member.supports[:index] + member.supports[index + 1 :]
            force = Force(support.at, self.scope.analysis.members[0].reactions[index].force)
            for loads in (member.loads, (force,), *((load,) for load in member.loads[:3])):
                members.append(replace(member, supports=others, loads=loads))
            if support.is_built_in:
                members.append(replace(member, supports=(*others, replace(support, kind="pin"))))
        found = []
        for each in members[:_MOST_PARTS]:
            with suppress(*UNWORKABLE):
                analysis = self.scope.solver(Structure((each,)), self.scope.region)
                found.append(Beam.of(Queries(analysis, self.template.convention)))
        return found
