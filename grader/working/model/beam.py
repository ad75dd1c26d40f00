"""One solved beam in floats and SI units, with the signs and the origin that a student uses."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from sympy import Expr

from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.queries import Queries
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, PURE, Dimension
from grader.working.model.forms import Estimate, Form, Term

_SAME_PLACE = 0.004
"""As a share of the length: 3.33 m stands for a third of 10 m."""
_FLOAT_ERROR = 1e-9


class Level(IntEnum):
    """Each curve comes from the one before it."""

    SHEAR = 0
    MOMENT = 1
    CURVATURE = 2
    SLOPE = 3
    DEFLECTION = 4

    @property
    def dimension(self) -> Dimension:
        return (FORCE, MOMENT, LENGTH**-1, PURE, LENGTH)[self]


class Hold(NamedTuple):
    """A force or a counterclockwise couple that the supports at one place apply."""

    at: float
    turns: bool
    value: float
    is_rigid: bool

    @property
    def name(self) -> str:
        """That of its unknown."""
        return f"{'couple' if self.turns else 'force'} at {self.at!r}"


@dataclass(frozen=True, eq=False)
class Beam:
    length: float
    stations: tuple[float, ...]
    points: dict[str, float]
    holds: tuple[Hold, ...]
    hinges: tuple[float, ...]
    curves: dict[Level, Form]
    """Without those that the template leaves open, as when it gives no rigidity."""
    flexibility: Form
    """1/EI."""
    upward: int
    """The sign of an upward deflection."""
    is_mirrored: bool = False

    @classmethod
    def of(cls, queries: Queries) -> Beam:
        member, solved = queries.analysis.structure.members[0], queries.analysis.members[0]
        stations = tuple(map(as_float, solved.moment.breaks))

        def place(at: Expr) -> float:
            return _snapped(as_float(at), stations, 1e-9)

        holds: dict[tuple[float, bool], Hold] = {}
        for support, reaction in zip(member.supports, solved.reactions, strict=True):
            for turns, size in ((False, reaction.force), (True, reaction.moment)):
                if support.holds("turn" if turns else "vertical"):
                    at = place(support.at)
                    rigid = support.locks("turn" if turns else "vertical") and reaction.touching
                    shared = holds[at, turns].value if (at, turns) in holds else 0.0
                    holds[at, turns] = Hold(at, turns, shared + as_float(size), rigid)
        curves: dict[Level, Form] = {
            level: _form(queries.curve(level.name.lower()), stations)
            for level in Level
            if level != Level.CURVATURE and queries.has_curve(level.name.lower())
        }
        if Level.SLOPE in curves:
            curves[Level.CURVATURE] = curves[Level.SLOPE].derivative()
        points = {name: place(at) for name, at in member.points.items()}
        # Guided steps need a name for each reaction, and no student would give these to another.
        props = enumerate(sorted({at for at, _ in holds}), start=1)
        points |= {f"S{number}": at for number, at in props if at not in points.values()}
        return cls(
            length=stations[-1],
            stations=stations,
            points=points,
            holds=tuple(sorted(holds.values())),
            hinges=tuple(map(place, member.hinges)),
            curves=curves,
            flexibility=_form(solved.flexibility, stations),
            upward=1 if queries.convention == "up" else -1,
        )

    def flipped(self) -> Beam:
        """With the other direction of deflection as positive."""
        curves = {
            level: curve.scaled(-1.0) if level > Level.MOMENT else curve
            for level, curve in self.curves.items()
        }
        return replace(self, curves=curves, upward=-self.upward)

    def mirrored(self) -> Beam:
        """As seen from behind, so that x runs from the right end."""
        length = self.length
        holds = (
            hold._replace(at=length - hold.at, value=-hold.value if hold.turns else hold.value)
            for hold in self.holds
        )
        odd = (Level.SHEAR, Level.SLOPE)
        return replace(
            self,
            stations=tuple(length - at for at in reversed(self.stations)),
            points={name: length - at for name, at in self.points.items()},
            holds=tuple(sorted(holds)),
            hinges=tuple(length - at for at in self.hinges),
            curves={
                level: _reflected(curve, length).scaled(-1.0 if level in odd else 1.0)
                for level, curve in self.curves.items()
            },
            flexibility=_reflected(self.flexibility, length),
            is_mirrored=not self.is_mirrored,
        )

    def snapped(self, x: float) -> float:
        """The station or point that a rounded position stands for, or else the position."""
        return _snapped(x, (*self.stations, *self.points.values()), _SAME_PLACE * self.length)

    def hold(self, at: float, *, turns: bool) -> Hold | None:
        return next((each for each in self.holds if each[:2] == (at, turns)), None)

    @property
    def is_determinate(self) -> bool:
        return len(self.holds) <= 2 + len(self.hinges)

    @property
    def rigidity(self) -> float | None:
        """EI, where it is known and the same all along."""
        steps = [size.value for size in self.flexibility.terms.values() if size.value]
        return 1 / steps[0] if len(steps) == 1 and Level.SLOPE in self.curves else None

    def turning_points(self, curve: Form) -> list[tuple[float, bool, float]]:
        """Position, side and value at each end of each piece, and wherever one is level."""
        found = []
        for start, end in pairwise(self.stations):
            places = [(start, False), (end, True)]
            places += [(x, False) for x in _roots(curve.derivative(), start, end)]
            found += [(x, left, curve.at(x, before=left).number.value) for x, left in places]
        return found

    def zeros(self, level: Level) -> list[float]:
        pieces = pairwise(self.stations) if level in self.curves else ()
        return [x for start, end in pieces for x in _roots(self.curves[level], start, end)]

    @cached_property
    def _peaks(self) -> dict[Level, float]:
        return {}

    def peak(self, level: Level) -> float:
        """The greatest size of a curve."""
        if level not in self._peaks:
            points = self.turning_points(self.curves.get(level, Form()))
            self._peaks[level] = max(abs(value) for _, _, value in points)
        return self._peaks[level]

    def usual_size(self, dimension: Dimension) -> float:
        if dimension.force:
            lead = self.peak(Level.SHEAR) or self.peak(Level.MOMENT) / self.length
        else:
            lead = self.peak(Level.SLOPE)
        return float((lead or 1.0) * self.length ** float(dimension.length))


def as_float(value: Expr) -> float:
    return approximate(value, {})


def _snapped(x: float, places: tuple[float, ...], reach: float) -> float:
    nearest = min(places, key=lambda place: abs(place - x))
    return nearest if abs(nearest - x) <= reach else x


def _form(curve: Curve, stations: tuple[float, ...]) -> Form:
    terms = []
    for term in curve.terms():
        value = as_float(term.coefficient)
        start = _snapped(as_float(term.at), stations, 1e-9)
        terms.append((Term(start, term.power), Estimate(value, abs(value) * _FLOAT_ERROR)))
    return Form(terms)


def _reflected(curve: Form, length: float) -> Form:
    total = Form()
    for term, size in curve.terms.items():
        reach = length - term.start
        whole = (Form.of(reach) - Form.bracket(0.0, 1)).raised(term.power)
        beyond = Form.bracket(reach, term.power).scaled((-1.0) ** term.power)
        total += (whole - beyond) * Form.of(*size)
    return total.between(0.0, length)


def _roots(curve: Form, start: float, end: float) -> list[float]:
    piece = curve.between(start, end).terms
    coefficients = np.zeros(1 + max((term.power for term in piece), default=0))
    for term, size in piece.items():
        if term.start == 0:
            coefficients[term.power] += size.value * end**term.power
    roots = np.roots(coefficients[::-1]) * end
    return [float(root.real) for root in roots if abs(root.imag) < 1e-9 and start < root.real < end]
