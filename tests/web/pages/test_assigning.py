import csv
import io
import re
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from grader.course.assignments import overview
from grader.course.attempts import submissions
from grader.course.grading import grading
from grader.course.people import members
from grader.course.rules.rules import Rules
from tests.support import homework
from tests.support.browser import accessibility_faults
from tests.support.site import CANTILEVER, FIXED_SOURCE, SKETCH, SKETCH_SOURCE, tip

FORM = {
    "title": "Homework 1",
    "problem": CANTILEVER,
    "points": "1",
    "scoring": "best",
    "hints": "never",
    "solutions": "after_close",
    "practice": "when_finished",
}


def only_assignment(course):
    (assignment,) = overview.list_assignments(course.service, course.instructor, course.id).items
    return assignment


def test_an_assignment_is_made_in_local_time_and_saving_it_again_changes_nothing(course, browse):
    course.write(CANTILEVER, FIXED_SOURCE)
    course.write(SKETCH, SKETCH_SOURCE)
    page = browse(course.instructor, f"/courses/{course.id}", timezone_id="America/New_York")
    page.get_by_role("link", name="New assignment").click()
    expect(page.get_by_text("0 chosen")).to_be_visible()
    expect(page.locator("[data-zone]")).to_have_text("America/New York")
    page.get_by_label("Title", exact=True).fill("Homework 1")
    for search in (CANTILEVER, SKETCH):
        page.get_by_label("Add a problem").fill(search)
        page.locator(f"[data-problem='{search}']").get_by_role("button", name="Add ").click()
    page.get_by_role("button", name=re.compile("^Move Shear.* up")).click()
    page.get_by_label("Points for Cantilever").fill("2.5")
    page.get_by_label("Opens").fill("2031-07-01T09:00")
    page.get_by_label("Due").fill("2031-01-15T17:00")
    page.get_by_label("Late penalty").fill("12.5")
    page.get_by_label("Attempts for each").fill("3")
    page.get_by_label("Worked solutions").select_option("when_finished")
    page.get_by_label("carried error").check()
    page.get_by_text("Part marks for named mistakes").click()
    page.locator("[name='credit:sign']").fill("50")
    page.get_by_role("button", name="Make the assignment").click()

    expect(page.get_by_role("alert")).to_contain_text("due before it opens")
    expect(page.get_by_label("Opens")).to_have_value("2031-07-01T09:00")
    expect(page.get_by_label("Due")).to_be_focused()
    assert accessibility_faults(page) == []
    page.get_by_label("Due").fill("2031-12-15T17:00")
    page.get_by_role("button", name="Make the assignment").click()
    expect(page.get_by_text("The assignment is made")).to_be_visible()

    made = only_assignment(course)
    assert [(one.id, one.points) for one in made.problems] == [(SKETCH, 1), (CANTILEVER, 2.5)]
    assert made.rules == replace(
        Rules(max_attempts=3, late_penalty=0.125, solutions="when_finished", carried_errors=True),
        opens_at=datetime(2031, 7, 1, 13, tzinfo=UTC),
        due_at=datetime(2031, 12, 15, 22, 0, 59, 999_999, tzinfo=UTC),
        mistake_credit={"sign": 0.5},
    )
    page.get_by_role("link", name="Settings").click()
    expect(page.get_by_label("Due")).to_have_value("2031-12-15T17:00")
    page.get_by_role("button", name="Save the assignment").click()
    expect(page.get_by_text("The assignment is saved")).to_be_visible()
    assert only_assignment(course) == made


