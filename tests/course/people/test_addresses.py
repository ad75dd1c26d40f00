"""Nobody gets another person's work or rights by way of an address."""

import pytest

from grader.course.attempts import variants
from grader.course.people import courses, members, people
from grader.course.people.sign_in import accounts, credentials
from grader.course.people.sign_in.invitations import invitations_csv
from grader.course.service.errors import Conflict, Forbidden, Invalid, NotFound, NotSignedIn
from tests.support.classroom import right

PASSWORD, OTHER_PASSWORD = "correct horse", "battery staple"
OLD, NEW, WANTED = "alhpa@example.edu", "alpha@example.edu", "wanted@example.edu"


class Class:
    """One course, as its instructor works it."""

    def __init__(self, room, instructor=None, course_id=None):
        self.service, self.instructor = room.service, instructor or room.instructor
        self.id = course_id or courses.create_course(self.service, self.instructor, "More").id
        self.asking = (self.service, self.instructor, self.id)

    def add(self, email, name="Alpha Sample", **details):
        return members.add_member(*self.asking, email=email, name=name, **details).person_id

    def change(self, person_id, **details):
        return members.update_member(*self.asking, person_id, **details).person_id

    def link(self, person_id, kind="sign-in"):
        return credentials.make_member_link(*self.asking, person_id, kind).token

    def session(self, person_id):
        entered = credentials.redeem_link(self.service, self.link(person_id))
        return credentials.start_session(self.service, entered)

    def set_password(self, person_id, password=PASSWORD):
        return credentials.redeem_link(self.service, self.link(person_id, "reset"), password)

    def code(self):
        return courses.set_join_link(*self.asking, True).join_url.rpartition("/")[2]

    def sign_up(self, email):
        return courses.sign_up(self.service, self.code(), "Squatter", email, PASSWORD)


@pytest.fixture
def ours(room):
    return Class(room, course_id=room.course_id)


@pytest.fixture
def theirs(room):
    return Class(room, *room.other_instructor())


def roles(room, actor):
    return {one.id: one.role for one in courses.list_courses(room.service, actor).items}


def signs_in(room, email, password=PASSWORD):
    try:
        return accounts.sign_in(room.service, email, password).person_id
    except NotSignedIn:
        return None


def holder(room, secret):
    return credentials.token_actor(room.service, secret)


def squatter(room, ours, how):
    """A student of ours who has typed the wanted address."""
    if how == "join link":
        return ours.sign_up(WANTED)
    student = ours.set_password(ours.add("student@example.edu", "Squatter"))
    accounts.update_account(room.service, student, email=WANTED)
    return student


def test_a_corrected_address_signs_in_and_the_old_one_finds_a_new_person(any_room):
    ours = Class(any_room)
    first = ours.add(OLD)
    ours.set_password(first)
    assert ours.change(first, email=NEW) == first
    assert (signs_in(any_room, NEW), signs_in(any_room, OLD)) == (first, None)
    assert ours.add(OLD, "Bravo Other") != first


def test_a_correction_ends_what_may_have_gone_to_the_old_address(room, ours):
    student = ours.add(OLD)
    session, unused = ours.session(student), ours.link(student, "reset")
    token = credentials.create_token(room.service, holder(room, session)).token
    ours.change(student, email=NEW)
    assert (holder(room, session), holder(room, token)) == (None, None)
    with pytest.raises(NotSignedIn):
        credentials.peek_link(room.service, unused)


def test_saving_an_entry_unchanged_signs_nobody_out(room, ours):
    student = ours.add(OLD)
    session = ours.session(student)
    ours.change(student, email=OLD.upper(), section="B")
    assert holder(room, session).person_id == student


def test_a_correction_reaches_the_instructors_other_course(room, ours):
    second = Class(room)
    student = ours.add(OLD)
    second.add(OLD, "Sample, Alpha")
    assert ours.change(student, email=NEW) == student
    assert members.get_member(*second.asking, student).email == NEW


def test_an_address_that_another_course_lists_is_let_go_once_both_correct_it(room, ours, theirs):
    student = ours.add(OLD)
    ours.set_password(student)
    theirs.add(OLD)
    ours.change(student, email=NEW)
    assert signs_in(room, NEW) == signs_in(room, OLD) == student
    assert ours.add(OLD, "Bravo Other") != student
    theirs.change(student, email=NEW)
    assert signs_in(room, OLD) is None


