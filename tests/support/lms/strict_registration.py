"""The strict LMS's dynamic registration."""

from urllib.parse import urlsplit

from flask import abort, request

from tests.support.lms.quirks import SPEC

TOOL = SPEC + "lti-tool-configuration"
_FIXED = {
    "application_type": "web",
    "response_types": ["id_token"],
    "grant_types": ["implicit", "client_credentials"],
    "token_endpoint_auth_method": "private_key_jwt",
}


def add_routes(app, lms):
    def check_token():
        sent = request.headers.get("Authorization")
        if not lms.quirks.gives_registration_token:
            lms.require(sent is None, "a token that was never given")
        elif sent != f"Bearer {lms.registration_token}":
            abort(401)

    @app.get("/openid-configuration")
    def configuration():
        check_token()
        offer = {
            "issuer": lms.issuer,
            "authorization_endpoint": f"{lms.url}/auth",
            "token_endpoint": f"{lms.url}/token",
            "jwks_uri": f"{lms.url}/jwks",
            "registration_endpoint": f"{lms.url}/register",
            "scopes_supported": ["openid", *sorted(lms.allowed_scopes)],
            SPEC + "lti-platform-configuration": {"product_family_code": lms.quirks.name},
        }
        if lms.quirks.name == "canvas":
            offer["authorization_server"] = "127.0.0.1"
        if lms.quirks.token_audience:
            offer["authorization_server"] = lms.quirks.token_audience
        return offer

    @app.post("/register")
    def register():
        check_token()
        sent = request.get_json()
        tool = sent[TOOL]
        lms.require(all(sent.get(name) == value for name, value in _FIXED.items()), "wrong client")
        lms.require(sent["client_name"], "no name")
        lms.require(sent["initiate_login_uri"] == f"{lms.tool_url}/lti/login", "wrong login")
        lms.require(sent["redirect_uris"] == [f"{lms.tool_url}/lti/launch"], "wrong redirect")
        lms.require(sent["jwks_uri"] == f"{lms.tool_url}/lti/jwks", "wrong key set")
        lms.require(set(sent["scope"].split()) <= lms.allowed_scopes, "an unsupported scope")
        lms.require(tool["domain"] == urlsplit(tool["target_link_uri"]).netloc, "wrong domain")
        lms.require({"sub", "name", "email"} <= set(tool["claims"]), "names are not asked for")
        lms.require(all(isinstance(v, str) for v in tool["custom_parameters"].values()), "custom")
        if lms.quirks.name == "canvas":
            lms.require(all(m.get("placements") for m in tool["messages"]), "no placements", 422)
            privacy = tool.get("https://canvas.instructure.com/lti/privacy_level")
            lms.require(privacy == "public", "would launch anonymously", 422)
        lms.registration_token = None
        lms.registered = sent
        lms.tool_custom = tool["custom_parameters"]
        if lms.registration_names_deployment and lms.quirks.name == "canvas":
            sent = sent | {"deployment_id": lms.deployment_id}
        elif lms.registration_names_deployment:
            tool = tool | {"deployment_id": lms.deployment_id}
        return sent | {"client_id": lms.client_id, TOOL: tool}
