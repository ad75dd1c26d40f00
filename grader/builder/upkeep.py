"""Keeps the rest of a template in step with an edit.

Something follows an edit only if it was just what the builder would have proposed before it. So
what an author has written or removed stays that way, and the template needs no record of who
wrote what.
"""

import re
import string
from itertools import pairwise

from grader.builder.editing import asking, sections
from grader.builder.editing.items import SUPPORTS
from grader.builder.editing.placing import mentions
from grader.builder.model.amounts import quantity
from grader.builder.model.draft import Draft
from grader.builder.model.formulas import WORD, Samples, is_prose, names_used, naming_texts
from grader.builder.model.layout import GRID, Layout, positions, share_text

_LOADS = {
    "force": ("a point load", "point loads"),
    "distributed": ("a distributed load", "distributed loads"),
    "couple": ("a couple", "couples"),
    "thermal": ("uneven heating", "uneven heating"),
}


def keep_up(before: Draft, after: Draft) -> dict[str, str]:
    """Gives the new name of each point that it renamed."""
    if not before.get("beam"):
        _follow_requirements(before, after, None)
        _drop_unused_parameters(before, after)
        return {}
    old = Layout(before)
    _follow_length(after, old.length)
    if _redundants(after) > max(_redundants(before), 0):
        sections.ensure_stiffness(after)
    old_offers = asking.offers_for(before, old)
    _drop_unfit_questions(after, old_offers)
    _drop_deserted_points(before, after, old)
    _follow_requirements(before, after, old)
    _drop_unused_parameters(before, after)
    layout = Layout(after)
    _follow_symbols(before, after, old_offers, asking.offers_for(after, layout))
    if before.get("title") == after.get("title") == proposed_title(before, old):
        after.put(("title",), proposed_title(after, layout))
    return _reletter(before, after, old, layout)


def proposed_title(draft: Draft, layout: Layout) -> str:
    supports = draft.listed("beam", "supports")
    walls = sum({"vertical", "turn"} <= {*SUPPORTS[each["type"]].holds} for each in supports)
    inside = sum(layout.share(each.get("at") or "0") not in (0, 1) for each in supports)
    name = {
        (1, 1): "Cantilever",
        (2, 0): "Overhanging beam" if inside else "Simply supported beam",
        (2, 1): "Propped cantilever",
        (2, 2): "Fixed-ended beam",
    }.get((len(supports), walls), "Continuous beam" if len(supports) > 2 else "Beam")
    name = "Hinged beam" if draft.get("beam", "hinges") else name
    kinds = [each["type"] for each in draft.listed("beam", "loads")]
    loads = [_LOADS.get(kind, ("a load", "loads"))[kinds.count(kind) > 1] for kind in kinds]
    loads = list(dict.fromkeys(loads))
    if not loads:
        return name
    return f"{name} with {' and '.join(loads) if len(loads) < 3 else 'mixed loads'}"


def _redundants(draft: Draft) -> int:
    restraints = sum(
        len({*SUPPORTS[each["type"]].holds} - {"horizontal"})
        + bool(each.get("rotational_stiffness"))
        for each in draft.listed("beam", "supports")
    )
    return restraints - 2 - len(draft.listed("beam", "hinges"))


def _follow_length(draft: Draft, old: str) -> None:
    new = draft.get("beam", "length")
    if new == old:
        return
    texts = {share_text(share, old): share_text(share, new) for share in GRID}
    for path, text in [*draft.texts("beam", "points"), *positions(draft)]:
        draft.put(path, texts.get(text, text))
    for name, entry in draft.mapping("questions").items():
        if entry.get("ask"):
            draft.put(("questions", name, "ask"), entry["ask"].replace(f"({old})", f"({new})"))


def _proposed_requirements(draft: Draft, layout: Layout | None) -> list[str]:
    """Each place stays to the left of the next, for any values of the symbols."""
    samples, conditions = Samples(draft, as_symbols=True), []
    for pair in pairwise(layout.stations if layout else ()):
        left, right = (samples.of(station.position) for station in pair)
        if left and right and any(a > b for a, b in zip(left, right, strict=True)):
            texts = (station.position for station in pair)
            conditions.append(" < ".join(f"({t})" if quantity(t) else t for t in texts))
    return conditions + sections.proposed_limits(draft)


def _follow_requirements(before: Draft, after: Draft, old_layout: Layout | None) -> None:
    old, present = _proposed_requirements(before, old_layout), after.listed("require")
    # The old order must not decide what the new one is.
    freed = after.copy()
    freed.put(("require",), [each for each in present if each not in old])
    has_moved = any(before.get(k) != after.get(k) for k in ("beam", "parameters", "cross_section"))
    new = _proposed_requirements(after, old_layout and Layout(freed)) if has_moved else old
    kept = [each for each in present if each in new or each not in old]
    added = [each for each in new if each not in old and each not in kept]
    if kept + added != present:
        after.put(("require",), kept + added)


