"""The tool is on `localhost` and the LMS on 127.0.0.1, which browsers take for two sites."""

import re
from contextlib import closing

import pytest
from playwright.sync_api import expect

from grader.course.people import people
from grader.lms import registrations
from tests.support.browser import DESK, PHONE, accessibility_faults, chromium, overflow
from tests.support.homework import RIGHT_SLOPE, right_answers
from tests.support.lms.quirks import BLACKBOARD, CANVAS, MOODLE
from tests.support.lms.school import Lesson
from tests.support.lms.serving import Served
from tests.support.services import wait_until
from tests.support.site import Site


@pytest.fixture(scope="module")
def browser():
    with chromium("--test-third-party-cookie-phaseout") as opened:
        yield opened


class Tool:
    """Serves the school, and can drop even partitioned cookies in frames, as Safari may."""

    def __init__(self, open_school, server):
        self.school = open_school(public_url=server.url)
        self.drops_all_framed_cookies = False
        self.framed_cookies = ""
        server.app = self

    def __call__(self, environ, start_response):
        if environ.get("HTTP_SEC_FETCH_DEST") == "iframe":
            self.framed_cookies += environ.get("HTTP_COOKIE", "")
            if self.drops_all_framed_cookies:
                environ.pop("HTTP_COOKIE", None)

        def with_canary(status, headers):
            return start_response(status, [*headers, ("Set-Cookie", _CANARY)])

        return self.school.app(environ, with_canary)


_CANARY = "third-party=1; Secure; SameSite=None; Path=/"


@pytest.fixture
def tool(open_school):
    with closing(Served(host="localhost")) as server:
        served = Tool(open_school, server)
        yield served
    assert "third-party" not in served.framed_cookies, "Chromium did not block cookies"


@pytest.fixture
def page(browser, tool):
    faults = []
    with browser.new_context(viewport=DESK) as context:
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("console", lambda said: "Security Policy" in said.text and faults.append(said))
        yield context.new_page()
    assert faults == []


def open_link(page, lesson):
    page.goto(lesson.lms.page(lesson.course.student("5"), lesson.link))
    return page.frame_locator("iframe[name=tool]")


def answer_and_see_the_score_arrive(place, lesson):
    place.get_by_role("link", name="Cantilever homework").first.click()
    question = place.locator("form[data-question=slope]")
    question.locator("input[name=answer]").fill(RIGHT_SLOPE)
    question.get_by_role("button", name="Submit").click()
    wait_until(lesson.school.deliver, "the score to be sent")
    assert lesson.grades == {"5": 50}


def test_from_a_frame_with_third_party_cookies_blocked_to_a_score(page, tool):
    lesson = tool.school.lesson(MOODLE)
    answer_and_see_the_score_arrive(open_link(page, lesson), lesson)


@pytest.mark.parametrize("quirks", [CANVAS, BLACKBOARD], ids=lambda quirks: quirks.name)
def test_with_no_cookie_at_all_the_lms_s_storage_is_used(page, tool, quirks):
    tool.drops_all_framed_cookies = True
    lesson = tool.school.lesson(quirks)
    answer_and_see_the_score_arrive(open_link(page, lesson), lesson)
    assert page.evaluate("storageCalls") == 2


@pytest.mark.parametrize("case", ["no storage", "silent storage", "forgetful storage"])
def test_with_no_cookie_and_no_help_a_new_window_is_offered(page, tool, case):
    tool.drops_all_framed_cookies = True
    lesson = tool.school.lesson(MOODLE if case == "no storage" else CANVAS)
    lesson.lms.storage_replies = case != "silent storage"
    if case == "forgetful storage":
        page.add_init_script("window.forgetful = true")
    button = open_link(page, lesson).get_by_role("button", name="Open in a new window")
    expect(button).to_be_visible()
    assert "Student 5" not in lesson.members()
    with page.context.expect_page() as opened:
        button.click()
    expect(opened.value.get_by_role("heading", name="Homework 1")).to_be_visible()


def test_an_instructor_picks_problems_in_a_frame_without_cookies(page, tool):
    tool.drops_all_framed_cookies = True
    lesson = tool.school.lesson(MOODLE)
    page.route("**/lti/figures/**", lambda route: route.abort())
    page.goto(lesson.lms.page(lesson.instructor, lesson.course))
    frame = page.frame_locator("iframe[name=tool]")
    frame.get_by_role("button", name="Continue").click()
    frame.get_by_label("Title").fill("Week 3")
    frame.get_by_label("Find problems").fill("anticlastic-curvature")
    expect(frame.locator(".lti-problem:visible")).to_have_count(1, timeout=20_000)
    frame.locator(".lti-problem:visible").click()
    expect(frame.locator("#lti-count")).to_have_text("1 chosen")
    assert accessibility_faults(page.frame("tool")) == []
    page.locator("iframe[name=tool]").evaluate("frame => frame.width = 360")
    assert overflow(page.frame("tool")) == 0
    frame.get_by_role("button", name="Make and add it").click()
    expect(frame.get_by_text("Added to the course")).to_be_visible()
    assert [item["title"] for item in lesson.lms.chosen] == ["Week 3"]


