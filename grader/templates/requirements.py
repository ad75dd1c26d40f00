"""The conditions under `require`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from grader.notation.tree import Comparison, Node
from grader.templates.dimension_check import DimensionCheck
from grader.templates.faults import Origin, TemplateFault
from grader.templates.names import Names

SIGNS = {"<": (-1,), "<=": (-1, 0), "=": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}
"""The signs of left minus right that meet each operator."""


@dataclass(frozen=True)
class Requirement:
    text: str
    comparison: Comparison
    origin: Origin
    uses_results: bool
    """Whether the structure, or an equation, must be solved to test it."""

    @classmethod
    def read(cls, text: str, origin: Origin, names: Names) -> Requirement:
        comparison = DimensionCheck(names, origin).condition(names.read(text, origin))
        if names.has_beam and "x" in names.used_by(comparison):
            raise TemplateFault("a condition cannot use x; use a maximum, or a point", origin)
        is_costly = names.solves(comparison) or names.uses_results(comparison)
        return cls(text, comparison, origin, is_costly)

    def pairs(self) -> Iterator[tuple[Node, str, Node]]:
        operands = self.comparison.operands
        return zip(operands, self.comparison.operators, operands[1:], strict=False)
