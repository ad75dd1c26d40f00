"""Slips over what gives or moves: springs, other members, gaps, settlement and heating."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from sympy import Expr, S

from grader.diagnosis.misreading import (
    Edit,
    ItemIndex,
    edited,
    loads_of,
    singly_and_together,
    with_changed_support,
    with_load,
)
from grader.diagnosis.slip import Rank, Setting, Slip
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.structure import Member, Support, Thermal

_ALL_BUT_RIGID = 10**9


def movement_slips(setting: Setting) -> Iterator[Slip]:
    structure = setting.analysis.structure

    def each(mistake: str, has: Callable[[Support], bool], edit: Edit) -> Iterator[Slip]:
        found: list[ItemIndex] = [
            (index, number)
            for index, member in enumerate(structure.members)
            for number, support in enumerate(member.supports)
            if has(support)
        ]
        return (Slip(mistake, edited(edit, items)) for items in singly_and_together(found))

    yield from each("support-as-rigid", lambda s: s.gives("vertical"), _unyielding)
    yield from each("support-as-rigid", lambda s: s.has_added_spring, _built_in)
    yield from each("movement-sense", lambda s: bool(s.gap), _gap_reversed)
    for name in ("settlement", "temperature_change", "rotation"):
        for factor in (S.NegativeOne, S.Zero):
            yield from each("movement-sense", partial(_has, name), partial(_scaled, name, factor))
    for index, member in enumerate(structure.members if structure.links else ()):
        ids = ("support-as-rigid", "part-left-out")[:: 1 if member.direction == "right" else -1]
        edits: list[Edit] = [partial(_stiffened, True, True)]
        if member.EA is not None:
            edits += [partial(_stiffened, True, False), partial(_stiffened, False, True)]
        for edit in edits:
            yield Slip(ids[0], edited(edit, [(index, 0)]), also=ids[1:])
    if heated := loads_of(structure, Thermal):
        yield from _thermal_slips(setting, heated)


def _has(name: str, support: Support) -> bool:
    return bool(getattr(support, name) != 0)


def _scaled(name: str, factor: Expr, member: Member, number: int) -> Member:
    value = getattr(member.supports[number], name) * factor
    return with_changed_support(member, number, **{name: value})


def _unyielding(member: Member, number: int) -> Member:
    support = member.supports[number]
    seat = -support.rest_level - (support.gap or 0)
    return with_changed_support(
        member, number, kind="roller", stiffness=None, EA=None, height=None, settlement=seat
    )


def _built_in(member: Member, number: int) -> Member:
    return with_changed_support(member, number, kind="fixed", rotational_stiffness=None)


def _gap_reversed(member: Member, number: int) -> Member:
    support = member.supports[number]
    return with_changed_support(
        member, number, gap=None, settlement=support.settlement - support.gap
    )


def _stiffened(in_bending: bool, in_length: bool, member: Member, _: int) -> Member:
    factor = _ALL_BUT_RIGID if in_bending else 1
    steps = tuple(replace(step, EI=step.EI * factor) for step in member.steps)
    return replace(member, steps=steps, EA=None if in_length else member.EA)


def _thermal_slips(setting: Setting, heated: list[ItemIndex]) -> Iterator[Slip]:
    def slip(difference: Callable[[Thermal], Expr], rank: Rank = Rank.USUAL) -> Slip:
        """`difference` is the size taken for it; the sense of the curvature stays right."""

        def edit(member: Member, number: int) -> Member:
            load = member.loads[number]
            assert isinstance(load, Thermal)
            taken = difference(load)
            agreement = taken * (load.bottom - load.top)
            sense = 1 if approximate(agreement, setting.analysis.region.typical) > 0 else -1
            return with_load(member, number, replace(load, top=S.Zero, bottom=taken * sense))

        return Slip("thermal-curvature", edited(edit, heated), rank=rank)

    yield slip(lambda load: (load.top + load.bottom) / 2)
    yield slip(lambda load: (load.top - load.bottom) * 2)
    yield slip(lambda load: (load.top - load.bottom) / 2)
    yield slip(lambda load: load.top + load.bottom, Rank.RARE)
    yield slip(lambda load: load.top, Rank.RARE)
    yield slip(lambda load: load.bottom, Rank.RARE)
    yield Slip("movement-sense", edited(_cooled, heated))


def _cooled(member: Member, number: int) -> Member:
    return with_load(member, number, member.loads[number].times(S.NegativeOne))
