"""Castigliano's theorem, with a dummy load wherever a movement is wanted."""

from grader.solutions.methods.unit_load import MomentProducts
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import equation
from grader.solutions.sheet.maths import letter
from grader.solutions.steps.working import SoughtMovement


class Energy(MomentProducts):
    title = "Strain energy"
    plan = (
        "The loads store energy in the beam as they bend it. By Castigliano's theorem, the "
        "derivative of that energy with respect to a load is the movement in the direction of "
        "that load, so everything follows from integrals of the bending moment."
    )

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        dummy = letter("Q")
        derivative = maths.partial(letter("M"), dummy)
        return (
            f"Add a dummy load {maths.inline(dummy)} where the movement is wanted: a force for a "
            f"deflection, or a couple for a slope. Differentiate the energy, and then put "
            f"{maths.inline(dummy, maths.NOUGHT)}. The derivative "
            f"{maths.inline(letter('m'), derivative)} is just the bending moment that a "
            "unit load there causes by itself.",
            equation(letter("δ"), maths.partial(letter("U"), dummy), self.law()),
        )
