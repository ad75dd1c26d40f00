"""A question that is answered with a formula."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from html import escape
from typing import Any

from sympy import Expr, Symbol

from grader.figures import inline
from grader.figures.description import listed, place_of
from grader.figures.scene import Scene
from grader.marking.key import FormulaKey
from grader.mechanics.exact.algebra import Bracket
from grader.mechanics.model.errors import Undecided
from grader.mechanics.model.structure import symbol
from grader.notation import tree
from grader.notation.dimensions import Dimension
from grader.notation.printing.formats import to_mathml, unit_text
from grader.notation.tree import Node
from grader.questions.formula_writer import formula_writer
from grader.questions.keys import answer_of, cancelled, names_listed
from grader.questions.kind import AnswerWorking, Kind
from grader.questions.textbook_form import shown_key, textbook_form
from grader.results.table import RESULTS, result_of
from grader.solutions.sheet.document import equation
from grader.templates.faults import TemplateFault
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.variants.scope import Scope
from grader.variants.values import VariantValues, formula_scope
from grader.wording.directions import positive_direction
from grader.wording.prompt_notes import opening_notes
from grader.wording.prompts import Asker
from grader.wording.unsigned_answers import asks_for_size

_MOST_KEPT = 256


class Formula(Kind[FormulaKey]):
    name = "formula"
    written_with = ("in_terms_of", "ask")
    may_have = ("units", "size_only", "mistakes")

    def key(self, question: Question, variant: VariantValues) -> FormulaKey:
        return FormulaKeys.of(variant.template).key(question, variant.scope())

    def notes(self, question: Question, key: FormulaKey, asker: Asker) -> Iterator[str]:
        variant, scene = asker.givens.variant, asker.places.scene
        yield from opening_notes(question, asker)
        yield from _range_of_x(question, asker, scene) if question.of_x and scene else ()
        yield from asker.definitions()
        if key.units:
            force, length = map(unit_text, key.units)
            also = ", $x$ included," if question.of_x else ""
            yield f"Work in {force} and {length}{also} and type no units."
        yield from _assumptions(variant, question)
        yield from _gaps(variant, question, scene) if scene else ()

    def box(self, key: FormulaKey) -> dict[str, Any]:
        return {"symbols": tuple(key.symbols), "units": key.units}

    def answer_html(self, key: FormulaKey) -> str:
        formula = to_mathml(shown_key(key))
        if key.units is None:
            return formula
        return f"{formula} (in {escape(' and '.join(map(unit_text, key.units)))})"

    def answer_fields(self, key: FormulaKey) -> dict[str, Any]:
        return {"formula": key.formula}

    def printed(self, key: FormulaKey) -> tuple[str, dict[str, Any]]:
        units = f"  (in {' and '.join(key.units)})" if key.units else ""
        return key.formula + units, self.answer_fields(key)

    def work(self, question: Question, working: AnswerWorking) -> Expr:
        value, sides, _ = working.calculate()
        writer, notes = formula_writer(question, working.variant.scope_for(question)), []
        if question.units is not None or (value and writer.numbers_carry_units(value)):
            formula = working.writer(writer.units).function(value, question.dimension)
            notes.append(f"in {escape(listed([unit_text(unit) for unit in writer.units]))}")
        else:
            dimensions = {each.name: dimension for each, dimension in writer.allowed.items()}
            formula = textbook_form(value, dimensions, writer.typical())
        if value.has(Bracket):
            notes.append("a bracket ⟨ ⟩ joins in only once its inside is positive")
        working.conclude(equation(*sides, formula, note=f"({'; '.join(notes)})" if notes else ""))
        return value


class FormulaKeys:
    """Shares keys between a template's variants, most of which have the same ones."""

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
        rolled = [part.rolled_in(plain.labels) for part in self._template.section_parts]
        entry = (question.name, *numbers.values(), *rolled)
        if (key := self._keys.get(entry)) is None:
            if len(self._keys) > _MOST_KEPT:
                self._keys.clear()
                self._scopes.clear()
            shared = (frozenset(question.in_terms_of), *numbers.items(), *rolled)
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
            formulas += template.structure_formulas()
            formulas += [each.comparison for each in template.requirements]
            used = {name for each in formulas for name in template.names.used_by(each, symbols)}
            self._numbers[question.name] = sorted((used & plain.values.keys()) - set(symbols))
        return self._numbers[question.name]


