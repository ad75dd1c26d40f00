"""An assignment's problems, at their pinned versions, as a quiz file."""

import io
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, Literal

from sqlalchemy import select

from grader.authoring.faults import TemplateError
from grader.authoring.template import read_template
from grader.course.access import INSTRUCTORS, Actor, require_assignment
from grader.course.errors import Busy, Conflict, Invalid
from grader.course.inputs import check_range
from grader.course.previews import LARGEST_SEED
from grader.course.service import Service
from grader.lms.exports.moodle import write_moodle_xml
from grader.lms.exports.qti import write_qti
from grader.lms.exports.quizzes import Quiz, QuizOptions, QuizProblem
from grader.store.tables import AssignedProblem, ProblemVersion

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


@dataclass(frozen=True)
class QuizFile:
    name: str
    media_type: str
    contents: bytes
    notes: list[str]


def assignment_problems(
    service: Service, actor: Actor, assignment_id: str
) -> tuple[str, list[QuizProblem]]:
    """The assignment's title, and its problems."""
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, INSTRUCTORS)
        rows = tx.session.execute(
            select(ProblemVersion.problem, ProblemVersion.source, AssignedProblem.points)
            .join(AssignedProblem, AssignedProblem.version_id == ProblemVersion.id)
            .where(AssignedProblem.assignment_id == assignment_id)
            .order_by(AssignedProblem.position)
        ).all()
    problems = [QuizProblem(read_template(row.source, row.problem), row.points) for row in rows]
    return assignment.title, problems


def export_assignment(
    service: Service,
    actor: Actor,
    assignment_id: str,
    kind: Literal["moodle", "qti"],
    options: QuizOptions,
) -> QuizFile:
    title, problems = assignment_problems(service, actor, assignment_id)
    most = MOST_VARIANTS // len(problems)
    if not 1 <= options.variants <= most:
        message = f"This assignment can have from 1 to {most} variants here. {_USE_THE_COMMAND}"
        raise Invalid(message, field="variants")
    check_range(options.seed, "seed", 0, LARGEST_SEED)
    if not _one_at_a_time.acquire(blocking=False):
        raise Busy("Another export is being made. Try again in a minute.")
    deadline = time.monotonic() + _SECONDS

    def check_time() -> None:
        if time.monotonic() > deadline:
            raise Invalid(f"These take too long to draw. {_USE_THE_COMMAND}", field="variants")

    quiz, file = Quiz(title, problems, options, check_time), io.BytesIO()
    try:
        WRITERS[kind](quiz, file)
    except TemplateError as error:
        raise Conflict(f"A problem could not be drawn. {error}", code="faulty-problem") from None
    finally:
        _one_at_a_time.release()
    suffix, media_type = _KINDS[kind]
    return QuizFile(f"{title[:80]}-{kind}.{suffix}", media_type, file.getvalue(), quiz.notes)
