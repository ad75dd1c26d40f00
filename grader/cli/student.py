"""`grader student`: export and erase what is stored about one person."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from grader.cli.deployment import opened, read_settings

if TYPE_CHECKING:
    from grader.course.people.lookup import Match
    from grader.course.service.service import Service


@click.group()
def student() -> None:
    """Export or erase one student's data, in every course.

    WHO is an e-mail address, a student id, an LMS's user id, or the person's id here.
    """


@student.command()
@click.argument("who")
def export(who: str) -> None:
    """Print all that is stored about WHO, as JSON fit to hand to them."""
    import json

    from grader.course.people.privacy import export_person

    with opened(read_settings(), create=False) as service:
        click.echo(json.dumps(export_person(service, _find(service, who).person_id), indent=2))


@student.command()
@click.argument("who")
@click.option("--yes", is_flag=True, help="Do not ask first.")
def erase(who: str, yes: bool) -> None:
    """Erase WHO's account and work for good.

    Backups, and scores already sent to an LMS, are not touched.
    """
    from grader.course.people.privacy import erase_person

    with opened(read_settings(), create=False) as service:
        match = _find(service, who)
        if not yes:
            click.confirm(f"Erase {_describe(match)}?", abort=True, err=True)
        erase_person(service, match.person_id)
    click.echo(f"Erased {_describe(match)}.", err=True)


def _find(service: Service, who: str) -> Match:
    from grader.course.people.lookup import find_people

    matches = find_people(service, who)
    if not matches:
        raise click.ClickException(f"Nobody has the e-mail address or id {who!r}.")
    if len(matches) > 1:
        choices = "".join(f"\n  {match.person_id}  {_describe(match)}" for match in matches)
        raise click.ClickException(f"{who!r} fits several people. Give one of these ids:{choices}")
    return matches[0]


def _describe(match: Match) -> str:
    return f"{match.name} ({', '.join(match.courses) or 'in no course'})"
