"""Registrations with LMSs, their courses and links, and the outbox of scores."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import (
    ForeignKey,
    ForeignKeyConstraint,
    UniqueConstraint,
    false,
    func,
    literal,
    select,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Mapped, Session, mapped_column

from grader.store.base import Base, UtcDateTime, new_id
from grader.store.tables import IssuedVariant, Person


class LtiKey(Base):
    """One of our own signing keys."""

    __tablename__ = "lti_keys"

    kid: Mapped[str] = mapped_column(primary_key=True)
    private_pem: Mapped[str]
    signs_from: Mapped[datetime]


class LtiTicket(Base):
    """A step of a sign-in or a registration, good once. Only the secret's digest is kept."""

    __tablename__ = "lti_tickets"

    digest: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str]
    content: Mapped[dict[str, Any]]
    expires_at: Mapped[datetime] = mapped_column(index=True)


class LtiPlatform(Base):
    __tablename__ = "lti_platforms"
    __table_args__ = (UniqueConstraint("issuer", "client_id"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    issuer: Mapped[str]
    client_id: Mapped[str]
    auth_url: Mapped[str]
    token_url: Mapped[str]
    jwks_url: Mapped[str]
    token_audience: Mapped[str | None]
    private_network: Mapped[bool]
    learns_deployments: Mapped[bool]
    """Whether a deployment is let in at its first launch, without having been named."""
    lease_holder: Mapped[str | None]
    lease_until: Mapped[datetime]
    """Scores go to an LMS one at a time, from whichever worker holds this lease."""
    created_at: Mapped[datetime]


class LtiTenant(Base):
    """An issuer, a client id and a deployment id together. Only one school's share anything."""

    __tablename__ = "lti_tenants"
    __table_args__ = (UniqueConstraint("platform_id", "deployment_id"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    platform_id: Mapped[str] = mapped_column(ForeignKey("lti_platforms.id", ondelete="CASCADE"))
    deployment_id: Mapped[str]
    product: Mapped[str | None]
    """Which LMS it is, where its launches have shown that."""
    school: Mapped[str | None]
    """The guid of Canvas's root account, from the first launch."""
    enabled: Mapped[bool] = mapped_column(default=True)
    outages: Mapped[int] = mapped_column(default=0)
    """Calls in a row that found the LMS down or throttling."""
    outage: Mapped[str | None]
    paused_until: Mapped[datetime | None]


class LtiContext(Base):
    """A course in an LMS, and the course here that stands for it."""

    __tablename__ = "lti_contexts"
    __table_args__ = (UniqueConstraint("tenant_id", "lms_id", "term"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    tenant_id: Mapped[str] = mapped_column(ForeignKey("lti_tenants.id", ondelete="CASCADE"))
    lms_id: Mapped[str]
    term: Mapped[int] = mapped_column(default=0)
    """Raised for each new class, where the LMS reuses a course's ids."""
    ended: Mapped[bool] = mapped_column(default=False)
    course_id: Mapped[str] = mapped_column(
        ForeignKey("courses.id", ondelete="CASCADE"), unique=True
    )
    roster_url: Mapped[str | None]
    roster_due_at: Mapped[datetime | None] = mapped_column(index=True)
    roster_drops: Mapped[bool] = mapped_column(default=False)
    """Whether the sync that is due was asked for, and so may drop students."""
    roster_synced_at: Mapped[datetime | None]
    roster_problem: Mapped[str | None]


class LtiMember(Base):
    """Someone whom the LMS has shown to be in a course, by a launch or by its roster."""

    __tablename__ = "lti_members"
    # Hung from the identity and not the person, so that it follows when two people are joined.
    __table_args__ = (
        ForeignKeyConstraint(
            ["scope", "sub"], ["identities.scope", "identities.value"], ondelete="CASCADE"
        ),
    )

    scope: Mapped[str] = mapped_column(primary_key=True)
    sub: Mapped[str] = mapped_column(primary_key=True)
    context_id: Mapped[str] = mapped_column(
        ForeignKey("lti_contexts.id", ondelete="CASCADE"), primary_key=True, index=True
    )
    role: Mapped[str]
    email: Mapped[str] = mapped_column(default="", server_default="")
    """The address that the LMS last sent."""
    was_staff: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Stays set when a teacher switches role to student."""
    launched_at: Mapped[datetime | None]


class LtiCopy(Base):
    """The assignment that a copied course has in place of the one that its links name."""

    __tablename__ = "lti_copies"

    named_id: Mapped[str] = mapped_column(primary_key=True)
    context_id: Mapped[str] = mapped_column(
        ForeignKey("lti_contexts.id", ondelete="CASCADE"), primary_key=True
    )
    assignment_id: Mapped[str] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    created_at: Mapped[datetime]


class LtiLink(Base):
    __tablename__ = "lti_links"
    __table_args__ = (UniqueConstraint("context_id", "lms_id"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    context_id: Mapped[str] = mapped_column(ForeignKey("lti_contexts.id", ondelete="CASCADE"))
    lms_id: Mapped[str]
    title: Mapped[str]
    assignment_id: Mapped[str] = mapped_column(
        ForeignKey("assignments.id", ondelete="CASCADE"), index=True
    )
    names_assignment: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Whether its launches name the assignment. If not, only this row knows it."""
    graded: Mapped[bool] = mapped_column(default=False)
    """Whether scores are sent through this link."""
    column_url: Mapped[str | None]
    column_named: Mapped[bool] = mapped_column(default=False)
    """Whether a launch gave the column, or we are to find or make it with the first score."""
    columns_url: Mapped[str | None]
    scopes: Mapped[list[Any]] = mapped_column(default=list)
    outages: Mapped[int] = mapped_column(default=0, server_default="0")
    """Calls in a row about this link's column that failed, as when it is locked."""
    outage: Mapped[str | None]
    paused_until: Mapped[datetime | None]


class LtiScore(Base):
    """The outbox. A row says that a total has changed; the total is read when it is sent."""

    __tablename__ = "lti_scores"

    link_id: Mapped[str] = mapped_column(
        ForeignKey("lti_links.id", ondelete="CASCADE"), primary_key=True
    )
    person_id: Mapped[str] = mapped_column(
        ForeignKey("people.id", ondelete="CASCADE"), primary_key=True, index=True
    )
    revision: Mapped[int] = mapped_column(default=0)
    """Raised by each change, so that one made during a delivery is not taken as delivered."""
    due_at: Mapped[datetime | None] = mapped_column(index=True)
    """Unset once the score has arrived, or when only a person can get it further."""
    waiting_since: Mapped[datetime | None] = mapped_column(index=True)
    """Unset once the score has arrived."""
    failures: Mapped[int] = mapped_column(default=0)
    problem: Mapped[str | None]
    stamp: Mapped[datetime | None]
    """The timestamp last posted, whether or not a reply came."""
    sent_at: Mapped[datetime | None]
    """Set while the LMS is known to hold `sent_points` out of `sent_maximum`."""
    sent_points: Mapped[float | None]
    sent_maximum: Mapped[float | None]
    sent_submitted_at: Mapped[datetime | None]
    withheld_at: Mapped[datetime | None] = mapped_column(index=True)
    """Set while the total is kept back, because its student may not see it yet."""


def queue_scores(
    session: Session,
    assignment_id: str,
    person_ids: Iterable[str] | None = None,
    now: datetime | None = None,
) -> None:
    """Call in the transaction that changes these people's totals, or everyone's."""
    now = now or datetime.now(UTC)
    session.flush()
    if person_ids is None:
        whose = Person.id.in_(
            select(IssuedVariant.person_id).filter_by(assignment_id=assignment_id)
        )
    else:
        whose = Person.id.in_(list(person_ids))
    moment = literal(now, UtcDateTime)
    rows = (
        select(LtiLink.id, Person.id, moment, moment)
        .join(Person, whose)
        .where(LtiLink.assignment_id == assignment_id, LtiLink.graded)
        # One order for all, so that two transactions cannot each wait for the other.
        .order_by(LtiLink.id, Person.id)
    )
    on_sqlite = session.get_bind().dialect.name == "sqlite"
    insert = sqlite.insert(LtiScore) if on_sqlite else postgresql.insert(LtiScore)
    session.execute(
        insert.from_select(
            ["link_id", "person_id", "due_at", "waiting_since"], rows
        ).on_conflict_do_update(
            index_elements=["link_id", "person_id"],
            set_={
                "revision": LtiScore.revision + 1,
                "due_at": moment,
                "waiting_since": func.coalesce(LtiScore.waiting_since, moment),
                "failures": 0,
            },
        )
    )
