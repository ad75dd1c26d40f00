"""The calls that run a template in the sandbox, each to a time limit."""

import hashlib
import json
import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from grader.course.problems.solutions import Solution
from grader.course.problems.variant_content import Content, Recipe
from grader.course.service.errors import Conflict
from grader.course.service.sandbox import Overran, Sandbox
from grader.course.service.sandbox_queue import SandboxLane
from grader.course.service.service import Service
from grader.store.tables import ProblemVersion
from grader.working.verdicts import CheckedLine, GuidedStep

_log = logging.getLogger(__name__)

_TOO_SLOW = "too-slow"
_SOLVING_PATIENCE = 1.0
_DRAWING_PATIENCE = 3.0
"""Longer, since a template's first variant also works out its formulas."""
_CHECKING_PATIENCE = 3.0
_CHECKING_SECONDS = 15.0
_SIMPLIFY = "Simplify the structure, or give more of its parameters values."


class NotWorked(Conflict):
    """`message` suits a student. `for_author` may quote the template."""

    def __init__(self, message: str, for_author: str, code: str) -> None:
        super().__init__(message, code=code)
        self.for_author = for_author


def checking_seconds(service: Service) -> float:
    """The limit on a template's check. A draw has as long, as the check includes one."""
    return 2 * service.settings.lint_seconds + 10


def draw(service: Service, version: ProblemVersion, taken: Sequence[str]) -> Content:
    """A new variant, with none of the `taken` fingerprints if it can."""
    arguments = {"problem": version.problem, "source": version.source, "taken": list(taken)}
    seconds = checking_seconds(service)
    with telling_the_author(service, version):
        reply = _drawn(service.sandbox, "draw", arguments, seconds)
    return Content(**reply["content"])


def sample_figure(service: Service, problem: str, source: str) -> str:
    return _sample_figure(service.sandbox, problem, source, checking_seconds(service))


def solution(service: Service, recipe: Recipe, method: str | None, presumed_slow: bool) -> Solution:
    arguments = {"recipe": asdict(recipe), "method": method}
    seconds = _solving_seconds(service)
    reply = _solved(service.sandbox, "solve", arguments, seconds, presumed_slow)
    return Solution(**reply["solution"])


def hints(service: Service, recipe: Recipe, question: str | None, presumed_slow: bool) -> list[str]:
    seconds = _solving_seconds(service)
    recipe_json = json.dumps(asdict(recipe))
    return list(_hints(service.sandbox, recipe_json, question, seconds, presumed_slow))


def checked_working(
    service: Service, recipe: Recipe, lines: Sequence[str], counting: Sequence[str]
) -> list[CheckedLine]:
    arguments = {"recipe": asdict(recipe), "lines": list(lines), "counting": list(counting)}
    reply = _checked(service.sandbox, "check-working", arguments)
    return [CheckedLine(**each) for each in reply["lines"]]


def guided_steps(service: Service, recipe: Recipe) -> list[GuidedStep]:
    return list(_guided_steps(service.sandbox, json.dumps(asdict(recipe))))


def checked_steps(
    service: Service, recipe: Recipe, answers: Mapping[str, str], counting: Sequence[str]
) -> dict[str, CheckedLine]:
    arguments = {"recipe": asdict(recipe), "answers": dict(answers), "counting": list(counting)}
    reply = _checked(service.sandbox, "check-steps", arguments)
    return {name: CheckedLine(**each) for name, each in reply["steps"].items()}


def is_known_slow(version: ProblemVersion) -> bool:
    return any(warning["code"] == _TOO_SLOW for warning in version.warnings)


@contextmanager
def telling_the_author(service: Service, version: ProblemVersion) -> Iterator[None]:
    """Adds what overran to the warnings that the problem's page shows."""
    try:
        yield
    except NotWorked as failure:
        _log.error("Could not work problem %s: %s", version.problem, failure.for_author)
        warning = {
            "line": None,
            "message": failure.for_author,
            "severity": "warning",
            "code": failure.code,
        }
        if failure.code == _TOO_SLOW and warning not in version.warnings:
            with service.write() as tx:
                row = tx.session.get_one(ProblemVersion, version.id)
                if warning not in row.warnings:
                    row.warnings = [*row.warnings, warning]
        raise


