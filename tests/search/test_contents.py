from typing import get_args

import pytest

from grader.mechanics.model.cross_section import ShapeName
from grader.mechanics.model.support_kinds import SUPPORT_KINDS
from grader.search.contents import contents_of
from grader.search.matching import ranked
from grader.search.vocabulary import feature_named, phrases

SILENT = """\
title: Week 3
parameters: {{a: {{min: 1, max: 2, step: 0.5, unit: m}}, P: 5 kN, w: 2 kN/m}}
let: {{span: 4*a}}
beam: {{length: span, points: {{C: a + a}}, supports: [{supports}], loads: [{loads}]{more}}}
questions: {{q: {question}}}
"""
PIN = "{type: pin, at: 0 m}"
PLAIN = {
    "supports": PIN + ", {type: roller, at: a*4}",
    "loads": "{type: force, at: a, down: P}",
    "more": "",
    "question": "{ask: reaction(0), unit: kN}",
}
TEE = ", cross_section: {shape: tee, width: a, depth: a, web: a/9, flange: a/9}"


@pytest.mark.parametrize(
    ("search", "change"),
    [
        ("overhanging", {"supports": PIN + ", {type: roller, at: 3*a}"}),
        ("encastre", {"supports": "{type: fixed, at: 0}"}),
        ("hyperstatic", {"supports": PIN + ", {type: fixed, at: span}"}),
        ("elastic support", {"supports": PIN + ", {type: spring, at: span, stiffness: w}"}),
        ("point load at mid-span", {"loads": "{type: force, at: C, down: P}"}),
        ("U.D.L.", {"loads": "{type: distributed, down: w}"}),
        ("partial UDL", {"loads": "{type: distributed, to: C, down: w}"}),
        ("UVL", {"loads": "{type: distributed, down: w*x/span}"}),
        ("inclined load", {"loads": "{type: force, at: a, size: P, angle: 30 deg}"}),
        ("T-beam", {"more": TEE}),
        ("I-beam", {"more": TEE.replace("tee", "i")}),
        ("point of inflection", {"question": "{ask: contraflexure(), unit: m}"}),
        ("moment of inertia", {"question": "{ask: second_moment(), unit: mm^4}"}),
        ("FBD", {"question": "{sketch: free-body}"}),
    ],
)
def test_a_problem_is_found_by_what_it_contains_and_never_says(search, change):
    problems = {
        "plain": contents_of("one", SILENT.format(**PLAIN)),
        "changed": contents_of("other", SILENT.format(**PLAIN | change)),
    }
    assert ranked(search, problems) == ["changed"]


def test_every_support_and_shape_has_words():
    named = {feature_named(name) for name in (*SUPPORT_KINDS, *get_args(ShapeName))} - {"i"}
    assert named <= frozenset().union(*phrases().values())


@pytest.mark.parametrize(
    "source",
    ["title: [", "- 1", SILENT.format(**PLAIN).replace("4*a}", "span/0 + span}", 1)],
)
def test_a_template_that_cannot_be_read_is_still_found_by_its_id(source):
    assert ranked("gantry", {1: contents_of("old-gantry", source)}) == [1]
