"""Carries a student's values into a corrected template, and stores them as plain data."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any

from grader.corrections.alignment import FormulaLeaf
from grader.corrections.pairing import Pairing, pairing_of
from grader.corrections.version import Version, are_equal, version_of
from grader.notation import tree
from grader.notation.exact_value import convert
from grader.notation.printing.plain_text import number_text, to_text
from grader.notation.units.spelling import parse_unit
from grader.questions.catalogue import read_question
from grader.questions.variant import Variant
from grader.templates.faults import Origin
from grader.templates.parameters import Draw, Given, in_si
from grader.templates.template import Template, edited_template

_EDITS = "#edits"
"""Beside the parameters' names in what is stored: texts that replace the template's own."""
_NO_ROW = "as given"


def stored_variant(template: Template, seed: int, stored: Mapping[str, Any]) -> Variant:
    """From a variant's `drawn`, or from what `carried_values` gave for this template."""
    if _EDITS in stored:
        template = _edited(template, json.dumps(stored[_EDITS]))
    kept = Draw()
    for name, entry in stored.items():
        if name in template.declared.tables:
            kept.labels[name] = entry["row"]
        elif name in template.parameters:
            kept.givens[name] = Given(Fraction(entry["value"]), parse_unit(entry["unit"]))
    return Variant.draw(template, seed, kept)


@lru_cache(maxsize=128)
def _edited(template: Template, edits: str) -> Template:
    return edited_template(
        template, {tuple(origin): text for origin, text in json.loads(edits)}, read_question
    )


def carried_values(seen: Sequence[Variant], template: Template) -> dict[str, Any]:
    """What to store for a student who has had these variants, the latest first."""
    kept = _Kept(version_of(template))
    for variant in seen:
        kept.take_from(variant, pairing_of(variant.template, template))
    stored = kept.to_json()
    return stored_variant(template, seen[0].seed, stored).drawn | stored


def is_kept(pairing: Pairing, source: str | FormulaLeaf, holder: str | FormulaLeaf) -> bool:
    """Whether students keep the old value. If not, the new one is a correction to the key."""
    old, new = pairing.old, pairing.new
    before = old.fixed.get(source) if isinstance(source, str) else old.literals[source]
    after = new.fixed.get(holder) if isinstance(holder, str) else new.literals[holder]
    if before and after and old.statements_of(after) and not old.statements_of(before):
        return False  # the statement gave the new value all along
    if isinstance(source, FormulaLeaf):
        return old.shows(source)
    if source in old.behind_shown:
        return True
    parameter = old.template.parameters.get(source)
    return parameter is not None and parameter.count > 1 and not parameter.table


def value_in(variant: Variant, source: str | FormulaLeaf) -> Given | None:
    """None for a symbol, and for a let that comes to no plain number."""
    version = version_of(variant.template)
    if isinstance(source, FormulaLeaf):
        return version.literals[source]
    if source not in variant.template.lets or source in version.fixed:
        return variant.parameters.get(source) or version.fixed.get(source)
    unit = variant.template.unit_for(variant.template.dimensions[source])
    with variant.template.reporting(("let", source)):
        amount = variant.scope().value(tree.Name(source)) / in_si(Fraction(1), unit)
    return Given(Fraction(amount.p, amount.q), unit) if amount.is_Rational else None


