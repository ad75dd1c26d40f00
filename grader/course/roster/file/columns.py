"""Settles which columns of a roster are used: by heading, by content, or as the instructor says."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from grader.course.roster.file.headings import Columns, find_columns, positions, simplified
from grader.course.roster.file.table import Table
from grader.course.roster.file.words import HEADINGS
from grader.course.service.errors import Invalid
from grader.course.service.inputs import is_email

USES = (
    "student_id",
    "email",
    "name",
    "first_name",
    "last_name",
    "section",
    "status",
    "role",
    "login",
    "lms_id",
)
UNUSED = "none"

_SEVERAL = ("first_name", "last_name", "status")
_ROWS_SAMPLED = 200
_YEARS = ("freshman", "sophomore", "junior", "senior")
_VAGUE_IDS = ("id", "idno", "numero", "codigo")
_ID_ENDING = re.compile(r"(?i:\b(id|no|nr|number)|_id|#)\W*$|^[A-Z]{1,5}ID$")
_NOT_THE_STUDENTS = re.compile(
    "advis|tutor|instruct|teacher|lecturer|staff|supervis|parent|guardian|father|mother|emergency"
    "|manager|mentor|docen|dozent|profes|course|class|section|group|term|program|plan|seat|room"
    "|phone|mobile|cell|contact|tel|fax|serial|^s[lr]?no$|^no$|^nr$|lfd|row|line|attempt|social"
    "|ssn|passport|national|tax|aadha|bank|card|quiz|exam|submi|team|desk|locker|record"
)


@dataclass(frozen=True)
class Column:
    number: int
    """Counted from 1."""
    heading: str
    example: str
    uses: list[str]
    """What it is read as, such as `student_id`. Empty if it is ignored."""


@dataclass(frozen=True)
class ColumnLayout:
    columns: Columns
    warnings: list[str]
    ids_count_rows: bool = False
    """The ids look like 1, 2, 3, and there is nothing else to know students by."""


def find_layout(table: Table, chosen: Mapping[str, str]) -> ColumnLayout:
    """`chosen` gives a use its heading or its column's number, or `UNUSED`."""
    picked = {use: _picked(table, use, choice) for use, choice in chosen.items()}
    taken = {at for places in picked.values() for at in places}
    found = find_columns(table.headings)
    columns = {use: places for use, places in found.items() if taken.isdisjoint(places)} | picked
    if "section" not in picked and _holds_years(table, columns.get("section", ())):
        del columns["section"]
    if any(table.headings):
        if "email" not in columns:
            columns["email"] = _column_of_addresses(table, columns)
        if "student_id" not in picked:
            return _settle_ids(table, columns)
    counts = any(_counts_rows(table, at) for at in columns.get("student_id", ()))
    return ColumnLayout(_used(columns), [], ids_count_rows=counts)


def describe(table: Table, layout: ColumnLayout) -> list[Column]:
    return [
        Column(
            at + 1,
            heading[:100],
            example[:100],
            [use for use in USES if at in layout.columns.get(use, ())],
        )
        for at, heading in enumerate(table.headings)
        if (example := next(iter(_sample(table, at)), "")) or heading
    ]


def _used(columns: Columns) -> Columns:
    return {use: places for use, places in columns.items() if places}


def _picked(table: Table, use: str, choice: str) -> tuple[int, ...]:
    choice, field = " ".join(choice.split()).casefold(), f"{use}_column"
    if choice in ("", UNUSED):
        return ()
    headings = [heading.casefold() for heading in table.headings]
    if re.fullmatch("[0-9]{1,4}(,[0-9]{1,4}){0,19}", choice):
        places = tuple(int(number) - 1 for number in choice.split(","))
    else:
        places = (headings.index(choice) if choice in headings else -1,)
    if not all(0 <= at < len(headings) for at in places):
        known = ", ".join(filter(None, table.headings))[:500] or "none"
        raise Invalid(
            f"There is no column “{choice[:100]}”. Give a number from 1 to {len(headings)}, or a "
            f"heading: {known}.",
            field=field,
        )
    if len(places) > 1 and use not in _SEVERAL:
        raise Invalid("Choose one column.", field=field)
    return places


def _sample(table: Table, at: int) -> list[str]:
    cells = (row.cell(at) for row in table.rows[:_ROWS_SAMPLED])
    return [cell for cell in cells if cell and cell != table.headings[at]]


def _holds_years(table: Table, places: tuple[int, ...]) -> bool:
    """Banner's `Class` is the year of study, and not a section."""
    return any(cell.casefold() in _YEARS for at in places for cell in _sample(table, at))


def _spare(table: Table, columns: Columns) -> list[int]:
    """The unused columns that could be about the student, and differ from one to the next."""
    used = {at for places in columns.values() for at in places}
    return [
        at
        for at, heading in enumerate(table.headings)
        if at not in used
        and not _NOT_THE_STUDENTS.search(simplified(heading))
        and len(set(cells := _sample(table, at))) > 0.6 * len(cells)
    ]


def _column_of_addresses(table: Table, columns: Columns) -> tuple[int, ...]:
    if any(all(map(is_email, _sample(table, at))) for at in columns.get("login", ())):
        return ()
    found = [at for at in _spare(table, columns) if all(map(is_email, _sample(table, at)))]
    found.sort(key=lambda at: bool(re.search("(?i)personal|home|priv|alt", table.headings[at])))
    return tuple(found[:1])


def _settle_ids(table: Table, columns: Columns) -> ColumnLayout:
    """Passes over an empty column for a filled one, and over one that only numbers the rows."""
    headings = [simplified(heading) for heading in table.headings]
    others = {use: places for use, places in columns.items() if use != "student_id"}
    used = {at for places in others.values() for at in places}
    named = [at for at in positions(headings, HEADINGS["student_id"]) if at not in used]
    serial = [at for at in named if headings[at] in _VAGUE_IDS and _counts_rows(table, at)]
    candidates = [at for at in named if at not in serial and _sample(table, at)] or [
        at
        for at in _spare(table, others)
        if _ID_ENDING.search(table.headings[at])
        and all(re.fullmatch(r"(?=.*\d)[\w/.-]{4,20}", cell) for cell in _sample(table, at))
    ]
    if candidates or not serial:
        return ColumnLayout(_used(others | {"student_id": tuple((candidates or named)[:1])}), [])
    heading = table.headings[serial[0]]
    if any(_sample(table, at) for use in ("email", "login") for at in others.get(use, ())):
        warning = f"“{heading}” only numbers the rows, so it is not used as the student id."
        return ColumnLayout(_used(others), [warning])
    warning = (
        f"“{heading}” seems only to number the rows. It is used as the student id for want of "
        "another, so each student must keep their number in later files."
    )
    return ColumnLayout(
        _used(others | {"student_id": (serial[0],)}), [warning], ids_count_rows=True
    )


def _counts_rows(table: Table, at: int) -> bool:
    """1, 2, 3, though perhaps sorted another way, or with some rows taken out."""
    cells = [cell for row in table.rows if (cell := row.cell(at))[:1].isdigit()]
    found = [re.fullmatch(r"(0|[1-9][0-9]{0,4})(\.0?)?", cell) for cell in cells]
    numbers = [int(number[1]) for number in found if number]
    return 0 < len(numbers) == len(cells) and max(numbers) <= 2 * len(numbers) + 2
