"""Every slip that a structure leaves room for, in three rounds from the likeliest down."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain, islice, product

from sympy import Expr, S

from grader.diagnosis.conditions import condition_slips
from grader.diagnosis.grids import grid_slips
from grader.diagnosis.integration import integration_slips
from grader.diagnosis.misreading import ItemIndex, misreadings, with_load
from grader.diagnosis.movements import movement_slips
from grader.diagnosis.parts import part_slips
from grader.diagnosis.readings import reading_slips
from grader.diagnosis.replaced_loads import replaced_loads
from grader.diagnosis.shortcuts import shortcuts
from grader.diagnosis.slip import Rank, Setting, Slip, Solver
from grader.diagnosis.statics import statics_slips
from grader.diagnosis.table_entries import table_slips
from grader.diagnosis.terms import constant_slips, integrating_slips, term_slips
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Couple, Structure
from grader.mechanics.solver.analysis import Analysis
from grader.mechanics.solver.solver import analyse

_MOST_WORK = 4000
"""Slips times pieces of curve. A count, unlike a clock, gives the same marks on every machine."""
_MOST_FORMULA_WORK = 600
_MOST_FURTHER_WORK = 1500
_MOST_PAIRED_WORK = 160
_MOST_SOLUTIONS_KEPT = 12


def reusing(*known: Analysis) -> Solver:
    """A solver that solves no structure twice."""
    solved = list(known)

    def right(structure: Structure, region: Region) -> Analysis:
        for analysis in solved:
            if structure is analysis.structure or structure == analysis.structure:
                return analysis
        analysis = analyse(structure, region)
        if len(solved) < _MOST_SOLUTIONS_KEPT:
            solved.append(analysis)
        return analysis

    return right


def first_slips(
    setting: Setting, unit_lengths: Mapping[ItemIndex, Expr], *, for_formula: bool
) -> list[Slip]:
    """The commonest, which take precedence. On a very large structure, only the first of them."""
    every = chain(
        shortcuts(setting.analysis, setting.right),
        integration_slips(setting.analysis, setting.right),
        misreadings(setting.analysis.structure, unit_lengths),
    )
    most = _MOST_FORMULA_WORK if for_formula else _MOST_WORK
    return list(islice(every, most // _pieces(setting)))


def further_slips(
    setting: Setting, unit_lengths: Mapping[ItemIndex, Expr], *, for_formula: bool
) -> list[Slip]:
    families = (
        movement_slips(setting),
        reading_slips(setting),
        grid_slips(setting),
        table_slips(setting),
        part_slips(setting),
        condition_slips(setting),
        constant_slips(setting),
        statics_slips(setting),
        replaced_loads(setting, unit_lengths),
        term_slips(setting),
        integrating_slips(setting),
    )
    every = chain.from_iterable(map(_as_far_as_decided, families))
    most = (_MOST_FORMULA_WORK if for_formula else _MOST_FURTHER_WORK) // _pieces(setting)
    return sorted(islice(every, 2 * most), key=lambda slip: slip.rank)[:most]


def paired_slips(setting: Setting, firsts: list[Slip]) -> list[Slip]:
    """A load left out or a couple reversed, and then one of the usual slips on what remains."""
    loads = setting.beam.loads
    if not setting.is_one_beam or len(loads) < 2:
        return []
    misread = [("couple-sense", n, -1) for n, load in enumerate(loads) if isinstance(load, Couple)]
    misread += [("load-left-out", number, 0) for number in range(len(loads))]
    usual = [slip for slip in firsts if slip.rank == Rank.USUAL]
    pairs = (
        replace(
            slip,
            solver=partial(_with_load_times, number, factor, slip.solver),
            also=(mistake,),
            message="",
        )
        for slip, (mistake, number, factor) in product(usual, misread)
        if slip.mistake != mistake
    )
    return list(islice(pairs, _MOST_PAIRED_WORK // _pieces(setting)))


def _with_load_times(
    number: int, factor: int, solver: Solver, structure: Structure, region: Region
) -> Analysis:
    """A load that is left out stays at zero, so that the others keep their indices."""
    (beam,) = structure.members
    changed = with_load(beam, number, beam.loads[number].times(S(factor)))
    return solver(Structure((changed,)), region)


def _as_far_as_decided(family: Iterator[Slip]) -> Iterator[Slip]:
    """With symbols, whether a slip applies can hang on an order that `require` leaves open."""
    try:
        yield from family
    except MechanicsError:
        return


def _pieces(setting: Setting) -> int:
    return sum(len(member.moment.polynomials) for member in setting.analysis.members)
