"""Each kind of support, against a closed form, through all that is made of a problem."""

import math
import re

import pytest

from grader.templates.faults import TemplateError
from tests.support.whole_problems import assert_sound, page_of, solutions_of, values_of, variant_of

L, W, EI = 4, 12, 16000


def beam(supports, *asks, convention="up"):
    """Under a uniform load. Each of `asks` is a formula and its unit."""
    questions = "".join(f"  q{n}: {{ask: '{a}', unit: {u}}}\n" for n, (a, u) in enumerate(asks))
    return variant_of(f"""\
convention: {convention}
parameters: {{L: {L} m, w: {W} kN/m, EI: {EI} kN*m^2}}
beam:
  length: L
  EI: EI
  points: {{A: 0, B: L}}
  supports: [{supports}]
  loads: [{{type: distributed, down: w}}]
questions:
{questions}""")


def assert_whole(variant, *expected):
    """Gives the page and the worked solutions, as text."""
    assert list(values_of(variant).values()) == pytest.approx(expected)
    assert_sound(variant)
    return page_of(variant), solutions_of(variant)


SIMPLE = "{type: pin, at: A}, {type: roller, at: B}"


def test_a_rotational_spring_takes_a_share_of_the_fixed_end_moment():
    variant = beam(
        f"{SIMPLE}, {{type: rotational_spring, at: A, stiffness: 6000 kN*m/rad}}",
        ("reaction_moment(A)", "kN*m"),
        ("slope(A)", "rad"),
    )
    couple = W * L**2 / 8 / (1 + 3 * EI / (6000 * L))
    page, solutions = assert_whole(variant, couple, -couple / 6000)
    assert "resists only turning" in page
    assert {"macaulay", "compatibility", "moment-area", "energy"} <= solutions.keys()


def test_a_rotational_spring_refuses_a_stiffness_in_force_per_length():
    with pytest.raises(TemplateError, match=r":7: .*`stiffness`"):
        beam("{type: rotational_spring, at: A, stiffness: 6 kN/m}", ("slope(A)", "rad"))


def test_equal_rotational_stiffnesses_share_the_fixed_end_moment():
    variant = beam(
        "{type: pin, at: A, rotational_stiffness: 8000 kN*m/rad}, "
        "{type: roller, at: B, rotational_stiffness: 8000 kN*m/rad}",
        ("reaction_moment(B)", "kN*m"),
    )
    page, _ = assert_whole(variant, -W * L**2 / 12 / (1 + 2 * EI / (8000 * L)))
    assert "resists turning, with rotational stiffness" in page
    assert "simply supported" not in page


def test_leaving_out_a_rotational_stiffness_is_named():
    variant = beam(
        "{type: pin, at: A, rotational_stiffness: 8000 kN*m/rad}, {type: roller, at: B}",
        ("slope(B)", "rad"),
    )
    assert "rotational stiffness" in variant.mark({"q0": str(W * L**3 / 24 / EI)})["q0"].message


def test_a_spring_that_also_resists_turning_can_hold_a_beam_alone():
    variant = beam(
        "{type: spring, at: A, stiffness: 4000 kN/m, rotational_stiffness: 9000 kN*m}",
        ("deflection(B)", "m"),
        convention="down",
    )
    assert_whole(variant, W * L / 4000 + W * L**3 / 2 / 9000 + W * L**4 / 8 / EI)


@pytest.mark.parametrize(("convention", "sense"), [("up", 1), ("down", -1)])
def test_a_rotation_is_counterclockwise_in_both_conventions(convention, sense):
    variant = beam(
        "{type: fixed, at: A, rotation: -0.1 deg}, {type: roller, at: B}",
        ("reaction(B)", "kN"),
        ("slope(A)", "deg"),
        convention=convention,
    )
    prop = 3 * W * L / 8 + 3 * EI * math.radians(0.1) / L**2
    page, solutions = assert_whole(variant, prop, -0.1 * sense)
    assert re.search(r"turns by 0.1.{1,4} clockwise", page)
    assert "three-moment" not in solutions


def test_a_cantilever_swings_with_its_wall():
    variant = beam("{type: fixed, at: B, rotation: 0.002}", ("deflection(A)", "m"))
    page, _ = assert_whole(variant, -0.002 * L - W * L**4 / 8 / EI)
    assert "0.002 rad counterclockwise" in page


ROD = "{type: fixed, at: A}, {type: hanger, at: B, EA: 20000 kN, height: 3 m"


@pytest.mark.parametrize(
    ("more", "lift", "words"),
    [
        ("alpha: 1e-5 1/K, temperature_change: -40 K", 1.2e-3, "stretches under its force"),
        ("gap: 6 mm, settlement: 2 mm", -8e-3, "so it is taut"),
        ("gap: 30 mm", -30e-3, "does stay slack"),
    ],
)
def test_a_hanger_pulls_by_what_the_tip_would_fall_past_it(more, lift, words):
    variant = beam(f"{ROD}, {more}}}", ("reaction(B)", "kN"))
    pull = (W * L**4 / 8 / EI + lift) / (L**3 / 3 / EI + 3 / 20000)
    page, solutions = assert_whole(variant, max(pull, 0))
    assert "rod from above" in page
    assert "can only push" not in page + solutions[None]
    assert words in solutions[None]


def test_the_new_keys_may_be_symbols():
    variant = variant_of("""\
parameters: {L: 4 m, EI: 9 MN*m^2, k: 2 MN*m/rad, theta: 0.01 rad}
beam:
  length: L
  EI: EI
  supports: [{type: fixed, at: 0, rotation: theta}, {type: roller, at: L, rotational_stiffness: k}]
questions:
  turn: {ask: slope(L), in_terms_of: [theta, k, L, EI]}
""")
    # By slope-deflection, (2EI/L)(2θ_B + θ) + kθ_B = 0.
    assert variant.mark({"turn": "-2*EI*theta/(4*EI + k*L)"})["turn"].verdict == "correct"
    assert "energy" in solutions_of(variant)


@pytest.mark.parametrize(
    ("support", "ask", "fault"),
    [
        ("fixed, rotational_stiffness: 9 kN*m", "slope(B)", "has no `rotational_stiffness`"),
        ("pin, rotation: 0.01", "slope(B)", "has no `rotation`"),
        ("fixed, rotation: 3 mm", "slope(B)", "`rotation`"),
        ("pin, rotational_stiffness: -9 kN*m", "slope(B)", "greater than zero"),
        ("roller, gap: 0, rotational_stiffness: 9 kN*m", "slope(B)", "may not touch the beam"),
        ("fixed, rotation: 0.01", "fd_deflection(B, 4)/L", "mirror node"),
        ("hanger, EA: 9 kN", "slope(B)", "a hanger needs `height`"),
    ],
)
def test_a_support_that_cannot_be_is_refused_at_its_line(support, ask, fault):
    with pytest.raises(TemplateError, match=f":7: .*{fault}"):
        _ = beam(f"{{at: A, type: {support}}}", (ask, "rad")).answers
