"""Takes a template through every check, seed by seed."""

import json
import time
from collections.abc import Callable, Iterator

from grader.lint.agreement import disagreements
from grader.lint.fairness import unfairness
from grader.lint.givens import unseen_givens
from grader.lint.layouts import LayoutsSeen
from grader.lint.method import unfit_method, wrong_solutions
from grader.lint.page import page_faults, question_faults
from grader.lint.tally import LintTally, Sighting
from grader.lint.variety import Variety
from grader.marking.answers import verify
from grader.marking.key import FaultyKeyError
from grader.presenting.present import present
from grader.questions.variant import Variant
from grader.templates.advice.suspicions import suspicions
from grader.templates.faults import TemplateError, TemplateFinding
from grader.templates.template import Template

_THOROUGH_VARIANTS = 3
_MOST_FAILURES_IN_A_ROW = 10


def lint(
    template: Template,
    seeds: int = 200,
    seconds: float | None = None,
    progress: Callable[[], None] | None = None,
) -> list[TemplateFinding]:
    """Faults, then the warnings that are not waived.

    After `seconds` no more seeds are begun. A worked solution cannot be cut short, so with that
    limit they are left to `lint_solution`. `progress` is called once for each seed.
    """
    started = time.monotonic()
    tally, variety = LintTally(template), Variety(template)
    for slip in suspicions(template.document, template.source):
        tally.add(Sighting(slip.code, slip.origin, slip.message, "warning"))
    layouts = LayoutsSeen(template)
    known: dict[str, Variant | None] = {}
    failures = undrawn = 0
    for seed in range(seeds):
        drawn = None
        try:
            variant = Variant.draw(template, seed)
            drawn = json.dumps(variant.drawn)
            repeated = drawn in known
            if not repeated:
                known[drawn] = None
                is_new = layouts.is_new(variant.template)
                thorough = is_new or len(known) <= _THOROUGH_VARIANTS
                with template.reporting(("questions",)):
                    for sighting in _inspected(variant, thorough):
                        tally.add(sighting, seed)
                    if seconds is None and thorough:
                        for sighting in wrong_solutions(variant, every_method=is_new):
                            tally.add(sighting, seed)
                known[drawn] = variant
            if (sound := known[drawn]) is not None:
                variety.add(sound, variant.tries, repeated)
        except TemplateError as error:
            tally.add_failure(error, seed)
            failures += 1
            undrawn += drawn is None
        if progress:
            progress()
        hopeless = failures > seed >= _MOST_FAILURES_IN_A_ROW or undrawn > seed >= 1
        if hopeless or (seconds is not None and time.monotonic() - started > seconds):
            break
    if not failures:
        for sighting in (*variety.warnings(), *layouts.warnings()):
            tally.add(sighting)
    return tally.findings(len(known) + undrawn)


def lint_solution(variant: Variant) -> list[TemplateFinding]:
    """A fault for each answer of the variant's usual worked solution that differs from the key."""
    tally = LintTally(variant.template)
    for sighting in wrong_solutions(variant, every_method=False):
        tally.add(sighting)
    return tally.findings(1)


def _inspected(variant: Variant, thorough: bool) -> Iterator[Sighting]:
    keys = variant.answers
    if thorough:
        yield from page_faults(variant, present(variant))
        for name, key in keys.items():
            try:
                verify(key)
            except FaultyKeyError as error:
                message = f"answers to `{name}` could not be marked: {error}"
                yield Sighting("unmarkable", ("questions", name), message)
        yield from unfit_method(variant)
    yield from question_faults(variant)
    yield from disagreements(variant)
    yield from unseen_givens(variant, thorough)
    yield from unfairness(variant)
