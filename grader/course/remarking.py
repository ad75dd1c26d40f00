"""Works one student's values under another version of a problem, and marks their answers again."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from grader.course.drawing import Content, Recipe, content_of
from grader.course.marks import (
    diagnosed,
    keys_from_json,
    mark_answers,
    marks_to_json,
    needs_diagnosis,
)
from grader.course.scores import Entry
from grader.store.tables import Assignment


@dataclass(frozen=True)
class Remarking:
    content: Content
    marks: dict[str, dict[str, Any]]
    """By submission id."""
    policy: list[Any]
    """The part marks and carried errors under which `marks` were given."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Remarking":
        return cls(Content(**data["content"]), data["marks"], data["policy"])

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "content": vars(self.content)}

    def applied_to(self, entries: Sequence[Entry]) -> list[Entry]:
        return [replace(entry, marks=self.marks.get(entry.id)) for entry in entries]


def remark(
    recipe: Recipe,
    assignment: Assignment,
    entries: Sequence[Entry],
    so_far: Remarking | None = None,
) -> Remarking:
    """Does only what `so_far` lacks. Raises `TemplateError` if the values do not fit."""
    policy = [assignment.mistake_credit, assignment.carried_errors]
    content = so_far.content if so_far else content_of(recipe.variant())
    done = dict(so_far.marks) if so_far and so_far.policy == policy else {}
    graded = [entry for entry in entries if entry.status == "graded"]
    if all(entry.id in done for entry in graded):
        return Remarking(content, done, policy)

    keys = keys_from_json(content.answer_key)
    earlier: dict[str, str] = {}
    for entry in entries:
        marks = mark_answers(keys, entry.answers)
        readable = [name for name, mark in marks.items() if mark.verdict != "invalid"]
        if entry.status == "graded" and entry.id not in done:
            if needs_diagnosis(marks, assignment.carried_errors):
                marks = diagnosed(
                    recipe,
                    keys,
                    entry.answers,
                    marks,
                    mistake_credit=assignment.mistake_credit,
                    carried_errors=assignment.carried_errors,
                    earlier=earlier if assignment.carried_errors else {},
                )
            done[entry.id] = marks_to_json(marks)
        earlier = earlier | {name: entry.answers[name] for name in readable}
    return Remarking(content, done, policy)
