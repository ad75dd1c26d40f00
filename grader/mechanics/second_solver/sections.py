"""Section properties and stresses by quadrature over the depth, in floats.

It shares no method with the exact sums: it knows only how wide each part is at each height.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import assert_never

import numpy as np
from sympy import Expr

from grader.mechanics.curves.curve import Side
from grader.mechanics.exact.approximation import approximate, value_at
from grader.mechanics.model.cross_section import SectionPart
from grader.mechanics.model.structure import Place
from grader.mechanics.queries import Stretch
from grader.mechanics.second_solver.confirmation import Confirmation
from grader.mechanics.second_solver.elements import Array
from grader.mechanics.sections.geometry import Geometry
from grader.mechanics.sections.stresses import Action, PeakKind, SectionQueries

_HAIR = 1e-11
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
# Crowding the nodes toward each end tames the square root at the top and bottom of a circle.
_FRACTIONS = (1 + np.sin(_NODES * math.pi / 2)) / 2
_SHARES = _WEIGHTS * np.cos(_NODES * math.pi / 2) * math.pi / 4


def _number(value: Expr) -> float:
    return approximate(value, {})


def _chord(y: Array, centre: float, radius: float) -> Array:
    return 2 * np.sqrt(np.maximum(radius**2 - (y - centre) ** 2, 0))


class _Part:
    def __init__(self, part: SectionPart, ratio: float) -> None:
        self.part, self.ratio = part, ratio
        self.size = {key: _number(value) for key, value in part.sizes.items()}
        self.low = _number(part.bottom)
        self.depth = self.size.get("depth") or self.size["diameter"]
        wall = self.size.get("flange") or self.size.get("thickness", 0)
        self.levels = [self.low + y for y in (0, wall, self.depth - wall, self.depth)]

    def width(self, heights: Array) -> Array:
        """Negative for a hole."""
        y = heights - self.low
        widths = self._upright(self.depth - y if self.part.flip else y)
        return np.where((y > 0) & (y < self.depth), -widths if self.part.hole else widths, 0.0)

    def _upright(self, y: Array) -> Array:
        size, shape, half = self.size, self.part.shape, self.depth / 2
        match shape:
            case "rectangle":
                return np.full_like(y, size["width"])
            case "triangle":
                return size["width"] * (1 - y / self.depth)
            case "circle":
                return _chord(y, half, half)
            case "tube":
                return _chord(y, half, half) - _chord(y, half, half - size["thickness"])
            case "i" | "box" | "tee" | "channel":
                rise = abs(y - half) if shape in ("i", "box") else y - half
                webs = size["web"] * (2 if shape in ("box", "channel") else 1)
                return np.where(rise > half - size["flange"], size["width"], webs)
        assert_never(shape)

    @cached_property
    def fillets(self) -> tuple[float, float]:
        """What a rolled section's table has beyond its three plates: an area, and an I."""
        if not (profile := self.part.profile):
            return 0.0, 0.0
        y, weights = _quadrature(sorted(self.levels))
        areas, unit = weights * self.width(y), float(profile.metres)
        plates = float(areas @ (y - self.low - self.depth / 2) ** 2)
        return profile.area * unit**2 - float(areas.sum()), profile.I * unit**4 - plates


def _quadrature(levels: Sequence[float]) -> tuple[Array, Array]:
    starts, lengths = np.array(levels[:-1])[:, None], np.diff(levels)[:, None]
    return (starts + lengths * _FRACTIONS).ravel(), (lengths * _SHARES).ravel()


def _greatest(function: Callable[[float], float], low: float, high: float) -> float:
    """Of a smooth function, on finer and finer grids that stop just short of its ends."""
    low, high = low + (high - low) * 1e-7, high - (high - low) * 1e-7
    function = cache(function)
    for _ in range(5):
        grid = [low + (high - low) * step / 8 for step in range(9)]
        best, index = max((function(at), index) for index, at in enumerate(grid))
        inward = grid[index] + (high - low) * (1e-4 if index == 0 else -1e-4)
        if index in (0, 8) and function(inward) <= best + 1e-12 * abs(best):
            break
        low, high = grid[max(index - 1, 0)], grid[min(index + 1, 8)]
    return best


