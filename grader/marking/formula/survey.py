"""A formula's breakpoints, cost and rounding, found in one walk before it is sampled."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from typing import TypeGuard

from grader.marking.formula.sample_points import difference
from grader.notation.evaluation import NOISE, ONE
from grader.notation.names import TRIGONOMETRIC
from grader.notation.tree import (
    Call,
    Macaulay,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    children,
    names_in,
    walk,
)

_ROOT_COST = 20
_SLOW_COST = 300
_CURVED_SEGMENTS = 20
_SOLVING_STEPS = 150
_MACHINE_FIGURES = 15
_HIGH_POWER = 12
_PLAIN = frozenset((Name, Negation, Sum, Product, Quotient))
_X = Name("x")
_PIECEWISE = ("abs", "min", "max")


@dataclass(frozen=True, slots=True)
class Switch:
    """A formula at whose zeros something changes form, and the symbol to find them along."""

    inside: Node
    name: str
    linear: bool
    zero: Node | None = None
    """Where it is zero, if that can be read off."""
    effort: int = 0
    """Roughly the operations to find its zeros, where that takes a slow function many times."""


@dataclass(frozen=True, slots=True)
class FormulaSurvey:
    switches: tuple[Switch, ...]
    cost: int
    """Roughly the operations to work the formula out at one point."""
    rational: bool
    """Whether it is a ratio of polynomials between its switches."""
    noise: Decimal
    """How closely its terms can cancel: less so if a machine rounded one of its decimals."""
    delicate: tuple[Node, ...]
    """The insides of roots, functions and high powers, which can hide a change of form."""


def survey(formula: Node) -> FormulaSurvey:
    parts = walk(formula)
    insides: list[Node] = []
    delicate: list[Node] = []
    extra_cost, noise = 0, NOISE
    for part in parts:
        if type(part) is Number:
            if len(part.text) > _MACHINE_FIGURES and "." in part.text:
                noise = max(noise, _noise(part))
        elif type(part) in _PLAIN:
            continue
        elif type(part) is Macaulay:
            insides.append(part.inside)
        elif _is_irrational(part):
            insides += _hidden_switches(part)
            extra_cost += _cost(part)
            delicate += _delicate(part)
        elif type(part) is Power and _whole_size(part.exponent) > _HIGH_POWER:
            delicate.append(part)
    switches = tuple(each for inside in dict.fromkeys(insides) for each in _switches(inside))
    return FormulaSurvey(switches, len(parts) + extra_cost, extra_cost == 0, noise, tuple(delicate))


def segment_count(switches: tuple[Switch, ...]) -> int:
    """An estimate: a curved inside may cross zero many times, and is slow to solve."""
    return 1 + sum(1 if switch.linear else _CURVED_SEGMENTS for switch in switches)


def degree(node: Node, name: str) -> int:
    """0 for a formula without the symbol, 1 for one that is linear in it, and otherwise 2."""
    if type(node) is Name:
        return int(node.name == name)
    degrees = [degree(child, name) for child in children(node)]
    if not any(degrees):
        return 0
    if isinstance(node, Sum | Negation):
        return max(degrees)
    if isinstance(node, Product) or (isinstance(node, Quotient) and not degrees[1]):
        return min(sum(degrees), 2)
    return 2


def _switches(inside: Node) -> list[Switch]:
    if position := _position_in(inside):
        return [Switch(inside, "x", linear=True, zero=position)]
    names = names_in(inside)
    along = ["x"] if "x" in names else sorted(names)
    switches = []
    for name in along:
        if degree(inside, name) == 1:
            switches.append(Switch(inside, name, linear=True))
            continue
        parts = walk(inside)
        effort = _SOLVING_STEPS * sum(_cost(part) for part in parts if _is_irrational(part))
        switches.append(Switch(inside, name, linear=False, effort=effort))
        # `<0.001 - (x-3)^2>` is on only round the zero of its inner bracket.
        inner = (part for part in parts if type(part) is Sum and degree(part, name) == 1)
        switches += [Switch(part, name, linear=True) for part in inner]
    return switches


def _position_in(inside: Node) -> Node | None:
    """The `a` of `x - a`, the usual inside, which needs no search."""
    if type(inside) is not Sum or len(inside.terms) != 2:
        return None
    first, second = inside.terms
    if first != _X or type(second) is not Negation or "x" in names_in(second.operand):
        return None
    return second.operand


def _is_irrational(part: Node) -> TypeGuard[Call | Power]:
    return type(part) is Call or (type(part) is Power and _whole_size(part.exponent) < 0)


def _whole_size(exponent: Node) -> int:
    """-1 unless it is written as a whole number."""
    size = exponent.operand if type(exponent) is Negation else exponent
    return size.value.numerator if type(size) is Number and size.value.denominator == 1 else -1


def _delicate(part: Call | Power) -> list[Node]:
    """A root of positive factors is smooth, but `sqrt(1 - cos(a)^2)` is `|sin(a)|`."""
    if isinstance(part, Call) and part.function in (*_PIECEWISE, *TRIGONOMETRIC):
        return []
    if isinstance(part, Call) and part.function != "sqrt":
        return [part]
    if isinstance(part, Power) and names_in(part.exponent):
        return [part]
    inside = children(part)[0]
    is_smooth = not any(isinstance(each, Sum | Call) for each in walk(inside))
    return [] if is_smooth or not names_in(inside) else [inside]


def _cost(part: Call | Power) -> int:
    if isinstance(part, Call) and part.function in (*_PIECEWISE, "sqrt"):
        return _ROOT_COST if part.function == "sqrt" else 0
    return _SLOW_COST


def _noise(number: Number) -> Decimal:
    figures = len(Decimal(number.text).normalize().as_tuple().digits)
    return ONE.scaleb(3 - figures) if figures >= _MACHINE_FIGURES else NOISE


def _hidden_switches(part: Call | Power) -> list[Node]:
    """`abs`, `min` and `max`; and the `x-a` of `sqrt((x-a)^2)` or `exp(-(x-a)^2)`."""
    match part:
        case Call("abs", (inside,)):
            return [inside]
        case Call("min" | "max", arguments):
            return [difference(first, second) for first, second in combinations(arguments, 2)]
        case Call(_, (inside,)) | Power(inside, _):
            raised = (each.base for each in walk(inside) if isinstance(each, Power))
            return [base for base in raised if isinstance(base, Sum)]
    return []
