"""Decides whether two formulas agree, by their values at fixed points.

A few points on each segment settle most answers, which are a constant multiple of the reference.
The rest are compared term by term, and then searched for a point that is out of tolerance.
"""

from decimal import Decimal

from grader.marking.formula.fitting import Multiples, fit
from grader.marking.formula.random_numbers import Design
from grader.marking.formula.reference import Reference
from grader.marking.formula.sample_points import Sample
from grader.marking.formula.segments import along_x, on_every_segment, sign_changes
from grader.marking.formula.survey import FormulaSurvey, Switch, segment_count
from grader.marking.formula.terms import ExpandedFormula, multiplied_out
from grader.marking.key import FaultyKeyError
from grader.notation.evaluation import NOISE, ONE, ZERO, ValueColumn, evaluate
from grader.notation.tree import Name, Node

_SEARCH = Design(216, harsh=True)
_CORNERS = Design(72, harsh=True)
_SECOND_LOOK = Design(60, series=4, corners=True)
_FEWEST_POINTS = 3
_WORK = 600_000
"""Roughly how many operations one pass over a sample may take."""
_NEAR_ENDS = [Decimal(text) for text in ("1.7e-13", "1.3e-7", "1.1e-4", "0.0043", "0.031")]
_ROOT_HALVINGS = 20
_MOST_FITTED = 60
_FITTING_WORK = 500_000
"""Points times terms squared."""
_FINEST, _COARSEST = Decimal("1e-30"), Decimal("1e-10")


def _blur(noise: Decimal) -> Decimal:
    return _FINEST if noise is NOISE else min(max(noise * 10**6, _FINEST), _COARSEST)


