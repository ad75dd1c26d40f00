"""The problems that others have shared with an instructor."""

import hashlib
from dataclasses import dataclass

from sqlalchemy import and_, exists, func, or_, select
from sqlalchemy.orm import aliased, defer

from grader.course.service.service import Transaction
from grader.store.sharing_tables import ProblemShare
from grader.store.tables import AssignedProblem, Assignment, CourseMember, Person, ProblemVersion


@dataclass(frozen=True)
class SharedVersion:
    id: str
    latest: ProblemVersion
    owner_name: str


def shared_id(owner: str, problem_id: str) -> str:
    """Two instructors may each have a `homework-1`, so others know it by a longer id."""
    mark = hashlib.sha256(f"{owner} {problem_id}".encode()).hexdigest()[:8]
    return f"{problem_id[:91]}-{mark}"


def is_borrowed(assigned: AssignedProblem, pinned: ProblemVersion, author: str) -> bool:
    """Whether the assignment has it by a share, present or past, from someone else."""
    return pinned.owner != author and assigned.problem == shared_id(pinned.owner, pinned.problem)


def shared_with(tx: Transaction, person_id: str, only: str | None = None) -> list[SharedVersion]:
    """Nothing that is set in a course where the person is a student."""
    if not person_id:
        return []
    other = aliased(ProblemVersion)
    is_same_problem = and_(
        other.owner == ProblemShare.owner_id, other.problem == ProblemShare.problem
    )
    latest = select(func.max(other.version)).where(is_same_problem).correlate(ProblemShare)
    is_set_for_them = exists().where(
        is_same_problem,
        AssignedProblem.version_id == other.id,
        Assignment.id == AssignedProblem.assignment_id,
        CourseMember.course_id == Assignment.course_id,
        CourseMember.person_id == person_id,
        CourseMember.role == "student",
        CourseMember.active,
    )
    query = (
        select(ProblemShare.shared_as, ProblemVersion, Person.name)
        .options(defer(ProblemVersion.source))
        .where(
            or_(ProblemShare.colleague_id == person_id, ProblemShare.colleague_id.is_(None)),
            ProblemShare.owner_id != person_id,
            Person.id == ProblemShare.owner_id,
            ProblemVersion.owner == ProblemShare.owner_id,
            ProblemVersion.problem == ProblemShare.problem,
            ProblemVersion.version == latest.scalar_subquery(),
            ~is_set_for_them,
        )
        .order_by(ProblemShare.shared_as)
    )
    if only is not None:
        query = query.where(ProblemShare.shared_as == only)
    return list({row[0]: SharedVersion(*row) for row in tx.session.execute(query)}.values())
