"""The form that makes an assignment, or changes one."""

from dataclasses import dataclass, replace
from typing import Any, assert_never

from flask import Blueprint, g, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.assignments import assignments, overview
from grader.course.assignments.assignments import Entry, ProblemChoice
from grader.course.assignments.overview import AssignmentView
from grader.course.gradebook.statistics import known_mistakes
from grader.course.people import courses
from grader.course.people.courses import CourseView
from grader.course.problems import problems
from grader.course.rules.rules import RULES, Rule, Rules
from grader.course.service.access import INSTRUCTORS, check_role
from grader.course.service.errors import Invalid
from grader.web.pages import forms
from grader.web.pages.forms import EVERYTHING, done, shown_again_by, text, ticked
from grader.web.pages.pool_form import pool_fields, with_pools
from grader.web.visitor import actor, services

blueprint = Blueprint("assigning", __name__)

_CREDIT = "credit:"


@dataclass(frozen=True)
class _Row:
    id: str
    title: str
    points: str


@blueprint.get("/courses/<course_id>/assignments/new")
def new(course_id: str) -> ResponseReturnValue:
    return _form(courses.get_course(services(), actor(), course_id), None)


@blueprint.post("/courses/<course_id>/assignments/new")
@shown_again_by(new)
def create(course_id: str) -> ResponseReturnValue:
    made = assignments.create_assignment(
        services(), actor(), text("title"), _choices(), _rules(Rules()), course_id
    )
    return _saved("The assignment is made.", made)


@blueprint.get("/assignments/<assignment_id>/settings")
def edit(assignment_id: str) -> ResponseReturnValue:
    assignment = overview.get_assignment(services(), actor(), assignment_id)
    return _form(courses.get_course(services(), actor(), assignment.course_id), assignment)


@blueprint.post("/assignments/<assignment_id>/settings")
@shown_again_by(edit)
def update(assignment_id: str) -> ResponseReturnValue:
    rules = _rules(overview.get_assignment(services(), actor(), assignment_id).rules)
    saved = assignments.update_assignment(
        services(), actor(), assignment_id, title=text("title"), problems=_choices(), rules=rules
    )
    return _saved("The assignment is saved.", saved)


@blueprint.post("/assignments/<assignment_id>/copy")
@shown_again_by(edit)
def copy(assignment_id: str) -> ResponseReturnValue:
    made = assignments.copy_assignment(services(), actor(), assignment_id, text("course") or None)
    message = "This is the copy. It stays hidden from students until you say otherwise."
    return done(message, ".edit", assignment_id=made.id)


@blueprint.post("/assignments/<assignment_id>/delete")
@shown_again_by(edit)
def delete(assignment_id: str) -> ResponseReturnValue:
    course_id = overview.get_assignment(services(), actor(), assignment_id).course_id
    assignments.delete_assignment(services(), actor(), assignment_id)
    return done("The assignment is deleted.", "pages.courses.show", course_id=course_id)


def _saved(message: str, assignment: AssignmentView) -> ResponseReturnValue:
    """A course made by the demo, an LMS or a script takes the zone in which its dates are typed."""
    if assignment.rules.due_at and text("browser_zone"):
        course_id = assignment.course_id
        if zone := courses.adopt_time_zone(services(), actor(), course_id, text("browser_zone")):
            message += f" The course's time zone is now {zone}; change it in the course's settings."
    return done(message, "pages.assignments.show", assignment_id=assignment.id)


def _form(course: CourseView, assignment: AssignmentView | None) -> str:
    check_role(course.role, INSTRUCTORS)
    offers = []
    if actor().can_teach:
        offers = problems.list_problems(services(), actor(), paging=EVERYTHING).items
    assigned = assignment.problems if assignment else []
    titles = {offer.id: offer.title for offer in offers} | {one.id: one.title for one in assigned}
    if "refusal" in g and "title" in request.form:
        chosen = _typed_choices()
    elif assignment:
        chosen = [(one.id, f"{one.points:.12g}") for one in assigned]
    else:
        chosen = [(name, "1") for name in request.args.getlist("problem") if name in titles]
    rules = assignment.rules if assignment else Rules()
    own_courses = courses.list_courses(services(), actor(), EVERYTHING).items
    return render_template(
        "assignments/form.html",
        course=course,
        assignment=assignment,
        rules=rules,
        RULES=RULES,
        chosen=[_Row(name, titles.get(name, name), points) for name, points in chosen],
        offers=offers,
        pools=pool_fields(assignment),
        mistakes={name: name for name in rules.mistake_credit} | known_mistakes(),
        taught=[one for one in own_courses if one.role == "instructor"],
    )


def _typed_choices() -> list[tuple[str, str]]:
    return list(zip(request.form.getlist("problem"), request.form.getlist("points"), strict=False))


def _choices() -> list[Entry]:
    return with_pools(
        [ProblemChoice(name, forms.number("points", points)) for name, points in _typed_choices()]
    )


def _rules(stored: Rules) -> Rules:
    due_at, closes_at = forms.due_and_closing(stored.due_at, stored.closes_at)
    typed = {name: _typed_rule(rule, stored) for name, rule in RULES.items()}
    return replace(Rules(**typed), due_at=due_at, closes_at=closes_at)


def _typed_rule(rule: Rule, stored: Rules) -> Any:
    match rule.kind:
        case "tick":
            return ticked(rule.name)
        case "time":
            return forms.moment(rule.name, getattr(stored, rule.name))
        case "count" | "share":
            number = (forms.whole_number if rule.kind == "count" else forms.share)(rule.name)
            return rule.default if number is None else number
        case "choice":
            # A form that was opened before an upgrade lacks the newer rules.
            return text(rule.name) or rule.default
        case "text":
            return text(rule.name)
        case "credits":
            return _credits()
        case _:
            assert_never(rule.kind)


def _credits() -> dict[str, float]:
    credits = {
        name.removeprefix(_CREDIT): forms.share(name)
        for name in request.form
        if name.startswith(_CREDIT)
    }
    own, own_credit = text("own_mistake").strip(), forms.share("own_credit")
    if own_credit and not own:
        raise Invalid("Name the mistake that earns this credit.", field="own_mistake")
    credits[own] = own_credit or credits.get(own)
    return {name: credit for name, credit in credits.items() if credit}
