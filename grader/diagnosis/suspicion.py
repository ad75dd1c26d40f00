"""Lists the mistakes that give a wrong answer, and holds back those that could be chance."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from grader.diagnosis.catalogue import CHECKS, MISTAKES
from grader.diagnosis.matching import Closeness, Matches, Suspect, chance_of, matches, unrivalled
from grader.diagnosis.slip import Rank
from grader.marking.key import FormulaKey, NumberKey

MOST_SUSPECTS = 3
# The greatest chance that an arbitrary number would lie as near to some slip that is as likely.
_CHANCE_OF_USUAL = 0.10
_CHANCE_OF_RARE = 0.07
_CHANCE_OF_PAIR = 0.05
_CHANCE_OF_NAME = 0.012
_NO_CHANCE = 1e-6
_PLACE = {mistake: place for place, mistake in enumerate(MISTAKES)}

Round = Callable[[], Sequence[Suspect]]
"""Works out its slips only when called."""


@dataclass(frozen=True)
class Finding:
    suspects: tuple[str, ...]
    message: str
    named: Suspect | None = None


def finding(
    key: NumberKey | FormulaKey,
    text: str,
    common: Sequence[Suspect],
    further: Round,
    pairs: Iterable[Round],
) -> Finding | None:
    """`common` has the slips whose order of precedence may pick one of several."""
    found = matches(key, text, common)
    if found is None:
        return None
    named = found.culprit
    if named and (named.rank == Rank.AUTHORS or named.mistake == "sign"):
        return _listed([named, *found.suspects], named)
    others = further()
    usual = [*common, *(each for each in others if each.rank == Rank.USUAL)]
    singles = [*common, *others]
    more = matches(key, text, others) or Matches([], None)
    leading = [e for e in found.suspects if chance_of(key, text, e, common) <= _CHANCE_OF_USUAL]
    likely = [
        each
        for each in more.suspects
        if chance_of(key, text, each, usual if each.rank == Rank.USUAL else singles)
        <= (_CHANCE_OF_USUAL if each.rank == Rank.USUAL else _CHANCE_OF_RARE)
    ]
    if likely and more.closeness > found.closeness:
        # On two figures, a closer match among so many is often luck.
        is_plain = chance_of(key, text, likely[0], usual) <= _NO_CHANCE
        if is_plain or not (named and found.is_coarse):
            named, leading = None, []
    elif leading and found.closeness > more.closeness:
        likely = []
    if not (named or leading or likely):
        return _together(key, text, singles, pairs)
    if not (named or leading) and len({each.mistake for each in more.suspects}) == 1:
        sole = unrivalled(likely)
        assert sole is not None
        is_sure = more.closeness == Closeness.EXACT and not more.is_coarse
        if sole.rank == Rank.USUAL and (
            is_sure or chance_of(key, text, sole, usual) <= _CHANCE_OF_NAME
        ):
            named = sole
    return _listed([*([named] if named else []), *_in_order(leading), *_in_order(likely)], named)


def _in_order(suspects: Iterable[Suspect]) -> list[Suspect]:
    return sorted(suspects, key=lambda each: (each.rank, each.is_echo, _PLACE.get(each.mistake, 0)))


def _listed(lineup: Sequence[Suspect], named: Suspect | None) -> Finding:
    firsts: dict[str, Suspect] = {}
    for each in lineup:
        firsts.setdefault(each.mistake, each)
    ids = tuple(firsts)[:MOST_SUSPECTS]
    if len(ids) == 1 or (named and named.rank == Rank.AUTHORS):
        message = (named or lineup[0]).message
        return Finding(ids, message if named else f"This may be one slip. {message}", named)
    if named:
        return Finding(ids, f"{named.message} Failing that, check {_checks(ids[1:])}.", named)
    return Finding(ids, f"More than one slip leads to this answer. Check {_checks(ids)}.")


def _checks(ids: Sequence[str]) -> str:
    *others, last = (CHECKS.get(each, "your working") for each in ids)
    return f"{'; '.join(others)}; and {last}" if others else last


def _together(
    key: NumberKey | FormulaKey, text: str, singles: Sequence[Suspect], rounds: Iterable[Round]
) -> Finding | None:
    crowd = list(singles)
    for pairs in (each() for each in rounds):
        crowd += pairs
        found = matches(key, text, pairs)
        likely = [
            each
            for each in (found.suspects if found else ())
            if each.partner and chance_of(key, text, each, crowd) <= _CHANCE_OF_PAIR
        ]
        if likely:
            best, *rivals = likely
            assert best.partner is not None
            # A third place goes to another slip that would serve beside the same partner.
            ids = [best.mistake, best.partner]
            ids += [each.mistake for each in rivals if each.partner == best.partner]
            listed = tuple(dict.fromkeys(ids))[:MOST_SUSPECTS]
            return Finding(
                listed, f"Two slips together lead to this answer. Check {_checks(listed)}."
            )
    return None


def rescaled_pairs(
    key: NumberKey | FormulaKey, singles: Sequence[Suspect], factors: Iterable[Suspect]
) -> list[Suspect]:
    """Each usual slip, made along with one that only multiplies the answer. Nothing is solved."""
    usual = [e for e in singles if e.rank in (Rank.USUAL, Rank.STANDARD_CASE)]
    pairs = []
    for factor in factors:
        # Few slips change the sign, so there is room beside it for the rare ones.
        is_sign = factor.mistake == "sign" and isinstance(key, NumberKey)
        for each in [e for e in singles if e.rank != Rank.AUTHORS] if is_sign else usual:
            if each.mistake == factor.mistake:
                continue
            if isinstance(key, FormulaKey):
                if factor.mistake == "sign":
                    pairs.append(replace(each, answer=f"-({each.answer})", partner="sign"))
            elif key.value and math.isfinite(ratio := float(factor.answer) / key.value):
                answer = float(each.answer) * ratio
                pairs.append(replace(each, answer=answer, partner=factor.mistake))
    return pairs
