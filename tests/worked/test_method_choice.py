import pytest

from grader.lint import lint
from grader.worked import MethodNotApplicable, methods, worked_solution
from tests.support.textbook_beams import CANTILEVER, HEAT, PROPPED, SPAN, TWO_SPANS, variant_of

SAG = "ask: deflection(C), unit: mm"
REACTION = "ask: reaction(A), unit: kN"
STEPPED = "[{to: C, value: 2*EI}, {to: B, value: EI}]"


@pytest.mark.parametrize(
    ("beam", "question", "method"),
    [
        (SPAN, SAG, "superposition"),
        (SPAN, "ask: max_deflection(), unit: mm", "macaulay"),
        (SPAN, 'ask: "tangential_deviation(B, A)", unit: mm', "moment-area"),
        (SPAN, "ask: strain_energy(), unit: J", "energy"),
        (SPAN, 'ask: "fd_deflection(C, 3)", unit: mm', "finite-differences"),
        (SPAN, "ask: moment(x), in_terms_of: [P, L]", "macaulay"),
        (SPAN, "sketch: moment", None),
        (SPAN, REACTION, None),
        (CANTILEVER, "ask: slope(x), in_terms_of: [w, L, EI]", "integration"),
        (CANTILEVER | {"EI": STEPPED}, SAG, "rigidized-parts"),
        (PROPPED, REACTION, "compatibility"),
        (TWO_SPANS, REACTION, "three-moment"),
    ],
)
def test_with_no_method_named_a_fitting_one_is_chosen(beam, question, method):
    assert worked_solution(variant_of(beam, question)).method == method


@pytest.mark.parametrize(
    ("beam", "question", "method", "reason"),
    [
        (CANTILEVER, SAG, "three-moment", "only one support"),
        (PROPPED | {"hinges": "C"}, SAG, "three-moment", "hinge"),
        (PROPPED | {"EI": STEPPED}, SAG, "three-moment", "one rigidity within each span"),
        (CANTILEVER, SAG, "compatibility", "no redundant"),
        (CANTILEVER | {"loads": HEAT}, SAG, "reciprocity", "heat"),
        (SPAN, SAG, "finite-differences", "only an estimate"),
        (SPAN, 'ask: "fd_deflection(C, 3)", unit: mm', "macaulay", "finite differences"),
        (SPAN, REACTION, "moment-area", "Equilibrium alone"),
    ],
)
def test_a_method_that_does_not_apply_says_why(beam, question, method, reason):
    variant = variant_of(beam, question)
    assert reason in methods(variant)[method]
    with pytest.raises(MethodNotApplicable, match=reason):
        worked_solution(variant, method)


def test_an_unknown_method_is_refused():
    with pytest.raises(MethodNotApplicable, match="no such method"):
        worked_solution(variant_of(SPAN, SAG), "guessing")


def unfit(more):
    findings = lint(variant_of(CANTILEVER, SAG, more=more).template, seeds=1)
    return [finding for finding in findings if finding.code == "unfit-method"]


def test_lint_warns_of_a_method_that_does_not_apply_and_another_is_used():
    (finding,) = unfit("method: three-moment")
    assert (finding.severity, finding.line) == ("warning", 15)
    assert "only one support" in finding.message
    assert "`moment-area`" in finding.message
    variant = variant_of(CANTILEVER, SAG, more="method: three-moment")
    assert worked_solution(variant).method == "superposition"


@pytest.mark.parametrize(
    "more", ["", "method: moment-area", "method: three-moment\nwaive: {unfit-method: Intended.}"]
)
def test_lint_accepts_a_method_that_applies_or_is_waived(more):
    assert unfit(more) == []
