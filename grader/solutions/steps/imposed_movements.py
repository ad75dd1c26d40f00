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
_TURNS = "Where a support gives under its couple, the slope is not zero: it is that support's turn."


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
        leads = {_TURNS if each.way == "turn" else _SINKS: None for each in moving}
        work.sheet.step("Supports that move", Stage.MOVEMENT, " ".join(leads))
    for restraint in moving:
        probe, held = work.probe_of(restraint), work.held_at(restraint)
        terms = support_movement(work, restraint, work.reaction(restraint))
        size = held / work.model.rigidity
        result = work.write.result(size, probe.dimension / RIGIDITY, restraint.way == "turn")
        scaled = [work.with_rigidity(probe.name), work.write.quantity(held, probe.dimension)]
        work.sheet.show(probe.name, terms, result, then=[scaled])


def support_movement(work: Working, restraint: Restraint, force: Scalar) -> Node:
    """Says why the top of a support moves, and gives the sum for it."""
    assert restraint.support is not None
    causes = _causes(work, restraint.support, force)
    if causes:
        reasons = listed([reason for reason, _ in causes])
        kind = restraint.support.noun if restraint.flexibility else "support"
        work.sheet.say(f"The {kind} {work.where(restraint.spot)} {reasons}:")
    return maths.total(maths.signed(work.model.sense, upward) for _, upward in causes)


def _causes(work: Working, support: Support, force: Scalar) -> list[tuple[str, Node]]:
    write = work.write

    def number(value: Expr, dimension: Dimension) -> Node:
        return write.number(exact(value), dimension)

    def stated(value: Expr, dimension: Dimension) -> str:
        return maths.inline(write.quantity(exact(value), dimension))

    causes = []
    if support.gap:
        gap = maths.negated(number(support.gap, LENGTH))
        causes.append((f"starts {stated(support.gap, LENGTH)} below the beam", gap))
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
        causes.append((f"changes its length with temperature by {maths.inline(law)}", growth))
    push = write.number(-force, FORCE)
    if force and support.stiffness is not None and support.gives("turn"):
        turn = maths.over(write.number(-force, MOMENT), number(support.stiffness, MOMENT))
        causes.append(("turns against its couple, by that couple over its stiffness", turn))
    elif force and support.stiffness is not None:
        sinking = maths.over(push, number(support.stiffness, FORCE / LENGTH))
        causes.append(("shortens by its force over its stiffness", sinking))
    elif force and support.EA is not None and support.height is not None:
        law = Quotient(maths.product(letter("R"), letter("h")), letter("EA"))
        shortening = maths.times(push, number(support.height, LENGTH))
        reason = f"shortens under its force by {maths.inline(law)}"
        causes.append((reason, maths.over(shortening, number(support.EA, FORCE))))
    return causes


def check_gaps(work: Working, deflections: Mapping[Restraint, Scalar]) -> None:
    """`deflections` are those over the supports whose gaps were supposed to stay open."""
    model, sheet, write = work.model, work.sheet, work.write
    sheet.step(
        "Check the gaps",
        Stage.MOVEMENT,
        "A support under a gap can only push, and the beam cannot pass through it.",
    )
    for restraint in model.gaps:
        where = work.where(restraint.spot)
        if restraint not in deflections:
            force = maths.inline(*work.equations.result(work.symbol_of(restraint)))
            sheet.say(
                f"With {force}, the support {where} does not have to pull, so its gap does close, "
                "as was supposed."
            )
            continue
        terms = support_movement(work, restraint, ZERO)
        sheet.show(letter("y", "top"), terms, write.quantity(restraint.level * model.sense, LENGTH))
        clearance = write.quantity(deflections[restraint] * model.sense - restraint.level, LENGTH)
        sheet.say(
            f"The beam stops {maths.inline(clearance)} above the top of the support {where}, so "
            "the gap does stay open and there is no reaction."
        )


def condition(work: Working, restraint: Restraint) -> str:
    """A sentence for what a restraint demands."""
    spot, support = restraint.spot, restraint.support
    movement = {"vertical": "deflection", "turn": "slope"}.get(restraint.way, "sideways movement")
    if support is None:
        return f"The members linked at {work.point(spot)} have the same {movement} there"
    if restraint.moves and restraint.way == "turn":
        return f"The beam turns with the {support.noun} {work.where(spot)}"
    if restraint.moves:
        return f"The beam moves with the top of its support {work.where(spot)}"
    return f"The {support.noun} {work.where(spot)} allows no {movement}"
