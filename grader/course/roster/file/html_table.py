"""Reads the table in a web page, which is what PeopleSoft saves under the name .xls."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser
from itertools import chain, islice

from grader.course.roster.file.table import (
    COLUMNS_READ,
    ROWS_SEARCHED_FOR_HEADINGS,
    Row,
    Table,
    find_start,
    is_blank,
    table_from,
    unreadable,
)

_CHUNK = 65_536
_MOST_TAGS = 600_000
_OPENING = re.compile(r"\s*<(!doctype|html|table|meta|head|body|div|\?xml)[\s>]", re.IGNORECASE)


def is_html(text: str) -> bool:
    return _OPENING.match(text) is not None


def html_table(text: str) -> Table:
    if text.count("<") > _MOST_TAGS:
        raise unreadable("It is too large a web page. Save the students as CSV, and upload that.")
    rows = _rows(text)
    top = list(islice(rows, ROWS_SEARCHED_FOR_HEADINGS))
    if (start := find_start(top)) is None:
        raise unreadable("It is a web page or XML with no table. Save it as CSV, and upload that.")
    return table_from(start, chain(top, rows))


def _rows(text: str) -> Iterator[Row]:
    parser, line = _Cells(), 0
    for at in range(0, len(text) + _CHUNK, _CHUNK):
        try:
            parser.feed(text[at : at + _CHUNK] or "<tr>")
        except AssertionError:  # How the parser objects to a malformed declaration.
            raise unreadable("It is a damaged web page. Save it as CSV, and upload that.") from None
        if len(parser.rawdata) > 4 * _CHUNK:
            raise unreadable("It is a web page with a tag that is never closed.")
        finished, parser.rows = parser.rows[:-1], parser.rows[-1:]
        for pieces in filter(None, finished):
            line += 1
            if not is_blank(cells := ["".join(cell) for cell in pieces]):
                yield Row(line, cells)


class _Cells(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[list[str]]] = [[]]
        self._cell: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
            self._cell = None
        elif tag in ("td", "th"):
            self._cell = []
            span = dict(attrs).get("colspan") or ""
            spanned = int(span) - 1 if re.fullmatch("[0-9]{1,2}", span) else 0
            if len(self.rows[-1]) < COLUMNS_READ:
                self.rows[-1] += [self._cell, *([] for _ in range(spanned))]
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data)
