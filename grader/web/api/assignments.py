"""Assignments, their extensions and their printed sets."""

from dataclasses import fields
from datetime import datetime
from typing import Annotated, Any, assert_never

from pydantic import AwareDatetime, BeforeValidator, Discriminator, Field, Tag, create_model

from grader.course.assignments import assignments, overview, printing
from grader.course.attempts import extensions, variants
from grader.course.problems.problems import Problem
from grader.course.rules.rules import MOST_ATTEMPTS, MOST_MINUTES, RULES, Rule, Rules
from grader.course.service.access import Actor
from grader.course.service.paging import Page
from grader.web.api.routing import Body, PageQuery, Query, Routes, service

routes = Routes("Assignments")


def _parsed_time(value: Any) -> Any:
    return datetime.fromisoformat(value) if isinstance(value, str) else value


Time = Annotated[AwareDatetime, BeforeValidator(_parsed_time)]
Share = Annotated[float, Field(ge=0, le=1)]


def _sent_type(rule: Rule, stored_type: Any) -> Any:
    count = Annotated[int, Field(ge=1, le=rule.most)]
    stricter: Any = {"time": Time, "count": count, "share": Share, "credits": dict[str, Share]}
    sent = stricter.get(rule.kind, stored_type)
    return sent | None if rule.default is None else sent


_RULE_FIELDS: Any = {f.name: (_sent_type(RULES[f.name], f.type), f) for f in fields(Rules)}


class RuleChanges(create_model("Rules", __base__=Body, **_RULE_FIELDS)):  # type: ignore[misc]
    """A rule that is left out keeps its present value, or takes its default."""


class ProblemWithPoints(Body):
    id: str
    points: float | None = Field(default=None, ge=0, le=assignments.MOST_POINTS)


class PoolOfProblems(Body):
    pool: list[str] = Field(min_length=1, max_length=assignments.MOST_PROBLEMS)
    draw: int = Field(default=1, ge=1, le=assignments.MOST_PROBLEMS)
    """How many of them each student gets."""
    points: float | None = Field(default=None, ge=0, le=assignments.MOST_POINTS)
    """For each problem drawn."""


def _kind_of_entry(entry: object) -> str:
    """So that a fault is reported for the one kind that was meant."""
    if not isinstance(entry, dict):
        return "str"
    return "PoolOfProblems" if entry.keys() & {"pool", "draw"} else "ProblemWithPoints"


Entry = Annotated[
    Annotated[str, Tag("str")]
    | Annotated[ProblemWithPoints, Tag("ProblemWithPoints")]
    | Annotated[PoolOfProblems, Tag("PoolOfProblems")],
    Discriminator(_kind_of_entry),
]
Problems = Annotated[list[Entry], Field(min_length=1, max_length=assignments.MOST_PROBLEMS)]


class NewAssignment(Body):
    title: str
    problems: Problems
    course_id: str | None = None
    """By default, the instructor's default course."""
    rules: RuleChanges = Field(default_factory=RuleChanges)


class AssignmentChanges(Body):
    title: str | None = None
    problems: Problems | None = None
    rules: RuleChanges = Field(default_factory=RuleChanges)


class CopyRequest(Body):
    course_id: str | None = None
    """By default, the same course."""


class NewExtension(Body):
    due_at: Time | None = None
    closes_at: Time | None = None
    extra_attempts: int = Field(default=0, ge=0, le=MOST_ATTEMPTS)
    extra_minutes: int = Field(default=0, ge=0, le=MOST_MINUTES)
    """Added to the student's time limit, and to their dates."""
    reason: str = ""


class AssignmentsQuery(PageQuery):
    course_id: str | None = None


class ProgressQuery(Query):
    person_id: str | None = None
    """For staff: whose terms and progress to show. By default, the caller's."""


class PrintQuery(PageQuery):
    with_key: bool = False


def _choices(problems: list[Entry]) -> list[assignments.Entry]:
    return list(map(_choice, problems))


