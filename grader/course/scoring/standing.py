"""A student's standing on one problem: attempts used, results so far, and the score."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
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
    floor: float | None = None
    """The least that the problem scores, where `never_lower` met a change of questions."""
    shelved: dict[str, float] = field(default_factory=dict)
    """The overrides of questions that a regrade removed, in case another brings them back."""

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
        overrides = self.shelved | self._overrides()
        questions = {
            name: QuestionStanding(weight, override=overrides.pop(name, None))
            for name, weight in (self.weights if weights is None else weights).items()
        }
        return replace(self, questions=questions, shelved=overrides, pending=0, last_counted=0)

    def renamed(self, names: Mapping[str, str]) -> Self:
        """A question whose name goes to another is dropped."""
        questions = {
            names.get(name, name): question
            for name, question in self.questions.items()
            if name in names or name not in names.values()
        }
        return replace(self, questions=questions)

    def _overrides(self) -> dict[str, float]:
        questions = self.questions.items()
        return {name: one.override for name, one in questions if one.override is not None}

    def reserved(self, answered: Iterable[str]) -> Self:
        return replace(self, questions=self._with_used(answered, 1), pending=self.pending + 1)

    def released(self, answered: Iterable[str]) -> Self:
        return replace(self, questions=self._with_used(answered, -1), pending=self.pending - 1)

    def counted(
        self, number: int, marks: Mapping[str, Mark], penalty: float, free: Collection[str] = ()
    ) -> Self:
        """Adds the marks of a submission whose reserved attempts have been released."""
        questions = dict(self.questions)
        for name, mark in marks.items():
            if mark.verdict == "invalid" or name not in questions:
                continue
            before = questions[name]
            earned = round(mark.score * (1 - penalty), 12)
            questions[name] = replace(
                before,
                used=before.used + (name not in free),
                best=max(earned, before.best or 0.0),
                last=max(earned, before.last or 0.0) if name in free else earned,
                solved=before.solved or mark.score >= 1,
            )
        return replace(self, questions=questions, last_counted=number)

    def overridden(self, question: str | None, score: float | None, scoring: str) -> Self:
        if question is None:
            return replace(self, override=score)
        before = self.questions[question]
        changed = replace(before, override=score)
        floor = self.floor
        if floor is not None:
            # Otherwise the floor would hide what staff have decided.
            gain = (changed.score(scoring) or 0.0) - (before.score(scoring) or 0.0)
            floor = min(1.0, floor + gain * before.weight / sum(self.weights.values()))
        return replace(self, questions={**self.questions, question: changed}, floor=floor)

    def score(self, scoring: str) -> float | None:
        """The weighted mean of the questions; unset until there is a mark or an override."""
        if self.override is not None:
            return self.override
        scores = [(one.weight, one.score(scoring)) for one in self.questions.values()]
        if all(score is None for _, score in scores):
            return self.floor
        whole = sum(weight for weight, _ in scores)
        earned = sum(weight * (score or 0.0) for weight, score in scores)
        return max(earned / whole if whole else 0.0, self.floor or 0.0)

    def question_scores(self, scoring: str) -> dict[str, float | None]:
        return {name: question.score(scoring) for name, question in self.questions.items()}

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
