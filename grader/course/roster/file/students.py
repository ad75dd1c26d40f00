"""Reads the students in a roster, as registrars, spreadsheets and LMSs save it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from grader.course.roster.file.columns import Column, ColumnLayout, describe, find_layout
from grader.course.roster.file.headings import IDENTIFYING, listed, simplified
from grader.course.roster.file.html_table import html_table, is_html
from grader.course.roster.file.status import (
    is_staff,
    is_summary,
    is_test_user,
    says_gone,
    status_reason,
)
from grader.course.roster.file.table import Row, Table, roster_refusal, unreadable
from grader.course.roster.file.text_table import name_and_address, roster_text, text_table
from grader.course.roster.file.words import SURNAME_LEADS
from grader.course.roster.file.workbook import workbook_table
from grader.course.roster.names import name_and_surname
from grader.course.service.errors import Fault, Invalid
from grader.course.service.inputs import LONGEST_LINE, checked_email, checked_line, is_email

LARGEST_FILE = 10_000_000

_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook, or one with a password",
    b"%PDF": "a PDF",
    b"{\\rtf": "a word processor's document",
}
_ROUNDED_NUMBER = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)


@dataclass(frozen=True)
class RosterChoices:
    """The instructor's choices, which replace what would be detected."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """For a use such as `student_id`: a heading, a column's number, or `none`."""
    sheet: str = ""


DETECTED = RosterChoices()


@dataclass(frozen=True)
class RosterEntry:
    line: int
    name: str = ""
    student_id: str = ""
    email: str = ""
    section: str = ""
    login: str = ""
    lms_id: str = ""
    surname: str = ""


@dataclass(frozen=True)
class RosterShape:
    columns: list[Column]
    layout: ColumnLayout
    sheet: str
    sheets: tuple[str, ...]

    @property
    def warnings(self) -> list[str]:
        others = ", ".join(f"“{title}”" for title in self.sheets if title != self.sheet)
        unread = [f"Only the sheet “{self.sheet}” is read, and not {others}."] if others else []
        return unread + self.layout.warnings


@dataclass(frozen=True)
class RosterFile:
    entries: list[RosterEntry]
    leavers: list[RosterEntry]
    """Those whose status says that they are not taking the course. They are among `skipped`."""
    skipped: list[Fault]
    """Rows that are not students, each with the reason."""
    shape: RosterShape


def read_shape(data: bytes, choices: RosterChoices = DETECTED) -> RosterShape:
    """The columns alone, which can be shown even when the rows are at fault."""
    return _shape(_table(data, choices.sheet), choices)


def read_roster(data: bytes, choices: RosterChoices = DETECTED) -> RosterFile:
    """Reads every row, or raises `Invalid` with the lines at fault."""
    table = _table(data, choices.sheet)
    shape = _shape(table, choices)
    if not IDENTIFYING & shape.layout.columns.keys():
        raise unreadable(
            "No column is headed “Student ID” or “E-mail”. Choose the columns, or put a row of "
            "headings above the students, such as: Name, Student ID, E-mail."
        )
    reading = _Reading(table, shape.layout)
    for row, following in zip(table.rows, [*table.rows[1:], None], strict=False):
        reading.take(row, following)
    entries = _without_repeats(reading.entries, reading.faults)
    if reading.faults:
        raise roster_refusal(reading.faults)
    if not entries:
        why = "".join(f" Line {one.line}: {one.message}" for one in reading.skipped[:1])
        raise unreadable(f"It has headings, but no students below them.{why}")
    return RosterFile(entries, reading.leavers, reading.skipped, shape)


def _table(data: bytes, sheet: str) -> Table:
    for signature, kind in _NOT_READ.items():
        if data.startswith(signature):
            raise unreadable(f"It is {kind}. Save it as CSV or .xlsx, and upload that.")
    if len(data) > LARGEST_FILE:
        raise unreadable(f"It is over {LARGEST_FILE // 1_000_000} MB.")
    if data.startswith(b"PK\x03\x04"):
        return workbook_table(data, sheet)
    text = roster_text(data)
    return html_table(text) if is_html(text) else text_table(text)


def _shape(table: Table, choices: RosterChoices) -> RosterShape:
    layout = find_layout(table, choices.columns)
    return RosterShape(describe(table, layout), layout, table.sheet, table.sheets)


class _Reading:
    """Sorts the rows, from the top down, into students, leavers, other rows and faults."""

    def __init__(self, table: Table, layout: ColumnLayout) -> None:
        self._headings, self._columns = table.headings, layout.columns
        self._keys = {
            at: simplified(table.headings[at])
            for use in IDENTIFYING
            for at in layout.columns.get(use, ())
        }
        self._surname_leads = any(
            simplified(table.headings[at]) in listed(SURNAME_LEADS)
            for at in layout.columns.get("last_name", ())
        )
        self._gone_under = ""
        self.entries: list[RosterEntry] = []
        self.leavers: list[RosterEntry] = []
        self.skipped: list[Fault] = []
        self.faults: list[Fault] = []

    def take(self, row: Row, following: Row | None) -> None:
        values = {
            use: " ".join(filter(None, map(row.cell, places)))
            for use, places in self._columns.items()
        }
        if reason := self._why_no_student(row, following, values):
            self.skipped.append(Fault(reason, line=row.line))
            return
        gone = self._why_gone(row)
        try:
            entry = _entry(row.line, values, self._surname_leads)
        except Invalid as error:
            if gone:
                self.skipped.append(Fault(gone, line=row.line))
            else:
                self.faults.append(Fault(error.message, "file", row.line))
            return
        if gone:
            who = entry.name or entry.email or entry.student_id
            self.skipped.append(Fault(f"{who}: {gone}", line=row.line))
        (self.leavers if gone else self.entries).append(entry)

    def _why_gone(self, row: Row) -> str:
        for at in self._columns.get("status", ()):
            if reason := status_reason(self._headings[at], row.cell(at)):
                return reason
        return f"Listed under “{self._gone_under}”." if self._gone_under else ""

    def _is_headings(self, row: Row) -> bool:
        return all(key and simplified(row.cell(at)) == key for at, key in self._keys.items())

    def _why_no_student(self, row: Row, following: Row | None, values: dict[str, str]) -> str:
        if self._is_headings(row):
            return "The headings again."
        name = values.get("name") or " ".join(
            filter(None, (values.get("first_name"), values.get("last_name")))
        )
        keys = [values[use] for use in IDENTIFYING if values.get(use)]
        if not any(map(_could_identify, keys)):
            filled = [cell for cell in row.cleaned() if cell]
            if len(filled) == 1 and following is not None and self._is_headings(following):
                self._gone_under = filled[0][:100] if says_gone(filled[0][:100]) else ""
                return "A title."
            if any(map(is_summary, [name, *keys, *filled[:1]])):
                return "A total or a note."
            if not any(map(str.isalnum, name + "".join(keys))):
                return "No name, id or address."
            if not name and len(filled) == 1 and len(self._columns) > 1 and "@" not in filled[0]:
                return "A total or a note."
        login, email = values.get("login", ""), values.get("email", "")
        is_known = bool(values.get("student_id") or email or is_email(login))
        if is_test_user(name, login, is_known_to_school=is_known):
            return "The LMS's own test student."
        if is_staff(values.get("role", "")):
            return f"The role is {values['role']}. Add staff one at a time."
        return ""


def _could_identify(text: str) -> bool:
    """False of words that have strayed into a column of ids or addresses, as a footer's do."""
    is_prose = " " in text and len(re.findall(r"[^\W\d_]{3,}", text)) > 1
    return "@" in text or (any(map(str.isalnum, text)) and not (is_prose or is_summary(text)))


