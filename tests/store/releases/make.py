"""Makes this release's stored database: python -m tests.store.releases.make

Run it once, just before a release, and never change an earlier release's files. The database has a
row in every table. Its keys, token and password were made for it and open nothing else.
"""

import gzip
import json
from contextlib import closing
from datetime import timedelta
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from grader.course.assignments.demo import load_demo
from grader.course.grading import grading
from grader.course.people.sign_in import accounts
from grader.course.regrading import regrade_job
from grader.lms import registrations, roster
from grader.settings import Settings
from grader.store.backup import back_up
from tests.support.homework import (
    PROBLEM,
    RIGHT_SLOPE,
    SOURCE,
    Homework,
    reply,
    right_answers,
    wrong_answers,
)
from tests.support.lms.school import School, prepare

EMAIL, PASSWORD = "instructor@example.edu", "stored-database"
SKETCH = "span-to-sketch"
SKETCH_SOURCE = """\
title: Shear in a simple span
parameters: {L: 6 m, a: 2 m, P: 30 kN, EI: 40 MN*m^2}
beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports: [{type: pin, at: A}, {type: roller, at: C}]
  loads: [{type: force, at: B, down: P}]
questions:
  shear: {sketch: shear}
"""
RIGHT_SKETCH = {
    "points": [{"right": "20"}, {"left": "20", "right": "-10"}, {"left": "-10"}],
    "segments": [{"shape": "constant", "peak": None}] * 2,
}


def call(school, method, path, **body):
    return reply(school.api.request(method, f"/api/v1/{path}", json=body), 200, 201, 202)


def marked_work(school, homework, course_id):
    """Returns each student's score, as the rules in the manual give it."""
    right, wrong, overridden, late = map(homework.draw, ("right", "wrong", "overridden", "late"))
    homework.submit(right, {"tip": "3 +* ("})
    homework.submit(right, right_answers(right), key="once")
    homework.submit(wrong, wrong_answers(wrong))
    call(school, "PUT", f"variants/{wrong['id']}/draft", answers={"tip": "−8,3 mm ↓"})
    call(school, "POST", f"variants/{overridden['id']}/overrides", score=0.25, reason="On paper")
    extension = f"assignments/{homework.id}/extensions/{overridden['person_id']}"
    call(school, "PUT", extension, extra_attempts=1, reason="Illness")
    call(school, "POST", f"courses/{course_id}/join-link")

    sketch = call(
        school, "POST", f"assignments/{homework.id}/variants", student="right", problem=SKETCH
    )
    homework.submit(sketch, {"shear": json.dumps(RIGHT_SKETCH)})

    school.wait(timedelta(days=2).total_seconds())
    homework.submit(late, right_answers(late))
    scored = ((right, 1), (wrong, 0.5), (overridden, 0.25), (late, 0.8), (sketch, 1))
    return {variant["id"]: score for variant, score in scored}


def waiting_regrade(school, homework):
    """Previewed and not confirmed. Turning the load over changes every sign."""
    call(school, "POST", "problems", id=PROBLEM, source=SOURCE.replace("down: P", "up: P"))
    regrade = call(school, "POST", f"assignments/{homework.id}/regrades", problem=PROBLEM)
    for _ in range(2):
        regrade_job.run_batch(school.service, regrade["id"])
    return regrade["id"]


def lms_course(school):
    """One score delivered, one still to go, and a copied course."""
    lesson = school.lesson()
    lesson.arrive("5"), lesson.arrive("6")
    roster.sync_due_rosters(school.service)
    lesson.answer_all("5")
    school.deliver()
    lesson.answer_half("6")
    next_term = lesson.lms.course("8")
    link = lesson.lms.link(next_term, True, assignment=lesson.homework.id)
    school.launch(lesson.lms, next_term.instructor("3"), link)
    return lesson.course_id


def unfinished_work(school, homework):
    school.service.waker = None
    queued = homework.submit(homework.draw("queued"), {"slope": RIGHT_SLOPE})
    failed = homework.submit(homework.draw("failed"), {"slope": RIGHT_SLOPE})
    grading.give_up(school.service, failed, "Stopped for this test.")
    return {"queued": queued, "failed": failed}


def fill(school):
    service = school.service
    load_demo(service)
    accounts.update_account(service, school.teacher, name="Demo instructor", email=EMAIL)
    accounts.set_password(service, school.teacher, PASSWORD)
    call(school, "POST", "problems", id=SKETCH, source=SKETCH_SOURCE)
    due = (service.clock() + timedelta(days=1)).isoformat()
    rules = {"due_at": due, "late_penalty": 0.2, "max_attempts": 3}
    made = call(
        school, "POST", "assignments", title="Übung 1", problems=[PROBLEM, SKETCH], rules=rules
    )
    homework = Homework(school.api, made["id"])
    facts = {
        "email": EMAIL,
        "password": PASSWORD,
        "token": school.api.headers["Authorization"].removeprefix("Bearer "),
        "lms_course": lms_course(school),
        "scores": marked_work(school, homework, made["course_id"]),
        "regrade": waiting_regrade(school, homework),
        "key_ids": [key["kid"] for key in school.api.get("/lti/jwks").json()["keys"]],
    }
    facts |= unfinished_work(school, homework)
    registrations.invite(service)
    return facts | {"made_at": service.clock().isoformat()}


def main():
    name = version("beam-grader")
    here = Path(__file__).parent
    with TemporaryDirectory() as folder:
        prepare(Settings(data_dir=folder, database_url=None))
        with closing(School(data_dir=folder, database_url=None, lint_seconds=1)) as school:
            facts = fill(school)
            back_up(school.service.database, Path(folder) / "backup")
        packed = gzip.compress((Path(folder) / "backup").read_bytes(), mtime=0)
    (here / f"{name}.sqlite3.gz").write_bytes(packed)
    (here / f"{name}.json").write_text(json.dumps(facts, indent=2) + "\n")


if __name__ == "__main__":
    main()
