"""Reads an answer that was typed for one key as it was meant, against a corrected key."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from grader.marking.answers import Key
from grader.marking.key import FormulaKey, NumberKey, key_unit
from grader.marking.numbers import read_number
from grader.marking.sketch_key import SketchKey
from grader.marking.sketch_reading import read_sketch
from grader.marking.typed_formula import read_formula
from grader.notation.arithmetic import convert
from grader.notation.errors import NotationError
from grader.notation.plain_text import to_text
from grader.notation.printing import format_number
from grader.notation.tree import Name, Node, rebuilt


def asks_alike(old: Key, new: Key, symbols: Mapping[str, str]) -> bool:
    """Whether an answer to the old key can stand as one to the new."""
    match old, new:
        case NumberKey(), NumberKey():
            return key_unit(old.unit).dimension == key_unit(new.unit).dimension
        case FormulaKey(), FormulaKey():
            renamed = {symbols.get(name, name) for name in old.symbols}
            return renamed == new.symbols.keys() and old.units == new.units
        case SketchKey(), SketchKey():
            return (old.diagram, old.positive, len(old.points)) == (
                new.diagram,
                new.positive,
                len(new.points),
            )
    return False


def as_lenient_as(old: Key, new: Key) -> Key:
    """The new key, without any demand on an answer's form that the old one did not make."""
    if isinstance(old, NumberKey) and isinstance(new, NumberKey):
        return replace(
            new,
            size_only=old.size_only or new.size_only,
            unit_required=old.unit_required and new.unit_required,
            significant_figures=new.significant_figures and old.significant_figures,
        )
    if isinstance(old, FormulaKey) and isinstance(new, FormulaKey):
        return replace(new, size_only=old.size_only or new.size_only)
    return new


def restated(text: str, old: Key, new: Key, symbols: Mapping[str, str]) -> str:
    """The same text, unless it needs its box's unit or the symbols' new names to mean the same."""
    with suppress(NotationError):
        match old, new:
            case FormulaKey(), FormulaKey() if any(symbols.get(s, s) != s for s in old.symbols):
                return _with_symbols(text, old, symbols)
            case NumberKey(), NumberKey() if old.unit != new.unit and asks_alike(old, new, {}):
                return _with_unit(text, old, new)
            case SketchKey(), SketchKey() if asks_alike(old, new, {}):
                return _in_units(text, old, new)
    return text


def _with_unit(text: str, old: NumberKey, new: NumberKey) -> str:
    old, new = (replace(k, unit_required=False, significant_figures=None) for k in (old, new))
    typed = read_number(old, text)
    meant = convert(typed.value, key_unit(old.unit), key_unit(new.unit))
    number = getattr(typed.written, "text", "") or to_text(typed.written)
    for candidate in (text, f"{text} {old.unit}", f"{number} {old.unit} {typed.direction}"):
        with suppress(NotationError):
            if abs(read_number(new, candidate).value - meant) <= abs(meant) / 10**30:
                return candidate
    return format_number(meant, 12)


def _with_symbols(text: str, old: FormulaKey, symbols: Mapping[str, str]) -> str:
    def renamed(node: Node) -> Node:
        return Name(symbols.get(node.name, node.name)) if isinstance(node, Name) else node

    typed = read_formula(old, text)
    return f"{to_text(rebuilt(typed.written, renamed))} {typed.direction or ''}".strip()


def _in_units(text: str, old: SketchKey, new: SketchKey) -> str:
    if (old.unit, old.length_unit) == (new.unit, new.length_unit):
        return text

    def scaled(amount: float, was: str = old.unit, now: str = new.unit) -> str:
        return format_number(convert(Fraction(repr(amount)), key_unit(was), key_unit(now)), 12)

    drawn = read_sketch(old, text)
    points: list[dict[str, str]] = [{} for _ in old.points]
    segments = []
    for index, segment in enumerate(drawn):
        points[index]["right"] = scaled(segment.start)
        points[index + 1]["left"] = scaled(segment.end)
        peak = segment.peak and {
            "at": scaled(segment.peak.at, old.length_unit, new.length_unit),
            "value": scaled(segment.peak.value),
        }
        segments.append({"shape": segment.shape, "peak": peak})
    return json.dumps({"points": points, "segments": segments})
