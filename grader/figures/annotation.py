"""Reads a structure into a scene: its geometry from a sample in numbers, its labels from itself."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from typing import Literal, TypeVar

from sympy import Expr, S

from grader.figures.dimensioning import choose_distances
from grader.figures.labeller import Labeller
from grader.figures.lettering import literal, plain
from grader.figures.scene import (
    Distance,
    DrawnMember,
    DrawnSpread,
    DrawnStation,
    DrawnStretch,
    Heating,
    Joint,
    PointLoad,
    Scene,
    Slant,
    SupportMark,
)
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.structure import (
    Couple,
    Distributed,
    Force,
    Load,
    Member,
    Structure,
    Support,
    Thermal,
    X,
)
from grader.mechanics.model.support_kinds import SUPPORT_KINDS
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, PURE, RIGIDITY, TEMPERATURE, Dimension

_CURVE_SAMPLES = 33
_EXPANSION = TEMPERATURE**-1
_Load = TypeVar("_Load", bound=Load)


def annotate(structure: Structure, sample: Structure, labeller: Labeller) -> Scene:
    steps = [step for member in sample.members if member.has_rigidity for step in member.steps]
    rigidities = sorted({_size(step.EI) for step in steps})
    weights = {value: i / max(1, len(rigidities) - 1) for i, value in enumerate(rigidities)}
    readers = [
        _MemberReader(
            member,
            sample.members[index],
            dict(zip(positions_on(structure, index), positions_on(sample, index), strict=True)),
            labeller,
        )
        for index, member in enumerate(structure.members)
    ]
    joints = tuple(
        Joint(
            link.kind,
            link.first.member,
            readers[link.first.member].places[link.first.at],
            link.second.member,
            readers[link.second.member].places[link.second.at],
        )
        for link in structure.links
    )
    return Scene(tuple(reader.bar(weights) for reader in readers), joints)


def point_name(name: str) -> str:
    """`B1` is B with a subscript, and a word such as `tip` stays a word."""
    if match := re.fullmatch(r"([^\W\d_])(?:_?([0-9]+)|_([^\W_]+))?", name):
        subscript = match[2] or match[3]
        return f"${match[1]}_{{{subscript}}}$" if subscript else f"${match[1]}$"
    return literal(name.replace("_", " "))


def _size(value: Expr) -> float:
    return approximate(value, {})


def positions_on(structure: Structure, index: int) -> Iterator[Expr]:
    """Every position that a member's figure marks, beginning with its two ends."""
    member = structure.members[index]
    yield from (S.Zero, member.length, *member.points.values(), *member.hinges)
    yield from (support.at for support in member.supports)
    yield from (step.end for step in member.steps)
    yield from (at for load in member.loads for at in load.positions)
    for link in structure.links:
        yield from (place.at for place in (link.first, link.second) if place.member == index)


def _called(symbol: str, label: str) -> str:
    """`k = 5 kN/m`, unless the label has a symbol of its own."""
    return label if "$" in label else f"${symbol}$ = {label}"


def _rigidity(symbol: Literal["EI", "EA"], label: str) -> str:
    """`2EI` speaks for itself, but a formula such as `Ebd³/12` needs saying what it is."""
    written = plain(label).split(" = ")[0]
    return label if "$" in label and set(symbol) <= set(written) else f"${symbol}$ = {label}"


