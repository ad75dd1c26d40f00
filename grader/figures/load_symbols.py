"""Arrows for forces, couples and distributed loads, and tints for changes of temperature."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from grader.figures.canvas import (
    BLUE,
    GREEN,
    INK,
    PALE,
    RED,
    SMALL_FONT_SIZE,
    Box,
    Canvas,
    Label,
    LabelSpot,
    PagePoint,
    above,
    arc,
    left_of,
    right_of,
)
from grader.figures.placement import END_OVERHANG, PlacedBar
from grader.figures.scene import DrawnSpread, Heating, PointLoad, Slant
from grader.figures.slanted_forces import draw_slanted

_FORCE_LENGTH = 46
_COUPLE_RADIUS = 21
_ARROW_PITCH = 19
_ALONG_A_BAND = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9)


@dataclass(frozen=True)
class _Band:
    """A distributed load as it lies on the page."""

    spread: DrawnSpread
    left: float
    right: float
    base: float
    side: int
    """-1 above the member and 1 below."""
    heights: tuple[float, ...]

    @property
    def colour(self) -> str:
        """Small arrowheads are easy to misread, so a lifting load has a colour of its own."""
        return GREEN if min(self.heights) >= 0 else BLUE

    def x(self, share: float) -> float:
        return self.left + share * (self.right - self.left)

    def height(self, x: float) -> float:
        """Positive where the load is upward."""
        return interpolate(self.heights, (x - self.left) / (self.right - self.left))

    def edge(self, x: float) -> float:
        return self.base + self.side * abs(self.height(x))

    @property
    def reach(self) -> float:
        return self.base + self.side * max(map(abs, self.heights))

    def overlaps(self, left: float, right: float) -> bool:
        return self.left < right - 0.5 and left < self.right - 0.5


def interpolate(values: Sequence[float], share: float) -> float:
    """Between evenly spaced values, `share` of the way from the first to the last."""
    place = min(max(share, 0.0), 1.0) * (len(values) - 1)
    i = min(int(place), len(values) - 2)
    return values[i] + (place - i) * (values[i + 1] - values[i])


class LoadSymbols:
    """One member's loads. All members' `draw` comes before any `label`, which needs the room."""

    def __init__(self, canvas: Canvas, placed: PlacedBar, greatest_intensity: float) -> None:
        self._canvas = canvas
        self._placed = placed
        self._bar = placed.bar
        self._greatest_intensity = greatest_intensity
        self._bands: list[_Band] = []
        self._labels: list[partial[None]] = []
        self._heating_labels: list[partial[None]] = []
        self._force_reach: dict[tuple[float, int], float] = {}

    def draw(self) -> None:
        for heating in self._bar.heatings:
            self._heating(heating)
        # Even, long loads lie underneath, so that the others have a flat top to stand on.
        spreads = sorted(self._bar.spreads, key=lambda s: (s.shape != "uniform", s.start - s.end))
        for index, spread in enumerate(spreads):
            if self._bar.is_level:
                self._band(spread)
            else:
                self._axial_spread(spread, index)
        for force in self._bar.forces:
            if force.slant:
                self._slanted(force, force.slant)
            else:
                self._force(force)
        for index, couple in enumerate(self._bar.couples):
            earlier = sum(other.at == couple.at for other in self._bar.couples[:index])
            self._couple(couple, _COUPLE_RADIUS + 9 * earlier)

    def fill_bands(self) -> None:
        """Draws the small arrows, round the label of any band that another one covers."""
        unlabelled = [band for band in self._bands if not self._label_inside(band)]
        for band in self._bands:
            self._band_arrows(band)
        for band in unlabelled:
            self._label_outside(band)

    def label(self) -> None:
        for place in self._labels + self._heating_labels:
            place()

    def _later(
        self, label: Label, spots: Sequence[LabelSpot], about: PagePoint, side: int = -1
    ) -> None:
        self._labels.append(partial(self._canvas.place, label, spots, [about], side))

    def _with_room(
        self, label: Label, spots: Sequence[LabelSpot], about: Sequence[PagePoint], side: int
    ) -> None:
        """For a label that may go anywhere along something."""
        self._canvas.place(label, self._canvas.roomiest_first(label, spots), about, side)

    def _is_held_below(self, start: float, end: float) -> bool:
        held = [
            support.at
            for support in self._bar.supports
            if not (support.hangs or (support.locks("turn") and self._bar.outward(support.at)))
        ]
        return self._bar.is_on_ground or any(
            start <= at <= end for at in [*held, *self._placed.held_below]
        )

    def _is_held_above(self, at: float) -> bool:
        hung = (support.at for support in self._bar.supports if support.hangs)
        return at in (*hung, *self._placed.held_above)

    def _band(self, spread: DrawnSpread) -> None:
        placed = self._placed
        left, right = placed.x(spread.start), placed.x(spread.end)
        lifts = min(spread.intensities) >= 0 and max(spread.intensities) > 0
        side = 1 if lifts and not self._is_held_below(spread.start, spread.end) else -1
        base = placed.y + side * (placed.half_depth(spread.start, spread.end) + 1)
        if any(h.start < spread.end and spread.start < h.end for h in self._bar.heatings):
            base += side * 3
        for other in self._bands:
            if other.side == side and other.overlaps(left, right):
                base = side * max(side * base, side * other.reach)
        peak = max(map(abs, spread.intensities))
        share = peak / self._greatest_intensity if peak else 0
        height = 16 + 16 * share if spread.shape == "uniform" else 26 + 20 * share
        if sum(s.start < spread.end and spread.start < s.end for s in self._bar.spreads) > 1:
            height = max(height, 26)
        heights = tuple(height * value / (peak or 1) for value in spread.intensities)
        band = _Band(spread, left, right, base, side, heights)
        self._bands.append(band)
        shares = [i / (len(heights) - 1) for i in range(len(heights))]
        if spread.shape == "ramp" and heights[0] * heights[-1] < 0:
            shares.insert(1, heights[0] / (heights[0] - heights[-1]))
        edge = [(band.x(share), band.edge(band.x(share))) for share in shares]
        self._canvas.wash([(left, base), *edge, (right, base)], PALE[band.colour])
        self._canvas.line(edge, band.colour, 1.3)
        if abs(base - placed.y) > 14:
            self._canvas.line([(left, base), (right, base)], band.colour, 0.8)

    def _band_arrows(self, band: _Band) -> None:
        canvas = self._canvas
        count = max(2, round((band.right - band.left) / _ARROW_PITCH))
        keep_off = [(self._placed.x(load.at), 6.0) for load in self._bar.forces]
        keep_off += [(self._placed.x(load.at), _COUPLE_RADIUS + 5.0) for load in self._bar.couples]
        for i in range(count + 1):
            x = band.x(i / count)
            near, far = (x, band.base), (x, band.edge(x))
            if canvas.crosses_label(near, far, margin=4):
                continue
            if abs(band.height(x)) >= 8 and all(abs(x - at) > room for at, room in keep_off):
                points_away = band.height(x) * band.side < 0
                canvas.arrow([near, far] if points_away else [far, near], band.colour, 1, 6.5)
            elif i in (0, count) and band.height(x):
                canvas.line([near, far], band.colour, 1)
        for start, end in pairwise(band.x(i / count) for i in range(count + 1)):
            inner = min(band.edge(start), band.edge(end), key=lambda y: abs(y - band.base))
            canvas.reserve(Box.around([(start, band.base), (end, inner)]))

    def _label_inside(self, band: _Band) -> bool:
        covering = [
            other
            for other in self._bands
            if other.side == band.side and (other.base - band.base) * band.side > 1
        ]
        if band.spread.shape != "uniform" or not any(
            other.overlaps(band.left, band.right) for other in covering
        ):
            return False
        label = Label(band.spread.labels[0], band.colour)
        middle = (band.base + band.reach) / 2
        spots = [LabelSpot(band.x(share), middle) for share in _ALONG_A_BAND]
        inside = [
            spot
            for spot in spots
            if band.left + 5 < label.box(spot).left and label.box(spot).right < band.right - 5
        ]
        return self._canvas.try_place(label, inside)

    def _label_outside(self, band: _Band) -> None:
        # The arrows give the direction at each end of a ramp that changes sign.
        reverses = band.spread.shape == "ramp" and band.heights[0] * band.heights[-1] < 0
        labels = [
            Label(text.removeprefix("−") if reverses and " + " not in text else text, band.colour)
            for text in band.spread.labels
        ]
        if band.spread.shape != "ramp":
            edge = [(band.x(share), band.edge(band.x(share))) for share in _ALONG_A_BAND]
            spots = list(self._spots_along(band, labels[0]))
            self._labels.append(partial(self._with_room, labels[0], spots, edge, band.side))
            return
        for label, x, inward in zip(labels, (band.left, band.right), (1, -1), strict=True):
            if not band.height(x):
                continue
            y = band.edge(x)
            spots = [
                LabelSpot(
                    x + inward * shift, y + band.side * lift, 0.5 - inward * lean, band.side < 0
                )
                for lift in (3, 7, 11, 15, 20)
                for shift, lean in ((0, 0), (-8, 0.5), (5, 0.5), (-4, -0.5))
            ]
            if self._bar.outward(band.spread.start if inward > 0 else band.spread.end):
                # At an end of the beam, a label that leans inward keeps the figure narrow.
                spots.sort(key=lambda spot: inward * spot.left)
            self._later(label, spots, (x, y), band.side)

    def _spots_along(self, band: _Band, label: Label) -> Iterator[LabelSpot]:
        half = label.width / 2
        lift = 3 if band.spread.shape == "uniform" else 5
        for share in _ALONG_A_BAND:
            x = band.x(share)
            outermost = max(band.side * band.edge(x + half * i / 3) for i in range(-3, 4))
            yield LabelSpot(x, band.side * (outermost + lift), 0.5, band.side < 0)

    def _axial_spread(self, spread: DrawnSpread, index: int) -> None:
        """On an upright member a vertical load runs along it, so its arrows lie nose to tail."""
        inner = -self._placed.outer_side
        (x, start), (_, end) = (self._placed.point(at) for at in (spread.start, spread.end))
        x += inner * (14 + 9 * index)
        count = max(1, round(abs(end - start) / 20))
        for i in range(count):
            y = start + (end - start) * (i + 0.5) / count
            sign = math.copysign(7, interpolate(spread.intensities, (i + 0.5) / count))
            self._canvas.arrow([(x, y + sign), (x, y - sign)], BLUE, 1, 6.5)
        beside = right_of if inner > 0 else left_of
        shares = (0.1, 0.9) if spread.shape == "ramp" else (0.5,)
        for text, share in zip(spread.labels, shares, strict=True):
            y = start + (end - start) * share
            self._later(Label(text, BLUE), [beside(x + inner * 6, y)], (x, y))

    def _slanted(self, force: PointLoad, slant: Slant) -> None:
        x, y = self._placed.point(force.at)
        heights = [y - b.reach for b in self._bands if b.side < 0 and b.overlaps(x - 40, x + 40)]
        for pending in draw_slanted(self._canvas, self._placed, force, slant, max([0, *heights])):
            self._later(*pending)

    def _force(self, force: PointLoad) -> None:
        placed = self._placed
        x, y = placed.point(force.at)
        side = force.sign
        if not self._bar.is_level:
            x, side = self._axial_force_seat(force)
        elif side > 0 and self._is_held_below(force.at, force.at):
            side = -1
        elif self._is_held_above(force.at) and not self._is_held_below(force.at, force.at):
            side = 1
        start = placed.half_depth(force.at) + 1 if self._bar.is_level else 1
        start += 2 * (force.at in self._bar.hinges)
        reach = start + _FORCE_LENGTH
        for band in self._bands:
            if band.side == side and band.left - 30 < x < band.right + 30:
                reach = max(reach, abs(band.reach - y) + 27)
        earlier = self._force_reach.get((force.at, side))
        if earlier is not None:
            start, reach = earlier + 3, earlier + 39
        self._force_reach[force.at, side] = reach
        near, far = (x, y + side * start), (x, y + side * reach)
        self._canvas.arrow([far, near] if side == force.sign else [near, far], RED, 2.2, 11)
        label = Label(force.label, RED)
        end, beside = far[1] + side * 3, far[1] - side * 9
        spots = [
            *(LabelSpot(x, end, left, side < 0) for left in self._leanings(force.at, label)),
            right_of(x + 7, beside),
            left_of(x - 7, beside),
        ]
        self._later(label, spots, (x, beside), side)

    def _leanings(self, at: float, label: Label) -> list[float]:
        """At an end of the beam a wide label leans inward, which keeps the figure narrow."""
        outward = self._bar.outward(at) if self._bar.is_level else 0
        if outward and label.width > 2 * END_OVERHANG:
            return [0.5 + outward * (0.5 - END_OVERHANG / label.width), 0.5, 0.5 - outward * 0.4]
        return [0.5, 0.15, 0.85]

    def _axial_force_seat(self, force: PointLoad) -> tuple[float, int]:
        placed = self._placed
        x, y = placed.point(force.at)
        outward = self._bar.outward(force.at) * int(placed.along[1])
        taken = placed.held_above if outward < 0 else placed.held_below
        supported = any(support.at == force.at for support in self._bar.supports)
        if outward and force.at not in taken and not supported:
            return x, outward
        inner = -placed.outer_side
        self._canvas.line(
            [(x + inner * placed.half_depth(force.at), y), (x + inner * 28, y)], width=3
        )
        return x + inner * 23, force.sign

    def _couple(self, couple: PointLoad, radius: float) -> None:
        x, y = centre = self._placed.point(couple.at)
        outward = self._bar.outward(couple.at) if self._bar.is_level else 0
        held = any(support.at == couple.at for support in self._bar.supports)
        # The arc stops short of a support or a force at the same end.
        reach = 72 if any(force.at == couple.at for force in self._bar.forces) else 105
        if not outward:
            start, end = -35, 215
        elif outward > 0:
            start, end = (-35, 135) if held else (-reach, reach)
        else:
            start, end = (45, 215) if held else (180 - reach, 180 + reach)
        points = arc(centre, radius, start, end)
        self._canvas.arrow(points if couple.sign > 0 else points[::-1], RED, 2, 10)
        self._canvas.circle(centre, 1.6, RED, RED)
        label = Label(couple.label, RED)
        top = y - radius - 4
        spots = [above(x, top, left) for left in self._leanings(couple.at, label)]
        if outward and (tops := [b.reach for b in self._bands if b.overlaps(x - 1, x + 1)]):
            spots += [
                above(x, min(top, *tops) - 4, left) for left in self._leanings(couple.at, label)
            ]
        spots += [above(x + 7, top, 0), above(x - 7, top, 1)]
        if outward and label.width < 30:
            spots.append(LabelSpot(x + outward * (radius + 6), y, outward < 0))
        self._later(label, spots, (x + 0.3 * radius, y - 0.95 * radius))

    def _heating(self, heating: Heating) -> None:
        placed = self._placed
        start, end = placed.point(heating.start), placed.point(heating.end)
        offset = placed.half_depth(heating.start, heating.end) + 2.5
        # A member's top is on the left of someone walking along it.
        top_x, top_y = placed.along[1], -placed.along[0]
        for face, text, sign in (("top", heating.top, 1), ("bottom", heating.bottom, -1)):
            colour = RED if heating.warmer_on_top == (sign > 0) else BLUE
            if heating.warmer_on_top is None:
                colour = INK
            out_x, out_y = sign * top_x, sign * top_y
            first, last = ((x + out_x * offset, y + out_y * offset) for x, y in (start, end))
            for stretch in self._bar.stretches:
                ends = max(stretch.start, heating.start), min(stretch.end, heating.end)
                if ends[0] < ends[1]:
                    reach = placed.half_depth(*ends) + 2.5
                    tint = [
                        (x + out_x * reach, y + out_y * reach) for x, y in map(placed.point, ends)
                    ]
                    self._canvas.line(tint, colour, 3)
            points = [
                (first[0] + share * (last[0] - first[0]), first[1] + share * (last[1] - first[1]))
                for share in _ALONG_A_BAND
            ]
            spots = [
                LabelSpot(x + out_x * 4, y + out_y * 4, (1 - out_x) / 2, (1 - out_y) / 2)
                for x, y in points
            ]
            label = Label(f"{face}: {text}", colour, SMALL_FONT_SIZE)
            self._heating_labels.append(partial(self._with_room, label, spots, points, -sign))
