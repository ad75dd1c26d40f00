"""Roots of a function that can only be evaluated, and is NaN where it is not defined."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

Function = Callable[[float], float]
FunctionSample = tuple[float, float]


def roots_on(function: Function, grid: Iterable[float]) -> list[float]:
    """Every change of sign between points of the grid, or between one and the domain's edge."""
    samples = [(x, function(x)) for x in sorted(set(grid))]
    for first, second in list(pairwise(samples)):
        if math.isnan(first[1]) != math.isnan(second[1]):
            samples += _towards_edge(function, *sorted((first, second), key=_undefined))
    samples.sort()
    roots = [x for x, value in samples if value == 0]
    for first, second in pairwise(samples):
        if first[1] * second[1] < 0 and (root := _refined(function, first, second)) is not None:
            roots.append(root)
    return sorted(roots)


def _undefined(sample: FunctionSample) -> bool:
    return math.isnan(sample[1])


def _towards_edge(
    function: Function, inside: FunctionSample, outside: FunctionSample
) -> list[FunctionSample]:
    good, bad = inside[0], outside[0]
    found = []
    for _ in range(12):
        middle = (good + bad) / 2
        if math.isnan(value := function(middle)):
            bad = middle
        else:
            good = middle
            found.append((middle, value))
    return found


def _refined(function: Function, first: FunctionSample, second: FunctionSample) -> float | None:
    """The Illinois method. None where the sign changes at a jump or a pole."""
    (a, at_a), (b, at_b) = first, second
    size = max(abs(at_a), abs(at_b))
    for _ in range(100):
        c = b - at_b * (b - a) / (at_b - at_a)
        at_c = function(c)
        if math.isnan(at_c):
            return None
        if at_c == 0 or abs(c - b) <= 4e-16 * abs(c):
            return c if abs(at_c) <= 1e-9 * size else None
        a, at_a = (b, at_b) if at_c * at_b < 0 else (a, at_a / 2)
        b, at_b = c, at_c
    return None
