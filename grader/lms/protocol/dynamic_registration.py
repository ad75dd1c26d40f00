"""LTI Dynamic Registration: read the LMS's configuration, and post ours."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import httpx

from grader.lms.protocol import fields, replies
from grader.lms.protocol import vocabulary as lti
from grader.lms.protocol.addresses import Reach, check_form, is_loopback
from grader.lms.protocol.errors import ServiceError, Trouble
from grader.lms.protocol.gateway import Gateway
from grader.lms.protocol.platform import Platform, usual_token_audience
from grader.lms.protocol.products import CANVAS_ISSUER, LmsProduct, recognise
from grader.lms.protocol.tool_configuration import SCOPES, Tool, registration_request

_HEADER_SAFE = re.compile(r"[\x21-\x7e]*")


@dataclass(frozen=True)
class Registered:
    platform: Platform
    deployment_id: str | None
    product: LmsProduct | None


def register_with(
    gateway: Gateway, reach: Reach, tool: Tool, configuration_url: str, token: str
) -> Registered:
    if not _HEADER_SAFE.fullmatch(token):
        raise _fault("The registration token holds characters that cannot be sent.")
    # Brightspace gives no token.
    headers = {"Accept": "application/json"}
    if token:
        headers["Authorization"] = f"Bearer {token}"
    reply = gateway.request("GET", configuration_url, headers)
    if not reply.ok:
        raise _fault(f"The LMS answered {reply.status} when asked for its configuration.")
    offer = fields.section(reply.json())
    platform = _platform(offer, configuration_url, reach)
    details = fields.section(offer.get(lti.PLATFORM_CONFIGURATION))
    product = recognise(fields.label(details.get("product_family_code")), platform.issuer)
    supported = fields.words(offer.get("scopes_supported")) or SCOPES
    request = registration_request(tool, [s for s in SCOPES if s in supported], product == "canvas")
    reply = gateway.request(
        "POST",
        _endpoint(offer, "registration_endpoint", reach),
        {**headers, "Content-Type": "application/json"},
        json.dumps(request).encode(),
    )
    if not reply.ok:
        raise _fault(f"The LMS refused the registration. {replies.quoted(reply)}")
    granted = fields.section(reply.json())
    client_id = fields.identifier(granted.get("client_id"))
    if client_id is None:
        raise _fault("The LMS's reply to the registration has no client id.")
    deployment_id = fields.section(granted.get(lti.TOOL_CONFIGURATION)).get("deployment_id")
    return Registered(
        platform=replace(platform, client_id=client_id),
        deployment_id=fields.identifier(deployment_id or granted.get("deployment_id")),
        product=product,
    )


def _platform(offer: Mapping[str, Any], configuration_url: str, reach: Reach) -> Platform:
    issuer = _endpoint(offer, "issuer", reach)
    # Every Canvas, hosted or not, gives this issuer from a domain of its own.
    same_host = httpx.URL(issuer).host == httpx.URL(configuration_url).host
    if not same_host and not CANVAS_ISSUER.fullmatch(issuer):
        raise _fault(f"The configuration claims to be that of {issuer}, but comes from elsewhere.")
    if len(issuer) > fields.LONGEST_ID:
        raise _fault("The LMS's issuer is too long.")
    token_url = _endpoint(offer, "token_endpoint", reach)
    # Canvas puts a bare host name here, and means its token URL.
    server = fields.address(offer.get("authorization_server")) or ""
    return Platform(
        issuer=issuer,
        client_id="",
        auth_url=_endpoint(offer, "authorization_endpoint", reach),
        token_url=token_url,
        jwks_url=_endpoint(offer, "jwks_uri", reach),
        token_audience=server if "://" in server else usual_token_audience(token_url),
        private_network=reach.private_network,
    )


def _endpoint(offer: Mapping[str, Any], name: str, reach: Reach) -> str:
    url = fields.address(offer.get(name))
    if url is None:
        raise _fault(f"The LMS's configuration has no {name}.")
    check_form(url)
    if is_loopback(url) and not reach.loopback:
        raise _fault(f"The LMS's {name} is this server's own address.")
    return url


def _fault(message: str) -> ServiceError:
    return ServiceError(Trouble.REFUSED, message)
