"""No figure gives an unknown away."""

import math

import pytest

from grader.bank import find_template
from grader.lint import lint
from grader.presenting.present import present
from grader.worked import worked_solution
from tests.support.svg_geometry import Drawing
from tests.support.templates import template

MEASURED = """\
parameters: {L: 10 m, EI: 90 MN*m^2, U: %s}
let: {seen: deflection(D)}
statement: The beam moves by {seen:mm} at D.
beam:
  length: L
  EI: %s
  points: {A: 0, D: 9 m, B: L}
  supports: [{type: fixed, at: A}%s]
  loads: [{type: distributed, down: 4 kN/m}%s]
questions:
  q: {ask: %s, unit: %s, prompt: Find it.}
"""


def measured(values, unit, load="", support="", rigidity="EI", ask="U"):
    unknown = f"{{choices: {values}, unit: {unit}}}"
    support, load = (item and f", {item}" for item in (support, load))
    return template(MEASURED % (unknown, rigidity, support, load, ask, unit))


def share_along(svg, first, point, last):
    centres = {text.content: (text.left + text.right) / 2 for text in Drawing(svg).texts}
    return (centres[point] - centres[first]) / (centres[last] - centres[first])


HEATED = "{type: thermal, top: U, bottom: 5 K, alpha: 1e-5 1/K, depth: 0.4 m}"
POST = "{type: post, at: B, EA: 90 MN, height: 2 m, alpha: 1e-5 1/K, temperature_change: U}"


@pytest.mark.parametrize(
    "problem",
    [
        {"values": [2, 4, 7], "unit": "m", "load": "{type: force, at: U, down: 9 kN}"},
        {"values": [2, 4, 7], "unit": "m", "support": "{type: roller, at: U}"},
        {"values": [2, 4, 7], "unit": "m", "load": "{type: distributed, to: U, up: 1 kN/m}"},
        {"values": [-9, 0, 30], "unit": "kN", "load": "{type: force, at: B, down: U}"},
        {"values": [-9, 30], "unit": "kN*m", "load": "{type: couple, at: B, clockwise: U}"},
        {"values": [-9, 1, 30], "unit": "kN/m", "load": "{type: distributed, down: U}"},
        {"values": [-9, 1, 30], "unit": "kN/m", "load": "{type: distributed, down: [3 kN/m, U]}"},
        {"values": [-9, 30], "unit": "mm", "support": "{type: roller, at: B, settlement: U}"},
        {"values": [-20, 30], "unit": "K", "load": HEATED},
        {"values": [-20, 30], "unit": "K", "support": POST},
        {
            "values": [40, 90, 200],
            "unit": "MN*m^2",
            "rigidity": "[{to: 5 m, value: U}, {to: B, value: EI}]",
        },
    ],
    ids=lambda problem: str(list(problem.values())[-1])[:40],
)
def test_the_figure_is_the_same_whatever_the_unknown_is(problem):
    variants = {v.parameters["U"].exact: v for v in map(measured(**problem).variant, range(20))}
    assert len(variants) == len(problem["values"])
    figures = {(page.figure_svg, page.figure_text) for page in map(present, variants.values())}
    assert len(figures) == 1


def test_a_length_found_by_subtraction_is_not_dimensioned():
    problem = measured([3.5], "m", "{type: force, at: U, down: 9 kN}", ask="(10 m) - U")
    assert "3.5" not in present(problem.variant(0)).figure_text


@pytest.mark.parametrize("seed", range(6))
def test_the_best_support_is_drawn_away_from_its_answer(seed):
    svg = present(find_template("overhang-best-support-position").variant(seed)).figure_svg
    drawn = share_along(svg, "A", "B", "C")
    assert abs(drawn - 1 / math.sqrt(2)) > 0.08
    assert drawn > 0.5
    assert "not to scale" in svg


SOLVED = """\
parameters: {L: 10 m, P: 10 kN, a: {unit: m}, EI: 90 MN*m^2}
require: [a < L]
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  q: {ask: 'solve(reaction(B) = %s*P, a)', unit: m}
"""


@pytest.mark.parametrize("share", [0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9])
def test_a_solved_position_is_drawn_out_of_place_in_the_problem_and_its_hints(share):
    variant = template(SOLVED % share).variant(0)
    hints = "".join(worked_solution(variant).hints)
    in_hint = hints[hints.index("<svg") : hints.index("</svg>") + 6]
    for svg in (present(variant).figure_svg, in_hint):
        assert abs(share_along(svg, "A", "C", "B") - share) > 0.06


def test_an_unknown_position_is_not_drawn_on_the_point_that_it_turns_out_to_meet():
    source = (SOLVED % 0.5).replace("C: a,", "C: a, M: L/2,")
    svg = present(template(source).variant(0)).figure_svg
    assert abs(share_along(svg, "A", "C", "B") - 0.5) > 0.06


def test_lint_objects_when_the_value_shown_is_the_one_to_be_found():
    source = (SOLVED % 0.4).replace("{unit: m}", "4 m") + "  r: {ask: moment(C), unit: kN*m}\n"
    assert "shown-answer" in {finding.code for finding in lint(template(source), 1)}
    other = source.replace("4 m", "3 m")
    assert "shown-answer" not in {finding.code for finding in lint(template(other), 1)}


def test_lint_refuses_a_sketch_that_would_place_the_unknown():
    source = measured([2, 4], "m", "{type: force, at: U, down: 9 kN}").source
    findings = lint(template(source + "  s: {sketch: shear}\n"), 1)
    assert "sketched-unknown" in [each.code for each in findings if each.severity == "fault"]


def never_shown(problem):
    return [each.message for each in lint(problem, 1) if each.code == "never-shown"]


def test_lint_accepts_an_unknown_that_a_printed_result_settles():
    assert never_shown(measured([2, 4], "m", "{type: force, at: U, down: 9 kN}")) == []


def test_lint_refuses_an_unknown_on_which_the_printed_result_does_not_depend():
    (message,) = never_shown(measured([2, 4], "kN", "{type: force, at: A, down: U}"))
    assert "print a `let` whose only unknown is U" in message


def test_a_length_that_a_worked_formula_needs_stays_in_the_figure():
    problem = measured([3.5], "m", "{type: force, at: U, down: 9 kN}", ask="sqrt(U*(10 m))")
    assert "3.5" in present(problem.variant(0)).figure_text
