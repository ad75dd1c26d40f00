import random

import pytest

from grader import load_template
from tests.support.cases import EXPECTED, STRUCTURES, formula_value, same_formula


def points_for(key):
    chance = random.Random(3)
    for step in range(7 if "x" in key.symbols else 2):
        point = {name: size * chance.uniform(0.96, 1.04) for name, size in key.typical.items()}
        if "x" in key.symbols:
            start, end = (formula_value(text, point) for text in key.domain["x"])
            point["x"] = start + (end - start) * (step + 0.83) / 7
        yield point


def test_the_cases_hold_375_answers():
    assert [path.stem for path in STRUCTURES] == sorted(EXPECTED, key=lambda name: name + ".yaml")
    assert sum(map(len, EXPECTED.values())) == 375


@pytest.mark.parametrize("path", STRUCTURES, ids=lambda path: path.stem)
def test_a_classic_problem_gets_its_known_answers(path):
    answers = load_template(path).variant(0).answers
    assert answers.keys() == EXPECTED[path.stem].keys()
    for name, expected in EXPECTED[path.stem].items():
        key = answers[name]
        if "formula" in expected:
            assert same_formula(key.formula, expected["formula"], list(points_for(key))), name
        else:
            assert (key.value, key.unit) == (
                pytest.approx(expected["value"], 1e-6),
                expected["unit"],
            )
