"""Stored keys, messages and the preview."""

import json
import subprocess
import sys
from dataclasses import replace
from decimal import ROUND_DOWN, Context, localcontext
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from grader.marking.answers import (
    formulas_agree,
    key_from_json,
    key_to_json,
    mark_answer,
    preview,
    read_number,
)
from grader.marking.key import FaultyKeyError, FormulaKey, NumberKey

SAG = NumberKey(Fraction(-108, 13), "mm", positive="up")
TIP = FormulaKey(
    "-P*L^3/(3*EI)",
    {"P": "N", "L": "m", "EI": "N*m^2"},
    unit="m",
    positive="up",
    quantity="a deflection",
)
MOMENT = FormulaKey(
    "60*x - 20*<x - 1>^1 - 180*<x - 3>^1",
    {"x": "m"},
    domain={"x": ("0", "4")},
    unit="N*m",
    units=("kN", "m"),
    square_macaulay=True,
)


def verdict(key, text):
    return mark_answer(key, text).verdict


@pytest.mark.parametrize("key", [SAG, TIP, MOMENT, replace(SAG, zero_scale=Fraction(1, 3))])
def test_a_key_survives_json(key):
    assert key_from_json(json.loads(json.dumps(key_to_json(key)))) == key


def test_keys_stored_in_the_first_format_are_read():
    number = {"kind": "number", "version": 1, "exact": "-108/13", "unit": "mm", "positive": "up"}
    formula = {"kind": "formula", "version": 1, "formula": "L", "symbols": {"L": "m"}}
    assert key_from_json(number) == SAG
    assert key_from_json(formula) == FormulaKey("L", {"L": "m"})


def test_a_key_from_a_later_release_is_refused():
    with pytest.raises(FaultyKeyError, match="later release"):
        key_from_json(key_to_json(SAG) | {"version": 2})


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        (TIP, "PL", "This is a force times a length; a deflection is a length."),
        (TIP, "L + P", "This adds a length to a force"),
        (TIP, "L sin(L)", "The argument of sin must be a pure number, not a length."),
        (TIP, "PL^3/8EI", "Read as P*L^3/(8*EI)."),
        (TIP, "1/3PL", "At character 4: This could mean (1/3)*P*L or 1/(3*P*L)."),
        (TIP, "P/6EI (L+L)", "P/(6*EI))*(L + L) or P/(6*EI*(L + L))"),
        (TIP, "y = −Pl²/3EI", 'At character 7: "l" is not a known name. Did you mean L?'),
        (TIP, r"\frac{PL^3}{(3EI}", 'At character 13: This "(" is never closed.'),
        (SAG, "1,250", '"1,250" could mean 1250 or 1.250.'),
        (SAG, "-8.31 mm up", "could mean up or down"),
        (SAG, "8.31 kN", 'The unit "kN" is a force, but the answer must be a length.'),
        (SAG, "8.31 milimetres", "Did you mean millimetres?"),
        (SAG, "-PL^3/3EI", '"PL" is not a number.'),
        (SAG, "0.5 in down", "Read as -12.7 mm."),
        (MOMENT, "60x^2", "Read as 60*x^2."),
    ],
)
def test_messages(key, text, message):
    assert message in mark_answer(key, text).message


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("60x - 20[x-1] - 180{x-3}", "correct"),
        ("20[3x - [x-1] - 9[x-3]^1]", "correct"),
        (r"60x - 20\left[x-1\right] - 180\{x-3\}", "correct"),
        ("[x - [x-1]/3 - 3[x-3]]*60", "correct"),
        (r"60x - 40\frac{[x-1]}{2} - 180<x-3>^{1}", "correct"),
        ("60x - 20[x-1] - 180[x-3] kN m", "correct"),
        ("60x - 20(x-1) - 180[x-3]", "incorrect"),
        (r"60x - 40\frac{x-1}{2} - 180[x-3]", "incorrect"),
        ("60x - 20[x-1] - 180[x-3] N m", "invalid"),
    ],
)
def test_square_and_curly_brackets_are_macaulays_in_a_question_in_x(text, expected):
    assert verdict(MOMENT, text) == expected


