"""Templates that use sections, further supports, further results and further kinds of question."""

import json

import pytest

from grader import load_template
from grader.lint.agreement import disagreements
from tests.support.cases import CASES

ADDITIONS = [json.loads(line) for line in (CASES / "additions.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("case", ADDITIONS, ids=lambda case: case["id"])
def test_a_template_gets_its_known_answers_and_marks(case, tmp_path):
    path = tmp_path / f"{case['id']}.yaml"
    path.write_text(case["template"], encoding="utf-8")
    variant = load_template(path).variant(0)

    for name, expected in case["answers"].items():
        key = variant.answers[name]
        if "correct" in expected:
            assert key.correct == expected["correct"], name
        else:
            value = pytest.approx(expected["value"], rel=case.get("rel", 1e-6))
            assert (key.value, key.unit) == (value, expected["unit"]), name
    assert not variant.answers.keys() & case.get("absent", [])

    for typed in case.get("marks", []):
        name, fair = typed["question"], typed["expect"]
        mark = variant.mark({name: typed["answer"]})[name]
        assert mark.verdict in ([fair] if isinstance(fair, str) else fair), typed

    assert list(disagreements(variant)) == []
