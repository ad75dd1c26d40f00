"""Checking a password, and pausing an account after too many wrong ones."""

import math
from datetime import datetime, timedelta

from sqlalchemy import update

from grader.course.people.sign_in.passwords import password_matches
from grader.course.service.errors import TooManyTries
from grader.course.service.service import Service
from grader.store.tables import Person

GUESSES_BEFORE_PAUSE = 10
PAUSE = timedelta(minutes=5)


def check_password(service: Service, person_id: str | None, password: str) -> Person | None:
    person = _count_guess(service, person_id) if person_id else None
    if not password_matches(person.password_hash if person else None, password):
        return None
    with service.write() as tx:
        tx.session.execute(update(Person).where(Person.id == person_id).values(failed_sign_ins=0))
    return person


def seconds_paused(person: Person, now: datetime) -> int:
    if person.failed_sign_in_at is None or person.failed_sign_ins < GUESSES_BEFORE_PAUSE:
        return 0
    return max(0, math.ceil((person.failed_sign_in_at + PAUSE - now).total_seconds()))


def _count_guess(service: Service, person_id: str) -> Person:
    """Counted before it is checked, so that guesses sent together cannot pass the limit."""
    with service.write() as tx:
        person = tx.session.get_one(Person, person_id, with_for_update={"key_share": True})
        if wait := seconds_paused(person, tx.now):
            raise TooManyTries(f"Too many wrong passwords. Try again in {wait} seconds.", wait)
        if person.failed_sign_in_at is None or tx.now - person.failed_sign_in_at >= PAUSE:
            person.failed_sign_ins = 0
        person.failed_sign_ins += 1
        person.failed_sign_in_at = tx.now
        return person
