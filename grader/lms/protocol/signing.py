"""Signs what we send to an LMS."""

import time
from collections.abc import Mapping
from typing import Any

from joserfc import jwt
from joserfc.jwk import RSAKey

# Moodle refuses a token from even five seconds in its future; Canvas one over five minutes old.
_BACKDATED_SECONDS = 60
_LIFETIME_SECONDS = 240


def sign(claims: Mapping[str, Any], key: RSAKey) -> str:
    now = int(time.time())
    timed = {**claims, "iat": now - _BACKDATED_SECONDS, "exp": now + _LIFETIME_SECONDS}
    return jwt.encode({"alg": "RS256", "kid": key.kid, "typ": "JWT"}, timed, key)
