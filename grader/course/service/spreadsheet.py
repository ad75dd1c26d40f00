"""CSV that a spreadsheet opens without running any of it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence

Cell = str | float | None

_FORMULA_STARTS = ("=", "+", "-", "@")
# Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
_FORMULA_AFTER_BREAK = re.compile(r'([;\t\r\n])(?=[\s"]*[=+\-@])')


def inert(text: str) -> str:
    """The text, with an apostrophe wherever a spreadsheet would see a formula begin."""
    start = unicodedata.normalize("NFKC", text[:20]).lstrip(' "')
    guard = "'" if start.startswith((*_FORMULA_STARTS, "\t", "\r")) else ""
    return guard + _FORMULA_AFTER_BREAK.sub(r"\1'", text)


def write_csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel misreads accents."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_cell(value) for value in row] for row in rows)
    return buffer.getvalue().encode("utf-8-sig")


def _cell(value: Cell) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return inert(value)
    return f"{value:.4f}".rstrip("0").rstrip(".")
