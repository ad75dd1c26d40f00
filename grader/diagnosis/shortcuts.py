"""Slips in which the student takes a value from the wrong place: a table, or midspan."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import assert_never

from sympy import Add, Expr, Rational, S, sqrt

from grader.diagnosis.rework import is_level, same_place
from grader.diagnosis.slip import Rank, Slip, Solver
from grader.mechanics.curves.curve import Side
from grader.mechanics.curves.extremes import Extreme
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import exact
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import (
    Couple,
    Distributed,
    Force,
    Load,
    Member,
    Place,
    Thermal,
    X,
)
from grader.mechanics.model.support_kinds import walls_and_props
from grader.mechanics.queries import Queries, Stretch
from grader.mechanics.solver.analysis import Analysis, Reaction

TABULATED = ("moment", "slope", "deflection")
_MOST_SPANS = 6
# By their numbers of walls and props.
CANTILEVER, SIMPLE, _PROPPED, _BUILT_IN = (1, 0), (0, 2), (1, 1), (2, 0)


def _row(*sizes: str | Expr | None) -> dict[str, Expr]:
    pairs = zip(TABULATED, sizes, strict=True)
    return {name: Rational(s) if isinstance(s, str) else s for name, s in pairs if s is not None}


# The greatest moment, slope and deflection where the load, the length and EI are all 1. A force is
# at the tip or at midspan, a couple is at the end, and a distributed load covers the beam.
TABLE: list[tuple[tuple[int, int], dict[str, dict[str, Expr]]]] = [
    (
        CANTILEVER,
        {
            "force": _row("1", "1/2", "1/3"),
            "uniform": _row("1/2", "1/6", "1/8"),
            "triangle": _row("1/6", "1/24", "1/30"),
            "couple": _row(None, "1", "1/2"),
        },
    ),
    (CANTILEVER, {"triangle": _row("1/3", "1/8", "11/120")}),
    (
        SIMPLE,
        {
            "force": _row("1/4", "1/16", "1/48"),
            "uniform": _row("1/8", "1/24", "5/384"),
            "triangle": _row(sqrt(3) / 27, "1/45", "0.00652218"),
            "couple": _row(None, "1/3", sqrt(3) / 27),
        },
    ),
    (
        _PROPPED,
        {
            "force": _row("3/16", "1/32", sqrt(5) / 240),
            "uniform": _row("1/8", "1/48", "0.00541612"),
        },
    ),
    (_PROPPED, {"uniform": _row(None, None, "1/185")}),
    (_BUILT_IN, {"force": _row("1/8", None, "1/192"), "uniform": _row("1/12", None, "1/384")}),
]


def shortcuts(analysis: Analysis, right: Solver) -> Iterator[Slip]:
    structure = analysis.structure
    spans = max(len(member.supports) for member in structure.members) - 1
    has_span = spans > 0 or bool(structure.links)
    rank = Rank.USUAL if has_span else Rank.RARE
    yield Slip("midspan-for-maximum", right, AtMidspan, rank)
    for span in range(min(spans, _MOST_SPANS)):
        yield Slip("midspan-for-maximum", right, partial(AtMidspan, span=span))
    member = structure.members[0]
    if len(structure.members) > 1 or len(member.steps) > 1 or not is_level(structure):
        return
    kinds = {case_of(load, member)[0] for load in member.loads}
    for case, (supports, rows) in enumerate(TABLE):
        if kinds and supports != walls_and_props(member.supports) and kinds <= rows.keys():
            reader = partial(FromTable, case=case)
            yield Slip("wrong-standard-case", right, reader, Rank.STANDARD_CASE)


def case_of(load: Load, member: Member) -> tuple[str, Expr]:
    """A load's row in the table, and its size times the power of the length that gives a moment."""
    match load:
        case Force():
            return "force", load.up * member.length
        case Couple():
            return "couple", load.counterclockwise
        case Distributed() if load.start == 0 and same_place(load.end, member.length):
            if not load.up.has(X):
                return "uniform", load.up * member.length**2
            ends = Add(*(load.up.xreplace({X: at}) for at in (S.Zero, member.length)))
            return "triangle" if load.is_triangle else "", ends * member.length**2
        case Distributed() | Thermal():
            return "", S.Zero
    assert_never(load)


@dataclass(frozen=True)
class AtMidspan(Queries):
    span: int | None = None
    """Counted between supports; with none, the middle of the whole range."""

    def extreme(self, quantity: str, stretch: Stretch | None = None) -> Extreme:
        if quantity not in ("deflection", "moment"):
            return super().extreme(quantity, stretch)
        curve = self.curve_over(quantity, stretch)
        start, end = curve.breaks[0], curve.breaks[-1]
        if self.span is not None:
            start, end = self._ends_of(self.span, stretch.member if stretch else 0)
        middle = (start + end) / 2
        return Extreme(middle, curve.at(middle))

    def greatest_moment(self, sense: int, stretch: Stretch | None) -> Extreme:
        found = self.extreme("moment", stretch)
        if approximate(found.value, self.analysis.region.typical) * sense > 0:
            return found
        return super().greatest_moment(sense, stretch)

    def _ends_of(self, span: int, index: int) -> tuple[Expr, Expr]:
        typical = self.analysis.region.typical
        places = {support.at for support in self.analysis.structure.members[index].supports}
        spans = list(pairwise(sorted(places, key=lambda at: approximate(at, typical))))
        if span >= len(spans):
            raise MechanicsError("this member has no such span")
        return spans[span]


@dataclass(frozen=True)
class FromTable(Queries):
    """A table gives the size; the student sees the right sign from the figure."""

    case: int = 0

    def value(self, quantity: str, place: Place, side: Side | None = None) -> Expr:
        return self._looked_up(quantity, super().value(quantity, place, side))

    def extreme(self, quantity: str, stretch: Stretch | None = None) -> Extreme:
        found = super().extreme(quantity, stretch)
        return replace(found, value=self._looked_up(quantity, found.value))

    def reaction(self, place: Place) -> Reaction:
        found = super().reaction(place)
        return replace(found, exact_moment=exact(self._looked_up("moment", found.moment)))

    def _looked_up(self, quantity: str, right: Expr) -> Expr:
        member, rows = self.analysis.structure.members[0], TABLE[self.case][1]
        kinds, moments = zip(*(case_of(load, member) for load in member.loads), strict=True)
        sizes = [rows.get(kind, {}).get(quantity) for kind in kinds]
        if right == 0 or None in sizes:
            return right
        total = Add(*(size * moment for size, moment in zip(sizes, moments, strict=True)))
        if quantity != "moment":
            total *= member.length ** TABULATED.index(quantity) / member.steps[0].EI
        typical = self.analysis.region.typical
        return total if approximate(total * right, typical) > 0 else -total
