"""Builds the web application: the pages, the JSON API, LTI and the operator's endpoints."""

from datetime import timedelta

from apiflask import APIFlask

from grader.course.people.sign_in.credentials import signing_key
from grader.course.service.service import Service, Wake
from grader.settings import Settings
from grader.web import api, assets, errors, framing, limits, lti, operations, pages, security


def create_app(settings: Settings, waker: Wake | None = None) -> APIFlask:
    """The database must have been migrated. No thread or process is started."""
    service = Service(settings, waker)
    app = APIFlask(__name__, spec_path=None, docs_path=None, static_folder=None)  # type: ignore[arg-type]
    app.extensions["service"] = service
    app.config.update(
        SECRET_KEY=signing_key(service),
        SESSION_COOKIE_NAME="grader_session",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=settings.base_url.startswith("https:"),
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=timedelta(days=30),
    )
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}

    # A request meets these in order, so an oversized body is refused before a form is read.
    # A response meets them in reverse.
    security.add_headers(app)
    limits.install(app)
    framing.install(app)
    security.guard_forms(app)
    assets.install(app)

    api.register(app)
    lti.register(app)
    operations.register(app)
    pages.register(app)
    errors.install(app)
    return app
