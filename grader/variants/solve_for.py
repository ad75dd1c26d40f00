"""`solve(condition, name)`: the one positive value that meets an equation and `require`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product

from sympy import Abs, Expr, Mul, Rational, Symbol

from grader.mechanics.exact.algebra import simplified
from grader.mechanics.exact.approximation import SymbolValues, approximate
from grader.mechanics.exact.root_search import roots_on
from grader.mechanics.exact.roots import closed_roots
from grader.mechanics.exact.scalars import exact, generators_in
from grader.mechanics.model.errors import MechanicsError, NoClosedForm, Undecided
from grader.mechanics.model.structure import X, symbol
from grader.mechanics.sections.soundness import ImpossibleSection
from grader.notation.dimensions import LENGTH
from grader.notation.tree import Node
from grader.templates.requirements import Requirement
from grader.variants.scope import Scope

_MOST_ABSOLUTE_VALUES = 4


def solve(scope: Scope, left: Node, right: Node, name: str) -> Expr:
    if name in scope.solving:
        raise MechanicsError(f"solving for {name} needs the value of {name} itself")
    equation = _Equation(scope, left, right, name)
    try:
        return equation.in_closed_form()
    except (Undecided, NoClosedForm) as obstacle:
        return equation.by_search(obstacle)


@dataclass(frozen=True)
class _Equation:
    outer: Scope
    left: Node
    right: Node
    name: str

    @cached_property
    def inner(self) -> Scope:
        outer, unknown = self.outer, {self.name}
        return replace(outer, symbols=outer.symbols | unknown, solving=outer.solving | unknown)

    @property
    def unknown(self) -> Symbol:
        return symbol(self.name)

    def _not_just_one(self, roots: int) -> MechanicsError:
        if roots:
            return MechanicsError(
                f"{roots} positive values of {self.name} meet this condition; "
                "pick one with `require`"
            )
        return MechanicsError(
            f"no positive value of {self.name} meets this condition and `require`"
            + ", and gives a section that can exist" * bool(self.outer.template.sections)
        )

    def in_closed_form(self) -> Expr:
        sides = self.inner.value(self.left), self.inner.value(self.right)
        difference = sides[0] - sides[1]
        if difference.has(X):
            raise MechanicsError("the condition of solve cannot vary with x")
        if not simplified(difference, self.inner.region).has(self.unknown):
            raise MechanicsError(f"this condition does not depend on {self.name}")
        roots = dict.fromkeys(self._candidates(difference))
        fitting = [root for root in roots if self._fits_everywhere(root, sides)]
        if len(fitting) != 1:
            raise self._not_just_one(len(fitting))
        return fitting[0]

    def _candidates(self, difference: Expr) -> Iterator[Expr]:
        absolutes = sorted((a for a in difference.atoms(Abs) if a.has(self.unknown)), key=str)
        if len(absolutes) > _MOST_ABSOLUTE_VALUES:
            raise NoClosedForm("this condition has too many absolute values to solve")
        for signs in product((1, -1), repeat=len(absolutes)):
            choice = {each: each.args[0] * s for each, s in zip(absolutes, signs, strict=True)}
            scalar = exact(difference.xreplace(choice))
            roots, complete = closed_roots(scalar, self.unknown, self.inner.region)
            buried = any(g != self.unknown and g.has(self.unknown) for g in generators_in(scalar))
            if buried or not complete:
                raise NoClosedForm(f"{self.name} has no simple formula; ask for it as a number")
            yield from (simplified(root, self.inner.region) for root in roots)

    def _fits_everywhere(self, root: Expr, sides: tuple[Expr, Expr]) -> bool:
        def fits(point: SymbolValues) -> bool:
            value = approximate(root, point)
            here = {**point, self.unknown: value}
            inequalities = self.inner.region.inequalities
            if not value > 0 or any(each.margin(here) < -1e-12 for each in inequalities):
                return False
            if any(side.has(Abs) for side in sides):
                left, right = (approximate(side, here) for side in sides)
                return abs(left - right) <= 1e-6 * (abs(left) + abs(right)) or 0 in sides
            return True

        region = self.outer.region
        usually = fits(region.typical) and self._allowed(root)
        symbols = root.free_symbols
        if symbols and not region.everywhere(symbols, lambda p: fits(p) == fits(region.typical)):
            raise Undecided(
                f"which value of {self.name} meets this condition depends on the other symbols; "
                "settle it in `require`"
            )
        return usually

    @cached_property
    def _own_requirements(self) -> list[Requirement]:
        """Those that can tell one root from another."""
        names = self.outer.template.names
        return [
            each
            for each in self.outer.template.requirements
            if self.name in names.used_by(each.comparison)
            or (each.uses_results and self.name not in self.outer.values)
        ]

    def _with(self, point: SymbolValues, value: Expr) -> Scope:
        numeric = self.inner.at(point)
        return replace(numeric, values={**numeric.values, self.name: value})

    def _allowed(self, root: Expr) -> bool:
        """Tests the root itself, so that one on the edge of a strict inequality is left out."""
        scope = replace(
            self.inner,
            values={**self.inner.values, self.name: root},
            symbols=self.inner.symbols - {self.name},
        )
        if not self._gives_real_sections(root):
            return False
        for requirement in self._own_requirements:
            try:
                if scope.meets(requirement) is False:
                    return False
            except MechanicsError:
                # It uses this very result, and is tested when the variant is drawn.
                continue
        return True

    def _gives_real_sections(self, root: Expr) -> bool:
        template = self.outer.template
        formulas = (formula for section in template.sections for formula in section.formulas())
        if not any(self.name in template.names.used_by(formula) for formula in formulas):
            return True
        point = self.outer.region.typical
        value = root if root.is_Rational else Rational(approximate(root, point))
        try:
            return bool(self._with(point, value).geometries)
        except ImpossibleSection:
            return False

    def by_search(self, obstacle: MechanicsError) -> Expr:
        """With other symbols about, the root must be a number times a product of their powers."""
        point = self.outer.region.typical
        others = [symbol(name) for name in self.outer.open_names if name != self.name]
        root = self._search(point)
        if not others:
            return _as_fraction(root)
        try:
            powers = {other: self._power_of(other, point, root) for other in others}
        except MechanicsError:
            raise obstacle from None
        shape = Mul(*(other**power for other, power in powers.items()))
        constant = root / approximate(shape, point)
        for elsewhere in self.outer.region.points(others)[1:6]:
            expected = constant * approximate(shape, elsewhere)
            residuals = [self._residual(elsewhere, expected * (1 + d)) for d in (-1e-8, 1e-8)]
            if not residuals[0] * residuals[1] <= 0:
                raise obstacle
        return _as_fraction(constant) * shape

    def _power_of(self, other: Symbol, point: SymbolValues, root: float) -> Expr:
        moved = self._search({**point, other: point[other] * 1.03125})
        power = Fraction(math.log(moved / root) / math.log(1.03125)).limit_denominator(12)
        return Rational(power.numerator, power.denominator)

    def _residual(self, point: SymbolValues, value: float) -> float:
        """NaN where this value gives no structure, or breaks `require`."""
        scope = self._with(point, Rational(value))
        if not scope.meets_all(r for r in self._own_requirements if not r.uses_results):
            return math.nan
        try:
            return approximate(scope.value(self.left) - scope.value(self.right), {})
        except MechanicsError:
            return math.nan

    def _search(self, point: SymbolValues) -> float:
        usual = self.inner.region.typical[self.unknown]
        grid = [usual * 10 ** (k / 3) for k in range(-27, 28)]
        if self.outer.template.dimensions[self.name] == LENGTH and self.outer.template.beams:
            here = self._with(point, Rational(usual))
            span = max(approximate(here.value(b.length), {}) for b in self.outer.template.beams)
            grid += [span * k / 47 for k in range(1, 48)]

        def residual(value: float) -> float:
            return self._residual(point, value)

        roots = roots_on(residual, grid)
        if len(roots) > 1:
            costly = [each for each in self._own_requirements if each.uses_results]
            roots = [r for r in roots if self._with(point, Rational(r)).meets_all(costly)]
        if len(roots) != 1:
            raise self._not_just_one(len(roots))
        return roots[0]


def _as_fraction(value: float) -> Expr:
    simple = Fraction(value).limit_denominator(1000)
    exactly = simple if abs(simple - Fraction(value)) < 1e-13 * value else Fraction(value)
    return Rational(exactly.numerator, exactly.denominator)
