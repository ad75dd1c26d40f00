"""The scale on which a student starts to draw a sketch."""

import math
from dataclasses import dataclass

from grader.marking.key import key_unit
from grader.marking.sketch.key import SketchKey
from grader.marking.tolerance import read_tolerance

_RUNGS = (1, 2, 5, 10)
_WIDEST_RUNG = 2.5
_HEADROOM = 1.1
_COARSEST, _FINEST = 1 / 200, 1e-5


@dataclass(frozen=True)
class SketchScale:
    reach: float
    """The value at each edge of the plot."""
    fineness: float
    """The greatest step, as a share of `reach`, that can land within the tolerance."""


def sketch_scale(key: SketchKey) -> SketchScale:
    """It is the same either side of zero, and for all diagrams within a factor of two or more.

    So it tells no sign, and no value to anything near a tolerance.
    """
    # A diagram that is zero throughout gets an ordinary scale.
    wanted = _HEADROOM * (key.greatest or 5)
    exponent = math.floor(math.log10(wanted))
    rungs = (float(f"{rung}e{exponent}") for rung in _RUNGS)
    reach = next(rung for rung in rungs if rung >= wanted)
    # From the least diagram with this reach: the true allowance would tell the greatest value.
    tolerance = read_tolerance(key.tolerance, key_unit(key.unit))
    allowed = float(tolerance.amount) / reach + float(tolerance.share) / _WIDEST_RUNG / _HEADROOM
    return SketchScale(reach, max(_FINEST, min(_COARSEST, 1.5 * allowed)))
