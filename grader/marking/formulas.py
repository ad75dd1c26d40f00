"""Reads and marks a formula."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from decimal import localcontext
from functools import lru_cache

from grader.marking.comparison import FIRST_LOOK, Comparison, Reference, cost, segment_count
from grader.marking.design import Design
from grader.marking.direction import sign_of
from grader.marking.homogeneity import MixedDimensionsError, dimension_of
from grader.marking.key import FaultyKeyError, FormulaKey, key_unit
from grader.marking.mark import CORRECT, Mark, incorrect
from grader.marking.rounding import unrounded
from grader.marking.segments import switches_in
from grader.marking.setting import Setting, setting_of
from grader.marking.tolerance import read_tolerance
from grader.notation.characters import Text
from grader.notation.dimensions import PURE, Dimension
from grader.notation.errors import NotationError, quoted
from grader.notation.evaluation import DIGITS, to_decimal
from grader.notation.limits import ANSWER_LIMITS
from grader.notation.parser import parse, prepare
from grader.notation.printing import to_text
from grader.notation.surroundings import core_of
from grader.notation.tokens import Dialect
from grader.notation.tree import Call, Negation, Node, Product, Quotient, Sum
from grader.notation.units import describe, scan_unit

_MOST_WORK = 200_000
_LONGEST_ECHO = 200


@dataclass(frozen=True, slots=True)
class TypedFormula:
    written: Node
    direction: str | None
    signed: Node
    """With the sign that the direction gave."""


def read_formula(key: FormulaKey, text: str) -> TypedFormula:
    """Raises NotationError for an invalid answer. It never looks at the key's formula."""
    setting = setting_of(key)
    with localcontext(DIGITS):
        typed = _read(key, setting, text)
        _require_real(setting, typed.signed)
    return typed


def mark_formula(key: FormulaKey, text: str) -> Mark:
    setting = setting_of(key)
    with localcontext(DIGITS):
        typed = _read(key, setting, text)
        _require_real(setting, typed.signed)
        answer = setting.independent(typed.signed)
        if _agrees(key, setting, answer):
            return CORRECT
        if fault := _dimension_fault(key, setting, answer):
            return incorrect(fault)
    reading = to_text(typed.signed)
    return incorrect(f"Read as {reading}." if len(reading) <= _LONGEST_ECHO else "")


def formulas_agree(key: FormulaKey, text: str) -> bool:
    try:
        return mark_formula(key, text).verdict == "correct"
    except NotationError:
        return False


def verify_formula(key: FormulaKey) -> None:
    setting = setting_of(key)
    for unit in key.symbols.values():
        key_unit(unit)
    with localcontext(DIGITS):
        formula = _reference_of(key, setting).formula
        if not _is_real(setting, formula):
            raise FaultyKeyError("The reference is not a real number anywhere in its domain.")


def _read(key: FormulaKey, setting: Setting, text: str) -> TypedFormula:
    core = core_of(prepare(text, ANSWER_LIMITS), setting.names)
    dialect = Dialect(setting.names, ANSWER_LIMITS, "formula", key.square_macaulay)
    try:
        written = parse(core.text, dialect)
    except NotationError:
        shorter = _without_unit(core.text, key, setting)
        if shorter is None:
            raise
        written = parse(shorter, dialect)
    if len(text) > 100 and cost(written) * segment_count(switches_in([written])) > _MOST_WORK:
        raise NotationError("This has too many brackets and functions. Write it more simply.")
    sign = sign_of(core.direction, key, has_minus=_starts_with_minus(written))
    return TypedFormula(written, core.direction, written if sign > 0 else Negation(written))


