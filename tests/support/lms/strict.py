"""An LMS that holds a tool to every rule we know of. It signs with PyJWT, not with joserfc."""

import itertools
import json
import secrets
import time
from functools import cache

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from flask import Flask, Response, abort, request

from grader.lms.protocol.platform import Platform
from tests.support.lms import strict_launches, strict_registration, strict_services
from tests.support.lms.quirks import LINEITEM, LINEITEM_READ, MEMBERS, SCORE
from tests.support.lms.records import Column, Course, Link
from tests.support.lms.serving import Served


@cache
def rsa_key(number):
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


class StrictLms:
    """`complaints` lists each rule that the tool broke; a test ends by finding it empty."""

    def __init__(self, quirks, client_id="client-1", deployment_id="1", issuer=None, key=0):
        self.quirks = quirks
        self.client_id = client_id
        self.deployment_id = deployment_id
        self.guid = f"site-{key}"
        self.registration_names_deployment = quirks.name == "moodle"
        self.key_number = key
        self.clock = time.time
        self.tool_url = None
        self.fetch_tool_keys = None
        self.tool_keys = {}
        self.tool_custom = {}
        self.allowed_scopes = {SCORE, LINEITEM, LINEITEM_READ, MEMBERS}
        self.courses = {}
        self.hints = {}
        self.tokens = {}
        self.assertion_ids = set()
        self.chosen = None
        self.registration_token = "registration-token"
        self.registered = None
        self.storage_replies = True
        self.requests = []
        self.complaints = []
        self.interrupt = lambda: None
        """Called before each request; what it returns is the reply."""
        self.afterwards = lambda response: response
        self._ids = itertools.count(1)
        self.server = Served(self._app())
        self.url = self.server.url
        self.services_url = self.url + quirks.path
        self.issuer = issuer or quirks.issuer or self.url

    @property
    def platform(self):
        """What an operator would register."""
        urls = [f"{self.url}/{name}" for name in ("auth", "token", "jwks")]
        return Platform(self.issuer, self.client_id, *urls, self.quirks.token_audience)

    def _app(self):
        app = Flask(__name__)
        app.before_request(self._inspect)
        app.after_request(lambda response: self.afterwards(response))
        app.get("/jwks")(self._key_set)
        for part in (strict_launches, strict_services, strict_registration):
            part.add_routes(app, self)
        return app

    def _inspect(self):
        self.requests.append((request.method, request.path))
        agent = request.headers.get("User-Agent", "")
        from_a_browser = request.path.startswith(("/auth", "/page", f"{self.quirks.path}/chosen"))
        if not from_a_browser and (not agent or agent.startswith("python")):
            self.refuse(403, "no descriptive User-Agent")
        return self.interrupt()

    def refuse(self, status, complaint):
        self.complaints.append(f"{request.method} {request.path}: {complaint}")
        abort(Response(complaint, status))

    def require(self, condition, complaint, status=400):
        if not condition:
            self.refuse(status, complaint)

    def count(self, ending, method=None):
        return sum(path.endswith(ending) and method in (None, m) for m, path in self.requests)

    def _key_set(self):
        published = []
        # Canvas lists the next key first, so a tool that takes the first one fails.
        for offset in (1, 0, 2) if self.quirks.published_keys == 3 else (0,):
            number = self.key_number + offset
            jwk = json.loads(jwt.algorithms.RSAAlgorithm.to_jwk(rsa_key(number).public_key()))
            jwk["kid"] = f"key-{number}"
            published.append(jwk if self.quirks.bare_keys else jwk | {"alg": "RS256", "use": "sig"})
        return {"keys": published}

    def sign(self, claims):
        headers = {"kid": f"key-{self.key_number}"}
        return jwt.encode(claims, rsa_key(self.key_number), "RS256", headers)

    def verify(self, token, audience):
        """Like Moodle: keeps the tool's keys, and fetches again for one it does not know."""
        header = jwt.get_unverified_header(token)
        self.require(header.get("alg") == "RS256" and "kid" in header, "not RS256 with a kid")
        if header["kid"] not in self.tool_keys:
            self.tool_keys = {key["kid"]: key for key in self.fetch_tool_keys()["keys"]}
        jwk = self.tool_keys.get(header["kid"])
        self.require(jwk, "signed with a key that is not published")
        self.require((jwk.get("alg"), jwk.get("use")) == ("RS256", "sig"), "key lacks alg or use")
        self.require("d" not in jwk, "the private key is published")
        try:
            claims = jwt.decode(
                token,
                jwt.PyJWK(jwk).key,
                ["RS256"],
                audience=audience,
                issuer=self.client_id,
                options={"require": ["iat", "exp", "sub"]},
            )
        except jwt.InvalidTokenError as error:
            self.refuse(400, str(error))
        self.require(5 < time.time() - claims["iat"] < 300, "iat is not backdated a little")
        self.require(claims["sub"] == self.client_id, "sub is not the client id")
        return claims

    def course(self, id="7", title="Mechanics of materials", history=()):
        self.courses[id] = Course(id, title, list(history))
        return self.courses[id]

    def column(self, course, **fields):
        column = Column(str(next(self._ids)), {"scoreMaximum": 100, "label": "Beams", **fields})
        course.columns[column.id] = column
        return column

    def link(self, course, graded=True, **custom):
        link = Link(str(next(self._ids)), course, custom)
        if graded:
            link.column = self.column(course, resourceLinkId=link.id)
        return link

    def link_from(self, course, item):
        """Makes the activity that a deep-linking item describes."""
        link = Link(str(next(self._ids)), course, item["custom"], item["title"])
        if "lineItem" in item:
            link.column = self.column(course, **item["lineItem"], resourceLinkId=link.id)
        return link

    def copy(self, link, course):
        """A course copy: new ids, the old custom values."""
        copied = Link(str(next(self._ids)), course, dict(link.custom), link.title)
        copied.takes_grades = link.takes_grades
        if link.column:
            copied.column = self.column(
                course, **link.column.fields | {"resourceLinkId": copied.id}
            )
        return copied

    def columns_url(self, course):
        return f"{self.services_url}/Courses/{course.id}/lineitems{self.quirks.url_query}"

    def column_url(self, course, column):
        return (
            f"{self.services_url}/Courses/{course.id}/lineitems/{column.id}{self.quirks.url_query}"
        )

    def roster_url(self, course):
        return f"{self.services_url}/Courses/{course.id}/members"

    def login(self, user, place, **changed_claims):
        """The login's parameters. `place` is a link, or a course in which to pick content."""
        hint = json.dumps({"launch": secrets.token_hex(8), "note": "a&b=c d+é"})
        self.hints[hint] = (user, place, changed_claims)
        parameters = {
            "iss": self.issuer,
            "login_hint": f"hint of {user.sub}",
            "target_link_uri": f"{self.tool_url}/lti/launch",
            "lti_message_hint": hint,
            "client_id": self.client_id,
            self.quirks.deployment_parameter: self.deployment_id,
        }
        if self.quirks.storage_target:
            parameters["lti_storage_target"] = self.quirks.storage_target
        return parameters

    def claims(self, user, place, nonce="nonce"):
        return strict_launches.claims(self, user, place, nonce)

    def page(self, user, place):
        """The address of a course page with the tool in a frame."""
        return strict_launches.page_url(self, self.login(user, place))
