"""Carries a server's wake-up calls to the broker.

One process does it for all the web processes. They are the largest that we run, and are spared
Celery's memory; and their calls share messages.
"""

import threading
from collections.abc import Sequence

from grader.jobs import catalogue
from grader.jobs.job import Lane, Transport
from grader.jobs.supervisor import Lifeline
from grader.logs import configure_logs
from grader.settings import Settings


def run_relay(settings: Settings, source: Transport, broker_url: str, _lifeline: Lifeline) -> None:
    # Here, so that the supervisor's other children do not inherit it.
    from grader.jobs.broker import Broker

    configure_logs(settings.log_level, settings.log_format)
    wake = catalogue.waker(Broker(broker_url))

    def pass_on(job: str, items: Sequence[str]) -> None:
        if job in catalogue.LANE_OF:  # else it is the torn end of a line
            for item in items:
                wake(job, item)

    readers = [
        threading.Thread(target=source.receive, args=(lane, pass_on), daemon=True) for lane in Lane
    ]
    for reader in readers:
        reader.start()
    for reader in readers:
        reader.join()
