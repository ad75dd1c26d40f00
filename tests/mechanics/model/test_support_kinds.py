"""Each kind of support, against a closed form, through all that is made of a problem."""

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
