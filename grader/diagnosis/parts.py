"""Slips in adding up a movement from the shares of a beam's parts.

Beyond a joint, such as the support of an overhang, a point moves by the joint's own deflection, by
its slope times the arm, and by the bending of the part between.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from sympy import Expr, Rational, S

from grader.diagnosis.conditions import Where, end, first_support, last_support, start, under_load
from grader.diagnosis.integration import levelled
from grader.diagnosis.readings import Misread, Reading
from grader.diagnosis.rework import Error, Rework, added, same_place, with_curves
from grader.diagnosis.slip import MOVEMENTS, Rank, Setting, Slip
from grader.diagnosis.table_entries import OTHER_ENTRY
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ZERO, exact
from grader.mechanics.model.structure import Distributed, Force, Place, Structure, X
from grader.mechanics.queries import Queries
from grader.mechanics.solver.analysis import Analysis
from grader.mechanics.solver.solver import analyse

_MOST_JOINTS = 3


def part_slips(setting: Setting) -> Iterator[Slip]:
    if not setting.is_one_beam:
        return
    right, beam = setting.analysis, setting.beam

    def slip(mistake: str, reading: Reading, rank: Rank = Rank.USUAL) -> Slip:
        reader = partial(Misread, reading=reading)
        message = OTHER_ENTRY if mistake == "wrong-standard-case" else ""
        return Slip(mistake, setting.right, reader, rank, message, topics=MOVEMENTS)

    def shares(joint: Where, tip: Where, *weights: Expr | int) -> Reading:
        return partial(_from_shares, joint, tip, weights)

    part = "part-left-out"
    if not setting.is_cantilever:
        for joint, tip in ((first_support, start), (last_support, end)):
            if not same_place(joint(right), tip(right)):
                for weights in ((1, 0, 1), (1, 1, 0), (1, -1, 1), (1, 1, -1)):
                    yield slip(part, shares(joint, tip, *weights))
                yield slip("lever-arm", partial(_whole_arm, joint, tip), Rank.RARE)
                # The far end's ML/6EI, or a cantilever's ML/EI, for the near end's ML/3EI.
                yield slip("wrong-standard-case", shares(joint, tip, 1, S.Half, 1))
                for turn in (3, Rational(3, 2)):
                    yield slip("wrong-standard-case", shares(joint, tip, 1, turn, 1), Rank.RARE)
        for number in range(min(len(beam.hinges), _MOST_JOINTS)):
            for tip in (start, end):
                yield slip(part, partial(_hinge_held, number, tip))
        return
    tip = end if first_support(right) == 0 else start
    for number in range(min(len(beam.steps) - 1, _MOST_JOINTS)):
        step = partial(_step, number)
        for weights in ((1, 0, 1), (1, 1, 0), (0, 1, 1), (0, 0, 1)):
            yield slip(part, shares(step, tip, *weights))
        for keeps_force in (True, False):
            solver = setting.after(partial(_half_carried, step, keeps_force))
            yield Slip(part, solver, topics=MOVEMENTS)
    for number, load in enumerate(beam.loads[:_MOST_JOINTS]):
        joint = partial(_outer_end, number)
        if not same_place(joint(right), tip(right)):
            yield slip("lever-arm", partial(_whole_arm, joint, tip))
            yield slip("lever-arm", partial(_inner_arm, joint, tip))
            yield slip(part, shares(joint, tip, 0, 1, 1))
            yield slip(part, shares(joint, tip, 1, -1, 1), Rank.RARE)
        is_uniform = isinstance(load, Distributed) and not load.up.has(X)
        if is_uniform and first_support(right) not in load.positions:
            yield slip(part, shares(partial(_inner_end, number), tip, 0, 0, 1))
            solver = setting.after(partial(_cancelling_load_cut_short, number))
            yield Slip("straight-part-left-out", solver, topics=MOVEMENTS, also=(part,))


def _step(number: int, right: Analysis) -> Expr:
    return right.structure.members[0].steps[number].end


def _outer_end(number: int, right: Analysis) -> Expr:
    load = right.structure.members[0].loads[number]
    is_forward = first_support(right) == 0 and not isinstance(load, Force)
    return load.positions[-1] if is_forward else under_load(number, right)


def _inner_end(number: int, right: Analysis) -> Expr:
    return (
        right.structure.members[0].loads[number].positions[0 if first_support(right) == 0 else -1]
    )


def _is_beyond(joint: Expr, tip: Expr, right: Queries, place: Place) -> bool:
    return right.analysis.region.sign((place.at - joint) * (tip - joint)) > 0


def _from_shares(
    joint: Where,
    tip: Where,
    weights: tuple[Expr | int, ...],
    right: Queries,
    quantity: str,
    place: Place,
    value: Expr,
) -> Expr:
    root = replace(place, at=joint(right.analysis))
    if quantity not in MOVEMENTS or not _is_beyond(root.at, tip(right.analysis), right, place):
        return value
    drop, turn = S.Zero, right.value("slope", root)
    if quantity == "deflection":
        drop, turn = right.value("deflection", root), turn * (place.at - root.at)
    return weights[0] * drop + weights[1] * turn + weights[2] * (value - drop - turn)


def _with_arm(
    arm: Expr, joint: Where, tip: Where, right: Queries, quantity: str, place: Place, value: Expr
) -> Expr:
    reach = place.at - joint(right.analysis)
    sign = right.analysis.region.sign
    if quantity != "deflection" or not sign(reach):
        return value
    weights = (1, arm * sign(arm) / (reach * sign(reach)), 1)
    return _from_shares(joint, tip, weights, right, quantity, place, value)


def _whole_arm(
    joint: Where, tip: Where, right: Queries, quantity: str, place: Place, value: Expr
) -> Expr:
    return _with_arm(end(right.analysis), joint, tip, right, quantity, place, value)


def _inner_arm(
    joint: Where, tip: Where, right: Queries, quantity: str, place: Place, value: Expr
) -> Expr:
    arm = joint(right.analysis) - first_support(right.analysis)
    return _with_arm(arm, joint, tip, right, quantity, place, value)


def _hinge_held(
    number: int, tip: Where, right: Queries, quantity: str, place: Place, value: Expr
) -> Expr:
    """A suspended span's own bending, without the tilt that the hinge's drop gives it."""
    hinge = replace(place, at=right.analysis.structure.members[0].hinges[number])
    far = tip(right.analysis)
    if quantity not in MOVEMENTS or not _is_beyond(hinge.at, far, right, place):
        return value
    tilt = right.value("deflection", hinge) / (hinge.at - far)
    return value - (tilt if quantity == "slope" else tilt * (place.at - far))


def _half_carried(step: Where, keeps_force: bool, right: Analysis) -> Analysis:
    """The outer part's loads reach the step as a force with no couple, or the reverse."""
    member, at = right.members[0], exact(step(right))
    is_forward = first_support(right) == 0
    couple, force = (curve.sides(at)[is_forward] for curve in (member.moment, member.shear))
    lost = [-couple] if keeps_force else [ZERO, -force]
    joint = member.moment.locate(at)[0]
    pieces = [
        polynomials.shifted(lost, station - at) if (number < joint) == is_forward else []
        for number, station in enumerate(member.moment.stations[:-1])
    ]
    rework = Rework(right, errors={0: Error("moment", pieces)})
    return rework.analysis(rework.solved(each.equation for each in rework.conditions))


def _cancelling_load_cut_short(number: int, right: Analysis) -> Analysis:
    """A load run back to the wall is cancelled there, but without the straight part beyond."""
    beam = right.structure.members[0]
    load, wall = beam.loads[number], first_support(right)
    assert isinstance(load, Distributed)
    ends = (wall, load.start) if wall == 0 else (load.end, wall)
    # The other loads stay, at zero, so that the curves keep their stations.
    loads = (Distributed(*ends, -load.up), *(each.times(S.Zero) for each in beam.loads))
    alone = analyse(Structure((replace(beam, loads=loads),)), right.region)
    missing = added(levelled(alone, 0), alone.members[0].deflection.times(S.NegativeOne))
    deflection = added(right.members[0].deflection, missing)
    return replace(right, members=(with_curves(right.members[0], {"deflection": deflection}),))
