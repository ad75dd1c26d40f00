"""Next term's course: the same assignments on later dates, with no students or work."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import select

from grader.course.assignments.assignments import copy_into
from grader.course.people.courses import CourseView, get_course, start_course
from grader.course.rules.rules import RULES, Rules, rules_of
from grader.course.rules.time_zones import checked_zone, days_later
from grader.course.service.access import INSTRUCTORS, Actor, require_role
from grader.course.service.inputs import check_range
from grader.course.service.service import Service
from grader.store.tables import Assignment, Course

MOST_DAYS = 3660


def copy_course(
    service: Service,
    actor: Actor,
    course_id: str,
    title: str,
    shift_days: int = 0,
    time_zone: str | None = None,
) -> CourseView:
    """Dates keep their hour in `time_zone`, which is the course's own unless it is given."""
    with service.write() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        check_range(shift_days, "shift_days", -MOST_DAYS, MOST_DAYS)
        zone = checked_zone(time_zone) or tx.session.get_one(Course, course_id).time_zone
        copy_id = start_course(tx, actor, title, zone).id
        originals = tx.session.scalars(
            select(Assignment)
            .where(Assignment.course_id == course_id)
            .order_by(Assignment.created_at, Assignment.id)
        ).all()
        for place, original in enumerate(originals):
            rules = _shifted(rules_of(original), shift_days, zone)
            copy = tx.session.get_one(Assignment, copy_into(tx, original.id, copy_id, rules))
            # Assignments that are due together are listed in the order that they were made.
            copy.created_at = tx.now + timedelta(microseconds=place)
    return get_course(service, actor, copy_id)


def _shifted(rules: Rules, days: int, zone: str | None) -> Rules:
    times = {name: getattr(rules, name) for name, rule in RULES.items() if rule.kind == "time"}
    moved: dict[str, Any] = {}
    latest: datetime | None = None
    for moment, name in sorted((moment, name) for name, moment in times.items() if moment):
        # A time in the hour that the clocks skip could otherwise overtake the one after it.
        later = days_later(moment, days, zone)
        moved[name] = latest = max(later, latest or later)
    return replace(rules, **moved)
