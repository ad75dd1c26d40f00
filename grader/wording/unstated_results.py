"""Finds the results that an author's prompt relies on without saying where they are taken.

Prose cannot be understood, so the test is strict: a needless note costs a line, and a missing one
costs a mark.
"""

import re
from collections.abc import Collection, Iterator
from fractions import Fraction

from grader.figures import inline
from grader.figures.annotation import point_name
from grader.figures.lettering import plain
from grader.notation import tree
from grader.notation.printing.formats import to_text
from grader.notation.tree import Node
from grader.results.table import RESULTS
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.templates.text import markdown

_IN_WORDS = {
    2: "half|halve[sd]?|twice|doubles?",
    3: "third|three times|triples?",
    4: "quarter|four times",
}
_HEIGHTS = {"top": "top|upper", "bottom": "bottom|underside|lower", "centroid": "neutral axis"}


def unstated_calls(
    template: Template, question: Question, told: Collection[str]
) -> list[tree.Call]:
    """`told` are the lets that the student is given, and so need not work out."""
    if question.prompt is None or question.kind not in ("number", "formula"):
        return []
    return list(dict.fromkeys(_Search(template, question, told).calls()))


def asked_by(template: Template, node: Node, besides: Question) -> int | None:
    """The number of another question whose answer is this formula."""
    opened = template.names.opened
    for number, other in enumerate(template.questions.values(), 1):
        if other is not besides and opened(other.ask) == opened(node):
            return number
    return None


def _words(source: str | None) -> str:
    """Plain text, with `‹L›` where a value is printed."""
    text = markdown.render(source or "", lambda name, _: f"‹{name}›").text
    return " ".join(text.split())


def _has(text: str, phrase: str) -> bool:
    """As a whole: `4 m` is not in `14 mm`, nor `L` in `L/2`."""
    spaced = r"\s*".join(map(re.escape, phrase.split()))
    return bool(re.search(rf"(?<![\w./]){spaced}(?![\w/]|\.[0-9])", text))


class _Search:
    def __init__(self, template: Template, question: Question, told: Collection[str]) -> None:
        self._template = template
        self._names = template.names
        self._question = question
        self._opaque = {*told, *question.in_terms_of}
        self._prompt = _words(question.prompt)
        self._page = f"{_words(template.statement)} {self._prompt}"

    def calls(self) -> Iterator[tree.Call]:
        ask = self._question.ask
        pending, seen = [(ask, self._prompt)], set(self._opaque)
        for node, text in pending:
            parts = tree.children(node)
            match node:
                case tree.Name(name) if name in self._names.lets and name not in seen:
                    seen.add(name)
                    parts = (self._names.lets[name],)
                case tree.Call("solve", (condition, _)):
                    is_part = node != self._names.opened(ask)
                    if is_part and asked_by(self._template, node, self._question):
                        continue
                    # A condition to be met is as often in the statement as in the prompt.
                    parts, text = (condition,), self._page
                    if not all(map(self._states_target, tree.children(condition))):
                        yield node
                        continue
                case tree.Call(function) if function in RESULTS:
                    if not self._states(node, text):
                        yield node
                        continue
                    parts = tuple(part for part in parts if not self._is_point(part))
            pending += [(part, text) for part in parts]

    def _states(self, call: tree.Call, text: str) -> bool:
        entry, given = RESULTS[call.function], RESULTS[call.function].signature.given
        if call.arguments and entry.signature.is_range:
            # Two names in a sentence are not yet a range, so a range is always spelt out.
            return False
        return (
            (not entry.is_position or _has(text, "from"))
            and all(self._states_position(node, text) for node in given(call, "position"))
            and all(_has(text, f"{to_text(side)} of") for side in given(call, "side"))
            and all(self._states_height(node, text) for node in given(call, "height"))
            and all(self._states_value(count, self._page) for count in given(call, "count"))
            and self._states_member(call, text)
        )

    def _is_point(self, node: Node) -> bool:
        return isinstance(node, tree.Name) and node.name in self._names.points

    def _states_position(self, node: Node, text: str) -> bool:
        if isinstance(node, tree.Name) and (point := self._names.points.get(node.name)):
            without_articles = re.sub(r"(^|[.?!:] )A (?=\S)", " ", text)
            return _has(without_articles, plain(point_name(point.name)))
        if node == tree.Name("x") or self._names.uses_results(node):
            return True
        if len(self._template.beams) == 1:
            if node == self._template.beams[0].length and _has(text, "right end"):
                return True
            if isinstance(node, tree.Number) and _has(text, "left end"):
                return True
        return self._states_value(node, text)

    def _states_height(self, node: Node, text: str) -> bool:
        if isinstance(node, tree.Call) and (words := _HEIGHTS.get(node.function)):
            return bool(re.search(rf"\b(?:{words})\b", text))
        return self._states_value(node, text)

    def _states_value(self, node: Node, text: str) -> bool:
        if isinstance(node, tree.Name):
            return f"‹{node.name}›" in text
        return _has(text, plain(inline.formula(node)))

    def _states_member(self, call: tree.Call, text: str) -> bool:
        names, beams = self._names, self._template.beams
        nodes = (*call.arguments, *(self._question.over or ()))
        named = [n for node in nodes for n in sorted(tree.names_in(node)) if n in names.points]
        if len(beams) == 1 or not named:
            return True
        point = names.points[named[0]]
        is_plain = bool(call.arguments) and self._is_point(call.arguments[0])
        needs_member = point.name in names.ambiguous or RESULTS[call.function].always_names_member
        return (is_plain and not needs_member) or _has(text, beams[point.member].name)

    def _states_target(self, side: Node) -> bool:
        """Whether the page has the numbers of a target such as `5 mm` or `L/360`."""
        if isinstance(side, tree.Name) and side.name in self._opaque:
            return True
        factors = list(_factors(self._names.opened(side)))
        literals = [each for each in factors if isinstance(each, tree.Number | tree.Quantity)]
        if len(factors) - len(literals) > 1:
            # The numbers of a longer formula are the theory's, which the student is to know.
            return True
        return all(self._states_number(each.value) for each in literals)

    def _states_number(self, value: Fraction) -> bool:
        digits = re.escape(plain(inline.number(value)))
        pattern = rf"(?<![0-9.]){digits}(?!\.?[0-9])"
        if words := _IN_WORDS.get(value.numerator if value.denominator == 1 else 0):
            pattern += rf"|\b(?:{words})\b"
        return value in (0, 1) or bool(re.search(pattern, self._page))


def _factors(node: Node) -> Iterator[Node]:
    if isinstance(node, tree.Negation | tree.Product | tree.Quotient):
        for part in tree.children(node):
            yield from _factors(part)
    else:
        yield node
