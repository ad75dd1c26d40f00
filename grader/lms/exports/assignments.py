"""An assignment's problems, at their pinned versions, as a quiz file."""

import base64
import io
import threading
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import IO, Any, Literal

from sqlalchemy import select

from grader.course.problems.previews import LARGEST_SEED
from grader.course.problems.sandbox_calls import checking_seconds, is_known_slow
from grader.course.problems.shared import shared_id
from grader.course.rules.problem_list import assigned_in_order, pools_of
from grader.course.service.access import INSTRUCTORS, Actor, require_assignment
from grader.course.service.errors import Busy, Conflict, Invalid
from grader.course.service.inputs import check_range
from grader.course.service.sandbox import Overran
from grader.course.service.service import Service
from grader.lms.exports.moodle import write_moodle_xml
from grader.lms.exports.qti import write_qti
from grader.lms.exports.quizzes import Quiz, QuizOptions, QuizProblem, left_out_of
from grader.store.tables import AssignedProblem, ProblemVersion
from grader.template_loader import read_template

WRITERS: dict[str, Callable[[Quiz, IO[bytes]], None]] = {
    "moodle": write_moodle_xml,
    "qti": write_qti,
}
_KINDS = {"moodle": ("xml", "application/xml"), "qti": ("zip", "application/zip")}

MOST_VARIANTS = 300
"""Over all problems, in one request. The command line has no limit."""
_SECONDS = 50
_USE_THE_COMMAND = "Ask for fewer, or run “grader export”, which has no limit."
# Exports share the web server with students.
_one_at_a_time = threading.Lock()

_Pinned = tuple[ProblemVersion, float]
"""A problem and its points."""


@dataclass(frozen=True)
class QuizFile:
    name: str
    media_type: str
    contents: bytes
    notes: list[str]


@dataclass(frozen=True)
class Outline:
    """The outline of one problem as a quiz would hold it."""

    title: str
    questions: list[str]
    by_hand: list[str]
    """The questions that an LMS cannot mark."""


def outlines(service: Service, actor: Actor, assignment_id: str) -> list[Outline]:
    _, pinned = _pinned(service, actor, assignment_id)
    try:
        reply = _in_sandbox(service, _outline, pinned, checking_seconds(service))
    except Overran:
        raise Conflict("These problems take too long to read.", code="too-slow") from None
    return [Outline(**each) for each in reply["outlines"]]


def export_assignment(
    service: Service,
    actor: Actor,
    assignment_id: str,
    kind: Literal["moodle", "qti"],
    options: QuizOptions,
) -> QuizFile:
    title, pinned = _pinned(service, actor, assignment_id)
    most = MOST_VARIANTS // len(pinned)
    if not 1 <= options.variants <= most:
        message = f"This assignment can have from 1 to {most} variants here. {_USE_THE_COMMAND}"
        raise Invalid(message, field="variants")
    check_range(options.seed, "seed", 0, LARGEST_SEED)
    if not _one_at_a_time.acquire(blocking=False):
        raise Busy("Another export is being made. Try again in a minute.")
    try:
        reply = _in_sandbox(
            service, _write, pinned, _SECONDS, title=title, kind=kind, options=asdict(options)
        )
    except Overran:
        slow = ", ".join(version.problem for version, _ in pinned if is_known_slow(version))
        advice = f" The slow ones are: {slow}." if slow else ""
        if options.solutions:
            advice += " Leaving out the worked solutions is quicker."
        message = f"These take too long to draw.{advice} {_USE_THE_COMMAND}"
        raise Invalid(message, field="variants") from None
    finally:
        _one_at_a_time.release()
    if "invalid" in reply:
        raise Invalid(reply["invalid"], field=reply["field"])
    suffix, media_type = _KINDS[kind]
    contents = base64.b64decode(reply["file"])
    notes = reply["notes"]
    with service.read() as tx:
        if pools_of(assigned_in_order(tx, assignment_id)):
            notes.append("Every problem of each pool is exported. Set up the draw in your LMS.")
    return QuizFile(f"{title[:80]}-{kind}.{suffix}", media_type, contents, notes)


def _pinned(service: Service, actor: Actor, assignment_id: str) -> tuple[str, list[_Pinned]]:
    """The assignment's title, and its problems."""
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, INSTRUCTORS)
        rows = tx.session.execute(
            select(ProblemVersion, AssignedProblem.points)
            .join(AssignedProblem, AssignedProblem.version_id == ProblemVersion.id)
            .where(AssignedProblem.assignment_id == assignment_id)
            .order_by(AssignedProblem.position)
        )
        return assignment.title, [(version, points) for version, points in rows]


def _in_sandbox(
    service: Service,
    task: Callable[..., dict[str, Any]],
    pinned: list[_Pinned],
    seconds: float,
    **arguments: object,
) -> dict[str, Any]:
    # A quiz's items are named after their problems, and a shared one may have a namesake.
    ids = [version.problem for version, _ in pinned]
    problems = [
        (name if ids.count(name) == 1 else shared_id(version.owner, name), version.source, points)
        for name, (version, points) in zip(ids, pinned, strict=True)
    ]
    name = f"{__name__}:{task.__name__}"
    reply = service.sandbox.run(name, {"problems": problems, **arguments}, seconds)
    if faults := reply.get("findings"):
        said = " ".join(
            f"{each['file']}:{each['line']}: {each['message']}" if each["line"] else each["message"]
            for each in faults
        )
        raise Conflict(f"A problem could not be drawn. {said}", code="faulty-problem")
    return reply


def _outline(problems: list[tuple[str, str, float]]) -> dict[str, Any]:
    templates = [read_template(source, problem) for problem, source, _ in problems]
    found = [Outline(each.title, list(each.questions), left_out_of(each)) for each in templates]
    return {"outlines": list(map(asdict, found))}


def _write(
    problems: list[tuple[str, str, float]], title: str, kind: str, options: dict[str, Any]
) -> dict[str, Any]:
    read = [QuizProblem(read_template(text, name), points) for name, text, points in problems]
    quiz, file = Quiz(title, read, QuizOptions(**options)), io.BytesIO()
    try:
        WRITERS[kind](quiz, file)
    except Invalid as refusal:
        return {"invalid": refusal.message, "field": refusal.field}
    return {"file": base64.b64encode(file.getvalue()).decode(), "notes": quiz.notes}
