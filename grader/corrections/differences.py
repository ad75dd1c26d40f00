"""The differences between two versions of a template, for the instructor and for marks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from sympy import Expr, Symbol

from grader.corrections.alignment import OPPOSITES, FormulaLeaf, aligned_formulas
from grader.corrections.given_change import GivenChange
from grader.corrections.kept_values import is_kept, value_in
from grader.corrections.pairing import Pairing, pairing_of
from grader.corrections.version import Version, are_equal
from grader.mechanics.model.structure import symbol
from grader.notation import tree
from grader.notation.printing.formats import unit_text
from grader.notation.printing.plain_text import number_text, to_text
from grader.questions.variant import Variant
from grader.templates.faults import Origin
from grader.templates.parameters import Given
from grader.templates.sections import PartPlan
from grader.templates.template import Template


def differing_givens(old: Template, new: Template) -> Iterator[GivenChange]:
    pairing = pairing_of(old, new)
    for holder in _holders(pairing.new):
        source = pairing.sources.get(holder)
        before = None if source is None else _described(pairing.old, source)
        after = _described(pairing.new, holder)
        name = _named(holder)
        if isinstance(source, str) and isinstance(holder, str) and source != holder:
            name = f"{holder} (was {source})"
        elif before == after:
            continue
        kept = source is not None and is_kept(pairing, source, holder)
        yield GivenChange(name, before, after, kept)
    for holder in _holders(pairing.old):
        if holder not in pairing.sources.values():
            yield GivenChange(_named(holder), _described(pairing.old, holder), None, kept=False)
    yield from _changed_formulas(pairing)
    yield from _changed_sections(old, new)


def _changed_sections(old: Template, new: Template) -> Iterator[GivenChange]:
    def described(part: PartPlan, template: Template) -> str:
        if part.drawn_by:
            return ", ".join(template.declared.tables[part.drawn_by])
        return part.rolled or part.shape + ", flipped" * part.flip + ", a hole" * part.hole

    for was, now in zip(old.section_parts, new.section_parts, strict=False):
        before, after = described(was, old), described(now, new)
        if before != after:
            yield GivenChange(_place(now.origin), before, after, was.is_rolled and now.is_rolled)


def unlike_questions(old: Variant, new: Variant) -> set[str]:
    """By their new names, those whose keys rest on something that the student was not shown."""
    pairing = pairing_of(old.template, new.template)
    before, after = pairing.old, pairing.new
    unseen = {
        name for name in after.shown if not _same_value(old, pairing.sources.get(name), new, name)
    }
    withdrawn = before.shown - set(pairing.sources.values())
    measured = any(new.template.names.uses_results(tree.Name(name)) for name in unseen)
    if measured or old.template.convention != new.template.convention:
        return set(pairing.questions.values())
    renamed = {symbol(was): symbol(now) for was, now in pairing.names.items()}
    rebuilt = _sizes_in_structure(old, renamed) != _sizes_in_structure(new, {})
    rebuilt = rebuilt or _sections_in(old, renamed) != _sections_in(new, {})
    # A corrected `when` may have put a wall where the student was shown a pin.
    rebuilt = rebuilt or _kinds_in_structure(old) != _kinds_in_structure(new)
    return {
        now
        for was, now in pairing.questions.items()
        if pairing.asks_anew(was)
        or unseen & after.names_behind(now)
        or withdrawn & before.names_behind(was)
        or (rebuilt and _uses_structure(new.template, now))
    }


def _kinds_in_structure(variant: Variant) -> Counter[object]:
    """The type of each item that has a `when`, and its keys, which hold its direction."""
    template = variant.template
    items = (item for beam in template.beams for item in (*beam.supports, *beam.loads))
    return Counter(
        (item.kind, frozenset(item.fields)) for item in items if item.origin in template.conditions
    )


def _sizes_in_structure(variant: Variant, renamed: Mapping[Symbol, Symbol]) -> Counter[object]:
    """Each item's values. A direction or a kind of support is no value, and may be corrected."""

    def size(formula: tree.Node) -> frozenset[Expr]:
        value = variant.scope().value(formula).xreplace(renamed)
        return frozenset((value, -value))

    with variant.template.reporting(("beam",)):
        return Counter(
            frozenset((OPPOSITES.get(key, key), size(value)) for key, value in item.fields.items())
            for beam in variant.template.beams
            for item in (*beam.steps, *beam.supports, *beam.hinges, *beam.loads)
        )


