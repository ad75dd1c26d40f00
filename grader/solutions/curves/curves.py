"""A quantity along a stretch of a member, from a method's formulas."""

from collections.abc import Callable
from functools import partial

from grader.figures.canvas import Figure
from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact import polynomials
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import Unit
from grader.notation.display_units import diagram_unit
from grader.solutions.algebra import coefficients
from grader.solutions.method import Method
from grader.solutions.model.loads import Spot
from grader.solutions.steps import figures
from grader.solutions.steps.working import DIMENSIONS, LETTERS, WORDS, CurveName


def ends_of(method: Method, stretch: Stretch) -> tuple[Spot, Spot]:
    model = method.model
    return model.spot(stretch.member, stretch.start), model.spot(stretch.member, stretch.end)


def segments_of(method: Method, stretch: Stretch) -> list[int]:
    first, last = ends_of(method, stretch)
    segments = enumerate(method.model.bars[stretch.member].segments)
    return [
        n for n, (start, end) in segments if end.place > first.place and start.place < last.place
    ]


def pieces_of(method: Method, stretch: Stretch) -> list[tuple[int, Spot, Spot]]:
    """Each segment of a stretch, and its ends within the stretch."""
    first, last = ends_of(method, stretch)
    segments, bar = segments_of(method, stretch), method.model.bars[stretch.member]
    ends = [first, *(bar.stations[n] for n in segments[1:]), last]
    return list(zip(segments, ends, ends[1:], strict=False))


def curve_of(method: Method, quantity: CurveName, stretch: Stretch) -> Curve:
    method.prepare(quantity, stretch.member)
    pieces = pieces_of(method, stretch)
    local = [
        polynomials.shifted(coefficients(method.formula(quantity, stretch.member, n)), start.at)
        for n, start, _ in pieces
    ]
    return Curve([pieces[0][1].at, *(end.at for _, _, end in pieces)], local, method.model.region)


def usual_unit(method: Method, quantity: CurveName) -> Unit:
    return diagram_unit(quantity, method.write.unit(DIMENSIONS[quantity]))


def diagram(
    method: Method, quantity: CurveName, bar: int, curve: Curve, unit: Unit | None = None
) -> Callable[[], Figure]:
    heading = f"{WORDS[quantity].capitalize()} ${LETTERS[quantity]}$"
    shown = unit or usual_unit(method, quantity)
    return partial(figures.diagram, method.model, bar, quantity, curve, heading, shown)
