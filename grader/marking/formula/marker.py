"""Marks a formula."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal, localcontext
from typing import Any

from grader.marking.formula.allowed_symbols import setting_of
from grader.marking.formula.comparison import FormulaComparison
from grader.marking.formula.reading import read_formula, require_real, typed_formula
from grader.marking.formula.reference import Reference, reference_of
from grader.marking.formula.rounded_constants import unrounded
from grader.marking.formula.survey import survey
from grader.marking.formula.typed import TypedFormula, TypedPiece
from grader.marking.key import FaultyKeyError, FormulaKey, key_unit
from grader.marking.mark import CORRECT, Mark, incorrect
from grader.marking.marker import Marker
from grader.marking.preview import Preview, read_as, read_as_pieces
from grader.marking.tolerance import in_words
from grader.notation.errors import NotationError
from grader.notation.evaluation import DIGITS
from grader.notation.printing.formats import to_text
from grader.notation.tree import Call, Comparison, Macaulay, Name, Negation, Node, rebuilt, walk

__all__ = ["FormulaMarker", "formulas_agree", "read_formula"]

_LONGEST_ECHO = 200


class FormulaMarker(Marker[FormulaKey]):
    name = "formula"

    def mark(self, key: FormulaKey, text: str) -> Mark:
        setting = setting_of(key)
        with localcontext(DIGITS):
            reference = reference_of(key, setting)
            typed = typed_formula(key, setting, text)
            answer = setting.independent(typed.signed)
            if answer == reference.formula and reference.is_real:
                return CORRECT
            surveyed = typed.survey if answer is typed.signed else survey(answer)
            first = FormulaComparison(reference, answer, surveyed)
            if not any(map(Decimal.is_finite, first.given)):
                require_real(setting, answer)
            comparisons = [first]
            if key.size_only:
                comparisons.append(_compare(reference, Negation(answer)))
                comparisons.append(_compare(reference.size, Call("abs", (answer,))))
            undecided = []
            for comparison in comparisons:
                verdict = comparison.settled()
                if verdict is None:
                    undecided.append(_with_exact_numbers(comparison))
                    verdict = undecided[-1] is not comparison and undecided[-1].settled()
                if verdict:
                    return CORRECT
            # A constant multiple of the reference has its dimension, unless it is not real.
            if undecided and (fault := reference.dimension_fault(answer, key.quantity)):
                return incorrect(fault)
            if any(each.agrees_term_by_term() or each.agrees_everywhere() for each in undecided):
                return CORRECT
        if typed.pieces and all(self._holds_on(key, piece) for piece in typed.pieces):
            return CORRECT
        reading = _echo(typed) if len(text) <= _LONGEST_ECHO else ""
        return incorrect(f"Read as {reading}." if 0 < len(reading) <= _LONGEST_ECHO else "")

    def _holds_on(self, key: FormulaKey, piece: TypedPiece) -> bool:
        """Each piece is rounded by itself, so their differences need not be within tolerance."""
        low, high = to_text(piece.low), to_text(piece.high)
        within = replace(key, domain=key.domain | {"x": (low, high)}, typical={})
        try:
            return formulas_agree(within, to_text(piece.formula.signed))
        except FaultyKeyError:
            return False

    def preview(self, key: FormulaKey, text: str) -> Preview:
        typed = read_formula(key, text)
        if typed.pieces:
            return _shown_in_pieces(typed)
        remark = ""
        if any(isinstance(part, Macaulay) for part in walk(typed.written)):
            remark = "⟨ ⟩ is a Macaulay bracket: zero where its inside is negative."
        return read_as(typed.written, "", typed.direction, remark)

    def leeway(self, key: FormulaKey) -> str:
        allowed = (
            in_words(key.tolerance, key.unit or "") if key.unit or "%" in key.tolerance else ""
        )
        if not allowed:
            return ""
        return (
            f"{'Coefficients' if allowed.endswith('%') else 'Its value'} may be out by {allowed}."
        )

    def verify(self, key: FormulaKey) -> None:
        setting = setting_of(key)
        for unit in key.symbols.values():
            key_unit(unit)
        with localcontext(DIGITS):
            if not reference_of(key, setting).is_real:
                raise FaultyKeyError("The reference is not a real number anywhere in its domain.")

    def from_json(self, fields: dict[str, Any]) -> FormulaKey:
        fields["domain"] = {name: tuple(ends) for name, ends in fields.get("domain", {}).items()}
        fields["conditions"] = tuple(fields.get("conditions", ()))
        fields["units"] = tuple(fields["units"]) if fields.get("units") else None
        return FormulaKey(**fields)

    def asks_alike(self, old: FormulaKey, new: FormulaKey, symbols: Mapping[str, str]) -> bool:
        renamed = {symbols.get(name, name) for name in old.symbols}
        return renamed == new.symbols.keys() and old.units == new.units

    def as_lenient_as(self, old: FormulaKey, new: FormulaKey) -> FormulaKey:
        return replace(new, size_only=old.size_only or new.size_only)

    def restated(self, text: str, old: FormulaKey, _: object, symbols: Mapping[str, str]) -> str:
        if all(symbols.get(name, name) == name for name in old.symbols):
            return text

        def renamed(node: Node) -> Node:
            return Name(symbols.get(node.name, node.name)) if isinstance(node, Name) else node

        typed = read_formula(old, text)
        return f"{to_text(rebuilt(typed.written, renamed))} {typed.direction or ''}".strip()


def formulas_agree(key: FormulaKey, text: str) -> bool:
    try:
        return FormulaMarker().mark(key, text).verdict == "correct"
    except NotationError:
        return False


def _shown_in_pieces(typed: TypedFormula) -> Preview:
    return read_as_pieces(
        [
            (piece.formula.signed, Comparison(("<", "<"), (piece.low, Name("x"), piece.high)))
            for piece in typed.pieces
        ]
    )


def _echo(typed: TypedFormula) -> str:
    return _shown_in_pieces(typed).text if typed.pieces else to_text(typed.signed)


def _compare(reference: Reference, answer: Node) -> FormulaComparison:
    return FormulaComparison(reference, answer, survey(answer))


def _with_exact_numbers(comparison: FormulaComparison) -> FormulaComparison:
    reference, answer = comparison.reference, comparison.answer
    restored = unrounded(answer, reference.formula, reference.share)
    return comparison if restored is answer or restored == answer else _compare(reference, restored)
