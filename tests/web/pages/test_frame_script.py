"""The pages inside another site's frame, where the browser keeps no cookies and no storage."""

import pytest
from playwright.sync_api import expect

from grader.web.framing import enter_course
from tests.support.browser import Witness

NO_STORAGE = """
Object.defineProperty(window, "localStorage", {get() { throw new DOMException("Denied"); }});
"""


@pytest.fixture
def launch(site, course, browser):
    """Gives the frame, after a launch that the test answers itself."""
    witness, addresses = Witness(site.url), []

    def open_frame(person, path):
        with site.app.test_request_context():
            shell = enter_course(person.person_id, course.id, path, framed=True).get_data()
        context.route(
            "**/launch", lambda route: route.fulfill(body=shell, content_type="text/html")
        )
        page = context.new_page()
        # Another name for the same machine makes another site.
        page.goto(f"http://localhost:{site.port}/lms")
        witness.watch(context)
        context.on("request", lambda request: addresses.append(request.url))
        page.set_content(f'<iframe src="{site.url}/launch" width="1000" height="900"></iframe>')
        return page.query_selector("iframe").content_frame()

    with browser.new_context(permissions=["local-network-access"]) as context:
        context.add_init_script(NO_STORAGE)
        context.route("**/lms", lambda route: route.fulfill(body="", content_type="text/html"))
        yield open_frame
        assert context.cookies() == []
    assert witness.complaints == []
    assert [address for address in addresses if "eyJ" in address] == []


def test_a_student_navigates_reloads_and_answers(course, launch):
    assignment, student = course.assign(), course.enrol("Student 1")
    frame = launch(student, f"/assignments/{assignment}")
    frame.get_by_role("link", name="Cantilever").click()
    tip = frame.locator("[data-question=tip][data-state]")
    tip.get_by_role("textbox").fill("-8.31")
    with frame.expect_navigation():
        frame.evaluate("location.reload()")
    expect(tip.get_by_role("textbox")).to_have_value("-8.31")
    tip.get_by_role("button", name="Submit").click()
    expect(tip).to_contain_text("Correct")
    frame.evaluate("history.back()")
    expect(frame.locator(".heading .score")).to_contain_text("0.5 / 1 point")


def test_an_instructor_sends_a_form_and_downloads_a_file(course, launch):
    frame = launch(course.instructor, f"/courses/{course.id}/settings")
    frame.get_by_label("Course title").fill("Statics")
    frame.get_by_role("button", name="Save the title").click()
    expect(frame.get_by_text("title is saved")).to_be_visible()
    frame.get_by_role("link", name="Gradebook").click()
    with frame.page.expect_download() as download:
        frame.get_by_role("link", name="Download CSV").click()
    assert download.value.suggested_filename == "gradebook-Statics.csv"
    assert b"Student ID" in download.value.path().read_bytes()
