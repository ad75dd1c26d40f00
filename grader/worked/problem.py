"""States a variant's problem to the solution methods, which know nothing of templates."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from sympy import Expr, Symbol

from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import exact
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import symbol
from grader.notation.dimensions import PURE, RIGIDITY, TEMPERATURE, Dimension, Unit
from grader.notation.display_units import composed
from grader.notation.names import rigidity_parts
from grader.notation.tree import Name, Node, Product
from grader.notation.units.spelling import fine_length, parse_unit
from grader.presenting.unknowns_in_figures import stand_ins
from grader.solutions.algebra import same
from grader.solutions.model.structure import StatedProblem
from grader.solutions.sheet.maths import letter
from grader.solutions.sheet.values import AuthorNotation
from grader.variants.scope import Scope
from grader.wording.disclosure import disclosure_of

_composed = cache(composed)


def vocabulary_of(scope: Scope, units: tuple[str, str] | None = None) -> AuthorNotation:
    template = scope.template
    dimensions = dict(template.dimensions)
    for name in scope.symbols - dimensions.keys():
        if halves := rigidity_parts(name):
            dimensions[name] = dimensions[halves[0]] * dimensions[halves[1]]
    force, length = units or template.display_units.working
    if template.sections and not (template.beams or units):
        force, length = section_units(force, length)

    def working_unit(dimension: Dimension) -> Unit:
        if dimension in (TEMPERATURE, PURE / TEMPERATURE):
            degree = template.unit_for(TEMPERATURE)
            return degree if dimension == TEMPERATURE else parse_unit(f"1/{degree.text}")
        return _composed(dimension, force, length)

    values = {name: scope.value(Name(name)) for name in template.parameters}
    try:
        lengths = [scope.value(beam.length) for beam in template.beams] or [
            scope.value(size)
            for section in template.sections
            for part in section.parts
            for key, size in part.fields.items()
            if key in ("width", "depth", "diameter")
        ]
    except MechanicsError:
        lengths = []
    in_symbols = all(each.free_symbols for each in lengths) and bool(scope.open_names)
    return AuthorNotation(scope.region, dimensions, values, working_unit, in_symbols)


def section_units(force: str, length: str) -> tuple[str, str]:
    """Those for a cross-section, beside these for its beam: N and mm, or else inches."""
    fine = fine_length(parse_unit(length)).text
    return "N" if fine == "mm" else force, fine


def authors_rigidity(scope: Scope) -> Node | None:
    """What `EI` means in the problem's own statement."""
    template = scope.template
    dimensions = template.dimensions
    formula: Node | None = None
    if dimensions.get("EI") == RIGIDITY:
        formula = Name("EI")
    elif {"E", "I"} <= dimensions.keys() and dimensions["E"] * dimensions["I"] == RIGIDITY:
        formula = Product((Name("E"), Name("I")))
    return None if formula is None or template.names.uses_results(formula) else formula


def problem_of(scope: Scope, vocabulary: AuthorNotation) -> StatedProblem:
    structure = scope.structure
    rigidities: list[Expr] = [step.EI for member in structure.members for step in member.steps]
    least = min(rigidities, key=lambda each: approximate(each, scope.region.typical))
    is_uniform = all(same(exact(each), exact(least)) for each in rigidities)
    formula = authors_rigidity(scope)
    named = None if formula is None else scope.value(formula)
    if named is not None and any(same(exact(each), exact(named)) for each in rigidities):
        rigidity, name = named, letter("EI")
    elif is_uniform and named is None and symbol("EI") not in least.free_symbols:
        rigidity, name = least, letter("EI")
    else:
        rigidity, name = least, letter("EI", "ref")
    return StatedProblem(
        structure, vocabulary, scope.template.convention, rigidity, name, _drawn_at(scope)
    )


def _drawn_at(scope: Scope) -> dict[Symbol, float]:
    """A hint's figures must no more show an unknown's place than the problem's own does."""
    template = scope.template
    if disclosure_of(template).unknown_positions.isdisjoint(scope.open_names):
        return {}
    plain = replace(scope, symbols=frozenset(), solving=frozenset())
    numbers = plain.at(plain.region.typical)
    drawn = replace(numbers, values={**numbers.values, **stand_ins(plain)})
    names = (name for name in scope.open_names if name in template.dimensions)
    return {
        symbol(name): approximate(drawn.value(Name(name)), {})
        for name in names
        if not template.names.uses_results(Name(name))
    }
