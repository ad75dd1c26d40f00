"""The beam's stiffness: none, a rigidity, or a cross-section picked from pictures."""

from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from grader.builder.editing.values import ValueField, value_field
from grader.builder.model import amounts
from grader.builder.model.amounts import PROPOSALS, number_text, propose
from grader.builder.model.draft import Draft, EditRefused
from grader.builder.model.layout import Layout, positions
from grader.mechanics.exact.scalars import ONE
from grader.mechanics.sections.outline import FloatBand
from grader.mechanics.sections.rolled import profile_named
from grader.mechanics.sections.shapes import SHAPES, Shape
from grader.templates.faults import Origin, TemplateFault
from grader.templates.parameters import rolled_name

_SHAPES: dict[str, Shape] = {str(name): shape for name, shape in SHAPES.items()}
# For each size: its names, its label, and its proposed value in hundredths of the height.
_SIZES = {
    "width": ("b b_f", "Width", 60),
    "depth": ("h", "Depth", 100),
    "web": ("t_w", "Web thickness", 6),
    "flange": ("t_f", "Flange thickness", 8),
    "diameter": ("d d_o", "Diameter", 100),
    "thickness": ("t", "Wall thickness", 6),
}
_PICTURED = {"width": 80, "web": 16, "flange": 16, "thickness": 14}
_WORKING_STRESS = 130e6
_ROLLED = {
    "SI": ("IPE200", "IPE240", "IPE300", "IPE360", "IPE450", "IPE600", "HEB600"),
    "US": ("W8x18", "W10x22", "W12x26", "W14x30", "W16x40", "W21x62", "W24x104"),
}


@dataclass(frozen=True)
class Tile:
    label: str
    bands: tuple[FloatBand, ...] = ()
    """Its picture, 100 high."""


@dataclass
class Stiffness:
    chosen: str
    """A key of `tiles()`, or empty for steps or parts, which are kept as written."""
    fields: list[ValueField] = field(default_factory=list)
    rolled: str | None = None
    flip: bool | None = None
    """None where turning it over would change nothing."""


@cache
def tiles() -> dict[str, Tile]:
    shapes = {
        name: Tile(shape.noun[0].upper() + shape.noun[1:], _bands(shape, _PICTURED))
        for name, shape in _SHAPES.items()
    }
    rolled = Tile("Rolled steel", _bands(_SHAPES["i"], {"web": 7, "flange": 9}))
    return {"none": Tile("Statics only"), "EI": Tile("Rigidity"), **shapes, "rolled": rolled}


def tiles_for(draft: Draft) -> dict[str, Tile]:
    """A section on its own has no rigidity, and cannot be left out."""
    return {name: tile for name, tile in tiles().items() if tile.bands or draft.get("beam")}


def section_path(draft: Draft) -> Origin:
    own = ("beam", "cross_section")
    return own if draft.get(*own) else ("cross_section",)


def stiffness_of(draft: Draft) -> Stiffness:
    path, rigidity = section_path(draft), draft.get("beam", "EI")
    section = draft.mapping(*path)
    if isinstance(rigidity, list) or section.get("parts"):
        return Stiffness("")
    shown = Stiffness(section.get("shape") or ("rolled" if section else "none"))
    if rigidity:
        shown.chosen = "EI"
        shown.fields.append(value_field(draft, ("beam", "EI"), "Flexural rigidity", "EI"))
    for key in (key for key in _SIZES if section.get(key)):
        shown.fields.append(value_field(draft, (*path, key), _SIZES[key][1], "depth"))
    if draft.get("beam", "E"):
        shown.fields.append(value_field(draft, ("beam", "E"), "Young's modulus", "E"))
    if name := section.get("name"):
        shown.rolled = ", ".join(draft.listed("parameters", name, "sections") or [name])
    if shown.chosen in _SHAPES and not _is_symmetric(tiles()[shown.chosen].bands):
        shown.flip = section.get("flip", "") in ("true", "True", "yes")
    return shown


def pick(draft: Draft, tile: str) -> None:
    if tile == stiffness_of(draft).chosen:
        return
    path = section_path(draft)
    old = draft.mapping(*path)
    if tile in ("none", "EI"):
        for gone in (path, ("beam", "E"), ("beam", "EI")):
            draft.drop(gone)
        if tile == "EI":
            draft.put(("beam", "EI"), propose(draft, "EI"))
        return
    needed = _rough_moment(draft) / _WORKING_STRESS
    if tile == "rolled":
        section = {"name": _rolled_for(draft, needed)}
    else:
        section = {"shape": tile} | _sizes_for(draft, _SHAPES[tile], needed, old)
    draft.put(path, section | {key: old[key] for key in ("E", "moment", "shear") if old.get(key)})
    if draft.get("beam"):
        draft.drop(("beam", "EI"))
        if not (draft.get("beam", "E") or old.get("E")):
            draft.put(("beam", "E"), propose(draft, "E"))


