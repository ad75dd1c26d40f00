"""Values for every name, true or as a student has them, and what a side comes to under them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce
from operator import add, mul
from typing import assert_never

from grader.notation import tree
from grader.notation.dimensions import LENGTH, Dimension
from grader.working.model import meanings
from grader.working.model.beam import Beam, Level
from grader.working.model.facts import Fact
from grader.working.model.forms import BeyondJudgingError, Estimate, Form, Term
from grader.working.model.meanings import Meaning, Operand
from grader.working.model.units import UnitSet

_FUNCTIONS = {"abs": math.fabs, "sin": math.sin, "cos": math.cos, "tan": math.tan}
_LONGEST_DEFINITION = 400


@dataclass(frozen=True, eq=False)
class World:
    givens: Mapping[str, Fact]
    beam: Beam | None
    curves: Mapping[Level, Form]
    values: Mapping[str, Estimate]
    """Of the reactions and the constants."""
    stated: Mapping[tuple[Level, float], Estimate] = field(default_factory=dict)
    """Values at points that the student has written, which stand before their curves."""
    is_true: bool = False
    _forms: dict[object, tuple[tree.Node, Form]] = field(default_factory=dict, init=False)
    """By the identity of a tree, which is kept so that no other can take its place."""

    @classmethod
    def true(
        cls, givens: Mapping[str, Fact], beam: Beam | None, constants: Mapping[str, Estimate]
    ) -> World:
        holds = {hold.name: Estimate(hold.value) for hold in beam.holds} if beam else {}
        return cls(givens, beam, beam.curves if beam else {}, {**holds, **constants}, is_true=True)

    def form(self, operand: Operand, units: UnitSet) -> Form:
        """In `units`, but for x, which stays in metres. Raises `BeyondJudgingError`."""
        key = (id(operand.node), units, *operand.names.values())
        if key not in self._forms:
            self._forms[key] = operand.node, self._finite_form(operand, units)
        form = self._forms[key][1]
        return form if operand.sign > 0 else form.scaled(-1.0)

    def _finite_form(self, operand: Operand, units: UnitSet) -> Form:
        try:
            form = self._form(operand.node, operand.names, units)
        except (ArithmeticError, ValueError):
            raise BeyondJudgingError from None
        if not all(math.isfinite(size.value + size.slack) for size in form.terms.values()):
            raise BeyondJudgingError
        return form

    def _form(self, node: tree.Node, names: Mapping[str, Meaning], units: UnitSet) -> Form:
        match node:
            case tree.Number():
                return Form.of(float(node.value), slack_within(node))
            case tree.Name(name):
                return self._named(names[name], units)
            case tree.Quantity(value, unit):
                return Form.of(float(value) * unit.size / units.size(unit.dimension))
            case tree.Constant(name):
                return Form.of(math.pi if name == "pi" else math.e)
        parts = [self._form(part, names, units) for part in tree.children(node)]
        match node:
            case tree.Negation():
                return parts[0].scaled(-1.0)
            case tree.Sum():
                return reduce(add, parts)
            case tree.Product():
                return reduce(mul, parts)
            case tree.Quotient():
                return parts[0] * self._number(parts[1]).raised(-1)
            case tree.Power():
                return parts[0].raised(parts[1].number.value)
            case tree.Macaulay(_, power):
                return self._bracket(parts[0], power)
            case tree.Call("sqrt" | "cbrt" as root):
                return self._number(parts[0]).raised(1 / 2 if root == "sqrt" else 1 / 3)
            case tree.Call(name) if name in _FUNCTIONS:
                argument = self._number(parts[0]).number
                return Form.of(_FUNCTIONS[name](argument.value), argument.slack)
            case tree.Call() | tree.Comparison():
                raise BeyondJudgingError
        assert_never(node)

    def _number(self, form: Form) -> Form:
        return Form.of(*form.given(self.values).number)

    def _bracket(self, inside: Form, power: int) -> Form:
        rate = inside.derivative().number.value
        offset = inside.at(0.0).number.value
        if not rate:
            return inside.raised(power) if offset > 0 else Form.of(0.0)
        start = self.beam.snapped(-offset / rate) if self.beam else -offset / rate
        if start <= 0:
            return inside.raised(power) if rate > 0 else Form.of(0.0)
        beyond = Form.bracket(start, power).scaled(rate**power)
        return beyond if rate > 0 else inside.raised(power) - beyond

    def _named(self, meaning: Meaning, units: UnitSet) -> Form:
        match meaning:
            case Operand():
                return with_figures_typed(meaning.node, self.form(meaning, units))
            case meanings.GivenValue(name):
                form = Form.of(self.givens[name].value)
            case meanings.FixedValue(value, _, slack):
                form = Form.of(value, slack)
            case meanings.Distance():
                form = Form.bracket(0.0, 1)
            case meanings.ReactionUnknown(name, _, sign):
                form = Form.unknown(name).scaled(sign)
            case meanings.ConstantUnknown(name):
                form = Form.unknown(name)
            case meanings.WholeCurve(level, order, sign):
                form = self._curve(level).scaled(sign)
                for _ in range(order):
                    form = form.derivative()
            case meanings.CurveValue(level, x, before, slack, sign):
                form = self._value(level, x, before, slack).scaled(sign)
            case meanings.CurvePeak():
                form = self._peak(meaning).scaled(meaning.sign)
            case _:
                assert_never(meaning)
        return form.scaled(1 / units.size(dimension_of(meaning)))

    def _curve(self, level: Level) -> Form:
        if level not in self.curves:
            raise BeyondJudgingError
        return self.curves[level]

    def _value(self, level: Level, x: float, before: bool, slack: float) -> Form:
        if (level, x) in self.stated:
            return Form.of(*self.stated[level, x])
        curve = self._curve(level)
        value = curve.at(x, before=before)
        if slack:
            rate = curve.derivative().at(x, before=before).given(self.values).terms.get(Term())
            value += Form.of(0.0, abs(rate.value) * slack if rate else 0.0)
        return value

    def _peak(self, peak: meanings.CurvePeak) -> Form:
        x = peak.x if self.is_true else peak.sought_at
        if x is not None:
            return self._value(peak.level, x, peak.before, 0.0)
        assert self.beam is not None
        points = self.beam.turning_points(self._curve(peak.level).given(self.values))
        return Form.of(max((value for _, _, value in points), key=abs))


def dimension_of(meaning: Meaning) -> Dimension:
    """A name of the student's own has none that we know."""
    match meaning:
        case meanings.Distance():
            return LENGTH
        case meanings.WholeCurve(level, order):
            return level.dimension / LENGTH**order
        case meanings.CurveValue(level) | meanings.CurvePeak(level):
            return level.dimension
        case Operand():
            raise BeyondJudgingError
    return meaning.dimension


