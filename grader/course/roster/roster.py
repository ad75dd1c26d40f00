"""Brings a course's students into line with a roster file, or shows what that would change."""

import hashlib
from dataclasses import dataclass, replace
from typing import Literal

from sqlalchemy.exc import IntegrityError

from grader.course.people.members import lock_roster
from grader.course.roster.duplicates import (
    LikelyDuplicate,
    RosterStudent,
    as_duplicate,
    likely_pairs,
    roster_student,
)
from grader.course.roster.enrolment import Enrolment
from grader.course.roster.file.columns import Column
from grader.course.roster.file.students import (
    DETECTED,
    RosterChoices,
    RosterFile,
    RosterShape,
    read_roster,
    read_shape,
)
from grader.course.service.access import INSTRUCTORS, Actor, require_role
from grader.course.service.errors import Conflict, Fault
from grader.course.service.service import Service
from grader.store.tables import CourseMember

RosterAction = Literal["add", "update", "drop", "keep"]


@dataclass(frozen=True)
class RosterChange:
    action: RosterAction
    """`keep` is for a student who stays enrolled, though the file does not enrol them."""
    student: RosterStudent
    line: int | None
    note: str


@dataclass(frozen=True)
class RosterImport:
    added: int
    updated: int
    unchanged: int
    dropped: int
    skipped: list[Fault]
    """Rows that are not students, each with its line and the reason."""
    columns: list[Column]
    sheet: str
    """The sheet that was read, if the file is a workbook."""
    sheets: list[str]
    changes: list[RosterChange]
    duplicates: list[LikelyDuplicate]
    warnings: list[str]
    digest: str = ""
    """Stands for these changes. Send a preview's as `expect`, to import just what it showed."""


class _Previewed(Exception):
    """Leaves the transaction, and so undoes it."""


def import_roster(
    service: Service,
    actor: Actor,
    course_id: str,
    data: bytes,
    *,
    drop_absent: bool = False,
    choices: RosterChoices = DETECTED,
    preview: bool = False,
    expect: str | None = None,
) -> RosterImport:
    """All rows or none. People are matched by student id and by address, never by name alone.

    A preview runs the same code and undoes it, so that the two cannot disagree.
    """
    _require_instructor(service, actor, course_id)
    roster = read_roster(data, choices)
    try:
        with service.write() as tx:
            lock_roster(tx, actor, course_id)
            enrolment = Enrolment(tx, actor, course_id, roster)
            enrolment.take_rows()
            report = _finish(enrolment, roster, drop_absent=drop_absent, preview=preview)
            if expect is not None and expect != report.digest:
                raise Conflict(
                    "Nobody was imported, because the changes are no longer those of the preview. "
                    "Check them again.",
                    code="preview-outdated",
                )
            if preview:
                raise _Previewed
            enrolment.save()
    except _Previewed:
        pass
    except IntegrityError as error:
        raise Conflict("Someone joined while this was being imported. Try again.") from error
    return report


def roster_shape(
    service: Service, actor: Actor, course_id: str, data: bytes, choices: RosterChoices = DETECTED
) -> RosterShape:
    """The file's columns, for choosing among when its rows could not be imported."""
    _require_instructor(service, actor, course_id)
    return read_shape(data, choices)


def _require_instructor(service: Service, actor: Actor, course_id: str) -> None:
    with service.read() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)


def _finish(
    enrolment: Enrolment, roster: RosterFile, *, drop_absent: bool, preview: bool
) -> RosterImport:
    """Deals with the students whom the file does not enrol, and reports on everyone."""

    def shown(member: CourseMember) -> RosterStudent:
        is_stored = not preview or member.person_id in enrolment.were_members
        return roster_student(member, member.person_id in enrolment.in_use, is_stored=is_stored)

    changes = [
        RosterChange(row.action, shown(row.member), row.line, row.note)
        for row in enrolment.rows
        if row.action != "unchanged"
    ]
    leavers = enrolment.leavers()
    pairs = _pairs(enrolment, leavers)
    for member, action, note in _absentees(enrolment, leavers, pairs, drop_absent):
        member.active = action != "drop"
        changes.append(RosterChange(action, shown(member), leavers.get(member.person_id), note))
    actions = [change.action for change in changes]
    shape = roster.shape
    return RosterImport(
        added=actions.count("add"),
        updated=actions.count("update"),
        unchanged=sum(row.action == "unchanged" for row in enrolment.rows),
        dropped=actions.count("drop"),
        skipped=sorted(roster.skipped + enrolment.skipped, key=lambda fault: fault.line or 0),
        columns=shape.columns,
        sheet=shape.sheet,
        sheets=list(shape.sheets),
        changes=changes,
        duplicates=[
            as_duplicate(shown(one), shown(other), reason)
            for one, other, reason in pairs
            if one.active and other.active
        ],
        warnings=shape.warnings + enrolment.warnings,
        digest=_digest(changes, shape.columns),
    )


def _pairs(
    enrolment: Enrolment, leavers: dict[str, int]
) -> list[tuple[CourseMember, CourseMember, str]]:
    """Two whom the file lists on rows of their own are two people, however alike."""
    students = [one for one in enrolment.students() if one.person_id not in leavers]
    listed = {row.member.person_id for row in enrolment.rows}
    found = {
        frozenset((one.person_id, other.person_id)): (one, other, reason)
        for one, other, reason in likely_pairs(students) + enrolment.doubts
    }
    return [pair for people, pair in found.items() if not people <= listed]


def _absentees(
    enrolment: Enrolment,
    leavers: dict[str, int],
    pairs: list[tuple[CourseMember, CourseMember, str]],
    drop_absent: bool,
) -> list[tuple[CourseMember, RosterAction, str]]:
    listed = {row.member.person_id for row in enrolment.rows}
    doubles = {
        one.person_id: other
        for pair in pairs
        for one, other in (pair[:2], pair[1::-1])
        if other.person_id in listed
    }
    outcomes: list[tuple[CourseMember, RosterAction, str]] = []
    for member in enrolment.students():
        if member.person_id in listed:
            continue
        if member.person_id in leavers:
            note = "The file says that they are not taking the course."
            outcomes.append((member, "drop" if drop_absent else "keep", note))
        elif drop_absent and member.person_id in doubles and member.person_id in enrolment.in_use:
            note = f"Not in the file, but {doubles[member.person_id].name} may use this account."
            outcomes.append((member, "keep", note))
        elif drop_absent:
            outcomes.append((member, "drop", "Not in the file."))
    return outcomes


def _digest(changes: list[RosterChange], columns: list[Column]) -> str:
    """Leaves out the ids of people, since each run makes new ones."""
    seen = [(one.action, one.line, replace(one.student, person_id=None)) for one in changes]
    return hashlib.sha256(repr((seen, columns)).encode()).hexdigest()[:32]
