from dataclasses import replace

import pytest
from sympy import Rational

from grader.lint import lint
from grader.mechanics import queries
from grader.variants import scope
from tests.support.templates import SPAN, changed, template

ASK = "ask: deflection(C), unit: mm"
UNIFORM = ("{type: force, at: C, down: P}", "{type: distributed, down: P/L}")


def findings(source, seeds=30):
    return lint(template(source), seeds)


def codes(source, severity):
    return {finding.code for finding in findings(source) if finding.severity == severity}


def test_a_sound_template_has_no_findings():
    assert (
        findings(changed(ASK, ASK + "}\n  curve: {ask: slope(x), in_terms_of: [P, a, L, EI]")) == []
    )


@pytest.mark.parametrize(
    ("code", "edits"),
    [
        ("rarely-met", ("[a < L]", "[L = 8 m, a = 1 m]")),
        ("few-variants", ("{min: 4, max: 8, step: 0.5, unit: m}", "6 m")),
        ("hardly-varies", (*UNIFORM, ASK, "ask: reaction(A)/P, unit: percent")),
        ("near-zero", (*UNIFORM, ASK, "ask: slope(L/2 + a/1000), unit: rad")),
        ("steep-slope", ("65 MN*m^2", "65 kN*m^2")),
        ("equal-maxima", (*UNIFORM, ASK, "ask: max_slope(), unit: rad")),
        ("mistake-passes", ("[a < L]", "[a > 0.4*L]", "deflection(C)", "max_deflection()")),
    ],
)
def test_a_warning_is_given_unless_it_is_waived(code, edits):
    source = changed(*edits)
    assert code in codes(source, "warning")
    assert codes(source, "fault") == set()
    assert code not in codes(
        source + f"waive: {{{code}: It is the point of the problem.}}", "warning"
    )


def test_equal_maxima_do_not_matter_when_only_the_size_is_asked_for():
    assert findings(changed(*UNIFORM, ASK, "ask: abs(max_slope()), unit: rad")) == []


def test_seeds_that_fail_are_one_fault_with_an_example():
    source = changed("min: 1, max: 3", "min: 1, max: 6", "require: [a < L]\n", "")
    faults = [finding for finding in findings(source) if "off the beam" in finding.message]
    assert 15 in [fault.line for fault in faults]
    seed = int(faults[0].message.split("(seed ")[1].split(";")[0])
    drawn = template(source).variant(seed).parameters
    assert drawn["a"].value > drawn["L"].value


def test_a_value_that_is_needed_and_never_shown_is_a_fault():
    source = changed(
        "  EI: 65",
        "  Z: 500 cm^3\n  EI: 65",
        ASK,
        "ask: moment(C)/Z, unit: MPa, prompt: Find the stress.",
    )
    (fault,) = findings(source + "statement: A beam is loaded as shown.")
    assert (fault.severity, fault.line) == ("fault", 6)
    assert "needs Z" in fault.message
    assert findings(source + "statement: Its section modulus is {Z}.") == []


def test_a_value_shown_so_rounded_that_the_answer_moves_is_a_fault():
    source = """
parameters: {d: {min: 101, max: 199, step: 1, unit: mm}}
let: {rim: pi*d}
statement: The rim is {rim} round.
questions:
  excess: {ask: rim - 3.14159*d, unit: mm, prompt: How far is the rule of thumb out?}
"""
    assert "shown-rounded" in codes(source, "fault")


def test_a_wrong_solver_is_caught_by_the_second(monkeypatch):
    def too_stiff(structure, region, analyse=scope.analyse):
        (member,) = structure.members
        steps = tuple(replace(step, EI=step.EI * Rational(1001, 1000)) for step in member.steps)
        stiffer = analyse(replace(structure, members=(replace(member, steps=steps),)), region)
        return replace(stiffer, structure=structure)

    monkeypatch.setattr(
        scope.Scope, "analysis", property(lambda s: too_stiff(s.structure, s.region))
    )
    assert "solvers-disagree" in codes(SPAN, "fault")


def test_a_wrong_maximum_is_caught_by_the_second_solver(monkeypatch):
    def midspan(curve):
        middle = curve.breaks[-1] / 2
        return queries.Extreme(middle, curve.at(middle))

    monkeypatch.setattr(queries, "extreme", midspan)
    assert "solvers-disagree" in codes(changed("deflection(C)", "max_deflection()"), "fault")


def test_a_formula_that_does_not_hold_for_the_drawn_values_is_a_fault():
    source = changed(
        "[20, 30, 40]", "[-20, -30]", ASK, "ask: abs(reaction(B)), in_terms_of: [P, a, L]"
    )
    assert "key-differs" in codes(source, "fault")


def test_lint_stops_when_its_time_is_up():
    calls = []
    lint(template(), 200, seconds=0, progress=lambda: calls.append(1))
    assert calls == [1]
