"""An LMS's refusals, put into words for the instructor."""

import re
import time
from email.utils import parsedate_to_datetime

from grader.lms.protocol import fields
from grader.lms.protocol.errors import ServiceError, Trouble, UserRefused
from grader.lms.protocol.gateway import LmsReply

# Not a field `timestamp` with a time in it, which some servers put in every error.
_ABOUT_THE_TIMESTAMP = re.compile(rb'time ?stamp(?!"\s*:\s*["\d])|submitted_?at', re.IGNORECASE)
_NOT_A_STUDENT = "the person is not a student of the course there"
_MEANINGS = {
    400: (Trouble.REFUSED, f"The LMS refused the score. Usually {_NOT_A_STUDENT}."),
    401: (
        Trouble.REFUSED,
        "The LMS does not accept this tool's credentials. "
        "Check that the tool is switched on and installed in the course.",
    ),
    403: (Trouble.GONE, f"The column is not this tool's, or {_NOT_A_STUDENT}."),
    404: (Trouble.GONE, f"The column or the course is gone, or {_NOT_A_STUDENT}."),
    410: (Trouble.GONE, "The column or the course is gone."),
    412: (Trouble.GONE, "The column's assignment no longer uses this tool."),
    422: (
        Trouble.REFUSED,
        "The LMS will not take the score. The assignment may be unpublished, the course "
        f"concluded or the LMS's own attempts used up, or {_NOT_A_STUDENT}.",
    ),
}
_LOCKED = (
    "The LMS could not store the score (it answered 500). The likely cause is that the column, "
    "or a student's grade in it, is locked in the gradebook. Scores go by themselves once it "
    "is unlocked."
)


def failure_in(reply: LmsReply, *, to_a_score: bool) -> ServiceError | None:
    """As `outage_in`, for a service's reply, where a server error may be one column's alone."""
    outage = outage_in(reply)
    if outage is None or reply.status < 500 or reply.status == 503 or outage.retry_after:
        return outage
    # Moodle's whole answer when its gradebook declines to change a grade.
    locked = to_a_score and reply.status == 500 and reply.json() == []
    return ServiceError(Trouble.OUTAGE, _LOCKED if locked else str(outage), one_column=True)


def outage_in(reply: LmsReply) -> ServiceError | None:
    if reply.status == 429 or _canvas_throttle(reply):
        message = "The LMS asked us to slow down."
    elif reply.status >= 500 or reply.status in (408, 425):
        message = f"The LMS is out of service (it answered {reply.status})."
    elif 300 <= reply.status < 400:
        # Sites in maintenance send every request on to a notice.
        message = f"The LMS sent us elsewhere (it answered {reply.status})."
    else:
        return None
    return ServiceError(Trouble.OUTAGE, message, _retry_after(reply))


def score_refusal(reply: LmsReply) -> ServiceError:
    said = quoted(reply)
    about_time = reply.status == 400 and _ABOUT_THE_TIMESTAMP.search(reply.body)
    if reply.status == 409 or about_time:
        return ServiceError(Trouble.STALE, f"The LMS holds a grade with a later time. {said}")
    trouble, meaning = _MEANINGS.get(reply.status, (Trouble.REFUSED, "The LMS refused."))
    kind = UserRefused if _NOT_A_STUDENT in meaning else ServiceError
    return kind(trouble, f"{meaning} {said}")


def refusal(reply: LmsReply, request: str) -> ServiceError:
    """`request` completes "The LMS refused to ..."."""
    hint = f" {_MEANINGS[401][1]}" if reply.status == 401 else ""
    return ServiceError(Trouble.REFUSED, f"The LMS refused to {request}.{hint} {quoted(reply)}")


def quoted(reply: LmsReply) -> str:
    """The status, and the LMS's own words if it has any: Moodle's body is just `[]`."""
    words = fields.label(" ".join(_messages(reply.json())), longest=300)
    if not words and reply.json() is None and not reply.body.lstrip().startswith(b"<"):
        words = fields.label(reply.body[:1000].decode("utf-8", "replace"), longest=300)
    return f"It answered {reply.status}: {words}" if words else f"It answered {reply.status}."


def _messages(value: object, depth: int = 4) -> list[str]:
    if isinstance(value, str):
        return [value]
    if isinstance(value, dict) and isinstance(value.get("message"), str):
        return [value["message"]]
    inside = list(value.values()) if isinstance(value, dict) else value
    if not isinstance(inside, list) or depth == 0:
        return []
    return [message for item in inside for message in _messages(item, depth - 1)]


def _canvas_throttle(reply: LmsReply) -> bool:
    if reply.status != 403:
        return False
    try:
        return float(reply.headers["x-rate-limit-remaining"]) <= 0
    except (KeyError, ValueError):
        return b"rate limit exceeded" in reply.body.lower()


def _retry_after(reply: LmsReply) -> float | None:
    value = reply.headers.get("retry-after", "").strip()
    try:
        if value.isdecimal():
            return float(value)
        return max(0.0, parsedate_to_datetime(value).timestamp() - time.time())
    except (ValueError, OverflowError):
        return None
