"""Assignment and Grade Services: gradebook columns and scores."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from grader.lms.protocol import fields, replies
from grader.lms.protocol import vocabulary as lti
from grader.lms.protocol.errors import ServiceError, Trouble
from grader.lms.protocol.services import ServiceClient

COLUMN_TAG = "beam-grader"
_CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"


@dataclass(frozen=True)
class Score:
    sub: str
    points: float | None
    """None takes back a grade that was sent before."""
    maximum: float
    stamp: datetime
    submitted_at: datetime | None = None
    new_work: bool = False
    """Whether the student has submitted since the last score; a regrade is no new attempt."""


@dataclass(frozen=True)
class WantedColumn:
    link_id: str
    resource_ids: tuple[str, ...]
    """The assignment's id, then any that the column kept through a course copy."""
    label: str
    maximum: float


def post_score(client: ServiceClient, column_url: str, score: Score) -> None:
    # Moodle's URLs end in a query, which has to stay at the end.
    path, mark, query = column_url.partition("?")
    url = f"{path.rstrip('/')}/scores{mark}{query}"
    reply = client.post(url, lti.SCORE_SCOPE, lti.SCORE_TYPE, _score_json(score))
    if not reply.ok:
        raise replies.score_refusal(reply)


def _score_json(score: Score) -> dict[str, Any]:
    content: dict[str, Any] = {"userId": score.sub, "timestamp": _iso(score.stamp)}
    if score.points is None:
        return content | {
            "activityProgress": "Initialized",
            "gradingProgress": "NotReady",
            _CANVAS_SUBMISSION: {"new_submission": False},
        }
    content |= {
        "scoreGiven": max(0.0, round(score.points, 6)),
        "scoreMaximum": round(score.maximum, 6),
        # Any other progress leaves the grade unrecorded, or erases it, in some LMS.
        "activityProgress": "Completed",
        "gradingProgress": "FullyGraded",
        _CANVAS_SUBMISSION: {"new_submission": score.new_work},
    }
    if score.submitted_at:
        content["submission"] = {"submittedAt": _iso(score.submitted_at)}
    return content


def _iso(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")


def find_or_make_column(
    client: ServiceClient, columns_url: str, scopes: Collection[str], wanted: WantedColumn
) -> str:
    """Lists first, since making a column twice makes two."""
    may_make = lti.COLUMN_SCOPE in scopes
    scope = lti.COLUMN_SCOPE if may_make else lti.READ_COLUMN_SCOPE
    columns: list[Mapping[str, Any]] = []
    # No `limit`: Moodle then sends all at once, and its paging here is broken.
    for page in client.pages(columns_url, scope, lti.COLUMN_LIST_TYPE, "list its columns"):
        if not isinstance(page, list):
            message = "The LMS's list of columns could not be read."
            raise ServiceError(Trouble.OUTAGE, message, one_column=True)
        columns += [fields.section(column) for column in page]
    if found := _best_match(columns, wanted):
        return found
    if not may_make:
        raise ServiceError(
            Trouble.REFUSED,
            "This link has no column in the gradebook, and the tool may not make one. "
            "Give the activity a grade in the LMS, then open it once.",
        )
    return _make_column(client, columns_url, wanted)


def _best_match(columns: list[Mapping[str, Any]], wanted: WantedColumn) -> str | None:
    def link_of(column: Mapping[str, Any]) -> str | None:
        return fields.identifier(column.get("resourceLinkId") or column.get("ltiLinkId"))

    of_link = [column for column in columns if link_of(column) == wanted.link_id]
    of_work = [column for column in columns if column.get("resourceId") in wanted.resource_ids]
    of_both = [column for column in of_link if column in of_work]
    for column in [*of_both, *of_work, *of_link]:
        if url := fields.address(column.get("id")):
            return url
    return None


def _make_column(client: ServiceClient, columns_url: str, wanted: WantedColumn) -> str:
    column = {
        "label": wanted.label,
        "scoreMaximum": wanted.maximum,
        "resourceId": wanted.resource_ids[0],
        "tag": COLUMN_TAG,
    }
    linked = column | {"resourceLinkId": wanted.link_id}
    reply = client.post(columns_url, lti.COLUMN_SCOPE, lti.COLUMN_TYPE, linked)
    if reply.status in (400, 404, 412, 422):
        # Canvas does not know a module item's link as one that a column can have.
        reply = client.post(columns_url, lti.COLUMN_SCOPE, lti.COLUMN_TYPE, column)
    if not reply.ok:
        raise replies.refusal(reply, "make a column")
    url = fields.address(fields.section(reply.json()).get("id"))
    if url is None:
        message = "The LMS made a column but did not say where."
        raise ServiceError(Trouble.OUTAGE, message, one_column=True)
    return url
