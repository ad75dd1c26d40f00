"""One part of a solution: the working in one scope, and the author's formulas evaluated by it."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from html import escape
from typing import cast

from sympy import Expr

from grader.authoring import teaching_solving
from grader.authoring.dimension_check import DimensionCheck
from grader.authoring.functions import CURVES, RESULTS
from grader.authoring.results import place_of, side_of, stretch_of
from grader.authoring.scope import Scope
from grader.authoring.teaching_choice import needs_bending
from grader.authoring.teaching_setting import (
    authors_rigidity,
    problem_of,
    vocabulary_of,
    working_units,
)
from grader.mechanics.curve import order_of
from grader.mechanics.errors import MechanicsError
from grader.mechanics.queries import Stretch
from grader.mechanics.scalars import exact
from grader.mechanics.structure import Place, X
from grader.notation import tree
from grader.notation.dimensions import PURE, RIGIDITY, Dimension
from grader.notation.printing import unit_text
from grader.notation.tree import Call, Name, Node
from grader.solutions import maths
from grader.solutions.catalogue import EXACT, GENERAL
from grader.solutions.contact import settled_model
from grader.solutions.document import Sheet, Stage, listed
from grader.solutions.findings import Findings, Found
from grader.solutions.method import Method
from grader.solutions.values import Writer, with_unit
from grader.solutions.working import Quantity, Working

_FORMULAS = (
    "Write down the relation between what is given and what is asked, in symbols. Work out any "
    "quantity that it needs first, and only then put in the values, with their units."
)
_SIGNS = {
    "up": "Deflection {y} is positive upward and slope {theta} counterclockwise",
    "down": "Deflection {y} is positive downward and slope {theta} clockwise",
}


class Lesson:
    def __init__(
        self, scope: Scope, method: str, sheet: Sheet, units: tuple[str, str] | None
    ) -> None:
        self.scope = scope
        self.sheet = sheet
        self.units = units
        self._method = method
        self._template = scope.template
        self.write = Writer(vocabulary_of(scope, units), sheet)
        self.found: dict[str, Found] = {}
        """By the names that stand for them in an expanded formula."""
        self._expanded: dict[tuple[Node, Stretch | None], Node] = {}
        self._lets_shown: set[str] = set()

    def beside(self, scope: Scope, sheet: Sheet | None = None) -> Lesson:
        """The same method, with other values."""
        return Lesson(scope, self._method, sheet or self.sheet, self.units)

    @cached_property
    def findings(self) -> Findings:
        work = Working(settled_model(problem_of(self.scope, self.write.vocabulary)), self.sheet)
        method = EXACT[self._method]
        if method.obstacle(work.model, work.equilibrium):
            # With these values, other gaps close than those for which the method was offered.
            method = EXACT[GENERAL]
        return Findings(method(work))

    def open(self, asked: set[str]) -> None:
        """Starts a part, for questions that use these functions."""
        symbols = self.scope.open_names
        is_symbolic = bool(self.scope.symbols - self.scope.solving) or not self.scope.values
        manner = "in symbols" if is_symbolic and symbols else "with your values"
        if not asked - {"solve"}:
            self.sheet.part(f"Working, {manner}")
            self.sheet.step("Plan", Stage.GIVENS, _FORMULAS)
            return
        try:
            method: Method | None = self.findings.method
        except MechanicsError:
            # The structure is known only once an unknown of it has been solved for.
            method = None
        kind = EXACT[self._method] if method is None else type(method)
        if method and not needs_bending(asked, method.model) and "strain_energy" not in asked:
            kind = Method
        on_grid = any(name.startswith("fd_") for name in asked)
        title = "Finite differences" if on_grid and kind is Method else kind.title
        self.sheet.part(f"{title}, {manner}")
        self.sheet.step("Plan", Stage.GIVENS, "" if on_grid and kind is Method else kind.plan)
        if len(self.sheet.parts) > 1:
            self.sheet.say("The steps are those above, with symbols kept in place of numbers.")
        else:
            self._say_signs(bends=kind is not Method or on_grid)
        self.list_givens(with_rigidity=method is not None and (kind is not Method or on_grid))

    def _say_signs(self, bends: bool) -> None:
        y, theta, x = (maths.inline(maths.letter(name)) for name in "yθx")
        start = "the left end" if len(self._template.beams) == 1 else "the start of each member"
        signs = _SIGNS[self._template.convention].format(y=y, theta=theta) + ". " if bends else ""
        self.sheet.say(f"{signs}A sagging moment is positive, and {x} runs from {start}.")

    def list_givens(self, with_rigidity: bool = True) -> None:
        template, scope, write = self._template, self.scope, self.write
        formulas = [formula for beam in template.beams for formula in beam.formulas()]
        used = {n for formula in formulas for n in template.names.used_by(formula, scope.symbols)}
        if not write.vocabulary.exact or used & scope.values.keys() - scope.symbols - {"E"}:
            units = [escape(unit_text(unit)) for unit in working_units(scope, self.units)]
            self.sheet.say(f"A number written without its unit is in {listed(units)}.")
        stiff = {
            n
            for beam in template.beams
            for step in beam.steps
            for n in template.names.used_by(step.fields["value"])
        }
        for name in template.parameters:
            if name in used - stiff - scope.symbols and name in scope.values:
                self._show_conversion(name)
        for name in template.lets:
            if name in used and (with_rigidity or name not in stiff):
                self.expand(Name(name), None)
        if with_rigidity:
            self._show_rigidities()

    def _show_conversion(self, name: str) -> None:
        dimension, value = self._template.dimensions[name], exact(self.scope.values[name])
        own, working = self._template.parameters[name].unit, self.write.unit(dimension)
        if own.factor != working.factor and dimension != PURE:
            self.sheet.show(Name(name), self.valued(name), self.write.quantity(value, dimension))

    def _show_rigidities(self) -> None:
        model, write = self.findings.method.model, self.write
        name, value = model.problem.rigidity_name, write.quantity(model.rigidity, RIGIDITY)
        formulas = [step.fields["value"] for beam in self._template.beams for step in beam.steps]
        formula = next((f for f in formulas if self.scope.value(f) == model.problem.rigidity), None)
        formula = formula or authors_rigidity(self.scope)
        sides = [name, value] if formula is None else [name, formula, self.filled(formula), value]
        if formula in (Name("EI"), tree.Product((Name("E"), Name("I")))):
            del sides[1]
        if not write.has_symbols(model.rigidity) or name != maths.letter("EI"):
            self.sheet.show(*sides)
        elif formula is not None and formula != Name("EI") and len(sides) > 3:
            self.sheet.show(name, value)
        if not model.is_uniform:
            work = self.findings.method.work
            stretches = [
                f"{maths.inline(maths.product(write.number(1 / ratio, PURE), name))} "
                f"{work.between(*ends)}{work.on(bar)}"
                for bar in model.bars
                for ends, ratio in bar.uniform_stretches
            ]
            self.sheet.say(f"The rigidity is {listed(stretches)}.")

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
            }:
                return self._let(name, over)
            case Call("solve", (tree.Comparison(_, (left, right)), Name(name))):
                return self._stand_in(teaching_solving.solve(self, formula, left, right, name))
            case Call(name) if name in RESULTS:
                return self._stand_in(self._result(formula, over))
        parts = tuple(self.expand(part, over) for part in tree.children(formula))
        return maths.with_parts(formula, parts)

    def _stand_in(self, found: Found) -> Node:
        name = f"#{len(self.found)}"
        self.found[name] = found
        return Name(name)

    def _let(self, name: str, over: Stretch | None) -> Node:
        formula, dimension = self._template.lets[name], self._template.dimensions[name]
        expanded = self.expand(formula, over)
        value = self.evaluate(expanded, over)
        senses: tuple[str, ...] = ()
        if name not in self._lets_shown:
            self._lets_shown.add(name)
            if self._template.names.uses_results(formula):
                self.sheet.step(f"Find {maths.inline(Name(name))}", Stage.ANSWER)
            self.sheet.show(Name(name), *self.sides(expanded), self.written(value, dimension))
        return self._stand_in(Found(Name(name), value, dimension, senses))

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

    def valued(self, name: str) -> Node:
        """What a name of an expanded formula stands for, with its unit."""
        if name in self.found:
            return self.written(self.found[name].value, self.found[name].dimension)
        if name == X.name or name in self.scope.symbols:
            return Name(name)
        value, parameter = self.scope.value(Name(name)), self._template.parameters.get(name)
        if parameter and not value.free_symbols:
            return with_unit(self.write.size(exact(value)) / parameter.unit.size, parameter.unit, 7)
        return self.written(value, self.dimension_of(Name(name)))

    def filled(self, formula: Node) -> Node:
        values = {name: self.valued(name) for name in tree.names_in(formula)}
        if all(value == Name(name) for name, value in values.items()):
            return formula
        return maths.filled(formula, values)

    def sides(self, expanded: Node) -> list[Node]:
        """A formula in symbols, and then with its values put in."""
        named = maths.renamed(expanded, {name: found.name for name, found in self.found.items()})
        return [named, self.filled(expanded)]

    def _position(self, argument: Node, over: Stretch | None) -> Node:
        if not self._template.names.uses_results(argument):
            return argument
        return self.expand(argument, over)

    def _result(self, call: Call, over: Stretch | None) -> Found:
        name, findings = call.function, self.findings
        arguments = tuple(self._position(argument, over) for argument in call.arguments)
        scope = self.scope if arguments == call.arguments else self._with_found()
        quantity = cast(Quantity, RESULTS[name].quantity)
        if name.startswith("max_"):
            return findings.maximum(quantity, stretch_of(scope, arguments, over))[
                name.endswith("_at")
            ]
        if name == "strain_energy":
            return findings.strain_energy(stretch_of(scope, arguments))
        if name == "shortening":
            return findings.shortening(stretch_of(scope, arguments, over))
        if name == "tangential_deviation":
            place, tangent = _deviation_places(scope, arguments, over)
            return findings.deviation(self._ordered(place), self._ordered(tangent))
        if name in CURVES and arguments[0] == Name(X.name):
            return findings.function(quantity, over)
        place = self._ordered(place_of(scope, arguments[0], over))
        if name in CURVES:
            return findings.value(quantity, place, side_of(call))
        if name == "link_force":
            return findings.link_force(place)
        if name in ("reaction", "reaction_moment"):
            return findings.reaction(place, "vertical" if name == "reaction" else "turn")
        segments = int(scope.value(arguments[1]))
        if name == "fd_reaction":
            return findings.reaction(place, "vertical", segments)
        return findings.grid_deflection(place, segments)

    def _ordered(self, place: Place) -> Place:
        """Raises `Undecided` if it is a position being solved for that could be in any segment."""
        if self.scope.solving and place.at != X:
            for station in self.findings.method.model.bars[place.member].stations:
                order_of(exact(place.at), station.at, self.scope.region)
        return place


def _deviation_places(
    scope: Scope, ends: tuple[Node, ...], over: Stretch | None
) -> tuple[Place, Place]:
    pair = None if ends[0] == Name(X.name) else stretch_of(scope, ends, over)
    if pair is None:
        tangent = place_of(scope, ends[1], over)
        return Place(tangent.member, X), tangent
    return Place(pair.member, pair.start), Place(pair.member, pair.end)
