"""Slips in finding reactions, which the student then carries into every curve."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sympy import Expr, Rational, S

from grader.diagnosis.conditions import (
    end,
    first_support,
    last_support,
    midspan,
    support_places,
    zero_at,
)
from grader.diagnosis.misreading import without_support
from grader.diagnosis.rework import Rework, difference, same_place
from grader.diagnosis.slip import MOVEMENTS, Rank, Setting, Slip
from grader.diagnosis.table_entries import OTHER_ENTRY
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import polynomial_in_x
from grader.mechanics.exact.elimination import Form, add_constant, add_to
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Couple, Distributed, Force, Load, Place, Structure, X
from grader.mechanics.solver.analysis import Analysis
from grader.mechanics.solver.solver import analyse

Resultant = tuple[Scalar, Scalar]
"""An upward force, and its position."""
_Misplacing = Callable[[Load, Resultant, Analysis], Resultant]
_OTHER_ENTRIES = (ONE * 4 / 3, ONE * 2 / 3, ONE * 8 / 3, ONE * 16, ONE * 5 / 48)
"""What a prop's force is multiplied by with 1/6 for 1/8, 1/2 or 1/8 or 1/48 for 1/3, and 5/384."""


def resultant(load: Load) -> Resultant:
    if isinstance(load, Force):
        return exact(load.up), exact(load.at)
    assert isinstance(load, Distributed)
    intensity = polynomial_in_x(load.up)
    force, moment = (
        polynomials.evaluated(whole, exact(load.end))
        - polynomials.evaluated(whole, exact(load.start))
        for whole in map(polynomials.integrated, (intensity, [ZERO, *intensity]))
    )
    if not force:
        raise MechanicsError("this load has no resultant")
    return force, moment / force


def statics_slips(setting: Setting) -> Iterator[Slip]:
    if not setting.is_one_beam:
        return
    if setting.is_on_two_props:
        yield from _shares(setting)
    if setting.is_on_two_props or setting.is_cantilever:
        yield from _arms(setting)
    elif not setting.beam.hinges:
        yield from _support_moments(setting)
    for number, support in enumerate(setting.beam.supports):
        if support.gives("vertical"):
            for is_reversed in (False, True):
                solver = setting.after(partial(_give_miscounted, number, is_reversed))
                yield Slip("part-left-out", solver)


def _carried_on(rework: Rework, equations: Sequence[Form]) -> Analysis:
    conditions = (each.equation for each in rework.conditions)
    return rework.analysis(rework.solved([*equations, *rework.equilibrium(), *conditions]))


def _reaction_is(rework: Rework, number: int, force: Scalar) -> Form:
    change = force - rework.right.members[0].reactions[number].exact_force
    return difference(rework.supports[0, number].force, change)


def _shares(setting: Setting) -> Iterator[Slip]:
    def slip(share: Scalar, rank: Rank = Rank.USUAL) -> Slip:
        return Slip("reaction", setting.after(partial(_shared, share, False)), rank=rank)

    yield slip(ONE / 2)
    yield slip(ONE)
    yield slip(ZERO, Rank.RARE)
    if not setting.analysis.members[0].slope.sides(exact(midspan(setting.analysis)))[0]:
        yield Slip("reaction", setting.after(partial(_shared, ONE, True)), topics=MOVEMENTS)
    yield Slip("other-end", setting.after(_exchanged), also=("lever-arm", "other-quantity"))
    if not same_place(_span(setting.analysis), setting.beam.length):
        for number in range(2):
            yield Slip("lever-arm", setting.after(partial(_over_whole_length, number)))


def _span(right: Analysis) -> Expr:
    return last_support(right) - first_support(right)


def _shared(share: Scalar, is_halved: bool, right: Analysis) -> Analysis:
    """`is_halved`: by symmetry, the student works with half of the beam."""
    rework = Rework(right, reactions_vary=True)
    total = sum((each.exact_force for each in right.members[0].reactions), ZERO)
    equations = [_reaction_is(rework, 0, total * share)]
    if is_halved:
        equations.append(zero_at(rework, "slope", midspan(right)))
    return _carried_on(rework, equations)


