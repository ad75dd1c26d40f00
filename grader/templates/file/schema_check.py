"""Checks a document against the schema, and says what is wrong in an author's words."""

import re
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from grader.templates.faults import Origin, TemplateError, suggestion
from grader.templates.file import schema
from grader.templates.file.yaml_reader import Document

FORMAT = 1

_SECTIONS: dict[str, type[schema.TemplateSection]] = {
    "parameters": schema.Parameter,
    "beam": schema.Beam,
    "beams": schema.Beam,
    "EI": schema.Step,
    "supports": schema.Support,
    "loads": schema.Load,
    "links": schema.Link,
    "questions": schema.Question,
    "mistakes": schema.Mistake,
}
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
    if not isinstance(document.data, dict):
        message = "this is not a template, which is a mapping with `title`, `questions` and more"
        raise TemplateError([document.fault((), message)])
    version = document.data.get("format")
    if isinstance(version, str) and version.isdecimal() and version.lstrip("0") != str(FORMAT):
        message = f"this release reads format {FORMAT} only; upgrade beam-grader"
        raise TemplateError([document.fault(("format",), message)])
    try:
        return schema.TemplateFile.model_validate(document.data)
    except ValidationError as error:
        details = error.errors()
    # A misspelt key is also a missing one; it is reported once, and first.
    misspelt = {_origin(each)[:-1] for each in details if each["type"] == "extra_forbidden"}
    kept = [d for d in details if d["type"] != "missing" or _origin(d)[:-1] not in misspelt]
    findings = [document.fault(_origin(each), _message(each)) for each in kept[:20]]
    raise TemplateError(sorted(findings, key=lambda finding: finding.line))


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
        return f"`{str(given)[:60]}` is not {what}{suggestion(str(given), options)}"
    if kind in ("too_long", "string_too_long"):
        parts = "items" if kind == "too_long" else "characters"
        return f"{name} may have at most {context['max_length']:,} {parts}"
    if kind in ("too_short", "string_too_short"):
        least = context["min_length"]
        return f"{name} is empty" if least == 1 else f"{name} needs {least} items"
    return f"{name} {_EXPECTED.get(kind) or detail['msg'].removeprefix('Input ')}"


def _comma_advice(key: str) -> str:
    if key[:1].isdigit():
        return "; inside { } a comma starts a new key, so write a decimal with a point"
    if key.count(")") > key.count("(") or " " in key:
        return "; inside { } put quotes round a formula or text that holds a comma"
    return "; put a space after each colon" if ":" in key else ""


def _unknown_key(key: str, given: object, origin: Origin) -> str:
    if given is None and (advice := _comma_advice(key)):
        return f"`{key}` is not a key{advice}"
    # An entry's section is named just before its index or its own name.
    above = origin[:-1]
    holder = above[0] if above == ("beam",) else above[-2] if len(above) > 1 else ""
    section = _SECTIONS.get(str(holder), schema.TemplateFile)
    keys = [field.alias or name for name, field in section.model_fields.items()]
    return f"`{key[:60]}` is not a key here{suggestion(key, keys)}"
