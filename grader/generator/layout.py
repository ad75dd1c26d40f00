"""A beam's supports and loads, with no sizes yet.

Everything stands on the nodes of a grid of equal cells. So the beam keeps its proportions in
every variant, each dimension is a round number, and finite differences have their nodes.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from grader.generator.wish import BeamKind

Holding = Literal["pin", "roller", "fixed"]
Shape = Literal["force", "couple", "uniform", "rising", "falling"]
"""A triangular load rises or falls from left to right."""


@dataclass(frozen=True, order=True)
class GridLoad:
    start: int
    end: int
    shape: Shape
    is_reversed: bool = False
    """Upward or counterclockwise."""

    @property
    def is_spread(self) -> bool:
        return self.end > self.start


@dataclass(frozen=True)
class Layout:
    kind: BeamKind
    cells: int
    supports: tuple[tuple[int, Holding], ...]
    """From left to right."""
    loads: tuple[GridLoad, ...] = ()
    stiffened: tuple[int, int] | None = None
    """A stretch with twice the rigidity, which reaches one end of the beam."""

    @property
    def held(self) -> list[int]:
        return [node for node, _ in self.supports]

    @property
    def walls(self) -> list[int]:
        return [node for node, holding in self.supports if holding == "fixed"]

    @property
    def spans(self) -> list[tuple[int, int]]:
        return list(pairwise(self.held))

    @property
    def middles(self) -> list[int]:
        """Of the spans that have a node there."""
        return [(start + end) // 2 for start, end in self.spans if (end - start) % 2 == 0]

    @property
    def tips(self) -> list[int]:
        return [node for node in (0, self.cells) if node not in self.held]

    @property
    def bays(self) -> list[tuple[int, int]]:
        """The spans and the overhangs."""
        return list(pairwise(sorted({0, self.cells, *self.held})))

    @property
    def main_cells(self) -> int:
        """The length of the longest span, or of a cantilever."""
        return max(end - start for start, end in self.spans or self.bays)

    @property
    def stations(self) -> list[int]:
        """The nodes at which something happens."""
        loaded = (node for load in self.loads for node in (load.start, load.end))
        return sorted({0, self.cells, *self.held, *loaded, *(self.stiffened or ())})

    @property
    def rigidities(self) -> list[tuple[int, int]]:
        """The node at which each stretch ends, and its multiple of EI."""
        if self.stiffened is None:
            return [(self.cells, 1)]
        start, end = self.stiffened
        return [(start, 1), (end, 2)] if start else [(end, 2), (self.cells, 1)]

    def is_loaded(self, start: int, end: int) -> bool:
        return any(
            load.start < end and start < load.end
            if load.is_spread
            else start <= load.start <= end and load.start not in self.held
            for load in self.loads
        )
