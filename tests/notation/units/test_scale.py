from fractions import Fraction

import pytest

from grader import TemplateError
from grader.lms.exports.numbers import expected, to_four_decimals
from grader.marking.answers import mark_answer
from grader.marking.key import NumberKey
from grader.notation.printing.formats import unit_text
from grader.notation.units.spelling import parse_unit
from tests.support.solutions import as_text
from tests.support.templates import asking, changed, template
from tests.support.whole_problems import assert_sound, solutions_of

KEY = NumberKey(exact=Fraction("29.7"), unit="10^6 mm^4")


@pytest.mark.parametrize(
    "text", ["10^6 mm^4", "10⁶ mm⁴", "×10^6 mm^4", "x 10^(6)*mm4", "1e6 mm^4", "10**6 mm**4"]
)
def test_a_scale_multiplies_its_unit(text):
    assert parse_unit(text).factor == Fraction(1, 10**6)
    assert unit_text(text) == "× 10⁶ mm⁴"


@pytest.mark.parametrize(
    ("text", "shown"), [("10^-3", "× 10⁻³"), ("10^-3 1/m", "× 10⁻³ /m"), ("10^-3/m", "× 10⁻³ /m")]
)
def test_a_pure_number_or_a_reciprocal_may_be_scaled(text, shown):
    assert (parse_unit(text).factor, unit_text(text)) == (Fraction(1, 1000), shown)


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("29.7", "correct"),
        ("2.97e1", "correct"),
        ("29.7e6 mm^4", "correct"),
        ("29.7 × 10⁶ mm⁴", "correct"),
        ("2970 cm^4", "correct"),
        ("29.7 mm^4", "incorrect"),
        ("31", "incorrect"),
        ("29.7e6", "invalid"),
        ("2.97 x 10^7", "invalid"),
    ],
)
def test_a_bare_number_is_in_the_scaled_unit_and_a_typed_unit_replaces_it(typed, verdict):
    assert mark_answer(KEY, typed).verdict == verdict


def test_an_export_says_what_the_number_is_in():
    assert "in units of 10⁶ mm⁴" in expected(KEY).instruction
    small = to_four_decimals(expected(NumberKey(exact=Fraction("0.05"), unit="10^-3 rad")))
    assert (small.value, small.scaled_unit) == (50, "× 10⁻⁶ rad")


def test_a_question_in_a_scaled_unit_is_keyed_and_worked_in_it():
    variant, key = asking("{ask: slope(A), unit: 10^-3 rad}")
    assert key.exact == 1000 * asking("{ask: slope(A), unit: rad}")[1].exact
    assert "× 10^−3 rad" in " ".join(as_text(solutions_of(variant)[None]).split())
    assert_sound(variant)


def test_a_parameter_cannot_have_a_scaled_unit():
    with pytest.raises(TemplateError, match="only an answer's unit may be scaled"):
        template(changed("unit: kN", "unit: 10^3 N"))
