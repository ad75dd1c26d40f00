"""Polynomials in one variable, as lists of scalars with the constant first."""

from collections.abc import Sequence
from itertools import zip_longest

from grader.mechanics.exact.scalars import ZERO, Scalar

Coefficients = Sequence[Scalar]


def evaluated(polynomial: Coefficients, at: Scalar) -> Scalar:
    total = ZERO
    for coefficient in reversed(polynomial):
        total = total * at + coefficient
    return total


def shifted(polynomial: Coefficients, origin: Scalar) -> list[Scalar]:
    """The same function, of the distance from `origin`."""
    result = list(polynomial)
    if origin:
        for low in range(len(result) - 1):
            for k in range(len(result) - 2, low - 1, -1):
                result[k] = result[k] + result[k + 1] * origin
    return result


def integrated(polynomial: Coefficients, constant: Scalar = ZERO) -> list[Scalar]:
    return [constant, *(c / (k + 1) for k, c in enumerate(polynomial))]


def differentiated(polynomial: Coefficients) -> list[Scalar]:
    return [c * k for k, c in enumerate(polynomial) if k]


def added(first: Coefficients, second: Coefficients) -> list[Scalar]:
    return [a + b for a, b in zip_longest(first, second, fillvalue=ZERO)]


def scaled(polynomial: Coefficients, factor: Scalar) -> list[Scalar]:
    return [c * factor for c in polynomial]


def squared(polynomial: Coefficients) -> list[Scalar]:
    result = [ZERO] * (2 * len(polynomial))
    for i, a in enumerate(polynomial):
        for j, b in enumerate(polynomial):
            result[i + j] = result[i + j] + a * b
    return result
