"""A structure ready to draw or to describe: positions as floats, and values as label markup."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from grader.mechanics.model.structure import MemberDirection
from grader.mechanics.model.support_kinds import Restraining


@dataclass(frozen=True)
class DrawnStation:
    """A position at which something stands, starts or stops."""

    at: float
    distance: str
    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class DrawnStretch:
    """A length of one rigidity."""

    start: float
    end: float
    label: str
    """Empty where no rigidity is given."""
    weight: float = 0.0
    """From 0 for the structure's most flexible part to 1 for its stiffest."""


@dataclass(frozen=True)
class SupportMark(Restraining):
    at: float
    stiffness: str = ""
    axial_rigidity: str = ""
    height: str = ""
    temperature_change: str = ""
    alpha: str = ""
    gap: str | None = None
    """Empty for a support that touches the beam but acts only upward."""
    settlement: str = ""
    rises: bool = False
    warmth: int = 0
    """1 for a heated post or hanger, and -1 for a cooled one."""
    rotational_stiffness: str = ""
    rotation: str = ""
    turns_clockwise: bool = False

    @property
    def has_added_spring(self) -> bool:
        return bool(self.rotational_stiffness)

    @property
    def turn(self) -> str:
        return f"{self.rotation} {'clockwise' if self.turns_clockwise else 'counterclockwise'}"

    @property
    def notes(self) -> tuple[str, ...]:
        notes = []
        if self.stiffness:
            is_named = self.stiffness.startswith(("$k", "$K"))
            notes.append(self.stiffness if is_named else f"stiffness {self.stiffness}")
        if self.rotational_stiffness:
            notes += ["rotational stiffness", self.rotational_stiffness]
        if self.height:
            notes += [self.axial_rigidity, f"{'length' if self.hangs else 'height'} {self.height}"]
        if change := self.temperature_change:
            notes += [change if change.startswith("$ΔT") else f"$ΔT$ = {change}", self.alpha]
        if self.gap is not None and self.hangs:
            notes.append(f"slack {self.gap}" if self.gap else "pulls only")
        elif self.gap is not None:
            notes.append(f"gap {self.gap}" if self.gap else "pushes only")
        if self.settlement:
            notes.append(f"{'rises' if self.rises else 'settles'} {self.settlement}")
        if self.rotation:
            notes += [f"turns {self.rotation}", self.turn.split()[-1]]
        return tuple(notes)


@dataclass(frozen=True)
class Slant:
    """The way that a force points, in degrees counterclockwise from the right."""

    base: int
    """The multiple of 90 from which its angle is marked."""
    turn: float = 0.0
    label: str = ""
    """The size of `turn`."""

    @property
    def heading(self) -> float:
        return (self.base + self.turn) % 360


@dataclass(frozen=True)
class PointLoad:
    at: float
    sign: int
    """1 for upward or counterclockwise."""
    label: str
    slant: Slant | None = None
    """Unset for a couple or a vertical force."""


@dataclass(frozen=True)
class DrawnSpread:
    """A distributed load."""

    start: float
    end: float
    shape: Literal["uniform", "ramp", "curve"]
    intensities: tuple[float, ...]
    """Evenly spaced from start to end; upward is positive."""
    sign: int
    """The direction in which the labels are positive."""
    labels: tuple[str, ...]
    """A ramp has one for each end; any other shape has one."""


@dataclass(frozen=True)
class Heating:
    start: float
    end: float
    top: str
    bottom: str
    alpha: str
    depth: str
    warmer_on_top: bool | None
    """None where that is for the student to find."""


@dataclass(frozen=True)
class Distance:
    """The distance that a dimension line shows."""

    start: float
    end: float
    label: str


@dataclass(frozen=True)
class DrawnMember:
    name: str
    direction: MemberDirection
    stations: tuple[DrawnStation, ...]
    stretches: tuple[DrawnStretch, ...]
    supports: tuple[SupportMark, ...] = ()
    forces: tuple[PointLoad, ...] = ()
    couples: tuple[PointLoad, ...] = ()
    spreads: tuple[DrawnSpread, ...] = ()
    heatings: tuple[Heating, ...] = ()
    hinges: tuple[float, ...] = ()
    distances: tuple[Distance, ...] = ()
    axial_rigidity: str = ""
    schematic: bool = False
    """Whether its positions have no values, so that there is no scale to keep to."""
    cut: tuple[bool, bool] = (False, False)
    """Whether it goes on, in another row, before its start and after its end."""

    @property
    def start(self) -> float:
        return self.stations[0].at

    @property
    def end(self) -> float:
        return self.stations[-1].at

    @property
    def is_level(self) -> bool:
        return self.direction == "right"

    @property
    def is_on_ground(self) -> bool:
        return any(support.is_ground for support in self.supports)

    @property
    def has_rigidity(self) -> bool:
        return bool(self.stretches[0].label)

    def station(self, at: float) -> DrawnStation:
        return self.stations[bisect_left(self.stations, at, key=lambda station: station.at)]

    def outward(self, at: float) -> int:
        """-1 at its true start, 1 at its true end, and 0 elsewhere."""
        if at == self.start and not self.cut[0]:
            return -1
        return int(at == self.end and not self.cut[1])

    def labels(self) -> Iterator[str]:
        for support in self.supports:
            yield from support.notes
        for spread in self.spreads:
            yield from spread.labels
        for heating in self.heatings:
            yield from (heating.top, heating.bottom, heating.alpha, heating.depth)
        yield from (load.label for load in self.forces + self.couples)
        yield from (force.slant.label for force in self.forces if force.slant)
        yield from (stretch.label for stretch in self.stretches)
        yield from (distance.label for distance in self.distances)
        yield self.axial_rigidity


@dataclass(frozen=True)
class Joint:
    kind: Literal["contact", "rigid"]
    first: int
    first_at: float
    second: int
    second_at: float


@dataclass(frozen=True)
class Scene:
    bars: tuple[DrawnMember, ...]
    joints: tuple[Joint, ...] = ()
    givens: tuple[str, ...] = ()
    """Values and definitions for the caption, less any that a label turns out to hold."""
    has_stand_ins: bool = False
    """Whether something is drawn at other than its true size on purpose."""

    @property
    def common_rigidity(self) -> str | None:
        labels = {stretch.label for bar in self.bars for stretch in bar.stretches}
        return labels.pop() if len(labels) == 1 else None
