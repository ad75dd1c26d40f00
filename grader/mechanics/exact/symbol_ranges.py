"""The ranges that symbols may take, and the signs that follow from them."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

from sympy import Expr, Symbol

from grader.mechanics.exact.approximation import SymbolValues, approximate, value_at
from grader.mechanics.exact.scalars import Ratio, Scalar, exact, expression, generators_in
from grader.mechanics.model.errors import MechanicsError, Undecided

_POINTS = 240
_REACH = math.log(1e4)
"""Each symbol is sampled within this factor of its typical value."""
_CLOSEST = 1e-5
"""How near a sample comes to breaking a condition, relative to the condition's two sides."""
_COMFORTABLE = 0.2
_LONGEST_PROOF = 24


@dataclass(frozen=True)
class Inequality:
    lesser: Expr
    greater: Expr

    def margin(self, point: SymbolValues) -> float:
        """From -1 to 1; positive where it holds."""
        lesser, greater = approximate(self.lesser, point), approximate(self.greater, point)
        size = abs(lesser) + abs(greater)
        return (greater - lesser) / size if 0 < size < math.inf else -1.0


class Region:
    """Positive symbols that meet some inequalities.

    A sign is first sought by proof, as a sum of the inequalities and positive terms. Failing that,
    it must be the same at a fixed set of points, which crowd the region's faces and corners, and
    downhill from the nearest of them to the other sign.
    `admits` is a further, costly test, used only when the inequalities leave something open.
    """

    def __init__(
        self,
        inequalities: Iterable[Inequality] = (),
        sizes: Mapping[Symbol, float] | None = None,
        admits: Callable[[SymbolValues], bool] | None = None,
    ) -> None:
        self.inequalities = tuple(inequalities)
        self._sizes = dict(sizes or {})
        self._admits = admits
        self._verdicts: list[bool] | None = None
        self._spreads: dict[Symbol, list[float]] = {}

    @cached_property
    def _bound(self) -> list[Symbol]:
        symbols: set[Symbol] = set()
        for inequality in self.inequalities:
            symbols |= inequality.lesser.free_symbols | inequality.greater.free_symbols
        return sorted(symbols, key=str)

    @cached_property
    def typical(self) -> SymbolValues:
        """A point inside the region, near the symbols' usual sizes."""
        point = dict.fromkeys(self._bound, 1.0) | self._sizes
        if self.holds_at(point):
            return point
        chance = random.Random(0)
        strain = self._strain(point)
        for step in range(400 * (len(self._bound) + 2)):
            if not strain:
                break
            stride = (0.03, 0.1, 0.3, 1.0, 5.0)[step % 5]
            trial = self._moved(point, self._heading(chance, stride), 1.0)
            if (trial_strain := self._strain(trial)) < strain:
                point, strain = trial, trial_strain
        if not self.holds_at(point):
            raise MechanicsError("no values of the symbols meet these conditions", ("require",))
        return point

    def holds_at(self, point: SymbolValues) -> bool:
        return all(inequality.margin(point) > _CLOSEST for inequality in self.inequalities)

    def _strain(self, point: SymbolValues) -> float:
        # Log-odds keep a slope to follow even where a condition is very far from being met.
        margins = (max(each.margin(point), -1 + 1e-15) for each in self.inequalities)
        return sum((_COMFORTABLE - math.atanh(m)) ** 2 for m in margins if m < _COMFORTABLE - 0.01)

    def _heading(self, chance: random.Random, stride: float) -> dict[Symbol, float]:
        share = 1.0 if chance.random() < 0.3 else 1 / len(self._bound)
        heading = {s: stride * (2 * chance.random() - 1) for s in self._bound}
        chosen = {s: move for s, move in heading.items() if chance.random() < share}
        return chosen or heading

    @staticmethod
    def _moved(point: SymbolValues, heading: SymbolValues, fraction: float) -> dict[Symbol, float]:
        return {**point, **{s: point[s] * math.exp(fraction * d) for s, d in heading.items()}}

    @cached_property
    def _walk(self) -> list[SymbolValues]:
        """A walk through the region that stops at its faces."""
        if not self._bound:
            return [self.typical] * _POINTS
        chance = random.Random(1)
        point, walked = self.typical, [self.typical]
        while len(walked) < _POINTS:
            if len(walked) % 12 == 0:
                point = self.typical
            heading = self._heading(chance, (0.5, 2.0, 6.0)[len(walked) % 3])
            point = self._as_far_as_allowed(point, heading)
            walked.append(point)
        return walked

    def _as_far_as_allowed(self, point: SymbolValues, heading: SymbolValues) -> SymbolValues:
        if self._within_reach(whole_way := self._moved(point, heading, 1.0)):
            return whole_way
        inside, outside = 0.0, 1.0
        for _ in range(14):
            middle = (inside + outside) / 2
            if self._within_reach(self._moved(point, heading, middle)):
                inside = middle
            else:
                outside = middle
        return self._moved(point, heading, inside)

    def _within_reach(self, point: SymbolValues) -> bool:
        near = all(abs(math.log(point[s] / self.typical[s])) < _REACH for s in self._bound)
        return near and self.holds_at(point)

    def _spread(self, symbol: Symbol) -> list[float]:
        if symbol not in self._spreads:
            chance = random.Random(symbol.name)
            size = self._sizes.get(symbol, 1.0)
            reaches = (_REACH * (0.1, 0.4, 1.0, 2.0)[i % 4] for i in range(1, _POINTS))
            spread = [size * math.exp(reach * (2 * chance.random() - 1)) for reach in reaches]
            self._spreads[symbol] = [size, *spread]
        return self._spreads[symbol]

    def points(self, symbols: Iterable[Symbol]) -> list[SymbolValues]:
        """Points all over the region, the typical one first."""
        free = {*symbols, *self._sizes}.difference(self._bound)
        spreads = {symbol: self._spread(symbol) for symbol in free}
        return [
            {**point, **{symbol: spread[i] for symbol, spread in spreads.items()}}
            for i, point in enumerate(self._walk)
        ]

    @property
    def _admitted(self) -> list[bool]:
        # Not a cached_property, whose lock in Python 3.11 could deadlock with those in `admits`.
        if self._verdicts is None:
            admits = self._admits
            self._verdicts = [admits is None or admits(point) for point in self.points(())]
        return self._verdicts

    @property
    def witness(self) -> SymbolValues:
        """The typical point; or, if `admits` refuses that, the first one that it takes."""
        if self._admits is None or self._admits(self.typical):
            return self.typical
        admitted = compress(self.points(()), self._admitted)
        return next(admitted, self.typical)

    def everywhere(self, symbols: Iterable[Symbol], test: Callable[[SymbolValues], bool]) -> bool:
        points = self.points(symbols)
        if self._admits is None:
            return all(map(test, points))
        results = [test(point) for point in points]
        if all(results):
            return True
        kept = [result for result, ok in zip(results, self._admitted, strict=True) if ok]
        return len(kept) >= 8 and all(kept)

    def sign(self, value: Expr) -> int:
        return self.scalar_sign(exact(value))

    def scalar_sign(self, value: Scalar) -> int:
        """-1, 0 or 1. A value that only touches zero counts as having its usual sign."""
        if not isinstance(value, Ratio):
            return 1 if value > 0 else -1 if value < 0 else 0
        for sign in (1, -1):
            if self._proves_positive(value * sign):
                return sign
        symbols = symbols_in(value)
        if not symbols:
            number = expression(value).evalf(30, chop=1e-40)
            return 1 if number > 0 else -1 if number < 0 else 0
        for sign in (1, -1):
            if self._never_negative(value * sign, symbols):
                return sign
        raise Undecided(f"nothing settles the sign of {expression(value)}")

    def _never_negative(self, value: Scalar, symbols: set[Symbol]) -> bool:
        if not self.everywhere(symbols, lambda point: value_at(value, point) >= 0):
            return False
        worst = self._least(value, symbols)
        return value_at(value, worst) >= 0 or not (self._admits is None or self._admits(worst))

    def _least(self, value: Ratio, symbols: set[Symbol]) -> SymbolValues:
        """Goes downhill from the lowest sample, into corners too thin for samples to find."""
        ring = value.ring
        sizes = ring.context.from_dict({powers: abs(c) for powers, c in value.top.terms()})
        share = ring.ratio(value.top, sizes)

        def height(point: SymbolValues) -> float:
            return math.copysign(value_at(share, point), value_at(value, point))

        point = min(self.points(symbols), key=height)
        for stride in (2.0, 0.5, 0.1, 0.02):
            for symbol in self._bound:
                moves = (self._as_far_as_allowed(point, {symbol: d}) for d in (stride, -stride))
                point = min(point, *moves, key=height)
        return point

    @cached_property
    def _surpluses(self) -> list[Ratio]:
        surpluses = (exact(each.greater) - exact(each.lesser) for each in self.inequalities)
        return [s for s in surpluses if isinstance(s, Ratio) and s.bottom.is_one()]

    def _proves_positive(self, value: Scalar) -> bool:
        """Cancels each negative term with a multiple of an inequality that has that term too."""
        for _ in range(_LONGEST_PROOF):
            if not isinstance(value, Ratio):
                return bool(value >= 0)
            if min(value.bottom.coeffs()) < 0:
                return False
            if not all(generator.is_positive for generator in generators_in(value)):
                return False
            if min(value.top.coeffs()) > 0:
                return True
            term, coefficient = next(iter(_negative_terms(value).items()))
            for surplus in self._surpluses:
                if (own := _negative_terms(surplus).get(term)) is not None:
                    value = value.ring.ratio(value.top, value.ring.one)
                    value -= surplus * (coefficient / own)
                    break
            else:
                return False
        return False


def symbols_in(value: Scalar) -> set[Symbol]:
    return {symbol for generator in generators_in(value) for symbol in generator.free_symbols}


def _negative_terms(value: Ratio) -> dict[frozenset[tuple[Expr, int]], Scalar]:
    return {
        frozenset((g, int(n)) for g, n in zip(value.ring.generators, powers, strict=True) if n): c
        for powers, c in value.top.terms()
        if c < 0
    }
