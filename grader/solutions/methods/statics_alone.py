"""Reactions, shears and moments where equilibrium is enough."""

from grader.mechanics.exact.scalars import Scalar
from grader.solutions.errors import MethodNotApplicable
from grader.solutions.method import Method
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Model
from grader.solutions.steps.working import SoughtMovement

_BENDS = "This depends on how the beam bends, which statics does not tell."


class Statics(Method):
    title = "Statics"
    plan = (
        "Equilibrium alone answers this: find the reactions, then cut the beam where a shear "
        "force or a bending moment is wanted."
    )

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        return _BENDS if equilibrium.redundants or model.gaps_need_bending else None

    def analyse(self) -> None:
        raise MethodNotApplicable(_BENDS)

    def shift(self, probe: SoughtMovement) -> Scalar:
        raise MethodNotApplicable(_BENDS)
