import json

import pytest

from grader.template_loader import read_template
from tests.support.cases import CASES

MISTAKE_CASES = [json.loads(line) for line in (CASES / "mistakes.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("case", MISTAKE_CASES, ids=lambda case: case["id"])
def test_the_mistake_is_named_and_the_answer_kept_back(case):
    variant = read_template(case["template"], "case").variant(0)
    name = case["question"]

    mark = variant.mark({name: case["answer"]})[name]

    assert (mark.verdict, mark.score, mark.mistake) == ("incorrect", 0, case["mistake"])
    assert case["right"].lstrip("-") not in mark.message
    assert variant.mark({name: case["right"]})[name].verdict == "correct"
