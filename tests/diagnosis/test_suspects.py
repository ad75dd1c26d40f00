"""Each wrong answer here is worked from a textbook formula, with the slip made."""

import json

import pytest

from grader.course.scoring.marks import marks_from_json, marks_to_json
from grader.diagnosis.catalogue import CHECKS
from grader.feedback import FeedbackPolicy
from grader.template_loader import read_template
from tests.support.cases import CASES
from tests.support.diagnosed import CANTILEVER, POINT_LOAD, PROPPED, SIMPLE, UNIFORM_LOAD, beam

SLIP_CASES = [
    json.loads(line)
    for name in ("slips.jsonl", "slips-on-new-problems.jsonl")
    for line in (CASES / name).read_text().splitlines()
]
TWO_LOADS = "[{type: force, at: B, down: P}, {type: distributed, down: w}]"
THREE_SPANS = (
    "[{type: pin, at: A}, {type: roller, at: 3 m}, {type: roller, at: 7 m}, {type: roller, at: C}]"
)
SPRUNG = "[{type: fixed, at: A}, {type: spring, at: C, stiffness: 400 kN/m}]"


def marked(supports, loads, ask, unit, answer, policy=None):
    variant = beam(supports, loads, f"q: {{ask: '{ask}', unit: {unit}}}")
    return variant.mark({"q": f"{answer:.5g}"}, policy)["q"]


@pytest.mark.parametrize("case", SLIP_CASES, ids=lambda case: case["id"])
def test_a_fair_mistake_is_suspected_and_no_other_is_named(case):
    name = case["question"]

    mark = read_template(case["template"], "case").variant(0).mark({name: case["answer"]})[name]

    assert (mark.verdict, mark.score) == ("incorrect", 0)
    assert set(mark.suspects) & set(case["fair"])
    assert len(set(mark.suspects)) == len(mark.suspects) <= 3
    assert mark.mistake is None or mark.mistake == mark.suspects[0]
    assert mark.mistake in (None, *case["fair"])


@pytest.mark.parametrize(
    ("supports", "loads", "ask", "unit", "answer", "mistake"),
    [
        # R_A is 18 kN. C1 is -192, but -300 if y(L) = 0 is put in the first stretch's equation.
        (SIMPLE, POINT_LOAD, "slope(A)", "rad", -300 / 20000, "boundary-condition"),
        (SIMPLE, POINT_LOAD, "deflection(B)", "mm", (192 + 192 * 4) / 20, "boundary-condition"),
        # The free tip drops 375 mm. A kN lifts it 1/60 m, and shortens the spring 1/400 m.
        (SPRUNG, UNIFORM_LOAD, "reaction(C)", "kN", 0.375 / (1 / 60 - 1 / 400), "part-left-out"),
        # 3M + (3 + 4)M' + 4M'' with no 2, where M' = M'' by symmetry and M = 0.
        (THREE_SPANS, UNIFORM_LOAD, "moment(3 m)", "kN*m", -6 * 91 / 4 / 11, "equation-factor"),
        (PROPPED, UNIFORM_LOAD, "reaction(C)", "kN", 22.5 * 16, "wrong-standard-case"),
        # With two segments, -2y/h² = M/EI; here h is not squared.
        (SIMPLE, UNIFORM_LOAD, "fd_deflection(L/2, 2)", "mm", -75 * 5 / 2 / 20, "wrong-power"),
    ],
)
def test_further_forms(supports, loads, ask, unit, answer, mistake):
    assert mistake in marked(supports, loads, ask, unit, answer).suspects


