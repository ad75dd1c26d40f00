"""A variant's answers and worked solution, as they are shown to those who may see them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from grader.marking.answers import key_from_json

if TYPE_CHECKING:
    from grader.questions.variant import Variant


@dataclass(frozen=True)
class Answer:
    """A number has `value` and `unit`, a formula `formula`, a sketch `sketch`, others `text`."""

    html: str
    value: float | None = None
    unit: str | None = None
    formula: str | None = None
    sketch: str | None = None
    """The right drawing, in the form in which a student submits one."""
    text: str | None = None
    """The right answer, as a student would submit it."""


@dataclass(frozen=True)
class Solution:
    method: str | None
    html: str
    """Empty if the method asked for does not apply; `methods` then says why."""
    hints: list[str]
    methods: dict[str, str | None]
    """For each method, why it does not apply, or nothing if it does."""
    diagrams: dict[str, str]
    """SVG of the shear, moment, slope and deflection."""


def answers_of(answer_key: Mapping[str, Any]) -> dict[str, Answer]:
    from grader.questions.catalogue import kind_of

    answers = {}
    for name, stored in answer_key.items():
        key = key_from_json(stored)
        kind = kind_of(key)
        answers[name] = Answer(kind.answer_html(key), **kind.answer_fields(key))
    return answers


def work_out(variant: Variant, method: str | None = None) -> Solution:
    from grader.presenting.present import diagrams
    from grader.worked import methods, worked_solution

    reasons = methods(variant)
    if method is not None and method not in reasons:
        return Solution(method, "", [], reasons | {method: "There is no such method."}, {})
    if method is not None and reasons[method]:
        return Solution(method, "", [], reasons, diagrams(variant))
    worked = worked_solution(variant, method)
    return Solution(worked.method, worked.html, list(worked.hints), reasons, diagrams(variant))


def hints_of(variant: Variant, question: str | None) -> list[str]:
    from grader.worked import worked_solution

    worked = worked_solution(variant)
    return list(worked.hints if question is None else worked.hints_for(question))
