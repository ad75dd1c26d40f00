"""Where a curve changes sign, as a bending moment does at a point of contraflexure.

Floats find the changes; the one that is wanted is then worked out exactly.
"""

from dataclasses import dataclass
from itertools import pairwise

from sympy import Expr

from grader.mechanics.curves.curve import Curve
from grader.mechanics.curves.extremes import zeros_inside
from grader.mechanics.curves.landmarks import candidates, crossings, unit_pieces, value_and_gradient
from grader.mechanics.exact.algebra import factored
from grader.mechanics.exact.approximation import SymbolValues, value_at
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar
from grader.mechanics.model.errors import MechanicsError, NoClosedForm, Undecided

_NOISE = 1e-12
"""A value under this share of the curve's greatest has no sign."""
_NEAR = 1e-4
"""Of a piece's length. Floats place a repeated root no better."""


@dataclass(frozen=True)
class _Change:
    """Places are a piece's index plus a fraction of it. The curve is zero between the two."""

    first: float
    last: float


def _changes(pieces: list[list[Scalar]], point: SymbolValues) -> list[_Change]:
    floats = [[value_at(c, point) for c in piece] for piece in pieces]
    least = _NOISE * max(abs(each.value) for each in candidates(floats))
    signed: list[tuple[float, float, bool]] = []
    for index, piece in enumerate(floats):
        for low, high in pairwise([0.0, *crossings(piece), 1.0]):
            inside = (value_and_gradient(piece, low + (high - low) * n / 4)[0] for n in (1, 2, 3))
            if abs(value := max(inside, key=abs)) > least:
                signed.append((index + low, index + high, value > 0))
    return [_Change(one[1], other[0]) for one, other in pairwise(signed) if one[2] != other[2]]


def contraflexure(moment: Curve, number: int) -> Expr:
    """Counted from 1, from the left. A jump through zero counts, and a touch does not."""
    if number < 1:
        raise MechanicsError("points of contraflexure are counted from 1")
    region, pieces = moment.region, unit_pieces(moment)
    changes = _changes(pieces, region.witness)
    if len(changes) < number:
        times = {0: "never changes sign", 1: "changes sign only once"}.get(
            len(changes), f"changes sign only {len(changes)} times"
        )
        raise MechanicsError(
            f"the bending moment {times}, so there is no such point of contraflexure; "
            "keep the variants that have it with `require`"
        )
    change = changes[number - 1]
    if change.last - change.first > 1 - _NEAR:
        raise MechanicsError(
            "the bending moment is zero along a whole stretch between sagging and hogging, so no "
            "one point is the point of contraflexure"
        )
    index, fraction = _exactly(moment, pieces, change)
    start, end = moment.stations[index : index + 2]
    at = start + (end - start) * fraction

    def holds_at(point: SymbolValues) -> bool:
        share, there = value_at(fraction, point), _changes(pieces, point)[number - 1 : number]
        if not there:
            # On the edge of the region, the stretch of one sign may shrink to nothing.
            return _is_at_a_station(moment, at, point)
        return there[0].first - _NEAR <= index + share <= there[0].last + _NEAR

    if moment.symbols and not region.everywhere(moment.symbols, holds_at):
        raise Undecided(
            "where the bending moment changes sign depends on the values of the symbols; settle "
            "it in `require`, or ask for it as a number"
        )
    return factored(at, region)


def _is_at_a_station(moment: Curve, at: Scalar, point: SymbolValues) -> bool:
    place, stations = value_at(at, point), [value_at(each, point) for each in moment.stations]
    return min(abs(place - station) for station in stations) <= _NEAR * stations[-1]


def _exactly(moment: Curve, pieces: list[list[Scalar]], change: _Change) -> tuple[int, Scalar]:
    """The piece, and the fraction of it."""
    point, place = moment.region.witness, (change.first + change.last) / 2
    index = min(int(place), len(pieces) - 1)
    fractions = [ZERO, ONE]
    if place != index:
        fractions += zeros_inside(moment, index, pieces[index], point)
    nearest = min(fractions, key=lambda each: abs(index + value_at(each, point) - place))
    if abs(index + value_at(nearest, point) - place) > _NEAR:
        raise NoClosedForm(
            "the point of contraflexure is a root of a polynomial that has no simple formula; "
            "ask for it as a number, with `unit`"
        )
    return index, nearest
