"""The three-moment equation itself, for the spans on each side of a point."""

from dataclasses import dataclass

from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.notation.dimensions import LENGTH, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Node, Quotient
from grader.solutions.model.loads import Spot, within
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import equation
from grader.solutions.sheet.maths import letter
from grader.solutions.standard_cases.lookups import UniformPiece, look_up, show_lookup
from grader.solutions.steps.sums import Shares
from grader.solutions.steps.working import Working

_SCALED = RIGIDITY * LENGTH
_SIX = maths.whole(6)


@dataclass(frozen=True, eq=False)
class Span:
    """Seen from the point at which an equation is written."""

    near: Spot
    far: Spot
    moments: tuple[Scalar, Scalar]
    """Just inside the near end and the far end."""
    heights: tuple[Scalar, Scalar]
    """EI times their deflections."""

    @property
    def facing(self) -> int:
        return 1 if self.far.place > self.near.place else -1

    @property
    def length(self) -> Scalar:
        return (self.far.at - self.near.at) * self.facing

    @property
    def bending(self) -> Scalar:
        """What its end moments put into the equation."""
        return (self.moments[0] * 2 + self.moments[1]) * self.length

    @property
    def rise(self) -> Scalar:
        return (self.heights[1] - self.heights[0]) / self.length


def law(sense: int, with_heights: bool) -> str:
    first, second = (letter("L", n) for n in (1, 2))
    middle = maths.product(maths.whole(2), letter("M", 2), maths.total([first, second]))
    left = [maths.product(letter("M", 1), first), middle, maths.product(letter("M", 3), second)]
    rises = [
        Quotient(maths.total([letter("y", n), maths.negated(letter("y", 2))]), length)
        for n, length in ((1, first), (3, second))
    ]
    right = maths.signed(sense, maths.product(_SIX, letter("EI"), maths.total(rises)))
    loads = [letter("T", 1), letter("T", 2)]
    return equation(maths.total(left + loads), right if with_heights else maths.NOUGHT)


_SIX_MOMENTS = Quotient(maths.product(_SIX, letter("A"), letter("d")), letter("L"))
LOAD_TERM = (
    f"A span's load term is {maths.inline(letter('T'), _SIX_MOMENTS)}, "
    f"where {maths.inline(letter('A'))} is the area of its moment diagram as a simple span, and "
    f"{maths.inline(letter('d'))} is the distance of that area's centroid from the outer end. "
    f"It equals {maths.inline(maths.product(_SIX, letter('EI')))} times that simple span's slope "
    "at its inner end, which the formula sheet gives."
)


def load_term(work: Working, span: Span, name: Node) -> tuple[Scalar, Scalar]:
    """With the span's ratio of rigidities, which the term includes."""
    start, end = sorted((span.near, span.far), key=lambda spot: spot.place)
    piece = UniformPiece(start, end, None, work.model.bars[0].ratio_at(start.after))
    length = maths.inline(work.write.quantity(span.length, LENGTH))
    stiffer = work.scaling(piece.ratio, "both that length and the load term")
    loads = within(work.model.loads, start.after, end.before, "across", "turn")
    lookups = [e for w in loads for e in look_up(work, piece, w, span.near, True, -6 * span.facing)]
    unloaded = "" if lookups else f" It has no load: {maths.inline(name, maths.NOUGHT)}."
    work.sheet.say(f"The span {work.between(start, end)} is {length} long{stiffer}.{unloaded}")
    shares = Shares(work, name, RIGIDITY, is_movement=False)
    for lookup in lookups:
        show_lookup(work, lookup, shares)
    return shares.total() if lookups else ZERO, piece.ratio


def written_rise(work: Working, span: Span) -> Node:
    """EI times the gradient of the chord, going away from the near end."""
    here, there = (work.write.number(each, _SCALED) for each in span.heights)
    return maths.over(maths.total([there, maths.negated(here)]), work.write.length(span.length))


def write_equation(work: Working, spans: list[Span]) -> None:
    write, sense = work.write, work.model.sense
    outer, inner, loads, residual = [], [], [], ZERO
    for span in spans:
        term, ratio = load_term(work, span, letter("T", 1 if span.facing < 0 else 2))
        length = maths.scaled(write.number(ratio, PURE), write.length(span.length))
        near, far = (write.number(each, MOMENT) for each in span.moments)
        outer.append(maths.times(far, length))
        inner.append((near, length))
        loads.append(write.number(term, RIGIDITY))
        residual += span.bending * ratio + term - span.rise * 6 * sense
    if len(inner) == 2 and inner[0][0] == inner[1][0]:
        inner = [(inner[0][0], maths.total(length for _, length in inner))]
    middle = [maths.times(maths.whole(2), near, length) for near, length in inner]
    left = maths.total([outer[0], *middle, *outer[1:], *loads])
    rises = maths.total(written_rise(work, span) for span in spans)
    work.sheet.say("The equation is then")
    work.equations.add(left, maths.signed(sense, maths.times(_SIX, rises)), residual, RIGIDITY)
