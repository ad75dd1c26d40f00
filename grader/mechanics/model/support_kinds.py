"""The kinds of support: what each restrains, how it gives, and the words and keys for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from grader.notation.dimensions import FORCE, LENGTH, MOMENT, Dimension

SupportName = Literal[
    "pin", "roller", "fixed", "guided", "spring", "post", "hanger", "rotational_spring", "ground"
]
Way = Literal["vertical", "horizontal", "turn"]


@dataclass(frozen=True)
class SupportKind:
    noun: str
    holds: tuple[Way, ...]
    gives: Way | None = None
    """The one way, among those that it holds, in which it is elastic."""
    needs: str = "at"
    may_have: str = "settlement"
    remark: str = ""
    """What a student must be told beyond its noun."""
    is_ground: bool = False
    """Whether it holds no point, and pushes up uniformly by whatever balances the loads."""
    hangs: bool = False
    """Whether it holds the beam from above, so that an upward reaction stretches it."""

    @property
    def stiffness_dimension(self) -> Dimension:
        return MOMENT if self.gives == "turn" else FORCE / LENGTH


_SEATED = "settlement gap rotational_stiffness"
_ROD = ("at EA height", "settlement gap alpha temperature_change")
SUPPORT_KINDS: dict[SupportName, SupportKind] = {
    "pin": SupportKind(
        "pin", ("vertical", "horizontal"), may_have="settlement rotational_stiffness"
    ),
    "roller": SupportKind("roller", ("vertical",), may_have=_SEATED),
    "fixed": SupportKind(
        "fixed support", ("vertical", "horizontal", "turn"), may_have="settlement rotation"
    ),
    "guided": SupportKind(
        "guided support", ("horizontal", "turn"), remark="slides vertically but does not rotate"
    ),
    "spring": SupportKind("spring", ("vertical",), "vertical", "at stiffness", _SEATED),
    "post": SupportKind("post", ("vertical",), "vertical", *_ROD),
    "hanger": SupportKind("hanger", ("vertical",), "vertical", *_ROD, hangs=True),
    "rotational_spring": SupportKind(
        "rotational spring", ("turn",), "turn", "at stiffness", "", remark="resists only turning"
    ),
    "ground": SupportKind("ground support", (), needs="", may_have="", is_ground=True),
}


@dataclass(frozen=True)
class Restraining:
    """What any support, in a structure or in a figure, is asked in place of its name."""

    kind: SupportName

    @property
    def has_added_spring(self) -> bool:
        """Whether a rotational spring is fitted to a kind that would otherwise turn freely."""
        return False

    def holds(self, way: Way) -> bool:
        return way in SUPPORT_KINDS[self.kind].holds or self.gives(way)

    def gives(self, way: Way) -> bool:
        return way == SUPPORT_KINDS[self.kind].gives or (way == "turn" and self.has_added_spring)

    def locks(self, way: Way) -> bool:
        return self.holds(way) and not self.gives(way)

    @property
    def is_built_in(self) -> bool:
        return self.locks("vertical") and self.locks("turn")

    @property
    def is_ground(self) -> bool:
        return SUPPORT_KINDS[self.kind].is_ground

    @property
    def hangs(self) -> bool:
        return SUPPORT_KINDS[self.kind].hangs

    @property
    def noun(self) -> str:
        return SUPPORT_KINDS[self.kind].noun


def walls_and_props(supports: Sequence[Restraining]) -> tuple[int, int] | None:
    """How many are built in, and how many are simple supports; None if any is neither."""
    walls = sum(each.is_built_in for each in supports)
    props = sum(each.locks("vertical") and not each.holds("turn") for each in supports)
    return (walls, props) if walls + props == len(supports) else None
