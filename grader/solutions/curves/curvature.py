"""The curvature of a beam, from its bending moment, its rigidity and any heating."""

from sympy import Expr

from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import Scalar, exact
from grader.mechanics.queries import Stretch, radius_of
from grader.notation.dimensions import LENGTH, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Call, Name, Node, Quotient
from grader.solutions.algebra import coefficients
from grader.solutions.curves.curves import pieces_of, segments_of
from grader.solutions.method import Method
from grader.solutions.model.loads import Spot, intensity
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation
from grader.solutions.steps.imposed_movements import KAPPA

_DIMENSION = PURE / LENGTH
_LETTER = maths.letter("κ")
OF_X = maths.of(_LETTER, Name("x"))


def curvature_at(method: Method, spot: Spot) -> tuple[Node, Scalar]:
    work, bar = method.work, method.model.bars[spot.bar]
    moment = method.value("moment", spot)
    _open(method, f"Curvature {work.where(spot)}")
    is_after = spot.is_at(bar.start) or (spot.side > 0 and not spot.is_at(bar.end))
    name = maths.letter("κ", spot.name, ("", "right", "left")[spot.side])
    return name, _show(method, name, moment, spot.after if is_after else spot.before)


def curvature_along(method: Method, stretch: Stretch) -> Curve:
    method.write_formulas("moment", stretch.member, segments_of(method, stretch))
    _open(method, "Curvature at any point")
    pieces, local = pieces_of(method, stretch), []
    for segment, start, end in pieces:
        method.sheet.say(f"For {method.range(start, end)}:")
        moment = method.formula("moment", stretch.member, segment)
        value = _show(method, OF_X, moment, method.work.anywhere(start, end))
        local.append(polynomials.shifted(coefficients(value), start.at))
    return Curve([pieces[0][1].at, *(end.at for _, _, end in pieces)], local, method.model.region)


def _open(method: Method, title: str) -> None:
    lead = (
        "The curvature is the bending moment over the rigidity there, and is positive in sagging."
    )
    terms: list[Node] = [Quotient(maths.letter("M"), maths.letter("EI"))]
    if method.model.is_heated:
        method.set_up()
        lead += " The curvature from the temperature adds to it."
        terms.append(KAPPA)
    method.sheet.step(title, Stage.MOVEMENT, lead, equation(_LETTER, maths.total(terms)))


def _show(method: Method, name: Node, moment: Scalar, cut: Spot) -> Scalar:
    model, write = method.model, method.write
    rigidity = model.rigidity / model.bars[cut.bar].ratio_at(cut)
    heating = intensity(model.loads, cut, "turn")
    value = moment / rigidity + heating
    is_bare = cut.variable or write.has_symbols(value)
    given = write.number if is_bare else write.quantity
    above = write.polynomial(moment, MOMENT) if cut.variable else given(moment, MOMENT)
    terms = [maths.over(above, given(rigidity, RIGIDITY)), given(heating, _DIMENSION)]
    result = write.polynomial if cut.variable else write.quantity
    method.sheet.show(name, maths.total(terms), result(value, _DIMENSION))
    return value


def radius_at(method: Method, spot: Spot, name: Node, curvature: Scalar) -> tuple[Node, Expr]:
    """`name` is the curvature's."""
    radius, write = radius_of(curvature, method.model.region), method.write
    letter = maths.letter("ρ", spot.name)
    method.sheet.step(
        f"Radius of curvature {method.work.where(spot)}",
        Stage.MOVEMENT,
        "The radius is one over the size of the curvature.",
    )
    sizes = (Call("abs", (each,)) for each in (name, write.quantity(curvature, _DIMENSION)))
    fractions = (Quotient(maths.UNITY, size) for size in sizes)
    method.sheet.show(letter, *fractions, write.quantity(exact(radius), LENGTH))
    return letter, radius
