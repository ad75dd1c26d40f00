"""The constants that integrating the bending moment brings to the slope and the deflection."""

from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import RIGIDITY
from grader.notation.tree import Name, Node
from grader.solutions.algebra import put
from grader.solutions.curves.curves import pieces_of
from grader.solutions.method import Method
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage
from grader.solutions.steps.working import DIMENSIONS, LETTERS, WORDS, CurveName


def integration_constant(
    method: Method, quantity: CurveName, stretch: Stretch
) -> tuple[Node, Scalar]:
    work, write, bar = method.work, method.write, method.model.bars[stretch.member]
    segment, start, end = pieces_of(method, stretch)[0]
    method.write_formulas(quantity, stretch.member, [segment])
    ratio, dimension = bar.ratios[segment], DIMENSIONS[quantity] * RIGIDITY
    scaled = method.formula(quantity, stretch.member, segment) * method.model.rigidity / ratio
    method.sheet.step(
        f"Constant of integration for the {WORDS[quantity]}",
        Stage.MOVEMENT,
        "Every term that comes from integrating holds a power of "
        f"{maths.inline(Name('x'))} or a bracket, so the constant is the term that has neither.",
    )
    method.sheet.say(
        f"Read it from {work.rigidity(ratio)} times the {WORDS[quantity]} "
        f"{work.between(start, end)}:"
    )
    work.anywhere(start, end)
    name, value = maths.letter("C", LETTERS[quantity]), put(scaled, ZERO)
    method.sheet.show(
        write.polynomial(scaled, dimension), then=[[name, write.quantity(value, dimension)]]
    )
    return name, value
