"""Building or typing a template, with its preview and lint results beside it."""

import hashlib
import itertools
import re

from flask import Blueprint, flash, get_template_attribute, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.bank import bank
from grader.builder.building import BARE_BEAM, build, with_stand_in_question
from grader.builder.edits import Edit
from grader.course.assignments import assignments
from grader.course.people import courses
from grader.course.problems import previews, problems
from grader.course.problems.previews import Finding
from grader.course.problems.problems import Problem
from grader.course.service.access import require_teacher
from grader.course.service.errors import Invalid, NotFound
from grader.course.service.inputs import storable
from grader.templates.file import picture_data
from grader.web.pages.builder_panel import panel
from grader.web.pages.forms import EVERYTHING, sent_text, whole_number
from grader.web.visitor import actor, services

blueprint = Blueprint("editor", __name__, url_prefix="/editor")

_FIRST_TEMPLATE = """\
title: Cantilever with a load short of the tip
topic: cantilevers
difficulty: 1

# Each student is given their own values.
parameters:
  L: {min: 3, max: 6, step: 0.5, unit: m}
  a: {min: 1, max: 5, step: 0.5, unit: m}
  P: {choices: [20, 30, 40], unit: kN}
  EI: 65 MN*m^2
require: [a < L]

beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports:
    - {type: fixed, at: A}
  loads:
    - {type: force, at: B, down: P}

# The answers, the figure and the solution are worked out.
questions:
  tip: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [P, a, L, EI]}
"""


@blueprint.get("")
def show() -> ResponseReturnValue:
    require_teacher(actor())
    problem_id = request.args.get("problem")
    if problem_id is None:
        is_typing = request.args.get("view") == "text"
        return editing_page("", _FIRST_TEMPLATE if is_typing else BARE_BEAM, None)
    if assignment_id := request.args.get("assignment"):
        # Saved under the same id, a correction is what a regrade of that assignment will use.
        pinned = assignments.pinned_problem(services(), actor(), assignment_id, problem_id)
        latest = _own(pinned.id) or pinned
        return editing_page(latest.id, latest.source, latest)
    version = request.args.get("version", type=int)
    problem = problems.get_problem(services(), actor(), problem_id, version)
    if "copy" in request.args:
        return editing_page(_free_id(f"{problem.id[:88]}-copy"), problem.source, None)
    return editing_page(problem.id, problem.source, problem)


def editing_page(
    problem_id: str, source: str, saved: Problem | None, unsaved: str | None = None
) -> str:
    """The builder and the text, both showing `source`.

    Any route may return this page to open a template that is not saved: `editing_page("", source,
    None)`. An id is then proposed from the title. If the route is a GET that always gives the same
    source, edits also survive a reload. `unsaved` says why a save failed, and opens the text.
    """
    require_teacher(actor())
    text, picture = picture_data.parted(source)
    own_courses = courses.list_courses(services(), actor(), EVERYTHING).items if saved else []
    return render_template(
        "library/editor.html",
        problem_id=problem_id,
        source=text,
        picture=picture,
        saved=saved,
        unsaved=unsaved,
        taught=[course for course in own_courses if course.role == "instructor"],
        # Text kept on the device is offered again only to this person, over this same start.
        draft_key=hashlib.sha256(f"{actor().person_id} {problem_id} {source}".encode()).hexdigest(),
    )


@blueprint.post("/build")
def edit() -> ResponseReturnValue:
    """Makes one of the builder's edits, or with no action just shows the source. Stores nothing."""
    require_teacher(actor())
    wanted = Edit(*(storable(sent_text(name)) for name in ("action", "target", "part", "text")))
    source = previews.source_text(storable(sent_text("source")))
    built = build(source, wanted if wanted.action else None)
    title = built.view.draft.get("title") if built.view else None
    stem = "-".join(re.findall("[a-z0-9]+", (title or "").lower()))[:88].rstrip("-")
    return {
        "source": built.source if wanted.action and not built.refusal else None,
        "panel": panel(built),
        "refusal": built.refusal,
        "placed": built.placed,
        "questionsLost": built.questions_lost,
        "nextStep": built.view.next_step if built.view else None,
        "proposedId": _free_id(stem or "problem"),
    }


@blueprint.post("/preview")
def preview() -> ResponseReturnValue:
    seed = whole_number("seed", sent_text("seed")) or 0
    method = sent_text("method") or None
    require_teacher(actor())
    if unasked := with_stand_in_question(_sent_source()):
        shown = previews.preview_source(services(), actor(), unasked, seed, solve=False)
    else:
        shown = previews.preview_source(services(), actor(), _sent_source(), seed, method=method)
    regions = {"findings": _findings(shown.findings, complete=False)}
    if shown.presentation is not None and unasked:
        regions["preview"] = render_template("builder/unasked.html", shown=shown)
    elif shown.presentation is not None:
        regions["preview"] = get_template_attribute("library/parts.html", "preview")(shown, method)
    return {"sound": shown.presentation is not None, "regions": regions}


@blueprint.post("/lint")
def lint() -> ResponseReturnValue:
    findings = previews.lint_source(services(), actor(), _sent_source())
    return {"regions": {"findings": _findings(findings)}}


@blueprint.post("")
def save() -> ResponseReturnValue:
    problem_id, source = sent_text("id").strip(), _sent_source()
    try:
        saved = problems.publish(services(), actor(), problem_id, source)
    except Invalid as refusal:
        faults = [Finding(fault.line, fault.message, "fault", None) for fault in refusal.faults]
        return {"regions": {"findings": _findings(faults)}}
    if assignment_id := request.args.get("assignment"):
        flash(f"Saved as version {saved.version}. Students' work is unchanged until you regrade.")
        assigned = request.args.get("problem", saved.id)
        onward = url_for("pages.regrades.prepare", assignment_id=assignment_id, problem=assigned)
    else:
        flash(f"Saved as version {saved.version}.")
        onward = url_for(".show", problem=saved.id)
    return {"next": onward}


def _sent_source() -> str:
    return picture_data.joined(sent_text("source"), sent_text("picture"))


def _findings(findings: list[Finding], complete: bool = True) -> str:
    return str(get_template_attribute("library/parts.html", "findings")(findings, complete))


def _own(problem_id: str) -> Problem | None:
    try:
        problem = problems.get_problem(services(), actor(), problem_id)
    except NotFound:
        return None
    return problem if problem.origin == "own" else None


def _free_id(stem: str) -> str:
    candidates = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return next(each for each in candidates if each not in bank() and _own(each) is None)