class FormulaComparison:
    def __init__(self, reference: Reference, answer: Node, surveyed: FormulaSurvey) -> None:
        self.reference = reference
        self.answer = answer
        self.space = reference.setting.space
        own = reference.survey
        self.cost = own.cost + surveyed.cost
        self.noise = max(own.noise, surveyed.noise)
        self.same = _blur(own.noise)
        """A relative difference that is only the arithmetic's. Typed decimals count as exact."""
        rational = own.rational and surveyed.rational
        added = tuple(switch for switch in surveyed.switches if switch not in own.switches)
        if not rational:
            # `sqrt(x^2)` changes form where x changes sign.
            added += tuple(Switch(Name(name), name, linear=True) for name in self.space.signed)
        self.switches = own.switches + added
        may_reorder = bool(added) and len(self.space.names) > 1
        self._may_branch = may_reorder or own.delicate != surveyed.delicate
        """Whether the two could agree at the first points, and still part company elsewhere."""
        design = self._first_design(rational=rational)
        reusable = not added and self.noise == NOISE
        look = reference.looks.get(design) if reusable else None
        self.sample, self.wanted = look = look or self._first_look(design)
        if reusable:
            reference.looks[design] = look
        self.given = self._values(answer, self.sample)

    def _first_design(self, *, rational: bool) -> Design:
        """Rational functions that differ at all differ almost everywhere on a segment."""
        if not rational:
            count = 12
        elif not self.switches:
            count = 4
        else:
            count = 3 if len(self.space.names) == 1 else 4 if len(self.switches) == 1 else 12
        return self._affordable(Design(count))

    def _first_look(self, design: Design) -> tuple[Sample, ValueColumn]:
        sample, every_switch_met = on_every_segment(self.space, design, self.switches)
        if not every_switch_met:
            sample = sample.joined(self._on_segments(_CORNERS))
        wanted = self._values(self.reference.formula, sample)
        if sum(map(Decimal.is_finite, wanted)) < min(sample.count, 4):
            # The reference is real on only a small part of its domain.
            sample = self._on_segments(Design(_SEARCH.points, series=3))
            wanted = self._values(self.reference.formula, sample)
        real = [row for row, value in enumerate(wanted) if value.is_finite()]
        if not real:
            raise FaultyKeyError("The reference is not a real number anywhere in its domain.")
        if len(real) == sample.count:
            return sample, wanted
        return sample.rows(real), [wanted[row] for row in real]

    def settled(self) -> bool | None:
        """The verdict, if the answer is a constant multiple of the reference or is not real."""
        if not all(map(Decimal.is_finite, self.given)):
            return False
        pairs = list(zip(self.given, self.wanted, strict=True))
        ratios = [given / wanted for given, wanted in pairs if wanted]
        ratio = ratios[0] if len(ratios) >= _FEWEST_POINTS else ONE
        for given, wanted in pairs:
            if abs(given - ratio * wanted) > abs(given) * self.same:
                return None
        if abs(ratio - 1) <= self.reference.share + self.same:
            return not self._may_branch or self._within(self._on_segments(_SECOND_LOOK))
        return None if self.reference.amount else False

    def agrees_term_by_term(self) -> bool:
        own = self.reference.terms
        terms = multiplied_out(self.answer, like=own) if self.reference.share else None
        if terms is None or len(terms.coefficients) < 2:
            return False
        if own and own.coefficients.keys() == terms.coefficients.keys():
            pairs = own.coefficients.items()
            return all(self._is_near(terms.coefficients[term], wanted) for term, wanted in pairs)
        return len(terms.coefficients) <= _MOST_FITTED and self._fits(terms)

    def _is_near(self, given: Decimal, wanted: Decimal, noise: Decimal = ZERO) -> bool:
        return abs(given - wanted) <= abs(wanted) * (self.reference.share + self.same) + noise

    def _fits(self, terms: ExpandedFormula) -> bool:
        share = self.reference.share
        columns = terms.columns(self.sample)
        sizes = [sum(map(abs, row), ZERO) for row in zip(*columns, strict=True)]
        # No change within tolerance can move the answer further than this.
        for given, wanted, size in zip(self.given, self.wanted, sizes, strict=True):
            if abs(given - wanted) * (1 - share) > size * (share + self.same):
                return False
        count = len(columns) + 2
        if len(self.space.names) == 1 and self.switches:
            count = min(count, 8)
        affordable = _FITTING_WORK // (len(columns) ** 2 * segment_count(self.switches))
        count = min(count, max(affordable, 6))
        fitting = self._on_segments(Design(count, series=1), fewest=6)
        multiples = fit(terms.columns(fitting), self._values(self.reference.formula, fitting))
        if not all(self._is_near(*pair, noise=_FINEST) for pair in multiples.values()):
            return False
        if not self._rebuilds_both(terms, multiples, self.sample):
            return False
        return not self._may_branch or self._rebuilds_both(
            terms, multiples, self._on_segments(_SECOND_LOOK)
        )

    def _rebuilds_both(self, terms: ExpandedFormula, multiples: Multiples, sample: Sample) -> bool:
        """The fit must hold exactly, at points that had no part in it."""
        given, wanted = self._both(sample)
        for row, *values in zip(
            zip(*terms.columns(sample), strict=True), given, wanted, strict=True
        ):
            allowed = sum(map(abs, row), ZERO) * _blur(self.noise) * 100
            for side, value in enumerate(values if values[1].is_finite() else ()):
                parts = (pair[side] * row[place] for place, pair in multiples.items())
                if not abs(sum(parts, ZERO) - value) <= allowed:
                    return False
        return True

    def agrees_everywhere(self) -> bool:
        if not self._within(self.sample) or not self._within(self._on_segments(_SEARCH)):
            return False
        return "x" not in self.space.names or self._within_along_x()

    def _within_along_x(self) -> bool:
        """Near the ends of each segment and the reference's roots, a small error shows most."""
        space = self.space
        steps = 24 if self._most_points() >= 512 else 8
        inner = [(step + Decimal("0.4713")) / steps for step in range(1, steps - 1)]
        stations = [*_NEAR_ENDS, *inner, *(1 - share for share in reversed(_NEAR_ENDS))]
        count = min(self._most_points() // len(stations), 24) if len(space.names) > 1 else 1
        base = space.sample(Design(max(count, 1), series=2))
        sample, rows = along_x(space, base, self.switches, stations)
        if not self._within(space.allowed(sample, "x")):
            return False
        roots, _ = sign_changes(self.reference.formula, sample, rows, "x", _ROOT_HALVINGS)
        return self._within(space.allowed(roots, "x"))

    def _within(self, sample: Sample) -> bool:
        reference = self.reference
        given, wanted = self._both(sample)
        scales = sample.values(reference.zero_scale) if reference.zero_scale else wanted
        share = reference.share + self.same
        amount = reference.amount * (1 + self.same)
        return all(
            abs(answer - right) <= amount + share * abs(right or scale)
            for answer, right, scale in zip(given, wanted, scales, strict=True)
            if right.is_finite()
        )

    def _both(self, sample: Sample) -> tuple[ValueColumn, ValueColumn]:
        """The answer's values and the reference's."""
        if sample is self.sample:
            return self.given, self.wanted
        return self._values(self.answer, sample), self._values(self.reference.formula, sample)

    def _values(self, formula: Node, sample: Sample) -> ValueColumn:
        return evaluate(formula, sample.columns, sample.count, self.noise)

    def _most_points(self) -> int:
        """How many points on each segment can be afforded."""
        solving = sum(switch.effort for switch in self.switches)
        return _WORK // (self.cost * segment_count(self.switches) + solving)

    def _affordable(self, design: Design, fewest: int = 2) -> Design:
        most = max(self._most_points(), fewest)
        return design if design.points <= most else design._replace(points=most)

    def _on_segments(self, design: Design, fewest: int = 2) -> Sample:
        return on_every_segment(self.space, self._affordable(design, fewest), self.switches)[0]
