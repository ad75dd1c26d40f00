"""Whom a roster's rows are given to, and whom it drops."""

import pytest

from grader.course.people import courses, members, merging, people
from grader.course.roster import roster
from grader.course.roster.duplicates import list_duplicates
from grader.course.service.errors import Conflict, Invalid, NotFound
from tests.support.classroom import right

HEADINGS = "Name,Student ID,E-mail,Status\n"


def upload(room, rows, headings=HEADINGS, **options):
    data = (headings + rows).encode()
    return roster.import_roster(room.service, room.instructor, room.course_id, data, **options)


def enrolled(room):
    listed = members.list_members(room.service, room.instructor, room.course_id, role="student")
    return {one.person_id: (one.name, one.student_id) for one in listed.items if one.active}


def duplicates(room):
    return list_duplicates(room.service, room.instructor, room.course_id)


def holder(room, address):
    return people.actor_by_email(room.service, address).person_id


def join_by_link(room, name, address):
    link = courses.set_join_link(room.service, room.instructor, room.course_id, True).join_url
    return courses.sign_up(room.service, link.rpartition("/")[2], name, address, "a long password")


def work_as(room, student_id):
    variant = room.draw(room.instructor, room.assign(), student=student_id)
    room.answer(room.instructor, variant, **right(variant))
    return variant


@pytest.mark.parametrize(("first", "then"), [("00101", "101"), ("101", "00101")])
@pytest.mark.parametrize("name", ["Alpha Sample", '"SAMPLE, Alpha B."', ""])
def test_lost_zeros_neither_double_nor_drop_a_student(any_room, first, then, name):
    upload(any_room, f"Alpha Sample,{first}\n")
    before = enrolled(any_room)
    for student_id in (then, first):
        upload(any_room, f"{name},{student_id}\n", drop_absent=True)
        assert enrolled(any_room).keys() == before.keys()
        assert [one[1] for one in enrolled(any_room).values()] == ["00101"]


def test_two_ids_in_one_file_that_differ_in_zeros_are_two_students(room):
    rows = "Alpha Sample,0101\nBravo Sample,101\n"
    assert (upload(room, rows).added, upload(room, rows).unchanged) == (2, 2)
    assert duplicates(room) == []


@pytest.mark.parametrize("earlier", [["00101"], ["101", "00101"]])
def test_another_student_whose_id_lacks_the_zeros_gets_nothing_of_the_first(any_room, earlier):
    for student_id in earlier:
        upload(any_room, f"Alpha Sample,{student_id}\n")
    variant = work_as(any_room, "00101")
    done = upload(any_room, "Bravo Sample,101\n", drop_absent=True)
    assert (done.added, done.dropped, len(done.duplicates)) == (1, 0, 1)
    assert enrolled(any_room)[variant.person_id] == ("Alpha Sample", "00101")
    assert any_room.draw(any_room.instructor, variant.assignment_id, student="101").score is None


def test_an_id_that_could_be_either_of_two_is_given_to_neither(room):
    upload(room, ",0101\n,00101\n")
    done = upload(room, ",101\n")
    assert (done.added, len(done.duplicates)) == (1, 3)


def test_an_id_with_letters_keeps_its_zeros(room):
    upload(room, ",0A1\n")
    assert upload(room, ",A1\n").added == 1


@pytest.mark.parametrize(
    ("name", "address"),
    [
        ("alpha sámple", "other@example.org"),
        ("Al Sample", "other@example.org"),
        ("Sample Alpha Beta", "other@example.org"),
        ("Me", "as7@example.org"),
        ("Me", "alpha.sample@example.org"),
        ("Me", "s0012345@example.org"),
    ],
)
def test_the_account_that_a_student_made_by_link_is_flagged_and_not_dropped(room, name, address):
    account = join_by_link(room, name, address)
    stranger = join_by_link(room, "Bravo Sample", "bravo@example.org")
    done = upload(room, '"Sample, Alpha",0012345,as7@example.edu\n', drop_absent=True)
    assert account.person_id in enrolled(room)
    assert stranger.person_id not in enrolled(room)
    assert done.duplicates == duplicates(room)
    assert [(one.keep.email, one.duplicate.email) for one in done.duplicates] == [
        (address, "as7@example.edu")
    ]


def test_two_who_were_joined_stay_one_and_keep_both_addresses(any_room):
    room, row = any_room, "Alpha Sample,101,alpha@example.edu\n"
    account = join_by_link(room, "Alpha Sample", "own@example.org")
    (pair,) = upload(room, row).duplicates
    merging.join_members(
        room.service, room.instructor, room.course_id, account.person_id, pair.duplicate.person_id
    )
    upload(room, row, drop_absent=True)
    assert enrolled(room) == {account.person_id: ("Alpha Sample", "101")}
    assert holder(room, "own@example.org") == holder(room, "alpha@example.edu")


def test_namesakes_with_ids_of_their_own_are_not_flagged(room):
    upload(room, "Alpha Sample,101\n")
    assert upload(room, "Alpha Sample,102\n").duplicates == []


