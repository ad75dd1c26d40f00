"""The versions of a problem that one student has had, and how work sent under each is marked now.

A regrade always starts from a submission as it was sent, so any run of them can be undone.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from grader.course.scoring.marks import FREE, keys_from_json, mark_answers, marks_to_json
from grader.marking.answers import Key
from grader.marking.mark import invalid
from grader.marking.restating import as_lenient_as, asks_alike, restated

StoredMarks = dict[str, dict[str, Any]]

_KEPT = "This mark is kept from before the problem was corrected."
_STILL_FREE = "This could not be read when it was sent, so it used no attempt."


@dataclass(frozen=True)
class Original:
    """A submission as it was sent, with its questions named as they were then."""

    version_id: str
    answers: dict[str, str]
    marks: StoredMarks | None = None
    """Unset if the problem was regraded before this was marked."""
    kept: list[tuple[str, StoredMarks]] = field(default_factory=list)
    """The marks that `never_lower` saved, each time with the version that was being left."""

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(**data)

    def to_json(self) -> dict[str, Any]:
        return dict(vars(self))


@dataclass(frozen=True)
class Edition:
    """One version as this student had it, and how it leads to the version that they have now."""

    version: int
    drawn: dict[str, Any]
    answer_key: dict[str, Any]
    questions: dict[str, str]
    symbols: dict[str, str]
    """With `questions`, the present name of each that is still there."""
    unlike: list[str]
    """The questions whose keys now rest on something that this edition did not show."""
    floor: float | None = None
    """The standing's, when the student left this edition."""

    @cached_property
    def keys(self) -> dict[str, Key]:
        return keys_from_json(self.answer_key)

    def restate(self, answers: Mapping[str, str], keys: Mapping[str, Key]) -> dict[str, str]:
        """Answers typed under this edition, as they must be written to mean the same now."""
        present = {}
        for name, text in answers.items():
            if now := self.questions.get(name):
                present[now] = restated(text, self.keys[name], keys[now], self.symbols)
            elif name not in keys:
                present[name] = text
        return present

    def lenient(self, keys: Mapping[str, Key]) -> dict[str, Key]:
        own = {now: self.keys[was] for was, now in self.questions.items()}
        return {name: as_lenient_as(own.get(name, key), key) for name, key in keys.items()}

    def fair_marks(
        self,
        original: Original,
        marks: StoredMarks,
        keys: Mapping[str, Key],
        free: Collection[str] = (),
    ) -> StoredMarks:
        """`marks` come from the present keys. `free` names questions that used no attempt."""
        first = original.marks or marks_to_json(mark_answers(self.keys, original.answers))
        fair = dict(marks)
        for was, now in self.questions.items():
            if now not in marks or was not in first:
                continue
            mark = marks[now]
            earlier = [saved[was] for _, saved in original.kept if was in saved]
            alike = asks_alike(self.keys[was], keys[now], self.symbols) and now not in self.unlike
            if not alike or mark["verdict"] == "invalid":
                earlier.append(first[was])
            best = max(earlier, key=lambda one: one["score"], default=mark)
            if best["score"] > mark["score"]:
                mark = best | {"message": _KEPT}
            if mark["verdict"] != "invalid" and (now in free or first[was]["verdict"] == "invalid"):
                unread = marks_to_json({now: invalid(_STILL_FREE)})[now]
                mark = mark | {FREE: True} if mark["score"] else unread
            fair[now] = mark
        return fair

    def keeping(
        self, original: Original, before: StoredMarks, after: StoredMarks, leaving: str
    ) -> Original:
        """With each mark of `before` that is the higher saved. Both use the present names."""
        higher = {
            was: before[now]
            for was, now in self.questions.items()
            if now in before and now in after and before[now]["score"] > after[now]["score"]
        }
        return replace(original, kept=[*original.kept, (leaving, higher)]) if higher else original


def editions_from_json(data: Mapping[str, Any] | None) -> dict[str, Edition]:
    """By version id, in the order in which the student first had them."""
    return {version_id: Edition(**one) for version_id, one in (data or {}).items()}


def editions_to_json(editions: Mapping[str, Edition]) -> dict[str, Any]:
    names = Edition.__dataclass_fields__
    return {key: {name: getattr(one, name) for name in names} for key, one in editions.items()}
