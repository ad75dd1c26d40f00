from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.lms.exports.numbers import Expected, decimal, expected, to_four_decimals
from grader.marking.key import NumberKey


@pytest.mark.parametrize(
    ("key", "value", "margin"),
    [
        (NumberKey(Fraction("-8.3"), "mm"), "-8.3", "0.083"),
        (NumberKey(Fraction("-8.3"), "mm", "0.05 mm"), "-8.3", "0.05"),
        (NumberKey(Fraction("0.02"), "m", "0.5 mm"), "0.02", "0.0005"),
        (NumberKey(Fraction("-8.3"), "mm", "2%", size_only=True), "8.3", "0.166"),
        (NumberKey(Fraction(0), "kN", zero_scale=Fraction(40)), "0", "0.4"),
        (NumberKey(Fraction("1.24"), "mm", significant_figures=2), "1.24", "0.04"),
        (NumberKey(Fraction("2.5e-9"), "m^4"), "0.0000000025", "0.000000000025"),
        (NumberKey(Fraction("2.4e8"), "mm^4"), "240000000", "2400000"),
    ],
)
def test_a_tolerance_becomes_an_absolute_margin_in_the_question_s_unit(key, value, margin):
    answer = expected(key)
    assert (decimal(answer.value), decimal(answer.margin)) == (value, margin)


@pytest.mark.parametrize(
    ("exact", "unit", "value", "instruction"),
    [
        ("-8.30769", "mm", "-8.3077", "in mm."),
        ("0.00346154", "rad", "3.4615", "in mrad."),
        ("0.0000021", "rad", "2.1", "in µrad."),
        ("0.05", "kN*m", "50", "in N·m."),
        ("0.031", "in", "31", "in units of 10⁻³ in: for 2.5 × 10⁻³ in, enter 2.5."),
        ("0.00004", "", "40", "in units of 10⁻⁶: for 2.5 × 10⁻⁶, enter 2.5."),
        ("0", "mm", "0", "in mm."),
    ],
)
def test_canvas_is_asked_for_small_answers_in_a_smaller_unit(exact, unit, value, instruction):
    scaled = to_four_decimals(expected(NumberKey(Fraction(exact), unit)))
    assert decimal(scaled.value) == value
    assert scaled.instruction == f"Enter only the number, {instruction}"


@settings(derandomize=True, deadline=None, database=None)
@given(st.integers(-(10**9), 10**9).filter(bool), st.integers(-20, 3), st.integers(1, 100))
def test_four_decimals_accept_nothing_wrong_and_most_that_is_right(digits, power, per_mille):
    value = digits * Fraction(10) ** power
    margin = abs(value) * per_mille / 1000
    scaled = to_four_decimals(Expected(value, margin, "in"))
    factor = 10**-scaled.power
    assert (scaled.value * 10**4).denominator == (scaled.margin * 10**4).denominator == 1
    assert abs(scaled.value / factor - value) + scaled.margin / factor <= margin
    assert scaled.margin / factor >= margin * Fraction("0.92")
