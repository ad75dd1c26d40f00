"""`grader worker`."""

import click

from grader.cli.deployment import opened_to_run, read_settings, start_logging


@click.command()
def worker() -> None:
    """Run a Celery worker.

    One worker marks, diagnoses, regrades, sends scores and does all periodic work.
    Start more, on any machine, to share the load.
    """
    from grader.jobs.preloading import preload

    settings = read_settings()
    if not settings.broker_url:
        raise click.ClickException(
            "GRADER_BROKER_URL is not set. Set it to redis://HOST:6379/0, here and for "
            "`grader serve`. Without a broker, `grader serve` marks by itself and needs no worker."
        )
    preload()

    from grader.jobs.broker import Broker
    from grader.jobs.lanes import lane_processes
    from grader.jobs.lifecycle import run_until_stopped
    from grader.jobs.supervisor import run_apart

    start_logging(settings)

    def migrate() -> None:
        with opened_to_run(settings):
            pass

    run_apart(migrate)
    run_until_stopped(settings, "worker", lane_processes(settings, Broker(settings.broker_url)))
