"""The first step of each part of a solution: the plan, the signs, and the givens."""

from __future__ import annotations

from html import escape

from grader.figures.markup_html import to_html
from grader.mechanics.exact.scalars import exact
from grader.mechanics.model.errors import MechanicsError
from grader.notation import tree
from grader.notation.dimensions import FORCE, LENGTH, PURE, RIGIDITY
from grader.notation.printing.formats import unit_text
from grader.notation.tree import Name, Node
from grader.results.entry import Entry, SectionResult
from grader.solutions import axial
from grader.solutions.catalogue import GRID
from grader.solutions.method import Method
from grader.solutions.methods.finite_differences import FiniteDifferences
from grader.solutions.methods.statics_alone import Statics
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, listed
from grader.wording.rolled_words import table_name
from grader.worked.method_choice import needs_bending, of_the_beam, wants_section
from grader.worked.part_working import PartWorking
from grader.worked.problem import authors_rigidity
from grader.worked.section_rigidities import show_section_rigidities

_FORMULAS = (
    "Write down the relation between what is given and what is asked, in symbols. Work out any "
    "quantity that it needs first, and only then put in the values, all in one system of units."
)
_SECTION_ALONE = (
    "Only the cross-section matters here. Find its neutral axis first: every other property, and "
    "every stress, is measured from there."
)
_THEN_STRESS = " The cross-section's properties then give the stresses."
_SIGNS = {"up": ("upward", "counterclockwise"), "down": ("downward", "clockwise")}
_STIFFNESSES = {
    "EA": maths.letter("EA"),
    "stiffness": maths.letter("k"),
    "rotational_stiffness": maths.letter("k", "θ"),
}


def open_part(lesson: PartWorking, asked: list[Entry], calculates: bool = True) -> None:
    """For questions that use these results."""
    scope, sheet = lesson.scope, lesson.sheet
    is_symbolic = bool(scope.symbols - scope.solving) or not scope.values
    manner = "in symbols" if is_symbolic and scope.open_names else "with your values"
    if scope.trial:
        manner = f"trying {to_html(table_name(scope.trial))} first"
    has_section = any(isinstance(each, SectionResult) for each in asked)
    asked = of_the_beam(asked) if scope.template.beams else []
    if has_section and not asked:
        is_exact = lesson.write.vocabulary.exact or scope.trial
        sheet.part("The cross-section", manner if is_exact else "with your values")
        sheet.step("Plan", Stage.GIVENS, _SECTION_ALONE)
        _introduce_section(lesson)
        return
    if not asked:
        sheet.part("Working", manner if calculates else "question by question")
        sheet.step("Plan", Stage.GIVENS, _FORMULAS if calculates else "")
        return
    try:
        method: Method | None = lesson.findings.method
    except MechanicsError:
        # The structure is known only once an unknown of it has been solved for.
        method = None
    kind = lesson.method if method is None else type(method)
    title, plan, bends = kind.title, kind.plan, True
    implied = {each.method for each in asked}
    if method and not needs_bending(asked, method.model) and "energy" not in implied:
        if GRID in implied:
            title, plan = FiniteDifferences.title, FiniteDifferences.plan
        elif own := kind.statics_plan(wants_section(asked)):
            plan, bends = own, False
        else:
            title, plan, bends = Statics.title, Statics.plan, False
    is_along = bool(method and not method.model.is_frame) and all(e.is_horizontal for e in asked)
    if is_along:
        title, plan = axial.TITLE, axial.PLAN
    if len(plans := {each.plan for each in asked}) == 1:
        title, plan = plans.pop() or (title, plan)
    is_stiff = bends or any(each.shows_rigidity for each in asked)
    part = sheet.part(title, manner)
    sheet.step("Plan", Stage.GIVENS, plan + _THEN_STRESS * has_section)
    if part.is_repeat and not scope.trial:
        sheet.say("Work in the same way, with symbols kept in place of numbers.")
    if not is_along:
        _say_signs(lesson, bends)
    _list_givens(lesson, is_stiff)
    is_from_section = any(beam.sections for beam in scope.template.beams)
    if has_section or (is_from_section and is_stiff):
        _introduce_section(lesson)
    if method and is_stiff and not is_from_section:
        _show_rigidities(lesson, method, is_from_section)
    if method and (bends or any(e.is_horizontal and e.needs_movement for e in asked)):
        _show_stiffnesses(lesson)
    if is_from_section and is_stiff:
        show_section_rigidities(lesson)
        if method and scope.structure.has_rigidity:
            _show_rigidities(lesson, method, is_from_section)


def _introduce_section(lesson: PartWorking) -> None:
    template, write = lesson.scope.template, lesson.sections.write
    units = listed([escape(unit_text(write.unit(each).text)) for each in (FORCE, LENGTH)])
    if not write.vocabulary.exact and (write is not lesson.write or not template.beams):
        lesson.sheet.say_once(f"In the working for the section, numbers are in {units}.")
    lesson.sheet.say_once("Heights in the section run up from its underside.")
    for name in (name for name in template.lets if name in _section_names(lesson)):
        lesson.expand(Name(name), None)


