"""Decides whether two formulas agree, by their values at fixed points.

Most answers are settled by a dozen points a segment: they are a constant multiple of the reference,
or plainly not. What is left is compared term by term, and then searched for a point where it fails.
"""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from grader.marking.design import Design
from grader.marking.key import FaultyKeyError
from grader.marking.rounding import noise_in
from grader.marking.segments import (
    Switches,
    along_x,
    is_linear,
    on_every_segment,
    sign_changes,
    switches_in,
)
from grader.marking.space import Sample, Space
from grader.marking.terms import fit, multiplied_out
from grader.notation.evaluation import ONE, ZERO, Column, evaluate
from grader.notation.tree import Call, Negation, Node, Number, Power, walk

FIRST_LOOK = Design(12)
_SEARCH_POINTS = 216
_WORK = 600_000
"""Roughly how many operations one pass over a sample may take."""
_SLOW_OPERATION = 300
_NEAR_ENDS = [Decimal(text) for text in ("1.3e-7", "1.1e-4", "0.0043", "0.031")]
_ROOT_HALVINGS = 20


def cost(formula: Node) -> int:
    """Operations to work the formula out at one point."""
    total = 0
    for part in walk(formula):
        total += 1
        if isinstance(part, Call) and part.function not in ("abs", "min", "max"):
            total += 20 if part.function == "sqrt" else _SLOW_OPERATION
        elif isinstance(part, Power):
            power = part.exponent.operand if isinstance(part.exponent, Negation) else part.exponent
            whole = isinstance(power, Number) and power.value.denominator == 1
            total += 0 if whole else _SLOW_OPERATION
    return total


def segment_count(switches: Switches) -> int:
    """An estimate: a curved inside may cross zero many times, and is slow to solve."""
    pairs = ((inside, name) for name, insides in switches.items() for inside in insides)
    return 1 + sum(1 if is_linear(inside, name) else 20 for inside, name in pairs)


@dataclass(frozen=True)
class Reference:
    formula: Node
    space: Space
    share: Decimal
    amount: Decimal
    zero_scale: Node | None

    @cached_property
    def switches(self) -> Switches:
        return switches_in([self.formula])

    @cached_property
    def noise(self) -> Decimal:
        return noise_in(self.formula)

    @cached_property
    def cost(self) -> int:
        return cost(self.formula)


