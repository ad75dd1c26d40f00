import pytest

from grader.template_loader import read_template

SPAN = """\
parameters: {L: 8 m, a: 3 m, P: 40 kN, E: 200 GPa, I: 100e6 mm^4}
beam:
  length: L
  EI: E*I
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  sag: {ask: deflection(C), unit: mm}
  prop: {ask: reaction(B), unit: kN}
  tilt: {ask: slope(A), unit: rad}
  where: {ask: max_deflection_at(), unit: m}
  bending: {ask: moment(x), in_terms_of: [P, a, L]}
  held: {conditions: boundary}
"""
PROPPED = """\
parameters: {L: 6 m, w: 12 kN/m, EI: 15000 kN*m^2}
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  prop: {ask: reaction(B), unit: kN}
"""


@pytest.fixture(scope="package")
def span():
    """R_A = 25 kN, R_B = 15 kN, EIθ_A = -162.5 kN m², EIy_C = -375 kN m³ and EI = 20000 kN m²."""
    return read_template(SPAN, "span").variant(0)


@pytest.fixture(scope="package")
def propped():
    """R_A = 5wL/8 = 45 kN, R_B = 27 kN and M_A = wL²/8 = 54 kN m."""
    return read_template(PROPPED, "propped").variant(0)
