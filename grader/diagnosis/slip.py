"""One way of going wrong, as a change to how a structure is solved or read."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.structure import Structure
from grader.mechanics.queries import Convention, Queries
from grader.mechanics.solver.analysis import Analysis

Solver = Callable[[Structure, Region], Analysis]
Reader = Callable[[Analysis, Convention], Queries]


class Rank(IntEnum):
    """Of slips that give the same answer, the first in this order is named."""

    AUTHORS = 0
    USUAL = 1
    STANDARD_CASE = 2
    RARE = 3
    """A less common form of a mistake, such as treating a fixed support as a pin."""


@dataclass(frozen=True)
class Slip:
    """`solver` picks items by their index, since `solve` calls it again with other values."""

    mistake: str
    solver: Solver
    reader: Reader = Queries
    rank: Rank = Rank.USUAL
    message: str = ""
    """In place of the mistake's usual one."""
    distorts_curve: bool = False
    """If so, its curve leaves the supports, and a student would seldom seek a maximum on it."""
