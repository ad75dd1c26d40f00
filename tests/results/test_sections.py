"""Sections in templates. Expected values are textbook formulas, worked here in floats."""

from math import pi

import pytest

from grader import TemplateError
from grader.lint.agreement import disagreements
from grader.presenting.present import present
from tests.support.templates import template

RECTANGLE = "shape: rectangle, width: 100 mm, depth: 200 mm"
SPAN = """\
beam:
  length: 4 m
  supports: [{type: pin, at: 0}, {type: roller, at: 4 m}]
  loads: [{type: force, at: 1 m, down: 8 kN}]
"""
STEPPED = (
    SPAN
    + """\
  EI:
    - {to: 2 m, cross_section: {shape: rectangle, width: 100 mm, depth: 200 mm}}
    - {to: 4 m, cross_section: {shape: rectangle, width: 100 mm, depth: 100 mm}}
"""
)
ON_A_PLATE = f"""\
cross_section:
  moment: 10 kN*m
  parts:
    - {{{RECTANGLE}, bottom: 10 mm, E: 10 GPa}}
    - {{shape: rectangle, width: 100 mm, depth: 10 mm, E: 200 GPa}}
"""
OWN_WEIGHT = "distributed, down: (25 kN/m^3)*area()"
PLATE_I = 100 * 200**3 / 12 + 2000 * 10**3 / 12 + 2 * 20_000 * 52.5**2


def alone(section):
    return f"cross_section: {{{section}}}\n"


def built(*parts):
    return "cross_section:\n  parts:\n" + "".join(f"    - {{{part}}}\n" for part in parts)


def variant_of(source, ask, how="unit: mm", seed=0):
    return template(f"{source}questions:\n  it: {{ask: '{ask}', {how}}}\n").variant(seed)


@pytest.mark.parametrize(
    ("source", "ask", "unit", "value"),
    [
        (STEPPED, "bending_stress(top, 2 m, left)", "MPa", -4e6 / (100 * 200**2 / 6)),
        (STEPPED, "bending_stress(top, 2 m, right)", "MPa", -4e6 / (100 * 100**2 / 6)),
        (STEPPED, "shear_stress(centroid(), 3 m)", "MPa", 1.5 * 2000 / 10_000),
        (STEPPED, "shear_flow(top - (50 mm), 1 m, left)", "N/mm", 6000 * 375e3 * 12 / 8e8),
        (STEPPED, "second_moment(3 m)", "mm^4", 1e8 / 12),
        (ON_A_PLATE, "centroid()", "mm", 57.5),
        (ON_A_PLATE, "bending_stress(bottom)", "MPa", 20 * 1e7 * 57.5 / PLATE_I),
        (ON_A_PLATE, "bending_stress(10 mm, 1)", "MPa", 1e7 * 47.5 / PLATE_I),
        (ON_A_PLATE, "max_compressive_stress()", "MPa", 1e7 * 152.5 / PLATE_I),
        (alone("name: W14x30, moment: 420 kip*in"), "max_bending_stress()", "ksi", 420 / 42),
        (
            alone(RECTANGLE) + SPAN.replace("force, at: 1 m, down: 8 kN", OWN_WEIGHT),
            "max_bending_stress()",
            "MPa",
            (0.5 * 4000**2 / 8) / (100 * 200**2 / 6),
        ),
        (alone(RECTANGLE), "top - centroid()", "mm", 100),
        ("parameters: {top: 30 mm}\n" + alone(RECTANGLE), "first_moment(top)", "mm^3", 255e3),
        (
            built("name: W14x30", "shape: rectangle, width: 8.85 in, depth: 1 in, bottom: -1 in"),
            "second_moment()",
            "in^4",
            291 + 8.85 / 12 + 2 * 8.85 * 3.7**2,
        ),
        (
            built(RECTANGLE, "shape: rectangle, width: 100 mm, depth: 20 mm, hole: true"),
            "section_modulus()",
            "mm^3",
            100 * 180**2 / 6,
        ),
        (
            built(
                f"{RECTANGLE}, E: 20 GPa",
                "shape: circle, diameter: 20 mm, bottom: 30 mm, hole: true",
                "shape: circle, diameter: 20 mm, bottom: 30 mm, E: 200 GPa",
            ),
            "area()",
            "mm^2",
            20_000 + 9 * 100 * pi,
        ),
        (
            "parameters: {t: {unit: mm}}\n" + alone("shape: tube, diameter: 100 mm, thickness: t"),
            "solve(area() = pi*(900 mm^2), t)",
            "mm",
            10,
        ),
        (
            "parameters: {d: {unit: mm}}\n" + alone("shape: circle, diameter: d") + SPAN,
            "solve(max_bending_stress() = (100 MPa), d)",
            "mm",
            (32 * 6e6 / (100 * pi)) ** (1 / 3),
        ),
    ],
)
def test_a_result_has_its_known_value_and_the_second_solver_agrees(source, ask, unit, value):
    variant = variant_of(source, ask, f"unit: {unit}")
    assert variant.answers["it"].value == pytest.approx(value, rel=1e-9)
    assert list(disagreements(variant)) == []


