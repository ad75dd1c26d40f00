"""Finds the coefficients that would make an answer's own terms add up to the reference.

This compares term by term where the two are written differently, as with brackets from the right.
"""

from decimal import Decimal

from grader.notation.evaluation import ONE, ZERO, ValueColumn

_NEGLIGIBLE = Decimal("1e-34")

Multiples = dict[int, tuple[Decimal, Decimal]]
"""For each independent term, how many times it is in the answer, and in the reference."""


def fit(columns: list[ValueColumn], reference: ValueColumn) -> Multiples:
    """A term that repeats others is folded into them, so that `1000<x> - 999x` counts as `x`."""
    rows = []
    for *terms, wanted in zip(*columns, reference, strict=True):
        row = [*terms, sum(terms, ZERO), wanted]
        if all(map(Decimal.is_finite, row)):
            size = max(map(abs, terms)) or ONE
            rows.append([value / size for value in row])
    sizes = [max(map(abs, column)) for column in zip(*rows, strict=True)]
    pivots: dict[int, ValueColumn] = {}
    # Gaussian elimination; taking the largest pivot keeps it steady over many brackets.
    for place in range(len(columns)):
        best = max(rows, key=lambda row: abs(row[place]), default=None)
        if best is None or abs(best[place]) <= sizes[place] * _NEGLIGIBLE:
            continue
        pivot = pivots[place] = [value / best[place] for value in best]
        rows = [_cleared(row, pivot, place) for row in rows if row is not best]
    multiples: Multiples = {}
    for place, pivot in reversed(pivots.items()):
        given = pivot[-2] - sum((pivot[at] * pair[0] for at, pair in multiples.items()), ZERO)
        wanted = pivot[-1] - sum((pivot[at] * pair[1] for at, pair in multiples.items()), ZERO)
        multiples[place] = (given, wanted)
    return multiples


def _cleared(row: ValueColumn, pivot: ValueColumn, place: int) -> ValueColumn:
    multiple = row[place]
    if not multiple:
        return row
    rest = zip(row[place:], pivot[place:], strict=True)
    return row[:place] + [value - multiple * taken for value, taken in rest]
