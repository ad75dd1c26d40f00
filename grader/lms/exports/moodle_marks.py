"""Points as Moodle marks. A cloze is worth the sum of its boxes, each a whole number."""

import math
from collections.abc import Sequence
from fractions import Fraction

_LARGEST_FACTOR = 60
_MOST_MOVED = Fraction(1, 10)
"""The share of a question's marks that rounding may move to or from one box."""


def factor_for(clozes: Sequence[Sequence[Fraction]]) -> int:
    """What all of a quiz's points are multiplied by, given those of each box in each cloze.

    Moodle scales the sum of the marks to the quiz's maximum grade, so a factor changes no grade.
    """
    if all(_can_be_rounded(boxes) for boxes in clozes):
        return 1
    exact = math.lcm(*(points.denominator for boxes in clozes for points in boxes))
    return min(exact, _LARGEST_FACTOR)


def whole_marks(boxes: Sequence[Fraction]) -> list[int]:
    """The nearest whole numbers with the same sum."""
    marks = [math.floor(points) for points in boxes]
    by_loss = sorted(range(len(boxes)), key=lambda box: marks[box] - boxes[box])
    for box in by_loss[: round(sum(boxes)) - sum(marks)]:
        marks[box] += 1
    return marks


def _can_be_rounded(boxes: Sequence[Fraction]) -> bool:
    total = sum(boxes, Fraction())
    return total.denominator == 1 and all(
        abs(mark - points) <= _MOST_MOVED * total and bool(mark) == bool(points)
        for mark, points in zip(whole_marks(boxes), boxes, strict=True)
    )
