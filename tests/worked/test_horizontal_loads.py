"""Horizontal and inclined loads, from the template to the figure, the marks and the solution."""

import math

import pytest

from grader.presenting.present import present
from grader.templates.faults import TemplateError
from tests.support.whole_problems import assert_sound, solutions_of, values_of, variant_of

SPAN = """\
parameters: {P: 20 kN, theta: 35 deg, L: 6 m}
beam:
  length: L
  points: {A: 0, B: L/3, C: L}
  supports: [{type: pin, at: A}, {type: roller, at: C}]
  loads: [{type: force, at: B, %s}]
questions:
  H: {ask: horizontal_reaction(A), unit: kN}
  N: {ask: 'axial_force(B, left)', unit: kN}
  R: {ask: reaction(C), unit: kN}
"""
FORMULA = "  formula: {ask: horizontal_reaction(A), in_terms_of: [P, theta]}\n"
COS, SIN = (20 * f(math.radians(35)) for f in (math.cos, math.sin))

TWO_WALLS = """\
convention: down
beam:
  length: 7 m
  EI: 16000 kN*m^2
  EA: 400000 kN
  supports: [{type: fixed, at: 0}, {type: pin, at: 5 m}]
  loads: [{type: force, at: 2 m, right: 100 kN}, {type: force, at: 7 m, down: 5 kN, left: 60 kN}]
questions:
  move: {ask: horizontal_deflection(4 m), unit: mm}
  H: {ask: horizontal_reaction(5 m), unit: kN}
  prop: {ask: reaction(5 m), unit: kN}
  N: {ask: axial_force(x), in_terms_of: [], units: [kN, m]}
"""
POST = """\
convention: %s
beams:
  post:
    length: 3 m
    EI: 9000 kN*m^2
    direction: up
    points: {A: 0, B: 3 m}
    supports: [{type: fixed, at: A}]
  arm:
    length: 2 m
    EI: 9000 kN*m^2
    EA: 40000 kN
    points: {B: 0, C: 2 m}
    loads: [{type: force, at: C, down: 4 kN, right: 2 kN}]
links: [{type: rigid, between: [post.B, arm.B]}]
questions:
  sway: {ask: horizontal_deflection(arm.C), unit: mm}
  base: {ask: horizontal_reaction(post.A), unit: kN}
  N: {ask: axial_force(post.B), unit: kN}
"""
PROPPED = """\
beams:
  deck:
    length: 8 m
    EI: 9000 kN*m^2
    points: {A: 0, B: 2 m, C: 8 m}
    supports: [{type: pin, at: A}, {type: pin, at: C}]
    loads: [{type: force, at: B, right: 40 kN}]
  leg:
    length: 3 m
    EI: 9000 kN*m^2
    direction: down
    points: {B: 0, D: 3 m}
    supports: [{type: roller, at: D}]
links: [{type: rigid, between: [deck.B, leg.B]}]
questions:
  near: {ask: horizontal_reaction(deck.A), unit: kN}
  far: {ask: horizontal_reaction(deck.C), unit: kN}
"""


@pytest.mark.parametrize(
    ("force", "right", "up", "words"),
    [
        ("size: P, angle: -theta", COS, -SIN, "down and to the right at 35° to the horizontal"),
        ("size: P, angle: 180 deg - theta", -COS, SIN, "up and to the left at θ = 35° to the hor"),
        ("size: P, angle: 270 deg + theta", SIN, -COS, "the right at θ = 35° to the vertical"),
        ("left: P, down: P/2", -20, -10, "horizontal force of 20 kN at B pointing to the left"),
    ],
)
def test_a_force_is_resolved_and_described_as_it_was_given(force, right, up, words):
    variant = variant_of(SPAN % force)
    assert values_of(variant) == pytest.approx({"H": -right, "N": right, "R": -up / 3})
    assert words in " ".join(present(variant).statement.split())
    assert ("Resolve the inclined" in solutions_of(variant)[None]) == ("angle" in force)


def test_the_known_part_of_an_angle_in_symbols_is_written_in_degrees():
    variant = variant_of(SPAN % "size: P, angle: 180 deg - theta" + FORMULA)
    assert "cos(180° − θ)" in solutions_of(variant)[None]


def test_an_angle_may_stay_a_symbol():
    variant = variant_of(SPAN % "size: P, angle: -theta" + FORMULA)
    assert variant.mark({"formula": "-P cos(theta)"})["formula"].verdict == "correct"
    assert variant.mark({"formula": "-P sin(theta)"})["formula"].verdict == "incorrect"
    solutions_of(variant)
    assert_sound(variant)


def test_an_angle_that_is_to_be_found_is_not_drawn_true():
    asked = "  angle: {ask: theta, unit: deg}\n"
    source = (SPAN % "size: P, angle: -theta").split("  H:")[0] + asked
    source = "let: {R: reaction(C)}\nstatement: The roller carries {R}.\n" + source
    first, second = (present(variant_of(source.replace("35", n))) for n in ("35", "70"))
    assert "not to scale" in first.figure_svg
    assert first.figure_svg == second.figure_svg


@pytest.mark.parametrize(
    ("question", "typed", "verdict", "mistake"),
    [
        ("H", "16.4 kN left", "correct", None),
        ("H", "16.4 kN to the right", "incorrect", "sign"),
        ("N", "16.4 kN (T)", "correct", None),
        ("N", "16.4 kN compression", "incorrect", "sign"),
        ("H", "-11.47", "incorrect", "force-not-resolved"),
        ("R", "6.667", "incorrect", "force-not-resolved"),
    ],
)
def test_directions_are_read_and_slips_in_resolving_are_named(question, typed, verdict, mistake):
    mark = variant_of(SPAN % "size: P, angle: -theta").mark({question: typed})[question]
    assert (mark.verdict, mark.mistake) == (verdict, mistake)


def test_a_beam_held_at_two_places_is_worked_by_every_method():
    variant = variant_of(TWO_WALLS)
    # The walls share the push 3 to 2, and the prop takes 5 + 3*(5*2)/(2*5).
    assert values_of(variant) == pytest.approx({"move": 0.1, "H": 20, "prop": 8})
    assert "cannot change" in solutions_of(variant)[None]


@pytest.mark.parametrize("convention", ["up", "down"])
def test_a_frame_sways_to_the_right_in_either_convention(convention):
    variant = variant_of(POST % convention)
    sway = (2 * 3**3 / 3 + 4 * 2 * 3**2 / 2) / 9000 + 2 * 2 / 40000
    assert values_of(variant) == pytest.approx({"sway": 1000 * sway, "base": -2, "N": -4})
    solutions_of(variant)


def test_a_frame_with_no_ea_shares_thrust_as_a_uniform_one_would():
    variant = variant_of(PROPPED)
    assert values_of(variant) == pytest.approx({"near": -30, "far": -10})
    solutions_of(variant)
    assert_sound(variant)


@pytest.mark.parametrize(
    ("force", "message"),
    [
        ("size: P", "go together"),
        ("size: P, angle: theta, down: P", "not both"),
        ("left: P, right: P", "not both"),
        ("size: P, angle: 30", "give it the unit `deg`"),
        ("size: P, angle: L", "`angle` must be"),
    ],
)
def test_a_force_with_no_clear_direction_is_a_fault_on_its_line(force, message):
    with pytest.raises(TemplateError, match=f":6: .*{message}"):
        values_of(variant_of(SPAN % force))
