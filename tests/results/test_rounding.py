import pytest

from grader import TemplateError
from grader.lint import lint
from grader.presenting.present import answer_html, present
from grader.worked.solution import worked_solution
from tests.support.templates import asking, template


def rounding(ask, unit="", more=""):
    source = f"""\
title: Rounding
parameters: {{a: 0.1 m, b: 0.2 m, h: {{unit: m}}}}
{more}
questions:
  it: {{ask: '{ask}', unit: '{unit}'}}
"""
    return template(source).variant(0)


@pytest.mark.parametrize(
    ("ask", "unit", "value"),
    [
        ("round_up(a + b, 100 mm)", "mm", 300),
        ("round_up(a + b, 1 in)", "in", 12),
        ("round_up(-b - a/2, a)", "mm", -200),
        ("round_up(solve(h^3 = 27*a^3, h), a)", "mm", 300),
        ("round_up(solve(h^5 + h*a^4 = 246*a^5, h), a)", "mm", 300),
        ("ceil(pi)", "", 4),
        ("ceil(2*sin(pi/6))", "", 1),
        ("ceil(3*h/(2*h))", "", 2),
        ("floor(-2.5)", "", -3),
        ("floor(sqrt(2)*sqrt(8))", "", 4),
    ],
)
def test_a_value_goes_to_the_next_step_and_an_exact_multiple_stays(ask, unit, value):
    variant = rounding(ask, unit)
    assert variant.answers["it"].exact == value
    assert "Round" in worked_solution(variant).html


@pytest.mark.parametrize(
    ("ask", "more", "typed", "verdict"),
    [
        ("ceil(250.2)", "", "250.9", "incorrect"),
        ("ceil(250.2)", "", "251.0", "correct"),
        ("n", "let: {n: ceil(250.2)}", "250", "incorrect"),
        ("2*ceil(250.2)", "", "501", "correct"),
        ("ceil(251)", "let: {ceil: 2}", "501", "correct"),
    ],
)
def test_marking_is_exact_only_when_the_rounding_is_outermost(ask, more, typed, verdict):
    assert rounding(ask, more=more).mark({"it": typed})["it"].verdict == verdict


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("0.3 m", "correct"),
        ("11.81 in", "correct"),
        ("11.811 in", "correct"),
        ("11.8 in", "incorrect"),
        ("0.3001 m", "incorrect"),
    ],
)
def test_an_exact_answer_needs_four_figures_in_a_unit_where_it_never_ends(typed, verdict):
    assert rounding("round_up(a + b, a)", "mm").mark({"it": typed})["it"].verdict == verdict


def test_an_exact_answer_is_shown_with_all_its_figures():
    variant = rounding("ceil(12344.2)")
    assert "12345" in answer_html(variant.answers["it"])
    assert "12345" in worked_solution(variant).html.split("solution-answer")[1]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        ("ceil(a)", "must be a pure number"),
        ("round_up(a/b)", "a value and a step"),
        ("round_up(a/b, 10 mm)", "cannot be a step for"),
        ("round_up(a/b, 0)", "more than zero"),
        ("ceil(h/a)", "h has no value"),
    ],
)
def test_a_rounding_that_cannot_be_done_says_why(ask, message):
    with pytest.raises(TemplateError, match=message):
        _ = rounding(ask).answers


def test_a_prompt_says_how_to_round():
    variant, _ = asking("{ask: 'round_up(abs(deflection(C)), 5 mm)', unit: mm}")
    prompt = present(variant).questions["sag"]
    assert " ".join(prompt.text.split()) == (
        "Find the size of the deflection at C, rounded up to a multiple of 5 mm."
    )
    assert "Only the exact answer is right." in prompt.notes


def test_lint_finds_a_hidden_value_under_a_rounding():
    source = """\
title: Nails
parameters: {L: 2.15 m, s: 0.7 m}
statement: A plank is {L} long.
questions:
  it: {ask: ceil(L/s), prompt: 'How many nails?'}
"""
    assert [each for each in lint(template(source), 1) if each.severity == "fault"]
