"""Checks of the site's public address, and of each LMS that is registered."""

from collections.abc import Iterator
from contextlib import suppress

import httpx
from sqlalchemy import select

from grader.cli.checkup.clocks import Clocks
from grader.cli.checkup.findings import CheckupFinding, CheckupStatus, failed, ok, warning
from grader.course.service.service import Service
from grader.lms import outbox
from grader.lms.protocol import fields
from grader.lms.protocol.addresses import check_form, is_loopback
from grader.lms.protocol.errors import AddressRefused, ServiceError
from grader.lms.protocol.gateway import Gateway
from grader.lms.protocol.platform import Platform
from grader.lms.protocol.platform_keys import fetch_keys
from grader.lms.protocol.tool_configuration import Tool
from grader.lms.registrations import list_registrations
from grader.settings import Settings
from grader.store.lms_tables import LtiKey

_TIMEOUT_SECONDS = 8
_LONGEST_WAIT_SECONDS = 900
_CHECK_ROUTE = "Check that GRADER_PUBLIC_URL, DNS and the proxy lead to this site's `grader serve`."


def check_public_url(
    settings: Settings, service: Service | None, clocks: Clocks
) -> Iterator[CheckupFinding]:
    url = settings.public_url
    if url is None:
        yield warning(
            "GRADER_PUBLIC_URL is not set, so links work on this machine only.",
            "For a class, set it to the https address that people and the LMS use.",
        )
        return
    try:
        check_form(url)
    except AddressRefused as error:
        remedy = "Put the site behind a TLS proxy, and set GRADER_PUBLIC_URL to its https address."
        yield warning(f"No LMS can use it: {error}", remedy)
    if url.startswith("https:") and not settings.trusted_proxies:
        yield warning(
            "No proxy is trusted, so all visitors share one rate limit.",
            "Set GRADER_TRUSTED_PROXIES to the number of proxies in front, usually 1.",
        )
    try:
        yield _visit(url, service, clocks)
    except (httpx.HTTPError, httpx.InvalidURL, OSError, UnicodeError) as error:
        remedy = (
            "Give the proxy a current certificate for that name, with its whole chain."
            if "CERTIFICATE_VERIFY_FAILED" in str(error)
            else f"Start the server. {_CHECK_ROUTE}"
        )
        yield failed(f"Cannot reach {url}: {error}", remedy)


def _visit(url: str, service: Service | None, clocks: Clocks) -> CheckupFinding:
    with httpx.Client(timeout=_TIMEOUT_SECONDS, trust_env=not is_loopback(url)) as client:
        ready = client.get(f"{url}/readyz")
        clocks.note_date(url, ready.headers.get("Date"))
        if _body(ready).get("status") == "unavailable":
            return failed(
                f"{url} is not ready: its database is {_body(ready).get('database')}.",
                "Mend the database or its disk. The server then recovers by itself.",
            )
        # An LMS needs the keys, and they tell this site from any other.
        reply = client.get(Tool(url).jwks_url)
    keys = _body(reply).get("keys")
    if reply.status_code != 200 or not isinstance(keys, list):
        fact = f"{reply.url} answered {reply.status_code}, and not with this site's keys."
        return failed(fact, _CHECK_ROUTE)
    if service is None:
        return ok(f"{url} answers.")
    with service.read() as tx:
        ours = list(tx.session.scalars(select(LtiKey.kid)))
    if not any(fields.section(key).get("kid") in ours for key in keys):
        return failed(f"{url} is a site with another database.", _CHECK_ROUTE)
    return ok(f"{url} leads to this site.")


def _body(reply: httpx.Response) -> dict[str, object]:
    try:
        return dict(fields.section(reply.json()))
    except ValueError:
        return {}


def check_registrations(service: Service, clocks: Clocks) -> Iterator[CheckupFinding]:
    registrations = list_registrations(service)
    if not registrations:
        yield ok("No LMS is registered. `grader lti invite` connects one.")
    for registration in registrations:
        platform = registration.platform
        name = f"{platform.issuer} (client id {platform.client_id})"
        if registration.learns_deployments or any(registration.deployments.values()):
            yield _ask_for_keys(name, platform, clocks)
        else:
            yield CheckupFinding(
                CheckupStatus.SKIPPED, f"{name} is disabled. `grader lti add` enables it."
            )

    scores = outbox.backlog(service)
    if scores.stopped:
        yield warning(
            f"Scores that an LMS refused: {scores.stopped:,}.",
            "Each course's LMS page gives its staff the reason, and sends them again.",
        )
    if scores.oldest_seconds > _LONGEST_WAIT_SECONDS:
        yield warning(
            f"Scores waiting: {scores.waiting:,}, the oldest for {scores.oldest_seconds:,.0f} s.",
            "They go by themselves once the LMS answers. Each course's LMS page gives the reason.",
        )


def _ask_for_keys(name: str, platform: Platform, clocks: Clocks) -> CheckupFinding:
    remedy = (
        "Check that the LMS is up and that this machine may reach it. "
        "If its addresses have changed, give them to `grader lti add --replace`."
    )
    try:
        keys = fetch_keys(platform)
    except ServiceError as error:
        return failed(f"{name}: {error}", remedy)
    with suppress(ServiceError), Gateway(platform.reach) as gateway:
        reply = gateway.request("GET", platform.jwks_url, {"Cache-Control": "no-cache"})
        if "Age" not in reply.headers:  # a cache repeats an old date
            clocks.note_date(platform.issuer, reply.headers.get("Date"))
    if not keys:
        return failed(f"{name} publishes no RSA signing key of 2,048 bits or more.", remedy)
    return ok(f"{name} publishes its keys.")
