"""What a student is shown: the verdict on a line of working, and a guided step."""

from dataclasses import dataclass
from typing import Literal

LineVerdict = Literal["correct", "incorrect", "follows", "unchecked"]
Stage = Literal[
    "givens",
    "equilibrium",
    "shear",
    "moment",
    "curvature",
    "slope",
    "deflection",
    "conditions",
    "constants",
    "values",
    "arithmetic",
]

STAGE_NAMES: dict[Stage, str] = {
    "givens": "Given values, units and the section",
    "equilibrium": "Equilibrium and reactions",
    "shear": "The shear force",
    "moment": "The bending moment",
    "curvature": "The equation of bending",
    "slope": "Integrating for the slope",
    "deflection": "Integrating for the deflection",
    "conditions": "Boundary conditions",
    "constants": "Constants of integration",
    "values": "A slope, deflection or stress at a point",
    "arithmetic": "Arithmetic",
}


@dataclass(frozen=True)
class CheckedLine:
    verdict: LineVerdict
    message: str
    html: str = ""
    """The line typeset as it was read."""
    stage: Stage | None = None
    """The part of the calculation in which an `incorrect` line went wrong."""
    submit_as: str | None = None
    """The question that a withheld line would answer."""
    answer: str | None = None
    """What a withheld line offers as that answer, if it ends in one."""


@dataclass(frozen=True)
class GuidedStep:
    id: str
    prompt: str
    subject: str
    """What the box completes, as in `R_A`; empty where whole equations are typed."""
    takes: Literal["value", "curve", "conditions"]
    subject_html: str = ""

    def line(self, answer: str) -> str:
        return f"{self.subject} = {answer}" if self.subject else answer
