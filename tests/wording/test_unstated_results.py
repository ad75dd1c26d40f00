"""Whatever a key depends on reaches the student, whoever wrote the prompt."""

import pytest

from grader.lint import lint
from grader.presenting.present import present
from tests.support.templates import template

BEAM = """\
parameters: {L: 8 m, b: 3 m, n: 4, w: 15 kN/m, P: 9 kN, EI: 90 MN*m^2}
let: {c: L/4, xm: 5*L/8}
statement: A propped cantilever.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}, {type: force, at: C, down: P}]
questions:
"""
FRAME = """\
beams:
  post: {length: 3 m, EI: 9 MN*m^2, direction: up, points: {A: 0, B: 3 m},
         supports: [{type: fixed, at: A}]}
  arm: {length: 2 m, EI: 9 MN*m^2, points: {B: 0, C: 2 m},
        loads: [{type: force, at: C, down: 4 kN}]}
links: [{type: rigid, between: [post.B, arm.B]}]
questions:
"""


def problem(*questions, source=BEAM):
    return template(source + "".join(f"  q{n}: {{{q}}}\n" for n, q in enumerate(questions)))


def read(*questions, source=BEAM):
    """The last question, as its student reads it."""
    *_, prompt = present(problem(*questions, source=source).variant(0)).questions.values()
    return " ".join(" ".join((prompt.text, *prompt.notes)).split())


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ("ask: 'max_moment(4 m, 8 m)', unit: kN*m", "between x = 4 m and x = 8 m"),
        ("ask: 'max_moment_at(C, B)', unit: m", "from A to the point of maximum bending moment "),
        ("ask: 'abs(max_shear(A, C))/2', unit: kN", "shear force between A and C"),
        ("ask: 'strain_energy(A, b)', unit: J", "between A and x = b. Take b = 3 m."),
        ("ask: 'max_slope(c, C)', unit: rad", "c = L/4"),
        ("ask: 'deflection(max_moment_at(C, B))', unit: mm", "between C and B"),
        ("ask: deflection(2.5 m), unit: mm", "at x = 2.5 m"),
        ("ask: 'shear(C, right)', unit: kN", "just to the right of C"),
        ("ask: 'tangential_deviation(C, B)', unit: mm", "of C from the tangent at B"),
        ("ask: 'fd_deflection(C, n)', unit: mm", "with 4 equal segments"),
        ("ask: 'solve(deflection(C) = -(7 mm), P)', unit: kN", "deflection at C equals −7 mm"),
        ("ask: 'solve(deflection(C) = -L/360, P)', unit: kN", "L/360"),
        ("ask: moment(x), in_terms_of: [w, P], over: [A, b]", "Take b = 3 m."),
    ],
)
def test_what_a_prompt_leaves_out_is_in_a_note(asked, expected):
    question = f"{asked}, prompt: Find it."
    assert expected in read(question)
    assert [each for each in lint(problem(question), 1) if each.code == "never-shown"] == []


@pytest.mark.parametrize(
    "question",
    [
        "ask: deflection(C), unit: mm, prompt: Find the sag at C.",
        "ask: deflection(b), unit: mm, prompt: 'Find the sag {b} along.'",
        "ask: deflection(2.5 m), unit: mm, prompt: Find the sag 2.5 m along.",
        "ask: 'shear(C, left)', unit: kN, prompt: Find the shear just left of $C$.",
        "ask: max_moment(), unit: kN*m, prompt: Find the greatest moment.",
    ],
)
def test_a_prompt_that_says_where_gets_no_note_on_it(question):
    assert "refers to" not in read(question)


@pytest.mark.parametrize(
    ("ask", "prompt", "expected"),
    [
        ("deflection(2 m)", "Find the sag 12 m along.", "x = 2 m"),
        ("deflection(2 m)", "Is the sag over 2 mm?", "x = 2 m"),
        ("deflection(A)", "A gauge is fitted. What does it read?", "deflection at A"),
        ("deflection(C)", "Find the sag at B.", "deflection at C"),
    ],
)
def test_a_near_miss_does_not_count_as_saying_where(ask, prompt, expected):
    assert expected in read(f"ask: {ask}, unit: mm, prompt: '{prompt}'")


@pytest.mark.parametrize(
    "asked",
    [
        "ask: moment(arm.B), unit: kN*m",
        "ask: max_moment(), unit: kN*m, over: [arm.B, arm.C]",
        "ask: 'shortening(arm.B, arm.C)', unit: mm",
    ],
)
def test_a_note_names_the_member(asked):
    assert "beam “arm”" in read(f"{asked}, prompt: Find it near B.", source=FRAME)


def test_a_generated_prompt_defines_the_names_in_a_position():
    assert "c = L/4" in read("ask: deflection(c), unit: mm")
    assert "max_moment_at" not in read("ask: deflection(max_moment_at()), unit: mm")


def test_a_note_does_not_give_another_questions_answer():
    text = read("ask: xm, unit: m, prompt: Where?", "ask: moment(xm), unit: kN*m, prompt: And M?")
    assert "the position that the first question asks for" in text
    assert "5L/8" not in text


@pytest.mark.parametrize(
    ("prompt", "warned"),
    [("Find the stress.", True), ("Take 500 cm³.", False), ("Take 500000 mm^3.", False)],
)
def test_lint_finds_a_quantity_that_is_only_in_the_formula(prompt, warned):
    findings = lint(problem(f"ask: max_moment()/(500 cm^3), unit: MPa, prompt: {prompt}"), 1)
    assert ("unstated-value" in {finding.code for finding in findings}) == warned
