"""The exact properties of a cross-section, transformed to its first material.

Values are scalars, and heights run up from the underside.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, cmp_to_key
from itertools import pairwise

from grader.mechanics.exact.approximation import SymbolValues, value_at
from grader.mechanics.exact.scalars import ONE, ZERO, Ratio, Scalar, exact, expression
from grader.mechanics.exact.symbol_ranges import Region, symbols_in
from grader.mechanics.exact.to_tree import describe_position
from grader.mechanics.model.cross_section import CrossSection, SectionPart
from grader.mechanics.model.errors import MechanicsError, Undecided
from grader.mechanics.sections.bands import Band, Disc
from grader.mechanics.sections.outline import FloatBand
from grader.mechanics.sections.rolled import in_metres
from grader.mechanics.sections.shapes import SHAPES
from grader.mechanics.sections.soundness import ImpossibleSection, check_sizes, hosts_of_holes


@dataclass(frozen=True, eq=False)
class Element:
    """A row of the table from which A, the centroid and I are summed."""

    name: str
    part: int
    """An index into the section's parts."""
    bands: tuple[Band, ...]
    """One, but for the three plates of a rolled section."""
    weight: Scalar
    """The modular ratio, negative for a hole. The three values below are without it."""
    area: Scalar
    centroid: Scalar
    own_second_moment: Scalar

    def raised(self, rise: Scalar) -> Element:
        bands = tuple(replace(b, low=b.low + rise, high=b.high + rise) for b in self.bands)
        return replace(self, bands=bands, centroid=self.centroid + rise)


@dataclass(frozen=True, eq=False)
class Strip:
    """The section between two heights at which its outline changes, with no change between."""

    low: Scalar
    high: Scalar
    bands: tuple[tuple[Element, Band], ...]


def sign_of(value: Scalar, region: Region) -> int:
    """As the region's own, but quick for a number that holds pi or a root."""
    if isinstance(value, Ratio) and not symbols_in(value):
        number = value_at(value, {})
        return (number > 0) - (number < 0)
    return region.scalar_sign(value)


def _bands(part: SectionPart, in_numbers: bool) -> list[Band]:
    shape = SHAPES[part.shape]
    sizes = {key: exact(size) for key, size in part.sizes.items()}
    bands = shape.bands(sizes)
    if in_numbers:
        bands = [replace(b, in_numbers=True) if isinstance(b, Disc) else b for b in bands]
    if part.flip:
        bands = [band.flipped(sizes[shape.height]) for band in reversed(bands)]
    if not (part.bottom or part.offset or part.hole):
        return bands
    rise, across = exact(part.bottom), exact(part.offset)
    return [
        replace(
            band,
            low=band.low + rise,
            high=band.high + rise,
            offset=band.offset + across,
            is_void=band.is_void != part.hole,
        )
        for band in bands
    ]


