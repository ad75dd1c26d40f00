"""Finds which gaps close. A closed gap must push, and an open one must stay clear of the beam."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Generic, TypeVar

from grader.mechanics.exact.approximation import value_at
from grader.mechanics.exact.scalars import Scalar
from grader.mechanics.exact.symbol_ranges import Region, symbols_in
from grader.mechanics.model.errors import MechanicsError, Mechanism, Undecided
from grader.mechanics.model.structure import Origin, Structure

SupportId = tuple[int, int]
"""A member's index, and the support's index on it."""

Result = TypeVar("Result")

_MOST_TRIALS = 1000


@dataclass(frozen=True)
class Trial(Generic[Result]):
    result: Result
    slack: dict[SupportId, Scalar]
    """For each gap, the force if it was taken as closed, or else the clearance."""


def with_gaps_settled(
    structure: Structure, region: Region, attempt: Callable[[frozenset[SupportId]], Trial[Result]]
) -> Result:
    """`attempt` solves the structure with the given gaps open."""
    first = attempt(frozenset())
    gaps = sorted(first.slack)
    if not gaps:
        return first.result

    def origin(gap: SupportId) -> Origin:
        return structure.members[gap[0]].supports[gap[1]].origin

    tried: set[frozenset[SupportId]] = set()
    others = _subsets(gaps)
    opened: frozenset[SupportId] | None = frozenset()
    while opened is not None and len(tried) < _MOST_TRIALS:
        tried.add(opened)
        try:
            trial = attempt(opened) if opened else first
        except Mechanism:
            pass
        else:
            wrong = [gap for gap in gaps if _usually_negative(trial.slack[gap], region)]
            if not wrong:
                for gap in gaps:
                    _confirm(trial.slack[gap], region, origin(gap))
                return trial.result
            # Murty's rule: changing the first wrong gap always ends, if no trial is a mechanism.
            opened ^= {wrong[0]}
        if opened in tried:
            opened = next((subset for subset in others if subset not in tried), None)
    raise Mechanism(
        "the beam lifts off a support that can only push, and nothing else holds it",
        origin(gaps[0]),
    )


def _subsets(gaps: list[SupportId]) -> Iterator[frozenset[SupportId]]:
    for size in range(len(gaps) + 1):
        yield from map(frozenset, combinations(gaps, size))


def _usually_negative(slack: Scalar, region: Region) -> bool:
    if symbols_in(slack):
        return value_at(slack, region.witness) < 0
    return region.scalar_sign(slack) < 0


def _confirm(slack: Scalar, region: Region, origin: Origin) -> None:
    try:
        settled = region.scalar_sign(slack) >= 0
    except MechanicsError:
        settled = False
    if not settled:
        raise Undecided(
            "whether this gap closes depends on the values of the symbols; settle it in "
            "`require`, for example with a condition that its reaction is greater than 0",
            origin,
        )
