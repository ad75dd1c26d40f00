"""Slips in which the student rightly solves a structure that is not the one given."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, get_args

from sympy import Expr, S, cos, sin

from grader.diagnosis.slip import Rank, Slip, Solver
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.structure import (
    Couple,
    Distributed,
    Force,
    Load,
    Member,
    RigidityStep,
    Structure,
)
from grader.mechanics.solver.analysis import Analysis
from grader.mechanics.solver.solver import analyse

ItemIndex = tuple[int, int]
"""A member's index, and the index of a load or support on it."""
Edit = Callable[[Member, int], Member]


def misreadings(structure: Structure, unit_lengths: Mapping[ItemIndex, Expr]) -> Iterator[Slip]:
    """`unit_lengths` has the length that each distributed load is given per, such as a foot.

    The kinds of which a large structure has many come last.
    """
    yield from _steps_ignored(structure)
    yield from _gaps_ignored(structure)
    for items in singly_and_together(loads_of(structure, Couple)):
        yield Slip("couple-sense", edited(_reversed, items))
    yield from _wrongly_resolved(structure)
    yield from _totals_for_intensities(structure, unit_lengths)
    yield from _loads_left_out(structure)
    yield from _supports_left_out(structure)


def loads_of(structure: Structure, kind: type[Load]) -> list[ItemIndex]:
    return [
        (index, number)
        for index, member in enumerate(structure.members)
        for number, load in enumerate(member.loads)
        if isinstance(load, kind)
    ]


def singly_and_together(items: Sequence[ItemIndex]) -> Iterator[Sequence[ItemIndex]]:
    if len(items) > 1:
        yield items
    for item in items:
        yield [item]


def edited(edit: Edit, items: Sequence[ItemIndex]) -> Solver:
    def solver(structure: Structure, region: Region) -> Analysis:
        members = list(structure.members)
        for index, number in items:
            members[index] = edit(members[index], number)
        return analyse(replace(structure, members=tuple(members)), region)

    return solver


def with_load(member: Member, number: int, *loads: Load) -> Member:
    return replace(member, loads=(*member.loads[:number], *loads, *member.loads[number + 1 :]))


def _loads_left_out(structure: Structure) -> Iterator[Slip]:
    for kind in get_args(Load):
        items = loads_of(structure, kind)
        for index, number in items:
            member = structure.members[index]
            which = f"The {kind.noun}" if len(items) == 1 else _one_of(member.loads[number], member)
            message = f"{which} looks to be missing from your working. Check that every load is in."
            yield Slip("load-left-out", edited(with_load, [(index, number)]), message=message)


def _one_of(load: Load, member: Member) -> str:
    names = {at: point for point, at in member.points.items()}
    if not all(at in names for at in load.positions):
        return f"One of the {load.noun}s"
    where = " to ".join(names[at] for at in load.positions)
    return f"The {load.noun} {'at' if len(load.positions) == 1 else 'from'} {where}"


def _reversed(member: Member, number: int) -> Member:
    return with_load(member, number, member.loads[number].times(S.NegativeOne))


def _wrongly_resolved(structure: Structure) -> Iterator[Slip]:
    def slip(items: Sequence[ItemIndex], swaps: bool) -> Solver:
        def solver(given: Structure, region: Region) -> Analysis:
            edit = partial(_with_parts_mistaken, swaps, region)
            return edited(edit, items)(given, region)

        return solver

    inclined = [
        (index, number)
        for index, number in loads_of(structure, Force)
        if getattr(structure.members[index].loads[number], "polar", None)
    ]
    for items in singly_and_together(inclined):
        yield Slip("force-not-resolved", slip(items, swaps=True))
        yield Slip("force-not-resolved", slip(items, swaps=False))


def _with_parts_mistaken(swaps: bool, region: Region, member: Member, number: int) -> Member:
    """Sine and cosine exchanged, or else the whole size taken each way; the senses stay right."""
    load = member.loads[number]
    assert isinstance(load, Force) and load.polar
    size, angle = load.polar.size, load.polar.angle
    rise, run = (1 if approximate(f(angle), region.typical) >= 0 else -1 for f in (sin, cos))
    up, right = size * rise, size * run
    if swaps:
        up, right = load.right * run * rise, load.up * rise * run
    return with_load(member, number, replace(load, up=up, right=right, polar=None))


