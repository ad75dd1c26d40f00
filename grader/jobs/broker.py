"""Wake-up calls through Celery and Redis, with a queue for each lane."""

import socket
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from celery import Celery

from grader.jobs.job import Accept, Lane

_TASK = "grader.run"
_TIMEOUT_SECONDS = 5


@dataclass(frozen=True)
class Broker:
    url: str

    def send(self, lane: Lane, job: str, items: Sequence[str]) -> None:
        self._app.send_task(
            _TASK, (job, items), queue=_queue(lane), retry=False, ignore_result=True
        )

    def receive(self, lane: Lane, accept: Accept) -> None:
        """Be a Celery worker for the lane, connecting again whenever the broker comes back."""

        def run(job: str, items: Sequence[str]) -> None:
            accept(job, items)

        app = self._app
        app.set_current()  # where Celery looks the task up
        app.task(run, name=_TASK, shared=False, lazy=False)
        worker = app.WorkController(
            hostname=f"{lane}@{socket.gethostname()}",
            queues=[_queue(lane)],
            pool_cls="solo",  # the lane's runners have the threads
            concurrency=1,
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        )
        worker.start()

    def ping(self) -> None:
        """Connects as a worker would, and raises what it would meet."""
        with self._app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            connection.default_channel.client.ping()

    def close(self) -> None:
        self._app.pool.force_close_all()

    @cached_property
    def _app(self) -> Celery:
        app = Celery("grader", broker=self.url, set_as_current=False)
        app.conf.update(
            accept_content=["json"],
            task_ignore_result=True,
            worker_enable_remote_control=False,
            worker_cancel_long_running_tasks_on_connection_loss=False,
            worker_enable_prefetch_count_reduction=False,
            broker_connection_max_retries=None,
            broker_connection_retry_on_startup=True,
            broker_channel_error_retry=True,
            broker_transport_options={
                "socket_timeout": _TIMEOUT_SECONDS,
                "socket_connect_timeout": _TIMEOUT_SECONDS,
                "socket_keepalive": True,
                "max_retries": 0,
            },
        )
        return app


def _queue(lane: Lane) -> str:
    return f"grader.{lane}"
