"""The load function of a member: one term for each thing that acts on it."""

from sympy import Expr

from grader.mechanics.curves.curve import Curve
from grader.mechanics.curves.load_function import load_function, load_terms, shape_of
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import exact
from grader.notation.dimensions import INTENSITY
from grader.notation.tree import Macaulay, Name, Node
from grader.solutions.algebra import coefficients
from grader.solutions.method import Method
from grader.solutions.model.loads import moment
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage

_CAUSES = {
    -2: ("clockwise couple", "counterclockwise couple"),
    -1: ("upward force", "downward force"),
    0: ("upward step in the distributed load", "downward step in the distributed load"),
    1: ("rise in the gradient of the load", "fall in the gradient of the load"),
}


def write_load_function(method: Method, member: int) -> Expr:
    method.find_reactions()
    work, write, bar = method.work, method.write, method.model.bars[member]
    inside = maths.total([Name("x"), maths.negated(Name("a"))])
    couple, force, step = (maths.inline(Macaulay(inside, power)) for power in (-2, -1, 0))
    method.sheet.step(
        f"Load function{work.on(bar)}",
        Stage.MOVEMENT,
        f"Go along the beam and write a term for each load and reaction. At "
        f"{maths.inline(Name('a'))}, an upward force multiplies {force}, a clockwise couple "
        f"{couple}, and the start of an upward uniform load {step}. A distributed load that stops "
        "early is cancelled by its opposite. Whatever acts at the far end adds nothing before it.",
    )
    pieces = [
        polynomials.shifted(coefficients(moment(work.loading(), work.anywhere(*ends))), ends[0].at)
        for ends in bar.segments
    ]
    curve = Curve([each.at for each in bar.stations], pieces, method.model.region)
    rows: list[list[str | Node]] = []
    for term in load_terms(curve):
        causes = _CAUSES.get(term.power, ("curved part of the load",) * 2)
        rows.append(
            [
                work.point(method.model.spot(member, term.at)),
                causes[write.sign(exact(term.coefficient)) < 0],
                write.function(term.coefficient * shape_of(term), INTENSITY),
            ]
        )
    method.sheet.table(["At", "In all", "Term"], rows)
    return load_function(curve)