def _choice(entry: Entry) -> assignments.Entry:
    match entry:
        case str():
            return entry
        case ProblemWithPoints():
            return assignments.ProblemChoice(entry.id, entry.points)
        case PoolOfProblems():
            return assignments.PoolChoice(entry.pool, entry.draw, entry.points)
        case _:
            assert_never(entry)


@routes("GET /assignments")
def list_assignments(actor: Actor, query: AssignmentsQuery) -> Page[overview.AssignmentView]:
    """List your assignments, with your terms and scores"""
    return overview.list_assignments(service(), actor, query.course_id, query.paging)


@routes("POST /assignments", 201)
def create_assignment(actor: Actor, body: NewAssignment) -> overview.AssignmentDetail:
    """Make an assignment, pinning each problem's present version"""
    problems, rules = _choices(body.problems), Rules(**dict(body.rules))
    return assignments.create_assignment(
        service(), actor, body.title, problems, rules, body.course_id
    )


@routes("GET /assignments/<assignment_id>")
def get_assignment(
    actor: Actor, assignment_id: str, query: ProgressQuery
) -> overview.AssignmentDetail:
    """Read an assignment"""
    return overview.get_assignment(service(), actor, assignment_id, query.person_id)


@routes("PATCH /assignments/<assignment_id>")
def update_assignment(
    actor: Actor, assignment_id: str, body: AssignmentChanges
) -> overview.AssignmentDetail:
    """Change an assignment's title, problems or rules"""
    return assignments.update_assignment(
        service(),
        actor,
        assignment_id,
        title=body.title,
        problems=None if body.problems is None else _choices(body.problems),
        rules=body.rules.model_dump(exclude_unset=True),
    )


@routes("DELETE /assignments/<assignment_id>")
def delete_assignment(actor: Actor, assignment_id: str) -> None:
    """Delete an assignment that holds no student's work"""
    assignments.delete_assignment(service(), actor, assignment_id)


@routes("POST /assignments/<assignment_id>/copies", 201)
def copy_assignment(
    actor: Actor, assignment_id: str, body: CopyRequest
) -> overview.AssignmentDetail:
    """Make a hidden copy, with no work in it"""
    return assignments.copy_assignment(service(), actor, assignment_id, body.course_id)


@routes("GET /assignments/<assignment_id>/problems/<problem_id>")
def get_pinned_problem(actor: Actor, assignment_id: str, problem_id: str) -> Problem:
    """Read the version of a problem that an assignment uses"""
    return assignments.pinned_problem(service(), actor, assignment_id, problem_id)


@routes("DELETE /assignments/<assignment_id>/trial")
def reset_trial(actor: Actor, assignment_id: str) -> None:
    """Forget what you did while trying an assignment as a student"""
    variants.reset_trial(service(), actor, assignment_id)


@routes("GET /assignments/<assignment_id>/extensions")
def list_extensions(
    actor: Actor, assignment_id: str, query: PageQuery
) -> Page[extensions.ExtensionView]:
    """List an assignment's extensions"""
    return extensions.list_extensions(service(), actor, assignment_id, query.paging)


@routes("PUT /assignments/<assignment_id>/extensions/<person_id>")
def grant_extension(
    actor: Actor, assignment_id: str, person_id: str, body: NewExtension
) -> extensions.ExtensionView:
    """Give one student more time or more attempts"""
    return extensions.grant_extension(service(), actor, assignment_id, person_id, **dict(body))


@routes("DELETE /assignments/<assignment_id>/extensions/<person_id>")
def remove_extension(actor: Actor, assignment_id: str, person_id: str) -> None:
    """Take an extension back"""
    extensions.remove_extension(service(), actor, assignment_id, person_id)


@routes("POST /assignments/<assignment_id>/papers")
def print_papers(actor: Actor, assignment_id: str, query: PrintQuery) -> Page[printing.Paper]:
    """Get each student's paper, drawing the variants that are missing"""
    return printing.printed_set(
        service(), actor, assignment_id, with_key=query.with_key, paging=query.paging
    )
