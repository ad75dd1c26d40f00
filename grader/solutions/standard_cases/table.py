"""The table of standard cases: a cantilever or a simple span under one load.

Each formula is EI times the deflection or the slope at `s`, for a load of size `W` that acts upward
or counterclockwise. Distances run from the wall, or from one end of the span `L`. A point load
stands at `a`, and any other load covers the beam as far as `a`.
"""

from dataclasses import dataclass
from functools import cache
from typing import Literal, assert_never

from sympy import Expr, S

from grader.mechanics.exact.algebra import factored
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.exact.to_tree import to_tree
from grader.mechanics.model.structure import symbol
from grader.notation import tree
from grader.notation.tree import Node

W, L, A, B, S_ = map(symbol, ("W", "L", "a", "b", "s"))

Special = Literal["start", "middle", "end", "load"] | None
"""A position for which tables print a simpler formula."""

_POSITIONS: dict[Special, Expr] = {"start": S.Zero, "middle": L / 2, "end": L}


@dataclass(frozen=True)
class Case:
    kind: Literal["force", "couple", "heating", "rising", "falling"]
    degree: int = 0
    """A rising load grows as this power of the distance, to `W` at `a`; 0 is a uniform load."""


def _cantilever_near(case: Case) -> Expr:
    """The deflection between the wall and `a`."""
    s, n = S_, case.degree
    match case.kind:
        case "force":
            return s**2 * (3 * A - s) / 6
        case "couple" | "heating":
            return s**2 / 2
        case "falling":
            return s**2 * (10 * A**3 - 10 * A**2 * s + 5 * A * s**2 - s**3) / (120 * A)
        case "rising":
            own = s ** (n + 4) / (A**n * (n + 1) * (n + 2) * (n + 3) * (n + 4))
            return own + A**2 * s**2 / (2 * n + 4) - A * s**3 / (6 * n + 6)
    assert_never(case.kind)


def _cantilever(case: Case, beyond: bool) -> Expr:
    near = _cantilever_near(case)
    if not beyond:
        return near
    # Nothing bends beyond the load, so the beam follows its tangent.
    return near.subs(S_, A) + near.diff(S_).subs(S_, A) * (S_ - A)


def _span(case: Case, beyond: bool) -> Expr:
    """A cantilever whose tip is pushed until its wall carries no moment, seen from its chord."""
    turning = {
        "force": A,
        "couple": S.One,
        "heating": S.Zero,
        "falling": A**2 / 6,
        "rising": A**2 / (case.degree + 2),
    }[case.kind]
    pushed = -turning / L * S_**2 * (3 * L - S_) / 6
    far_end = (_cantilever(case, True) + pushed).subs(S_, L)
    return _cantilever(case, beyond) + pushed - far_end * S_ / L


@cache
def formula(
    case: Case,
    is_span: bool,
    is_slope: bool,
    beyond: bool,
    load_at: Special,
    read_at: Special,
    factor: int = 1,
) -> Node:
    """`beyond` is whether `s` is past `a`. A span's formula may use `b`, which is `L - a`."""
    curve = (_span if is_span else _cantilever)(case, beyond)
    value = W * factor * (curve.diff(S_) if is_slope else curve)
    if read_at:
        value = value.xreplace({S_: _POSITIONS.get(read_at, A)})
    if load_at:
        value = value.xreplace({A: _POSITIONS[load_at]})
    region = Region(sizes={L: 1.0, A: 0.4, B: 0.6, S_: 0.7 if beyond else 0.2})
    forms = [value, value.xreplace({A: L - B})] if is_span and case.kind == "force" else [value]
    trees = [to_tree(factored(exact(form), region), ("W", "a", "b", "s", "L")) for form in forms]
    return min(trees, key=lambda each: len(list(tree.walk(each))))


def evaluated(node: Node, values: dict[str, Scalar]) -> Scalar:
    """Of the printed formula itself, so that what is shown is what is added up."""
    parts = [evaluated(part, values) for part in tree.children(node)]
    match node:
        case tree.Name(name):
            return values[name]
        case tree.Number(value):
            return ONE * value.numerator / value.denominator
        case tree.Negation():
            return -parts[0]
        case tree.Sum():
            return sum(parts, ZERO)
        case tree.Quotient():
            return parts[0] / parts[1]
        case tree.Power():
            return parts[0] ** int(parts[1])
    result = ONE
    for part in parts:
        result = result * part
    return result
