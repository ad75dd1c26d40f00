"""Marks one answer against a reference given as text, with no template."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import cast, get_args

from grader.marking.answers import mark_answer, verify
from grader.marking.key import AnswerDirection, FaultyKeyError, FormulaKey, NumberKey, key_unit
from grader.marking.mark import Mark
from grader.notation.errors import NotationError, quoted
from grader.notation.exact_value import convert
from grader.notation.reading.formulas import read_quantity
from grader.notation.units.spelling import describe

_Written = str | int | float | Decimal


def check(
    *,
    reference: _Written,
    answer: _Written | None,
    symbols: Mapping[str, str] | None = None,
    domain: Mapping[str, Sequence[_Written]] | None = None,
    unit: str | None = None,
    tolerance: _Written | None = None,
    positive: str | None = None,
    require: Sequence[str] | None = None,
    size_only: bool | None = None,
    unit_required: bool | None = None,
    significant_figures: int | None = None,
    **other_fields: object,
) -> Mark:
    """Mark `answer` against `reference`: a formula if `symbols` is given, else a quantity.

    Any answer gets a verdict. A fault in the other fields raises ValueError.
    """
    if positive is not None and positive not in get_args(AnswerDirection):
        raise FaultyKeyError(f"positive must be one of {', '.join(get_args(AnswerDirection))}.")
    direction = cast(AnswerDirection | None, positive)
    allowed = "1%" if tolerance is None else _text(tolerance, "tolerance")
    shown = None if unit is None else _text(unit, "unit")
    key: NumberKey | FormulaKey
    if symbols is None:
        exact, own_unit = _reference_value(_text(reference, "reference"), shown)
        key = NumberKey(
            exact,
            own_unit,
            allowed,
            positive=direction,
            size_only=_flag(size_only, "size_only"),
            unit_required=_flag(unit_required, "unit_required") or not shown,
            significant_figures=_figures(significant_figures),
        )
    else:
        key = FormulaKey(
            _text(reference, "reference"),
            _symbols(symbols),
            _domain(domain or {}),
            _conditions(require or ()),
            tolerance=allowed,
            positive=direction,
            size_only=_flag(size_only, "size_only"),
            unit=shown or None,
        )
    mark = mark_answer(key, "" if answer is None else _text(answer, "answer"))
    if mark.verdict == "invalid":
        # Marking stopped short of the key, which may itself be at fault.
        verify(key)
    return mark


def _reference_value(reference: str, shown: str | None) -> tuple[Fraction, str]:
    try:
        amount, unit = read_quantity(reference)
    except NotationError as error:
        raise FaultyKeyError(f"The reference {error.message} A formula needs symbols.") from None
    if not shown or not unit.text:
        return amount, shown or unit.text
    box = key_unit(shown)
    if box.dimension != unit.dimension:
        raise FaultyKeyError(
            f"The reference is {describe(unit.dimension)}, "
            f"but the unit {quoted(shown)} is {describe(box.dimension)}."
        )
    return convert(amount, unit, box), shown


def _text(value: object, field: str) -> str:
    if isinstance(value, bool) or not isinstance(value, _Written):
        raise FaultyKeyError(f"{field} must be text or a number.")
    return str(value)


def _flag(value: object, field: str) -> bool:
    if value is not None and not isinstance(value, bool):
        raise FaultyKeyError(f"{field} must be true or false.")
    return bool(value)


def _figures(value: object) -> int | None:
    if value is None or (isinstance(value, int) and 1 <= value <= 15):
        return value
    raise FaultyKeyError("significant_figures must be a whole number from 1 to 15.")


def _symbols(symbols: object) -> dict[str, str]:
    if not isinstance(symbols, Mapping):
        raise FaultyKeyError('symbols must map each name to its unit, as in {"L": "m"}.')
    for name in symbols:
        if not isinstance(name, str) or not name[:1].isalpha() or len(name) > 60:
            raise FaultyKeyError(f"The symbol {quoted(str(name))} must be a name such as w_0.")
    units = {name: _text(unit or "", "A symbol's unit") for name, unit in symbols.items()}
    for unit in units.values():
        key_unit(unit)
    return units


def _domain(domain: object) -> dict[str, tuple[str, str]]:
    fault = FaultyKeyError('domain must map a symbol to its two ends, as in {"x": ["0", "L"]}.')
    if not isinstance(domain, Mapping):
        raise fault
    ranges = {}
    for name, ends in domain.items():
        if not isinstance(ends, list | tuple) or len(ends) != 2:
            raise fault
        ranges[name] = (_text(ends[0], "An end of a range"), _text(ends[1], "An end of a range"))
    return ranges


def _conditions(require: object) -> tuple[str, ...]:
    if not isinstance(require, list | tuple):
        raise FaultyKeyError('require must be a list of conditions, as in ["a < L"].')
    return tuple(_text(condition, "A condition") for condition in require)
