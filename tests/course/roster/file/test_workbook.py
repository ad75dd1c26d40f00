import io
import random
from contextlib import suppress
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from grader.course.roster.file.students import RosterChoices, read_roster
from grader.course.service.errors import Invalid

SHEET = "xl/worksheets/sheet1.xml"
CLASS = [["Name", "Student ID"], ["Student 1", 101]]


def workbook(number_format="General", **sheets):
    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        sheet["B2"].number_format = number_format
    book.save(file)
    return file.getvalue()


def edited(part, old, new):
    file = io.BytesIO()
    with ZipFile(io.BytesIO(workbook(A=CLASS))) as source, ZipFile(file, "w", ZIP_DEFLATED) as copy:
        assert old in source.read(part)
        for name in source.namelist():
            data = source.read(name)
            copy.writestr(name, data.replace(old, new, 1) if name == part else data)
    return file.getvalue()


def ids(data, sheet=""):
    return [entry.student_id for entry in read_roster(data, RosterChoices(sheet=sheet)).entries]


@pytest.mark.parametrize(
    ("number_format", "shown"),
    [("General", "101"), ("00000", "00101"), ('"B"00000', "B00101"), ("0.00", "101")],
)
def test_an_id_is_read_with_the_zeros_that_its_cell_shows(number_format, shown):
    assert ids(workbook(number_format, A=CLASS)) == [shown]


def test_an_id_too_long_for_a_spreadsheets_numbers_is_refused_with_its_row():
    with pytest.raises(Invalid, match="Line 4: A spreadsheet has rounded"):
        ids(workbook(A=[*CLASS, [], ["Student 2", 12345678901234500]]))


def test_the_sheet_of_enrolled_students_is_read_unless_another_is_chosen():
    data = workbook(Notes=[["Autumn"]], Waitlist=[CLASS[0], ["Student 2", 102]], Class=CLASS)
    assert (ids(data), ids(data, "Waitlist")) == (["101"], ["102"])
    assert "“Waitlist”" in read_roster(data).shape.warnings[0]
    with pytest.raises(Invalid, match="Notes, Waitlist, Class"):
        ids(data, "Other")


def test_a_sheet_that_understates_its_size_is_read_whole():
    assert ids(edited(SHEET, b'ref="A1:B2"', b'ref="A1"')) == ["101"]


@pytest.mark.parametrize(
    ("part", "before", "filler", "times", "cause"),
    [
        (SHEET, b"</sheetData>", b" ", 40_000_000, "far more than a roster"),
        (SHEET, b"</row>", b"<c/>", 1_100_000, "far more than a roster"),
        (SHEET, b"</sheetData>", b"<row><c><v>1</v></c></row>", 30_000, "more than 20000 rows"),
        (SHEET, b"</sheetData>", b'<row r="999999999"><c><v>1</v></c></row>', 1, "more than 20000"),
        (SHEET, b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]>', 1, "far more than a roster"),
        ("xl/styles.xml", b"</cellXfs>", b"<xf/>", 200_000, "far more than a roster"),
        ("xl/workbook.xml", b"</sheets>", b"<sheet/>", 60, "far more than a roster"),
        (SHEET, b"</sheetData>", b"<", 1, "damaged"),
    ],
    ids=["bytes", "cells", "rows", "far-row", "entities", "styles", "sheets", "broken"],
)
def test_a_small_file_that_unpacks_to_too_much_is_refused(part, before, filler, times, cause):
    data = edited(part, before, filler * times + before)
    assert len(data) < 100_000
    with pytest.raises(Invalid, match=cause):
        read_roster(data)


def test_a_workbook_with_a_changed_byte_is_read_rightly_or_refused():
    sound, chance = workbook(A=CLASS), random.Random(1)
    for _ in range(60):
        data = bytearray(sound)
        data[chance.randrange(len(data))] ^= 0xFF
        with suppress(Invalid):
            assert ids(bytes(data)) == ["101"]
