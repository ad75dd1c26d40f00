"""The checks that `grader doctor` makes."""

from collections.abc import Iterable, Iterator
from contextlib import closing

from sqlalchemy.exc import DBAPIError

from grader.cli.checkup import addresses, processes, storage
from grader.cli.checkup.clocks import Clocks
from grader.cli.checkup.findings import CheckupFinding, CheckupStatus, failed
from grader.course.service.service import Service
from grader.settings import Settings

_NEEDS_DATABASE = CheckupFinding(CheckupStatus.SKIPPED, "This needs the database.")


def examine(settings: Settings) -> Iterator[tuple[str, CheckupFinding]]:
    """Each subject's findings, as they come. One fault does not hide the others."""
    clocks = Clocks()
    with closing(Service(settings)) as service:
        obstacle = storage.obstacle(service.database)
        readable = None if obstacle else service

        def with_database(findings: Iterator[CheckupFinding]) -> Iterable[CheckupFinding]:
            return findings if readable else [_NEEDS_DATABASE]

        subjects = {
            "database": [obstacle] if obstacle else storage.check_database(service),
            "disk": storage.check_disk(settings, service.database),
            "broker": processes.check_broker(settings),
            "workers": with_database(processes.check_workers(service)),
            "public URL": addresses.check_public_url(settings, readable, clocks),
            "registrations": with_database(addresses.check_registrations(service, clocks)),
            # Last, when the other servers have told their time.
            "clock": clocks.check(readable),
        }
        for subject, findings in subjects.items():
            try:
                for finding in findings:
                    yield subject, finding
            except DBAPIError as error:
                fact = f"The database failed: {error.orig}"
                yield subject, failed(fact, "If it is damaged, run `grader restore` on a backup.")