class Comparison:
    def __init__(self, reference: Reference, answer: Node) -> None:
        self.reference = reference
        self.answer = answer
        self.noise = max(reference.noise, noise_in(answer))
        self.same = min(self.noise * 10**6, Decimal("1e-10"))
        """A relative difference that is only the arithmetic's."""
        self.switches = _merged(reference.switches, switches_in([answer]))
        self.sample = self._on_segments(FIRST_LOOK)
        self.wanted = self._values(reference.formula, self.sample)
        if sum(value.is_finite() for value in self.wanted) < min(self.sample.count, 4):
            # The reference is real on only a small part of its domain, so more points are needed.
            self.sample = self._on_segments(Design(_SEARCH_POINTS, series=3))
            self.wanted = self._values(reference.formula, self.sample)
        if not any(value.is_finite() for value in self.wanted):
            raise FaultyKeyError("The reference is real on too little of its domain.")
        self.given = self._values(answer, self.sample)

    def settled(self) -> bool | None:
        """The verdict, if the answer is a constant multiple of the reference or is not real."""
        pairs = [pair for pair in zip(self.given, self.wanted, strict=True) if pair[1].is_finite()]
        if not all(given.is_finite() for given, _ in pairs):
            return False
        ratio = next((given / wanted for given, wanted in pairs if wanted), ONE)
        if any(abs(given - ratio * wanted) > abs(given) * self.same for given, wanted in pairs):
            return None
        if abs(ratio - 1) <= self.reference.share + self.same:
            return True
        return None if self.reference.amount else False

    def agrees_term_by_term(self) -> bool:
        share = self.reference.share
        terms = multiplied_out(self.answer) if share else None
        if terms is None or not terms.coefficients:
            return False
        columns = terms.columns(self.sample)
        sizes = [sum(map(abs, row), ZERO) for row in zip(*columns, strict=True)]
        # No change within tolerance can move the answer further than this.
        for given, wanted, size in zip(self.given, self.wanted, sizes, strict=True):
            if abs(given - wanted) * (1 - share) > size * (share + self.same):
                return False
        count = (
            len(columns) + 4 if len(self.reference.space.names) > 1 else min(len(columns) + 4, 12)
        )
        fitting = self._on_segments(Design(count, series=1), fewest=6)
        multiples = fit(terms.columns(fitting), self._values(self.reference.formula, fitting))
        if any(abs(a - b) > abs(b) * (share + self.same) for a, b in multiples.values()):
            return False
        return self._rebuilds_both(columns, sizes, multiples)

    def _rebuilds_both(
        self, columns: list[Column], sizes: Column, multiples: dict[int, tuple[Decimal, Decimal]]
    ) -> bool:
        """The fit must hold exactly, at points that had no part in it."""
        margin = max(self.same, Decimal("1e-28"))
        for row, values in enumerate(zip(self.given, self.wanted, strict=True)):
            for side, value in enumerate(values if values[1].is_finite() else ()):
                parts = (pair[side] * columns[place][row] for place, pair in multiples.items())
                if not abs(sum(parts, ZERO) - value) <= sizes[row] * margin:
                    return False
        return True

    def agrees_everywhere(self) -> bool:
        if not self._within(self.sample):
            return False
        if not self._within(self._on_segments(Design(_SEARCH_POINTS, harsh=True))):
            return False
        return "x" not in self.reference.space.names or self._within_along_x()

    def _within_along_x(self) -> bool:
        """Near the ends of each segment and the reference's roots, a small error shows most."""
        space = self.reference.space
        steps = 8 if self._affordable(64) < 8 else 24
        inner = [(step + Decimal("0.4713")) / steps for step in range(1, steps - 1)]
        stations = [*_NEAR_ENDS, *inner, *(1 - share for share in reversed(_NEAR_ENDS))]
        count = max(1, min(self._affordable(len(stations)), 24)) if len(space.names) > 1 else 1
        sample, rows = along_x(
            space, space.sample(Design(count, series=2)), self.switches, stations
        )
        if not self._within(space.allowed(sample, "x")):
            return False
        roots, _ = sign_changes(self.reference.formula, sample, rows, "x", _ROOT_HALVINGS)
        return self._within(space.allowed(roots, "x"))

    def _within(self, sample: Sample) -> bool:
        reference = self.reference
        first = sample is self.sample
        wanted = self.wanted if first else self._values(reference.formula, sample)
        given = self.given if first else self._values(self.answer, sample)
        scales = sample.values(reference.zero_scale) if reference.zero_scale else wanted
        share = reference.share + self.same
        amount = reference.amount * (1 + self.same)
        return all(
            abs(answer - right) <= amount + share * abs(right or scale)
            for answer, right, scale in zip(given, wanted, scales, strict=True)
            if right.is_finite()
        )

    def _values(self, formula: Node, sample: Sample) -> Column:
        return evaluate(formula, sample.columns, sample.count, self.noise)

    def _affordable(self, points_a_segment: int) -> int:
        operations = self.reference.cost + cost(self.answer)
        return _WORK // (operations * segment_count(self.switches) * points_a_segment)

    def _on_segments(self, design: Design, fewest: int = 2) -> Sample:
        if not self.switches:
            return self.reference.space.sample(design)
        count = min(design.count, max(self._affordable(1), fewest))
        if self.reference.space.names == ["x"] and design == FIRST_LOOK:
            count = min(count, 3)
        smaller = Design(count, design.harsh, design.series)
        return on_every_segment(self.reference.space, smaller, self.switches)


def _merged(first: Switches, second: Switches) -> Switches:
    return {
        name: list(dict.fromkeys([*first.get(name, ()), *second.get(name, ())]))
        for name in sorted({*first, *second})
    }
