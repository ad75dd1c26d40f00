"""The strict LMS's token endpoint, gradebook and roster."""

import json
import re
import secrets
from datetime import datetime

from flask import Response, abort, request

from tests.support.lms.quirks import (
    CANVAS_SUBMISSION,
    LEARNER,
    LINEITEM,
    LINEITEM_READ,
    MEMBERS,
    SCORE,
)

_LIS = "application/vnd.ims.lis."
_STAMP = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+(Z|[+-]\d\d:\d\d)")


def add_routes(app, lms):
    def course_for(course_id, *scopes):
        granted = lms.tokens.get(request.headers.get("Authorization", "").removeprefix("Bearer "))
        if granted is None:
            abort(401)
        lms.require(granted & set(scopes), "the token lacks the scope", 401)
        if lms.quirks.url_query and "lineitems" in request.path:
            lms.require(request.args.get("type_id") == "3", "the URL's query was damaged")
        return lms.courses.get(course_id) or abort(404)

    def media_type(header, expected):
        lms.require(request.headers.get(header) == expected, f"{header} is not {expected}")

    @app.post("/token")
    def token():
        form = request.form
        lms.require(form["grant_type"] == "client_credentials", "wrong grant type")
        bearer = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
        lms.require(form["client_assertion_type"] == bearer, "wrong assertion type")
        audience = lms.quirks.token_audience or f"{lms.url}/token"
        assertion = lms.verify(form["client_assertion"], audience)
        lms.require(assertion["jti"] not in lms.assertion_ids, "a jti was used twice")
        lms.assertion_ids.add(assertion["jti"])
        value = secrets.token_hex(12)
        lms.tokens[value] = set(form["scope"].split(" ")) & lms.allowed_scopes
        grant = {"access_token": value, "expires_in": 3600, "scope": " ".join(lms.tokens[value])}
        return Response(json.dumps(grant), mimetype=lms.quirks.token_media_type)

    @app.get(lms.quirks.path + "/Courses/<course_id>/lineitems")
    def list_columns(course_id):
        course = course_for(course_id, LINEITEM, LINEITEM_READ)
        media_type("Accept", _LIS + "v2.lineitemcontainer+json")
        lms.require("limit" not in request.args, "limit makes Moodle's Link header unusable")
        columns = [c.fields | {"id": lms.column_url(course, c)} for c in course.columns.values()]
        page, headers = _paged(columns, lms.quirks.columns_a_page)
        return page, headers

    @app.post(lms.quirks.path + "/Courses/<course_id>/lineitems")
    def make_column(course_id):
        course = course_for(course_id, LINEITEM)
        media_type("Content-Type", _LIS + "v2.lineitem+json")
        fields = request.get_json(force=True)
        lms.require(fields["label"] and fields["scoreMaximum"] > 0, "no label or maximum")
        if lms.quirks.name == "canvas" and "resourceLinkId" in fields:
            return {"errors": {"message": "The specified resource does not exist."}}, 404
        column = lms.column(course, **fields)
        return column.fields | {"id": lms.column_url(course, column)}, 201

    @app.post(lms.quirks.path + "/Courses/<course_id>/lineitems/<column_id>/scores")
    def score(course_id, column_id):
        course = course_for(course_id, SCORE)
        media_type("Content-Type", _LIS + "v1.score+json")
        lms.require(request.headers.get("Accept") != "application/json", "Accept is plain JSON")
        if (column := course.columns.get(column_id)) is None:
            return {
                "status": 404,
                "reason": f"Not Found: Grade item {column_id} doesn't exist",
            }, 404
        return _take_score(lms, course, column, request.get_json(force=True))

    @app.get(lms.quirks.path + "/Courses/<course_id>/members")
    def members(course_id):
        course = course_for(course_id, MEMBERS)
        media_type("Accept", "application/vnd.ims.lti-nrps.v2.membershipcontainer+json")
        users = [u for u in course.users.values() if u.active or lms.quirks.name != "moodle"]
        page, headers = _paged([_member(lms, user) for user in users], lms.quirks.members_a_page)
        return {"id": request.url, "context": {"id": course.id}, "members": page}, headers


def _take_score(lms, course, column, score):
    needed = {"userId", "timestamp", "activityProgress", "gradingProgress"}
    lms.require(needed <= set(score), "a field is missing")
    lms.require(_STAMP.fullmatch(score["timestamp"]), "the timestamp lacks fractions or zone")
    stamp = datetime.fromisoformat(score["timestamp"]).timestamp()
    lms.require(stamp <= lms.clock() + 0.01, "a future timestamp would block later posts")
    if "scoreGiven" in score:
        lms.require(score["scoreGiven"] >= 0 < score["scoreMaximum"], "bad score or maximum")
    user = course.users.get(score["userId"])
    if user is None or LEARNER not in user.roles or not user.active:
        canvas = {"errors": {"message": "User not found in course or is not a student"}}
        return canvas if lms.quirks.name == "canvas" else [], lms.quirks.not_a_student_status
    if _is_stale(lms.quirks.name, stamp, column.stamps.get(user.sub, 0)):
        said = {"errors": {"message": "Provided timestamp before last updated timestamp"}}
        return [] if lms.quirks.name == "moodle" else said, lms.quirks.stale_status
    if column.locked & {None, user.sub}:
        return [], 500
    column.stamps[user.sub] = stamp
    column.posts.append(score)
    if user.sub in column.typed:
        column.grades[user.sub] = column.typed[user.sub]
        return "", lms.quirks.score_status
    if "scoreGiven" not in score or score["gradingProgress"] != "FullyGraded":
        column.grades.pop(user.sub, None)
        return "", lms.quirks.score_status
    fraction = min(1, score["scoreGiven"] / score["scoreMaximum"])
    column.grades[user.sub] = round(fraction * column.fields["scoreMaximum"], 4)
    if score.get(CANVAS_SUBMISSION, {}).get("new_submission", True):
        submitted = score.get("submission", {}).get("submittedAt", score["timestamp"])
        column.attempts.setdefault(user.sub, set()).add(submitted)
    return "", lms.quirks.score_status


def _is_stale(name, stamp, stored):
    if name == "moodle":
        return int(stamp) <= int(stored)
    return stamp < stored if name == "canvas" else stamp <= stored


def _member(lms, user):
    roles = user.roster_roles or user.roles
    if lms.quirks.bare_roster_roles:
        roles = [role.rpartition("#")[2] for role in roles]
    member = {"user_id": user.sub, "roles": roles, "lis_person_sourcedid": user.student_id}
    member["status"] = "Active" if user.active else "Inactive"
    if user.username:
        member["ext_user_username"] = user.username
    return member | {name: value for name in ("name", "email") if (value := getattr(user, name))}


def _paged(items, size):
    if size is None:
        return items, {}
    # The capitals catch a tool that lower-cases the header before reading it.
    start = int(request.args.get("Bookmark", "From0").removeprefix("From"))
    links = [
        f'<{request.base_url}?Bookmark=From{start}>; rel="current"',
        f'<{request.base_url}?Bookmark=From0>; rel="first"',
    ]
    if start + size < len(items):
        links.insert(1, f'<{request.base_url}?Bookmark=From{start + size}>; rel="next"')
    return items[start : start + size], {"link": ",".join(links)}
