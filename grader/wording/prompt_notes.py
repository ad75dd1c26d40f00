"""The sentences under an answer box: places, signs, units, figures and assumptions."""

from collections.abc import Iterator

from grader.figures import inline
from grader.figures.description import listed, place_of
from grader.figures.lettering import plain
from grader.figures.scene import Scene
from grader.marking.key import FormulaKey
from grader.mechanics.model.errors import Undecided
from grader.notation import tree
from grader.notation.printing.formats import unit_text
from grader.questions.variant import Variant
from grader.results.table import RESULTS, result_calls, result_of
from grader.templates.questions import Question
from grader.wording.directions import positive_direction
from grader.wording.givens import Givens
from grader.wording.prompts import Asker, Places
from grader.wording.unsigned_answers import asks_for_size

_POSITIVE = {
    "up": "Upward",
    "down": "Downward",
    "clockwise": "Clockwise",
    "counterclockwise": "Counterclockwise",
}


def notes_for(
    question: Question, givens: Givens, places: Places, scene: Scene | None
) -> tuple[str, ...]:
    variant, asker = givens.variant, Asker(question, givens, places)
    key = variant.answers[question.name]
    notes = [reference] if (reference := asker.reference()) else []
    notes += _signs(variant, question)
    if question.over and question.kind == "sketch":
        start, end = map(asker.place, question.over)
        notes.append(f"Draw it from {start} to {end}.")
    if question.kind == "formula" and question.of_x and scene:
        notes += _range_of_x(question, asker, places, scene)
    notes += asker.definitions()
    if isinstance(key, FormulaKey):
        if key.units:
            force, length = map(unit_text, key.units)
            also = ", $x$ included," if question.of_x else ""
            notes.append(f"Work in {force} and {length}{also} and type no units.")
        notes += _conditions(variant, question)
        notes += _gaps(variant, question, scene) if scene else []
    if question.significant_figures:
        count = question.significant_figures
        notes.append(f"Give {count} significant figure{'s' * (count > 1)}.")
    if question.unit_required:
        notes.append("Type the unit as well as the number.")
    return tuple(map(plain, notes))


def _signs(variant: Variant, question: Question) -> Iterator[str]:
    ask = variant.template.names.opened(question.ask)
    entry = result_of(ask)
    if entry and entry.is_position:
        yield entry.sign.note
    elif asks_for_size(question, variant.template):
        yield "Give the size only, with no sign."
    else:
        if entry and entry.maximum_of:
            yield "Give the value of greatest size, with its sign; of equal ones, the leftmost."
        if entry and entry.sign.note:
            yield entry.sign.note
        elif positive := positive_direction(question, variant.template):
            yield f"{_POSITIVE[positive]} is positive."
            if question.prompt is None and variant.template.names.solves(ask):
                yield from _signs_within(variant, ask)
        elif question.prompt is None:
            yield from _signs_within(variant, ask)


def _signs_within(variant: Variant, ask: tree.Node) -> Iterator[str]:
    """For a compound formula, the signs that the convention does not settle."""
    formulas = variant.template.names.unfolded(ask)
    functions = {call.function for formula in formulas for call in result_calls(formula)}
    signs = (entry.sign for entry in RESULTS.values() if entry.name in functions)
    yield from dict.fromkeys(sign.within for sign in signs if sign.within)


def _range_of_x(question: Question, asker: Asker, places: Places, scene: Scene) -> Iterator[str]:
    ends = question.over or ()
    start = places.start(*ends)
    extent = "over the whole beam"
    if ends:
        extent = f"from {asker.place(ends[0])} to {asker.place(ends[1])}"
    yield f"The formula must hold {extent}, with $x$ measured from {start}."
    bar = scene.bars[places.member_of(*ends) or 0]
    changes = [load.at for load in bar.forces + bar.couples] + [s.at for s in bar.supports]
    changes += [at for spread in bar.spreads for at in (spread.start, spread.end)]
    changes += [part.end for part in bar.stretches + bar.heatings] + [h.start for h in bar.heatings]
    if not ends and not all(map(bar.outward, changes)):
        yield "Macaulay brackets are typed like <x-a>\\^2."


def _conditions(variant: Variant, question: Question) -> Iterator[str]:
    """What `require` says of the symbols, where that can decide which formula is right."""
    template = variant.template
    formulas = template.names.unfolded(question.ask)
    calls = {n.function for f in formulas for n in tree.walk(f) if isinstance(n, tree.Call)}
    if not any(call.startswith(("max", "min", "abs", "solve")) for call in calls):
        return
    conditions = [
        inline.formula(requirement.comparison)
        for requirement in template.requirements
        if not requirement.uses_results
        and set() < tree.names_in(requirement.comparison) <= set(question.in_terms_of)
    ]
    if conditions:
        yield f"Assume {listed(conditions)}."


def _gaps(variant: Variant, question: Question, scene: Scene) -> Iterator[str]:
    """With no values to work from, a student cannot tell whether a gap closes."""
    has_gap = any(support.gap is not None for bar in scene.bars for support in bar.supports)
    if not has_gap or set(question.in_terms_of) <= variant.parameters.keys():
        return
    if not variant.scope().open_names:
        return
    try:
        analysis = variant.scope_for(question).analysis
    except Undecided:
        # It turns on the unknown that the student is to find.
        return
    for bar, member in zip(scene.bars, analysis.members, strict=True):
        for support, reaction in zip(bar.supports, member.reactions, strict=True):
            if support.gap is not None:
                touches = "is" if reaction.touching else "is not"
                where = place_of(bar, support.at)
                yield f"Assume that the {support.noun} at {where} {touches} in contact."
