"""Turns a direction into a sign, under the question's convention."""

from grader.marking.key import FormulaKey, NumberKey
from grader.notation.dimensions import MOMENT
from grader.notation.errors import NotationError
from grader.notation.units.spelling import parse_unit

_PAIRS = (("up", "down"), ("clockwise", "counterclockwise"), ("sagging", "hogging"))


def sign_of(direction: str | None, key: NumberKey | FormulaKey, *, has_minus: bool) -> int:
    """-1 where the direction is against the positive one, and otherwise 1."""
    if direction is None:
        return 1
    positive = key.positive or _unstated_positive(key)
    pair = next((pair for pair in _PAIRS if positive in pair), None)
    if pair and direction not in pair:
        raise NotationError(
            f'"{direction}" does not apply to this answer. Write {pair[0]} or {pair[1]}, '
            "or use a sign."
        )
    if key.size_only:
        return 1
    if pair is None:
        raise NotationError(f'"{direction}" does not apply to this answer. Use a sign instead.')
    if has_minus:
        opposite = pair[1 - pair.index(direction)]
        raise NotationError(
            f'A minus sign with "{direction}" could mean {direction} or {opposite}. '
            "Give the sign or the direction, not both."
        )
    return 1 if direction == positive else -1


def _unstated_positive(key: NumberKey | FormulaKey) -> str | None:
    """A sagging moment is positive under every convention."""
    is_moment = key.unit is not None and parse_unit(key.unit).dimension == MOMENT
    return "sagging" if is_moment and not key.size_only else None
