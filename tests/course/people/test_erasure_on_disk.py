"""An erasure reaches SQLite's files while the site runs."""

import sqlite3
from contextlib import closing
from functools import partial

import pytest

from grader.course.people import privacy
from grader.course.service.service import Service
from grader.jobs import catalogue
from grader.jobs.job import Lane
from grader.store.write_ahead import empty_log
from tests.support.classroom import Classroom, migrated_settings

TRACES = {"Student One", "one@example.edu", "123.456789"}


@pytest.fixture
def service(tmp_path):
    with closing(Service(migrated_settings(tmp_path))) as service:
        yield service


@pytest.fixture
def erase(service):
    room = Classroom(service)
    student = room.member(name="Student One", email="one@example.edu")
    room.answer(student, room.draw(student, room.assign()), tip="123.456789 mm")
    assert traces_in(service) == TRACES
    return partial(
        privacy.erase_member, service, room.instructor, room.course_id, student.person_id
    )


def traces_in(service):
    on_disk = b"".join(file.read_bytes() for file in service.settings.data_dir.glob("grader.*"))
    return {trace for trace in TRACES if trace.encode() in on_disk}


def test_an_instructors_erasure_leaves_nothing_in_the_log_or_the_file(service, erase):
    erase()
    assert traces_in(service) == set()


def test_an_erasure_that_a_backup_holds_up_is_finished_by_a_chore(service, erase, monkeypatch):
    monkeypatch.setattr(privacy, "empty_log", partial(empty_log, patience=0))
    with closing(sqlite3.connect(service.database.file, isolation_level=None)) as backup:
        backup.execute("BEGIN")
        backup.execute("SELECT * FROM people").fetchall()
        erase()
        assert traces_in(service)
    for chore in catalogue.chores(service, Lane.BACKGROUND):
        chore.run()
    assert traces_in(service) == set()
