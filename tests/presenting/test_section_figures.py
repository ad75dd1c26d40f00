"""The dimensioned section in a problem's figure."""

import re
from xml.etree import ElementTree

from grader.lms.exports.pictures import with_pictures
from grader.presenting.present import present
from grader.template_loader import read_template
from tests.support.svg_geometry import Drawing

BEAM = """
beam:
  length: 3 m
  E: 11 GPa
  supports: [{type: fixed, at: 0}]
  loads: [{type: force, at: 3 m, down: 2 kN}]
"""


def shown(source, ask="max_bending_stress(), unit: MPa"):
    text = f"title: A section\nstatement: See the figure.\n{source}\nquestions:\n  q:\n    "
    return present(read_template(text + "{ask: " + ask + "}", "s").variant(0))


def labels(svg):
    texts = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(text.itertext()) for text in texts]


def test_every_size_is_in_the_figure_of_the_beam_and_in_its_export():
    section = "cross_section: {shape: i, width: 150 mm, depth: 260 mm, web: 8 mm, flange: 14 mm}"
    svg = shown(section + BEAM).figure_svg
    assert {"2 kN", "150 mm", "260 mm", "8 mm", "14 mm", "E = 11 GPa"} <= set(labels(svg))
    _, (picture,) = with_pictures(svg, str)
    assert picture.contents.startswith(b"\x89PNG") and "web thickness 8 mm" in picture.description


def test_a_section_alone_shows_its_parts_materials_and_what_acts_on_it():
    source = """
cross_section:
  moment: -3 kN*m
  parts:
    - {shape: rectangle, width: 90 mm, depth: 200 mm, E: 10 GPa}
    - {shape: circle, diameter: 30 mm, bottom: 25 mm, offset: -12 mm, hole: true}
    - {shape: rectangle, width: 60 mm, depth: 6 mm, bottom: 200 mm, E: 70 GPa}
"""
    found = labels(shown(source).figure_svg)
    assert {"Ø 30 mm", "25 mm", "12 mm", "6 mm", "(2) a hole", "(3) E = 70 GPa"} <= set(found)
    assert "hogging moment of 3 kN·m" in " ".join(found)


def test_an_unknown_size_cannot_be_measured_from_the_figure():
    def outline(moment):
        source = (
            "parameters: {h: {unit: mm}}\n"
            f"cross_section: {{shape: rectangle, width: 60 mm, depth: h, moment: {moment} kN*m}}"
        )
        svg = shown(source, "'solve(max_bending_stress() = 10 MPa, h)', unit: mm").figure_svg
        assert {"h", "Not to scale."} <= set(labels(svg))
        return re.search("<polygon[^>]*>", svg)[0]

    assert outline(1) == outline(9)


def test_the_caption_does_not_repeat_what_the_section_shows():
    source = "parameters: {b: 60 mm}\ncross_section: {shape: rectangle, width: b, depth: 90 mm}"
    svg = shown(source + BEAM, "area(), in_terms_of: [b], units: [N, mm]").figure_svg
    assert " ".join(labels(svg)).count("b = 60 mm") == 1


def test_a_leader_joins_a_sandwiched_plate_to_its_number():
    source = """
cross_section:
  moment: 3 kN*m
  parts:
    - {shape: rectangle, width: 60 mm, depth: 200 mm, offset: -35 mm}
    - {shape: rectangle, width: 10 mm, depth: 200 mm}
    - {shape: rectangle, width: 60 mm, depth: 200 mm, offset: 35 mm}
"""
    drawing = Drawing(shown(source).figure_svg)
    left, plate, right = (drawing.text(f"({number})") for number in (1, 2, 3))
    starts = [start[0] for start, end in drawing.segments if plate.top < end[1] < plate.bottom]
    assert any(abs(x - (left.x + right.x) / 2) < 1 for x in starts)
    assert drawing.faults() == []
