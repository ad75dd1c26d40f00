"""One part of a solution: the working in one scope, and the author's formulas evaluated by it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from sympy import Expr

from grader.mechanics.curves.curve import order_of
from grader.mechanics.exact.algebra import simplified
from grader.mechanics.exact.scalars import exact
from grader.mechanics.model.structure import Place, X, symbol
from grader.mechanics.queries import Stretch
from grader.notation import tree
from grader.notation.dimensions import FORCE, LENGTH, PURE, Dimension
from grader.notation.names import GREEK, head_and_subscript
from grader.notation.tree import Call, Name, Node
from grader.results.entry import Arguments, SectionResult
from grader.results.rounding import ROUNDINGS
from grader.results.table import RESULTS
from grader.solutions.catalogue import EXACT, GENERAL
from grader.solutions.gaps import settled_model
from grader.solutions.method import Method
from grader.solutions.results import Findings, Found, Named
from grader.solutions.sections.findings import SectionFindings
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Sheet, Stage
from grader.solutions.sheet.values import Writer, with_unit
from grader.solutions.steps.working import Working
from grader.templates.dimension_check import DimensionCheck
from grader.variants.positions import arguments_of
from grader.variants.scope import Scope
from grader.wording.disclosure import disclosure_of
from grader.worked import idioms
from grader.worked.problem import (
    problem_of,
    section_units,
    vocabulary_of,
)


class PartWorking:
    def __init__(
        self,
        scope: Scope,
        method: type[Method],
        sheet: Sheet,
        units: tuple[str, str] | None,
        solve: Callable[[PartWorking, Node, Node, Node, str], Found],
    ) -> None:
        self.solve = solve
        self.scope = scope
        self.sheet = sheet
        self.units = units
        self.method = method
        self._template = scope.template
        self.write = Writer(vocabulary_of(scope, units), sheet)
        self.found: dict[str, Found] = {}
        """By the names that stand for them in an expanded formula."""
        self._expanded: dict[tuple[Node, Stretch | None], Node] = {}
        self._worked: dict[tuple[str, Arguments], Named] = {}
        self.screens = disclosure_of(scope.template).screens
        """Lets that the student is given as values, since their formulas are hidden."""
        self.lets_shown: set[str] = set()

    def beside(self, scope: Scope, sheet: Sheet | None = None) -> PartWorking:
        """The same method, with other values."""
        return PartWorking(scope, self.method, sheet or self.sheet, self.units, self.solve)

    @cached_property
    def findings(self) -> Findings:
        work = Working(settled_model(problem_of(self.scope, self.write.vocabulary)), self.sheet)
        method = self.method
        if method.obstacle(work.model, work.equilibrium):
            # With these values, other gaps close than those for which the method was offered.
            method = EXACT[GENERAL]
        return Findings(method(work))

    @cached_property
    def sections(self) -> SectionFindings:
        """In millimetres or inches, unless a symbol ties the numbers to the beam's own units."""
        write = self.write
        if not self.scope.open_names:
            units = section_units(write.unit(FORCE).text, write.unit(LENGTH).text)
            write = Writer(vocabulary_of(self.scope, units), self.sheet)
        return SectionFindings(self.scope.sections, self.sheet, write, lambda: self.findings)

    def expand(self, formula: Node, over: Stretch | None) -> Node:
        """Works out what the formula asks of the structure, and puts names in place of that."""
        if (formula, over) not in self._expanded:
            self._expanded[formula, over] = self._expand(formula, over)
        return self._expanded[formula, over]

    def _expand(self, formula: Node, over: Stretch | None) -> Node:
        scope = self.scope
        match formula:
            case Name(name) if name in self._template.lets and name not in {
                *scope.symbols,
                *scope.values,
                *self.screens,
            }:
                return self._let(name, over)
            case Call("solve", (tree.Comparison(_, (left, right)), Name(name))):
                found = self.solve(self, formula, left, right, name)
                return self._stand_in(self._told_apart(found, formula))
            case Call(name) if name in RESULTS:
                return self._stand_in(self._result(formula, over))
            case Call(name) if name in ROUNDINGS:
                return self._stand_in(self._rounded(formula, over))
        if rescaled := self._rescaled(formula, over):
            return rescaled
        parts = tuple(self.expand(part, over) for part in tree.children(formula))
        return maths.with_parts(formula, parts)

    def _told_apart(self, found: Found, call: Call) -> Found:
        """One unknown may be solved for under several conditions, as for bending and for shear."""
        template = self._template
        asked = (node for q in template.questions.values() for node in tree.walk(q.ask))
        written = [*asked, *(node for let in template.lets.values() for node in tree.walk(let))]
        rivals = [
            node
            for node in dict.fromkeys(written)
            if isinstance(node, Call)
            and node.function == "solve"
            and node.arguments[1] == found.name
        ]
        if len(rivals) < 2 or call not in rivals or call in template.lets.values():
            return found
        label = maths.subscripted(found.name, str(rivals.index(call) + 1))
        self.sheet.say(f"Call this value {maths.inline(label)}.")
        return replace(found, name=label)

    def _rescaled(self, formula: Node, over: Stretch | None) -> Node | None:
        """The results in terms of an unknown, and then with the value that was found for it."""
        idiom = idioms.rescaling_in(formula, self.scope)
        if idiom is None:
            return None
        known = self.expand(idiom.found, over)
        swap = {symbol(idiom.unknown): self.evaluate(known, over)}
        meant = self.scope.value(idiom.formula, over).xreplace(swap)
        if simplified(meant - self.scope.value(formula, over), self.scope.region) != 0:
            return None
        expanded, names = self.expand(idiom.formula, over), {idiom.unknown: known}
        unknown = maths.inline(Name(idiom.unknown))
        self.sheet.step(
            f"Put in {unknown}", Stage.ANSWER, f"Now use the value that you found for {unknown}."
        )
        (size,) = swap.values()
        stated = self.written(size, self._template.dimensions[idiom.unknown])
        self.sheet.say(f"With {maths.inline(Name(idiom.unknown), stated)}:")
        for name in sorted(tree.names_in(expanded) & self.found.keys()):
            before = self.found[name]
            after = replace(
                before, value=simplified(before.value.xreplace(swap), self.scope.region)
            )
            if after.value != before.value:
                names[name] = self._stand_in(after)
                sides = (self.written(each.value, each.dimension) for each in (before, after))
                self.sheet.show(before.name, *sides)
        return maths.renamed(expanded, names)

    def is_flexure(self, expanded: Node, dimension: Dimension) -> bool:
        def dimension_of(name: str) -> Dimension | None:
            found = self.found.get(name)
            return found.dimension if found else self._template.dimensions.get(name)

        return idioms.is_flexure(expanded, dimension, dimension_of)

    def _stand_in(self, found: Found) -> Node:
        name = f"#{len(self.found)}"
        self.found[name] = found
        return Name(name)

    def _let(self, name: str, over: Stretch | None) -> Node:
        formula, dimension = self._template.lets[name], self._template.dimensions[name]
        expanded = self.expand(formula, over)
        value = self.evaluate(expanded, over)
        label = self._label(name)
        if name not in self.lets_shown:
            self.lets_shown.add(name)
            if isinstance(formula, Call) and formula.function == "solve":
                if label != formula.arguments[1]:
                    self.sheet.say(f"Call this value {maths.inline(label)}.")
            else:
                if self._template.names.uses_results(formula):
                    lead = idioms.FLEXURE * self.is_flexure(expanded, dimension)
                    self.sheet.step(f"Find {maths.inline(label)}", Stage.ANSWER, *lead)
                self.sheet.show(label, *self.sides(expanded), self.written(value, dimension))
        return self._stand_in(Found(label, value, dimension))

    def _rounded(self, call: Call, over: Stretch | None) -> Found:
        parts = tuple(self.expand(each, over) for each in call.arguments)
        dimension, way = self.dimension_of(call), ROUNDINGS[call.function]
        value, before = self.evaluate(Call(call.function, parts)), self.evaluate(parts[0])
        target, unit = "whole number", None
        if parts[1:]:
            step = self.filled(parts[1], as_given=True)
            target = f"multiple of {maths.inline(step)}"
            unit = step.unit if isinstance(step, tree.Quantity) else None
        self.sheet.step(f"Round {way}", Stage.ANSWER)
        self.sheet.show(*self.sides(parts[0]), self.write.quantity(exact(before), dimension, unit))
        result = self.write.quantity(exact(value), dimension, unit)
        if value == before:
            self.sheet.say(f"That is already a {target}, so it stays.")
        else:
            self.sheet.say(f"Go {way} to the next {target}, which is {maths.inline(result)}.")
        return Found(result, value, dimension)

    def _label(self, let: str) -> Node:
        """A word such as `allowed` or `w_found` is only the author's name for an unknown."""
        head, subscript = head_and_subscript(let)
        unknown = self._unknown_of(let)
        if unknown is None or ((len(head) <= 2 or head in GREEK) and len(subscript) < 5):
            return Name(let)
        rivals = [name for name in self._template.lets if self._unknown_of(name) == unknown]
        if rivals == [let]:
            return Name(unknown)
        return maths.subscripted(Name(unknown), subscript or let)

    def _unknown_of(self, let: str) -> str | None:
        template = self._template
        match template.lets[let]:
            case Call("solve", (_, Name(name))):
                return name
        unknowns = [
            name
            for name in template.parameters
            if name not in self.scope.values
            and template.dimensions[name] == template.dimensions[let]
        ]
        return unknowns[0] if len(unknowns) == 1 else None

    def _with_found(self) -> Scope:
        values = {name: found.value for name, found in self.found.items()}
        return replace(self.scope, values={**self.scope.values, **values})

    def evaluate(self, expanded: Node, over: Stretch | None = None) -> Expr:
        if isinstance(expanded, Name) and expanded.name in self.found:
            return self.found[expanded.name].value
        return self._with_found().value(expanded, over)

    def dimension_of(self, formula: Node) -> Dimension:
        return DimensionCheck(self._template.names, ()).of(formula) or PURE

    def written(self, value: Expr, dimension: Dimension) -> Node:
        if value.has(X):
            return self.write.function(value, dimension)
        return self.write.quantity(exact(value), dimension)

    def valued(self, name: str, as_given: bool = True) -> Node:
        """What a name of an expanded formula stands for, in its own unit or the working one."""
        if name in self.found:
            return self.written(self.found[name].value, self.found[name].dimension)
        if name == X.name or name in self.scope.symbols:
            return Name(name)
        value, parameter = self.scope.value(Name(name)), self._template.parameters.get(name)
        if parameter and not value.free_symbols and (as_given or parameter.unit.dimension == PURE):
            return with_unit(self.write.size(exact(value)) / parameter.unit.size, parameter.unit, 7)
        return self.written(value, self.dimension_of(Name(name)))

    def filled(self, formula: Node, as_given: bool) -> Node:
        values = {name: self.valued(name, as_given) for name in tree.names_in(formula)}
        if all(value == Name(name) for name, value in values.items()):
            return formula
        return maths.filled(formula, values)

    def named(self, expanded: Node) -> Node:
        return maths.renamed(expanded, {name: found.name for name, found in self.found.items()})

    def sides(self, expanded: Node) -> list[Node]:
        """A formula in symbols, with its values put in, and with those in the working units."""
        return [self.named(expanded), *(self.filled(expanded, given) for given in (True, False))]

    def _position(self, argument: Node, over: Stretch | None) -> Node:
        if not self._template.names.uses_results(argument):
            return argument
        return self.expand(argument, over)

    def _result(self, call: Call, over: Stretch | None) -> Found:
        entry = RESULTS[call.function]
        heights = entry.signature.given(call, "height")
        arguments = (e if e in heights else self._position(e, over) for e in call.arguments)
        placed = Call(call.function, tuple(arguments))
        at = arguments_of(self.scope if placed == call else self._with_found(), placed, over)
        if isinstance(entry, SectionResult):
            if (entry.name, at) not in self._worked:
                self._worked[entry.name, at] = entry.worked(self.sections, at)
            return Found(*self._worked[entry.name, at], entry.dimension, entry.sign.senses)
        findings = self.findings
        if (entry.name, at) not in self._worked:
            self._refuse_unordered(at.places)
            self._worked[entry.name, at] = entry.worked(findings, at)
        sense = findings.method.model.sense if entry.sign.follows_convention else 1
        return Found(*self._worked[entry.name, at], entry.dimension, entry.sign.senses[::sense])

    def _refuse_unordered(self, places: tuple[Place, ...]) -> None:
        """Raises `Undecided` for a position being solved for that could be in any segment."""
        for place in (each for each in places if self.scope.solving and each.at != X):
            for station in self.findings.method.model.bars[place.member].stations:
                order_of(exact(place.at), station.at, self.scope.region)
