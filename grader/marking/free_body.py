"""Marks a free-body diagram: which unknown reactions are placed, and where."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from grader.marking.key import FaultyKeyError
from grader.marking.mark import CORRECT, Mark
from grader.marking.marker import Marker
from grader.marking.preview import Preview
from grader.notation.errors import NotationError, quoted

SENSES = {
    "vertical": ("up", "down"),
    "horizontal": ("right", "left"),
    "turn": ("counterclockwise", "clockwise"),
}
NOUNS = {"vertical": "vertical force", "horizontal": "horizontal force", "turn": "couple"}
_WAYS = {sense: way for way, senses in SENSES.items() for sense in senses}
_MOVES = {"vertical": "moving up or down", "horizontal": "moving sideways", "turn": "turning"}
_MOST_REMARKS = 3


@dataclass(frozen=True)
class BodyPlace:
    id: str
    name: str
    """For a sentence."""
    needed: list[str]
    """The ways in which a reaction acts here."""
    optional: list[str]
    """Those in which one is plainly zero, and so may be drawn or left off."""
    support: str = ""
    is_hinge: bool = False


@dataclass(frozen=True)
class FreeBodyKey:
    places: tuple[BodyPlace, ...]
    """From left to right: wherever a student might think that a reaction acts."""

    @property
    def model_answer(self) -> str:
        return ",".join(f"{p.id}:{SENSES[way][0]}" for p in self.places for way in p.needed)


class FreeBodyMarker(Marker[FreeBodyKey]):
    name = "free-body"

    def mark(self, key: FreeBodyKey, text: str) -> Mark:
        drawn = {(id, _WAYS[sense]) for id, sense in _arrows(key, text)}
        faults = []
        for place in key.places:
            ways = [way for way in SENSES if (place.id, way) in drawn]
            faults += [_extra(place, w) for w in ways if w not in place.needed + place.optional]
            missing = f"A reaction is missing at {place.name}: what does the {place.support} stop?"
            faults += [missing for way in place.needed if way not in ways]
        if not faults:
            return CORRECT
        score = round(max(1 - len(faults) / sum(len(p.needed) for p in key.places), 0.0), 4)
        message = " ".join(list(dict.fromkeys(faults))[:_MOST_REMARKS])
        return Mark("partial" if score else "incorrect", score, message=message)

    def preview(self, key: FreeBodyKey, text: str) -> Preview:
        _arrows(key, text)
        return Preview(ok=True)

    def verify(self, key: FreeBodyKey) -> None:
        if not any(place.needed for place in key.places):
            raise FaultyKeyError("No reaction acts on this beam.")

    def from_json(self, fields: dict[str, Any]) -> FreeBodyKey:
        return FreeBodyKey(tuple(BodyPlace(**place) for place in fields["places"]))

    def asks_alike(self, old: FreeBodyKey, new: FreeBodyKey, symbols: Mapping[str, str]) -> bool:
        """With other supports it is another beam than the one that the student saw."""
        return [place.needed for place in old.places] == [place.needed for place in new.places]

    def restated(self, text: str, old: FreeBodyKey, new: FreeBodyKey, _: Mapping[str, str]) -> str:
        ids = {was.id: now.id for was, now in zip(old.places, new.places, strict=False)}
        if len(old.places) != len(new.places) or all(was == now for was, now in ids.items()):
            return text
        return ",".join(f"{ids[id]}:{sense}" for id, sense in _arrows(old, text))


def _extra(place: BodyPlace, way: str) -> str:
    if not place.support:
        inside = ": a hinge's forces are inside the beam" if place.is_hinge else ""
        return f"No support acts at {place.name}{inside}."
    return f"The {place.support} at {place.name} does not stop the beam {_MOVES[way]}."


def _arrows(key: FreeBodyKey, text: str) -> list[tuple[str, str]]:
    arrows = []
    ids = {place.id for place in key.places}
    for part in filter(str.strip, text.split(",")):
        id, _, sense = (each.strip() for each in part.partition(":"))
        if id not in ids or sense not in _WAYS:
            raise NotationError(
                f"{quoted(part.strip())} is not a place and a direction, such as "
                f"{key.places[0].id}:up. The directions are {', '.join(_WAYS)}."
            )
        arrows.append((id, sense))
    if not arrows:
        raise NotationError("No reaction was placed.")
    return arrows
