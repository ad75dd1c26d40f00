"""Splits the area under a polynomial into shapes whose areas and centroids are in the tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import Scalar
from grader.notation.dimensions import LENGTH, Dimension
from grader.notation.tree import Node
from grader.solutions.model.loads import Spot
from grader.solutions.sheet import maths
from grader.solutions.sheet.values import Writer

_NAMES = ("rectangle", "triangle", "parabolic spandrel", "cubic spandrel")


@dataclass(frozen=True, eq=False)
class AreaShape:
    start: Spot
    end: Spot
    height: Scalar
    degree: int
    peak: int
    """Where it is highest: -1 at its start, 1 at its end, and 0 in the middle."""

    @property
    def name(self) -> str:
        if self.degree and not self.peak:
            return "parabolic segment"
        return _NAMES[self.degree] if self.degree < 4 else f"spandrel of degree {self.degree}"

    @property
    def base(self) -> Scalar:
        return self.end.at - self.start.at

    @property
    def fullness(self) -> Scalar:
        """Its share of the rectangle round it."""
        return fmpq(2, 3) if self.degree and not self.peak else fmpq(1, self.degree + 1)

    @property
    def area(self) -> Scalar:
        return self.base * self.height * self.fullness

    @property
    def offset(self) -> fmpq:
        """Of its centroid from its middle, as a share of the base."""
        return fmpq(self.peak * self.degree, 2 * self.degree + 4)

    @property
    def centroid(self) -> Scalar:
        return self.start.at + self.base * (self.offset + fmpq(1, 2))

    def profile(self, fraction: float) -> float:
        """Its height at a fraction of its base, as a share of the greatest."""
        if self.degree and not self.peak:
            return 4 * fraction * (1 - fraction)
        return (fraction if self.peak > 0 else 1 - fraction) ** self.degree

    @property
    def is_general(self) -> bool:
        """Whether one of its ends is any point x."""
        return bool(self.start.variable or self.end.variable)

    def in_base(self, write: Writer, value: Scalar, dimension: Dimension, power: int) -> Node:
        """A value that goes as this power of the base, which is left in brackets if it varies."""
        if not self.is_general:
            return write.number(value, dimension)
        factor = write.number(value / self.base**power, dimension / LENGTH**power)
        return maths.product(factor, maths.power(write.length(self.base), power))

    def written_area(self, write: Writer, dimension: Dimension) -> Node:
        """`dimension` is that of its height."""
        height = self.in_base(write, self.height, dimension, self.degree)
        share = [_fraction(self.fullness)] if self.degree else []
        return maths.times(*share, height, write.length(self.base))

    def written_centroid(self, write: Writer) -> Node:
        share = _fraction(self.offset + fmpq(1, 2))
        along = maths.times(share, write.length(self.base))
        return maths.total([*maths.terms_of(write.length(self.start.at)), along])

    def written_arm(self, write: Writer, spot: Spot) -> Node:
        """The distance of its centroid from a spot that is not inside it."""
        facing = 1 if spot.place >= self.end.place else -1
        if not (self.is_general and spot.variable):
            return write.length((spot.at - self.centroid) * facing)
        share = fmpq(1, 2) - self.offset * facing
        above = maths.product(maths.whole(int(share.p)), write.length(self.base))
        return maths.over(above, maths.whole(int(share.q)))


def _fraction(share: fmpq) -> Node:
    return maths.over(maths.whole(int(share.p)), maths.whole(int(share.q)))


def shapes_under(polynomial: Sequence[Scalar], start: Spot, end: Spot) -> list[AreaShape]:
    """The polynomial is in the distance from `start`."""
    base = end.at - start.at

    def by_parts(coefficients: Sequence[Scalar], peak: int) -> list[AreaShape]:
        heights = enumerate(c * (base * peak) ** n for n, c in enumerate(coefficients))
        return [AreaShape(start, end, height, degree, peak) for degree, height in heights if height]

    from_start = by_parts(polynomial, 1)
    from_end = by_parts(polynomials.shifted(polynomial, base), -1)
    if start.variable or end.variable:
        return from_end if start.variable else from_start
    choices = [from_start, from_end]
    if not any(polynomial[3:]) and any(polynomial[1:]):
        first, last = polynomial[0], polynomials.evaluated(polynomial, base)
        rise = polynomials.evaluated(polynomial, base / 2) - (first + last) / 2
        if first - last:
            outline = [(first, 1, -1), (last, 1, 1), (rise, 2, 0)]
        else:
            outline = [(first, 0, 1), (rise, 2, 0)]
        choices.insert(0, [AreaShape(start, end, *shape) for shape in outline if shape[0]])
    return min(choices, key=len)
