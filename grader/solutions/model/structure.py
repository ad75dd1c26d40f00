"""A structure as a hand calculation sees it: named points, loads, and unknown reactions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, pairwise
from typing import assert_never

from sympy import Expr

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import polynomial_in_x
from grader.mechanics.exact.approximation import SymbolValues, value_at
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.model import structure as given
from grader.mechanics.model.support_kinds import Way
from grader.mechanics.queries import Convention
from grader.mechanics.solver.gaps import SupportId
from grader.mechanics.solver.segments import MemberLayout
from grader.notation.dimensions import FORCE, MOMENT, Dimension
from grader.notation.tree import Node
from grader.solutions.algebra import same
from grader.solutions.model.loads import Action, Axis, ModelLoad, Spot, Spread, shear
from grader.solutions.sheet.values import AuthorNotation

_AXES: dict[tuple[str, Way], tuple[Axis, int]] = {
    ("right", "vertical"): ("across", 1),
    ("right", "horizontal"): ("along", 1),
    ("up", "vertical"): ("along", 1),
    ("up", "horizontal"): ("across", -1),
    ("down", "vertical"): ("along", -1),
    ("down", "horizontal"): ("across", 1),
}
_REACTION_LETTERS: dict[Way, tuple[str, str]] = {
    "vertical": ("R", ""),
    "turn": ("M", "R"),
    "horizontal": ("H", ""),
}
_SPARE_LETTERS = "ABCDFGHJKNSTUZ"


@dataclass(frozen=True)
class StatedProblem:
    structure: given.Structure
    vocabulary: AuthorNotation
    convention: Convention
    rigidity: Expr
    """The EI by which all movements are multiplied until the last line."""
    rigidity_name: Node
    drawn_at: SymbolValues = field(default_factory=dict)
    """Values for symbols in figures, where their typical ones might show an answer."""


@dataclass(frozen=True, eq=False)
class Bar:
    """A member, cut into segments at the stations where something changes."""

    member: given.Member
    stations: list[Spot]
    points: list[Spot]
    """The stations, and the other points that the author named."""
    hinges: list[Spot]
    ratios: list[Scalar]
    """For each segment, the problem's EI over its own."""

    @property
    def start(self) -> Spot:
        return self.stations[0]

    @property
    def end(self) -> Spot:
        return self.stations[-1]

    @property
    def segments(self) -> list[tuple[Spot, Spot]]:
        return list(pairwise(self.stations))

    @property
    def is_level(self) -> bool:
        return self.member.direction == "right"

    @property
    def uniform_stretches(self) -> list[tuple[tuple[Spot, Spot], Scalar]]:
        """The ends and the ratio of each run of segments that have one rigidity."""
        found: list[tuple[tuple[Spot, Spot], Scalar]] = []
        for (start, end), ratio in zip(self.segments, self.ratios, strict=True):
            if found and same(found[-1][1], ratio):
                start = found.pop()[0][0]
            found.append(((start, end), ratio))
        return found

    def segment_of(self, spot: Spot) -> int:
        """At a station, the segment before it unless the spot is just after."""
        return sum(station.key < spot.key for station in self.stations[1:-1])

    def ratio_at(self, spot: Spot) -> Scalar:
        return self.ratios[self.segment_of(spot)]

    def axis(self, way: Way) -> tuple[Axis, int]:
        """How up, right or counterclockwise looks from the member."""
        return ("turn", 1) if way == "turn" else _AXES[self.member.direction, way]


@dataclass(frozen=True, eq=False)
class Restraint:
    """One movement that a support or a link holds, and so one unknown reaction."""

    way: Way
    actions: tuple[Action, ...]
    """Of a unit reaction: one for a support, and one on each member for a link."""
    head: str
    subscript: str
    support: given.Support | None = None
    identity: SupportId | None = None

    @property
    def spot(self) -> Spot:
        return self.actions[0].spot

    @property
    def dimension(self) -> Dimension:
        return MOMENT if self.way == "turn" else FORCE

    @cached_property
    def level(self) -> Scalar:
        return exact(self.support.at_rest(self.way)) if self.support else ZERO

    @cached_property
    def flexibility(self) -> Scalar:
        return exact(self.support.flexibility(self.way)) if self.support else ZERO

    @property
    def moves(self) -> bool:
        return bool(self.level or self.flexibility)

    @property
    def hangs(self) -> bool:
        return self.support is not None and self.support.hangs

    @property
    def has_gap(self) -> bool:
        return self.support is not None and self.support.gap is not None


