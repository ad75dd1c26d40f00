"""A drawn problem before it is written out, with the names that its author would give things."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from grader.generator.asking import Asked
from grader.generator.layout import Layout
from grader.generator.sizing import Sizes

_POINT_NAMES = "ABCDEFGHJK"
_LOAD_LETTERS = {"force": "P", "couple": "M0", "uniform": "w", "rising": "q", "falling": "q"}


@dataclass(frozen=True)
class Draft:
    layout: Layout
    sizes: Sizes
    questions: list[Asked]
    method: str
    difficulty: int
    names_method: bool
    """Whether the statement tells the student which method to use."""

    @cached_property
    def points(self) -> dict[int, str]:
        asked = (each.node for each in self.questions if each.node is not None)
        return dict(zip(sorted({*self.layout.stations, *asked}), _POINT_NAMES, strict=False))

    @cached_property
    def load_names(self) -> list[str]:
        letters = [_LOAD_LETTERS[load.shape] for load in self.layout.loads]
        return [
            f"{letter}{letters[: index + 1].count(letter)}" if letters.count(letter) > 1 else letter
            for index, letter in enumerate(letters)
        ]

    def distance(self, cells: int) -> str:
        """As a formula in L, which is the longest span."""
        share = Fraction(cells, self.layout.main_cells)
        above = {0: "0", 1: "L"}.get(share.numerator, f"{share.numerator}*L")
        return above if share.denominator == 1 else f"{above}/{share.denominator}"
