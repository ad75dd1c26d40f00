"""A student's work on one variant, with the rules and rights that govern it."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Row, Select, and_, bindparam, or_, select, true

from grader.course.attempts.extensions import require_no_lms_dates
from grader.course.problems.variant_content import Recipe
from grader.course.rules.rules import OWN_EXTENSION, SCHEDULE_COLUMNS, Schedule, Terms
from grader.course.scoring.standing import Standing
from grader.course.service.access import Actor, Role
from grader.course.service.errors import Forbidden, NotFound
from grader.course.service.inputs import checked_id, storable
from grader.course.service.service import Transaction
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    Course,
    CourseMember,
    Extension,
    IssuedVariant,
    ProblemVersion,
    VariantContent,
)

AnyRow = Row[*tuple[Any, ...]]

IS_BEGUN = or_(IssuedVariant.opened_at.is_not(None), IssuedVariant.score.is_not(None))
"""Leaves out a variant that staff drew, as for a paper, and that nobody has opened or scored."""


def for_caller(*columns: Any, dropped_too: bool = False) -> Select[*tuple[Any, ...]]:
    """Selects `columns` of a variant in the caller's courses, and what `admitted` reads."""
    is_caller = and_(
        CourseMember.course_id == Assignment.course_id,
        CourseMember.person_id == bindparam("actor_id"),
        true() if dropped_too else CourseMember.active,
    )
    access = (IssuedVariant.person_id, Assignment.course_id, Assignment.hidden, CourseMember.role)
    return (
        select(*columns, *access, *SCHEDULE_COLUMNS)
        .select_from(IssuedVariant)
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(CourseMember, is_caller)
        .outerjoin(Extension, OWN_EXTENSION)
    )


def _work_query(*, dropped_too: bool) -> Select[*tuple[Any, ...]]:
    return (
        for_caller(
            IssuedVariant.assignment_id,
            IssuedVariant.version_id,
            IssuedVariant.practice_number,
            IssuedVariant.standing,
            Course.time_zone,
            Course.archived_at,
            dropped_too=dropped_too,
        )
        .join(Course, Course.id == Assignment.course_id)
        .where(IssuedVariant.id == bindparam("variant_id"))
    )


# Built once: on the path of every submission, building a statement costs more than running it.
_WORK = _work_query(dropped_too=False)
_OWNERS_WORK = _work_query(dropped_too=True)
_LOCKED_WORK = _WORK.with_for_update(of=IssuedVariant, key_share=True)
_LOCK_OWNER = (
    select(IssuedVariant.person_id)
    .where(IssuedVariant.id == bindparam("variant_id"))
    .with_for_update(key_share=True)
)
_RECIPE = (
    select(ProblemVersion.problem, ProblemVersion.source, VariantContent.seed, VariantContent.drawn)
    .select_from(IssuedVariant)
    .join(ProblemVersion, ProblemVersion.id == IssuedVariant.version_id)
    .join(VariantContent, VariantContent.variant_id == IssuedVariant.id)
    .where(IssuedVariant.id == bindparam("variant_id"))
)


@dataclass(frozen=True)
class Releases:
    """The help that is released to a student now, on one problem."""

    hints: bool
    solution: bool
    practice: bool
    working: bool
    guided_steps: bool


@dataclass(frozen=True)
class StudentWork:
    variant_id: str
    version_id: str
    assignment_id: str
    person_id: str
    is_practice: bool
    is_hidden: bool
    is_archived: bool
    standing: Standing
    schedule: Schedule
    terms: Terms
    """Those of the student whose variant it is."""
    time_zone: str | None
    role: Role
    """The caller's."""
    is_own: bool

    @property
    def is_trial(self) -> bool:
        """Staff trying the assignment as a student."""
        return self.is_own and self.role != "student"

    @property
    def max_attempts(self) -> int | None:
        return None if self.is_practice else self.terms.max_attempts

    @property
    def is_timed(self) -> bool:
        """Whether a student's clock governs it."""
        return self.terms.ends_at is not None and not self.is_practice and not self.is_trial

    def is_withheld(self, now: datetime) -> bool:
        """Whether its marks are kept from the caller. Staff always see them."""
        return self.role == "student" and self.terms.withholds_marks(now)

    def require_own_or_instructor(self) -> None:
        if not self.is_own and self.role != "instructor":
            raise Forbidden("Only an instructor can act for a student.")


