"""One student's values for a template, and the scopes in which formulas are worked with them."""

import operator
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Self

from sympy import Rational

from grader.mechanics.model.structure import Structure, symbol
from grader.notation.names import rigidity_parts
from grader.templates import limits
from grader.templates.faults import TemplateFault
from grader.templates.parameters import Draw, Given
from grader.templates.questions import Question
from grader.templates.requirements import Requirement
from grader.templates.template import Template
from grader.variants.layout import layout_of, with_structure_settled
from grader.variants.positions import result
from grader.variants.scope import Scope
from grader.variants.solve_for import solve


class VariantValues:
    def __init__(self, template: Template, seed: int, draw: Draw, tries: int = 1) -> None:
        self.template = template
        """Once drawn, it has only the loads, supports and questions that `when` leaves."""
        self.seed = seed
        self.tries = tries
        """How many draws it took to meet `require`."""
        self._draw = draw
        values = {name: given.si for name, given in draw.givens.items()}
        self._plain = Scope(template, values, result, solve, labels=draw.labels)
        self._scopes: dict[frozenset[str], Scope] = {frozenset(): self._plain}

    def __repr__(self) -> str:
        return f"<Variant of {self.template.id}, seed {self.seed}>"

    @property
    def parameters(self) -> dict[str, Given]:
        """Those that have a value."""
        return self._draw.givens

    @property
    def labels(self) -> dict[str, str]:
        """The row drawn for each parameter that has rows."""
        return self._draw.labels

    @property
    def drawn(self) -> dict[str, dict[str, str]]:
        """What was drawn, as JSON; `template.variant(seed, keep=drawn)` gives it again."""
        return self.template.declared.to_json(self._draw)

    def scope(self, symbols: Iterable[str] = ()) -> Scope:
        """With this variant's values, but for the names in `symbols`."""
        names = frozenset(symbols)
        if names not in self._scopes:
            self._scopes[names] = replace(self._plain, symbols=names)
        return self._scopes[names]

    def scope_for(self, question: Question) -> Scope:
        """The scope in which the question's answer is worked out."""
        if set(question.in_terms_of) <= self.template.dimensions.keys():
            return self.scope(question.in_terms_of)
        return formula_scope(question, self._plain)

    @cached_property
    def sample_scope(self) -> Scope:
        """With a plausible number for every symbol that has no value."""
        plain = self._plain
        if not plain.open_names:
            return plain
        with self.template.reporting(("require",)):
            typical = plain.region.typical
        numbers = {name: Rational(f"{typical[symbol(name)]:.12g}") for name in plain.open_names}
        return replace(plain, values={**plain.values, **numbers})

    def _structure_in(self, scope: Scope) -> Structure | None:
        with self.template.reporting(("beam",)):
            return scope.structure if self.template.beams else None

    @property
    def structure(self) -> Structure | None:
        return self._structure_in(self._plain)

    @property
    def symbolic_structure(self) -> Structure | None:
        return self._structure_in(self.scope(self.template.parameters))

    @property
    def sample_structure(self) -> Structure | None:
        return self._structure_in(self.sample_scope)

    @classmethod
    def draw(cls, template: Template, seed: int, kept: Draw | None = None) -> Self:
        """Draws values until they meet `require`, but for those `kept`. Raises `TemplateError`."""
        with template.reporting(("require",)):
            return cls._first_allowed(template, seed, kept)

    @classmethod
    def _first_allowed(cls, template: Template, seed: int, kept: Draw | None) -> Self:
        seed = operator.index(seed)
        parameters = template.declared
        requirements = sorted(template.requirements, key=lambda each: each.uses_results)
        if kept is not None:
            # A student keeps these values, whatever a corrected `require` now says of them.
            to_draw = {
                name
                for name, parameter in parameters.by_name.items()
                if parameter.count > 1 and name not in kept.givens
                if parameter.table not in kept.labels
            }
            requirements = [
                each
                for each in requirements
                if to_draw
                and (each.uses_results or to_draw & template.names.used_by(each.comparison))
            ]
        kept = kept or Draw()
        unmet: Counter[int] = Counter()
        solved = 0
        for attempt in range(min(limits.MOST_DRAWS, 40 * parameters.combinations() - 39)):
            variant = cls(template, seed, parameters.draw(seed, attempt, kept), attempt + 1)
            # A `when` need make sense only for values that `require` allows.
            broken = variant._first_unmet(requirements, uses_results=False)
            if broken is None:
                variant = variant._of(with_structure_settled(variant.scope()))
                broken = variant._first_unmet(requirements, uses_results=True)
            if broken is None:
                return variant._of(layout_of(variant.scope()))
            unmet[broken] += 1
            solved += requirements[broken].uses_results
            if solved >= limits.MOST_SOLVED_DRAWS:
                break
        raise _never_met(requirements[max(unmet)], unmet.total())

    def _first_unmet(self, requirements: list[Requirement], uses_results: bool) -> int | None:
        of_kind = (pair for pair in enumerate(requirements) if pair[1].uses_results == uses_results)
        return next((index for index, each in of_kind if self._plain.meets(each) is False), None)

    def _of(self, layout: Template) -> Self:
        if layout is self.template:
            return self
        return type(self)(layout, self.seed, self._draw, self.tries)


def _never_met(requirement: Requirement, draws: int) -> TemplateFault:
    if draws == 1:
        return TemplateFault(
            f"the values given do not meet `{requirement.text}`", requirement.origin
        )
    return TemplateFault(
        f"none of {draws:,} draws met `{requirement.text}` together with the other conditions; "
        "widen a range or loosen a condition",
        requirement.origin,
    )


def formula_scope(question: Question, scope: Scope) -> Scope:
    """The scope in which the question's symbols stay symbols."""
    values = dict(scope.values)
    names = set(question.in_terms_of)
    for name in question.in_terms_of:
        if name not in scope.template.dimensions and (halves := rigidity_parts(name)):
            # `EI` is asked for where E and I are declared: E becomes EI/I, and I must cancel.
            values[halves[0]] = symbol(name) / symbol(halves[1])
            names.add(halves[1])
    return replace(scope, values=values, symbols=frozenset(names))
