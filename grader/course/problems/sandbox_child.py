"""The sandbox's child process: one JSON request a line in, one reply a line out."""

import json
import os
import pkgutil
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from importlib import import_module
from typing import Any

from grader.templates.faults import TemplateError

_MOST_BYTES = 2 * 1024**3
_ORPHAN_GRACE_SECONDS = 5


def _load_libraries() -> None:
    """Loads the slow libraries before any time limit starts to run."""
    for name in (
        "grader.lint",
        "grader.presenting.present",
        "grader.worked",
        "grader.working.guided",
        "grader.course.problems.solutions",
        "grader.course.problems.variant_content",
        "grader.template_loader",
        "pint",
    ):
        import_module(name)


def _check(problem: str, source: str, seconds: float) -> dict[str, Any]:
    from grader.course.problems.variant_content import content_of
    from grader.lint import lint
    from grader.template_loader import read_template

    template = read_template(source, problem)
    findings = lint(template, seconds=seconds)
    drawn = None
    if not any(finding.severity == "fault" for finding in findings):
        # Takes the very path that a student's first visit will.
        content = content_of(template.variant(0))
        json.dumps(asdict(content), allow_nan=False)
        drawn = content.drawn
    about = {name: getattr(template, name) for name in ("title", "topic", "method", "difficulty")}
    return {"findings": list(map(asdict, findings)), "about": about, "drawn": drawn}


def _check_solution(recipe: dict[str, Any]) -> dict[str, Any]:
    from grader.course.problems.variant_content import Recipe
    from grader.lint import lint_solution

    return {"findings": list(map(asdict, lint_solution(Recipe(**recipe).variant())))}


def _preview(problem: str, source: str, seed: int) -> dict[str, Any]:
    from grader.course.problems.variant_content import content_of
    from grader.template_loader import read_template

    variant = read_template(source, problem).variant(seed)
    return {"findings": [], "title": variant.template.title, **asdict(content_of(variant))}


def _draw(problem: str, source: str, taken: list[str]) -> dict[str, Any]:
    from grader.course.problems.variant_content import draw_content

    return {"content": asdict(draw_content(problem, source, set(taken).__contains__))}


def _solve(recipe: dict[str, Any], method: str | None) -> dict[str, Any]:
    from grader.course.problems.solutions import work_out
    from grader.course.problems.variant_content import Recipe

    return {"solution": asdict(work_out(Recipe(**recipe).variant(), method))}


def _hints(recipe: dict[str, Any], question: str | None) -> dict[str, Any]:
    from grader.course.problems.solutions import hints_of
    from grader.course.problems.variant_content import Recipe

    return {"hints": hints_of(Recipe(**recipe).variant(), question)}


def _check_working(recipe: dict[str, Any], lines: list[str], counting: list[str]) -> dict[str, Any]:
    from grader.course.problems.variant_content import Recipe
    from grader.working.checker import check_working

    results = check_working(Recipe(**recipe).variant(), lines, counting)
    return {"lines": list(map(asdict, results))}


def _guided_steps(recipe: dict[str, Any]) -> dict[str, Any]:
    from grader.course.problems.variant_content import Recipe
    from grader.working.guided import guided_steps

    return {"steps": list(map(asdict, guided_steps(Recipe(**recipe).variant())))}


def _check_steps(
    recipe: dict[str, Any], answers: dict[str, str], counting: list[str]
) -> dict[str, Any]:
    from grader.course.problems.variant_content import Recipe
    from grader.working.guided import check_steps

    results = check_steps(Recipe(**recipe).variant(), answers, counting)
    return {"steps": {name: asdict(each) for name, each in results.items()}}


_TASKS: dict[str, Callable[..., dict[str, Any]]] = {
    "ready": dict,
    "check": _check,
    "check-solution": _check_solution,
    "preview": _preview,
    "draw": _draw,
    "solve": _solve,
    "hints": _hints,
    "check-working": _check_working,
    "guided-steps": _guided_steps,
    "check-steps": _check_steps,
}
"""A package that comes after this one names its own task as `module:function`."""


def _answer(task: str, arguments: dict[str, Any]) -> dict[str, Any]:
    try:
        work: Callable[..., dict[str, Any]] = _TASKS.get(task) or pkgutil.resolve_name(task)
        return work(**arguments)
    except TemplateError as error:
        return {"findings": list(map(asdict, error.findings))}
    except MemoryError:
        raise
    except Exception as error:
        return {"findings": [_our_fault(error)]}


def _our_fault(error: Exception) -> dict[str, Any]:
    traceback.print_exception(error)
    message = (
        f"The grader could not work this template ({type(error).__name__}). "
        "That is a fault in the grader; the server's log has the details."
    )
    return {"line": None, "message": message, "severity": "fault", "code": "internal"}


def _confine() -> None:
    # Ctrl-C reaches the whole process group; this process ends when its input closes.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Each BLAS thread would reserve address space that counts against the limit.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS refuses this limit.
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))


def _die_after(seconds: int) -> None:
    """Ends runaway work even if the parent, which keeps the time, has been killed."""
    if sys.platform != "win32":
        signal.alarm(seconds)


def main() -> None:
    _confine()
    replies, sys.stdout = sys.stdout, sys.stderr
    _load_libraries()
    if sys.platform != "win32":
        os.nice(5)
    for line in sys.stdin:
        request = json.loads(line)
        _die_after(int(request["seconds"]) + _ORPHAN_GRACE_SECONDS)
        reply = _answer(request["task"], request["arguments"])
        _die_after(0)
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main()
