"""Checks a solution as a student with a calculator would: from the rounded numbers on the page."""

import math
from contextlib import contextmanager
from itertools import pairwise
from types import SimpleNamespace
from unittest.mock import patch

from grader.notation import tree
from grader.notation.dimensions import PURE
from grader.solutions.sheet import document, maths
from tests.support.solutions import as_text

_X = tree.Name("x")
_ROUNDING = 3e-4
"""Several five-figure numbers multiplied together, or one four-figure answer."""


class _HasLetters(Exception):
    pass


def _parts(node):
    return node.factors if isinstance(node, tree.Product) else tree.children(node)


def _evaluated(node, in_si):
    """The value, and what it would be if nothing cancelled, which sets the rounding error."""
    if isinstance(node, tree.Number):
        return float(node.value), float(node.value)
    if isinstance(node, tree.Quantity):
        size = float(node.value) * (node.unit.size if in_si or node.unit.dimension == PURE else 1)
        return size, size
    if node == _X or node == tree.Constant("pi"):
        return math.pi, math.pi
    parts = [_evaluated(part, in_si) for part in _parts(node)]
    values, sizes = [value for value, _ in parts], [size for _, size in parts]
    match node:
        case tree.Negation():
            return -values[0], sizes[0]
        case tree.Sum():
            return sum(values), sum(sizes)
        case tree.Product():
            return math.prod(values), math.prod(sizes)
        case tree.Quotient():
            return values[0] / values[1], sizes[0] * sizes[1] / values[1] ** 2
        case tree.Power():
            return values[0] ** values[1], sizes[0] ** abs(values[1])
    raise _HasLetters


def _has_units(node):
    return isinstance(node, tree.Quantity) or any(map(_has_units, _parts(node)))


def _follows(first, second):
    try:
        in_si = _has_units(first) and _has_units(second)
        (one, size), (other, more) = _evaluated(first, in_si), _evaluated(second, in_si)
    except _HasLetters:
        return None
    return abs(one - other) <= _ROUNDING * (size + more)


@contextmanager
def calculator():
    """Counts the equalities in numbers that are written meanwhile, and keeps the false ones."""
    wrapping, lines = maths.wrapping, SimpleNamespace(checked=0, false=[])

    def checking(sides):
        for pair in pairwise(sides):
            # `... = 0` and `x = ...` are about one place, and hold for no other x.
            is_root = pair[0] == _X or (pair[1] == maths.NOUGHT and "x" in tree.names_in(pair[0]))
            if not is_root and (verdict := _follows(*pair)) is not None:
                lines.checked += 1
                lines.false += [] if verdict else [as_text(wrapping(pair))]
        return wrapping(sides)

    with patch.object(maths, "wrapping", checking), patch.object(document, "wrapping", checking):
        yield lines
