"""Starts a student's test, and tells them how long is left."""

import hmac
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select, update

from grader.course.attempts.extensions import require_no_lms_dates
from grader.course.attempts.issuing import ensure_variant
from grader.course.attempts.pools import deal
from grader.course.attempts.student_work import require_opened
from grader.course.attempts.submissions import ARCHIVED
from grader.course.attempts.variants import owner_named
from grader.course.exams.handing_in import hand_in
from grader.course.rules.rules import Terms, terms_of
from grader.course.service.access import INSTRUCTORS, Actor, check_role, require_assignment
from grader.course.service.errors import Conflict, Invalid
from grader.course.service.inputs import storable
from grader.course.service.service import Service, Transaction
from grader.store.tables import Assignment, Course, CourseMember, Extension, IssuedVariant


class WrongCode(Invalid):
    code = "wrong-access-code"


@dataclass(frozen=True)
class Started:
    problems: list[str]
    """The student's own, in order."""
    ends_at: datetime | None
    """Unset if there is no time limit. Extra time moves it."""


@dataclass(frozen=True)
class Clock:
    ends_at: datetime | None
    """Unset until a test with a time limit has been started."""
    seconds_left: float | None
    over: bool
    """Whether the grace has passed too, and the saved answers have been handed in."""


def start(
    service: Service,
    actor: Actor,
    assignment_id: str,
    student: str | None = None,
    person_id: str | None = None,
    access_code: str = "",
) -> Started:
    """The caller's own test, unless an instructor names a student, for which no code is needed."""
    owner_id = owner_named(service, actor, assignment_id, student, person_id)
    with service.read() as tx:
        assignment, role = require_assignment(tx, actor, assignment_id)
        if owner_id != actor.person_id:
            check_role(role, INSTRUCTORS)
        extension = tx.session.get(Extension, (assignment_id, owner_id))
        factor = tx.session.get_one(CourseMember, (assignment.course_id, owner_id)).time_factor
        terms = terms_of(assignment, extension, factor)
        is_trial = role != "student" and owner_id == actor.person_id
        if role == "student":
            if extension is None:
                require_no_lms_dates(tx, assignment_id)
            require_opened(terms, tx.now)
        if terms.started_at is None and not is_trial:
            if tx.session.get_one(Course, assignment.course_id).archived_at is not None:
                raise Conflict(ARCHIVED, code="archived")
            _require_startable(assignment, terms, tx.now)
            if role == "student":
                _check_code(assignment, access_code)
    hand = deal(service, assignment_id, [owner_id])[owner_id]
    if terms.started_at is None and not is_trial:
        # The problems are made first, so that no wait for them comes out of the student's time.
        variant_ids = [ensure_variant(service, one.id, owner_id)[0] for one in hand]
        with service.write() as tx:
            if terms.awaits_start:
                _start_clock(tx, assignment_id, owner_id, factor)
            _open(tx, variant_ids)
            terms = terms_of(assignment, tx.session.get(Extension, (assignment_id, owner_id)))
    return Started([one.problem for one in hand], terms.ends_at)


def read_clock(service: Service, actor: Actor, assignment_id: str) -> Clock:
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id)
        terms = terms_of(assignment, tx.session.get(Extension, (assignment_id, actor.person_id)))
    if over := terms.is_out_of_time(tx.now):
        own = IssuedVariant.person_id == actor.person_id
        hand_in(service, own, IssuedVariant.assignment_id == assignment_id)
    return Clock(terms.ends_at, terms.seconds_left(tx.now), over)


def _require_startable(assignment: Assignment, terms: Terms, now: datetime) -> None:
    if assignment.hidden or not terms.has_opened(now):
        raise Conflict("This assignment is not open yet.", code="not-open")
    if terms.awaits_start and terms.has_closed(now):
        raise Conflict("This test has closed.", code="closed")


def _check_code(assignment: Assignment, typed: str) -> None:
    """A code is read off a board, so case and spaces do not matter."""
    if assignment.access_code is None:
        return
    wanted, given = (
        "".join(storable(code).split()).casefold().encode()
        for code in (assignment.access_code, typed)
    )
    if not hmac.compare_digest(wanted, given):
        said = "That is not the access code." if given else "This test needs its access code."
        raise WrongCode(f"{said} Your time has not started.", field="access_code")


def _open(tx: Transaction, variant_ids: list[str]) -> None:
    unopened = (IssuedVariant.id.in_(variant_ids), IssuedVariant.opened_at.is_(None))
    # Locked in one order, since two devices may start together.
    locking = select(IssuedVariant.id).where(*unopened).order_by(IssuedVariant.id)
    tx.session.execute(locking.with_for_update(key_share=True))
    tx.session.execute(update(IssuedVariant).where(*unopened).values(opened_at=tx.now))


def _start_clock(tx: Transaction, assignment_id: str, person_id: str, factor: float) -> None:
    # Not `tx.now`, which was read before the wait for the database.
    started = {"started_at": tx.service.clock(), "time_factor": factor}
    tx.session.execute(
        tx.service.database.insert(Extension)
        .values(assignment_id=assignment_id, person_id=person_id, **started)
        .on_conflict_do_update(
            index_elements=["assignment_id", "person_id"],
            set_=started,
            where=Extension.started_at.is_(None),
        )
    )
