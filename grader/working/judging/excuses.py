"""Reasons not to blame a false claim: ways in which the student may have meant something true."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from grader.notation import tree
from grader.working.judging.advice import WRONG_SIGN
from grader.working.judging.chains import Chain, reversed_values
from grader.working.judging.claims import Claim, dimension_in, has_brackets, operand_of
from grader.working.model import meanings
from grader.working.model.beam import Beam, Level
from grader.working.model.facts import Facts
from grader.working.model.forms import BeyondJudgingError
from grader.working.model.world import World, lone_number
from grader.working.reading.remarks import Outlook
from grader.working.reading.sides import Side

_CONVERSIONS = (10**3, 10**6, 10**9, 10**12, 12, 12**2, 12**3)
_ONE_STRETCH = "This holds on a part of the beam. Give its range to have it checked."


@dataclass(frozen=True)
class History:
    """What the earlier lines have shown."""

    outlook: Outlook
    curves: Collection[Level]
    wrong_numbers: set[Fraction]
    """The values that wrong lines gave to names of the student's own."""
    is_stand_in: bool
    """Whether the beam at hand has made-up values where the student may have others."""


def excuse(chain: Chain, worlds: list[World], failing: int, history: History, facts: Facts) -> str:
    """What to say in place of blame; empty if there is no excuse. `worlds` start with the truth."""
    claim, beam, outlook = chain.claim, chain.beam, history.outlook
    if history.is_stand_in and claim.meanings():
        return "This depends on a value that is not given, so it cannot be checked."
    if _is_size_only(chain, worlds, history.curves):
        return f'{WRONG_SIGN} A direction in words, such as "down", also serves.'
    if (not claim.is_sure or outlook.works_by_stretch) and holds_on_one_stretch(chain, worlds):
        return _ONE_STRETCH
    if not claim.is_sure:
        return "It is not clear which quantity this is. Name it, as in M(2), R_A or y_max."
    if beam and any(isinstance(each, meanings.OfBeam) for each in claim.meanings()):
        if outlook.curves_are_own:
            return "This is in your own origin, signs or loading, so it cannot be checked."
        is_in_parts = outlook.works_in_parts or _is_of_a_released_support(claim, beam)
        if is_in_parts and _holds_for_a_part(chain, beam, facts):
            return "This is true of a part of the loading, or with a support removed."
    if telling_numbers(claim.sides) & history.wrong_numbers:
        return "This uses a value from a wrong line. Put that right first."
    if mixes_units(chain, worlds[:2], failing):
        return "The result fits, but the step before it mixes units."
    return ""


def holds_on_one_stretch(chain: Chain, worlds: list[World]) -> bool:
    claim, beam = chain.claim, chain.beam
    if beam is None or claim.span != (0.0, beam.length) or has_brackets(claim.sides):
        return False
    pieces = (replace(claim, span=span) for span in pairwise(beam.stations))
    return any(Chain(each, chain.unit_sets, beam).trace(worlds).link for each in pieces)


def _is_size_only(chain: Chain, worlds: list[World], written: Collection[Level]) -> bool:
    """Tables give sizes. A value taken from the student's own curve must keep its sign."""
    claim = chain.claim
    if claim.span or claim.level is None or any(side.direction for side in claim.sides):
        return False
    symbols = [symbol for side in claim.sides for symbol in side.symbols.values()]
    is_size = any(each.head in "δΔ" or each.subscript == "max" for each in symbols)
    is_statics = claim.level <= Level.MOMENT
    if not is_size and any((level <= Level.MOMENT) == is_statics for level in written):
        return False
    return bool(chain.trace(worlds, reversed_values(claim.bindings())).link)


def _is_of_a_released_support(claim: Claim, beam: Beam) -> bool:
    """A redundant's support is said to move only while the student has taken it away."""
    values = [each for each in claim.meanings() if isinstance(each, meanings.CurveValue)]
    held = (beam.hold(v.x, turns=v.level == Level.SLOPE) for v in values if v.level > Level.MOMENT)
    return not beam.is_determinate and any(held) and not claim.is_condition


def _holds_for_a_part(chain: Chain, beam: Beam, facts: Facts) -> bool:
    claim = chain.claim
    if claim.level is None and claim.sides[0].lone_symbol is None:
        return False
    for part in facts.parts:
        # To give a propped cantilever the reactions of a simple span is a slip, not a step.
        props = [[hold.at for hold in each.holds if not hold.turns] for each in (part, beam)]
        if claim.level is None and props[0] == props[1] and len(part.holds) < len(beam.holds):
            continue
        seen = part.mirrored() if beam.is_mirrored else part
        for each in (seen, seen.flipped()):
            if chain.trace([replace(World.true(facts.givens, each, {}), is_true=False)]).link:
                return True
    return False


def telling_numbers(sides: Iterable[Side]) -> set[Fraction]:
    """Those that are unlikely to be a power or a divisor of the method."""
    parts = (part for side in sides for node in side.readings[:1] for part in tree.walk(node))
    return {part.value for part in parts if isinstance(part, tree.Number)} - set(range(9))


def mixes_units(chain: Chain, worlds: list[World], failing: int) -> bool:
    """Whether a step of arithmetic is out only by a conversion, which the line then makes."""
    claim = chain.claim
    index = failing if claim.has_subject or failing > 1 else 0
    if index == len(claim.sides) - 1 or lone_number(claim.sides[index].readings[0]):
        return False
    side = claim.sides[index]
    if side.has_units or side.symbols:
        return False
    rest = replace(claim, sides=claim.sides[:index] + claim.sides[index + 1 :])
    if len(rest.sides) > 1 and not Chain(rest, chain.unit_sets, chain.beam).trace(worlds).link:
        return False
    scaled = (
        tree.Product((side.readings[0], tree.Number(Fraction(factor) ** power)))
        for factor in _CONVERSIONS
        for power in (1, -1)
    )
    sides = (*claim.sides[:index], replace(side, readings=tuple(scaled)), *claim.sides[index + 1 :])
    return bool(Chain(replace(claim, sides=sides), chain.unit_sets, chain.beam).trace(worlds).link)


def has_wrong_kind_of_unit(claim: Claim) -> bool:
    """As in `M_A = 45 kN`, where the number alone would pass."""
    first, last = claim.sides[0], claim.sides[-1]
    if not claim.has_subject or last.unit is None or not lone_number(last.readings[0]):
        return False
    if first.lone_symbol is None:
        return False
    with suppress(BeyondJudgingError):
        subject = operand_of(first, first.readings[0], next(claim.bindings()))
        return dimension_in(subject.node, subject.names) != last.unit.dimension
    return False
