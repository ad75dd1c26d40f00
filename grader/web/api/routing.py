"""Declares a route from its function's signature, which also gives its OpenAPI description.

A parameter named `body`, `query` or `headers` is validated by the Pydantic model that annotates
it, `upload` is the raw body, and `actor` is the holder of the bearer token. A route with no `actor`
needs no token. The return annotation is the reply's schema.
"""

import codecs
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, Generic, TypeVar, get_args, get_origin, get_type_hints

from apiflask import APIBlueprint
from flask import Response, current_app, request
from pydantic import BaseModel, ConfigDict, Field
from pydantic_core import from_json, to_json
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge

from grader.course.people.sign_in.credentials import token_actor
from grader.course.service.access import Actor
from grader.course.service.errors import Invalid, NotSignedIn
from grader.course.service.paging import LARGEST_PAGE, LAST_PAGE, Paging
from grader.course.service.service import Service

PREFIX = "/api/v1"

View = TypeVar("View", bound=Callable[..., Any])
Value = TypeVar("Value")

_LOCATIONS = {"body": "json", "query": "query", "headers": "headers"}


class Body(BaseModel):
    # A misspelt field must not be dropped in silence: it may be a due date.
    model_config = ConfigDict(
        extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


class OptionalBody(Body):
    """Has no required field, so a request may send no body at all."""


class Query(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class PageQuery(Query):
    page: int = Field(default=1, ge=1, le=LAST_PAGE)
    per_page: int = Field(default=100, ge=1, le=LARGEST_PAGE)

    @property
    def paging(self) -> Paging:
        return Paging(self.page, self.per_page)


@dataclass(frozen=True)
class FoundOrMade(Generic[Value]):
    """Answered with 201 if it is new, and otherwise 200."""

    value: Value
    created: bool


@dataclass(frozen=True)
class Download:
    content: bytes
    filename: str


@dataclass(frozen=True)
class Operation:
    """The facts about a route that the OpenAPI document needs and APIFlask does not gather."""

    statuses: tuple[int, ...]
    reply: Any
    media_type: str
    needs_token: bool
    takes_upload: bool
    needs_body: bool


def service() -> Service:
    found: Service = current_app.extensions["service"]
    return found


def bearer_token() -> str:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


class Routes:
    def __init__(self, tag: str) -> None:
        self.blueprint = APIBlueprint(f"api_{tag.lower()}", __name__, tag=tag, url_prefix=PREFIX)

    def __call__(
        self, request_line: str, status: int = 200, media_type: str = "application/json"
    ) -> Callable[[View], View]:
        """`request_line` is a method and a path, such as `GET /courses/<course_id>`."""
        method, path = request_line.split()

        def register(function: View) -> View:
            hints = get_type_hints(function)
            operation = _operation(hints, status, media_type)
            view = unread = _replying(function, operation)
            for name, location in _LOCATIONS.items():
                if name in hints:
                    view = self.blueprint.input(hints[name], location, arg_name=name)(view)
            admit = _admitting(view, hints, None if operation.needs_body else unread)
            view = self.blueprint.doc(operation_id=function.__name__)(admit)
            view.operation = operation  # type: ignore[attr-defined]
            self.blueprint.add_url_rule(path, view_func=view, methods=[method])
            return function

        return register


def _operation(hints: dict[str, Any], status: int, media_type: str) -> Operation:
    reply, statuses = hints["return"], [status]
    if reply is type(None):
        statuses = [204]
    elif get_origin(reply) is FoundOrMade:
        reply, statuses = get_args(reply)[0], [200, 201]
    needs_body = not issubclass(hints.get("body", Body), OptionalBody)
    return Operation(
        tuple(statuses), reply, media_type, "actor" in hints, "upload" in hints, needs_body
    )


def _admitting(
    view: Callable[..., Any], hints: dict[str, Any], without_body: Callable[..., Any] | None
) -> Callable[..., Any]:
    """Checks the token before the body is looked at."""

    @wraps(view)
    def admit(**arguments: Any) -> Any:
        if "actor" in hints:
            arguments["actor"] = _authenticate()
        if without_body and not _whole_body():
            return without_body(**arguments, body=hints["body"]())
        if "body" in hints:
            _require_json_object()
        if "upload" in hints:
            arguments["upload"] = _whole_body()
        return view(**arguments)

    return admit


def _replying(function: Callable[..., Any], operation: Operation) -> Callable[..., Any]:
    @wraps(function)
    def reply(**arguments: Any) -> Response:
        value, status = function(**arguments), operation.statuses[0]
        if isinstance(value, FoundOrMade):
            value, status = value.value, 201 if value.created else 200
        if value is None:
            response = Response(status=status)
            del response.content_type
        elif isinstance(value, Download):
            response = Response(value.content, status, mimetype=operation.media_type)
            response.headers.set("Content-Disposition", "attachment", filename=value.filename)
        else:
            response = Response(to_json(value), status, mimetype=operation.media_type)
        response.headers["Cache-Control"] = "no-store"
        return response

    return reply


def _authenticate() -> Actor:
    token = bearer_token()
    if not token:
        raise NotSignedIn("Send a token in the header `Authorization: Bearer TOKEN`.")
    actor = token_actor(service(), token)
    if actor is None:
        raise NotSignedIn("That token is unknown, or has been revoked.")
    return actor


def _whole_body() -> bytes:
    data = request.get_data()
    limit = request.max_content_length
    # A chunked body states no length, and is cut off at the limit without complaint.
    if request.content_length is None and limit is not None and len(data) >= limit:
        raise RequestEntityTooLarge(f"The request is over the limit of {limit // 10**6} MB.")
    return data


def _require_json_object() -> None:
    """Flask's own reading names no cause, and overflows the stack on deep nesting."""
    try:
        parsed = from_json(_whole_body().removeprefix(codecs.BOM_UTF8), allow_inf_nan=False)
    except ValueError as error:
        raise BadRequest(f"The body is not JSON that can be read: {error}.") from None
    if not isinstance(parsed, dict):
        raise Invalid("The body must be a JSON object.")
