import csv
from typing import get_args

import pytest

from grader.bank import bank
from grader.lint import lint
from grader.marking.answers import mark_answer
from grader.marking.key import FormulaKey, NumberKey
from grader.resources import shipped_folder
from grader.template_loader import read_template
from grader.templates.file.schema import MethodName
from tests.support.cases import CASES, EXPECTED


@pytest.fixture(scope="module")
def templates():
    # From the text alone, as a course stores it, so a picture must be bundled.
    return {name: read_template(entry.path.read_bytes(), name) for name, entry in bank().items()}


def test_the_bank_is_as_wide_as_promised(templates):
    assert len(templates) == len(list(shipped_folder("problems").rglob("*.yaml"))) >= 150
    assert {t.method for t in templates.values()} == {*get_args(MethodName), None}
    kinds = [{question.kind for question in t.questions.values()} for t in templates.values()]
    assert sum({"number", "formula"} <= each for each in kinds) > 0.7 * len(kinds)
    assert sum("sketch" in each for each in kinds) >= 10
    assert sum(t.display_units.length in ("ft", "in") for t in templates.values()) >= 10


def test_every_classic_problem_has_a_counterpart():
    with (CASES / "bank-coverage.tsv").open() as file:
        _, *rows = csv.reader(file, delimiter="\t")
    assert {case for case, _ in rows} == EXPECTED.keys()
    assert {problem for _, problem in rows} <= bank().keys()


@pytest.mark.parametrize("name", bank())
def test_a_bank_problem_is_sound_and_varied(templates, name):
    template = templates[name]
    # Warnings are shares of many seeds; `grader lint --strict problems` looks for those.
    assert [finding for finding in lint(template, 2) if finding.severity == "fault"] == []
    tries = [template.variant(seed).tries for seed in range(40)]
    assert template.declared.combinations() * len(tries) / sum(tries) >= 200


@pytest.mark.parametrize("name", bank())
def test_three_figures_are_enough_and_five_percent_out_is_wrong(templates, name):
    for seed in range(3):
        for key in templates[name].variant(seed).answers.values():
            if isinstance(key, NumberKey):
                right, wrong = f"{key.value:.3g}", f"{1.05 * key.value:.6g}"
            elif isinstance(key, FormulaKey) and seed == 0:
                right, wrong = key.formula, f"1.05*({key.formula})"
            else:
                continue
            assert mark_answer(key, right).verdict == "correct", right
            assert mark_answer(key, wrong).verdict == "incorrect", wrong
