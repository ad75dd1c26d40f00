"""A second solver, by stiffness elements in floats. It shares no method with the exact one.

Nodes lie at ends, supports, hinges, steps and links. Supports and links are constraints, whose
multipliers are the reactions. It reads only the raw fields of supports and loads: a fault in a
property that both solvers used would be confirmed instead of caught.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import count
from typing import assert_never

import numpy as np
from sympy import Expr, S

from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.structure import (
    Couple,
    Distributed,
    Force,
    Member,
    Structure,
    Support,
    Thermal,
    X,
)
from grader.mechanics.second_solver.elements import Array, Element, MemberLoading, quadrature
from grader.mechanics.second_solver.redundancy import redundancy

_COSINES = {"right": (1.0, 0.0), "up": (0.0, 1.0), "down": (0.0, -1.0)}
_Row = dict[int, float]


def _number(value: Expr) -> float:
    return approximate(value, {})


def _gives(support: Support) -> dict[str, float]:
    """The reactions that a support has, each with its movement under a unit of it."""
    match support.kind:
        case "pin":
            return {"force": 0, "thrust": 0}
        case "roller":
            return {"force": 0}
        case "fixed":
            return {"force": 0, "moment": 0, "thrust": 0}
        case "guided":
            return {"moment": 0, "thrust": 0}
        case "spring":
            return {"force": 1 / _number(support.stiffness)}
        case "post" | "hanger":
            return {"force": _number(support.height) / _number(support.EA)}
        case "rotational_spring":
            return {"moment": 1 / _number(support.stiffness)}
        case "ground":
            return {}
        case _:
            assert_never(support.kind)


def unloaded_top(support: Support) -> float:
    """The height of a support's top above the undeflected beam."""
    strain = _number(support.alpha) * _number(support.temperature_change)
    drop = _number(support.settlement) + _number(support.gap or S.Zero)
    upward_reach = _number(support.height or S.Zero) * (-1 if support.kind == "hanger" else 1)
    return strain * upward_reach - drop


def _upward_total(member: Member) -> float:
    total = sum(_number(w.up) for w in member.loads if isinstance(w, Force))
    for w in member.loads:
        if isinstance(w, Distributed):
            points = quadrature(_number(w.start), _number(w.end))
            total += sum(weight * approximate(w.up, {X: at}) for at, weight in points)
    return total


@dataclass(frozen=True)
class SectionValues:
    shear: float
    moment: float
    slope: float
    deflection: float
    transverse: float
    EI: float
    tension: float
    rightward: float


class _Mesh:
    """One member's elements, and the numbers of their freedoms in its own axes."""

    def __init__(self, member: Member, linked: list[Expr], numbers: count[int]) -> None:
        self.cos, self.sin = _COSINES[member.direction]
        self.length = _number(member.length)
        self.nodes = [0.0]
        cuts = [s.at for s in member.supports] + [step.end for step in member.steps]
        for at in sorted(map(_number, [*cuts, *member.hinges, *linked])):
            if at - self.nodes[-1] > 1e-12 * self.length:
                self.nodes.append(at)
        hinges = {self.node(hinge) for hinge in member.hinges}
        self.before, self.after = [], []
        for index in range(len(self.nodes)):
            axial, across, turn = next(numbers), next(numbers), next(numbers)
            self.before.append([axial, across, turn])
            self.after.append([axial, across, next(numbers) if index in hinges else turn])
        loading = self._loading(member)
        self.ground_pressure = 0.0
        if any(support.kind == "ground" for support in member.supports):
            self.ground_pressure = -_upward_total(member) / self.length
            loading.spreads.append((0.0, self.length, lambda _: self.ground_pressure))
        rigidities = [(self.node(step.end), _number(step.EI)) for step in member.steps]
        self.elements = [
            Element(
                start=self.nodes[index],
                end=self.nodes[index + 1],
                EI=next(EI for end, EI in rigidities if end > index),
                EA=0.0 if member.EA is None else _number(member.EA),
                loading=loading,
                last=index + 2 == len(self.nodes),
            )
            for index in range(len(self.nodes) - 1)
        ]

    def node(self, at: Expr) -> int:
        return bisect_right(self.nodes, _number(at) + 1e-12 * self.length) - 1

    def freedoms(self, element: int) -> list[int]:
        return self.after[element] + self.before[element + 1]

    def rows(self, at: Expr) -> tuple[_Row, _Row, _Row]:
        """The vertical, angular and horizontal movements of a node."""
        axial, across, turn = self.after[self.node(at)]
        return (
            {axial: self.sin, across: self.cos},
            {turn: 1.0},
            {axial: self.cos, across: -self.sin},
        )

    def _loading(self, member: Member) -> MemberLoading:
        def intensity(load: Distributed) -> Callable[[float], float]:
            if not load.up.has(X):
                uniform = _number(load.up)
                return lambda _: uniform
            return lambda at: approximate(load.up, {X: at})

        loading = MemberLoading(across=self.cos, along=self.sin)
        for w in member.loads:
            match w:
                case Force():
                    loading.forces.append((_number(w.at), _number(w.up)))
                    if w.right != 0:
                        loading.pushes.append((_number(w.at), _number(w.right)))
                case Couple():
                    loading.couples.append((_number(w.at), _number(w.counterclockwise)))
                case Distributed():
                    loading.spreads.append((_number(w.start), _number(w.end), intensity(w)))
                case Thermal():
                    curvature = _number(w.bottom - w.top) * _number(w.alpha) / _number(w.depth)
                    loading.curvatures.append((_number(w.start), _number(w.end), curvature))
                case _:
                    assert_never(w)
        return loading


