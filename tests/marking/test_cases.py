"""The cases, which are model-labelled, and `check` with faulty ones."""

import json
from pathlib import Path

import pytest

from grader import check

FOLDER = Path(__file__).parents[1] / "cases"
CASES = [
    json.loads(line)
    for name in ("answers.jsonl", "answers-in-words.jsonl", "answers-in-sentences.jsonl")
    for line in (FOLDER / name).read_text(encoding="utf-8").splitlines()
]


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_each_case_gets_its_verdict(case):
    mark = check(**case)
    fair = case["expect"] if isinstance(case["expect"], list) else [case["expect"]]
    assert mark.verdict in fair, mark.message
    assert mark.score == (mark.verdict == "correct")
    assert mark.message or mark.verdict == "correct"


def test_an_invalid_verdict_never_depends_on_the_references_value():
    for case in CASES:
        mark = check(**case)
        for other in (f"-7*({case['reference']})", f"1e-6*({case['reference']})"):
            again = check(**case | {"reference": other})
            assert (again.verdict == "invalid") == (mark.verdict == "invalid"), case["id"]
            assert mark.verdict != "invalid" or again.message == mark.message


LENGTHS = {"a": "m", "L": "m"}


@pytest.mark.parametrize("answer", ["1", ""])
@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"reference": "P*L"}, "A formula needs symbols"),
        ({"reference": None}, "reference must be text"),
        ({"reference": "1 m", "unit": "kN"}, 'the unit "kN" is a force'),
        ({"reference": "1", "unit": "furlong"}, "not a known unit"),
        ({"reference": "1", "tolerance": "-1%"}, "must be like 1%"),
        ({"reference": "1", "tolerance": "lots"}, "tolerance cannot be read"),
        ({"reference": "1", "tolerance": "1 kN"}, "is a force, but the answer"),
        ({"reference": "1", "positive": "sideways"}, "positive must be one of"),
        ({"reference": "1", "significant_figures": 0}, "from 1 to 15"),
        ({"reference": "1", "size_only": "no"}, "true or false"),
        ({"reference": "q*L", "symbols": LENGTHS}, '"q" is not a known name'),
        ({"reference": "a < L", "symbols": LENGTHS}, "not a comparison"),
        ({"reference": "L/0", "symbols": LENGTHS}, "not a real number"),
        ({"reference": "L", "symbols": ["L"]}, "symbols must map"),
        ({"reference": "L", "symbols": {"L": "m", "": "m"}}, "must be a name"),
        ({"reference": "L", "symbols": {"L": "bananas"}}, "not a known unit"),
        ({"reference": "L", "symbols": LENGTHS, "domain": {"x": [0, 1]}}, "not a symbol"),
        ({"reference": "L", "symbols": LENGTHS, "domain": {"a": "0L"}}, "its two ends"),
        ({"reference": "L", "symbols": LENGTHS, "domain": {"a": [2, 1]}}, "is empty"),
        ({"reference": "L", "symbols": LENGTHS, "require": ["a"]}, "must compare"),
        ({"reference": "L", "symbols": LENGTHS, "require": ["a < L", "L < a"]}, "No values"),
    ],
)
def test_a_faulty_case_is_the_authors_error_whatever_the_answer(fields, message, answer):
    with pytest.raises(ValueError, match=message):
        check(**fields, answer=answer)


def test_fields_may_be_numbers():
    assert check(reference=0.3, answer=0.4, tolerance=0.1).verdict == "correct"
    in_x = {"symbols": {"x": "m"}, "domain": {"x": [0, 4.5]}}
    assert check(reference="x", answer="|x|", **in_x).verdict == "correct"
