"""The job behind a regrade. Each short batch solves outside any lock, then commits its place."""

import time
from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby

from sqlalchemy import select, update

from grader.course.grading.grading import describe_failure
from grader.course.problems.variant_content import given_changes
from grader.course.regrading.regrade_writes import Outcome, store_batch
from grader.course.regrading.remarking import Move, Remarking, remark
from grader.course.scoring.scores import ScoredSubmission, entries_of
from grader.course.service.service import REGRADE_JOB, Service, Transaction
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    IssuedVariant,
    ProblemVersion,
    Regrade,
    RegradeChange,
    VariantContent,
)
from grader.templates.faults import TemplateError

_PEOPLE_A_BATCH = 50
_SECONDS_A_BATCH = 2
_NEXT_STATUS = {"previewing": "ready", "applying": "applied"}


@dataclass(frozen=True)
class _Task:
    variant_id: str
    person_id: str
    move: Move
    entries: list[ScoredSubmission]
    previewed: Remarking | None


def run_batch(service: Service, regrade_id: str) -> None:
    """Does the next batch and wakes the one after. A repeated or simultaneous call adds nothing."""
    with service.read() as tx:
        found = tx.session.execute(
            select(Regrade, Assignment, AssignedProblem.version_id)
            .join(AssignedProblem, AssignedProblem.id == Regrade.assigned_problem_id)
            .join(Assignment, Assignment.id == AssignedProblem.assignment_id)
            .where(Regrade.id == regrade_id, Regrade.status.in_(_NEXT_STATUS))
        ).first()
        if found is None:
            return
        seen, assignment, pinned_id = found
        pinned = tx.session.get_one(ProblemVersion, pinned_id)
        target = tx.session.get_one(ProblemVersion, seen.version_id)
        tasks = _next_tasks(tx, seen)
    if seen.tries > service.settings.job_tries:
        note_failure(service, regrade_id, seen.failure or "The regrade stopped part way.")
        return

    differences = seen.differences or {"givens": given_changes(pinned, target)}
    outcomes: dict[str, Outcome] = {}
    people: list[str] = []
    deadline = time.monotonic() + _SECONDS_A_BATCH
    for person_id, own_tasks in groupby(tasks, key=lambda task: task.person_id):
        outcomes |= {task.variant_id: _work(task, assignment) for task in own_tasks}
        people.append(person_id)
        if time.monotonic() > deadline:
            break

    with service.write() as tx:
        locked = tx.session.get(Assignment, assignment.id, with_for_update={"key_share": True})
        regrade = tx.session.get(Regrade, regrade_id)
        if locked is None or regrade is None:
            return
        if (regrade.status, regrade.position) == (seen.status, seen.position):
            regrade.differences = differences
            if outcomes:
                store_batch(tx, regrade, locked, outcomes)
            _advance(tx, regrade, people)


def claim_overdue(service: Service, limit: int) -> list[str]:
    """Takes regrades whose wake-up was lost or whose worker died. Each claim counts as a try."""
    overdue = select(Regrade.id).where(Regrade.wake_at <= service.clock()).limit(limit)
    with service.read() as tx:
        if tx.session.scalar(overdue) is None:
            return []
    with service.write() as tx:
        claimed = list(tx.session.scalars(overdue.with_for_update(skip_locked=True)))
        lease_ends = tx.now + timedelta(seconds=service.settings.job_lease_seconds)
        tx.session.execute(
            update(Regrade)
            .where(Regrade.id.in_(claimed))
            .values(tries=Regrade.tries + 1, wake_at=lease_ends)
        )
        return claimed


def note_failure(service: Service, regrade_id: str, error: BaseException | str) -> None:
    """Tries again soon, or ends the regrade as `failed` once its tries are used."""
    with service.write() as tx:
        regrade = tx.session.get(Regrade, regrade_id, with_for_update=True)
        if regrade is None or regrade.status not in _NEXT_STATUS:
            return
        regrade.failure = describe_failure(error)
        regrade.wake_at = tx.now + timedelta(seconds=1)
        if regrade.tries >= service.settings.job_tries:
            regrade.status, regrade.wake_at = "failed", None


def _next_tasks(tx: Transaction, regrade: Regrade) -> list[_Task]:
    of_problem = IssuedVariant.assigned_problem_id == regrade.assigned_problem_id
    people = tx.session.scalars(
        select(IssuedVariant.person_id)
        .where(of_problem, IssuedVariant.person_id > regrade.position)
        .distinct()
        .order_by(IssuedVariant.person_id)
        .limit(_PEOPLE_A_BATCH)
    ).all()
    rows = tx.session.execute(
        select(IssuedVariant.id, IssuedVariant.person_id, IssuedVariant.version_id, VariantContent)
        .join(VariantContent, VariantContent.variant_id == IssuedVariant.id)
        .where(of_problem, IssuedVariant.person_id.in_(people))
        .order_by(IssuedVariant.person_id)
    ).all()
    variant_ids = [row.id for row in rows]
    prepared = tx.session.execute(
        select(RegradeChange.variant_id, RegradeChange.prepared).where(
            RegradeChange.regrade_id == regrade.id, RegradeChange.variant_id.in_(variant_ids)
        )
    )
    previewed = {key: Remarking.from_json(data) for key, data in prepared}
    had = {key for row in rows for key in (row.version_id, *(row.VariantContent.editions or ()))}
    versions = {key: tx.session.get_one(ProblemVersion, key) for key in (regrade.version_id, *had)}
    entries = entries_of(tx, variant_ids)
    return [
        _Task(
            row.id,
            row.person_id,
            Move(row.VariantContent, row.version_id, regrade.version_id, versions),
            entries[row.id],
            previewed.get(row.id),
        )
        for row in rows
    ]


def _work(task: _Task, assignment: Assignment) -> Outcome:
    try:
        remarking = remark(task.move, assignment, task.entries, task.previewed)
    except TemplateError as error:
        return Outcome(task.move, None, describe_failure(error.findings[0].message))
    return Outcome(task.move, remarking, None)


def _advance(tx: Transaction, regrade: Regrade, people: list[str]) -> None:
    regrade.tries, regrade.failure = 0, None
    if not people:
        regrade.status, regrade.wake_at = _NEXT_STATUS[regrade.status], None
        return
    regrade.position = people[-1]
    regrade.done += len(people)
    regrade.wake_at = tx.now + timedelta(seconds=tx.service.settings.job_lease_seconds)
    tx.wake(REGRADE_JOB, regrade.id)
