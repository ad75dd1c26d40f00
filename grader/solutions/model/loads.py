"""Loads on members, and the internal forces that a balanced set of them causes.

Each member is seen turned to run to the right: `across` is then up, and `turn` counterclockwise.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from sympy import Symbol

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ZERO, Scalar, exact

Axis = Literal["across", "turn", "along"]


@dataclass(frozen=True, eq=False)
class Spot:
    """A position on a member."""

    bar: int
    at: Scalar
    place: float
    """`at` with any symbols at their typical values, by which spots are put in order."""
    name: str = ""
    side: int = 0
    """Negative just before the position, and positive just after it."""
    variable: Symbol | None = None
    """Where the spot stands for any point of a stretch."""

    @property
    def key(self) -> tuple[float, int]:
        return self.place, self.side

    @property
    def before(self) -> Spot:
        # Two away, so as to clear a couple that acts on one side of a hinge.
        return replace(self, side=-2)

    @property
    def after(self) -> Spot:
        return replace(self, side=2)

    def is_at(self, other: Spot) -> bool:
        return (self.bar, self.place) == (other.bar, other.place)


def anywhere(start: Spot, end: Spot, variable: Symbol) -> Spot:
    return Spot(
        start.bar, exact(variable), 0.57 * start.place + 0.43 * end.place, variable=variable
    )


def distinct(spots: Sequence[Spot]) -> list[Spot]:
    """In order along their member, one for each position."""
    return sorted(
        {spot.place: spot for spot in reversed(spots)}.values(), key=lambda spot: spot.place
    )


@dataclass(frozen=True, eq=False)
class Action:
    """A force or a couple."""

    spot: Spot
    axis: Axis
    size: Scalar

    def times(self, factor: Scalar) -> Action:
        return replace(self, size=self.size * factor)


@dataclass(frozen=True, eq=False)
class Spread:
    """A distributed load or, on the axis `turn`, the curvature that heating gives."""

    start: Spot
    end: Spot
    axis: Axis
    intensity: Sequence[Scalar]
    """A polynomial in the distance from `start`."""

    def between(self, start: Spot, end: Spot) -> Spread | None:
        first = max(self.start, start, key=lambda spot: spot.place)
        last = min(self.end, end, key=lambda spot: spot.place)
        if self.start.bar != start.bar or first.place >= last.place:
            return None
        intensity = polynomials.shifted(self.intensity, first.at - self.start.at)
        return Spread(first, last, self.axis, intensity)


ModelLoad = Action | Spread
Loading = Sequence[ModelLoad]


def within(loading: Loading, start: Spot, end: Spot, *axes: Axis) -> list[ModelLoad]:
    """What acts strictly between two spots of a member."""
    found: list[ModelLoad] = []
    for load in loading:
        if load.axis not in axes:
            continue
        if isinstance(load, Spread):
            found += filter(None, [load.between(start, end)])
        elif load.spot.bar == start.bar and start.key < load.spot.key < end.key and load.size:
            found.append(load)
    return found


def bending_loads(loading: Loading, start: Spot, end: Spot) -> list[ModelLoad]:
    """Forces and couples, without any heating."""
    loads = within(loading, start, end, "across", "turn")
    return [load for load in loads if isinstance(load, Action) or load.axis == "across"]


def _origin(spot: Spot) -> Spot:
    return Spot(spot.bar, ZERO, 0.0).before


def resultant(load: ModelLoad) -> Scalar:
    if isinstance(load, Action):
        return ZERO if load.axis == "turn" else load.size
    primitive = polynomials.integrated(load.intensity)
    return polynomials.evaluated(primitive, load.end.at - load.start.at)


def turning(load: ModelLoad, pivot: Spot) -> Scalar:
    """Its counterclockwise moment about a point."""
    if isinstance(load, Action):
        return load.size if load.axis == "turn" else load.size * (load.spot.at - pivot.at)
    first_moment = polynomials.integrated([ZERO, *load.intensity])
    about_start = polynomials.evaluated(first_moment, load.end.at - load.start.at)
    return about_start + resultant(load) * (load.start.at - pivot.at)


def shear(loading: Loading, spot: Spot) -> Scalar:
    return sum(map(resultant, within(loading, _origin(spot), spot, "across")), ZERO)


def moment(loading: Loading, spot: Spot) -> Scalar:
    loads = bending_loads(loading, _origin(spot), spot)
    return -sum((turning(load, spot) for load in loads), ZERO)


def tension(loading: Loading, spot: Spot) -> Scalar:
    return -sum(map(resultant, within(loading, _origin(spot), spot, "along")), ZERO)


def intensity(loading: Loading, spot: Spot, axis: Axis) -> Scalar:
    return sum(_intensities(loading, spot, axis), ZERO)


def _intensities(loading: Loading, spot: Spot, axis: Axis) -> Iterator[Scalar]:
    for load in loading:
        if not isinstance(load, Spread) or (load.axis, load.start.bar) != (axis, spot.bar):
            continue
        if load.start.key < spot.key < load.end.key:
            yield polynomials.evaluated(load.intensity, spot.at - load.start.at)
