"""Lines up two versions of a template: which name or quantity stands where another stood."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import product
from typing import Any

from grader.notation import tree
from grader.notation.tree import Node
from grader.templates.faults import Origin, TemplateFault
from grader.templates.template import Template

STRUCTURE_SECTIONS = ("beam", "beams", "cross_section")
_NOT_FORMULAS = ("type", "direction")
_NOT_SIZES = ("shape", "name", "flip", "hole")
OPPOSITES = {"up": "down", "right": "left", "counterclockwise": "clockwise"}
_WORD = re.compile(r"\{ *(\w+)[^{}]*\}|\w+")


@dataclass(frozen=True, eq=False)
class FormulaLeaf:
    """A name or a quantity, at one place in one formula."""

    origin: Origin
    node: tree.Name | tree.Quantity


class Formulas:
    """The formulas of a template's structure, lets and questions, as its author wrote them."""

    def __init__(self, template: Template) -> None:
        self.template = template
        data = template.document.data
        self.sections = {key: data.get(key) or {} for key in (*STRUCTURE_SECTIONS, "let")}
        self.sections["questions"] = {
            name: {key: entry[key] for key in ("ask", "over", "when") if entry.get(key)}
            for name, entry in data["questions"].items()
        }
        self.by_origin = dict(self._read(self.sections, ()))
        # Equal quantities at two places are two terms, so each is found by its identity.
        self.terms = {
            id(part): FormulaLeaf(origin, part)
            for origin, formula in self.by_origin.items()
            for part in tree.walk(formula)
            if isinstance(part, tree.Name | tree.Quantity)
        }

    def _read(self, data: Any, origin: Origin) -> Iterator[tuple[Origin, Node]]:
        if isinstance(data, str):
            try:
                yield origin, tree.rebuilt(self.template.names.read(data, origin), copy)
            except TemplateFault:
                return
        elif data:
            for key, value in data.items() if isinstance(data, dict) else enumerate(data):
                if key not in _NOT_FORMULAS + _NOT_SIZES * ("cross_section" in origin):
                    yield from self._read(value, (*origin, key))


def aligned_formulas(old: Formulas, new: Formulas) -> list[tuple[Origin, Origin]]:
    pairs = _aligned_origins(old.sections, new.sections, (), ())
    return [(was, now) for was, now in pairs if was in old.by_origin and now in new.by_origin]


def aligned_terms(old: Formulas, new: Formulas) -> list[tuple[FormulaLeaf, FormulaLeaf]]:
    return [
        (old.terms[id(before)], new.terms[id(after)])
        for was, now in aligned_formulas(old, new)
        for before, after in _aligned_leaves(old.by_origin[was], new.by_origin[now])
        if id(before) in old.terms and id(after) in new.terms
    ]


def aligned_placeholders(old: str, new: str) -> Iterator[tuple[str, str]]:
    """The names that two texts print at the same place in the same words."""
    before, after = (list(_WORD.finditer(text)) for text in (old, new))
    was, now = [["{}" if word[1] else word[0] for word in text] for text in (before, after)]
    for start, other, size in SequenceMatcher(None, was, now).get_matching_blocks():
        for first, second in zip(before[start : start + size], after[other:], strict=False):
            if first[1]:
                yield first[1], second[1]


def _aligned_origins(
    old: Any, new: Any, was: Origin, now: Origin
) -> Iterator[tuple[Origin, Origin]]:
    pairs: list[tuple[Any, Any]] = []
    if isinstance(old, dict) and isinstance(new, dict):
        pairs = _paired_keys(old, new)
    elif isinstance(old, list) and isinstance(new, list):
        pairs = _paired_items(old, new)
    else:
        yield was, now
    for first, second in pairs:
        yield from _aligned_origins(old[first], new[second], (*was, first), (*now, second))


def _paired_keys(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[tuple[str, str]]:
    """By name. Where as many names are new as are gone, they have been renamed in order."""
    before = {OPPOSITES.get(key, key): key for key in old}
    after = {OPPOSITES.get(key, key): key for key in new}
    gone = [key for name, key in before.items() if name not in after]
    fresh = [key for name, key in after.items() if name not in before]
    same = [(key, after[name]) for name, key in before.items() if name in after]
    return same + list(zip(gone, fresh, strict=True)) if len(gone) == len(fresh) else same


def _paired_items(old: list[Any], new: list[Any]) -> list[tuple[int, int]]:
    """Loads and supports may have been reordered, so the most alike are paired first."""

    def unlikeness(pair: tuple[int, int]) -> tuple[int, int]:
        first, second = old[pair[0]], new[pair[1]]
        shared = int(first == second)
        if isinstance(first, dict) and isinstance(second, dict):
            shared = sum(second.get(key) == value for key, value in first.items())
        return -shared, abs(pair[0] - pair[1])

    pairs: dict[int, int] = {}
    for first, second in sorted(product(range(len(old)), range(len(new))), key=unlikeness):
        if first not in pairs and second not in pairs.values():
            pairs[first] = second
    return list(pairs.items())


def _aligned_leaves(old: Node, new: Node) -> Iterator[tuple[Node, Node]]:
    before, after = list(tree.children(old)), list(tree.children(new))
    if not before and not after:
        yield old, new
    elif type(old) is type(new) and len(before) == len(after):
        if isinstance(old, tree.Sum | tree.Product):
            before.sort(key=lambda part: after.index(part) if part in after else len(after))
            after.sort(key=lambda part: part not in before)
        for pair in zip(before, after, strict=True):
            yield from _aligned_leaves(*pair)
    else:
        # `2*P` has become `F`: a factor is corrected and a name changed, both at once.
        names = [[p for p in tree.walk(side) if isinstance(p, tree.Name)] for side in (old, new)]
        if len(names[0]) == len(names[1]):
            yield from zip(*names, strict=True)
