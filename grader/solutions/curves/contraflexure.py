"""A point of contraflexure, from the formulas for the bending moment."""

from grader.mechanics.curves.sign_changes import contraflexure
from grader.mechanics.exact.scalars import Scalar, exact
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import LENGTH, MOMENT
from grader.notation.tree import Name
from grader.solutions.algebra import same
from grader.solutions.curves.curves import curve_of, diagram, segments_of
from grader.solutions.method import Method
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage


def find_contraflexure(method: Method, stretch: Stretch, number: int) -> Scalar:
    work, write, sheet = method.work, method.write, method.sheet
    method.write_formulas("moment", stretch.member, segments_of(method, stretch))
    curve, bar = curve_of(method, "moment", stretch), method.model.bars[stretch.member]
    spot = method.model.spot(stretch.member, at := contraflexure(curve, number))
    sheet.step(
        "Point of contraflexure",
        Stage.MOVEMENT,
        "The beam changes between sagging and hogging where the bending moment changes sign. Look "
        "for that in the diagram, counting from the left. Between key points, set the formula for "
        "that stretch to zero and take the root that lies in it.",
    )
    if number == 1:
        sheet.illustrate(diagram(method, "moment", stretch.member, curve))
    which = "first change of sign" if number == 1 else f"change of sign number {number}"
    which = f"The {which}" if number == 1 else which.capitalize()
    position = [Name("x"), write.quantity(spot.at, LENGTH)]
    if not any(map(spot.is_at, bar.stations)):
        segment = bar.segment_of(spot)
        sheet.say(f"{which} is {work.between(*bar.segments[segment])}:")
        work.anywhere(*bar.segments[segment])
        formula = write.polynomial(method.formula("moment", stretch.member, segment), MOMENT)
        sheet.show(maths.of(maths.letter("M"), Name("x")), formula, maths.NOUGHT, then=[position])
        return exact(at)
    left, right = curve.sides(spot.at)
    before, after = (maths.inline(write.quantity(each, MOMENT)) for each in (left, right))
    how = "passes through zero" if same(left, right) else f"jumps from {before} to {after}"
    hinge = "the hinge " * any(map(spot.is_at, bar.hinges))
    sheet.say(f"{which} is at {hinge}{work.point(spot)}, where the moment {how}:")
    sheet.show(*position)
    return exact(at)