def formula_key(question: Question, scope: Scope) -> FormulaKey:
    """`scope` comes from `formula_scope`."""
    answer = answer_of(question, scope)
    writer = formula_writer(question, scope)
    allowed = writer.allowed
    if strays := answer.free_symbols - allowed.keys():
        answer = cancelled(answer, strays, scope)
    if strays := answer.free_symbols - allowed.keys():
        raise TemplateFault(
            f"the answer depends on {names_listed(strays)}; add that to `in_terms_of`, "
            "or give it a value",
            (*question.origin, "in_terms_of"),
        )
    carries_units = question.units is not None or writer.numbers_carry_units(answer)
    return FormulaKey(
        formula=writer.text(answer, question.dimension),
        symbols={s.name: writer.unit(dimension) for s, dimension in allowed.items()},
        domain={"x": writer.range_of_x()} if question.of_x else {},
        conditions=tuple(writer.inequality(*pair) for pair in _conditions(scope, allowed)),
        typical=writer.typical(),
        tolerance=question.tolerance,
        positive=positive_direction(question, scope.template),
        size_only=asks_for_size(question, scope.template),
        unit=writer.unit(question.dimension),
        units=writer.units if carries_units else None,
        square_macaulay=question.of_x,
        quantity=entry.called if (entry := result_of(question.ask)) else None,
    )


def _conditions(scope: Scope, allowed: dict[Symbol, Dimension]) -> list[tuple[Expr, Expr]]:
    """The region's inequalities among the allowed symbols, with those that chains imply."""
    pairs = [(each.lesser, each.greater) for each in scope.region.inequalities]
    hidden = [symbol(name) for name in scope.open_names if symbol(name) not in allowed]
    for link in hidden:
        below = [lesser for lesser, greater in pairs if greater == link]
        pairs += [(low, high) for lesser, high in pairs if lesser == link for low in below]
    kept = (pair for pair in pairs if all(side.free_symbols <= allowed.keys() for side in pair))
    return list(dict.fromkeys(kept))


def _range_of_x(question: Question, asker: Asker, scene: Scene) -> Iterator[str]:
    ends, places = question.over or (), asker.places
    start = places.start(*ends)
    extent = "over the whole beam"
    if ends:
        extent = f"from {asker.place(ends[0])} to {asker.place(ends[1])}"
    yield f"The formula must hold {extent}, with $x$ measured from {start}."
    bar = scene.bars[places.member_of(*ends) or 0]
    changes = [load.at for load in bar.forces + bar.couples] + [s.at for s in bar.supports]
    changes += [at for spread in bar.spreads for at in (spread.start, spread.end)]
    changes += [part.end for part in bar.stretches + bar.heatings] + [h.start for h in bar.heatings]
    if not ends and not all(map(bar.outward, changes)):
        yield "Macaulay brackets are typed like <x-a>\\^2."


def _assumptions(variant: VariantValues, question: Question) -> Iterator[str]:
    """What `require` says of the symbols, where that can decide which formula is right."""
    template = variant.template
    formulas = template.names.unfolded(question.ask)
    calls = {n.function for f in formulas for n in tree.walk(f) if isinstance(n, tree.Call)}
    found = (RESULTS[call] for call in calls & RESULTS.keys())
    chooses = any(each.maximum_of or each.is_position or each.sign.is_size for each in found)
    if not (chooses or calls & {"max", "min", "abs", "solve"}):
        return
    conditions = [
        inline.formula(requirement.comparison)
        for requirement in template.requirements
        if not requirement.uses_results
        and set() < tree.names_in(requirement.comparison) <= set(question.in_terms_of)
    ]
    if conditions:
        yield f"Assume {listed(conditions)}."


def _gaps(variant: VariantValues, question: Question, scene: Scene) -> Iterator[str]:
    """With no values to work from, a student cannot tell whether a gap closes."""
    has_gap = any(support.gap is not None for bar in scene.bars for support in bar.supports)
    if not has_gap or set(question.in_terms_of) <= variant.parameters.keys():
        return
    if not variant.scope().open_names:
        return
    try:
        analysis = variant.scope_for(question).analysis
    except Undecided:
        # It turns on the unknown that the student is to find.
        return
    for bar, member in zip(scene.bars, analysis.members, strict=True):
        for support, reaction in zip(bar.supports, member.reactions, strict=True):
            if support.gap is not None:
                touches = "is" if reaction.touching else "is not"
                where = place_of(bar, support.at)
                state = "taut" if support.hangs else "in contact"
                yield f"Assume that the {support.noun} at {where} {touches} {state}."
