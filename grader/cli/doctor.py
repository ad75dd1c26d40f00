"""`grader doctor`."""

import click

from grader.cli.deployment import plain_errors, read_settings


@click.command()
def doctor() -> None:
    """Check the whole installation, and say how to mend what is wrong.

    Run it with the server's settings. It never makes or migrates a database. It contacts the
    database, the broker, GRADER_PUBLIC_URL and each registered LMS. Exit status 1 means that a
    check failed.
    """
    from grader.cli.checkup import examine
    from grader.cli.checkup.findings import CheckupStatus
    from grader.logs import mask_passwords

    settings = read_settings()
    failed = False
    with plain_errors():
        for subject, finding in examine(settings):
            failed |= finding.status is CheckupStatus.FAILED
            fact = " ".join(mask_passwords(finding.fact).split())
            click.echo(f"{finding.status:<8} {subject:<14} {fact}")
            if finding.remedy:
                click.echo(f"{'':<23} To mend: {finding.remedy}")
    if failed:
        raise SystemExit(1)
