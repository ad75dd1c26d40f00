"""A verified launch's claims, as plain values."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from grader.lms.protocol import fields
from grader.lms.protocol import vocabulary as lti
from grader.lms.protocol.addresses import check_form, origin
from grader.lms.protocol.errors import ASK_ADMINISTRATOR, AddressRefused, LaunchRefused
from grader.lms.protocol.products import LmsProduct, recognise
from grader.lms.protocol.roles import LmsRole, course_role

CUSTOM_VARIABLES = {
    "course_history": "$Context.id.history",
    "due_at": "$ResourceLink.submission.endDateTime",
    "canvas_due_at": "$Canvas.assignment.dueAt.iso8601",
    "opens_at": "$ResourceLink.available.startDateTime",
    "closes_at": "$ResourceLink.available.endDateTime",
}
"""What we ask each LMS to fill in, under the names by which `read_launch` finds it."""


@dataclass(frozen=True)
class User:
    sub: str
    role: LmsRole | None
    name: str = ""
    email: str = ""
    student_id: str | None = None
    surname: str = ""
    login: str = ""
    """Moodle's username."""


@dataclass(frozen=True)
class Dates:
    opens_at: datetime | None = None
    due_at: datetime | None = None
    closes_at: datetime | None = None


@dataclass(frozen=True)
class Gradebook:
    scopes: tuple[str, ...] = ()
    columns_url: str | None = None
    column_url: str | None = None
    declined: bool = False
    """Whether the teacher has chosen that this link has no grade."""


@dataclass(frozen=True)
class ContentRequest:
    """The LMS asks the instructor to pick something."""

    return_url: str
    accepts_links: bool
    accepts_many: bool
    accepts_column: bool
    data: Any = None
    product: LmsProduct | None = None


@dataclass(frozen=True)
class Launch:
    deployment_id: str
    product: LmsProduct | None
    school: str | None
    """Canvas's root account, which holds many deployments."""
    user: User
    context_id: str
    context_title: str
    earlier_context_ids: tuple[str, ...]
    """The courses that this one was copied from, newest first."""
    link_id: str | None
    link_title: str
    assignment: str | None
    dates: Dates
    gradebook: Gradebook
    roster_url: str | None
    content_request: ContentRequest | None
    origins: frozenset[str]
    """Origins that the LMS's signature vouches for as its own."""


def read_launch(claims: Mapping[str, Any]) -> Launch:
    kind = _message_type(claims)
    deployment_id = _required(claims.get(lti.CORE + "deployment_id"), "deployment id")
    if not isinstance(claims.get(lti.CORE + "roles"), list):
        raise LaunchRefused("The launch has no list of roles.", ASK_ADMINISTRATOR)
    user = read_user(
        claims,
        sub=_subject(claims),
        roles=claims[lti.CORE + "roles"],
        student_id=fields.section(claims.get(lti.CORE + "lis")).get("person_sourcedid"),
    )
    link = fields.section(claims.get(lti.CORE + "resource_link"))
    picking = kind == lti.DEEP_LINKING_REQUEST
    link_id = None if picking else _required(link.get("id"), "resource link id")
    product = _product(claims)
    content_request = _content_request(claims, product) if picking else None
    context = fields.section(claims.get(lti.CORE + "context"))
    # Outside any course, a link or an instructor's choice stands as a course of its own.
    outside = f"user:{user.sub}" if picking else f"link:{link_id}"
    custom = fields.section(claims.get(lti.CORE + "custom"))
    history = (fields.filled(custom.get("course_history")) or "").split(",")
    gradebook = _gradebook(claims, product)
    roster = fields.section(claims.get(lti.ROSTER_CLAIM))
    roster_url = fields.address(roster.get("context_memberships_url"))
    presentation = fields.section(claims.get(lti.CORE + "launch_presentation"))
    guid = fields.section(claims.get(lti.CORE + "tool_platform")).get("guid")
    return Launch(
        deployment_id=deployment_id,
        product=product,
        school=fields.identifier(guid) if product == "canvas" else None,
        user=user,
        context_id=_required(context.get("id"), "course id") if context else outside[:255],
        context_title=fields.label(context.get("title")) or fields.label(context.get("label")),
        earlier_context_ids=tuple(earlier.strip() for earlier in history if earlier.strip()),
        link_id=link_id,
        link_title=fields.label(link.get("title")),
        assignment=fields.filled(custom.get("assignment")),
        dates=_dates(custom),
        gradebook=gradebook,
        roster_url=roster_url,
        content_request=content_request,
        origins=origins_of(
            fields.address(presentation.get("return_url")),
            gradebook.columns_url,
            gradebook.column_url,
            roster_url,
            content_request.return_url if content_request else None,
        ),
    )


