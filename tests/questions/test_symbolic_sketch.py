"""The values are the textbook's for a simple span and a cantilever."""

import json

import pytest

from grader.lint import lint
from grader.marking.answers import key_from_json, key_to_json, mark_answer
from grader.marking.restating import asks_alike
from grader.presenting.present import present
from grader.templates.faults import TemplateError
from grader.worked import worked_solution
from tests.support.templates import asking

ANYWHERE = "{sketch: moment, in_terms_of: [P, a, L]}"
UNIFORM = (
    *("P: {choices: [20, 30, 40], unit: kN}", "w: {choices: [2, 3], unit: kN/m}"),
    *("force, at: C, down: P", "distributed, down: w", " C: a,", ""),
)
PARTLY = (*UNIFORM[:2], "force, at: C, down: P", "distributed, to: C, down: w")


def key_of(question, *changes):
    return key_from_json(json.loads(json.dumps(key_to_json(asking(question, *changes)[1]))))


def sketch(values, *segments):
    points = [
        dict(zip(("left", "right"), (v, v) if isinstance(v, str) else v, strict=True))
        for v in values
    ]
    shapes = [
        {"shape": shape, "peak": dict(zip(("at", "value"), peak, strict=True)) if peak else None}
        for shape, *peak in segments
    ]
    return json.dumps({"points": points, "segments": shapes})


@pytest.mark.parametrize(
    ("value", "verdicts"),
    [
        ("Pa(L - a)/L", {"correct"}),
        ("P*a - P*a^2/L", {"correct"}),
        ("PL/4", {"partial", "incorrect"}),
        ("Pa/2", {"partial", "incorrect"}),
        ("40000", {"partial", "incorrect"}),
        ("Pab/L", {"invalid"}),
        ("P/0", {"invalid"}),
    ],
)
def test_a_value_must_be_right_for_all_values_of_the_symbols(value, verdicts):
    drawn = sketch(["0", value, "0"], ["linear"], ["linear"])
    assert mark_answer(key_of(ANYWHERE), drawn).verdict in verdicts


def test_where_one_product_scales_the_diagram_a_multiple_of_it_will_do():
    key = key_of("{sketch: moment, in_terms_of: [w, L]}", *UNIFORM)
    for at, value in (("L/2", "wL^2/8"), ("0.5", "1/8"), (".5L", "0.125wL²")):
        assert mark_answer(key, sketch(["0", "0"], ["concave-down", at, value])).score == 1
    assert mark_answer(key, sketch(["0", "0"], ["concave-down", "L/2", "wL/8"])).score < 1
    assert "answer" not in key.layout()["algebra"] and key.algebra.scale == "wL²"


def test_a_deflection_and_a_peak_that_moves_with_the_symbols():
    key = key_of("{sketch: deflection, in_terms_of: [w, L, EI]}", *UNIFORM)
    assert mark_answer(key, sketch(["0", "0"], ["concave-up", "L/2", "-5wL^4/(384E*I)"])).score == 1
    key = key_of("{sketch: moment, in_terms_of: [w, a, L]}", *PARTLY)
    peak = ["concave-down", "a - a^2/(2L)", "w*a^2*(2L - a)^2/(8L^2)"]
    assert mark_answer(key, sketch(["0", "wa^2(L-a)/(2L)", "0"], peak, ["linear"])).score == 1


def test_lengths_may_stay_numbers():
    fixed = (
        "L: {min: 4, max: 8, step: 0.5, unit: m}",
        "L: 6 m",
        "a: {min: 1, max: 3, step: 0.5, unit: m}",
        "a: 2 m",
    )
    key = key_of("{sketch: moment, in_terms_of: [P]}", *fixed)
    assert mark_answer(key, sketch(["0", "4P/3", "0"], ["linear"], ["linear"])).score == 1
    assert key.algebra.units == ["kN", "m"]


@pytest.mark.parametrize(
    ("question", "changes"),
    [
        (ANYWHERE, ()),
        ("{sketch: moment, in_terms_of: [w, a, L]}", PARTLY),
        ("{sketch: shear, in_terms_of: [w, L]}", UNIFORM),
        ("{sketch: shear, in_terms_of: [P]}", ()),
    ],
)
def test_it_is_worded_linted_and_worked(question, changes):
    variant, _ = asking(question, *changes)
    assert "in terms of" in present(variant).questions["sag"].text
    assert [finding.message for finding in lint(variant.template, 1)] == []
    assert "Sketch the" in worked_solution(variant).html


def test_a_shape_that_the_symbols_leave_open_is_refused():
    with pytest.raises(TemplateError, match="depends on the sizes of the symbols"):
        asking("{sketch: deflection, in_terms_of: [P, a, L, EI]}")


def test_a_sketch_in_numbers_is_no_answer_to_one_in_symbols():
    assert not asks_alike(key_of("{sketch: moment}"), key_of(ANYWHERE), {})
    assert asks_alike(key_of(ANYWHERE), key_of(ANYWHERE, "down: P", "up: P"), {})
