"""The part of the answering page in which working and guided steps are checked."""

from contextlib import suppress
from dataclasses import dataclass

from flask import Blueprint, get_template_attribute, redirect, request, url_for
from flask.typing import ResponseReturnValue

from grader.course.attempts import variants, working
from grader.course.service.errors import Busy, Conflict
from grader.web.pages.forms import sent_answers, sent_text
from grader.web.visitor import actor, services
from grader.working.limits import LONGEST_LINE, MOST_LINES
from grader.working.verdicts import GuidedStep

blueprint = Blueprint("working", __name__)

_STEP_FIELD = "step:"


@dataclass(frozen=True)
class WorkingPanel:
    state: working.WorkingState
    steps: list[GuidedStep] | None
    """Unset until the student asks for them."""
    most_lines: int = MOST_LINES
    longest_line: int = LONGEST_LINE

    def typed(self, step: str) -> working.TypedLine | None:
        lines = self.state.latest_steps.lines if self.state.latest_steps else []
        return next((line for line in lines if line.step == step), None)


def panel(variant_id: str) -> WorkingPanel | None:
    state = working.working_state(services(), actor(), variant_id)
    if state is None:
        return None
    if state.allowance.guided_steps and (state.latest_steps or "steps" in request.args):
        # The page must still open, and the button then asks again.
        with suppress(Busy, Conflict):
            return WorkingPanel(state, working.guided_steps(services(), actor(), variant_id).steps)
    return WorkingPanel(state, None)


@blueprint.get("/variants/<variant_id>/working")
def show(variant_id: str) -> ResponseReturnValue:
    """Asked for when an attempt may have released it, and with `steps` to open those."""
    shown = panel(variant_id)
    allowed = shown.state.allowance if shown else None
    parts = {"working": allowed and allowed.working, "steps": allowed and allowed.guided_steps}
    variant = variants.get_variant(services(), actor(), variant_id)
    return {"cards": {name: _part(name, shown, variant) for name, may in parts.items() if may}}


@blueprint.post("/variants/<variant_id>/working")
def check_working(variant_id: str) -> ResponseReturnValue:
    typed = sent_text("text") if request.is_json else request.form.get("text", "")
    working.check_working(services(), actor(), variant_id, typed.rstrip().splitlines())
    return _verdicts(variant_id, "working")


@blueprint.post("/variants/<variant_id>/steps")
def check_steps(variant_id: str) -> ResponseReturnValue:
    fields = sent_answers() if request.is_json else request.form
    answers = {
        name.removeprefix(_STEP_FIELD): text
        for name, text in fields.items()
        if name.startswith(_STEP_FIELD)
    }
    working.check_steps(services(), actor(), variant_id, answers)
    return _verdicts(variant_id, "steps")


def _verdicts(variant_id: str, card: str) -> ResponseReturnValue:
    """Only what a check changes, so that the box being typed in is left alone."""
    if not request.is_json:
        return redirect(url_for("pages.answering.show", variant_id=variant_id, _anchor=card), 303)
    shown, variant = panel(variant_id), variants.get_variant(services(), actor(), variant_id)
    regions = {f"{name}-left": _part("checks_left", shown) for name in ("working", "steps")}
    if shown and card == "working":
        regions["working-lines"] = _part("lines", shown, variant)
        regions["working-summary"] = _part("summary", shown.state.latest_working)
    elif shown:
        for position, step in enumerate(shown.steps or (), start=1):
            regions[f"step-{position}-verdict"] = _part("judged", shown.typed(step.id), variant)
        regions["steps-summary"] = _part("summary", shown.state.latest_steps, shown.steps)
    return {"regions": regions}


def _part(macro: str, *arguments: object) -> str:
    return str(get_template_attribute("answering/working.html", macro)(*arguments)).strip()