def _solving_seconds(service: Service) -> float:
    """By default within the 20 s for which a page waits, so that the refusal reaches it."""
    return 0.75 * service.settings.preview_seconds


@lru_cache(maxsize=512)
def _sample_figure(sandbox: Sandbox, problem: str, source: str, seconds: float) -> str:
    reply = _drawn(sandbox, "preview", {"problem": problem, "source": source, "seed": 0}, seconds)
    return str(reply["presentation"]["figure_svg"])


# A page shows a student's hints again each time that it asks after a mark.
@lru_cache(maxsize=512)
def _hints(
    sandbox: Sandbox, recipe: str, question: str | None, seconds: float, presumed_slow: bool
) -> tuple[str, ...]:
    arguments = {"recipe": json.loads(recipe), "question": question}
    return tuple(_solved(sandbox, "hints", arguments, seconds, presumed_slow)["hints"])


@lru_cache(maxsize=512)
def _guided_steps(sandbox: Sandbox, recipe: str) -> tuple[GuidedStep, ...]:
    reply = _checked(sandbox, "guided-steps", {"recipe": json.loads(recipe)})
    return tuple(GuidedStep(**each) for each in reply["steps"])


def _checked(sandbox: Sandbox, task: str, arguments: dict[str, Any]) -> dict[str, Any]:
    """What overruns here is the student's text, so the template's author is not told."""
    lane = SandboxLane(f"checking {_digest(arguments['recipe']['source'])}", _CHECKING_PATIENCE)
    try:
        reply = sandbox.run(task, arguments, _CHECKING_SECONDS, lane)
    except Overran:
        raise Conflict(
            "This takes too long to check. No check was used: try fewer or shorter lines.",
            code=_TOO_SLOW,
        ) from None
    return _unless_faulty(reply, "This could not be checked, and no check was used.")


def _drawn(
    sandbox: Sandbox, task: str, arguments: dict[str, Any], seconds: float
) -> dict[str, Any]:
    lane = SandboxLane(f"drawing {_digest(arguments['source'])}", _DRAWING_PATIENCE, part=task)
    try:
        reply = sandbox.run(task, arguments, seconds, lane)
    except Overran:
        raise NotWorked(
            "This problem takes too long to draw. Please tell your instructor.",
            f"Drawing a variant took over {seconds:g} s, or too much memory, so a student could "
            f"not open this problem. {_SIMPLIFY}",
            _TOO_SLOW,
        ) from None
    return _unless_faulty(reply, "This problem could not be drawn. Please tell your instructor.")


def _solved(
    sandbox: Sandbox, task: str, arguments: dict[str, Any], seconds: float, presumed_slow: bool
) -> dict[str, Any]:
    name, method = f"solving {_digest(arguments['recipe']['source'])}", arguments.get("method")
    lane = SandboxLane(name, _SOLVING_PATIENCE, presumed_slow, part=method or "")
    by_method = f" by the method {method}" if method else ""
    lost = "that solution" if method else "its hints or worked solution"
    try:
        reply = sandbox.run(task, arguments, seconds, lane)
    except Overran:
        raise NotWorked(
            f"This problem takes too long to work through{by_method}, so we cannot show {lost}. "
            "Marking is not affected.",
            f"Writing the solution{by_method} took over {seconds:g} s, or too much memory, so "
            f"students will not get {lost}. Marking is not affected. {_SIMPLIFY}",
            _TOO_SLOW,
        ) from None
    return _unless_faulty(
        reply, "The working for this problem could not be written. Please tell your instructor."
    )


def _unless_faulty(reply: dict[str, Any], message: str) -> dict[str, Any]:
    if faults := reply.get("findings"):
        raise NotWorked(message, " ".join(each["message"] for each in faults), "faulty-problem")
    return reply


def _digest(source: str) -> str:
    return hashlib.sha256(source.encode()).hexdigest()
