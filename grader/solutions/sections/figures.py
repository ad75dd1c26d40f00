"""The figures in the working for a section whose sizes are all numbers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from grader.figures import inline
from grader.figures.canvas import BLUE, RED, Figure
from grader.figures.labeller import Labeller
from grader.figures.sections.outline import materials_of
from grader.figures.sections.over_depth import (
    DepthNote,
    DepthPlot,
    SectionView,
    draw_marked,
    draw_over_depth,
)
from grader.mechanics.exact.approximation import value_at
from grader.mechanics.exact.scalars import Scalar, expression
from grader.mechanics.sections import unit_stresses
from grader.mechanics.sections.geometry import Geometry, Strip
from grader.mechanics.sections.outline import FloatBand
from grader.mechanics.sections.unit_stresses import Fibre
from grader.notation.dimensions import LENGTH, STRESS
from grader.solutions.algebra import same
from grader.solutions.sheet.values import Writer

_STEPS = 20
_INSIDE = 1e-6


class SectionFigures:
    def __init__(self, geometry: Geometry, write: Writer) -> None:
        self._geometry = geometry
        self._write = write
        self._labeller = Labeller(write.unit, write.vocabulary.dimensions)

    @property
    def _view(self) -> SectionView:
        geometry = self._geometry
        return SectionView(geometry.outline(), materials_of(geometry), _float(geometry.centroid))

    def _length(self, value: Scalar) -> str:
        return self._labeller.value(expression(value), LENGTH)

    @property
    def _axis_label(self) -> str:
        return f"neutral axis,\n{self._length(self._geometry.centroid)} up"

    def neutral_axis(self) -> Figure:
        return draw_marked(self._view, "The section", self._axis_label)

    def above(self, cut: Scalar) -> Figure:
        return draw_marked(self._view, "The area above the cut", "neutral axis", _float(cut))

    def transformed(self) -> Figure:
        """At each height, all the transformed widths are put side by side about one line."""
        bands = []
        for strip in self._geometry.strips:
            is_straight = all(band.widths for _, band in _weighted(strip))
            heights = _heights(strip, 1 if is_straight else _STEPS)
            widths = [sum(n * band.width_at(y) for n, band in _weighted(strip)) for y in heights]
            bands += [
                FloatBand(0, heights[i], heights[i + 1], 0.0, (widths[i], widths[i + 1]), 1)
                for i in range(len(heights) - 1)
            ]
        view = replace(self._view, bands=bands, materials=())
        return draw_marked(view, "The transformed section", self._axis_label)

    def bending(self, moment: Scalar, asked: Fibre | None = None) -> Figure:
        fibres = unit_stresses.outer_fibres(self._geometry)
        size, lines = self._write.size(moment), []
        for pair in zip(fibres[::2], fibres[1::2], strict=True):
            for low, high in self._runs(pair[0].ratio):
                per_height = size * _float(pair[0].ratio / self._geometry.second_moment)
                axis = _float(self._geometry.centroid)
                lines.append([(y, per_height * (axis - y)) for y in (low, high)])
        notes = self._notes([*fibres, *filter(None, [asked])], moment)
        plot = DepthPlot("Bending stress $σ$", RED, lines, notes, ("compression", "tension"))
        return draw_over_depth(self._view, plot)

    def _runs(self, ratio: Scalar) -> list[tuple[float, float]]:
        """The ranges of height that hold this material."""
        runs: list[tuple[float, float]] = []
        for strip in self._geometry.strips:
            if any(same(ratio, each) for each in self._geometry.materials_in(strip)):
                low, high = _float(strip.low), _float(strip.high)
                runs.append((runs.pop()[0] if runs and runs[-1][1] == low else low, high))
        return runs

    def shear(self, force: Scalar, asked: Fibre) -> Figure:
        geometry, size = self._geometry, self._write.size(force)
        stress = _shear_stress(geometry)
        line = [
            (y, size * stress(strip, y))
            for strip in geometry.strips
            for y in _heights(strip, _STEPS, _INSIDE)
        ]
        notes = self._notes([unit_stresses.peak_shear(geometry), asked], force)
        return draw_over_depth(self._view, DepthPlot("Shear stress $τ$", BLUE, [line], notes))

    def _notes(self, fibres: list[Fibre], action: Scalar) -> list[DepthNote]:
        notes = {}
        for fibre in fibres:
            stress = fibre.stress * action
            label = self._labeller.value(expression(stress), STRESS)
            if self._write.has_symbols(stress):
                label = inline.formula(self._write.number(stress, STRESS))
            where = f"at the height {self._length(fibre.height)}"
            notes[label, where] = DepthNote(
                _float(fibre.height), self._write.size(stress), label, where
            )
        return list(notes.values())


def _float(value: Scalar) -> float:
    return value_at(value, {})


def _weighted(strip: Strip) -> list[tuple[float, FloatBand]]:
    return [(_float(each.weight), FloatBand.of(band, each.part, {})) for each, band in strip.bands]


def _heights(strip: Strip, steps: int, inset: float = 0.0) -> list[float]:
    low, high = _float(strip.low), _float(strip.high)
    shares = (min(max(step / steps, inset), 1 - inset) for step in range(steps + 1))
    return [low + (high - low) * share for share in shares]


def _shear_stress(geometry: Geometry) -> Callable[[Strip, float], float]:
    """Under a unit shear force."""
    axis, second_moment = _float(geometry.centroid), _float(geometry.second_moment)
    every = [
        (_float(each.weight), FloatBand.of(band, each.part, {}))
        for each in geometry.elements
        for band in each.bands
    ]
    crossed = {strip: _weighted(strip) for strip in geometry.strips}

    def stress(strip: Strip, y: float) -> float:
        first_moment = sum(weight * band.moment_above(y, axis) for weight, band in every)
        width = sum(band.sign * band.width_at(y) for _, band in crossed[strip])
        return first_moment / (second_moment * width) if width > 0 else 0.0

    return stress
