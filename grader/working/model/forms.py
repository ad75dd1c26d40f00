"""Sums of Macaulay terms that are linear in some unknowns, with room for rounding.

Both sides of every equation come to one of these, so a number, a curve and an equation in the
reactions are all compared in the same way.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

_HIGHEST_POWER = 12
_MOST_TERMS = 400
_NOISE = 1e-10


class BeyondJudgingError(Exception):
    """The expression is not a piecewise polynomial that is linear in its unknowns."""


class Term(NamedTuple):
    """`<x - start>^power * unknown`, with x in metres. An empty `unknown` is 1."""

    start: float = 0.0
    power: int = 0
    unknown: str = ""


class Estimate(NamedTuple):
    value: float
    slack: float = 0.0
    """How far rounding may have moved it."""

    def times(self, other: Estimate) -> Estimate:
        slack = abs(self.value) * other.slack + abs(other.value) * self.slack
        return Estimate(self.value * other.value, slack)

    def scaled(self, factor: float) -> Estimate:
        return Estimate(self.value * factor, self.slack * abs(factor))


NOUGHT = Estimate(0.0)
_ONE = Term()


class Form:
    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Term, Estimate]] = ()) -> None:
        self.terms: dict[Term, Estimate] = {}
        for term, size in terms:
            if (before := self.terms.get(term)) is not None:
                total = before.value + size.value
                cancels = abs(total) <= _NOISE * abs(size.value)
                size = Estimate(0.0 if cancels else total, before.slack + size.slack)
            self.terms[term] = size
        if len(self.terms) > _MOST_TERMS:
            raise BeyondJudgingError

    @classmethod
    def of(cls, value: float, slack: float = 0.0, term: Term = _ONE) -> Form:
        return cls([(term, Estimate(value, slack))])

    @classmethod
    def unknown(cls, name: str) -> Form:
        return cls.of(1.0, term=Term(unknown=name))

    @classmethod
    def bracket(cls, start: float, power: int) -> Form:
        return cls.of(1.0, term=Term(start, power))

    @property
    def number(self) -> Estimate:
        if any(term != _ONE and size.value for term, size in self.terms.items()):
            raise BeyondJudgingError
        return self.terms.get(_ONE, NOUGHT)

    @property
    def unknowns(self) -> set[str]:
        return {term.unknown for term, size in self.terms.items() if term.unknown and size.value}

    def __add__(self, other: Form) -> Form:
        return Form([*self.terms.items(), *other.terms.items()])

    def __sub__(self, other: Form) -> Form:
        return self + other.scaled(-1.0)

    def __mul__(self, other: Form) -> Form:
        if len(self.terms) * len(other.terms) > _MOST_TERMS:
            raise BeyondJudgingError
        return Form(
            part
            for term, size in self.terms.items()
            for other_term, other_size in other.terms.items()
            for part in _product(term, other_term, size.times(other_size))
        )

    def scaled(self, factor: float) -> Form:
        return Form((term, size.scaled(factor)) for term, size in self.terms.items())

    def raised(self, power: float) -> Form:
        if set(self.terms) <= {_ONE}:
            value, slack = self.number
            if (value < 0 and power != int(power)) or (value == 0 and power <= 0):
                raise BeyondJudgingError
            result = math.pow(value, power)
            return Form.of(result, abs(result * power * slack / value) if value else 0.0)
        if power != int(power) or not 0 <= power <= _HIGHEST_POWER:
            raise BeyondJudgingError
        product = Form.of(1.0)
        for _ in range(int(power)):
            product *= self
        return product

    def derivative(self) -> Form:
        return Form(
            (term._replace(power=term.power - 1), size.scaled(term.power))
            for term, size in self.terms.items()
            if term.power
        )

    def integral(self) -> Form:
        return Form(
            (term._replace(power=term.power + 1), size.scaled(1 / (term.power + 1)))
            for term, size in self.terms.items()
        )

    def at(self, x: float, *, before: bool = False) -> Form:
        """Where it jumps, the value just after `x`, or just `before`."""
        return Form(
            (Term(unknown=term.unknown), size.scaled((x - term.start) ** term.power))
            for term, size in self.terms.items()
            if term.start < x or term.start == 0 or (term.start == x and not before)
        )

    def between(self, start: float, end: float) -> Form:
        """The same function on this range, with the brackets before it multiplied out."""
        return Form(
            part
            for term, size in self.terms.items()
            if term.start < end
            for part in (_moved(term, 0.0, size, 0) if 0 < term.start <= start else [(term, size)])
        )

    def given(self, values: Mapping[str, Estimate]) -> Form:
        """With those of its unknowns put in that have values."""
        if not any(term.unknown for term in self.terms):
            return self
        return Form(
            (term._replace(unknown=""), size.times(values[term.unknown]))
            if term.unknown in values
            else (term, size)
            for term, size in self.terms.items()
        )


def _product(first: Term, second: Term, size: Estimate) -> list[tuple[Term, Estimate]]:
    if (first.unknown and second.unknown) or first.power + second.power > _HIGHEST_POWER:
        raise BeyondJudgingError
    unknown = first.unknown or second.unknown
    if first.start == second.start:
        return [(Term(first.start, first.power + second.power, unknown), size)]
    earlier, later = sorted((first, second))
    return _moved(earlier._replace(unknown=unknown), later.start, size, later.power)


def _moved(term: Term, start: float, size: Estimate, extra: int) -> list[tuple[Term, Estimate]]:
    """The term in powers of `x - start`, each raised by `extra`."""
    gap = start - term.start
    return [
        (
            Term(start, power + extra, term.unknown),
            size.scaled(math.comb(term.power, power) * gap ** (term.power - power)),
        )
        for power in range(term.power + 1)
    ]
