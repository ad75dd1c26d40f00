"""A curve's landmarks, in floats: its jumps, zeros, turning points and peaks.

NumPy would find the roots too, but costs every server process 15 MB that it needs for nothing else.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from grader.mechanics.curves.curve import Curve, FloatPiece
from grader.mechanics.exact.approximation import value_at
from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.mechanics.model.errors import MechanicsError

NEGLIGIBLE = 1e-9
"""A difference under this share of a curve's greatest value is noise."""
_PRECISION = 1e-15
_MOST_STEPS = 200


def value_and_gradient(polynomial: Sequence[float], at: float) -> tuple[float, float]:
    """The constant comes first."""
    value = gradient = 0.0
    for coefficient in reversed(polynomial):
        gradient = gradient * at + value
        value = value * at + coefficient
    return value, gradient


def crossings(polynomial: Sequence[float]) -> list[float]:
    """The zeros strictly between 0 and 1, in order. One that only touches may be left out."""
    if len(polynomial) < 2:
        return []
    # Between its own turning points a polynomial crosses zero at most once.
    turns = crossings([power * each for power, each in enumerate(polynomial)][1:])
    stops = [(at, value_and_gradient(polynomial, at)[0]) for at in (0.0, *turns, 1.0)]
    found = []
    for (low, at_low), (high, at_high) in pairwise(stops):
        if at_low < 0 < at_high or at_high < 0 < at_low:
            found.append(_root(polynomial, low, high, rising=at_low < 0))
        elif at_high == 0:
            found.append(high)
    return [root for root in found if 0 < root < 1]


def _root(polynomial: Sequence[float], low: float, high: float, rising: bool) -> float:
    """Newton's method, halving the interval whenever a step would leave it."""
    at = (low + high) / 2
    for _ in range(_MOST_STEPS):
        value, gradient = value_and_gradient(polynomial, at)
        if abs(value) <= _PRECISION * abs(gradient) or high - low <= _PRECISION:
            break
        low, high = (at, high) if (value < 0) == rising else (low, at)
        step = at - value / gradient if gradient else low
        at = step if low < step < high else (low + high) / 2
    return at


def jump(pieces: Sequence[FloatPiece], place: float, greatest: float) -> tuple[float, float]:
    """The values just before and just after a place; they are equal unless the curve jumps."""
    touching = [piece.at(place) for piece in pieces if piece.start <= place <= piece.end]
    before, after = touching[0], touching[-1]
    return before if abs(before - after) > NEGLIGIBLE * greatest else after, after


@dataclass(frozen=True)
class Candidate:
    """An end or a turning point of a piece."""

    piece: int
    fraction: float
    value: float


def candidates(pieces: Sequence[Sequence[float]]) -> list[Candidate]:
    """From left to right, for polynomials in the fraction of each piece's length."""
    found = []
    for index, piece in enumerate(pieces):
        for fraction in (0.0, *_turning_points(piece), 1.0):
            value, _ = value_and_gradient(piece, fraction)
            found.append(Candidate(index, fraction, value))
    return found


def _turning_points(piece: Sequence[float]) -> list[float]:
    gradient = [power * coefficient for power, coefficient in enumerate(piece)][1:]
    if not math.isfinite(sum(gradient)):
        raise MechanicsError("the results are too large, or not real numbers")
    return crossings(gradient)


def peaks(piece: Sequence[float], greatest: float) -> list[Candidate]:
    """Where a piece turns back, between its ends; a place where it only levels off is no peak."""
    distinct: list[Candidate] = []
    for candidate in candidates([piece]):
        if not distinct or abs(candidate.value - distinct[-1].value) > NEGLIGIBLE * greatest:
            distinct.append(candidate)
    return [
        here
        for before, here, after in zip(distinct, distinct[1:], distinct[2:], strict=False)
        if (here.value - before.value) * (after.value - here.value) < 0
    ]


def unit_pieces(curve: Curve) -> list[list[Scalar]]:
    """Each piece as a polynomial in the fraction of its length."""
    return [
        [c * (end - start) ** power if c else ZERO for power, c in enumerate(piece)]
        for piece, (start, end) in zip(curve.polynomials, pairwise(curve.stations), strict=True)
    ]


def float_candidates(curve: Curve) -> list[Candidate]:
    """With any symbols at their typical values."""
    point = curve.region.typical
    return candidates([[value_at(c, point) for c in piece] for piece in unit_pieces(curve)])


def peak_size(curve: Curve) -> float:
    return max(abs(candidate.value) for candidate in float_candidates(curve))


def rival_peaks(curve: Curve, closeness: float, sense: int = 0) -> tuple[bool, bool]:
    """Whether a separate peak is nearly as large as the greatest, and whether one is opposite.

    With a `sense` of 1 or -1, values of the other sign count as zero.
    """
    found = [replace(c, value=0.0) if c.value * sense < 0 else c for c in float_candidates(curve)]
    pieces = curve.floats()
    best = max(found, key=lambda candidate: abs(candidate.value))
    size = abs(best.value)

    def position(candidate: Candidate) -> float:
        piece = pieces[candidate.piece]
        return piece.start + (piece.end - piece.start) * candidate.fraction

    # A station on the shoulder of the one peak is no rival; a flat top is.
    rivals = []
    for index, candidate in enumerate(found):
        here = abs(candidate.value)
        apart = [
            c for c in found[max(index - 2, 0) : index + 3] if position(c) != position(candidate)
        ]
        before = [abs(c.value) for c in apart if position(c) < position(candidate)][-1:]
        after = [abs(c.value) for c in apart if position(c) > position(candidate)][:1]
        shoulder = any(other > here * (1 + 1e-9) for other in before + after)
        if (
            size
            and here >= size * (1 - closeness)
            and (candidate.value * best.value < 0 or not shoulder)
        ):
            rivals.append(candidate)
    reach = 0.005 * (pieces[-1].end - pieces[0].start)
    elsewhere = any(abs(position(rival) - position(best)) > reach for rival in rivals)
    return elsewhere, any(rival.value * best.value < 0 for rival in rivals)
