"""Lint results and previews for a template that is being written."""

import re
from dataclasses import asdict, dataclass
from typing import Any, Literal

from grader.course.problems import sandbox_calls
from grader.course.problems.solutions import Answer, Solution, answers_of
from grader.course.problems.variant_content import Recipe
from grader.course.service.access import Actor, require_teacher
from grader.course.service.inputs import check_range, checked_line, storable
from grader.course.service.sandbox import Overran
from grader.course.service.service import Service
from grader.notation.decoding import decode
from grader.presenting.presentation import Presentation

LARGEST_SEED = 2**53 - 1
_DRAFT_ID = "draft"


@dataclass(frozen=True)
class Finding:
    line: int | None
    message: str
    severity: Literal["fault", "warning"]
    code: str | None


@dataclass(frozen=True)
class Inspection:
    findings: list[Finding]
    about: dict[str, Any]
    """The template's title, topic, method and difficulty, if it could be read."""


@dataclass(frozen=True)
class SourcePreview:
    """Has `findings`, and no `presentation`, when the template is at fault."""

    seed: int
    findings: list[Finding]
    title: str
    presentation: Presentation | None
    answers: dict[str, Answer]
    solution: Solution | None


def source_text(source: str | bytes) -> str:
    """A template as uploaded or pasted, with the marks that editors leave taken off."""
    text = decode(source) if isinstance(source, bytes) else source
    return re.sub("\r\n?", "\n", text.removeprefix("\ufeff"))


def inspect_source(service: Service, problem: str, source: str) -> Inspection:
    seconds = service.settings.lint_seconds
    arguments = {"problem": problem, "source": source, "seconds": seconds}
    reply = _run(service, "check", arguments, sandbox_calls.checking_seconds(service))
    findings = _findings(reply)
    if not any(finding.severity == "fault" for finding in findings):
        recipe = Recipe(problem, source, 0, reply["drawn"])
        findings += _solved(service, recipe, None)[1] or _solution_faults(service, recipe)
    return Inspection(findings, reply.get("about", {}))


def lint_source(service: Service, actor: Actor, source: str | bytes) -> list[Finding]:
    require_teacher(actor)
    return inspect_source(service, _DRAFT_ID, source_text(source)).findings


def preview_source(
    service: Service,
    actor: Actor,
    source: str | bytes,
    seed: int = 0,
    *,
    solve: bool = True,
    method: str | None = None,
) -> SourcePreview:
    require_teacher(actor)
    check_range(seed, "seed", 0, LARGEST_SEED)
    text = source_text(source)
    method = checked_line(method, "method") if method else None
    arguments = {"problem": _DRAFT_ID, "source": text, "seed": seed}
    reply = _run(service, "preview", arguments, service.settings.preview_seconds)
    if "presentation" not in reply:
        return SourcePreview(seed, _findings(reply), "", None, {}, None)
    recipe = Recipe(_DRAFT_ID, text, seed, reply["drawn"])
    solution, warnings = _solved(service, recipe, method) if solve else (None, [])
    return SourcePreview(
        seed=seed,
        findings=warnings,
        title=reply["title"],
        presentation=Presentation.from_json(reply["presentation"]),
        answers=answers_of(reply["answer_key"]),
        solution=solution,
    )


def _solved(
    service: Service, recipe: Recipe, method: str | None
) -> tuple[Solution | None, list[Finding]]:
    """Without a solution a problem can still be set and marked, so its lack is only a warning."""
    try:
        return sandbox_calls.solution(service, recipe, method, presumed_slow=True), []
    except sandbox_calls.NotWorked as failure:
        return None, [Finding(None, storable(failure.for_author), "warning", failure.code)]


def _solution_faults(service: Service, recipe: Recipe) -> list[Finding]:
    arguments, seconds = {"recipe": asdict(recipe)}, service.settings.preview_seconds
    try:
        return _findings(service.sandbox.run("check-solution", arguments, seconds))
    except Overran:
        return []


def _run(service: Service, task: str, arguments: dict[str, Any], seconds: float) -> dict[str, Any]:
    for number, line in enumerate(arguments["source"].split("\n"), start=1):
        if storable(line) != line:
            return _faulty(number, "This line holds a character that is not text.", "encoding")
    try:
        return service.sandbox.run(task, arguments, seconds)
    except Overran:
        message = (
            f"Working this template took over {seconds:g} s, or too much memory. "
            "Simplify the structure, or ask for fewer symbols in its formulas."
        )
        return _faulty(None, message, "too-slow")


def _faulty(line: int | None, message: str, code: str) -> dict[str, Any]:
    return {"findings": [{"line": line, "message": message, "severity": "fault", "code": code}]}


def _findings(reply: dict[str, Any]) -> list[Finding]:
    return [
        Finding(each["line"], storable(each["message"]), each["severity"], each["code"])
        for each in reply["findings"]
    ]
