"""Expected values are by hand, in kN and m, with EI = 60000."""

import pytest

from grader import TemplateError
from tests.support.textbook_beams import (
    CANTILEVER,
    HEAT,
    PROPPED,
    SPAN,
    assert_says,
    lines_of,
    variant_of,
)
from tests.support.whole_problems import assert_sound, page_of, solutions_of, values_of

STEPPED = {"EI": "[{to: C, value: 2*EI}, {to: B, value: EI}]"}


def curvature(arguments):
    return f"ask: 'curvature({arguments})', unit: 1/m"


@pytest.mark.parametrize(
    ("beam", "arguments", "value"),
    [
        (SPAN, "C", 40 / 60000),
        (SPAN | {"more": "convention: down"}, "C", 40 / 60000),
        (PROPPED, "A", -24 / 60000),
        (CANTILEVER | STEPPED, "C, left", -24 / 120000),
        (CANTILEVER | STEPPED, "C, right", -24 / 60000),
        (CANTILEVER | {"loads": HEAT}, "B", 1.2e-3),
        # The prop pulls down with 3EIκ/2L, which leaves κ - 3κ/2 at the wall.
        (PROPPED | {"loads": HEAT}, "A", -0.6e-3),
    ],
)
def test_curvature_is_positive_in_sagging_and_heating_counts(beam, arguments, value):
    variant = variant_of(beam, curvature(arguments))
    assert values_of(variant) == {"q0": pytest.approx(value)}
    assert "Curvature" in solutions_of(variant)[None]
    assert_sound(variant)


def test_a_jump_in_curvature_needs_a_side():
    with pytest.raises(TemplateError, match="`left` or `right`"):
        values_of(variant_of(CANTILEVER | STEPPED, curvature("C")))


def test_curvature_is_asked_for_and_worked():
    assert "Find the curvature at C. Sagging is positive." in " ".join(
        page_of(variant_of(SPAN, curvature("C"))).split()
    )
    assert_says(lines_of(None, SPAN, curvature("C")), "κ_C = (40 kN·m)/(60000 kN·m^2)")


def test_curvature_may_be_a_function_of_x():
    variant = variant_of(CANTILEVER, "ask: curvature(x), in_terms_of: [w, L, EI]")
    assert variant.mark({"q0": "-w(L-x)^2/(2EI)"})["q0"].verdict == "correct"
    assert "Curvature at any point" in solutions_of(variant)[None]


def test_the_radius_is_a_size():
    variant = variant_of(PROPPED, "ask: radius_of_curvature(A), unit: m")
    assert values_of(variant) == {"q0": 2500}
    assert variant.mark({"q0": "-2500"})["q0"].verdict == "correct"
    assert_says(lines_of(None, PROPPED, "ask: radius_of_curvature(A), unit: m"), "ρ_A", "= 2500 m")


def test_a_straight_beam_has_no_radius():
    with pytest.raises(TemplateError, match="straight there"):
        values_of(variant_of(SPAN, "ask: radius_of_curvature(A), unit: m"))