def _uses_structure(template: Template, name: str) -> bool:
    question = template.questions[name]
    return question.kind == "lightest" or template.names.uses_results(question.ask)


def _sections_in(variant: Variant, renamed: Mapping[Symbol, Symbol]) -> list[object]:
    """All that the student was told of them. The sign of a moment may be corrected."""

    def value(formula: tree.Node | None) -> Expr | None:
        return formula and variant.scope().value(formula).xreplace(renamed)

    def sizes(part: PartPlan) -> dict[str, Expr]:
        return {key: size for key, formula in part.fields.items() if (size := value(formula))}

    template = variant.template
    with template.reporting(("cross_section",)):
        steps = [(value(s.end), value(s.E)) for beam in template.beams for s in beam.sections]
        parts = [
            (part.shape, part.flip, part.hole, part.rolled_in(variant.labels), sizes(part))
            for part in template.section_parts
        ]
        actions = [
            {key: value(tree.Call("abs", (formula,))) for key, formula in section.actions.items()}
            for section in template.sections
        ]
    return [steps, parts, actions]


def _same_value(old: Variant, source: str | FormulaLeaf | None, new: Variant, name: str) -> bool:
    if source is None:
        return False
    before, after = value_in(old, source), value_in(new, name)
    if before and after:
        return are_equal(before, after)
    if isinstance(source, FormulaLeaf):
        return False
    with old.template.reporting(("let", source)), new.template.reporting(("let", name)):
        return bool(old.scope().value(tree.Name(source)) == new.scope().value(tree.Name(name)))


def _changed_formulas(pairing: Pairing) -> Iterator[GivenChange]:
    """Those of the structure and the lets that differ in more than their names and quantities."""

    def outline(formula: tree.Node) -> tree.Node:
        blank = tree.Name("")
        return tree.rebuilt(
            formula, lambda n: blank if isinstance(n, tree.Name | tree.Quantity) else n
        )

    old, new = pairing.old.formulas, pairing.new.formulas
    for was, now in aligned_formulas(old, new):
        before, after = old.by_origin[was], new.by_origin[now]
        turned = was[-1] != now[-1] and (was[-1] in OPPOSITES or now[-1] in OPPOSITES)
        if now[0] != "questions" and (turned or outline(before) != outline(after)):
            texts = f"{was[-1]}: {to_text(before)}", f"{now[-1]}: {to_text(after)}"
            yield GivenChange(_place(now[:-1]), *texts, kept=False)


def _holders(version: Version) -> list[str | FormulaLeaf]:
    return list(dict.fromkeys((*version.template.parameters, *version.fixed, *version.literals)))


def _named(holder: str | FormulaLeaf) -> str:
    return holder if isinstance(holder, str) else _place(holder.origin)


def _place(origin: Origin) -> str:
    return " › ".join(str(part + 1) if isinstance(part, int) else part for part in origin)


def _described(version: Version, holder: str | FormulaLeaf) -> str:
    if isinstance(holder, FormulaLeaf):
        return _written(version.literals[holder])
    if holder in version.fixed:
        return _written(version.fixed[holder])
    parameter = version.template.parameters.get(holder)
    if parameter is None:
        return "worked out from others"
    if not parameter.count:
        return "a symbol"
    if not parameter.choices:
        least, most = parameter.option(0), parameter.option(parameter.count - 1)
        step = number_text(parameter.step)
        return f"{number_text(least.exact)} to {_written(most)}, in steps of {step}"
    return ", ".join(map(_written, parameter.choices))


def _written(given: Given) -> str:
    return f"{number_text(given.exact)} {unit_text(given.unit)}".strip()
