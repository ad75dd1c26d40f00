"""Every route, as every kind of caller."""

import pytest

from grader.course.attempts import hints_and_solutions
from tests.support.api import scene

PUBLIC = {"sign_up", "sign_in", "redeem_link"}
# The walk has just cancelled the regrade that it then asks to confirm.
CONFLICTS = {"confirm_regrade"}


def test_the_walk_covers_every_route(api):
    own = {
        view.__name__
        for view in api.app.view_functions.values()
        if view.__module__.startswith("grader.web.api") and hasattr(view, "operation")
    }
    assert {request.operation for request in scene(api)[2]} == own


@pytest.mark.parametrize("role", ["instructor", "assistant", "student", "classmate", "outsider"])
def test_each_role_reaches_its_own_routes_and_learns_no_secret(api, role):
    people, ids, requests = scene(api)
    key = hints_and_solutions.answer_key(api.room.service, people["instructor"], ids["variant_id"])
    secrets = [str(key.seed), "deflection(B)", '"seed"', repr(key.answers["tip"].value)]
    if role in ("classmate", "outsider"):
        secrets += [people["student"].name, ids["variant_id"], ids["person_id"]]
    for request in requests:
        method, path, _ = api.operations[request.operation]
        reply = api(people[role], method, path.format(**ids), request.body)
        if role[0] not in request.allowed:
            refusals = {404} if role == "outsider" else {403, 404}
            assert reply.status_code in refusals, request.operation
        elif request.operation in CONFLICTS:
            assert reply.status_code == 409
        elif request.operation == "delete_course":
            assert reply.json["errors"][0]["field"] == "confirm"
        else:
            assert reply.status_code < 300, (request.operation, reply.text)
        sent_own_template = "source" in str(request.body) or "template" in request.operation
        if role not in ("instructor", "assistant") and not sent_own_template:
            assert not [secret for secret in secrets if secret in reply.text], request.operation


@pytest.mark.parametrize("header", [None, "Bearer " + "0" * 48, "Basic é"])
def test_only_signing_in_needs_no_token(api, header):
    _, ids, requests = scene(api)
    for request in requests:
        if request.operation not in PUBLIC:
            method, path, _ = api.operations[request.operation]
            headers = {"Authorization": header} if header else {}
            reply = api(None, method, path.format(**ids), request.body, headers)
            assert (reply.status_code, reply.headers["WWW-Authenticate"]) == (401, "Bearer")
