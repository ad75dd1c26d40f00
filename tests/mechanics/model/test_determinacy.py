"""A beam needs no EI while statics answers every question."""

import re

import pytest

from grader.presenting.present import diagrams
from grader.templates.faults import TemplateError
from tests.support.templates import changed
from tests.support.whole_problems import assert_sound, page_of, solutions_of, values_of, variant_of

OVERHANG = """\
parameters: {L: 6 m, w: 10 kN/m}
beam:
  length: 4*L/3
  points: {A: 0, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  prop: {ask: reaction(B), unit: kN}
  peak: {ask: max_moment(), unit: kN*m}
  curve: {ask: moment(x), in_terms_of: [w, L]}
  picture: {sketch: shear}
"""
GALLOWS = """\
beams:
  post: {length: 4 m, direction: up, points: {A: 0, B: 4 m}, supports: [{type: fixed, at: A}]}
  arm: {length: 2 m, points: {B: 0, C: 2 m}, loads: [{type: force, at: C, down: 3 kN}]}
links: [{type: rigid, between: [post.B, arm.B]}]
questions:
  foot: {ask: reaction_moment(A), unit: kN*m}
"""


def overhang(*replacements):
    return variant_of(changed(*replacements, source=OVERHANG))


@pytest.mark.parametrize(
    "prop",
    [
        "roller",
        "roller, gap: 0",
        "roller, settlement: 5 mm",
        "spring, stiffness: 900 kN/m",
    ],
)
def test_statics_needs_no_rigidity_and_none_is_shown(prop):
    variant = overhang("roller", prop)
    assert values_of(variant) == pytest.approx({"prop": 160 / 3, "peak": 320 / 9})
    assert list(diagrams(variant)) == ["shear", "moment"]
    for text in [page_of(variant), *solutions_of(variant).values()]:
        assert not re.search(r"\bEI|rigidity", re.sub(r"base64,[^\"')]*", "", text))
    assert_sound(variant)


def test_a_determinate_frame_needs_no_rigidity():
    variant = variant_of(GALLOWS)
    assert values_of(variant) == pytest.approx({"foot": 6})
    assert "rigidity" not in page_of(variant) + solutions_of(variant)[None]
    assert_sound(variant)


@pytest.mark.parametrize(
    "question",
    [
        "ask: deflection(L/2), unit: mm",
        "ask: max_slope_at(), unit: m",
        "ask: 'tangential_deviation(B, A)', unit: mm",
        "ask: strain_energy(), unit: J",
        "ask: shortening(), unit: mm",
        "ask: 'fd_reaction(B, 4)', unit: kN",
        "ask: 'solve(slope(A) = -0.01, w)', unit: kN/m",
        "ask: slope(x), in_terms_of: [w, L]",
        "sketch: deflection",
    ],
)
def test_a_question_on_bending_is_told_that_it_needs_a_rigidity(question):
    with pytest.raises(TemplateError, match=r":11: .*how the beam bends; give the beam an `EI`"):
        _ = overhang("sketch: shear", question).answers


def test_the_forces_of_an_indeterminate_beam_need_a_rigidity():
    with pytest.raises(TemplateError, match=r"indeterminate to degree 1.*give the beam an `EI`"):
        _ = overhang("type: pin", "type: fixed").answers


def test_the_member_that_lacks_a_rigidity_is_named():
    propped = "down: 3 kN}], supports: [{type: roller, at: 1 m}]"
    source = changed("down: 3 kN}]", propped, "4 m,", "4 m, EI: 9 MN*m^2,", source=GALLOWS)
    with pytest.raises(TemplateError, match="give member arm an `EI`"):
        _ = variant_of(source).answers
