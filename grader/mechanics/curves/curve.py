"""A quantity along a member: a polynomial on each piece, with jumps allowed between them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, cmp_to_key
from itertools import pairwise
from typing import Literal

from sympy import Add, Expr, S, Symbol

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import Bracket, factored
from grader.mechanics.exact.approximation import SymbolValues, value_at
from grader.mechanics.exact.scalars import ZERO, Ratio, Scalar, exact, expression
from grader.mechanics.exact.symbol_ranges import Region, symbols_in
from grader.mechanics.exact.to_tree import describe_position
from grader.mechanics.model.errors import MechanicsError, Undecided
from grader.mechanics.model.structure import X

Side = Literal["left", "right"]


@dataclass(frozen=True)
class MacaulayTerm:
    """`coefficient * <x - at>^power`."""

    coefficient: Expr
    at: Expr
    power: int


@dataclass(frozen=True)
class FloatPiece:
    start: float
    end: float
    coefficients: tuple[float, ...]
    """Of powers of the distance from `start`, the constant first."""

    def at(self, position: float) -> float:
        total = 0.0
        for coefficient in reversed(self.coefficients):
            total = total * (position - self.start) + coefficient
        return total


def order_of(first: Scalar, second: Scalar, region: Region) -> int:
    """-1, 0 or 1 as the first position is before, at or after the second."""
    try:
        return region.scalar_sign(first - second)
    except Undecided:
        one, other = (describe_position(expression(p)) for p in (first, second))
        raise Undecided(
            f"the order of the positions {one} and {other} is not known; "
            f"say which comes first in `require`, as in `{one} < {other}`"
        ) from None


def in_order(positions: Sequence[Scalar], region: Region) -> tuple[list[Scalar], list[int]]:
    """The distinct positions from first to last, and where each of those given is among them."""

    def compare(first: int, second: int) -> int:
        return order_of(positions[first], positions[second], region)

    numeric = not any(isinstance(position, Ratio) for position in positions)
    indices = range(len(positions))
    ranked = sorted(indices, key=positions.__getitem__ if numeric else cmp_to_key(compare))
    distinct: list[Scalar] = []
    places = [0] * len(positions)
    for index in ranked:
        if not distinct or region.scalar_sign(positions[index] - distinct[-1]):
            distinct.append(positions[index])
        places[index] = len(distinct) - 1
    return distinct, places


@dataclass(frozen=True, eq=False)
class Curve:
    stations: Sequence[Scalar]
    polynomials: Sequence[Sequence[Scalar]]
    """One between each two stations, in the distance from the first of them."""
    region: Region

    @classmethod
    def from_terms(cls, terms: Iterable[MacaulayTerm], length: Expr, region: Region) -> Curve:
        terms = list(terms)
        positions = [ZERO, exact(length), *(exact(term.at) for term in terms)]
        stations, (_, last, *places) = in_order(positions, region)
        pieces: list[list[Scalar]] = []
        for index in range(last):
            piece = []
            if index:
                piece = polynomials.shifted(pieces[-1], stations[index] - stations[index - 1])
            for term, place in zip(terms, places, strict=True):
                if place == index:
                    piece = polynomials.added(
                        piece, [ZERO] * term.power + [exact(term.coefficient)]
                    )
            pieces.append(piece)
        return cls(stations[: last + 1], pieces, region)

    @cached_property
    def breaks(self) -> tuple[Expr, ...]:
        return tuple(map(expression, self.stations))

    @cached_property
    def symbols(self) -> set[Symbol]:
        scalars = [*self.stations, *(c for piece in self.polynomials for c in piece)]
        return set().union(*map(symbols_in, scalars))

    def locate(self, position: Scalar) -> tuple[int, bool]:
        """The last station at or before a position, and whether the position is on it."""
        low, high = 0, len(self.stations) - 1
        while low <= high:
            middle = (low + high) // 2
            order = order_of(position, self.stations[middle], self.region)
            if order == 0:
                return middle, True
            low, high = (middle + 1, high) if order > 0 else (low, middle - 1)
        if not 0 <= high < len(self.polynomials):
            raise MechanicsError(
                f"the position {describe_position(expression(position))} is off the beam, "
                f"which ends at {describe_position(self.breaks[-1])}"
            )
        return high, False

    def sides(self, position: Scalar) -> tuple[Scalar, Scalar]:
        """The values just before and just after; at an end, both are the value just inside."""
        index, on_station = self.locate(position)
        after = min(index, len(self.polynomials) - 1)
        before = max(index - 1, 0) if on_station else index
        value = polynomials.evaluated(self.polynomials[after], position - self.stations[after])
        if before == after:
            return value, value
        distance = position - self.stations[before]
        return polynomials.evaluated(self.polynomials[before], distance), value

    def at(self, position: Expr, side: Side | None = None) -> Expr:
        left, right = self.sides(exact(position))
        if side is None and left - right:
            raise MechanicsError(
                f"the value jumps at {describe_position(position)}; "
                "add `left` or `right` as a second argument"
            )
        return expression(left if side == "left" else right)

    def between(self, start: Expr, end: Expr) -> Curve:
        first, last = exact(start), exact(end)
        if order_of(first, last, self.region) >= 0:
            raise MechanicsError(
                f"a range runs from left to right, but {describe_position(start)} "
                f"is not before {describe_position(end)}"
            )
        low, _ = self.locate(first)
        high, on_station = self.locate(last)
        high += not on_station
        opening = polynomials.shifted(self.polynomials[low], first - self.stations[low])
        return Curve(
            [first, *self.stations[low + 1 : high], last],
            [opening, *self.polynomials[low + 1 : high]],
            self.region,
        )

    def times(self, factor: Expr) -> Curve:
        scalar = exact(factor)
        pieces = [polynomials.scaled(piece, scalar) for piece in self.polynomials]
        return Curve(self.stations, pieces, self.region)

    def derivative(self) -> Curve:
        """Within each piece; a jump adds nothing."""
        pieces = [polynomials.differentiated(piece) for piece in self.polynomials]
        return Curve(self.stations, pieces, self.region)

    def carried_to_origin(self) -> Scalar:
        """The constant term of the first piece, when that is written in powers of x."""
        return polynomials.evaluated(self.polynomials[0], -self.stations[0])

    def _scalar_terms(self) -> list[tuple[Scalar, Expr, int]]:
        opening = polynomials.shifted(self.polynomials[0], -self.stations[0])
        terms = [(coefficient, S.Zero, power) for power, coefficient in enumerate(opening)]
        for index in range(1, len(self.polynomials)):
            span = self.stations[index] - self.stations[index - 1]
            carried = polynomials.shifted(self.polynomials[index - 1], span)
            jumps = polynomials.added(self.polynomials[index], polynomials.scaled(carried, -1))
            terms += [(jump, self.breaks[index], power) for power, jump in enumerate(jumps)]
        return [term for term in terms if term[0]]

    def terms(self) -> list[MacaulayTerm]:
        """Macaulay terms from left to right. Those of the first piece are at zero."""
        return [
            MacaulayTerm(factored(c, self.region), at, power)
            for c, at, power in self._scalar_terms()
        ]

    def function(self) -> Expr:
        """One expression in `X`, with brackets."""
        return Add(
            *(
                factored(c, self.region, Bracket(X - at, power) if at != 0 else X**power)
                for c, at, power in self._scalar_terms()
            )
        )

    def pieces(self) -> list[tuple[Expr, Expr, Expr]]:
        """The start, the end and the polynomial in `X` of each piece."""
        result = []
        for index, (start, end) in enumerate(pairwise(self.breaks)):
            piece = polynomials.shifted(self.polynomials[index], -self.stations[index])
            terms = (factored(c, self.region, X**power) for power, c in enumerate(piece))
            result.append((start, end, Add(*terms)))
        return result

    def floats(self, point: SymbolValues | None = None) -> list[FloatPiece]:
        """The pieces where the symbols have these values, by default their typical ones."""
        values = self.region.typical if point is None else point
        ends = pairwise(value_at(station, values) for station in self.stations)
        return [
            FloatPiece(start, end, tuple(value_at(c, values) for c in piece))
            for (start, end), piece in zip(ends, self.polynomials, strict=True)
        ]

    def integrals_of_square(self) -> list[Scalar]:
        return [
            polynomials.evaluated(polynomials.integrated(polynomials.squared(piece)), end - start)
            for piece, (start, end) in zip(self.polynomials, pairwise(self.stations), strict=True)
        ]
