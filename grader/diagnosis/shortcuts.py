"""Slips in which the student takes a value from the wrong place: a table, or midspan."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from sympy import Add, Expr, Rational, S, sqrt

from grader.diagnosis.misreading import is_triangle
from grader.diagnosis.rework import is_level, same_place
from grader.diagnosis.slip import Rank, Slip, Solver
from grader.mechanics.analysis import Analysis, Reaction
from grader.mechanics.approximation import approximate
from grader.mechanics.curve import Side
from grader.mechanics.errors import MechanicsError
from grader.mechanics.extremes import Extreme
from grader.mechanics.queries import Queries, Stretch
from grader.mechanics.scalars import exact
from grader.mechanics.structure import Couple, Distributed, Force, Load, Member, Place, X

_TABULATED = ("moment", "slope", "deflection")
_MOST_SPANS = 6


def _row(*sizes: str | Expr | None) -> dict[str, Expr]:
    pairs = zip(_TABULATED, sizes, strict=True)
    return {name: Rational(s) if isinstance(s, str) else s for name, s in pairs if s is not None}


# The greatest moment, slope and deflection where the load, the length and EI are all 1. A force is
# at the tip or at midspan, a couple is at the end, and a distributed load covers the beam.
_TABLE: list[tuple[str, dict[str, dict[str, Expr]]]] = [
    (
        "cantilever",
        {
            "force": _row("1", "1/2", "1/3"),
            "uniform": _row("1/2", "1/6", "1/8"),
            "triangle": _row("1/6", "1/24", "1/30"),
            "couple": _row(None, "1", "1/2"),
        },
    ),
    ("cantilever", {"triangle": _row("1/3", "1/8", "11/120")}),
    (
        "simple",
        {
            "force": _row("1/4", "1/16", "1/48"),
            "uniform": _row("1/8", "1/24", "5/384"),
            "triangle": _row(sqrt(3) / 27, "1/45", "0.00652218"),
            "couple": _row(None, "1/3", sqrt(3) / 27),
        },
    ),
    (
        "propped",
        {
            "force": _row("3/16", "1/32", sqrt(5) / 240),
            "uniform": _row("1/8", "1/48", "0.00541612"),
        },
    ),
    ("propped", {"uniform": _row(None, None, "1/185")}),
    ("fixed", {"force": _row("1/8", None, "1/192"), "uniform": _row("1/12", None, "1/384")}),
]
_HELD_BY = {
    ("fixed",): "cantilever",
    ("pin", "pin"): "simple",
    ("fixed", "pin"): "propped",
    ("fixed", "fixed"): "fixed",
}


def shortcuts(analysis: Analysis, right: Solver) -> Iterator[Slip]:
    structure = analysis.structure
    spans = max(len(member.supports) for member in structure.members) - 1
    has_span = spans > 0 or bool(structure.links)
    rank = Rank.USUAL if has_span else Rank.RARE
    yield Slip("midspan-for-maximum", right, _AtMidspan, rank)
    for span in range(min(spans, _MOST_SPANS)):
        yield Slip("midspan-for-maximum", right, partial(_AtMidspan, span=span))
    member = structure.members[0]
    if len(structure.members) > 1 or len(member.steps) > 1 or not is_level(structure):
        return
    kinds = {_kind_of(load, member) for load in member.loads}
    held = [support.kind.replace("roller", "pin") for support in member.supports]
    own = _HELD_BY.get(tuple(sorted(held)))
    for case, (supports, rows) in enumerate(_TABLE):
        if kinds and supports != own and kinds <= rows.keys():
            reader = partial(_FromTable, case=case)
            yield Slip("wrong-standard-case", right, reader, Rank.STANDARD_CASE)


def _kind_of(load: Load, member: Member) -> str:
    if isinstance(load, Force | Couple):
        return "force" if isinstance(load, Force) else "couple"
    if isinstance(load, Distributed) and load.start == 0 and same_place(load.end, member.length):
        return "uniform" if not load.up.has(X) else "triangle" if is_triangle(load) else ""
    return ""


@dataclass(frozen=True)
class _AtMidspan(Queries):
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

    def _ends_of(self, span: int, index: int) -> tuple[Expr, Expr]:
        typical = self.analysis.region.typical
        places = {support.at for support in self.analysis.structure.members[index].supports}
        spans = list(pairwise(sorted(places, key=lambda at: approximate(at, typical))))
        if span >= len(spans):
            raise MechanicsError("this member has no such span")
        return spans[span]


@dataclass(frozen=True)
class _FromTable(Queries):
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
        member, rows = self.analysis.structure.members[0], _TABLE[self.case][1]
        sizes = [rows.get(_kind_of(load, member), {}).get(quantity) for load in member.loads]
        if right == 0 or None in sizes:
            return right
        moments = (_times_length(load, member.length) for load in member.loads)
        total = Add(*(size * moment for size, moment in zip(sizes, moments, strict=True)))
        if quantity != "moment":
            total *= member.length ** _TABULATED.index(quantity) / member.steps[0].EI
        typical = self.analysis.region.typical
        return total if approximate(total * right, typical) > 0 else -total


def _times_length(load: Load, length: Expr) -> Expr:
    """The load, times the power of the length that makes it a moment."""
    if isinstance(load, Couple):
        return load.counterclockwise
    if isinstance(load, Force):
        return load.up * length
    assert isinstance(load, Distributed)
    ends = Add(*(load.up.xreplace({X: at}) for at in (S.Zero, length)))
    return (ends if load.up.has(X) else load.up) * length**2
