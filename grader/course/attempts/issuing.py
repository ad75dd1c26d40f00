"""Draws and stores a person's variant, exactly once however many requests ask together."""

from collections.abc import Mapping, Sequence

from sqlalchemy import ColumnElement, func, select

from grader.course.problems import sandbox_calls
from grader.course.problems.variant_content import Content, fingerprint
from grader.course.scoring.standing import Standing
from grader.course.service.errors import Conflict
from grader.course.service.service import Service, Transaction
from grader.store.base import new_id
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    IssuedVariant,
    ProblemVersion,
    VariantContent,
)

MOST_PRACTICE_VARIANTS = 200


def ensure_variant(
    service: Service,
    assigned_problem_id: str,
    person_id: str,
    practice: bool = False,
    *,
    opened: bool = False,
) -> tuple[str, bool]:
    """Solves outside any transaction, so that a slow problem holds up nobody else.

    `opened` says whether a new variant goes straight before its student.
    """
    while True:
        with service.read() as tx:
            if not practice and (found := _graded_variant_id(tx, assigned_problem_id, person_id)):
                return found, False
            version = tx.session.scalar(
                select(ProblemVersion)
                .join(AssignedProblem, AssignedProblem.version_id == ProblemVersion.id)
                .where(AssignedProblem.id == assigned_problem_id)
            )
        if version is None:
            raise Conflict("This problem has just been taken out of the assignment.")
        content = _draw(service, assigned_problem_id, version)
        with service.write() as tx:
            added = _add(tx, assigned_problem_id, person_id, practice, version.id, content, opened)
            if added:
                return added, True


def missing_variants(
    tx: Transaction, assignment_id: str, hands: Mapping[str, Sequence[AssignedProblem]]
) -> list[tuple[str, str]]:
    """Each assigned problem's id and person's id that has no variant, a problem at a time."""
    rows = tx.session.execute(
        select(IssuedVariant.assigned_problem_id, IssuedVariant.person_id).where(
            IssuedVariant.assignment_id == assignment_id, IssuedVariant.practice_number == 0
        )
    )
    wanted = {(one.id, person_id) for person_id, hand in hands.items() for one in hand}
    return sorted(wanted - {(assigned_id, person_id) for assigned_id, person_id in rows})


def _draw(service: Service, assigned_problem_id: str, version: ProblemVersion) -> Content:
    query = select(IssuedVariant.fingerprint).where(
        IssuedVariant.assigned_problem_id == assigned_problem_id
    )
    with service.read() as tx:
        taken = tx.session.scalars(query.distinct()).all()
    return sandbox_calls.draw(service, version, taken)


def _add(
    tx: Transaction,
    assigned_problem_id: str,
    person_id: str,
    practice: bool,
    version_id: str,
    content: Content,
    opened: bool,
) -> str | None:
    """Adds nothing if another request got there first, or a regrade has moved the pin."""
    assignment_id = tx.session.scalar(
        select(Assignment.id)
        .join(AssignedProblem, AssignedProblem.assignment_id == Assignment.id)
        .where(AssignedProblem.id == assigned_problem_id, AssignedProblem.version_id == version_id)
        .with_for_update(read=True)
    )
    if assignment_id is None:
        return None
    variant_id = tx.session.scalar(
        tx.service.database.insert(IssuedVariant)
        .values(
            id=new_id(),
            assignment_id=assignment_id,
            assigned_problem_id=assigned_problem_id,
            person_id=person_id,
            practice_number=_next_practice(tx, assigned_problem_id, person_id) if practice else 0,
            version_id=version_id,
            fingerprint=fingerprint(content.drawn),
            standing=Standing.fresh(content.weights).to_json(),
            created_at=tx.now,
            opened_at=tx.now if opened else None,
        )
        .on_conflict_do_nothing()
        .returning(IssuedVariant.id)
    )
    if variant_id is not None:
        tx.session.add(
            VariantContent(
                variant_id=variant_id,
                seed=content.seed,
                drawn=content.drawn,
                answer_key=content.answer_key,
                presentation=content.presentation,
            )
        )
    return variant_id


def _own(assigned_problem_id: str, person_id: str) -> tuple[ColumnElement[bool], ...]:
    return (
        IssuedVariant.assigned_problem_id == assigned_problem_id,
        IssuedVariant.person_id == person_id,
    )


def _graded_variant_id(tx: Transaction, assigned_problem_id: str, person_id: str) -> str | None:
    own = _own(assigned_problem_id, person_id)
    return tx.session.scalar(
        select(IssuedVariant.id).where(*own, IssuedVariant.practice_number == 0)
    )


def _next_practice(tx: Transaction, assigned_problem_id: str, person_id: str) -> int:
    own = _own(assigned_problem_id, person_id)
    last = tx.session.scalar(select(func.max(IssuedVariant.practice_number)).where(*own)) or 0
    if last >= MOST_PRACTICE_VARIANTS:
        raise Conflict(f"That makes {last} practice variants of this problem, which is the limit.")
    return last + 1
