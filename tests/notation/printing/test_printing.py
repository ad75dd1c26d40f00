from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

from grader.notation.printing.formats import (
    format_number,
    to_latex,
    to_mathml,
    to_text,
    unit_latex,
    unit_mathml,
    unit_text,
)
from grader.notation.reading.formulas import read_template_formula
from grader.notation.tree import Name, Number, Power, Product
from tests.support.formulas import SYMBOLS, any_formula

NAMES = [*SYMBOLS, "E", "Me", "dT", "P1", "w_found", "rise"]


def read(text):
    return read_template_formula(text, NAMES)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(any_formula)
def test_a_printed_formula_reads_back_the_same(formula):
    assert read(to_text(formula)) == formula


@settings(max_examples=80, derandomize=True, deadline=None)
@given(any_formula)
def test_mathml_gives_each_element_its_number_of_parts(formula):
    parts = {"mfrac": 2, "msup": 2, "msub": 2, "mroot": 2, "math": 1}
    for element in ElementTree.fromstring(to_mathml(formula)).iter():
        assert len(element) == parts.get(element.tag, len(element))


@pytest.mark.parametrize(
    ("typed", "text", "latex"),
    [
        ("-Pa^2(3L-a)/6EI", "-P*a^2*(3*L - a)/(6*EI)", r"-\frac{P a^{2} \left(3 L-a\right)}{6 EI}"),
        ("2<x-a>", "2*<x - a>^1", r"2 \left\langle x-a\right\rangle"),
        ("EI^2", "EI^2", r"\left(EI\right)^{2}"),
        ("2*3^2", "2*3^2", r"2\times 3^{2}"),
        ("2*(1/3)", "2*(1/3)", r"2\times \frac{1}{3}"),
        ("L^(3/2)", "L^(3/2)", "L^{3/2}"),
        ("1.20e-5*L", "0.000012*L", r"1.20\times 10^{-5} L"),
        ("Me*P1*w_0*dT", "Me*P1*w_0*dT", r"M_{e} P_{1} w_{0} \Delta T"),
        ("asin(θ)", "asin(theta)", r"\arcsin\left(\theta \right)"),
        ("L - (1.5 m)", "L - (1.5 m)", r"L-1.5\,\mathrm{m}"),
        ("0 < a <= L", "0 < a <= L", r"0<a\le L"),
    ],
)
def test_text_and_latex(typed, text, latex):
    assert (to_text(read(typed)), to_latex(read(typed))) == (text, latex)


@pytest.mark.parametrize(
    "typed",
    ["200 MN/m²", "L(03m⁻¹)", r"200\frac{\mathrm{N}}{\mathrm{mm}^2}", "20<x-1,0> - 180<x-3.00>"],
)
def test_what_fuzzing_found_reads_back_the_same(typed):
    assert read(to_text(read(typed))) == read(typed)


def test_mathml_of_a_fraction():
    assert to_mathml(read("L^2/8")) == (
        "<math><mfrac><msup><mi>L</mi><mn>2</mn></msup><mn>8</mn></mfrac></math>"
    )


def test_a_fraction_that_never_ends_is_bracketed_where_it_must_be():
    third = Number(Fraction(1, 3))
    assert to_text(Product((Power(Name("L"), third), third))) == "L^(1/3)*(1/3)"


def test_names_and_units_stay_text_in_mathml():
    assert "<script" not in to_mathml(Name("<script>")) + unit_mathml("<script>")
    assert ElementTree.fromstring(to_mathml(read("a < L"))).find(".//mo").text == "<"


@pytest.mark.parametrize(
    ("value", "figures", "text"),
    [
        (-8.307692, 3, "-8.31"),
        (2.675, 3, "2.68"),
        (Fraction(2, 3), 4, "0.6667"),
        (1234567, 3, "1230000"),
        (2.4e8, 3, "2.4e8"),
        (0.0001234, 2, "0.00012"),
        (1.2e-5, 3, "1.2e-5"),
        (999.96, 4, "1000"),
        (-0.0, 3, "0"),
    ],
)
def test_format_number(value, figures, text):
    assert format_number(value, figures) == text


def test_units_are_set_upright_with_raised_powers():
    assert [unit_text(unit) for unit in ("kN*m^2", "N/mm2", "K^-1", "deg", "percent", "1")] == [
        "kN·m²",
        "N/mm²",
        "K⁻¹",
        "°",
        "%",
        "",
    ]
    assert unit_latex("kN*m^2") == r"\mathrm{kN\cdot m^{2}}"
    assert unit_mathml("in^4") == '<msup><mi mathvariant="normal">in</mi><mn>4</mn></msup>'
