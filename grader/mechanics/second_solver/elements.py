"""A prismatic beam element in floats, with the loads that lie on it.

Its six freedoms are the axial, transverse and angular movements of its start, then of its end.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_GAUSS = [
    (float(at + 1) / 2, float(w) / 2)
    for at, w in zip(*np.polynomial.legendre.leggauss(9), strict=True)
]


def quadrature(start: float, end: float) -> Iterator[tuple[float, float]]:
    """Positions and weights, exact for polynomials up to degree 17."""
    for fraction, weight in _GAUSS if end > start else ():
        yield start + (end - start) * fraction, (end - start) * weight


@dataclass(frozen=True)
class MemberLoading:
    """A whole member's loads. Forces are upward; `across` and `along` resolve them."""

    across: float
    along: float
    forces: list[tuple[float, float]] = field(default_factory=list)
    pushes: list[tuple[float, float]] = field(default_factory=list)
    """Forces to the right."""
    couples: list[tuple[float, float]] = field(default_factory=list)
    spreads: list[tuple[float, float, Callable[[float], float]]] = field(default_factory=list)
    curvatures: list[tuple[float, float, float]] = field(default_factory=list)


@dataclass(frozen=True)
class Element:
    """Owns the point loads from `start` up to, but not at, `end`; the last one owns those too."""

    start: float
    end: float
    EI: float
    EA: float
    """Zero where a constraint keeps the length instead."""
    loading: MemberLoading
    last: bool

    @cached_property
    def stiffness(self) -> Array:
        h = self.end - self.start
        a, k = self.EA / h, self.EI / h**3
        shear, mixed, near, far = 12 * k, 6 * k * h, 4 * k * h * h, 2 * k * h * h
        return np.array(
            [
                [a, 0, 0, -a, 0, 0],
                [0, shear, mixed, 0, -shear, mixed],
                [0, mixed, near, 0, -mixed, far],
                [-a, 0, 0, a, 0, 0],
                [0, -shear, -mixed, 0, shear, -mixed],
                [0, mixed, far, 0, -mixed, near],
            ]
        )

    def _owns(self, at: float) -> bool:
        return self.start <= at < self.end or (self.last and at >= self.end)

    def _forces(self) -> Iterator[tuple[float, float, float]]:
        """Where each acts, and its parts across and along the element."""
        cos, sin = self.loading.across, self.loading.along
        yield from ((at, up * cos, up * sin) for at, up in self.loading.forces if self._owns(at))
        yield from ((at, -f * sin, f * cos) for at, f in self.loading.pushes if self._owns(at))
        for start, end, intensity in self.loading.spreads:
            for at, weight in quadrature(max(start, self.start), min(end, self.end)):
                up = intensity(at) * weight
                yield at, up * cos, up * sin

    @cached_property
    def nodal_loads(self) -> Array:
        """The loads at its ends that do the same work as those on it."""
        h, loading = self.end - self.start, self.loading
        u0 = v0 = r0 = u1 = v1 = r1 = 0.0
        for at, across, along in self._forces():
            t = (at - self.start) / h
            s = 1 - t
            u0, u1 = u0 + along * s, u1 + along * t
            v0, v1 = v0 + across * s * s * (1 + 2 * t), v1 + across * t * t * (1 + 2 * s)
            r0, r1 = r0 + across * h * t * s * s, r1 - across * h * t * t * s
        couples = [(at, size) for at, size in loading.couples if self._owns(at)]
        for start, end, curvature in loading.curvatures:
            # A change of curvature does the work of two opposed couples at its ends.
            low, high = max(start, self.start), min(end, self.end)
            if high > low:
                couples += [(low, -self.EI * curvature), (high, self.EI * curvature)]
        for at, size in couples:
            t = (at - self.start) / h
            s = 1 - t
            v0, v1 = v0 - size * 6 * t * s / h, v1 + size * 6 * t * s / h
            r0, r1 = r0 + size * s * (1 - 3 * t), r1 + size * t * (1 - 3 * s)
        return np.array([u0, v0, r0, u1, v1, r1])

    def tension(self, mean: float, at: float) -> float:
        """At a point, from its mean over the element."""
        passed = replace(self, end=at, last=False).nodal_loads
        return float(mean + self.nodal_loads[0] - passed[0] - passed[3])

    def inside(self, ends: Array, at: float) -> tuple[float, float, Array]:
        """Shear, moment and the three movements at a point, by cutting the element there."""
        left, right = replace(self, end=at, last=False), replace(self, start=at)
        matrix = left.stiffness[3:, 3:] + right.stiffness[:3, :3]
        loads = left.nodal_loads[3:] + right.nodal_loads[:3]
        loads -= left.stiffness[3:, :3] @ ends[:3] + right.stiffness[:3, 3:] @ ends[3:]
        (p, q), (_, r) = matrix[1:, 1:]
        axial = loads[0] / matrix[0, 0] if self.EA else ends[0]
        bending = np.array([r * loads[1] - q * loads[2], p * loads[2] - q * loads[1]])
        here = np.array([axial, *(bending / (p * r - q * q))])
        # The longer part gives the forces with the less rounding.
        if at - self.start > self.end - at:
            forces = left.stiffness @ np.concatenate([ends[:3], here]) - left.nodal_loads
            return -forces[4], forces[5], here
        forces = right.stiffness @ np.concatenate([here, ends[3:]]) - right.nodal_loads
        return forces[1], -forces[2], here
