"""The job behind a regrade. Each short batch solves outside any lock, then commits its place."""

import time
from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby
from typing import Any

from sqlalchemy import delete, insert, select, update

from grader.authoring.faults import TemplateError
from grader.course.drawing import Recipe, fingerprint
from grader.course.grading import describe_failure
from grader.course.remarking import Remarking, remark
from grader.course.scores import Entry, due_dates, entries_of, replay, report_scores
from grader.course.service import REGRADE_JOB, Service, Transaction
from grader.course.standing import Standing
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    ProblemVersion,
    Regrade,
    RegradeChange,
    Submission,
    Variant,
    VariantContent,
)

_PEOPLE_A_BATCH = 50
_SECONDS_A_BATCH = 2
_NEXT_STATUS = {"previewing": "ready", "applying": "applied"}


@dataclass(frozen=True)
class _Task:
    variant_id: str
    person_id: str
    recipe: Recipe
    entries: list[Entry]
    previewed: Remarking | None


@dataclass(frozen=True)
class _Outcome:
    recipe: Recipe
    remarking: Remarking | None
    error: str | None


def run_batch(service: Service, regrade_id: str) -> None:
    """Does the next batch and wakes the one after. A repeated or simultaneous call adds nothing."""
    with service.read() as tx:
        found = tx.session.execute(
            select(Regrade, Assignment)
            .join(AssignedProblem, AssignedProblem.id == Regrade.assigned_problem_id)
            .join(Assignment, Assignment.id == AssignedProblem.assignment_id)
            .where(Regrade.id == regrade_id, Regrade.status.in_(_NEXT_STATUS))
        ).first()
        if found is None:
            return
        seen, assignment = found
        tasks = _next_tasks(tx, seen)
    if seen.tries > service.settings.job_tries:
        note_failure(service, regrade_id, seen.failure or "The regrade stopped part way.")
        return

    outcomes: dict[str, _Outcome] = {}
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
            if outcomes:
                _store(tx, regrade, locked, outcomes)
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
    of_problem = Variant.assigned_problem_id == regrade.assigned_problem_id
    people = tx.session.scalars(
        select(Variant.person_id)
        .where(of_problem, Variant.person_id > regrade.position)
        .distinct()
        .order_by(Variant.person_id)
        .limit(_PEOPLE_A_BATCH)
    ).all()
    rows = tx.session.execute(
        select(Variant.id, Variant.person_id, VariantContent.seed, VariantContent.drawn)
        .join(VariantContent, VariantContent.variant_id == Variant.id)
        .where(of_problem, Variant.person_id.in_(people))
        .order_by(Variant.person_id)
    ).all()
    variant_ids = [row.id for row in rows]
    prepared = tx.session.execute(
        select(RegradeChange.variant_id, RegradeChange.prepared).where(
            RegradeChange.regrade_id == regrade.id, RegradeChange.variant_id.in_(variant_ids)
        )
    )
    previewed = {key: Remarking.from_json(data) for key, data in prepared if data is not None}
    version = tx.session.get_one(ProblemVersion, regrade.version_id)
    entries = entries_of(tx, variant_ids)
    return [
        _Task(
            row.id,
            row.person_id,
            Recipe(version.problem, version.source, row.seed, row.drawn),
            entries[row.id],
            previewed.get(row.id),
        )
        for row in rows
    ]


def _work(task: _Task, assignment: Assignment) -> _Outcome:
    try:
        remarking = remark(task.recipe, assignment, task.entries, task.previewed)
    except TemplateError as error:
        return _Outcome(task.recipe, None, describe_failure(error.findings[0].message))
    return _Outcome(task.recipe, remarking, None)


def _store(
    tx: Transaction, regrade: Regrade, assignment: Assignment, outcomes: dict[str, _Outcome]
) -> None:
    applying = regrade.status == "applying"
    query = select(Variant).where(Variant.id.in_(outcomes))
    variants = tx.session.scalars(query.with_for_update(key_share=True)).all()
    entries = entries_of(tx, list(outcomes))
    due = due_dates(tx, assignment, {variant.person_id for variant in variants})
    writes = _Writes([], [], [])
    moved: set[str] = set()
    for variant in variants:
        outcome, own = outcomes[variant.id], entries[variant.id]
        before = after = variant.score
        prepared = None
        if outcome.remarking is not None:
            # Takes in whatever was marked since the batch was read.
            remarking = remark(outcome.recipe, assignment, own, outcome.remarking)
            cleared = Standing.from_json(variant.standing).cleared(remarking.content.weights)
            standing, running = replay(
                cleared, remarking.applied_to(own), assignment.scoring, due[variant.person_id]
            )
            after = standing.score(assignment.scoring)
            if applying:
                variant.standing, variant.score = standing.to_json(), after
                _move(variant, regrade, remarking, running, writes)
            else:
                prepared = remarking.to_json()
        if applying and after != before:
            moved.add(variant.person_id)
        writes.changes.append(
            {
                "regrade_id": regrade.id,
                "variant_id": variant.id,
                "score_before": before,
                "score_after": after,
                "error": outcome.error,
                "prepared": prepared,
            }
        )
    _write(tx, regrade, writes)
    if moved:
        report_scores(tx, assignment, sorted(moved))


@dataclass(frozen=True)
class _Writes:
    """A batch's rows, gathered so that each table takes one statement."""

    contents: list[dict[str, Any]]
    submissions: list[dict[str, Any]]
    changes: list[dict[str, Any]]


def _move(
    variant: Variant,
    regrade: Regrade,
    remarking: Remarking,
    running: dict[str, float],
    writes: _Writes,
) -> None:
    content = remarking.content
    variant.version_id = regrade.version_id
    variant.fingerprint = fingerprint(content.drawn)
    variant.revision += 1
    writes.contents.append(
        {
            "variant_id": variant.id,
            "drawn": content.drawn,
            "answer_key": content.answer_key,
            "presentation": content.presentation,
        }
    )
    writes.submissions.extend(
        {"id": submission_id, "marks": remarking.marks[submission_id], "score": score}
        for submission_id, score in running.items()
    )


def _write(tx: Transaction, regrade: Regrade, writes: _Writes) -> None:
    if writes.contents:
        tx.session.execute(update(VariantContent), writes.contents)
    if writes.submissions:
        tx.session.execute(update(Submission), writes.submissions)
    if writes.changes:
        variant_ids = [change["variant_id"] for change in writes.changes]
        tx.session.execute(
            delete(RegradeChange).where(
                RegradeChange.regrade_id == regrade.id, RegradeChange.variant_id.in_(variant_ids)
            )
        )
        tx.session.connection().execute(insert(RegradeChange), writes.changes)


def _advance(tx: Transaction, regrade: Regrade, people: list[str]) -> None:
    regrade.tries, regrade.failure = 0, None
    if not people:
        regrade.status, regrade.wake_at = _NEXT_STATUS[regrade.status], None
        return
    regrade.position = people[-1]
    regrade.done += len(people)
    regrade.wake_at = tx.now + timedelta(seconds=tx.service.settings.job_lease_seconds)
    tx.wake(REGRADE_JOB, regrade.id)
