"""Sample points meet the conditions, and still reach every part of what those allow."""

import json
import re
from decimal import localcontext
from fractions import Fraction
from pathlib import Path

import pytest

from grader.marking.answers import mark_answer
from grader.marking.formula.allowed_symbols import setting_of
from grader.marking.formula.random_numbers import Design
from grader.marking.key import FormulaKey
from grader.notation.evaluation import DIGITS

CHAIN = ("a < b < c", "c < d", "d < f < L")


def key(formula, names, conditions=(), **more):
    return FormulaKey(formula, dict.fromkeys(names, "m"), conditions=conditions, **more)


def points(key, design):
    with localcontext(DIGITS):
        columns = setting_of(key).space.sample(design).columns
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, map(Fraction, row), strict=True)) for row in rows]


@pytest.mark.parametrize("design", [Design(12), Design(60, harsh=True)])
@pytest.mark.parametrize(
    ("question", "holds"),
    [
        (key("L", "abcdfL", CHAIN), lambda a, b, c, d, f, L: 0 < a < b < c < d < f < L),
        (key("L", "aL", ("0.4999*L < a", "a < L/2")), lambda a, L: L * 0.4999 < a < L / 2),
        (
            key("L", "abL", ("a^2 + b^2 < L^2", "a*b > L^2/3")),
            lambda a, b, L: a * a + b * b < L * L < 3 * a * b,
        ),
        (
            key("L", "aL", ("L > 40 ft", "a < 3 mm"), units=("kN", "mm")),
            lambda a, L: L > 12192 and 0 < a < 3,
        ),
        (key("L", "axL", domain={"x": ("a", "L")}), lambda a, x, L: 0 < a < x < L),
        (key("L", "abL", domain={"a": ("0", "b"), "b": ("a", "L")}), lambda a, b, L: 0 < a < b < L),
        (
            key("L", "axL", ("a < L",), domain={"x": ("-a", "L - a")}),
            lambda a, x, L: -a < x < L - a,
        ),
        (
            key("L", "aL", ("(a/L - 1000)^2 < 1e-6",), typical={"a": 1000.0, "L": 1.0}),
            lambda a, L: abs(a / L - 1000) < 0.001,
        ),
    ],
)
def test_points_meet_the_conditions_and_differ(question, holds, design):
    drawn = points(question, design)
    assert all(holds(**point) for point in drawn)
    for name in question.symbols:
        assert len({point[name] for point in drawn}) > 0.8 * len(drawn)


@pytest.mark.parametrize(
    ("question", "answer", "verdict"),
    [
        (key("f - b", "abcdfL", CHAIN), "|b - f| + <a - L>", "correct"),
        (key("f - b", "abcdfL", CHAIN), "f - b + 1e4<a - 0.99f>", "incorrect"),
        (key("f - b", "abcdfL", CHAIN), "f - b + a/1000", "incorrect"),
        (key("L - 2*a", "aL", ("a < L/2",)), "|L - 2a|", "correct"),
        (key("L - 2*a", "aL", ("a < L",)), "|L - 2a|", "incorrect"),
        (key("a*b/L", "abL", ("a + b = L",)), "a(L - a)/(a + b)", "correct"),
        (key("a*b/L", "abL", ("a + b = L",)), "a^2/L", "incorrect"),
        (
            key("x", "axL", ("a < L",), domain={"x": ("0", "L")}),
            "x + 1e3<x - a - 0.99L>",
            "incorrect",
        ),
        (key("x", "axL", domain={"x": ("0", "L")}), "x + <x - 1000a>", "incorrect"),
    ],
)
def test_an_answer_must_hold_wherever_the_conditions_allow(question, answer, verdict):
    assert mark_answer(question, answer).verdict == verdict


def test_the_points_are_the_same_everywhere():
    """They rest on the first values of Python's seeded generator, which its manual fixes."""
    first_of_seed_0 = Fraction("0.8444218515257")
    [point] = points(key("L", "L"), Design(1))
    assert point["L"] == (first_of_seed_0 + Fraction(1, 2)) ** 2


def test_a_key_for_a_hundred_spans():
    big = 7**60
    terms = [f"{(-1) ** n * (big + n)}*<x - {5 * n}>^3/{big}" for n in range(1, 100)]
    formula = " + ".join(["x^3/2 - 3*x", *terms]).replace("+ -", "- ")
    long = FormulaKey(formula, {"x": "m"}, {"x": ("0", "500")}, units=("kN", "m"))
    typed = [f"{(-1) ** n:+}<x-{5 * n}>^3" for n in range(1, 100)]
    assert mark_answer(long, "0.501x^3 - 3x" + "".join(typed)).verdict == "correct"
    typed[49] = "+1.5<x-250>^3"
    assert mark_answer(long, "0.501x^3 - 3x" + "".join(typed)).verdict == "incorrect"


def test_many_rounded_terms_written_another_way():
    terms = [(Fraction((-1) ** n * (n + 3), 7), n) for n in range(1, 30)]
    formula = "x^3/6 + " + " + ".join(f"({size})*<x - {at}>^3" for size, at in terms)
    long = FormulaKey(formula, {"x": "m"}, {"x": ("0", "30")}, units=("kN", "m"))
    typed = "0.167<x-0>^3" + "".join(f"{float(size):+.3g}<-{at}+x>^3" for size, at in terms)
    assert mark_answer(long, typed).verdict == "correct"
    assert mark_answer(long, typed.replace("0.167", "0.169")).verdict == "incorrect"


def test_every_formula_among_the_structures_answers_reads():
    file = Path(__file__).parents[2] / "cases" / "structures.json"
    problems = json.loads(file.read_text(encoding="utf-8")).values()
    formulas = [each["formula"] for p in problems for each in p.values() if "formula" in each]
    assert len(formulas) > 150
    for formula in formulas:
        names = set(re.findall(r"\b[A-Za-z]\w*", formula)) - {"sqrt", "pi", "abs", "cos", "acos"}
        question = FormulaKey(formula, dict.fromkeys(names, ""))
        assert mark_answer(question, formula).verdict == "correct", formula
        assert formula == "0" or mark_answer(question, f"1.05({formula})").verdict == "incorrect"