def _section_names(lesson: PartWorking) -> set[str]:
    template, symbols = lesson.scope.template, lesson.scope.symbols | lesson.screens
    formulas = [formula for section in template.sections for formula in section.formulas()]
    formulas += [step.E for beam in template.beams for step in beam.sections if step.E]
    return {name for each in formulas for name in template.names.used_by(each, symbols)}


def _say_signs(lesson: PartWorking, bends: bool) -> None:
    template = lesson.scope.template
    y, theta, x = (maths.inline(maths.letter(name)) for name in "yθx")
    if bends:
        way, turn = _SIGNS[template.convention]
        lesson.sheet.say_once(f"Deflection {y} is positive {way} and slope {theta} {turn}.")
    start = "the left end" if len(template.beams) == 1 else "the start of each member"
    lesson.sheet.say_once(f"A sagging moment is positive, and {x} runs from {start}.")


def _list_givens(lesson: PartWorking, bends: bool) -> None:
    scope, template = lesson.scope, lesson.scope.template

    def names_in(formulas: list[Node]) -> set[str]:
        opaque = scope.symbols | lesson.screens
        return {name for each in formulas for name in template.names.used_by(each, opaque)}

    used = names_in([formula for beam in template.beams for formula in beam.formulas()])
    stiff = names_in([formula for _, formula in _stiffnesses(lesson)] + _rigidities(lesson))
    stiff |= _section_names(lesson)
    given = (used if bends else used - stiff) & scope.values.keys() - scope.symbols
    if not lesson.write.vocabulary.exact or given - {"E"}:
        working = lesson.units or scope.template.display_units.working
        units = listed([escape(unit_text(unit)) for unit in working])
        symbols = ", and so is the value of any symbol" if set(scope.open_names) - {"EI"} else ""
        lesson.sheet.say(f"A number written without its unit is in {units}{symbols}.")
    for name, parameter in template.parameters.items():
        dimension = template.dimensions[name]
        if name in given - stiff and dimension != PURE:
            converted = lesson.write.quantity(exact(scope.values[name]), dimension)
            if unit_text(parameter.unit.text) != unit_text(lesson.write.unit(dimension).text):
                lesson.sheet.show(Name(name), lesson.valued(name), converted)
    for name in template.lets:
        if name in used and (bends or name not in stiff):
            lesson.expand(Name(name), None)


def _rigidities(lesson: PartWorking) -> list[Node]:
    return [step.fields["value"] for beam in lesson.scope.template.beams for step in beam.steps]


def _stiffnesses(lesson: PartWorking) -> list[tuple[Node, Node]]:
    """The name and the formula of each that is not in bending."""
    beams = lesson.scope.template.beams
    found: list[tuple[Node, Node]] = [(_STIFFNESSES["EA"], beam.EA) for beam in beams if beam.EA]
    for support in (support for beam in beams for support in beam.supports):
        found += [
            (n, support.fields[key]) for key, n in _STIFFNESSES.items() if key in support.fields
        ]
    return list(dict.fromkeys(found))


def _show_worked_out(lesson: PartWorking, name: Node, formula: Node, value: Node) -> None:
    is_shown = isinstance(formula, Name) and formula.name in lesson.lets_shown
    is_bare = is_shown or isinstance(formula, maths.Glyph)
    sides = maths.unrepeated([name, *([formula] if is_bare else lesson.sides(formula)), value])
    if len(sides) > 1 + is_shown:
        lesson.sheet.show(*sides)


def _show_rigidities(lesson: PartWorking, method: Method, is_from_section: bool) -> None:
    model, work, scope = method.model, method.work, lesson.scope
    own = (each for each in _rigidities(lesson) if scope.value(each) == model.problem.rigidity)
    name, value = model.problem.rigidity_name, lesson.write.quantity(model.rigidity, RIGIDITY)
    if not is_from_section:
        _show_worked_out(lesson, name, next(own, None) or authors_rigidity(scope) or name, value)
    elif not model.is_uniform:
        lesson.sheet.say(f"Work with {maths.inline(name, value)}.")
    if not model.is_uniform:
        stretches = [
            f"{work.rigidity(ratio)} from {work.point(start)} to {work.point(end)}{work.on(bar)}"
            for bar in model.bars
            for (start, end), ratio in bar.uniform_stretches
        ]
        lesson.sheet.say(f"The rigidity is {listed(stretches)}.")


def _show_stiffnesses(lesson: PartWorking) -> None:
    every = _stiffnesses(lesson)
    for name, formula in every:
        value = lesson.written(lesson.scope.value(formula), lesson.dimension_of(formula))
        # The author's own symbol may stand for only a part of it.
        is_own = tree.names_in(formula) & {"k", "EA"}
        # Nor can one letter stand for two different values.
        is_taken = bool(is_own) or sum(other == name for other, _ in every) > 1
        _show_worked_out(lesson, formula if is_taken else name, formula, value)
