"""Whole pieces of working, each line with the verdicts that would be fair. Model-labelled."""

import json

import pytest

from grader.template_loader import load_template, read_template
from tests.support.cases import CASES

PIECES = [
    json.loads(line)
    for name in ("working.jsonl", "working-styles.jsonl")
    for line in (CASES / name).read_text(encoding="utf-8").splitlines()
]


@pytest.mark.parametrize("piece", PIECES, ids=[piece["id"] for piece in PIECES])
def test_each_line_gets_a_fair_verdict_and_the_first_wrong_one_is_found(piece):
    if "structure" in piece:
        template = load_template(CASES / "structures" / f"{piece['structure']}.yaml")
    else:
        template = read_template(piece["template"], "piece")
    verdicts = [each.verdict for each in template.variant(0).check_working(piece["lines"])]
    rows = zip(piece["lines"], verdicts, piece["expect"], strict=True)
    assert [(line, verdict) for line, verdict, fair in rows if verdict not in fair] == []
    first = verdicts.index("incorrect") if "incorrect" in verdicts else None
    assert first == piece["first_wrong"]