class StiffnessSolution:
    """For a structure with no symbols. `opened` names, by member and support, the open gaps."""

    def __init__(self, structure: Structure, opened: Collection[tuple[int, int]] = ()) -> None:
        self._structure = structure
        numbers = count()
        places = [place for link in structure.links for place in (link.first, link.second)]
        self._meshes = [
            _Mesh(member, [place.at for place in places if place.member == index], numbers)
            for index, member in enumerate(structure.members)
        ]
        self._size = next(numbers)
        self._has_thrust = any(mesh.sin or mesh.elements[0].loading.pushes for mesh in self._meshes)
        self._constraints: list[tuple[_Row, float, float]] = []
        self._multiplier_of: dict[tuple[object, ...], int] = {}
        self._constrain_supports(opened)
        if structure.floats:
            # Were the loads out of balance, this clamp would carry some and the curves differ.
            for way, row in enumerate(self._meshes[0].rows(S.Zero)[:2]):
                self._constrain(("datum", way), row)
        self._constrain_links()
        self._constrain_lengths()
        self._unknowns = self._solve()
        if self._has_thrust:
            self._share_thrust()

    @property
    def rounding(self) -> float:
        """The relative error to expect, which short or very stiff elements make larger."""
        sizes = [e.EI / (e.end - e.start) ** 3 for mesh in self._meshes for e in mesh.elements]
        return 1e-7 + 1e-13 * max(sizes) / min(sizes)

    def _constrain(
        self, name: tuple[object, ...], row: _Row, level: float = 0, give: float = 0
    ) -> None:
        self._multiplier_of[name] = self._size + len(self._constraints)
        self._constraints.append((row, level, give))

    def _constrain_supports(self, opened: Collection[tuple[int, int]]) -> None:
        for index, member in enumerate(self._structure.members):
            for number, support in enumerate(member.supports):
                vertical, angular, horizontal = self._meshes[index].rows(support.at)
                gives = _gives(support)
                if support.rotational_stiffness is not None:
                    gives["moment"] = 1 / _number(support.rotational_stiffness)
                if "force" in gives and (index, number) not in opened:
                    level = unloaded_top(support)
                    self._constrain(("force", index, number), vertical, level, gives["force"])
                if "moment" in gives:
                    angle = _number(support.rotation)
                    self._constrain(("moment", index, number), angular, angle, gives["moment"])
                if "thrust" in gives and self._has_thrust:
                    self._constrain(("thrust", index, number), horizontal, give=gives["thrust"])

    def _constrain_links(self) -> None:
        for number, link in enumerate(self._structure.links):
            first, second = (self._meshes[p.member].rows(p.at) for p in (link.first, link.second))
            for way in range(1 if link.kind == "contact" else 3 if self._has_thrust else 2):
                row = first[way] | {freedom: -c for freedom, c in second[way].items()}
                self._constrain(("link", number, way), row)

    def _constrain_lengths(self) -> None:
        for index, mesh in enumerate(self._meshes):
            for number, element in enumerate(mesh.elements):
                freedoms = mesh.freedoms(number)
                if self._has_thrust and not element.EA:
                    self._constrain(("length", index, number), {freedoms[0]: 1, freedoms[3]: -1})

    def _solve(self) -> Array:
        total = self._size + len(self._constraints)
        matrix, loads = np.zeros((total, total)), np.zeros(total)
        scale = np.ones(total)
        usual = max(e.EI / (e.end - e.start) ** 3 for mesh in self._meshes for e in mesh.elements)
        for mesh in self._meshes:
            for number, element in enumerate(mesh.elements):
                freedoms = mesh.freedoms(number)
                matrix[np.ix_(freedoms, freedoms)] += element.stiffness
                loads[freedoms] += element.nodal_loads
        diagonal = matrix.diagonal()[: self._size]
        scale[: self._size] = np.where(diagonal > 0, diagonal, usual) ** -0.5
        for at, (row, level, give) in enumerate(self._constraints, self._size):
            for freedom, coefficient in row.items():
                matrix[at, freedom] = matrix[freedom, at] = -coefficient
            matrix[at, at], loads[at] = -give, -level
            scale[at] = 1 / max(*(abs(c) * scale[f] for f, c in row.items()), give**0.5)
        matrix, loads = matrix * np.outer(scale, scale), loads * scale
        if self._has_thrust:
            # Sideways drift, and thrust in a rigid member, may be left open.
            return scale * np.linalg.lstsq(matrix, loads, rcond=1e-14)[0]
        axial = [node[0] for mesh in self._meshes for node in mesh.after]
        matrix[axial, axial] += 1
        return scale * np.linalg.solve(matrix, loads)

    def _share_thrust(self) -> None:
        """Adds the set of reactions, balanced among themselves, that leaves the least ∫N² dx."""
        rigid = [(at, row) for at, (row, _, give) in enumerate(self._constraints) if not give]
        rows, weights = np.zeros((len(rigid), self._size)), np.zeros(len(rigid))
        lengths = {
            self._multiplier_of.get(("length", index, number)): element.end - element.start
            for index, mesh in enumerate(self._meshes)
            for number, element in enumerate(mesh.elements)
        }
        places = [self._size + at for at, _ in rigid]
        for index, (_, row) in enumerate(rigid):
            rows[index, list(row)] = list(row.values())
            weights[index] = lengths.get(places[index], 0.0) ** 0.5
        sizes, directions = np.linalg.eigh(rows @ rows.T)
        balanced = directions[:, sizes < 1e-10]
        if balanced.size:
            tensions = weights * self._unknowns[places]
            amounts = np.linalg.lstsq(weights[:, None] * balanced, tensions, rcond=1e-9)[0]
            self._unknowns[places] -= balanced @ amounts

    def redundants(self) -> int:
        """For vertical loads: along level beams, nothing horizontal counts."""
        is_frame = any(mesh.sin for mesh in self._meshes)
        axial = {node[0] for mesh in self._meshes for node in mesh.after}
        rows = [
            self._constraints[at - self._size][0]
            for name, at in self._multiplier_of.items()
            if name[0] != "length"
        ]
        rows = [row for row in rows if is_frame or any(c for f, c in row.items() if f not in axial)]
        for mesh in self._meshes:
            for number, element in enumerate(mesh.elements):
                u, v, turn, far_u, far_v, far_turn = mesh.freedoms(number)
                length = element.end - element.start
                rows += [{end: length, v: 1, far_v: -1} for end in (turn, far_turn)]
                rows += [{u: 1, far_u: -1}] * is_frame
        return redundancy(rows, self._size)

    def _multiplier(self, *name: object) -> float:
        return (
            float(self._unknowns[self._multiplier_of[name]]) if name in self._multiplier_of else 0.0
        )

    def reaction(self, member: int, support: int) -> tuple[float, float]:
        """The upward force and the counterclockwise moment."""
        return self._multiplier("force", member, support), self._multiplier(
            "moment", member, support
        )

    def thrust(self, member: int, support: int) -> float:
        return self._multiplier("thrust", member, support)

    @property
    def ground_pressure(self) -> float:
        return self._meshes[0].ground_pressure

    def link_force(self, link: int) -> float:
        return self._multiplier("link", link, 0)

    def section(self, member: int, at: float) -> SectionValues:
        """A position on a node is moved a hair inside the element after it."""
        mesh = self._meshes[member]
        number = min(max(bisect_right(mesh.nodes, at) - 1, 0), len(mesh.elements) - 1)
        element = mesh.elements[number]
        hair = 1e-8 * (element.end - element.start)
        at = min(max(at, element.start + hair), element.end - hair)
        ends = self._unknowns[mesh.freedoms(number)]
        shear, moment, (axial, across, turn) = element.inside(ends, at)
        tension = rightward = 0.0
        if self._has_thrust:
            strain = (ends[3] - ends[0]) / (element.end - element.start)
            mean = element.EA * strain + self._multiplier("length", member, number)
            tension, rightward = element.tension(mean, at), axial * mesh.cos - across * mesh.sin
        deflection = axial * mesh.sin + across * mesh.cos
        return SectionValues(
            float(shear), float(moment), turn, deflection, across, element.EI, tension, rightward
        )
