"""The features of a template's beams: their layout, supports and loads."""

import math
import re
from collections.abc import Iterator
from typing import assert_never

from grader.mechanics.model.support_kinds import SUPPORT_KINDS
from grader.search.measures import Measures
from grader.search.vocabulary import feature_named
from grader.templates.file import schema

_SPANS = {1: "one span", 2: "two span", 3: "three span", 4: "four span"}


def structure_features(file: schema.TemplateFile, beams: list[schema.Beam]) -> Iterator[str]:
    measures = Measures(file)
    for beam in beams:
        yield from _Member(beam, measures).features()
    if len(beams) > 1:
        yield "several members"
    if any(beam.direction != "right" for beam in beams):
        yield "frame"
    if beams:
        restraints = sum(_restraints(each) for beam in beams for each in _usual_supports(beam))
        restraints += sum(2 if link.type == "rigid" else 1 for link in file.links)
        equations = sum(2 + len(beam.hinges) for beam in beams)
        yield "indeterminate" if restraints > equations else "determinate"


def _usual_supports(beam: schema.Beam) -> list[schema.Support]:
    """Of those that `when` swaps at one place, the first."""
    swapped = {each.at: each for each in reversed(beam.supports) if each.when}
    return [*(each for each in beam.supports if not each.when), *swapped.values()]


def _restraints(support: schema.Support) -> int:
    holds = SUPPORT_KINDS[support.type].holds
    return ("vertical" in holds) + ("turn" in holds or support.rotational_stiffness is not None)


class _Member:
    def __init__(self, beam: schema.Beam, measures: Measures) -> None:
        self.beam, self.measures = beam, measures
        self.supports = [each for each in _usual_supports(beam) if each.at is not None]
        self.free_ends = {0.0, 1.0} - {self._along(each.at) for each in self.supports}

    def features(self) -> Iterator[str]:
        beam = self.beam
        yield from self._layout()
        for support in beam.supports:
            yield from _support_features(support)
        for load in beam.loads:
            yield from self._load_features(load)
        facts = {
            "hinge": beam.hinges,
            "stepped": isinstance(beam.EI, list) and len(beam.EI) > 1,
            "several forces": sum(load.type == "force" for load in beam.loads) > 1,
            "midspan": any(self._along(name) == 0.5 for name in beam.points),
        }
        yield from (feature for feature, holds in facts.items() if holds)

    def _along(self, position: str | None) -> float:
        """As a share of the length."""
        beam = self.beam
        written = beam.points.get(position or "", position or "")
        if written == beam.length:
            return 1.0
        length = self.measures.of(beam.length)
        distance = self.measures.of(written, beam.points)
        return round(distance / length, 9) if distance and length else distance and math.nan

    def _layout(self) -> Iterator[str]:
        kinds = [SUPPORT_KINDS[each.type] for each in self.supports]
        bearing = [kind for kind in kinds if "vertical" in kind.holds]
        walls = sum("turn" in kind.holds for kind in bearing)
        firm = sum(kind.gives is None for kind in bearing)
        if bearing and self.free_ends:
            yield "free end"
        if len(bearing) - 1 in _SPANS:
            yield _SPANS[len(bearing) - 1]
        if len(bearing) > 1 and self.free_ends:
            yield "overhang"
            if len(self.free_ends) == 2:
                yield "double overhang"
        if len(bearing) > 2:
            yield "continuous"
        if walls == 1 and firm == 1:
            yield "cantilever"
        if len(bearing) == 2 and walls and not self.beam.hinges:
            yield "propped cantilever" if walls == 1 else "fixed fixed"
        if not walls and 2 in (firm, len(bearing)):
            yield "simply supported"

    def _load_features(self, load: schema.Load) -> Iterator[str]:
        yield load.type
        if load.up is not None:
            yield "upward"
        match load.type:
            case "force":
                yield from self._force_features(load)
            case "distributed":
                yield from self._spread_features(load)
            case "thermal":
                yield "thermal gradient"
            case "couple":
                pass
            case _:
                assert_never(load.type)

    def _force_features(self, load: schema.Load) -> Iterator[str]:
        place = self._along(load.at)
        held = [self._along(each.at) for each in self.supports]
        if place == 0.5 or (len(held) == 2 and math.isclose(place, sum(held) / 2, abs_tol=1e-8)):
            yield from ("central load", "midspan")
        elif place in self.free_ends:
            yield "tip load"
        elif len(held) == 2:
            yield "off centre"
        if load.angle or load.left or load.right:
            yield "horizontal load"
            if load.angle or load.down or load.up:
                yield "inclined"

    def _spread_features(self, load: schema.Load) -> Iterator[str]:
        intensity = load.down or load.up or ""
        if isinstance(intensity, list) and intensity[0] != intensity[1]:
            from_nothing = any(self.measures.of(end) == 0 for end in intensity)
            yield from ("ramp", "triangular load" if from_nothing else "trapezoidal")
        elif isinstance(intensity, str) and (uses := len(re.findall(r"\bx\b", intensity))):
            is_curved = uses > 1 or re.search(r"\^|\*\*|[²³]", intensity)
            yield "parabolic" if is_curved else "ramp"
            if not is_curved:
                yield "trapezoidal" if "+" in intensity else "triangular load"
        else:
            yield "uniform"
        if (load.start and self._along(load.start) != 0) or (load.to and self._along(load.to) != 1):
            yield "patch"


def _support_features(support: schema.Support) -> Iterator[str]:
    yield feature_named(support.type)
    given = {
        "settlement": support.settlement,
        "gap": support.gap,
        "support rotation": support.rotation,
        "rotational spring": support.rotational_stiffness,
        "thermal": support.temperature_change,
    }
    yield from (feature for feature, value in given.items() if value is not None)
