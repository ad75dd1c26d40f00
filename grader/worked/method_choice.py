"""Which methods apply to a variant, and which one fits it best."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.mechanics.model.errors import MechanicsError
from grader.questions.variant import Variant
from grader.results.entry import Entry, SectionResult, WorkOrder
from grader.results.table import RESULTS, result_calls
from grader.solutions import catalogue
from grader.solutions.catalogue import EXACT, GENERAL, GRID, NAMES
from grader.solutions.gaps import settled_model
from grader.solutions.method import Method
from grader.solutions.methods.statics_alone import Statics
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Model
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.worked.problem import problem_of, vocabulary_of

_NO_BEAM = "Nothing is asked about a beam here, so no method for beams is needed."
_STATICS = "Equilibrium alone answers this problem, so no method for deflections is needed."
_ENERGY = "Only the stored energy is asked for, and that needs no slope or deflection."
_NO_GRID = "Finite differences give only an estimate, and this problem asks for exact values."
_ONLY_GRID = "This problem asks for the estimate by finite differences, not for exact values."


@dataclass(frozen=True)
class Choice:
    obstacles: Mapping[str, str | None]
    fitting: str | None
    beside_grid: str | None = None
    """For the exact values of a problem that asks for finite differences too."""

    def exact(self, method: str | None) -> type[Method]:
        name = self.beside_grid if method == GRID else method
        return Statics if name is None else EXACT[name]


def asked_in(template: Template, *questions: Question) -> list[Entry]:
    """The results that the questions use."""
    formulas = (
        formula
        for q in questions
        for each in q.worked_formulas
        for formula in template.names.unfolded(each, q.in_terms_of)
    )
    return [RESULTS[call.function] for formula in formulas for call in result_calls(formula)]


def of_the_beam(asked: Sequence[Entry]) -> list[Entry]:
    """Without the properties of a cross-section, which need nothing of the beam."""
    return [e for e in asked if not isinstance(e, SectionResult) or e.order > WorkOrder.LOAD]


def needs_bending(asked: Sequence[Entry], model: Model) -> bool:
    """Whether the exact values among those asked take more than statics."""
    exact = [each for each in asked if each.order > WorkOrder.LOAD and each.method != GRID]
    exact = [each for each in exact if model.is_frame or not each.is_horizontal]
    moves = any(each.needs_movement for each in exact)
    return moves or bool(exact and (model.gaps_need_bending or Equilibrium(model).redundants))


def wants_section(asked: Sequence[Entry]) -> bool:
    """Whether the beam must be cut anywhere, as for a load, shear or moment."""
    return any(
        WorkOrder.REACTION != each.order < WorkOrder.SLOPE
        for each in asked
        if not each.is_horizontal
    )


def choice_for(variant: Variant) -> Choice:
    template, questions = variant.template, variant.template.questions.values()
    asked = of_the_beam(asked_in(template, *questions))
    if not (asked and template.beams):
        return Choice(dict.fromkeys(NAMES, _NO_BEAM), None)
    model = _sample_model(variant)
    obstacles = catalogue.obstacles(model)
    implied = {each.method for each in asked}
    on_grid = GRID in implied
    wants_formula = any(question.of_x and not question.sketch for question in questions)
    if needs_bending(asked, model):
        wants_curve = any(question.of_x for question in questions) or any(
            each.needs_movement and each.signature.is_range for each in asked
        )
        preferred = list(catalogue.preferences(model, implied, wants_curve))
    elif "energy" in implied:
        obstacles = {name: None if name == "energy" else _ENERGY for name in EXACT}
        preferred = ["energy"]
    else:
        for name, method in EXACT.items():
            if on_grid or not method.statics_plan(wants_section(asked)):
                obstacles[name] = _ONLY_GRID if on_grid else _STATICS
        # Only brackets give one formula for several stretches; otherwise plain statics is best.
        is_pieced = any(len(bar.segments) > 1 for bar in model.bars)
        preferred = [GENERAL] if wants_formula and is_pieced else []
    obstacles[GRID] = None if on_grid else _NO_GRID if needs_bending(asked, model) else _STATICS
    exact = next((name for name in preferred if not obstacles[name]), None)
    wanted = [template.method, GRID, exact]
    fitting = next((name for name in wanted if name and not obstacles[name]), None)
    return Choice({name: obstacles[name] for name in NAMES}, fitting, exact)


def _sample_model(variant: Variant) -> Model:
    trials = (question.first_trial for question in variant.template.questions.values())
    scope = variant.sample_scope
    if trial := next(filter(None, trials), None):
        scope = replace(scope, trial=trial)
    problem = problem_of(scope, vocabulary_of(scope))
    try:
        return settled_model(problem)
    except MechanicsError:
        # The sample values of a load that is to be solved for may lift the beam off.
        return Model(problem)
