"""The form of a roster's preview, which carries the file so that the server need keep none."""

import base64
import zlib
from dataclasses import dataclass

from flask import request

from grader.course.roster.file.columns import UNUSED, USES, Column
from grader.course.roster.file.students import RosterChoices
from grader.course.service.errors import Invalid
from grader.web.limits import LARGEST_ROSTER
from grader.web.pages.forms import text, uploaded

_ROOM_FOR_FIELDS = 20_000
_LABELS = {
    "student_id": "Student id",
    "email": "E-mail address",
    "name": "Whole name",
    "first_name": "Given name",
    "last_name": "Surname",
    "section": "Section",
    "status": "Status",
    "role": "Role",
    "login": "LMS login",
    "lms_id": "LMS id",
}


@dataclass(frozen=True)
class Upload:
    filename: str
    data: bytes
    choices: RosterChoices

    @property
    def packed(self) -> str:
        """Empty if the next request could not hold it, and the file must be chosen again."""
        packed = base64.b64encode(zlib.compress(self.data)).decode()
        return packed if len(packed) < LARGEST_ROSTER - _ROOM_FOR_FIELDS else ""


@dataclass(frozen=True)
class Picker:
    """A menu of the file's columns, for one use."""

    name: str
    label: str
    options: list[tuple[str, str]]
    value: str
    example: str


def received() -> Upload:
    if text("packed"):
        filename, data = text("filename"), _unpacked(text("packed"))
    else:
        filename, data = uploaded("file")
    return Upload(filename[:200], data, RosterChoices(_chosen_columns(), text("sheet")))


def pickers(columns: list[Column]) -> list[Picker]:
    return [_picker(use, columns) for use in USES]


def _picker(use: str, columns: list[Column]) -> Picker:
    used = [column for column in columns if use in column.uses]
    groups = [[column] for column in columns] + ([used] if len(used) > 1 else [])
    options = [(UNUSED, "Not used")] + [
        (_numbers(group), " + ".join(one.heading or f"Column {one.number}" for one in group))
        for group in groups
    ]
    example = " ".join(column.example for column in used).strip()
    return Picker(f"{use}_column", _LABELS[use], options, _numbers(used) or UNUSED, example)


def _numbers(columns: list[Column]) -> str:
    return ",".join(str(column.number) for column in columns)


def _chosen_columns() -> dict[str, str]:
    """Only what the instructor has changed, now or earlier. The rest is detected as before."""
    if text("sheet") != text("sheet_was"):
        return {}
    earlier = text("chosen").split()
    return {
        use: choice
        for use in USES
        if (choice := request.form.get(f"{use}_column")) is not None
        and (use in earlier or choice != text(f"{use}_column_was"))
    }


def _unpacked(packed: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(packed), LARGEST_ROSTER)
    except (ValueError, zlib.error):
        data = b""
    if not data or not unpacker.eof:
        raise Invalid("The file did not come back whole. Choose it again.", field="file")
    return data