@pytest.mark.parametrize(
    ("answer", "pair"),
    [
        # The point load gives 104 mm at the tip, of which 32 mm is under it; the other, 375 mm.
        (32 + 375, {"straight-part-left-out", "sign"}),
        (-0.375, {"load-left-out", "unit-prefix"}),
        (-32, {"straight-part-left-out", "load-left-out"}),
    ],
)
def test_two_slips_take_two_places_and_earn_nothing(answer, pair):
    generous = FeedbackPolicy(mistake_credit=dict.fromkeys(pair, 0.5))

    mark = marked(CANTILEVER, TWO_LOADS, "deflection(C)", "mm", answer, generous)

    assert (set(mark.suspects[:2]), mark.mistake, mark.score) == (pair, None, 0)
    assert all(CHECKS[each] in mark.message for each in mark.suspects)


def test_slips_that_give_one_answer_are_offered_as_things_to_check():
    mark = marked(SIMPLE, POINT_LOAD, "reaction(A)", "kN", 12)
    assert (mark.mistake, set(mark.suspects)) == (
        None,
        {"other-quantity", "other-end", "lever-arm"},
    )
    assert all(CHECKS[each] in mark.message for each in mark.suspects)


def test_a_common_mistake_keeps_its_name_and_its_marks_beside_a_wider_family():
    policy = FeedbackPolicy(mistake_credit={"support-left-out": 0.25})
    mark = marked(PROPPED, UNIFORM_LOAD, "reaction(C)", "kN", 30, policy)
    assert (mark.mistake, mark.score) == ("support-left-out", 0.25)
    assert mark.suspects[0] == mark.mistake
    assert "reaction" in mark.suspects


def test_a_family_that_is_named_can_earn_part_marks():
    policy = FeedbackPolicy(mistake_credit={"rigidity-left-out": 0.5})
    mark = marked(CANTILEVER, POINT_LOAD, "deflection(C)", "mm", -2080, policy)
    assert (mark.verdict, mark.score, mark.suspects) == ("partial", 0.5, ("rigidity-left-out",))


def test_no_bracket_is_blamed_where_none_is_needed():
    # The uniform load's term without its half.
    mark = marked(SIMPLE, UNIFORM_LOAD, "moment(B)", "kN*m", 30 * 4 - 6 * 16)
    assert "lever-arm" in mark.suspects
    assert not any("bracket" in each for each in mark.suspects)


@pytest.mark.parametrize(
    ("section", "question", "answer", "mistake"),
    [
        ("rectangle", "ask: second_moment(), in_terms_of: [b, d]", "b d^3/3", "section-property"),
        ("rectangle", "ask: section_modulus(), in_terms_of: [b, d]", "b d^2/12", "extreme-fibre"),
        ("rectangle", "ask: max_bending_stress(), unit: MPa", "45", "section-property"),
        ("triangle", "ask: second_moment(), unit: mm^4", "5.333e7", "section-property"),
    ],
)
def test_a_section_with_no_beam(section, question, answer, mistake):
    source = f"""
parameters: {{b: 80 mm, d: 200 mm}}
cross_section: {{shape: {section}, width: b, depth: d, moment: 9.6 kN*m}}
questions:
  q: {{{question}}}
"""
    assert mistake in read_template(source, "test").variant(0).mark({"q": answer})["q"].suspects


def test_suspects_are_stored_and_an_older_mark_has_its_mistake_as_the_only_one():
    marks = {"q": marked(SIMPLE, POINT_LOAD, "reaction(A)", "kN", 12)}
    assert marks_from_json(json.loads(json.dumps(marks_to_json(marks)))) == marks
    older = {"verdict": "incorrect", "score": 0.0, "message": ""}
    read = marks_from_json({"a": {**older, "mistake": "sign"}, "b": {**older, "mistake": None}})
    assert [mark.suspects for mark in read.values()] == [("sign",), ()]


def test_a_fault_in_a_later_round_leaves_the_first_rounds_name(monkeypatch, caplog):
    monkeypatch.setattr("grader.feedback.slipped_answers.further_slips", None)
    mark = marked(CANTILEVER, POINT_LOAD, "deflection(C)", "mm", -32)
    assert mark.mistake == "straight-part-left-out"
    assert "Diagnosis failed" in caplog.text
    caplog.clear()