@pytest.mark.parametrize(
    ("section", "ask", "symbols", "formula"),
    [
        ("shape: circle, diameter: h, shear: V", "max_shear_stress()", "V, h", "16V/(3 pi h^2)"),
        (
            "shape: triangle, width: b, depth: h, shear: V",
            "max_shear_stress()",
            "V, b, h",
            "3V/(b h)",
        ),
        ("shape: tube, diameter: h, thickness: t", "area()", "h, t", "pi t (h - t)"),
        (
            "shape: i, width: b, depth: h, web: t, flange: t",
            "section_modulus()",
            "b, h, t",
            "(b h^3 - (b - t)(h - 2t)^3)/(6h)",
        ),
        (
            "shape: tee, width: 4*t, depth: 5*t, web: t, flange: t, shear: V",
            "max_shear_stress()",
            "V, t",
            "(3.25^2/2) V/((109/6) t^2)",
        ),
    ],
)
def test_a_section_is_worked_in_symbols(section, ask, symbols, formula):
    source = "parameters: {b: 80 mm, h: 120 mm, t: 10 mm, V: 5 kN}\n" + alone(section)
    variant = variant_of(source, ask, f"in_terms_of: [{symbols}]")
    assert variant.mark({"it": formula})["it"].verdict == "correct"
    assert list(disagreements(variant)) == []


def test_a_formula_follows_the_rolled_section_that_each_student_drew():
    source = "parameters: {p: {sections: [W14x30, W16x36]}, M: {unit: kip*in}}\n"
    source += alone("name: p, moment: M")
    source += "questions:\n  it: {ask: max_bending_stress(), in_terms_of: [M], units: [kip, in]}\n"
    problem, moduli = template(source), {"W14x30": 42, "W16x36": 56.5}
    variants = [problem.variant(seed) for seed in range(8)]
    assert {each.labels["p"] for each in variants} == moduli.keys()
    for each in variants:
        assert each.mark({"it": f"M/{moduli[each.labels['p']]}"})["it"].verdict == "correct"


@pytest.mark.parametrize(
    ("source", "ask", "line", "words"),
    [
        (
            alone("shape: i, width: 1 m, depth: 1 m, web: 1 cm,\n  flange: 50 cm"),
            "top",
            2,
            "flanges meet",
        ),
        (alone("shape: tee, width: 1 cm, depth: 1 m, web: 2 cm, flange: 1 cm"), "top", 1, "wider"),
        (alone("shape: tube, diameter: 1 m, thickness: 0.6 m"), "top", 1, "no bore"),
        (alone("shape: circle, diameter: -1 m"), "top", 1, "greater than zero"),
        (alone("shape: circle, width: 1 m"), "top", 1, "has no `width`"),
        (alone("name: W14x31"), "top", 1, "did you mean `W14x30`"),
        (alone("name: W250x33"), "top", 1, "did you mean `W250x32.7`"),
        (alone("name: IPE301"), "top", 1, "did you mean `IPE300`"),
        (built(RECTANGLE, f"{RECTANGLE}, bottom: 199 mm"), "top", 4, "parts 1 and 2 overlap"),
        (built(RECTANGLE, "shape: circle, diameter: 101 mm, hole: true"), "top", 4, "not wholly"),
        (built(RECTANGLE, f"{RECTANGLE}, hole: true"), "top", 1, "leave nothing"),
        (built(f"{RECTANGLE}, E: 1 GPa", f"{RECTANGLE}, offset: 1 m"), "top", 4, "needs one"),
        (alone(RECTANGLE), "first_moment(201 mm)/area()", 3, "outside the cross-section"),
        (alone(RECTANGLE), "top*max_bending_stress()/(1 Pa)", 3, "needs a `moment`"),
        (ON_A_PLATE, "top*bending_stress(10 mm)/(1 Pa)", 7, "two materials"),
        (STEPPED, "centroid()", 9, "add a position"),
        (alone(RECTANGLE) + SPAN + "  EI: 1 MN*m^2\n", "top", 6, "`E` in place of `EI`"),
        (alone(RECTANGLE) + SPAN, "max_deflection()", 7, "`E`"),
        (alone(f"{RECTANGLE}, moment: 1 N*m") + SPAN, "top", 1, "no beam"),
        (SPAN + "  E: 1 GPa\n", "max_deflection()", 5, "needs a `cross_section`"),
        (SPAN, "centroid()", 6, "needs a `cross_section`"),
    ],
)
def test_a_fault_is_told_with_its_line(source, ask, line, words):
    with pytest.raises(TemplateError) as error:
        _ = variant_of(source, ask).answers
    (finding,) = error.value.findings
    assert words in finding.message
    assert finding.line == line


def test_the_student_is_told_the_sizes_and_never_the_rigidity():
    source = "parameters: {b: 100 mm, E: 12 GPa}\n"
    source += alone("shape: rectangle, width: b, depth: 2*b") + SPAN + "  E: E\n"
    shown = present(variant_of(source, "bending_stress(top - (20 mm), 2 m)", "unit: MPa"))
    assert "rectangle of width 100 mm and depth 200 mm" in shown.statement
    assert "12 GPa" in shown.statement
    assert "800" not in shown.statement + shown.figure_text
    assert shown.questions["it"].text == (
        "Find the bending stress at a level 20 mm below the top, in the section at x = 2 m."
    )
