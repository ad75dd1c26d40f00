"""What holds for every template that we have."""

import re

import pytest

from grader.bank import bank
from grader.figures import inline
from grader.figures.lettering import plain
from grader.presenting.present import diagrams, present
from grader.template_loader import load_template
from grader.worked.standalone_page import stylesheet
from tests.support.browser import chromium
from tests.support.cases import STRUCTURES
from tests.support.svg_geometry import Drawing

BANK = [entry.path for entry in bank().values()]
PHONE_WIDTH = 344
SMALLEST_LETTERING = 15


def check(variant):
    shown = present(variant)
    words = " ".join(
        [shown.statement, shown.figure_text, *(q.text for q in shown.questions.values())]
    )
    assert not re.search(r"[$\\{}]|\bNone\b|\w  |\.\.", words)
    if not shown.figure_svg:
        return
    drawing = Drawing(shown.figure_svg)
    assert drawing.faults() == []
    assert SMALLEST_LETTERING * PHONE_WIDTH / drawing.view[2] >= 9
    in_structure = {
        name
        for beam in variant.template.beams
        for formula in beam.formulas()
        for name in variant.template.names.used_by(formula, opaque=variant.template.lets)
    }
    lettering = " ".join(drawing.labels)
    for prompt in shown.questions.values():
        for name in in_structure.intersection(prompt.symbols) - {"x"}:
            assert plain(inline.symbol(name)).replace("_", "") in lettering


@pytest.mark.parametrize("path", STRUCTURES, ids=lambda path: path.stem)
def test_a_classic_case_has_a_clear_figure_that_shows_its_symbols(path):
    check(load_template(path).variant(0))


@pytest.mark.parametrize("path", BANK, ids=lambda path: path.stem)
def test_a_bank_problem_has_clear_figures_and_diagrams(path):
    template = load_template(path)
    for seed in range(2):
        check(template.variant(seed))
    for svg in diagrams(template.variant(0)).values():
        assert Drawing(svg).faults() == []


def test_chromium_sets_labels_in_the_boxes_that_we_measure():
    figures = [present(load_template(path).variant(5)).figure_svg for path in BANK[::3]]
    expected = [text for svg in figures if svg for text in Drawing(svg).texts]
    with chromium() as browser:
        page = browser.new_page()
        page.set_content(
            f"<style>{stylesheet('grader.figures', 'maths.css')}</style>{''.join(figures)}"
        )
        boxes = page.evaluate(
            """async () => {
                document.body.getBoundingClientRect();
                await document.fonts.ready;
                return [...document.querySelectorAll("text")].map((text) => {
                    const box = text.getBBox();
                    return [box.x, box.y, box.x + box.width, box.y + box.height];
                });
            }"""
        )
    for text, box in zip(expected, boxes, strict=True):
        # Less than the clearance that labels are given, but for an italic letter's overhang.
        assert box == pytest.approx([text.left, text.top, text.right, text.bottom], abs=2.5), text
