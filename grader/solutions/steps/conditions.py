"""What the supports, the links and symmetry demand of the curve: in words, then as an equation."""

from __future__ import annotations

from dataclasses import replace

from grader.notation.dimensions import LENGTH
from grader.notation.tree import Node
from grader.solutions.model.loads import Spot
from grader.solutions.model.structure import Restraint
from grader.solutions.sheet import maths
from grader.solutions.steps.imposed_movements import condition
from grader.solutions.steps.working import DIMENSIONS, LETTERS, CurveName, Working


def at_position(work: Working, quantity: CurveName, spot: Spot, side: str = "") -> Node:
    """Such as y(0). With several members a position alone would not say which, so y_A."""
    if len(work.model.bars) > 1:
        return work.name(quantity, replace(spot, side={"": 0, "left": -1, "right": 1}[side]))
    return maths.of(maths.letter(LETTERS[quantity], side), work.write.quantity(spot.at, LENGTH))


def say_held(work: Working, restraint: Restraint, by_position: bool = False) -> None:
    """`by_position` suits a method that has the curve as a function of x."""
    quantity, spot = work.probe_of(restraint).quantity, restraint.spot
    if restraint.support is None:
        sides = [work.name(quantity, action.spot) for action in restraint.actions]
    else:
        held = work.held_at(restraint) / work.model.rigidity
        name = at_position(work, quantity, spot) if by_position else work.name(quantity, spot)
        sides = [name, work.write.result(held, DIMENSIONS[quantity], quantity == "slope")]
    work.sheet.say(f"{condition(work, restraint)}, so {maths.inline(*sides)}:")


def continuous(work: Working, quantity: CurveName, station: Spot) -> str:
    """The equation that joins two segments, for a sentence."""
    return maths.inline(*(at_position(work, quantity, station, side) for side in ("left", "right")))


def say_level(work: Working, middle: Spot) -> None:
    level = maths.inline(at_position(work, "slope", middle), maths.NOUGHT)
    work.sheet.say(
        f"By symmetry the beam is level at midspan, so {level}. This takes the place of the "
        "conditions on the right half:"
    )
