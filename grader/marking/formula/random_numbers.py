"""The fixed pseudo-random numbers from which sample points are made.

Only `random.random` is used, whose sequence for a seed Python promises to keep.
"""

from decimal import Decimal
from functools import lru_cache
from random import Random
from typing import NamedTuple

from grader.notation.evaluation import ValueColumn

_EXTREMES = (4, -4, 10, -10, 24, -24)
_TURNS = 6


class Design(NamedTuple):
    """A harsh design goes to extremes and corners; `series` varies the draw."""

    points: int
    harsh: bool = False
    series: int = 0
    corners: bool = False
    """Corners without extremes, at which right formulas could lose their figures."""

    def random(self, place: int) -> Random:
        return Random(1_000_003 * self.series + 2 * place + self.harsh)


def _fraction(random: Random) -> Decimal:
    """Thirteen digits, so that it never lands on a position that someone typed."""
    return Decimal(int(random.random() * 10**12) * 10 + 7).scaleb(-13)


@lru_cache(maxsize=256)
def sizes(design: Design, place: int) -> ValueColumn:
    """Positive values for the symbol in this `place`."""
    random = design.random(place)
    column = []
    for row in range(design.points):
        size = Decimal("0.5") + _fraction(random)
        decades = (0, 2, 0, 1)[row % 4] if not design.harsh else (0, 1, 0, 3, 1, 8)[row % 6]
        power = int(random.random() * (2 * decades + 1)) - decades
        # In turn each symbol goes far out alone, so that its terms dominate or vanish.
        turn = row // 6
        if design.harsh and row % 6 == 2 and turn % _TURNS == place % _TURNS:
            power = _EXTREMES[turn // _TURNS % len(_EXTREMES)]
        column.append((size * size).scaleb(power))
    return column


@lru_cache(maxsize=256)
def shares(design: Design, place: int) -> ValueColumn:
    """How far along its range the symbol in this `place` is, strictly between 0 and 1."""
    random = design.random(place + 5000)
    column = []
    for row in range(design.points):
        share, side, depth = _fraction(random), random.random(), random.random()
        if (design.harsh or design.corners) and row % 3 == 1:
            share = share.scaleb(-1 - int(depth * 6))
            share = share if side < 0.5 else 1 - share
        column.append(share)
    return column
