"""Marks, previews and stores any kind of key, by way of that kind's marker."""

import json
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from grader.marking.choice import ChoiceKey, ChoiceMarker
from grader.marking.choosing import ChoiceError
from grader.marking.conditions.marker import ConditionsKey, ConditionsMarker
from grader.marking.formula.marker import FormulaMarker, formulas_agree
from grader.marking.free_body import FreeBodyKey, FreeBodyMarker
from grader.marking.key import FaultyKeyError, FormulaKey, NumberKey
from grader.marking.mark import Mark, invalid
from grader.marking.marker import Marker
from grader.marking.numbers import NumberMarker, read_number
from grader.marking.overlong import require_whole
from grader.marking.preview import Preview, Reading
from grader.marking.sketch.marker import SketchKey, SketchMarker
from grader.notation.errors import NotationError

__all__ = ["Preview", "formulas_agree", "read_number"]

Key = NumberKey | FormulaKey | SketchKey | ChoiceKey | ConditionsKey | FreeBodyKey
MARKERS: dict[type[Key], Marker[Any]] = {
    NumberKey: NumberMarker(),
    FormulaKey: FormulaMarker(),
    SketchKey: SketchMarker(),
    ChoiceKey: ChoiceMarker(),
    ConditionsKey: ConditionsMarker(),
    FreeBodyKey: FreeBodyMarker(),
}

_BY_NAME: dict[object, Marker[Key]] = {marker.name: marker for marker in MARKERS.values()}
_VERSION = 1
"""Of the stored form: what is stored today must be read for ever."""
_MOST_OFFERED = 6
_EMPTY = "No answer was given."


def marker_of(key: Key) -> Marker[Key]:
    return MARKERS[type(key)]


def mark_answer(key: Key, text: str) -> Mark:
    """Any text gets a verdict. Only a faulty key raises, with FaultyKeyError."""
    if not text or text.isspace():
        return invalid(_EMPTY)
    try:
        require_whole(text)
        return marker_of(key).mark(key, text)
    except NotationError as error:
        return invalid(error.message)


def preview(key: Key, text: str) -> Preview:
    """It is not ok exactly when the answer would be invalid, and then has the same message."""
    if not text or text.isspace():
        return Preview(ok=False, message=_EMPTY)
    try:
        require_whole(text)
        return marker_of(key).preview(key, text)
    except NotationError as error:
        readings = _offered(key, error.readings) if isinstance(error, ChoiceError) else ()
        return Preview(ok=False, message=error.message, readings=readings)


def _offered(key: Key, texts: tuple[str, ...]) -> tuple[Reading, ...]:
    """Only those that can be submitted as they stand."""
    readings = []
    for text in texts[:_MOST_OFFERED]:
        with suppress(NotationError):
            readings.append(Reading(text, marker_of(key).preview(key, text).mathml))
    return tuple(readings)


def leeway(key: Key) -> str:
    return marker_of(key).leeway(key)


def verify(key: Key) -> None:
    """Raises FaultyKeyError if answers could not be marked against this key."""
    marker_of(key).verify(key)


def key_to_json(key: Key) -> dict[str, Any]:
    # Fractions become text, and tuples lists.
    fields = json.loads(json.dumps(asdict(key), default=str))
    return {"kind": marker_of(key).name, "version": _VERSION, **fields}


def key_from_json(stored: dict[str, Any]) -> Key:
    fields = dict(stored)
    kind, version = fields.pop("kind", None), fields.pop("version", None)
    if version != _VERSION or kind not in _BY_NAME:
        raise FaultyKeyError(
            f"A key of kind {kind!r} and version {version!r} cannot be read. "
            "It may have been stored by a later release."
        )
    return _BY_NAME[kind].from_json(fields)