def _exchanged(right: Analysis) -> Analysis:
    rework = Rework(right, reactions_vary=True)
    return _carried_on(rework, [_reaction_is(rework, 0, right.members[0].reactions[1].exact_force)])


def _over_whole_length(number: int, right: Analysis) -> Analysis:
    rework = Rework(right, reactions_vary=True)
    force = right.members[0].reactions[number].exact_force * exact(_span(right) / end(right))
    return _carried_on(rework, [_reaction_is(rework, number, force)])


def _arms(setting: Setting) -> Iterator[Slip]:
    right = setting.analysis

    def slip(mistake: str, number: int, how: _Misplacing, rank: Rank = Rank.USUAL) -> Slip:
        also = ("lever-arm",) if mistake == "centroid" else ()
        return Slip(mistake, setting.after(partial(_misplaced, number, how)), rank=rank, also=also)

    first, last = exact(first_support(right)), exact(last_support(right))
    for number, load in enumerate(setting.beam.loads):
        if isinstance(load, Couple):
            yield Slip("lever-arm", setting.after(partial(_couple_with_arm, setting, number)))
        if not isinstance(load, Force | Distributed):
            continue
        if isinstance(load, Distributed):
            if load.up.has(X):
                yield slip("centroid", number, lambda w, r, _: (r[0], _ends(w) - r[1]))
                yield slip("centroid", number, lambda w, r, _: (r[0], _ends(w) / 2))
                yield slip("centroid", number, lambda w, r, _: (r[0] * 2, r[1]))
            yield slip("lever-arm", number, lambda w, r, _: (r[0], exact(w.positions[1])))
            yield slip(
                "lever-arm", number, lambda w, r, _: (r[0], exact(w.positions[0])), Rank.RARE
            )
            if load.start != 0:
                yield slip(
                    "lever-arm", number, lambda w, r, _: (r[0], r[1] - exact(w.positions[0]))
                )
        yield slip("lever-arm", number, _from_other_support, Rank.RARE)
        if setting.is_on_two_props:
            if len(setting.beam.loads) > 1:
                yield slip("lever-arm", number, _with_no_arm, Rank.RARE)
            sign = right.region.scalar_sign
            if first:
                yield slip("lever-arm", number, _from_the_end, Rank.RARE)
            if sign(exact(load.positions[-1]) - first) <= 0:
                yield slip("lever-arm", number, partial(_reflected, first_support))
            elif sign(exact(load.positions[0]) - last) >= 0:
                yield slip("lever-arm", number, partial(_reflected, last_support))
                yield slip("lever-arm", number, _from_near_support)


def _ends(load: Load) -> Scalar:
    return exact(load.positions[0] + load.positions[-1])


def _from_other_support(_: Load, true: Resultant, right: Analysis) -> Resultant:
    places = support_places(right)
    return true[0], exact(places[0] + places[-1] if places[1:] else end(right)) - true[1]


def _with_no_arm(_: Load, true: Resultant, right: Analysis) -> Resultant:
    return true[0], exact(first_support(right))


def _from_the_end(_: Load, true: Resultant, right: Analysis) -> Resultant:
    return true[0], true[1] + exact(first_support(right))


def _from_near_support(_: Load, true: Resultant, right: Analysis) -> Resultant:
    return true[0], true[1] - exact(_span(right))


def _reflected(
    about: Callable[[Analysis], Expr], _: Load, true: Resultant, right: Analysis
) -> Resultant:
    """An overhang's load, taken to turn the beam the way that the span's loads do."""
    return true[0], 2 * exact(about(right)) - true[1]


def _misplaced(number: int, how: _Misplacing, right: Analysis) -> Analysis:
    load = right.structure.members[0].loads[number]
    true = resultant(load)
    force, at = how(load, true, right)
    return _out_of_balance(right, force - true[0], force * at - true[0] * true[1])


def _couple_with_arm(setting: Setting, number: int, right: Analysis) -> Analysis:
    couple = right.structure.members[0].loads[number]
    assert isinstance(couple, Couple)
    arm = exact((couple.at - first_support(right)) / setting.unit_length)
    arm *= right.region.scalar_sign(arm)
    return _out_of_balance(right, ZERO, exact(couple.counterclockwise) * (arm - 1))


