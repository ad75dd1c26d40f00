"""Sorts a variant's questions into the parts of a solution, within which they share working."""

from dataclasses import dataclass, replace

from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import symbol
from grader.notation.dimensions import LENGTH
from grader.notation.names import rigidity_parts
from grader.questions.formula_writer import formula_writer
from grader.questions.keys import answer_of
from grader.questions.variant import Variant
from grader.templates.faults import TemplateFault
from grader.templates.questions import Question
from grader.variants.scope import Scope
from grader.worked.method_choice import asked_in

_MOST_EXTRA_SYMBOLS = 6


@dataclass(frozen=True)
class QuestionGroup:
    scope: Scope
    questions: list[Question]
    units: tuple[str, str] | None
    """Those that a formula is asked for in."""


def parts_of(variant: Variant) -> list[QuestionGroup]:
    """Those with the student's numbers come first.

    A formula in few symbols is had from the working for one in more, unless it needs a maximum or
    a root, which more symbols may leave undecided.
    """
    template = variant.template
    groups: dict[frozenset[str], list[Question]] = {}
    widened = []
    trials = [question for question in template.questions.values() if question.first_trial]
    for question in (each for each in template.questions.values() if not each.first_trial):
        with template.reporting(question.origin):
            widened.append(_widened(variant, question))
    for question in sorted(widened, key=lambda each: -len(each.in_terms_of)):
        symbols = frozenset(question.in_terms_of if _drops_values(variant, question) else ())
        seeks = any(each.maximum_of for each in asked_in(template, question))
        if symbols and not (seeks or template.names.solves(question.ask, question.in_terms_of)):
            symbols = next((wider for wider in groups if symbols <= wider), symbols)
        groups.setdefault(symbols, []).append(question)
    parts = []
    for symbols, group in sorted(groups.items(), key=lambda pair: len(pair[0])):
        names = {question.name for question in group}
        parts.append(
            QuestionGroup(
                variant.scope_for(group[0]) if symbols else variant.scope(),
                [question for name, question in template.questions.items() if name in names],
                next((question.units for question in group if question.units), None),
            )
        )
    return parts + [
        QuestionGroup(replace(variant.scope(), trial=question.first_trial), [question], None)
        for question in trials
    ]


def _drops_values(variant: Variant, question: Question) -> bool:
    parameters = variant.template.parameters
    return any(n in variant.parameters or n not in parameters for n in question.in_terms_of)


def _widened(variant: Variant, question: Question) -> Question:
    """Values that cancel from a formula stay symbols too, so that its working holds no numbers."""
    if question.units or not _drops_values(variant, question):
        return question
    template, scope = variant.template, variant.scope_for(question)
    kept = {
        *scope.symbols,
        *(h for name in question.in_terms_of for h in rigidity_parts(name) or ()),
    }
    formulas = [formula for beam in template.beams for formula in beam.formulas()]
    used = {name for formula in formulas for name in template.names.used_by(formula, scope.symbols)}
    spare = [name for name in variant.parameters if name in used - kept]
    if not spare:
        return question
    if formula_writer(question, scope).numbers_carry_units(answer_of(question, scope)):
        return replace(question, units=("N", "m"))
    not_lengths = [name for name in spare if template.dimensions[name] != LENGTH]
    for extra in dict.fromkeys([tuple(spare), tuple(not_lengths)]):
        wider = replace(question, in_terms_of=(*question.in_terms_of, *extra))
        if 0 < len(extra) <= _MOST_EXTRA_SYMBOLS and _cancel(variant, wider, extra):
            return wider
    return question


def _cancel(variant: Variant, question: Question, names: tuple[str, ...]) -> bool:
    try:
        answer = answer_of(question, variant.scope_for(question))
    except (TemplateFault, MechanicsError):
        return False
    return not answer.free_symbols & set(map(symbol, names))