@dataclass
class _Kept:
    version: Version
    values: dict[str | FormulaLeaf, Given] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    rolled: dict[Origin, str] = field(default_factory=dict)
    """The rolled section that the student had, at each place where the template names one."""

    def take_from(self, variant: Variant, pairing: Pairing) -> None:
        parameters = self.version.template.parameters
        for holder, source in pairing.sources.items():
            parameter = parameters.get(holder) if isinstance(holder, str) else None
            if holder in self.values or not (
                self._declared(holder) or (parameter and parameter.count)
            ):
                continue
            was = variant.template.parameters.get(source) if isinstance(source, str) else None
            keeps = is_kept(pairing, source, holder)
            if was and was.table:
                label = variant.labels[was.table]
                table = parameter.table if parameter else None
                if table:
                    self.labels.setdefault(table, label)
                # A property that students look up follows the corrected table.
                keeps = keeps or label not in self.version.template.declared.tables.get(
                    table or "", ()
                )
            if keeps and (value := value_in(variant, source)):
                self.values[holder] = value
        self._take_rolled_sections(variant)

    def _take_rolled_sections(self, variant: Variant) -> None:
        template = self.version.template
        before = [p.rolled_in(variant.labels) for p in variant.template.section_parts]
        after = [part for part in template.section_parts if part.is_rolled]
        for name, part in zip(filter(None, before), after, strict=False):
            if part.drawn_by:
                self.labels.setdefault(part.drawn_by, name)
            else:
                self.rolled.setdefault(part.origin, name)

    def _declared(self, holder: str | FormulaLeaf) -> Given | None:
        version = self.version
        return version.fixed.get(holder) if isinstance(holder, str) else version.literals[holder]

    def to_json(self) -> dict[str, Any]:
        template = self.version.template
        stored: dict[str, Any] = {}
        for table in template.declared.tables:
            if label := self.labels.get(table) or self._row_with_kept_values(table):
                stored[table] = {"row": label}
        changed = {}
        for holder, value in self.values.items():
            declared = self._declared(holder)
            if declared and are_equal(declared, value):
                continue
            changed[holder] = value
            if isinstance(holder, str) and holder in template.parameters:
                stored[holder] = {"value": str(value.exact), "unit": value.unit}
        renamed = {
            (*part.origin, "name"): name
            for part in template.section_parts
            if (name := self.rolled.get(part.origin)) and name != part.rolled
        }
        if edits := self._formula_edits(changed) | self._text_edits(changed) | renamed:
            stored[_EDITS] = [[list(origin), text] for origin, text in edits.items()]
        return stored

    def _row_with_kept_values(self, table: str) -> str | None:
        """For values that were not in a table when the student was given them."""
        template = self.version.template
        columns = [p for p in template.parameters.values() if p.table == table]
        kept = [(p, self.values[p.name]) for p in columns if p.name in self.values]
        if not kept:
            return None
        for row, label in enumerate(template.declared.tables[table]):
            if all(are_equal(column.option(row), value) for column, value in kept):
                return label
        return _NO_ROW

    def _formula_edits(self, changed: Mapping[str | FormulaLeaf, Given]) -> dict[Origin, str]:
        edits: dict[Origin, str] = {
            ("let", name): to_text(_as_formula(value))
            for name, value in changed.items()
            if isinstance(name, str) and name in self.version.template.lets
        }
        literals = {term: value for term, value in changed.items() if isinstance(term, FormulaLeaf)}
        put = {id(term.node): _as_formula(value) for term, value in literals.items()}
        for origin in dict.fromkeys(term.origin for term in literals):
            formula = self.version.formulas.by_origin[origin]
            edits[origin] = to_text(tree.rebuilt(formula, lambda part: put.get(id(part), part)))
        return edits

    def _text_edits(self, changed: Mapping[str | FormulaLeaf, Given]) -> dict[Origin, str]:
        """Where the author typed the new value into the wording, it must say the kept one."""
        version = self.version
        holders: list[str | FormulaLeaf] = [*version.fixed, *version.literals]
        unchanged = [
            declared
            for holder in holders
            if holder not in changed and (declared := self._declared(holder))
        ]
        places = {
            stated: value
            for holder, value in changed.items()
            if (declared := self._declared(holder))
            and not any(are_equal(declared, other) for other in unchanged)
            for stated in version.statements_of(declared)
        }
        edits: dict[Origin, str] = {}
        for stated in sorted(places, key=lambda one: one.digits, reverse=True):
            value, (start, end) = places[stated], stated.digits
            text = edits.get(stated.origin, version.texts[stated.origin])
            digits = number_text(convert(value.exact, value.measure, stated.given.measure))
            edits[stated.origin] = text[:start] + digits + text[end:]
        return edits


def _as_formula(value: Given) -> tree.Node:
    size = abs(value.exact)
    node: tree.Node = tree.Quantity(size, value.measure) if value.unit else tree.Number(size)
    if size.denominator > 1 and "/" in number_text(size):
        whole = tree.Quantity(Fraction(size.numerator), value.measure)
        node = tree.Quotient(whole, tree.Number(Fraction(size.denominator)))
    return tree.Negation(node) if value.exact < 0 else node
