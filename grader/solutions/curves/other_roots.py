"""Why the roots of a gradient that are not taken give no turning point."""

from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.roots import closed_roots
from grader.mechanics.exact.scalars import Scalar, exact
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import X
from grader.notation.dimensions import LENGTH
from grader.notation.tree import Name
from grader.solutions.algebra import coefficients
from grader.solutions.model.loads import Spot
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import listed
from grader.solutions.steps.working import Working

_NEAR = 1e-9


def say_other_roots(work: Working, gradient: Scalar, ends: tuple[Spot, Spot]) -> None:
    """Any further root inside the stretch is a turning point, and has working of its own."""
    degree, region = len(coefficients(gradient)) - 1, work.model.region
    if degree < 2 or work.sheet.is_muted:
        return
    try:
        roots, is_complete = closed_roots(gradient, X, region)
        places = {root: approximate(root, region.typical) for root in roots}
    except MechanicsError:
        places, is_complete = {}, False
    slack = _NEAR * ends[1].place
    outside = [
        maths.inline(Name(X.name), work.write.quantity(exact(root), LENGTH))
        for root in sorted(places, key=places.__getitem__)
        if places[root] < ends[0].place - slack or places[root] > ends[1].place + slack
    ]
    sentences = []
    if outside or not is_complete:
        which = listed(outside) if is_complete else "any root outside the stretch"
        sentences.append(f"Reject {which}: this formula holds only {work.between(*ends)}.")
    for end in ends:
        if any(abs(place - end.place) <= slack for place in places.values()):
            at = maths.inline(Name(X.name), work.write.quantity(end.at, LENGTH))
            sentences.append(f"The root {at} is {work.point(end)}, which is in the table already.")
    if not sentences and len(places) == 1:
        sentences.append("It has no other real root.")
    if sentences:
        work.sheet.say(" ".join(sentences))
