"""Beams in round numbers, whose working can be done on paper."""

from grader.template_loader import read_template
from grader.worked import worked_solution
from tests.support.solutions import as_text, assert_equal_to_key

_TEMPLATE = """\
title: A beam
parameters:
  L: {length} m
  P: 30 kN
  w: 12 kN/m
  EI: 60 MN*m^2
  {parameters}
beam:
  length: L
  EI: {EI}
  points: {{A: 0, {points}}}
  supports: [{supports}]
  loads: [{loads}]
  hinges: [{hinges}]
{more}
questions:
{questions}
"""
WALL = "{type: fixed, at: A}"
ENDS = "{type: pin, at: A}, {type: roller, at: B}"
UNIFORM = "{type: distributed, down: w}"
FORCE = "{type: force, at: C, down: P}"
HEAT = "{type: thermal, top: 10 K, bottom: 40 K, alpha: 1.2e-5 1/K, depth: 0.3 m}"

SPAN = {"length": 6, "points": "C: L/3, D: L/2, B: L", "supports": ENDS, "loads": FORCE}
CANTILEVER = {"length": 4, "points": "C: L/2, B: L", "supports": WALL, "loads": UNIFORM}
PROPPED = CANTILEVER | {"supports": WALL + ", {type: roller, at: B}"}
OVERHANG = SPAN | {"length": 8, "points": "B: 3*L/4, C: L"}
TWO_SPANS = {
    "length": 10,
    "points": "B: 2*L/5, C: L",
    "supports": ENDS + ", {type: roller, at: C}",
    "loads": UNIFORM,
}


def variant_of(beam, *questions, **changes):
    fields = {"parameters": "", "EI": "EI", "hinges": "", "more": ""} | beam | changes
    asked = "\n".join(f"  q{n}: {{{question}}}" for n, question in enumerate(questions))
    return read_template(_TEMPLATE.format(questions=asked, **fields), "beam").variant(0)


def lines_of(method, beam, *questions, **changes):
    """The working as text with no spaces, once its results are known to equal the key."""
    variant = variant_of(beam, *questions, **changes)
    solution = worked_solution(variant, method)
    assert_equal_to_key(variant, solution)
    return _squeezed(as_text(solution.html))


def assert_says(text, *expected):
    """In this order."""
    position = 0
    for each in map(_squeezed, expected):
        assert each in text[position:], f"{each} is not in\n{text[position:]}"
        position = text.index(each, position) + len(each)


def _squeezed(text):
    return text.replace(" ", "").replace("\xa0", "")
