"""Hints, worked solutions and keys, for those to whom they are released."""

from dataclasses import dataclass
from html import escape
from typing import Any

from sqlalchemy import select

from grader.course.attempts.seen import note_solution_read
from grader.course.attempts.student_work import load_work, recipe_of, releases_of
from grader.course.problems import sandbox_calls
from grader.course.problems.solutions import Answer, Solution, answers_of
from grader.course.service.access import STAFF, Actor, check_role
from grader.course.service.errors import Forbidden, NotFound
from grader.course.service.inputs import checked_line
from grader.course.service.service import Service, Transaction
from grader.store.tables import IssuedVariant, ProblemVersion, VariantContent


@dataclass(frozen=True)
class Hints:
    shown: list[str]
    """HTML, in order."""
    remaining: int


@dataclass(frozen=True)
class ReleasedSolution(Solution):
    answers: dict[str, Answer]


@dataclass(frozen=True)
class AnswerKey:
    seed: int
    answers: dict[str, Answer]


def shown_hints(
    service: Service, actor: Actor, variant_id: str, question: str | None = None
) -> Hints:
    """For one question, or else for the problem as a whole."""
    return _hints(service, actor, variant_id, question, more=0)


def next_hint(
    service: Service, actor: Actor, variant_id: str, question: str | None = None
) -> Hints:
    return _hints(service, actor, variant_id, question, more=1)


def solution(
    service: Service, actor: Actor, variant_id: str, method: str | None = None
) -> ReleasedSolution:
    """Staff may always read it."""
    with service.read() as tx:
        work = load_work(tx, actor, variant_id)
        if work.role == "student" and not releases_of(tx, work).solution:
            raise Forbidden("The solution has not been released.", code="not-released")
        recipe, stored_key = recipe_of(tx, variant_id), _stored_key(tx, variant_id)
        version = _version_of(tx, variant_id)
    method = checked_line(method, "method") if method else None
    try:
        with sandbox_calls.telling_the_author(service, version):
            worked = sandbox_calls.solution(
                service, recipe, method, sandbox_calls.is_known_slow(version)
            )
    except sandbox_calls.NotWorked as failure:
        # The answers are stored, so they can be given all the same.
        notice = f'<p class="notice warn">{escape(failure.message)}</p>'
        worked = Solution(method, notice, [], {}, {})
    note_solution_read(service, work)
    return ReleasedSolution(**vars(worked), answers=answers_of(stored_key))


def answer_key(service: Service, actor: Actor, variant_id: str) -> AnswerKey:
    with service.read() as tx:
        check_role(load_work(tx, actor, variant_id).role, STAFF)
        content = tx.session.get_one(VariantContent, variant_id)
    return AnswerKey(content.seed, answers_of(content.answer_key))


def _hints(
    service: Service, actor: Actor, variant_id: str, question: str | None, more: int
) -> Hints:
    with service.read() as tx:
        work = load_work(tx, actor, variant_id)
        if more:
            work.require_own_or_instructor()
        if (more or work.role == "student") and not releases_of(tx, work).hints:
            raise Forbidden("Hints are not available.", code="not-released")
        if question is not None and question not in _stored_key(tx, variant_id):
            raise NotFound("question")
        recipe = recipe_of(tx, variant_id)
        shown = _count_shown(tx.session.get_one(IssuedVariant, variant_id), question)
        version = _version_of(tx, variant_id)
    with sandbox_calls.telling_the_author(service, version):
        hints = sandbox_calls.hints(service, recipe, question, sandbox_calls.is_known_slow(version))
    count = min(shown + more, len(hints))
    if count > shown:
        _note_shown(service, variant_id, question, count)
    return Hints(hints[:count], len(hints) - count)


def _count_shown(variant: IssuedVariant, question: str | None) -> int:
    return variant.hints_shown if question is None else (variant.part_hints or {}).get(question, 0)


def _note_shown(service: Service, variant_id: str, question: str | None, count: int) -> None:
    with service.write() as tx:
        variant = tx.session.get(IssuedVariant, variant_id, with_for_update={"key_share": True})
        if variant is None or count <= _count_shown(variant, question):
            return
        if question is None:
            variant.hints_shown = count
        else:
            variant.part_hints = {**(variant.part_hints or {}), question: count}


def _stored_key(tx: Transaction, variant_id: str) -> dict[str, Any]:
    query = select(VariantContent.answer_key).where(VariantContent.variant_id == variant_id)
    return tx.session.execute(query).scalar_one()


def _version_of(tx: Transaction, variant_id: str) -> ProblemVersion:
    query = select(ProblemVersion).join(
        IssuedVariant, IssuedVariant.version_id == ProblemVersion.id
    )
    return tx.session.scalars(query.where(IssuedVariant.id == variant_id)).one()
