"""Whether a beam, its supports and its loads are their own mirror image about midspan."""

from __future__ import annotations

from dataclasses import dataclass

from grader.mechanics.exact.scalars import ZERO, Scalar, exact, expression
from grader.mechanics.model.structure import X
from grader.solutions.algebra import put, same
from grader.solutions.model.loads import Action, Axis, Spot, anywhere, intensity, within
from grader.solutions.model.structure import Bar, Model, Restraint


@dataclass(frozen=True)
class Symmetry:
    middle: Spot
    pairs: list[tuple[Restraint, Restraint]]
    """Each restraint left of the middle, and its image."""

    def is_image(self, restraint: Restraint) -> bool:
        return any(restraint is image for _, image in self.pairs)


def symmetry_of(model: Model) -> Symmetry | None:
    bar = model.bars[0]
    if len(model.bars) > 1 or not bar.is_level or bar.hinges or model.gaps:
        return None
    if any(load.axis == "along" for load in model.loads) or not _loads_mirror(model, bar):
        return None
    middle = model.spot(0, expression(bar.end.at / 2))
    held = [each for each in model.restraints if each.way != "horizontal"]
    pairs = []
    for restraint in held:
        images = [other for other in held if _is_image(restraint, other, bar)]
        if len(images) != 1 or (images == [restraint] and restraint.way == "turn"):
            return None
        if restraint.spot.place < images[0].spot.place:
            pairs.append((restraint, images[0]))
    return Symmetry(middle, pairs) if pairs else None


def _is_image(first: Restraint, second: Restraint, bar: Bar) -> bool:
    facing = -1 if first.way == "turn" else 1
    return (
        first.way == second.way
        and same(first.spot.at + second.spot.at, bar.end.at)
        and same(first.level, second.level * facing)
        and same(first.flexibility, second.flexibility)
    )


def _loads_mirror(model: Model, bar: Bar) -> bool:
    def applied(station: Spot, axis: Axis) -> Scalar:
        here = within(model.loads, station.before, station.after, axis)
        return sum((load.size for load in here if isinstance(load, Action)), ZERO)

    for station, image in zip(bar.stations, reversed(bar.stations), strict=True):
        if not (
            same(station.at + image.at, bar.end.at)
            and same(applied(station, "across"), applied(image, "across"))
            and same(applied(station, "turn"), -applied(image, "turn"))
        ):
            return False
    cuts = [anywhere(*ends, X) for ends in bar.segments]
    axes: tuple[Axis, ...] = ("across", "turn")
    return all(map(same, bar.ratios, reversed(bar.ratios))) and all(
        same(
            intensity(model.loads, cut, axis),
            put(intensity(model.loads, image, axis), bar.end.at - exact(X)),
        )
        for cut, image in zip(cuts, reversed(cuts), strict=True)
        for axis in axes
    )
