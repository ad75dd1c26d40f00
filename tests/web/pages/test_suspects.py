"""A cantilever's tip drops by PL³/3EI, which is negative in the bank's problem."""

from playwright.sync_api import expect

from tests.support.browser import PHONE, accessibility_faults, overflow

PROBLEM = "cantilever-tip-load"


def test_a_student_is_offered_things_to_check_and_staff_see_them(course, browse):
    path = f"/assignments/{course.assign({PROBLEM: None})}"
    page = browse(course.enrol("Student 1"), f"{path}/problems/{PROBLEM}", viewport=PHONE)
    page.locator("#answer-3").fill("-P L^3/(6 EI)")
    page.locator("#answer-3").press("Enter")
    expect(page.locator("#standing-3")).to_contain_text("More than one slip", timeout=60_000)

    staff = browse(course.instructor, f"{path}/statistics", viewport=PHONE)
    possible = staff.get_by_text("Possible mistakes").locator("..")
    expect(possible).to_contain_text("Wrong area or centroid")
    assert (accessibility_faults(staff), overflow(staff)) == ([], 0)
