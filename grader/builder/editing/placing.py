"""Puts things on the beam, moves them and takes them off."""

import itertools
import string
from fractions import Fraction

from grader.builder.editing import values
from grader.builder.editing.items import SUPPORTS, TOOLS, Item, new_entry
from grader.builder.model.amounts import rounded, typed_unit
from grader.builder.model.draft import Draft, EditRefused
from grader.builder.model.formulas import WORD, is_prose, naming_texts
from grader.builder.model.layout import Layout, Spot, Station, positions
from grader.templates.faults import Origin

STARTS: dict[str, dict[Fraction, str]] = {
    "Simply supported beam": {Fraction(0): "pin", Fraction(1): "roller"},
    "Cantilever": {Fraction(0): "fixed"},
    "Propped cantilever": {Fraction(0): "fixed", Fraction(1): "roller"},
    "Overhanging beam": {Fraction(0): "pin", Fraction(3, 4): "roller"},
    "Fixed-ended beam": {Fraction(0): "fixed", Fraction(1): "fixed"},
    "Two-span beam": {Fraction(0): "pin", Fraction(1, 2): "roller", Fraction(1): "roller"},
}


def start(draft: Draft, name: str) -> None:
    draft.drop(("beam", "supports"))
    for share, kind in STARTS[name].items():
        place(draft, kind, [float(share)])


def place(draft: Draft, tool: str, shares: list[float]) -> str:
    """Gives the id of what it put there. A spread load with no stretch covers the beam."""
    group = TOOLS[tool].group
    if TOOLS[tool].is_spread:
        layout = Layout(draft)
        ends = sorted({layout.spot_near(share).share for share in shares})
        ends = ends if len(ends) == 2 else [0.0, 1.0]
        places = {key: _ref_at(draft, end) for key, end in zip(("from", "to"), ends, strict=True)}
    elif tool in SUPPORTS and SUPPORTS[tool].is_ground:
        draft.drop(("beam", "supports"))
        places = {}
    else:
        places = {"at": _ref_at(draft, shares[0])}
    if group == "points":
        return f"point-{places['at']}"
    _clear_for(draft, group, places.get("at"))
    return f"{group}-{draft.append(('beam', group), new_entry(draft, tool, places))}"


def move_item(draft: Draft, item: Item, key: str, share: float) -> None:
    layout = Layout(draft)
    spot, old = layout.spot_near(share), layout.at(item.places[key])
    if old and spot.share == old.share:
        return
    others = [layout.share(ref) for other, ref in item.places.items() if other != key]
    if others and others[0] is not None and (spot.share - others[0]) * (key == "to" or -1) <= 0:
        raise EditRefused("A load must start to the left of where it ends.")
    users = sum(ref == item.places[key] for _, ref in positions(draft))
    if old and old.is_named and not old.is_end and users == 1 and spot.station is None:
        _shift(draft, layout, old, spot)
        return
    if item.group != "loads" and spot.station and _holding(draft, item.group, spot.station.ref):
        raise EditRefused(f"There is one at {spot.station.ref} already.")
    _check_hinge(item.group, spot.station)
    draft.put(item.path if item.group == "hinges" else (*item.path, key), _ref_at(draft, share))


def move_point(draft: Draft, station: Station, share: float) -> None:
    layout = Layout(draft)
    spot = layout.spot_near(share)
    if spot.station is None:
        _shift(draft, layout, station, spot)
    elif spot.station != station:
        raise EditRefused(f"{spot.station.ref} is there already. Move a support or a load to it.")


def remove_point(draft: Draft, station: Station, items: list[Item]) -> None:
    """What stands at it, or is asked of it, goes too."""
    for item in reversed(items):
        if station.ref in item.places.values():
            draft.drop(item.path)
    for path in mentions(draft, station.ref):
        if path[0] == "questions":
            draft.drop(path[:2])
    if left := mentions(draft, station.ref):
        raise EditRefused(
            f"`{left[0][0]}` still uses {station.ref}. Change that in the YAML first."
        )
    draft.drop(("beam", "points", station.ref))


def mentions(draft: Draft, point: str) -> list[Origin]:
    """The formulas that name a point. A parameter of that name is meant outside a position."""
    places = {path for path, _ in positions(draft)}
    is_shadowed = point in draft.names
    return [
        path
        for path, text in naming_texts(draft)
        if not is_prose(path) and point in WORD.findall(text)
        if not is_shadowed or path in places or (path[0] == "questions" and "(" in text)
    ]


def _ref_at(draft: Draft, share: float) -> str:
    """The station nearest to `share`, or a new point there."""
    layout = Layout(draft)
    spot = layout.spot_near(share)
    if spot.station:
        return spot.station.ref
    points = draft.mapping("beam", "points")
    letters = itertools.chain(string.ascii_uppercase, (f"A{n}" for n in itertools.count(1)))
    name = next(each for each in letters if each not in points and each not in draft.names)
    draft.put(("beam", "points", name), spot.position)
    return name


def _shift(draft: Draft, layout: Layout, station: Station, spot: Spot) -> None:
    """A position that is a number or a range stays one."""
    path = ("beam", "points", station.ref)
    field = values.value_field(draft, path, "", "position")
    if field.mode in ("formula", "symbol"):
        draft.put(path, spot.position)
    else:
        unit = field.parts["unit"]
        distance = rounded(spot.share * layout.metres / typed_unit(unit).size)
        values.set_mode(draft, field, field.mode, distance, unit)


def _holding(draft: Draft, group: str, ref: str) -> list[Origin]:
    """Those of the group that are always at a place."""
    found = [path[:3] for path, text in positions(draft) if path[1] == group and text == ref]
    return [path for path in found if not draft.get(*path, "when")]


def _clear_for(draft: Draft, group: str, ref: str | None) -> None:
    """A support or a hinge takes the place of one that is there."""
    if group != "loads" and ref:
        _check_hinge(group, Layout(draft).at(ref))
        for path in reversed(_holding(draft, group, ref)):
            draft.drop(path)


def _check_hinge(group: str, station: Station | None) -> None:
    if group == "hinges" and station and station.is_end:
        raise EditRefused("A hinge joins two lengths of beam. For a hinged end, use a pin.")
