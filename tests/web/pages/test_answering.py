import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from grader.course.assignments import demo
from grader.course.attempts import answering, submissions
from grader.course.grading import grading
from grader.course.people import people
from grader.course.people.sign_in import accounts, credentials
from tests.support.browser import accessibility_faults
from tests.support.services import wait_until
from tests.support.site import CANTILEVER


class Desk:
    """A student at the cantilever problem."""

    def __init__(self, course, browse, **rules):
        self.course, self.student = course, course.enrol("Student 1")
        self.assignment = course.assign(**rules)
        self.variant = course.draw(self.student, self.assignment)
        self.page = browse(self.student, f"/assignments/{self.assignment}/problems/{CANTILEVER}")
        self.tip = self.page.locator("[data-question=tip][data-state]")
        self.slope = self.page.locator("[data-question=slope][data-state]")

    def answer(self, question, text):
        question.get_by_role("textbox").fill(text)
        question.get_by_role("textbox").press("Enter")

    @property
    def submitted(self):
        return self.course.submitted(self.student, self.variant)


@pytest.fixture
def sit(course, browse):
    return lambda **rules: Desk(course, browse, **rules)


def test_a_doubtful_answer_is_settled_with_one_tap_or_by_keyboard(sit):
    desk = sit(max_attempts=2)
    desk.page.set_viewport_size({"width": 360, "height": 740})
    box = desk.tip.get_by_role("textbox")
    expect(box).to_have_accessible_description(re.compile("You may be out by 1%"))
    desk.answer(desk.tip, "δ = 1,250 mm down")
    expect(desk.tip).to_contain_text("No attempt was used")
    offers = desk.tip.get_by_role("group", name="Did you mean").get_by_role("button")
    expect(offers).to_have_count(2)
    assert accessibility_faults(desk.page) == []
    assert desk.page.evaluate("document.documentElement.scrollWidth") <= 360
    offers.last.click()
    expect(box).to_have_value("1.250 mm down")
    expect(desk.tip).to_contain_text("That is -1.25 mm")
    expect(desk.tip).to_contain_text("2 attempts left")

    box.fill("-8.31 mm up")
    expect(offers.first).to_have_accessible_name("8.31 mm up")
    for key in ("Tab", "Tab", "Tab", "Enter"):
        desk.page.keyboard.press(key)
    expect(box).to_have_value("8.31 mm down")
    expect(box).to_be_focused()
    desk.page.keyboard.press("Enter")
    expect(desk.tip.locator(".feedback")).to_contain_text("Correct")


def test_answers_are_previewed_and_marked_without_a_reload(sit):
    desk = sit(max_attempts=2)
    desk.page.evaluate("window.sameDocument = true")
    desk.slope.get_by_role("textbox").fill("-Pa^2/2EI")
    expect(desk.slope.locator(".reading mfrac")).to_be_visible()
    expect(desk.slope.get_by_text("Not submitted yet")).to_be_visible()

    desk.answer(desk.tip, "8.31 kN")
    expect(desk.tip).to_contain_text("No attempt was used")
    expect(desk.tip).to_contain_text("2 attempts left")
    desk.answer(desk.tip, "8.31")
    expect(desk.tip.locator(".feedback")).to_contain_text("sign")
    expect(desk.tip).to_contain_text("1 attempt left")
    assert accessibility_faults(desk.page) == []

    desk.answer(desk.tip, "8.31")
    expect(desk.tip).to_contain_text("already submitted")
    desk.tip.get_by_role("textbox").fill("0.831 cm down")
    desk.page.get_by_role("button", name="Submit both new answers").click()
    expect(desk.page.locator(".feedback.good")).to_have_count(2)
    expect(desk.page.locator("#score")).to_contain_text("1 / 1 point")
    expect(desk.tip.get_by_role("textbox")).not_to_be_editable()
    desk.page.get_by_text("Past attempts (3)").click()
    expect(desk.page.locator("#past")).to_contain_text("8.31 kN")
    assert desk.page.evaluate("window.sameDocument")