def load_work(tx: Transaction, actor: Actor, variant_id: str, *, lock: bool = False) -> StudentWork:
    values = {"variant_id": checked_id(variant_id, "variant"), "actor_id": actor.person_id}
    found = tx.connection.execute(_LOCKED_WORK if lock else _WORK, values).first()
    row, terms = admitted(tx, actor, found, "variant")
    work = _work(row, variant_id, terms, actor.person_id)
    if actor.only_course_id and row.role == "student" and not work.schedule.is_personal:
        require_no_lms_dates(tx, row.assignment_id)
    return work


def lock_for_owner(tx: Transaction, variant_id: str) -> StudentWork | None:
    """The work as its owner's, for a job that acts for them. It checks no rights."""
    owner_id = tx.connection.scalar(_LOCK_OWNER, {"variant_id": variant_id})
    values = {"variant_id": variant_id, "actor_id": owner_id}
    row = tx.connection.execute(_OWNERS_WORK, values).first()
    if row is None:
        return None
    return _work(row, variant_id, Schedule.ending(row).terms(), row.person_id)


def _work(row: AnyRow, variant_id: str, terms: Terms, caller_id: str) -> StudentWork:
    return StudentWork(
        variant_id=variant_id,
        version_id=row.version_id,
        assignment_id=row.assignment_id,
        person_id=row.person_id,
        is_practice=row.practice_number > 0,
        is_hidden=row.hidden,
        is_archived=row.archived_at is not None,
        standing=Standing.from_json(row.standing),
        schedule=Schedule.ending(row),
        terms=terms,
        time_zone=row.time_zone,
        role=row.role,
        is_own=row.person_id == caller_id,
    )


def admitted(tx: Transaction, actor: Actor, row: AnyRow | None, what: str) -> tuple[AnyRow, Terms]:
    """A row of `for_caller` and its owner's terms, if the caller may see that work."""
    if row is None or not actor.reaches(row.course_id):
        raise NotFound(what)
    terms = Schedule.ending(row).terms()
    if row.role == "student":
        if row.person_id != actor.person_id or row.hidden:
            raise NotFound(what)
        require_opened(terms, tx.now)
        require_started(terms)
    return row, terms


def require_opened(terms: Terms, now: datetime) -> None:
    if not terms.has_opened(now):
        raise Forbidden("This assignment is not open yet.", code="not-open")


def require_started(terms: Terms) -> None:
    if terms.awaits_start:
        raise Forbidden("This test has not been started.", code="not-started")


def releases(
    assignment: Assignment, terms: Terms, graded: Standing | None, now: datetime
) -> Releases:
    """Goes by the variant that counts, since a formula's answer is the same on every variant."""
    closed = terms.has_closed(now)
    finished = closed or terms.is_out_of_time(now)
    finished = finished or (graded is not None and graded.is_finished(terms.max_attempts))
    attempted = graded is not None and any(
        question.last is not None for question in graded.questions.values()
    )
    holds = {
        "never": False,
        "after_attempt": attempted or closed,
        "after_close": closed,
        "when_finished": finished,
        "always": True,
    }
    if terms.withholds_marks(now):
        holds = dict.fromkeys(holds, False)
    return Releases(
        hints=holds[assignment.hints],
        solution=holds[assignment.solutions],
        practice=holds[assignment.practice],
        working=holds[assignment.working],
        guided_steps=holds[assignment.guided_steps],
    )


def releases_of(tx: Transaction, work: StudentWork) -> Releases:
    graded: Standing | None = work.standing
    if work.is_practice:
        assigned_id = tx.session.get_one(IssuedVariant, work.variant_id).assigned_problem_id
        graded = graded_standing(tx, assigned_id, work.person_id)
    return releases(tx.session.get_one(Assignment, work.assignment_id), work.terms, graded, tx.now)


def graded_standing(tx: Transaction, assigned_problem_id: str, person_id: str) -> Standing | None:
    stored = tx.session.scalar(
        select(IssuedVariant.standing).where(
            IssuedVariant.assigned_problem_id == assigned_problem_id,
            IssuedVariant.person_id == person_id,
            IssuedVariant.practice_number == 0,
        )
    )
    return None if stored is None else Standing.from_json(stored)


def recipe_of(tx: Transaction, variant_id: str) -> Recipe:
    return Recipe(*tx.connection.execute(_RECIPE, {"variant_id": variant_id}).one())


def assigned_problem(tx: Transaction, assignment_id: str, problem: str) -> AssignedProblem:
    assigned = tx.session.scalar(
        select(AssignedProblem).where(
            AssignedProblem.assignment_id == assignment_id,
            AssignedProblem.problem == storable(problem),
        )
    )
    if assigned is None:
        raise NotFound("problem in this assignment")
    return assigned
