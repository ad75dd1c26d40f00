"""What can be ticked to ask of this beam, from the table of results; and what is asked."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, get_args

from grader.builder.editing.items import SUPPORTS
from grader.builder.editing.sections import ensure_stiffness, section_path
from grader.builder.model import amounts
from grader.builder.model.draft import Draft, EditRefused
from grader.builder.model.formulas import names_used, naming_texts
from grader.builder.model.layout import Layout, Station
from grader.mechanics.model.support_kinds import Way
from grader.notation.dimensions import LENGTH, PURE, STRESS
from grader.notation.display_units import composed
from grader.results.entry import SIDES, ArgumentWords, Entry, SectionResult, WorkOrder
from grader.results.sections import FACES
from grader.results.table import CURVES, RESULTS
from grader.templates.file import schema

KINDS = ("ask", "sketch", "conditions")

_REACTIONS: dict[str, Way] = {
    "reaction": "vertical",
    "reaction_moment": "turn",
    "horizontal_reaction": "horizontal",
}
_OF_SEVERAL_MEMBERS = ("link_force",)
_FIRST = [
    "reaction",
    "reaction_moment",
    "shear",
    "moment",
    "slope",
    "deflection",
    "max_shear",
    "max_moment",
    "max_moment_at",
    "max_deflection",
    "max_deflection_at",
    "contraflexure",
    "centroid",
    "second_moment",
    "max_tensile_stress",
    "max_compressive_stress",
    "max_shear_stress",
]
"""Shown first, and in this order. The rest of the table is one click further."""
_HEIGHTS = {"top": "at the top", "bottom": "at the bottom", "centroid()": "at the neutral axis"}
_DRAWINGS = {"deflection": "Deflected shape", "free-body": "Free-body diagram"}
_CONDITIONS = {"all": "Boundary and continuity conditions"}
_SHORT = {"centroid": "Height of the centroid", "contraflexure": "Point of contraflexure"}


@dataclass(frozen=True)
class Offer:
    kind: str
    text: str
    """What the question has under the key `kind`."""
    label: str
    group: str
    """The heading of its list; or, for one at a station, of its row in the grid."""
    is_common: bool = True
    station: str = ""
    side: str = ""
    result: Entry | None = field(default=None, compare=False)

    @property
    def id(self) -> str:
        return _offer_id(self.kind, self.text)


@dataclass(frozen=True)
class Asked:
    name: str
    label: str
    offer: Offer | None
    unit: str | None
    """None unless it can be answered with a number, and is."""
    form: str | None
    """`number` or `formula`, where the builder can change one into the other."""


def offers_for(draft: Draft, layout: Layout | None) -> dict[str, Offer]:
    later = [name for name in RESULTS if name not in (*_FIRST, *FACES, *_OF_SEVERAL_MEMBERS)]
    entries = [RESULTS[name] for name in (*_FIRST, *later)]
    offers = [offer for entry in entries for offer in _results(draft, layout, entry)]
    if layout:
        for text in _literals("sketch"):
            label = _DRAWINGS.get(text) or f"{CURVES[text].noun.capitalize()} diagram"
            offers.append(Offer("sketch", text, label, "Drawings", text != "slope"))
        for text in _literals("conditions"):
            label = _CONDITIONS.get(text) or f"{text.capitalize()} conditions"
            offers.append(Offer("conditions", text, label, "Equations", is_common=False))
    return {offer.id: offer for offer in offers}


def asked_in(draft: Draft, offers: dict[str, Offer]) -> list[Asked]:
    asked = []
    for name, entry in draft.mapping("questions").items():
        offer = offers.get(offer_id_of(entry))
        is_formula = entry.get("in_terms_of") is not None
        is_value = bool(entry.get("ask")) and not re.search(r"\bx\b", entry["ask"])
        form = None
        if offer and offer.result and is_value and not offer.result.is_count:
            form = "formula" if is_formula else "number"
        label = offer.label if offer else entry.get("prompt") or entry.get("ask") or name
        asked.append(Asked(name, label, offer, entry.get("unit"), form))
    return asked


def offer_id_of(entry: dict[str, Any]) -> str:
    return next((_offer_id(kind, entry[kind]) for kind in KINDS if entry.get(kind)), "")


def tick(draft: Draft, offer: Offer, is_ticked: bool) -> None:
    questions = draft.mapping("questions")
    names = [name for name, entry in questions.items() if offer_id_of(entry) == offer.id]
    if not is_ticked:
        for name in names:
            draft.drop(("questions", name))
        return
    if names:
        return
    entry: dict[str, Any] = {offer.kind: offer.text}
    if _needs_rigidity(offer):
        ensure_stiffness(draft)
    if offer.result and (offer.text.endswith("(x)") or _has_symbols(draft, offer)):
        entry["in_terms_of"] = symbols_for(draft, offer)
    elif offer.result and (unit := unit_for(draft, offer.result)):
        entry["unit"] = unit
    stem = name_for(entry)
    candidates = itertools.chain([stem], (f"{stem}_{n}" for n in itertools.count(2)))
    draft.put(("questions", next(name for name in candidates if name not in questions)), entry)


def set_form(draft: Draft, asked: Asked, form: str) -> None:
    if not (asked.form and asked.offer and asked.offer.result):
        raise EditRefused("This question has only one form.")
    entry = draft.get("questions", asked.name)
    for key in ("unit", "units", "in_terms_of", "unit_required", "significant_figures"):
        entry.pop(key, None)
    if not (entry.get("tolerance") or "%").endswith("%"):
        del entry["tolerance"]
    if form == "formula":
        entry["in_terms_of"] = symbols_for(draft, asked.offer)
    else:
        entry["unit"] = unit_for(draft, asked.offer.result)


def name_for(entry: dict[str, Any]) -> str:
    kind = next((kind for kind in KINDS if entry.get(kind)), "ask")
    suffix = {"ask": [], "sketch": ["diagram"], "conditions": ["conditions"]}[kind]
    return "_".join([*re.findall(r"\w+", entry.get(kind) or ""), *suffix])[:60]


def symbols_for(draft: Draft, offer: Offer) -> list[str]:
    """The parameters that the answer may hold."""
    result, names, used = offer.result, draft.names, set()
    is_of_section = isinstance(result, SectionResult)
    is_property = is_of_section and result is not None and result.order == WorkOrder.LOAD
    supports = draft.listed("beam", "supports")
    loads = draft.listed("beam", "loads")
    # Rigidity cancels from forces unless something gives, settles or is heated.
    is_stiff = (
        _needs_rigidity(offer)
        or any(each.keys() - {"type", "at", "when"} for each in supports)
        or any(each["type"] == "thermal" for each in loads)
    )
    for path, text in naming_texts(draft):
        if "cross_section" in path[:2]:
            counts = is_stiff or is_of_section
        else:
            counts = path[0] == "beam" and not is_property
            counts = counts and (is_stiff or path[1] not in ("EI", "E"))
        used |= names_used(text, names) if counts else set()
    lets = draft.mapping("let")
    for name in reversed(lets):
        used |= names_used(lets[name], names) if name in used else set()
    entries = draft.mapping("parameters")
    return [n for n in entries if n in used and not draft.get("parameters", n, "sections")]


def unit_for(draft: Draft, result: Entry) -> str:
    is_SI = amounts.system_of(draft) == "SI"
    force, length, fine = ("kN", "m", "mm") if is_SI else ("kip", "ft", "in")
    if result.dimension == PURE:
        return "" if result.is_count else "rad"
    if result.dimension == STRESS:
        return "MPa" if is_SI else "ksi"
    is_small = isinstance(result, SectionResult) or result.order == WorkOrder.DEFLECTION
    if is_small and not result.is_position and not result.dimension.force:
        scale = {3: "10^3 ", 4: "10^6 "}.get(int(result.dimension.length), "") if is_SI else ""
        return fine if result.dimension == LENGTH else f"{scale}{fine}^{result.dimension.length}"
    return composed(result.dimension, force, length).text


def _offer_id(kind: str, text: str) -> str:
    return f"{kind}:{''.join(text.split())}"


def _literals(key: str) -> tuple[str, ...]:
    return get_args(get_args(schema.Question.model_fields[key].annotation)[0])


def _needs_rigidity(offer: Offer) -> bool:
    result = offer.result or CURVES.get(offer.text)
    return bool(result and (result.order >= WorkOrder.SLOPE or result.shows_rigidity))


def _has_symbols(draft: Draft, offer: Offer) -> bool:
    entries = (draft.get("parameters", name) for name in symbols_for(draft, offer))
    return any(isinstance(entry, dict) and entry.keys() == {"unit"} for entry in entries)


def _results(draft: Draft, layout: Layout | None, entry: Entry) -> Iterator[Offer]:
    """Those calls of a result that need no argument but a station and a usual height."""
    is_of_section = isinstance(entry, SectionResult)
    if not (draft.get(*section_path(draft)) if is_of_section else layout):
        return
    if not _is_worth_asking(draft, entry):
        return
    forms = set((entry.signature.forms if layout else entry.signature.alone).values())
    group = "Cross-section" if is_of_section else "Whole beam"
    is_common, noun = entry.name in _FIRST, entry.noun.capitalize()
    heights = FACES if entry.name == "bending_stress" else ("centroid()",)
    if () in forms:
        yield Offer("ask", f"{entry.name}()", _label(entry), group, is_common, result=entry)
    elif ("height",) in forms:
        for height in heights:
            text, label = f"{entry.name}({height})", f"{noun} {_HEIGHTS[height]}"
            yield Offer("ask", text, label, group, is_common, result=entry)
    elif layout and ("height", "position") in forms:
        for height in heights:
            yield from _at_stations(draft, layout, entry, f"{noun} {_HEIGHTS[height]}", height)
    elif layout and ("position",) in forms and "B" in entry.signature.forms:
        yield from _at_stations(draft, layout, entry, noun)
    if layout and entry.signature.takes_x and ("position",) in forms:
        label = f"{noun} as a function of x"
        yield Offer("ask", f"{entry.name}(x)", label, "Equations", False, result=entry)


def _is_worth_asking(draft: Draft, entry: Entry) -> bool:
    if entry.is_horizontal:
        loads = draft.listed("beam", "loads")
        is_pushed = any(load.get(key) for load in loads for key in ("left", "right", "angle"))
        return is_pushed and (entry.order < WorkOrder.SLOPE or bool(draft.get("beam", "EA")))
    if entry.name == "ground_pressure":
        return any(SUPPORTS[s["type"]].is_ground for s in draft.listed("beam", "supports"))
    return True


def _label(entry: Entry) -> str:
    if entry.name in _SHORT:
        return _SHORT[entry.name]
    if entry.is_position:
        return f"Place of the {entry.noun}"
    phrase = entry.phrase(entry.noun, ArgumentWords([], [], "", "", "", "the left end"))
    words = phrase if entry.name == "shortening" else entry.noun
    words = words.removeprefix("the ").replace("$", "")
    return words[0].upper() + words[1:]


def _at_stations(
    draft: Draft, layout: Layout, entry: Entry, row: str, height: str = ""
) -> Iterator[Offer]:
    for station in layout.stations:
        here = _standing(draft, layout, station)
        supports = [SUPPORTS[each["type"]] for each in here if each["type"] in SUPPORTS]
        way = _REACTIONS.get(entry.name)
        turns = way == "turn" and any(each.get("rotational_stiffness") for each in here)
        if way and not (turns or any(way in kind.holds for kind in supports)):
            continue
        takes_side = any("side" in form for form in entry.signature.forms.values())
        has_sides = takes_side and not station.is_end and _jumps(entry, here)
        for side in SIDES if has_sides else ("",):
            text = f"{entry.name}({', '.join(filter(None, (height, station.ref, side)))})"
            where = f"just {side} of" if side else "at"
            label = f"{row}{',' * bool(height)} {where} {station.ref}"
            yield Offer("ask", text, label, row, entry.name in _FIRST, station.ref, side, entry)


def _standing(draft: Draft, layout: Layout, station: Station) -> list[dict[str, Any]]:
    """What is at a station, with a hinge or the end of a spread load as if it were a load."""
    entries = [*draft.listed("beam", "supports"), *draft.listed("beam", "loads")]
    entries += [{"type": "hinge", "at": ref} for ref in draft.listed("beam", "hinges")]
    return [
        entry
        for entry in entries
        if any(
            layout.share(entry[k]) == station.share for k in ("at", "from", "to") if entry.get(k)
        )
    ]


def _jumps(entry: Entry, here: list[dict[str, Any]]) -> bool:
    """Whether a result can differ on the two sides of what stands at a place."""
    kinds = {each["type"] for each in here}
    ways = {way for kind in kinds & SUPPORTS.keys() for way in SUPPORTS[kind].holds}
    if entry.is_horizontal:
        return "force" in kinds or "horizontal" in ways
    is_sprung = any(each.get("rotational_stiffness") for each in here)
    return {
        WorkOrder.LOAD: "distributed" in kinds,
        WorkOrder.SHEAR: "force" in kinds or "vertical" in ways,
        WorkOrder.MOMENT: "couple" in kinds or "turn" in ways or is_sprung,
        WorkOrder.SLOPE: "hinge" in kinds,
    }.get(entry.order, False)
