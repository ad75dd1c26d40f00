"""The strict LMS's side of a launch, and of deep linking."""

import json
from html import escape
from urllib.parse import urlencode, urlsplit

from flask import request

from tests.support.lms.quirks import AGS_CLAIM, CORE, DL, MEMBERS, NRPS_CLAIM, OUTCOMES_CLAIM
from tests.support.lms.records import Link

_FIXED = {
    "scope": "openid",
    "response_type": "id_token",
    "response_mode": "form_post",
    "prompt": "none",
}
_VARYING = {"client_id", "redirect_uri", "state", "nonce", "login_hint", "lti_message_hint"}
_DATA = "opaque=1&é"

_STORAGE = """<script>
const kept = {};
addEventListener("message", ({data, origin, source}) => {
  const key = origin + " " + data.key;
  if (data.subject === "lti.put_data") kept[key] = data.value;
  else if (data.subject !== "lti.get_data") return;
  top.storageCalls = (top.storageCalls || 0) + 1;
  source.postMessage({subject: data.subject + ".response", message_id: data.message_id,
    key: data.key, value: top.forgetful ? null : kept[key]}, origin);
});
</script>"""


def claims(lms, user, place, nonce):
    link = place if isinstance(place, Link) else None
    course = link.course if link else place
    now = int(lms.clock())
    made = {
        "iss": lms.issuer,
        "aud": lms.client_id,
        "sub": user.sub,
        "nonce": nonce,
        "iat": now,
        "exp": now + lms.quirks.token_seconds,
        CORE + "version": "1.3.0",
        CORE + "deployment_id": lms.deployment_id,
        CORE + "target_link_uri": f"{lms.tool_url}/lti/launch",
        CORE + "roles": user.switched_to or user.roles,
        CORE + "tool_platform": {"guid": lms.guid},
        CORE + "context": {"id": course.id, "title": course.title},
        CORE + "lis": {"person_sourcedid": user.student_id},
    }
    made |= {name: value for name in ("name", "email") if (value := getattr(user, name))}
    if lms.quirks.names_its_product:
        made[CORE + "tool_platform"]["product_family_code"] = lms.quirks.name
    if lms.quirks.name == "moodle":
        made[CORE + "ext"] = {"lms": "moodle-2", "user_username": user.username}
        if link and link.takes_grades:
            made[OUTCOMES_CLAIM] = {"lis_outcome_service_url": f"{lms.url}/service.php"}
    if lms.quirks.sends_azp:
        made["azp"] = lms.client_id
    if link or not lms.quirks.bare_deep_linking:
        made |= _service_claims(lms, user, course, link)
    if link:
        made[CORE + "message_type"] = "LtiResourceLinkRequest"
        made[CORE + "resource_link"] = {"id": link.id, "title": link.title}
    else:
        made[CORE + "message_type"] = "LtiDeepLinkingRequest"
        made[DL + "deep_linking_settings"] = {
            "deep_link_return_url": f"{lms.services_url}/chosen?course={course.id}&sesskey=a%2Bb",
            "accept_types": ["ltiResourceLink"],
            "accept_multiple": lms.quirks.name != "canvas",
            "data": _DATA,
        }
    return made


def _service_claims(lms, user, course, link):
    known = {"$Context.id.history": ",".join(course.history)}
    if link:
        known |= link.variables.get(None, {}) | link.variables.get(user.sub, {})
    custom = lms.tool_custom | (link.custom if link else {})
    endpoint = {
        "scope": sorted(lms.allowed_scopes - {MEMBERS}),
        "lineitems": lms.columns_url(course),
    }
    if link and link.column:
        endpoint["lineitem"] = lms.column_url(course, link.column)
    return {
        CORE + "custom": {
            name: known.get(value, "") if value in lms.quirks.variables else value
            for name, value in custom.items()
        },
        AGS_CLAIM: endpoint,
        NRPS_CLAIM: {"context_memberships_url": lms.roster_url(course)},
    }


