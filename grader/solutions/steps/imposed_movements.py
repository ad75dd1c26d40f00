"""The steps for imposed movements: heating, and supports that settle or give."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import Expr

from grader.mechanics.exact.scalars import ZERO, Scalar, exact
from grader.mechanics.model.structure import Support, Thermal
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, PURE, RIGIDITY, TEMPERATURE, Dimension
from grader.notation.tree import Negation, Node, Quotient, Sum
from grader.solutions.model.structure import Restraint
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation, listed
from grader.solutions.sheet.maths import letter
from grader.solutions.steps.working import Working

KAPPA = letter("κ", "T")
_SINKS = (
    "Where a support settles, gives under its load or stands clear of the beam, the deflection is "
    "not zero: it is the movement of the top of that support."
)
_HANGS = (
    "Where the beam hangs from a rod, the deflection is not zero: it is the movement of the lower "
    "end of that rod."
)
_TURNS = "Where a support gives under its couple, the slope is not zero: it is that support's turn."
_YIELDS = "Where a fixed support has yielded, the slope is not zero: it is the angle turned."


def thermal_curvature(work: Working) -> None:
    if not work.model.is_heated:
        return
    bottom, top = (maths.product(letter("Δ"), letter("T", face)) for face in ("bottom", "top"))
    law = Quotient(maths.product(letter("α"), Sum((bottom, maths.negated(top)))), letter("depth"))
    work.sheet.step(
        "Curvature from the temperature",
        Stage.MOVEMENT,
        "The warmer face grows longer than the other, so the beam curves even with no moment in "
        "it. This curvature adds to that from bending, sagging positive:",
        equation(KAPPA, law),
    )
    for index, member in enumerate(work.model.structure.members):
        for load in member.loads:
            if isinstance(load, Thermal):
                _heated_stretch(work, index, load)


def _heated_stretch(work: Working, bar: int, load: Thermal) -> None:
    model, write = work.model, work.write

    def given(value: Expr, dimension: Dimension) -> Node:
        return write.quantity(exact(value), dimension)

    start, end = model.spot(bar, load.start), model.spot(bar, load.end)
    work.sheet.say(f"For the heating {work.between(start, end)}{work.on(model.bars[bar])}:")
    faces = Sum((given(load.bottom, TEMPERATURE), Negation(given(load.top, TEMPERATURE))))
    above = maths.times(given(load.alpha, PURE / TEMPERATURE), faces)
    curvature = exact(load.curvature)
    work.sheet.show(
        KAPPA,
        maths.over(above, given(load.depth, LENGTH)),
        write.quantity(curvature, PURE / LENGTH),
        then=[[work.with_rigidity(KAPPA), write.quantity(curvature * model.rigidity, MOMENT)]],
    )


def yielding_supports(work: Working) -> None:
    moving = [each for each in work.model.restraints if each.moves]
    if moving:
        leads = dict.fromkeys(map(_lead, moving))
        work.sheet.step("Supports that move", Stage.MOVEMENT, " ".join(leads))
    for restraint in moving:
        probe, held = work.probe_of(restraint), work.held_at(restraint)
        terms = support_movement(work, restraint, work.reaction(restraint))
        size = held / work.model.rigidity
        result = work.write.result(size, probe.dimension / RIGIDITY, restraint.way == "turn")
        scaled = [work.with_rigidity(probe.name), work.write.quantity(held, probe.dimension)]
        work.sheet.show(probe.name, terms, result, then=[scaled])


def _lead(restraint: Restraint) -> str:
    if restraint.way == "turn":
        return _TURNS if restraint.flexibility else _YIELDS
    return _HANGS if restraint.hangs else _SINKS


def support_movement(work: Working, restraint: Restraint, force: Scalar) -> Node:
    """Says why a support moves, and gives the sum for it."""
    assert restraint.support is not None
    causes = (_turning if restraint.way == "turn" else _sinking)(work, restraint.support, force)
    if causes:
        reasons = listed([reason for reason, _ in causes])
        kind = restraint.support.noun if restraint.flexibility else "support"
        work.sheet.say(f"The {kind} {work.where(restraint.spot)} {reasons}:")
    return maths.total(maths.signed(work.model.sense, upward) for _, upward in causes)


def _turning(work: Working, support: Support, couple: Scalar) -> list[tuple[str, Node]]:
    write = work.write
    if angle := exact(support.rotation):
        way = "counterclockwise" if write.sign(angle) > 0 else "clockwise"
        return [(f"has turned {way}", write.number(angle, PURE))]
    if not couple:
        return []
    stiffness = write.number(1 / exact(support.flexibility("turn")), MOMENT)
    turn = maths.over(write.number(-couple, MOMENT), stiffness)
    return [("turns against its couple, by that couple over its rotational stiffness", turn)]


def _sinking(work: Working, support: Support, force: Scalar) -> list[tuple[str, Node]]:
    write = work.write

    def number(value: Expr, dimension: Dimension) -> Node:
        return write.number(exact(value), dimension)

    def stated(value: Expr, dimension: Dimension) -> str:
        return maths.inline(write.quantity(exact(value), dimension))

    causes = []
    if support.gap:
        gap = maths.negated(number(support.gap, LENGTH))
        size = stated(support.gap, LENGTH)
        state = f"has {size} of slack" if support.hangs else f"starts {size} below the beam"
        causes.append((state, gap))
    if support.settlement:
        sinking = maths.negated(number(support.settlement, LENGTH))
        causes.append((f"settles by {stated(support.settlement, LENGTH)}", sinking))
    if support.height is not None and support.alpha * support.temperature_change:
        law = maths.product(letter("α"), letter("Δ"), letter("T"), letter("h"))
        growth = maths.times(
            number(support.alpha, PURE / TEMPERATURE),
            number(support.temperature_change, TEMPERATURE),
            number(support.height, LENGTH),
        )
        reason = f"changes its length with temperature by {maths.inline(law)}"
        causes.append((reason, maths.negated(growth) if support.hangs else growth))
    push = write.number(-force, FORCE)
    if force and support.stiffness is not None:
        sinking = maths.over(push, number(support.stiffness, FORCE / LENGTH))
        causes.append(("shortens by its force over its stiffness", sinking))
    elif force and support.EA is not None and support.height is not None:
        law = Quotient(maths.product(letter("R"), letter("h")), letter("EA"))
        shortening = maths.times(push, number(support.height, LENGTH))
        reason = (
            f"{'stretches' if support.hangs else 'shortens'} under its force by {maths.inline(law)}"
        )
        causes.append((reason, maths.over(shortening, number(support.EA, FORCE))))
    return causes


def check_gaps(work: Working, deflections: Mapping[Restraint, Scalar]) -> None:
    """`deflections` are those over the supports whose gaps were supposed to stay open."""
    model, sheet, write = work.model, work.sheet, work.write
    leads = dict.fromkeys(
        "A hanger with slack can only pull, and does so once the beam has taken up the slack."
        if each.hangs
        else "A support under a gap can only push, and the beam cannot pass through it."
        for each in model.gaps
    )
    title = "Check the slack" if all(each.hangs for each in model.gaps) else "Check the gaps"
    sheet.step(title, Stage.MOVEMENT, " ".join(leads))
    for restraint in model.gaps:
        where = work.where(restraint.spot)
        if restraint not in deflections:
            force = maths.inline(*work.equations.result(work.symbol_of(restraint)))
            outcome = (
                f"hanger {where} does not have to push, so it is taut"
                if restraint.hangs
                else f"support {where} does not have to pull, so its gap does close"
            )
            sheet.say(f"With {force}, the {outcome}, as was supposed.")
            continue
        terms = support_movement(work, restraint, ZERO)
        seat = letter("y", "taut" if restraint.hangs else "top")
        sheet.show(seat, terms, write.quantity(restraint.level * model.sense, LENGTH))
        clearance = write.quantity(deflections[restraint] * model.sense - restraint.level, LENGTH)
        outcome = (
            f"short of making the hanger {where} taut, so it does stay slack"
            if restraint.hangs
            else f"above the top of the support {where}, so the gap does stay open"
        )
        sheet.say(f"The beam stops {maths.inline(clearance)} {outcome} and there is no reaction.")


def condition(work: Working, restraint: Restraint) -> str:
    """A sentence for what a restraint demands."""
    spot, support = restraint.spot, restraint.support
    movement = {"vertical": "deflection", "turn": "slope"}.get(restraint.way, "sideways movement")
    if support is None:
        return f"The members linked at {work.point(spot)} have the same {movement} there"
    if restraint.moves and restraint.way == "turn":
        return f"The beam turns with the {support.noun} {work.where(spot)}"
    if restraint.hangs:
        return f"The beam moves with the lower end of the hanger {work.where(spot)}"
    if restraint.moves:
        return f"The beam moves with the top of its support {work.where(spot)}"
    return f"The {support.noun} {work.where(spot)} allows no {movement}"
