"""Reads what a page sent, and shows a refused form again with what was typed."""

import math
import re
from collections.abc import Callable
from datetime import UTC, datetime
from functools import wraps
from typing import Any
from urllib.parse import urlencode

from flask import Flask, Response, flash, g, make_response, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.course.service.errors import Conflict, Invalid, Refusal
from grader.course.service.paging import LARGEST_PAGE, LAST_PAGE, Paging

PageView = Callable[..., ResponseReturnValue]

EVERYTHING = Paging(per_page=LARGEST_PAGE)

_LARGEST_WHOLE_NUMBER = 2**53


def install(app: Flask) -> None:
    app.add_template_global(typed)
    app.add_template_global(page_address)


def shown_again_by(
    page: PageView, *also: type[Refusal], passing: tuple[str, ...] | None = None
) -> Callable[[PageView], PageView]:
    """If the form is refused, `page` is shown with the reason. It gets the same path arguments."""
    shown: tuple[type[Refusal], ...] = (Invalid, Conflict, *also)

    def decorate(view: PageView) -> PageView:
        @wraps(view)
        def guarded(**arguments: Any) -> ResponseReturnValue:
            try:
                return view(**arguments)
            except shown as refusal:
                g.refusal = refusal
                names = arguments if passing is None else passing
                response = make_response(page(**{name: arguments[name] for name in names}))
                response.status_code = refusal.status
                return response

        return guarded

    return decorate


def done(message: str, endpoint: str, **values: Any) -> ResponseReturnValue:
    flash(message)
    return see(endpoint, **values)


def see(endpoint: str, **values: Any) -> ResponseReturnValue:
    return redirect(url_for(endpoint, **values), 303)


def download(contents: str | bytes, name: str, mimetype: str) -> Response:
    plain_name = re.sub(r"[^A-Za-z0-9._]+", "-", name)
    response = Response(contents, mimetype=mimetype)
    response.headers["Content-Disposition"] = f'attachment; filename="{plain_name}"'
    return response


def typed(name: str, stored: object = "") -> object:
    """What a field should hold: what was typed, if its form has just been refused."""
    if "refusal" in g and name in request.form:
        return request.form[name]
    return "" if stored is None else stored


def wants_json() -> bool:
    return request.accept_mimetypes.best == "application/json"


def text(name: str) -> str:
    return request.form.get(name, "")


def ticked(name: str) -> bool:
    return name in request.form


def number(name: str, written: str | None = None) -> float | None:
    written = (text(name) if written is None else written).strip()
    if not written:
        return None
    try:
        value = float(written.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise Invalid(f"“{written[:40]}” is not a number.", field=name)
    return value


def whole_number(name: str, written: str | None = None) -> int | None:
    value = number(name, written)
    if value is None:
        return None
    if not value.is_integer() or abs(value) > _LARGEST_WHOLE_NUMBER:
        raise Invalid(f"Give a whole number, not {value:g}.", field=name)
    return int(value)


def share(name: str) -> float | None:
    """A percentage, as a share from 0 to 1."""
    value = number(name)
    if value is None:
        return None
    if not 0 <= value <= 100:
        raise Invalid("A percentage runs from 0 to 100.", field=name)
    return round(value / 100, 12)


def moment(name: str, stored: datetime | None = None) -> datetime | None:
    """The field shows no seconds, so a time left at the `stored` minute stays exactly as it was."""
    value = _typed_moment(name)
    if value is not None and stored is not None and _is_same_minute(value, stored):
        return stored
    return value


def _deadline(name: str, stored: datetime | None) -> datetime | None:
    """As `moment`, but a newly typed minute counts to its end: 23:59:15 is within 23:59."""
    value = moment(name, stored)
    if value is None or value == stored or value.second or value.microsecond:
        return value
    return value.replace(second=59, microsecond=999_999)


def due_and_closing(
    due_at: datetime | None, closes_at: datetime | None
) -> tuple[datetime | None, datetime | None]:
    """Reads both deadlines, given the stored ones. In one minute, it closes no sooner than due."""
    due_at, closes_at = _deadline("due_at", due_at), _deadline("closes_at", closes_at)
    if due_at and closes_at and _is_same_minute(due_at, closes_at):
        closes_at = max(due_at, closes_at)
    return due_at, closes_at


def _is_same_minute(first: datetime, second: datetime) -> bool:
    return first.timestamp() // 60 == second.timestamp() // 60


def _typed_moment(name: str) -> datetime | None:
    """A script sends the time with its zone. Without scripts, the field is labelled as UTC."""
    written = text(name).strip()
    if not written:
        return None
    try:
        value = datetime.fromisoformat(written)
    except ValueError:
        raise Invalid("Give both a date and a time.", field=name) from None
    return value if value.tzinfo else value.replace(tzinfo=UTC)


def uploaded(name: str) -> tuple[str, bytes]:
    file = request.files.get(name)
    if file is None or not file.filename:
        raise Invalid("Choose a file first.", field=name)
    return file.filename, file.read()


def sent_text(name: str) -> str:
    """One member of a script's JSON request."""
    value = _sent().get(name) or ""
    if not isinstance(value, str):
        raise Invalid(f"The {name} must be text.", field=name)
    return value


def sent_answers() -> dict[str, str]:
    answers = _sent().get("answers")
    if not isinstance(answers, dict) or not all(isinstance(one, str) for one in answers.values()):
        raise Invalid("Each answer must be text.", field="answers")
    return answers


def paging(per_page: int = 100) -> Paging:
    page = request.args.get("page", 1, type=int)
    return Paging(min(max(1, page), LAST_PAGE), per_page)


def page_address(page: int) -> str:
    """This page's own address, with its search kept, at another page of results."""
    query = request.args.copy()
    query["page"] = str(page)
    return f"?{urlencode(list(query.items(multi=True)))}"


def _sent() -> dict[str, Any]:
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        raise Invalid("Send a JSON object.")
    return body
