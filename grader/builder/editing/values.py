"""The field for one value: a number, a range, a list, a symbol or a formula."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, assert_never

from grader.builder.model import amounts
from grader.builder.model.amounts import PROPOSALS, number_text, quantity, rounded
from grader.builder.model.draft import Draft, EditRefused
from grader.builder.model.layout import Layout, share_text
from grader.notation.dimensions import Unit
from grader.templates.faults import Origin

Mode = Literal["number", "range", "choices", "symbol", "formula"]
MODES: dict[Mode, str] = {
    "number": "Number",
    "range": "Range",
    "choices": "One of",
    "symbol": "Symbol",
    "formula": "Formula",
}

_SMALLEST, _LARGEST = 1e-30, 1e30


@dataclass(frozen=True)
class ValueField:
    path: Origin
    """Of the text that gives the value, which may be the name of a parameter."""
    label: str
    role: str
    """The key of what is proposed for it."""
    parameter: str | None
    mode: Mode
    parts: dict[str, str]
    """What each of its boxes holds."""

    @property
    def id(self) -> str:
        return "-".join(map(str, self.path))

    @property
    def home(self) -> Origin:
        return ("parameters", self.parameter) if self.parameter else self.path

    @property
    def modes(self) -> dict[Mode, str]:
        if self.path[0] == "parameters":
            return {mode: label for mode, label in MODES.items() if mode != "formula"}
        return (MODES | {"formula": "Fraction"}) if self.role == "position" else MODES


def is_plain(entry: Any) -> bool:
    """Whether a parameter is one that a field can show."""
    if isinstance(entry, dict):
        return not (entry.get("rows") or entry.get("sections"))
    return entry is not None


def value_field(draft: Draft, path: Origin, label: str, role: str = "") -> ValueField:
    name = str(path[1]) if path[0] == "parameters" else draft.get(*path)
    parameter = name if is_plain(draft.get("parameters", name)) else None
    entry = draft.get("parameters", name) if parameter else name
    return ValueField(path, label, role, parameter, *_shown(entry, bool(parameter)))


def _shown(entry: Any, is_parameter: bool) -> tuple[Mode, dict[str, str]]:
    if isinstance(entry, str):
        if found := quantity(entry):
            return "number", {"value": number_text(found[0]), "unit": found[1].text}
        if is_parameter:
            return "number", {"value": entry, "unit": ""}
        return "formula", {"formula": entry}
    first = quantity((entry.get("choices") or [entry.get("min") or ""])[0])
    unit = {"unit": entry.get("unit") or (first[1].text if first else "")}
    if entry.get("choices"):
        return "choices", {"choices": ", ".join(entry["choices"])} | unit
    bounds = {key: entry.get(key) or "" for key in ("min", "max", "step")}
    return ("range", bounds | unit) if any(bounds.values()) else ("symbol", unit)


def change(draft: Draft, field: ValueField, part: str, text: str) -> None:
    text = text.strip()
    if part == "mode":
        mode = next((mode for mode in field.modes if mode == text), field.mode)
        if mode != field.mode:
            set_mode(draft, field, mode, *_typical(draft, field))
    elif part not in field.parts:
        raise EditRefused("That value has changed its form. Try again.")
    elif part == "formula":
        _set_formula(draft, field, text)
    elif part == "unit":
        amounts.typed_unit(text)
        _store(draft, field, field.parts | {"unit": text})
    elif part == "choices":
        pieces = re.split(r"[,;]" if re.search("[,;]", text) else r"\s+", text)
        numbers = [_number(piece, field) for piece in pieces if piece.strip() or not text]
        _store(draft, field, field.parts | {"choices": ", ".join(map(number_text, numbers))})
    elif part == "value":
        own = found[1].text if (found := quantity(text)) else ""
        value = _number(text, replace(field, parts={"unit": own}))
        _store(draft, field, {"value": number_text(value), "unit": own or field.parts["unit"]})
    else:
        _store(draft, field, field.parts | _mended_range(field, part, _number(text, field)))


def set_mode(draft: Draft, field: ValueField, mode: Mode, value: float, unit: str) -> None:
    """Gives the field a new form, with values near `value`."""
    bounds = amounts.range_around(value)
    match mode:
        case "formula":
            draft.put(field.path, _as_formula(draft, field, value, unit))
            return
        case "number":
            parts = {"value": number_text(value)}
        case "range":
            parts = bounds
        case "choices":
            parts = {"choices": f"{bounds['min']}, {number_text(value)}, {bounds['max']}"}
        case "symbol":
            parts = {}
        case _:
            assert_never(mode)
    if field.parameter is None:
        name = draft.free_name(PROPOSALS[field.role].names if field.role in PROPOSALS else "c")
        draft.put(field.path, name)
        field = replace(field, parameter=name)
    _store(draft, replace(field, mode=mode), parts | {"unit": unit})


def _store(draft: Draft, field: ValueField, parts: dict[str, str]) -> None:
    old = draft.get(*field.home)
    shown = {"shown": old["shown"]} if isinstance(old, dict) and old.get("shown") else {}
    entry: dict[str, Any] = {key: text for key, text in parts.items() if text}
    if "choices" in entry:
        entry["choices"] = entry["choices"].split(", ")
    if field.mode == "number" and not shown:
        draft.put(field.home, " ".join(entry.values()))
        return
    if field.mode == "number":
        entry = {"choices": [entry.pop("value")]} | entry
    draft.put(field.home, (entry | shown) or {"unit": "1"})


def _number(text: str, field: ValueField) -> float:
    """In the field's unit, though it may be typed with another."""
    found = quantity(text.strip())
    if found is None or (found[0] and not _SMALLEST < abs(found[0]) < _LARGEST):
        raise EditRefused(f"“{text[:40]}” is not a number, such as 2.5.")
    amount, own = found
    if not own.text:
        return amount
    unit = amounts.typed_unit(field.parts["unit"])
    if own.dimension != unit.dimension:
        raise EditRefused(f"“{text[:40]}” cannot be given in {unit.text or 'no unit'}.")
    return amount * own.size / unit.size


