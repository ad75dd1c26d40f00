"""Turns a direction into a sign, under the question's convention."""

from grader.marking.key import FormulaKey, NumberKey
from grader.notation.dimensions import FORCE, LENGTH, MOMENT
from grader.notation.errors import NotationError
from grader.notation.reading.surroundings import Core
from grader.notation.units.spelling import parse_unit

_PAIRS = (
    ("up", "down"),
    ("clockwise", "counterclockwise"),
    ("sagging", "hogging"),
    ("tension", "compression"),
    ("right", "left"),
)
_POSITIVE_EVERYWHERE = {MOMENT: "sagging", FORCE / LENGTH**2: "tension"}


class DoubtfulSignError(NotationError):
    """A sign and a direction that could be taken either way."""

    def __init__(self, message: str, pair: tuple[str, str]) -> None:
        super().__init__(message)
        self.pair = pair


def sign_of(core: Core, key: NumberKey | FormulaKey, *, has_minus: bool) -> int:
    """What to multiply the written value by. A minus that agrees with the direction is kept."""
    direction = core.direction or core.positive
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
    if has_minus and core.direction:
        if direction == positive or core.positive not in (None, positive):
            raise doubtful_sign(direction)
        return 1
    if direction == "compression" and key.positive is None:
        # A compressive stress is often asked for as a positive number.
        message = "A compressive stress could be written with either sign. Give the sign."
        raise DoubtfulSignError(message, pair)
    return 1 if direction == positive else -1


def pair_of(direction: str) -> tuple[str, str]:
    return next(pair for pair in _PAIRS if direction in pair)


def doubtful_sign(direction: str) -> DoubtfulSignError:
    pair = pair_of(direction)
    opposite = pair[1 - pair.index(direction)]
    return DoubtfulSignError(
        f'A minus sign with "{direction}" could mean {direction} or {opposite}. '
        "Give the sign or the direction, not both.",
        (direction, opposite),
    )


def _unstated_positive(key: NumberKey | FormulaKey) -> str | None:
    if key.unit is None or key.size_only:
        return None
    return _POSITIVE_EVERYWHERE.get(parse_unit(key.unit).dimension)
