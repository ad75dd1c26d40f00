"""`grader worker`."""

import click

from grader.cli.deployment import DATABASE_PATIENCE_SECONDS, opened, read_settings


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
    from grader.jobs.supervisor import run_apart, supervise
    from grader.logs import configure_logs

    configure_logs(settings.log_level, settings.log_format)

    def migrate() -> None:
        with opened(settings, DATABASE_PATIENCE_SECONDS):
            pass

    run_apart(migrate)
    supervise(lane_processes(settings, Broker(settings.broker_url)))
