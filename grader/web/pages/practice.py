"""The pages on which anyone practises a topic on freshly drawn problems."""

from flask import Blueprint, get_template_attribute, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.problems import topic_practice
from grader.marking.mark import Mark
from grader.web import practice_tickets
from grader.web.pages.forms import see, sent_answers, sent_text, shown_again_by, text
from grader.web.pages.wish_form import OPTIONS, wish_in
from grader.web.visitor import actor, services

blueprint = Blueprint("practice", __name__, url_prefix="/practice")


@blueprint.get("")
def choose() -> ResponseReturnValue:
    return render_template("generator/choose.html", options=OPTIONS)


@blueprint.post("")
@shown_again_by(choose)
def draw() -> ResponseReturnValue:
    practice_id = practice_tickets.issue(services(), actor(), wish_in(request.form))
    return see(".show", practice_id=practice_id)


@blueprint.get("/<practice_id>")
def show(practice_id: str) -> ResponseReturnValue:
    return _page("practice", practice_id, answers={}, marks={})


@blueprint.post("/<practice_id>/preview")
def preview(practice_id: str) -> ResponseReturnValue:
    ticket = practice_tickets.ticket_of(actor(), practice_id)
    question, typed = sent_text("question"), sent_text("text")
    reading = topic_practice.preview_answer(services(), ticket, question, typed)
    return {"html": str(get_template_attribute("answering/parts.html", "reading")(reading)).strip()}


@blueprint.post("/<practice_id>/answers")
def submit(practice_id: str) -> ResponseReturnValue:
    answers = sent_answers()
    standing = get_template_attribute("generator/parts.html", "standing")
    return {
        "regions": {
            f"standing-{name}": str(standing(answers[name], mark))
            for name, mark in _marks(practice_id, answers).items()
        }
    }


@blueprint.post("/<practice_id>")
def submit_form(practice_id: str) -> ResponseReturnValue:
    """For a browser in which the script did not load."""
    answers = {text("question"): text("answer")}
    return _page("practice", practice_id, answers=answers, marks=_marks(practice_id, answers))


@blueprint.route("/<practice_id>/progress", methods=["GET", "POST"])
def progress(practice_id: str) -> ResponseReturnValue:
    """The answer form sends its drafts and asks for news. Practice keeps neither."""
    practice_tickets.ticket_of(actor(), practice_id)
    return {"regions": {}}


@blueprint.get("/<practice_id>/solution")
def solution(practice_id: str) -> ResponseReturnValue:
    ticket = practice_tickets.ticket_for_checking(actor(), practice_id)
    worked = topic_practice.solution(services(), ticket, request.args.get("method"))
    return _page("solution", practice_id, worked=worked)


def _marks(practice_id: str, answers: dict[str, str]) -> dict[str, Mark]:
    ticket = practice_tickets.ticket_for_checking(actor(), practice_id)
    return topic_practice.mark(services(), ticket, answers)


def _page(name: str, practice_id: str, **more: object) -> str:
    ticket = practice_tickets.ticket_of(actor(), practice_id)
    return render_template(
        f"generator/{name}.html",
        practice_id=practice_id,
        ticket=ticket,
        shown=topic_practice.problem(services(), ticket),
        **more,
    )
