"""Every slip that a structure leaves room for."""

from collections.abc import Mapping
from itertools import chain, islice

from sympy import Expr

from grader.diagnosis.integration import integration_slips
from grader.diagnosis.misreading import ItemIndex, misreadings
from grader.diagnosis.shortcuts import shortcuts
from grader.diagnosis.slip import Slip
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.structure import Structure
from grader.mechanics.solver.analysis import Analysis
from grader.mechanics.solver.solver import analyse

_MOST_WORK = 4000
"""Slips times pieces of curve. A count, unlike a clock, gives the same marks on every machine."""
_MOST_FORMULA_WORK = 600


def slips_on(
    analysis: Analysis, unit_lengths: Mapping[ItemIndex, Expr], *, for_formula: bool
) -> list[Slip]:
    """On a very large structure, only the first of them."""

    def right(structure: Structure, region: Region) -> Analysis:
        return analysis if structure == analysis.structure else analyse(structure, region)

    pieces = sum(len(member.moment.polynomials) for member in analysis.members)
    every = chain(
        shortcuts(analysis, right),
        integration_slips(analysis, right),
        misreadings(analysis.structure, unit_lengths),
    )
    return list(islice(every, (_MOST_FORMULA_WORK if for_formula else _MOST_WORK) // pieces))
