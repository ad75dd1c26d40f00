"""Tests a chain, `a = b = c`, under each fair reading of its units, signs and names."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from grader.notation.dimensions import FORCE
from grader.notation.tree import Negation, Product
from grader.working.judging.claims import Binding, Claim, operand_of
from grader.working.model import meanings
from grader.working.model.beam import Beam, Level
from grader.working.model.forms import BeyondJudgingError
from grader.working.model.links import Fit, Link
from grader.working.model.meanings import Meaning, Operand
from grader.working.model.units import UnitSet
from grader.working.model.world import World
from grader.working.reading.sides import with_unit

_EITHER = (1, -1)
_LOYALTY = 0.08
"""How much better another set of units must fit a false line than the set in use."""


@dataclass(frozen=True)
class Trace:
    reached: int
    """How many sides hold, counting from the first."""
    link: Link | None = None
    """From the first side to the last, if all hold."""
    was_judged: bool = True
    """False if the side that does not hold could not be worked out at all."""


class Chain:
    def __init__(self, claim: Claim, unit_sets: Sequence[UnitSet], beam: Beam | None) -> None:
        self.claim, self.unit_sets, self.beam = claim, unit_sets, beam
        self.free = claim.free

    def trace(self, worlds: Iterable[World], bindings: Iterable[Binding] | None = None) -> Trace:
        """The furthest that any binding gets. Each link may hold in any of the worlds."""
        best = Trace(0, was_judged=False)
        for binding in self.claim.bindings() if bindings is None else bindings:
            trace = self._trace(binding, worlds)
            if trace.link:
                return trace
            best = max(best, trace, key=lambda each: (each.reached, each.was_judged))
        return best

    def _trace(self, binding: Binding, worlds: Iterable[World]) -> Trace:
        """A side joins any earlier one, in the units in which that one was found to hold."""
        count = len(self.claim.sides)
        firsts = list(self._operands(0, binding))
        held = [(first, first, units) for units in self.unit_sets for first in firsts]
        link = None
        for index in range(1, count):
            joined: dict[tuple[Operand, UnitSet], Operand] = {}
            was_judged, operands = False, list(self._operands(index, binding))
            for world in worlds:
                for (first, earlier, units), operand in ((h, o) for h in held for o in operands):
                    if (operand, units) in joined or (joined and index == count - 1):
                        continue
                    with suppress(BeyondJudgingError):
                        fit = Link(earlier, operand, units, self.claim.span).fit(world, self.free)
                        was_judged = True
                        if not fit.misses:
                            joined[operand, units] = first
                            link = Link(first, operand, units, self.claim.span)
                if joined:
                    break
            if not joined:
                return Trace(index, was_judged=was_judged)
            held += [(first, operand, units) for (operand, units), first in joined.items()]
        return Trace(count, link)

    def nearest(self, world: World, index: int = -1) -> tuple[Link, Fit] | None:
        """The reading of a false chain, from its first side to another, that misses by least."""
        found = []
        for binding in self.claim.bindings():
            first = next(self._operands(0, binding))
            for other in self._operands(index % len(self.claim.sides), binding):
                for rank, units in enumerate(self.unit_sets):
                    with suppress(BeyondJudgingError):
                        link = Link(first, other, units, self.claim.span)
                        fit = link.fit(world, self.free)
                        found.append((round(fit.misfit + _LOYALTY * (rank > 0), 6), link, fit))
        return min(found, key=lambda each: each[0])[1:] if found else None

    def _operands(self, index: int, binding: Binding) -> Iterator[Operand]:
        sides = self.claim.sides
        side = sides[index]
        readings = list(side.readings)
        if not side.has_units and sides[-1].unit and (index or not self.claim.has_subject):
            # In `y = -375/EI*1000 = -18.75 mm`, the middle is already in the unit of the end.
            readings.append(with_unit(readings[0], sides[-1].unit))
        for node in readings:
            for sign in self._signs(index, binding):
                yield operand_of(side, node, binding, sign)

    def _signs(self, index: int, binding: Binding) -> tuple[int, ...]:
        """With a direction in words, the sides before it may be sizes."""
        sides = self.claim.sides
        direction = sides[index].direction
        if index == 0 or direction is None:
            return _EITHER if index and any(side.direction for side in sides) else (1,)
        subjects = (binding[symbol] for symbol in sides[0].symbols.values())
        subject = next((each for each in subjects if isinstance(each, meanings.OfBeam)), None)
        sign = _sign_of(direction, subject, self.beam) if subject and self.beam else None
        if sign is None:
            return _EITHER
        node = sides[index].readings[0]
        has_minus = isinstance(node.factors[0] if isinstance(node, Product) else node, Negation)
        return _EITHER if has_minus and sign < 0 else (sign,)


def _sign_of(direction: str, subject: Meaning, beam: Beam) -> int | None:
    """The sign that a direction gives the subject; None if it says nothing sure of it."""
    turn = -1 if beam.is_mirrored else 1
    positive: dict[str, int] = {}
    if isinstance(subject, meanings.ReactionUnknown):
        if subject.dimension == FORCE:
            positive = {"up": 1}
        else:
            hold = next(each for each in beam.holds if each.name == subject.name)
            ends = {0.0: {"sagging": -subject.sign}, beam.length: {"sagging": subject.sign}}
            positive = {"counterclockwise": subject.sign * turn, **ends.get(hold.at, {})}
    elif isinstance(subject, meanings.OnCurve):
        positive = {
            Level.DEFLECTION: {"up": beam.upward * subject.sign},
            Level.SLOPE: {"counterclockwise": beam.upward * turn * subject.sign},
            Level.MOMENT: {"sagging": subject.sign},
        }.get(subject.level, {})
    opposite = {"down": "up", "clockwise": "counterclockwise", "hogging": "sagging"}
    sign = positive.get(opposite.get(direction, direction))
    return sign and (-sign if direction in opposite else sign)


def reversed_values(bindings: Iterable[Binding]) -> list[Binding]:
    """The same, with each value on a curve taken as positive the other way."""
    values = meanings.CurveValue | meanings.CurvePeak
    return [
        {s: replace(m, sign=-m.sign) if isinstance(m, values) else m for s, m in binding.items()}
        for binding in bindings
        if any(isinstance(each, values) for each in binding.values())
    ]
