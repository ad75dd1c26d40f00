"""What the editor offers as an author types, taken from the schema and the table of results."""

from typing import Any

from grader.notation.names import FUNCTION_SPELLINGS
from grader.results.entry import SIDES
from grader.results.rounding import ROUNDINGS
from grader.results.table import RESULTS
from grader.templates.file import picture_data
from grader.templates.file.outline import Outline, template_outline

# The schema gives these the type of a formula, but they hold units, numbers or prose.
_NOT_FORMULAS = ("parameters", "unit", "units", "tolerance", "options")
_MAY_ASK_RESULTS = ("questions", "let", "require")


def completions() -> dict[str, Any]:
    results = [
        {"name": name, "example": next(iter(entry.signature.forms)), "about": entry.noun}
        for name, entry in RESULTS.items()
    ]
    arithmetic = sorted({*FUNCTION_SPELLINGS.values(), *ROUNDINGS, "solve"})
    return {
        "outline": _offered(template_outline(), ()),
        "results": results,
        "functions": [{"name": name, "example": "…", "about": ""} for name in arithmetic],
        "sides": SIDES,
    }


def _offered(place: Outline, keys: tuple[str, ...]) -> dict[str, Any]:
    is_formula = place.takes_formula and not any(key in _NOT_FORMULAS for key in keys)
    is_asking = is_formula and keys[0] in _MAY_ASK_RESULTS and keys[-1] != "in_terms_of"
    offered = {
        "about": place.about,
        "keys": {
            key: _offered(inner, (*keys, key))
            for key, inner in place.keys.items()
            if key != picture_data.KEY
        },
        "named": place.named and _offered(place.named, keys),
        "items": place.items and _offered(place.items, keys),
        "words": place.words,
        "formula": is_formula,
        "results": is_asking,
    }
    return {name: value for name, value in offered.items() if value}
