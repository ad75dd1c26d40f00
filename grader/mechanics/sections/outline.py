"""A section's bands in floats, for drawing it and for searching over its depth."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

from grader.mechanics.exact.approximation import SymbolValues, value_at
from grader.mechanics.sections.bands import Band, Disc

CLOSE = 1e-9
"""Lengths that differ by less than this share of a section's size are the same."""


@dataclass(frozen=True)
class FloatBand:
    part: int
    """An index into the section's parts."""
    low: float
    high: float
    offset: float
    widths: tuple[float, float] | None
    """At its lower and its upper edge. A disc has none."""
    sign: int
    """-1 where it takes material away."""

    @classmethod
    def of(cls, band: Band, part: int, point: SymbolValues) -> FloatBand:
        low, high, offset = (value_at(each, point) for each in (band.low, band.high, band.offset))
        widths = None
        if not isinstance(band, Disc):
            widths = value_at(band.lower_width, point), value_at(band.upper_width, point)
        return cls(part, low, high, offset, widths, -1 if band.is_void else 1)

    @property
    def is_rectangle(self) -> bool:
        return self.widths is not None and self.widths[0] == self.widths[1]

    def width_at(self, y: float) -> float:
        if self.widths is None:
            return 2 * math.sqrt(max((y - self.low) * (self.high - y), 0.0))
        lower, upper = self.widths
        return lower + (upper - lower) * (y - self.low) / (self.high - self.low)

    def moment_above(self, y: float, axis: float) -> float:
        y = min(max(y, self.low), self.high)
        cut, rise = self.width_at(y), self.high - y
        if self.widths is not None:
            upper = self.widths[1]
            return rise * ((cut + upper) * (y - axis) / 2 + rise * (cut + 2 * upper) / 6)
        radius, centre = (self.high - self.low) / 2, (self.high + self.low) / 2
        segment = radius**2 * math.atan2(cut / 2, y - centre) - (y - centre) * cut / 2
        return cut**3 / 12 + segment * (centre - axis)


def crossed(bands: Iterable[FloatBand], y: float) -> list[FloatBand]:
    return [band for band in bands if band.low < y < band.high]
