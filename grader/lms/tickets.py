"""Secrets that carry a browser from one step to the next, each good once."""

import hashlib
import secrets
from datetime import timedelta
from typing import Any, Literal

from sqlalchemy import ColumnElement, delete, select

from grader.course.service.service import Service, Transaction
from grader.store.lms_tables import LtiTicket

TicketKind = Literal["invitation", "login", "launch", "picker", "figures"]


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue(tx: Transaction, kind: TicketKind, content: dict[str, Any], lifetime: timedelta) -> str:
    secret = secrets.token_urlsafe(32)
    restore(tx, kind, secret, content, lifetime)
    return secret


def restore(
    tx: Transaction, kind: TicketKind, secret: str, content: dict[str, Any], lifetime: timedelta
) -> None:
    """Puts back a ticket that was taken for a step that then failed."""
    expires_at = tx.now + lifetime
    tx.session.add(
        LtiTicket(digest=digest(secret), kind=kind, content=content, expires_at=expires_at)
    )


def peek(tx: Transaction, kind: TicketKind, secret: str) -> dict[str, Any] | None:
    return tx.session.scalars(select(LtiTicket.content).where(*_is_live(tx, kind, secret))).first()


def take(tx: Transaction, kind: TicketKind, secret: str) -> dict[str, Any] | None:
    """Of any number of simultaneous callers, one gets the content."""
    taking = delete(LtiTicket).where(*_is_live(tx, kind, secret)).returning(LtiTicket.content)
    return tx.session.scalars(taking).first()


def remove_expired(service: Service) -> None:
    with service.write() as tx:
        tx.session.execute(delete(LtiTicket).where(LtiTicket.expires_at <= tx.now))


def _is_live(tx: Transaction, kind: TicketKind, secret: str) -> list[ColumnElement[bool]]:
    return [
        LtiTicket.digest == digest(secret),
        LtiTicket.kind == kind,
        LtiTicket.expires_at > tx.now,
    ]
