"""A 4 m span with P at its middle: the greatest moment is P × 1 m, and each reaction P/2."""

import json
from itertools import combinations

import pytest

from grader.corrections.pairing import pairing_of
from grader.lint import lint
from grader.marking.answers import key_from_json, key_to_json, mark_answer
from grader.marking.restating import asks_alike, restated
from grader.presenting.present import present
from grader.templates.faults import TemplateError
from grader.worked import worked_solution
from grader.worked.standalone_page import render_page
from tests.support.solutions import as_text
from tests.support.templates import changed, template

LIMITS = """\
title: Limits
parameters:
  P: {choices: [10, 30, 50], unit: kN}
  Ma: 40 kN*m
beam:
  length: 4 m
  supports: [{type: pin, at: 0}, {type: roller, at: 4 m}]
  loads: [{type: force, at: 2 m, down: P}]
questions:
  met:
    options: {m: 'The moment is under {Ma}', r: A reaction is under 10 kN, none: Neither}
    correct: {m: max_moment() < Ma, r: reaction(0) < 10 kN, none: otherwise}
"""
SHAPES = """\
title: Shapes
questions:
  shape:
    prompt: What shape?
    options: {a: Level, b: Sloping, c: '$x^2$ <b>', d: Cubic}
    correct: c
    hint: Integrate twice.
    explanation: The load is constant.
"""


def key_of(*replacements):
    return template(changed(*replacements, source=SHAPES)).variant(0).answers["shape"]


def test_conditions_decide_which_options_are_right():
    problem, seen = template(LIMITS), {}
    for variant in map(problem.variant, range(12)):
        key = variant.answers["met"]
        seen[variant.parameters["P"].value] = key.correct
        assert key.several and key.options[-1].id == "none"
    assert seen == {10: ["m", "r"], 30: ["m"], 50: ["none"]}


def test_each_student_has_an_order_of_their_own_which_is_stored():
    problem = template(SHAPES)
    keys = [problem.variant(seed).answers["shape"] for seed in range(40)]
    assert {[o.id for o in key.options].index("c") for key in keys} == {0, 1, 2, 3}
    assert key_from_json(json.loads(json.dumps(key_to_json(keys[3])))) == keys[3]
    assert keys[3] == template(SHAPES).variant(3).answers["shape"]
    in_order = key_of("correct: c", "correct: c\n    shuffle: false")
    assert [option.id for option in in_order.options] == list("abcd")


def test_the_page_is_the_same_whichever_are_right():
    def shown(correct):
        return present(template(changed("correct: c", correct, source=SHAPES)).variant(5)).to_json()

    assert shown("correct: [a]") == shown("correct: [b, c, d]")
    assert "Integrate" not in str(shown("correct: a"))


@pytest.mark.parametrize("right", ["a", "a, b", "a, b, c"])
def test_only_the_right_set_earns_full_marks_and_everything_earns_none(right):
    key = key_of("correct: c", f"correct: [{right}]")
    for ticks in (each for count in range(1, 5) for each in combinations("dcba", count)):
        mark = mark_answer(key, " , ".join(ticks))
        assert (mark.score == 1) == (mark.verdict == "correct") == (sorted(ticks) == key.correct)
    assert mark_answer(key, "a,b,c,d").score == 0
    assert [mark_answer(key, text).verdict for text in ("e", "a,e", ",")] == ["invalid"] * 3


def test_half_of_the_right_options_earns_half():
    assert mark_answer(key_of("correct: c", "correct: [a, b]"), "b").score == 0.5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("correct: c", "correct: C", "did you mean `c`"),
        ("    correct: c\n", "", "`options` needs `correct`"),
        ("correct: c", "correct: {c: 2 < 1}", "no option is right"),
        ("correct: c", "correct: [a, b]\n    several: false", "right together"),
        ("correct: c", "correct: {c: 2}", "not a condition"),
        ("correct: c", "correct: c\n    unit: m", "`unit` cannot be used with `options`"),
        ("a: Level", "'a,z': Level", "no comma"),
        ("Level", "'{nothing}'", "nothing"),
        ("The load is", "The {nothing} is", "nothing"),
    ],
)
def test_an_authors_slip_is_named(old, new, message):
    with pytest.raises(TemplateError, match=message):
        key_of(old, new)


