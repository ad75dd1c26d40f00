"""Works one student's values under another version of a problem, and marks their answers again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from grader.course.problems.variant_content import Content, Recipe, content_of
from grader.course.scoring.editions import (
    Edition,
    Original,
    StoredMarks,
    editions_from_json,
    editions_to_json,
)
from grader.course.scoring.marks import (
    WRONG,
    diagnosed,
    keys_from_json,
    mark_answers,
    marks_to_json,
    needs_diagnosis,
)
from grader.course.scoring.scores import ScoredSubmission
from grader.marking.answers import Key
from grader.store.tables import Assignment, ProblemVersion, VariantContent


@dataclass(frozen=True)
class Move:
    """One variant, on its way from the version that it has to another."""

    content: VariantContent
    leaving: str
    target: str
    versions: Mapping[str, ProblemVersion]
    """By id: those two, and any other that the student has had."""

    def recipe(self, version_id: str, drawn: dict[str, Any]) -> Recipe:
        version = self.versions[version_id]
        return Recipe(version.problem, version.source, self.content.seed, drawn)

    def original_of(self, entry: ScoredSubmission) -> Original:
        if entry.original is not None:
            return Original.from_json(entry.original)
        return Original(self.leaving, entry.answers, entry.marks)


@dataclass(frozen=True)
class Remarking:
    """The slow part of a regrade, which the preview keeps for when it is confirmed."""

    content: Content
    editions: dict[str, Edition]
    marks: dict[str, StoredMarks]
    """By submission id, from the new keys alone."""
    policy: list[Any]
    """The part marks and carried errors under which `marks` were given."""

    @classmethod
    def from_json(cls, data: dict[str, Any] | None) -> "Remarking | None":
        # A preview with no editions did not keep what students saw, and is worked again.
        if data is None or "editions" not in data:
            return None
        editions = editions_from_json(data["editions"])
        return cls(Content(**data["content"]), editions, data["marks"], data["policy"])

    def to_json(self) -> dict[str, Any]:
        editions = editions_to_json(self.editions)
        content = vars(self.content)
        return {
            "content": content,
            "editions": editions,
            "marks": self.marks,
            "policy": self.policy,
        }

    @cached_property
    def keys(self) -> dict[str, Key]:
        return keys_from_json(self.content.answer_key)


def remark(
    move: Move,
    assignment: Assignment,
    entries: Sequence[ScoredSubmission],
    so_far: Remarking | None = None,
) -> Remarking:
    """Does only what `so_far` lacks. Raises `TemplateError` if the values do not fit."""
    policy = [assignment.mistake_credit, assignment.carried_errors]
    remarking = so_far or _reworked(move)
    if remarking.policy != policy:
        remarking = replace(remarking, marks={}, policy=policy)
    done = dict(remarking.marks)
    if all(entry.id in done for entry in entries if entry.status == "graded"):
        return remarking

    earlier: dict[str, str] = {}
    for entry in entries:
        original = move.original_of(entry)
        edition = remarking.editions[original.version_id]
        answers = edition.restate(original.answers, remarking.keys)
        keys = edition.lenient(remarking.keys)
        marks = mark_answers(keys, answers)
        wrong = [name for name, mark in marks.items() if mark.verdict in WRONG]
        if entry.status == "graded" and entry.id not in done:
            if needs_diagnosis(marks, assignment.carried_errors):
                marks = diagnosed(
                    move.recipe(move.target, remarking.content.drawn),
                    keys,
                    answers,
                    marks,
                    mistake_credit=assignment.mistake_credit,
                    carried_errors=assignment.carried_errors,
                    earlier=earlier if assignment.carried_errors else {},
                )
            done[entry.id] = marks_to_json(marks)
        earlier = earlier | {name: answers[name] for name in wrong}
    return replace(remarking, marks=done)


def _reworked(move: Move) -> Remarking:
    # These load SymPy, which a process that only marks never needs.
    from grader.corrections.differences import unlike_questions
    from grader.corrections.kept_values import carried_values
    from grader.corrections.pairing import pairing_of

    earlier = editions_from_json(move.content.editions)
    had = {key: (one.drawn, one.answer_key) for key, one in earlier.items()}
    had[move.leaving] = move.content.drawn, move.content.answer_key
    seen = {key: move.recipe(key, drawn).variant() for key, (drawn, _) in had.items()}
    if move.target in had:
        drawn = had[move.target][0]
    else:
        latest_first = [seen[key] for key in dict.fromkeys((move.leaving, *reversed(had)))]
        drawn = carried_values(latest_first, move.recipe(move.target, {}).template())
    variant = seen[move.target] = move.recipe(move.target, drawn).variant()
    content = replace(content_of(variant), drawn=drawn)
    had[move.target] = drawn, content.answer_key

    editions = {}
    for key, (drawn, answer_key) in had.items():
        pairing = pairing_of(seen[key].template, variant.template)
        editions[key] = Edition(
            version=move.versions[key].version,
            drawn=drawn,
            answer_key=answer_key,
            questions=pairing.questions,
            symbols=pairing.names,
            unlike=[] if key == move.target else sorted(unlike_questions(seen[key], variant)),
            floor=earlier[key].floor if key in earlier else None,
        )
    return Remarking(content, editions, {}, [])
