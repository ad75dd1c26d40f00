"""Tells from a roster's headings what each column holds."""

import re
from collections.abc import Sequence
from functools import cache

from grader.course.people.name_order import folded
from grader.course.roster.file import words

Columns = dict[str, tuple[int, ...]]
"""For each use, the positions of its columns. A name or a status may be spread over several."""

IDENTIFYING = frozenset({"student_id", "email", "login", "lms_id"})

_LONGEST_HEADING = 120
_NOTE = re.compile(r"\(\w{2,}[^()]*\)")
_QUALIFIER = re.compile(
    "^(students?|learners?|participants?|candidates?|legal|official|preferred|primary)+"
    "|(and)?middle(?=names?$|$)"
)
# Not a hostel's status, nor a fee's: those may be `Inactive` for someone who is in the class.
_ABOUT_ENROLMENT = re.compile(
    "(status|rstscode|sfrstcr|reg(istration|istered)?|enroll?(ment|ed)?|enrl|students?|stdnt"
    "|course|class|section|module|unit|roster|current|academic|record|user|account|member(ship)?"
    "|participa(nt|tion)|study|program(me)?|waitlist|add|drop|withdrawal|active|notes?|code|reason"
    "|desc(ription)?|of|anmelde|zulassungs|teilnahme|studien|belegungs|kurs|studenta){1,5}"
)


def find_columns(cells: Sequence[str]) -> Columns:
    headings = [simplified(cell) for cell in cells]
    columns: Columns = {}
    _set_canvas_id_aside(headings, columns)
    for use, names in words.HEADINGS.items():
        if best := positions(headings, names):
            columns[use] = best[:1]
    _settle_names(headings, columns)
    if statuses := tuple(at for at, heading in enumerate(headings) if _is_status(heading)):
        columns["status"] = statuses
    return columns


def simplified(heading: str) -> str:
    """`Student #`, `student_no` and `Student No. (required)` all give `studentno`."""
    if not heading or "@" in heading or len(heading) > _LONGEST_HEADING:
        return ""
    whole = _letters(_NOTE.sub("", heading))
    if whole in _known():
        return whole
    bare = _QUALIFIER.sub("", whole)
    if any(bare in listed(words.HEADINGS[use]) for use in ("first_name", "last_name", "email")):
        return bare
    # A heading in two languages, such as `学号/Student ID` or `Nom / Surname`.
    parts = [part for part in map(_letters, re.split(r"[/|()（）]", heading)) if part]
    if len(parts) == 1:
        parts = re.findall("[a-z0-9]+|[^a-z0-9]+", whole)
    known = [part for part in parts if part in _known()]
    is_translated = len(known) == len(parts) or not whole.isascii()
    return known[0] if known and len(parts) == 2 and is_translated else whole


@cache
def listed(names: str) -> dict[str, int]:
    """The rank of each heading in one of the lists of `roster_words`."""
    return {name: rank for rank, name in enumerate(dict.fromkeys(map(_letters, names.split())))}


def positions(headings: Sequence[str], names: str) -> tuple[int, ...]:
    """Where the simplified headings are among `names`, best first."""
    ranks = listed(names)
    found = [at for at, heading in enumerate(headings) if heading in ranks]
    return tuple(sorted(found, key=lambda at: ranks[headings[at]]))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, folded(text).replace("#", "no")))


@cache
def _known() -> frozenset[str]:
    return frozenset(listed(" ".join([*words.HEADINGS.values(), words.STATUS, "status"])))


def _set_canvas_id_aside(headings: list[str], columns: Columns) -> None:
    """Canvas's `ID` is its own number for the person, and not the school's."""
    for own, schools in (("id", "sisloginid sisuserid"), ("studentid", "studentsisid")):
        if own in headings and positions(headings, schools):
            columns["lms_id"] = (headings.index(own),)
            headings[headings.index(own)] = ""


def _settle_names(headings: list[str], columns: Columns) -> None:
    halves = [use for use in ("first_name", "last_name") if use in columns]
    if len(halves) == 1:
        heading = headings[columns[halves[0]][0]]
        if "name" not in columns and heading in listed(words.WHOLE_NAME_WHEN_ALONE):
            columns["name"] = columns.pop(halves[0])
        elif halves == ["first_name"] and (surname := positions(headings, "name naam")):
            if heading in ("initials", "preferredfirstname"):
                del columns["first_name"]
            else:
                # German lists have `Name` beside `Vorname`.
                columns["last_name"] = surname[:1]
                del columns["name"]
        elif heading == "cognoms" and "nom" in headings:
            columns["first_name"] = (headings.index("nom"),)
    if "last_name" in columns:
        columns["last_name"] += positions(headings, words.SECOND_SURNAME)[:1]
    if "first_name" in columns:
        # Van den Berg is filed under B.
        columns["first_name"] += positions(headings, words.SURNAME_PREFIX)[:1]


def _is_status(heading: str) -> bool:
    lists = (words.STATUS, words.YES_MEANS_ENROLLED, words.YES_MEANS_GONE)
    if any(heading in listed(names) for names in lists):
        return True
    return bool(re.search("status|rstscode", heading) and _ABOUT_ENROLMENT.fullmatch(heading))
