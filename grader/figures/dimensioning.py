"""Chooses which distances to dimension: enough to fix every position, each as simple as can be."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations, pairwise

from sympy import Add, Expr

_MOST_TO_PAIR_FREELY = 14


def choose_distances(positions: Mapping[Expr, float]) -> list[tuple[float, float, Expr]]:
    """The start, end and length of each. `positions` gives each one's place along the member.

    Positions 0, a and L get `a` and `L`, not `a` and `L - a`; 0, L and L + a get `L` and `a`.
    """
    ordered = sorted(positions, key=positions.__getitem__)
    count = len(ordered)
    pairs = set(pairwise(range(count)))
    if any(position.free_symbols for position in ordered):
        pairs |= {(0, index) for index in range(1, count)}
        if count <= _MOST_TO_PAIR_FREELY:
            pairs |= set(combinations(range(count), 2))
    lengths = {
        (first, second): _difference(ordered[second], ordered[first])
        for first, second in sorted(pairs)
        if positions[ordered[first]] < positions[ordered[second]]
    }

    def awkwardness(pair: tuple[int, int]) -> tuple[int, int, int]:
        return len(Add.make_args(lengths[pair])), pair[1] - pair[0], pair[0]

    # A spanning tree, cheapest pairs first, ties every position to every other.
    chosen = []
    group = list(range(count))
    for pair in sorted(lengths, key=awkwardness):
        kept, merged = group[pair[0]], group[pair[1]]
        if kept != merged:
            group = [kept if member == merged else member for member in group]
            chosen.append(pair)
    # A symbol that the tree shows only in fractions, as L in L/2, is shown whole too.
    for pair in sorted(lengths, key=lambda pair: (pair[0], -pair[1])):
        if lengths[pair].is_Symbol and all(lengths[other] != lengths[pair] for other in chosen):
            chosen.append(pair)
    return [
        (positions[ordered[first]], positions[ordered[second]], lengths[first, second])
        for first, second in sorted(chosen)
    ]


def _difference(end: Expr, start: Expr) -> Expr:
    difference = end - start
    return difference.expand() if difference.is_Add else difference