class SlicedSection:
    """Heights are from the underside. Only the modular ratios are taken from the exact side."""

    def __init__(self, geometry: Geometry) -> None:
        self._profile = geometry.section.profile
        ratios = (value_at(ratio, {}) for ratio in geometry.ratios)
        self._parts = list(map(_Part, geometry.section.parts, ratios))
        levels = sorted({level for part in self._parts for level in part.levels})
        self._hair = _HAIR * (levels[-1] - levels[0])
        self._levels = levels[:1] + [b for a, b in pairwise(levels) if b - a > 10 * self._hair]
        self._floor, ceiling = self._reach(self._parts)
        self.depth = ceiling - self._floor
        y, areas = self._slices(self._floor)
        self.area = float(areas.sum())
        self.centroid = float(areas @ y) / self.area
        self.second_moment = float(areas @ (y - self.centroid) ** 2)
        self.second_moment += sum(part.ratio * part.fillets[1] for part in self._parts)

    def _width(self, parts: Sequence[_Part], level: float) -> float:
        return sum(float(part.width(np.array([level]))[0]) for part in parts)

    def _reach(self, parts: Sequence[_Part]) -> tuple[float, float]:
        """The lowest and the highest level at which these parts leave any material."""
        held = [
            pair
            for pair in pairwise(self._levels)
            if self._width(parts, sum(pair) / 2) > 100 * self._hair
        ]
        return (held[0][0], held[-1][1]) if held else (math.nan, math.nan)

    def _slices(self, level: float) -> tuple[Array, Array]:
        """The height and the transformed area of each thin slice above a level."""
        y, weights = _quadrature([level, *(each for each in self._levels if each > level)])
        areas = weights * sum(part.ratio * part.width(y) for part in self._parts)
        for part in (each for each in self._parts if each.part.profile):
            if (middle := part.low + part.depth / 2) > level + self._hair:
                y, areas = np.append(y, middle), np.append(areas, part.ratio * part.fillets[0])
        return y - self._floor, areas

    @property
    def section_modulus(self) -> float:
        if self._profile:
            return float(self._profile.S * self._profile.metres**3)
        return self.second_moment / max(self.centroid, self.depth - self.centroid)

    def first_moment(self, y: float) -> float:
        heights, areas = self._slices(y + self._floor)
        return float(areas @ (heights - self.centroid))

    def bending(self, y: float, part: int = 0) -> float:
        """Under a unit moment, as are the shear stresses below under a unit force."""
        if self._profile and min(y, self.depth - y) < self._hair:
            return math.copysign(1 / self.section_modulus, self.centroid - y)
        ratio = self._parts[part - 1].ratio if part else self._ratio_at(y + self._floor)
        return ratio * (self.centroid - y) / self.second_moment

    def _material(self, ratio: float) -> list[_Part]:
        return [part for part in self._parts if part.ratio == ratio]

    def _ratio_at(self, level: float) -> float:
        def width(ratio: float) -> float:
            return sum(self._width(self._material(ratio), level + s * self._hair) for s in (1, -1))

        return max((part.ratio for part in self._parts), key=width)

    def shear(self, y: float) -> float:
        width = min(self._width(self._parts, y + self._floor + s * self._hair) for s in (1, -1))
        return self.first_moment(y) / (self.second_moment * width) if width > 0 else 0.0

    @cached_property
    def peak_shear(self) -> float:
        heights = (level - self._floor for level in self._levels)
        return max(_greatest(self.shear, low, high) for low, high in pairwise(heights))

    def faces(self) -> Iterator[float]:
        """The bending stress at the lowest and the highest fibre of each material."""
        for number, part in enumerate(self._parts, 1):
            for level in self._reach(self._material(part.ratio)):
                if not math.isnan(level):
                    yield self.bending(level - self._floor, number)


class SecondStresses:
    """For sections with no symbols. Moments and shear forces are the stiffness solver's."""

    def __init__(self, sections: SectionQueries, confirmation: Confirmation | None) -> None:
        self.sections = sections
        self.confirmation = confirmation
        self.sliced = cache(SlicedSection)
        self._farthest = cache(self._search)

    def section(self, place: Place | None, side: Side | None) -> SlicedSection:
        return self.sliced(self.sections.geometry(place, side))

    def action(self, which: Action, place: Place | None, side: Side | None) -> float:
        if place is None or self.confirmation is None:
            return value_at(self.sections.action(which, None), {})
        length = _number(self.confirmation.analysis.structure.members[place.member].length)
        hair = 1e-9 * length
        at = min(max(_number(place.at) + (-hair if side == "left" else hair), hair), length - hair)
        return float(getattr(self.confirmation.second.section(place.member, at), which))

    def noise(self, which: Action) -> float:
        """How far out a moment or a shear force may be."""
        if self.confirmation is None:
            return 1e-9 * abs(self.action(which, None, None))
        return 10 * self.confirmation.allowance(which)

    def peak(self, kind: PeakKind, stretch: Stretch | None) -> tuple[float, float]:
        """The greatest stress, and how far out it may be."""
        which: Action = "shear" if kind == "shear" else "moment"
        signs = {"tensile": (1,), "compressive": (-1,)}.get(kind, (1, -1))
        best = noise = 0.0
        for geometry, actions in self._ranges(which, stretch):
            section = self.sliced(geometry)
            units = [section.peak_shear] if kind == "shear" else list(section.faces())
            best = max(best, *(s * a * unit for s in signs for a in actions for unit in units))
            noise = max(noise, self.noise(which) * max(map(abs, units)))
        return best, noise

    def _ranges(
        self, which: Action, stretch: Stretch | None
    ) -> Iterator[tuple[Geometry, list[float]]]:
        """Each section, with the least and the greatest of what acts on it."""
        if self.confirmation is None:
            yield self.sections.geometry(), [self.action(which, None, None)]
            return
        for span in self.sections.spans_over(stretch):
            yield span.geometry, [self._farthest(which, span.stretch, sign) for sign in (1, -1)]

    def _search(self, which: Action, stretch: Stretch, sign: int) -> float:
        assert self.confirmation is not None
        second, member = self.confirmation.second, stretch.member
        start, end = _number(stretch.start), _number(stretch.end)
        pieces = self.confirmation.analysis.members[member].moment.floats({})
        ends = ((max(start, piece.start), min(end, piece.end)) for piece in pieces)
        return sign * max(
            _greatest(lambda at: sign * getattr(second.section(member, at), which), low, high)
            for low, high in ends
            if high - low > 1e-9 * end
        )
