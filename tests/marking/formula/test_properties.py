"""What must hold for any formula, and for any text at all."""

import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import sympy
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from grader import check
from grader.marking.answers import mark_answer, preview
from grader.marking.key import FormulaKey, NumberKey
from grader.notation.printing.formats import to_latex, to_text
from tests.support.formulas import SYMBOLS, positive_formula, to_sympy

KEYS = [
    NumberKey(Fraction(-108, 13), "mm", positive="up"),
    NumberKey(Fraction(1, 500), "rad", positive="clockwise", significant_figures=3),
    FormulaKey(
        "P*<x-a>^1", SYMBOLS, {"x": ("0", "L")}, ("a < L",), unit="N*m", square_macaulay=True
    ),
]
ALPHABET = r"""
P L a x E I w_0 θ e 0 1 2 10 3.5 , . + - * / ^ ( ) [ ] { } < > | = _ ' " % ° √ ² ⁻ ½ ₀ π sin sqrt
min \frac \left \right \sqrt \mathrm \ $ mm kN rad in per down cw 1e999 ; :
"""


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None)


def verdict(reference, answer, **question):
    return check(reference=reference, answer=answer, **question).verdict


@seeded(60)
@given(positive_formula, st.sampled_from([sympy.expand, sympy.factor, sympy.together]))
def test_a_rewrite_is_correct_and_five_percent_more_is_not(formula, rewrite):
    reference, rewritten = to_text(formula), rewrite(to_sympy(formula))
    if len(str(rewritten)) > 1000 or re.search("[0-9]{90}", str(rewritten)):
        reject()
    assert verdict(reference, str(rewritten), symbols=SYMBOLS) == "correct"
    assert verdict(reference, f"1.05*({rewritten})", symbols=SYMBOLS) == "incorrect"


@seeded(60)
@given(positive_formula)
def test_latex_is_read_whether_we_or_sympy_printed_it(formula):
    for latex in (to_latex(formula), sympy.latex(to_sympy(formula))):
        assert verdict(to_text(formula), f"${latex}$", symbols=SYMBOLS) == "correct", latex


@st.composite
def moment_terms(draw):
    """The moment in a simple span of 10. A force far smaller than the rest is within tolerance."""
    places = draw(st.lists(st.integers(1, 99), min_size=1, max_size=4, unique=True))
    forces = [(Fraction(draw(st.integers(100, 900)), 7), Fraction(place, 10)) for place in places]
    reaction = sum(force * (10 - at) / 10 for force, at in forces)
    return [(reaction, 0), *((-force, at) for force, at in forces)]


@seeded(50)
@given(moment_terms(), st.data())
def test_rounded_coefficients_pass_and_a_dropped_or_moved_term_does_not(terms, data):
    def mark(changed):
        answer = " ".join(f"{float(size):+.3g}<x-{float(at)}>" for size, at in changed)
        reference = " + ".join(f"({size})*<x - {at}>^1" for size, at in terms)
        return verdict(reference, answer, symbols={"x": "m"}, domain={"x": [0, 10]})

    index = data.draw(st.integers(1, len(terms) - 1))
    others, (size, at) = terms[:index] + terms[index + 1 :], terms[index]
    assert mark(terms) == "correct"
    assert mark(others) == "incorrect"
    assert mark([*others, (size * Fraction("1.05"), at)]) == "incorrect"
    assert mark([*others, (size, at - Fraction(1, 20))]) == "incorrect"


@seeded(100)
@given(st.floats(1e-12, 1e12), st.sampled_from([1, -1]), st.sampled_from(["mm", "kip*ft", "deg"]))
def test_three_figures_pass_and_five_percent_more_does_not(size, sign, unit):
    key = NumberKey(Fraction(sign * size), unit)
    assert mark_answer(key, f"{sign * size:.3g}").verdict == "correct"
    assert mark_answer(key, f"{1.05 * sign * size:.3g} {unit}").verdict == "incorrect"


def assert_handled(text):
    for key in KEYS:
        mark, shown = mark_answer(key, text), preview(key, text)
        assert shown.ok == (mark.verdict != "invalid")
        assert len(mark.message.encode()) < 2000 and "\0" not in mark.message
        assert not shown.ok or ElementTree.fromstring(shown.mathml).tag == "math"


@seeded(400)
@given(
    st.text(max_size=30)
    | st.lists(st.sampled_from([*ALPHABET.split(), " "]), max_size=9).map("".join)
)
def test_no_text_raises(text):
    assert_handled(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("9^9^9^9", "stacked at most"),
        ("9^9^9", "very high power"),
        ("2^1001", "at most 1000"),
        ("1e999999999", "at most 1000"),
        ("(" * 400 + "1" + ")" * 400, "at most 40 deep"),
        ("\\sqrt{" * 400, "nested too deeply"),
        ("1" + "/1" * 1500, "nested too deeply"),
        ("√" * 1500 + "2", "nested too deeply"),
        ("1+" * 200_000, "too long"),
        ("max(" + "1," * 1900 + "1)", "from 2 to 12"),
        ("9" * 101, "at most 100 digits"),
        ("exp(exp(exp(9)))", "very high power"),
    ],
    ids=lambda value: value[:16],
)
def test_past_a_limit_the_answer_is_invalid_and_says_so(text, message):
    for key in KEYS:
        mark = mark_answer(key, text)
        assert mark.verdict == "invalid"
        assert message in mark.message
