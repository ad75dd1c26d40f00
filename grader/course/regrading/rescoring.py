"""One student's result from a regrade: each submission's marks, and the standing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from grader.course.regrading.remarking import Move, Remarking
from grader.course.scoring.editions import Edition, StoredMarks
from grader.course.scoring.marks import free_questions
from grader.course.scoring.scores import ScoredSubmission, replay
from grader.course.scoring.standing import Standing
from grader.store.tables import Assignment


@dataclass(frozen=True)
class Options:
    never_lower: bool = False
    recompute_penalties: bool = False


@dataclass(frozen=True)
class Rescored:
    entries: list[ScoredSubmission]
    standing: Standing
    editions: dict[str, Edition]
    questions: dict[str, tuple[float | None, float | None]]
    """The score before and after, of each question whose score changes."""
    marks_changed: bool


@dataclass(frozen=True)
class Rescoring:
    move: Move
    remarking: Remarking
    options: Options
    assignment: Assignment
    time_zone: str | None
    due_at: datetime | None
    """The student's own."""

    def applied_to(self, before: Standing, entries: Sequence[ScoredSubmission]) -> Rescored:
        scoring, editions = self.assignment.scoring, self.remarking.editions
        floor = editions[self.move.target].floor if self._goes_back else before.floor
        renamed = before.renamed(self._left.questions)
        cleared = replace(renamed.cleared(self.remarking.content.weights), floor=floor)
        remarked = [self._repriced(self._remarked(entry)) for entry in entries]
        after, running = replay(cleared, remarked, scoring, self.due_at)
        if self.options.never_lower and (after.score(scoring) or 0) < (before.score(scoring) or 0):
            # No mark has fallen, but the questions or their weights have changed.
            after = replace(after, floor=before.score(scoring))
        scores = [standing.question_scores(scoring) for standing in (renamed, after)]
        return Rescored(
            entries=[replace(entry, score=running.get(entry.id)) for entry in remarked],
            standing=after,
            editions=editions | {self.move.leaving: replace(self._left, floor=before.floor)},
            questions={
                name: (scores[0].get(name), scores[1].get(name))
                for name in scores[0] | scores[1]
                if scores[0].get(name) != scores[1].get(name)
            },
            marks_changed=any(
                _results(self._by_new_name(old)) != _results(new.marks or {})
                or old.receipt.penalty(self.due_at) != new.receipt.penalty(self.due_at)
                for old, new in zip(entries, remarked, strict=True)
            ),
        )

    def draft(
        self,
        answers: Mapping[str, str],
        before: Sequence[ScoredSubmission],
        after: Sequence[ScoredSubmission],
    ) -> dict[str, str]:
        """A draft that was submitted must still read as its submission does."""
        draft = self._left.restate(answers, self.remarking.keys)
        for old, new in zip(before, after, strict=True):
            for was, now in self._left.questions.items():
                if was in answers and old.answers.get(was) == answers[was] and now in new.answers:
                    draft[now] = new.answers[now]
        return {name: text for name, text in draft.items() if name in self.remarking.keys}

    @property
    def _left(self) -> Edition:
        return self.remarking.editions[self.move.leaving]

    def _came_before(self, first: str, second: str) -> bool:
        order = list(self.remarking.editions)
        return order.index(first) < order.index(second)

    @property
    def _goes_back(self) -> bool:
        return self._came_before(self.move.target, self.move.leaving)

    def _by_new_name(self, entry: ScoredSubmission) -> StoredMarks:
        names, keys = self._left.questions, self.remarking.keys
        marks = (entry.marks or {}).items()
        return {names.get(was, was): one for was, one in marks if was in names or was not in keys}

    def _remarked(self, entry: ScoredSubmission) -> ScoredSubmission:
        original, keys = self.move.original_of(entry), self.remarking.keys
        edition = self.remarking.editions[original.version_id]
        # Going back to a version gives up the marks that were saved on leaving it, and since.
        lasting = [one for one in original.kept if self._came_before(one[0], self.move.target)]
        original = replace(original, kept=lasting)
        marks = None
        if entry.status == "graded":
            before, plain = self._by_new_name(entry), self.remarking.marks[entry.id]
            free = () if self._goes_back else free_questions(before)
            marks = edition.fair_marks(original, plain, keys, free)
            if self.options.never_lower:
                original = edition.keeping(original, before, marks, self.move.leaving)
                marks = edition.fair_marks(original, plain, keys, free)
        answers = edition.restate(original.answers, keys)
        return replace(entry, answers=answers, marks=marks, original=original.to_json())

    def _repriced(self, entry: ScoredSubmission) -> ScoredSubmission:
        if not self.options.recompute_penalties:
            return entry
        receipt = entry.receipt.repriced(self.assignment, self.time_zone)
        dearer = receipt.penalty(self.due_at) > entry.receipt.penalty(self.due_at)
        return entry if dearer and self.options.never_lower else replace(entry, receipt=receipt)


def _results(marks: StoredMarks) -> dict[str, tuple[str, float]]:
    return {name: (mark["verdict"], mark["score"]) for name, mark in marks.items()}
