"""Problems: the bank, an instructor's own, shared ones, and help while writing one."""

from dataclasses import dataclass
from urllib.parse import quote

from pydantic import Field

from grader.course.gradebook import statistics
from grader.course.people import sharing
from grader.course.problems import previews, problems
from grader.course.service.access import Actor
from grader.course.service.errors import NotFound
from grader.course.service.paging import Page
from grader.templates.file import picture_data
from grader.web.api.routing import Body, Download, PageQuery, Query, Routes, service

routes = Routes("Problems")


class Source(Body):
    source: str
    """The template, as YAML."""
    picture: str = ""
    """The image file that the template's `picture` names, in base64, unless it is inside."""

    @property
    def whole(self) -> str:
        return picture_data.joined(self.source, self.picture)


class NewProblem(Source):
    id: str


class PreviewRequest(Source):
    seed: int = Field(default=0, ge=0, le=previews.LARGEST_SEED)
    solve: bool = True
    """Whether to work out the solution too."""
    method: str | None = None


class ProblemQuery(PageQuery):
    search: str = ""
    """What a problem contains or says, such as `propped cantilever UDL`. The best come first."""
    topic: str | None = None
    method: str | None = None
    difficulty: int | None = Field(default=None, ge=1, le=3)
    origin: problems.ProblemOrigin | None = None


class NewCopy(Body):
    id: str


class NewShare(Body):
    colleague: str
    """An instructor's e-mail address, or their sharing code, which is their person id."""


class VersionQuery(Query):
    version: int | None = None
    """By default, the latest."""


@dataclass(frozen=True)
class LintReport:
    findings: list[previews.Finding]


@dataclass(frozen=True)
class KnownMistake:
    id: str
    title: str


@routes("GET /problems")
def list_problems(actor: Actor, query: ProblemQuery) -> Page[problems.ProblemSummary]:
    """Search your problems, shared ones and the bank"""
    filters = query.model_dump(exclude={"page", "per_page"})
    return problems.list_problems(service(), actor, paging=query.paging, **filters)


@routes("POST /problems", 201)
def publish_problem(actor: Actor, body: NewProblem) -> problems.Problem:
    """Save a problem, or a new version of it

    Lint runs first. A fault refuses the problem with 422; warnings come back with it.
    """
    return problems.publish(service(), actor, body.id, body.whole)


@routes("GET /problems/<problem_id>")
def get_problem(actor: Actor, problem_id: str, query: VersionQuery) -> problems.Problem:
    """Read a problem"""
    return problems.get_problem(service(), actor, problem_id, query.version)


@routes("GET /problems/<problem_id>/source", media_type="application/yaml")
def download_problem(actor: Actor, problem_id: str, query: VersionQuery) -> Download:
    """Download a problem's template"""
    problem = problems.get_problem(service(), actor, problem_id, query.version)
    return Download(problem.source.encode(), f"{quote(problem.id)}.yaml")


@routes("GET /problems/<problem_id>/figure", media_type="image/svg+xml")
def download_figure(actor: Actor, problem_id: str) -> Download:
    """Download a sample figure"""
    figure = problems.problem_figure(service(), actor, problem_id)
    if not figure:
        raise NotFound("figure")
    return Download(figure.encode(), f"{quote(problem_id)}.svg")


@routes("GET /problems/<problem_id>/versions")
def list_versions(actor: Actor, problem_id: str, query: PageQuery) -> Page[problems.ProblemSummary]:
    """List a problem's versions"""
    return problems.list_versions(service(), actor, problem_id, query.paging)


@routes("POST /problems/<problem_id>/copies", 201)
def copy_problem(actor: Actor, problem_id: str, body: NewCopy) -> problems.Problem:
    """Copy a problem, as a new one of your own"""
    return problems.copy_problem(service(), actor, problem_id, body.id)


@routes("GET /problems/<problem_id>/sharing")
def get_sharing(actor: Actor, problem_id: str) -> sharing.Sharing:
    """See who has a problem of yours"""
    return sharing.get_sharing(service(), actor, problem_id)


@routes("POST /problems/<problem_id>/sharing/colleagues")
def share_with_colleague(actor: Actor, problem_id: str, body: NewShare) -> sharing.Sharing:
    """Let a colleague assign and copy a problem of yours"""
    return sharing.share_with_colleague(service(), actor, problem_id, body.colleague)


@routes("DELETE /problems/<problem_id>/sharing/colleagues/<person_id>")
def stop_sharing_with_colleague(actor: Actor, problem_id: str, person_id: str) -> None:
    """Stop sharing with a colleague, whose assignments and copies stay"""
    sharing.stop_sharing_with(service(), actor, problem_id, person_id)


@routes("PUT /problems/<problem_id>/sharing/everyone")
def share_with_everyone(actor: Actor, problem_id: str) -> sharing.Sharing:
    """Let every instructor on the server assign and copy a problem of yours"""
    return sharing.share_with_everyone(service(), actor, problem_id, True)


@routes("DELETE /problems/<problem_id>/sharing/everyone")
def stop_sharing_with_everyone(actor: Actor, problem_id: str) -> None:
    """Stop sharing with the whole server. Colleagues whom you named keep it"""
    sharing.share_with_everyone(service(), actor, problem_id, False)


@routes("POST /templates/preview")
def preview_template(actor: Actor, body: PreviewRequest) -> previews.SourcePreview:
    """Draw one variant of a template, saving nothing"""
    return previews.preview_source(
        service(), actor, body.whole, body.seed, solve=body.solve, method=body.method
    )


@routes("POST /templates/lint")
def lint_template(actor: Actor, body: Source) -> LintReport:
    """Lint a template, saving nothing"""
    return LintReport(previews.lint_source(service(), actor, body.whole))


@routes("GET /mistakes")
def list_mistakes(actor: Actor, query: PageQuery) -> Page[KnownMistake]:
    """List the built-in mistakes for which part marks can be granted"""
    known = statistics.known_mistakes().items()
    return query.paging.cut([KnownMistake(mistake, title) for mistake, title in known])
