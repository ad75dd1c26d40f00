"""The shared steps of statics: the free body, its equilibrium, and the forces at a cut."""

from __future__ import annotations

from functools import partial

from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.notation.dimensions import FORCE, INTENSITY, MOMENT
from grader.notation.tree import Node
from grader.solutions.algebra import unknowns_in
from grader.solutions.model.loads import (
    Action,
    Axis,
    Loading,
    ModelLoad,
    Spot,
    Spread,
    bending_loads,
    intensity,
    resultant,
    turning,
    within,
)
from grader.solutions.model.redundants import as_loads
from grader.solutions.model.structure import Bar, Restraint
from grader.solutions.model.symmetry import Symmetry, symmetry_of
from grader.solutions.model.thrust_paths import ThrustPaths
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation, listed
from grader.solutions.steps import figures
from grader.solutions.steps.area_shapes import AreaShape, shapes_under
from grader.solutions.steps.cut_figures import illustrate_cut
from grader.solutions.steps.horizontal_loads import keep_length, resolve_forces
from grader.solutions.steps.member_figures import member_free_body
from grader.solutions.steps.working import DIMENSIONS, CurveName, Working


def free_body(work: Working) -> None:
    model, sheet = work.model, work.sheet
    lead = (
        "Replace each support by the reactions that it can apply. Draw every unknown force upward "
        "and every unknown couple counterclockwise; a negative result means the other way."
    )
    if model.ground:
        name = maths.inline(maths.letter(*model.ground_label))
        lead = f"Replace the ground by a uniform upward load {name} over the whole length."
    elif model.structure.floats:
        lead = "No support holds this beam, so there are no reactions: only its loads act on it."
    if model.is_frame:
        lead += " Draw every unknown horizontal force to the right."
    if len(model.bars) > 1:
        lead += " Take the members apart: a link acts equally and oppositely on the two."
    if any(each.hangs for each in model.gaps):
        lead += " Suppose for each slack hanger that it becomes taut or not, and check at the end."
    if not all(each.hangs for each in model.gaps):
        lead += " Suppose for each gap that it closes or that it does not, and check at the end."
    # Which gaps close is half of the answer.
    sheet.step("Free body", Stage.MOVEMENT if model.gaps else Stage.FREE_BODY, lead)
    for restraint in model.clear:
        what, state = ("hanger", "slack") if restraint.hangs else ("gap", "open")
        sheet.say(f"Suppose that the {what} {work.where(restraint.spot)} stays {state}.")
    for restraint in model.restraints:
        if restraint.has_gap:
            what, does = ("hanger", "becomes taut") if restraint.hangs else ("gap", "closes")
            sheet.say(f"Suppose that the {what} {work.where(restraint.spot)} {does}.")
    if model.is_frame:
        for bar in model.bars:
            sheet.say(f"The free body of {work.member(bar)}:")
            sheet.add(partial(member_free_body, model, bar))
        return
    for bar in model.bars:
        sheet.add(partial(figures.free_body, model, bar))
    if model.ground:
        _ground_pressure(work)


def _ground_pressure(work: Working) -> None:
    model, write, bar = work.model, work.write, work.model.bars[0]
    loads = _all_on(bar, [load for load in model.loads if load is not model.ground])
    name, down = maths.letter(*model.ground_label), -sum(map(resultant, loads), ZERO)
    length = write.length(bar.end.at)
    work.sheet.step(
        "The ground's push",
        Stage.STATICS,
        "The vertical forces balance, so the ground's push times the length equals the whole "
        "load. From then on, treat it as one more distributed load.",
    )
    forces = [maths.times(name, length), *maths.terms_of(force_sum(work, loads))]
    work.sheet.show(maths.total(forces), maths.NOUGHT)
    quotient = maths.over(write.number(down, FORCE), length)
    work.sheet.show(name, quotient, write.quantity(down / bar.end.at, INTENSITY))


