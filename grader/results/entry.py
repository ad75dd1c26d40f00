"""The parts of a result's entry: all that must be known of a function such as `slope(B)`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, Literal

from grader.notation.tree import Call, Name, Node, Number

if TYPE_CHECKING:
    from sympy import Expr

    from grader.marking.key import AnswerDirection
    from grader.mechanics.curves.curve import Side
    from grader.mechanics.exact.scalars import Scalar
    from grader.mechanics.model.structure import Place
    from grader.mechanics.queries import Queries, Stretch
    from grader.mechanics.second_solver.confirmation import Confirmation
    from grader.mechanics.second_solver.sections import SecondStresses
    from grader.mechanics.sections.stresses import PeakKind, SectionQueries
    from grader.notation.dimensions import Dimension
    from grader.solutions.results import Findings, Named
    from grader.solutions.sections.findings import SectionFindings

SIDES = ("left", "right")
Argument = Literal["position", "side", "count", "height", "part"]
WorkOrder = IntEnum("WorkOrder", "LOAD REACTION SHEAR MOMENT SLOPE DEFLECTION")
"""The order in which a hand calculation reaches results."""


@dataclass(frozen=True)
class Signature:
    forms: dict[str, tuple[Argument, ...]]
    """The kinds of argument in each way of calling it, by an example."""
    is_range: bool = False
    takes_x: bool = False
    follows_over: bool = True
    alone: dict[str, tuple[Argument, ...]] = field(default_factory=dict)
    """The forms for a cross-section that belongs to no beam."""

    def given(self, call: Call, kind: Argument) -> tuple[Node, ...]:
        """The arguments of one kind."""
        form = form_of(call, (*self.forms.values(), *self.alone.values())) or ()
        return tuple(node for each, node in zip(form, call.arguments, strict=True) if each == kind)


def form_of(call: Call, forms: Iterable[tuple[Argument, ...]]) -> tuple[Argument, ...] | None:
    """Of those as long as the call, the one whose sides and parts' numbers it has."""

    def misfits(form: tuple[Argument, ...]) -> int:
        return sum(
            (kind == "side") != (isinstance(node, Name) and node.name in SIDES)
            or (kind == "part") != (isinstance(node, Number) and node.value != 0)
            for kind, node in zip(form, call.arguments, strict=True)
        )

    fitting = [form for form in forms if len(form) == len(call.arguments)]
    return min(fitting, key=misfits) if len(fitting) > 1 else next(iter(fitting), None)


@dataclass(frozen=True)
class Arguments:
    """A call's arguments, evaluated. A curve in x has no places, and its stretch is `over`."""

    places: tuple[Place, ...] = ()
    stretch: Stretch | None = None
    side: Side | None = None
    count: int = 1
    height: Expr | None = None
    part: int = 0
    """The number of a part of the cross-section, from 1; 0 if none is named."""

    @property
    def place(self) -> Place | None:
        return self.places[0] if self.places else None


@dataclass(frozen=True)
class ArgumentWords:
    """A call's arguments as a prompt names them. The place `x` and a lone member have no name."""

    places: list[str]
    unique: list[bool]
    """For each place, whether its name alone tells the member."""
    side: str
    count: str
    member: str
    start: str
    height: str = ""
    part: str = ""
    section: str = "cross-section"

    def on(self, preposition: str, unless: bool = False) -> str:
        return f" {preposition} {self.member}" if self.member and not unless else ""


@dataclass(frozen=True)
class Sign:
    senses: tuple[str, ...] = ()
    """What a positive value means, and what a negative one does."""
    positive: AnswerDirection | None = None
    follows_convention: bool = False
    note: str = ""
    """Under the answer box, in place of the sentence on `positive`."""
    within: str = ""
    """Under the box of a longer formula, for what the sign convention does not settle."""
    is_size: bool = False
    """Whether it is never negative, so that a typed sign is not marked."""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What is said of a result, whether it is of a beam or of a cross-section."""

    name: str
    signature: Signature
    dimension: Dimension
    sign: Sign
    letter: str
    noun: str
    phrase: Callable[[str, ArgumentWords], str]
    order: WorkOrder
    called: str | None = None
    """As in "that has not the dimension of a slope"."""
    method: str | None = None
    """The method of solution that asking for it implies."""
    maximum_of: str | None = None
    sense: int = 0
    """For a maximum: 1 or -1 if only values of that sign count."""
    is_position: bool = False
    is_horizontal: bool = False
    """Whether, on level beams, it is found with no regard to the vertical loads."""
    is_count: bool = False
    """Whether it is a whole number, which is marked exactly."""
    shows_rigidity: bool = False
    """Whether its working uses EI even where statics finds every force."""
    plan: tuple[str, str] | None = None
    """The title and the plan of a solution that needs no method for it."""
    always_names_member: bool = False

    @property
    def needs_movement(self) -> bool:
        return self.order >= WorkOrder.SLOPE and self.method not in ("energy", "finite-differences")


@dataclass(frozen=True, kw_only=True)
class Result(Entry):
    scale: str | None
    """The curve against whose peak an answer of zero is judged."""
    value: Callable[[Queries, Arguments], Expr]
    worked: Callable[[Findings, Arguments], Named]
    check: Callable[[Confirmation, Queries, Arguments], bool] | None
    """Whether the second solver agrees, where agreeing on curves and reactions is not enough."""


@dataclass(frozen=True, kw_only=True)
class SectionResult(Entry):
    value: Callable[[SectionQueries, Arguments], Scalar]
    second: Callable[[SecondStresses, Arguments], tuple[float, float]]
    """The second solver's value, and how far out rounding may have put it."""
    worked: Callable[[SectionFindings, Arguments], Named]
    peak: PeakKind | None = None
    """The kind of stress, if this is its greatest."""
    greatest: PeakKind | None = None
    """The kind of stress against whose greatest an answer of zero is judged."""