def test_typed_work_survives_a_reload_and_follows_the_student_to_another_device(sit, site, browse):
    desk = sit()
    desk.slope.get_by_role("textbox").fill("-Pa^2/")
    desk.page.reload()
    expect(desk.slope.get_by_role("textbox")).to_have_value("-Pa^2/")
    wait_until(
        lambda: answering.read_draft(site.service, desk.student, desk.variant.id).answers, "a draft"
    )
    elsewhere = browse(desk.student, f"/variants/{desk.variant.id}")
    expect(elsewhere.get_by_role("textbox").last).to_have_value("-Pa^2/")
    assert desk.submitted == []


def test_an_answer_submitted_off_line_goes_when_the_connection_returns(sit):
    desk = sit()
    desk.tip.wait_for()
    desk.page.context.set_offline(True)
    desk.answer(desk.tip, "-8.31")
    expect(desk.page.get_by_text("cannot be reached")).to_be_visible()
    desk.page.context.set_offline(False)
    expect(desk.tip).to_contain_text("Correct")
    expect(desk.page.get_by_text("cannot be reached")).to_be_hidden()
    assert desk.submitted == [{"tip": "-8.31"}]


def test_a_submission_whose_reply_is_lost_costs_one_attempt_however_often_it_is_sent(sit):
    desk = sit(max_attempts=3)

    def lose_reply(route):
        route.fetch()
        route.abort()

    desk.page.route("**/submissions*", lose_reply)
    desk.answer(desk.tip, "5")
    expect(desk.page.get_by_text("cannot be reached")).to_be_visible()
    desk.page.unroute_all(behavior="ignoreErrors")
    with desk.page.expect_response("**/submissions*"):
        desk.page.reload()
    expect(desk.tip).to_contain_text("Not right")
    expect(desk.tip).to_contain_text("2 attempts left")
    assert desk.submitted == [{"tip": "5"}]


def test_a_submission_left_unsent_for_a_day_is_offered_again_and_not_sent(sit):
    desk = sit()
    desk.page.route("**/submissions*", lambda route: route.abort())
    desk.answer(desk.tip, "5")
    expect(desk.page.get_by_text("cannot be reached")).to_be_visible()
    address = desk.page.url
    desk.page.close()
    later = desk.page.context.new_page()
    later.clock.set_fixed_time(datetime.now(UTC) + timedelta(days=1))
    later.goto(address)
    expect(later.get_by_text("never reached the server")).to_be_visible()
    expect(later.get_by_role("textbox").first).to_have_value("5")
    assert desk.submitted == []


def test_work_survives_an_expired_sign_in(sit, site):
    desk = sit()
    desk.tip.wait_for()
    accounts.set_password(site.service, desk.student, "neutral axis")
    desk.page.context.clear_cookies()
    desk.slope.get_by_role("textbox").fill("-Pa^2/")
    desk.answer(desk.tip, "-8.31")
    desk.page.get_by_role("link", name="Sign in again").click()
    desk.page.get_by_label("E-mail").fill(accounts.get_account(site.service, desk.student).email)
    desk.page.get_by_label("Password").fill("neutral axis")
    desk.page.get_by_role("button", name="Sign in").click()
    expect(desk.tip).to_contain_text("Correct")
    expect(desk.slope.get_by_role("textbox")).to_have_value("-Pa^2/")
    assert desk.submitted == [{"tip": "-8.31"}]


def test_an_answer_after_the_deadline_is_refused_with_the_reason(sit, site, monkeypatch):
    desk = sit(due_in=1)
    desk.tip.wait_for()
    monkeypatch.setattr(site.service, "clock", lambda: datetime.now(UTC) + timedelta(days=2))
    desk.answer(desk.tip, "-8.31")
    expect(desk.tip).to_contain_text("has closed")
    expect(desk.page.get_by_role("link", name="Worked solution")).to_be_visible()
    expect(desk.tip.get_by_role("textbox")).to_have_value("-8.31")


def test_a_failed_submission_costs_nothing_and_can_be_sent_again(sit, site, monkeypatch):
    desk = sit(max_attempts=1)
    with monkeypatch.context() as patch:
        patch.setattr(grading, "grade", lambda service, key: grading.give_up(service, key, "Down"))
        desk.answer(desk.tip, "-8.31")
        expect(desk.tip).to_contain_text("could not mark")
    desk.tip.get_by_role("button", name="Submit").click()
    expect(desk.tip).to_contain_text("Correct")


