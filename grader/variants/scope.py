"""The value of a template's formulas, with some names given values and the rest kept as symbols."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import assert_never

from sympy import Add, Expr, Mul, Rational, S, Symbol

from grader.mechanics.exact.approximation import SymbolValues, approximate
from grader.mechanics.exact.symbol_ranges import Inequality, Region
from grader.mechanics.model.cross_section import CrossSection, Profile
from grader.mechanics.model.errors import MechanicsError, NoClosedForm, Undecided
from grader.mechanics.model.structure import Structure, X, symbol
from grader.mechanics.queries import Queries, Stretch
from grader.mechanics.sections.geometry import Geometry
from grader.mechanics.sections.soundness import size_inequalities
from grader.mechanics.sections.stresses import SectionQueries
from grader.mechanics.solver.analysis import Analysis
from grader.mechanics.solver.solver import analyse
from grader.notation import tree
from grader.notation.tree import Node
from grader.results.table import RESULTS
from grader.templates.faults import Origin
from grader.templates.parameters import in_si
from grader.templates.requirements import SIGNS, Requirement
from grader.templates.template import Template
from grader.variants import arithmetic
from grader.variants.sections import build_sections, spans_of
from grader.variants.structure import build_structure

Solver = Callable[[Structure, Region], Analysis]


@dataclass(frozen=True, eq=False)
class Scope:
    """A template's names and their values, in SI. `replace` gives one with, say, another solver."""

    template: Template
    values: Mapping[str, Expr]
    """Of parameters; a `let` may be given one too, in place of its formula."""
    result: Callable[[Scope, tree.Call, Stretch | None], Expr]
    solve: Callable[[Scope, Node, Node, str], Expr]
    """These two work out the calls that need scopes of their own: results, and `solve`."""
    symbols: frozenset[str] = frozenset()
    """Names that stay symbols though they have a value or a formula."""
    solver: Solver = analyse
    solving: frozenset[str] = frozenset()
    """The unknowns of the `solve` calls that this scope is working for."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """What was drawn for each parameter that has rows or sections."""
    trial: Profile | None = None
    """A rolled section that takes the place of every cross-section."""
    _lets: dict[str, Expr] = field(default_factory=dict, init=False)
    _solved: dict[Node, Expr] = field(default_factory=dict, init=False)

    def value(self, node: Node, over: Stretch | None = None) -> Expr:
        """`over` is the part of the structure that x runs along."""
        return self._value(node, over, settle=True)

    def _value(self, node: Node, over: Stretch | None, settle: bool) -> Expr:
        """With `settle` false no sign is sought, as when the region itself is being made."""
        match node:
            case tree.Name(name):
                return self._named(name, over, settle)
            case tree.Number(value):
                return Rational.from_coprime_ints(value.numerator, value.denominator)
            case tree.Quantity(value, unit):
                return in_si(value, unit)
            case tree.Constant(name):
                return S.Pi if name == "pi" else S.Exp1
            case tree.Call(name) if name in RESULTS:
                return self.result(self, node, over)
            case tree.Call("solve", (tree.Comparison(_, (left, right)), tree.Name(name))):
                if node not in self._solved:
                    self._solved[node] = self.solve(self, left, right, name)
                return self._solved[node]
        parts = [self._value(part, over, settle) for part in tree.children(node)]
        match node:
            case tree.Negation():
                return -parts[0]
            case tree.Sum():
                return arithmetic.bounded(Add(*parts))
            case tree.Product():
                return arithmetic.bounded(Mul(*parts))
            case tree.Quotient():
                return arithmetic.quotient(*parts)
        region = self.region if settle and any(part.free_symbols for part in parts) else None
        match node:
            case tree.Power():
                return arithmetic.power(parts[0], parts[1], region)
            case tree.Macaulay(_, power):
                return arithmetic.macaulay(parts[0], power, region)
            case tree.Call(name):
                return arithmetic.function(name, parts, region)
            case tree.Comparison():
                raise MechanicsError("a condition has no value")
        assert_never(node)

    def _named(self, name: str, over: Stretch | None, settle: bool) -> Expr:
        template = self.template
        if name in self.values and name not in self.symbols:
            return self.values[name]
        if name in self.symbols or name in template.parameters:
            return symbol(name)
        if name in template.lets:
            return self._let(name, over, settle)
        if name == "x":
            return X
        point = template.names.points[name]
        return self._value(template.beams[point.member].points[point.name], None, settle)

    def _let(self, name: str, over: Stretch | None, settle: bool) -> Expr:
        if name in self._lets:
            return self._lets[name]
        try:
            value = self._value(self.template.lets[name], over, settle)
        except MechanicsError as error:
            raise type(error)(error.message, error.origin or ("let", name)) from None
        of_x = over is not None and "x" in self.template.names.used_by(tree.Name(name))
        if not of_x:
            self._lets[name] = arithmetic.compact(value)
        return self._lets.get(name, value)

    @cached_property
    def open_names(self) -> list[str]:
        """The names that are symbols here."""
        valueless = (name for name in self.template.parameters if name not in self.values)
        return sorted({*valueless, *self.symbols})

    @cached_property
    def region(self) -> Region:
        if not self.open_names:
            return Region()
        inequalities = []
        for requirement in self.template.requirements:
            for left, operator, right in () if requirement.uses_results else requirement.pairs():
                try:
                    sides = [self._value(side, None, settle=False) for side in (left, right)]
                except NoClosedForm:
                    # A condition on a rounded value bounds no symbol smoothly.
                    continue
                if operator[0] in "<>" and any(side.free_symbols for side in sides):
                    inequalities.append(Inequality(*sides[:: 1 if operator[0] == "<" else -1]))
        for section in self._sections(lambda node: self._value(node, None, settle=False)).values():
            inequalities += size_inequalities(section)
        costly = [each for each in self.template.requirements if each.uses_results]
        admits = (lambda point: self.at(point).meets_all(costly)) if costly else None
        sizes = {symbol(name): self._usual_size(name) for name in self.open_names}
        return Region(inequalities, sizes, None if self.solving else admits)

    def _usual_size(self, name: str) -> float:
        if name in self.values:
            size = approximate(self.values[name], {})
        elif name in self.template.parameters:
            size = self.template.parameters[name].unit.size
        elif name in self.template.lets and not self.template.names.uses_results(tree.Name(name)):
            plain = replace(self, symbols=frozenset())
            size = approximate(plain._named(name, None, settle=False), {})
        else:
            size = 1.0
        return abs(size) if 1e-100 < abs(size) < 1e100 else 1.0

    def at(self, point: SymbolValues) -> Scope:
        """The same, with a number for every symbol."""
        numbers = {name: Rational(point.get(symbol(name), 1.0)) for name in self.open_names}
        substitution: dict[Symbol, Expr] = {symbol(name): n for name, n in numbers.items()}
        values = {name: value.xreplace(substitution) for name, value in self.values.items()}
        return replace(self, values=values | numbers, symbols=frozenset())

    def meets(self, requirement: Requirement) -> bool | None:
        """None where that depends on the symbols."""
        verdict: bool | None = True
        for left, operator, right in requirement.pairs():
            try:
                settle = requirement.uses_results
                difference = self._value(left, None, settle) - self._value(right, None, settle)
                region = self.region if settle else Region()
                if region.sign(difference) not in SIGNS[operator]:
                    return False
            except (Undecided, NoClosedForm):
                verdict = None
            except MechanicsError as error:
                raise type(error)(error.message, error.origin or requirement.origin) from None
        return verdict

    def meets_all(self, requirements: Iterable[Requirement]) -> bool:
        try:
            return all(self.meets(requirement) is not False for requirement in requirements)
        except MechanicsError:
            return False

    def _sections(self, evaluate: Callable[[Node], Expr]) -> dict[Origin, CrossSection]:
        return build_sections(self.template, evaluate, self.labels, self.trial)

    @cached_property
    def geometries(self) -> dict[Origin, Geometry]:
        """By each section's place in the template. A trial that replaces none is at `()`."""
        sections = self._sections(self.value).items()
        return {origin: Geometry(section, self.region) for origin, section in sections}

    @cached_property
    def sections(self) -> SectionQueries:
        beams = self.template.beams
        return SectionQueries(
            list(self.geometries.values()),
            self.region,
            lambda: spans_of(beams, self.structure, self.geometries),
            len(beams),
            lambda: self.queries,
        )

    @cached_property
    def structure(self) -> Structure:
        template = self.template
        return build_structure(template.beams, template.links, self.value, self.geometries)

    @cached_property
    def analysis(self) -> Analysis:
        return self.solver(self.structure, self.region)

    @cached_property
    def queries(self) -> Queries:
        return Queries(self.analysis, self.template.convention)
