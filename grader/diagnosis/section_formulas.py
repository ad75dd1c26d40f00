"""Slips in a section that an author gives by formula, as in `I: b*d^3/12` or `M*(d/2)/I`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from grader.diagnosis.slip import Rank, Slip, Solver
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, Dimension
from grader.notation.tree import (
    Call,
    Constant,
    Name,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    names_in,
    rebuilt,
    walk,
)

# By the power of the size and the divisor: the factor that each slip puts on the formula.
_ROUND = {
    (4, 64): {"polar": "2", "diameter": "16", "radius": "1/16"},
    (4, 4): {"polar": "2", "diameter": "16", "radius": "1/16"},
    (3, 32): {"polar": "2", "diameter": "8"},
    (2, 4): {"diameter": "4"},
}
_RECTANGULAR = {
    (3, 12): {"undivided": "12", "base": "4"},
    (2, 6): {"undivided": "6", "base": "1/2"},
}
_OF_STRESS = (LENGTH**4, FORCE / LENGTH**2)


def formula_slips(
    formulas: Iterable[Node], dimensions: Mapping[str, Dimension], right: Solver
) -> Iterator[Slip]:
    """A student makes the same slip in every formula of one kind."""
    ways: dict[str, dict[Node, Node]] = defaultdict(dict)
    for node in (part for formula in formulas for part in walk(formula)):
        if isinstance(node, Quotient):
            for way, slipped in _misworked(node, dimensions):
                ways[way][node] = slipped
            if _is_flexure(node, dimensions):
                yield Slip("extreme-fibre", right, rewrites={node: _times("2", node)})
                yield Slip(
                    "extreme-fibre", right, rank=Rank.RARE, rewrites={node: _times("1/2", node)}
                )
    for rewrites in ways.values():
        yield Slip("section-property", right, rewrites=rewrites)


def _times(factor: str, node: Node) -> Node:
    return Product((Number(Fraction(factor)), node))


def _factors(node: Node) -> list[Node]:
    if isinstance(node, Product):
        return [factor for each in node.factors for factor in _factors(each)]
    return [node]


def _is_length(node: Node, dimensions: Mapping[str, Dimension]) -> bool:
    names = names_in(node)
    is_plain = not any(isinstance(part, Call | Power | Product) for part in walk(node))
    return is_plain and bool(names) and all(dimensions.get(name) == LENGTH for name in names)


def _misworked(node: Quotient, dimensions: Mapping[str, Dimension]) -> Iterator[tuple[str, Node]]:
    powers = [
        part
        for part in walk(node.numerator)
        if isinstance(part, Power) and _is_length(part.base, dimensions)
    ]
    if not (powers and isinstance(node.denominator, Number)):
        return
    size, exponent = powers[0].base, powers[0].exponent
    if not isinstance(exponent, Number):
        return
    form, factors = (int(exponent.value), int(node.denominator.value)), _factors(node.numerator)
    widths = [each for each in factors if _is_length(each, dimensions)]
    if Constant("pi") in factors:
        yield from ((way, _times(k, node)) for way, k in _ROUND.get(form, {}).items())
    elif form in _RECTANGULAR and len(widths) == 1:
        yield from ((way, _times(k, node)) for way, k in _RECTANGULAR[form].items())
        exchange = {size: widths[0], widths[0]: size}
        yield "swapped", rebuilt(node, lambda part: exchange.get(part, part))


def _is_flexure(node: Quotient, dimensions: Mapping[str, Dimension]) -> bool:
    """Whether it is a moment times a distance, over a second moment or a stress."""

    def is_moment(factor: Node) -> bool:
        calls = (part.function for part in walk(factor) if isinstance(part, Call))
        is_given = isinstance(factor, Name) and dimensions.get(factor.name) == MOMENT
        return is_given or any(name.endswith("moment") for name in calls)

    factors = _factors(node.numerator)
    return (
        any(map(is_moment, factors))
        and any(_is_length(factor, dimensions) for factor in factors)
        and any(dimensions.get(name) in _OF_STRESS for name in names_in(node.denominator))
    )
