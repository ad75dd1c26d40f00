"""The value of greatest size along a curve, and where it is.

Floats find which candidate wins; the winner alone is then worked out exactly.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sympy import Expr, Rational, Symbol

from grader.mechanics.curves.curve import Curve
from grader.mechanics.curves.landmarks import Candidate, candidates, unit_pieces
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import factored
from grader.mechanics.exact.approximation import SymbolValues, value_at
from grader.mechanics.exact.roots import closed_roots, numeric_roots
from grader.mechanics.exact.scalars import ONE, ZERO, Ratio, Scalar, exact, expression
from grader.mechanics.exact.symbol_ranges import symbols_in
from grader.mechanics.model.errors import NoClosedForm, Undecided
from grader.mechanics.model.structure import X

_TIE = 1e-11


@dataclass(frozen=True)
class Extreme:
    at: Expr
    value: Expr


def _size(value: float, sense: int) -> float:
    return value * sense if sense else abs(value)


def _leaders(pieces: Sequence[Sequence[float]], sense: int) -> list[Candidate]:
    found = candidates(pieces)
    peak = max(_size(candidate.value, sense) for candidate in found)
    return [each for each in found if _size(each.value, sense) >= peak - abs(peak) * _TIE]


def reaches(curve: Curve, sense: int) -> bool:
    """Whether it has this sign anywhere, with any symbols at values that are allowed."""
    point = curve.region.witness
    found = candidates([[value_at(c, point) for c in piece] for piece in unit_pieces(curve)])
    return max(each.value * sense for each in found) > _TIE * max(abs(each.value) for each in found)


def extreme(curve: Curve, sense: int = 0) -> Extreme:
    """Of equal sizes, the leftmost. With a `sense` of 1 or -1, only that sign counts."""
    pieces = unit_pieces(curve)
    scale = next((c for piece in pieces for c in piece if c), ONE)
    shapes = [polynomials.scaled(piece, ONE / scale) for piece in pieces]
    symbols = set().union(*(symbols_in(c) for shape in shapes for c in shape))
    if symbols or (sense and not _has_one_sign(curve, scale)):
        # The scale may be zero somewhere in the region, so it is not divided out here.
        index, fraction = _winner_everywhere(curve, pieces, symbols | symbols_in(scale), sense)
    else:
        index, fraction = _winner(curve, shapes, sense and sense * curve.region.scalar_sign(scale))
    start, end = curve.stations[index : index + 2]
    at = start + (end - start) * fraction
    value = polynomials.evaluated(pieces[index], fraction)
    return Extreme(factored(at, curve.region), factored(value, curve.region))


def _has_one_sign(curve: Curve, value: Scalar) -> bool:
    try:
        return bool(curve.region.scalar_sign(value))
    except Undecided:
        return False


def _winner(curve: Curve, shapes: list[list[Scalar]], sense: int) -> tuple[int, Scalar]:
    """For a curve whose shape is the same whatever the symbols are."""
    floats = [[value_at(c, {}) for c in shape] for shape in shapes]
    best: tuple[float, int, Scalar] | None = None
    for index in dict.fromkeys(leader.piece for leader in _leaders(floats, sense)):
        for fraction in _fractions(curve, index, shapes[index], {}):
            size = _size(value_at(polynomials.evaluated(shapes[index], fraction), {}), sense)
            if best is None or size > best[0] * (1 + 1e-14):
                best = size, index, fraction
    assert best is not None
    return best[1:]


def _fractions(curve: Curve, index: int, shape: list[Scalar], point: SymbolValues) -> list[Scalar]:
    """The ends of a piece, and those turning points between them that can be written down."""
    return [ZERO, *zeros_inside(curve, index, polynomials.differentiated(shape), point), ONE]


def zeros_inside(
    curve: Curve, index: int, polynomial: list[Scalar], point: SymbolValues
) -> list[Scalar]:
    """Of a polynomial in the fraction of a piece, those that can be written down, in order."""
    lead = next((c for c in polynomial if c), ONE)
    polynomial = polynomials.scaled(polynomial, ONE / lead)
    if any(symbols_in(c) for c in polynomial):
        roots = _symbolic_zeros(curve, index, polynomial)
    else:
        roots = numeric_roots([_rationalised(c) for c in polynomial]) if any(polynomial) else []
        if symbols_in(curve.stations[index + 1] - curve.stations[index]):
            # In a formula, `L/sqrt(3)` reads better than `0.57735*L`.
            surds = _symbolic_zeros(curve, index, polynomial)
            roots = [_same_among(surds, root, point) for root in roots]
    inside = [root for root in roots if 0 < value_at(root, point) < 1]
    return sorted(inside, key=lambda root: value_at(root, point))


def _rationalised(value: Scalar) -> Scalar:
    if not isinstance(value, Ratio):
        return value
    return exact(Rational(expression(value).evalf(45)))


def _same_among(surds: list[Scalar], root: Scalar, point: SymbolValues) -> Scalar:
    return next((s for s in surds if abs(value_at(s, point) - float(root)) < 1e-12), root)


def _symbolic_zeros(curve: Curve, index: int, polynomial: list[Scalar]) -> list[Scalar]:
    start, end = curve.stations[index : index + 2]
    # Solved for the position itself, so that the length stays a factor of every root.
    fraction = (exact(X) - start) / (end - start)
    positions, _ = closed_roots(polynomials.evaluated(polynomial, fraction), X, curve.region)
    return [(exact(position) - start) / (end - start) for position in positions]


def _winner_everywhere(
    curve: Curve, shapes: list[list[Scalar]], symbols: set[Symbol], sense: int
) -> tuple[int, Scalar]:
    region = curve.region
    peaks: dict[tuple[float, ...], list[Candidate]] = {}

    def leaders_at(point: SymbolValues) -> list[Candidate]:
        key = tuple(point.get(symbol, 1.0) for symbol in symbols)
        if key not in peaks:
            peaks[key] = _leaders([[value_at(c, point) for c in shape] for shape in shapes], sense)
        return peaks[key]

    def wins_at(point: SymbolValues, fraction: Scalar, value: Scalar) -> bool:
        peak = _size(leaders_at(point)[0].value, sense)
        inside = -1e-6 <= value_at(fraction, point) <= 1 + 1e-6
        return inside and _size(value_at(value, point), sense) >= peak - abs(peak) * 1e-7

    def contenders(point: SymbolValues) -> Iterator[tuple[int, Scalar, Scalar]]:
        for index in dict.fromkeys(leader.piece for leader in leaders_at(point)):
            for fraction in _fractions(curve, index, shapes[index], point):
                value = polynomials.evaluated(shapes[index], fraction)
                if wins_at(point, fraction, value):
                    yield index, fraction, value

    def wins_everywhere(fraction: Scalar, value: Scalar) -> bool:
        return region.everywhere(symbols, lambda point: wins_at(point, fraction, value))

    typical = list(contenders(region.witness))
    for index, fraction, value in typical:
        if wins_everywhere(fraction, value):
            return index, fraction
    if not typical:
        raise NoClosedForm(
            "the maximum is at a root of a polynomial that has no simple formula; "
            "ask for it as a number, with `unit`"
        )
    raise Undecided(
        "where the maximum is depends on the values of the symbols; settle it in `require`, "
        "give a range `(from, to)`, or ask for it as a number"
    )