@pytest.mark.parametrize("same_instructor", [True, False])
def test_a_stranger_whom_a_typo_listed_keeps_nothing_of_the_entry(any_room, same_instructor):
    room, ours = any_room, Class(any_room, course_id=any_room.course_id)
    elsewhere = Class(room) if same_instructor else Class(room, *room.other_instructor())
    stranger = elsewhere.set_password(elsewhere.add(OLD, "Bravo Other"))
    entry = ours.add(OLD, student_id="101")
    variant = room.draw(room.instructor, room.assign(), student="101")
    room.answer(room.instructor, variant, **right(variant))
    session = ours.session(entry)

    student = ours.set_password(ours.change(entry, email=NEW), OTHER_PASSWORD)
    assert signs_in(room, NEW, OTHER_PASSWORD) == student.person_id
    assert room.draw(student, variant.assignment_id).score == 1
    assert roles(room, student) == {ours.id: "student"}
    assert signs_in(room, OLD) == stranger.person_id
    assert roles(room, stranger) == {elsewhere.id: "student"}
    assert holder(room, session) is None
    with pytest.raises(NotFound):
        variants.get_variant(room.service, stranger, variant.id)


def test_a_stranger_whom_a_typo_made_an_instructor_stops_teaching(room, ours, theirs):
    stranger = theirs.add(OLD)
    meant = ours.change(ours.add(OLD, name="", role="instructor"), email=NEW)
    assert not people.actor_for(room.service, stranger).can_teach
    assert roles(room, people.actor_for(room.service, stranger)) == {theirs.id: "student"}
    assert people.actor_by_email(room.service, NEW) == people.actor_for(room.service, meant)


def test_a_correction_never_takes_a_classmates_address(ours):
    ours.add(NEW, "Bravo Other")
    with pytest.raises(Conflict, match="Another account"):
        ours.change(ours.add(OLD), email=NEW)


@pytest.mark.parametrize("how", ["account page", "join link"])
@pytest.mark.parametrize("role", ["student", "assistant", "instructor"])
def test_a_typed_address_earns_no_place_in_another_course(room, ours, theirs, how, role):
    student = squatter(room, ours, how)
    if role != "student":
        with pytest.raises(Conflict, match="Add them as a student"):
            theirs.add(WANTED, role=role)
    meant = theirs.add(WANTED)
    theirs.change(meant, role=role)
    assert roles(room, student) == {ours.id: "student"}
    assert not people.actor_for(room.service, student.person_id).can_teach
    assert roles(room, holder(room, theirs.session(meant))) == {theirs.id: role}


def test_the_person_meant_takes_their_address_back_with_a_password_link(any_room):
    room, ours, second = any_room, Class(any_room), Class(any_room)
    student = holder(room, ours.session(ours.add(OLD)))
    accounts.update_account(room.service, student, email=WANTED)
    assistant = second.set_password(second.add(WANTED, role="assistant"))
    assert roles(room, student) == {ours.id: "student"}
    assert signs_in(room, WANTED) == assistant.person_id != student.person_id
    assert accounts.get_account(room.service, student).email == OLD


def test_staff_earn_nothing_by_typing_an_address_either(room, ours, theirs):
    assistant = ours.set_password(ours.add(OLD, role="assistant"))
    accounts.update_account(room.service, assistant, email=WANTED)
    accounts.update_account(room.service, theirs.instructor, email=NEW)
    second = Class(room)
    second.add(WANTED, role="instructor")
    second.add(NEW, role="assistant")
    assert second.id not in roles(room, assistant) | roles(room, theirs.instructor)


def test_an_account_that_one_instructor_made_and_opened_is_not_anothers_staff(room, ours, theirs):
    puppet = ours.set_password(ours.add(WANTED, role="instructor"))
    theirs.add(WANTED, role="assistant")
    assert theirs.id not in roles(room, puppet)


def test_work_sent_for_an_address_never_goes_to_a_classmate_who_typed_it(room, ours):
    student = squatter(room, ours, "account page")
    assert room.draw(room.instructor, room.assign(), student=WANTED).person_id != student.person_id


def test_a_student_who_joined_by_link_is_the_same_in_that_instructors_next_course(room, ours):
    assert ours.sign_up(NEW).person_id == Class(room).add(NEW)


def test_a_link_and_the_accounts_password_add_the_course_to_it(any_room):
    room, ours, theirs = any_room, Class(any_room), Class(any_room, *any_room.other_instructor())
    student = ours.sign_up(NEW)
    entry = theirs.add(NEW, student_id="101")
    theirs.change(entry, role="assistant")
    assert "sign-in link" in members.address_note(*theirs.asking, entry)
    with pytest.raises(Conflict, match="Make a sign-in link"):
        theirs.link(entry, "reset")
    link = theirs.link(entry)
    with pytest.raises(Invalid, match="not the password"):
        credentials.redeem_link(room.service, link, OTHER_PASSWORD)
    assert credentials.redeem_link(room.service, link, PASSWORD) == student
    assert roles(room, student) == {ours.id: "student", theirs.id: "assistant"}
    assert members.get_member(*theirs.asking, student.person_id).student_id == "101"