def ensure_stiffness(draft: Draft) -> None:
    if draft.get("beam", "EI") or draft.get("beam", "E"):
        return
    if not draft.get(*section_path(draft)):
        draft.put(("beam", "EI"), propose(draft, "EI"))
    elif not any(path[-1] == "E" for path, _ in draft.texts(*section_path(draft))):
        draft.put(("beam", "E"), propose(draft, "E"))


def set_rolled(draft: Draft, text: str) -> None:
    """Of several names, each student is given one."""
    try:
        names = [rolled_name(each.strip(), ()) for each in text.split(",") if each.strip()]
    except TemplateFault as fault:
        raise EditRefused(f"{fault.message[0].upper()}{fault.message[1:]}") from None
    if not names:
        raise EditRefused("Name a rolled section, such as IPE300 or W14x30.")
    path = (*section_path(draft), "name")
    name = draft.get(*path)
    if len(names) > 1:
        name = name if draft.get("parameters", name, "sections") else draft.free_name("section")
        draft.put(("parameters", name, "sections"), names)
    draft.put(path, name if len(names) > 1 else names[0])


def proposed_limits(draft: Draft) -> list[str]:
    """What keeps a section real, for sizes that are drawn."""
    section = draft.mapping(*section_path(draft))
    conditions = []
    for limit in _SHAPES[section["shape"]].limits if section.get("shape") else ():
        size, within = section.get(limit.size), section.get(limit.within)
        entries = [draft.get("parameters", name) for name in (size, within) if name]
        if len(entries) == 2 and all(entries) and any(isinstance(e, dict) for e in entries):
            conditions.append(f"{f'{limit.count}*' * (limit.count > 1)}{size} < {within}")
    return conditions


def _bands(shape: Shape, unusual: dict[str, int]) -> tuple[FloatBand, ...]:
    sizes = {key: ONE * unusual.get(key, _SIZES[key][2]) for key in shape.sizes}
    return tuple(FloatBand.of(band, 0, {}) for band in shape.bands(sizes))


def _slices(bands: tuple[FloatBand, ...]) -> list[float]:
    """The width at each hundredth of the height."""
    heights = (row + 0.5 for row in range(100))
    return [sum(b.sign * b.width_at(y) for b in bands if b.low < y < b.high) for y in heights]


def _is_symmetric(bands: tuple[FloatBand, ...]) -> bool:
    widths = _slices(bands)
    return all(abs(a - b) < 1e-6 for a, b in zip(widths, reversed(widths), strict=True))


def _sizes_for(draft: Draft, shape: Shape, modulus: float, old: dict[str, str]) -> dict[str, str]:
    """Round sizes that give about this section modulus. They reuse the names of the old ones."""
    rows = list(enumerate(_slices(_bands(shape, {}))))
    axis = sum(y * width for y, width in rows) / sum(width for _, width in rows)
    own = sum((y - axis) ** 2 * width for y, width in rows) / max(axis, 100 - axis)
    unit = "mm" if amounts.system_of(draft) == "SI" else "in"
    scale = (modulus / own) ** (1 / 3) / amounts.typed_unit(unit).size
    sizes = {}
    for key in shape.sizes:
        names, _, hundredths = _SIZES[key]
        step = amounts.round_step(hundredths * scale / 5)
        sizes[key] = old[key] if old.get(key) in names.split() else draft.free_name(names)
        size = number_text(round(hundredths * scale / step) * step)
        draft.put(("parameters", sizes[key]), f"{size} {unit}")
    return sizes


def _rolled_for(draft: Draft, modulus: float) -> str:
    names = _ROLLED[amounts.system_of(draft)]
    profiles = filter(None, map(profile_named, names))
    return next((p.name for p in profiles if p.S * p.metres**3 >= modulus), names[-1])


def _rough_moment(draft: Draft) -> float:
    """In N m, and only good enough to start a section at a believable size."""
    usual = 1e3 * float(PROPOSALS["couple"].SI.split()[1])
    if not draft.get("beam"):
        return usual
    layout = Layout(draft)
    held = sorted(layout.share(ref) or 0 for path, ref in positions(draft) if path[1] == "supports")
    held = held or [0.0, 1.0]
    span = layout.metres * max((b - a for a, b in pairwise(held)), default=0)
    moment = 0.0
    for index, load in enumerate(draft.listed("beam", "loads")):
        keys = ("down", "up", "size", "clockwise", "counterclockwise")
        texts = [text for key in keys for _, text in draft.texts("beam", "loads", index, key)]
        size = max((abs(layout.value(text) or 0) for text in texts), default=0)
        ends = (
            [load["at"]]
            if load.get("at")
            else [load.get("from") or "0", load.get("to") or layout.length]
        )
        shares = [layout.share(ref) or 0 for ref in ends]
        overhang = layout.metres * max(held[0] - shares[0], shares[-1] - held[-1], 0)
        arms = {
            "force": overhang or span / 4,
            "distributed": max(span**2 / 8, overhang**2 / 2),
            "couple": 1.0,
        }
        moment += size * arms.get(load["type"], 0)
    return moment if 1e-9 < moment < 1e15 else usual
