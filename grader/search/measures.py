"""Rough values of a template's formulas, enough to tell an end from midspan."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress

from grader.notation import tree
from grader.notation.errors import NotationError
from grader.notation.reading.formulas import read_quantity, read_template_formula
from grader.notation.units.spelling import parse_unit
from grader.templates.file import schema

_MOST_FORMULAS = 300
_NAME = re.compile(r"[^\W\d]\w*")


class Measures:
    """Whatever cannot be told cheaply is NaN, which equals nothing."""

    def __init__(self, file: schema.TemplateFile) -> None:
        self._file = file
        self._known: dict[tuple[str, int], float] = {}
        self._order = {name: index for index, name in enumerate(file.parameters)}
        self._no_points: Mapping[str, str] = {}

    def of(self, text: str, points: Mapping[str, str] | None = None) -> float:
        points = points or self._no_points
        key = (text, id(points))
        if key not in self._known and len(self._known) < _MOST_FORMULAS:
            # Set first, so that a formula that names itself ends.
            self._known[key] = math.nan
            with suppress(NotationError, ArithmeticError, ValueError, RecursionError):
                self._known[key] = self._read(text.strip(), points)
        return self._known.get(key, math.nan)

    def _read(self, text: str, points: Mapping[str, str]) -> float:
        declared = (points, self._file.let, self._file.parameters)
        names = {name for name in _NAME.findall(text) if any(name in each for each in declared)}
        if text in names:
            return self._named(text, points)
        return self._value(read_template_formula(text, names), points)

    def _named(self, name: str, points: Mapping[str, str]) -> float:
        if name in points and points[name] != name:
            return self.of(points[name], points)
        if name in self._file.let:
            return self.of(self._file.let[name])
        parameter = self._file.parameters.get(name)
        if parameter is None:
            return math.nan
        if isinstance(parameter, str):
            return self.of(parameter)
        # No round share of its range, so that two parameters are never equal by chance.
        share = 0.3 + 0.4 * (math.sqrt(2) * (self._order[name] + 1) % 1)
        ends = parameter.choices or [parameter.min or "1", parameter.max or "2"]
        low, high = (self._amount(end, parameter.unit) for end in (ends[0], ends[-1]))
        return low + share * (high - low)

    @staticmethod
    def _amount(text: str, unit: str | None) -> float:
        amount, own = read_quantity(text)
        return float(amount * (own if own.text or not unit else parse_unit(unit)).factor)

    def _value(self, node: tree.Node, points: Mapping[str, str]) -> float:
        parts = [self._value(part, points) for part in tree.children(node)]
        if isinstance(node, tree.Number):
            return float(node.value)
        if isinstance(node, tree.Quantity):
            return float(node.value * node.unit.factor)
        if isinstance(node, tree.Name):
            return self._named(node.name, points)
        if isinstance(node, tree.Negation):
            return -parts[0]
        if isinstance(node, tree.Sum):
            return sum(parts)
        if isinstance(node, tree.Product):
            return math.prod(parts)
        return parts[0] / parts[1] if isinstance(node, tree.Quotient) else math.nan
