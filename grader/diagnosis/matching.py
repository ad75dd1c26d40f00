"""Decides which slip, if any, a wrong answer comes from."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from grader.diagnosis.catalogue import MESSAGES
from grader.diagnosis.slip import Rank
from grader.marking.answers import formulas_agree, read_number
from grader.marking.key import FaultyKeyError, FormulaKey, NumberKey
from grader.marking.numbers import TypedNumber, allowance

_WORKING_ERROR = 0.001
"""What rounding along the way adds, as a share of the answer."""
_WIDEST_SHARE = 0.01
_COINCIDENCE = 0.04
"""The greatest chance allowed that an arbitrary number, typed as coarsely, would get a name."""
_NEIGHBOURHOOD = 3.0
"""The factor within which slips count towards that chance."""
_SAME_FORMULA = "0.000001%"


@dataclass(frozen=True)
class Suspect:
    """A slip, and the answer that it leads to: a number in the key's unit, or a formula."""

    mistake: str
    answer: float | str
    rank: Rank
    message: str
    credit: float = 0.0
    is_rescaling: bool = False
    """If so, the rest of the working is right, and is given the question's own tolerance."""


def culprit(key: NumberKey | FormulaKey, text: str, suspects: Sequence[Suspect]) -> Suspect | None:
    if isinstance(key, NumberKey):
        return _for_number(key, read_number(key, text), suspects)
    for tolerance in (_SAME_FORMULA, f"{_WIDEST_SHARE:%}"):
        if matches := [each for each in suspects if agrees(key, each.answer, text, tolerance)]:
            return _unrivalled(matches)
    return None


def agrees(key: FormulaKey, formula: float | str, text: str, tolerance: str) -> bool:
    """Whether the text would be marked right if this formula were the answer."""
    try:
        return formulas_agree(replace(key, formula=str(formula), tolerance=tolerance), text)
    except FaultyKeyError:
        return False


def is_right_answer(key: NumberKey | FormulaKey, answer: float | str) -> bool:
    """Whether a slip makes no difference at all."""
    if isinstance(key, FormulaKey):
        return answer == key.formula or agrees(key, answer, key.formula, _SAME_FORMULA)
    return math.isclose(_as_marked(key, answer), _as_marked(key, key.value), rel_tol=1e-11)


def is_accepted(key: NumberKey | FormulaKey, answer: float | str) -> bool:
    if isinstance(key, FormulaKey):
        return formulas_agree(key, str(answer))
    return abs(_as_marked(key, answer) - _as_marked(key, key.value)) <= allowance(key)


def _as_marked(key: NumberKey, number: float | str) -> float:
    return abs(float(number)) if key.size_only else float(number)


def _for_number(key: NumberKey, typed: TypedNumber, suspects: Sequence[Suspect]) -> Suspect | None:
    given = _as_marked(key, float(typed.value))
    # The zeros that end 1200 may only be holding places.
    place = float(typed.last_place) * 10 ** max(len(typed.figures) - 1, 0)
    tolerance = min(float(allowance(key) / abs(key.exact)), _WIDEST_SHARE) if key.exact else 0.0
    if not given:
        return None

    def error(number: float | str) -> float:
        return abs(_as_marked(key, number) - given)

    def rounds_to_it(number: float | str, last_place: float) -> bool:
        return error(number) <= last_place / 2 + abs(given) * 1e-9

    def is_near(suspect: Suspect) -> bool:
        size = abs(float(suspect.answer))
        is_cut_short = size > abs(given) and error(suspect.answer) < place
        share = max(_WORKING_ERROR, tolerance if suspect.is_rescaling else 0.0)
        return is_cut_short or error(suspect.answer) <= place / 2 + share * size

    if place > abs(given) / 100:
        suspects = [each for each in suspects if each.rank < Rank.RARE or not error(each.answer)]
    readings = [float(typed.last_place), place]
    for last_place in readings:
        if rounds_to_it(key.value, last_place):
            return None
        if matches := [each for each in suspects if rounds_to_it(each.answer, last_place)]:
            break
    else:
        matches = [each for each in suspects if is_near(each)]
    found = _unrivalled(sorted(matches, key=lambda each: error(each.answer)))
    reach = _reach(given, (_as_marked(key, each.answer) for each in suspects))
    return found if found and error(found.answer) <= reach else None


def _reach(given: float, answers: Iterable[float]) -> float:
    """How far off a match may be: the more slips land about here, the less."""
    ratios = {round(answer / given, 9) for answer in answers}
    crowd = sum(1 / _NEIGHBOURHOOD < ratio < _NEIGHBOURHOOD for ratio in ratios)
    return abs(given) * _COINCIDENCE * math.log(_NEIGHBOURHOOD) / max(crowd, 1)


def _unrivalled(matches: Sequence[Suspect]) -> Suspect | None:
    if not matches:
        return None
    best = min(each.rank for each in matches)
    first, *rivals = (each for each in matches if each.rank == best)
    if any(each.mistake != first.mistake for each in rivals):
        return None
    if best != Rank.AUTHORS and any(each.message != first.message for each in rivals):
        return replace(first, message=MESSAGES[first.mistake])
    return first
