"""The page on which a student answers a problem, and what its script asks for."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from flask import Blueprint, get_template_attribute, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.course.assignments import overview
from grader.course.assignments.overview import AssignmentView
from grader.course.attempts import answering, hints_and_solutions, submissions, variants
from grader.course.attempts.sketch_scales import sketch_scales
from grader.course.attempts.submissions import SubmissionView
from grader.course.attempts.variants import VariantView
from grader.course.service.errors import Busy, Conflict, Forbidden, Invalid
from grader.course.service.paging import Page, Paging
from grader.web.pages.forms import see, sent_answers, sent_text, shown_again_by, text
from grader.web.pages.working import panel
from grader.web.visitor import actor, services

blueprint = Blueprint("answering", __name__)

_HISTORY = Paging(per_page=200)
_REGIONS = ("timing", "score", "pills", "history", "onward")


@dataclass(frozen=True)
class Countdown:
    """The time to a student's next deadline, by the server's clock."""

    seconds: float
    closes: bool
    """False if work is still taken after it, as late."""


@dataclass(frozen=True)
class Progress:
    """The parts of the page that a submission can change."""

    variant: VariantView
    assignment: AssignmentView
    history: Page[SubmissionView]
    draft: answering.DraftView
    countdown: Countdown | None
    now: datetime

    @property
    def is_timed(self) -> bool:
        return self.variant.terms.ends_at is not None and not self.variant.practice

    def latest(self, question: str) -> SubmissionView | None:
        return next((one for one in self.history.items if question in one.answers), None)

    def is_open(self, question: str) -> bool:
        if self.variant.closed_reason or self.variant.questions[question].attempts_left == 0:
            return False
        # The grace is for answers on their way, and not for typing more.
        if self.is_timed and not self.variant.terms.seconds_left(self.now):
            return False
        latest = self.latest(question)
        mark = latest.marks.get(question) if latest else None
        # Staff may go on, to see what feedback other answers get.
        return self.variant.trial or mark is None or mark.verdict != "correct"


@blueprint.get("/assignments/<assignment_id>/problems/<problem>")
def open_problem(assignment_id: str, problem: str) -> ResponseReturnValue:
    try:
        variant, _ = variants.draw_variant(services(), actor(), assignment_id, problem)
    except Forbidden as refusal:
        if refusal.code != "not-started":
            raise
        return see("pages.assignments.show", assignment_id=assignment_id)
    return _page(variant.id)


@blueprint.post("/assignments/<assignment_id>/problems/<problem>/practice")
def practise(assignment_id: str, problem: str) -> ResponseReturnValue:
    variant, _ = variants.draw_variant(services(), actor(), assignment_id, problem, practice=True)
    return see(".show", variant_id=variant.id)


@blueprint.get("/variants/<variant_id>")
def show(variant_id: str) -> ResponseReturnValue:
    if variants.get_variant(services(), actor(), variant_id).person_id != actor().person_id:
        return see("pages.gradebook.work", variant_id=variant_id)
    return _page(variant_id)


@blueprint.post("/variants/<variant_id>/preview")
def preview(variant_id: str) -> ResponseReturnValue:
    question, typed = sent_text("question"), sent_text("text")
    reading = answering.preview_answer(services(), actor(), variant_id, question, typed)
    return {"html": _part("reading", reading)}


@blueprint.post("/variants/<variant_id>/draft")
def save_draft(variant_id: str) -> ResponseReturnValue:
    answering.save_draft(services(), actor(), variant_id, sent_answers(), _edition(), merge=True)
    return {}


@blueprint.post("/variants/<variant_id>/submissions")
def submit(variant_id: str) -> ResponseReturnValue:
    submissions.submit(
        services(), actor(), variant_id, sent_answers(), sent_text("key"), _edition()
    )
    return progress(variant_id)


@blueprint.post("/variants/<variant_id>")
@shown_again_by(show)
def submit_form(variant_id: str) -> ResponseReturnValue:
    """For a browser in which the script did not load."""
    answer = ",".join(request.form.getlist("tick")) if "ticks" in request.form else text("answer")
    if not answer.strip():
        raise Invalid("There is nothing to submit yet.")
    answers = {text("question"): answer}
    sent = submissions.submit(services(), actor(), variant_id, answers, text("key"), _edition())
    draft = answering.read_draft(services(), actor(), variant_id).answers
    if draft.keys() & sent.answers.keys():
        answering.save_draft(services(), actor(), variant_id, draft | sent.answers)
    return see(".show", variant_id=variant_id)


@blueprint.get("/variants/<variant_id>/progress")
def progress(variant_id: str) -> ResponseReturnValue:
    state = _progress(variant_id)
    regions = {name: _part(name, state) for name in _REGIONS}
    for position, name in enumerate(state.variant.questions, start=1):
        regions[f"standing-{position}"] = _part("standing", state, name)
    if _edition() not in (None, state.variant.edition):
        regions["timing"] += _part("corrected", state.variant)
    if state.variant.hints_available:
        regions["hints"] = _part("hints", state.variant, _shown_hints(state.variant))
    return {"regions": regions, "countdown": state.countdown}


@blueprint.post("/variants/<variant_id>/hints")
def next_hint(variant_id: str) -> ResponseReturnValue:
    question = request.args.get("question")
    hints_and_solutions.next_hint(services(), actor(), variant_id, question)
    if not request.is_json:
        return redirect(url_for(".show", variant_id=variant_id, _anchor="hints"), 303)
    variant = variants.get_variant(services(), actor(), variant_id)
    return {"regions": {"hints": _part("hints", variant, _shown_hints(variant), question)}}


@blueprint.get("/variants/<variant_id>/solution")
def solution(variant_id: str) -> ResponseReturnValue:
    worked = hints_and_solutions.solution(
        services(), actor(), variant_id, request.args.get("method")
    )
    variant = variants.get_variant(services(), actor(), variant_id)
    return render_template(
        "answering/solution.html",
        variant=variant,
        assignment=overview.get_assignment(services(), actor(), variant.assignment_id),
        solution=worked,
    )


def _edition() -> str | None:
    """Of the variant, when the page that is asking was opened."""
    return request.args.get("edition")


def _progress(variant_id: str) -> Progress:
    # Read first: a mark that lands meanwhile then shows as pending, and so is asked for again.
    history = submissions.list_submissions(services(), actor(), variant_id, _HISTORY)
    # Likewise, a deadline that passes meanwhile still has its countdown, which then ends at once.
    began = services().clock()
    variant = variants.get_variant(services(), actor(), variant_id)
    assignment = overview.get_assignment(services(), actor(), variant.assignment_id)
    draft = answering.read_draft(services(), actor(), variant_id)
    return Progress(variant, assignment, history, draft, _countdown(variant, began), began)


def _countdown(variant: VariantView, now: datetime) -> Countdown | None:
    if variant.practice or variant.trial or variant.closed_reason or variant.terms.ends_at:
        return None
    terms = variant.terms
    ahead = [moment for moment in (terms.due_at, terms.closes_at) if moment and moment >= now]
    if not ahead:
        return None
    return Countdown((min(ahead) - now).total_seconds(), closes=min(ahead) == terms.closes_at)


def _page(variant_id: str) -> str:
    state = _progress(variant_id)
    return render_template(
        "answering/problem.html",
        progress=state,
        hints=_shown_hints(state.variant),
        working=panel(variant_id),
        scales=sketch_scales(services(), actor(), variant_id),
        form_key=secrets.token_hex(16),
    )


def _shown_hints(variant: VariantView) -> dict[str | None, hints_and_solutions.Hints]:
    """By question. Works out no solution for a student who has asked for no hint."""
    counts = {None: variant.hints_shown} | {
        name: variant.part_hints_shown.get(name, 0) for name in variant.questions
    }
    shown = {}
    # The page must still open. Asking for a hint then says why it cannot be had.
    with suppress(Busy, Conflict):
        for name in (name for name, count in counts.items() if count and variant.hints_available):
            shown[name] = hints_and_solutions.shown_hints(services(), actor(), variant.id, name)
    return shown


def _part(macro: str, *arguments: object) -> str:
    return str(get_template_attribute("answering/parts.html", macro)(*arguments)).strip()
