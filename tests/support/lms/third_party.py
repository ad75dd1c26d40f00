"""A platform that we did not write: lti1p3platform, given storage and Flask routes."""

import json

from cryptography.hazmat.primitives import serialization
from flask import Flask, Response, request
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.membership import Context
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.response import generate_next_link
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, NamesRoleProvisioningService

from tests.support.lms.quirks import INSTRUCTOR, LEARNER
from tests.support.lms.serving import Served
from tests.support.lms.strict import rsa_key
from tests.support.lms.strict_launches import form

USERS = {"teacher": INSTRUCTOR, "student-1": LEARNER, "student-2": LEARNER}


class _Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, registration):
        self._registration = registration

    def get_registration_by_params(self, **_):
        return self._registration


class _Request(Request):
    def build_metadata(self, incoming):
        return {
            "method": incoming.method,
            "form_data": incoming.form.to_dict(),
            "get_data": incoming.args.to_dict(),
            "headers": incoming.headers,
            "json": incoming.get_json(force=True, silent=True),
        }


class _Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return url


class _Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return form(launch_data.pop("launch_url"), launch_data)


class _Grades(AssignmentsGradesService):
    find_lineitem = update_lineitem = delete_lineitem = get_results = None

    def __init__(self, platform):
        super().__init__(_Request(request), platform.configuration, f"{platform.url}/lineitems")
        self.platform = platform

    def find_lineitems(self):
        return {"content": self.platform.columns, "has_next": False}

    def create_lineitem(self, column):
        column["id"] = f"{self.platform.url}/lineitems/{len(self.platform.columns)}"
        self.platform.columns.append(column)
        return column

    def update_score(self, column_id, score):
        self.platform.scores[column_id, score["userId"]] = score
        return UpdateScoreStatus.CREATED


class _Roster(NamesRoleProvisioningService):
    def get_context_by_id(self):
        return Context("course", "MM", "Mechanics of materials")

    def get_member_data_page(self):
        members = [{"user_id": sub, "roles": [role], "name": sub} for sub, role in USERS.items()]
        return {"content": members, "has_next": False}


def _sent(reply):
    """As the library's own Django adapter sends it."""
    result = reply.result or {}
    headers = {"Link": generate_next_link(result["next"])} if result.get("next") else {}
    body = json.dumps(result.get("content", reply.result))
    return Response(body, reply.code, headers, content_type=reply.media_type)


class ThirdPartyPlatform:
    def __init__(self, tool_url):
        self.columns, self.scores, self.items = [], {}, []
        self.server = Served(self._app())
        self.url = self.server.url
        pem, key = serialization.Encoding.PEM, rsa_key(0)
        private = key.private_bytes(
            pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        public = key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo)
        registration = Registration().set_iss(self.url).set_client_id("client")
        registration.set_deployment_id("deployment").set_oidc_login_url(f"{tool_url}/lti/login")
        registration.set_launch_url(f"{tool_url}/lti/launch")
        registration.set_deeplink_launch_url(f"{tool_url}/lti/launch")
        registration.set_tool_key_set_url(f"{tool_url}/lti/jwks")
        registration.set_platform_private_key(private.decode())
        registration.set_platform_public_key(public.decode())
        self.configuration = _Configuration(registration=registration)

    def login_url(self, sub, purpose):
        login = _Login(None, self.configuration)
        login.set_lti_message_hint(purpose)
        return login.initiate_login(sub)

    def _app(self):
        app = Flask(__name__)
        app.add_url_rule("/auth", view_func=self._authorise)

        @app.get("/jwks")
        def jwks():
            return self.configuration.get_jwks()

        @app.post("/token")
        def token():
            return self.configuration.get_access_token(request.form.to_dict())

        @app.post("/chosen")
        def chosen():
            self.items = self.configuration.validate_deeplinking_resp(request.form.to_dict())
            return "Added"

        @app.route("/lineitems", methods=["GET", "POST"])
        def columns():
            grades = _Grades(self)
            listing = request.method == "GET"
            handle = grades.handle_get_lineitems if listing else grades.handle_create_lineitem
            return _sent(grades.handle_resp(handle))

        @app.post("/lineitems/<column_id>/scores")
        def scores(column_id):
            grades = _Grades(self)
            return _sent(grades.handle_resp(grades.handle_update_score, line_item_id=column_id))

        @app.get("/members")
        def members():
            roster = _Roster(_Request(request), self.configuration, request.base_url)
            return _sent(roster.handle_resp(roster.handle_get_members))

        return app

    def _authorise(self):
        sub = request.args["login_hint"]
        launch = _Launch(_Request(request), self.configuration)
        launch.set_user_data(sub, [USERS[sub]], sub)
        launch.set_launch_context_claim("course", context_title="Mechanics of materials")
        if request.args["lti_message_hint"] == "pick":
            launch.set_dl(f"{self.url}/chosen", extra_data={"opaque": 1})
        else:
            launch.set_resource_link_claim("link", title=self.items[0]["title"])
            launch.set_custom_parameters_claim(self.items[0]["custom"])
            launch.set_ags(f"{self.url}/lineitems").set_nrps(f"{self.url}/members")
        return launch.lti_launch()
