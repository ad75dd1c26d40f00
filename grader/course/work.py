"""One variant, with all that decides what the caller may do with it."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import cast

from sqlalchemy import and_, bindparam, select

from grader.course.access import Actor, Role
from grader.course.drawing import Recipe
from grader.course.errors import Forbidden, NotFound
from grader.course.inputs import checked_id, storable
from grader.course.rules import Terms, terms_of
from grader.course.service import Transaction
from grader.course.standing import Standing
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    Extension,
    Member,
    ProblemVersion,
    Variant,
    VariantContent,
)

OWN_EXTENSION = and_(
    Extension.assignment_id == Variant.assignment_id, Extension.person_id == Variant.person_id
)
CALLER_IS_MEMBER = and_(
    Member.course_id == Assignment.course_id,
    Member.person_id == bindparam("actor_id"),
    Member.active,
)

# Built once: on the path of every submission, building a statement costs more than running it.
_WORK = (
    select(Variant, Assignment, Extension, Member.role)
    .join(Assignment, Assignment.id == Variant.assignment_id)
    .join(Member, CALLER_IS_MEMBER)
    .outerjoin(Extension, OWN_EXTENSION)
    .where(Variant.id == bindparam("variant_id"))
)
_LOCKED_WORK = _WORK.with_for_update(of=Variant, key_share=True)


@dataclass(frozen=True)
class Releases:
    """What a student may have now, on one problem."""

    hints: bool
    solution: bool
    practice: bool


@dataclass(frozen=True)
class Work:
    variant: Variant
    assignment: Assignment
    terms: Terms
    """Those of the student whose variant it is."""
    role: Role
    """The caller's."""
    is_own: bool

    @cached_property
    def standing(self) -> Standing:
        return Standing.from_json(self.variant.standing)

    @property
    def is_practice(self) -> bool:
        return self.variant.practice_number > 0

    @property
    def is_trial(self) -> bool:
        """Staff trying the assignment as a student."""
        return self.is_own and self.role != "student"

    @property
    def max_attempts(self) -> int | None:
        return None if self.is_practice else self.terms.max_attempts

    def out_of_attempts(self, answered: Collection[str]) -> list[str]:
        return [
            name
            for name, question in self.standing.questions.items()
            if name in answered and question.attempts_left(self.max_attempts) == 0
        ]

    def require_own_or_instructor(self) -> None:
        if not self.is_own and self.role != "instructor":
            raise Forbidden("Only an instructor can act for a student.")


def load_work(tx: Transaction, actor: Actor, variant_id: str, *, lock: bool = False) -> Work:
    values = {"variant_id": checked_id(variant_id, "variant"), "actor_id": actor.person_id}
    row = tx.session.execute(_LOCKED_WORK if lock else _WORK, values).first()
    if row is None:
        raise NotFound("variant")
    variant, assignment, extension, role = row
    is_own = variant.person_id == actor.person_id
    if not may_see(actor, role, assignment, variant.person_id):
        raise NotFound("variant")
    terms = terms_of(assignment, extension)
    if role == "student":
        require_opened(terms, tx.now)
    return Work(variant, assignment, terms, cast(Role, role), is_own)


def may_see(actor: Actor, role: str, assignment: Assignment, owner_id: str) -> bool:
    if not actor.reaches(assignment.course_id):
        return False
    return role != "student" or (owner_id == actor.person_id and not assignment.hidden)


def require_opened(terms: Terms, now: datetime) -> None:
    if not terms.has_opened(now):
        raise Forbidden("This assignment is not open yet.", code="not-open")


def releases(
    assignment: Assignment, terms: Terms, graded: Standing | None, now: datetime
) -> Releases:
    """Goes by the variant that counts, since a formula's answer is the same on every variant."""
    closed = terms.has_closed(now)
    finished = closed or (graded is not None and graded.is_finished(terms.max_attempts))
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
    return Releases(
        holds[assignment.hints], holds[assignment.solutions], holds[assignment.practice]
    )


def releases_of(tx: Transaction, work: Work) -> Releases:
    graded: Standing | None = work.standing
    if work.is_practice:
        graded = graded_standing(tx, work.variant.assigned_problem_id, work.variant.person_id)
    return releases(work.assignment, work.terms, graded, tx.now)


def graded_standing(tx: Transaction, assigned_problem_id: str, person_id: str) -> Standing | None:
    stored = tx.session.scalar(
        select(Variant.standing).where(
            Variant.assigned_problem_id == assigned_problem_id,
            Variant.person_id == person_id,
            Variant.practice_number == 0,
        )
    )
    return None if stored is None else Standing.from_json(stored)


def recipe_of(tx: Transaction, variant_id: str) -> Recipe:
    row = tx.session.execute(
        select(
            ProblemVersion.problem, ProblemVersion.source, VariantContent.seed, VariantContent.drawn
        )
        .select_from(Variant)
        .join(ProblemVersion, ProblemVersion.id == Variant.version_id)
        .join(VariantContent, VariantContent.variant_id == Variant.id)
        .where(Variant.id == variant_id)
    ).one()
    return Recipe(*row)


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
