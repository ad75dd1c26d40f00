"""The regrade's options and a page left open through one, in Chromium."""

import re

from playwright.sync_api import expect

from grader.course.assignments import overview
from grader.course.regrading import regrades
from tests.support.browser import accessibility_faults
from tests.support.site import CANTILEVER, FIXED_SOURCE


def test_lowering_no_mark_keeps_what_the_faulty_key_gave(course, browse):
    """The faulty key is twice the 8.308 mm that the tip sags."""
    mistaken = FIXED_SOURCE.replace("deflection(C)", "2*deflection(C)")
    assignment = course.assign({CANTILEVER: mistaken})
    students = [course.enrol(f"Student {number}") for number in (1, 2)]
    for student, answer in zip(students, ("-8.31", "-16.62"), strict=True):
        course.submit(student, course.draw(student, assignment), tip=answer)
    course.write(CANTILEVER, FIXED_SOURCE.replace("40 kN", "45 kN"), version=2)

    page = browse(course.instructor, f"/assignments/{assignment}/problems/{CANTILEVER}/regrade")
    page.get_by_label("Lower no mark").check()
    page.get_by_role("button", name="Preview the regrade").click()
    expect(page.get_by_role("row", name=re.compile("40 kN.*45 kN"))).to_be_visible()
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Confirm the regrade").click()
    expect(page.get_by_text("The regrade is done")).to_be_visible()

    points = [overview.get_assignment(course.service, one, assignment).points for one in students]
    assert points == [0.5, 0.5]


def test_a_bare_number_from_a_page_left_open_keeps_that_page_s_unit(course, browse):
    assignment = course.assign()
    student = course.enrol("Student 1")
    variant = course.draw(student, assignment)
    page = browse(student, f"/variants/{variant.id}")

    course.write(CANTILEVER, FIXED_SOURCE.replace("unit: mm", "unit: m"), version=2)
    regrade = regrades.start_regrade(course.service, course.instructor, assignment, CANTILEVER)
    course.site.settle()
    regrades.confirm_regrade(course.service, course.instructor, regrade.id)
    course.site.settle()

    box = page.locator('[data-question="tip"]').get_by_role("textbox")
    box.fill("-8.31")
    box.press("Enter")
    expect(page.locator('[data-question="tip"]')).to_contain_text("Correct")
    assert overview.get_assignment(course.service, student, assignment).points == 0.5
