"""Decides which slips give a wrong answer, to the precision that it was typed to."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache

from grader.diagnosis.brackets import has_ordinary_brackets
from grader.diagnosis.catalogue import MESSAGES
from grader.diagnosis.likeness import distance_from_key, likeliest
from grader.diagnosis.slip import Rank
from grader.marking.answers import formulas_agree, read_number
from grader.marking.key import FaultyKeyError, FormulaKey, NumberKey
from grader.marking.numbers import TypedNumber, allowance

_WORKING_ERROR = 0.001
"""What rounding along the way adds, as a share of the answer."""
_WIDEST_SHARE = 0.01
_RARE_SHARE = 0.005
"""A rare slip is named only on three figures of agreement."""
_COINCIDENCE = 0.04
"""The greatest chance allowed that an arbitrary number, typed as coarsely, would get a name."""
_NEIGHBOURHOOD = 3.0
"""The factor within which slips count towards that chance."""
_SAME_FORMULA = "0.000001%"
_ROUTES_AT_FULL_TOLERANCE = 4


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
    is_echo: bool = False
    """Whether it is only another name for the slip before it."""
    partner: str | None = None
    """A second mistake, made along with this one."""


class Closeness(IntEnum):
    NEAR = 0
    """Cut short, or rounded along the way."""
    ROUNDED = 1
    """To the one or two figures that were typed."""
    EXACT = 2
    """To every figure typed, and to three at least."""


@dataclass(frozen=True)
class Matches:
    """The slips that give an answer, the nearest first."""

    suspects: list[Suspect]
    culprit: Suspect | None
    """The one that precedence picks, if it is too near to be chance."""
    closeness: Closeness = Closeness.EXACT
    is_coarse: bool = False
    """Whether the answer has under three figures."""


def matches(key: NumberKey | FormulaKey, text: str, suspects: Sequence[Suspect]) -> Matches | None:
    """None for an answer that no slip should explain: zero, or the right one rounded too far."""
    if isinstance(key, NumberKey):
        return _for_number(key, _typed(key, text), suspects)
    likely = likeliest(key, text, (str(each.answer) for each in suspects))
    close = [each for each in likely if _agrees(key, each, text, f"{_WIDEST_SHARE:%}")]
    if len(close) > 1:
        close = [each for each in close if _agrees(key, each, text, _SAME_FORMULA)] or close
    found = [each for each in suspects if each.answer in close]
    if has_ordinary_brackets(key, text):
        mistake = "bracket-not-dropped"
        found.append(Suspect(mistake, text, Rank.USUAL, MESSAGES[mistake]))
    return Matches(found, unrivalled(found))


def chance_of(
    key: NumberKey | FormulaKey, text: str, match: Suspect, crowd: Iterable[Suspect]
) -> float:
    """That an arbitrary answer would be as near to one of the crowd. No formula is, by chance."""
    if isinstance(key, FormulaKey):
        return 0.0
    given = _as_marked(key, float(_typed(key, text).value))
    reach = _reach(given, (_as_marked(key, each.answer) for each in crowd))
    return _COINCIDENCE * abs(_as_marked(key, match.answer) - given) / reach


_typed = lru_cache(maxsize=16)(read_number)


def follows(key: NumberKey | FormulaKey, text: str, outcomes: Sequence[float | str]) -> bool:
    """Whether the text is one of the answers that the student's earlier ones lead to."""
    if isinstance(key, FormulaKey):
        likely = likeliest(key, text, map(str, outcomes))
        return any(_agrees(key, outcome, text, key.tolerance) for outcome in likely)
    given = _as_marked(key, float(read_number(key, text).value))
    # Many routes share out the tolerance, so that a guess is little likelier to hit than usual.
    portion = min(1.0, _ROUTES_AT_FULL_TOLERANCE / max(len(outcomes), 1))
    for outcome in outcomes:
        allowed = allowance(replace(key, exact=Fraction(outcome))) * portion
        # Where a tolerance is absolute, a small outcome must not let in a zero.
        if abs(given - _as_marked(key, outcome)) <= min(allowed, abs(given) / 2):
            return True
    return False


