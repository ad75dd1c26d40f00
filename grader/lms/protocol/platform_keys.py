"""The keys with which each LMS signs its launches."""

import threading
import time
import warnings
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

import httpx
from joserfc.errors import JoseError
from joserfc.jwk import RSAKey

from grader.lms.protocol import fields
from grader.lms.protocol.errors import ServiceError, Trouble
from grader.lms.protocol.gateway import Gateway
from grader.lms.protocol.platform import Platform

_FRESH_SECONDS = 600
_USABLE_SECONDS = 24 * 3600
_FETCHES_A_MINUTE = 12
_REDIRECTS = 3


@dataclass
class _Held:
    keys: dict[str, RSAKey] = field(default_factory=dict)
    fetched: float = float("-inf")
    tried: float = float("-inf")
    fetches: deque[float] = field(default_factory=lambda: deque(maxlen=_FETCHES_A_MINUTE))
    lock: threading.Lock = field(default_factory=threading.Lock)

    def may_fetch(self, now: float) -> bool:
        """Anyone can post a launch with a made-up `kid`, and must not make us flood the LMS."""
        return len(self.fetches) < _FETCHES_A_MINUTE or now - self.fetches[0] > 60


class PlatformKeys:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._held: dict[Platform, _Held] = {}

    def find(self, platform: Platform, kid: str) -> RSAKey | None:
        held = self._held.setdefault(platform, _Held())
        now = self._clock()
        known = held.keys.get(kid) if now - held.fetched < _USABLE_SECONDS else None
        if known and now - held.tried < _FRESH_SECONDS:
            return known
        with held.lock:
            fetched_meanwhile = held.fetched > now and kid in held.keys
            if fetched_meanwhile:
                return held.keys[kid]
            if not held.may_fetch(now):
                return known
            held.tried = now
            held.fetches.append(now)
            try:
                held.keys = fetch_keys(platform)
            except ServiceError:
                # A class can go on launching while the key server is down.
                if known:
                    return known
                raise
            held.fetched = self._clock()
            return held.keys.get(kid)


def fetch_keys(platform: Platform) -> dict[str, RSAKey]:
    url = platform.jwks_url
    with Gateway(platform.reach) as gateway:
        for _ in range(_REDIRECTS + 1):
            reply = gateway.request("GET", url, {"Accept": "application/json"})
            if reply.status not in (301, 302, 307, 308) or "location" not in reply.headers:
                break
            try:
                url = str(httpx.URL(url).join(reply.headers["location"]))
            except httpx.InvalidURL:
                break
    published = fields.section(reply.json()).get("keys")
    if not reply.ok or not isinstance(published, list):
        message = f"{platform.jwks_url} answered {reply.status}, and not with a key set."
        raise ServiceError(Trouble.OUTAGE, message)
    keys = [_signing_key(entry) for entry in published]
    return {key.kid: key for key in keys if key and key.kid}


def _signing_key(entry: object) -> RSAKey | None:
    """One odd key in a set must not spoil the rest. Open edX leaves out `alg` and `use`."""
    jwk = fields.section(entry)
    if jwk.get("use", "sig") != "sig" or jwk.get("alg", "RS256") != "RS256":
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            key = RSAKey.import_key({name: jwk[name] for name in ("kty", "kid", "n", "e")})
    except (JoseError, KeyError, TypeError, ValueError):
        return None
    return key if key.public_key.key_size >= 2048 else None