def _out_of_balance(right: Analysis, force: Scalar, moment: Scalar) -> Analysis:
    """The reactions also meet a stray upward force, and a counterclockwise moment about x = 0."""
    wall_on_right = same_place(first_support(right), end(right))
    rework = Rework(right, reactions_vary=True, from_right=wall_on_right)
    vertical, turning = rework.equilibrium(about_start=True)
    return _carried_on(rework, [difference(vertical, -force), difference(turning, moment)])


def _support_moments(setting: Setting) -> Iterator[Slip]:
    def slip(mistake: str, factor: Expr, rank: Rank = Rank.USUAL) -> Slip:
        return Slip(mistake, setting.after(partial(_scaled_moments, factor)), rank=rank)

    if len(support_places(setting.analysis)) > 2:
        yield slip("reaction", S.Zero)
        for factor in (Rational(1, 6), S(2), S.NegativeOne):
            yield slip("equation-factor", factor)
        for factor in (S.Half, S(6), S(4)):
            yield slip("equation-factor", factor, Rank.RARE)
        if len(support_places(setting.analysis)) > 3:
            for weight in (ONE, ZERO):
                yield Slip("equation-factor", setting.after(partial(_reweighted, weight)))
    elif len(setting.beam.supports) == 2:
        yield Slip("reaction", setting.after(partial(_shared, ONE / 2, False)))
        for number, support in enumerate(setting.beam.supports):
            for factor in () if support.holds("turn") else _OTHER_ENTRIES:
                solver = setting.after(partial(_prop_times, number, factor))
                yield Slip("wrong-standard-case", solver, rank=Rank.RARE, message=OTHER_ENTRY)


def _prop_times(number: int, factor: Scalar, right: Analysis) -> Analysis:
    rework = Rework(right, reactions_vary=True)
    force = right.members[0].reactions[number].exact_force * factor
    return _carried_on(rework, [_reaction_is(rework, number, force)])


def _moments_changed(right: Analysis, changes: Sequence[Scalar]) -> Analysis:
    rework = Rework(right, reactions_vary=True)
    inner = support_places(right)[1:-1]
    return _carried_on(
        rework,
        [
            difference(rework.change_in("moment", Place(0, at)), change)
            for at, change in zip(inner, changes, strict=True)
        ],
    )


def _scaled_moments(factor: Expr, right: Analysis) -> Analysis:
    moment, inner = right.members[0].moment, support_places(right)[1:-1]
    return _moments_changed(right, [moment.sides(exact(at))[1] * exact(factor - 1) for at in inner])


def _reweighted(weight: Scalar, right: Analysis) -> Analysis:
    """The three-moment equations with no 2, or else with no moment but the middle one."""
    rework, places = Rework(right, reactions_vary=True), support_places(right)
    member = right.members[0]
    middle = ONE if weight else 2 * ONE
    equations = []
    for trio in zip(places, places[1:], places[2:], strict=False):
        before, after = (
            exact(b - a) * member.flexibility.sides(exact(a))[1] for a, b in (trio[:2], trio[1:])
        )
        true = before, 2 * (before + after), after
        taken = before * weight, middle * (before + after), after * weight
        equation: Form = {}
        for at, rightly, wrongly in zip(trio, true, taken, strict=True):
            add_to(equation, rework.change_in("moment", Place(0, at)), wrongly)
            add_constant(equation, member.moment.sides(exact(at))[1] * (wrongly - rightly))
        equations.append(equation)
    return _carried_on(rework, equations)


def _give_miscounted(number: int, is_reversed: bool, right: Analysis) -> Analysis:
    """The support's give has the wrong sign, or else the beam's under its push is left out."""
    beam = right.structure.members[0]
    support = beam.supports[number]
    free = analyse(Structure((without_support(beam, number),)), right.region)
    squeeze = exact(support.rest_level - free.members[0].deflection.at(support.at))
    rework = Rework(right, reactions_vary=True)
    give = exact(support.flexibility("vertical"))
    if is_reversed:
        give = squeeze / right.members[0].reactions[number].exact_force - 2 * give
    force = squeeze / give
    return _carried_on(rework, [_reaction_is(rework, number, force)])
