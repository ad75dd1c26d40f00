"""Authors' own mistakes, part marks, lint's warning, and the limits on diagnosis."""

import gc
import weakref

import pytest

from grader.feedback import FeedbackPolicy, explaining, mistakes_within_tolerance, slipped_answers
from grader.template_loader import read_template
from tests.support.diagnosed import (
    CANTILEVER,
    CARRYING,
    POINT_LOAD,
    SIMPLE,
    UNIFORM_LOAD,
    beam,
)

TIP = "q: {ask: deflection(C), unit: mm}"
OWN = """mistakes: [
    {formula: -P*L^3/(3*EI), message: The load is not at the tip., id: load-at-tip, credit: 0.25},
    {formula: deflection(B), message: That is B.}]"""


@pytest.mark.parametrize(
    ("form", "answer"), [("unit: mm", "-500"), ("in_terms_of: [P, a, L, EI]", "-PL^3/3EI")]
)
def test_an_authors_mistake_has_its_own_message_and_credit(form, answer):
    variant = beam(CANTILEVER, POINT_LOAD, f"q: {{ask: deflection(C), {form}, {OWN}}}")
    mark = variant.mark({"q": answer})["q"]
    assert (mark.verdict, mark.score, mark.mistake) == ("partial", 0.25, "load-at-tip")
    assert mark.message == "The load is not at the tip."


def test_an_authors_mistake_goes_before_a_known_one():
    variant = beam(CANTILEVER, POINT_LOAD, f"q: {{ask: deflection(C), unit: mm, {OWN}}}")
    mark = variant.mark({"q": "-32"})["q"]
    assert (mark.verdict, mark.mistake, mark.message) == ("incorrect", "author-2", "That is B.")


@pytest.mark.parametrize(("credit", "verdict"), [(0.5, "partial"), (0, "incorrect")])
def test_the_instructors_credit_replaces_the_authors(credit, verdict):
    variant = beam(CANTILEVER, POINT_LOAD, f"q: {{ask: deflection(C), unit: mm, {OWN}}}")
    mark = variant.mark({"q": "-500"}, FeedbackPolicy({"load-at-tip": credit}))["q"]
    assert (mark.verdict, mark.score) == (verdict, credit)


def test_credit_goes_only_to_the_mistake_it_is_granted_for():
    variant, policy = beam(CANTILEVER, POINT_LOAD, TIP), FeedbackPolicy({"sign": 0.5})
    marks = [variant.mark({"q": answer}, policy)["q"] for answer in ("104", "-32", "-77")]
    assert [(mark.verdict, mark.score, mark.mistake) for mark in marks] == [
        ("partial", 0.5, "sign"),
        ("incorrect", 0, "straight-part-left-out"),
        ("incorrect", 0, None),
    ]


def test_a_problem_with_no_beam_has_the_slips_that_need_none():
    source = "parameters: {F: 6 kN, A: 300 mm^2}\nquestions: {q: {ask: F/A, unit: MPa}}"
    assert read_template(source, "bar").variant(0).mark({"q": "0.02"})["q"].mistake == "unit-prefix"


@pytest.mark.parametrize("broken", ["finding", "carried_mark"])
def test_a_fault_in_diagnosis_leaves_the_verdict(monkeypatch, caplog, broken):
    monkeypatch.setattr(explaining, broken, lambda *_: 1 / 0)
    mark = beam(CANTILEVER, POINT_LOAD, TIP).mark({"q": "-77"}, CARRYING)["q"]
    assert (mark.verdict, mark.score) == ("incorrect", 0)
    assert "Diagnosis failed" in caplog.text
    caplog.clear()


@pytest.fixture
def workings(monkeypatch):
    """Grows by one each time a question is worked with a slip made."""
    calls, real = [], slipped_answers.worked_answer
    monkeypatch.setattr(slipped_answers, "worked_answer", lambda *a: calls.append(1) or real(*a))
    return calls


def test_slips_are_worked_once_and_only_for_a_wrong_answer(workings):
    variant = beam(CANTILEVER, POINT_LOAD, TIP)
    variant.mark({"q": "-104"})
    variant.mark({"q": "?"})
    assert not workings
    variant.mark({"q": "-77"})
    first = len(workings)
    assert variant.mark({"q": "-32"})["q"].mistake == "straight-part-left-out"
    assert len(workings) == first > 0


def test_what_is_kept_goes_with_the_variant():
    variant = beam(CANTILEVER, POINT_LOAD, TIP)
    variant.mark({"q": "-77"})
    reference = weakref.ref(variant)
    del variant
    gc.collect()
    assert reference() is None


def test_a_large_structure_gets_a_bounded_number_of_slips(workings):
    loads = ", ".join(f"{{type: force, at: {n / 20} m, down: 1 kN}}" for n in range(1, 200))
    variant = beam(SIMPLE, f"[{loads}]", "q: {ask: reaction(A), unit: kN}")
    assert variant.mark({"q": "-99.5"})["q"].mistake == "sign"
    assert 0 < len(workings) <= 20


def test_with_no_time_left_the_verdict_stands_and_nothing_is_kept(monkeypatch, caplog):
    variant = beam(CANTILEVER, POINT_LOAD, TIP)
    with monkeypatch.context() as patch:
        patch.setattr(explaining, "_MOST_SECONDS", -1)
        assert variant.mark({"q": "-32"})["q"].verdict == "incorrect"
    assert "ran out of time" in caplog.text
    caplog.clear()
    assert variant.mark({"q": "-32"})["q"].mistake == "straight-part-left-out"


def test_lint_is_told_of_a_slip_that_would_be_marked_right():
    # With the load 4 m along a span of 10 m, midspan is within 0.5% of the maximum.
    variant = beam(SIMPLE, POINT_LOAD, "q: {ask: max_deflection(), unit: mm}")
    assert mistakes_within_tolerance(variant) == {"q": {"midspan-for-maximum"}}


def test_lint_is_not_told_of_a_slip_that_changes_nothing():
    questions = ["q: {ask: max_deflection(), unit: mm}", "V: {sketch: shear}"]
    formula = "f: {ask: deflection(x), in_terms_of: [w, L, EI]}"
    assert mistakes_within_tolerance(beam(SIMPLE, UNIFORM_LOAD, *questions, formula)) == {}


def test_lint_is_told_of_a_load_that_is_its_own_total():
    patch = "[{type: distributed, from: 3 m, to: B, down: w}]"
    variant = beam(SIMPLE, patch, "q: {ask: reaction(A), unit: kN}")
    assert mistakes_within_tolerance(variant) == {"q": {"total-for-intensity"}}
