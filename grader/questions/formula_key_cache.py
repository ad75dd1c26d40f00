"""Shares formula keys between a template's variants, most of which have the same ones."""

from __future__ import annotations

from dataclasses import replace

from grader.marking.key import FormulaKey
from grader.notation.tree import Node
from grader.questions.keys import formula_key, formula_scope
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.variants.scope import Scope

_MOST_KEPT = 256


class FormulaKeys:
    def __init__(self, template: Template) -> None:
        self._template = template
        self._keys: dict[tuple[object, ...], FormulaKey] = {}
        self._numbers: dict[str, list[str]] = {}
        self._scopes: dict[tuple[object, ...], Scope] = {}

    @classmethod
    def of(cls, template: Template) -> FormulaKeys:
        keys: FormulaKeys = template.formula_cache.setdefault(cls, cls(template))
        return keys

    def key(self, question: Question, plain: Scope) -> FormulaKey:
        numbers = {name: plain.values[name] for name in self._numbers_in(question, plain)}
        entry = (question.name, *numbers.values())
        if (key := self._keys.get(entry)) is None:
            if len(self._keys) > _MOST_KEPT:
                self._keys.clear()
                self._scopes.clear()
            shared = (frozenset(question.in_terms_of), *numbers.items())
            if (scope := self._scopes.get(shared)) is None:
                # A symbol's usual size comes from its range and not from this variant, so that a
                # key does not depend on which variant happened to ask for it first.
                usual = {
                    n: p.option(p.count // 2).si
                    for n, p in self._template.parameters.items()
                    if p.count
                }
                scope = formula_scope(question, replace(plain, values=usual | numbers))
                self._scopes[shared] = scope
            key = self._keys[entry] = formula_key(question, scope)
        return key

    def _numbers_in(self, question: Question, plain: Scope) -> list[str]:
        """The parameters whose values the formula may depend on."""
        if question.name not in self._numbers:
            template, symbols = self._template, question.in_terms_of
            formulas: list[Node] = [question.ask, *(question.over or ())]
            formulas += [formula for beam in template.beams for formula in beam.formulas()]
            formulas += [each.comparison for each in template.requirements]
            used = {name for each in formulas for name in template.names.used_by(each, symbols)}
            self._numbers[question.name] = sorted((used & plain.values.keys()) - set(symbols))
        return self._numbers[question.name]
