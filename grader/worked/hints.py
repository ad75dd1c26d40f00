"""Hints: the steps of a solution, without whatever would give an answer away."""

from collections.abc import Collection, Sequence

from grader.questions.variant import Variant
from grader.results.entry import WorkOrder
from grader.solutions.sheet.document import Sheet, SolutionStep, Stage, listed
from grader.wording.disclosure import disclosure_of
from grader.wording.part_letters import part_named
from grader.worked.method_choice import asked_in

MOST_HINTS = 6
MOST_HINTS_FOR_A_PART = 8


def first_steps(variant: Variant, whole: Sheet) -> tuple[str, ...]:
    """For the problem as a whole."""
    steps = [step for part in whole.parts for step in part.steps if step.fresh_lead]
    return _as_hints(steps[:MOST_HINTS], _harmless_stages(variant))


def for_part(variant: Variant, question: str, whole: Sheet, alone: Sheet) -> tuple[str, ...]:
    """`alone` works this question and no other. Steps that an earlier part needs are only named."""
    names = list(variant.template.questions)
    earlier = {
        (step.title, step.lead): step.question
        for part in reversed(whole.parts)
        for step in reversed(part.steps)
        if step.question in names[: names.index(question)]
    }
    steps = [step for part in alone.parts for step in part.steps if step.fresh_lead]
    own = [step for step in steps if (step.title, step.lead) not in earlier]
    shared = [step for step in steps if step not in own and step.stage != Stage.GIVENS]
    if own and shared:
        parts = {earlier[step.title, step.lead] for step in shared}
        where = listed([part_named(name, names) for name in names if name in parts])
        titles = "".join(f"<li>{step.title}</li>" for step in shared)
        lead = f"<p>These steps are the same as for {where}:</p><ul>{titles}</ul>"
        steps = [SolutionStep("Start from what you have", Stage.GIVENS, lead), *own]
    if len(steps) > MOST_HINTS_FOR_A_PART:
        # The last step is the one that is about this part.
        steps = [*steps[: MOST_HINTS_FOR_A_PART - 1], steps[-1]]
    return _as_hints(steps, _harmless_stages(variant))


def _as_hints(steps: Sequence[SolutionStep], harmless: Collection[Stage]) -> tuple[str, ...]:
    return tuple(step.as_hint(with_work=step.stage in harmless) for step in steps)


def _harmless_stages(variant: Variant) -> frozenset[Stage]:
    """The stages whose working holds no answer to any of the questions."""
    template = variant.template
    asked = [asked_in(template, question) for question in template.questions.values()]
    if not all(asked):
        # Some answer is a matter of the givens alone, and any step might show it.
        return frozenset()
    if disclosure_of(template).unknowns & {*variant.parameters, *template.lets}:
        # The working is done with a value that the student is to find.
        return frozenset()
    first = min(each.order for results in asked for each in results)
    stages = {Stage.GIVENS}
    if first > WorkOrder.LOAD:
        stages.add(Stage.FREE_BODY)
    if first >= WorkOrder.SLOPE:
        stages.add(Stage.STATICS)
    return frozenset(stages)
