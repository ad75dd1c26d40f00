"""Unpacks an .xlsx file within limits, before a library that has none is let read it.

A workbook is a zip of XML, and a few kilobytes of it can stand for gigabytes.
"""

import io
from dataclasses import dataclass
from typing import NoReturn
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from grader.course.roster.file.table import (
    MOST_ROWS,
    ROWS_SEARCHED_FOR_HEADINGS,
    too_many_rows,
    unreadable,
)

_LARGEST_UNPACKED = 30_000_000
_MOST_PARTS = 2000
_MOST_SHEETS = 50
_LOWEST_ROW = 100_000
_MOST_CELL_ELEMENTS = 1_000_000
_MOST_OTHER_ELEMENTS = 100_000
"""Styles and the like, for each of which the library builds a costly object."""
_CELL_ELEMENTS = frozenset({"row", "c", "v", "f", "is", "si", "t"})
_CHUNK = 65_536


@dataclass(frozen=True)
class Unpacked:
    file: io.BytesIO
    """A zip of the XML parts alone, with nothing compressed."""
    last_row: int
    """The lowest row of any sheet that holds a value."""


def unpack(data: bytes) -> Unpacked:
    census, copy = _Census(), io.BytesIO()
    with ZipFile(io.BytesIO(data)) as source, ZipFile(copy, "w") as target:
        if len(source.infolist()) > _MOST_PARTS:
            _refuse_size()
        names = source.namelist()
        if "[Content_Types].xml" not in names or not any(name[:3] == "xl/" for name in names):
            raise unreadable(
                "It is a Numbers or OpenDocument workbook, or some other archive. "
                "Save it as CSV or .xlsx, and upload that."
            )
        for name in dict.fromkeys(name for name in names if name.endswith((".xml", ".rels"))):
            # The other methods cannot be unpacked a little at a time.
            if source.getinfo(name).compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise ValueError("unusual compression")
            parser = census.parser()
            with source.open(name) as packed, target.open(name, "w") as part:
                while chunk := packed.read(_CHUNK):
                    part.write(chunk)
                    if copy.tell() > _LARGEST_UNPACKED:
                        _refuse_size()
                    census.feed(parser, chunk)
    return Unpacked(_Metered(copy.getvalue()), census.last_row)


def _refuse_size(*_: object) -> NoReturn:
    raise unreadable(
        "The workbook holds far more than a roster. Save the sheet of students as CSV, and "
        "upload that."
    )


class _Census:
    """Counts the XML's elements as it streams past, and keeps none of them."""

    def __init__(self) -> None:
        self.last_row = 0
        self._cell_elements = self._other_elements = self._sheets = 0

    def parser(self) -> expat.XMLParserType:
        self._row = self._last_filled = self._rows_filled = self._fed = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._count
        # No spreadsheet writes one, and its entities could expand without end.
        parser.StartDoctypeDeclHandler = _refuse_size
        return parser

    def feed(self, parser: expat.XMLParserType, chunk: bytes) -> None:
        parser.Parse(chunk)
        self._fed += len(chunk)
        # One endless tag would be parsed afresh with every chunk.
        if self._fed - parser.CurrentByteIndex > 8 * _CHUNK:
            _refuse_size()

    def _count(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name in _CELL_ELEMENTS and len(attributes) < 16:
            self._cell_elements += 1
        else:
            self._other_elements += 1 + len(attributes) // 16
            self._sheets += name == "sheet"
        if name == "row":
            self._row = int(float(attributes.get("r", self._row + 1)))
        elif name in ("v", "is") and self._row != self._last_filled:
            self._fill_row()
        if (
            self._cell_elements > _MOST_CELL_ELEMENTS
            or self._other_elements > _MOST_OTHER_ELEMENTS
            or self._sheets > _MOST_SHEETS
        ):
            _refuse_size()

    def _fill_row(self) -> None:
        self._last_filled = self._row
        self._rows_filled += 1
        self.last_row = max(self.last_row, self._row)
        if self._rows_filled > MOST_ROWS + ROWS_SEARCHED_FOR_HEADINGS or self._row > _LOWEST_ROW:
            raise too_many_rows()


class _Metered(io.BytesIO):
    """Many sheets may name one part, which would then be parsed many times over."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self._allowance = 4 * len(data) + 1_000_000

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        self._allowance -= len(data)
        if self._allowance < 0:
            _refuse_size()
        return data