def test_registration_tells_the_lms_to_close_its_window(page, tool):
    lms = tool.school.lms(registered=False)
    query = f"openid_configuration={lms.url}/openid-configuration"
    link = f"{registrations.invite(tool.school.service)}?{query}"
    page.goto(f"{lms.url}/page/storage")
    heard = page.evaluate(
        """(link) => new Promise((resolve) => {
            addEventListener("message", (event) => resolve(event.data));
            document.body.append(Object.assign(document.createElement("iframe"), {src: link}));
        })""",
        f"{link}&registration_token={lms.registration_token}",
    )
    assert heard == {"subject": "org.imsglobal.lti.close"}


def test_staff_see_what_has_not_arrived_and_resend_it(page, tool):
    school = tool.school
    lesson = school.lesson(CANVAS)
    student = lesson.arrive("5")
    lesson.answer_all("5")
    student.active = False
    school.deliver()
    page.set_viewport_size(PHONE)
    page.goto(lesson.lms.page(lesson.instructor, lesson.link))
    frame = page.frame_locator("iframe[name=tool]")
    page.locator("iframe[name=tool]").evaluate("frame => frame.width = 340")
    frame.get_by_role("link", name="See why, and resend").click()
    expect(frame.get_by_text("User not found in course")).to_be_visible()
    assert (accessibility_faults(page.frame("tool")), overflow(page.frame("tool"))) == ([], 0)
    student.active = True
    frame.get_by_role("button", name="Resend for Student 5").click()
    expect(frame.get_by_text("On its way")).to_be_visible()
    assert school.deliver(after=1) == 1

    frame.get_by_role("link", name="Homework 1").click()
    frame.get_by_role("link", name="Exports").click()
    frame.get_by_label("Variants of each problem").fill("1")
    assert (accessibility_faults(page.frame("tool")), overflow(page.frame("tool"))) == ([], 0)
    with page.expect_download() as downloading:
        frame.get_by_role("button", name="Download").click()
    assert downloading.value.suggested_filename == "Homework-1-moodle.xml"


@pytest.mark.parametrize("framed", [False, True], ids=["alone", "in a frame"])
def test_a_timed_test_through_a_reload_a_lost_connection_and_the_end_of_time(page, tool, framed):
    school = tool.school
    rules = {"time_limit_minutes": 30, "feedback": "on_release", "access_code": "heron"}
    lms = school.lms(MOODLE)
    lesson = Lesson(school, lms, lms.course(), school.homework(**rules))
    test = f"/assignments/{lesson.homework.id}"
    page.set_viewport_size(DESK if framed else PHONE)
    if framed:
        open_link(page, lesson).get_by_label("Access code").wait_for()
        place = page.frame("tool")
    else:
        lesson.arrive("5")
        student = people.actor_for(school.service, lesson.members()["Student 5"].person_id)
        cookie = {"name": "grader_session", "value": Site.cookie(school, student)}
        page.context.add_cookies([cookie | {"url": school.url}])
        page.goto(school.url + test)
        place = page
    expect(place.get_by_text("You have 30 minutes")).to_be_visible()
    school.wait(600)
    place.get_by_label("Access code").fill("Heron")
    place.get_by_role("button", name="Start the test").click()
    clock, slope, tip = (place.locator(one) for one in ("[role=timer]", "#answer-2", "#answer-1"))
    expect(clock).to_have_text(re.compile("Time left: (29|30) minutes"))
    place.wait_for_function("() => customElements.get('answer-form')")

    slope.fill("P")
    slope.press("Enter")
    expect(place.locator("#standing-2")).to_contain_text("Its mark is shown later")
    slope.fill(RIGHT_SLOPE)
    school.wait(15 * 60)
    place.evaluate("location.reload()")
    expect(clock).to_have_text(re.compile("Time left: 1[234] minutes"))
    expect(slope).to_have_value(RIGHT_SLOPE)
    if not framed:
        assert (accessibility_faults(page), overflow(page)) == ([], 0)

    path = f"/api/v1/variants/{place.locator('answer-form').get_attribute('data-variant')}"
    page.context.set_offline(True)
    tip.fill(right_answers(school.api.get(path).json())["tip"])
    expect(place.get_by_text("The server cannot be reached")).to_be_visible()
    (sitting,) = school.api.get(f"/api/v1{test}/sittings").json()["items"]
    school.wait(sitting["seconds_left"] - 3)
    page.context.set_offline(False)
    expect(place.locator("test-clock [role=status]")).to_contain_text("Time is up")
    expect(tip).not_to_be_editable()
    school.wait(30)
    expect(place.locator("#standing-1")).to_contain_text("Its mark is shown later")

    school.deliver()
    assert (school.api.get(path).json()["score"], lesson.grades) == (1, {})
    school.api.post(f"/api/v1{test}/release")
    school.deliver()
    assert lesson.grades == {"5": 100}