class _MemberReader:
    def __init__(
        self, member: Member, sample: Member, positions: dict[Expr, Expr], labeller: Labeller
    ) -> None:
        self._member = member
        self._sample = sample
        self._labeller = labeller
        self.places = _snapped({position: _size(at) for position, at in positions.items()})

    def bar(self, weights: dict[float, float]) -> DrawnMember:
        member = self._member
        axial = ""
        if member.EA is not None:
            axial = _rigidity("EA", self._labeller.value(member.EA, FORCE, (*member.origin, "EA")))
        return DrawnMember(
            name=literal(member.name),
            direction=member.direction,
            stations=self._stations(),
            stretches=self._stretches(weights),
            supports=tuple(map(self._support, member.supports, self._sample.supports)),
            forces=tuple(arrow for pair in self._loads(Force) for arrow in self._arrows(*pair)),
            couples=tuple(
                self._point_load(load, sample.counterclockwise)
                for load, sample in self._loads(Couple)
                if load.counterclockwise != 0
            ),
            spreads=tuple(self._spread(w, s) for w, s in self._loads(Distributed) if w.up != 0),
            heatings=tuple(self._heating(w, s) for w, s in self._loads(Thermal)),
            hinges=tuple(self.places[at] for at in member.hinges),
            distances=self._distances(),
            axial_rigidity=axial,
            schematic=any(map(self._labeller.lacks_value, self.places)),
        )

    def _loads(self, kind: type[_Load]) -> list[tuple[_Load, _Load]]:
        pairs = zip(self._member.loads, self._sample.loads, strict=True)
        return [(w, s) for w, s in pairs if isinstance(w, kind) and isinstance(s, kind)]

    def _stations(self) -> tuple[DrawnStation, ...]:
        distances: dict[float, Expr] = {}
        for position, at in self.places.items():
            distances.setdefault(at, position)
        names: dict[float, list[str]] = {at: [] for at in distances}
        for name, position in self._member.points.items():
            names[self.places[position]].append(point_name(name))
        return tuple(
            DrawnStation(at, self._labeller.length(distances[at]), tuple(names[at]))
            for at in sorted(distances)
        )

    def _distances(self) -> tuple[Distance, ...]:
        distances = []
        seen = set()
        for start, end, length in choose_distances(self.places):
            label = self._labeller.length(length)
            distances.append(
                Distance(start, end, label.split(" = ")[0] if label in seen else label)
            )
            seen.add(label)
        return tuple(distances)

    def _stretches(self, weights: dict[float, float]) -> tuple[DrawnStretch, ...]:
        if not self._member.has_rigidity:
            return (DrawnStretch(0.0, self.places[self._member.length], ""),)
        stretches = []
        start = 0.0
        for step, sample in zip(self._member.steps, self._sample.steps, strict=True):
            label = _rigidity("EI", self._labeller.value(step.EI, RIGIDITY, step.origin))
            stretches.append(
                DrawnStretch(start, self.places[step.end], label, weights[_size(sample.EI)])
            )
            start = self.places[step.end]
        return tuple(stretches)

    def _support(self, support: Support, sample: Support) -> SupportMark:
        def written(key: str, dimension: Dimension) -> str:
            value = getattr(support, key)
            if value is None or value == 0:
                return ""
            return self._labeller.value(value, dimension, (*support.origin, key))

        settlement = written("settlement", LENGTH)
        change = written("temperature_change", TEMPERATURE)
        rotation = written("rotation", PURE)
        is_negated = bool(re.fullmatch(r"\$?[−-][^−+-]*", rotation))
        warmth = _size(sample.temperature_change)
        return SupportMark(
            support.kind,
            self.places[support.at],
            stiffness=written("stiffness", SUPPORT_KINDS[support.kind].stiffness_dimension),
            axial_rigidity="" if support.EA is None else _rigidity("EA", written("EA", FORCE)),
            height=written("height", LENGTH),
            temperature_change=change and _signed(change),
            alpha=change and _called("α", written("alpha", _EXPANSION) or "0"),
            gap=None if support.gap is None else written("gap", LENGTH),
            settlement=settlement.removeprefix("−"),
            rises=settlement.startswith("−"),
            warmth=(warmth > 0) - (warmth < 0),
            rotational_stiffness=written("rotational_stiffness", MOMENT),
            rotation=_angle(re.sub("[−-]", "", rotation) if is_negated else rotation),
            turns_clockwise=is_negated,
        )

    def _arrows(self, load: Force, sample: Force) -> Iterator[PointLoad]:
        """One for a force given by its size and angle, or else one for each of its parts."""
        at = self.places[load.at]
        if load.polar and sample.polar and load.polar.size != 0:
            degrees = math.degrees(_size(sample.polar.angle))
            slant = self._labeller.slant(load.polar, load.origin, degrees)
            label = self._labeller.value(load.polar.size, FORCE, (*load.origin, "size"))
            is_vertical = not slant.turn and slant.base % 180
            sign = 1 if is_vertical and slant.base == 90 else -1
            yield PointLoad(at, sign, label, None if is_vertical else slant)
            return
        if load.up != 0:
            yield self._point_load(load, sample.up)
        if load.right != 0:
            directed = self._labeller.horizontal_load(load, _size(sample.right))
            yield PointLoad(at, -1, directed.labels[0], Slant(0 if directed.sign > 0 else 180))

    def _point_load(self, load: Force | Couple, size: Expr) -> PointLoad:
        directed = self._labeller.point_load(load, _size(size))
        return PointLoad(self.places[load.at], directed.sign, directed.labels[0])

    def _spread(self, load: Distributed, sample: Distributed) -> DrawnSpread:
        start, end = self.places[load.start], self.places[load.end]
        varies = load.up.has(X)
        is_curved = varies and load.up.diff(X).has(X)
        count = _CURVE_SAMPLES if is_curved else 2
        positions = [start + (end - start) * i / (count - 1) for i in range(count)]
        intensities = _denoised([approximate(sample.up, {X: at}) for at in positions])
        directed = self._labeller.spread(load, varies and not is_curved, max(intensities, key=abs))
        shape: Literal["uniform", "ramp", "curve"] = "curve" if varies else "uniform"
        if len(directed.labels) == 2:
            shape = "ramp"
        if shape == "uniform":
            # The arrows follow the label, which may be a symbol with a negative value.
            intensities = tuple(directed.sign * abs(value) for value in intensities)
        return DrawnSpread(start, end, shape, intensities, directed.sign, directed.labels)

    def _heating(self, load: Thermal, sample: Thermal) -> Heating:
        value, origin = self._labeller.value, load.origin
        return Heating(
            self.places[load.start],
            self.places[load.end],
            top=_signed(value(load.top, TEMPERATURE, (*origin, "top"))),
            bottom=_signed(value(load.bottom, TEMPERATURE, (*origin, "bottom"))),
            alpha=_called("α", value(load.alpha, _EXPANSION, (*origin, "alpha"))),
            depth=value(load.depth, LENGTH, (*origin, "depth")),
            warmer_on_top=_size(sample.top) > _size(sample.bottom),
        )


def _signed(change: str) -> str:
    """A rise in temperature gets a plus sign, so that it is not read as a temperature."""
    return f"+{change}" if change[0].isdigit() and change != "0" and "$" not in change else change


def _angle(label: str) -> str:
    """A bare number is in radians."""
    return f"{label} rad" if label[-1:].isdigit() else label


def _denoised(values: Sequence[float]) -> tuple[float, ...]:
    peak = max(map(abs, values))
    return tuple(value if abs(value) > 1e-9 * peak else 0.0 for value in values)


def _snapped(places: dict[Expr, float]) -> dict[Expr, float]:
    """Positions that differ only by the rounding of floats become one."""
    tolerance = max(places.values()) * 1e-10
    snapped: dict[float, float] = {}
    last = -1.0
    for at in sorted(places.values()):
        last = at if at - last > tolerance else last
        snapped[at] = last
    return {position: snapped[at] for position, at in places.items()}
