"""The names of a template that a student is told about. They are the same throughout a layout."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache

from grader.figures import inline
from grader.figures.lettering import plain
from grader.notation import tree
from grader.notation.names import rigidity_parts
from grader.notation.tree import Node, names_in
from grader.results.table import RESULTS, is_property, result_calls, result_of
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.templates.text.markdown import Mentions, mentions
from grader.wording.unstated_results import unstated_calls

_POSITION_KEYS = ("at", "from", "to")


@lru_cache(maxsize=64)
def disclosure_of(template: Template) -> Disclosure:
    return Disclosure(template)


def is_multiple(node: Node) -> bool:
    """Whether it is at most one name times a plain number, as `2*P/3` is."""
    match node:
        case tree.Negation(operand) | tree.Quotient(operand, tree.Number()):
            return is_multiple(operand)
        case tree.Product(factors):
            others = [factor for factor in factors if not isinstance(factor, tree.Number)]
            return len(others) <= 1 and all(map(is_multiple, others))
    return isinstance(node, tree.Name | tree.Number | tree.Quantity)


def with_letters(formula: Node) -> Node:
    """With `A` for `area()`, as in a load that is the beam's own weight."""

    def lettered(node: Node) -> Node:
        entry = result_of(node) if is_property(node) else None
        return tree.Name(f"${entry.letter}$") if entry else node

    return tree.rebuilt(formula, lettered)


