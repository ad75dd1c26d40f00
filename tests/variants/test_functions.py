"""Every function that can be read works in a template, or is a fault with a line."""

import math

import pytest

from grader.lint import lint
from grader.marking.answers import mark_answer
from grader.notation.names import FUNCTION_SPELLINGS
from grader.templates.faults import TemplateError
from grader.worked.standalone_page import render_page
from tests.support.templates import changed, template

FORMULAS = """\
parameters: {u: %s}
statement: Take {u}.
questions:
  number: {ask: '%s'}
  formula: {ask: '%s', in_terms_of: [u]}
"""


@pytest.mark.parametrize("name", sorted(set(FUNCTION_SPELLINGS.values()) - {"log"}))
def test_every_function_that_is_read_gives_a_key_and_a_solution(name):
    argument = 2 if name in ("asec", "acsc") else 0.5
    call = f"{name}(u, 1)" if name in ("min", "max") else f"{name}(u)"
    problem = template(FORMULAS % (argument, call, call))
    assert [finding for finding in lint(problem, 1) if finding.severity == "fault"] == []
    variant = problem.variant(0)
    assert mark_answer(variant.answers["formula"], call).verdict == "correct"
    assert "Answer" in render_page(variant, solution=True)


@pytest.mark.parametrize("name", ["sinh", "cosh", "tanh"])
def test_a_hyperbolic_function_has_its_value(name):
    keys = template(FORMULAS % (0.5, f"{name}(u)", f"{name}(u)")).variant(0).answers
    assert keys["number"].value == pytest.approx(getattr(math, name)(0.5))


@pytest.mark.parametrize(
    "load",
    [
        "{type: force, at: C, down: P*sinh(9000)}",
        "{type: force, at: C, down: P*cosh(L)}",
        "{type: distributed, down: P/L*sinh(x/L)}",
    ],
)
def test_a_function_that_cannot_be_worked_out_is_a_fault_on_its_line(load):
    with pytest.raises(TemplateError, match=r"span\.yaml:16: "):
        _ = template(changed("{type: force, at: C, down: P}", load)).variant(0).answers
