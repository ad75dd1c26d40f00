"""How two versions of a template differ: for the instructor, and for one student's marks."""

from __future__ import annotations

from collections.abc import Iterator

from grader.authoring.corrections.alignment import STRUCTURE_SECTIONS, Term
from grader.authoring.corrections.given_change import GivenChange
from grader.authoring.corrections.keeping import is_kept, value_in
from grader.authoring.corrections.pairing import pairing_of
from grader.authoring.corrections.version import Version, are_equal
from grader.authoring.parameters import Given
from grader.authoring.template import Template
from grader.authoring.variant import Variant
from grader.notation import tree
from grader.notation.plain_text import number_text
from grader.notation.printing import unit_text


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
    rebuilt = any(
        term not in pairing.sources.values() for term in _in_structure(before)
    ) or not all(
        _same_value(old, pairing.sources.get(term), new, term) for term in _in_structure(after)
    )
    return {
        now
        for was, now in pairing.questions.items()
        if unseen & after.names_behind(now)
        or withdrawn & before.names_behind(was)
        or (rebuilt and new.template.names.uses_results(new.template.questions[now].ask))
    }


def _in_structure(version: Version) -> list[Term]:
    literals = version.literals.items()
    return [t for t, given in literals if t.origin[0] in STRUCTURE_SECTIONS and given.exact]


def _same_value(old: Variant, source: str | Term | None, new: Variant, holder: str | Term) -> bool:
    if source is None:
        return False
    before, after = value_in(old, source), value_in(new, holder)
    if before and after:
        return are_equal(before, after)
    if isinstance(source, Term) or isinstance(holder, Term):
        return False
    with old.template.reporting(("let", source)), new.template.reporting(("let", holder)):
        return bool(old.scope().value(tree.Name(source)) == new.scope().value(tree.Name(holder)))


def _holders(version: Version) -> list[str | Term]:
    return list(dict.fromkeys((*version.template.parameters, *version.fixed, *version.literals)))


def _named(holder: str | Term) -> str:
    if isinstance(holder, str):
        return holder
    return " › ".join(str(part + 1) if isinstance(part, int) else part for part in holder.origin)


def _described(version: Version, holder: str | Term) -> str:
    if isinstance(holder, Term):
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