def test_a_corrected_problem_is_regraded_only_once_its_changes_are_confirmed(course, browse):
    """The faulty key is twice the 8.308 mm that the tip sags."""
    mistaken = FIXED_SOURCE.replace("deflection(C)", "2*deflection(C)")
    assignment = course.assign({CANTILEVER: mistaken})
    students = [course.enrol(f"Student {number}") for number in (1, 2, 3)]
    for student, answer in zip(students, ("-8.31", "-16.62", "1"), strict=True):
        course.submit(student, course.draw(student, assignment), tip=answer)

    def points():
        return [overview.get_assignment(course.service, one, assignment).points for one in students]

    page = browse(course.instructor, f"/assignments/{assignment}")
    page.get_by_role("link", name="Correct and regrade").click()
    page.get_by_role("link", name="Edit the problem").click()
    expect(page.get_by_role("button", name="Builder")).to_have_attribute("aria-pressed", "true")
    page.get_by_role("button", name="YAML").click()
    page.get_by_role("textbox", name="Template").fill(FIXED_SOURCE)
    page.get_by_role("button", name="Save a new version").click()
    page.get_by_role("button", name="Preview the regrade").click()
    expect(page.get_by_role("row", name=re.compile(r"^Student \d"))).to_have_text(
        [
            re.compile(r"Student 1tip: 0% to 100%\s+0%\s+Raised to 50%"),
            re.compile(r"Student 2tip: 100% to 0%\s+50%\s+Lowered to 0%"),
        ]
    )
    assert points() == [0, 0.5, 0]
    page.get_by_role("button", name="Confirm the regrade").click()
    expect(page.get_by_text("The regrade is done")).to_be_visible()
    assert points() == [0.5, 0, 0]


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ("title", " "),
        ("problem", "no-such-problem"),
        ("points", "nan"),
        ("points", "-1"),
        ("due_at", "tomorrow"),
        ("due_at", "0001-01-01T00:00+14:00"),
        ("max_attempts", "2.5"),
        ("max_attempts", "1e300"),
        ("late_penalty", "101"),
        ("scoring", "worst"),
        ("own_credit", "50"),
    ],
)
def test_a_refused_form_comes_back_with_its_reason_and_what_was_typed(site, course, field, text):
    course.write(CANTILEVER, FIXED_SOURCE)
    fields = FORM | {"late_penalty_per_day": "7.5", field: text}
    response = site.visit(course.instructor).post(f"/courses/{course.id}/assignments/new", **fields)
    assert response.status_code == 422
    assert 'role="alert"' in response.text
    assert 'value="7.5"' in response.text
    assert overview.list_assignments(site.service, course.instructor, course.id).total == 0


def test_a_roster_is_imported_or_its_faults_are_named(site, course):
    def upload(text):
        file = (io.BytesIO(text.encode("cp1252")), "roster.csv")
        return site.visit(course.instructor).post(f"/courses/{course.id}/roster", file=file)

    refused = upload("Name;Email\r\nÉtudiant 1;not an address\r\n")
    assert refused.status_code == 422
    assert "Line 2" in refused.text
    assert "1 added" in upload(f"Name;Email\r\nÉtudiant 1;{course.id}@example.edu\r\n").text
    students = members.list_members(site.service, course.instructor, course.id, role="student")
    assert [student.name for student in students.items] == ["Étudiant 1"]


def test_an_assistant_overrides_a_score_on_the_record_and_the_export_follows(site, course):
    assignment, student = course.assign(), course.enrol("=1+1")
    assistant = site.visit(course.enrol("Assistant 1", "assistant"))
    theirs = f"/assignments/{assignment}/students/{student.person_id}"
    work = assistant.post(f"{theirs}/variants", problem=CANTILEVER).location
    overrides = work.replace("/work", "/overrides")

    def exported():
        sheet = assistant.get(f"/assignments/{assignment}/scores.csv").data.decode("utf-8-sig")
        name, *_, total = list(csv.reader(io.StringIO(sheet)))[1]
        assert not name.startswith("=")
        return float(total or 0)

    assert assistant.post(overrides, score="80", reason="").status_code == 422
    assert assistant.post(overrides, score="", reason="Blank is not zero").status_code == 422
    assistant.post(overrides, question="tip", score="80", reason="Handed in on paper")
    record = assistant.get(work).text
    assert "Handed in on paper" in record
    assert "<span>Assistant 1</span>" in record
    assert exported() == 0.4
    assistant.post(overrides, question="tip", withdraw="yes", reason="Wrong student")
    assert exported() == 0


