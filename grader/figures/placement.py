"""The position of each member on the page.

Lengths are to scale, but for gaps that are opened up to make room for symbols and labels.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from grader.figures.canvas import SMALL_FONT_SIZE, Label, PagePoint
from grader.figures.scene import DrawnMember, Joint, PointLoad, Scene

SPAN = 400.0
"""The usual drawn length, which leaves lettering legible when a figure is as wide as a phone."""

LONGEST_ROW = SPAN + 70
END_OVERHANG = 22
"""How far a load's label sticks out past the end of a beam; the rest of it leans inward."""

_HEIGHT = 190.0
_ALONG = {"right": (1.0, 0.0), "up": (0.0, -1.0), "down": (0.0, 1.0)}

_Need = tuple[float, float, float]
"""Two positions, and the least room between them on the page."""


@dataclass(frozen=True)
class Scale:
    """Maps positions along one axis to the page, linearly between its knots."""

    knots: tuple[float, ...]
    pixels: tuple[float, ...]

    @property
    def is_distorted(self) -> bool:
        gaps = zip(pairwise(self.knots), pairwise(self.pixels), strict=True)
        ratios = [(right - left) / (end - start) for (start, end), (left, right) in gaps]
        return bool(ratios) and max(ratios) > 1.6 * min(ratios)

    def __call__(self, position: float) -> float:
        if len(self.knots) == 1:
            return self.pixels[0]
        i = min(max(bisect_left(self.knots, position), 1), len(self.knots) - 1)
        share = (position - self.knots[i - 1]) / (self.knots[i] - self.knots[i - 1])
        return self.pixels[i - 1] + share * (self.pixels[i] - self.pixels[i - 1])


@dataclass(frozen=True)
class PlacedBar:
    bar: DrawnMember
    origin: PagePoint
    """Of its start, in the structure's own lengths, with y downward."""
    scales: tuple[Scale, Scale]
    shift: PagePoint = (0.0, 0.0)
    outer_side: int = 1
    """For an upright member, 1 if its right is the outside of the structure, or else -1."""
    held_above: frozenset[float] = frozenset()
    held_below: frozenset[float] = frozenset()
    """Positions at which a link or another member takes that side."""

    @property
    def along(self) -> PagePoint:
        return _ALONG[self.bar.direction]

    def point(self, at: float) -> PagePoint:
        x, y = position(self.bar, self.origin, at)
        return self.scales[0](x) + self.shift[0], self.scales[1](y) + self.shift[1]

    def x(self, at: float) -> float:
        return self.point(at)[0]

    @property
    def y(self) -> float:
        return self.point(self.bar.start)[1]

    def half_depth(self, start: float, end: float | None = None) -> float:
        """The greatest at a position, or strictly between two."""
        if end is None:
            parts = [part for part in self.bar.stretches if part.start <= start <= part.end]
        else:
            parts = [part for part in self.bar.stretches if part.start < end and start < part.end]
        return 4.5 + 3.5 * max((part.weight for part in parts), default=0)


def position(bar: DrawnMember, origin: PagePoint, at: float) -> PagePoint:
    along_x, along_y = _ALONG[bar.direction]
    return origin[0] + along_x * at, origin[1] + along_y * at


def assemble(scene: Scene) -> tuple[list[PagePoint], list[Joint]]:
    """Each member's origin, such that linked points meet; and the joints that settled them."""
    origins: dict[int, PagePoint] = {}
    used = []
    # Welds go first: they must meet on the page, where a contact can be drawn as a strut.
    joints = sorted(scene.joints, key=lambda joint: joint.kind != "rigid")
    while len(origins) < len(scene.bars):
        joint = next((j for j in joints if (j.first in origins) != (j.second in origins)), None)
        if joint is None:
            origins[min(set(range(len(scene.bars))) - set(origins))] = (0.0, 0.0)
            continue
        ends = [(joint.first, joint.first_at), (joint.second, joint.second_at)]
        (old, old_at), (new, new_at) = ends if joint.first in origins else ends[::-1]
        meeting = position(scene.bars[old], origins[old], old_at)
        origins[new] = position(scene.bars[new], meeting, -new_at)
        used.append(joint)
    return [origins[index] for index in range(len(scene.bars))], used


