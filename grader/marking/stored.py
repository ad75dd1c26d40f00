"""Keys as JSON. What is stored today must be read for ever, so each has a format version."""

from __future__ import annotations

from dataclasses import asdict
from fractions import Fraction
from typing import Any

from grader.marking.key import FaultyKeyError, FormulaKey, NumberKey
from grader.marking.sketch_key import SketchKey

_VERSION = 1


def key_to_json(key: NumberKey | FormulaKey | SketchKey) -> dict[str, Any]:
    if isinstance(key, SketchKey):
        return {"kind": "sketch", "version": _VERSION, **key.to_json()}
    fields = asdict(key)
    if isinstance(key, NumberKey):
        fields["exact"] = str(key.exact)
        fields["zero_scale"] = None if key.zero_scale is None else str(key.zero_scale)
        return {"kind": "number", "version": _VERSION, **fields}
    fields["domain"] = {name: list(ends) for name, ends in key.domain.items()}
    fields["conditions"] = list(key.conditions)
    fields["units"] = key.units and list(key.units)
    return {"kind": "formula", "version": _VERSION, **fields}


def key_from_json(stored: dict[str, Any]) -> NumberKey | FormulaKey | SketchKey:
    fields = dict(stored)
    kind, version = fields.pop("kind", None), fields.pop("version", None)
    if version != _VERSION or kind not in ("number", "formula", "sketch"):
        raise FaultyKeyError(
            f"A key of kind {kind!r} and version {version!r} cannot be read. "
            "It may have been stored by a later release."
        )
    if kind == "sketch":
        return SketchKey.from_json(fields)
    if kind == "number":
        scale = fields.get("zero_scale")
        fields["exact"] = Fraction(fields["exact"])
        fields["zero_scale"] = None if scale is None else Fraction(scale)
        return NumberKey(**fields)
    fields["domain"] = {name: tuple(ends) for name, ends in fields.get("domain", {}).items()}
    fields["conditions"] = tuple(fields.get("conditions", ()))
    fields["units"] = tuple(fields["units"]) if fields.get("units") else None
    return FormulaKey(**fields)
