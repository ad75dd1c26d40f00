"""Horizontal loads, the forces that they cause along members, and how holds share them."""

import random
from dataclasses import replace

import pytest
from sympy import Rational, S

from grader.mechanics.model.errors import MechanicsError, Mechanism
from grader.mechanics.model.structure import Force, Member, Place, RigidityStep, Structure, Support
from grader.mechanics.queries import Queries
from grader.mechanics.second_solver.confirmation import Confirmation
from grader.mechanics.solver.solver import analyse
from tests.support.random_structures import random_beam, random_frame

END = S(10)


def bar(kinds, pushes, EA=None):
    supports = tuple(Support(kind, S(at)) for at, kind in kinds.items())
    loads = tuple(Force(S(at), S.Zero, right=S(size)) for at, size in pushes.items())
    member = Member("", END, (RigidityStep(END, S(1000)),), supports, loads, EA=EA)
    return Queries(analyse(Structure((member,))))


@pytest.mark.parametrize("EA", [None, S(500)])
def test_two_holds_share_a_push_by_the_lever_rule_whatever_ea_is(EA):
    queries = bar({0: "pin", 8: "pin", 10: "fixed"}, {2: 40}, EA)
    assert [queries.horizontal_reaction(Place(0, S(at))) for at in (0, 8, 10)] == [-30, -10, 0]
    assert queries.horizontal_deflection(Place(0, S(2))) == (Rational(30 * 2, 500) if EA else 0)


def test_a_beam_on_rollers_takes_only_pushes_that_balance():
    rollers = {0: "roller", 10: "roller"}
    with pytest.raises(Mechanism, match="nothing holds the beam against its horizontal loads"):
        bar(rollers, {2: 40})
    squeezed = bar(rollers, {2: 40, 6: -40}, S(500))
    assert squeezed.value("tension", Place(0, S(3))) == -40
    with pytest.raises(MechanicsError, match="nothing holds the structure horizontally"):
        squeezed.horizontal_deflection(Place(0, S(3)))


@pytest.mark.parametrize("make", [random_beam, random_frame])
def test_the_second_solver_agrees_on_random_structures_pushed_sideways(make):
    solved = 0
    for seed in range(25):
        chance, structure = random.Random(seed), make(seed)
        members = []
        for member in structure.members:
            at = member.length * Rational(chance.randint(0, 8), 8)
            push = Force(at, S(chance.randint(-9, 9) * 1000), right=S(chance.randint(1, 9) * 1000))
            EA = chance.choice([None, S(10**8)])
            members.append(replace(member, loads=(*member.loads, push), EA=EA))
        try:
            analysis = analyse(replace(structure, members=tuple(members)))
        except MechanicsError:
            continue
        solved += 1
        assert list(Confirmation(analysis).disagreements()) == [], seed
    assert solved > 10
