"""What the upgrade makes of the addresses and links that release 0.1.0 stored."""

import hashlib
import sqlite3
from contextlib import closing

import pytest

from grader.course.people import members, people
from grader.course.people.sign_in import credentials
from grader.course.service.service import Service
from grader.settings import Settings
from grader.store.migrate import migrate
from tests.support.releases import unpack

COURSE, OTHER_COURSE, TEACHER, COLLEAGUE = (letter * 32 for letter in "abcd")
CORRECTED, SIGNED_UP, LISTED, SHARED = (digit * 32 for digit in "1234")
EARLY, LINKED, LATE = (f"2025-01-0{day} 00:00:00.000000" for day in (1, 2, 3))


def store(database):
    def insert(table, **row):
        database.execute(
            f"INSERT INTO {table} ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})",
            list(row.values()),
        )

    def member(course, who, role, email, student_id="", joined_at=EARLY):
        blank = dict.fromkeys(("section", "login", "lms_id"), "")
        row = {"role": role, "email": email, "student_id": student_id, "joined_at": joined_at}
        insert("members", course_id=course, person_id=who, active=1, name=who, **row, **blank)

    def person(who, email, password=None, teaches=0):
        row = {"password_hash": password, "can_teach": teaches, "created_at": EARLY}
        insert("people", id=who, name=who, failed_sign_ins=0, **row)
        insert("identities", scope="email", value=email, person_id=who)

    for course, who in ((COURSE, TEACHER), (OTHER_COURSE, COLLEAGUE)):
        insert("courses", id=course, title="Stored", created_at=EARLY)
        person(who, f"{who}@old.example", teaches=1)
        member(course, who, "instructor", "")
    for who, signs_in, shown, student_id, password in (
        (CORRECTED, "wrong@old.example", "right@old.example", "1", "hash"),
        (SIGNED_UP, "typed@old.example", "typed@old.example", "", "hash"),
        (LISTED, "listed@old.example", "listed@old.example", "3", "hash"),
        (SHARED, "shared@old.example", "shared@old.example", "4", None),
    ):
        person(who, signs_in, password)
        member(COURSE, who, "student", shown, student_id)
        link = {"kind": "reset", "digest": hashlib.sha256(who.encode()).hexdigest(), "label": ""}
        insert("credentials", id=who, person_id=who, can_teach=0, created_at=LINKED, **link)
    member(OTHER_COURSE, SHARED, "assistant", "shared@old.example", joined_at=LATE)


@pytest.fixture
def service(tmp_path):
    with closing(sqlite3.connect(unpack(tmp_path, "0.1.0"))) as database, database:
        store(database)
    with closing(Service(Settings(data_dir=tmp_path))) as service:
        migrate(service.database)
        yield service


def listed_elsewhere(service, email):
    colleague = people.actor_for(service, COLLEAGUE)
    return members.add_member(service, colleague, OTHER_COURSE, email=email).person_id


def test_an_address_that_a_roster_corrected_reaches_its_account(service):
    assert people.actor_by_email(service, "right@old.example").person_id == CORRECTED
    assert listed_elsewhere(service, "wrong@old.example") != CORRECTED


def test_a_listed_address_still_finds_its_account_and_a_typed_one_does_not(service):
    assert listed_elsewhere(service, "listed@old.example") == LISTED
    assert listed_elsewhere(service, "typed@old.example") != SIGNED_UP
    assert people.instructor_by_email(service, "typed@old.example").person_id != SIGNED_UP


def test_a_stored_link_works_but_not_for_a_course_joined_since(service):
    assert credentials.redeem_link(service, LISTED, "a new password").only_course_id is None
    assert credentials.redeem_link(service, SHARED).only_course_id == COURSE