def is_short(operand: Operand) -> bool:
    """Names defined by names can double a definition's length with every line."""
    waiting, count = [operand], 0
    while waiting and count <= _LONGEST_DEFINITION:
        current = waiting.pop()
        parts = tree.walk(current.node)
        count += len(parts)
        named = (current.names[part.name] for part in parts if isinstance(part, tree.Name))
        waiting += [each for each in named if isinstance(each, Operand)]
    return count <= _LONGEST_DEFINITION


def _figures(number: tree.Number) -> tuple[str, float]:
    """Its digits from the first that is not zero, and half a unit in the last of them."""
    mantissa, _, exponent = number.text.partition("e")
    whole, _, decimals = mantissa.partition(".")
    if not (whole + decimals).isdigit() or not number.value:
        return "", 0.0
    digits, place = (whole + decimals).lstrip("0"), int(exponent or 0) - len(decimals)
    if not decimals and len(digits) > 3:
        kept = max(len(digits.rstrip("0")), 3)
        digits, place = digits[:kept], place + len(digits) - kept
    return digits, 0.5 * 10.0**place


def slack_within(number: tree.Number) -> float:
    """For a number inside a formula, where 6, 0.5 and 2.5 are more likely exact than rounded."""
    digits, half = _figures(number)
    is_decimal = "." in number.text
    if len(digits) > 2:
        return half if is_decimal or number.value >= 1000 else half / 2
    return half if len(digits) == 2 and is_decimal and digits[-1] not in "05" else 0.0


def lone_number(node: tree.Node) -> tree.Number | None:
    """The number of a side that is only a value, such as `-6.67e-3 m` or `6.7*10^6`."""
    match node:
        case tree.Number():
            return node
        case tree.Negation(inner) | tree.Product((inner, tree.Quantity())):
            return lone_number(inner)
        case tree.Product((tree.Number() as first, tree.Power(tree.Number(base)))) if base == 10:
            return first
    return None


def with_figures_typed(node: tree.Node, form: Form) -> Form:
    """A value that stands alone is as good as its last figure."""
    number = lone_number(node)
    if number is None or not number.value:
        return form
    value = form.number.value
    return Form.of(value, abs(value) * _figures(number)[1] / float(number.value))
