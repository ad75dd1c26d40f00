from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.course.roster.file.students import read_roster
from grader.course.service.errors import Invalid
from grader.course.service.spreadsheet import write_csv

CLEAN = (
    "Name,Student ID,E-mail\n"
    "Étudiant Numéro 1,00101,one@example.edu\n"
    '"Student, 2",00102,two@example.edu\n'
)
EXPECTED = [
    ("Étudiant Numéro 1", "00101", "one@example.edu"),
    ("Student, 2", "00102", "two@example.edu"),
]
SEMICOLONS = CLEAN.replace(",", ";").replace('"Student; 2"', "Student, 2")


def read(text):
    data = text.encode() if isinstance(text, str) else text
    return [(one.name, one.student_id, one.email) for one in read_roster(data).entries]


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("cp1252"),
        SEMICOLONS.replace(";", "\t").encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        SEMICOLONS,
        "sep=;\n" + SEMICOLONS,
        "Mechanics of Solids, autumn\n\n" + CLEAN + ",,\n\n",
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("00101", '="00101"').replace("00102", "'00102"),
        CLEAN.replace("one@", " ONE@").replace("Student ID", "student_no."),
        CLEAN + CLEAN,
    ],
)
def test_a_roster_reads_the_same_however_it_was_saved(saved):
    assert read(saved) == EXPECTED


@pytest.mark.parametrize(
    "exported",
    [
        "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (12)\n,,,,,Manual Posting\n"
        "    Points Possible,,,,,10.00\nStudent 1,55,A1,one@example.edu,Lab,9\n"
        '"Student, Test",99,,f00d,Lab,\n',
        '"First name","Last name","ID number",Institution,"Email address"\n'
        "Student,1,A1,,one@example.edu\n",
        "Vorname;Nachname;ID-Nummer;E-Mail-Adresse\nStudent;1;A1;one@example.edu\n",
        "Prénom;Nom;Numéro d’identification;Adresse de courriel\nStudent;1;A1;one@example.edu\n",
        "OrgDefinedId,Username,Last Name,First Name,Email,End-of-Line Indicator\n"
        "#A1,#one,1,Student,one@example.edu,#\n",
        "Last Name\tFirst Name\tUsername\tStudent ID\tLast Access\n"
        "1\tStudent\tone@example.edu\tA1\t2030-01-01\n",
        "Name,Student #,Email,Role\nStudent 1,A1,one@example.edu,Student\n"
        "Teacher 1,B1,t@example.edu,Teacher\n",
    ],
    ids=["canvas", "moodle", "german", "french", "brightspace", "blackboard", "roles"],
)
def test_an_lms_export_gives_its_students_and_nobody_else(exported):
    assert read(exported) == [("Student 1", "A1", "one@example.edu")]


def test_a_bare_list_of_addresses_needs_no_headings():
    assert read("one@example.edu; Student 2 <two@example.edu>\n") == [
        ("", "", "one@example.edu"),
        ("Student 2", "", "two@example.edu"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (b"PK\x03\x04\x14\x00", "Save it as CSV"),
        ("", "empty"),
        ("Name,Email\n", "no students"),
        ("Student 1,101\nStudent 2,102\n", "row of headings"),
        (CLEAN.replace("00102", "2.02E+11"), "Line 3: A spreadsheet has rounded"),
        (CLEAN.replace("two@", "two."), "Line 3: .* not an e-mail address"),
        (CLEAN.replace("00102", "00101"), "Line 3: Line 2 gives the student id 00101"),
        (CLEAN + "Student 3,,\n", "Line 4: .* neither"),
        (CLEAN.replace('"', ""), "Line 3: .* more cells"),
        ('ID,Name\n1,"Student 1\n2,Student 2\n', "Line 2: A quotation mark"),
        ("ID\n" + "1\n" * 20_001, "more than 20000 rows"),
    ],
    ids=range(11),
)
def test_a_faulty_roster_is_refused_with_the_cause_and_the_line(text, cause):
    with pytest.raises(Invalid, match=cause):
        read(text)


def test_our_own_export_reads_back():
    rows = [["Name", "Student ID", "E-mail"], ["=Student 1", "-5", "one@example.edu"]]
    assert read(write_csv(rows)) == [tuple(rows[1])]


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.binary(max_size=60) | st.text('a1@,;"\t\n\r\x00é ', max_size=40).map(str.encode))
def test_any_bytes_are_read_or_refused(tail):
    for data in (tail, CLEAN.encode() + tail):
        with suppress(Invalid):
            assert all(student_id or email for _, student_id, email in read(data))
