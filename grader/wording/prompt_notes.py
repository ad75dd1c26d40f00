"""The first sentences under an answer box: what the prompt refers to, and its signs."""

from collections.abc import Iterator

from grader.notation import tree
from grader.results.table import RESULTS, result_calls, result_of
from grader.templates.questions import Question
from grader.variants.values import VariantValues
from grader.wording.directions import positive_direction
from grader.wording.prompts import Asker
from grader.wording.unsigned_answers import asks_for_size

_POSITIVE = {
    "up": "Upward",
    "down": "Downward",
    "clockwise": "Clockwise",
    "counterclockwise": "Counterclockwise",
    "right": "To the right",
    "left": "To the left",
    "tension": "Tension",
    "compression": "Compression",
}


def opening_notes(question: Question, asker: Asker) -> Iterator[str]:
    if reference := asker.reference():
        yield reference
    variant = asker.givens.variant
    ask = variant.template.names.opened(question.ask)
    entry = result_of(ask)
    if entry and entry.is_position:
        yield entry.sign.note
    elif asks_for_size(question, variant.template):
        yield "Give the size only, with no sign."
    else:
        if entry and entry.maximum_of and not entry.sense:
            yield "Give the value of greatest size, with its sign; of equal ones, the leftmost."
        if entry and entry.sign.note:
            yield entry.sign.note
        elif positive := positive_direction(question, variant.template):
            yield f"{_POSITIVE[positive]} is positive."
            if question.prompt is None and variant.template.names.solves(ask):
                yield from _signs_within(variant, ask)
        elif question.prompt is None:
            yield from _signs_within(variant, ask)


def _signs_within(variant: VariantValues, ask: tree.Node) -> Iterator[str]:
    """For a compound formula, the signs that the convention does not settle."""
    formulas = variant.template.names.unfolded(ask)
    functions = {call.function for formula in formulas for call in result_calls(formula)}
    signs = (entry.sign for entry in RESULTS.values() if entry.name in functions)
    yield from dict.fromkeys(sign.within for sign in signs if sign.within)
