"""Stores a batch of a regrade: its preview, or the variants and submissions that it moves."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import delete, insert, select, update

from grader.course.problems.variant_content import fingerprint
from grader.course.regrading.remarking import Move, Remarking, remark
from grader.course.regrading.rescoring import Options, Rescored, Rescoring
from grader.course.scoring.editions import editions_to_json
from grader.course.scoring.scores import ScoredSubmission, due_dates, entries_of, report_scores
from grader.course.scoring.standing import Standing
from grader.course.service.service import Transaction
from grader.store.base import Base
from grader.store.tables import (
    Assignment,
    Course,
    Draft,
    IssuedVariant,
    Regrade,
    RegradeChange,
    Submission,
    VariantContent,
)


@dataclass(frozen=True)
class Outcome:
    move: Move
    remarking: Remarking | None
    error: str | None


def store_batch(
    tx: Transaction, regrade: Regrade, assignment: Assignment, outcomes: Mapping[str, Outcome]
) -> None:
    """`outcomes` are by variant id. The caller has locked the assignment."""
    query = select(IssuedVariant).where(IssuedVariant.id.in_(outcomes))
    variants = tx.session.scalars(query.with_for_update(key_share=True)).all()
    batch = _Batch(tx, regrade, assignment, variants)
    changes = [batch.change(variant, outcomes[variant.id]) for variant in variants]
    for table, rows in batch.updates.items():
        if rows:
            tx.session.execute(update(table), rows)
    tx.session.execute(
        delete(RegradeChange).where(
            RegradeChange.regrade_id == regrade.id, RegradeChange.variant_id.in_(outcomes)
        )
    )
    if changes:
        tx.session.connection().execute(insert(RegradeChange), changes)
    if batch.rescored_people:
        report_scores(tx, assignment, sorted(batch.rescored_people))


class _Batch:
    """Gathers the rows, so that each table takes one statement."""

    def __init__(
        self,
        tx: Transaction,
        regrade: Regrade,
        assignment: Assignment,
        variants: Sequence[IssuedVariant],
    ) -> None:
        self.tx = tx
        self.regrade = regrade
        self.assignment = assignment
        self.updates: defaultdict[type[Base], list[dict[str, Any]]] = defaultdict(list)
        self.rescored_people: set[str] = set()
        ids = [variant.id for variant in variants]
        self._entries = entries_of(tx, ids)
        drafts = select(Draft.variant_id, Draft.answers).where(Draft.variant_id.in_(ids))
        self._drafts = {row.variant_id: row.answers for row in tx.session.execute(drafts)}
        self._due = due_dates(tx, assignment, {variant.person_id for variant in variants})
        self._time_zone = tx.session.get_one(Course, assignment.course_id).time_zone

    def change(self, variant: IssuedVariant, outcome: Outcome) -> dict[str, Any]:
        change: dict[str, Any] = {
            "regrade_id": self.regrade.id,
            "variant_id": variant.id,
            "score_before": variant.score,
            "score_after": variant.score,
            "questions": None,
            "error": outcome.error,
            "prepared": None,
        }
        if outcome.remarking is None:
            return change
        entries = self._entries[variant.id]
        rescoring = Rescoring(
            outcome.move,
            # Takes in whatever was marked since the batch was read.
            remark(outcome.move, self.assignment, entries, outcome.remarking),
            Options(self.regrade.never_lower, self.regrade.recompute_penalties),
            self.assignment,
            self._time_zone,
            self._due[variant.person_id],
        )
        rescored = rescoring.applied_to(Standing.from_json(variant.standing), entries)
        change["score_after"] = rescored.standing.score(self.assignment.scoring)
        change["questions"] = rescored.questions or None
        if self.regrade.status == "applying":
            self._apply(variant, rescoring, rescored)
        else:
            change["prepared"] = rescoring.remarking.to_json()
        return change

    def _apply(self, variant: IssuedVariant, rescoring: Rescoring, rescored: Rescored) -> None:
        content = rescoring.remarking.content
        score = rescored.standing.score(self.assignment.scoring)
        if score != variant.score:
            self.rescored_people.add(variant.person_id)
        if score != variant.score or rescored.marks_changed:
            variant.regraded_at = self.tx.now
        variant.standing, variant.score = rescored.standing.to_json(), score
        variant.version_id = self.regrade.version_id
        variant.fingerprint = fingerprint(content.drawn)
        variant.revision += 1
        self.updates[VariantContent].append(
            {
                "variant_id": variant.id,
                "drawn": content.drawn,
                "answer_key": content.answer_key,
                "presentation": content.presentation,
                "editions": editions_to_json(rescored.editions),
            }
        )
        self.updates[Submission] += map(_submission_row, rescored.entries)
        if draft := self._drafts.get(variant.id):
            answers = rescoring.draft(draft, self._entries[variant.id], rescored.entries)
            self.updates[Draft].append({"variant_id": variant.id, "answers": answers})


def _submission_row(entry: ScoredSubmission) -> dict[str, Any]:
    return {
        "id": entry.id,
        "answers": entry.answers,
        "marks": entry.marks,
        "score": entry.score,
        "original": entry.original,
        "late_penalty": entry.receipt.late_penalty,
        "late_penalty_per_day": entry.receipt.late_penalty_per_day,
        "time_zone": entry.receipt.time_zone,
    }
