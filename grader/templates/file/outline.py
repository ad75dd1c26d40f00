"""What the schema allows at each place in a template, read from its JSON Schema."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from grader.templates.faults import Origin
from grader.templates.file import schema

TEXT_KEYS = frozenset(
    {"title", "topic", "statement", "prompt", "hint", "explanation", "message", "alt"}
)
"""The keys whose values are prose."""


@dataclass
class Outline:
    """A place may take several forms, as `EI` is one value or a list of steps."""

    about: str = ""
    keys: dict[str, "Outline"] = field(default_factory=dict)
    named: "Outline | None" = None
    """What stands under each name, where the author chooses the names."""
    items: "Outline | None" = None
    words: list[str] = field(default_factory=list)
    """The values allowed, where there are only a few."""
    takes_formula: bool = False


@cache
def template_outline() -> Outline:
    root = schema.TemplateFile.model_json_schema()
    return _outline(root, root["$defs"])


def outline_at(origin: Origin) -> Outline:
    """Empty where the schema has no such place."""
    place = template_outline()
    for part in origin:
        inner = place.items if isinstance(part, int) else place.keys.get(part, place.named)
        place = inner or Outline()
    return place


@cache
def homes_of_keys() -> dict[str, list[str]]:
    """For every key of the schema, the keys that it may stand under. The top level is ''."""
    homes: dict[str, list[str]] = {}
    places = [("", template_outline())]
    for holder, place in places:
        places += [(holder, inner) for inner in (place.named, place.items) if inner]
        for key, inner in place.keys.items():
            places.append((key, inner))
            if holder not in homes.setdefault(key, []):
                homes[key].append(holder)
    return homes


def _outline(node: dict[str, Any], definitions: dict[str, Any]) -> Outline:
    place = Outline(node.get("description", ""))
    for form in _forms(node, definitions):
        for key, inner in form.get("properties", {}).items():
            place.keys[key] = _outline(inner, definitions)
        if isinstance(named := form.get("additionalProperties"), dict):
            place.named = _outline(named, definitions)
            place.keys |= dict.fromkeys(form.get("propertyNames", {}).get("enum", ()), place.named)
        if "items" in form:
            place.items = _outline(form["items"], definitions)
        place.words += ["true", "false"] if form["type"] == "boolean" else form.get("enum", [])
        place.takes_formula |= form["type"] == ["string", "number"]
    return place


def _forms(node: dict[str, Any], definitions: dict[str, Any]) -> Iterator[dict[str, Any]]:
    if "$ref" in node:
        yield from _forms(definitions[node["$ref"].rpartition("/")[2]], definitions)
    elif alternatives := node.get("anyOf") or node.get("oneOf"):
        for each in alternatives:
            yield from _forms(each, definitions)
    else:
        yield node
