"""The signed reply that puts an instructor's choice into the LMS."""

import math
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from joserfc.jwk import RSAKey

from grader.lms.protocol import vocabulary as lti
from grader.lms.protocol.grades import COLUMN_TAG
from grader.lms.protocol.messages import CUSTOM_VARIABLES, ContentRequest, Dates
from grader.lms.protocol.platform import Platform
from grader.lms.protocol.products import LmsProduct
from grader.lms.protocol.signing import sign

_MOODLE_MOST_POINTS = 100


@dataclass(frozen=True)
class Item:
    assignment_id: str
    title: str
    points: float
    dates: Dates


def signed_response(
    platform: Platform,
    deployment_id: str,
    request: ContentRequest,
    items: Sequence[Item],
    launch_url: str,
    key: RSAKey,
) -> str:
    claims = {
        "iss": platform.client_id,
        "sub": platform.client_id,
        "aud": platform.issuer,
        "nonce": secrets.token_urlsafe(24),
        lti.CORE + "deployment_id": deployment_id,
        lti.CORE + "message_type": "LtiDeepLinkingResponse",
        lti.CORE + "version": lti.VERSION,
        lti.DEEP_LINKING + "content_items": [_link(item, request, launch_url) for item in items],
    }
    if request.data is not None:
        claims[lti.DEEP_LINKING + "data"] = request.data
    return sign(claims, key)


def column_maximum(points: float, product: LmsProduct | None) -> float:
    """Moodle takes only a whole number from 1 to 100, and scales each score to it."""
    if product != "moodle" or points <= 0:
        return points
    return min(max(math.floor(points + 0.5), 1), _MOODLE_MOST_POINTS)


def _link(item: Item, request: ContentRequest, launch_url: str) -> dict[str, Any]:
    link: dict[str, Any] = {
        "type": "ltiResourceLink",
        "title": item.title,
        # The same URL for all: Brightspace allows no query in it.
        "url": launch_url,
        # The variables are repeated here for tools that were registered by hand without them.
        "custom": {"assignment": item.assignment_id, **CUSTOM_VARIABLES},
    }
    if request.accepts_column and item.points > 0:
        link["lineItem"] = {
            "scoreMaximum": column_maximum(item.points, request.product),
            "label": item.title,
            "resourceId": item.assignment_id,
            "tag": COLUMN_TAG,
        }
    window = {"startDateTime": item.dates.opens_at, "endDateTime": item.dates.closes_at}
    if available := {name: _iso(when) for name, when in window.items() if when}:
        link["available"] = available
    if item.dates.due_at:
        link["submission"] = {"endDateTime": _iso(item.dates.due_at)}
    return link


def _iso(moment: datetime) -> str:
    """Without the fraction, which an LMS might round up into the next minute."""
    return moment.isoformat(timespec="seconds")
