"""What keeps the service quick as it fills: few statements, none for each row, and no scans."""

import re

import pytest

from grader.course.assignments import overview, printing
from grader.course.attempts import submissions, variants
from grader.course.gradebook import gradebook, statistics
from grader.course.grading import failures, grading
from grader.course.people.sign_in import credentials
from grader.course.regrading import regrades
from tests.support.classroom import CANTILEVER, right


def test_submitting_takes_three_statements_and_grading_four(any_room):
    student, variant = any_room.start()
    answers = right(variant)
    assert len(any_room.statements(lambda: any_room.submit(student, variant, **answers))) == 3
    assert len(any_room.statements(any_room.run_jobs)) == 4


def test_reports_and_regrades_take_no_statement_for_each_student(room):
    def costs(students):
        assignment = room.assign()
        for number in range(students):
            variant = room.draw(room.instructor, assignment, student=f"s{number}")
            room.answer(room.instructor, variant, **right(variant))
        room.save_problem("tip", CANTILEVER)
        asked = (room.service, room.instructor, assignment)

        def regrade():
            started = regrades.start_regrade(*asked, "tip")
            room.run_jobs()
            regrades.confirm_regrade(room.service, room.instructor, started.id)
            room.run_jobs()

        actions = [
            lambda: gradebook.gradebook_csv(room.service, room.instructor, room.course_id),
            lambda: gradebook.assignment_csv(*asked),
            lambda: statistics.assignment_statistics(*asked),
            lambda: printing.printed_set(*asked),
            lambda: room.change(assignment, scoring="last"),
            regrade,
        ]
        return [len(room.statements(action)) for action in actions]

    assert costs(2) == costs(8)


@pytest.mark.parametrize("who", ["student", "worker"])
def test_no_frequent_statement_reads_a_whole_table(room, who):
    student, variant = room.start()
    service, token = room.service, credentials.create_token(room.service, student).token

    def as_student():
        credentials.token_actor(service, token)
        overview.list_assignments(service, student)
        overview.get_assignment(service, student, variant.assignment_id)
        variants.draw_variant(service, student, variant.assignment_id, "tip")
        sent = submissions.submit(service, student, variant.id, {"tip": "1"}, "key")
        submissions.get_submission(service, student, sent.id)
        submissions.list_submissions(service, student, variant.id)

    def as_worker():
        room.answer(student, variant, tip="1")
        grading.claim_overdue(service, "marking", 1)
        grading.backlog(service)
        failures.list_failed(service, room.instructor, room.course_id)

    statements = room.statements(as_student if who == "student" else as_worker)
    with service.database.engine.connect() as connection:
        steps = [
            (row.detail, statement)
            for statement, parameters in statements
            for row in connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {statement}", parameters)
        ]
    # The queued and failed indexes hold only those rows, and `anon` is a subquery's result.
    allowed = re.compile("ix_submissions_(queued|failed)|anon")
    assert steps
    assert [step for step in steps if "SCAN" in step[0] and not allowed.search(step[0])] == []
