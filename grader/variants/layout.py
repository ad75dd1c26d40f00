"""Settles which loads, supports and questions a variant has, from the `when` of each."""

from grader.templates.conditions import is_question
from grader.templates.faults import TemplateFault
from grader.templates.requirements import Requirement
from grader.templates.template import Template
from grader.variants.scope import Scope


def with_structure_settled(scope: Scope) -> Template:
    """Without the loads and supports that are absent; results can be worked out only in this."""
    conditions = scope.template.conditions.items()
    absent = {item for item, when in conditions if not is_question(item) and not _met(when, scope)}
    return scope.template.without(absent)


def layout_of(scope: Scope) -> Template:
    """The template with only what these values leave in it. Its structure must be settled."""
    template = scope.template
    conditions = template.conditions.items()
    absent = {item for item, when in conditions if is_question(item) and not _met(when, scope)}
    layout = template.without(absent)
    if absent and not any(question.weight for question in layout.questions.values()):
        raise TemplateFault(
            "with these values `when` leaves no question that carries marks; add one, or rule "
            "the values out with `require`",
            ("questions",),
        )
    return layout


def _met(condition: Requirement, scope: Scope) -> bool:
    verdict = scope.meets(condition)
    if verdict is None:
        raise TemplateFault(
            f"whether `{condition.text}` holds depends on a parameter that has no value; "
            "a `when` must be settled by the values that are drawn",
            condition.origin,
        )
    return verdict