def test_a_zero_answer_takes_its_tolerance_from_the_scale():
    number = NumberKey(Fraction(0), "mm", zero_scale=Fraction(20))
    assert [verdict(number, text) for text in ("-0.2", "0.21")] == ["correct", "incorrect"]
    formula = replace(TIP, formula="0", zero_scale="P*L^3/(3*EI)")
    texts = ("0", "0.001PL^3/EI", "0.004PL^3/EI", "1e-9P")
    assert [verdict(formula, text) for text in texts] == ["correct"] * 2 + ["incorrect"] * 2


def test_an_absolute_tolerance_is_put_in_the_formulas_units():
    key = replace(MOMENT, tolerance="500 N*m")
    assert verdict(key, "60x - 20<x-1> - 180<x-3> + 0.5") == "correct"
    assert verdict(key, "60x - 20<x-1> - 180<x-3> + 0.51") == "incorrect"


def test_the_precision_typed_is_given_in_the_keys_unit():
    typed = read_number(SAG, "8.30x10^-3 m down")
    assert (typed.value, typed.last_place) == (Fraction("-8.3"), Fraction("0.01"))
    assert list(typed.figures) == [3]
    assert list(read_number(SAG, "1200").figures) == [2, 3, 4]
    assert read_number(SAG, "3/8").last_place == 0


def test_formulas_agree_is_false_for_unreadable_text():
    assert formulas_agree(TIP, "PL^3/3EI down")
    assert not formulas_agree(TIP, "PL^3/(")


@pytest.mark.parametrize(
    ("key", "text", "reading", "unit", "remark"),
    [
        (SAG, "-8,31", "-8.31 mm", "mm", ""),
        (SAG, "3/8 in down", "3/8 in down", "in", "That is -9.525 mm."),
        (replace(SAG, unit_required=True), "1 in", "1 in", "in", ""),
        (TIP, "-PL³/3EI", "-P*L^3/(3*EI)", "", ""),
        (MOMENT, "2[x-1] + [3+x]", "2*<x - 1>^1 + (3 + x)", "", "⟨ ⟩ is a Macaulay bracket"),
    ],
)
def test_the_preview_shows_the_reading(key, text, reading, unit, remark):
    shown = preview(key, text)
    assert (shown.ok, shown.text, shown.unit) == (True, reading, unit)
    assert shown.message.startswith(remark) and bool(shown.message) == bool(remark)
    assert ElementTree.fromstring(shown.mathml).tag == "math"


@pytest.mark.parametrize(
    "text", ["", "1/3PL", "PL", "-PL^3/3EI", "L/0", "8.31 mm", "P/4 L", "2 kN"]
)
def test_the_preview_tells_nothing_about_the_key(text):
    for key, other in ((SAG, replace(SAG, exact=Fraction(0))), (TIP, replace(TIP, formula="0"))):
        shown, mark = preview(key, text), mark_answer(key, text)
        assert shown == preview(other, text)
        assert shown.ok == (mark.verdict != "invalid")
        assert shown.ok or shown.message == mark.message


def test_the_callers_decimal_settings_change_nothing():
    key = replace(TIP, formula="P*L^3/(7*EI)", symbols={**TIP.symbols, "b": "m"})
    with localcontext(Context(prec=2, rounding=ROUND_DOWN)):
        assert [verdict(key, f"{k}PL^3/7EI") for k in (1.01, 1.0101)] == ["correct", "incorrect"]
        assert verdict(NumberKey(Fraction("1.4142"), "", "0.001%"), "sqrt(2)") == "correct"


def test_marking_does_not_load_sympy():
    program = (
        "import sys; from grader import check;"
        "print(check(reference='sin(a)', answer='cos(a-pi/2)', symbols={'a': ''}).verdict,"
        "'sympy' in sys.modules)"
    )
    output = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert output.stdout.split() == [b"correct", b"False"]
