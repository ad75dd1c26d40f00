"""The values that a formula's symbols may take, and fixed sample points among them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from grader.marking.formula.random_numbers import Design, shares, sizes
from grader.marking.key import FaultyKeyError
from grader.notation.evaluation import INFINITY, ONE, ZERO, ValueColumn, evaluate
from grader.notation.tree import Call, Name, Negation, Node, Number, Sum, names_in, walk

_SEARCHERS = 48
_SEARCH_ROUNDS = 30
_MIXING_ROUNDS = 3
_RETREATS = 16
_SAMPLES_KEPT = 6
_REALITY_CHECKS = (Design(1), Design(12), Design(48, harsh=True))


@dataclass(frozen=True, slots=True)
class Sample:
    columns: Mapping[str, ValueColumn]
    count: int

    def values(self, node: Node) -> ValueColumn:
        return evaluate(node, self.columns, self.count)

    def rows(self, chosen: Sequence[int]) -> Sample:
        columns = {name: [column[row] for row in chosen] for name, column in self.columns.items()}
        return Sample(columns, len(chosen))

    def moved(self, name: str, column: ValueColumn) -> Sample:
        return Sample({**self.columns, name: column}, self.count)

    def joined(self, other: Sample) -> Sample:
        columns = {name: column + other.columns[name] for name, column in self.columns.items()}
        return Sample(columns, self.count + other.count)


def difference(greater: Node, lesser: Node) -> Node:
    return Sum((greater, Negation(lesser)))


class Space:
    """`margins` are formulas that must be positive. A name with no range is a positive real."""

    def __init__(
        self,
        names: Sequence[str],
        ranges: Mapping[str, tuple[Node, Node]],
        margins: Sequence[Node],
        typical: Mapping[str, Decimal],
    ) -> None:
        self.names = sorted(names)
        self.ranges = ranges
        self._typical = typical
        self._conditions = [*margins, *self._ranges_not_empty()]
        self._order, self._tied = self._plan()
        self._samples: dict[Design, Sample] = {}
        self._start = self._feasible_point() if self._tied else None

    def sample(self, design: Design) -> Sample:
        sample = self._samples.get(design)
        if sample is None:
            sample = self._draw(design)
            if len(self._samples) < _SAMPLES_KEPT and not design.harsh:
                self._samples[design] = sample
        return sample

    def is_real(self, formula: Node) -> bool:
        """Whether it is a real number anywhere."""
        columns = (self.sample(design).values(formula) for design in _REALITY_CHECKS)
        return any(any(map(Decimal.is_finite, column)) for column in columns)

    def allowed(self, sample: Sample, moved: str) -> Sample:
        """The points that still meet every condition, now that one symbol has been moved."""
        margins = [*self._conditions, *self._range_margins(self.names, but=moved)]
        margins = [margin for margin in margins if moved in names_in(margin)]
        if not margins:
            return sample
        return sample.rows([row for row, fits in enumerate(_fits(sample, margins)) if fits])

    @cached_property
    def signed(self) -> list[str]:
        """The names whose range may reach below zero."""
        return [name for name, (low, _) in self.ranges.items() if not _plainly_positive(low)]

    def _ranges_not_empty(self) -> list[Node]:
        """`x` from `a` to `L` implies `a < L`."""
        return [
            difference(high, low)
            for low, high in self.ranges.values()
            if not (isinstance(low, Number) and not low.value and _plainly_positive(high))
            and names_in(difference(high, low))
        ]

    def _range_margins(self, names: Sequence[str], but: str = "") -> list[Node]:
        margins: list[Node] = []
        for name in names:
            if name != but and name in self.ranges:
                low, high = self.ranges[name]
                margins += [difference(Name(name), low), difference(high, Name(name))]
        return margins

    def _needs(self, name: str) -> set[str]:
        return {needed for end in self.ranges.get(name, ()) for needed in names_in(end)}

    def _plan(self) -> tuple[list[str], list[str]]:
        """Names that can be drawn one after another, and those tied together by conditions."""
        order: list[str] = []
        needs = {name: self._needs(name) for name in self.ranges}
        for _ in self.names:
            drawn = set(order)
            order += [
                n for n in self.names if n not in drawn and drawn.issuperset(needs.get(n, ()))
            ]
            if len(order) == len(self.names):
                break
        tied = set(self.names).difference(order).union(*map(names_in, self._conditions))
        for _ in self.names if tied else ():
            tied = tied.union(*map(self._needs, tied))
        return [name for name in order if name not in tied], sorted(tied)

    def _draw(self, design: Design) -> Sample:
        sample = Sample({}, design.points)
        if self._start is not None:
            sample = self._start.rows([0] * design.points)
            margins = [*self._range_margins(self._tied), *self._conditions]
            for turn in range(_MIXING_ROUNDS):
                last = turn == _MIXING_ROUNDS - 1
                kind = design if last else Design(design.points)
                each = kind._replace(series=50 * design.series + turn + 1)
                sample = self._mix(sample, margins, each)
        for name in self._order:
            place = self.names.index(name)
            if name in self.ranges:
                low, high = (sample.values(end) for end in self.ranges[name])
                along = zip(low, high, shares(design, place), strict=True)
                column = [start + (end - start) * share for start, end, share in along]
            else:
                column = sizes(design, place)
                if usual := self._typical.get(name):
                    column = [abs(usual) * size for size in column]
            sample = sample.moved(name, column)
        return sample

    def _feasible_point(self) -> Sample:
        """Meets the conditions one more at a time, wandering among those already met."""
        first = sizes(Design(len(self._tied)), 0)
        start = {
            name: [self._typical.get(name) or size]
            for name, size in zip(self._tied, first, strict=True)
        }
        point = Sample(start, 1)
        margins = [*self._range_margins(self._tied), *self._conditions]
        met = [margin for margin in margins if _fits(point, [margin])[0]]
        for wanted in margins:
            if wanted not in met:
                point = self._reach(point, met, wanted)
                met.append(wanted)
        return point

    def _reach(self, point: Sample, met: list[Node], wanted: Node) -> Sample:
        crowd = point.rows([0] * _SEARCHERS)
        for turn in range(_SEARCH_ROUNDS):
            design = Design(_SEARCHERS, harsh=turn >= 10 and turn % 2 == 0, series=turn + 1)
            # A step that aims at the new condition is tried first; a blind one gets out of corners.
            for margins in ([*met, wanted], met):
                crowd = self._mix(crowd, margins, design)
                fits = _fits(crowd, [wanted])
                if any(fits):
                    return crowd.rows([fits.index(True)])
        raise FaultyKeyError("No values of the symbols meet all the conditions and ranges.")

    def _mix(self, sample: Sample, margins: list[Node], design: Design) -> Sample:
        """Moves each tied symbol in turn to a new place that its conditions allow."""
        for place, name in enumerate(self._tied):
            own = [margin for margin in margins if name in names_in(margin)]
            current = sample.columns[name]
            lows, highs = _bounds(sample, name, own, signed=name in self.ranges)
            targets = zip(
                current, lows, highs, shares(design, place), sizes(design, place), strict=True
            )
            proposed = [_between(*target) for target in targets]
            for retreat in range(_RETREATS, -1, -1):
                fits = _fits(sample.moved(name, proposed), own)
                if all(fits):
                    break
                # The bounds are exact only for a linear condition; otherwise, come part way back.
                proposed = [
                    new if fit else (new + 3 * old) / 4 if retreat else old
                    for new, old, fit in zip(proposed, current, fits, strict=True)
                ]
            sample = sample.moved(name, proposed)
        return sample


def _plainly_positive(node: Node) -> bool:
    return not any(isinstance(part, Negation | Call) for part in walk(node))


def _fits(sample: Sample, margins: Sequence[Node]) -> list[bool]:
    fits = [True] * sample.count
    for margin in margins:
        fits = [fit and value > 0 for fit, value in zip(fits, sample.values(margin), strict=True)]
    return fits


def _bounds(
    sample: Sample, name: str, margins: list[Node], *, signed: bool
) -> tuple[ValueColumn, ValueColumn]:
    """Where each margin would reach zero if it were linear in the symbol."""
    current = sample.columns[name]
    steps = [(abs(value) or ONE) / 64 for value in current]
    nudged = sample.moved(name, [value + step for value, step in zip(current, steps, strict=True)])
    lows = [-INFINITY if signed else ZERO] * sample.count
    highs = [INFINITY] * sample.count
    for margin in margins:
        for row, (here, there) in enumerate(
            zip(sample.values(margin), nudged.values(margin), strict=True)
        ):
            root = current[row] - here * steps[row] / (there - here)
            if root.is_finite() and there > here:
                lows[row] = max(lows[row], root)
            elif root.is_finite():
                highs[row] = min(highs[row], root)
    return lows, highs


def _between(
    current: Decimal, low: Decimal, high: Decimal, share: Decimal, size: Decimal
) -> Decimal:
    if not low < high:
        return current
    if low.is_finite() and high.is_finite():
        return low + (high - low) * share
    if low.is_finite():
        return low + (abs(low) or abs(current) or ONE) * size
    if high.is_finite():
        return high - (abs(high) or ONE) * size
    return current
