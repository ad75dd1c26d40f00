"""A span of 8 m with 40 kN at 3 m: R_A = 25 kN, and the load's point sinks 18.75 mm."""

import re

from playwright.sync_api import expect

from tests.support.browser import PHONE, accessibility_faults, overflow

SOURCE = """\
title: Simple span
parameters: {L: 8 m, a: 3 m, P: 40 kN, EI: 20000 kN*m^2}
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  sag: {ask: deflection(C), unit: mm}
"""
LINES = {
    "Moments about A <b>first</b>": "unchecked",
    "ΣM_A = 0: 8R_B - 40(3) = 0": "correct",
    "EI d²y/dx² = 25x - 40<x-3>": "correct",
    "EIy' = 12.5x^2 - 40<x-3>^2 + C1": "incorrect",
    "EIy = 25x^3/6 - 40<x-3>^3/3 + C1x + C2": "follows",
    "y_C = -375/EI = -18.75 mm": "unchecked",
}


def assigned(course, **rules):
    return f"/assignments/{course.assign({'span': SOURCE}, **rules)}"


def verdicts(within):
    return within.locator(".judged").evaluate_all("all => all.map((one) => one.dataset.verdict)")


def test_working_is_typed_judged_and_submitted_by_keyboard_on_a_phone(course, browse):
    path = assigned(course, working="always")
    page = browse(course.enrol("Student 1"), f"{path}/problems/span", viewport=PHONE)
    page.wait_for_function("() => customElements.get('working-pad')")
    box, card = page.get_by_label("Your working, a line at a time"), page.locator("#working")
    box.focus()
    for line in LINES:
        page.keyboard.insert_text(line)
        page.keyboard.press("Enter")
    expect(card.locator(".judged")).to_have_count(len(LINES), timeout=30_000)
    assert verdicts(card) == list(LINES.values())
    expect(card.get_by_role("status")).to_have_text("Line 4 is the first that is wrong.")
    expect(card.locator("mfrac").first).to_be_visible()
    expect(box).to_be_focused()
    assert (card.locator("b").count(), accessibility_faults(page), overflow(page)) == (0, [], 0)

    page.keyboard.insert_text("not yet checked")
    page.reload()
    expect(box).to_have_value(re.compile("-18.75 mm\nnot yet checked$"))
    card.get_by_role("link", name="Take it to part (a)").press("Enter")
    expect(page.locator("#answer-1")).to_have_value("-18.75 mm")
    page.keyboard.press("Enter")
    expect(page.locator("#standing-1")).to_contain_text("Correct", timeout=30_000)

    staff = browse(course.instructor, f"{path}/statistics", viewport=PHONE)
    expect(staff.locator(".wrong-steps li")).to_contain_text("Integrating for the slope")
    assert (accessibility_faults(staff), overflow(staff)) == ([], 0)


def test_guided_steps_open_after_an_attempt_and_work_by_keyboard_on_a_phone(course, browse):
    path = assigned(course, guided_steps="after_attempt", working_checks=2)
    page = browse(course.enrol("Student 1"), f"{path}/problems/span", viewport=PHONE)
    page.wait_for_function("() => customElements.get('working-pad')")
    card = page.locator("#steps")
    expect(card).to_be_hidden()
    page.locator("#answer-1").fill("3")
    page.keyboard.press("Enter")
    card.get_by_role("link", name="Guide me through it").press("Enter", timeout=30_000)
    expect(card.get_by_label("Find the reaction at A")).to_be_focused(timeout=30_000)
    for text in ("25", "20", "25x - 40<x-3>"):
        page.keyboard.insert_text(text)
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(card.get_by_role("status")).to_contain_text("Step 2 is the first", timeout=30_000)
    assert verdicts(card) == ["correct", "incorrect", "correct"]
    assert (accessibility_faults(page), overflow(page)) == ([], 0)

    card.get_by_label("Find the reaction at B").fill("15 kN")
    page.keyboard.press("Enter")
    expect(card).to_contain_text("0 checks left", timeout=30_000)
    card.get_by_label("find C1").fill("-162.5")
    page.keyboard.press("Enter")
    expect(card.get_by_role("alert")).to_contain_text("used every check")
    expect(card.get_by_label("find C1")).to_have_value("-162.5")


def test_working_is_checked_without_scripts_and_staff_can_read_it(site, course):
    student = course.enrol("Student 1")
    assignment = assigned(course, working="always").rpartition("/")[2]
    path = f"/variants/{course.draw(student, assignment, 'span').id}"
    visit = site.visit(student)
    assert visit.post(f"{path}/working", text="R_A = 25\r\nR_B = 20\r\n").status_code == 303
    assert "Line 2 is the first that is wrong." in visit.get(path).text
    assert 'data-verdict="incorrect"' in site.visit(course.instructor).get(f"{path}/work").text
