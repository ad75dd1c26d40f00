"""One way of going wrong, as a change to how a problem is solved or read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

from sympy import Expr

from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.structure import Member, Structure
from grader.mechanics.model.support_kinds import walls_and_props
from grader.mechanics.queries import Convention, Queries
from grader.mechanics.sections.geometry import Geometry
from grader.mechanics.sections.stresses import SectionQueries
from grader.mechanics.solver.analysis import Analysis
from grader.notation.tree import Node

Solver = Callable[[Structure, Region], Analysis]
Reader = Callable[[Analysis, Convention], Queries]

MOVEMENTS = frozenset({"slope", "deflection"})
MAXIMUM = "maximum"
"""Among the topics of a question that seeks one."""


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
    topics: frozenset[str] = frozenset()
    """If any, it is tried only on a question that uses one of these results or curves."""
    also: tuple[str, ...] = ()
    """Other mistakes that always come to the same working."""
    stray_units: tuple[int, int] | None = None
    """The powers of force and length by which its answer's dimension is not the one asked for."""
    rewrites: Mapping[Node, Node] = field(default_factory=dict)
    """Parts of the template's formulas, and what is worked out in place of each."""
    reshape: Callable[[Geometry], Geometry] | None = None
    section_reader: Callable[..., SectionQueries] = SectionQueries


@dataclass(frozen=True)
class Setting:
    """The rightly solved structure on which slips are made."""

    analysis: Analysis
    right: Solver
    """Reuses the solutions that it has."""
    unit_length: Expr
    """The unit in which the student writes lengths, which shows once a power is wrong."""

    @property
    def beam(self) -> Member:
        return self.analysis.structure.members[0]

    @cached_property
    def is_one_beam(self) -> bool:
        structure = self.analysis.structure
        return len(structure.members) == 1 and not structure.is_frame and not structure.floats

    @cached_property
    def is_cantilever(self) -> bool:
        return self.is_one_beam and walls_and_props(self.beam.supports) == (1, 0)

    @cached_property
    def is_on_two_props(self) -> bool:
        return self.is_one_beam and walls_and_props(self.beam.supports) == (0, 2)

    def after(self, change: Callable[[Analysis], Analysis]) -> Solver:
        """Solves rightly, and then makes a change."""
        return lambda structure, region: change(self.right(structure, region))
