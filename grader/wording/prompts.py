"""Words a question from its `ask`: a whole prompt, or what one leaves out. All is label markup."""

from __future__ import annotations

import math

from grader.figures import inline
from grader.figures.annotation import point_name
from grader.figures.description import listed, member_name, member_noun
from grader.figures.lettering import plain
from grader.figures.scene import Scene
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.errors import MechanicsError
from grader.notation import tree
from grader.notation.printing.formats import to_text
from grader.notation.tree import Node
from grader.results.entry import ArgumentWords, Entry, SectionResult
from grader.results.rounding import ROUNDINGS, as_rounding
from grader.results.sections import HEIGHT_NOUNS
from grader.results.table import RESULTS, result_of
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.wording.givens import Givens, take_sentence
from grader.wording.unstated_results import asked_by

_SHORT_CLAUSE = 44
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")


def _subscript(entry: Entry, call: tree.Call, points: str) -> str:
    if entry.maximum_of or (isinstance(entry, SectionResult) and entry.peak):
        return ("max", "sag", "hog")[entry.sense]
    if entry.is_position:
        # A bare x is the coordinate.
        return "".join(map(to_text, entry.signature.given(call, "count"))) or "1"
    return points


class Places:
    """Names positions and members as the figure does."""

    def __init__(self, template: Template, scene: Scene | None) -> None:
        self._template = template
        self.scene = scene
        self._bars = scene.bars if scene else ()

    def point(self, node: Node) -> str | None:
        points = self._template.names.points
        if isinstance(node, tree.Name) and node.name in points:
            return point_name(points[node.name].name)
        return None

    def name(self, node: Node) -> str | None:
        """None for a position that is neither a point nor an end."""
        if point := self.point(node):
            return point
        beams = self._template.beams
        if len(beams) == 1 and beams[0].direction == "right":
            if node == beams[0].length:
                return "the right end"
            if isinstance(node, tree.Number) and not node.value:
                return "the left end"
        return None

    def is_unique(self, node: Node) -> bool:
        """Whether it is a point whose name alone tells which member is meant."""
        names = self._template.names
        point = names.points.get(node.name) if isinstance(node, tree.Name) else None
        return point is not None and point.name not in names.ambiguous

    def formula(self, node: Node) -> str:
        """In a longer formula a point stands for its distance from the start."""

        def with_distance(part: Node) -> Node:
            is_value = isinstance(part, tree.Name) and part.name in self._template.dimensions
            if (point := self.point(part)) and not is_value:
                return tree.Name(f"$x_{{{plain(point)}}}$")
            return part

        return inline.formula(tree.rebuilt(node, with_distance))

    def member_of(self, *nodes: Node) -> int | None:
        """None when there is only one, or the positions do not say."""
        points = self._template.names.points
        named = (name for node in nodes for name in sorted(tree.names_in(node)) if name in points)
        members = [points[name].member for name in named]
        return members[0] if members and len(self._bars) > 1 else None

    def member(self, *nodes: Node) -> str:
        index = self.member_of(*nodes)
        if index is None:
            return ""
        return f"{member_noun(self._bars[index])} {member_name(self._bars[index])}"

    def start(self, *nodes: Node) -> str:
        if not self._bars:
            return ""
        bar = self._bars[self.member_of(*nodes) or 0]
        if bar.stations[0].names:
            return bar.stations[0].names[0]
        return "the left end" if bar.is_level else "its start"


