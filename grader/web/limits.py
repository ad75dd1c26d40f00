"""Limits on the size of a request and on how often it may be made.

A whole campus may share one address, so the tight limits are on a person or a token, and an address
is held only against floods and against failures.
"""

import hmac
from contextlib import suppress
from dataclasses import dataclass
from time import monotonic

from flask import Flask, Response, current_app, request, session
from limits import RateLimitItem, RateLimitItemPerSecond
from werkzeug.exceptions import RequestEntityTooLarge, TooManyRequests

from grader.web.counting import Counts
from grader.web.json_errors import problem_response

LARGEST_BODY = 1_000_000
LARGEST_ROSTER = 5_000_000
_MOST_DISCARDED = 64_000_000
_DISCARD_SECONDS = 5


@dataclass(frozen=True)
class Limit:
    of: str
    most: int
    seconds: int = 60

    def spend(self, key: str) -> None:
        """Counts one use, and refuses it if that is one too many."""
        if wait := self.count(key):
            raise self.refusal(wait)

    def count(self, key: str) -> int:
        """Counts one use. Returns the seconds to wait, if that was one too many."""
        return _counts().spend(self._item(), self._digest(key))

    def wait(self, key: str) -> int:
        """The seconds until another use is allowed. Counts nothing."""
        return _counts().check(self._item(), self._digest(key))

    def refusal(self, wait: int) -> TooManyRequests:
        message = f"Too many {self.of}. Try again in {wait} seconds."
        return TooManyRequests(message, retry_after=wait)

    def _item(self) -> RateLimitItem:
        return RateLimitItemPerSecond(self.most, self.seconds)

    def _digest(self, key: str) -> str:
        """A key may be a secret, and as long as a header. Two sites may share one Redis."""
        text = f"{self.of} {key}".encode("utf-8", "surrogatepass")
        return hmac.digest(current_app.config["SECRET_KEY"].encode(), text, "sha256")[:16].hex()


ADDRESS = Limit("requests from this address", 120_000)
TOKEN = Limit("requests with this token", 60_000)
BROWSER = Limit("requests from this browser", 900)
BAD_TOKENS = Limit("bad tokens from this address", 300)
GUESSES = Limit("wrong passwords", 10, seconds=300)
WRONG_CODES = Limit("wrong access codes", 10)
PAUSES = Limit("wrong passwords", 1, seconds=300)
FAILED_SIGN_INS = Limit("failed sign-ins from this address", 600, seconds=600)
NEW_ACCOUNTS = Limit("new accounts from this address", 1500, seconds=600)


def client_address() -> str:
    return request.remote_addr or "unknown"


def install(app: Flask) -> None:
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_BODY
    app.config["MAX_FORM_MEMORY_SIZE"] = LARGEST_ROSTER
    app.extensions["limits"] = Counts(app.extensions["service"].settings.broker_url)
    app.before_request(_limit_size)
    app.before_request(_limit_rate)
    app.after_request(_discard_refused_body)
    app.after_request(_limit_bad_tokens)


def _counts() -> Counts:
    counts: Counts = current_app.extensions["limits"]
    return counts


def _limit_size() -> None:
    largest = LARGEST_ROSTER if request.path.endswith("/roster") else LARGEST_BODY
    request.max_content_length = largest
    if (request.content_length or 0) > largest:
        raise RequestEntityTooLarge(f"The request is over the limit of {largest // 10**6} MB.")


def _limit_rate() -> None:
    if request.endpoint == "static":
        return
    # The narrow limits come first, so that one refused caller uses up nothing of their neighbours'.
    if request.path.startswith("/api/"):
        TOKEN.spend(request.headers.get("Authorization") or client_address())
    elif browser := session.get("person") or session.get("csrf"):
        BROWSER.spend(browser)
    ADDRESS.spend(client_address())


def _limit_bad_tokens(response: Response) -> Response:
    """Judged after the token was checked, so that a good token at the same address still works."""
    if response.status_code == 401 and request.path.startswith("/api/"):
        try:
            BAD_TOKENS.spend(client_address())
        except TooManyRequests as refusal:
            return problem_response(refusal)
    return response


def _discard_refused_body(response: Response) -> Response:
    """gunicorn drops a connection that has much left unread, and does not say that it will.

    The caller would then lose this refusal, or their next request.
    """
    # Without this promise, reading past the body's end would wait for the next request.
    ends = "wsgi.input_terminated" in request.environ
    if response.status_code >= 400 and ends and (request.content_length or 0) <= _MOST_DISCARDED:
        left, deadline = _MOST_DISCARDED, monotonic() + _DISCARD_SECONDS
        # Each server has errors of its own for a broken body, and the reply is already settled.
        with suppress(Exception):
            while (part := request.input_stream.read(2**16)) and monotonic() < deadline:
                if (left := left - len(part)) < 0:
                    break
    return response
