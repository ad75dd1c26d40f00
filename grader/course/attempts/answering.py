"""Help while a student types: how an answer is read, and a draft that outlasts the page."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from grader.course.attempts.drafts import unsubmitted
from grader.course.attempts.open_pages import as_meant_now
from grader.course.attempts.student_work import load_work
from grader.course.attempts.submissions import checked_answers, why_closed
from grader.course.service.access import Actor
from grader.course.service.errors import Invalid
from grader.course.service.inputs import storable
from grader.course.service.service import Service, Transaction
from grader.marking.answers import Preview, key_from_json, preview
from grader.store.tables import Draft, IssuedVariant, VariantContent

_LONGEST_DRAFT = 100_000


@dataclass(frozen=True)
class DraftView:
    answers: dict[str, str]
    saved_at: datetime | None
    unsubmitted: list[str]
    """The unsolved questions whose draft is newer than the last answer, and differs from it."""


def preview_answer(
    service: Service, actor: Actor, variant_id: str, question: str, text: str
) -> Preview:
    """Uses no attempt, and says nothing of whether the answer is right."""
    with service.read() as tx:
        load_work(tx, actor, variant_id)
        answer_key = tx.session.execute(
            select(VariantContent.answer_key).where(VariantContent.variant_id == variant_id)
        ).scalar_one()
    if question not in answer_key:
        raise Invalid(f"The questions are: {', '.join(answer_key)}.", field="question")
    return preview(key_from_json(answer_key[question]), storable(text))


def save_draft(
    service: Service,
    actor: Actor,
    variant_id: str,
    answers: Mapping[str, str],
    edition: str | None = None,
    *,
    merge: bool = False,
) -> DraftView:
    """Replaces the draft or, with `merge`, only the answers named. A timed test hands it in."""
    with service.write() as tx:
        work = load_work(tx, actor, variant_id, lock=True)
        work.require_own_or_instructor()
        if work.is_timed and (refusal := why_closed(tx, work)):
            raise refusal
        answers, _ = as_meant_now(tx, work, answers, edition)
        kept = checked_answers(work.standing, answers)
        if merge and (draft := tx.session.get(Draft, variant_id)):
            # One that has been submitted over must not come back as the newest.
            others = [name for name in _unsubmitted(tx, variant_id) if name not in answers]
            kept = {name: draft.answers[name] for name in others} | kept
        if sum(map(len, kept.values())) > _LONGEST_DRAFT:
            raise Invalid(f"A draft holds up to {_LONGEST_DRAFT} characters.", field="answers")
        in_test_at = tx.now if work.is_timed else None
        tx.session.merge(
            Draft(variant_id=variant_id, answers=kept, saved_at=tx.now, in_test_at=in_test_at)
        )
        tx.session.flush()
        return DraftView(kept, tx.now, _unsubmitted(tx, variant_id))


def read_draft(service: Service, actor: Actor, variant_id: str) -> DraftView:
    with service.read() as tx:
        load_work(tx, actor, variant_id)
        draft = tx.session.get(Draft, variant_id)
        if draft is None:
            return DraftView({}, None, [])
        return DraftView(draft.answers, draft.saved_at, _unsubmitted(tx, variant_id))


def _unsubmitted(tx: Transaction, variant_id: str) -> list[str]:
    return unsubmitted(tx, IssuedVariant.id == variant_id).get(variant_id, [])