def form(action, fields, method="POST", target="_self"):
    inputs = "".join(
        f'<input type="hidden" name="{name}" value="{escape(value)}">'
        for name, value in fields.items()
    )
    return (
        f'<form method="{method}" action="{action}" target="{target}">{inputs}</form>'
        '<script>addEventListener("load", () => document.forms[0].submit())</script>'
    )


def page_url(lms, login):
    return f"{lms.url}/page?{urlencode({'login': json.dumps(login)})}"


def add_routes(app, lms):
    @app.get("/page")
    def page():
        target = lms.quirks.storage_target if lms.storage_replies else None
        storage = ""
        if target == "_parent":
            storage = _STORAGE
        elif target:
            storage = f'<iframe name="{target}" src="/page/storage" hidden></iframe>'
        login = json.loads(request.args["login"])
        return (
            "<!doctype html><title>Course</title><h1>Course page</h1>"
            f'{storage}<iframe name="tool" width="960" height="640"></iframe>'
            + form(f"{lms.tool_url}/lti/login", login, lms.quirks.login_method, "tool")
        )

    @app.get("/page/storage")
    def storage():
        return _STORAGE

    @app.get("/auth")
    def authorise():
        asked = request.args.to_dict()
        lms.require(set(asked) == set(_FIXED) | _VARYING, f"wrong parameters: {sorted(asked)}")
        lms.require(_FIXED.items() <= asked.items(), "wrong OpenID parameters")
        lms.require(asked["client_id"] == lms.client_id, "unknown client")
        lms.require(asked["redirect_uri"] == f"{lms.tool_url}/lti/launch", "unknown redirect_uri")
        reply = {"state": asked["state"]}
        if asked["lti_message_hint"] not in lms.hints:
            return form(asked["redirect_uri"], reply | {"error": "launch_no_longer_valid"})
        user, place, changed = lms.hints[asked["lti_message_hint"]]
        if lms.quirks.hints_work_once:
            del lms.hints[asked["lti_message_hint"]]
        lms.require(asked["login_hint"] == f"hint of {user.sub}", "the login hint was changed")
        made = claims(lms, user, place, asked["nonce"]) | changed
        reply["id_token"] = lms.sign({k: v for k, v in made.items() if v is not None})
        if lms.quirks.repeats_storage_target:
            reply["lti_storage_target"] = lms.quirks.storage_target
        return form(asked["redirect_uri"], reply)

    @app.post(f"{lms.quirks.path}/chosen")
    def chosen():
        lms.require(request.args.get("sesskey") == "a+b", "the return URL lost its query")
        lms.require(list(request.form) == ["JWT"], "fields other than JWT")
        reply = lms.verify(request.form["JWT"], audience=lms.issuer)
        lms.require(reply.get("nonce"), "no nonce")
        lms.require(reply[CORE + "message_type"] == "LtiDeepLinkingResponse", "wrong type")
        lms.require(reply[CORE + "version"] == "1.3.0", "wrong version")
        lms.require(reply[CORE + "deployment_id"] == lms.deployment_id, "wrong deployment")
        lms.require(reply.get(DL + "data") == _DATA, "data was not returned")
        items = reply[DL + "content_items"]
        lms.require(len(items) < 2 or lms.quirks.name != "canvas", "more than one item")
        if lms.quirks.name == "openedx":
            lms.require(items, "an empty list erases the earlier choice")
            lms.require(len(items) == 1, "several items would share one column")
        for item in items:
            lms.require(item["type"] == "ltiResourceLink", "a type that is not accepted")
            lms.require(not urlsplit(item["url"]).query, "a query in the item's URL")
            if lms.quirks.name == "moodle" and "lineItem" in item:
                whole = item["lineItem"]["scoreMaximum"] in range(1, 101)
                lms.require(whole, "the maximum must be an integer between 1 and 100")
            for name, value in item["custom"].items():
                plain = name == name.lower() and isinstance(value, str) and "\n" not in value
                lms.require(plain, f"custom {name} cannot be kept as a line")
        lms.chosen = items
        return "<h1>Added to the course</h1>"
