"""The operator's probes, metrics, request log and proxy settings."""

import hmac
import logging
import re
import secrets
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import SplitResult, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from apiflask import APIBlueprint
from flask import Flask, Response, current_app, jsonify, request
from flask.typing import ResponseReturnValue
from prometheus_client import CollectorRegistry, Metric
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.exposition import choose_encoder
from werkzeug.middleware.proxy_fix import ProxyFix

from grader.course.grading import grading
from grader.course.service.service import Service
from grader.lms import outbox
from grader.store.database import OUTAGES
from grader.store.probing import DatabaseCondition, WriteProbe

_requests = logging.getLogger("grader.requests")

blueprint = APIBlueprint("operations", __name__, enable_openapi=False)

_REQUEST_ID = re.compile(r"[\w-]{8,64}", re.ASCII)
_OUR_ID = re.compile(r"[0-9a-f]{32}")
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Proto", "X-Real-IP")
_MEANINGS = {
    "database_up": "1 if the database answers. If it does not, the rest are left out.",
    "backlog_submissions": "Submissions waiting for a verdict.",
    "oldest_job_age_seconds": "How long the oldest of those has waited.",
    "failed_submissions": "Submissions whose marking failed, and that nobody has retried.",
    "undelivered_scores": "Scores that have not reached an LMS.",
    "refused_scores": "Those that an LMS refused for a reason that needs a person.",
    "oldest_undelivered_score_age_seconds": "How long the oldest still being tried has waited.",
}


def register(app: Flask) -> None:
    settings = app.extensions["service"].settings
    app.extensions["probe"] = WriteProbe(app.extensions["service"].database)
    app.register_blueprint(blueprint)
    app.after_request(_log_request)
    wrapped: WSGIApplication = app.wsgi_app
    if settings.trusted_proxies:
        wrapped = ProxyFix(wrapped, x_for=settings.trusted_proxies, x_proto=0)
    public = urlsplit(settings.base_url)
    if public.scheme == "https" or public.path:
        wrapped = _AtPublicAddress(wrapped, public)
    app.wsgi_app = _Timed(wrapped)  # type: ignore[method-assign]


@blueprint.get("/healthz")
def liveness() -> ResponseReturnValue:
    return jsonify(status="ok")


@blueprint.get("/readyz")
def readiness() -> ResponseReturnValue:
    """The broker is left out: submissions are accepted and marked without it."""
    condition = current_app.extensions["probe"].condition()
    if condition is not DatabaseCondition.UP:
        return jsonify(status="unavailable", database=condition), 503
    return jsonify(status="ok", database=condition)


@blueprint.get("/metrics")
def metrics() -> ResponseReturnValue:
    if not _may_read_metrics():
        message = "Send GRADER_METRICS_TOKEN as a bearer token.\n"
        return Response(message, 401, {"WWW-Authenticate": "Bearer"}, mimetype="text/plain")
    registry = CollectorRegistry()
    registry.register(_Gauges(_service()))
    encode, content_type = choose_encoder(request.headers.get("Accept", ""))
    return Response(encode(registry), content_type=content_type)


def _service() -> Service:
    service: Service = current_app.extensions["service"]
    return service


def _may_read_metrics() -> bool:
    settings = _service().settings
    if settings.metrics_token is not None:
        expected = f"Bearer {settings.metrics_token.get_secret_value()}"
        sent = request.headers.get("Authorization", "")
        return hmac.compare_digest(sent.encode(), expected.encode())
    # A proxy on this machine makes everyone look local.
    has_proxy = settings.trusted_proxies or settings.base_url.startswith("https:")
    if has_proxy or any(name in request.headers for name in _PROXY_HEADERS):
        return False
    return ip_address(request.remote_addr or "0.0.0.0").is_loopback


@dataclass(frozen=True)
class _Gauges:
    """Read from the database at each scrape, so every web process gives the same figures."""

    service: Service

    def collect(self) -> Iterator[Metric]:
        try:
            readings = self._read()
        except OUTAGES:
            readings = {"database_up": 0}
        for name, value in readings.items():
            yield GaugeMetricFamily(f"grader_{name}", _MEANINGS[name], value)

    def _read(self) -> dict[str, float]:
        submissions, scores = grading.backlog(self.service), outbox.backlog(self.service)
        return {
            "database_up": 1,
            "backlog_submissions": submissions.queued,
            "oldest_job_age_seconds": submissions.oldest_seconds,
            "failed_submissions": submissions.failed,
            "undelivered_scores": scores.waiting + scores.stopped,
            "refused_scores": scores.stopped,
            "oldest_undelivered_score_age_seconds": scores.oldest_seconds,
        }


@dataclass(frozen=True)
class _AtPublicAddress:
    """Proxies differ in what they pass on of the scheme, host and path, and clients forge them."""

    app: WSGIApplication
    address: SplitResult

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ["wsgi.url_scheme"], environ["HTTP_HOST"] = self.address.scheme, self.address.netloc
        prefix, path = self.address.path, environ.get("PATH_INFO", "")
        environ["SCRIPT_NAME"] = prefix
        if f"{path}/".startswith(f"{prefix}/"):  # else the proxy has taken it off
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        return self.app(environ, start_response)


@dataclass(frozen=True)
class _Timed:
    """Starts the clock outside Flask, where no early refusal can skip it."""

    app: WSGIApplication

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ["grader.started"] = time.perf_counter()
        return self.app(environ, start_response)


def _log_request(response: Response) -> Response:
    """Logs the route's pattern and our own ids. A path may hold a secret, and a query a name."""
    given = request.headers.get("X-Request-ID", "")
    request_id = given if _REQUEST_ID.fullmatch(given) else secrets.token_hex(8)
    response.headers["X-Request-ID"] = request_id
    routine = request.blueprint == blueprint.name or str(request.endpoint).endswith("static")
    level = logging.DEBUG if routine else logging.INFO
    if response.status_code >= 500:
        level = logging.ERROR
    if _requests.isEnabledFor(level):
        now = time.perf_counter()
        ids = {
            name: value
            for name, value in (request.view_args or {}).items()
            if name.endswith("_id") and _OUR_ID.fullmatch(str(value))
        }
        facts = {
            "method": request.method,
            "route": request.url_rule.rule if request.url_rule else None,
            "status": response.status_code,
            "ms": round(1000 * (now - request.environ.get("grader.started", now)), 1),
            "client": request.remote_addr,
            "request_id": request_id,
        }
        _requests.log(level, "request", extra={**ids, **facts})
    return response
