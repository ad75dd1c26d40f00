"""Supports, loads and hinges: the tools that make them, and the row of fields for each."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from grader.builder.editing.values import ValueField, is_plain, value_field
from grader.builder.model.amounts import propose
from grader.builder.model.draft import Draft, EditRefused
from grader.builder.model.formulas import WORD
from grader.builder.model.layout import POSITION_KEYS, Layout
from grader.mechanics.model.support_kinds import SUPPORT_KINDS, SupportKind

SUPPORTS: dict[str, SupportKind] = {str(name): kind for name, kind in SUPPORT_KINDS.items()}


@dataclass(frozen=True)
class Tool:
    label: str
    group: str
    is_spread: bool = False
    is_common: bool = True


TOOLS = {
    **{
        name: Tool(
            kind.noun.removesuffix(" support").capitalize(),
            "supports",
            is_common=not (kind.gives or kind.remark or kind.is_ground),
        )
        for name, kind in SUPPORTS.items()
    },
    "force": Tool("Force", "loads"),
    "uniform": Tool("Uniform load", "loads", is_spread=True),
    "rising": Tool("Varying load", "loads", is_spread=True),
    "couple": Tool("Couple", "loads"),
    "inclined": Tool("Inclined force", "loads", is_common=False),
    "thermal": Tool("Heating", "loads", is_spread=True, is_common=False),
    "hinge": Tool("Hinge", "hinges"),
    "point": Tool("Point", "points"),
}
_SLANTS = {
    "down and right": "-{}",
    "down and left": "(180 deg) + {}",
    "up and right": "{}",
    "up and left": "(180 deg) - {}",
}
_DIRECTIONS = {
    "force": ("down", "up", "right", "left"),
    "couple": ("clockwise", "counterclockwise"),
    "distributed": ("down", "up"),
}
_PROFILES = ("uniform", "rising", "falling", "trapezoidal")
_LABELS = {
    "EA": "Axial rigidity",
    "alpha": "Expansion coefficient",
    "top": "Heating of the top",
    "bottom": "Heating of the bottom",
}


@dataclass(frozen=True)
class Choice:
    label: str
    chosen: str
    options: dict[str, str]


@dataclass
class Item:
    group: str
    index: int
    noun: str
    glyph: str
    places: dict[str, str]
    """By `at`, or `from` and `to`."""
    shares: list[float] = field(default_factory=list)
    """Of its places, if all are known."""
    direction: str = ""
    caption: str = ""
    choices: dict[str, Choice] = field(default_factory=dict)
    fields: list[ValueField] = field(default_factory=list)
    extras: dict[str, str] = field(default_factory=dict)
    """The optional keys that it has, with their labels."""
    when: str = ""

    @property
    def id(self) -> str:
        return f"{self.group}-{self.index}"

    @property
    def path(self) -> tuple[str, str, int]:
        return "beam", self.group, self.index

    @property
    def name(self) -> str:
        return " ".join([self.noun, *(f"{key} {ref}" for key, ref in self.places.items())])


def items_of(draft: Draft, layout: Layout) -> list[Item]:
    items = []
    readers: dict[str, Callable[[Draft, Layout, int, Any], Item]]
    readers = {"supports": _support, "hinges": _hinge, "loads": _load}
    for group, read in readers.items():
        for index, entry in enumerate(draft.listed("beam", group)):
            item = read(draft, layout, index, entry)
            shares = [layout.share(ref) for ref in item.places.values()]
            item.shares = [] if None in shares else [share or 0.0 for share in shares]
            item.when = draft.get(*item.path, "when") or ""
            items.append(item)
    return items


def new_entry(draft: Draft, tool: str, places: dict[str, str]) -> Any:
    if tool in SUPPORTS:
        return _support_entry(draft, tool, places)
    if tool == "hinge":
        return places["at"]
    if tool == "thermal":
        keys = ("top", "bottom", "alpha", "depth")
        return {"type": tool, **places, **{key: propose(draft, key) for key in keys}}
    if TOOLS[tool].is_spread:
        size = propose(draft, "distributed")
        return {"type": "distributed", **places, "down": size if tool == "uniform" else ["0", size]}
    if tool == "inclined":
        size, angle = propose(draft, "force"), propose(draft, "angle")
        return {"type": "force", **places, "size": size, "angle": f"-{angle}"}
    return {"type": tool, **places, _DIRECTIONS[tool][0]: propose(draft, tool)}


def choose(draft: Draft, item: Item, which: str, option: str) -> None:
    if which not in item.choices or option not in item.choices[which].options:
        raise EditRefused("That choice is no longer open. Try again.")
    entry, path = draft.get(*item.path), item.path
    if option == item.choices[which].chosen:
        return
    if which == "type":
        draft.put(path, _support_entry(draft, option, {"at": item.places.get("at", "0")} | entry))
    elif which == "extra":
        if option == "temperature_change" and not entry.get("alpha"):
            entry["alpha"] = propose(draft, "alpha")
        entry[option] = propose(draft, option)
    elif which == "direction":
        _turn(draft, item, option)
    elif which == "profile":
        _reshape(draft, item, option)
    else:
        draft.put(path if item.group == "hinges" else (*path, which), option)


def _label(key: str) -> str:
    return _LABELS.get(key) or key.replace("_", " ").capitalize()


def _options(*names: str) -> dict[str, str]:
    return {name: name for name in names}


def _support_entry(draft: Draft, name: str, old: dict[str, Any]) -> dict[str, Any]:
    """Keeps of `old` what this kind can have, and proposes what else it needs."""
    kind = SUPPORTS[name]
    needs = kind.needs.split()
    gave = SUPPORTS[old.get("type", name)].gives
    kept = {*needs, *kind.may_have.split(), "when"} - (
        {"stiffness"} if gave != kind.gives else set()
    )
    entry = {"type": name} | {key: value for key, value in old.items() if key in kept}
    return entry | {key: propose(draft, _role(kind, key)) for key in needs if key not in entry}


def _role(kind: SupportKind, key: str) -> str:
    return "rotational_stiffness" if key == "stiffness" and kind.gives == "turn" else key


def _placed(item: Item, layout: Layout) -> Item:
    refs = [station.ref for station in layout.stations]
    for key, ref in item.places.items():
        item.choices[key] = Choice(key, ref, _options(*refs, ref))
    return item


def _hinge(_: Draft, layout: Layout, index: int, ref: str) -> Item:
    return _placed(Item("hinges", index, "Hinge", "hinge", {"at": ref}), layout)


def _support(draft: Draft, layout: Layout, index: int, entry: dict[str, Any]) -> Item:
    name, kind = entry["type"], SUPPORTS[entry["type"]]
    places = {"at": entry["at"]} if entry.get("at") else {}
    item = Item("supports", index, kind.noun.capitalize(), name, places)
    item.choices["type"] = Choice("Kind", name, {each: TOOLS[each].label for each in SUPPORTS})
    keys = [key for key in entry if entry[key] and key not in ("type", "at", "when")]
    item.fields = [
        value_field(draft, (*item.path, key), _label(key), _role(kind, key)) for key in keys
    ]
    item.extras = {key: _label(key) for key in keys if key not in kind.needs.split()}
    _placed(item, layout)
    if more := {key: _label(key) for key in kind.may_have.split() if key not in keys}:
        item.choices["extra"] = Choice(
            "Add", "", {"": f"Add {next(iter(more.values())).lower()}…"} | more
        )
    return item


def _load(draft: Draft, layout: Layout, index: int, entry: dict[str, Any]) -> Item:
    kind = entry["type"]
    ends = {"from": layout.stations[0].ref, "to": layout.stations[-1].ref}
    places = {key: entry[key] for key in POSITION_KEYS if entry.get(key)}
    places = ends | places if kind in ("distributed", "thermal") else places
    noun = {"distributed": "Distributed load", "thermal": "Heating"}.get(kind, kind.capitalize())
    item = _placed(Item("loads", index, noun, kind, places), layout)
    keys = [key for key in entry if entry[key] and key not in ("type", "when", *POSITION_KEYS)]
    directions = _DIRECTIONS.get(kind, ())
    given = [key for key in keys if key in directions]
    slant = _slant(draft, entry)
    item.direction = slant[0] if slant else given[0] if given else ""
    if slant or len(given) == 1:
        options = _options(*directions, *(_SLANTS if kind == "force" else ()))
        item.choices["direction"] = Choice("Direction", item.direction, options)
    for key in keys:
        is_size = key == "size" or key in given
        label = "Size" if is_size and len(given) < 2 else _label(key)
        if isinstance(entry[key], list):
            item.fields += [
                value_field(draft, (*item.path, key, end), f"At its {side}", kind)
                for end, side in enumerate(("start", "end"))
                if entry[key][end] != "0"
            ]
        elif key == "angle" and slant:
            item.fields.append(value_field(draft, ("parameters", slant[1]), "Angle", key))
        else:
            role = kind if is_size else key
            item.fields.append(value_field(draft, (*item.path, key), label, role))
    sizes = [text for key in (*given, "size") for _, text in draft.texts(*item.path, key)]
    item.caption = ", ".join(text for text in sizes if text != "0")
    if kind == "distributed" and given:
        item.glyph = _profile(entry[given[0]])
        item.choices["profile"] = Choice("Shape", item.glyph, _options(*_PROFILES))
    return item


def _slant(draft: Draft, entry: dict[str, Any]) -> tuple[str, str] | None:
    """The direction of an inclined force, and the parameter that is its acute angle."""
    for name in WORD.findall(entry.get("angle") or ""):
        for direction, form in _SLANTS.items():
            if form.format(name) == entry["angle"] and is_plain(draft.get("parameters", name)):
                return (direction, name) if entry.get("size") else None
    return None


def _turn(draft: Draft, item: Item, direction: str) -> None:
    entry = draft.get(*item.path)
    slant = _slant(draft, entry)
    size = entry.pop("size" if slant else item.direction)
    entry.pop("angle", None)
    if direction in _SLANTS:
        angle = slant[1] if slant else propose(draft, "angle")
        draft.put((*item.path, "size"), size)
        draft.put((*item.path, "angle"), _SLANTS[direction].format(angle))
    else:
        draft.put((*item.path, direction), size)


def _profile(size: str | list[str]) -> str:
    if isinstance(size, str):
        return "uniform"
    return "rising" if size[0] == "0" else "falling" if size[1] == "0" else "trapezoidal"


def _reshape(draft: Draft, item: Item, profile: str) -> None:
    path = (*item.path, item.direction)
    size = next((text for _, text in draft.texts(*path) if text != "0"), "0")
    shapes = {"uniform": size, "rising": ["0", size], "falling": [size, "0"]}
    draft.put(path, shapes.get(profile) or [size, propose(draft, "distributed")])
