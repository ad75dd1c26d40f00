"""Cuts a beam that is too crowded for one line into rows, as a drawing breaks a long member."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from grader.figures.load_symbols import interpolate
from grader.figures.placement import LONGEST_ROW, SPAN, Scale
from grader.figures.scene import DrawnMember, DrawnSpread


def rows_of(bar: DrawnMember, scale: Scale) -> list[DrawnMember]:
    """Each row starts at the station where the last one stopped, so no dimension is split."""
    cuts = [bar.start]
    supported = {support.at for support in bar.supports}
    loaded = {load.at for load in bar.forces + bar.couples}
    while (remaining := scale(bar.end) - scale(cuts[-1])) > LONGEST_ROW:
        offsets = {
            station.at: scale(station.at) - scale(cuts[-1])
            for station in bar.stations[:-1]
            if station.at > cuts[-1]
        }
        if not offsets:
            break
        ideal = remaining / -(-remaining // (SPAN + 20))
        faults = {
            at: abs(offset - ideal)
            + 70 * (at not in supported)
            + 70 * (at in loaded)
            + 1000 * (offset > LONGEST_ROW - 20)
            for at, offset in offsets.items()
        }
        cuts.append(min(faults, key=faults.__getitem__))
    if len(cuts) == 1:
        return [bar]
    return [_part(bar, start, end) for start, end in pairwise([*cuts, bar.end])]


def _part(bar: DrawnMember, start: float, end: float) -> DrawnMember:
    cut = (start > bar.start, end < bar.end)

    def owns(at: float) -> bool:
        # A load drawn in both rows would read as two loads.
        return start < at <= end or at == start == bar.start

    return replace(
        bar,
        cut=cut,
        stations=tuple(station for station in bar.stations if start <= station.at <= end),
        stretches=tuple(
            replace(stretch, start=max(stretch.start, start), end=min(stretch.end, end))
            for stretch in bar.stretches
            if stretch.start < end and start < stretch.end
        ),
        supports=tuple(s for s in bar.supports if start <= s.at <= end or s.is_ground),
        forces=tuple(force for force in bar.forces if owns(force.at)),
        couples=tuple(couple for couple in bar.couples if owns(couple.at)),
        spreads=tuple(
            _clipped(spread, start, end)
            for spread in bar.spreads
            if spread.start < end and start < spread.end
        ),
        heatings=tuple(
            replace(heating, start=max(heating.start, start), end=min(heating.end, end))
            for heating in bar.heatings
            if heating.start < end and start < heating.end
        ),
        hinges=tuple(at for at in bar.hinges if start <= at <= end),
        distances=tuple(d for d in bar.distances if start <= d.start and d.end <= end),
    )


def _clipped(spread: DrawnSpread, start: float, end: float) -> DrawnSpread:
    start, end = max(spread.start, start), min(spread.end, end)
    count = len(spread.intensities)
    positions = [start + (end - start) * i / (count - 1) for i in range(count)]
    shares = [(at - spread.start) / (spread.end - spread.start) for at in positions]
    labels = spread.labels
    if spread.shape == "ramp":
        labels = (
            labels[0] if start == spread.start else "",
            labels[1] if end == spread.end else "",
        )
    intensities = tuple(interpolate(spread.intensities, share) for share in shares)
    return replace(spread, start=start, end=end, intensities=intensities, labels=labels)