class Model:
    def __init__(self, problem: StatedProblem, opened: frozenset[SupportId] = frozenset()) -> None:
        """`opened` are the supports whose gaps stay open."""
        self.problem = problem
        self.structure = structure = problem.structure
        self.region = problem.vocabulary.region
        self.sense = 1 if problem.convention == "up" else -1
        self.rigidity = exact(problem.rigidity)
        self.is_frame = structure.is_frame
        self._spare_names = self._unused_names()
        self.bars = [self._bar(index) for index in range(len(structure.members))]
        self.loads = [
            self._load(index, load)
            for index, member in enumerate(structure.members)
            for load in member.loads
        ]
        self.pushes = [
            self.unit_action(self.spot(index, load.at), "horizontal").times(exact(load.right))
            for index, member in enumerate(structure.members)
            for load in member.loads
            if isinstance(load, given.Force) and load.right != 0
        ]
        """The horizontal parts of forces. Only in a frame are they among `loads` too."""
        self.loads += self.pushes if self.is_frame else []
        self._labels: set[tuple[str, str]] = set()
        self.ground_label = self._label("q", "g")
        self.ground = self._ground() if structure.is_on_ground else None
        """The ground's push, which statics gives at once, and so is among the loads."""
        self.loads += [self.ground] if self.ground else []
        every = [*self._supports(), *self._links()]
        self.thrusts = [each for each in every if each.way == "horizontal"]
        """Only in a frame are they among `restraints` too."""
        every = [each for each in every if self.is_frame or each.way != "horizontal"]
        self.clear = [each for each in every if each.identity in opened]
        self.restraints = [each for each in every if each.identity not in opened]

    def spot(self, bar: int, at: Expr, side: int = 0) -> Spot:
        position = exact(at)
        found = next((p for p in self.bars[bar].points if same(p.at, position)), None)
        found = found or Spot(bar, position, value_at(position, self.region.typical))
        return replace(found, side=side) if side else found

    def unit_action(self, spot: Spot, way: Way) -> Action:
        axis, sign = self.bars[spot.bar].axis(way)
        return Action(spot, axis, ONE * sign)

    @property
    def gaps(self) -> list[Restraint]:
        return [each for each in self.restraints + self.clear if each.has_gap]

    @property
    def gaps_need_bending(self) -> bool:
        """With no EI the structure is determinate, so it stands only if every gap closes."""
        return bool(self.gaps) and self.structure.has_rigidity

    @property
    def is_uniform(self) -> bool:
        return all(same(ratio, ONE) for bar in self.bars for ratio in bar.ratios)

    @property
    def is_heated(self) -> bool:
        return any(isinstance(load, Spread) and load.axis == "turn" for load in self.loads)

    def _unused_names(self) -> Iterator[str]:
        taken = {name for member in self.structure.members for name in member.points}
        taken |= set(self.problem.vocabulary.dimensions)
        for lap in count():
            names = (f"{letter}{lap or ''}" for letter in _SPARE_LETTERS)
            yield from (name for name in names if name not in taken)

    def _bar(self, index: int) -> Bar:
        member = self.structure.members[index]
        layout = MemberLayout(self.structure, index, self.region)
        named = [(name, exact(at)) for name, at in member.points.items()]

        def spot(at: Scalar) -> Spot:
            name = next((name for name, position in named if same(position, at)), None)
            place = value_at(at, self.region.typical)
            return Spot(index, at, place, name or next(self._spare_names))

        stations = list(map(spot, layout.positions))
        others = [spot(at) for _, at in named if not any(same(at, s.at) for s in stations)]
        hinges = [s for s, laid in zip(stations, layout.stations, strict=True) if laid.hinge]
        ratios = [segment.flexibility * self.rigidity for segment in layout.segments]
        return Bar(member, stations, stations + others, hinges, ratios)

    def _load(self, bar: int, load: given.Load) -> ModelLoad:
        start, end = self.spot(bar, load.positions[0]), self.spot(bar, load.positions[-1])
        match load:
            case given.Force():
                return self.unit_action(start, "vertical").times(exact(load.up))
            case given.Couple():
                return Action(start, "turn", exact(load.counterclockwise))
            case given.Thermal():
                return Spread(start, end, "turn", [exact(load.curvature)])
            case given.Distributed():
                axis, sign = self.bars[bar].axis("vertical")
                intensity = polynomials.shifted(polynomial_in_x(load.up), start.at)
                return Spread(start, end, axis, polynomials.scaled(intensity, sign))
        assert_never(load)

    def _ground(self) -> Spread:
        start, end = self.bars[0].start, self.bars[0].end
        upward = shear(self.loads, end.after)
        return Spread(start, end, "across", [-upward / end.at])

    def _label(self, head: str, subscript: str) -> tuple[str, str]:
        """Primed until it is neither another reaction's nor one of the author's names."""
        names = self.problem.vocabulary.dimensions
        while (
            (head, subscript) in self._labels
            or head + subscript in names
            or f"{head}_{subscript}" in names
        ):
            subscript += "′"
        self._labels.add((head, subscript))
        return head, subscript

    def _supports(self) -> Iterator[Restraint]:
        for index, member in enumerate(self.structure.members):
            spots = [self.spot(index, support.at) for support in member.supports]
            for number in sorted(range(len(spots)), key=lambda n: spots[n].place):
                support, spot = member.supports[number], spots[number]
                for way, (head, mark) in _REACTION_LETTERS.items():
                    if support.holds(way):
                        actions = (self.unit_action(spot, way),)
                        label = self._label(head, mark + spot.name)
                        yield Restraint(way, actions, *label, support, (index, number))

    def _links(self) -> Iterator[Restraint]:
        for link in self.structure.links:
            first, second = (self.spot(end.member, end.at) for end in (link.first, link.second))
            ways: list[tuple[bool, Way, str, str]] = [
                (True, "vertical", "F", first.name),
                (link.kind == "rigid", "turn", "M", f"J{first.name}"),
                (link.kind == "rigid", "horizontal", "H", first.name),
            ]
            for holds, way, head, subscript in ways:
                if holds:
                    pair = self.unit_action(first, way), self.unit_action(second, way).times(-ONE)
                    yield Restraint(way, pair, *self._label(head, subscript))
