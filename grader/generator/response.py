"""What a layout does in every one of its variants, found by superposition.

The beam is solved once for each load. Sizes and questions are then chosen with all the variants
in view, so a template needs no `require` and has no rare bad draw.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal, assert_never

import numpy as np
from numpy.typing import NDArray
from sympy import Integer, S

from grader.generator.layout import GridLoad, Layout
from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact.scalars import expression
from grader.mechanics.model.structure import (
    Couple,
    Distributed,
    Force,
    Load,
    Member,
    RigidityStep,
    Structure,
    Support,
    X,
)
from grader.mechanics.solver.solver import analyse

Array = NDArray[np.float64]
Effect = Literal["reaction", "moment", "slope", "deflection"]

SAMPLES_PER_CELL = 24
_POWERS_OF_LENGTH: dict[Effect, int] = {"reaction": 0, "moment": 1, "slope": 2, "deflection": 3}


@dataclass(frozen=True)
class Response:
    """For EI = 1, in the units of the sizes given."""

    cell: Array
    """The length of a cell, by variant."""
    _forces: Array
    """Each load as a force, by variant and load."""
    _unit: dict[Effect, Array]
    """By load and sample, on cells of unit length."""

    def along(self, effect: Effect) -> Array:
        """By variant and sample. A reaction is zero away from the supports."""
        return self._scaled(effect) @ self._unit[effect]

    def shares(self, effect: Effect, node: int) -> Array:
        """Each load's part in the value at a node, by variant and load."""
        return self._scaled(effect) * self._unit[effect][:, node * SAMPLES_PER_CELL]

    def _scaled(self, effect: Effect) -> Array:
        return self._forces * self.cell[:, None] ** _POWERS_OF_LENGTH[effect]


def response_of(
    layout: Layout, cells: Sequence[float], loads: Sequence[Sequence[float]]
) -> Response:
    """`cells` are the lengths that a cell may have, and `loads` the sizes of each load."""
    variants = np.array(list(product(cells, *loads)))
    cell = variants[:, 0]
    powers = [1 if load.is_spread else -(load.shape == "couple") for load in layout.loads]
    solved = [_unit_response(layout, load) for load in layout.loads]
    unit = {effect: np.array([each[effect] for each in solved]) for effect in _POWERS_OF_LENGTH}
    return Response(cell, variants[:, 1:] * cell[:, None] ** np.array(powers), unit)


def _unit_response(layout: Layout, load: GridLoad) -> dict[Effect, Array]:
    member = Member(
        "",
        Integer(layout.cells),
        tuple(RigidityStep(Integer(end), Integer(times)) for end, times in layout.rigidities),
        tuple(Support(holding, Integer(node)) for node, holding in layout.supports),
        (_unit_load(load),),
    )
    solved = analyse(Structure((member,))).members[0]
    places = np.arange(layout.cells * SAMPLES_PER_CELL + 1) / SAMPLES_PER_CELL
    reactions = np.zeros_like(places)
    for node, reaction in zip(layout.held, solved.reactions, strict=True):
        reactions[node * SAMPLES_PER_CELL] = float(reaction.force)
    return {
        "reaction": reactions,
        "moment": _sampled(solved.moment, places),
        "slope": _sampled(solved.slope, places),
        "deflection": _sampled(solved.deflection, places),
    }


def _unit_load(load: GridLoad) -> Load:
    start, end = Integer(load.start), Integer(load.end)
    sense = S.One if load.is_reversed else S.NegativeOne
    match load.shape:
        case "force":
            return Force(start, sense)
        case "couple":
            return Couple(start, sense)
        case "uniform":
            return Distributed(start, end, sense)
        case "rising":
            return Distributed(start, end, sense * (X - start) / (end - start))
        case "falling":
            return Distributed(start, end, sense * (end - X) / (end - start))
        case _:
            assert_never(load.shape)


def _sampled(curve: Curve, places: Array) -> Array:
    """At a jump, the value to its right."""
    values = np.zeros_like(places)
    for start, piece in zip(map(float, curve.breaks), curve.polynomials, strict=False):
        beyond = places >= start
        coefficients = [float(expression(each)) for each in reversed(piece)]
        values[beyond] = np.polyval(coefficients or [0.0], places[beyond] - start)
    return values
