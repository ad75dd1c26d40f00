"""A propped cantilever under a uniform load w: its prop carries 3wL/8, and its wall 5wL/8."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, accessibility_faults, overflow

SOURCE = """\
title: Propped cantilever
parameters: {L: 5 m, w: 4 kN/m, EI: 16000 kN*m^2}
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  degree: {prompt: 'How many redundants?', options: {n0: None, n1: One, n2: Two}, correct: n1}
  zero:
    prompt: Which are zero at B?
    options: {v: The shear $V$, m: The moment $M$, y: The deflection}
    correct: [m, y]
  body: {sketch: free-body}
  bc: {conditions: boundary}
  shear: {sketch: shear, in_terms_of: [w, L]}
"""
TYPED = "at x = 0, y = 0 and dy/dx = 0; y_B = 0"


@pytest.fixture
def path(course):
    return f"/assignments/{course.assign({'propped': SOURCE})}/problems/propped"


def test_each_kind_is_answered_by_touch_and_keyboard_on_a_phone(course, browse, path):
    page = browse(course.enrol("Student 1"), path, viewport=PHONE, has_touch=True)
    degree, zero, body, bc, shear = (
        page.locator(f"[data-question={name}][data-state]")
        for name in ("degree", "zero", "body", "bc", "shear")
    )
    shear.get_by_role("slider").first.wait_for()
    degree.get_by_role("radio", name="One", exact=True).tap()
    zero.get_by_role("checkbox", name="The moment").press("Space")
    zero.get_by_role("checkbox", name="The deflection").tap()
    body.get_by_role("button", name="Vertical force at A").tap()
    body.get_by_role("button", name="Couple at A").press("Enter")
    for _ in range(2):
        body.get_by_role("button", name="Vertical force at B").press("Space")
    for _ in range(3):
        body.get_by_role("button", name="Couple at B").tap()
    expect(body.locator("[name=answer]")).to_have_value("A:counterclockwise,A:up,B:down")
    bc.get_by_role("textbox").fill(TYPED)
    expect(bc.locator("[data-reading] math")).to_have_count(3)
    shear.get_by_role("textbox", name="At A").fill("5wL/8")
    shear.get_by_role("textbox", name="At B").fill("-3/8")
    expect(shear.get_by_role("slider").first).to_have_attribute("aria-valuenow", "0.625")
    assert (accessibility_faults(page), overflow(page)) == ([], 0)

    page.reload()
    expect(zero.get_by_role("checkbox", checked=True)).to_have_count(2)
    expect(body.get_by_role("button", name="Vertical force at B: down")).to_be_visible()
    page.get_by_role("button", name="Submit all 5").click()
    for question in (degree, zero, body, bc, shear):
        expect(question).to_contain_text("Correct")
    expect(degree.get_by_role("radio").first).to_be_disabled()
    assert (accessibility_faults(page), overflow(page)) == ([], 0)


def test_a_choice_is_sent_without_scripts(course, browse, path):
    page = browse(course.enrol("Student 1"), path, java_script_enabled=False)
    zero = page.locator("[data-question=zero]")
    for name in ("The moment", "The deflection"):
        zero.get_by_role("checkbox", name=name).check()
    zero.get_by_role("button", name="Submit").click()
    expect(zero.locator("[data-standing]")).to_have_attribute(
        "data-submitted", re.compile("m,y|y,m")
    )
