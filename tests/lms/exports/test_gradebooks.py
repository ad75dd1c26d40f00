import csv
import io

from grader.course.roster.roster import import_roster
from tests.support.homework import RIGHT_SLOPE
from tests.support.lms.school import Lesson

CANVAS_EXPORT = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (12),Current Score
    Points Possible,,,,,10.00,(read only)
"One, Student",101,S-1,student1,Section A,EX,
"=Two, Student",102,S-2,student2,Section B,N/A,
"""


def download(school, course_id, **query):
    response = school.api.get(f"/api/v1/courses/{course_id}/lms/gradebook.csv", params=query)
    assert response.status_code == 200, response.text
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_canvas_gets_its_own_leading_columns_and_titles_that_it_will_not_skip(school):
    titles = ["Beams", "Beams", "Final Score drill", "Sheet (3)"]
    first, *_ = [school.homework(title) for title in titles]
    course_id = school.api.get(f"/api/v1/assignments/{first.id}").json()["course_id"]
    import_roster(school.service, school.teacher, course_id, CANVAS_EXPORT.encode())
    first.submit(first.draw("S-1"), {"slope": RIGHT_SLOPE})
    headings, possible, *students = download(school, course_id, format="canvas")
    assert headings[:5] == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    assert headings[5:] == ["Beams", "Beams #2", "Final-Score drill", "Sheet [3]"]
    assert possible == ["    Points Possible", "", "", "", "", *["1.00"] * 4]
    assert sorted(row[1:] for row in students) == [
        ["101", "S-1", "student1", "Section A", "0.50", "", "", ""],
        ["102", "S-2", "student2", "Section B", "", "", "", ""],
    ]
    assert not any(row[0].startswith("=") for row in students)


def test_moodle_gets_every_id_that_it_can_match_on(school):
    lms = school.lms()
    lesson = Lesson(school, lms, lms.course(), school.homework())
    lesson.arrive("5", student_id="S-5", email="five@example.edu")
    lesson.arrive("6")
    lesson.answer_half("5")
    assert download(school, lesson.course_id, format="moodle", decimal_comma="true") == [
        ["Name", "User id", "Username", "ID number", "Email address", "Homework 1 (out of 1)"],
        ["Student 5", "5", "", "S-5", "five@example.edu", "0,50000"],
        ["Student 6", "6", "", "", "", ""],
    ]


def test_the_file_for_one_assignment_has_no_empty_score_to_erase_a_grade(school):
    first, second = school.homework("First"), school.homework("Second")
    course_id = school.api.get(f"/api/v1/assignments/{first.id}").json()["course_id"]
    import_roster(school.service, school.teacher, course_id, CANVAS_EXPORT.encode())
    first.submit(first.draw("S-1"), {"slope": RIGHT_SLOPE})
    second.submit(second.draw("S-2"), {"slope": RIGHT_SLOPE})

    moodle = download(school, course_id, format="moodle", assignment_id=first.id)
    assert [(row[2], *row[5:]) for row in moodle] == [
        ("Username", "First (out of 1)"),
        ("student1", "0.50000"),
    ]
    canvas = download(school, course_id, format="canvas", assignment_id=second.id)
    assert [(row[1], *row[5:]) for row in canvas] == [
        ("ID", "Second"),
        ("", "1.00"),
        ("102", "0.50"),
    ]


def test_an_assignment_that_is_not_in_the_course_has_no_file(school):
    course_id = school.api.get(f"/api/v1/assignments/{school.homework().id}").json()["course_id"]
    query = {"format": "moodle", "assignment_id": "elsewhere"}
    path = f"/api/v1/courses/{course_id}/lms/gradebook.csv"
    assert school.api.get(path, params=query).status_code == 404
