"""Warnings to staff that a test may be unfair: uneven pools, and rules that undo each other."""

from collections.abc import Iterator, Sequence

from sqlalchemy import and_, func, select

from grader.course.rules.problem_list import assigned_in_order, pools_of
from grader.course.rules.rules import terms_of
from grader.course.service.service import Transaction
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    CourseMember,
    IssuedVariant,
    ProblemVersion,
)

_WIDE_IN_DIFFICULTY = 2
_WIDE_IN_SCORE = 0.25
_FEWEST_SCORES = 5


def fairness_warnings(tx: Transaction, assignment: Assignment) -> list[str]:
    warnings = list(_about_withholding(assignment))
    for number, pool in enumerate(pools_of(assigned_in_order(tx, assignment.id)), start=1):
        if pool[0].pool_draw < len(pool):
            versions = [tx.session.get_one(ProblemVersion, one.version_id) for one in pool]
            warnings += _about_difficulty(number, versions)
            warnings += _about_scores(number, versions, _mean_scores(tx, assignment, versions))
    return warnings


def _about_withholding(assignment: Assignment) -> Iterator[str]:
    if assignment.feedback == "immediate" or assignment.released_at:
        return
    if assignment.scoring == "best" and assignment.max_attempts != 1:
        yield (
            "Marks are withheld and the best attempt counts, so a student can gain by submitting "
            "several guesses. Let the last attempt count, or allow one attempt."
        )
    if assignment.feedback == "after_close" and terms_of(assignment, None).closes_at is None:
        yield (
            "Marks wait for the assignment to close, and it has no closing date here. "
            "Unless your LMS sends one, students see them only when you release them."
        )


def _about_difficulty(number: int, versions: Sequence[ProblemVersion]) -> Iterator[str]:
    rated = sorted((one.difficulty, one.title) for one in versions if one.difficulty is not None)
    if rated and rated[-1][0] - rated[0][0] >= _WIDE_IN_DIFFICULTY:
        (least, easiest), (most, hardest) = rated[0], rated[-1]
        yield (
            f"The problems of pool {number} differ in difficulty: "
            f"“{easiest}” is rated {least} and “{hardest}” {most}."
        )


def _about_scores(
    number: int, versions: Sequence[ProblemVersion], means: dict[tuple[str, str], float]
) -> Iterator[str]:
    scored = sorted(
        (means[one.owner, one.problem], one.title)
        for one in versions
        if (one.owner, one.problem) in means
    )
    if scored and scored[-1][0] - scored[0][0] >= _WIDE_IN_SCORE:
        (least, hardest), (most, easiest) = scored[0], scored[-1]
        yield (
            f"The problems of pool {number} differ in past scores: students have averaged "
            f"{most:.0%} on “{easiest}” and {least:.0%} on “{hardest}”."
        )


def _mean_scores(
    tx: Transaction, assignment: Assignment, versions: Sequence[ProblemVersion]
) -> dict[tuple[str, str], float]:
    """By owner and problem, over the courses of this course's instructors and no others."""
    teaches = (CourseMember.role == "instructor", CourseMember.active.is_(True))
    instructors = select(CourseMember.person_id).where(
        *teaches, CourseMember.course_id == assignment.course_id
    )
    courses = tx.session.scalars(
        select(CourseMember.course_id).where(*teaches, CourseMember.person_id.in_(instructors))
    ).all()
    is_student = and_(
        CourseMember.course_id == Assignment.course_id,
        CourseMember.person_id == IssuedVariant.person_id,
        CourseMember.role == "student",
    )
    rows = tx.session.execute(
        select(ProblemVersion.owner, ProblemVersion.problem, func.avg(IssuedVariant.score))
        .select_from(Assignment)
        .join(AssignedProblem, AssignedProblem.assignment_id == Assignment.id)
        .join(ProblemVersion, ProblemVersion.id == AssignedProblem.version_id)
        .join(IssuedVariant, IssuedVariant.assigned_problem_id == AssignedProblem.id)
        .join(CourseMember, is_student)
        .where(Assignment.course_id.in_(courses), IssuedVariant.practice_number == 0)
        .where(AssignedProblem.problem.in_([one.problem for one in versions]))
        .group_by(ProblemVersion.owner, ProblemVersion.problem)
        .having(func.count(IssuedVariant.score) >= _FEWEST_SCORES)
    )
    return {(owner, problem): mean or 0.0 for owner, problem, mean in rows}
