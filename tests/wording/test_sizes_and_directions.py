"""Sizes are marked without their sign, and an unknown load takes the direction it is drawn in."""

import pytest

from grader.bank import find_template
from grader.marking.answers import mark_answer
from grader.presenting.present import present
from tests.support.templates import template

CANTILEVER = """\
parameters: {L: 2 m, P: 6 kN, EI: 4 MN*m^2, Z: 400 cm^3, U: {unit: %(unit)s}}
let: {tip: deflection(L), size: abs(tip), %(let)s}
beam:
  length: L
  EI: EI
  supports: [{type: fixed, at: 0}%(support)s]
  loads: [{type: force, at: L, down: P}%(load)s]
questions:
  q: %(question)s
"""


def cantilever(question, unit="kN", load="", support="", let=""):
    """Under P alone the tip sinks by PL³/3EI = 4 mm, and the wall's moment is 12 kN·m."""
    load, support = (item and f", {item}" for item in (load, support))
    parts = {"question": question, "unit": unit, "load": load, "support": support, "let": let}
    return template(CANTILEVER % parts).variant(0)


def verdicts(variant, *texts, name="q"):
    return [mark_answer(variant.answers[name], text).verdict for text in texts]


@pytest.mark.parametrize(
    ("ask", "unit", "size"),
    [
        ("abs(deflection(L))", "mm", 4),
        ("|tip|", "mm", 4),
        ("size", "mm", 4),
        ("2*size", "mm", 8),
        ("abs(max_moment())/Z", "MPa", 30),
        ("max(abs(moment(0)), abs(moment(L/2)))", "kN*m", 12),
    ],
)
def test_a_size_is_right_with_either_sign(ask, unit, size):
    variant = cantilever(f"{{ask: '{ask}', unit: {unit}}}")
    assert verdicts(variant, f"{size}", f"-{size}") == ["correct"] * 2
    assert verdicts(variant, f"{size * 1.1}") == ["incorrect"]
    assert "Give the size only, with no sign." in present(variant).questions["q"].notes


def test_abs_and_size_only_mark_alike():
    texts = ("4 mm down", "4 mm up", "-4", "4 mm clockwise", "5 mm down")
    by_abs = verdicts(cantilever("{ask: abs(tip), unit: mm}"), *texts)
    assert by_abs == verdicts(cantilever("{ask: tip, unit: mm, size_only: true}"), *texts)
    assert by_abs == ["correct", "correct", "correct", "invalid", "incorrect"]


def test_a_size_as_a_formula_is_right_with_either_sign():
    variant = cantilever("{ask: size, in_terms_of: [P, L, EI]}")
    assert verdicts(variant, "PL^3/3EI", "-PL^3/3EI", "PL^3/3EI down") == ["correct"] * 3


@pytest.mark.parametrize("ask", ["-size", "size - (8 mm)", "size*tip/(4 mm)"])
def test_a_formula_that_only_contains_abs_keeps_its_sign(ask):
    variant = cantilever(f"{{ask: '{ask}', unit: mm}}")
    assert verdicts(variant, "-4", "4") == ["correct", "incorrect"]


@pytest.mark.parametrize(
    ("unit", "load", "right", "wrong"),
    [
        ("kN", "{type: force, at: L, up: U}", "6 kN up", "6 kN down"),
        ("kN", "{type: force, at: L, down: -2*U}", "3 kN up", "3 kN down"),
        ("kN", "{type: distributed, up: U/L}", "16 kN up", "16 kN down"),
        ("kN/m", "{type: distributed, up: U}", "8 kN/m ↑", "8 kN/m ↓"),
        ("kN/m", "{type: distributed, up: [U, 0]}", "30 kN/m up", "30 kN/m down"),
        ("kN/m", "{type: distributed, up: U*(1 - x/L)}", "30 kN/m up", "30 kN/m down"),
        ("kN*m", "{type: couple, at: L, counterclockwise: U}", "8 kNm ccw", "8 kNm clockwise"),
    ],
)
def test_a_solved_load_takes_its_declared_direction(unit, load, right, wrong):
    variant = cantilever(f"{{ask: 'solve(tip = 0, U)', unit: {unit}}}", unit, load)
    bare = right.split()[0]
    assert verdicts(variant, right, bare) == ["correct"] * 2
    assert verdicts(variant, wrong, f"-{bare}") == ["incorrect"] * 2


def test_a_solved_settlement_is_downward():
    prop = "{type: roller, at: L, settlement: U}"
    variant = cantilever("{ask: 'solve(reaction(L) = P/2, U)', unit: mm}", "mm", support=prop)
    assert verdicts(variant, "2 mm down", "2 mm up") == ["correct", "incorrect"]


def test_an_unknown_that_acts_both_ways_takes_no_direction():
    loads = "{type: force, at: L, up: 2*U}, {type: force, at: L, down: U}"
    variant = cantilever("{ask: 'solve(tip = 0, U)', unit: kN}", load=loads)
    assert verdicts(variant, "6", "6 kN up") == ["correct", "invalid"]


def test_a_load_found_from_a_measurement_takes_its_direction():
    variant = cantilever("{ask: P, unit: kN, prompt: 'The tip sinks by {size:mm}. Find the load.'}")
    assert verdicts(variant, "6 kN down", "6 kN up") == ["correct", "incorrect"]


def test_a_reaction_written_as_the_load_is_not_called_downward():
    variant = cantilever("{ask: P, in_terms_of: [P], prompt: Find the reaction.}")
    assert verdicts(variant, "P", "P up") == ["correct", "invalid"]


def test_a_result_scaled_to_the_solved_load_keeps_its_direction():
    variant = cantilever("{ask: 'tip/P*solve(tip = -(8 mm), P)', unit: mm}")
    assert verdicts(variant, "8 mm down", "8 mm up") == ["correct", "incorrect"]


def test_the_banks_solved_loads_are_read_with_their_directions():
    beam = find_template("overhang-load-to-cancel-midspan-sag").variant(0)
    span, overhang, load = (beam.parameters[name].value for name in ("L", "a", "q"))
    weight = 5 * load * span**2 / (24 * overhang)
    typed = (f"{weight:.4g} kip down", f"{weight:.4g} kip up")
    assert verdicts(beam, *typed, name="counterweight") == ["correct", "incorrect"]
    arm = find_template("cantilever-couple-to-level-the-tip").variant(0)
    couple = arm.parameters["P"].value * arm.parameters["a"].value / 4
    typed = (f"{couple} counterclockwise", f"{couple} clockwise")
    assert verdicts(arm, *typed, name="couple") == ["correct", "incorrect"]
