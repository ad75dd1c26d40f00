"""Reads a function of x that is given piece by piece, as one formula with steps."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from grader.marking.choosing import stated_value
from grader.marking.formula.sample_points import difference
from grader.marking.formula.typed import FormulaReader, TypedFormula, TypedPiece, affordable_survey
from grader.notation.characters import TracedText
from grader.notation.errors import NotationError
from grader.notation.printing.formats import to_text
from grader.notation.reading.parser import parse
from grader.notation.statements.pieces import Piece, pieces_of
from grader.notation.statements.steps import with_steps_as_brackets
from grader.notation.tree import Macaulay, Name, Node, Product, Sum

_SAME_PLACE = Decimal("0.005")
"""An end may be rounded to three figures."""


class PiecewiseReader(FormulaReader):
    def read_statement(self, source: TracedText) -> TypedFormula:
        if "x" not in self.names.names:
            return stated_value(self, source)
        source = with_steps_as_brackets(source, self.names)
        pieces = pieces_of(source) if "x" in self.setting.ranges else []
        if not pieces:
            return stated_value(self, source)
        return _joined(_Tiling(self).of([self._span(piece, len(pieces)) for piece in pieces]))

    def _span(self, piece: Piece, count: int) -> "_Span":
        try:
            formula = stated_value(self, piece.formula)
        except NotationError as error:
            if count == 1:
                raise
            # A reading of one piece is not a reading of the answer.
            raise NotationError(error.message, error.position) from None
        low, high = (parse(end, self.dialect) if end else None for end in (piece.low, piece.high))
        return _Span(formula, low, high)


@dataclass(frozen=True, slots=True)
class _Span:
    formula: TypedFormula
    low: Node | None
    high: Node | None


class _Tiling:
    """Lays pieces end to end, and requires that they cover the range of x just once."""

    def __init__(self, reader: FormulaReader) -> None:
        self.values = reader.values
        self.start, self.end = reader.setting.ranges["x"]

    def of(self, spans: list[_Span]) -> list[TypedPiece]:
        rest = [span.formula for span in spans if not span.low and not span.high]
        ends = [span for span in spans if span.low or span.high]
        pieces = [
            TypedPiece(
                span.formula, span.low or self._low(span, ends), span.high or self._high(span, ends)
            )
            for span in ends
        ]
        pieces.sort(key=lambda piece: self._rank(piece.low))
        for low, high in self._gaps(pieces):
            if not rest:
                raise NotationError(
                    f"This gives no formula from x = {to_text(low)} to x = {to_text(high)}. "
                    "Add that piece, or write <x-a> for a term that starts at a."
                )
            pieces.append(TypedPiece(rest[0], low, high))
        if len(rest) > 1 or (rest and len(pieces) == len(ends) and not self._is_zero(rest[0])):
            raise NotationError("One of these formulas has no range of x left. Give each its own.")
        pieces.sort(key=lambda piece: self._rank(piece.low))
        return [
            piece
            for piece in pieces
            if self._before(piece.low, self.end) and self._before(self.start, piece.high)
        ]

    def _is_zero(self, formula: TypedFormula) -> bool:
        """Programs end with `0 otherwise`, for what is off the beam."""
        return not any(self.values(formula.signed))

    def _gaps(self, pieces: list[TypedPiece]) -> list[tuple[Node, Node]]:
        for piece in pieces:
            if not self._before(piece.low, piece.high):
                raise NotationError(
                    f"The range from {to_text(piece.low)} to {to_text(piece.high)} may be empty. "
                    "Check its ends."
                )
        joints = [(left.high, right.low) for left, right in pairwise(pieces)]
        for high, low in joints:
            if not self._same(high, low) and not self._before(high, low):
                raise NotationError(
                    f"Two pieces overlap between x = {to_text(low)} and x = {to_text(high)}. "
                    "Measure x from the same end in every piece."
                )
        joints += [(self.start, pieces[0].low), (pieces[-1].high, self.end)]
        return [
            (low, high)
            for low, high in joints
            if not self._same(low, high) and not self._before(high, low)
        ]

    def _low(self, span: _Span, spans: list[_Span]) -> Node:
        """`x < 4`, after `x < 2`, starts at 2."""
        assert span.high is not None
        earlier = [each.high for each in spans if each.high and self._before(each.high, span.high)]
        return max(earlier, key=self._rank, default=self.start)

    def _high(self, span: _Span, spans: list[_Span]) -> Node:
        assert span.low is not None
        later = [each.low for each in spans if each.low and self._before(span.low, each.low)]
        return min(later, key=self._rank, default=self.end)

    def _rank(self, place: Node) -> Decimal:
        return self.values(place)[0]

    def _same(self, one: Node, other: Node) -> bool:
        pairs = zip(self.values(one), self.values(other), strict=True)
        return all(abs(first - second) <= abs(second) * _SAME_PLACE for first, second in pairs)

    def _before(self, one: Node, other: Node) -> bool:
        pairs = zip(self.values(one), self.values(other), strict=True)
        return all(first < second for first, second in pairs) and not self._same(one, other)


def _joined(pieces: list[TypedPiece]) -> TypedFormula:
    if len(pieces) == 1:
        return pieces[0].formula
    terms = [pieces[0].formula.signed]
    for left, right in pairwise(pieces):
        change = difference(right.formula.signed, left.formula.signed)
        terms.append(Product((change, Macaulay(difference(Name("x"), right.low), 0))))
    whole = Sum(tuple(terms))
    return TypedFormula(whole, None, whole, affordable_survey(whole), tuple(pieces))
