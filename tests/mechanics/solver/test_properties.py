import random
from dataclasses import replace

import pytest
from sympy import Poly, Rational, S

from grader.mechanics.curves.curve import Curve
from grader.mechanics.curves.extremes import extreme
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.structure import Couple, Distributed, Force, Structure, X, symbol
from grader.mechanics.second_solver.confirmation import Confirmation
from grader.mechanics.second_solver.stiffness import StiffnessSolution
from grader.mechanics.solver.finite_differences import solve_grid
from grader.mechanics.solver.solver import analyse
from tests.support.random_structures import random_beam, random_frame, random_loads

SEEDS = range(60)


def loaded(structure, *loads):
    return Structure((replace(structure.members[0], loads=loads),))


def integral(polynomial, start, end):
    antiderivative = Poly(polynomial, X).integrate()
    return antiderivative(end) - antiderivative(start)


def test_reactions_balance_the_loads():
    for seed in SEEDS:
        structure = random_beam(seed)
        (member,), (solved,) = structure.members, analyse(structure).members
        force = sum(reaction.force for reaction in solved.reactions)
        moment = sum(
            r.force * s.at + r.moment
            for r, s in zip(solved.reactions, member.supports, strict=True)
        )
        for load in member.loads:
            if isinstance(load, Force):
                force, moment = force + load.up, moment + load.up * load.at
            elif isinstance(load, Couple):
                moment += load.counterclockwise
            elif isinstance(load, Distributed):
                force += integral(load.up, load.start, load.end)
                moment += integral(load.up * X, load.start, load.end)
        assert (force, moment) == (0, 0), seed


def test_supports_and_hinges_do_what_they_say():
    gaps = set()
    for seed in SEEDS:
        structure = random_beam(seed)
        (member,), (solved,) = structure.members, analyse(structure).members
        for hinge in member.hinges:
            assert solved.moment.at(hinge) == 0
        for support, reaction in zip(member.supports, solved.reactions, strict=True):
            if support.kind in ("fixed", "guided"):
                assert solved.slope.at(support.at) == 0
            if support.kind == "guided":
                assert reaction.force == 0
                continue
            top = -support.settlement - (support.gap or 0)
            if support.kind == "spring":
                top -= reaction.force / support.stiffness
            if support.kind == "post":
                top += support.height * (
                    support.alpha * support.temperature_change - reaction.force / support.EA
                )
            clearance = solved.deflection.at(support.at) - top
            if support.gap is None:
                assert clearance == 0
            else:
                assert min(clearance, reaction.force) == 0
                gaps.add(reaction.touching)
    assert gaps == {True, False}


def test_the_effects_of_loads_add_up():
    for seed in SEEDS:
        structure = random_beam(seed, linear=True)
        member = structure.members[0]
        more = random_loads(random.Random(-seed), int(member.length), member.hinges)
        first, second, both = (
            analyse(loaded(structure, *loads)).members[0].deflection
            for loads in (member.loads, more, member.loads + more)
        )
        for at in (S(0), Rational(7, 3), member.length - S.Half):
            assert first.at(at) + second.at(at) == both.at(at)


def test_maxwells_reciprocity_holds():
    a, b = Rational(3, 7), Rational(38, 7)
    for seed in SEEDS:
        structure = random_beam(seed, linear=True)
        force_a, force_b, couple_b = (
            analyse(loaded(structure, load)).members[0]
            for load in (Force(a, S.One), Force(b, S.One), Couple(b, S.One))
        )
        assert force_a.deflection.at(b) == force_b.deflection.at(a)
        assert force_a.slope.at(b) == couple_b.deflection.at(a)


@pytest.mark.parametrize("make", [random_beam, random_frame])
def test_the_two_solvers_agree(make):
    for seed in SEEDS:
        assert list(Confirmation(analyse(make(seed))).disagreements()) == [], seed


def test_the_second_solver_notices_an_error_of_a_thousandth():
    for seed in range(10):
        structure = random_beam(seed, linear=True)
        structure = loaded(structure, Distributed(S(0), structure.members[0].length, S(-1000)))
        analysis = analyse(structure)
        solved = analysis.members[0]
        wrong = replace(solved, deflection=solved.deflection.times(Rational(1001, 1000)))
        assert any(Confirmation(replace(analysis, members=(wrong,))).disagreements())


def test_no_section_exceeds_the_maximum_and_one_reaches_it():
    for seed in range(25):
        structure = random_beam(seed, linear=True)
        solved, second = analyse(structure).members[0], StiffnessSolution(structure)
        length = float(structure.members[0].length)
        sections = [second.section(0, length * k / 97) for k in range(98)]
        for name in ("moment", "slope", "deflection"):
            found = extreme(getattr(solved, name))
            peak = float(found.value)
            assert max(abs(getattr(s, name)) for s in sections) <= abs(peak) * (1 + 1e-6) + 1e-9
            beside = [getattr(second.section(0, float(found.at) + d), name) for d in (-1e-8, 1e-8)]
            assert pytest.approx(peak, rel=1e-5, abs=1e-9) in beside


def test_macaulay_terms_rebuild_the_curve():
    for seed in range(20):
        structure = random_beam(seed)
        curve, length = analyse(structure).members[0].slope, structure.members[0].length
        rebuilt = Curve.from_terms(curve.terms(), length, Region())
        for at in (length * Rational(k, 13) for k in range(14)):
            assert rebuilt.at(at, "left") == curve.at(at, "left")


def test_solving_in_symbols_then_substituting_is_solving_in_numbers():
    P, EI = symbol("P"), symbol("EI")
    for seed in range(15):
        member = random_beam(seed, linear=True).members[0]

        def tip(load, rigidity, member=member):
            steps = (replace(member.steps[0], EI=rigidity), *member.steps[1:])
            changed = replace(member, steps=steps, loads=(*member.loads, Force(S.Half, load)))
            return analyse(Structure((changed,))).members[0].deflection.at(Rational(1, 3))

        assert tip(P, EI).subs({P: 700, EI: 10**6}) == tip(S(700), S(10**6))


def test_finite_differences_close_in_on_the_exact_curve():
    for seed in range(12):
        structure = random_beam(seed)
        length, exact = structure.members[0].length, analyse(structure).members[0].deflection
        grid = solve_grid(structure, int(length) * 16, Region())
        pairs = [(grid.deflections[grid.node(S(at))], exact.at(S(at))) for at in range(length + 1)]
        assert max(abs(a - b) for a, b in pairs) <= max(abs(b) for _, b in pairs) / 50, seed
