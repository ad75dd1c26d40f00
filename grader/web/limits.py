"""Limits on the size of a request and on how often it may be made.

A whole campus may share one address, so the tight limits are on a person or a token, and an address
is held only against floods and against failures. Counts are kept in each process.
"""

import hashlib
import math
import time
from dataclasses import dataclass

from flask import Flask, Response, current_app, request, session
from limits import RateLimitItem, parse
from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter
from werkzeug.exceptions import RequestEntityTooLarge, TooManyRequests

LARGEST_BODY = 1_000_000
LARGEST_ROSTER = 5_000_000


@dataclass(frozen=True)
class Limit:
    name: str
    rate: RateLimitItem

    def spend(self, key: str) -> None:
        """Counts one use, and refuses it if that is one too many."""
        if not _limiter().hit(self.rate, self.name, key):
            raise self._refusal(key)

    def check(self, key: str) -> None:
        """Refuses if the limit has been reached, and counts nothing."""
        if not _limiter().test(self.rate, self.name, key):
            raise self._refusal(key)

    def _refusal(self, key: str) -> TooManyRequests:
        ends = _limiter().get_window_stats(self.rate, self.name, key).reset_time
        seconds = max(1, math.ceil(ends - time.time()))
        return TooManyRequests(
            f"Too many {self.name}. Try again in {seconds} seconds.", retry_after=seconds
        )


ADDRESS = Limit("requests from this address", parse("120000/minute"))
TOKEN = Limit("requests with this token", parse("60000/minute"))
BROWSER = Limit("requests from this browser", parse("900/minute"))
FAILED_SIGN_INS = Limit("failed sign-ins from this address", parse("600/10 minutes"))
GUESSES = Limit("wrong passwords", parse("10/5 minutes"))
NEW_ACCOUNTS = Limit("new accounts from this address", parse("1500/10 minutes"))


def client_address() -> str:
    return request.remote_addr or "unknown"


def install(app: Flask) -> None:
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_BODY
    app.config["MAX_FORM_MEMORY_SIZE"] = LARGEST_ROSTER
    app.config["MAX_FORM_PARTS"] = 5000
    app.extensions["limiter"] = FixedWindowRateLimiter(MemoryStorage())
    app.before_request(_limit_size)
    app.before_request(_limit_rate)
    app.after_request(_limit_bad_tokens)


def _limiter() -> FixedWindowRateLimiter:
    limiter: FixedWindowRateLimiter = current_app.extensions["limiter"]
    return limiter


def _limit_size() -> None:
    largest = LARGEST_ROSTER if request.path.endswith("/roster") else LARGEST_BODY
    request.max_content_length = largest
    if (request.content_length or 0) > largest:
        raise RequestEntityTooLarge(f"The request is over the limit of {largest // 10**6} MB.")


def _limit_rate() -> None:
    if request.endpoint == "static":
        return
    ADDRESS.spend(client_address())
    if credentials := request.headers.get("Authorization"):
        TOKEN.spend(hashlib.sha256(credentials.encode()).hexdigest())
    if browser := session.get("person") or session.get("csrf"):
        BROWSER.spend(browser)


def _limit_bad_tokens(response: Response) -> Response:
    """Judged after the token was checked, so that a good token at the same address still works."""
    if response.status_code == 401 and request.path.startswith("/api/"):
        try:
            Limit("bad tokens from this address", FAILED_SIGN_INS.rate).spend(client_address())
        except TooManyRequests as refusal:
            return current_app.make_response(current_app.handle_user_exception(refusal))  # type: ignore[return-value]
    return response
