"""A question that is answered by typing a beam's boundary or continuity conditions."""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from typing import Any

from sympy import Expr, S

from grader.figures import inline
from grader.figures.description import listed
from grader.figures.lettering import literal
from grader.marking.conditions.key import Asked, ConditionsKey
from grader.marking.conditions.marker import conditions_mathml
from grader.marking.conditions.reading import read_conditions
from grader.questions.beam_conditions import BeamConditions
from grader.questions.kind import AnswerWorking, Kind
from grader.questions.one_beam import require_one_beam, shown_unknowns
from grader.solutions.sheet.document import Stage, sentence
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.questions import Question
from grader.variants.values import VariantValues
from grader.wording.prompts import Asker

_BOUNDARY = (
    "Go along the beam, and ask of each support what it prevents. One that stops the beam moving "
    "up or down fixes the deflection there, and one that stops it turning fixes the slope. One "
    "that gives ties the movement to its own reaction."
)
_CONTINUITY = (
    "The beam is unbroken, so where two segments meet they have the same deflection. It has no "
    "kink either, so they have the same slope, unless a hinge stands there."
)
_PROMPTS: dict[Asked, str] = {
    "boundary": "the boundary conditions that the supports put",
    "continuity": "the conditions that continuity between segments puts",
    "all": "the boundary and continuity conditions",
}
_FORMS: dict[Asked, str] = {
    "boundary": "y(...) = ...",
    "continuity": "y1(...) = y2(...)",
    "all": "y(...) = ... or y1(...) = y2(...)",
}
"""With gaps, so that they give no condition away."""


@dataclass(frozen=True)
class ConditionsQuestion(Question):
    asked: Asked = "boundary"

    @property
    def gist(self) -> object:
        return self.asked


class Conditions(Kind[ConditionsKey]):
    name = "conditions"
    written_with = ("conditions",)
    may_have = ()

    def read(self, question: Question, entry: schema.Question, names: Names) -> Question:
        return ConditionsQuestion(**vars(question), asked=entry.conditions or "boundary")

    def key(self, question: Question, variant: VariantValues) -> ConditionsKey:
        return _conditions(question, variant).key

    def prompt(self, question: Question, asker: Asker) -> str:
        assert isinstance(question, ConditionsQuestion)
        return f"Write {_PROMPTS[question.asked]} on the deflection $y$ and the slope $y$′."

    def notes(self, question: Question, key: ConditionsKey, asker: Asker) -> Iterator[str]:
        beam = _conditions(question, asker.givens.variant)
        yield f"Measure $x$ from {asker.places.start()}."
        if key.asked != "boundary":
            places = [literal(beam.place(n)) for n in range(1, len(key.stations) - 1)]
            count = len(key.stations) - 1
            yield f"Number the segments 1 to {count} from the left; they meet at {listed(places)}."
        yield f"Type them like {_FORMS[key.asked]}, with commas between, and y' for the slope."
        if values := [asker.givens.equation(n) for n in key.symbols if asker.givens.of(n)]:
            yield f"Use symbols or values: {listed(values)}."
        if meanings := [f"{inline.symbol(n)} for {literal(m)}" for n, m in beam.meanings.items()]:
            yield f"Write {listed(meanings)}."

    def box(self, key: ConditionsKey) -> dict[str, Any]:
        return {"symbols": tuple(key.symbols)}

    def answer_html(self, key: ConditionsKey) -> str:
        return _typeset(key, key.model_answer)

    def answer_fields(self, key: ConditionsKey) -> dict[str, Any]:
        return {"text": key.model_answer}

    def printed(self, key: ConditionsKey) -> tuple[str, dict[str, Any]]:
        return key.model_answer, {"conditions": [each.text for each in key.needed]}

    def work(self, question: Question, working: AnswerWorking) -> Expr:
        key, sheet = self.key(question, working.variant), working.sheet
        for joins, title, lead in (
            (False, "What the supports prevent", _BOUNDARY),
            (True, "Where the segments meet", _CONTINUITY),
        ):
            if needed := [each for each in key.needed if each.joins == joins]:
                sheet.step(title, Stage.ANSWER, lead)
                rows = [(escape(each.reason), _typeset(key, each.text)) for each in needed]
                sheet.table(["Because", "Condition"], rows)
        working.conclude(sentence(self.answer_html(key)))
        return S.Zero

    def faults(self, question: Question, variant: VariantValues) -> Iterator[tuple[str, str]]:
        assert isinstance(question, ConditionsQuestion)
        if question.asked != "boundary":
            yield from shown_unknowns(question, variant)


def _conditions(question: Question, variant: VariantValues) -> BeamConditions:
    assert isinstance(question, ConditionsQuestion)
    require_one_beam(question, variant, "conditions are")
    return BeamConditions(variant, question.asked, question.origin)


def _typeset(key: ConditionsKey, text: str) -> str:
    return conditions_mathml([equation.written for equation in read_conditions(key, text)])
