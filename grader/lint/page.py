"""Checks the student's page as a whole: that it holds what is needed, and holds no answer."""

import math
import re
from collections.abc import Iterator
from typing import get_args

from grader.figures import inline
from grader.figures.lettering import plain
from grader.lint.tally import Sighting
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.errors import MechanicsError
from grader.notation import tree
from grader.notation.characters import clean
from grader.notation.errors import NotationError
from grader.notation.units.spelling import scan_unit
from grader.presenting.present import givens_shown
from grader.presenting.presentation import Presentation
from grader.questions.catalogue import KINDS
from grader.questions.variant import Variant
from grader.templates.file.schema import WarningCode
from grader.wording.disclosure import disclosure_of

_NUMBER = re.compile(r"(?<![0-9.])[0-9]+(?:\.[0-9]+)?")


def page_faults(variant: Variant, shown: Presentation) -> Iterator[Sighting]:
    yield from _unstated_values(variant, shown)
    yield from _shown_answers(variant)


def question_faults(variant: Variant) -> Iterator[Sighting]:
    for question in variant.template.questions.values():
        for code, message in KINDS[question.kind].faults(question, variant):
            is_warning = code in get_args(WarningCode)
            yield Sighting(code, question.origin, message, "warning" if is_warning else "fault")


def _unstated_values(variant: Variant, shown: Presentation) -> Iterator[Sighting]:
    """A quantity written into a formula has no name to look for, so the page's text is searched."""
    template = variant.template
    prompts = [text for each in shown.questions.values() for text in (each.text, *each.notes)]
    layouts = (each.layout or {} for each in shown.questions.values())
    prompts += [option["text"] for layout in layouts for option in layout.get("options", ())]
    page = " ".join(" ".join((shown.statement, shown.figure_text, *prompts)).split())
    disclosure = disclosure_of(template)
    in_structure = {
        part
        for formula in template.structure_formulas()
        for whole in template.names.unfolded(formula)
        for part in tree.walk(whole)
    }
    for question in template.questions.values():
        told = {*disclosure.printed, *question.in_terms_of}
        parts = (p for f in template.names.unfolded(question.ask, told) for p in tree.walk(f))
        for part in dict.fromkeys(parts) if question.texts else ():
            # `(1 m)` only mends a dimension.
            if not isinstance(part, tree.Quantity) or part.value in (0, 1) or part in in_structure:
                continue
            if not _is_on(page, part):
                yield Sighting(
                    "unstated-value",
                    question.origin,
                    f"the answer to `{question.name}` uses {plain(inline.formula(part))}, which "
                    "is nowhere on the student's page; give it in the statement or the prompt",
                    "warning",
                )


def _is_on(page: str, quantity: tree.Quantity) -> bool:
    size = float(quantity.value) * quantity.unit.size
    for number in _NUMBER.finditer(page):
        try:
            found = scan_unit(clean(page[number.end() : number.end() + 30]).text.lstrip(), 0)
        except NotationError:
            found = None
        if found is None:
            if float(number[0]) == float(quantity.value):
                return True
            continue
        is_alike = found[0].dimension == quantity.unit.dimension
        if is_alike and math.isclose(float(number[0]) * found[0].size, size):
            return True
    return plain(inline.formula(quantity)).replace("\u00a0", " ") in page


def _shown_answers(variant: Variant) -> Iterator[Sighting]:
    """A drawn parameter that happens to equal the root tells a student nothing."""
    template, scope = variant.template, variant.scope()
    disclosure = disclosure_of(template)
    visible = givens_shown(variant).keys() | (disclosure.structure_names - disclosure.unknowns)
    for name, calls in disclosure.solves.items():
        parameter = template.parameters.get(name)
        if name not in visible or (parameter and parameter.count != 1):
            continue
        point = scope.region.typical
        for call in calls:
            try:
                root, given = (approximate(scope.value(n), point) for n in (call, tree.Name(name)))
            except MechanicsError:
                continue
            if math.isclose(root, given, rel_tol=0.01):
                yield Sighting(
                    "shown-answer",
                    parameter.origin if parameter else ("let", name),
                    f"the student is shown {name}, and it already has the value that `solve` "
                    f"finds; write `ask: {name}`, which keeps it a symbol",
                    "warning",
                )
