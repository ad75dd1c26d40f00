"""One version of a template, as its students see it: which of its values are givens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from grader.corrections.alignment import STRUCTURE_SECTIONS, FormulaLeaf, Formulas
from grader.notation import tree
from grader.notation.units.spelling import scan_unit
from grader.templates.faults import Origin
from grader.templates.parameters import Given
from grader.templates.template import Template
from grader.wording.disclosure import disclosure_of

_NUMBER = re.compile(r"(?<![\w.^])(\d{1,20}(?:\.\d{1,20})?(?:e-?\d\d?)?)[ $]{0,3}")
_AS_TYPED = str.maketrans({"·": "*", "⋅": "*", "²": "^2", "³": "^3", "⁴": "^4"})


@dataclass(frozen=True)
class Stated:
    """A quantity that the author typed into a statement or a prompt."""

    origin: Origin
    digits: tuple[int, int]
    given: Given


@lru_cache(maxsize=128)
def version_of(template: Template) -> Version:
    return Version(template)


def given_of(node: tree.Node) -> Given | None:
    return Given(node.value, node.unit) if isinstance(node, tree.Quantity) else None


def are_equal(first: Given, second: Given) -> bool:
    return first.measure.dimension == second.measure.dimension and first.si == second.si


class Version:
    def __init__(self, template: Template) -> None:
        self.template = template
        self.formulas = Formulas(template)
        self._disclosure = disclosure_of(template)

    @cached_property
    def texts(self) -> dict[Origin, str]:
        template = self.template
        texts: dict[Origin, str | None] = {("statement",): template.statement}
        texts |= {at: text for q in template.questions.values() for at, text in q.texts.items()}
        return {origin: text for origin, text in texts.items() if text}

    @cached_property
    def _stated(self) -> list[Stated]:
        return [one for origin, text in self.texts.items() for one in _stated_in(origin, text)]

    def statements_of(self, given: Given) -> list[Stated]:
        return [one for one in self._stated if are_equal(one.given, given)]

    @cached_property
    def fixed(self) -> dict[str, Given]:
        """The parameters and lets that are just one quantity."""
        parameters = self.template.parameters.items()
        fixed = {name: p.option(0) for name, p in parameters if p.count == 1 and not p.table}
        lets = self.template.lets.items()
        return fixed | {name: given for name, formula in lets if (given := given_of(formula))}

    @cached_property
    def _in_structure(self) -> set[str]:
        formulas = self.template.structure_formulas()
        return {name for formula in formulas for name in self.template.names.used_by(formula)}

    @cached_property
    def shown(self) -> set[str]:
        """The parameters and lets whose values a student reads."""
        disclosure = self._disclosure
        names = {*disclosure.printed, *disclosure.supplied}
        names |= (self._in_structure - disclosure.secret) & self.fixed.keys()
        names |= {name for name, given in self.fixed.items() if self.statements_of(given)}
        return names & self.template.dimensions.keys()

    @cached_property
    def behind_shown(self) -> set[str]:
        """Those, the names from which any of them is worked out, and those that pick the layout."""
        names = self.template.names
        shown = [tree.Name(name) for name in self.shown]
        used = {name for each in shown for name in names.used_by(each)}
        if any(map(names.uses_results, shown)):
            used |= self._in_structure
        conditions = self.template.conditions.values()
        return used.union(*(names.used_by(each.comparison) for each in conditions))

    @cached_property
    def literals(self) -> dict[FormulaLeaf, Given]:
        """The quantities that are written straight into formulas."""
        return {
            term: given
            for term in self.formulas.terms.values()
            if (given := given_of(term.node))
            and not (term.origin[0] == "let" and term.origin[1] in self.fixed)
        }

    def shows(self, literal: FormulaLeaf) -> bool:
        section, name = literal.origin[0], str(literal.origin[1])
        if literal.origin[-1] == "when" and section != "let":
            # It decides what the student is shown, so they keep it and their layout with it.
            return True
        if any(literal.origin[: len(item)] == item for item in self.template.absent):
            return False
        if section in STRUCTURE_SECTIONS or self.statements_of(self.literals[literal]):
            return True
        if section == "let":
            return name in self.behind_shown or name in self._in_structure
        return self.template.questions[name].prompt is None

    def names_behind(self, question: str) -> set[str]:
        ask, names = self.template.questions[question].ask, self.template.names
        structure = self._in_structure if names.uses_results(ask) else set()
        return names.used_by(ask) | structure


def _stated_in(origin: Origin, text: str) -> Iterator[Stated]:
    for number in _NUMBER.finditer(text):
        following = text[number.end() : number.end() + 30].translate(_AS_TYPED)
        if found := scan_unit(following, 0):
            yield Stated(origin, number.span(1), Given(Fraction(number[1]), found[0]))
