"""A server or worker from start to stop: it shows that it runs, and tidies up when it ends."""

import logging
import socket
import time
from collections.abc import Mapping
from contextlib import closing, suppress
from functools import partial

from sqlalchemy.exc import SQLAlchemyError

from grader.jobs.heartbeat import Heartbeat, trouble_with_lanes
from grader.jobs.job import Lane
from grader.jobs.supervisor import Child, Lifeline, supervise
from grader.logs import configure_logs
from grader.settings import Settings
from grader.store import presence
from grader.store.base import new_id
from grader.store.database import Database
from grader.store.write_ahead import empty_log

log = logging.getLogger(__name__)


def run_until_stopped(settings: Settings, command: str, children: Mapping[str, Child]) -> None:
    hearts = {lane.value: Heartbeat(settings.data_dir, lane) for lane in Lane if lane in children}
    instance = new_id()

    def note_death(name: str) -> None:
        if name in hearts:
            hearts[name].note_death()

    # It connects only once the children have gone, so none inherits a connection.
    with closing(Database(settings.database_address())) as database:
        if not database.is_sqlite:
            show = partial(_show_presence, settings, instance, command, bool(hearts))
            children = {"presence": show, **children}
        supervise(children, note_death)

        for heart in hearts.values():
            heart.forget()
        if not database.is_sqlite:
            with suppress(SQLAlchemyError):  # the row lapses by itself
                presence.withdraw(database, instance)
        elif not empty_log(database):
            log.warning(
                "the newest work is still in the write-ahead log; keep it with the database",
                extra={"file": f"{database.place}-wal"},
            )


def _show_presence(
    settings: Settings, instance: str, command: str, runs_jobs: bool, _lifeline: Lifeline
) -> None:
    configure_logs(settings.log_level, settings.log_format)
    database = Database(settings.database_address())
    while True:
        trouble = trouble_with_lanes(settings) if runs_jobs else None
        facts = presence.Presence(socket.gethostname(), command, runs_jobs, trouble)
        with suppress(SQLAlchemyError):  # the other processes report an outage
            presence.announce(database, instance, facts)
        time.sleep(presence.RENEW_SECONDS)
