"""A problem set in US units stays in them, however they are spelt."""

import re

import pytest

from grader.notation.units.spelling import is_customary, parse_unit
from grader.worked.standalone_page import render_page
from tests.support.templates import template

METRIC = re.compile(r"(?<![A-Za-z])(mm|cm|kN|MN|MPa|GPa|N)(?![A-Za-z])|[0-9]\s+m\b")


@pytest.mark.parametrize(
    ("length", "force"),
    [
        ("10 feet", "2 kip"),
        ("10 yd", "2 kips"),
        ("3 Yards", "900 pounds"),
        ("10 FT", "2 k"),
        ("10'", "900 lb"),
        ("120 inches", "900 lbf"),
        ("9000 mil", "80 oz"),
        ("0.002 mile", "2 kip"),
    ],
)
def test_a_us_problem_and_its_solution_hold_no_metric_unit(length, force):
    source = f"""\
parameters: {{L: "{length}", P: {force}, EI: 50000 kip*ft^2}}
beam:
  length: L
  EI: EI
  supports: [{{type: fixed, at: 0}}]
  loads: [{{type: force, at: L, down: P}}]
questions:
  shape: {{sketch: deflection}}
  bending: {{sketch: moment}}
  turn: {{ask: slope(L), unit: rad}}
"""
    variant = template(source).variant(0)
    body = render_page(variant, solution=True).partition("<body>")[2]
    assert METRIC.findall(re.sub(r"<[^>]*>", " ", body)) == []
    assert variant.answers["shape"].unit == "in"


def test_a_units_system_is_known_from_its_size():
    for text in ("yd", "kip/ft", "ksi", "psf", "lb", "ounces", "in^4", "kip-ft", "hp"):
        assert is_customary(parse_unit(text)), text
    for text in ("m", "mm^4", "kN/m", "GPa", "kgf", "tf*m", "bar", "deg", ""):
        assert not is_customary(parse_unit(text)), text
