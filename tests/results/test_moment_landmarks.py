"""Greatest moments and points of contraflexure. Expected values are by hand, in kN and m."""

import pytest

from grader import TemplateError
from grader.lint import lint
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.queries import Queries
from grader.mechanics.second_solver.confirmation import Confirmation
from grader.mechanics.solver.solver import analyse
from tests.support.random_structures import random_beam
from tests.support.textbook_beams import (
    CANTILEVER,
    OVERHANG,
    PROPPED,
    SPAN,
    TWO_SPANS,
    UNIFORM,
    WALL,
    assert_says,
    lines_of,
    variant_of,
)
from tests.support.whole_problems import assert_sound, page_of, values_of

BUILT_IN = CANTILEVER | {"supports": WALL + ", {type: fixed, at: B}"}
COUPLE = SPAN | {"loads": "{type: couple, at: C, clockwise: 12 kN*m}"}
LENGTH, MOMENT = "ask: '{}', unit: m".format, "ask: '{}', unit: kN*m".format


def test_a_propped_cantilever_has_its_textbook_landmarks():
    asked = [MOMENT("max_sagging_moment()"), LENGTH("max_sagging_moment_at()")]
    asked += [MOMENT("max_hogging_moment()"), LENGTH("contraflexure()")]
    variant = variant_of(PROPPED, *asked)
    assert list(values_of(variant).values()) == [13.5, 2.5, -24, 1]
    assert "distance from A to the first point of contraflexure" in page_of(variant)
    assert_says(lines_of(None, PROPPED, *asked), "Largest sagging moment", "= 0 so x = 1 m")
    assert_sound(variant)


@pytest.mark.parametrize(
    ("beam", "ask", "value"),
    [
        (COUPLE, "contraflexure()", 2),
        (PROPPED | {"hinges": "C"}, "contraflexure()", 2),
        (BUILT_IN, "contraflexure(2)", 2 + 2 / 3**0.5),
        (BUILT_IN, "max_hogging_moment_at()", 0),
        (TWO_SPANS, "max_sagging_moment_at(A, B)", 13.5 / 12),
    ],
)
def test_a_jump_or_a_hinge_counts_and_of_equals_the_leftmost_is_given(beam, ask, value):
    assert values_of(variant_of(beam, LENGTH(ask))) == {"q0": pytest.approx(value)}
    assert lines_of(None, beam, LENGTH(ask))


@pytest.mark.parametrize(
    ("beam", "ask", "typed"),
    [
        (PROPPED, "max_sagging_moment()", "9wL^2/128"),
        (PROPPED, "max_hogging_moment()", "-wL^2/8"),
        (PROPPED, "contraflexure()", "L/4"),
        (BUILT_IN, "contraflexure()", "L(3 - sqrt(3))/6"),
        (OVERHANG | {"loads": UNIFORM}, "contraflexure()", "2L/3"),
    ],
)
def test_they_are_found_in_symbols(beam, ask, typed):
    question = f"ask: '{ask}', in_terms_of: [w, L]"
    assert variant_of(beam, question).mark({"q0": typed})["q0"].verdict == "correct"
    assert lines_of(None, beam, question)


def test_symbols_must_be_settled_by_require():
    beam = OVERHANG | {"loads": UNIFORM, "points": "B: a, C: L", "parameters": "a: 6 m"}
    question = "ask: contraflexure(), in_terms_of: [a, L]"
    variant = variant_of(beam, question, more="require: [L/2 < a < L]")
    assert variant.mark({"q0": "L(2a - L)/a"})["q0"].verdict == "correct"
    with pytest.raises(TemplateError, match="`require`"):
        _ = variant_of(beam, question, more="require: [a < L]").answers


TWO_COUPLES = (
    "{type: couple, at: C, clockwise: 5 kN*m}, {type: couple, at: A, counterclockwise: 5 kN*m}, "
    "{type: couple, at: D, clockwise: 5 kN*m}, {type: couple, at: B, counterclockwise: 5 kN*m}"
)


@pytest.mark.parametrize(
    ("beam", "question", "message"),
    [
        (SPAN, MOMENT("max_hogging_moment()"), "no hogging moment"),
        (CANTILEVER, LENGTH("max_sagging_moment_at()"), "no sagging moment"),
        (CANTILEVER, LENGTH("contraflexure()"), "never changes sign"),
        (BUILT_IN | {"hinges": "C"}, LENGTH("contraflexure()"), "never changes sign"),
        (PROPPED, LENGTH("contraflexure(2)"), "only once"),
        (PROPPED, LENGTH("contraflexure(0)"), "counted from 1"),
        (PROPPED, LENGTH("contraflexure(1.5)"), "whole number"),
        (SPAN | {"loads": TWO_COUPLES}, LENGTH("contraflexure()"), "whole stretch"),
    ],
)
def test_one_that_is_not_there_is_a_fault(beam, question, message):
    with pytest.raises(TemplateError, match=message):
        _ = variant_of(beam, question).answers


def test_lint_warns_only_of_an_equal_moment_with_the_same_sign():
    def warns(ask):
        findings = lint(variant_of(BUILT_IN, LENGTH(ask)).template, 1)
        return "equal-maxima" in {each.code for each in findings}

    assert warns("max_hogging_moment_at()")
    assert not warns("max_sagging_moment_at()")


@pytest.mark.parametrize("seed", range(12))
def test_the_second_solver_confirms_them_on_a_random_beam_and_refuses_a_neighbour(seed):
    analysis = analyse(random_beam(seed), Region())
    queries, second = Queries(analysis), Confirmation(analysis)
    assert second.confirms_curvature(queries)
    assert second.confirms_redundants(queries.indeterminacy())
    assert not second.confirms_redundants(queries.indeterminacy() + 1)
    try:
        at = queries.contraflexure(1, None)
    except MechanicsError:
        return
    assert second.confirms_contraflexure(1, None, at)
    assert not second.confirms_contraflexure(2, None, at)
    assert not second.confirms_contraflexure(1, None, at * 99 / 100)
    for sense in (1, -1):
        found = queries.greatest_moment(sense, None)
        assert second.confirms_extreme("moment", None, found, sense)
        assert not second.confirms_extreme("moment", None, found, -sense)


def test_a_prompt_gives_each_of_them_a_symbol_of_its_own():
    asked = (
        LENGTH("deflection(contraflexure())"),
        "ask: max_sagging_moment()/abs(max_hogging_moment())",
    )
    page = page_of(variant_of(PROPPED, *asked))
    assert "where x1 is" in page
    assert "M_sag/|M_hog|" in page


def test_the_working_for_a_hogging_moment_does_not_look_for_the_sagging_peak():
    assert "Differentiate" not in lines_of(None, PROPPED, MOMENT("max_hogging_moment()"))
