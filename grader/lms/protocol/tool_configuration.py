"""The tool's configuration, in the forms that LMSs read."""

from dataclasses import dataclass
from typing import Any

import httpx

from grader.lms.protocol import vocabulary as lti
from grader.lms.protocol.messages import CUSTOM_VARIABLES

NAME = "Beam Grader"
DESCRIPTION = "Randomised problems on the slope and deflection of beams, marked at once."
SCOPES = (lti.SCORE_SCOPE, lti.COLUMN_SCOPE, lti.READ_COLUMN_SCOPE, lti.ROSTER_SCOPE)
_CANVAS_PLACEMENTS = (
    "assignment_selection",
    "course_assignments_menu",
    "module_index_menu_modal",
    "link_selection",
)


@dataclass(frozen=True)
class Tool:
    public_url: str

    @property
    def login_url(self) -> str:
        return self._url("login")

    @property
    def launch_url(self) -> str:
        return self._url("launch")

    @property
    def jwks_url(self) -> str:
        return self._url("jwks")

    @property
    def register_url(self) -> str:
        return self._url("register")

    @property
    def canvas_url(self) -> str:
        return self._url("canvas.json")

    @property
    def domain(self) -> str:
        return httpx.URL(self.public_url).netloc.decode("ascii")

    def _url(self, name: str) -> str:
        return f"{self.public_url.rstrip('/')}/lti/{name}"


def registration_request(tool: Tool, scopes: list[str], canvas: bool) -> dict[str, Any]:
    choosing: dict[str, Any] = {
        "type": lti.DEEP_LINKING_REQUEST,
        "target_link_uri": tool.launch_url,
        "label": NAME,
    }
    configuration: dict[str, Any] = {
        "domain": tool.domain,
        "description": DESCRIPTION,
        "target_link_uri": tool.launch_url,
        "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
        "custom_parameters": CUSTOM_VARIABLES,
        "messages": [choosing],
    }
    if canvas:
        choosing["placements"] = list(_CANVAS_PLACEMENTS)
        # Left unsaid, Canvas sends no names and the gradebook here shows none.
        configuration["https://canvas.instructure.com/lti/privacy_level"] = "public"
    return {
        "application_type": "web",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "initiate_login_uri": tool.login_url,
        "redirect_uris": [tool.launch_url],
        "client_name": NAME,
        "jwks_uri": tool.jwks_url,
        "token_endpoint_auth_method": "private_key_jwt",
        "scope": " ".join(scopes),
        lti.TOOL_CONFIGURATION: configuration,
    }


def canvas_configuration(tool: Tool) -> dict[str, Any]:
    """What Canvas takes as the JSON of a developer key."""
    placements = [
        {
            "placement": placement,
            "message_type": lti.DEEP_LINKING_REQUEST,
            "target_link_uri": tool.launch_url,
            "text": NAME,
            "selection_width": 900,
            "selection_height": 700,
        }
        for placement in _CANVAS_PLACEMENTS
    ]
    return {
        "title": NAME,
        "description": DESCRIPTION,
        "oidc_initiation_url": tool.login_url,
        "target_link_uri": tool.launch_url,
        "redirect_uris": [tool.launch_url],
        "public_jwk_url": tool.jwks_url,
        "scopes": list(SCOPES),
        "custom_fields": CUSTOM_VARIABLES,
        "extensions": [
            {
                "platform": "canvas.instructure.com",
                "domain": tool.domain,
                "tool_id": "beam-grader",
                "privacy_level": "public",
                "settings": {"text": NAME, "placements": placements},
            }
        ],
    }