def _agrees(key: FormulaKey, formula: float | str, text: str, tolerance: str) -> bool:
    """Whether the text would be marked right if this formula were the answer."""
    try:
        return formulas_agree(replace(key, formula=str(formula), tolerance=tolerance), text)
    except FaultyKeyError:
        return False


def is_right_answer(key: NumberKey | FormulaKey, answer: float | str) -> bool:
    """Whether a slip makes no difference at all."""
    if isinstance(key, FormulaKey):
        if answer == key.formula:
            return True
        is_alike = not distance_from_key(key, str(answer))
        return is_alike and _agrees(key, answer, key.formula, _SAME_FORMULA)
    return math.isclose(_as_marked(key, answer), _as_marked(key, key.value), rel_tol=1e-11)


def is_accepted(key: NumberKey | FormulaKey, answer: float | str) -> bool:
    if isinstance(key, FormulaKey):
        return distance_from_key(key, str(answer)) < 1 and formulas_agree(key, str(answer))
    return abs(_as_marked(key, answer) - _as_marked(key, key.value)) <= allowance(key)


def _as_marked(key: NumberKey, number: float | str) -> float:
    return abs(float(number)) if key.size_only else float(number)


def _for_number(key: NumberKey, typed: TypedNumber, suspects: Sequence[Suspect]) -> Matches | None:
    given = _as_marked(key, float(typed.value))
    if not given:
        return None

    def error(number: float | str) -> float:
        return abs(_as_marked(key, number) - given)

    places = _last_places(typed)
    for place in places:
        limit = place / 2 + abs(given) * 1e-9
        if error(key.value) <= limit:
            return None
        if near := [each for each in suspects if error(each.answer) <= limit]:
            closeness = Closeness.EXACT if place == places[0] else Closeness.ROUNDED
            break
    else:
        near = [each for each in suspects if _is_near(key, given, places[-1], each)]
        closeness = Closeness.NEAR
    near.sort(key=lambda each: error(each.answer))
    if (found := unrivalled(near)) is not None:
        reach = _reach(given, (_as_marked(key, each.answer) for each in suspects))
        if found.rank == Rank.RARE:
            reach = min(reach, abs(given) * _RARE_SHARE)
        found = found if error(found.answer) <= reach else None
    return Matches(near, found, closeness, is_coarse=places[-1] > abs(given) / 100)


def _last_places(typed: TypedNumber) -> list[float]:
    """What the last digit may be worth, least first: 1200 can be 1200.0, or 1.2 thousand."""
    written = float(typed.last_place)
    # Calculators drop trailing zeros, so 34 is first taken as 34.0.
    third_figure = 10.0 ** (math.floor(math.log10(abs(typed.value))) - 2)
    return [min(written, third_figure), written, written * 10 ** max(len(typed.figures) - 1, 0)]


def _is_near(key: NumberKey, given: float, place: float, suspect: Suspect) -> bool:
    """Whether it was cut short instead of rounded, or rounded along the way."""
    answer = _as_marked(key, suspect.answer)
    error, share = abs(answer - given), _WORKING_ERROR
    if suspect.is_rescaling:
        share = max(share, min(float(allowance(key) / abs(key.exact)), _WIDEST_SHARE))
    is_cut_short = abs(answer) > abs(given) and error < place
    return is_cut_short or error <= place / 2 + share * abs(answer)


def _reach(given: float, answers: Iterable[float]) -> float:
    """How far off a match may be: the more slips land about here, the less."""
    ratios = {round(answer / given, 9) for answer in answers}
    crowd = sum(1 / _NEIGHBOURHOOD < ratio < _NEIGHBOURHOOD for ratio in ratios)
    return abs(given) * _COINCIDENCE * math.log(_NEIGHBOURHOOD) / max(crowd, 1)


def unrivalled(found: Sequence[Suspect]) -> Suspect | None:
    if not found:
        return None
    best = min(each.rank for each in found)
    first, *rivals = (each for each in found if each.rank == best)
    if any(each.mistake != first.mistake for each in rivals):
        return None
    if best != Rank.AUTHORS and any(each.message != first.message for each in rivals):
        return replace(first, message=MESSAGES[first.mistake])
    return first
