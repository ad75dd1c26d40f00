"""Where one student stands on one problem: attempts used, results so far, and the score."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from grader.marking.mark import Mark


@dataclass(frozen=True)
class QuestionStanding:
    weight: float
    used: int = 0
    """Attempts, those still being marked included."""
    best: float | None = None
    last: float | None = None
    """With `best`, after any late penalty."""
    solved: bool = False
    """Some attempt earned full marks, before any penalty."""
    override: float | None = None

    def attempts_left(self, max_attempts: int | None) -> int | None:
        return None if max_attempts is None else max(0, max_attempts - self.used)

    def score(self, scoring: str) -> float | None:
        if self.override is not None:
            return self.override
        return self.last if scoring == "last" else self.best


@dataclass(frozen=True)
class Standing:
    """Marks must be counted in the order that their submissions were received."""

    questions: dict[str, QuestionStanding]
    submissions: int = 0
    pending: int = 0
    """Submissions that are still queued."""
    last_counted: int = 0
    """The number of the latest submission whose marks are in."""
    override: float | None = None

    @classmethod
    def fresh(cls, weights: Mapping[str, float]) -> Self:
        return cls({name: QuestionStanding(weight) for name, weight in weights.items()})

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        questions = {name: QuestionStanding(**one) for name, one in data["questions"].items()}
        return cls(**{**data, "questions": questions})

    def to_json(self) -> dict[str, Any]:
        questions = {name: dict(vars(one)) for name, one in self.questions.items()}
        return {**vars(self), "questions": questions}

    @property
    def weights(self) -> dict[str, float]:
        return {name: question.weight for name, question in self.questions.items()}

    def cleared(self, weights: Mapping[str, float] | None = None) -> Self:
        """With only its overrides, ready to count the submissions again."""
        overrides = {name: question.override for name, question in self.questions.items()}
        questions = {
            name: QuestionStanding(weight, override=overrides.get(name))
            for name, weight in (self.weights if weights is None else weights).items()
        }
        return replace(self, questions=questions, pending=0, last_counted=0)

    def reserved(self, answered: Iterable[str]) -> Self:
        return replace(self, questions=self._with_used(answered, 1), pending=self.pending + 1)

    def released(self, answered: Iterable[str]) -> Self:
        return replace(self, questions=self._with_used(answered, -1), pending=self.pending - 1)

    def counted(self, number: int, marks: Mapping[str, Mark], penalty: float) -> Self:
        """Adds the marks of a submission whose reserved attempts have been released."""
        questions = dict(self.questions)
        for name, mark in marks.items():
            if mark.verdict == "invalid" or name not in questions:
                continue
            before = questions[name]
            earned = round(mark.score * (1 - penalty), 12)
            questions[name] = replace(
                before,
                used=before.used + 1,
                best=max(earned, before.best or 0.0),
                last=earned,
                solved=before.solved or mark.score >= 1,
            )
        return replace(self, questions=questions, last_counted=number)

    def overridden(self, question: str | None, score: float | None) -> Self:
        if question is None:
            return replace(self, override=score)
        changed = replace(self.questions[question], override=score)
        return replace(self, questions={**self.questions, question: changed})

    def score(self, scoring: str) -> float | None:
        """The weighted mean of the questions; unset until there is a mark or an override."""
        if self.override is not None:
            return self.override
        scores = [(one.weight, one.score(scoring)) for one in self.questions.values()]
        if all(score is None for _, score in scores):
            return None
        whole = sum(weight for weight, _ in scores)
        earned = sum(weight * (score or 0.0) for weight, score in scores)
        return earned / whole if whole else 0.0

    def is_finished(self, max_attempts: int | None) -> bool:
        """Whether every question is solved or out of attempts."""
        # A queued answer may prove invalid and give its attempt back.
        return self.pending == 0 and all(
            question.solved or question.attempts_left(max_attempts) == 0
            for question in self.questions.values()
        )

    def _with_used(self, names: Iterable[str], change: int) -> dict[str, QuestionStanding]:
        questions = dict(self.questions)
        for name in names:
            if name in questions:
                questions[name] = replace(questions[name], used=questions[name].used + change)
        return questions