def equilibrium(work: Working, in_redundants: bool) -> None:
    """With `in_redundants`, the other reactions are found in terms of the redundants."""
    model, sheet, redundants = work.model, work.sheet, work.equilibrium.redundants
    resolve_forces(work)
    lead = "The forces balance, and so do their moments about any point."
    if model.structure.floats:
        lead += " Here nothing is unknown, so this is only a check."
    if any(not isinstance(load, Action) and load.axis != "turn" for load in model.loads):
        lead += " A distributed load counts as its area, acting at its centroid."
    if any(bar.hinges for bar in model.bars):
        lead += " A hinge passes no moment, so the moments on one side of it balance too."
    if redundants:
        lead += (
            " Here there are more unknowns than such equations: the structure is statically "
            "indeterminate, and the rest must come from how it bends."
        )
    sums = (equation(maths.summed(maths.letter(name)), maths.NOUGHT) for name in "MF")
    sheet.step("Equilibrium", Stage.STATICS, lead, *sums)
    if redundants:
        # Not in the lead, which any hint may show, since a question may ask for it.
        sheet.say(f"It is indeterminate to degree {len(redundants)}.")
    if redundants and in_redundants:
        names = listed([maths.inline(work.reaction_name(each)) for each in redundants])
        sheet.say(f"Take {names} as redundant, and find the other reactions in those terms.")
        work.equations.held = [work.symbol_of(each) for each in redundants]
    loading = as_loads(work.unknowns) + model.loads
    # Redundants that are carried along must stay free of one another.
    if not (redundants and in_redundants) and (symmetry := symmetry_of(model)):
        _balance_by_symmetry(work, symmetry, loading)
    else:
        for bar in sorted(model.bars, key=lambda bar: _unknowns(_all_on(bar, loading))):
            _balance(work, bar, loading)
    if in_redundants or not redundants:
        work.equations.finish()
    work.equations.held = ()
    if model.is_frame:
        # Bending cannot share out the thrust in a member that keeps its length.
        paths = ThrustPaths(model)
        for loop in (each for each in paths.loops if all(map(paths.is_rigid, each))):
            keep_length(work, loop, work.loading(), work.equations)


def _all_on(bar: Bar, loading: Loading) -> list[ModelLoad]:
    return bending_loads(loading, bar.start.before, bar.end.after)


def _unknowns(loads: Loading) -> int:
    return sum(isinstance(load, Action) and bool(unknowns_in(load.size)) for load in loads)


def _balance_by_symmetry(work: Working, symmetry: Symmetry, loading: Loading) -> None:
    bar, facts = work.model.bars[0], []
    for restraint, image in symmetry.pairs:
        facing = -1 if restraint.way == "turn" else 1
        work.equations.assume(work.symbol_of(image), work.unknowns[restraint] * facing)
        mirrored = maths.signed(facing, work.reaction_name(restraint))
        facts.append(maths.inline(work.reaction_name(image), mirrored))
    work.sheet.say(
        f"The beam and its loads are symmetric about midspan, so {listed(facts)}, and the moments "
        "balance by themselves. Forces, upward positive:"
    )
    forces = within(loading, bar.start.before, bar.end.after, "across")
    work.equations.add(
        force_sum(work, forces), maths.NOUGHT, sum(map(resultant, forces), ZERO), FORCE
    )
    for _, image in symmetry.pairs:
        if not unknowns_in(work.reaction(image)):
            work.sheet.show(*work.equations.result(work.symbol_of(image)))


def _balance(work: Working, bar: Bar, loading: Loading) -> None:
    sheet, loads = work.sheet, _all_on(bar, loading)

    def moments(part: Loading, pivot: Spot) -> None:
        residual = sum((turning(load, pivot) for load in part), ZERO)
        work.equations.add(moment_sum(work, part, pivot), maths.NOUGHT, residual, MOMENT)

    def forces(axis: Axis) -> None:
        part = within(loading, bar.start.before, bar.end.after, axis)
        if part:
            way = work.direction(Action(bar.start, axis, 1 + ZERO))
            sheet.say(f"Forces{work.on(bar)}, {way} positive:")
            residual = sum(map(resultant, part), ZERO)
            work.equations.add(force_sum(work, part), maths.NOUGHT, residual, FORCE)

    for hinge in bar.hinges:
        sides = {
            "before": bending_loads(loads, bar.start.before, hinge),
            "beyond": bending_loads(loads, hinge, bar.end.after),
        }
        side = min(sides, key=lambda name: _unknowns(sides[name]))
        sheet.say(
            f"Moments about the hinge {work.point(hinge)} of all that lies {side} it, "
            "counterclockwise positive:"
        )
        moments(sides[side], hinge)
    held = [a.spot for r in work.equilibrium.kept for a in r.actions if a.axis == "across"]
    pivot = next((spot for spot in held if spot.bar == bar.start.bar), bar.start)
    sheet.say(f"Moments about {work.point(pivot)}{work.on(bar)}, counterclockwise positive:")
    moments(loads, pivot)
    forces("across")
    if work.model.is_frame:
        forces("along")


def _shapes(load: Spread) -> list[AreaShape]:
    return shapes_under(load.intensity, load.start, load.end)


def _in_order(loads: Loading) -> list[ModelLoad]:
    """Along the member, a distributed load after what acts at its start."""
    return sorted(
        loads, key=lambda w: (w.spot.place, 0) if isinstance(w, Action) else (w.start.place, 1)
    )


