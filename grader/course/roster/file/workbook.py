"""Reads the table in a roster saved as an Excel workbook."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import islice
from typing import Any

from grader.course.roster.file.archive import unpack
from grader.course.roster.file.status import says_gone
from grader.course.roster.file.table import (
    COLUMNS_READ,
    ROWS_SEARCHED_FOR_HEADINGS,
    Row,
    Start,
    Table,
    find_start,
    is_blank,
    table_from,
    unreadable,
)
from grader.course.service.errors import Invalid

_DIGITS_KEPT = 15
_ZEROS_FORMAT = re.compile(r'(?:"([A-Za-z0-9]*)"|\\([A-Za-z]))?(0{2,30})')


def workbook_table(data: bytes, sheet: str = "") -> Table:
    """The named sheet, or else the first that has a roster's headings."""
    try:
        return _table(data, sheet)
    except Invalid:
        raise
    except Exception as error:  # The library raises whatever a damaged part happens to cause.
        raise unreadable(
            "It is a damaged workbook, or not an Excel one. Save it as CSV, and upload that."
        ) from error


def _table(data: bytes, chosen: str) -> Table:
    unpacked = unpack(data)
    # Slow to load, and most processes never read a workbook.
    from openpyxl import load_workbook

    book = load_workbook(unpacked.file, read_only=True, data_only=True, keep_links=False)
    with closing(book):
        starts: dict[str, Start] = {}
        for sheet in book.worksheets:
            top = islice(_rows(sheet, unpacked.last_row), ROWS_SEARCHED_FOR_HEADINGS)
            if sheet.sheet_state == "visible" and (start := find_start(top)):
                starts[sheet.title] = start
        if not starts:
            raise unreadable("It is empty.")
        if chosen and chosen not in starts:
            raise Invalid(f"The sheets with rows are: {', '.join(starts)}.", field="sheet")
        likely = [title for title, start in starts.items() if start.identifies] or list(starts)
        title = chosen or max(
            likely, key=lambda title: (not says_gone(title), starts[title].columns_known > 1)
        )
        table = table_from(starts[title], _rows(book[title], unpacked.last_row))
    return replace(table, sheet=title, sheets=tuple(dict.fromkeys([*likely, title])))


def _rows(sheet: Any, last_row: int) -> Iterator[Row]:
    from openpyxl.cell.read_only import EMPTY_CELL

    # Given both bounds, the library ignores the size that the sheet claims, which is often wrong.
    rows = sheet.iter_rows(max_row=max(last_row, 1), max_col=COLUMNS_READ)
    blank = None
    for line, row in enumerate(rows, 1):
        if row is blank:  # One object stands for every row of a gap.
            continue
        filled = {at: _text(cell) for at, cell in enumerate(row) if cell is not EMPTY_CELL}
        width = max((at + 1 for at, text in filled.items() if text), default=0)
        if is_blank(cells := [filled.get(at, "") for at in range(width)]):
            blank = row
        else:
            yield Row(line, cells)


def _text(cell: Any) -> str:
    """What the cell shows: an id may be a number that its format pads with zeros."""
    value = cell.value
    if value is None or cell.data_type == "e":
        return ""
    if isinstance(value, str):
        if len(value) > 1000:  # One shared string can stand in every cell.
            return value[:1000]
        return unicodedata.normalize("NFC", value.replace("_x000D_", " "))
    if isinstance(value, bool) or not isinstance(value, int | float) or value % 1:
        return str(value)
    if abs(value) >= 10**_DIGITS_KEPT:
        return f"{value:.2E}"
    if padded := _ZEROS_FORMAT.fullmatch(cell.number_format or ""):
        return (padded[1] or padded[2] or "") + str(int(value)).zfill(len(padded[3]))
    return str(int(value))
