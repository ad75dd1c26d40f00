"""Pairs the names, quantities and questions of two versions of a template."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import product

from grader.corrections.alignment import FormulaLeaf, aligned_placeholders, aligned_terms
from grader.corrections.version import Version, version_of
from grader.notation import tree
from grader.notation.tree import Node
from grader.results.table import result_calls
from grader.templates.questions import Question
from grader.templates.template import Template

# Two names that trade places in the structure alone are a correction. If they also trade their
# ranges, or their places in the statement, they have been renamed.
_SAME_NAME = _SAME_RANGE = 2.0
_SAME_PLACE_IN_TEXT = 2.0
_SAME_PLACE_IN_FORMULAS = 3.0


@lru_cache(maxsize=128)
def pairing_of(old: Template, new: Template) -> Pairing:
    return Pairing(version_of(old), version_of(new))


class Pairing:
    def __init__(self, old: Version, new: Version) -> None:
        self.old = old
        self.new = new
        self._terms = aligned_terms(old.formulas, new.formulas)

    @cached_property
    def names(self) -> dict[str, str]:
        """The new name of each parameter and let that is still there."""
        before, after = self.old.template.dimensions, self.new.template.dimensions
        in_formulas = _shares(
            (first.node.name, second.node.name)
            for first, second in self._terms
            if isinstance(first.node, tree.Name) and isinstance(second.node, tree.Name)
        )
        in_text = _shares(
            pair
            for origin, text in self.old.texts.items()
            for pair in aligned_placeholders(text, self.new.texts.get(origin, ""))
        )
        likeness = {
            (old, new): _SAME_NAME * (old == new)
            + _SAME_RANGE * self._declared_alike(old, new)
            + _SAME_PLACE_IN_TEXT * in_text.get((old, new), 0)
            + _SAME_PLACE_IN_FORMULAS * in_formulas.get((old, new), 0)
            for old, new in product(before, after)
            if before[old] == after[new]
        }
        names: dict[str, str] = {}
        for old, new in sorted(likeness, key=lambda pair: -likeness[pair]):
            if likeness[old, new] and old not in names and new not in names.values():
                names[old] = new
        return names

    def _declared_alike(self, old: str, new: str) -> bool:
        first, second = self.old.template.parameters.get(old), self.new.template.parameters.get(new)
        if first is None or second is None:
            return False
        return replace(first, name=new, table=second.table) == second

    @cached_property
    def sources(self) -> dict[str | FormulaLeaf, str | FormulaLeaf]:
        """For each name and written quantity of the new version, what it was in the old."""
        sources: dict[str | FormulaLeaf, str | FormulaLeaf] = {
            new: old for old, new in self.names.items()
        }
        for first, second in self._terms:
            was, now = _holder(first, self.old), _holder(second, self.new)
            if was is None or now is None or was in self.names or now in sources:
                continue
            if _dimension(was, self.old) == _dimension(now, self.new):
                sources[now] = was
        return sources

    @cached_property
    def questions(self) -> dict[str, str]:
        """The new name of each question that is still there."""
        before, after = self.old.template.questions, self.new.template.questions
        names: dict[str, str] = {}
        for old, new in self._candidates(before, after):
            if old not in names and new not in names.values():
                names[old] = new
        return names

    def _candidates(
        self, before: dict[str, Question], after: dict[str, Question]
    ) -> Iterator[tuple[str, str]]:
        """The likeliest first. A question keeps its name unless another has plainly taken it."""
        alike = [
            (old, new)
            for old, new in product(before, after)
            if self._ask_alike(before[old], after[new])
        ]
        yield from (pair for pair in alike if pair[0] == pair[1])
        yield from (pair for pair in alike if before[pair[0]].prompt == after[pair[1]].prompt)
        yield from ((name, name) for name in before if name in after)
        yield from alike
        for old, new in product(before, after):
            if self._corrected_alike(before[old], after[new]):
                yield old, new

    def asks_anew(self, name: str) -> bool:
        """Whether a question now reads differently because it asks for something else."""
        old = self.old.template.questions[name]
        new = self.new.template.questions[self.questions[name]]
        ask = self._renamed(old.ask)
        if old.prompt:
            return old.prompt != new.prompt and (ask, old.gist) != (new.ask, new.gist)
        return set(result_calls(ask)) != set(result_calls(new.ask))

    def _ask_alike(self, old: Question, new: Question) -> bool:
        return (old.kind, old.gist, self._renamed(old.ask)) == (new.kind, new.gist, new.ask)

    def _corrected_alike(self, old: Question, new: Question) -> bool:
        """Whether a question was renamed and had its formula mended, both at once."""
        if old.prompt and old.prompt == new.prompt:
            return True
        results = set(result_calls(new.ask))
        same_results = bool(results) and results == set(result_calls(self._renamed(old.ask)))
        return same_results and (old.kind, old.dimension) == (new.kind, new.dimension)

    def _renamed(self, formula: Node) -> Node:
        names = self._points | self.names

        def renamed(node: Node) -> Node:
            return (
                tree.Name(names.get(node.name, node.name)) if isinstance(node, tree.Name) else node
            )

        return tree.rebuilt(formula, renamed)

    @cached_property
    def _points(self) -> dict[str, str]:
        before, after = self.old.template.names.points, self.new.template.names.points
        gone = [name for name in before if name not in after]
        return dict(zip(gone, (name for name in after if name not in before), strict=False))


def _shares(pairs: Iterable[tuple[str, str]]) -> dict[tuple[str, str], float]:
    """Of the places where a new name stands, the share that each old name had."""
    counts = Counter(pairs)
    totals = Counter(new for _, new in counts.elements())
    return {pair: count / totals[pair[1]] for pair, count in counts.items()}


def _holder(term: FormulaLeaf, version: Version) -> str | FormulaLeaf | None:
    if isinstance(term.node, tree.Name):
        return term.node.name if term.node.name in version.template.dimensions else None
    return term if term in version.literals else None


def _dimension(holder: str | FormulaLeaf, version: Version) -> object:
    if isinstance(holder, str):
        return version.template.dimensions[holder]
    return version.literals[holder].measure.dimension
