"""The operations of a template's formulas, exact and within bounds."""

import sympy
from sympy import Expr, Rational, S

from grader.mechanics.exact.algebra import LONGEST_EXACT_NUMBER, Bracket, root_of, simplified
from grader.mechanics.exact.scalars import exact
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.errors import MechanicsError, NoClosedForm, Undecided
from grader.mechanics.model.structure import X
from grader.results.rounding import ROUNDINGS
from grader.templates import limits

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_PERIODIC_OR_STEEP = (*_CIRCULAR, "exp", "sinh", "cosh", "tanh")
_FUNCTIONS = {
    "ln": sympy.log,
    "log10": lambda value: sympy.log(value, 10),
    **{name: getattr(sympy, name) for name in _PERIODIC_OR_STEEP},
    **{f"a{name}": getattr(sympy, f"a{name}") for name in _CIRCULAR},
}
_ROOTS = {"sqrt": S.Half, "cbrt": Rational(1, 3)}
_LARGEST_ARGUMENT = 700
_SEARCH_NOISE = 1e-12
"""The share of itself by which a root that was found by search may be out."""
_TOO_LARGE = "this works out to a number too large, or with too many digits, to use"


def bounded(value: Expr) -> Expr:
    number = value if value.is_Rational else value.as_coeff_Mul()[0]
    if number.is_Rational and (abs(number.p) | number.q).bit_length() > limits.MOST_BITS:
        raise MechanicsError(_TOO_LARGE)
    return value


def quotient(above: Expr, below: Expr) -> Expr:
    if not (below.p if below.is_Rational else below.has(X) or exact(below)):
        raise MechanicsError("this divides by zero")
    return bounded(above / below)


def power(base: Expr, exponent: Expr, region: Region | None) -> Expr:
    if exponent.is_number and not abs(exponent) <= limits.HIGHEST_EXPONENT:
        raise MechanicsError(f"a power may be {limits.HIGHEST_EXPONENT} at most")
    if exponent.is_negative:
        return quotient(S.One, power(base, -exponent, region))
    if exponent.is_Rational and not exponent.is_Integer:
        if exponent.q > 1000:
            raise MechanicsError("write this power with three decimals at most")
        if exponent.q % 2 and base.is_negative:
            return power(-base, exponent, region) * (-1) ** exponent.p
        if region is not None and base.free_symbols and not base.has(X):
            return _real(root_of(base, exponent.q, region) ** exponent.p)
    result = _real(base**exponent)
    for inner in () if result.is_Rational else result.atoms(sympy.Pow):
        if inner.exp.is_Rational and abs(inner.exp) > limits.HIGHEST_EXPONENT:
            raise MechanicsError(f"a power may be {limits.HIGHEST_EXPONENT} at most")
    return bounded(result)


def macaulay(inside: Expr, exponent: int, region: Region | None) -> Expr:
    if not inside.has(X) and (sign := _sign(inside, region)) is not None:
        return power(inside, S(exponent), region) if sign >= 0 else S.Zero
    return Bracket(inside, exponent)


def function(name: str, arguments: list[Expr], region: Region | None) -> Expr:
    """`region` settles signs; without one, what they decide is left as it is."""
    first = arguments[0]
    if name in _ROOTS:
        return power(first, _ROOTS[name], region)
    if name in ROUNDINGS:
        return _rounded(name, first, arguments[1] if arguments[1:] else S.One, region)
    if name == "abs":
        sign = _sign(first, region)
        return sympy.Abs(first, evaluate=False) if sign is None else first * sign
    if name in ("min", "max"):
        for other in arguments[1:]:
            sign = _sign(other - first, region)
            if sign is None:
                first = (sympy.Min if name == "min" else sympy.Max)(first, other, evaluate=False)
            elif (sign > 0) == (name == "max"):
                first = other
        return first
    if name not in _FUNCTIONS:
        raise MechanicsError(f"{name} cannot be used in a template")
    if name in _PERIODIC_OR_STEEP and first.is_number and not abs(first) < _LARGEST_ARGUMENT:
        raise MechanicsError(f"the argument of {name} is too large")
    return _real(_FUNCTIONS[name](first))


def _rounded(name: str, value: Expr, step: Expr, region: Region | None) -> Expr:
    if _sign(step, region) in (0, -1):
        raise MechanicsError(f"the step of {name} must be more than zero")
    steps = simplified(value / step, region or Region())
    if steps.free_symbols:
        names = " and ".join(sorted(each.name for each in steps.free_symbols))
        raise NoClosedForm(f"{name} needs a number, and here {names} has no value")
    if not (steps.is_Rational and steps.q < LONGEST_EXACT_NUMBER):
        # An exact multiple must stay, though a root or pi has left it a hair to one side.
        steps = Rational(str(steps.evalf(40, chop=1e-150)))
        nearest = sympy.floor(steps + S.Half)
        if abs(steps - nearest) <= _SEARCH_NOISE * abs(nearest):
            steps = nearest
    return step * (sympy.ceiling(steps) if ROUNDINGS[name] == "up" else sympy.floor(steps))


def _sign(value: Expr, region: Region | None) -> int | None:
    if value.has(X) or (region is None and value.free_symbols):
        return None
    try:
        return (region or Region()).sign(value)
    except Undecided:
        return None


def _real(value: Expr) -> Expr:
    if value.is_Rational:
        return value
    if value.has(S.ImaginaryUnit, S.ComplexInfinity, S.NaN, S.Infinity, S.NegativeInfinity) or (
        value.is_number and value.is_real is False
    ):
        raise MechanicsError("this is not a real number")
    return value


def compact(value: Expr) -> Expr:
    """Refuses an expression that has doubled again and again through a chain of `let`s."""
    for count, _ in enumerate(() if value.is_Atom else sympy.preorder_traversal(value)):
        if count > limits.MOST_VALUES:
            raise MechanicsError("this formula grows too long to work with")
    return value