def _without_unit(source: Text, key: FormulaKey, setting: Setting) -> Text | None:
    """A formula may end with the unit that it is in anyway, as in `60x - 20<x-1> kN m`."""
    if key.unit is None:
        return None
    asked = key_unit(key.unit)
    factors = {setting.unit_of(asked.dimension).factor, *(() if key.units else [asked.factor])}
    text = source.text
    for gap in re.compile(r"[ )>⟩\]]").finditer(text, max(len(text) - 40, 1)):
        found = scan_unit(text, gap.end())
        if found is None or found[1] != len(text) or found[0].dimension != asked.dimension:
            continue
        if found[0].factor not in factors or found[0].pi_power:
            message = f"Give the formula in the question's units, not {quoted(found[0].text)}."
            raise source.locate(NotationError(message, gap.end()))
        return source.part(0, gap.end()).stripped()
    return None


def _starts_with_minus(node: Node) -> bool:
    match node:
        case Sum((first, *_)) | Product((first, *_)) | Quotient(first, _):
            return _starts_with_minus(first)
    return isinstance(node, Negation)


def _is_real(setting: Setting, formula: Node) -> bool:
    """Whether it is a real number anywhere. One point is nearly always enough to tell."""
    for design in (Design(1), FIRST_LOOK, Design(48, harsh=True)):
        if any(value.is_finite() for value in setting.space.sample(design).values(formula)):
            return True
    return False


def _require_real(setting: Setting, formula: Node) -> None:
    if not _is_real(setting, setting.independent(formula)):
        raise NotationError(
            "This is not a real number. Look for a division by zero, the root of a negative "
            "quantity, or a very high power."
        )


@lru_cache(maxsize=256)
def _reference(
    setting: Setting, formula: str, tolerance: str, unit: str | None, zero_scale: str | None
) -> Reference:
    own_unit = None if unit is None else setting.unit_of(key_unit(unit).dimension)
    allowed = read_tolerance(tolerance, own_unit)
    return Reference(
        setting.formula(formula, "The reference"),
        setting.space,
        to_decimal(allowed.share),
        to_decimal(allowed.amount),
        setting.formula(zero_scale, "The scale") if zero_scale else None,
    )


def _reference_of(key: FormulaKey, setting: Setting) -> Reference:
    return _reference(setting, key.formula, key.tolerance, key.unit, key.zero_scale)


def _agrees(key: FormulaKey, setting: Setting, answer: Node) -> bool:
    reference = _reference_of(key, setting)
    pairs = [(reference, answer)]
    if key.size_only:
        size = replace(reference, formula=Call("abs", (reference.formula,)))
        pairs += [(reference, Negation(answer)), (size, Call("abs", (answer,)))]
    return any(_matches(key, setting, *pair) for pair in pairs)


def _matches(key: FormulaKey, setting: Setting, reference: Reference, answer: Node) -> bool:
    comparison = Comparison(reference, answer)
    verdict = comparison.settled()
    if verdict is not None:
        return verdict
    restored = unrounded(answer, reference.formula, reference.share)
    if restored != answer and _matches(key, setting, reference, restored):
        return True
    if _dimension_fault(key, setting, answer):
        return False
    return comparison.agrees_term_by_term() or comparison.agrees_everywhere()


def _dimension_fault(key: FormulaKey, setting: Setting, answer: Node) -> str | None:
    wanted = _checked_dimension(key, setting)
    if wanted is None:
        return None
    try:
        given = dimension_of(answer, setting.dimensions)
    except MixedDimensionsError as error:
        return str(error)
    if given is None or given == wanted:
        return None
    return f"This is {describe(given)}; {key.quantity or 'the answer'} is {describe(wanted)}."


def _checked_dimension(key: FormulaKey, setting: Setting) -> Dimension | None:
    """The answer's dimension, or None where numbers in the reference carry units."""
    if key.units:
        return None
    known = setting.dimensions
    try:
        for name, ends in setting.ranges.items():
            if known[name] != PURE and any(dimension_of(end, known) == PURE for end in ends):
                return None
        found = dimension_of(_reference_of(key, setting).formula, known)
    except MixedDimensionsError:
        return None
    stated = None if key.unit is None else key_unit(key.unit).dimension
    if found is None or stated is None:
        return found or stated
    return found if found == stated else None