def test_an_extension_reopens_an_assignment_for_one_student(site, course):
    assignment, student = course.assign(due_in=-1), course.enrol("Student 1")
    classmate, staff = course.enrol("Student 2"), site.visit(course.instructor)
    extension = f"/assignments/{assignment}/students/{student.person_id}/extension"

    def states():
        views = [overview.get_assignment(site.service, one, assignment) for one in both]
        return [view.state for view in views]

    both = (student, classmate)
    staff.post(extension, due_at="2099-01-01T00:00:00.000Z")
    assert states() == ["open", "closed"]
    staff.post(f"{extension}/remove")
    assert states() == ["closed", "closed"]


def test_statistics_name_the_commonest_mistake(site, course):
    assignment = course.assign()
    for number, answer in enumerate(("8.31", "8.31", "-8.31")):
        student = course.enrol(f"Student {number}")
        course.submit(student, course.draw(student, assignment), tip=answer)
    page = site.visit(course.instructor).get(f"/assignments/{assignment}/statistics").text
    assert "<dd>1 of 3</dd>" in page
    assert re.search(r"sign</span> <progress[^>]*></progress> <span>2</span>", page)


def test_papers_differ_and_hold_no_answer_and_the_key_holds_each_students(site, course):
    assignment = course.assign({CANTILEVER: homework.SOURCE})
    students = [course.enrol(f"Student {number}") for number in (1, 2)]
    staff = site.visit(course.instructor)
    papers = staff.get(f"/assignments/{assignment}/papers").text.split("<article")[1:]
    keys = staff.get(f"/assignments/{assignment}/key").text.split("<article")[1:]
    variants = [course.draw(student, assignment) for student in students]
    assert variants[0].statement != variants[1].statement
    for variant, paper, key in zip(variants, papers, keys, strict=True):
        assert variant.statement_html in paper
        assert "<mfrac>" not in paper
        printed = re.search(r"<dd>.*?−([\d.]+)", key)[1]
        assert float(printed) == pytest.approx(-tip(variant), rel=1e-3)


def test_a_failed_submission_is_announced_and_can_be_retried(site, course, monkeypatch):
    student, staff = course.enrol("Student 1"), site.visit(course.instructor)
    variant = course.draw(student, course.assign())
    with monkeypatch.context() as patch:
        patch.setattr(grading, "grade", lambda service, key: grading.give_up(service, key, "Down"))
        failed = course.submit(student, variant, tip="-8.31")
    assert "1 submission could not be marked" in staff.get(f"/courses/{course.id}").text
    listed = staff.get(f"/courses/{course.id}/failed").text
    staff.post(re.search('action="([^"]*/retry)"', listed)[1])
    site.settle()
    assert submissions.get_submission(site.service, student, failed.id).score == 0.5


def test_each_problem_of_a_paper_says_whose_it_is_and_which_way_is_positive(site, course):
    assignment = course.assign({CANTILEVER: FIXED_SOURCE, "second": FIXED_SOURCE})
    course.enrol("Student 1")
    paper = site.visit(course.instructor).get(f"/assignments/{assignment}/papers").text
    heading, first, second = paper.split('<section class="statement">')
    assert "Student 1" in heading and "Student 1" in second
    assert "Upward is positive" in first


def test_a_key_says_over_what_part_of_the_beam_a_function_holds(site, course):
    curve = "  curve: {ask: moment(x), in_terms_of: [], units: [kN, m], over: [A, B]}\n"
    assignment = course.assign({CANTILEVER: FIXED_SOURCE + curve})
    course.enrol("Student 1")
    assert "from A to B" in site.visit(course.instructor).get(f"/assignments/{assignment}/key").text
