import csv

import pytest

from grader.course.people import members
from grader.course.people.sign_in import accounts, credentials
from grader.course.people.sign_in.invitations import invitations_csv
from grader.course.roster import roster
from grader.course.service.errors import Conflict

ROSTER = b"""Name,Student ID,E-mail
=Student 1,001,one@example.edu
Student 2,002,
Student 3,003,shared@example.edu
"""


def invited(room):
    sheet = invitations_csv(room.service, room.instructor, room.course_id).decode("utf-8-sig")
    return {row["Student ID"]: row for row in csv.DictReader(sheet.splitlines())}


def follow(room, row, password=None):
    return credentials.redeem_link(room.service, row["Link"].rpartition("/")[2], password)


def test_an_imported_class_gets_in_by_one_sheet_of_links(room):
    other, other_course_id = room.other_instructor()
    members.add_member(room.service, other, other_course_id, email="shared@example.edu")
    roster.import_roster(room.service, room.instructor, room.course_id, ROSTER)
    rows = invited(room)
    assert (rows["001"]["Name"], rows["001"]["E-mail"]) == ("'=Student 1", "one@example.edu")

    first = follow(room, rows["001"], "long enough")
    assert accounts.sign_in(room.service, "one@example.edu", "long enough") == first
    assert follow(room, rows["002"]).name == "Student 2"
    # Another instructor's course is not this one's to open.
    assert follow(room, rows["003"]).only_course_id == room.course_id
    assert list(invited(room)) == ["002", "003"]


def test_staff_and_dropped_students_are_not_invited(room):
    room.member("assistant")
    dropped = room.member().person_id
    members.update_member(room.service, room.instructor, room.course_id, dropped, active=False)
    with pytest.raises(Conflict, match="without a password"):
        invited(room)