def test_a_waiting_entry_is_not_added_twice(ours, theirs):
    ours.sign_up(NEW)
    theirs.add(NEW)
    with pytest.raises(Conflict, match="already in this course"):
        theirs.add(NEW)


def test_saving_the_account_form_does_not_make_a_listed_address_a_typed_one(room, ours, theirs):
    student = ours.set_password(ours.add(NEW))
    accounts.update_account(room.service, student, name="Al Sample", email=NEW)
    assert theirs.add(NEW) == student.person_id


@pytest.mark.parametrize("how", ["account page", "join link"])
def test_the_operator_never_appoints_whoever_typed_the_address(room, ours, how):
    student = squatter(room, ours, how)
    session = credentials.start_session(room.service, student)
    appointed = people.appoint_instructor(room.service, WANTED)
    assert "Squatter" in appointed.note
    assert not holder(room, session).can_teach
    assert signs_in(room, WANTED) is None
    assert ours.id not in roles(room, appointed.actor)


@pytest.mark.parametrize("typed", [True, False])
def test_an_account_that_the_operator_keeps_loses_its_earlier_sign_ins(room, ours, typed):
    student = ours.sign_up(NEW) if typed else ours.set_password(ours.add(NEW))
    token = credentials.create_token(room.service, student).token
    appointed = people.appoint_instructor(room.service, NEW, same_person=typed).actor
    assert (appointed.person_id, appointed.can_teach) == (student.person_id, True)
    assert (holder(room, token), signs_in(room, NEW)) == (None, None)


def test_appointing_an_instructor_again_keeps_their_tokens(room, theirs):
    token = credentials.create_token(room.service, theirs.instructor).token
    room.other_instructor()
    assert holder(room, token) == theirs.instructor


def test_links_and_their_sessions_never_reach_a_course_joined_later(any_room):
    room, ours, theirs = any_room, Class(any_room), Class(any_room, *any_room.other_instructor())
    student = ours.add(NEW)
    session, unused = ours.session(student), ours.link(student)
    token = credentials.create_token(room.service, holder(room, session)).token
    sheet = invitations_csv(*ours.asking).decode()
    invitation = sheet.partition("/link/")[2].partition(",")[0]
    assert theirs.add(NEW, role="assistant") == student

    with pytest.raises(Forbidden, match="cannot set its password"):
        credentials.redeem_link(room.service, invitation, PASSWORD)
    entered = [credentials.redeem_link(room.service, one) for one in (unused, invitation)]
    for actor in (*entered, holder(room, session), holder(room, token)):
        assert roles(room, actor) == {ours.id: "student"}
        with pytest.raises(Forbidden):
            accounts.set_password(room.service, actor, PASSWORD)
    assert signs_in(room, NEW) is None


def test_a_links_session_opens_a_course_that_it_joins_itself(room, ours, theirs):
    student = ours.add(NEW)
    own, kept_by_instructor = ours.session(student), ours.session(student)
    courses.join(room.service, holder(room, own), theirs.code())
    assert set(roles(room, holder(room, own))) == {ours.id, theirs.id}
    assert set(roles(room, holder(room, kept_by_instructor))) == {ours.id}


def test_a_new_instructors_link_session_opens_the_courses_that_it_makes(room, ours):
    session = ours.session(ours.add(NEW, role="instructor"))
    default = courses.default_course_id(room.service, holder(room, session))
    made = courses.create_course(room.service, holder(room, session), "Mine").id
    assert set(roles(room, holder(room, session))) == {ours.id, default, made}


def test_an_instructor_who_has_left_keeps_no_link_and_no_staff_session(room, ours):
    leaver = people.actor_for(room.service, ours.add(OLD, role="instructor"))
    as_leaver = Class(room, leaver, ours.id)
    student = ours.add(NEW)
    unused, students_own = as_leaver.link(student), as_leaver.session(student)
    as_colleague = as_leaver.session(room.instructor.person_id)
    ours.change(leaver.person_id, active=False)
    with pytest.raises(NotSignedIn):
        credentials.redeem_link(room.service, unused)
    assert holder(room, as_colleague) is None
    assert roles(room, holder(room, students_own)) == {ours.id: "student"}


def test_invitations_are_in_order_of_surname(ours):
    ours.add(OLD, "Alpha Zulu", surname="Zulu")
    ours.add(NEW, "Zeta Ábel", surname="Ábel")
    lines = invitations_csv(*ours.asking).decode().splitlines()
    assert [line.partition(",")[0] for line in lines[1:]] == ["Zeta Ábel", "Alpha Zulu"]
