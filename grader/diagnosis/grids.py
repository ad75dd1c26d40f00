"""Slips in working a deflection by finite differences."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from sympy import Expr, Rational, S

from grader.diagnosis.slip import Rank, Setting, Slip
from grader.mechanics.model.structure import Place
from grader.mechanics.queries import Queries

_ESTIMATE = frozenset({"fd_deflection"})
_Factor = Callable[[Expr, int], Expr]
"""From the length of a segment, and their number."""
_STEP = (
    "Check the factor in your difference equation. The curvature is the second difference over "
    "the square of one segment's length."
)


@dataclass(frozen=True)
class _OnGrid(Queries):
    factor: _Factor = lambda step, count: S.One
    nodes_along: int = 0

    def fd_deflection(self, place: Place, segments: int) -> Expr:
        step = self.analysis.structure.members[0].length / segments
        node = replace(place, at=place.at + step * self.nodes_along)
        return super().fd_deflection(node, segments) * self.factor(step, segments)


def grid_slips(setting: Setting) -> Iterator[Slip]:
    def slip(mistake: str, factor: _Factor, rank: Rank = Rank.USUAL, message: str = "") -> Slip:
        reader = partial(_OnGrid, factor=factor)
        return Slip(mistake, setting.right, reader, rank, message, topics=_ESTIMATE)

    yield slip("wrong-power", lambda step, _: setting.unit_length / step)
    yield slip("wrong-power", lambda step, _: (setting.unit_length / step) ** 2)
    yield slip("equation-factor", lambda _, count: S(count**2), message=_STEP)
    yield slip("equation-factor", lambda _, n: Rational(n, n + 1) ** 2, Rank.RARE, _STEP)
    for along in (-1, 1):
        reader = partial(_OnGrid, nodes_along=along)
        yield Slip("other-quantity", setting.right, reader, topics=_ESTIMATE)