def _totals_for_intensities(
    structure: Structure, unit_lengths: Mapping[ItemIndex, Expr]
) -> Iterator[Slip]:
    def spread(items: Sequence[ItemIndex], factor: int) -> Solver:
        def solver(given: Structure, region: Region) -> Analysis:
            members = list(given.members)
            for index, number in items:
                length = unit_lengths[index, number] * factor
                members[index] = _spread(members[index], number, length)
            return analyse(replace(given, members=tuple(members)), region)

        return solver

    for items in singly_and_together(loads_of(structure, Distributed)):
        yield Slip("total-for-intensity", spread(items, 1))
        loads = (structure.members[index].loads[number] for index, number in items)
        if all(isinstance(load, Distributed) and load.is_triangle for load in loads):
            # A triangle of that total has twice the peak.
            yield Slip("total-for-intensity", spread(items, 2), rank=Rank.RARE)


def _spread(member: Member, number: int, unit_length: Expr) -> Member:
    start, end = member.loads[number].positions
    return with_load(member, number, member.loads[number].times(unit_length / (end - start)))


def _supports_left_out(structure: Structure) -> Iterator[Slip]:
    """Leaving out a support that is not redundant makes a mechanism, which gives no answer."""
    supports = [
        ((index, number), support)
        for index, member in enumerate(structure.members)
        for number, support in enumerate(member.supports)
    ]
    restraints = sum(each.holds("vertical") + each.holds("turn") for _, each in supports)
    needed = 2 + sum(len(member.hinges) for member in structure.members)
    if restraints <= needed and not structure.links:
        return
    for number, link in enumerate(structure.links):
        if link.kind == "contact":
            yield Slip("support-left-out", partial(_without_link, number))
    for item, support in supports:
        yield Slip("support-left-out", edited(without_support, [item]))
        if support.is_built_in:
            message = (
                "A fixed support looks to have been treated as a pin. It holds the slope too, so "
                "it applies a moment, which statics alone cannot give."
            )
            yield Slip("support-left-out", edited(_pinned, [item]), rank=Rank.RARE, message=message)
        if support.has_added_spring:
            message = (
                "A support's rotational stiffness looks to be missing from your working. It "
                "applies a couple against the turn, of that stiffness times the slope."
            )
            yield Slip("support-left-out", edited(_free_to_turn, [item]), message=message)


def _without_link(number: int, structure: Structure, region: Region) -> Analysis:
    links = structure.links[:number] + structure.links[number + 1 :]
    return analyse(replace(structure, links=links), region)


def without_support(member: Member, number: int) -> Member:
    return replace(member, supports=member.supports[:number] + member.supports[number + 1 :])


def _pinned(member: Member, number: int) -> Member:
    return with_changed_support(member, number, kind="pin", rotation=S.Zero)


def _free_to_turn(member: Member, number: int) -> Member:
    return with_changed_support(member, number, rotational_stiffness=None)


def _gaps_ignored(structure: Structure) -> Iterator[Slip]:
    gaps = [
        (index, number)
        for index, member in enumerate(structure.members)
        for number, support in enumerate(member.supports)
        if support.gap is not None and support.gap != 0
    ]
    for items in singly_and_together(gaps):
        yield Slip("gap-ignored", edited(partial(_with_gap, S.Zero), items))
        # With no gap in mind, a student may let the support pull as well.
        yield Slip("gap-ignored", edited(partial(_with_gap, None), items), rank=Rank.RARE)


def _with_gap(gap: Expr | None, member: Member, number: int) -> Member:
    return with_changed_support(member, number, gap=gap)


def with_changed_support(member: Member, number: int, **changes: Any) -> Member:
    supports = list(member.supports)
    supports[number] = replace(supports[number], **changes)
    return replace(member, supports=tuple(supports))


def _steps_ignored(structure: Structure) -> Iterator[Slip]:
    for index, member in enumerate(structure.members):
        distinct = {step.EI: number for number, step in enumerate(member.steps)}
        if len(distinct) > 1:
            for number in distinct.values():
                yield Slip("step-ignored", edited(_uniform, [(index, number)]))


def _uniform(member: Member, number: int) -> Member:
    return replace(member, steps=(RigidityStep(member.length, member.steps[number].EI),))
