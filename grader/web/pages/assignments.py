"""An assignment as students and staff see it, with its statistics and printed sets."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.assignments import overview, printing
from grader.course.attempts import extensions, variants
from grader.course.exams.invigilating import list_sittings
from grader.course.gradebook.performance import FEWEST_TO_CORRELATE, score_spread
from grader.course.gradebook.statistics import assignment_statistics
from grader.course.regrading import regrades
from grader.course.service.access import STAFF, check_role
from grader.course.service.paging import Paging
from grader.lms import status as lms_status
from grader.web.pages.forms import EVERYTHING, done, paging
from grader.web.visitor import actor, services

blueprint = Blueprint("assignments", __name__, url_prefix="/assignments/<assignment_id>")

_RECENT = Paging(per_page=10)


@blueprint.get("")
def show(assignment_id: str) -> ResponseReturnValue:
    assignment = overview.get_assignment(services(), actor(), assignment_id)
    if assignment.role == "student":
        return _as_student(assignment)
    sittings = list_sittings(services(), actor(), assignment_id) if assignment.withheld else []
    return render_template(
        "assignments/staff.html",
        assignment=assignment,
        still_sitting=sum(one.state in ("sitting", "not_started") for one in sittings),
        extensions=extensions.list_extensions(services(), actor(), assignment_id, EVERYTHING).items,
        regrades=regrades.list_regrades(services(), actor(), assignment_id, _RECENT).items,
        undelivered=lms_status.count_undelivered(services(), actor(), assignment_id),
    )


@blueprint.get("/trial")
def trial(assignment_id: str) -> ResponseReturnValue:
    assignment = overview.get_assignment(services(), actor(), assignment_id)
    check_role(assignment.role, STAFF)
    return _as_student(assignment)


@blueprint.post("/trial/reset")
def reset_trial(assignment_id: str) -> ResponseReturnValue:
    variants.reset_trial(services(), actor(), assignment_id)
    return done("Your trial starts afresh.", ".trial", assignment_id=assignment_id)


@blueprint.get("/statistics")
def statistics(assignment_id: str) -> ResponseReturnValue:
    return render_template(
        "assignments/statistics.html",
        problems=assignment_statistics(services(), actor(), assignment_id),
        spread=score_spread(services(), actor(), assignment_id),
        fewest=FEWEST_TO_CORRELATE,
        assignment=overview.get_assignment(services(), actor(), assignment_id),
    )


@blueprint.get("/papers")
def papers(assignment_id: str) -> ResponseReturnValue:
    return _printed(assignment_id, with_key=False)


@blueprint.get("/key")
def key(assignment_id: str) -> ResponseReturnValue:
    return _printed(assignment_id, with_key=True)


def _as_student(assignment: overview.AssignmentView) -> str:
    now = services().clock()
    return render_template("assignments/student.html", assignment=assignment, now=now)


def _printed(assignment_id: str, with_key: bool) -> str:
    return render_template(
        "assignments/printed.html",
        papers=printing.printed_set(
            services(), actor(), assignment_id, with_key=with_key, paging=paging()
        ),
        assignment=overview.get_assignment(services(), actor(), assignment_id),
        with_key=with_key,
        with_room=request.args.get("room") != "no",
    )