def _entry(line: int, values: dict[str, str], surname_leads: bool) -> RosterEntry:
    text = {
        use: checked_line(value, use, required=False)
        for use, value in values.items()
        if use != "status"
    }
    # Brightspace puts # before each id and user name.
    login = text.get("login", "").removeprefix("#")
    student_id = _student_id(text.get("student_id", "").removeprefix("#"))
    listed_name, email = name_and_address(text.get("email", ""))
    email = email or (login if is_email(login) else "")
    if not student_id and not email:
        student_id = login or text.get("lms_id", "")
    if not student_id and not email:
        raise Invalid("This row has neither a student id nor an e-mail address.")
    # Workday puts the id after the name.
    whole = text.get("name", "").removesuffix(f" ({student_id})")
    name, surname = name_and_surname(
        whole, text.get("first_name", ""), text.get("last_name", ""), surname_leads=surname_leads
    )
    return RosterEntry(
        line=line,
        name=checked_line(name or listed_name, "name", required=False),
        student_id=student_id,
        email=checked_email(email) if email else "",
        section=text.get("section", ""),
        login=login,
        lms_id=text.get("lms_id", ""),
        surname=surname,
    )


def _student_id(text: str) -> str:
    if _ROUNDED_NUMBER.fullmatch(text):
        raise Invalid(
            f"A spreadsheet has rounded the student id to {text}. Format that column as text, "
            "and enter the ids again."
        )
    # What a data frame makes of a column of numbers that has a gap.
    return re.sub(r"^(\d+)\.0$", r"\1", text)


def _without_repeats(entries: list[RosterEntry], faults: list[Fault]) -> list[RosterEntry]:
    """A student in two sections is listed twice. Rows that half agree are a fault."""
    kept: dict[tuple[str, str], RosterEntry] = {}
    first_with: dict[tuple[str, str], RosterEntry] = {}
    for entry in entries:
        identity = (entry.student_id, entry.email)
        if (same := kept.get(identity)) and same.name == entry.name:
            sections = dict.fromkeys(filter(None, (*same.section.split(" and "), entry.section)))
            if entry.section != same.section:
                kept[identity] = replace(same, section=" and ".join(sections)[:LONGEST_LINE])
            continue
        for label, value in (("student id", entry.student_id), ("address", entry.email)):
            if value and (first := first_with.setdefault((label, value), entry)) is not entry:
                message = f"Line {first.line} gives the {label} {value} to someone else."
                faults.append(Fault(message, "file", entry.line))
                break
        kept.setdefault(identity, entry)
    return list(kept.values())
