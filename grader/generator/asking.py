"""Chooses questions that suit the beam and the method, and are fair in every variant."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from grader.generator.dice import Dice
from grader.generator.layout import Layout
from grader.generator.methods import Teaching
from grader.generator.response import SAMPLES_PER_CELL, Effect, Response
from grader.generator.wish import REDUNDANT_KINDS

_LEAST_OF_PEAK = 0.1
_LEAST_OF_TERMS = 0.25
"""An answer that is a small difference of large terms punishes ordinary rounding."""
_LEAST_SHARE = 0.04
"""A load with a smaller part in an answer could be left out unnoticed."""


@dataclass(frozen=True)
class Asked:
    effect: Effect
    node: int | None
    """None for the greatest value."""
    form: Literal["value", "estimate", "formula", "position"] = "value"


def draw_questions(
    dice: Dice, layout: Layout, response: Response, teaching: Teaching, difficulty: int
) -> list[Asked] | None:
    """In the order in which they are worked. None if this beam has too few fair ones."""

    def fair(effect: Effect, nodes: Sequence[int]) -> list[Asked]:
        return [Asked(effect, at) for at in dice.shuffled(nodes) if _is_fair(response, effect, at)]

    inner = [node for node in layout.stations if node not in layout.held + layout.tips]
    within = fair("deflection", layout.middles) + fair("deflection", inner)
    deflections = list(dict.fromkeys(fair("deflection", layout.tips) + within))
    turning = [node for node in layout.held if node not in layout.walls]
    slopes = fair("slope", turning if layout.spans else layout.tips)
    is_redundant = layout.kind in REDUNDANT_KINDS

    if teaching.on_grid:
        wanted = fair("reaction", turning)[:1] if is_redundant else []
        wanted += deflections[: 1 if difficulty == 1 else 2]
        return [Asked(each.effect, each.node, "estimate") for each in wanted if deflections] or None

    if is_redundant:
        hogging = sorted({*layout.walls, *layout.held[1:-1]})
        moments = sorted(fair("moment", hogging)[:2], key=lambda each: each.node or 0)
        reactions = fair("reaction", turning or layout.held)[:1]
        if not (moments and reactions):
            return None
        asked = moments + reactions if layout.kind == "continuous" else reactions + moments
        movements = deflections[:1] or slopes[:1]
        if difficulty > 1 and not movements:
            return None
        asked += movements if difficulty > 1 else []
    else:
        if not (slopes and deflections):
            return None
        asked = [slopes[0], *deflections[: 1 if difficulty == 1 else 2]]

    if difficulty > 1 and teaching.gives_curve and _has_clear_peak(layout, response):
        asked.append(Asked("deflection", None, "position"))
    elif len(layout.loads) <= 2 and (len(layout.loads) == 1 or difficulty > 1):
        source = asked[0] if is_redundant else deflections[0]
        asked.append(Asked(source.effect, source.node, "formula"))
    return asked


def _is_fair(response: Response, effect: Effect, node: int) -> bool:
    shares = response.shares(effect, node)
    values, sizes = shares.sum(axis=1), np.abs(shares)
    size = np.abs(values)
    negligible = (sizes > 1e-9 * size[:, None]) & (sizes < _LEAST_SHARE * size[:, None])
    return bool(
        (size > _LEAST_OF_PEAK * np.abs(response.along(effect)).max(axis=1)).all()
        and (size > _LEAST_OF_TERMS * sizes.sum(axis=1)).all()
        and not negligible.any()
    )


def _has_clear_peak(layout: Layout, response: Response) -> bool:
    """Whether a lone span always sags most at a place that is plainly not its middle."""
    if len(layout.bays) > 1 or layout.tips:
        return False
    curves = response.along("deflection")
    places = curves.argmin(axis=1) / (layout.cells * SAMPLES_PER_CELL)
    sags = curves.max(axis=1) < 0.5 * -curves.min(axis=1)
    return bool(sags.all() and (np.abs(places - 0.5) > 0.025).all())
