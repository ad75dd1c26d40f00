"""The registered LMSs and their deployments."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from datetime import timedelta
from typing import Any

from sqlalchemy import select

from grader.course.service.errors import Conflict, Invalid
from grader.course.service.service import Service, Transaction
from grader.lms import tickets
from grader.lms.protocol.addresses import Reach, check_form, is_loopback
from grader.lms.protocol.dynamic_registration import register_with
from grader.lms.protocol.errors import AddressRefused, LaunchRefused, ServiceError
from grader.lms.protocol.fields import identifier
from grader.lms.protocol.gateway import Gateway
from grader.lms.protocol.platform import Platform
from grader.lms.protocol.tool_configuration import Tool
from grader.store.lms_tables import LtiPlatform, LtiTenant

INVITATION_LIFE = timedelta(days=7)


@dataclass(frozen=True)
class Registration:
    platform: Platform
    learns_deployments: bool
    deployments: dict[str, bool]
    """Whether each is switched on."""


def platform_of(row: LtiPlatform) -> Platform:
    return Platform(**{field.name: getattr(row, field.name) for field in fields(Platform)})


def add_platform(
    service: Service,
    platform: Platform,
    deployment_ids: Sequence[str],
    *,
    replace: bool = False,
    any_deployment: bool = False,
) -> None:
    """Registers an LMS by hand, or lets in more deployments of one that is registered."""
    _check(platform, deployment_ids)
    with service.write() as tx:
        row = _find(tx, platform.issuer, platform.client_id) or _insert(tx, platform, False)
        urls = (platform.auth_url, platform.token_url, platform.jwks_url)
        if replace:
            for name, value in asdict(platform).items():
                setattr(row, name, value)
        elif (row.auth_url, row.token_url, row.jwks_url) != urls:
            raise Conflict(
                "This issuer and client id are registered with other addresses. If the LMS has "
                "moved, add --replace. If this is another LMS, give it another client id."
            )
        elif platform.token_audience not in (None, row.token_audience):
            raise Conflict("It is registered with another token audience. Add --replace.")
        row.learns_deployments = row.learns_deployments or any_deployment
        for deployment_id in deployment_ids:
            tenant_of(tx, row.id, deployment_id).enabled = True


def disable_platform(
    service: Service, issuer: str, client_id: str, deployment_ids: Sequence[str] = ()
) -> None:
    """Shuts out these deployments, or all. Courses and work stay, and scores wait."""
    with service.write() as tx:
        row = _find(tx, issuer, client_id)
        if row is None:
            raise Invalid("No LMS is registered with that issuer and client id.")
        tenants = _tenants(tx, row)
        if unknown := [name for name in deployment_ids if name not in tenants]:
            raise Invalid(f"That LMS has no deployment {unknown[0]!r}.")
        for name in deployment_ids or tenants:
            tenants[name].enabled = False
        if not deployment_ids:
            row.learns_deployments = False


def list_registrations(service: Service) -> list[Registration]:
    with service.read() as tx:
        rows = tx.session.scalars(select(LtiPlatform).order_by(LtiPlatform.created_at)).all()
        return [
            Registration(
                platform_of(row),
                row.learns_deployments,
                {name: tenant.enabled for name, tenant in _tenants(tx, row).items()},
            )
            for row in rows
        ]


def tenant_of(tx: Transaction, platform_id: str, deployment_id: str) -> LtiTenant:
    """Made if it is new."""
    names = {"platform_id": platform_id, "deployment_id": deployment_id}
    tx.session.execute(tx.service.database.insert(LtiTenant).values(names).on_conflict_do_nothing())
    return tx.session.scalars(select(LtiTenant).filter_by(**names)).one()


def invite(service: Service, *, private_network: bool = False) -> str:
    """A link with which one LMS can register itself."""
    with service.write() as tx:
        content = {
            "private_network": private_network,
            "expires": (tx.now + INVITATION_LIFE).timestamp(),
        }
        secret = tickets.issue(tx, "invitation", content, INVITATION_LIFE)
    # In the path, which leaves the query to the LMS.
    return f"{Tool(service.settings.base_url).register_url}/{secret}"


def check_invitation(service: Service, secret: str) -> None:
    with service.read() as tx:
        _valid(tickets.peek(tx, "invitation", secret))


def accept_invitation(
    service: Service, secret: str, configuration_url: str, token: str
) -> Platform:
    with service.write() as tx:
        invitation = _valid(tickets.take(tx, "invitation", secret))
    base_url = service.settings.base_url
    reach = Reach(is_loopback(base_url), invitation["private_network"])
    try:
        with Gateway(reach) as gateway:
            registered = register_with(gateway, reach, Tool(base_url), configuration_url, token)
    except ServiceError as error:
        with service.write() as tx:
            left = timedelta(seconds=invitation["expires"] - tx.now.timestamp())
            tickets.restore(tx, "invitation", secret, invitation, left)
        remedy = "Put that right, then start again in the LMS. The link is still good."
        raise LaunchRefused(str(error), remedy) from None
    platform = registered.platform
    with service.write() as tx:
        # Never replaced from here: that would hand one school's courses to another.
        if _find(tx, platform.issuer, platform.client_id):
            raise LaunchRefused(
                "An LMS with this issuer and client id is registered already.",
                "Ask this server's operator for a new link, and register again for a new id.",
                409,
            )
        # The deployment that Canvas names is only its first, and starts switched off.
        learns = registered.deployment_id is None or registered.product == "canvas"
        row = _insert(tx, platform, learns_deployments=learns)
        if registered.deployment_id:
            tenant_of(tx, row.id, registered.deployment_id)
    return platform


def _valid(invitation: dict[str, Any] | None) -> dict[str, Any]:
    if invitation is None:
        raise LaunchRefused(
            "This registration link is incomplete, has expired, or has been used.",
            "Ask this server's operator to make one with “grader lti invite”.",
            403,
        )
    return invitation


def _check(platform: Platform, deployment_ids: Sequence[str]) -> None:
    names = [("issuer", platform.issuer), ("client id", platform.client_id)]
    for what, name in names + [("deployment id", name) for name in deployment_ids]:
        if identifier(name) is None:
            raise Invalid(f"The {what} must be one line of 1 to 255 characters.")
    for field in ("auth_url", "token_url", "jwks_url"):
        try:
            check_form(getattr(platform, field))
        except AddressRefused as error:
            raise Invalid(f"--{field.replace('_', '-')}: {error}", field=field) from None


def _find(tx: Transaction, issuer: str, client_id: str) -> LtiPlatform | None:
    return tx.session.scalar(select(LtiPlatform).filter_by(issuer=issuer, client_id=client_id))


def _insert(tx: Transaction, platform: Platform, learns_deployments: bool) -> LtiPlatform:
    row = LtiPlatform(
        **asdict(platform),
        learns_deployments=learns_deployments,
        lease_until=tx.now,
        created_at=tx.now,
    )
    tx.session.add(row)
    tx.session.flush()
    return row


def _tenants(tx: Transaction, row: LtiPlatform) -> dict[str, LtiTenant]:
    query = select(LtiTenant).filter_by(platform_id=row.id).order_by(LtiTenant.deployment_id)
    return {tenant.deployment_id: tenant for tenant in tx.session.scalars(query)}
