"""Deadlines, time zones, warnings and drafts, as the pages handle them."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from grader.course.assignments import overview
from grader.course.attempts import answering, extensions
from grader.course.gradebook.statistics import assignment_statistics
from grader.course.people import courses
from grader.course.regrading import regrades
from tests.support.browser import accessibility_faults
from tests.support.site import CANTILEVER, FIXED_SOURCE

at = datetime.fromisoformat
DUE = at("2031-05-01T23:59Z")
FORM = {
    "title": "Homework",
    "problem": CANTILEVER,
    "points": "1",
    "scoring": "best",
    "hints": "never",
    "solutions": "after_close",
    "practice": "never",
}


@pytest.fixture
def set_clock(site, monkeypatch):
    """Stops the server's clock at a moment. The browser's clock is left years away from it."""
    return lambda moment: monkeypatch.setattr(site.service, "clock", lambda: moment)


def rules(course, assignment):
    return overview.get_assignment(course.service, course.instructor, assignment).rules


def zone(course, course_id=None):
    return courses.get_course(course.service, course.instructor, course_id or course.id).time_zone


@pytest.mark.parametrize("typed", ["2031-05-01T23:59", "2031-05-01T23:59:00.000Z"])
def test_the_whole_typed_minute_is_in_time(site, course, set_clock, typed):
    assignment, student = course.assign(), course.enrol("Student 1")
    fields = FORM | {"opens_at": "2031-04-01T09:00", "due_at": typed, "late_penalty_per_day": "10"}
    site.visit(course.instructor).post(f"/assignments/{assignment}/settings", **fields)
    assert rules(course, assignment).opens_at == at("2031-04-01T09:00Z")
    penalties = []
    for seconds in (15, 59.9, 60, 86_400 + 59.9, 86_400 + 60):
        set_clock(DUE + timedelta(seconds=seconds))
        penalties.append(course.submit(student, course.draw(student, assignment), tip="1").penalty)
    assert penalties == [0, 0, 0.1, 0.1, 0.2]


@pytest.mark.parametrize("scripts", [True, False])
def test_saving_a_form_moves_no_time_that_was_not_touched(course, browse, scripts):
    assignment = course.assign(
        opens_at=at("2031-04-01T09:00:30.5Z"),
        due_at=DUE,
        closes_at=at("2031-11-02T01:30:20-05:00"),  # the second time that the clock shows it
    )
    before = rules(course, assignment)
    options = {"java_script_enabled": scripts, "timezone_id": "America/New_York"}
    page = browse(course.instructor, f"/assignments/{assignment}/settings", **options)
    if scripts:
        expect(page.get_by_label("Due")).to_have_value("2031-05-01T19:59")
    page.get_by_role("button", name="Save the assignment").click()
    expect(page.get_by_text("The assignment is saved")).to_be_visible()
    assert rules(course, assignment) == before


def test_it_may_fall_due_in_the_minute_in_which_it_closes(site, course):
    assignment = course.assign(closes_at=DUE)
    fields = FORM | {"due_at": "2031-05-01T23:59", "closes_at": "2031-05-01T23:59"}
    site.visit(course.instructor).post(f"/assignments/{assignment}/settings", **fields)
    saved = rules(course, assignment)
    assert saved.due_at == saved.closes_at == at("2031-05-01T23:59:59.999999Z")


def test_an_extension_counts_its_whole_minute_unless_it_was_left_as_it_was(site, course):
    assignment, student = course.assign(due_in=-1), course.enrol("Student 1")
    asked = (course.service, course.instructor, assignment)
    extensions.grant_extension(*asked, student.person_id, due_at=DUE)

    def save(typed):
        path = f"/assignments/{assignment}/students/{student.person_id}/extension"
        site.visit(course.instructor).post(path, due_at=typed)
        return extensions.list_extensions(*asked).items[0].due_at

    assert save("2031-05-01T23:59") == DUE
    assert save("2031-05-02T23:59") == at("2031-05-02T23:59:59.999999Z")


def test_a_new_course_takes_the_browsers_zone_and_settings_change_it(course, browse):
    page = browse(course.instructor, "/", timezone_id="Australia/Sydney")
    page.get_by_text("Start another course").click()
    expect(page.locator("[name=browser_zone]")).to_have_value("Australia/Sydney")
    page.get_by_label("Course title").fill("Statics")
    page.get_by_role("button", name="Make the course").click()
    expect(page.get_by_text("The course is made")).to_be_visible()
    made = page.url.rpartition("/")[2]
    assert zone(course, made) == "Australia/Sydney"
    page.get_by_role("link", name="Settings").click()
    page.get_by_label("Time zone").select_option("Europe/London")
    page.get_by_role("button", name="Save the time zone").click()
    expect(page.get_by_text("time zone is saved")).to_be_visible()
    page.get_by_role("button", name="Save the title").click()
    expect(page.get_by_text("title is saved")).to_be_visible()
    assert zone(course, made) == "Europe/London"


def test_a_course_with_no_zone_takes_the_first_real_one_in_which_a_date_is_typed(site, course):
    course.write(CANTILEVER, FIXED_SOURCE)
    staff, zones = site.visit(course.instructor), []
    for offered in ("Etc/Unknown", "Asia/Tokyo", "Europe/Paris"):
        fields = FORM | {"due_at": "2031-05-01T23:59", "browser_zone": offered}
        assert staff.post(f"/courses/{course.id}/assignments/new", **fields).status_code == 303
        zones.append(zone(course))
    assert zones == [None, "Asia/Tokyo", "Asia/Tokyo"]


def test_staff_see_who_read_the_solution_before_they_extend(site, course):
    assignment, student = course.assign(due_in=-1), course.enrol("Student 1")
    staff, path = site.visit(course.instructor), f"/assignments/{assignment}/students/"
    variant = course.draw(student, assignment)
    assert "has already read" not in staff.get(path + student.person_id).text
    site.visit(student).get(f"/variants/{variant.id}/solution")
    assert "Student 1 has already read the worked" in staff.get(path + student.person_id).text


def test_only_staff_are_told_that_solutions_will_never_come(site, course):
    path = f"/assignments/{course.assign(due_in=1, late_penalty=0.1)}"
    assert "never see the worked solutions" in site.visit(course.instructor).get(path).text
    assert "never see" not in site.visit(course.enrol("Student 1")).get(path).text


def test_neither_printing_nor_looking_counts_as_opening(site, course):
    assignment, student = course.assign(), course.enrol("Student 1")
    staff = site.visit(course.instructor)
    path = f"/assignments/{assignment}/students/{student.person_id}"
    assert "Student 1" in staff.get(f"/assignments/{assignment}/papers").text
    assert staff.post(f"{path}/variants", problem=CANTILEVER).status_code == 303
    assert "Not opened" in staff.get(path).text
    assert assignment_statistics(course.service, course.instructor, assignment)[0].opened == 0


def test_a_draft_left_at_closing_is_labelled_for_the_student_and_for_staff(site, course, set_clock):
    assignment, student = course.assign(due_at=DUE), course.enrol("Student 1")
    set_clock(DUE - timedelta(hours=1))
    variant = course.draw(student, assignment)
    course.submit(student, variant, tip="1")
    answering.save_draft(course.service, student, variant.id, {"tip": "<b>-8.31"})
    set_clock(DUE + timedelta(hours=1))
    own, staff = site.visit(student), site.visit(course.instructor)
    for page in (own.get(f"/variants/{variant.id}"), staff.get(f"/variants/{variant.id}/work")):
        assert "&lt;b&gt;-8.31" in page.text.partition("Draft, n")[2]
    for page in (
        own.get("/"),
        own.get(f"/assignments/{assignment}"),
        staff.get(f"/assignments/{assignment}/students/{student.person_id}"),
    ):
        assert "Draft not submitted" in page.text
    assert ", not submitted" in staff.get(f"/assignments/{assignment}/scores").text


@pytest.fixture
def last_minutes(course, browse, set_clock):
    """Opens a problem with 5½ minutes left. `skip` moves the server's clock and the page's."""

    def open_problem(**rules):
        assignment, student = course.assign(due_at=DUE, **rules), course.enrol("Student 1")
        set_clock(DUE - timedelta(seconds=330))
        page = browse(student, "/")
        page.clock.install(time=datetime(2040, 1, 1, tzinfo=UTC))
        with page.expect_response("**/progress*"):
            page.goto(f"{course.site.url}/assignments/{assignment}/problems/{CANTILEVER}")

        def skip(seconds):
            set_clock(course.service.clock() + timedelta(seconds=seconds))
            page.clock.fast_forward(seconds * 1000)

        return page, skip, (assignment, student.person_id)

    return open_problem


def test_an_open_page_counts_down_by_the_servers_clock_and_then_closes(last_minutes):
    page, skip, _ = last_minutes()
    spoken, box = page.locator("count-down [role=status]"), page.get_by_role("textbox").first
    expect(page.get_by_role("timer")).to_contain_text("Closes in 5:")
    expect(spoken).to_have_text("Closes in 5 minutes.")
    assert accessibility_faults(page) == []
    with page.expect_response("**/draft*"):
        box.fill("-8.31")
    skip(280)
    expect(spoken).to_have_text("Closes in less than a minute.")
    expect(box).to_be_editable()
    skip(60)
    expect(page.locator("#timing")).to_have_text("This assignment has closed.")
    expect(page.get_by_role("timer")).to_be_hidden()
    expect(box).not_to_be_editable()
    expect(box).to_have_value("-8.31")
    expect(page.get_by_text("Draft, never submitted")).to_be_visible()
    assert accessibility_faults(page) == []


def test_a_page_stays_open_for_a_student_who_was_extended_meanwhile(course, last_minutes):
    page, skip, who = last_minutes()
    later = DUE + timedelta(minutes=30)
    extensions.grant_extension(course.service, course.instructor, *who, due_at=later)
    skip(340)
    expect(page.get_by_role("timer")).to_contain_text("Closes in 29 minutes")
    expect(page.get_by_role("textbox").first).to_be_editable()


def test_a_page_that_takes_late_work_says_so_when_it_falls_due(last_minutes):
    page, skip, _ = last_minutes(late_penalty=0.2)
    expect(page.get_by_role("timer")).to_contain_text("Due in 5:")
    skip(340)
    expect(page.locator("#timing")).to_contain_text("Late work loses 20%")
    expect(page.get_by_role("textbox").first).to_be_editable()


def test_only_a_student_whose_marks_a_regrade_changed_is_told_and_when(site, course, set_clock):
    assignment = course.assign({CANTILEVER: FIXED_SOURCE.replace("deflection(C)", "deflection(B)")})
    students = {answer: course.enrol(f"Student {answer}") for answer in ("-8.31", "1")}
    for answer, student in students.items():
        course.submit(student, course.draw(student, assignment), tip=answer)
    course.write(CANTILEVER, FIXED_SOURCE, version=2)
    set_clock(DUE)
    started = regrades.start_regrade(course.service, course.instructor, assignment, CANTILEVER)
    site.settle()
    regrades.confirm_regrade(course.service, course.instructor, started.id)
    site.settle()
    for path in (f"/assignments/{assignment}", f"/assignments/{assignment}/problems/{CANTILEVER}"):
        pages = [site.visit(student).get(path).text for student in students.values()]
        assert ["01 May 2031, 23:59" in page.partition("regrade")[2] for page in pages] == [
            True,
            False,
        ]
