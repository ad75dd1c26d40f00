"""Rosters in the shapes that registrars give them."""

import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.course.roster.file.students import RosterChoices, read_roster, read_shape
from grader.course.service.errors import Invalid


def entries(text, encoding="utf-8", **columns):
    return read_roster(text.encode(encoding), RosterChoices(columns)).entries


def ids(text, **columns):
    return [entry.student_id for entry in entries(text, **columns)]


@pytest.mark.parametrize(
    ("heading", "stays", "leaves"),
    [
        ("Registration Status", "**Web Registered**", "Drop (Web)"),
        ("Status Note", "", "Withdrawn"),
        ("Status", "Enrolled - drop pending", "Wait Listed"),
        ("Status", "Active", "Inactive"),
        ("Enrolment status", "Re-enrolled after withdrawal", "Not enrolled"),
        ("SFRSTCR_RSTS_CODE", "RW", "DD"),
        ("Availability", "Yes", "No"),
        ("Suspended", "No", "Yes"),
        ("Drop Date", "", "2030-02-01"),
        ("State", "DC", "deleted"),
        ("Statut", "Inscrit", "Désinscrit"),
        ("Situação", "MATRICULADO", "TRANCADO"),
        ("学籍状态", "正常", "已退学"),
    ],
)
def test_a_status_column_keeps_out_only_those_who_left(heading, stays, leaves):
    roster = read_roster(f"Student ID,{heading}\nA1,{stays}\nA2,{leaves}\n".encode())
    assert [one.student_id for one in roster.entries] == ["A1"]
    assert [(one.line, leaves in one.message) for one in roster.skipped] == [(3, True)]


def test_a_status_or_class_that_is_not_about_this_course_is_ignored():
    (entry,) = entries("Student ID,Hostel Status,Class\nA1,Inactive,Junior\n")
    assert (entry.student_id, entry.section) == ("A1", "")


def test_a_student_who_moved_section_is_enrolled_in_the_new_one():
    (entry,) = entries("Student ID,Section,Status\nA1,Lab A,Dropped\nA1,Lab B,Enrolled\n")
    assert entry.section == "Lab B"


def test_a_block_under_a_waiting_list_title_is_not_enrolled():
    block = "Name,Student ID\nStudent {0},A{0}\n"
    text = f"{block.format(1)}\nWaitlisted Students\n{block.format(2)}Auditors\n{block.format(3)}"
    assert ids(text) == ["A1", "A3"]


@pytest.mark.parametrize(
    "row",
    [
        "Sample_PreviewUser,Bravo,,b_previewuser",
        "ZZStudent,ZZDemo,#ZZDemo.1,#ZZDemo.1",
        "Student,Test,,f00d",
        f"Prueba,Estudiante de,,{'5e' * 20}",
        "Overall average,,,",
        "Total: 1,,,",
        ",,Printed by the registry,",
        ",,1 student,",
        ",,=====,",
    ],
)
def test_test_users_and_footers_are_passed_over(row):
    assert ids(f"Last Name,First Name,Student ID,Username\nSample,Alpha,A1,a\n{row}\n") == ["A1"]


@pytest.mark.parametrize("name", ["Test Student", "Page", "Mean"])
def test_a_student_with_an_id_is_enrolled_whatever_their_name(name):
    assert ids(f"Name,Student ID\n{name},A1\n") == ["A1"]