class Geometry:
    """Raises `ImpossibleSection`."""

    def __init__(self, section: CrossSection, region: Region) -> None:
        self.section = section
        self.region = region
        for part in section.parts:
            check_sizes(part, region)
        self._bands = [_bands(part, in_numbers=not region.typical) for part in section.parts]
        self.ratios = self._modular_ratios()
        """For each part, its E over that of the first material."""
        self._placed = [
            each for index in range(len(section.parts)) for each in self._elements_of(index)
        ]

    @cached_property
    def symbols(self) -> set[object]:
        parts = self.section.parts
        values = [v for p in parts for v in (*p.sizes.values(), p.bottom, p.offset, p.E) if v]
        return set().union(*(value.free_symbols for value in values))

    def _modular_ratios(self) -> list[Scalar]:
        parts, reference = self.section.parts, self.section.modulus
        hosts = self._hosts() if len(parts) > 1 else {}
        if reference is None:
            return [ONE] * len(parts)
        moduli = [parts[hosts.get(index, index)].E for index in range(len(parts))]
        return [exact((E or reference) / reference) for E in moduli]

    def _hosts(self) -> dict[int, int]:
        """With symbols, the parts need only fit together somewhere, as numbers are checked too."""
        points = [self.region.typical]
        while True:
            point = points.pop(0)
            outline = [FloatBand.of(b, n, point) for n, of in enumerate(self._bands) for b in of]
            areas = [max(value_at(band.area, point) for band in of) for of in self._bands]
            try:
                return hosts_of_holes(self.section, outline, areas)
            except ImpossibleSection as fault:
                if not self.symbols:
                    raise
                if point is self.region.typical:
                    points, usual = self.region.points(())[1:], fault
                if not points:
                    raise ImpossibleSection(usual.message, usual.origin) from None

    def _elements_of(self, index: int) -> list[Element]:
        part, bands, ratio = self.section.parts[index], self._bands[index], self.ratios[index]
        if profile := part.profile:
            area, I = in_metres(profile, profile.area, 2), in_metres(profile, profile.I, 4)
            middle = bands[1].centroid
            return [
                Element(profile.name, index, tuple(bands), ratio, exact(area), middle, exact(I))
            ]
        return [
            Element(
                band.name,
                index,
                (band,),
                -ratio if band.is_void else ratio,
                band.area,
                band.centroid,
                band.own_second_moment,
            )
            for band in bands
        ]

    @cached_property
    def area(self) -> Scalar:
        return sum((each.weight * each.area for each in self._placed), ZERO)

    @cached_property
    def _axis(self) -> Scalar:
        moment = sum((each.weight * each.area * each.centroid for each in self._placed), ZERO)
        return moment / self.area

    @cached_property
    def second_moment(self) -> Scalar:
        total = ZERO
        for each in self._placed:
            arm = each.centroid - self._axis
            total += each.weight * (each.own_second_moment + each.area * arm * arm)
        return total

    @cached_property
    def _extent(self) -> tuple[Scalar, Scalar]:
        """Its underside and its top, measured as the author measures each part's `bottom`."""
        parts = zip(self.section.parts, self._bands, strict=True)
        solid = [band for part, bands in parts if not part.hole for band in bands]
        solid = [band for band in solid if not band.is_void]
        if len(self._bands) == 1:
            return solid[0].low, solid[-1].high
        low = self.sorted(band.low for band in solid)[0]
        high = self.sorted(band.high for band in solid)[-1]
        voids = [band for bands in self._bands for band in bands if band.is_void]
        if any(not band.low - low or not band.high - high for band in voids):
            filled = self._strips(self._placed)
            return filled[0].low, filled[-1].high
        return low, high

    @cached_property
    def elements(self) -> list[Element]:
        underside = self._extent[0]
        return [each.raised(-underside) for each in self._placed] if underside else self._placed

    @cached_property
    def centroid(self) -> Scalar:
        return self._axis - self._extent[0]

    @cached_property
    def depth(self) -> Scalar:
        return self._extent[1] - self._extent[0]

    @cached_property
    def section_modulus(self) -> Scalar:
        if profile := self.section.profile:
            return exact(in_metres(profile, profile.S, 3))
        return self.second_moment / self.sorted((self.centroid, self.depth - self.centroid))[-1]

    @property
    def is_composite(self) -> bool:
        return any(ratio - ONE for ratio in self.ratios)

    def outline(self, point: SymbolValues | None = None) -> list[FloatBand]:
        point = self.region.typical if point is None else point
        return [FloatBand.of(b, each.part, point) for each in self.elements for b in each.bands]

    def order(self, first: Scalar, second: Scalar) -> int:
        try:
            return sign_of(first - second, self.region)
        except Undecided:
            one, other = (describe_position(expression(y)) for y in (first, second))
            raise Undecided(
                f"in the cross-section, it is not known which of {one} and {other} is greater; "
                "settle it in `require`, or ask for a number"
            ) from None

    def sorted(self, lengths: Iterable[Scalar]) -> list[Scalar]:
        """From the least up, without repeats."""
        ranked = sorted(lengths, key=cmp_to_key(self.order))
        return ranked[:1] + [high for low, high in pairwise(ranked) if high - low]

    def _strips(self, elements: list[Element]) -> list[Strip]:
        bands = [(each, band) for each in elements for band in each.bands]
        strips = []
        for low, high in pairwise(self.sorted(y for _, b in bands for y in (b.low, b.high))):
            here = tuple(
                (each, band)
                for each, band in bands
                if self.order(band.low, low) <= 0 <= self.order(band.high, high)
            )
            if self._holds(here, (low + high) / 2):
                strips.append(Strip(low, high, here))
        return strips

    def _holds(self, bands: Iterable[tuple[Element, Band]], y: Scalar) -> bool:
        """Whether these bands, which all reach a height, leave any material there."""
        bands = list(bands)
        if not any(band.is_void for _, band in bands):
            return bool(bands)
        point = self.region.typical
        floats = [FloatBand.of(band, each.part, point) for each, band in bands]
        widths = [band.sign * band.width_at(value_at(y, point)) for band in floats]
        return abs(sum(widths)) > 1e-9 * max(widths)

    @cached_property
    def strips(self) -> list[Strip]:
        """From the bottom up. Heights that hold no material have none."""
        return self._strips(self.elements)

    def check_height(self, y: Scalar) -> None:
        if self.order(y, ZERO) < 0 or self.order(y, self.depth) > 0:
            raise MechanicsError(
                f"the height {describe_position(expression(y))} is outside the cross-section, "
                f"which runs from 0 up to {describe_position(expression(self.depth))}"
            )

    def first_moment(self, y: Scalar) -> Scalar:
        """Of the area above a height, about the neutral axis."""
        self.check_height(y)
        total = ZERO
        for each in self.elements:
            arm = each.centroid - self.centroid
            for band in each.bands:
                if self.order(y, band.low) <= 0:
                    total += each.weight * band.area * (band.centroid - self.centroid)
                elif self.order(y, band.high) < 0:
                    total += each.weight * band.moment_above(y, self.centroid, self.region)
            if arm and len(each.bands) > 1 and self.order(y, each.centroid) < 0:
                # The fillets of a rolled section, which are in its area but not in its plates.
                total += each.weight * (each.area - sum(b.area for b in each.bands)) * arm
        return total

    def strips_at(self, y: Scalar) -> list[Strip]:
        self.check_height(y)
        return [s for s in self.strips if self.order(s.low, y) <= 0 <= self.order(s.high, y)]

    def width_in(self, strip: Strip, y: Scalar) -> Scalar:
        """Of all the material, as it really is."""
        widths = ((-1 if b.is_void else 1) * b.width_at(y, self.region) for _, b in strip.bands)
        return sum(widths, ZERO)

    def width(self, y: Scalar) -> Scalar:
        """The narrower where it steps."""
        widths = [self.width_in(strip, y) for strip in self.strips_at(y)]
        is_inside = bool(y) and bool(y - self.depth)
        if is_inside and len(widths) == 1 and self._is_edge(y):
            return ZERO
        return self.sorted(widths)[0] if widths else ZERO

    def _is_edge(self, y: Scalar) -> bool:
        return any(not y - strip.low or not y - strip.high for strip in self.strips)

    def materials_in(self, strip: Strip) -> list[Scalar]:
        """The modular ratio of each material that it holds."""
        found: list[Scalar] = []
        for ratio in self.ratios:
            bands = [pair for pair in strip.bands if not self.ratios[pair[0].part] - ratio]
            is_new = all(ratio - other for other in found)
            if is_new and self._holds(bands, (strip.low + strip.high) / 2):
                found.append(ratio)
        return found
