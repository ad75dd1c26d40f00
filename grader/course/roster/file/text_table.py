"""Reads the table in a roster saved as text: CSV and its kin, or a list of addresses."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from grader.course.roster.file.table import (
    COLUMNS_READ,
    MOST_ROWS,
    ROWS_SEARCHED_FOR_HEADINGS,
    Row,
    Start,
    Table,
    cleaned,
    find_start,
    is_blank,
    roster_refusal,
    table_from,
    too_many_rows,
    unreadable,
)
from grader.course.roster.file.words import CODE_PAGES
from grader.course.service.errors import Fault
from grader.course.service.inputs import is_email
from grader.notation.decoding import decode

_DELIMITERS = ",;\t|"
_TOP_BYTES = 4096
_TOP_CHARACTERS = 100_000


def roster_text(data: bytes) -> str:
    text = decode(data, _code_page(data[:_TOP_BYTES])).rstrip("\x00")
    if "\x00" in text:
        raise unreadable("It is not a text file. Save it as CSV or .xlsx, and upload that.")
    return text.lstrip("\u200b\u200e\u200f")


def text_table(text: str) -> Table:
    """Takes the delimiter and row under which most headings are known, skipping any title."""
    top = text.lstrip("\n")
    top = "\n" * min(len(text) - len(top), _TOP_CHARACTERS) + top[:_TOP_CHARACTERS]
    starts = [
        (start, delimiter)
        for delimiter in _DELIMITERS
        if (start := find_start(islice(_rows(top, delimiter), ROWS_SEARCHED_FOR_HEADINGS)))
    ]
    if not starts:
        raise unreadable("It is empty.")
    start, delimiter = max(starts, key=lambda found: found[0].merit)
    if not start.identifies and (addresses := _list_of_addresses(text)):
        return Table(["E-mail"], addresses)
    return table_from(start, _aligned(_rows(text, delimiter), start, delimiter))


def name_and_address(text: str) -> tuple[str, str]:
    if text.endswith(">") and "<" in text:
        name, _, address = text[:-1].rpartition("<")
        return name.strip(' "'), address
    return "", text.removeprefix("mailto:")


def _code_page(top: bytes) -> str | None:
    """Names are too few for a detector, but the headings give the language away."""
    for code_page, telltales in CODE_PAGES.items():
        text = top.decode(code_page, errors="replace").lower()
        if any(word in text for word in telltales.split()):
            return code_page
    return None


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and not is_blank(cells):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        raise unreadable(f"Line {line} has a cell that is too long, or an open quote.") from None


def _aligned(rows: Iterator[Row], start: Start, delimiter: str) -> Iterator[Row]:
    """Refuses a row whose cells cannot be under their own headings."""
    width = 0
    for row in rows:
        if row.line == start.line:
            width = len(row.cells)
        if width:
            _check_alignment(row, width, delimiter)
        yield row


def _check_alignment(row: Row, width: int, delimiter: str) -> None:
    # A quotation mark that is never closed would swallow the students after it.
    swallowed = (part for cell in row.cells if "\n" in cell for part in cell.split("\n")[1:])
    if any(part.count(delimiter) >= width - 1 for part in swallowed):
        message = "A quotation mark opens here and is not closed."
    elif any(map(cleaned, row.cells[width : width + COLUMNS_READ])):
        message = (
            "This row has more cells than there are headings. "
            f"Put quotation marks round any cell that holds “{delimiter}”."
        )
    else:
        return
    raise roster_refusal([Fault(message, "file", row.line)])


def _list_of_addresses(text: str) -> list[Row]:
    """With no headings, only a list of addresses can be read without guessing."""
    rows: list[Row] = []
    for line, cells in _rows(re.sub("[;\t]", ",", text), ","):
        for cell in filter(None, cells):
            if (entry := cleaned(cell)) and not is_email(name_and_address(entry)[1]):
                return []
            rows.append(Row(line, [cell]))
            if len(rows) > MOST_ROWS:
                raise too_many_rows()
    return rows
