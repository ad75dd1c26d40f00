from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.figures import inline
from grader.figures.lettering import literal, measure, plain, runs, svg_spans, wrap
from grader.figures.markup_html import to_html
from grader.notation.reading.formulas import read_template_formula

NAMES = ["P", "L", "E", "I", "a", "w0", "theta_B", "dT", "sag", "x"]


@pytest.mark.parametrize(
    ("value", "unit", "shown"),
    [
        ("30", "kN", "30 kN"),
        ("-0.125", "in", "−0.125 in"),
        ("240e6", "mm^4", "240 × 10⁶ mm⁴"),
        ("1.2e-5", "1/K", "12 × 10⁻⁶ /K"),
        ("1234567.891", "N", "1.234567891 × 10⁶ N"),
        ("14/3", "m", "14/3 m"),
        ("30", "deg", "30°"),
        ("0.3", "", "0.3"),
    ],
)
def test_a_quantity_keeps_every_digit(value, unit, shown):
    assert plain(inline.quantity(Fraction(value), unit)) == shown


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("2*L/3", "2L/3"),
        ("P*L^3/(3*E*I)", "PL³/(3EI)"),
        ("w0*(1 - x/L)^2", "w0(1 − x/L)²"),
        ("L - (a + (1.3 m))", "L − (a + 1.3 m)"),
        ("L/sqrt(3)", "L/√3"),
        ("sqrt(a*L)", "√(aL)"),
        ("(2 kN)*x", "(2 kN)x"),
        ("L*2", "L × 2"),
        ("theta_B*dT/(48*sag)", "θ_BΔT/(48 sag)"),
        ("a/(L/2)", "a/(L/2)"),
    ],
)
def test_a_formula_on_one_line_keeps_its_meaning(formula, shown):
    assert plain(inline.formula(read_template_formula(formula, NAMES))) == shown


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.text(st.sampled_from("$_^{}\\<>&\"'ab 1é\x00")))
def test_literal_text_stays_text(text):
    markup, expected = literal(text), text.replace("\x00", " ")
    assert not any(run.maths or run.level for run in runs(markup))
    for written in (svg_spans(markup, 16), to_html(markup)):
        element = ElementTree.fromstring(f"<p>{written}</p>")
        assert (len(element), element.text or "") == (0, expected)


def test_a_long_formula_wraps_and_stays_italic():
    lines = wrap("(1) $wL^{2} + Pa + Pb − Qc + Rd$ at 3\u00a0m", 15, 80)
    assert " ".join(map(plain, lines)) == "(1) wL² + Pa + Pb − Qc + Rd at 3 m"
    assert max(measure(line, 15).width for line in lines) <= 80
    italic = "".join(run.text for line in lines for run in runs(line) if run.italic)
    assert italic == "wLPaPbQcRd"


def test_generated_maths_is_mathml_that_keeps_its_punctuation():
    assert to_html("at $M_{A}$, take") == (
        'at <span class="quantity"><math><msub><mi>M</mi><mrow><mi>A</mi></mrow></msub></math>,'
        "</span> take"
    )