def test_a_typed_address_does_not_bring_its_holder_a_students_work(room):
    variant = work_as(room, "101")
    account = join_by_link(room, "Someone", "alpha@example.edu")
    done = upload(room, "Alpha Sample,101,alpha@example.edu\n", drop_absent=True)
    assert enrolled(room).keys() == {variant.person_id, account.person_id}
    assert len(done.duplicates) == 1


def test_a_withdrawn_student_is_dropped_only_when_dropping_is_asked_for(room):
    upload(room, "Alpha Sample,101\nBravo Sample,00102\n")
    rows = "Alpha Sample,101\nBravo Sample,102,,Withdrawn\n"
    assert [(one.action, one.line) for one in upload(room, rows).changes] == [("keep", 3)]
    assert upload(room, rows, drop_absent=True).dropped == 1
    assert upload(room, rows).changes == []
    assert list(enrolled(room).values()) == [("Alpha Sample", "101")]


@pytest.mark.parametrize("step", [1, -1])
def test_an_address_that_moves_to_another_row_takes_nothing_with_it(any_room, step):
    upload(any_room, "Alpha Sample,101,old@example.edu\n")
    alpha = holder(any_room, "old@example.edu")
    rows = ["Alpha Sample,101,new@example.edu\n", "Bravo Sample,102,old@example.edu\n"]
    upload(any_room, "".join(rows[::step]))
    assert holder(any_room, "new@example.edu") == alpha
    assert enrolled(any_room)[holder(any_room, "old@example.edu")] == ("Bravo Sample", "102")


def test_two_addresses_can_be_swapped(any_room):
    rows = "Alpha Sample,101,{}@example.edu\nBravo Sample,102,{}@example.edu\n"
    upload(any_room, rows.format("b", "a"))
    alpha, bravo = holder(any_room, "b@example.edu"), holder(any_room, "a@example.edu")
    assert upload(any_room, rows.format("a", "b")).updated == 2
    assert (holder(any_room, "a@example.edu"), holder(any_room, "b@example.edu")) == (alpha, bravo)


@pytest.mark.parametrize(
    "row", ["Bravo Sample,102,alpha@example.edu\n", "Bravo Other,101,bravo@example.edu\n"]
)
def test_a_row_that_would_give_one_students_work_to_another_is_refused(room, row):
    upload(room, "Alpha Sample,101,alpha@example.edu\n")
    work_as(room, "101")
    with pytest.raises(Invalid, match=r"Line 2: .* that of Alpha Sample"):
        upload(room, row)


def test_a_corrected_id_can_go_to_the_student_whose_it_is(any_room):
    upload(any_room, "Alpha Sample,102,alpha@example.edu\n")
    variant = work_as(any_room, "102")
    upload(any_room, "Alpha Sample,101,alpha@example.edu\n")
    assert upload(any_room, "Bravo Sample,102\n").added == 1
    assert enrolled(any_room)[variant.person_id] == ("Alpha Sample", "101")
    assert any_room.draw(any_room.instructor, variant.assignment_id, student="102").score is None


def test_row_numbers_that_have_shifted_are_refused(room):
    assert upload(room, "1,Bravo Sample\n", "ID,Name\n").warnings
    with pytest.raises(Invalid, match="number the rows"):
        upload(room, "1,Alpha Sample\n2,Bravo Sample\n", "ID,Name\n")


def test_a_student_known_by_login_gains_their_id(room):
    upload(room, "as7,\n", "Username,Student ID\n")
    (person_id,) = enrolled(room)
    upload(room, "as7,101\n", "Username,Student ID\n", drop_absent=True)
    assert [(key, one[1]) for key, one in enrolled(room).items()] == [(person_id, "101")]


def test_a_preview_changes_nothing_and_the_import_does_what_it_showed(any_room):
    room = any_room
    upload(room, "Alpha Sample,101,old@example.edu\nBravo Sample,102\n")
    before, rows = enrolled(room), "Alpha Sample,101,new@example.edu\nCedar Sample,103\n"
    plan = upload(room, rows, drop_absent=True, preview=True)
    assert [(one.action, one.student.student_id) for one in plan.changes] == [
        ("update", "101"),
        ("add", "103"),
        ("drop", "102"),
    ]
    assert enrolled(room) == before
    with pytest.raises(NotFound):
        holder(room, "new@example.edu")
    upload(room, rows, drop_absent=True, expect=plan.digest)
    assert sorted(one[1] for one in enrolled(room).values()) == ["101", "103"]


def test_someone_who_joins_after_the_preview_is_not_dropped_unseen(room):
    plan = upload(room, "Alpha Sample,101\n", drop_absent=True, preview=True)
    late = room.member(name="Bravo Other")
    with pytest.raises(Conflict, match="no longer those of the preview"):
        upload(room, "Alpha Sample,101\n", drop_absent=True, expect=plan.digest)
    assert list(enrolled(room)) == [late.person_id]
