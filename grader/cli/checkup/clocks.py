"""The check of this machine's clock, against every other that the checks have met."""

import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC
from email.utils import parsedate_to_datetime

from sqlalchemy import func, select

from grader.cli.checkup.findings import CheckupFinding, CheckupStatus, failed, ok
from grader.course.service.service import Service
from grader.lms.protocol.id_tokens import SECONDS_BEHIND
from grader.store.presence import database_time
from grader.store.tables import Submission

_REMEDY = (
    "Turn on time synchronisation (NTP) on whichever is wrong. Deadlines and launches need it."
)


class Clocks:
    def __init__(self) -> None:
        self._leads: dict[str, float] = {}
        """How many seconds each other clock is ahead of ours."""

    def note_date(self, whose: str, header: str | None) -> None:
        """Takes the `Date` header of a reply that has just come."""
        with suppress(ValueError):
            told = parsedate_to_datetime(header or "")
            self._leads[whose] = told.replace(tzinfo=told.tzinfo or UTC).timestamp() - time.time()

    def check(self, service: Service | None) -> Iterator[CheckupFinding]:
        if service is not None:
            self._ask_database(service)
        wrong = {name: lead for name, lead in self._leads.items() if abs(lead) > SECONDS_BEHIND}
        for name, lead in wrong.items():
            side = "behind" if lead > 0 else "ahead of"
            yield failed(f"This machine is {abs(lead):,.0f} s {side} {name}.", _REMEDY)
        if not self._leads:
            yield CheckupFinding(CheckupStatus.SKIPPED, "There is no other clock to compare with.")
        elif not wrong:
            yield ok(f"Within {SECONDS_BEHIND} s of {', '.join(self._leads)}.")

    def _ask_database(self, service: Service) -> None:
        with service.read() as tx:
            if not service.database.is_sqlite:
                self._leads["PostgreSQL"] = database_time(tx.connection) - time.time()
            newest = tx.session.scalar(select(func.max(Submission.received_at)))
        if newest is not None and newest.timestamp() > time.time():
            self._leads["the newest submission"] = newest.timestamp() - time.time()
