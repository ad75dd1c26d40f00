"""The examples in docs/answers.md and docs/marking.md."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

from grader import check
from grader.marking.answers import mark_answer, preview
from grader.marking.key import FormulaKey, NumberKey
from grader.notation.units.spelling import parse_unit

DOCS = Path(__file__).parents[2] / "docs"
SYMBOLS = dict.fromkeys(["P", "w", "L", "E", "I", "M_0", "theta", "x", "a"], "")
FORMULA = FormulaKey("P", SYMBOLS, square_macaulay=True)


def section(title):
    text = (DOCS / "answers.md").read_text(encoding="utf-8")
    return text.split(f"## {title}\n")[1].split("\n## ")[0]


def rows(title):
    lines = [line for line in section(title).splitlines() if line.startswith("|")][2:]
    assert lines
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]


def typed(cell):
    examples = re.findall("`(.+?)`", cell)
    assert examples
    return examples


def box_in_mm(value):
    return NumberKey(Fraction(value), "mm", "0%", positive="up")


@pytest.mark.parametrize("row", rows("Numbers"), ids=lambda row: row[0])
def test_numbers_have_the_value_shown(row):
    for text in typed(row[1]):
        assert mark_answer(box_in_mm(row[2]), text).verdict == "correct"


def test_the_units_named_are_read():
    for text in typed(section("Numbers").split("Join units")[1]):
        assert parse_unit(text).factor > 0


@pytest.mark.parametrize("row", rows("Formulas"), ids=lambda row: row[0])
def test_formulas_are_read_as_shown(row):
    for text in typed(row[1]):
        assert [preview(FORMULA, text).text] == typed(row[2])


@pytest.mark.parametrize(
    "row", rows("When an answer could mean two things"), ids=lambda row: row[0]
)
def test_a_doubtful_answer_is_offered_as_shown(row):
    key = box_in_mm(1) if "mm" in row[0] else FORMULA
    assert mark_answer(key, *typed(row[0])).verdict == "invalid"
    assert [each.text for each in preview(key, *typed(row[0])).readings] == typed(row[2])


def test_the_examples_of_cases_are_correct():
    text = (DOCS / "marking.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL))
    exec(blocks["python"], {})
    cases = [json.loads(line) for line in blocks["json"].splitlines()]
    assert [check(**case).verdict for case in cases] == ["correct", "correct"]
