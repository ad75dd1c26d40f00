"""`grader lti`: connects learning management systems."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from grader.cli.deployment import opened, read_settings

if TYPE_CHECKING:
    from grader.lms.protocol.tool_configuration import Tool

_issuer = click.option("--issuer", required=True, help="The LMS's issuer, or platform id.")
_client_id = click.option("--client-id", required=True, help="The id that the LMS gave this tool.")


@click.group()
def lti() -> None:
    """Connect a learning management system by LTI 1.3."""


@lti.command()
@_issuer
@_client_id
@click.option(
    "--deployment-id",
    "deployment_ids",
    multiple=True,
    help="A deployment to let in. May be repeated.",
)
@click.option(
    "--any-deployment",
    is_flag=True,
    help="Let each deployment in at its first launch, as for a Canvas app installed by course.",
)
@click.option("--auth-url", required=True, help="The LMS's OpenID authorisation endpoint.")
@click.option("--token-url", required=True, help="Its access token endpoint.")
@click.option("--jwks-url", required=True, help="Its public key set.")
@click.option("--token-audience", help="The audience of token requests, if not the token URL.")
@click.option("--replace", is_flag=True, help="Change the addresses of an LMS that is registered.")
def add(
    issuer: str,
    client_id: str,
    deployment_ids: tuple[str, ...],
    any_deployment: bool,
    auth_url: str,
    token_url: str,
    jwks_url: str,
    token_audience: str | None,
    replace: bool,
) -> None:
    """Register an LMS by hand, or add a deployment to one."""
    from grader.lms.protocol.platform import Platform, usual_token_audience
    from grader.lms.registrations import add_platform

    if not deployment_ids and not any_deployment:
        raise click.UsageError("Missing option '--deployment-id', or '--any-deployment'.")
    platform = Platform(
        issuer=issuer.strip(),
        client_id=client_id.strip(),
        auth_url=auth_url.strip(),
        token_url=token_url.strip(),
        jwks_url=jwks_url.strip(),
        token_audience=token_audience or usual_token_audience(token_url),
        # The operator typed these addresses, so may well mean an LMS on the campus network.
        private_network=True,
    )
    with opened(read_settings()) as service:
        names = [name.strip() for name in deployment_ids]
        add_platform(service, platform, names, replace=replace, any_deployment=any_deployment)
    click.echo(f"Registered {platform.issuer} with client id {platform.client_id}.", err=True)


@lti.command()
@click.option("--private-network", is_flag=True, help="Allow an LMS at a private address.")
def invite(private_network: bool) -> None:
    """Print a single-use link for an LMS's dynamic registration."""
    from grader.lms import registrations

    _tool()
    with opened(read_settings()) as service:
        click.echo(registrations.invite(service, private_network=private_network))
    days = registrations.INVITATION_LIFE.days
    click.echo(
        f"Give this to the LMS's administrator. It works once, within {days} days.", err=True
    )


@lti.command()
@click.option("--canvas", is_flag=True, help="Print the JSON for a Canvas developer key instead.")
def config(canvas: bool) -> None:
    """Print what to enter in the LMS when registering by hand."""
    import json

    from grader.lms.protocol.messages import CUSTOM_VARIABLES
    from grader.lms.protocol.tool_configuration import canvas_configuration

    tool = _tool()
    if canvas:
        click.echo(json.dumps(canvas_configuration(tool), indent=2))
        return
    click.echo(f"Login URL:          {tool.login_url}")
    click.echo(f"Launch URL:         {tool.launch_url}  (also for redirects and deep linking)")
    click.echo(f"Key set URL:        {tool.jwks_url}")
    click.echo(f"Canvas JSON URL:    {tool.canvas_url}")
    click.echo("Custom parameters:")
    for name, variable in CUSTOM_VARIABLES.items():
        click.echo(f"{name}={variable}")


@lti.command("public-key")
def public_key() -> None:
    """Print the signing key as PEM, for an LMS that cannot fetch it."""
    from grader.lms.tool_keys import signing_key

    with opened(read_settings()) as service:
        click.echo(signing_key(service).as_pem(private=False).decode("ascii"), nl=False)


@lti.command("list")
def list_platforms() -> None:
    """List the LMSs that are registered, with their deployments."""
    from grader.lms.registrations import list_registrations

    with opened(read_settings(), create=False) as service:
        registrations = list_registrations(service)
    if not registrations:
        click.echo("No LMS is registered. See: grader lti invite --help", err=True)
    for registration in registrations:
        click.echo(f"{registration.platform.issuer}  client id {registration.platform.client_id}")
        for name, enabled in registration.deployments.items():
            click.echo(f"  deployment {name}{'' if enabled else '  (disabled)'}")
        if registration.learns_deployments:
            click.echo("  other deployments are let in at their first launch")


@lti.command()
@_issuer
@_client_id
@click.option("--deployment-id", "deployment_ids", multiple=True, help="Only this deployment.")
def disable(issuer: str, client_id: str, deployment_ids: tuple[str, ...]) -> None:
    """Stop an LMS's launches and scores. `add` starts them again."""
    from grader.lms.registrations import disable_platform

    with opened(read_settings(), create=False) as service:
        disable_platform(service, issuer, client_id, deployment_ids)
    click.echo("Disabled. Its courses and their work are kept.", err=True)


@lti.command("rotate-keys")
@click.option("--now", "at_once", is_flag=True, help="Withdraw the old key at once, after a leak.")
def rotate_keys(at_once: bool) -> None:
    """Replace the key with which this server signs."""
    from grader.lms.tool_keys import rotate

    with opened(read_settings()) as service:
        starts = rotate(service, at_once=at_once)
    click.echo(f"A new key is published, and signs from {starts:%Y-%m-%d %H:%M} UTC.", err=True)


def _tool() -> Tool:
    from grader.lms.protocol.addresses import check_form
    from grader.lms.protocol.errors import AddressRefused
    from grader.lms.protocol.tool_configuration import Tool

    settings = read_settings()
    try:
        check_form(settings.base_url)
    except AddressRefused as error:
        raise click.ClickException(f"GRADER_PUBLIC_URL: {error}") from None
    if settings.public_url is None:
        click.echo(f"GRADER_PUBLIC_URL is not set, so this uses {settings.base_url}.", err=True)
    return Tool(settings.base_url)
