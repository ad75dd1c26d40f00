"""Where a polynomial in floats changes sign between 0 and 1.

NumPy would find the roots too, but costs every server process 15 MB that it needs for nothing else.
"""

from collections.abc import Sequence
from itertools import pairwise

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
    """In order, and without the ends. A root that only touches zero may or may not be listed."""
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
