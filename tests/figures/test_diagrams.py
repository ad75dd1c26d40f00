"""Expected values are those of the standard tables."""

import pytest

from grader.figures.diagrams import QUANTITIES, draw_diagram
from grader.figures.labeller import Labeller
from grader.figures.plots import Note, Plot, Tick, Trace, draw_plot
from grader.mechanics.solver.solver import analyse
from grader.template_loader import load_template
from tests.support.cases import CASES
from tests.support.drawn_structures import STRUCTURES, beam, force, spread, support
from tests.support.svg_geometry import Drawing

SIMPLE = [support("pin", 0), support("roller", 8)]


def case_diagram(name, quantity):
    template = load_template(CASES / "structures" / f"{name}.yaml")
    labeller = Labeller(template.unit_for, template.dimensions)
    analysis = template.variant(0).scope().analysis
    return draw_diagram(analysis, quantity, labeller, template.convention)


@pytest.mark.parametrize(
    ("quantity", "labels"),
    [
        ("shear", ["Shear force V (kN)", "48", "−48"]),
        ("moment", ["Bending moment M (kN·m)", "96", "at x = 4 m"]),
        ("slope", ["Slope θ (10−3 rad)", "−12.8", "12.8"]),
        ("deflection", ["Deflection y (mm)", "−32", "at x = 4 m"]),
    ],
)
def test_a_uniformly_loaded_span_has_its_table_values(quantity, labels):
    figure = draw_diagram(analyse(beam(8, SIMPLE, [spread(0, 8, -12)])), quantity)
    assert set(labels) <= set(Drawing(figure.svg).labels)


def test_a_jump_has_both_values_and_a_level_stretch_has_one():
    analysis = analyse(beam(8, SIMPLE, [force(2, -40), spread(2, 8, -4)], {"A": 0, "C": 2, "B": 8}))
    assert draw_diagram(analysis, "shear").text == (
        "Shear force V (kN): 39 from A to C; −1 just right of C; −25 at B."
        " It is constant from A to C, linear from C to B."
    )


@pytest.mark.parametrize(("convention", "label"), [("up", "−32"), ("down", "32")])
def test_a_sag_is_drawn_downward_under_either_convention(convention, label):
    analysis = analyse(beam(8, SIMPLE, [spread(0, 8, -12)]))
    drawing = Drawing(draw_diagram(analysis, "deflection", convention=convention).svg)
    [(_, axis), (_, curve), *_] = drawing.lines
    assert max(y for _, y in curve) > axis[0][1] + 100
    assert label in drawing.labels


@pytest.mark.parametrize(
    ("name", "quantity", "words"),
    [
        ("simple-span-uniform-load", "deflection", "−5wL⁴/(384EI) at C"),
        ("propped-cantilever-uniform-load", "moment", "a peak of 9wL²/128 at x = 5L/8"),
        # This is zero for the values at which such a beam is first sampled.
        ("cantilever-couple-to-level-the-tip", "moment", "M − Pa at A"),
        ("two-span-central-load-and-uniform-load", "slope", "Slope θ, times EI (kN·m²): 5.5 at A"),
        ("cantilever-tip-couple", "shear", "Shear force V is zero throughout."),
    ],
)
def test_key_values_are_formulas_where_there_are_no_numbers(name, quantity, words):
    assert words in case_diagram(name, quantity).text


def test_a_long_formula_becomes_a_footnote():
    drawing = Drawing(case_diagram("simple-span-late-uniform-load-and-two-forces", "slope").svg)
    assert "(1)" in drawing.labels
    assert drawing.view[2] < 520
    assert drawing.faults() == []


@pytest.mark.parametrize("quantity", QUANTITIES)
@pytest.mark.parametrize("name", ["guided, spring and hinge", "portal", "ten spans", "crowded"])
def test_labels_stay_clear(name, quantity):
    assert Drawing(draw_diagram(analyse(STRUCTURES[name]), quantity).svg).faults() == []


def test_a_plot_labels_each_area_inside_it_and_stacks_under_another():
    areas = [
        Trace([(0, 0), (4, 10)], label="$A_{1}$"),
        Trace([(4, -10), (8, -10)], tone="red", label="$A_{2}$"),
    ]
    first = Plot("$M/EI$", areas, [Note(4, 10, "10")], [Tick(4, "$C$")])
    figure = draw_plot(first, Plot("Tangent", [Trace([(0, 0), (8, 1)], shaded=False, dashed=True)]))
    drawing = Drawing(figure.svg)
    (left, axis), (right, _) = drawing.lines[0][1]
    one, two = drawing.text("A1"), drawing.text("A2")
    assert one.right < (left + right) / 2 < two.left
    assert one.bottom < axis < two.top
    assert drawing.text("Tangent").top > drawing.text("C").bottom
    assert figure.text == "M/EI: A1; A2; 10 at C. Tangent."
    assert drawing.faults() == []
