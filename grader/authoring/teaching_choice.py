"""Which methods apply to a variant, and which one fits it best."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from grader.authoring.functions import RESULTS
from grader.authoring.questions import Question
from grader.authoring.teaching_setting import problem_of, vocabulary_of
from grader.mechanics.errors import MechanicsError
from grader.notation import tree
from grader.solutions import catalogue
from grader.solutions.catalogue import EXACT, GENERAL, GRID, NAMES
from grader.solutions.contact import settled_model
from grader.solutions.equilibrium import Equilibrium
from grader.solutions.model import Model

if TYPE_CHECKING:
    from grader.authoring.template import Template
    from grader.authoring.variant import Variant

_NO_BEAM = "Nothing is asked about a beam here, so no method for beams is needed."
_STATICS = "Equilibrium alone answers this problem, so no method for deflections is needed."
_ENERGY = "Only the stored energy is asked for, and that needs no slope or deflection."
_NO_GRID = "Finite differences give only an estimate, and this problem asks for exact values."
_ONLY_GRID = "This problem asks for the estimate by finite differences, not for exact values."


@dataclass(frozen=True)
class Choice:
    obstacles: Mapping[str, str | None]
    fitting: str | None
    beside_grid: str = GENERAL
    """For the exact values of a problem that asks for finite differences too."""

    def exact(self, method: str | None) -> str:
        return self.beside_grid if method in (None, GRID) else str(method)


def asked_in(template: Template, question: Question) -> set[str]:
    """The functions of the structure that a question uses, and `solve`."""
    formulas = template.names.unfolded(question.ask, question.in_terms_of)
    calls = (part for formula in formulas for part in tree.walk(formula))
    names = {call.function for call in calls if isinstance(call, tree.Call)}
    return names & {*RESULTS, "solve"}


def needs_bending(asked: set[str], model: Model) -> bool:
    """Whether the exact values among those asked take more than statics."""
    exact = {name for name in asked - {"solve", "load"} if not name.startswith("fd_")}
    moves = any(word in name for name in exact for word in ("slope", "defl", "devi", "short"))
    has_gaps = bool(model.clear) or any(each.has_gap for each in model.restraints)
    return moves or bool(exact and (has_gaps or Equilibrium(model).redundants))


def choice_for(variant: Variant) -> Choice:
    template = variant.template
    asked = {name for q in template.questions.values() for name in asked_in(template, q)} - {
        "solve"
    }
    if not asked:
        return Choice(dict.fromkeys(NAMES, _NO_BEAM), None)
    scope = variant.sample_scope
    problem = problem_of(scope, vocabulary_of(scope))
    try:
        model = settled_model(problem)
    except MechanicsError:
        # The sample values of a load that is to be solved for may lift the beam off.
        model = Model(problem)
    on_grid = any(name.startswith("fd_") for name in asked)
    if needs_bending(asked, model):
        obstacles = catalogue.obstacles(model)
    elif "strain_energy" in asked:
        obstacles = {name: None if name == "energy" else _ENERGY for name in EXACT}
    else:
        obstacles = dict.fromkeys(EXACT, _ONLY_GRID if on_grid else _STATICS)
    is_static = all(obstacles.values()) and not on_grid
    obstacles[GRID] = None if on_grid else _STATICS if is_static else _NO_GRID
    wants_curve = any(q.of_x for q in template.questions.values()) or any(
        name.startswith(("max_deflection", "max_slope", "shortening")) for name in asked
    )
    preferred = [*catalogue.preferences(model, asked, wants_curve), *EXACT]
    exact = next((name for name in preferred if not obstacles[name]), GENERAL)
    wanted = [template.method or GRID, GRID, exact]
    fitting = next((name for name in wanted if not obstacles.get(name, "unknown")), None)
    return Choice({name: obstacles[name] for name in NAMES}, fitting, exact)
