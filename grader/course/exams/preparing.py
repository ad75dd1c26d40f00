"""Makes a class's variants ahead of a timed test, so that starting it takes no solving."""

import logging
import time
from datetime import timedelta

from sqlalchemy import select, update

from grader.course.attempts.issuing import ensure_variant, missing_variants
from grader.course.attempts.pools import dealt
from grader.course.people.members import students_of
from grader.course.rules.rules import terms_of
from grader.course.service.errors import Busy, Conflict
from grader.course.service.service import Service
from grader.store.tables import Assignment

_log = logging.getLogger(__name__)

_LEASE = timedelta(minutes=2)


def prepare_due_tests(service: Service, seconds: float = 20) -> None:
    """Works on one test, for about `seconds` at most. Students see nothing of it."""
    due = select(Assignment).where(Assignment.prepare_at <= service.clock())
    with service.read() as tx:
        assignment = tx.session.scalar(due.order_by(Assignment.prepare_at).limit(1))
        if assignment is None:
            return
        people = [student.person_id for student in students_of(tx, assignment.course_id)]
        missing = missing_variants(tx, assignment.id, dealt(tx, assignment.id, people))
        if terms_of(assignment, None).has_closed(tx.now):
            missing = []
    is_it = update(Assignment).where(Assignment.id == assignment.id)
    with service.write() as tx:
        leased_until = tx.now + _LEASE
        lease = is_it.where(Assignment.prepare_at <= tx.now).values(prepare_at=leased_until)
        if not tx.connection.execute(lease).rowcount:
            return
    deadline = time.monotonic() + seconds
    while missing and time.monotonic() < deadline:
        assigned_id, person_id = missing.pop()
        try:
            ensure_variant(service, assigned_id, person_id)
        except Busy:
            return
        except Conflict as refusal:
            _log.warning("Could not prepare test %s: %s", assignment.id, refusal.message)
            missing = [pair for pair in missing if pair[0] != assigned_id]
    with service.write() as tx:
        # A change to the test meanwhile has set its own time, which stands.
        unchanged = is_it.where(Assignment.prepare_at == leased_until)
        tx.connection.execute(unchanged.values(prepare_at=tx.now if missing else None))
