"""Keeps a score from the LMS for as long as it is withheld from its student."""

from collections import defaultdict

from sqlalchemy import and_, or_, select

from grader.course.rules.rules import SCHEDULE_COLUMNS, Schedule, terms_of
from grader.course.scoring.scores import chunks
from grader.course.service.service import Service, Transaction
from grader.store.lms_tables import LtiLink, LtiScore, queue_scores
from grader.store.tables import Assignment, Extension


def is_withheld(tx: Transaction, assignment_id: str, person_id: str) -> bool:
    assignment = tx.session.get_one(Assignment, assignment_id)
    if assignment.feedback == "immediate":
        return False
    extension = tx.session.get(Extension, (assignment_id, person_id))
    return terms_of(assignment, extension).withholds_marks(tx.now)


def queue_those_now_shown(service: Service) -> None:
    """A release queues its scores itself. A close is only time passing, so it is looked for."""
    is_theirs = and_(
        Extension.assignment_id == Assignment.id, Extension.person_id == LtiScore.person_id
    )
    dates = (Assignment.due_at, Assignment.closes_at, Extension.lms_due_at, Extension.lms_closes_at)
    shown: dict[str, list[str]] = defaultdict(list)
    with service.read() as tx:
        rows = tx.session.execute(
            select(Assignment.id, LtiScore.person_id, *SCHEDULE_COLUMNS)
            .select_from(LtiScore)
            .join(LtiLink, LtiLink.id == LtiScore.link_id)
            .join(Assignment, Assignment.id == LtiLink.assignment_id)
            .outerjoin(Extension, is_theirs)
            .where(LtiScore.withheld_at.is_not(None), LtiScore.waiting_since.is_(None))
            .where(or_(Assignment.feedback != "on_release", Assignment.released_at.is_not(None)))
            .where(or_(Assignment.released_at.is_not(None), *(date <= tx.now for date in dates)))
        )
        for row in rows:
            if not Schedule.ending(row).terms().withholds_marks(tx.now):
                shown[row.id].append(row.person_id)
    for assignment_id, people in shown.items():
        for some in chunks(people):
            with service.write() as tx:
                queue_scores(tx.session, assignment_id, some, tx.now)
