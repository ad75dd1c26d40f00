"""The routes from which an LMS sets the tool up: our keys, and our configuration."""

from flask import Blueprint, jsonify, render_template, request
from flask.typing import ResponseReturnValue

from grader.lms import registrations, tool_keys
from grader.lms.protocol.errors import LaunchRefused
from grader.lms.protocol.tool_configuration import Tool, canvas_configuration
from grader.web.visitor import services

blueprint = Blueprint("registering", __name__)


@blueprint.get("/jwks")
def key_set() -> ResponseReturnValue:
    response = jsonify(tool_keys.key_set(services()))
    response.headers["Cache-Control"] = "public, max-age=60"
    return response


@blueprint.get("/canvas.json")
def canvas() -> ResponseReturnValue:
    return canvas_configuration(Tool(services().settings.base_url))


@blueprint.get("/register", defaults={"invitation": ""})
@blueprint.get("/register/<invitation>")
def register(invitation: str) -> ResponseReturnValue:
    registrations.check_invitation(services(), invitation)
    configuration_url = request.args.get("openid_configuration")
    if not configuration_url:
        raise LaunchRefused(
            "This link is for an LMS to open, and is still good.",
            "Paste it where the LMS asks for a dynamic registration URL.",
        )
    token = request.args.get("registration_token", "")
    platform = registrations.accept_invitation(services(), invitation, configuration_url, token)
    return render_template("lti/registered.html", platform=platform)