def fit_scales(bars: Sequence[DrawnMember], origins: Sequence[PagePoint]) -> tuple[Scale, Scale]:
    knots: tuple[list[float], list[float]] = ([], [])
    needs: tuple[list[_Need], list[_Need]] = ([], [])
    for bar, origin in zip(bars, origins, strict=True):
        for station in bar.stations:
            x, y = position(bar, origin, station.at)
            knots[0].append(x)
            knots[1].append(y)
        axis = 0 if bar.is_level else 1
        for start, end, room in _needs(bar):
            low, high = sorted(position(bar, origin, at)[axis] for at in (start, end))
            needs[axis].append((low, high, room))
    width, height = (max(axis) - min(axis) for axis in knots)
    span = SPAN - 50 if height else SPAN
    natural = min(span / width if width else float("inf"), _HEIGHT / (height or 1e-30))
    across = _fit(knots[0], needs[0], natural)
    if len(bars) == 1 and across.pixels[-1] > LONGEST_ROW:
        # It will be cut into rows anyway, so it may as well be longer and nearer to scale.
        across = _fit(knots[0], needs[0], 1.2 * across.pixels[-1] / width)
    return across, _fit(knots[1], needs[1], natural)


def least_schematic_share(stations: int) -> float:
    """The least gap between stations, as a share of the span, in a beam that has no scale."""
    return max(26, min(70, SPAN / stations)) / SPAN


def _needs(bar: DrawnMember) -> Iterator[_Need]:
    is_spread = bar.schematic and bar.is_level
    least = SPAN * least_schematic_share(len(bar.stations)) if is_spread else 26
    for first, second in pairwise(bar.stations):
        names = (Label(", ".join(station.names)).width for station in (first, second))
        yield first.at, second.at, max(least, sum(names) / 2 + 12)
    if not bar.is_level:
        return
    for distance in bar.distances:
        yield distance.start, distance.end, Label(distance.label, size=SMALL_FONT_SIZE).width + 12
    if len(bar.stretches) > 1:
        for stretch in bar.stretches:
            yield stretch.start, stretch.end, Label(stretch.label).width / 2 + 20
    for spread in bar.spreads:
        yield spread.start, spread.end, sum(Label(text).width for text in spread.labels) * 0.8
    loads_above = [load for load in bar.forces if load.sign < 0] + list(bar.couples)
    yield from _apart((load.at, _load_room(bar, load)) for load in loads_above)
    lifts = [(load.at, _load_room(bar, load)) for load in bar.forces if load.sign > 0]
    supports = [
        (support.at, max(38, Label("\n".join(support.notes), size=SMALL_FONT_SIZE).width + 8))
        for support in bar.supports
    ]
    yield from _apart(lifts + supports)


def _load_room(bar: DrawnMember, load: PointLoad) -> float:
    width = Label(load.label).width
    if load.slant:
        return 60 + width
    return 10 + (max(width, 2 * (width - END_OVERHANG)) if bar.outward(load.at) else width)


def _apart(items: Iterable[tuple[float, float]]) -> Iterator[_Need]:
    """Keeps things of the given positions and widths off one another."""
    for (start, first_width), (end, second_width) in pairwise(sorted(items)):
        if start < end:
            yield start, end, (first_width + second_width) / 2


def _fit(positions: Sequence[float], needs: Sequence[_Need], natural: float) -> Scale:
    tolerance = (max(positions) - min(positions)) * 1e-10
    knots: list[float] = []
    for value in sorted(positions):
        if not knots or value - knots[-1] > tolerance:
            knots.append(value)
    ranges = [
        (bisect_left(knots, start - tolerance), bisect_left(knots, end - tolerance), room)
        for start, end, room in needs
    ]
    ranges.sort(key=lambda need: need[1] - need[0])
    target = natural * (knots[-1] - knots[0])
    # The roomy gaps give way to the tight ones, but keep enough size to look the longer.
    for percent in range(100, 54, -3):
        gaps = [(end - start) * natural * percent / 100 for start, end in pairwise(knots)]
        for first, last, room in ranges:
            present = sum(gaps[first:last])
            if 0 < present < room:
                gaps[first:last] = [gap * room / present for gap in gaps[first:last]]
        if sum(gaps) <= target + 1:
            break
    return Scale(tuple(knots), tuple(accumulate(gaps, initial=0.0)))
