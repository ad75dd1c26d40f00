"""Which reading of an answer is taken, which are offered, and what the student is told."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from grader import check
from grader.marking.answers import leeway, mark_answer, preview
from grader.marking.key import FormulaKey, NumberKey
from tests.support.verdicts import answers

SAG = NumberKey(Fraction("-8.31"), "mm", positive="up")
TIP = FormulaKey("P*L^3/(3*E*I)", {"P": "N", "L": "m", "E": "Pa", "I": "m^4"}, unit="m")
MOMENT = FormulaKey(
    "20*x - 30*<x-2>^1", {"x": "m"}, {"x": ("0", "6")}, unit="kN*m", units=("kN", "m")
)


@pytest.mark.parametrize(
    ("key", "text", "offered"),
    [
        (SAG, "δ = 8.31 mm down, δ = 5 mm down", ["8.31 mm down", "5 mm down"]),
        (SAG, "20*27/195 = 3.77 mm", ["20*27/195", "3.77 mm"]),
        (SAG, "(2) 2.77 mm", ["2.77 mm", "2*2.77 mm"]),
        (SAG, "8.31 mm naaras alaspäin", ["8.31 mm up", "8.31 mm down"]),
        (SAG, "-8.31 metrs", []),
        (SAG, "-8.31 kN", []),
        (TIP, "PL3/3EI", ["P*L^3/(3*E*I)"]),
        (TIP, "PL3/8EI", ["P*L^3/(8*E*I)"]),
        (MOMENT, "20x for x<2, 60 - 10x2 for x>2", []),
    ],
)
def test_readings_are_offered_and_cost_no_attempt(key, text, offered):
    assert mark_answer(key, text).verdict == "invalid"
    assert [reading.text for reading in preview(key, text).readings] == offered


def test_what_is_read_or_offered_never_depends_on_the_keys_value():
    """Over answers cut and spliced at random, which must also never raise."""
    file = Path(__file__).parents[1] / "cases" / "answers-in-sentences.jsonl"
    texts = [json.loads(line)["answer"] for line in file.read_text(encoding="utf-8").splitlines()]
    pairs = [
        (SAG, replace(SAG, exact=Fraction("-6.42"))),
        (TIP, replace(TIP, formula="-P*L^3/(8*E*I)")),
        (MOMENT, replace(MOMENT, formula="12*x - 18*<x-2>^1")),
    ]
    chance = random.Random(15)
    for text in chance.sample(texts, 60):
        other, cut = chance.choice(texts), chance.randrange(len(text) + 1)
        for typed in (text, text[:cut] + other[chance.randrange(len(other)) :]):
            for key, changed in pairs:
                shown = preview(key, typed)
                assert shown == preview(changed, typed), typed
                assert shown.ok == (mark_answer(key, typed).verdict != "invalid"), typed


def test_pieces_are_shown_as_pieces_and_a_gap_is_named():
    shown = preview(MOMENT, "60-10x if x>2 else 20x")
    assert shown.text == "20*x for 0 < x < 2; 60 - 10*x for 2 < x < 6"
    assert "no formula from x = 2 to x = 3" in preview(MOMENT, "20x for x<2, 5 for x>3").message


@pytest.mark.parametrize(
    ("question", "answer", "verdict"),
    [
        *answers(
            {"reference": "-30 kN", "unit": "kN", "positive": "tension"},
            correct="""
            30 kN compression ;; 30 kN (C) ;; 30 kN C ;; -30 kN (compressive)
            N = 30 in compression ;; compressive force = 30 kN ;; -30 kN at C
            """,
            incorrect="30 kN (T) ;; 30 kN in tension ;; tensile force = 30 kN",
            invalid="-30 kN tension ;; 30 kN down",
        ),
        *answers(
            {"reference": "-12 kN", "unit": "kN", "positive": "right"},
            correct="""
            12 kN left ;; 12 kN to the left ;; 12 kN ← ;; ←12 ;; -12 kN (leftward) ;; H_left = -12
            force to the left = 12 kN ;; -12 kN at the right end ;; 2H = -24 → H = -12
            """,
            incorrect="12 kN → ;; 12 kN (→) ;; 12 kN to the right ;; 12 right",
            invalid="-12 kN → ;; 12 kN up",
        ),
        *answers(
            {"reference": "540 kN*m^3", "unit": "kN*m^3"},
            correct="EIδ = 540",
            invalid="2EIδ = 540",
        ),
        *answers(
            {"reference": "8.31 mm", "unit": "mm"},
            invalid="EIδ = 8.31 ;; 2d = 8.31 ;; -w = 8.31 ;; ΣF = 8.31",
        ),
    ],
)
def test_a_direction_or_a_label_bears_on_the_value(question, answer, verdict):
    mark = check(**question, answer=answer)
    assert mark.verdict == verdict, mark.message


@pytest.mark.parametrize(
    ("key", "said"),
    [
        (SAG, "You may be out by 1%."),
        (replace(SAG, exact=Fraction(0)), "You may be out by 1%."),
        (replace(SAG, tolerance="0.5%"), "You may be out by 0.5%."),
        (replace(SAG, tolerance="±0.01 cm"), "You may be out by 0.1 mm."),
        (replace(SAG, tolerance="0%"), "It must be exact."),
        (TIP, "Coefficients may be out by 1%."),
        (replace(MOMENT, tolerance="0.2"), "Its value may be out by 0.2 kN·m."),
    ],
)
def test_the_tolerance_is_put_in_words(key, said):
    assert leeway(key) == said
