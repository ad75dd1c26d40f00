"""Endless practice on a topic, for anyone who is signed in.

Nothing here reads or writes the database. So practice cannot touch a grade, appear in a list, or
show anything of an assigned variant. A ticket holds all that is needed to draw its problem again.
"""

import secrets
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import lru_cache

from grader.course.problems import sandbox_calls
from grader.course.problems.generating import digest, run_task
from grader.course.problems.solutions import Answer, Solution, answers_of
from grader.course.problems.variant_content import Content, Recipe
from grader.course.service.errors import Conflict, Invalid
from grader.course.service.inputs import checked_line, storable
from grader.course.service.sandbox import Sandbox
from grader.course.service.sandbox_queue import SandboxLane
from grader.course.service.service import Service
from grader.generator.wish import Wish
from grader.marking.answers import Preview, key_from_json, leeway, preview
from grader.marking.mark import Mark
from grader.marking.overlong import shortened
from grader.presenting.presentation import Presentation

_PATIENCE = 3.0


@dataclass(frozen=True)
class PracticeTicket:
    wish: Wish
    seed: int
    digest: str
    """Of the template, since another release may draw another problem from the same seed."""


@dataclass(frozen=True)
class PracticeProblem:
    title: str
    presentation: Presentation
    tolerances: dict[str, str]
    """By question, a sentence to show beside its box."""


@dataclass(frozen=True)
class PracticeSolution:
    answers: dict[str, Answer]
    solution: Solution


@dataclass(frozen=True)
class _Drawn:
    title: str
    recipe: Recipe
    content: Content


def new_ticket(service: Service, wish: Wish) -> PracticeTicket:
    seed = secrets.randbits(48)
    drawn = _draw(service.sandbox, wish, seed, service.settings.preview_seconds)
    return PracticeTicket(wish, seed, digest(drawn.recipe.source))


def problem(service: Service, ticket: PracticeTicket) -> PracticeProblem:
    drawn = _drawn_for(service, ticket)
    keys = drawn.content.answer_key
    tolerances = {name: leeway(key_from_json(key)) for name, key in keys.items()}
    shown = Presentation.from_json(drawn.content.presentation)
    return PracticeProblem(drawn.title, shown, tolerances)


def preview_answer(service: Service, ticket: PracticeTicket, question: str, text: str) -> Preview:
    keys = _drawn_for(service, ticket).content.answer_key
    _require_question(keys, question)
    return preview(key_from_json(keys[question]), storable(text))


def mark(service: Service, ticket: PracticeTicket, answers: Mapping[str, str]) -> dict[str, Mark]:
    """With any known mistake named."""
    drawn = _drawn_for(service, ticket)
    for name in answers:
        _require_question(drawn.content.answer_key, name)
    typed = {name: storable(shortened(text)) for name, text in answers.items()}
    arguments = {"recipe": asdict(drawn.recipe), "answers": typed}
    lane = SandboxLane("marking practice", _PATIENCE, part=ticket.digest)
    reply = run_task(service.sandbox, "marks", arguments, service.settings.preview_seconds, lane)
    return {name: Mark(**fields) for name, fields in reply["marks"].items()}


def solution(service: Service, ticket: PracticeTicket, method: str | None) -> PracticeSolution:
    drawn = _drawn_for(service, ticket)
    method = checked_line(method, "method") if method else None
    worked = sandbox_calls.solution(service, drawn.recipe, method, presumed_slow=True)
    return PracticeSolution(answers_of(drawn.content.answer_key), worked)


def _require_question(keys: Mapping[str, object], name: str) -> None:
    if name not in keys:
        raise Invalid(f"The questions are: {', '.join(keys)}.", field="answers")


def _drawn_for(service: Service, ticket: PracticeTicket) -> _Drawn:
    seconds = service.settings.preview_seconds
    drawn = _draw(service.sandbox, ticket.wish, ticket.seed, seconds)
    if digest(drawn.recipe.source) != ticket.digest:
        raise Conflict(
            "The server has been upgraded since this problem was drawn. Ask for another.",
            code="practice-expired",
        )
    return drawn


@lru_cache(maxsize=512)
def _draw(sandbox: Sandbox, wish: Wish, seed: int, seconds: float) -> _Drawn:
    # As slow work it runs beside the drawing of assigned problems, and never ahead of it.
    lane = SandboxLane("drawing practice", _PATIENCE, presumed_slow=True, part=str(seed))
    reply = run_task(sandbox, "practice", {"wish": asdict(wish), "seed": seed}, seconds, lane)
    content = Content(**reply["content"])
    recipe = Recipe("practice", reply["source"], content.seed, content.drawn)
    return _Drawn(reply["title"], recipe, content)
