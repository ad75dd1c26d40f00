"""`grader token`, `link` and `instructor`: ways in that only the operator can give."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from grader.cli.deployment import opened, read_settings

if TYPE_CHECKING:
    from grader.course.people.sign_in.credentials import Link
    from grader.course.service.access import Actor
    from grader.course.service.service import Service

_email_option = click.option("--email", help="Whose account.  [default: the first instructor's]")


@click.group()
def token() -> None:
    """Make, list and revoke API tokens."""


@token.command("create")
@click.option("--role", type=click.Choice(["instructor"]), default="instructor", show_default=True)
@click.option("--email", help="Another instructor than the first; the account is made if new.")
@click.option("--label", default="", help="What the token is for.")
def create_token(role: str, email: str | None, label: str) -> None:
    """Print a new token. It cannot be shown again."""
    from grader.course.people import people
    from grader.course.people.sign_in import credentials

    with opened(read_settings()) as service:
        actor = people.first_instructor(service) if email is None else _appoint(service, email)
        click.echo(credentials.create_token(service, actor, label).token)


@token.command("list")
@_email_option
def list_tokens(email: str | None) -> None:
    """Print each token's id, date and label."""
    from itertools import count

    from grader.course.people.sign_in import credentials
    from grader.course.service.paging import Paging

    with opened(read_settings(), create=False) as service:
        actor = _account(service, email)
        for number in count(1):
            page = credentials.list_tokens(service, actor, Paging(page=number))
            for one in page.items:
                click.echo(f"{one.id}  {one.created_at:%Y-%m-%d}  {one.label}".rstrip())
            if not page.has_next:
                break


@token.command("revoke")
@click.argument("token_id")
@_email_option
def revoke_token(token_id: str, email: str | None) -> None:
    """Revoke the token that `grader token list` shows as TOKEN_ID."""
    from grader.course.people.sign_in import credentials

    with opened(read_settings(), create=False) as service:
        credentials.revoke_token(service, _account(service, email), token_id)
    click.echo("Revoked.", err=True)


@click.command()
@_email_option
@click.option("--reset", is_flag=True, help="The link asks for a new password.")
def link(email: str | None, reset: bool) -> None:
    """Print a sign-in link that works once."""
    from grader.course.people.sign_in.credentials import make_link

    with opened(read_settings(), create=email is None) as service:
        actor = _account(service, email)
        _show(service, make_link(service, actor, "reset" if reset else "sign-in"))
        if email is not None:
            click.echo(f"It opens the account of {actor.name}.", err=True)


@click.group()
def instructor() -> None:
    """Give people the right to write problems and make courses."""


@instructor.command("add")
@click.argument("email")
@click.option("--name", default="", help="For a new account.")
@click.option(
    "--same-person",
    is_flag=True,
    help="Keep the account of whoever typed EMAIL as their own address: you know it is theirs.",
)
def add_instructor(email: str, name: str, same_person: bool) -> None:
    """Make EMAIL an instructor, and print a link with which they choose a password."""
    from grader.course.people.sign_in.credentials import make_link

    with opened(read_settings()) as service:
        _show(service, make_link(service, _appoint(service, email, name, same_person), "reset"))


def _appoint(service: Service, email: str, name: str = "", same_person: bool = False) -> Actor:
    from grader.course.people.people import appoint_instructor

    appointment = appoint_instructor(service, email, name, same_person=same_person)
    if appointment.note:
        click.echo(appointment.note, err=True)
    return appointment.actor


def _account(service: Service, email: str | None) -> Actor:
    from grader.course.people.people import actor_by_email, first_instructor
    from grader.course.service.errors import NotFound

    if email is None:
        return first_instructor(service)
    try:
        return actor_by_email(service, email)
    except NotFound:
        raise click.ClickException(
            f"No account has the address {email}. `grader instructor add` makes one."
        ) from None


def _show(service: Service, made: Link) -> None:
    click.echo(made.url)
    click.echo(f"It works once, until {made.expires_at:%Y-%m-%d %H:%M} UTC.", err=True)
    if service.settings.public_url is None:
        click.echo("If the server has another address, set GRADER_PUBLIC_URL.", err=True)
