"""What the sandbox's child process runs: one JSON request a line in, one reply a line out."""

import json
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from grader.authoring.faults import Finding, TemplateError

_MOST_BYTES = 2 * 1024**3
_ORPHAN_GRACE_SECONDS = 5


def _ready() -> dict[str, Any]:
    """Loads the slow libraries before any time limit starts to run."""
    import grader.authoring.lint
    import grader.authoring.presentation  # noqa: F401

    return {}


def _check(problem: str, source: str, seconds: float) -> dict[str, Any]:
    from grader.authoring.lint import lint
    from grader.authoring.template import read_template
    from grader.course.drawing import content_of

    template = read_template(source, problem)
    findings = lint(template, seconds=seconds)
    if not any(finding.severity == "fault" for finding in findings):
        # Takes the very path that a student's first visit will.
        json.dumps(asdict(content_of(template.variant(0))), allow_nan=False)
    about = {name: getattr(template, name) for name in ("title", "topic", "method", "difficulty")}
    return {"findings": [_finding(finding) for finding in findings], "about": about}


def _preview(
    problem: str, source: str, seed: int, solve: bool, method: str | None
) -> dict[str, Any]:
    from grader.authoring.template import read_template
    from grader.course.drawing import content_of
    from grader.course.worked import work_out

    variant = read_template(source, problem).variant(seed)
    content = content_of(variant)
    findings, solution = [], None
    try:
        solution = asdict(work_out(variant, method)) if solve else None
    except Exception as error:
        # The author can still use the statement and the answers.
        findings.append(_our_fault(error, "write the solution", "warning"))
    return {
        "findings": findings,
        "title": variant.template.title,
        "presentation": content.presentation,
        "answer_key": content.answer_key,
        "solution": solution,
    }


_TASKS: dict[str, Callable[..., dict[str, Any]]] = {
    "ready": _ready,
    "check": _check,
    "preview": _preview,
}


def _finding(finding: Finding) -> dict[str, Any]:
    return {name: getattr(finding, name) for name in ("line", "message", "severity", "code")}


def _answer(task: str, arguments: dict[str, Any]) -> dict[str, Any]:
    try:
        return _TASKS[task](**arguments)
    except TemplateError as error:
        return {"findings": [_finding(finding) for finding in error.findings]}
    except MemoryError:
        raise
    except Exception as error:
        return {"findings": [_our_fault(error, "work this template", "fault")]}


def _our_fault(error: Exception, task: str, severity: str) -> dict[str, Any]:
    traceback.print_exception(error)
    message = (
        f"The grader could not {task} ({type(error).__name__}). "
        "That is a fault in the grader; the server's log has the details."
    )
    return {"line": None, "message": message, "severity": severity, "code": "internal"}


def _confine() -> None:
    # Ctrl-C reaches the whole process group; this process ends when its input closes.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Each BLAS thread would reserve address space that counts against the limit.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if sys.platform != "win32":
        import resource

        os.nice(5)
        with suppress(ValueError, OSError):  # macOS refuses this limit.
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))


def _die_after(seconds: int) -> None:
    """Ends runaway work even if the parent, which keeps the time, has been killed."""
    if sys.platform != "win32":
        signal.alarm(seconds)


def main() -> None:
    _confine()
    replies, sys.stdout = sys.stdout, sys.stderr
    for line in sys.stdin:
        request = json.loads(line)
        _die_after(int(request["seconds"]) + _ORPHAN_GRACE_SECONDS)
        reply = _answer(request["task"], request["arguments"])
        _die_after(0)
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main()