def _drop_unfit_questions(draft: Draft, old_offers: dict[str, asking.Offer]) -> None:
    """A reaction goes with its support. A shear force gains or loses a side."""
    offers = asking.offers_for(draft, Layout(draft))
    for name, entry in draft.mapping("questions").items():
        old = old_offers.get(asking.offer_id_of(entry))
        if old is None or old.id in offers:
            continue
        asked = {asking.offer_id_of(each) for each in draft.mapping("questions").values()}
        twins = [o for o in offers.values() if (o.group, o.station) == (old.group, old.station)]
        if old.station and twins and twins[0].id not in asked:
            draft.put(("questions", name, "ask"), twins[0].text)
        elif old.station or not draft.get("beam", "EI", 0):
            draft.drop(("questions", name))


def _drop_deserted_points(before: Draft, after: Draft, old: Layout) -> None:
    prose = {word for p, text in naming_texts(after) if is_prose(p) for word in WORD.findall(text)}
    occupied = {ref for _, ref in positions(before)}
    for station in old.stations:
        may_go = station.ref in occupied - prose and not station.is_end
        if may_go and not mentions(after, station.ref):
            after.drop(("beam", "points", station.ref))


def _used(draft: Draft) -> set[str]:
    names, points = draft.names, draft.mapping("beam", "points")
    places = {path for path, ref in positions(draft) if ref in points}
    return {
        name
        for path, text in naming_texts(draft)
        if path[0] != "require" and "in_terms_of" not in path and path not in places
        for name in names_used(
            " ".join(re.findall(r"\{(\w+)", text)) if is_prose(path) else text, names
        )
    }


def _drop_unused_parameters(before: Draft, after: Draft) -> None:
    names = after.names
    unused = (_used(before) - _used(after)) & after.mapping("parameters").keys()
    unused = {name for name in unused if not after.get("parameters", name, "rows")}
    for name in unused:
        after.drop(("parameters", name))
    lists = [("require",), *(("questions", n, "in_terms_of") for n in after.mapping("questions"))]
    for path in lists:
        kept = [text for text in after.listed(*path) if not names_used(text, names) & unused]
        if kept != after.listed(*path):
            after.put(path, kept)


def _follow_symbols(
    before: Draft, after: Draft, old: dict[str, asking.Offer], new: dict[str, asking.Offer]
) -> None:
    for name, entry in before.mapping("questions").items():
        was = old.get(asking.offer_id_of(entry))
        now = new.get(asking.offer_id_of(after.mapping("questions", name)))
        path = ("questions", name, "in_terms_of")
        is_formula = was and now and after.get(*path) and entry.get("in_terms_of")
        if was and now and is_formula and entry["in_terms_of"] == asking.symbols_for(before, was):
            after.put(path, asking.symbols_for(after, now))


def _lettering(layout: Layout) -> dict[str, str]:
    named = (station.ref for station in layout.stations if station.is_named)
    return dict(zip(named, string.ascii_uppercase, strict=False))


def _reletter(before: Draft, after: Draft, old: Layout, layout: Layout) -> dict[str, str]:
    """Points that ran A, B, C from the left still do, unless the author's prose may name them."""
    points, letters = after.mapping("beam", "points"), _lettering(layout)
    texts = list(naming_texts(after))
    was_lettered = list(before.mapping("beam", "points")) == list(_lettering(old).values())
    was_lettered &= all(name == letter for name, letter in _lettering(old).items())
    is_named_in_prose = any(is_prose(p) and points.keys() & WORD.findall(t) for p, t in texts)
    is_chained = any(points.keys() & WORD.findall(text) for text in points.values())
    if not was_lettered or is_named_in_prose or is_chained or len(letters) != len(points):
        return {}
    named_by_us = {
        name
        for name, entry in before.mapping("questions").items()
        if name == asking.name_for(entry)
    }
    named_by_us |= after.mapping("questions").keys() - before.mapping("questions").keys()
    paths = {name: set(mentions(after, name)) for name in points}
    for path, text in texts:
        here = {name: letter for name, letter in letters.items() if path in paths[name]}
        after.put(path, _renamed(text, here, after.names))
    after.put(("beam", "points"), {letters[name]: points[name] for name in letters})
    questions = after.mapping("questions")
    names = [asking.name_for(e) if n in named_by_us else n for n, e in questions.items()]
    if len(set(names)) == len(questions):
        after.put(("questions",), dict(zip(names, questions.values(), strict=True)))
    return letters


def _renamed(text: str, letters: dict[str, str], values: frozenset[str]) -> str:
    def new(word: re.Match[str]) -> str:
        left, right = text[: word.start()].rstrip()[-1:], text[word.end() :].lstrip()[:1]
        is_point = word[0] not in values or (left in "(," and right in ",)")
        return letters.get(word[0], word[0]) if is_point else word[0]

    return WORD.sub(new, text)
