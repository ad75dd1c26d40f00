"""One equals sign: whether it holds in a world, and by how much it misses."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from grader.notation import tree
from grader.working.model.forms import NOUGHT, BeyondJudgingError, Estimate, Form, Term
from grader.working.model.meanings import Operand
from grader.working.model.units import UnitSet
from grader.working.model.world import World, with_figures_typed

_TOLERANCE = 0.01
_NEGLIGIBLE = 2e-4
"""A term's share of the largest one, below which a curve is not compared."""


@dataclass(frozen=True)
class Fit:
    misses: dict[Term, float]
    """For each term that differs, by how much, from 0 to 1."""
    terms: int
    constants: dict[str, Estimate]
    """The values of the free constants that bring the sides nearest."""

    @property
    def misfit(self) -> float:
        return sum(self.misses.values()) / max(self.terms, 1)


@dataclass(frozen=True)
class Link:
    left: Operand
    right: Operand
    units: UnitSet
    span: tuple[float, float] | None = None
    """Set where the sides are functions of x."""

    def difference(self, world: World) -> Form:
        form = world.form(self.left, self.units) - world.form(self.right, self.units)
        return form.between(*self.span) if self.span else form

    def fit(self, world: World, free: Collection[str] = ()) -> Fit:
        """Term by term, since a wrong bracket near the end hardly moves a curve."""
        sides = [
            with_figures_typed(side.node, world.form(side, self.units))
            for side in (self.left, self.right)
        ]
        if self.span:
            sides = [side.between(*self.span) for side in sides]
        known = {name: value for name, value in world.values.items() if name not in free}
        constants = _best_values((sides[0] - sides[1]).given(known)) if free else {}
        values = dict.fromkeys(free, NOUGHT) | {**world.values, **constants}
        left, right = (side.given(values) for side in sides)
        if left.unknowns or right.unknowns:
            raise BeyondJudgingError
        reach = world.beam.length if world.beam else 1.0
        sizes = {
            term: max(abs(side.terms.get(term, NOUGHT).value) for side in (left, right))
            for term in (*left.terms, *right.terms)
        }
        largest = max((size * reach**term.power for term, size in sizes.items()), default=0.0)
        least_scale = 0.0 if self.span else self._largest_summand(world)
        misses = {}
        for term, size in sizes.items():
            one, other = left.terms.get(term, NOUGHT), right.terms.get(term, NOUGHT)
            scale, gap = max(size, least_scale), abs(one.value - other.value)
            floor = _NEGLIGIBLE * largest / reach**term.power
            if gap > max(one.slack + other.slack, _TOLERANCE * scale, floor) * (1 + 1e-9):
                same_size = abs(abs(one.value) - abs(other.value)) / scale
                misses[term] = min(1.0, 0.1 + 0.9 * same_size)
        return Fit(misses, len(sizes), constants)

    def _largest_summand(self, world: World) -> float:
        """The scale of an equation whose terms add up to zero."""
        for zero, other in ((self.left, self.right), (self.right, self.left)):
            if is_zero(zero.node) and isinstance(other.node, tree.Sum):
                parts = (replace(other, node=term) for term in other.node.terms)
                forms = (world.form(part, self.units).given(world.values) for part in parts)
                return max(abs(form.number.value) for form in forms)
        return 0.0


def is_zero(node: tree.Node) -> bool:
    if isinstance(node, tree.Product) and isinstance(node.factors[-1], tree.Quantity):
        node = node.factors[0]
    return isinstance(node, tree.Number) and not node.value


def _best_values(difference: Form) -> dict[str, Estimate]:
    names = sorted(difference.unknowns)
    rows = sorted({term._replace(unknown="") for term in difference.terms if term.unknown in names})
    if not names:
        return {}
    terms = difference.terms
    matrix = np.array(
        [[terms.get(row._replace(unknown=name), NOUGHT).value for name in names] for row in rows]
    )
    scales = np.abs(matrix).max(axis=0)
    inverse = np.linalg.pinv(matrix / scales) / scales[:, None]
    inverse[np.abs(inverse) < 1e-12 * np.abs(inverse).max(axis=1, keepdims=True)] = 0.0
    rest = np.array([terms.get(row, NOUGHT) for row in rows])
    values, slacks = -inverse @ rest[:, 0], np.abs(inverse) @ rest[:, 1]
    return {n: Estimate(float(v), float(s)) for n, v, s in zip(names, values, slacks, strict=True)}