def _mended_range(field: ValueField, part: str, value: float) -> dict[str, str]:
    """The other bound and the step give way to what was typed."""
    if part == "step":
        if value <= 0:
            raise EditRefused("A step must be greater than zero.")
        return {"step": number_text(value)}
    least, most, step = (_number(field.parts[key] or "1", field) for key in ("min", "max", "step"))
    if part == "min":
        least, most = value, most if value < most else rounded(value + abs(value) / 2)
    else:
        least, most = least if least < value else rounded(value - abs(value) / 2), value
    if step <= 0 or not amounts.reaches(least, most, step) or not 2 <= (most - least) / step <= 50:
        step = amounts.step_between(least, most)
    return amounts.range_entry(least, most, step)


def _set_formula(draft: Draft, field: ValueField, text: str) -> None:
    if not text:
        raise EditRefused("Give a formula, such as L/2 or 2*P.")
    if field.role == "position" and (share := re.fullmatch(r"(\d{1,3})/([1-9]\d{0,2})", text)):
        text = share_text(Fraction(int(share[1]), int(share[2])), draft.get("beam", "length"))
    elif (found := quantity(text)) and found[0] and not found[1].text:
        text = f"{text} {_usual(draft, field)[1].text}".strip()
    draft.put(field.path, text)


def _as_formula(draft: Draft, field: ValueField, value: float, unit: str) -> str:
    if field.role == "position":
        layout = Layout(draft)
        twelfths = round(12 * (layout.share(draft.get(*field.path)) or 0.5))
        return share_text(Fraction(min(max(twelfths, 1), 11), 12), layout.length)
    return f"1*{field.parameter}" if field.parameter else f"({number_text(value)} {unit})"


def _typical(draft: Draft, field: ValueField) -> tuple[float, str]:
    """A value and a unit to start from, when a field changes its form."""
    usual, unit = _usual(draft, field)
    if field.mode == "formula":
        size = Layout(draft).value(field.parts["formula"]) if draft.get("beam") else None
        return rounded(size / unit.size) if size else usual, unit.text
    own = field.parts["unit"]
    if field.mode == "symbol":
        return usual if own == unit.text else 1.0, own
    if field.mode == "range":
        least, most, step = (_number(field.parts[key], field) for key in ("min", "max", "step"))
        return least + (step and step * ((most - least) / step // 2)), own
    texts = (field.parts.get("choices") or field.parts["value"]).split(", ")
    return _number(texts[len(texts) // 2], field), own


def _usual(draft: Draft, field: ValueField) -> tuple[float, Unit]:
    if field.role not in PROPOSALS:
        return 1.0, amounts.typed_unit("")
    words = getattr(PROPOSALS[field.role], amounts.system_of(draft)).split()
    return float(words[0]), amounts.typed_unit(words[-1])
