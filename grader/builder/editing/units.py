"""Turns a problem from SI to US units or back, with round numbers of about the same size."""

from typing import Any

from grader.builder.editing.values import is_plain
from grader.builder.model import amounts
from grader.builder.model.amounts import PROPOSALS, System, number_text, quantity, rounded
from grader.builder.model.draft import Draft
from grader.builder.model.formulas import is_prose, naming_texts

_PAIRS = [
    *((each.SI.split()[-1], each.US.split()[-1]) for each in PROPOSALS.values()),
    ("MPa", "ksi"),
    ("N", "lbf"),
    ("kN*m^2", "kip*ft^2"),
    ("kN*m^3", "kip*ft^3"),
    ("1/m", "1/ft"),
    ("mm^2", "in^2"),
    ("10^3 mm^3", "in^3"),
    ("10^6 mm^4", "in^4"),
]


def convert(draft: Draft, system: System) -> None:
    """A value in a unit that has no usual twin stays as it is."""
    pairs = _PAIRS if system == "US" else [(us, si) for si, us in _PAIRS]
    twins = dict(reversed(pairs))
    usual = [(each.entry("SI" if system == "US" else "US"), each) for each in PROPOSALS.values()]
    for name, entry in draft.mapping("parameters").items():
        if proposal := next((each for old, each in usual if old == entry), None):
            draft.put(("parameters", name), proposal.entry(system))
        elif is_plain(entry):
            draft.put(("parameters", name), _converted(entry, twins))
    for path, text in list(naming_texts(draft)):
        if not is_prose(path):
            draft.put(path, _converted(text, twins))
    for name, entry in draft.mapping("questions").items():
        if entry.get("unit") in twins:
            is_stress = entry["unit"] == "ksi"
            draft.put(("questions", name, "unit"), "MPa" if is_stress else twins[entry["unit"]])


def _converted(entry: Any, twins: dict[str, str]) -> Any:
    found = quantity(entry if isinstance(entry, str) else f"1 {entry.get('unit') or ''}")
    if found is None or twins.get(found[1].text, found[1].text) == found[1].text:
        return entry
    unit = twins[found[1].text]
    ratio = found[1].size / amounts.typed_unit(unit).size
    if isinstance(entry, str):
        return f"{number_text(rounded(found[0] * ratio))} {unit}"
    texts = entry.get("choices") or [entry[key] for key in ("min", "max") if entry.get(key)]
    read = [each for each in map(quantity, texts) if each and not each[1].text]
    if len(read) < len(texts):
        return entry
    numbers = [rounded(amount * ratio) for amount, _ in read]
    if entry.get("choices"):
        return entry | {"choices": list(map(number_text, numbers)), "unit": unit}
    if len(numbers) == 2:
        step = amounts.round_step((numbers[1] - numbers[0]) / 6) if numbers[1] > numbers[0] else 0
        least, most = (round(n / step) * step or n if step else n for n in numbers)
        entry = entry | amounts.range_entry(least, most, step or 1)
    return entry | {"unit": unit}
