"""Checks of the broker and of the processes that run jobs."""

from collections.abc import Iterator
from urllib.parse import urlsplit

from grader.cli.checkup.findings import CheckupFinding, failed, ok, warning
from grader.course.grading import grading
from grader.course.service.service import Service
from grader.jobs import broker_tls
from grader.jobs.heartbeat import recent_hosts, trouble_with_lanes
from grader.settings import Settings
from grader.store.presence import present

_LONGEST_WAIT_SECONDS = 60


def check_broker(settings: Settings) -> Iterator[CheckupFinding]:
    from grader.jobs.broker import Broker

    url = settings.broker_url
    if not url:
        yield ok("None is set, so `grader serve` marks by itself.")
        return
    place = urlsplit(url).netloc.rpartition("@")[2]
    try:
        Broker(url).ping()
    except Exception as error:  # Kombu, Redis and TLS each have their own, as has a bad option
        remedy = (
            "Name the host as its certificate does, and give its authority as ssl_ca_certs=FILE."
            if "CERTIFICATE_VERIFY_FAILED" in str(error)
            else "Start Redis, or correct GRADER_BROKER_URL. Until then verdicts come more slowly."
        )
        yield failed(f"Cannot use Redis at {place}: {error}", remedy)
    else:
        yield ok(f"Redis answers at {place}.")
    if broker_tls.asks_no_check(url):
        yield warning("Its certificate is not asked to be checked.", broker_tls.ADVICE)


def check_workers(service: Service) -> Iterator[CheckupFinding]:
    settings = service.settings
    command = "`grader worker`" if settings.broker_url else "`grader serve`"
    if service.database.is_sqlite:
        workers = [(host, trouble_with_lanes(settings, host)) for host in recent_hosts(settings)]
    else:
        workers = [(one.host, one.trouble) for one in present(service.database) if one.runs_jobs]
    if not workers:
        yield failed("Nothing is marking submissions.", f"Start {command} with these settings.")
    for host, trouble in workers:
        if trouble:
            remedy = f"The log of {command} there says why. Check its memory, then restart it."
            yield failed(f"On {host}: {trouble}", remedy)
        else:
            yield ok(f"Marking, diagnosis and background work are running on {host}.")

    backlog = grading.backlog(service)
    if backlog.oldest_seconds > _LONGEST_WAIT_SECONDS:
        yield failed(
            f"Submissions waiting: {backlog.queued:,}, the oldest for "
            f"{backlog.oldest_seconds:,.0f} s.",
            f"See that {command} runs. If it does and the number grows, add a worker.",
        )
    if backlog.failed:
        yield warning(
            f"Submissions that could not be marked: {backlog.failed:,}.",
            "The log says why. Staff retry them from the course's page.",
        )
