"""Reads a roster as spreadsheets and LMSs save it."""

import csv
import io
import re
import unicodedata
from dataclasses import dataclass, replace

from grader.course.errors import Fault, Invalid
from grader.course.inputs import checked_email, checked_line, is_email
from grader.course.roster_headings import find_columns
from grader.notation.decoding import decode

MOST_ROWS = 20_000
LARGEST_FILE = 10_000_000

_DELIMITERS = ",;\t|"
_ROWS_SEARCHED_FOR_HEADINGS = 30
_FAULTS_SHOWN = 20
_IDENTIFYING = {"student_id", "email", "login", "lms_id"}
_NOT_CSV = {
    b"PK\x03\x04": "an Excel, Numbers or OpenDocument workbook",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook",
    b"%PDF": "a PDF",
    b"{\\rtf": "a word processor's document",
}
_NO_VALUE = {"-", "–", "—", "n/a", "#n/a", "null", "none"}
_CANVAS_EXTRAS = {"points possible", "student, test", "test student"}
_STAFF_ROLE = re.compile(r"teach|instruct|assist|\bta\b|observ|design|admin|grader|tutor|trainer")
_ROUNDED_NUMBER = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\x1a]")

_Row = tuple[int, list[str]]


@dataclass(frozen=True)
class RosterEntry:
    line: int
    name: str = ""
    student_id: str = ""
    email: str = ""
    section: str = ""
    login: str = ""
    lms_id: str = ""


@dataclass(frozen=True)
class RosterFile:
    entries: list[RosterEntry]
    skipped: list[Fault]
    """Rows that are not students, each with the reason."""


def read_roster(data: bytes) -> RosterFile:
    """Reads every row, or raises `Invalid` with the lines at fault."""
    columns, rows = _table(_text(data))
    if len(rows) > MOST_ROWS:
        raise _refusal(f"It has more than {MOST_ROWS} rows. Split it into smaller files.")
    entries: list[RosterEntry] = []
    skipped: list[Fault] = []
    faults: list[Fault] = []
    for line, cells in rows:
        values = {kind: cells[at] if at < len(cells) else "" for kind, at in columns.items()}
        if reason := _why_no_student(values, cells, columns):
            skipped.append(Fault(reason, line=line))
            continue
        try:
            entries.append(_entry(line, values))
        except Invalid as error:
            faults.append(Fault(error.message, "file", line))
    entries = _without_repeats(entries, faults)
    if faults:
        raise roster_refusal(faults)
    if not entries:
        raise _refusal("It has headings, but no students below them.")
    return RosterFile(entries, skipped)


def roster_refusal(faults: list[Fault]) -> Invalid:
    faults = sorted(faults, key=lambda fault: fault.line or 0)
    more = f" {len(faults) - 1} more to mend." if len(faults) > 1 else ""
    return Invalid(
        f"Nobody was imported. Line {faults[0].line}: {faults[0].message}{more}",
        field="file",
        faults=faults[:_FAULTS_SHOWN],
    )


def _refusal(reason: str) -> Invalid:
    return Invalid(f"The roster could not be read. {reason}", field="file")


def _text(data: bytes) -> str:
    for signature, kind in _NOT_CSV.items():
        if data.startswith(signature):
            raise _refusal(f"It is {kind}. Save it as CSV, and upload that.")
    if len(data) > LARGEST_FILE:
        raise _refusal(f"It is over {LARGEST_FILE // 1_000_000} MB.")
    text = _INVISIBLE.sub("", unicodedata.normalize("NFC", decode(data)))
    if "\x00" in text.rstrip("\x00"):
        raise _refusal("It is not a text file. Save it as CSV, and upload that.")
    if not text.strip():
        raise _refusal("It is empty.")
    return text.rstrip("\x00")


def _table(text: str) -> tuple[dict[str, int], list[_Row]]:
    """Takes the delimiter and row under which most headings are known, skipping any title."""
    top = "\n".join(text.split("\n", _ROWS_SEARCHED_FOR_HEADINGS)[:_ROWS_SEARCHED_FOR_HEADINGS])
    candidates = [
        (columns, delimiter, line)
        for delimiter in _DELIMITERS
        for line, cells in _rows(top, delimiter)
        if _IDENTIFYING & (columns := find_columns(cells)).keys()
    ]
    if not candidates:
        return _list_of_addresses(text)
    columns, delimiter, heading_line = max(candidates, key=lambda found: len(found[0]))
    rows = [row for row in _rows(text, delimiter) if row[0] >= heading_line]
    _refuse_open_quote(text, delimiter, heading_line)
    width = len(rows[0][1])
    for line, cells in rows:
        if any(cells[width:]):
            message = (
                "This row has more cells than there are headings. "
                f"Put quotation marks round any cell that holds “{delimiter}”."
            )
            raise roster_refusal([Fault(message, "file", line)])
    return columns, rows[1:]