def test_lint_finds_what_would_be_unfair():
    def found(source, *replacements):
        return " ".join(f.message for f in lint(template(changed(*replacements, source=source)), 8))

    assert found(LIMITS) == found(SHAPES) == ""
    assert "within 1%" in found(LIMITS, "40 kN*m", "30.1 kN*m")
    assert "nowhere on the student's page" in found(LIMITS, "is under 10 kN", "is small")
    assert "read the same" in found(SHAPES, "Sloping", "Level")
    assert "shows the id `wrong1`" in found(SHAPES, "a: Level", "wrong1: Level")


def test_the_solution_explains_and_the_hints_do_not_tell():
    variant = template(SHAPES).variant(0)
    worked = worked_solution(variant)
    assert "The load is constant." in worked.html
    assert "Integrate twice." in worked.hints[0] and "constant" not in "".join(worked.hints)
    page = render_page(variant)
    assert "<li>Cubic</li>" in page and "<b>" not in page
    worked = worked_solution(template(LIMITS).variant(0, keep={"P": {"value": "30", "unit": "kN"}}))
    assert "is true" in worked.html and "which is not less than" in worked.html
    assert "is true" not in "".join(worked.hints)


def test_an_option_is_tested_in_the_unit_of_its_limit():
    source = changed("Ma: 40 kN*m", "Ma: 9000 N*m", "() < Ma", "() <= Ma", source=LIMITS)
    variant = template(source).variant(0, keep={"P": {"value": "30", "unit": "kN"}})
    assert "30000 N·m, which is more than" in as_text(worked_solution(variant).html)


def test_the_solution_keeps_a_hidden_switch_to_itself():
    switch = ("questions:", "parameters: {case: {choices: [1, 2], shown: false}}\nquestions:")
    source = changed(*switch, "correct: c", "correct: {b: case = 1, c: case = 2}", source=SHAPES)
    worked = worked_solution(template(source).variant(0))
    assert "The load is constant." in worked.html
    assert not any(words in worked.html for words in ("case", "Test each", "put in the values"))


@pytest.mark.parametrize(("when", "is_seen"), [("case = 1", True), ("P > 0", False)])
def test_a_choice_may_rest_on_a_hidden_switch_only_if_the_figure_shows_it(when, is_seen):
    source = changed(
        *("  Ma:", "  case: {choices: [1, 2], shown: false}\n  Ma:"),
        *("down: P}", f"down: P}}, {{type: force, at: 1 m, down: P, when: {when}}}"),
        *("m: max_moment() < Ma, r: reaction(0) < 10 kN", "m: case = 1"),
        source=LIMITS,
    )
    unseen = [each for each in lint(template(source), 2) if "never shown" in each.message]
    assert bool(unseen) != is_seen


def test_a_regrade_follows_the_words_that_the_student_chose():
    old = key_of()
    renamed = key_of("c: '", "p: '", "correct: c", "correct: p")
    assert restated("c", old, renamed, {}) == "p" and asks_alike(old, renamed, {})
    swapped = key_of("a: Level, b: Sloping", "b: Level, a: Sloping")
    assert restated("a", old, swapped, {}) == "b"
    assert asks_alike(old, key_of("correct: c", "correct: d"), {})
    assert not asks_alike(old, key_of("Cubic", "Quartic", "correct: c", "correct: d"), {})
    assert not asks_alike(old, key_of("d: Cubic", "d: Cubic, e: Quartic"), {})


def test_a_regrade_does_not_take_another_choice_for_the_same():
    other = "title: Shapes\nquestions:\n  sign: {options: {p: Up, q: Down}, correct: p}\n"
    assert pairing_of(template(SHAPES), template(other)).questions == {}