class Disclosure:
    def __init__(self, template: Template) -> None:
        self.template = template
        self._names = template.names
        self._lets = template.lets
        self._questions = list(template.questions.values())

    @cached_property
    def _mentions(self) -> list[Mentions]:
        found = [mentions(self.template.statement or "")]
        return found + [mentions(t, inline=True) for q in self._questions for t in q.texts.values()]

    @cached_property
    def printed(self) -> dict[str, list[str | None]]:
        """What the author prints with `{name}`, and in which units."""
        printed: dict[str, list[str | None]] = {}
        for name, unit in (value for each in self._mentions for value in each.values):
            printed.setdefault(name, []).append(unit)
        return printed

    @cached_property
    def _in_maths(self) -> set[str]:
        maths = " ".join(text for each in self._mentions for text in each.maths)
        return {name for name in self.template.dimensions if plain(inline.symbol(name)) in maths}

    @cached_property
    def _printed_lets(self) -> set[str]:
        return self.printed.keys() & self._lets.keys()

    @cached_property
    def _measurements(self) -> set[str]:
        """Printed results, from which the student is to work backward."""
        return {name for name in self._printed_lets if self._names.uses_results(tree.Name(name))}

    @cached_property
    def _kept_symbols(self) -> set[str]:
        names = {name for question in self._questions for name in question.in_terms_of}
        halves = (rigidity_parts(name) or () for name in names - self.template.dimensions.keys())
        return names.union(*halves)

    @cached_property
    def hidden(self) -> set[str]:
        """Those with `shown: false`, and the names in such rows that the author does not print."""
        declared = self.template.declared
        columns = {name for name, p in declared.by_name.items() if p.table in declared.hidden}
        return declared.hidden | (columns - self.printed.keys())

    @cached_property
    def screens(self) -> set[str]:
        """Printed lets that rest on a hidden value. The student is never told their formulas."""
        lets = self._printed_lets - self._measurements
        return {name for name in lets if self._names.used_by(tree.Name(name)) & self.hidden}

    @cached_property
    def secret(self) -> set[str]:
        """Names whose values the student is not told."""
        return self._giving_away | (self.hidden & self.template.dimensions.keys())

    @cached_property
    def _giving_away(self) -> set[str]:
        """Names whose values would give an answer away."""
        secret = set()
        for question in self._questions:
            asked = _without_sign(question.ask)
            if isinstance(asked, tree.Name):
                secret.add(asked.name)
            formulas = self._names.unfolded(question.ask, self._printed_lets)
            used = self._names.used_by(question.ask, self._printed_lets)
            works_forward = used & self._measurements or any(map(result_calls, formulas))
            if self._measurements and not works_forward:
                secret |= used - self._used(self._positions, set())
            secret |= {name for name in _unknowns(formulas) if not self._needs_value(name)}
        secret = (secret & self.template.dimensions.keys()) - self.printed.keys()
        return secret or self._measured_lengths

    @cached_property
    def _measured_lengths(self) -> set[str]:
        """The `a` of `ask: L - a`, when L is printed and a printed result has no other use."""
        found = set()
        for question in self._questions if self._measurements else ():
            ask = self._names.opened(question.ask)
            is_difference = isinstance(ask, tree.Sum) and all(map(is_multiple, ask.terms))
            untold = names_in(ask) - self.printed.keys()
            if is_difference and question.kind == "number" and len(untold) == 1:
                found |= untold & self.template.parameters.keys()
        return found

    @cached_property
    def solves(self) -> dict[str, list[tree.Call]]:
        """The `solve` calls that answers use, by their unknown."""
        found: dict[str, list[tree.Call]] = {}
        formulas = (f for q in self._questions for f in self._names.unfolded(q.ask))
        for node in dict.fromkeys(part for formula in formulas for part in tree.walk(formula)):
            match node:
                case tree.Call("solve", (_, tree.Name(unknown))):
                    found.setdefault(unknown, []).append(node)
        return found

    @cached_property
    def unknowns(self) -> set[str]:
        """The structure's names that the student is to find, which a figure must not betray."""
        parameters = self.template.parameters
        valueless = {name for name in self.solves if name in parameters}
        valueless -= {name for name, parameter in parameters.items() if parameter.count}
        return (self.secret | valueless) & self.structure_names

    @cached_property
    def unknown_positions(self) -> set[str]:
        return self.unknowns & self._used(self._positions, self.screens)

    def _needs_value(self, name: str) -> bool:
        """Whether some answer uses it other than as the unknown of a `solve`."""

        def uses(node: Node) -> bool:
            match node:
                case tree.Call("solve", (_, tree.Name(unknown))) if unknown == name:
                    return False
                case tree.Call(function) if function in RESULTS:
                    return True
                case tree.Name(other) if other in self._lets and other not in self.printed:
                    return other in users
            return node == tree.Name(name) or any(map(uses, tree.children(node)))

        users: set[str] = set()
        for let, formula in self._lets.items():
            if uses(formula):
                users.add(let)
        return any(uses(q.ask) for q in self._questions if name not in q.in_terms_of)

    @cached_property
    def _positions(self) -> list[Node]:
        formulas = []
        for beam in self.template.beams:
            formulas += [beam.length, *beam.points.values(), *(step.end for step in beam.sections)]
            for item in (*beam.steps, *beam.supports, *beam.hinges, *beam.loads):
                formulas += [item.fields[key] for key in _POSITION_KEYS if key in item.fields]
        return list(dict.fromkeys(formulas))

    @cached_property
    def _rigidities(self) -> list[Node]:
        beams = self.template.beams
        formulas = [step.fields["value"] for beam in beams for step in beam.steps]
        formulas += [step.E for beam in beams for step in beam.sections if step.E]
        return [self.as_labelled(formula) for formula in dict.fromkeys(formulas)]

    @cached_property
    def _labelled(self) -> list[Node]:
        """The structure's formulas that are not positions, as its labels have them."""
        formulas = [formula for section in self.template.sections for formula in section.formulas()]
        for beam in self.template.beams:
            formulas += [beam.EA] if beam.EA else []
            formulas += [step.E for step in beam.sections if step.E]
            for item in (*beam.steps, *beam.supports, *beam.loads):
                formulas += [f for key, f in item.fields.items() if key not in _POSITION_KEYS]
        return [self.as_labelled(formula) for formula in dict.fromkeys(formulas)]

    def as_labelled(self, formula: Node) -> Node:
        """A `let` that is a mere multiple, and that the student never meets, is written out."""
        named = self.printed.keys() | self._kept_symbols | self._in_maths | self.secret

        def opened(node: Node) -> Node:
            if not isinstance(node, tree.Name) or node.name in named:
                return node
            definition = self._lets.get(node.name)
            return self.as_labelled(definition) if definition and is_multiple(definition) else node

        return with_letters(tree.rebuilt(formula, opened))

    @cached_property
    def position_names(self) -> set[str]:
        """The symbols of the dimension lines, when those are not plain numbers."""
        kept = (self._kept_symbols | self.secret | self.screens) & self._lets.keys()
        used = self._used(self._positions, kept)
        return used - (self._lets.keys() - kept)

    def _used(self, formulas: Iterable[Node], opaque: set[str]) -> set[str]:
        used = {name for formula in formulas for name in self._names.used_by(formula, opaque)}
        return used & self.template.dimensions.keys()

    @cached_property
    def structure_names(self) -> set[str]:
        """All that the structure needs, short of what lies behind a printed `let`."""
        in_positions = self._used(self._positions, self.screens)
        return self._used(self._labelled, self._printed_lets) | in_positions

    @cached_property
    def _direct(self) -> set[str]:
        return self._used(self._positions, self.screens).union(*map(names_in, self._labelled))

    @cached_property
    def behind_lets(self) -> set[str]:
        """What the structure needs only by way of a `let` that is labelled by its name."""
        return self.structure_names - self._direct

    @cached_property
    def definitions(self) -> list[str]:
        """The structure's lets whose formulas are given, since the author does not explain them."""
        in_labels = self._used(self._labelled, self._printed_lets)
        wanted = set().union(*map(names_in, self._labelled))
        definitions = []
        for name in reversed(self._lets):
            if name not in wanted or name not in in_labels or name in self.printed:
                continue
            own = self._used([tree.Name(name)], self._printed_lets) - self._direct
            own -= self._lets.keys() - self._printed_lets
            explained = bool(self.template.statement and own) and all(map(self._is_mentioned, own))
            if "x" in self._names.used_by(tree.Name(name)):
                explained = False
            if not explained and not (name in self.secret and self._has_authored_prompt(name)):
                definitions.append(name)
                wanted |= names_in(self._lets[name])
        return definitions[::-1]

    def _is_mentioned(self, name: str) -> bool:
        parameter = self.template.parameters.get(name)
        in_row = parameter is not None and parameter.table in self.printed
        return in_row or name in self.printed or name in self._in_maths

    def _has_authored_prompt(self, name: str) -> bool:
        return any(q.prompt and _without_sign(q.ask) == tree.Name(name) for q in self._questions)

    @cached_property
    def known_lets(self) -> set[str]:
        """Those that a generated prompt may use by name, without defining them."""
        return self._printed_lets | self._used(self._labelled, self._printed_lets)

    def names_in_prompt(self, question: Question) -> set[str]:
        """The parameters and lets that a question's generated wording and notes use."""
        worded: list[Node] = [tree.Call("deflection", (end,)) for end in question.over or ()]
        if question.prompt is None:
            worded.append(question.ask)
        # A note calls the beam's length "the right end", and so needs no symbol for it.
        ends = [beam.length for beam in self.template.beams if len(self.template.beams) == 1]
        for call in self.unstated_in(question):
            named = tuple(part for part in call.arguments if part not in ends)
            worded.append(tree.Call(call.function, named))
        names: set[str] = set()
        for node in worded:
            for formula in self._names.unfolded(node, self.known_lets):
                names |= self._outside_points(formula)
        return names & self.template.dimensions.keys()

    def unstated_in(self, question: Question) -> list[tree.Call]:
        """The results that a note must name, because the author's prompt does not place them."""
        return self._unstated[question.name]

    @cached_property
    def _unstated(self) -> dict[str, list[tree.Call]]:
        told = self._printed_lets
        return {q.name: unstated_calls(self.template, q, told) for q in self._questions}

    def _outside_points(self, node: Node) -> set[str]:
        if isinstance(node, tree.Name):
            return {node.name}
        parts = tree.children(node)
        if isinstance(node, tree.Call) and node.function in RESULTS:
            points = self._names.points
            parts = tuple(p for p in parts if not (isinstance(p, tree.Name) and p.name in points))
        return set().union(*map(self._outside_points, parts))

    @cached_property
    def by_symbol(self) -> set[str]:
        """Names that the student meets as symbols, so that the figure must say what they mean."""
        names = self._kept_symbols | self._in_maths | self._giving_away
        names |= self.hidden & self.structure_names
        names |= {
            name for name, parameter in self.template.parameters.items() if not parameter.count
        }
        names |= {name for question in self._questions for name in self.names_in_prompt(question)}
        formulas = [formula for formula in self._labelled if not is_multiple(formula)]
        formulas += self._rigidities + [self._lets[name] for name in self.definitions]
        names = names.union(*map(names_in, formulas))
        # Conditions are typed at positions such as `L`.
        if names & self.position_names or any(q.kind == "conditions" for q in self._questions):
            names |= self.position_names
        return names & self.template.dimensions.keys()

    @cached_property
    def rows(self) -> dict[str, list[str]]:
        """The tables that the caption names, with the properties that it lists."""
        rows = {}
        has_figure = self.template.beams or self.template.sections
        for table in self.template.declared.tables if has_figure else ():
            columns = [name for name, p in self.template.parameters.items() if p.table == table]
            is_used = columns and (table in self.printed or self.structure_names & {*columns})
            # A label can be looked up, so it would give a secret property away.
            if is_used and table not in self.hidden and not self.secret.intersection(columns):
                rows[table] = columns
        return rows

    @cached_property
    def supplied(self) -> list[str]:
        """The parameters whose values the figure, its caption or generated wording gives."""
        names = self.structure_names.union(*self.rows.values())
        names = names.union(
            *(self.names_in_prompt(q) - set(q.in_terms_of) for q in self._questions)
        )
        if self.template.statement is None:
            names |= self._used((q.ask for q in self._questions), self._printed_lets)
        return [
            name
            for name, parameter in self.template.parameters.items()
            if name in names and parameter.count and name not in self.secret
        ]


def _without_sign(node: Node) -> Node:
    match node:
        case tree.Negation(operand) | tree.Call("abs", (operand,)):
            return _without_sign(operand)
    return node


def _unknowns(formulas: Iterable[Node]) -> Iterator[str]:
    for node in (part for formula in formulas for part in tree.walk(formula)):
        match node:
            case tree.Call("solve", (_, tree.Name(unknown))):
                yield unknown
