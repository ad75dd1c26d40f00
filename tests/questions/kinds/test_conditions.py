"""The right conditions are read off each beam's supports by eye, as a student would."""

import json
import random

import pytest

from grader.lint import lint
from grader.marking.answers import key_from_json, key_to_json, mark_answer, preview
from grader.marking.restating import asks_alike, restated
from grader.presenting.present import present
from grader.templates.faults import TemplateError
from grader.worked import worked_solution
from tests.support.templates import changed, template

PROPPED = """\
title: Propped
parameters: {L: 5 m, a: 2 m, w: 4 kN/m, P: 9 kN, d: 10 mm, k: 400 kN/m, EI: 16000 kN*m^2}
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}, {type: force, at: C, down: P}]
questions:
  bc: {conditions: boundary}
"""
SETTLES = ("roller, at: B", "roller, at: B, settlement: d")
SPRING = ("roller, at: B", "spring, at: B, stiffness: k")
JOINED = ("boundary", "continuity")
HINGED = (*JOINED, "  loads:", "  hinges: [C]\n  loads:")
DOWN = ("beam:", "convention: down\nbeam:")
WALL = "y(0) = 0, y'(0) = 0, "


def variant_of(*replacements):
    return template(changed(*replacements, source=PROPPED)).variant(0)


def key_of(*replacements):
    return key_from_json(
        json.loads(json.dumps(key_to_json(variant_of(*replacements).answers["bc"])))
    )


@pytest.fixture(scope="module")
def key():
    return key_of()


@pytest.mark.parametrize(
    "text",
    [
        "y(0)=0 y'(0)=0 y(L)=0",
        "v(0) = 0; v′(0) = 0; v(L) = 0.",
        "w(0) = 0\nw'(0) = 0\nw(l) = 0",
        "y(0) = y'(0) = y(L) = 0",
        "y(0) = 0, y(L) = y(0), 0 = theta(0)",
        "yA = 0, θA = 0 and yB = 0",
        r"y_{A} = 0, \theta_A = 0, \delta_B = 0",
        "y(A) = 0, y'_A = 0, y(B) = 0",
        "y(x=0) = 0, dy/dx(x=0) = 0, y(x=L) = 0",
        "y(0) = 0, dy(0)/dx = 0, y(5 m) = 0 mm",
        "y|x=0 = 0, dy/dx|_{x=0} = 0, y(5000mm) = 0",
        r"y(0) = 0, \frac{dy}{dx}(0) = 0, y(5) = 0",
        "at x = 0, y = 0 and dy/dx = 0; at x = L, y = 0",
        "At x=0: w=0, w'=0. At x=L: w=0",
        "y = 0 at x = 0 and x = L, dy/dx = 0 at x = 0",
        "deflection = 0 at A and B; slope = 0 at A",
        "x = 0, y = 0; x = 0, θ = 0; x = 5m, y = 0",
        "y = 0 when x = 0, y' = 0 when x = 0, y = 0 when x = L",
        "y = 0 @ x = 0, y'(0) = 0, y(L) = 0",
        "EIy(0) = 0, EI y'(0) = 0, EI*y(L) = 0",
        "1) y(0) = 0, 2) y'(0) = 0, 3) y(L) = 0",
        "y_0 = 0, y'_0 = 0, y_L = 0",
        "y1(0) = 0, y1'(0) = 0, y2(L) = 0",
        WALL + "y(L) = 0, y''(L) = 0, M(L) = 0, d^2y/dx^2(L) = 0, M_B = 0, d²y/dx²(L) = 0",
    ],
)
def test_conditions_are_read_as_they_are_written_on_paper(key, text):
    assert mark_answer(key, text).verdict == "correct", preview(key, text)


@pytest.mark.parametrize(
    ("text", "score"),
    [
        ("y(0) = 0, y(L) = 0, y(0) = 0", 2 / 3),
        (WALL + "y''(L) = 0", 2 / 3),
        (WALL + "y(L) = y(L)", 2 / 3),
        (WALL + "0*y(L) = 0", 2 / 3),
        (WALL + "y(L) = 0, V(L) = 0", 2 / 3),
        (WALL + "y(L) = 0, y''(0) = 0", 2 / 3),
        (WALL + "y(a) = 0", 1 / 3),
        (WALL + "y(2L) = 0", 1 / 3),
        (WALL + "y(L) = 1", 1 / 3),
        (WALL + "y(L) = 1/0", 1 / 3),
        (WALL + "y(1/0) = 0", 1 / 3),
        ("y(0) = y(L), y'(0) = 0", 1 / 3),
        ("y(0) = 0, y'(L) = 0", 0),
    ],
)
def test_a_missing_or_false_condition_costs_its_share(key, text, score):
    mark = mark_answer(key, text)
    assert mark.score == pytest.approx(score, abs=1e-4) and mark.message


@pytest.mark.parametrize(
    "text", ["y = 0", "fixed", "y(0)", "y(z) = 0", "y(0) < 1", "x = 0", "L = 5"]
)
def test_what_cannot_be_read_costs_no_attempt(key, text):
    mark = mark_answer(key, text)
    assert mark.verdict == "invalid" and "ζ" not in mark.message


