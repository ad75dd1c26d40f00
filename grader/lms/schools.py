"""Decides which deployments of an LMS are let in, and which of them are one school.

Canvas makes a deployment for each course or account that an app is installed in, and several
schools may share a client id. Its launches name the school's root account, so deployments that
name the same one share people and courses. In any other LMS a deployment stands alone.
"""

from sqlalchemy import ColumnElement, Select, select

from grader.course.service.inputs import is_id
from grader.course.service.service import Transaction
from grader.lms.protocol.errors import LaunchRefused
from grader.lms.protocol.messages import Launch, origins_of
from grader.lms.protocol.products import LmsProduct, recognise
from grader.lms.registrations import tenant_of
from grader.store.lms_tables import LtiContext, LtiLink, LtiPlatform, LtiTenant
from grader.store.tables import Assignment


def admitted_tenant(tx: Transaction, platform: LtiPlatform, launch: Launch) -> str:
    tenant = tx.session.scalar(
        select(LtiTenant).filter_by(platform_id=platform.id, deployment_id=launch.deployment_id)
    )
    _place_earlier_deployments(tx, platform, launch)
    if tenant is None and (platform.learns_deployments or _continues(tx, platform, launch)):
        tenant = tenant_of(tx, platform.id, launch.deployment_id)
    if tenant is None or not tenant.enabled:
        raise LaunchRefused(
            f"The deployment “{launch.deployment_id}” of this LMS is not registered here.",
            "Ask this server's operator to add it with “grader lti add”.",
            403,
        )
    tenant.product = launch.product or tenant.product
    tenant.school = tenant.school or launch.school
    return tenant.id


def same_school(tx: Transaction, tenant_id: str) -> Select[str]:
    """A query for the ids of this tenant and of the others of its school."""
    tenant = tx.session.get_one(LtiTenant, tenant_id)
    query = select(LtiTenant.id).correlate(None)
    if tenant.school is None:
        return query.filter_by(id=tenant_id)
    return query.filter_by(platform_id=tenant.platform_id, school=tenant.school)


def product_of(tx: Transaction, tenant_id: str) -> LmsProduct | None:
    tenant = tx.session.get_one(LtiTenant, tenant_id)
    platform = tx.session.get_one(LtiPlatform, tenant.platform_id)
    return recognise(tenant.product, platform.issuer, platform.auth_url)


def _continues(tx: Transaction, platform: LtiPlatform, launch: Launch) -> bool:
    """Whether the launch is from a course that is let in, or from a copy of one in its school."""
    if launch.school is None:
        return False
    related = _is_or_precedes(launch)
    if is_id(named_id := (launch.assignment or "").lower()):
        related |= LtiContext.course_id.in_(select(Assignment.course_id).filter_by(id=named_id))
    query = _contexts(platform).where(related, LtiTenant.school == launch.school, LtiTenant.enabled)
    return tx.session.scalar(query.limit(1)) is not None


def _place_earlier_deployments(tx: Transaction, platform: LtiPlatform, launch: Launch) -> None:
    """Finds the school of a deployment that has had no launch since schools were first recorded.

    An instructor can type any course history, so the course's services must also be on this
    school's own domain.
    """
    if launch.school is None:
        return
    here = origins_of(launch.roster_url, launch.gradebook.columns_url)
    unplaced = _contexts(platform).where(_is_or_precedes(launch), LtiTenant.school.is_(None))
    for context in tx.session.scalars(unplaced).all():
        urls = tx.session.scalars(select(LtiLink.columns_url).filter_by(context_id=context.id))
        if here & origins_of(context.roster_url, *urls):
            tx.session.get_one(LtiTenant, context.tenant_id).school = launch.school
    tx.session.flush()


def _contexts(platform: LtiPlatform) -> Select[LtiContext]:
    return select(LtiContext).join(LtiTenant).where(LtiTenant.platform_id == platform.id)


def _is_or_precedes(launch: Launch) -> ColumnElement[bool]:
    return LtiContext.lms_id.in_((launch.context_id, *launch.earlier_context_ids))