def force_sum(work: Working, loads: Loading, sign: int = 1) -> Node:
    terms = []
    for load in _in_order(loads):
        if isinstance(load, Spread):
            terms += [shape.written_area(work.write, INTENSITY) for shape in _shapes(load)]
        elif load.axis != "turn":
            terms.append(work.write.number(load.size, FORCE))
    return maths.total(maths.signed(sign, term) for term in terms)


def moment_sum(work: Working, loads: Loading, pivot: Spot, sign: int = 1) -> Node:
    """Each force times its arm, counterclockwise positive."""
    write, terms = work.write, []
    for load in _in_order(loads):
        if isinstance(load, Spread):
            for shape in _shapes(load):
                side = write.sign(shape.centroid - pivot.at)
                arm = write.length((shape.centroid - pivot.at) * side)
                if shape.is_general:
                    arm = shape.written_arm(write, pivot)
                force = shape.written_area(write, INTENSITY)
                terms.append(maths.signed(side, maths.times(force, arm)))
        elif load.axis == "turn":
            terms.append(write.number(load.size, MOMENT))
        else:
            side = write.sign(load.spot.at - pivot.at)
            arm = write.length((load.spot.at - pivot.at) * side)
            terms.append(maths.signed(side, maths.times(write.number(load.size, FORCE), arm)))
    return maths.total(maths.signed(sign, term) for term in terms)


_CUTS = {
    "load": "Add the distributed loads there, upward positive.",
    "shear": "Cut the beam at the section and keep one side. The shear force is the sum of the "
    "upward forces on the left of the cut, or of the downward forces on the right.",
    "moment": "Cut the beam at the section and keep one side. The bending moment is the sum of "
    "the moments about the cut of all that acts on that side, sagging positive.",
}


def cutting(quantity: CurveName) -> str:
    """How a load, a shear or a moment is found."""
    return _CUTS[quantity]


def one_side(
    work: Working, quantity: CurveName, loads: Loading, cut: Spot, is_left: bool
) -> tuple[Node, Scalar]:
    """The shear or the moment from the loads on one side of a cut: its terms, and their sum."""
    sign = 1 if is_left else -1
    if quantity == "shear":
        return force_sum(work, loads, sign), sum(map(resultant, loads), ZERO) * sign
    value = sum((turning(load, cut) for load in loads), ZERO) * -sign
    return moment_sum(work, loads, cut, -sign), value


def simpler_side(work: Working, cut: Spot) -> tuple[list[ModelLoad], bool]:
    """What acts on it, and whether it is the left."""
    bar, loading = work.model.bars[cut.bar], work.loading()
    left = bending_loads(loading, bar.start.before, cut)
    right = bending_loads(loading, cut, bar.end.after)
    return (left, True) if _effort(left) <= _effort(right) else (right, False)


def side_note(bar: Bar, is_left: bool) -> str:
    return f"from the {(('end', 'start'), ('right', 'left'))[bar.is_level][is_left]}"


def at_cut(work: Working, quantity: CurveName, spot: Spot) -> Scalar:
    """The load, shear or moment. A spot at an end of its member is taken just inside."""
    bar, write = work.model.bars[spot.bar], work.write
    cut = bar.start.after if spot.is_at(bar.start) else spot if spot.side else spot.before
    if spot.variable or spot.is_at(bar.end):
        cut = spot if spot.variable else spot.before
    name, dimension = work.name(quantity, spot), DIMENSIONS[quantity]
    written = write.polynomial if spot.variable else write.quantity
    if quantity == "load":
        axis, facing = bar.axis("vertical")
        value = intensity(work.model.loads, cut, axis) * facing
        work.sheet.show(name, written(value, dimension))
        return value
    loads, is_left = simpler_side(work, cut)
    if spot.variable:
        illustrate_cut(work, cut, is_left)
    terms, value = one_side(work, quantity, loads, cut, is_left)
    note = side_note(bar, is_left) if terms != maths.NOUGHT else ""
    work.sheet.show(name, terms, written(value, dimension), note=note)
    return value


def _effort(loads: Loading) -> tuple[int, int]:
    return _unknowns(loads), len(loads)


def remaining_reactions(work: Working, before: dict[Restraint, Scalar]) -> None:
    """`before` are the reactions in terms of the redundants, which are now known."""
    others = [each for each in work.equilibrium.kept if unknowns_in(before[each])]
    if others:
        work.sheet.say("The equations of equilibrium now give the other reactions:")
    for each in others:
        name, result = work.equations.result(work.symbol_of(each))
        work.sheet.show(name, work.write.number(before[each], each.dimension), result)
