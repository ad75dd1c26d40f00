"""Answers sent from a page that was opened before its problem was regraded."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from grader.course.attempts.student_work import StudentWork
from grader.course.scoring.editions import Original, editions_from_json
from grader.course.scoring.marks import keys_from_json
from grader.course.service.inputs import storable
from grader.course.service.service import Transaction
from grader.marking.overlong import shortened
from grader.store.tables import VariantContent


def as_meant_now(
    tx: Transaction, work: StudentWork, answers: Mapping[str, str], edition_id: str | None
) -> tuple[Mapping[str, str], dict[str, Any] | None]:
    """The answers for the variant as it is, with their `original` if the page was an old one."""
    if not edition_id or edition_id == work.version_id:
        return answers, None
    content = tx.session.execute(
        select(VariantContent.editions, VariantContent.answer_key).where(
            VariantContent.variant_id == work.variant_id
        )
    ).one()
    edition = editions_from_json(content.editions).get(edition_id)
    if edition is None or not answers.keys() <= edition.answer_key.keys():
        return answers, None
    typed = {name: storable(shortened(text)) for name, text in answers.items() if text.strip()}
    restated = edition.restate(typed, keys_from_json(content.answer_key))
    still_asked = {name: text for name, text in restated.items() if name in content.answer_key}
    return still_asked, Original(edition_id, typed).to_json()