@pytest.mark.parametrize(
    ("headings", "cells", "encoding", "name", "surname"),
    [
        ("Student ID;Name", "Sample, Alpha", "ascii", "Sample, Alpha", "Sample"),
        ("Student ID;Name", "Alpha Sample, Jr.", "ascii", "Alpha Sample, Jr.", ""),
        ("Student ID;Student", "Alpha Sample (A101)", "ascii", "Alpha Sample", ""),
        ("Reg No;Name;Surname", "Alpha;Sample", "ascii", "Alpha Sample", "Sample"),
        ("Reg No;Full name;Surname", "Alpha Sample;Sample", "ascii", "Alpha Sample", "Sample"),
        ("Perm #;Student Last;Student First Middle", "One;Al B", "ascii", "Al B One", "One"),
        ("Matr.-Nr.;Name;Vorname", "Müster;Alfa", "cp1252", "Alfa Müster", "Müster"),
        ("N° étudiant;Nom", "Alpha Modèle", "cp1252", "Alpha Modèle", ""),
        ("NIA;Apellido 1;Apellido 2;Nombre", "Uno;Dos;Alfa", "cp1252", "Alfa Uno Dos", "Uno Dos"),
        ("Studentnr;Achternaam;Tussenvoegsel;Roepnaam", "Een;van;Al", "ascii", "Al van Een", "Een"),
        ("Nr albumu;Imię;Nazwisko", "Alfa;Próbę", "cp1250", "Alfa Próbę", "Próbę"),
        ("Öğrenci No;Adı;Soyadı", "Alfa;Örneği", "cp1254", "Alfa Örneği", "Örneği"),
        ("学号;姓;名", "例;甲", "gbk", "例甲", "例"),
        ("学籍番号 (Student ID);氏名", "見本 一", "cp932", "見本 一", ""),
        ("학번;성명", "보기", "cp949", "보기", ""),
        ("MSSV;Họ;Tên", "Mẫu;Một", "utf-8", "Mẫu Một", "Mẫu"),
    ],
)
def test_names_are_read_in_each_language_and_code_page(headings, cells, encoding, name, surname):
    (entry,) = entries(f"{headings}\nA101;{cells}\n", encoding)
    assert (entry.student_id, entry.name, entry.surname) == ("A101", name, surname)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ID,Reg No\n1,A101\n2,A102\n", ["A101", "A102"]),
        ("ID,Library No,Phone No\n1,A101,55501\n2,A102,55502\n", ["A101", "A102"]),
        ("ID,Email\n3,a@example.edu\n1,b@example.edu\n", ["", ""]),
        ("ID,Email\n1001,a@example.edu\n1002,b@example.edu\n", ["1001", "1002"]),
        ("ID,Email\n001,a@example.edu\n002,b@example.edu\n", ["001", "002"]),
        ("ID,Name\n1,Alpha\n2,Bravo\n", ["1", "2"]),
        ("Student ID,Email\n1,a@example.edu\n2,b@example.edu\n", ["1", "2"]),
    ],
)
def test_a_column_that_numbers_the_rows_is_the_id_only_as_a_last_resort(text, expected):
    assert ids(text) == expected


def test_addresses_under_an_unknown_heading_are_found_but_never_an_advisers():
    text = "Student ID,Adviser,Netfang\nA1,x@example.edu,a@example.edu\n"
    assert entries(text)[0].email == "a@example.edu"
    assert entries("Student ID,Adviser\nA1,x@example.edu\n")[0].email == ""


def test_a_web_page_saved_as_xls_is_read():
    page = (
        "<!DOCTYPE html><table><tr><th>ID<th>Name</tr>"
        "<tr><td>00101</td><td><b>O&#39;Sample</b>,Alpha</td></table>"
    )
    assert [(one.student_id, one.surname) for one in entries(page)] == [("00101", "O'Sample")]


def test_the_instructor_chooses_columns_by_heading_or_number():
    text = "Student ID,Kennitala,Status\nA1,K1,Dropped\n"
    assert ids(text, student_id="kennitala", status="none") == ["K1"]
    assert ids("Alpha,101\nBravo,102\n", student_id="2") == ["101", "102"]
    with pytest.raises(Invalid, match=r"no column “4”.*Kennitala") as refusal:
        ids(text, email="4")
    assert refusal.value.field == "email_column"


def test_columns_can_be_shown_though_no_heading_is_known():
    shape = read_shape(b"Listi\nNafn;Kennitala\nAlfa;101\n")
    assert [(one.heading, one.example) for one in shape.columns] == [
        ("Nafn", "Alfa"),
        ("Kennitala", "101"),
    ]


@pytest.mark.parametrize("start", [b"ID\n", b"", b"<table><tr><td>ID"])
def test_a_file_over_the_row_limit_is_refused_without_holding_its_rows(start):
    row = {b"ID\n": b"1\n", b"": b"a@b\n"}.get(start, b"<tr><td>1234567890")
    data = start + row * (3_000_000 // len(row))
    tracemalloc.start()
    try:
        with pytest.raises(Invalid, match="more than 20000 rows"):
            read_roster(data)
        assert tracemalloc.get_traced_memory()[1] < 15 * len(data)
    finally:
        tracemalloc.stop()


@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(st.permutations(range(5)), st.sampled_from(",;\t|"))
def test_the_order_of_columns_does_not_matter(order, delimiter):
    rows = [
        ["ID", "Surname", "Forename", "Banner ID", "Status"],
        ["1", "Sample", "Alpha", "B01", "Enrolled"],
        ["2", "Sample", "Bravo", "B02", "Withdrawn"],
    ]
    text = "\n".join(delimiter.join(row[at] for at in order) for row in rows)
    assert [(one.name, one.student_id) for one in entries(text)] == [("Alpha Sample", "B01")]
