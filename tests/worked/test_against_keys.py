"""Every method's own results equal the key, and every line follows from the numbers shown."""

import csv
import math
import re
from dataclasses import replace
from fractions import Fraction

import pytest

from grader.bank import bank, find_template
from grader.marking.key import NumberKey
from grader.solutions.sheet import document, maths
from grader.template_loader import load_template
from grader.worked import methods, worked_solution
from tests.support.calculator import calculator
from tests.support.cases import CASES
from tests.support.method_structures import template_for
from tests.support.random_structures import random_beam, random_frame
from tests.support.solutions import as_text, assert_equal_to_key

with (CASES / "methods.tsv").open() as file:
    TAUGHT = {case: names.split("; ") for case, names in list(csv.reader(file, delimiter="\t"))[1:]}


def numbers_in(html):
    return {float(n) for n in re.findall(r"(?<![\w.])\d+(?:\.\d+)?", re.sub(r"<[^>]*>", " ", html))}


def assert_hints_stop_short(variant, solution):
    hints = "".join(solution.hints)
    assert solution.hints
    assert "solution-answer" not in hints
    # An answer may happen to equal a given, or one of the small numbers in a law.
    givens = {abs(float(Fraction(each.get("value", 0)))) for each in variant.drawn.values()}
    shown = numbers_in(hints) - givens - set(range(7))
    for name, key in variant.answers.items():
        if isinstance(key, NumberKey):
            assert not any(math.isclose(n, abs(key.value), rel_tol=1e-3) for n in shown), name
    for box in re.findall(r'<div class="solution-answer">.*?</div>', solution.html):
        result = as_text(box).splitlines()[-1].split(" = ")[-1].split(" (")[0].strip()
        if re.search(r"[A-Za-z].*[/^]", result) and not re.match(r"[−\d. ]+ k?(N|ip)", result):
            assert result not in as_text(hints)


@pytest.mark.parametrize("name", bank())
def test_a_bank_problem_is_worked_by_its_own_method_with_hints_that_stop_short(name):
    variant = find_template(name).variant(1)
    with calculator() as lines:
        solution = worked_solution(variant)
        assert solution.html
    assert solution.method == variant.template.method
    assert_equal_to_key(variant, solution)
    assert lines.false == []
    assert_hints_stop_short(variant, solution)


@pytest.mark.parametrize("case", TAUGHT)
def test_a_classic_problem_is_worked_by_each_method_that_it_is_taught_with(case):
    template = load_template(CASES / "structures" / f"{case}.yaml")
    for method in (None if name == "none" else name for name in TAUGHT[case]):
        variant = replace(template, method=method).variant(0)
        solution = worked_solution(variant)
        assert solution.method == method
        assert_equal_to_key(variant, solution)


@pytest.mark.parametrize(("seed", "convention"), [(3, "down"), (4, "up")])
def test_every_method_that_applies_to_a_random_beam_agrees(seed, convention):
    variant = template_for(random_beam(seed), convention).variant(0)
    applying = [name for name, reason in methods(variant).items() if reason is None]
    assert len(applying) > 3
    for method in applying:
        assert_equal_to_key(variant, worked_solution(variant, method))


@pytest.mark.parametrize("method", ["macaulay", "energy"])
def test_a_random_frame_is_worked(method):
    variant = template_for(random_frame(1), "down").variant(0)
    assert_equal_to_key(variant, worked_solution(variant, method))


def test_the_calculator_finds_a_line_that_does_not_follow():
    with calculator() as lines:
        for result in (6, 7):
            document.equation(maths.times(maths.whole(2), maths.whole(3)), maths.whole(result))
    assert (lines.checked, lines.false) == (2, ["2 × 3 = 7"])
