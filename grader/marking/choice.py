"""Marks a choice among options: one of them, or all that apply."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from grader.marking.key import FaultyKeyError
from grader.marking.mark import CORRECT, Mark, incorrect
from grader.marking.marker import Marker
from grader.marking.preview import Preview
from grader.notation.errors import NotationError, quoted


@dataclass(frozen=True)
class Option:
    id: str
    text: str
    html: str


@dataclass(frozen=True)
class ChoiceKey:
    correct: list[str]
    """The right ids, sorted."""
    options: tuple[Option, ...]
    """In this student's order."""
    several: bool = False
    """Whether to tick all that apply, which may still be just one."""

    @property
    def right(self) -> list[Option]:
        return [option for option in self.options if option.id in self.correct]

    @property
    def wording(self) -> dict[str, str]:
        return {option.id: option.text for option in self.options}


class ChoiceMarker(Marker[ChoiceKey]):
    name = "choice"

    def mark(self, key: ChoiceKey, text: str) -> Mark:
        chosen, right = _chosen(key, text), set(key.correct)
        if chosen == right:
            return CORRECT
        if not key.several:
            return incorrect("Choose just one." if len(chosen) > 1 else "")
        # The wrong options together cost what the right ones earn, so ticking all earns nothing.
        wrong_options = max(len(key.options) - len(right), 1)
        score = round(len(chosen & right) / len(right) - len(chosen - right) / wrong_options, 4)
        return Mark("partial", score) if score > 0 else incorrect()

    def preview(self, key: ChoiceKey, text: str) -> Preview:
        chosen = _chosen(key, text)
        return Preview(ok=True, text="; ".join(o.text for o in key.options if o.id in chosen))

    def verify(self, key: ChoiceKey) -> None:
        if not key.correct or not set(key.correct) <= key.wording.keys():
            raise FaultyKeyError("The right answer is not among the options.")

    def from_json(self, fields: dict[str, Any]) -> ChoiceKey:
        fields["options"] = tuple(Option(**option) for option in fields["options"])
        return ChoiceKey(**fields)

    def asks_alike(self, old: ChoiceKey, new: ChoiceKey, symbols: Mapping[str, str]) -> bool:
        """A mended key is a correction, and so is mended wording; both at once may not be."""
        ids = _new_ids(old, new)
        if old.several != new.several or sorted(ids.values()) != sorted(new.wording):
            return False
        is_reworded = any(new.wording[ids[id]] != text for id, text in old.wording.items())
        return not is_reworded or sorted(ids[id] for id in old.correct) == new.correct

    def restated(self, text: str, old: ChoiceKey, new: ChoiceKey, _: Mapping[str, str]) -> str:
        ids, chosen = _new_ids(old, new), _chosen(old, text)
        if all(ids[id] == id for id in chosen):
            return text
        return ",".join(ids[option.id] for option in old.options if option.id in chosen)


def _new_ids(old: ChoiceKey, new: ChoiceKey) -> dict[str, str]:
    """The student chose words and never saw an id, so an option follows its words."""
    by_text = {text: id for id, text in new.wording.items()}
    return {
        id: id if new.wording.get(id) == text else by_text.get(text, id)
        for id, text in old.wording.items()
    }


def _chosen(key: ChoiceKey, text: str) -> set[str]:
    ids = key.wording.keys()
    chosen = {part.strip() for part in text.split(",")} - {""}
    if unknown := sorted(chosen - ids):
        raise NotationError(f"{quoted(unknown[0])} is not one of the options.")
    if not chosen:
        raise NotationError("No option was chosen.")
    return chosen
