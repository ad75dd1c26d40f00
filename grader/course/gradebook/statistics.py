"""A class's statistics for each question, and its commonest mistakes and wrong steps."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import and_, select

from grader.course.gradebook.gradebook import problem_columns
from grader.course.scoring.marks import stored_suspects
from grader.course.scoring.scores import chunks
from grader.course.scoring.standing import Standing
from grader.course.service.access import STAFF, Actor, require_assignment
from grader.course.service.service import Service, Transaction
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    CourseMember,
    IssuedVariant,
    Submission,
    WorkingCheck,
)
from grader.working.verdicts import STAGE_NAMES


@dataclass(frozen=True)
class MistakeCount:
    mistake: str
    title: str
    students: int


@dataclass(frozen=True)
class QuestionStatistics:
    question: str
    students: int
    """Those with an attempt that has been marked."""
    solved: int
    solved_first_time: int
    mean_score: float | None
    mean_attempts: float | None
    invalid_answers: int
    mistakes: list[MistakeCount]
    """Commonest first."""
    suspects: list[MistakeCount]
    """Those that would give an answer for which no mistake was named."""


@dataclass(frozen=True)
class WrongStep:
    """A stage at which students' checked working first went wrong."""

    stage: str
    title: str
    students: int
    example: str
    """The latest such line, as it was typed."""


@dataclass(frozen=True)
class ProblemStatistics:
    problem: str
    title: str
    opened: int
    started: int
    mean_score: float | None
    """Of those who have started."""
    questions: list[QuestionStatistics]
    checked_working: int
    """Students who have had working or guided steps checked."""
    wrong_steps: list[WrongStep]
    """Commonest first."""


@dataclass
class _Tally:
    scores: list[float] = field(default_factory=list)
    attempts: list[float] = field(default_factory=list)
    solved: int = 0
    solved_first_time: int = 0
    invalid: int = 0
    mistakes: Counter[str] = field(default_factory=Counter)
    suspects: Counter[str] = field(default_factory=Counter)

    def add(self, marks: list[dict[str, Any]], score: float | None) -> None:
        """One student's marks on the question, in order."""
        verdicts = [mark["verdict"] for mark in marks if mark["verdict"] != "invalid"]
        self.invalid += len(marks) - len(verdicts)
        if not verdicts:
            return
        self.scores.append(score or 0.0)
        self.attempts.append(len(verdicts))
        self.solved += "correct" in verdicts
        self.solved_first_time += verdicts[0] == "correct"
        self.mistakes.update({mark["mistake"] for mark in marks if mark["mistake"]})
        unnamed = (mark for mark in marks if not mark["mistake"])
        self.suspects.update({each for mark in unnamed for each in stored_suspects(mark)})


def assignment_statistics(
    service: Service, actor: Actor, assignment_id: str
) -> list[ProblemStatistics]:
    """Counts the graded variants of present students: no practice, and no trials by staff."""
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF)
        return [
            _problem_statistics(tx, assignment, column.id, column.title)
            for column in problem_columns(tx, assignment_id)
        ]


def _problem_statistics(
    tx: Transaction, assignment: Assignment, problem: str, title: str
) -> ProblemStatistics:
    is_student = and_(
        CourseMember.course_id == assignment.course_id,
        CourseMember.person_id == IssuedVariant.person_id,
        CourseMember.role == "student",
        CourseMember.active,
    )
    variants = tx.session.execute(
        select(
            IssuedVariant.id, IssuedVariant.score, IssuedVariant.standing, IssuedVariant.opened_at
        )
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .join(CourseMember, is_student)
        .where(AssignedProblem.assignment_id == assignment.id, AssignedProblem.problem == problem)
        .where(IssuedVariant.practice_number == 0)
    ).all()
    tallies: dict[str, _Tally] = defaultdict(_Tally)
    for some in chunks(variants):
        marks = _marks(tx, [variant.id for variant in some])
        for variant in some:
            for name, question in Standing.from_json(variant.standing).questions.items():
                tallies[name].add(marks[variant.id, name], question.score(assignment.scoring))
    scores = [variant.score for variant in variants if variant.score is not None]
    questions = [_question_statistics(name, tally) for name, tally in tallies.items()]
    opened = sum(one.opened_at is not None or one.score is not None for one in variants)
    checked, steps = _wrong_steps(tx, [variant.id for variant in variants])
    mean = _mean(scores)
    return ProblemStatistics(problem, title, opened, len(scores), mean, questions, checked, steps)


def _wrong_steps(tx: Transaction, variant_ids: list[str]) -> tuple[int, list[WrongStep]]:
    """How many students had working checked, and each stage with those who went wrong at it."""
    check = WorkingCheck
    query = select(check.created_at, check.variant_id, check.wrong_stage, check.wrong_line)
    rows = [
        row
        for some in chunks(variant_ids)
        for row in tx.session.execute(query.where(check.variant_id.in_(some)))
    ]
    steps = []
    for stage, title in STAGE_NAMES.items():
        if wrong := [row for row in rows if row.wrong_stage == stage]:
            latest = max(wrong, key=lambda row: row.created_at)
            students = len({row.variant_id for row in wrong})
            steps.append(WrongStep(stage, title, students, latest.wrong_line or ""))
    return len({row.variant_id for row in rows}), sorted(steps, key=lambda step: -step.students)


def _marks(tx: Transaction, variant_ids: list[str]) -> dict[tuple[str, str], list[dict[str, Any]]]:
    rows = tx.session.execute(
        select(Submission.variant_id, Submission.marks)
        .where(Submission.variant_id.in_(variant_ids))
        .order_by(Submission.variant_id, Submission.number)
    )
    marks: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    for variant_id, stored in rows:
        for question, mark in (stored or {}).items():
            marks[variant_id, question].append(mark)
    return marks


def _question_statistics(name: str, tally: _Tally) -> QuestionStatistics:
    return QuestionStatistics(
        question=name,
        students=len(tally.scores),
        solved=tally.solved,
        solved_first_time=tally.solved_first_time,
        mean_score=_mean(tally.scores),
        mean_attempts=_mean(tally.attempts),
        invalid_answers=tally.invalid,
        mistakes=_commonest(tally.mistakes),
        suspects=_commonest(tally.suspects),
    )


def _commonest(students: Counter[str]) -> list[MistakeCount]:
    ranked = sorted(students.items(), key=lambda pair: (-pair[1], pair[0]))
    return [MistakeCount(each, known_mistakes().get(each, each), count) for each, count in ranked]


def known_mistakes() -> dict[str, str]:
    """The title of each built-in mistake, by id."""
    from grader.feedback import MISTAKES

    return dict(MISTAKES)


def _mean(values: list[float]) -> float | None:
    return sum(values) / len(values) if values else None
