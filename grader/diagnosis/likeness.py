"""A quick look at formulas, so that only the likeliest are compared in full."""

from collections.abc import Iterable
from decimal import localcontext
from functools import lru_cache

from grader.marking.formula.allowed_symbols import AllowedSymbols, setting_of
from grader.marking.formula.marker import read_formula
from grader.marking.formula.random_numbers import Design
from grader.marking.key import FaultyKeyError, FormulaKey
from grader.notation.evaluation import DIGITS
from grader.notation.tree import Node

_POINTS = Design(16, series=5)
_MOST_COMPARED = 3
_DECIMALS = 9
_UNLIKE = 1.0


def likeliest(key: FormulaKey, text: str, formulas: Iterable[str]) -> list[str]:
    """The few nearest to a typed answer, with all those that are as near."""
    setting = setting_of(key)
    typed = _values(setting, setting.independent(read_formula(key, text).signed))
    distances = {each: _distance(key, typed, _values_of(setting, each)) for each in formulas}
    nearest = sorted(set(distances.values()) - {_UNLIKE})[:_MOST_COMPARED]
    return [formula for formula, distance in distances.items() if distance in nearest]


def distance_from_key(key: FormulaKey, formula: str) -> float:
    setting = setting_of(key)
    return _distance(key, _values_of(setting, key.formula), _values_of(setting, formula))


def _distance(key: FormulaKey, first: tuple[float, ...], second: tuple[float, ...]) -> float:
    """From 0 where they agree at every point, to 1 where they are a factor of three apart."""
    gaps = []
    for one, other in zip(first, second, strict=False):
        gap = abs(abs(one) - abs(other)) if key.size_only else abs(one - other)
        share = 2 * gap / (abs(one) + abs(other)) if gap else 0.0
        gaps.append(share if share < _UNLIKE else _UNLIKE)
    return round(sum(gaps) / len(gaps), _DECIMALS) if gaps else _UNLIKE


@lru_cache(maxsize=1024)
def _values_of(setting: AllowedSymbols, formula: str) -> tuple[float, ...]:
    try:
        return _values(setting, setting.formula(formula, "The slip"))
    except FaultyKeyError:
        return ()


def _values(setting: AllowedSymbols, formula: Node) -> tuple[float, ...]:
    with localcontext(DIGITS):
        return tuple(map(float, setting.space.sample(_POINTS).values(formula)))
