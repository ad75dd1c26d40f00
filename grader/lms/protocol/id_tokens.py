"""Proves that a launch comes from the LMS, is meant for us, and is fresh."""

import json
import math
from collections.abc import Mapping
from typing import Any

from joserfc import jws
from joserfc.errors import JoseError

from grader.lms.protocol import fields
from grader.lms.protocol.errors import ASK_ADMINISTRATOR, LaunchRefused, ServiceError
from grader.lms.protocol.platform import Platform
from grader.lms.protocol.platform_keys import PlatformKeys

SECONDS_AHEAD = 300
"""How far an LMS's clock may run ahead of ours."""
SECONDS_BEHIND = 30
"""How long past its `exp` a token is still taken."""

_CHECK_CLOCKS = (
    "Open the link in your course again. If this keeps happening, "
    "ask an administrator to check the clocks of the LMS and of this server."
)
_RS256_ONLY = jws.JWSRegistry(algorithms=["RS256"], strict_check_header=False)
# Some platforms put a certificate chain in the header.
_RS256_ONLY.max_header_length = 16_000


def verify(
    id_token: str, platform: Platform, keys: PlatformKeys, nonce: str, now: float
) -> Mapping[str, Any]:
    claims = _signed_claims(id_token, platform, keys)
    _check_addressing(claims, platform)
    _check_times(claims, now)
    if claims.get("nonce") != nonce:
        raise LaunchRefused(
            "This launch belongs to another sign-in, or was used before.", status=401
        )
    return claims


def _signed_claims(id_token: str, platform: Platform, keys: PlatformKeys) -> Mapping[str, Any]:
    try:
        signed = jws.extract_compact(id_token.encode("ascii"), registry=_RS256_ONLY)
        header = fields.section(signed.headers())
        claims = fields.section(json.loads(signed.payload))
    except (JoseError, ValueError, TypeError, AttributeError, RecursionError):
        raise LaunchRefused("The LMS sent a launch that cannot be read.") from None
    kid = fields.identifier(header.get("kid"))
    if header.get("alg") != "RS256" or kid is None:
        raise LaunchRefused(
            "The launch is not signed with a named RS256 key.", ASK_ADMINISTRATOR, 401
        )
    try:
        key = keys.find(platform, kid)
    except ServiceError as error:
        raise LaunchRefused(
            f"The launch could not be checked, as the LMS's keys were not to be had. {error}",
            "Open the link again in a minute. If this goes on, tell your LMS administrator.",
            424,
        ) from None
    try:
        genuine = key is not None and jws.validate_compact(signed, key, registry=_RS256_ONLY)
    except (JoseError, ValueError, TypeError):
        genuine = False
    if not genuine:
        raise LaunchRefused(
            "The launch is not signed by the LMS that is registered here.",
            "Open the link in your course again. If this goes on, tell your LMS administrator.",
            401,
        )
    return claims


def _check_addressing(claims: Mapping[str, Any], platform: Platform) -> None:
    if claims.get("iss") != platform.issuer:
        reason = "The launch comes from another LMS than the one that began it."
        raise LaunchRefused(reason, ASK_ADMINISTRATOR, 401)
    if platform.client_id not in fields.words(claims.get("aud")):
        raise LaunchRefused(
            "The launch is addressed to another tool. In Moodle, this happens when the activity "
            "still holds an LTI 1.1 consumer key.",
            "Ask your instructor to clear that key, or to add the activity afresh.",
            401,
        )
    if claims.get("azp") not in (None, platform.client_id):
        raise LaunchRefused("The launch was issued to another tool.", ASK_ADMINISTRATOR, 401)


def _check_times(claims: Mapping[str, Any], now: float) -> None:
    issued, expires = _seconds(claims.get("iat")), _seconds(claims.get("exp"))
    if issued is None or expires is None:
        reason = "The launch does not say when it was made or when it expires."
        raise LaunchRefused(reason, ASK_ADMINISTRATOR)
    if expires < now - SECONDS_BEHIND:
        raise LaunchRefused("This launch has expired.", _CHECK_CLOCKS, 401)
    if max(issued, _seconds(claims.get("nbf")) or 0) > now + SECONDS_AHEAD:
        raise LaunchRefused("This launch is dated in the future.", _CHECK_CLOCKS, 401)


def _seconds(value: object) -> float | None:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if isinstance(value, int) else None