def read_user(details: Mapping[str, Any], *, sub: str, roles: object, student_id: object) -> User:
    """Launches and rosters name these fields alike, and either may leave them all out."""
    parts = [fields.label(details.get(part)) for part in ("given_name", "family_name")]
    login = fields.section(details.get(lti.CORE + "ext")).get("user_username")
    return User(
        sub=sub,
        role=course_role(fields.words(roles)),
        name=fields.label(details.get("name")) or fields.label(" ".join(parts)),
        email=fields.label(details.get("email"), longest=254),
        student_id=fields.identifier(fields.filled(student_id)),
        surname=parts[1],
        login=fields.label(login or details.get("ext_user_username")),
    )


def origins_of(*urls: str | None) -> frozenset[str]:
    origins = set()
    for url in filter(None, urls):
        try:
            check_form(url)
        except AddressRefused:
            continue
        origins.add(origin(url))
    return frozenset(origins)


def _message_type(claims: Mapping[str, Any]) -> str:
    if claims.get(lti.CORE + "version") != lti.VERSION:
        raise LaunchRefused("The launch is not of LTI version 1.3.0.", ASK_ADMINISTRATOR)
    kind = fields.label(claims.get(lti.CORE + "message_type"))
    if kind not in (lti.RESOURCE_LINK_REQUEST, lti.DEEP_LINKING_REQUEST):
        raise LaunchRefused(f"Launches of the type {kind!r} are not supported.", ASK_ADMINISTRATOR)
    return kind


def _required(value: object, what: str) -> str:
    found = fields.identifier(value)
    if found is None:
        raise LaunchRefused(f"The launch has no usable {what}.", ASK_ADMINISTRATOR)
    return found


def _subject(claims: Mapping[str, Any]) -> str:
    if claims.get("sub") in (None, ""):
        remedy = "Sign in to your LMS, then open the link again."
        raise LaunchRefused("You are visiting this course without being signed in.", remedy, 403)
    return _required(claims["sub"], "user id")


def _dates(custom: Mapping[str, Any]) -> Dates:
    return Dates(
        opens_at=fields.moment(custom.get("opens_at")),
        # Canvas's own variable is the one documented to follow the student who launches.
        due_at=fields.moment(custom.get("canvas_due_at")) or fields.moment(custom.get("due_at")),
        closes_at=fields.moment(custom.get("closes_at")),
    )


def _product(claims: Mapping[str, Any]) -> LmsProduct | None:
    def text(claim: str, name: str) -> str | None:
        return fields.address(fields.section(claims.get(claim)).get(name))

    return recognise(
        text(lti.CORE + "tool_platform", "product_family_code"),
        fields.label(claims.get("iss")),
        text(lti.GRADES_CLAIM, "lineitems"),
        text(lti.ROSTER_CLAIM, "context_memberships_url"),
        text(lti.DEEP_LINKING + "deep_linking_settings", "deep_link_return_url"),
    )


def _gradebook(claims: Mapping[str, Any], product: LmsProduct | None) -> Gradebook:
    endpoint = fields.section(claims.get(lti.GRADES_CLAIM))
    columns_url = fields.address(endpoint.get("lineitems"))
    column_url = fields.address(endpoint.get("lineitem"))
    # Moodle also names no column when an activity has two, but then it offers basic outcomes.
    ungraded = columns_url and not column_url and lti.OUTCOMES_CLAIM not in claims
    return Gradebook(
        scopes=fields.words(endpoint.get("scope")),
        columns_url=columns_url,
        column_url=column_url,
        declined=product == "moodle" and bool(ungraded),
    )


def _content_request(claims: Mapping[str, Any], product: LmsProduct | None) -> ContentRequest:
    settings = fields.section(claims.get(lti.DEEP_LINKING + "deep_linking_settings"))
    return_url = fields.address(settings.get("deep_link_return_url")) or ""
    try:
        check_form(return_url)
    except AddressRefused as error:
        reason = f"The LMS gave no usable address to send your choice to. {error}"
        raise LaunchRefused(reason, ASK_ADMINISTRATOR) from None
    return ContentRequest(
        return_url=return_url,
        accepts_links="ltiResourceLink" in fields.words(settings.get("accept_types")),
        # Open edX says that it does, and then gives them all one link and one column.
        accepts_many=settings.get("accept_multiple") in (True, "true") and product != "openedx",
        accepts_column=settings.get("accept_lineitem") not in (False, "false"),
        data=settings.get("data"),
        product=product,
    )
