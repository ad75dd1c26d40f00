"""Checks on solution methods: that the one named applies, and that each arrives at the key."""

from collections.abc import Iterator

from sympy import Expr, Rational

from grader.lint.tally import Sighting
from grader.mechanics.exact.approximation import SymbolValues, approximate
from grader.mechanics.model.structure import X
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import LENGTH
from grader.questions.keys import answer_of
from grader.questions.variant import Variant
from grader.templates.faults import TemplateError
from grader.templates.questions import Question
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope
from grader.variants.zero_scale import magnitude
from grader.worked import worked_solution
from grader.worked.method_choice import choice_for

# Past these, working that is written in a moment for any textbook problem may take minutes.
_MOST_ITEMS = 30
_MOST_UNKNOWN_LENGTHS = 4
_PLACES = 13


def unfit_method(variant: Variant) -> Iterator[Sighting]:
    named = variant.template.method
    if named is None:
        return
    choice = choice_for(variant)
    if reason := choice.obstacles[named]:
        others = [f"`{name}`" for name, obstacle in choice.obstacles.items() if not obstacle]
        advice = f"Name one of {', '.join(others)}, or leave" if others else "Leave"
        message = f"`{named}` does not apply. {reason} {advice} `method` out"
        yield Sighting("unfit-method", ("method",), message, "warning")


def wrong_solutions(variant: Variant, every_method: bool) -> Iterator[Sighting]:
    """By the method that students are shown, and with `every_method` by those they may ask for."""
    if _is_slow_to_work(variant):
        return
    choice = choice_for(variant)
    others = [name for name, obstacle in choice.obstacles.items() if every_method and not obstacle]
    for method in dict.fromkeys([choice.fitting, *others]):
        try:
            results = worked_solution(variant, method).results
        except TemplateError:
            # Nobody is shown a solution that cannot be written, so it misleads nobody.
            continue
        for name, question in variant.template.questions.items():
            if not agrees_with_key(variant, question, results[name]):
                message = (
                    f"the worked solution by {method or 'statics'} does not arrive at the key of "
                    f"`{name}`; this is a fault in beam-grader, so please report it with this "
                    "template"
                )
                yield Sighting("solution-differs", question.origin, message)


def agrees_with_key(variant: Variant, question: Question, result: Expr) -> bool:
    scope = variant.scope_for(question)
    key = answer_of(question, scope)
    pairs = [(approximate(result, at), approximate(key, at)) for at in _points(question, scope)]
    scale = max(abs(expected) for _, expected in pairs)
    if all(abs(ours - expected) <= 1e-9 * scale for ours, expected in pairs):
        return True
    # An answer of zero that rests on a root is zero only to the root's precision.
    noise = 1e-12 * (magnitude(question, variant.sample_scope) or 0)
    return all(abs(value) <= noise for pair in pairs for value in pair)


def _points(question: Question, scope: Scope) -> Iterator[SymbolValues]:
    """Two sets of values, since typical ones may hold a coincidence, such as a = b."""
    for lean in (0.0, 0.001):
        point = {
            s: size * (1 + lean * n) for n, (s, size) in enumerate(scope.region.typical.items())
        }
        if not question.of_x:
            yield point
            continue
        over = stretch_of(scope, question.over)
        over = over or Stretch(0, Rational(0), scope.structure.members[0].length)
        start, end = approximate(over.start, point), approximate(over.end, point)
        yield from (
            point | {X: start + (end - start) * (n + 0.37) / _PLACES} for n in range(_PLACES)
        )


def _is_slow_to_work(variant: Variant) -> bool:
    template, structure = variant.template, variant.sample_structure
    members = structure.members if structure else ()
    items = sum(len(m.supports) + len(m.loads) + len(m.hinges) + len(m.steps) for m in members)
    symbols = {name for question in template.questions.values() for name in question.in_terms_of}
    symbols.update(variant.scope().open_names)
    lengths = [name for name in symbols if template.dimensions.get(name) == LENGTH]
    return items > _MOST_ITEMS or len(lengths) > _MOST_UNKNOWN_LENGTHS
