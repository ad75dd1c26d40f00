"""The life of one lane's process. It is the same with a broker and without."""

import faulthandler
import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from functools import partial

from grader.course.service.service import Service
from grader.jobs import catalogue
from grader.jobs.heartbeat import Heartbeat
from grader.jobs.job import Chore, Lane, Transport
from grader.jobs.runner import Runner
from grader.jobs.supervisor import Child, Lifeline
from grader.logs import configure_logs
from grader.settings import Settings
from grader.store.database import OUTAGES

log = logging.getLogger(__name__)

_TICK_SECONDS = 0.1
_FINISH_SECONDS = 10.0
_FROZEN_SECONDS = 120.0
_NICENESS = {Lane.MARKING: 0, Lane.DIAGNOSIS: 2, Lane.BACKGROUND: 5}


def lane_processes(settings: Settings, transport: Transport) -> dict[str, Child]:
    return {lane.value: partial(_run_lane, settings, transport, lane) for lane in Lane}


def _run_lane(settings: Settings, transport: Transport, lane: Lane, _lifeline: Lifeline) -> None:
    configure_logs(settings.log_level, settings.log_format)
    signals: list[int] = []
    signal.signal(signal.SIGTERM, lambda received, _frame: signals.append(received))
    if sys.platform != "win32":
        os.nice(_NICENESS[lane])

    service = Service(settings, catalogue.waker(transport))
    runners = {job.name: Runner(job) for job in catalogue.jobs(service, lane)}
    for runner in runners.values():
        runner.start()
    for chore in catalogue.chores(service, lane):
        threading.Thread(target=_repeat, args=(chore,), name=chore.name, daemon=True).start()
    receiver = threading.Thread(
        target=transport.receive, args=(lane, partial(_accept, runners)), daemon=True
    )
    receiver.start()

    heartbeat = Heartbeat(settings.data_dir, lane)
    next_sweep = 0.0
    while not signals and receiver.is_alive() and not _any_stuck(runners):
        # Works without the interpreter lock, which a runaway calculation may never give back.
        faulthandler.dump_traceback_later(_FROZEN_SECONDS, exit=True)
        if time.monotonic() >= next_sweep:
            next_sweep = time.monotonic() + settings.sweep_seconds
            heartbeat.beat()
            for runner in runners.values():
                runner.sweep()
        time.sleep(_TICK_SECONDS)

    _finish(runners)
    # A stuck thread cannot be stopped, and a broker that is down cannot be said goodbye to.
    os._exit(0 if signals else 1)


def _accept(runners: Mapping[str, Runner], job: str, items: Sequence[str]) -> None:
    if job in runners:  # else it is the torn end of a line, or from another release
        runners[job].accept(items)


def _any_stuck(runners: Mapping[str, Runner]) -> bool:
    stuck = [(job, item) for job, runner in runners.items() for item in runner.stuck()]
    for job, item in stuck:
        log.error("job ran out of time; starting afresh", extra={"job": job, "item": item})
    return bool(stuck)


def _finish(runners: Mapping[str, Runner]) -> None:
    for runner in runners.values():
        runner.stop()
    deadline = time.monotonic() + _FINISH_SECONDS
    for runner in runners.values():
        runner.join(deadline)


def _repeat(chore: Chore) -> None:
    while True:
        try:
            chore.run()
        except OUTAGES:
            log.debug("the database is away", extra={"job": chore.name})  # the runners say so
        except Exception:
            log.exception("chore raised", extra={"job": chore.name})
        time.sleep(chore.every)
