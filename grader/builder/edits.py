"""Carries out what one control of the builder's page asks for."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from grader.builder.editing import asking, items, placing, sections, units, values
from grader.builder.model.amounts import typed_unit
from grader.builder.model.draft import Draft, EditRefused
from grader.builder.model.layout import Station
from grader.builder.view import WORDS, View

_Found = TypeVar("_Found")
_GONE = "That is no longer in the problem. Try again."


@dataclass(frozen=True)
class Edit:
    action: str
    target: str = ""
    """The id of what is acted on."""
    part: str = ""
    text: str = ""
    """What was typed or chosen. A place on the beam is a share of its length."""


def apply(draft: Draft, view: View, edit: Edit) -> str | None:
    """`view` is of the draft as it stands. Gives the id of anything newly placed or moved."""
    return _find(_ACTIONS, edit.action)(draft, view, edit)


def _find(known: Mapping[str, _Found], key: str) -> _Found:
    if key not in known:
        raise EditRefused(_GONE)
    return known[key]


def _item(view: View, edit: Edit) -> items.Item:
    return _find({item.id: item for item in view.items}, edit.target)


def _point(view: View, edit: Edit) -> Station:
    stations = view.layout.stations if view.layout else []
    return _find(
        {f"point-{s.ref}": s for s in stations if s.is_named and not s.is_end}, edit.target
    )


def _asked(view: View, edit: Edit) -> asking.Asked:
    return _find({asked.name: asked for asked in view.asked}, edit.target)


def _shares(view: View, edit: Edit) -> list[float]:
    try:
        shares = [float(word) for word in edit.text.split()]
    except ValueError:
        shares = []
    if view.layout is None or len(shares) not in (1, 2) or not all(map(math.isfinite, shares)):
        raise EditRefused("Choose a place on the beam.")
    return shares


def _start(draft: Draft, view: View, edit: Edit) -> str:
    _find(placing.STARTS if view.layout else {}, edit.target)
    placing.start(draft, edit.target)
    return "supports-0"


def _place(draft: Draft, view: View, edit: Edit) -> str:
    _find(items.TOOLS, edit.target)
    return placing.place(draft, edit.target, _shares(view, edit))


def _move(draft: Draft, view: View, edit: Edit) -> str:
    share = _shares(view, edit)[-1]
    if edit.target.startswith("point-"):
        placing.move_point(draft, _point(view, edit), share)
    else:
        item = _item(view, edit)
        _find(item.places, edit.part)
        placing.move_item(draft, item, edit.part, share)
    return edit.target + "-to" * (edit.part == "to")


def _remove(draft: Draft, view: View, edit: Edit) -> None:
    if edit.target.startswith("point-"):
        placing.remove_point(draft, _point(view, edit), view.items)
    else:
        draft.drop(_item(view, edit).path)


def _remove_extra(draft: Draft, view: View, edit: Edit) -> None:
    item = _item(view, edit)
    _find(item.extras, edit.part)
    draft.drop((*item.path, edit.part))


def _choose(draft: Draft, view: View, edit: Edit) -> None:
    items.choose(draft, _item(view, edit), edit.part, edit.text)


def _value(draft: Draft, view: View, edit: Edit) -> None:
    values.change(draft, _find({f.id: f for f in view.fields}, edit.target), edit.part, edit.text)


def _units(draft: Draft, view: View, edit: Edit) -> None:
    if edit.text != view.system:
        units.convert(draft, "US" if edit.text == "US" else "SI")


def _section(draft: Draft, view: View, edit: Edit) -> None:
    if view.stiffness is None:
        raise EditRefused(_GONE)
    if edit.part == "rolled" and view.stiffness.rolled:
        sections.set_rolled(draft, edit.text)
    elif edit.part == "flip" and view.stiffness.flip is not None:
        draft.put((*sections.section_path(draft), "flip"), edit.text and "true")
    else:
        _find(sections.tiles_for(draft), edit.text)
        sections.pick(draft, edit.text)


def _tick(draft: Draft, view: View, edit: Edit) -> None:
    asking.tick(draft, _find(view.offers, edit.target), bool(edit.text))


def _question(draft: Draft, view: View, edit: Edit) -> None:
    asked = _asked(view, edit)
    if edit.part == "form":
        asking.set_form(draft, asked, edit.text)
    elif edit.part == "unit":
        draft.put(("questions", asked.name, "unit"), typed_unit(edit.text.strip()).text or "1")
    elif edit.part == "remove":
        draft.drop(("questions", asked.name))


def _require(draft: Draft, _: View, edit: Edit) -> None:
    draft.put(("require",), [line.strip() for line in edit.text.splitlines() if line.strip()])


def _word(draft: Draft, _: View, edit: Edit) -> None:
    draft.put((_find({key: key for key in WORDS}, edit.target),), edit.text.strip())


_ACTIONS: dict[str, Callable[[Draft, View, Edit], str | None]] = {
    "start": _start,
    "place": _place,
    "move": _move,
    "remove": _remove,
    "remove-extra": _remove_extra,
    "choose": _choose,
    "value": _value,
    "units": _units,
    "section": _section,
    "tick": _tick,
    "question": _question,
    "require": _require,
    "word": _word,
}