class Asker:
    def __init__(self, question: Question, givens: Givens, places: Places) -> None:
        self._question = question
        self.givens = givens
        self.places = places
        self._disclosure = givens.disclosure
        self._template = givens.disclosure.template
        self._symbols: dict[Node, str] = {}
        self._meanings: list[str] = []
        self._used: set[str] = set()

    def prompt(self) -> str:
        question = self._question
        text = f"Find {self._phrase(self._opened(question.ask))}"
        manner = ["as a function of $x$"] if question.of_x else []
        if question.in_terms_of:
            manner.append(f"in terms of {listed(list(map(inline.symbol, question.in_terms_of)))}")
        if question.unit in ("percent", "%"):
            manner.append("as a percentage")
        if manner:
            text += (", " if len(plain(text)) > _SHORT_CLAUSE else " ") + ", ".join(manner)
        if self._meanings:
            text += f", where {listed(self._meanings)}"
        return f"{text}. {take_sentence(self._unstated())}".strip()

    def reference(self) -> str:
        """A sentence that places the results which the author's prompt does not."""
        calls = self._disclosure.unstated_in(self._question)
        if not calls:
            return ""
        is_whole = calls == [self._template.names.opened(self._question.ask)]
        nouns = listed(list(dict.fromkeys(map(self._noun, calls))))
        return f"This refers to {nouns}." if is_whole else f"The answer depends on {nouns}."

    def definitions(self) -> list[str]:
        """Sentences on the symbols that `reference` and `place` have brought in."""
        meanings = f"Here {listed(self._meanings)}." if self._meanings else ""
        return [each for each in (meanings, take_sentence(self._unstated())) if each]

    def comparison(self, left: Node, relation: str, right: Node) -> str:
        """A clause such as `the greatest bending stress is at most 160 MPa`."""
        first, second = (
            self._in_words(self._opened(side)) or self._value_or_formula(side)
            for side in (left, right)
        )
        return f"{first} is {relation} {second}"

    def place(self, node: Node) -> str:
        if point := self.places.point(node):
            return point
        is_noted = self._question.prompt is not None
        if (name := self.places.name(node)) and not (is_noted and isinstance(node, tree.Quantity)):
            return name
        if number := self._asked_elsewhere(node):
            self._used |= self._template.names.used_by(node)
            # Pages letter the questions and files number them; an ordinal suits both.
            which = f"the {_ORDINALS[number - 1]} question" if number <= 8 else f"question {number}"
            return f"the position that {which} asks for"
        return f"$x$ = {self._formula(node)}"

    def _asked_elsewhere(self, node: Node) -> int | None:
        """The number of a question whose answer would be given away by this position's formula."""
        template = self._template
        if not tree.names_in(node) or (
            isinstance(node, tree.Name) and not self._is_private(node.name)
        ):
            return None
        if number := asked_by(template, node, self._question):
            return number
        scope = self.givens.variant.scope()
        for number, other in enumerate(template.questions.values(), 1):
            ask = template.names.opened(other.ask)
            is_place = (entry := result_of(ask)) and entry.is_position
            if is_place and self._question.prompt and not (other is self._question or other.over):
                try:
                    here, there = (
                        approximate(scope.value(each), scope.region.typical) for each in (node, ask)
                    )
                except MechanicsError:
                    continue
                if math.isclose(here, there):
                    return number
        return None

    def _unstated(self) -> list[str]:
        """The values of names in the prompt that the figure does not give."""
        names = self._used - self._disclosure.structure_names - set(self._question.in_terms_of)
        return [
            self.givens.equation(name)
            for name in self._template.dimensions
            if name in names and self.givens.of(name)
        ]

    def _opened(self, node: Node) -> Node:
        """A `let` that means nothing to the student gives way to its formula."""
        while isinstance(node, tree.Name) and self._is_private(node.name):
            node = self._template.lets[node.name]
        return node

    def _is_private(self, name: str) -> bool:
        known = self._disclosure.known_lets | set(self._question.in_terms_of)
        return name in self._template.lets and name not in known

    def _phrase(self, node: Node) -> str:
        return self._in_words(node) or self._formula(node)

    def _in_words(self, node: Node) -> str | None:
        match node:
            case tree.Call("abs", (inside,)) if words := self._in_words(self._opened(inside)):
                return f"the size of {words}"
            case tree.Call(name, (value, *_)) if name in ROUNDINGS:
                return f"{self._phrase(self._opened(value))}, {self.rounding(node)}"
            case tree.Sum((tree.Call() as first, tree.Negation(tree.Call() as second))):
                if result_of(first) and result_of(second):
                    return f"{self._noun(first)} minus {self._noun(second)}"
            case tree.Quotient(tree.Call() as first, tree.Call() as second):
                if result_of(first) and result_of(second):
                    return f"the ratio of {self._noun(first)} to {self._noun(second)}"
            case tree.Quotient(tree.Call() as first, tree.Name(name)) if result_of(first):
                if not self._is_private(name):
                    return f"{self._noun(first)} divided by {self._formula(tree.Name(name))}"
            case tree.Product((*factors, tree.Call() as last)) if result_of(last):
                if all(isinstance(factor, tree.Name | tree.Number) for factor in factors):
                    return f"{self._formula(tree.Product(tuple(factors)))} times {self._noun(last)}"
            case tree.Call() if result_of(node) or node.function == "solve":
                return self._noun(node)
        return None

    def rounding(self, call: tree.Call) -> str:
        steps = [f"multiple of {self._value_or_formula(step)}" for step in call.arguments[1:]]
        return f"rounded {ROUNDINGS[call.function]} to a {''.join(steps) or 'whole number'}"

    def _noun(self, call: tree.Call) -> str:
        if call.function == "solve":
            return self._solved(call)
        entry, places = RESULTS[call.function], self.places
        signature, positions = entry.signature, entry.signature.given(call, "position")
        over = self._question.over if self._question.over and signature.follows_over else ()
        words = ArgumentWords(
            places=["" if each == tree.Name("x") else self.place(each) for each in positions],
            unique=list(map(places.is_unique, positions)),
            side="".join(map(to_text, signature.given(call, "side"))),
            count="".join(map(self._value_or_formula, signature.given(call, "count"))),
            member=places.member(*call.arguments, *over),
            start=places.start(*call.arguments, *over),
            height="".join(map(self._height, signature.given(call, "height"))),
            part="".join(map(to_text, signature.given(call, "part"))),
            section=self._section_noun(),
        )
        return entry.phrase(entry.noun, words)

    def _height(self, node: Node) -> str:
        match self._opened(node):
            case tree.Call(name, ()) if name in HEIGHT_NOUNS:
                return HEIGHT_NOUNS[name]
            case tree.Sum((tree.Call(name, ()), tree.Negation(drop))) if name in HEIGHT_NOUNS:
                return f"a level {self._value_or_formula(drop)} below {HEIGHT_NOUNS[name]}"
            case tree.Sum((tree.Call(name, ()), rise)) if name in HEIGHT_NOUNS:
                return f"a level {self._value_or_formula(rise)} above {HEIGHT_NOUNS[name]}"
        return f"a level {self._value_or_formula(node)} above the underside"

    def _section_noun(self) -> str:
        parts = self._template.section_parts
        if len({part.fields["E"] for part in parts if "E" in part.fields}) > 1:
            return "cross-section, transformed to the material of its first part,"
        return "cross-section"

    def _solved(self, call: tree.Call) -> str:
        condition, unknown = call.arguments
        left, right = tree.children(condition)
        equals = "equals"
        if isinstance(right, tree.Number) and not right.value:
            equals, target = "is", "zero"
        subject = self._in_words(self._opened(left))
        if subject is None:
            subject, equals = self._formula(left), "="
            target = self._value_or_formula(right)
        elif equals != "is":
            target = self._in_words(self._opened(right)) or self._value_or_formula(right)
        return f"the value of {inline.formula(unknown)} for which {subject} {equals} {target}"

    def _value_or_formula(self, node: Node) -> str:
        size = node.operand if isinstance(node, tree.Negation) else node
        if isinstance(size, tree.Name) and size.name not in self._question.in_terms_of:
            value = self.givens.of(size.name)
            if value and value[0].isdigit():
                return value if size is node else f"−{value}"
        return self._formula(node)

    def _formula(self, node: Node) -> str:
        """With a symbol for each result, whose meaning the prompt then gives."""
        return self.places.formula(self._with_symbols(node))

    def _with_symbols(self, node: Node) -> Node:
        if isinstance(node, tree.Call) and (result_of(node) or node.function == "solve"):
            if node not in self._symbols:
                self._symbols[node] = self._new_symbol(node)
                self._meanings.append(f"{self._symbols[node]} is {self._noun(node)}")
            return tree.Name(self._symbols[node])
        if rounding := as_rounding(node):
            if node not in self._symbols:
                self._symbols[node] = self._new_symbol(rounding)
                self._meanings.append(f"{self._symbols[node]} is {self._phrase(node)}")
            return tree.Name(self._symbols[node])
        if isinstance(node, tree.Name) and self._is_private(node.name):
            if node not in self._symbols:
                self._symbols[node] = symbol = inline.symbol(node.name)
                formula = self._opened(node)
                words = self._in_words(formula)
                meaning = f"is {words}" if words else f"= {self._formula(formula)}"
                self._meanings.append(f"{symbol} {meaning}")
            return node
        if isinstance(node, tree.Name):
            self._used.add(node.name)
        return tree.with_children(node, tuple(map(self._with_symbols, tree.children(node))))

    def _new_symbol(self, call: tree.Call) -> str:
        points = [self.places.point(argument) for argument in call.arguments]
        subscript = "".join(plain(point) for point in points if point)
        if entry := result_of(call):
            letter, subscript = entry.letter, _subscript(entry, call, subscript)
        elif as_rounding(call):
            letter, subscript = "n", ""
        else:
            letter, subscript = plain(inline.formula(call.arguments[1])), ""
        taken = {*self._symbols.values(), *map(inline.symbol, self._template.dimensions)}
        symbol = f"${letter}_{{{subscript}}}$" if subscript else f"${letter}$"
        count = 0
        while symbol in taken:
            count += 1
            symbol = f"${letter}_{{{subscript}{',' * bool(subscript)}{count}}}$"
        return symbol
