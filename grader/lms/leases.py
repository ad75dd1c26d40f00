"""Lets one worker at a time send scores to an LMS."""

from datetime import timedelta

from sqlalchemy import ColumnElement, update

from grader.course.service.service import Service
from grader.store.base import new_id
from grader.store.lms_tables import LtiPlatform

TERM = timedelta(seconds=40)
"""Longer than any one request, and short enough that a killed worker is soon replaced."""
_RENEWED_AFTER = timedelta(seconds=3)


class LeaseLost(Exception):
    """Another worker has taken over, and will send whatever is still due."""


class Lease:
    def __init__(self, service: Service, platform_id: str) -> None:
        self._service = service
        self._platform_id = platform_id
        self._holder = new_id()
        self._renewed_at = service.clock()

    def acquire(self) -> bool:
        return self._hold(LtiPlatform.lease_until <= self._service.clock(), TERM)

    def renew(self) -> None:
        if self._service.clock() - self._renewed_at < _RENEWED_AFTER:
            return
        if not self._hold(LtiPlatform.lease_holder == self._holder, TERM):
            raise LeaseLost

    def release(self) -> None:
        self._hold(LtiPlatform.lease_holder == self._holder, timedelta(0))

    def _hold(self, allowed: ColumnElement[bool], term: timedelta) -> bool:
        with self._service.write() as tx:
            self._renewed_at = tx.now
            changed = tx.session.scalar(
                update(LtiPlatform)
                .where(LtiPlatform.id == self._platform_id, allowed)
                .values(lease_holder=self._holder, lease_until=tx.now + term)
                .returning(LtiPlatform.id)
            )
        return changed is not None
