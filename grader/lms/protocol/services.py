"""Authorised calls to an LMS's services: access tokens and paging."""

import json
import re
import secrets
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode, urljoin

from joserfc.jwk import RSAKey

from grader.lms.protocol import fields, replies
from grader.lms.protocol import vocabulary as lti
from grader.lms.protocol.addresses import check_form, origin
from grader.lms.protocol.errors import ServiceError, Trouble
from grader.lms.protocol.gateway import Gateway, LmsReply
from grader.lms.protocol.platform import Platform
from grader.lms.protocol.signing import sign

MOST_PAGES = 2000
_LINK = re.compile(r"<([^>]*)>([^<]*)")
_RELATIONS = re.compile(r"""rel\s*=\s*(?:["“”']([^"“”']*)|([^\s;,]+))""", re.IGNORECASE)
_TOKEN = re.compile(r"[\x21-\x7e]+")


@dataclass(frozen=True)
class _Token:
    value: str
    good_until: float


class AccessTokens:
    """A token for each registration and scope: asking for one a score gets throttled."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._held: dict[tuple[Platform, str], _Token] = {}

    def get(self, platform: Platform, scope: str) -> str | None:
        token = self._held.get((platform, scope))
        return token.value if token and token.good_until > self._clock() else None

    def keep(self, platform: Platform, scope: str, value: str, lifetime: float) -> None:
        self._held[platform, scope] = _Token(value, self._clock() + 0.9 * lifetime)

    def drop(self, platform: Platform, scope: str) -> None:
        self._held.pop((platform, scope), None)


@dataclass(frozen=True)
class ServiceClient:
    platform: Platform
    gateway: Gateway
    tokens: AccessTokens
    signing_key: Callable[[], RSAKey]

    def get(self, url: str, scope: str, accept: str) -> LmsReply:
        return self._call("GET", url, scope, {"Accept": accept}, None)

    def post(self, url: str, scope: str, media_type: str, content: Mapping[str, Any]) -> LmsReply:
        headers = {"Content-Type": media_type, "Accept": media_type}
        return self._call("POST", url, scope, headers, json.dumps(content).encode())

    def pages(self, url: str, scope: str, accept: str, request: str) -> Iterator[Any]:
        """The JSON of each page. `request` completes "The LMS refused to ..."."""
        seen: set[str] = set()
        page_url: str | None = url
        while page_url:
            if page_url in seen or len(seen) == MOST_PAGES:
                raise ServiceError(Trouble.REFUSED, "The LMS's list of pages does not end.")
            seen.add(page_url)
            reply = self.get(page_url, scope, accept)
            if not reply.ok:
                raise replies.refusal(reply, request)
            yield reply.json()
            page_url = next_page(page_url, reply.headers.get("link", ""))

    def _call(
        self, method: str, url: str, scope: str, headers: Mapping[str, str], body: bytes | None
    ) -> LmsReply:
        """Raises for an outage, and returns any other reply."""
        for _ in range(2):
            token = self.tokens.get(self.platform, scope) or self._new_token(scope)
            authorised = {**headers, "Authorization": f"Bearer {token}"}
            reply = self.gateway.request(method, url, authorised, body)
            if reply.status != 401:
                break
            self.tokens.drop(self.platform, scope)
        if outage := replies.failure_in(reply, to_a_score=scope == lti.SCORE_SCOPE):
            raise outage
        return reply

    def _new_token(self, scope: str) -> str:
        platform = self.platform
        assertion = {
            "iss": platform.client_id,
            "sub": platform.client_id,
            "aud": platform.token_audience or platform.token_url,
            "jti": secrets.token_urlsafe(24),
        }
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": sign(assertion, self.signing_key()),
            "scope": scope,
        }
        headers = {
            "Content-Type": "application/x-www-form-urlencoded",
            "Accept": "application/json",
        }
        reply = self.gateway.request("POST", platform.token_url, headers, urlencode(form).encode())
        value, lifetime = _granted(reply, scope)
        self.tokens.keep(platform, scope, value, lifetime)
        return value


def _granted(reply: LmsReply, scope: str) -> tuple[str, float]:
    if outage := replies.outage_in(reply):
        raise outage
    grant = fields.section(reply.json())
    value = grant.get("access_token")
    if not reply.ok or not isinstance(value, str) or not _TOKEN.fullmatch(value):
        # An LMS that failed to fetch our keys says the same as one that has the tool switched
        # off. Either way no score is at fault, and all should go once it is put right.
        said = f"It answered {reply.status}." if reply.ok else replies.quoted(reply)
        raise ServiceError(
            Trouble.OUTAGE,
            "The LMS gave no access token. Check that the tool is switched on there, and that "
            f"the LMS can fetch this server's keys. {said}",
        )
    if scope not in " ".join(fields.words(grant.get("scope", scope))).split():
        raise ServiceError(
            Trouble.REFUSED,
            f"The LMS does not give this tool the permission {scope.rpartition('/')[2]!r}. "
            "An administrator can allow it in the tool's settings there.",
        )
    try:
        return value, min(float(grant.get("expires_in", 3600)), 3600)
    except (TypeError, ValueError, OverflowError):
        return value, 3600


def next_page(current: str, link_header: str) -> str | None:
    for target, parameters in _LINK.findall(link_header):
        relations = _RELATIONS.search(parameters)
        if not relations or "next" not in (relations[1] or relations[2] or "").lower().split():
            continue
        # Moodle escapes the URLs of its line item pages as if for HTML.
        url: str = target.replace("&amp;", "&")
        if url.startswith(("/", "?")):
            url = urljoin(current, url)
        check_form(url)
        if origin(url) != origin(current):
            # Our token would go with it.
            message = f"The LMS's next page is on another site, {origin(url)}."
            raise ServiceError(Trouble.REFUSED, message)
        return url
    return None
