"""A class's statistics for each question, and its commonest mistakes and wrong steps."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

from sqlalchemy import select

from grader.course.attempts.student_work import AnyRow
from grader.course.gradebook.gradebook import GradeColumn, problem_columns
from grader.course.gradebook.performance import IS_PRESENT_STUDENTS, discrimination
from grader.course.scoring.marks import stored_suspects
from grader.course.scoring.scores import chunks
from grader.course.scoring.standing import QuestionStanding, Standing
from grader.course.service.access import STAFF, Actor, require_assignment
from grader.course.service.service import Service, Transaction
from grader.presenting.presentation import Presentation, Prompt
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    CourseMember,
    IssuedVariant,
    Submission,
    VariantContent,
    WorkingCheck,
)
from grader.working.verdicts import STAGE_NAMES

_ATTEMPTS_TOLD_APART = 4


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
    prompt: str
    """As one student was asked it, so any value in it is theirs."""
    prompt_html: str
    difficulty: float | None
    """The share of the marks that was lost at the first attempt."""
    discrimination: float | None
    """From -1 to 1: how first attempts correlate with those at the assignment's other questions."""
    solved_at_attempt: list[int]
    """Students who first solved it at attempt 1, 2, 3, and 4 or later."""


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
    variant_id: str
    """One that has the question."""
    scores: list[float] = field(default_factory=list)
    attempts: list[float] = field(default_factory=list)
    first_scores: dict[str, float] = field(default_factory=dict)
    """By person. An override stands for the first attempt, as it corrects a mark."""
    solved_at: list[int] = field(default_factory=lambda: [0] * _ATTEMPTS_TOLD_APART)
    invalid: int = 0
    mistakes: Counter[str] = field(default_factory=Counter)
    suspects: Counter[str] = field(default_factory=Counter)

    def add(
        self, person_id: str, marks: list[dict[str, Any]], standing: QuestionStanding, scoring: str
    ) -> None:
        """One student's marks on the question, in order."""
        verdicts = [mark["verdict"] for mark in marks if mark["verdict"] != "invalid"]
        self.invalid += len(marks) - len(verdicts)
        if not verdicts:
            return
        self.scores.append(standing.score(scoring) or 0.0)
        self.attempts.append(len(verdicts))
        first = next(mark["score"] for mark in marks if mark["verdict"] != "invalid")
        self.first_scores[person_id] = first if standing.override is None else standing.override
        if "correct" in verdicts:
            self.solved_at[min(verdicts.index("correct"), _ATTEMPTS_TOLD_APART - 1)] += 1
        self.mistakes.update({mark["mistake"] for mark in marks if mark["mistake"]})
        unnamed = (mark for mark in marks if not mark["mistake"])
        self.suspects.update({each for mark in unnamed for each in stored_suspects(mark)})


def assignment_statistics(
    service: Service, actor: Actor, assignment_id: str
) -> list[ProblemStatistics]:
    """Counts the graded variants of present students: no practice, and no trials by staff."""
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF)
        columns = problem_columns(tx, assignment_id)
        variants = [_variants(tx, assignment_id, column.id) for column in columns]
        tallies = [_tallies(tx, some, assignment.scoring) for some in variants]
        all_scores: dict[str, list[float]] = defaultdict(list)
        for tally in (tally for some in tallies for tally in some.values()):
            for person_id, score in tally.first_scores.items():
                all_scores[person_id].append(score)
        return [
            _problem_statistics(tx, *each, all_scores)
            for each in zip(columns, variants, tallies, strict=True)
        ]


def _variants(tx: Transaction, assignment_id: str, problem: str) -> Sequence[AnyRow]:
    return tx.session.execute(
        select(
            IssuedVariant.id,
            IssuedVariant.person_id,
            IssuedVariant.score,
            IssuedVariant.standing,
            IssuedVariant.opened_at,
        )
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(CourseMember, IS_PRESENT_STUDENTS)
        .where(AssignedProblem.assignment_id == assignment_id, AssignedProblem.problem == problem)
        .where(IssuedVariant.practice_number == 0)
        .order_by(IssuedVariant.created_at, IssuedVariant.id)
    ).all()


def _tallies(tx: Transaction, variants: Sequence[AnyRow], scoring: str) -> dict[str, _Tally]:
    tallies: dict[str, _Tally] = {}
    for some in chunks(variants):
        marks = _marks(tx, [variant.id for variant in some])
        for variant in some:
            for name, question in Standing.from_json(variant.standing).questions.items():
                tally = tallies.setdefault(name, _Tally(variant.id))
                tally.add(variant.person_id, marks[variant.id, name], question, scoring)
    return tallies


def _problem_statistics(
    tx: Transaction,
    column: GradeColumn,
    variants: Sequence[AnyRow],
    tallies: dict[str, _Tally],
    all_scores: dict[str, list[float]],
) -> ProblemStatistics:
    scores = [variant.score for variant in variants if variant.score is not None]
    questions = [
        _question_statistics(name, tallies[name], prompt, all_scores)
        for name, prompt in _prompts(tx, tallies).items()
    ]
    opened = sum(one.opened_at is not None or one.score is not None for one in variants)
    checked, steps = _wrong_steps(tx, [variant.id for variant in variants])
    mean = _mean(scores)
    return ProblemStatistics(
        column.id, column.title, opened, len(scores), mean, questions, checked, steps
    )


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


def _prompts(tx: Transaction, tallies: dict[str, _Tally]) -> dict[str, Prompt]:
    rows = tx.session.execute(
        select(VariantContent.variant_id, VariantContent.presentation).where(
            VariantContent.variant_id.in_({tally.variant_id for tally in tallies.values()})
        )
    )
    asked = {variant_id: Presentation.from_json(shown).questions for variant_id, shown in rows}
    return {
        name: asked[tally.variant_id].get(name) or Prompt(name, escape(name), "")
        for name, tally in tallies.items()
    }


def _question_statistics(
    name: str, tally: _Tally, prompt: Prompt, all_scores: dict[str, list[float]]
) -> QuestionStatistics:
    return QuestionStatistics(
        question=name,
        students=len(tally.scores),
        solved=sum(tally.solved_at),
        solved_first_time=tally.solved_at[0],
        mean_score=_mean(tally.scores),
        mean_attempts=_mean(tally.attempts),
        invalid_answers=tally.invalid,
        mistakes=_commonest(tally.mistakes),
        suspects=_commonest(tally.suspects),
        prompt=prompt.text,
        prompt_html=prompt.html,
        difficulty=_mean([1 - score for score in tally.first_scores.values()]),
        discrimination=discrimination(tally.first_scores, all_scores),
        solved_at_attempt=tally.solved_at,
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
