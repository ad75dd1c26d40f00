"""Errors as RFC 9457 problem documents."""

import json
import logging
from dataclasses import asdict, dataclass
from http import HTTPStatus

from apiflask import HTTPError
from flask import Response
from sqlalchemy.exc import IntegrityError, NoResultFound
from werkzeug.exceptions import HTTPException

from grader.course.service.errors import Fault, Refusal
from grader.store.database import OUTAGES

_log = logging.getLogger(__name__)

PROBLEM_JSON = "application/problem+json"
_FAULTS_SHOWN = 50
_LONGEST_FIELD = 200
_CODES = {
    400: "bad-request",
    404: "not-found",
    405: "method-not-allowed",
    413: "too-large",
    429: "too-many-requests",
}
_REWORDED = {
    "Extra inputs are not permitted": (
        "There is no such field. /api/v1/openapi.json lists those that this request takes."
    ),
}


@dataclass(frozen=True)
class ProblemDocument:
    type: str
    title: str
    status: int
    detail: str
    code: str
    """A stable name for the cause, such as `no-attempts-left`."""
    errors: list[Fault]


def problem_response(error: Exception) -> Response:
    status, code, detail, faults = _describe(error)
    document = ProblemDocument(
        "about:blank", HTTPStatus(status).phrase, status, detail, code, faults[:_FAULTS_SHOWN]
    )
    # Escaped to ASCII, since a message may quote text that UTF-8 cannot hold.
    response = Response(json.dumps(asdict(document)), status, content_type=PROBLEM_JSON)
    if isinstance(error, HTTPException):
        for name, value in error.get_headers():
            response.headers.setdefault(name, value)
    if isinstance(error, Refusal) and error.retry_after is not None:
        response.headers["Retry-After"] = str(error.retry_after)
    if status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    if status in (429, 503):
        response.headers.setdefault("Retry-After", "5")
    return response


def _describe(error: Exception) -> tuple[int, str, str, list[Fault]]:
    if isinstance(error, Refusal):
        return error.status, error.code, error.message, list(error.faults)
    if isinstance(error, HTTPError) and error.status_code == 422:
        faults = _validation_faults(error)
        place = f"{faults[0].field}: " if faults[0].field else ""
        return 422, "invalid", f"{place}{faults[0].message}", faults
    if isinstance(error, HTTPException):
        status = error.code or 500
        return status, _CODES.get(status, "refused"), error.description or error.name, []
    if isinstance(error, NoResultFound | IntegrityError):
        _log.warning("An API request met a simultaneous change", exc_info=error)
        return 409, "conflict", "Something that this needs has just been changed or deleted.", []
    if isinstance(error, OUTAGES):
        _log.error("The database is not answering: %s", type(error).__name__)
        return 503, "unavailable", "The database is not answering. Try again shortly.", []
    _log.error("An API request failed", exc_info=error)
    return 500, "internal", "The fault is the server's, and has been logged.", []


def _validation_faults(error: HTTPError) -> list[Fault]:
    return [
        Fault(
            _REWORDED.get(message, f"{message}."),
            None if field == "_schema" else field[:_LONGEST_FIELD],
        )
        for by_field in error.detail.values()
        for field, messages in by_field.items()
        for message in messages
    ]
