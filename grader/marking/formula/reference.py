"""A formula key, read once and made ready to compare answers with."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property, lru_cache

from grader.marking.formula.allowed_symbols import AllowedSymbols
from grader.marking.formula.homogeneity import MixedDimensionsError, dimension_of
from grader.marking.formula.random_numbers import Design
from grader.marking.formula.sample_points import Sample
from grader.marking.formula.survey import FormulaSurvey, survey
from grader.marking.formula.terms import ExpandedFormula, multiplied_out
from grader.marking.key import FormulaKey, key_unit
from grader.marking.tolerance import read_tolerance
from grader.notation.dimensions import PURE, Dimension
from grader.notation.evaluation import ValueColumn, to_decimal
from grader.notation.tree import Call, Node
from grader.notation.units.spelling import describe


@dataclass(frozen=True)
class Reference:
    formula: Node
    setting: AllowedSymbols
    share: Decimal
    amount: Decimal
    zero_scale: Node | None
    unit: str | None
    looks: dict[Design, tuple[Sample, ValueColumn]] = field(default_factory=dict, init=False)
    """Its values at the first points tried, for answers that add no breakpoints of their own."""

    @cached_property
    def survey(self) -> FormulaSurvey:
        return survey(self.formula)

    @cached_property
    def is_real(self) -> bool:
        return self.setting.space.is_real(self.formula)

    @cached_property
    def terms(self) -> ExpandedFormula | None:
        return multiplied_out(self.formula)

    @cached_property
    def size(self) -> Reference:
        return replace(self, formula=Call("abs", (self.formula,)))

    @cached_property
    def dimension(self) -> Dimension | None:
        """What an answer's must be, or None where numbers in the reference carry units."""
        if self.setting.units:
            return None
        known = self.setting.dimensions
        try:
            for name, ends in self.setting.ranges.items():
                if known[name] != PURE and any(dimension_of(end, known) == PURE for end in ends):
                    return None
            found = dimension_of(self.formula, known)
        except MixedDimensionsError:
            return None
        stated = None if self.unit is None else key_unit(self.unit).dimension
        if found is None or stated is None:
            return found or stated
        return found if found == stated else None

    def dimension_fault(self, answer: Node, quantity: str | None = None) -> str | None:
        wanted = self.dimension
        if wanted is None:
            return None
        try:
            given = dimension_of(answer, self.setting.dimensions)
        except MixedDimensionsError as error:
            return str(error)
        if given is None or given == wanted:
            return None
        return f"This is {describe(given)}; {quantity or 'the answer'} is {describe(wanted)}."


def reference_of(key: FormulaKey, setting: AllowedSymbols) -> Reference:
    return _reference(setting, key.formula, key.tolerance, key.unit, key.zero_scale)


@lru_cache(maxsize=256)
def _reference(
    setting: AllowedSymbols, formula: str, tolerance: str, unit: str | None, zero_scale: str | None
) -> Reference:
    own_unit = None if unit is None else setting.unit_of(key_unit(unit).dimension)
    allowed = read_tolerance(tolerance, own_unit)
    return Reference(
        setting.formula(formula, "The reference"),
        setting,
        to_decimal(allowed.share),
        to_decimal(allowed.amount),
        setting.formula(zero_scale, "The scale") if zero_scale else None,
        unit,
    )
