"""Regrading a corrected problem: choose the version, see whose scores change, confirm."""

from flask import Blueprint, get_template_attribute, render_template
from flask.typing import ResponseReturnValue

from grader.course.assignments import assignments, overview
from grader.course.problems import problems
from grader.course.regrading import regrades
from grader.course.service.access import INSTRUCTORS, check_role
from grader.web.pages.forms import (
    EVERYTHING,
    done,
    see,
    shown_again_by,
    text,
    ticked,
    wants_json,
    whole_number,
)
from grader.web.visitor import actor, services

blueprint = Blueprint("regrades", __name__)


@blueprint.get("/assignments/<assignment_id>/problems/<problem>/regrade")
def prepare(assignment_id: str, problem: str) -> ResponseReturnValue:
    assignment = overview.get_assignment(services(), actor(), assignment_id)
    check_role(assignment.role, INSTRUCTORS)
    pinned = assignments.pinned_problem(services(), actor(), assignment_id, problem)
    own, versions = [], []
    if actor().can_teach:
        own = problems.list_problems(services(), actor(), origin="own", paging=EVERYTHING).items
    if any(one.id == pinned.id for one in own):
        versions = problems.list_versions(services(), actor(), pinned.id, EVERYTHING).items
    return render_template(
        "assignments/prepare_regrade.html",
        assignment=assignment,
        problem=problem,
        pinned=pinned,
        versions=versions,
        others=[one for one in own if one.id != pinned.id],
    )


@blueprint.post("/assignments/<assignment_id>/problems/<problem>/regrade")
@shown_again_by(prepare)
def start(assignment_id: str, problem: str) -> ResponseReturnValue:
    kind, _, target = text("target").partition(":")
    regrade = regrades.start_regrade(
        services(),
        actor(),
        assignment_id,
        problem,
        version=whole_number("target", target) if kind == "version" else None,
        replacement=target if kind == "problem" else None,
        never_lower=ticked("never_lower"),
        recompute_penalties=ticked("recompute_penalties"),
    )
    return see(".show", regrade_id=regrade.id)


@blueprint.get("/regrades/<regrade_id>")
def show(regrade_id: str) -> ResponseReturnValue:
    regrade = regrades.get_regrade(services(), actor(), regrade_id)
    assignment = overview.get_assignment(services(), actor(), regrade.assignment_id)
    changes = regrades.list_changes(services(), actor(), regrade_id, EVERYTHING)
    outcome = get_template_attribute("assignments/regrade_outcome.html", "outcome")
    shown = outcome(regrade, changes, assignment)
    if wants_json():
        return {"regions": {"outcome": shown}}
    return render_template(
        "assignments/regrade.html", regrade=regrade, assignment=assignment, outcome=shown
    )


@blueprint.post("/regrades/<regrade_id>/confirm")
@shown_again_by(show)
def confirm(regrade_id: str) -> ResponseReturnValue:
    regrades.confirm_regrade(services(), actor(), regrade_id)
    return see(".show", regrade_id=regrade_id)


@blueprint.post("/regrades/<regrade_id>/cancel")
@shown_again_by(show)
def cancel(regrade_id: str) -> ResponseReturnValue:
    regrade = regrades.cancel_regrade(services(), actor(), regrade_id)
    message = "The regrade is cancelled. No score was changed."
    return done(message, "pages.assignments.show", assignment_id=regrade.assignment_id)
