"""Warnings about a single variant: it can be marked, but a student could fairly complain."""

from collections.abc import Iterator

from grader.lint.agreement import calls_in, solved_scope
from grader.lint.tally import Sighting
from grader.marking.key import NumberKey
from grader.mechanics.curves.landmarks import peak_size, rival_peaks
from grader.mechanics.exact.symbol_ranges import symbols_in
from grader.notation import tree
from grader.notation.units.spelling import parse_unit
from grader.questions.variant import Variant
from grader.results.table import result_of
from grader.templates.questions import Question
from grader.variants.positions import arguments_of, stretch_of
from grader.variants.scope import Scope
from grader.variants.zero_scale import magnitude

STEEPEST_SLOPE = 0.1
NEAR_ZERO = 0.005
"""Of the size of the same quantity elsewhere on the structure."""
NEARLY_EQUAL = 0.005


def unfairness(variant: Variant) -> Iterator[Sighting]:
    yield from _steep_slope(variant)
    for question in variant.template.questions.values():
        yield from _near_zero(variant, question)
        yield from _equal_maxima(variant.sample_scope, question)


def _steep_slope(variant: Variant) -> Iterator[Sighting]:
    template, plain = variant.template, variant.scope()
    if not template.beams:
        return
    scopes = [plain]
    if plain.open_names:
        # The structure may only be whole once its one unknown has been solved for.
        solves = (c for q in template.questions.values() for c in calls_in(q, plain))
        unknown = [tree.Name(name) for name in plain.open_names]
        found = [c for c in solves if c.function == "solve" and [c.arguments[1]] == unknown]
        scopes = [solved_scope(call, plain) for call in found[:1]]
    for scope in (each for each in scopes if each.queries.has_curve("slope")):
        curves = [member.slope for member in scope.analysis.members]
        if any(symbols_in(c) for curve in curves for piece in curve.polynomials for c in piece):
            continue
        if (slope := max(map(peak_size, curves))) > STEEPEST_SLOPE:
            yield Sighting(
                "steep-slope",
                template.beams[0].origin,
                f"the slope reaches {slope:.3g} rad; past {STEEPEST_SLOPE} rad the theory of small "
                "deflections no longer holds, so stiffen the beam or lighten the loads",
                "warning",
            )


def _near_zero(variant: Variant, question: Question) -> Iterator[Sighting]:
    key = variant.answers[question.name]
    if not isinstance(key, NumberKey) or not question.tolerance.endswith("%"):
        return
    scale = (magnitude(question, variant.sample_scope) or 0) / parse_unit(key.unit).size
    if scale and variant.sample_scope is not variant.scope():
        # Only the share is meaningful where a symbol stands at an arbitrary value.
        scale = scale if magnitude(question, variant.scope()) else 0
    if not key.value or abs(key.value) < NEAR_ZERO * scale:
        shown = f"{key.value:.3g} {key.unit}".strip()
        yield Sighting(
            "near-zero",
            question.origin,
            f"the answer to `{question.name}` is near zero ({shown}), where a little rounding is a "
            "large percentage; keep it away with `require`, or give an absolute `tolerance`",
            "warning",
        )


def _equal_maxima(scope: Scope, question: Question) -> Iterator[Sighting]:
    formulas = scope.template.names.unfolded(question.ask)
    parts = [part for formula in formulas for part in tree.walk(formula)]
    sized = {p.arguments[0] for p in parts if isinstance(p, tree.Call) and p.function == "abs"}
    for call in calls_in(question, scope):
        if not (entry := result_of(call)) or not entry.maximum_of:
            continue
        stretch = arguments_of(scope, call, stretch_of(scope, question.over)).stretch
        curve = scope.queries.curve_over(entry.maximum_of, stretch)
        elsewhere, opposite = rival_peaks(curve, NEARLY_EQUAL, entry.sense)
        if entry.is_position and elsewhere:
            advice = f"in another place; give a range, as in {entry.name}(A, B)"
        elif not entry.is_position and opposite and not (question.size_only or call in sized):
            advice = "with the other sign; give a range, or set `size_only`"
        else:
            continue
        message = f"for `{question.name}`, a student could fairly give an equal maximum {advice}"
        yield Sighting("equal-maxima", question.origin, message, "warning")
