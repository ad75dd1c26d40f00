"""An instructor sets a test from a pool, invigilates it, prints it and releases its marks."""

import re

from playwright.sync_api import expect

from grader.course.assignments import overview
from grader.course.exams import starting
from tests.support.browser import PHONE, accessibility_faults, overflow
from tests.support.site import FIXED_SOURCE, SKETCH, SKETCH_SOURCE


def test_a_test_is_set_invigilated_printed_and_released(site, course, browse):
    sources = {SKETCH: SKETCH_SOURCE}
    sources |= {name: FIXED_SOURCE.replace("Cantilever", name) for name in ("Left", "Right")}
    test = course.assign({name.lower(): source for name, source in sources.items()})
    student = course.enrol("Student 1")
    page = browse(course.instructor, f"/assignments/{test}", viewport=PHONE)
    # The picker's figures are slow to draw, and would keep the form's own request waiting.
    page.route(re.compile("/figure"), lambda route: route.abort())
    page.get_by_role("link", name="Settings").click()
    page.wait_for_function("() => customElements.get('pool-editor')")
    page.get_by_text("Draw from pools").click()
    for name in ("left", "right"):
        page.locator(f"[name='pool:{name}']").select_option("1")
    page.get_by_label("Problems drawn from pool 1").fill("3")
    page.get_by_text("Make it a test").click()
    page.get_by_label("Time limit").fill("40")
    page.get_by_label("Show marks").select_option("on_release")
    page.get_by_role("button", name="Save the assignment").click()
    expect(page.get_by_text("cannot draw 3")).to_be_visible()
    page.get_by_label("Problems drawn from pool 1").fill("1")
    assert overflow(page) == 0
    page.get_by_role("button", name="Save the assignment").click()
    expect(page.get_by_text("each student has 1 of 2")).to_have_count(2)

    page.get_by_role("link", name="Invigilate").click()
    expect(page.get_by_text("Not started: 1")).to_be_visible()
    starting.start(site.service, student, test)
    expect(page.get_by_text("Sitting: 1")).to_be_visible()
    page.get_by_label("Minutes to add").fill("10")
    page.get_by_role("button", name="Add the time").click()
    expect(page.get_by_text("of 50 min")).to_be_visible()
    assert (accessibility_faults(page), overflow(page)) == ([], 0)

    page.goto(f"{site.url}/assignments/{test}/papers")
    expect(page.locator(".working-room")).to_have_count(2)
    expect(page.get_by_role("img", name="A grid to sketch on")).to_have_count(2)

    page.goto(f"{site.url}/assignments/{test}")
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.accept()))
    page.get_by_role("button", name="Release the marks").click()
    expect(page.get_by_text("The marks are released")).to_be_visible()
    assert "1 student can still answer" in asked[0]
    assert not overview.get_assignment(site.service, student, test).withheld
