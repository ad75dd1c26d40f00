"""The steps for `solve`: design against a limit, or a value that meets a condition."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

from sympy import Abs, Expr, Rational

from grader.mechanics.exact.algebra import simplified
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.roots import closed_roots
from grader.mechanics.exact.scalars import exact, generators_in
from grader.mechanics.model.errors import MechanicsError, NoClosedForm
from grader.mechanics.model.structure import symbol
from grader.notation.tree import Call, Name, Node, Quantity, rebuilt
from grader.results.table import CURVES
from grader.solutions.results import Found
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Sheet, Stage, listed
from grader.solutions.steps.working import LETTERS
from grader.variants.scope import Scope
from grader.worked.part_working import PartWorking

_MOST_TRIALS = 30
_ROOT_FIGURES = 40


def solve(lesson: PartWorking, call: Node, left: Node, right: Node, name: str) -> Found:
    scope = lesson.scope
    inner = replace(scope, symbols=scope.symbols | {name}, solving=scope.solving | {name})
    try:
        roots = _roots(_difference(lesson, inner, left, right), name, inner)
    except MechanicsError:
        value = _by_trial(lesson, call, left, right, name)
    else:
        value = _by_algebra(lesson, inner, call, (left, right), name, roots)
    return Found(Name(name), value, scope.template.dimensions[name])


def _difference(lesson: PartWorking, scope: Scope, left: Node, right: Node) -> Expr:
    """Of the two sides, by working that is not shown."""
    quiet = lesson.beside(scope, Sheet())
    with quiet.sheet.muted():
        return quiet.evaluate(quiet.expand(left, None)) - quiet.evaluate(quiet.expand(right, None))


def _roots(difference: Expr, name: str, inner: Scope) -> list[Expr]:
    """The real ones, in order. Raises `NoClosedForm` unless all of them have formulas."""
    unknown, region = symbol(name), inner.region
    absolutes = [each for each in difference.atoms(Abs) if each.has(unknown)]
    found: dict[Expr, float] = {}
    for signs in product((1, -1), repeat=len(absolutes)):
        choice = {each: each.args[0] * sign for each, sign in zip(absolutes, signs, strict=True)}
        scalar = exact(difference.xreplace(choice))
        roots, complete = closed_roots(scalar, unknown, region)
        if not complete or any(g != unknown and g.has(unknown) for g in generators_in(scalar)):
            raise NoClosedForm(f"{name} has no formula")
        for root in roots:
            size = approximate(root, region.typical)
            here = {**region.typical, unknown: size}
            if all(approximate(inside, here) >= 0 for inside in choice.values()):
                found[simplified(root, region)] = size
    if not any(size > 0 for size in found.values()):
        raise NoClosedForm(f"{name} has no formula")
    return sorted(found, key=found.__getitem__)


def _by_algebra(
    lesson: PartWorking,
    inner: Scope,
    call: Node,
    condition: tuple[Node, Node],
    name: str,
    roots: list[Expr],
) -> Expr:
    scope, sheet, unknown = lesson.scope, lesson.sheet, maths.inline(Name(name))
    if name not in scope.open_names:
        lesson = lesson.beside(inner)
        sheet.step(f"Keep {unknown} as an unknown", Stage.GIVENS)
        sheet.say(f"Work with {unknown} as a symbol, to see how the result depends on it.")
    sides = [lesson.expand(side, None) for side in condition]
    sheet.step(
        f"Solve for {unknown}",
        Stage.ANSWER,
        f"Write the condition that must be met, put in what has been found in terms of {unknown}, "
        "and solve.",
    )
    sheet.show(*(lesson.named(side) for side in sides))
    dimension = max(map(lesson.dimension_of, condition), key=lambda each: each != type(each)())
    values = [lesson.evaluate(side) for side in sides]
    for side, value in zip(sides, values, strict=True):
        if not isinstance(side, Name | Quantity) and not value.free_symbols and value:
            sheet.show(*lesson.sides(side), lesson.written(value, dimension))
    sheet.show(*(lesson.write.number(exact(value), dimension) for value in values))
    own = scope.template.dimensions[name]
    root = roots[0]
    if len(roots) > 1:
        # What else the problem requires picks one, as it did for the key.
        point = scope.region.typical
        wanted = approximate(scope.value(call), point)
        root = min(roots, key=lambda each: abs(approximate(each, point) - wanted))
        options = listed([maths.inline(lesson.written(each, own)) for each in roots])
        sheet.say(f"The roots are {options}.")
        for other in (each for each in roots if each != root):
            rejected = maths.inline(Name(name), lesson.written(other, own))
            sheet.say(f"Reject {rejected}: {_objection(inner, name, other)}.")
        sheet.say("That leaves")
    _show_root(lesson, name, root)
    return root


def _objection(inner: Scope, name: str, root: Expr) -> str:
    """Why a root of the equation does not solve the problem."""
    unknown, point = maths.inline(Name(name)), inner.region.typical
    size = approximate(root, point)
    if size <= 0:
        return f"{unknown} must be positive"
    trial = _with_value(inner.at(point), name, Rational(size))
    for requirement in inner.template.requirements:
        if not requirement.uses_results and not trial.meets_all([requirement]):
            return f"the problem needs {maths.inline(requirement.comparison)}"
    return "the beam would then not be as the problem describes it"


def _show_root(lesson: PartWorking, name: str, root: Expr) -> None:
    template = lesson.scope.template
    dimension, parameter = template.dimensions[name], template.parameters.get(name)
    own = lesson.write.quantity(exact(root), dimension, parameter.unit if parameter else None)
    lesson.sheet.show(Name(name), lesson.written(root, dimension), own)


def _with_value(scope: Scope, name: str, value: Expr) -> Scope:
    return replace(scope, values={**scope.values, name: value}, symbols=scope.symbols - {name})


def _by_trial(lesson: PartWorking, call: Node, left: Node, right: Node, name: str) -> Expr:
    """The key says only where to start looking; the trials are worked by the method."""
    scope, sheet, unknown = lesson.scope, lesson.sheet, maths.inline(Name(name))
    root, dimension = scope.value(call), lesson.dimension_of(left)
    sheet.step(
        f"Find {unknown} by trial",
        Stage.ANSWER,
        f"No one formula gives {unknown}. Try a value, work the problem with it, and see by how "
        "much the condition is missed. Interpolate between the last two trials for a better one.",
    )
    trials = (
        [] if scope.open_names not in ([], [name]) else _trials(lesson, left, right, name, root)
    )
    own = scope.template.dimensions[name]
    rows = [[lesson.written(at, own), lesson.written(miss, dimension)] for at, miss in trials]
    if trials:
        root = trials[-1][0]
        left_side, right_side = (_in_symbols(lesson, name, root, side) for side in (left, right))
        difference = maths.inline(maths.total([left_side, maths.negated(right_side)]))
        sheet.table([unknown, difference], _until_settled(rows))
        sheet.say("The trials close in on the value below. The steps that follow work it through.")
    else:
        sheet.say("Try the value below. The steps that follow show that it meets the condition.")
    _show_root(lesson, name, root)
    last = lesson.beside(_with_value(scope, name, root))
    sides = [last.expand(side, None) for side in (left, right)]
    sheet.step("Check the condition", Stage.ANSWER)
    for side in sides:
        if side != maths.NOUGHT:
            sheet.show(*last.sides(side), last.written(last.evaluate(side), dimension))
    sheet.say("So the condition is met.")
    return root


def _in_symbols(lesson: PartWorking, name: str, value: Expr, side: Node) -> Node:
    """One side of the condition, without the working for it."""

    def at_the_unknown(part: Node) -> Node:
        match part:
            case Call(function, (Name(position), *_)) if function in CURVES and position == name:
                return maths.of(maths.letter(LETTERS[function]), Name(name))
        return part

    aside = lesson.beside(_with_value(lesson.scope, name, value), Sheet())
    aside.sheet.part("", "")
    aside.sheet.step("", Stage.ANSWER)
    return aside.named(aside.expand(rebuilt(side, at_the_unknown), None))


def _until_settled(rows: list[list[Node]]) -> list[list[Node]]:
    """Later trials change only figures that are not shown."""
    last = next(index for index, row in enumerate(rows) if row[0] == rows[-1][0])
    return rows[: last + 1]


def _trials(
    lesson: PartWorking, left: Node, right: Node, name: str, near: Expr
) -> list[tuple[Expr, Expr]]:
    """The secant method from two round guesses; nothing if it strays from the root."""

    def trial(guess: Expr) -> tuple[Expr, Expr]:
        miss = _difference(lesson, _with_value(lesson.scope, name, guess), left, right)
        return guess, Rational(miss.evalf(2 * _ROOT_FIGURES))

    size, unit = float(near), lesson.write.unit(lesson.scope.template.dimensions[name])
    for spread, figures in ((0.1, 2), (0.01, 3)):
        amounts = (size / unit.size * (1 + side * spread) for side in (-1, 1))
        try:
            trials = [trial(Rational(f"{a:.{figures}g}") * Rational(unit.factor)) for a in amounts]
            while len(trials) < _MOST_TRIALS:
                (first, before), (last, after) = trials[-2:]
                if not after or abs(last - first) < size * 10.0 ** (5 - _ROOT_FIGURES):
                    if abs(last - size) < 1e-9 * size:
                        return trials
                    break
                if after == before:
                    break
                better = last - after * (last - first) / (after - before)
                if better <= 0:
                    break
                trials.append(trial(Rational(str(better.evalf(_ROOT_FIGURES)))))
        except MechanicsError:
            continue
    return []
