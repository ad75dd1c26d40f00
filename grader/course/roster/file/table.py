"""A roster as rows of cells under headings, whatever kind of file it came in."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from grader.course.roster.file.headings import IDENTIFYING, find_columns
from grader.course.service.errors import Fault, Invalid
from grader.course.service.inputs import is_email

MOST_ROWS = 20_000
COLUMNS_READ = 200
ROWS_SEARCHED_FOR_HEADINGS = 50

_FAULTS_SHOWN = 20
_NO_VALUE = {"-", "–", "—", "n/a", "#n/a", "null", "none"}
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\x1a]")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """As saved. Most are never looked at, so `cell` cleans one when it is asked for."""

    def cell(self, at: int) -> str:
        return cleaned(self.cells[at]) if at < len(self.cells) else ""

    def cleaned(self) -> list[str]:
        return [cleaned(cell) for cell in self.cells[:COLUMNS_READ]]


@dataclass(frozen=True)
class Table:
    headings: list[str]
    """Blank where the file has none."""
    rows: list[Row]
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    """Those of a workbook's sheets that could be the roster."""


class Start(NamedTuple):
    """The start of a table. Of two, the one of more merit is the likelier to be the roster."""

    identifies: bool
    columns_known: int
    width: int
    line: int
    headings: list[str]

    @property
    def merit(self) -> tuple[bool, int, int]:
        return self.identifies, self.columns_known, 0 if self.identifies else self.width


def find_start(top: Iterable[Row]) -> Start | None:
    """The row in which most headings are known, or else the first of the widest rows."""
    return max(map(_as_start, top), key=lambda start: start.merit, default=None)


def _as_start(row: Row) -> Start:
    cells = row.cleaned()
    columns = find_columns(cells)
    identifies, width = bool(IDENTIFYING & columns.keys()), sum(map(bool, cells))
    if not identifies and any(is_email(cell) or re.search(r"\d{3}", cell) for cell in cells):
        # A student and not headings, so the table starts above them.
        return Start(False, 0, width, 0, [""] * len(cells))
    return Start(identifies, len(columns) if identifies or width > 1 else 0, width, row.line, cells)


def table_from(start: Start, rows: Iterable[Row]) -> Table:
    """Stops at the first row too many, and never reads the rest."""
    wanted = (Row(line, cells[:COLUMNS_READ]) for line, cells in rows if line > start.line)
    below = list(islice(wanted, MOST_ROWS + 1))
    if len(below) > MOST_ROWS:
        raise too_many_rows()
    width = max((len(row.cells) for row in below), default=0)
    return Table(start.headings + [""] * (width - len(start.headings)), below)


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip()


def cleaned(cell: str) -> str:
    if not cell:
        return ""
    text = " ".join(_INVISIBLE.sub("", cell).split())
    # Both are ways of making a spreadsheet keep leading zeros.
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if text.startswith("'"):
        text = re.sub(r"^'(?=[\d=+\-@])", "", text)
    return "" if text.casefold() in _NO_VALUE else text


def unreadable(reason: str) -> Invalid:
    return Invalid(f"The roster could not be read. {reason}", field="file")


def too_many_rows() -> Invalid:
    return unreadable(f"It has more than {MOST_ROWS} rows. Split it into smaller files.")


def roster_refusal(faults: list[Fault]) -> Invalid:
    faults = sorted(faults, key=lambda fault: fault.line or 0)
    more = f" {len(faults) - 1} more to mend." if len(faults) > 1 else ""
    return Invalid(
        f"Nobody was imported. Line {faults[0].line}: {faults[0].message}{more}",
        field="file",
        faults=faults[:_FAULTS_SHOWN],
    )
