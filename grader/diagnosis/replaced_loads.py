"""Slips in which the student rightly works a load other than the one given."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import assert_never

from sympy import Expr, S

from grader.diagnosis.misreading import ItemIndex, edited, loads_of, singly_and_together, with_load
from grader.diagnosis.slip import Rank, Setting, Slip
from grader.diagnosis.statics import resultant
from grader.mechanics.exact.scalars import exact, expression
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.structure import (
    Couple,
    Distributed,
    Force,
    Load,
    Member,
    RigidityStep,
    Structure,
    Thermal,
    X,
)
from grader.mechanics.solver.analysis import Analysis
from grader.mechanics.solver.solver import analyse

_Swap = Callable[[Load, Member], Load]


def replaced_loads(setting: Setting, unit_lengths: Mapping[ItemIndex, Expr]) -> Iterator[Slip]:
    structure = setting.analysis.structure

    def slip(
        items: Sequence[ItemIndex],
        swap: _Swap,
        rank: Rank = Rank.USUAL,
        mistake: str = "load-replaced",
    ) -> Slip:
        return Slip(mistake, edited(partial(_swapped, swap), items), rank=rank)

    spread, forces = loads_of(structure, Distributed), loads_of(structure, Force)
    for items in singly_and_together(spread):
        yield slip(items, _as_resultant)
        as_total = partial(_as_total, unit_lengths[items[0]])
        yield replace(slip(items, as_total, mistake="total-for-intensity"), message=_AS_TOTAL)
    for item in spread:
        member = structure.members[item[0]]
        load = member.loads[item[1]]
        assert isinstance(load, Distributed)
        if load.up.has(X):
            yield slip([item], _at_its_mean)
            yield replace(slip([item], _turned_round), also=("other-end", "centroid"))
            for end in range(2):
                yield slip([item], partial(_at_one_end, end))
                if not load.is_triangle:
                    yield slip([item], partial(_less_one_end, end), Rank.RARE, "part-left-out")
        elif exact(load.end - load.start - member.length):
            yield slip([item], partial(_all_along, False))
            yield slip([item], partial(_all_along, True))
    for item in forces:
        yield slip([item], _in_the_middle, Rank.RARE if setting.is_cantilever else Rank.USUAL)
        if setting.is_cantilever:
            yield slip([item], _at_the_tip)
    if len(forces) > 1:
        yield slip(forces, _at_the_tip if setting.is_cantilever else _in_the_middle, Rank.RARE)
    if len(spread + forces) > 1:
        for item in spread + forces:
            reversed_load = slip([item], lambda load, _: load.times(S.NegativeOne), Rank.RARE)
            yield replace(reversed_load, message=_WRONG_WAY)
    if setting.is_one_beam:
        yield Slip("other-end", _seen_from_behind)
        every = [(0, number) for number in range(len(setting.beam.loads))]
        yield slip(every, _mirrored, mistake="other-end")
        yield from _hinge_shares(setting)


_AS_TOTAL = "The total of a distributed load looks to be used where the load per length belongs."
_WRONG_WAY = "One load looks to act the wrong way in your working. Check each against the figure."


def _swapped(swap: _Swap, member: Member, number: int) -> Member:
    return with_load(member, number, swap(member.loads[number], member))


def _spread(load: Load) -> Distributed:
    assert isinstance(load, Distributed)
    return load


def _as_resultant(load: Load, _: Member) -> Load:
    force, at = map(expression, resultant(load))
    return Force(at, force)


def _as_total(unit_length: Expr, load: Load, _: Member) -> Load:
    start, end = load.positions
    return load.times((end - start) / unit_length)


def _at_its_mean(load: Load, _: Member) -> Load:
    start, end = load.positions
    return replace(_spread(load), up=expression(resultant(load)[0]) / (end - start))


def _turned_round(load: Load, _: Member) -> Load:
    start, end = load.positions
    return replace(_spread(load), up=_spread(load).up.xreplace({X: start + end - X}))


def _at_one_end(end: int, load: Load, _: Member) -> Load:
    return replace(_spread(load), up=_spread(load).up.xreplace({X: load.positions[end]}))


def _less_one_end(end: int, load: Load, member: Member) -> Load:
    return replace(_spread(load), up=_spread(load).up - _spread(_at_one_end(end, load, member)).up)


def _all_along(keeps_total: bool, load: Load, member: Member) -> Load:
    start, end = load.positions
    whole = Distributed(S.Zero, member.length, _spread(load).up)
    return whole.times((end - start) / member.length) if keeps_total else whole


def _in_the_middle(load: Load, member: Member) -> Load:
    assert isinstance(load, Force)
    ends = [each.at for each in member.supports]
    return replace(load, at=(ends[0] + ends[1]) / 2 if len(ends) == 2 else member.length / 2)


def _at_the_tip(load: Load, member: Member) -> Load:
    assert isinstance(load, Force)
    return replace(load, at=member.length if member.supports[0].at == 0 else S.Zero)


def _mirrored(load: Load, member: Member) -> Load:
    length = member.length
    match load:
        case Force():
            return replace(load, at=length - load.at)
        case Couple():
            return replace(load, at=length - load.at).times(S.NegativeOne)
        case Distributed():
            up = load.up.xreplace({X: length - X})
            return replace(load, start=length - load.end, end=length - load.start, up=up)
        case Thermal():
            return replace(load, start=length - load.end, end=length - load.start)
    assert_never(load)


def _seen_from_behind(structure: Structure, region: Region) -> Analysis:
    (beam,) = structure.members
    starts = (S.Zero, *(step.end for step in beam.steps))
    steps = [
        RigidityStep(beam.length - at, s.EI) for at, s in zip(starts, beam.steps, strict=False)
    ]
    mirrored = replace(
        beam,
        steps=tuple(reversed(steps)),
        supports=tuple(
            replace(each, at=beam.length - each.at, rotation=-each.rotation)
            for each in beam.supports
        ),
        loads=tuple(_mirrored(load, beam) for load in beam.loads),
        hinges=tuple(beam.length - at for at in beam.hinges),
    )
    return analyse(Structure((mirrored,)), region)


def _hinge_shares(setting: Setting) -> Iterator[Slip]:
    """A force at a hinge goes to the part that holds the other up, and so changes its share."""

    def slip(hinge: int, extra: Callable[[Analysis], Expr]) -> Slip:
        def change(right: Analysis) -> Analysis:
            beam = right.structure.members[0]
            loads = (*beam.loads, Force(beam.hinges[hinge], extra(right)))
            return analyse(Structure((replace(beam, loads=loads),)), right.region)

        return Slip("reaction", setting.after(change))

    def passed(hinge: int, sign: int, right: Analysis) -> Expr:
        at = right.structure.members[0].hinges[hinge]
        return right.members[0].shear.at(at, "right" if sign > 0 else "left") * sign

    def carried(number: int, right: Analysis) -> Expr:
        return -right.members[0].reactions[number].force

    for hinge in range(len(setting.beam.hinges)):
        for sign in (1, -1):
            yield slip(hinge, partial(passed, hinge, sign))
        for number, support in enumerate(setting.beam.supports):
            if not support.holds("turn") and support.at in (0, setting.beam.length):
                yield slip(hinge, partial(carried, number))