@pytest.mark.parametrize(
    ("changes", "right", "wrong"),
    [
        (
            SETTLES,
            ["y(L) = -d", "y_B = -10 mm", "y(L) + d = 0", "y(L) = -10"],
            ["y(L) = d", "y(L) = 0"],
        ),
        (SETTLES + DOWN, ["y(L) = d", "y(L) = 0.01 m"], ["y(L) = -d"]),
        (
            SPRING,
            ["y(L) = -R_B/k", "EI y'''(L) = k y(L)", "V(L) = ky(L)"],
            ["y(L) = R_B/k", "y(L) = 0"],
        ),
        (SPRING + DOWN, ["y(L) = RB/k"], ["y(L) = -R_B/k"]),
        (("roller, at: B", "roller, at: B, gap: d"), ["y(L) = -d"], ["y(L) = 0", ""]),
        (("roller, at: B", "roller, at: B, gap: 2 m"), [""], ["y(L) = -2 m"]),
        (
            ("L: 5 m, a: 2 m", "L: {unit: m}, a: {unit: m}", "beam:", "require: [a < L]\nbeam:"),
            ["y(L) = 0"],
            ["y(2a) = 0"],
        ),
    ],
)
def test_a_support_that_moves_sets_its_own_condition(changes, right, wrong):
    key = key_of(*changes)
    assert {mark_answer(key, WALL + text).verdict for text in right} == {"correct"}
    assert {mark_answer(key, WALL + text).verdict for text in wrong} <= {"partial", "incorrect"}
    assert mark_answer(key, key.model_answer).verdict == "correct"


@pytest.mark.parametrize(
    "spring",
    [
        "y(L) = -wL/(2k) - Pa/(kL)",
        "w(L) = -wL/(2k) - Pa/(kL)",
        "wL/2 + Pa/L = -k y(L)",
        "k y(L) = -w(L/2) - Pa/L",
        "k w(L) = -wL/2 - Pa/L",
        "wB = -wL^2/(2kL) - Pa/(kL)",
    ],
)
def test_a_load_called_w_multiplies_a_length_and_is_no_deflection(spring):
    key = key_of(*SPRING, "fixed", "pin")
    assert mark_answer(key, f"y(0) = 0, {spring}").verdict == "correct", preview(key, spring)


def test_the_figure_names_the_lengths_that_conditions_are_typed_with():
    assert "x = a = 2 m" in " ".join(present(variant_of()).figure_text.split())


def test_a_wall_that_turns_sets_the_slope():
    yielded = key_of("fixed, at: A", "fixed, at: A, rotation: 0.002 rad", *DOWN)
    assert mark_answer(yielded, "y(0) = 0, y'(0) = -0.002, y(L) = 0").score == 1
    assert mark_answer(yielded, WALL + "y(L) = 0").score < 1
    sprung = key_of("fixed, at: A", "pin, at: A, rotational_stiffness: k*L^2")
    assert mark_answer(sprung, "y(0) = 0, EI y''(0) = k*L^2*y'(0), y(L) = 0").score == 1
    assert mark_answer(sprung, "y(0) = 0, y(L) = 0").score < 1


def test_segments_join_in_deflection_and_but_for_a_hinge_in_slope():
    joined, hinged = key_of(*JOINED), key_of(*HINGED)
    assert joined.model_answer == "y1(a) = y2(a), y1'(a) = y2'(a)"
    assert hinged.model_answer == "y1(a) = y2(a)"
    for text in (
        "y_2(2 m) = y_1(2 m), θ1(a) = θ2(a)",
        "y(a-) = y(a+), y'(a^-) = y'(a^+)",
        "at x = a, y1 = y2 and dy1/dx = dy2/dx",
        "y_AC(C) = y_CB(C), y'_left(C) = y'_right(C)",
    ):
        assert mark_answer(joined, text).verdict == "correct", preview(joined, text)
        assert "does not hold" in mark_answer(hinged, text).message
    for text in ("y(a) = y(a), y'(a) = y'(a)", "y1(L) = y2(L)", "y1(a) = 0, y2(a) = 0"):
        assert mark_answer(joined, text).score == 0
    over_a_support = key_of("boundary", "all", "roller, at: B", "roller, at: C")
    assert mark_answer(over_a_support, WALL + "y1(a) = y2(a) = 0, y1'(a) = y2'(a)").score == 1


def test_any_text_gets_a_verdict(key):
    pieces = [
        *"y'()=,;0L_AB|{}^-+/ \n",
        "at ",
        "x=",
        "dy/dx",
        "θ",
        "y(0)",
        "=0",
        "y1",
        "EI",
        "5 m",
        "M",
    ]
    chance = random.Random(7)
    for _ in range(600):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 12)))
        assert preview(key, text).ok == (mark_answer(key, text).verdict != "invalid"), text
    assert "too long" in mark_answer(key, "y(0)=0," * 100).message


@pytest.mark.parametrize("changes", [(), SPRING, HINGED], ids=["propped", "spring", "hinged"])
def test_it_is_linted_and_worked_and_no_hint_tells(changes):
    variant = variant_of(*changes)
    assert [f.message for f in lint(variant.template, 1)] == []
    worked = worked_solution(variant)
    assert "<table>" in worked.html and worked.hints and "<math" not in "".join(worked.hints)


def test_a_beam_with_no_such_conditions_is_refused():
    with pytest.raises(TemplateError, match="is one segment"):
        key_of(*JOINED, ", {type: force, at: C, down: P}", "")
    with pytest.raises(TemplateError, match="has none"):
        template("questions: {bc: {conditions: boundary}}").variant(0).answers  # noqa: B018


def test_a_regrade_follows_a_renamed_symbol_but_not_another_beam(key):
    renamed = key_of("L: 5 m", "S: 5 m", "length: L", "length: S", "B: L", "B: S")
    text = restated("at x = L, y = 0; at x = 0, y = 0, θ = 0", key, renamed, {"L": "S"})
    assert "y(S)" in text and mark_answer(renamed, text).verdict == "correct"
    assert asks_alike(key, renamed, {"L": "S"})
    assert not asks_alike(key, key_of("fixed", "pin"), {})
