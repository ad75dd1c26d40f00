"""Steps that horizontal loads add to any method: resolving forces, and lengths between holds."""

from collections.abc import Sequence

from sympy import pi

from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.model.structure import Force, X
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, PURE
from grader.notation.tree import Call, Node, Quotient
from grader.notation.units.spelling import parse_unit
from grader.solutions.model.loads import Loading, anywhere, tension
from grader.solutions.model.thrust_paths import Leg
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage
from grader.solutions.sheet.values import with_unit
from grader.solutions.steps.equations import Equations
from grader.solutions.steps.working import Working

STRETCH = Quotient(maths.product(maths.letter("N"), maths.letter("ℓ")), maths.letter("EA"))


def resolve_forces(work: Working) -> None:
    """Once, and only if some force is given by its size and angle."""
    inclined = [
        (work.model.spot(index, load.at), load, load.polar)
        for index, member in enumerate(work.model.structure.members)
        for load in member.loads
        if isinstance(load, Force) and load.polar
    ]
    if not inclined or work.has_resolved_forces:
        return
    work.has_resolved_forces = True
    lead = (
        "Replace each inclined force by its horizontal and vertical parts. With its direction "
        "measured counterclockwise from the right, the cosine gives the part to the right and the "
        "sine the part upward."
    )
    if not work.model.is_frame:
        lead += " Only the vertical part bends the beam."
    work.sheet.step("Resolve the inclined forces", Stage.STATICS, lead)
    for spot, load, polar in inclined:
        size = work.write.quantity(exact(polar.size), FORCE)
        fixed, in_symbols = polar.angle.as_independent(*polar.angle.free_symbols, as_Add=True)
        degrees = with_unit(approximate(fixed * 180 / pi, {}), parse_unit("deg"))
        angle = maths.total([degrees, *maths.terms_of(work.write.number(exact(in_symbols), PURE))])
        work.sheet.say(f"For the force {work.where(spot)}:")
        for axis, function, part in (("x", "cos", load.right), ("y", "sin", load.up)):
            work.sheet.show(
                maths.letter("F", axis),
                maths.times(size, Call(function, (angle,))),
                work.write.quantity(exact(part), FORCE),
            )


def lengthening(
    work: Working, legs: Sequence[Leg], loading: Loading, over_rigidity: bool
) -> tuple[Node, Scalar]:
    """The sum of tension times length along a path, each over its EA if so asked."""
    write, terms, total = work.write, [], ZERO
    for leg in legs:
        pull, length = tension(loading, anywhere(leg.start, leg.end, X)), leg.end.at - leg.start.at
        term, stiffness = maths.times(write.number(pull, FORCE), write.length(length)), ONE
        if over_rigidity:
            stiffness = exact(work.model.bars[leg.start.bar].member.EA)
            term = maths.over(term, write.number(stiffness, FORCE))
        terms.append(maths.signed(leg.sense, term))
        total += pull * length * leg.sense / stiffness
    return maths.total(terms), total


def keep_length(work: Working, loop: Sequence[Leg], loading: Loading, equations: Equations) -> None:
    """The equation for a path whose ends are both held."""
    bars = work.model.bars
    stretchy = [leg for leg in loop if bars[leg.start.bar].member.EA is not None]
    legs = stretchy or loop
    differ = len({bars[leg.start.bar].member.EA for leg in legs}) > 1
    ends = [leg.start if leg.sense > 0 else leg.end for leg in loop[:1]] + [loop[-1].end]
    work.sheet.say(
        f"The length {work.between(*ends)} cannot change, so the stretches "
        f"{maths.inline(STRETCH)} of its parts add up to zero"
        + (
            ":"
            if differ
            else f". They share one {maths.inline(maths.letter('EA'))}, which cancels:"
        )
    )
    terms, total = lengthening(work, legs, loading, over_rigidity=differ)
    equations.add(terms, maths.NOUGHT, total, LENGTH if differ else MOMENT)