def test_hints_come_one_at_a_time_and_the_solution_by_any_method_once_it_is_released(sit):
    desk = sit(max_attempts=1, hints="after_attempt", solutions="when_finished")
    page = desk.page
    expect(page.get_by_role("button", name="Show a hint")).to_have_count(0)
    desk.answer(desk.tip, "5")
    page.get_by_role("button", name="Show a hint for part (a)").click()
    expect(page.locator(".hints > li")).to_have_count(1)
    page.get_by_role("button", name="Show a hint for part (b)").click()
    expect(page.locator(".hints > li")).to_have_count(2)
    page.get_by_role("button", name="Show the next hint for part (a)").click()
    expect(page.locator(".hints").first.locator("> li")).to_have_count(2)
    expect(page.locator(".hints").first.locator("> li").last).to_be_focused()
    page.get_by_role("link", name="Formula sheet").click()
    expect(page.get_by_role("heading", name="Case 1. Cantilever: force at the tip")).to_be_visible()
    page.get_by_role("link", name="Back to the problem").click()
    expect(page.locator(".hints > li")).to_have_count(3)
    expect(page.get_by_role("link", name="Worked solution")).to_have_count(0)
    assert "8.308" not in page.content()
    assert accessibility_faults(page) == []

    desk.answer(desk.slope, "P")
    page.get_by_role("link", name="Worked solution").click()
    page.get_by_role("link", name="Moment-area").click()
    expect(page.locator("#solution [aria-current]")).to_have_text("Moment-area")
    expect(page.locator("#solution")).to_contain_text("centroid")
    expect(page.locator("#solution")).to_contain_text("8.308")

    page.get_by_role("link", name="Back to the problem").click()
    page.get_by_role("button", name="Practise").click()
    expect(page.get_by_text("Practice: not scored")).to_be_visible()
    desk.answer(desk.tip, "-8.31")
    expect(desk.tip).to_contain_text("Correct")
    assert len(desk.submitted) == 2


def test_due_dates_are_in_the_students_own_zone(course, browse):
    course.assign(due_at=datetime(2099, 3, 1, 23, 30, tzinfo=UTC), max_attempts=3)
    page = browse(course.enrol("Student 1"), "/", timezone_id="Asia/Kolkata", locale="en-GB")
    expect(page.locator("time")).to_have_text(re.compile(r"2 Mar 2099, 0?5:00 GMT\+5:30"))
    expect(page.locator(".list")).to_contain_text("3 attempts left")


def test_the_printed_link_leads_to_the_demo_in_one_click(site, course, browse):
    demo.load_demo(site.service)
    link = credentials.make_link(site.service, people.first_instructor(site.service))
    page = browse(None, f"/link/{link.token}")
    page.get_by_role("link", name="Try the demo as a student").click()
    expect(page.locator(".statement svg.figure")).to_be_visible()
    question = page.locator("[data-question][data-state]").first
    question.get_by_role("textbox").fill("123456")
    question.get_by_role("button", name="Submit").click()
    expect(question).to_contain_text("Not right")


def test_without_scripts_a_form_sent_twice_is_one_submission(site, course):
    student = course.enrol("Student 1")
    variant = course.draw(student, course.assign())
    visit, path = site.visit(student), f"/variants/{variant.id}"
    for _ in range(2):
        assert visit.post(path, question="tip", answer="-8.31", key="form").location == path
    site.settle()
    assert "Correct." in visit.get(path).text
    assert submissions.list_submissions(site.service, student, variant.id).total == 1


@pytest.mark.parametrize(
    "body",
    [{}, {"answers": ["1"]}, {"answers": {"tip": 1}}, {"answers": {"no": "1"}}]
    + [{"answers": {"tip": "1"}, "key": key} for key in (["x"], "\x00", "x" * 999)],
)
def test_a_malformed_submission_is_refused_and_not_stored(site, course, body):
    student = course.enrol("Student 1")
    variant = course.draw(student, course.assign())
    response = site.visit(student).send(f"/variants/{variant.id}/submissions", **body)
    assert response.status_code == 422
    assert response.json["detail"]
    assert course.submitted(student, variant) == []


def test_the_problem_page_says_when_it_is_due(site, course):
    student = course.enrol("Student 1")
    variant = course.draw(student, course.assign(due_in=2))
    assert "Due <local-time" in site.visit(student).get(f"/variants/{variant.id}").text
