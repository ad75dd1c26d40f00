"""The methods by name, and the choice of one that fits."""

from collections.abc import Iterator

from grader.solutions.method import Method
from grader.solutions.methods.castigliano import Energy
from grader.solutions.methods.compatibility import Compatibility
from grader.solutions.methods.conjugate_beam.method import ConjugateBeam
from grader.solutions.methods.finite_differences import FiniteDifferences
from grader.solutions.methods.integration.from_load import LoadIntegration
from grader.solutions.methods.integration.from_moment import Integration
from grader.solutions.methods.integration.macaulay import MacaulayMethod
from grader.solutions.methods.moment_area.theorems import MomentArea
from grader.solutions.methods.reciprocity import Reciprocity
from grader.solutions.methods.rigidized_parts import RigidizedParts
from grader.solutions.methods.superposition import Superposition
from grader.solutions.methods.three_moment.method import ThreeMoment
from grader.solutions.methods.unit_load import UnitLoad
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Model

GRID = "finite-differences"
GENERAL = "macaulay"
"""The method that takes any structure."""

_UNSUPPORTED = "This method starts from what the supports hold, and nothing holds this beam."
_METHODS: dict[str, type[Method]] = {
    "integration": Integration,
    "load-integration": LoadIntegration,
    GENERAL: MacaulayMethod,
    "superposition": Superposition,
    "rigidized-parts": RigidizedParts,
    "moment-area": MomentArea,
    "compatibility": Compatibility,
    "three-moment": ThreeMoment,
    GRID: FiniteDifferences,
    "energy": Energy,
    "reciprocity": Reciprocity,
    "conjugate-beam": ConjugateBeam,
    "unit-load": UnitLoad,
}
NAMES = tuple(_METHODS)
EXACT = {name: method for name, method in _METHODS.items() if name != GRID}


def obstacles(model: Model) -> dict[str, str | None]:
    equilibrium = Equilibrium(model)
    return {
        name: _UNSUPPORTED
        if model.structure.floats and method.needs_supports
        else method.obstacle(model, equilibrium)
        for name, method in EXACT.items()
    }


def preferences(model: Model, implied: set[str | None], wants_curve: bool) -> Iterator[str]:
    """What a teacher would reach for, best first. `implied` are by the results asked for."""
    redundants, bar = Equilibrium(model).redundants, model.bars[0]
    supports = [each for each in model.restraints if each.way == "vertical"]
    yield from (name for name in NAMES if name in implied and name != GRID)
    if not wants_curve:
        if len(supports) > 2 and not any(each.flexibility or each.has_gap for each in supports):
            yield "three-moment"
        if len(redundants) <= 2:
            yield "compatibility"
        if not redundants and (len(model.bars) > 1 or bar.hinges or not model.is_uniform):
            yield "rigidized-parts"
        if not redundants and len(model.loads) <= 2 and not model.is_heated:
            yield "superposition"
    if len(model.bars) == 1 and len(bar.segments) == 1:
        yield "integration"
    yield GENERAL
