"""Reasons not to blame a false claim: ways in which the student may have meant something true."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from grader.notation import tree
from grader.working.judging.chains import Chain
from grader.working.judging.claims import Claim, dimension_in, has_brackets, operand_of
from grader.working.model import meanings
from grader.working.model.beam import Beam, Level
from grader.working.model.forms import BeyondJudgingError
from grader.working.model.world import World, lone_number

_UNIT_FACTORS = (*(Fraction(10) ** n for n in range(1, 13)), *(Fraction(12**n) for n in (1, 2, 3)))


def holds_on_one_stretch(chain: Chain, worlds: list[World]) -> bool:
    claim, beam = chain.claim, chain.beam
    if beam is None or claim.span != (0.0, beam.length) or has_brackets(claim.sides):
        return False
    pieces = (replace(claim, span=span) for span in pairwise(beam.stations))
    return any(Chain(each, chain.unit_sets, beam).trace(worlds).link for each in pieces)


def is_of_a_released_support(claim: Claim, beam: Beam) -> bool:
    """A redundant's support is said to move only while the student has taken it away."""
    values = [each for each in claim.meanings() if isinstance(each, meanings.CurveValue)]
    held = (beam.hold(v.x, turns=v.level == Level.SLOPE) for v in values if v.level > Level.MOMENT)
    return not beam.is_determinate and any(held) and not claim.is_condition


def worlds_of_parts(truth: World, parts: list[Beam]) -> Iterator[World]:
    for part in parts:
        for beam in (part, part.flipped()):
            yield World.true(truth.givens, beam, {})


def mixes_units(chain: Chain, worlds: list[World], failing: int) -> bool:
    """Whether a step of arithmetic is out only by a conversion, which the line then makes."""
    claim = chain.claim
    index = failing if claim.has_subject or failing > 1 else 0
    if index == len(claim.sides) - 1 or lone_number(claim.sides[index].readings[0]):
        return False
    side = claim.sides[index]
    if side.has_units:
        return False
    scaled = (
        tree.Product((side.readings[0], tree.Number(factor**power)))
        for factor in _UNIT_FACTORS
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
