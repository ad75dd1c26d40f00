"""The working for the lightest section: the first in full, what that demands, and a table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from grader.figures import inline
from grader.figures.markup_html import to_html
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import Scalar, exact
from grader.mechanics.model.cross_section import Profile
from grader.mechanics.sections.rolled import in_metres
from grader.notation.dimensions import LENGTH, PURE, Dimension
from grader.notation.tree import Comparison, Node, Number, Quantity
from grader.notation.units.spelling import parse_unit
from grader.questions.kind import AnswerWorking
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage
from grader.templates.requirements import Requirement
from grader.variants.scope import Scope
from grader.wording.rolled_words import table_name

Trial = tuple[Profile, Scope, bool]

_SCALING = (
    "A heavier section carries the same moments. Bending stress then falls in proportion as the "
    f"section modulus {maths.inline(maths.letter('S'))} grows, and slope and deflection as "
    f"{maths.inline(maths.letter('I'))} does, so one trial tells how much of each is needed."
)
_CHOOSING = "Go up the sections from the lightest, and stop at the first that meets every limit."
_PROPERTIES = (("S", 3), ("I", 4))


def write_trials(
    working: AnswerWorking, conditions: Sequence[Requirement], trials: Sequence[Trial]
) -> None:
    """The working's own scope has the first of the trials as its section."""
    sheet, names = working.sheet, working.scope.template.names
    sides = {s: working.evaluate(s) for each in conditions for s in each.comparison.operands}
    varying = [side for side in sides if names.uses_results(side)]
    sheet.step("Compare with the limits", Stage.ANSWER, "Work out each limit, and compare.")
    needs = []
    for condition in conditions:
        dimension = next((sides[s][2] for s in condition.comparison.operands if s in varying), PURE)
        for side in condition.comparison.operands:
            value, leading, _ = sides[side]
            written = _written(working, exact(value), dimension)
            if not isinstance(side, Quantity | Number):
                sheet.show(*leading[: 1 if side in varying else 2], written)
        named = tuple(sides[side][1][0] for side in condition.comparison.operands)
        verdict = "meets" if working.scope.meets(condition) else "does not meet"
        demand = maths.inline(Comparison(condition.comparison.operators, named))
        sheet.say(f"So {to_html(table_name(trials[0][0]))} {verdict} {demand}.")
        needs += _needs(working, condition, dimension, trials[0][0])
    if needs and len(trials) > 1:
        sheet.step("What the section needs", Stage.ANSWER, _SCALING)
        for need in needs:
            sheet.show(*need)
    sheet.step("Choose the section", Stage.ANSWER, _CHOOSING)
    headings = [maths.inline(sides[side][1][0]) for side in varying]
    rows: list[list[str | Node]] = [
        [
            to_html(f"{table_name(profile)}, {inline.quantity(profile.mass, profile.mass_unit)}"),
            *(_written(working, exact(tried.value(side)), sides[side][2]) for side in varying),
            "yes" if serves else "no",
        ]
        for profile, tried, serves in trials
    ]
    sheet.table(["Section", *headings, "Serves"], rows)


def _written(working: AnswerWorking, value: Scalar, dimension: Dimension) -> Node:
    return working.section_writer.quantity(value, dimension)


def _needs(
    working: AnswerWorking, condition: Requirement, dimension: Dimension, first: Profile
) -> list[list[Node]]:
    """The least S or I, for each limit on something that is inversely proportional to it."""
    scope, names, needs = working.scope, working.scope.template.names, []
    # Its depth differs too, so that nothing that also depends on its plates passes for such.
    other = replace(first, S=2 * first.S, I=3 * first.I, depth=first.depth * 11 / 10)
    stronger = replace(scope, trial=other)
    for left, operator, right in condition.pairs():
        found, limit = (left, right) if operator[0] == "<" else (right, left)
        if operator[0] not in "<>" or names.uses_results(limit) or not names.uses_results(found):
            continue
        value, most = scope.value(found), scope.value(limit)
        fall = approximate(value, {}) / (approximate(stronger.value(found), {}) or math.inf)
        for (letter, power), factor in zip(_PROPERTIES, (2, 3), strict=True):
            if math.isclose(fall, factor) and most and approximate(value / most, {}) > 0:
                own = in_metres(first, getattr(first, letter), power)
                unit = parse_unit(f"{first.unit}^{power}")
                write, size = working.section_writer, LENGTH**power
                ratio = maths.over(*(_written(working, exact(v), dimension) for v in (value, most)))
                needs.append(
                    [
                        maths.letter(letter, "needed"),
                        maths.times(write.quantity(exact(own), size, unit), ratio),
                        write.quantity(exact(own * value / most), size, unit),
                    ]
                )
    return needs