def _refuse_open_quote(text: str, delimiter: str, heading_line: int) -> None:
    """A quotation mark that is never closed would swallow the students after it."""
    lines = io.StringIO(text).readlines()[heading_line - 1 :]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    width = len(next(reader))
    start = reader.line_num
    for cells in reader:
        swallowed = [part for cell in cells for part in cell.split("\n")[1:]]
        if any(part.count(delimiter) >= width - 1 for part in swallowed):
            message = "A quotation mark opens here and is not closed."
            raise roster_refusal([Fault(message, "file", heading_line + start)])
        start = reader.line_num


def _list_of_addresses(text: str) -> tuple[dict[str, int], list[_Row]]:
    """With no headings, only a list of addresses can be read without guessing."""
    rows = [
        (line, [cell])
        for line, cells in _rows(re.sub("[;\t]", ",", text), ",")
        for cell in cells
        if cell
    ]
    if not rows or not all(is_email(_name_and_address(cells[0])[1]) for _, cells in rows):
        raise _refusal(
            "No column is headed “Student ID” or “E-mail”. Put a row of headings above the "
            "students, such as: Name, Student ID, E-mail."
        )
    return {"email": 0}, rows


def _rows(text: str, delimiter: str) -> list[_Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[_Row] = []
    line = 1
    try:
        for cells in reader:
            if any(cleaned := [_cleaned(cell) for cell in cells]):
                rows.append((line, cleaned))
            line = reader.line_num + 1
    except csv.Error:
        raise _refusal(f"Line {line} has a cell that is too long, or an open quote.") from None
    return rows


def _cleaned(cell: str) -> str:
    text = " ".join(cell.split())
    # Both are ways of making a spreadsheet keep leading zeros.
    if quoted := re.fullmatch(r'="(.*)"', text):
        text = quoted[1]
    text = re.sub(r"^'(?=[\d=+\-@])", "", text)
    return "" if text.casefold() in _NO_VALUE else text


def _why_no_student(values: dict[str, str], cells: list[str], columns: dict[str, int]) -> str:
    if find_columns(cells) == columns:
        return "The headings again."
    if "lms_id" in columns:
        is_extra = values.get("name", "").casefold() in _CANVAS_EXTRAS
        if is_extra or not any(values.values()):
            return "One of Canvas's own rows."
    if not any(values.values()):
        return "No name, id or address."
    if _STAFF_ROLE.search(values.get("role", "").casefold()):
        return f"The role is {values['role']}. Add staff one at a time."
    return ""


def _entry(line: int, values: dict[str, str]) -> RosterEntry:
    text = {kind: checked_line(value, kind, required=False) for kind, value in values.items()}
    # Brightspace puts # before each id and user name.
    login = text.get("login", "").removeprefix("#")
    student_id = _student_id(text.get("student_id", "").removeprefix("#"))
    listed_name, email = _name_and_address(text.get("email", ""))
    email = email or (login if is_email(login) else "")
    if not student_id and not email:
        student_id = login or text.get("lms_id", "")
    if not student_id and not email:
        raise Invalid("This row has neither a student id nor an e-mail address.")
    parts = [text.get("first_name", ""), text.get("last_name", "")]
    joined = " ".join(parts).strip()
    name = joined if all(parts) else text.get("name") or joined or listed_name
    return RosterEntry(
        line=line,
        name=name,
        student_id=student_id,
        email=checked_email(email) if email else "",
        section=text.get("section", ""),
        login=login,
        lms_id=text.get("lms_id", ""),
    )


def _student_id(text: str) -> str:
    if _ROUNDED_NUMBER.fullmatch(text):
        raise Invalid(
            f"A spreadsheet has rounded the student id to {text}. Format that column as text, "
            "and enter the ids again."
        )
    # What a data frame makes of a column of numbers that has a gap.
    return re.sub(r"^(\d+)\.0$", r"\1", text)


def _name_and_address(text: str) -> tuple[str, str]:
    if text.endswith(">") and "<" in text:
        name, _, address = text[:-1].rpartition("<")
        return name.strip(' "'), address
    return "", text.removeprefix("mailto:")


def _without_repeats(entries: list[RosterEntry], faults: list[Fault]) -> list[RosterEntry]:
    """A student in two sections is listed twice. Rows that half agree are a fault."""
    kept: dict[tuple[str, str], RosterEntry] = {}
    first_with: dict[tuple[str, str], RosterEntry] = {}
    for entry in entries:
        identity = (entry.student_id, entry.email)
        if (same := kept.get(identity)) and same.name == entry.name:
            sections = dict.fromkeys(filter(None, (same.section, entry.section)))
            kept[identity] = replace(same, section=" and ".join(sections)[:255])
            continue
        for label, value in (("student id", entry.student_id), ("address", entry.email)):
            if value and (first := first_with.setdefault((label, value), entry)) is not entry:
                message = f"Line {first.line} gives the {label} {value} to someone else."
                faults.append(Fault(message, "file", entry.line))
                break
        kept.setdefault(identity, entry)
    return list(kept.values())
