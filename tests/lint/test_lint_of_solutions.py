"""Lint holds each worked solution's answers against the key."""

import pytest

from grader.lint import lint, lint_solution
from grader.solutions.method import Method
from tests.support.templates import SPAN, changed, template
from tests.support.viaduct import VIADUCT

ASK = "ask: deflection(C), unit: mm"


def spoil(monkeypatch, title):
    """Makes one method's slopes and deflections 0.1% too large, well within any tolerance."""
    worked = Method._worked

    def spoilt(self, quantity, spot):
        value = worked(self, quantity, spot)
        is_hit = title in self.title.lower() and quantity in ("slope", "deflection")
        return value * 1001 / 1000 if is_hit else value

    monkeypatch.setattr(Method, "_worked", spoilt)


def faults(source):
    return [each for each in lint(template(source), 2) if each.severity == "fault"]


@pytest.mark.parametrize(
    "ask", [ASK, "ask: deflection(C), in_terms_of: [P, a, L, EI]", "ask: slope(A), unit: rad"]
)
def test_a_broken_method_is_named_though_it_is_not_the_usual_one(monkeypatch, ask):
    assert faults(changed(ASK, ask)) == []
    spoil(monkeypatch, "recipro")
    [fault] = faults(changed(ASK, ask))
    assert fault.code == "solution-differs" and "by reciprocity" in fault.message


@pytest.mark.parametrize("ask", ["ask: slope(x), in_terms_of: [P, a, L, EI]", "sketch: deflection"])
def test_a_wrong_curve_is_found(monkeypatch, ask):
    source = changed(ASK, ask) + "method: moment-area\n"
    assert lint_solution(template(source).variant(0)) == []
    spoil(monkeypatch, "area")
    assert [each.code for each in lint_solution(template(source).variant(0))] == [
        "solution-differs"
    ]


def test_working_that_may_take_minutes_is_not_begun(monkeypatch):
    monkeypatch.setattr(Method, "__init__", lambda *_: pytest.fail("a method was started"))
    assert lint_solution(template(VIADUCT).variant(0)) == []
    assert not [each for each in lint(template(SPAN), 1, seconds=8) if each.severity == "fault"]
