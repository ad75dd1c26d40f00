"""Checks a document against the schema, and says what is wrong in an author's words."""

import re
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from grader.templates.faults import Origin, TemplateError, TemplateFinding, suggestion
from grader.templates.file import picture_data, schema
from grader.templates.file.other_words import SIZE_WORDS, usual_word
from grader.templates.file.outline import homes_of_keys, outline_at
from grader.templates.file.yaml_reader import Document

FORMAT = 1

_EXPECTED = {
    "string_type": "must be one value; put quotes round text that starts with { or [",
    "list_type": "must be a list, such as [a, b]",
    "dict_type": "must be a mapping, such as {name: value}",
    "model_type": "must be a mapping, such as {name: value}",
    "int_parsing": "must be a whole number",
    "float_parsing": "must be a number",
    "bool_parsing": "must be true or false",
    "string_pattern_mismatch": "may hold only small letters, digits and hyphens",
}


def checked_shape(document: Document) -> schema.TemplateFile:
    shape = _shape_or_faults(document)
    if isinstance(shape, list):
        raise TemplateError(shape[:20])
    return shape


def shape_faults(document: Document) -> list[TemplateFinding]:
    shape = _shape_or_faults(document)
    return shape if isinstance(shape, list) else []


def is_out_of_place(fault: TemplateFinding) -> bool:
    """Whether it is of a key that no other spelling would fit where it stands."""
    return "is not a key here" in fault.message and "did you mean" not in fault.message


def _shape_or_faults(document: Document) -> schema.TemplateFile | list[TemplateFinding]:
    if not isinstance(document.data, dict):
        message = "this is not a template, which is a mapping with `title`, `questions` and more"
        return [document.fault((), message)]
    version = document.data.get("format")
    if isinstance(version, str) and version.isdecimal() and version.lstrip("0") != str(FORMAT):
        message = f"this release reads format {FORMAT} only; upgrade beam-grader"
        return [document.fault(("format",), message)]
    try:
        return schema.TemplateFile.model_validate(document.data)
    except ValidationError as error:
        details = error.errors()
    # A misspelt key is also a missing one; it is reported once, and first.
    misspelt = {_origin(each)[:-1] for each in details if each["type"] == "extra_forbidden"}
    kept = [d for d in details if d["type"] != "missing" or _origin(d)[:-1] not in misspelt]
    findings = [document.fault(_origin(each), _message(each)) for each in kept[:60]]
    return sorted(findings, key=lambda finding: finding.line)


def _origin(detail: ErrorDetails) -> Origin:
    tags = ("<one>", "<list>", "<mapping>", "[key]")
    return tuple(part for part in detail["loc"] if part not in tags)


def _message(detail: ErrorDetails) -> str:
    origin, kind, given = _origin(detail), detail["type"], detail["input"]
    key = next(part for part in reversed(origin) if isinstance(part, str))
    name = f"each item of `{key}`" if isinstance(origin[-1], int) else f"`{key}`"
    context: dict[str, Any] = detail.get("ctx", {})
    if kind == "extra_forbidden":
        return _unknown_key(key, given, origin)
    if kind == "missing":
        return f"{name} is missing"
    if given is None:
        return f"{name} has no value" + _comma_advice(key)
    if kind == "literal_error":
        options = re.findall(r"'([^']*)'", context["expected"])
        what = "a warning that can be waived" if origin[0] == "waive" else f"a known {key}"
        if (origin[-3:-2], str(given).lower()) == (("supports",), "free"):
            return "a free end has no support: leave this one out"
        meant = usual_word(str(given), options) or str(given)
        return f"`{str(given)[:60]}` is not {what}{suggestion(meant, options)}"
    if kind == "list_type" and key == "units":
        return "`units` is a force unit and a length unit, such as [kN, m]; did you mean `unit`?"
    if kind == "int_parsing" and key == "difficulty":
        return "`difficulty` must be a whole number: 1 for easy, 2 or 3 for hard"
    if kind == "model_type" and isinstance(given, str) and (example := _example(origin, given)):
        return f"{name} must be a mapping, such as `{example}`"
    if kind in ("too_long", "string_too_long"):
        parts = "items" if kind == "too_long" else "characters"
        return f"{name} may have at most {context['max_length']:,} {parts}"
    if kind in ("too_short", "string_too_short"):
        least = context["min_length"]
        return f"{name} is empty" if least == 1 else f"{name} needs {least} items"
    return f"{name} {_EXPECTED.get(kind) or detail['msg'].removeprefix('Input ')}"


def _example(origin: Origin, given: str) -> str | None:
    """An entry of the kind that belongs here, for one that is written as bare words."""
    place = outline_at(origin)
    if "ask" in place.keys:
        return f"{{ask: {given[:60] if '(' in given else 'deflection(B)'}, unit: ...}}"
    if origin[-2:-1] not in (("supports",), ("loads",)):
        return None
    kinds, words = place.keys["type"].words, given.split() or [""]
    kind = next(filter(None, (usual_word(word, kinds) for word in words)), kinds[0])
    at = words[-1][:40] if "at" in words[:-1] else "A"
    if origin[-2] == "supports":
        return f"{{type: {kind}, at: {at}}}"
    rest = {"distributed": "down: w", "couple": f"at: {at}, clockwise: M", "thermal": "..."}
    return f"{{type: {kind}, {rest.get(kind, f'at: {at}, down: P')}}}"


def _comma_advice(key: str) -> str:
    if key[:1].isdigit():
        return "; inside { } a comma starts a new key, so write a decimal with a point"
    if key.count(")") > key.count("(") or " " in key:
        return "; inside { } put quotes round a formula or text that holds a comma"
    return "; put a space after each colon" if ":" in key else ""


def _unknown_key(key: str, given: object, origin: Origin) -> str:
    if given is None and (advice := _comma_advice(key)):
        return f"`{key}` is not a key{advice}"
    keys, start = list(outline_at(origin[:-1]).keys), f"`{key[:60]}` is not a key here"
    if "down" in keys and key.lower() in (*SIZE_WORDS, "direction", "sense"):
        return (
            f"{start}; a load's size goes under its direction: `down: P` or `up: P`, "
            "and for a couple `clockwise` or `counterclockwise`"
        )
    if "EI" in keys and key == "I":
        return f"{start}; give the two together, as `EI: E*I`"
    if "min" in keys and key == "range":
        return f"{start}; a range is given by `min`, `max` and `step`"
    meant = usual_word(key, keys)
    if not meant and (homes := homes_of_keys().get(key)):
        return f"{start}; it belongs {f'under `{homes[0]}`' if homes[0] else 'at the top level'}"
    keys = [each for each in keys if each != picture_data.KEY]
    return start + (suggestion(meant or key, keys) or f"; use one of {', '.join(keys)}")
