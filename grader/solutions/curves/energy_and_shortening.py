"""Strain energy and shortening, as integrals along a beam."""

from grader.mechanics.exact.scalars import Scalar
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import LENGTH, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Name, Quotient
from grader.solutions.curves.curves import pieces_of, segments_of
from grader.solutions.method import Method
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation
from grader.solutions.steps.sums import Shares

_X = Name("x")


def strain_energy(method: Method, stretches: list[Stretch]) -> Scalar:
    write, model = method.write, method.model
    for stretch in stretches:
        method.write_formulas("moment", stretch.member, segments_of(method, stretch))
    twice = maths.product(maths.whole(2), maths.letter("EI"))
    law = maths.integral(Quotient(maths.power(maths.letter("M"), 2), twice), _X)
    method.sheet.step(
        "Strain energy",
        Stage.MOVEMENT,
        "Each short length of beam stores half its moment times the angle through which it bends. "
        "Add this up along the beam, one stretch at a time:",
        equation(maths.letter("U"), law),
    )
    shares = Shares(method.work, maths.letter("U"), MOMENT, is_movement=False)
    for stretch in stretches:
        for segment, start, end in pieces_of(method, stretch):
            moment = method.formula("moment", stretch.member, segment)
            rigidity = model.rigidity / model.bars[stretch.member].ratios[segment]
            cut = method.work.anywhere(start, end)
            below = maths.times(maths.whole(2), write.number(rigidity, RIGIDITY))
            body = Quotient(maths.power(write.polynomial(moment, MOMENT), 2), below)
            shares.add_integral(body, moment * moment / rigidity / 2, (start, end), cut)
    return shares.total()


def shortening(method: Method, stretch: Stretch) -> Scalar:
    write, half = method.write, Quotient(maths.UNITY, maths.whole(2))
    method.write_formulas("slope", stretch.member, segments_of(method, stretch))
    law = maths.product(half, maths.integral(maths.power(maths.letter("θ"), 2), _X))
    method.sheet.step(
        "Shortening",
        Stage.MOVEMENT,
        "The bent beam keeps its length, so its ends draw together. A short piece at a small slope "
        "falls short of its own length by half the slope squared:",
        equation(maths.letter("λ"), law),
    )
    shares = Shares(method.work, maths.letter("λ"), LENGTH, is_movement=False)
    for segment, start, end in pieces_of(method, stretch):
        slope = method.formula("slope", stretch.member, segment)
        cut = method.work.anywhere(start, end)
        body = maths.product(half, maths.power(write.polynomial(slope, PURE), 2))
        shares.add_integral(body, slope * slope / 2, (start, end), cut)
    return shares.total()
