"""Short templates for the tests of feedback and sketches."""

from grader.feedback import FeedbackPolicy
from grader.template_loader import read_template

CARRYING = FeedbackPolicy(carried_errors=True)

SIMPLE = "[{type: pin, at: A}, {type: roller, at: C}]"
CANTILEVER = "[{type: fixed, at: A}]"
PROPPED = "[{type: fixed, at: A}, {type: roller, at: C}]"
POINT_LOAD = "[{type: force, at: B, down: P}]"
UNIFORM_LOAD = "[{type: distributed, down: w}]"
PARAMETERS = "L: 10 m, a: 4 m, P: 30 kN, w: 6 kN/m, M: 50 kN*m, EI: 20000 kN*m^2"


def beam(supports, loads, *questions, parameters=PARAMETERS, top="", more="EI: EI"):
    """A beam ABC, with B at `a` from A. In kN and m, EI is 20,000."""
    source = f"""
{top}
parameters: {{{parameters}}}
require: [a < L]
beam:
  length: L
  points: {{A: 0, B: a, C: L}}
  supports: {supports}
  loads: {loads}
  {more}
questions:
""" + "".join(f"  {question}\n" for question in questions)
    return read_template(source, "test").variant(0)
