from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.course.assignments import assignments, overview
from grader.course.people import courses, members, people
from grader.course.people.sign_in import accounts, credentials, password_guesses
from grader.course.problems import problems
from grader.course.service.errors import (
    Conflict,
    Forbidden,
    Invalid,
    NotFound,
    NotSignedIn,
    TooManyTries,
)
from grader.store.tables import Credential, Person
from tests.support.classroom import CANTILEVER

PASSWORD = "correct horse"


def link(room, person, kind="sign-in"):
    return credentials.make_member_link(
        room.service, room.instructor, room.course_id, person.person_id, kind
    )


def with_password(room):
    student = room.member(email="ada@example.edu")
    credentials.redeem_link(room.service, link(room, student, "reset").token, PASSWORD)
    return student


def test_no_secret_is_stored_as_it_was_given(room):
    student = with_password(room)
    given = [
        credentials.create_token(room.service, student).token,
        credentials.start_session(room.service, student),
        link(room, student).token,
        PASSWORD,
    ]
    with room.service.read() as tx:
        stored = str([tx.session.execute(select(t.__table__)).all() for t in (Credential, Person)])
    assert "$argon2id$" in stored
    assert not any(secret in stored for secret in given)


def test_signing_in_ignores_the_case_of_the_address_only(room):
    student = with_password(room)
    assert accounts.sign_in(room.service, " ADA@example.edu", PASSWORD) == student
    for email, password in [("ada@example.edu", PASSWORD.upper()), ("no\x00one", PASSWORD)]:
        with pytest.raises(NotSignedIn):
            accounts.sign_in(room.service, email, password)


def test_an_account_with_no_password_accepts_none(room):
    room.member(email="ada@example.edu")
    for password in ("", "decoy"):
        with pytest.raises(NotSignedIn):
            accounts.sign_in(room.service, "ada@example.edu", password)


def test_guessing_is_paused_for_a_while(room):
    student = with_password(room)
    for _ in range(password_guesses.GUESSES_BEFORE_PAUSE):
        with pytest.raises(NotSignedIn):
            accounts.sign_in(room.service, "ada@example.edu", "wrong")
    with pytest.raises(TooManyTries):
        accounts.sign_in(room.service, "ada@example.edu", PASSWORD)
    room.now += password_guesses.PAUSE + timedelta(seconds=1)
    assert accounts.sign_in(room.service, "ada@example.edu", PASSWORD) == student


def test_changing_a_password_needs_the_old_one_and_ends_sessions(room):
    student = with_password(room)
    session = credentials.start_session(room.service, student)
    with pytest.raises(Invalid, match="current password"):
        accounts.set_password(room.service, student, "a new password", "wrong")
    assert credentials.session_actor(room.service, session) == student
    accounts.set_password(room.service, student, "a new password", PASSWORD)
    assert credentials.session_actor(room.service, session) is None


def test_a_reset_survives_a_refused_password_and_then_revokes_everything(room):
    student = room.member()
    token = credentials.create_token(room.service, student).token
    reset = link(room, student, "reset").token
    with pytest.raises(Invalid):
        credentials.redeem_link(room.service, reset, "short")
    assert credentials.redeem_link(room.service, reset, PASSWORD) == student
    assert credentials.token_actor(room.service, token) is None


def test_links_and_sessions_expire_and_tokens_last_until_revoked(room):
    student = room.member()
    token = credentials.create_token(room.service, student, "script")
    session, unused = credentials.start_session(room.service, student), link(room, student)
    assert credentials.token_actor(room.service, unused.token) is None
    room.now += timedelta(days=31)
    with pytest.raises(NotSignedIn):
        credentials.peek_link(room.service, unused.token)
    assert credentials.session_actor(room.service, session) is None
    credentials.remove_expired(room.service)
    assert credentials.token_actor(room.service, token.token) == student
    with pytest.raises(NotFound):
        credentials.revoke_token(room.service, room.instructor, token.id)
    credentials.revoke_token(room.service, student, token.id)
    assert credentials.token_actor(room.service, token.token) is None


def test_putting_a_colleague_on_a_roster_does_not_open_their_account(room):
    colleague, their_course = room.other_instructor()
    room.save_problem("exam", CANTILEVER, owner=colleague)
    room.member("instructor", email="other@example.edu")
    with pytest.raises(Forbidden):
        link(room, colleague, "reset")
    entered = credentials.redeem_link(room.service, link(room, colleague).token)
    confined = credentials.session_actor(
        room.service, credentials.start_session(room.service, entered)
    )
    assert [one.id for one in courses.list_courses(room.service, confined).items] == [
        room.course_id
    ]
    for refusal, attempt in [
        (NotFound, lambda: overview.list_assignments(room.service, confined, their_course)),
        (Forbidden, lambda: problems.get_problem(room.service, confined, "exam")),
        (Invalid, lambda: assignments.create_assignment(room.service, confined, "x", ["exam"])),
        (Forbidden, lambda: credentials.create_token(room.service, confined)),
        (Forbidden, lambda: accounts.set_password(room.service, confined, PASSWORD)),
        (Forbidden, lambda: accounts.update_account(room.service, confined, email="a@b.c")),
    ]:
        with pytest.raises(refusal):
            attempt()


def test_an_instructor_cannot_change_the_address_that_another_courses_member_signs_in_with(room):
    colleague, _ = room.other_instructor()
    room.member(email="other@example.edu")
    members.update_member(
        room.service, room.instructor, room.course_id, colleague.person_id, email="x@example.edu"
    )
    assert people.actor_by_email(room.service, "other@example.edu") == colleague
    assert people.actor_by_email(room.service, "x@example.edu") != colleague


def test_a_join_link_enrols_students_until_it_is_replaced(room):
    def new_code():
        course = courses.set_join_link(room.service, room.instructor, room.course_id, True)
        return course.join_url.rpartition("/")[2]

    code = new_code()
    student = courses.sign_up(room.service, code, "Student 1", "ada@example.edu", PASSWORD)
    seen = courses.get_course(room.service, student, room.course_id)
    assert (seen.role, seen.join_url) == ("student", None)
    assert courses.join(room.service, room.instructor, code).role == "instructor"
    new_code()
    with pytest.raises(NotFound):
        courses.peek_join(room.service, code)


def test_signing_up_never_claims_an_address_on_the_roster(room):
    room.member("assistant", email="ta@example.edu")
    url = courses.set_join_link(room.service, room.instructor, room.course_id, True).join_url
    with pytest.raises(Invalid, match="already has an account"):
        courses.sign_up(room.service, url.rpartition("/")[2], "x", "TA@example.edu", PASSWORD)


def test_an_address_that_a_student_chose_is_not_made_staff_in_one_step(room):
    with_password(room)
    colleague, their_course = room.other_instructor()
    with pytest.raises(Conflict, match="Add them as a student"):
        members.add_member(
            room.service, colleague, their_course, role="assistant", email="ada@example.edu"
        )
