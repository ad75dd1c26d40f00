"""Closes help that belongs to no assignment, such as practice on a topic, during a timed test."""

from sqlalchemy import select

from grader.course.rules.rules import SCHEDULE_COLUMNS, Schedule
from grader.course.service.access import Actor
from grader.course.service.errors import Conflict
from grader.course.service.service import Service
from grader.store.tables import Assignment, Extension


def require_no_running_test(service: Service, actor: Actor) -> None:
    with service.read() as tx:
        started = tx.session.execute(
            select(*SCHEDULE_COLUMNS)
            .select_from(Extension)
            .join(Assignment, Assignment.id == Extension.assignment_id)
            .where(Extension.person_id == actor.person_id, Extension.started_at.is_not(None))
        )
        if any(Schedule.ending(row).terms().seconds_left(tx.now) for row in started):
            raise Conflict("Practice waits until your test has ended.", code="practice-closed")
