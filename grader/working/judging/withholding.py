"""Finds the lines that would try an answer to a question that still counts.

Whether a line is withheld never depends on the numbers in it, so a refusal tells nothing.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations

from grader.notation import tree
from grader.results.table import RESULTS, result_calls
from grader.templates.questions import Question
from grader.working.judging.claims import Claim, operand_of
from grader.working.model import meanings
from grader.working.model.beam import Beam, Level, as_float
from grader.working.model.facts import UNWORKABLE, Fact, Facts
from grader.working.model.forms import BeyondJudgingError
from grader.working.model.links import Link, is_zero
from grader.working.model.meanings import Meaning, Operand
from grader.working.model.units import UnitSet
from grader.working.model.world import World, dimension_of

_SI = UnitSet(1.0, 1.0)
_NEARLY = 0.03
"""A value this near to an answer is as good as it, and so is a place this near, along the beam."""
_TELLING = 0.1
"""A reaction with less than this share in an equation does not hide the other."""
_LEVELS = {level.name.lower(): level for level in Level}

Place = tuple[Level, float]


@dataclass
class _Asked:
    name: str
    value: Fact | None = None
    curves: set[Level] = field(default_factory=set)
    sketched: set[Level] = field(default_factory=set)
    places: list[Place] = field(default_factory=list)
    """From the left end."""
    peaks: set[Level] = field(default_factory=set)
    holds: list[tuple[float, bool]] = field(default_factory=list)
    is_position: bool = False
    is_conditions: bool = False


class Withholding:
    def __init__(self, facts: Facts, counting: Collection[str]) -> None:
        self._facts = facts
        questions = facts.template.questions
        self._asked = [self._read(questions[name]) for name in questions if name in counting]
        self._constants: dict[str, Place | None] = {}
        """The value on a curve that each constant is a multiple of; None if it could be any."""

    def _read(self, question: Question) -> _Asked:
        facts = self._facts
        asked = _Asked(question.name, is_conditions=question.kind == "conditions")
        formulas = facts.template.names.unfolded(question.ask)
        with suppress(*UNWORKABLE):
            if not question.of_x and not question.sketch:
                asked.value = Fact(as_float(facts.scope.value(question.ask)), question.dimension)
        for call in (call for formula in formulas for call in result_calls(formula)):
            result = RESULTS[call.function]
            name = call.function.removeprefix("fd_")
            level = _LEVELS.get(name)
            asked.is_position |= result.is_position or name == "contraflexure"
            if result.maximum_of in _LEVELS and not result.is_position:
                asked.peaks.add(_LEVELS[result.maximum_of])
            elif level is not None and "x" in tree.names_in(call):
                is_bending = level in (Level.MOMENT, Level.CURVATURE)
                asked.curves |= {Level.MOMENT, Level.CURVATURE} if is_bending else {level}
                asked.sketched |= {level} if question.sketch else set()
            elif call.arguments and facts.beam:
                with suppress(*UNWORKABLE):
                    x = facts.beam.snapped(as_float(facts.scope.value(call.arguments[0])))
                    asked.places += [(level, x)] if level is not None else []
                    is_hold = name in ("reaction", "reaction_moment")
                    asked.holds += [(x, name != "reaction")] if is_hold else []
        return asked

    def note_constants(self, link: Link, level: Level | None, truth: World) -> None:
        """Learns what the constants of an integral stand for."""
        with suppress(BeyondJudgingError):
            free = {
                m.name for m in link.right.meanings() if isinstance(m, meanings.ConstantUnknown)
            }
            self._constants |= dict.fromkeys(free)
            terms = [term for term in link.difference(truth).terms if term.unknown in free]
            if level is not None and len(terms) == len(free) and truth.beam and link.span:
                for term in terms:
                    x = _from_left(term.start if link.span[0] == 0 else link.span[0], truth.beam)
                    self._constants[term.unknown] = Level(max(level - term.power, 0)), x

    def stands_for(self, constant: str, place: Place) -> None:
        self._constants[constant] = place

    def of_position(self) -> str | None:
        return next((each.name for each in self._asked if each.is_position), None)

    def question(self, claim: Claim, truth: World, units: UnitSet) -> str | None:
        """The question whose answer the claim gives, or a multiple of it."""
        if len(claim.sides) < 2 or not self._asked:
            return None
        found = claim.meanings()
        if claim.span:
            curves = {each.level for each in found if isinstance(each, meanings.WholeCurve)}
            found = [*_level_stretches(claim)]
            if name := next((each.name for each in self._asked if each.curves & curves), None):
                return name
        else:
            found = [each for each in found if not isinstance(each, meanings.ReactionUnknown)]
            found += _reactions_given(claim, truth, units)
        # A question that the line answers as it stands goes before one that it only gives away.
        for gives in (self._names, self._equals):
            for asked in self._asked:
                if any(gives(asked, each, truth) for each in found):
                    return asked.name
        if _places_a_zero(claim, truth.beam) and (name := self.of_position()):
            return name
        return next((a.name for a in self._asked if a.is_conditions and claim.is_condition), None)

    def _names(self, asked: _Asked, meaning: Meaning, truth: World) -> bool:
        beam = truth.beam
        if beam is None:
            return False
        match meaning:
            case meanings.ReactionUnknown(name):
                hold = next(each for each in beam.holds if each.name == name)
                x = _from_left(hold.at, beam)
                return any(abs(x - at) < 1e-9 and hold.turns == turns for at, turns in asked.holds)
            case meanings.CurvePeak(level):
                return level in asked.peaks | asked.sketched
            case meanings.CurveValue(level, x):
                if asked.is_position and x not in (*beam.stations, *beam.points.values()):
                    return True
                is_held = level > Level.CURVATURE and beam.hold(x, turns=level == Level.SLOPE)
                reach = 1e-9 if is_held else _NEARLY * beam.length
                is_drawn = level in asked.sketched and not is_held
                return is_drawn or _is_near(asked, (level, _from_left(x, beam)), reach)
            case meanings.ConstantUnknown(name) if name in self._constants:
                place = self._constants[name]
                if place is None:
                    return bool(asked.places or asked.peaks or asked.holds)
                is_start = place[1] in (0.0, beam.length)
                return is_start and _is_near(asked, place, 1e-9)
        return False

    def _equals(self, asked: _Asked, meaning: Meaning, truth: World) -> bool:
        """The same quantity under another name, as V(0) is for R_A, or C1 for EI times θ_A."""
        parameters = self._facts.template.parameters
        if isinstance(meaning, meanings.GivenValue) and meaning.name in parameters:
            return False
        if asked.value is None or not asked.value.value:
            return False
        with suppress(BeyondJudgingError):
            form = truth.form(Operand(tree.Name("it"), {"it": meaning}), _SI)
            size, dimension = abs(form.given(truth.values).number.value), dimension_of(meaning)
            factors = [truth.givens[name] for name in ("EI", "E") if name in truth.givens]
            answer, kind = asked.value
            multiples = [(answer, kind), *((answer * v, kind * d) for v, d in factors)]
            multiples += [(answer / v, kind / d) for v, d in factors if v]
            return any(
                d == dimension and abs(size - abs(v)) <= _NEARLY * size for v, d in multiples
            )
        return False


def _places_a_zero(claim: Claim, beam: Beam | None) -> bool:
    """`θ(3) = 0` says where the greatest deflection is, unless a support or an end is there."""
    if beam is None or not any(is_zero(side.readings[0]) for side in claim.sides):
        return False
    plain = {0.0, beam.length, *(hold.at for hold in beam.holds)}
    return any(isinstance(m, meanings.CurveValue) and m.x not in plain for m in claim.meanings())


def _from_left(x: float, beam: Beam) -> float:
    return beam.length - x if beam.is_mirrored else x


def _is_near(asked: _Asked, place: Place, reach: float) -> bool:
    return any(level == place[0] and abs(x - place[1]) <= reach for level, x in asked.places)


def _level_stretches(claim: Claim) -> Iterator[Meaning]:
    """A curve written with no x, as in `V = 25 for 0 < x < 3`, gives one value."""
    found = claim.meanings()
    if claim.span and not any(isinstance(each, meanings.Distance) for each in found):
        start, end = claim.span
        for each in found:
            if isinstance(each, meanings.WholeCurve) and not claim.free:
                yield from (meanings.CurveValue(each.level, x, x == end) for x in (start, end))
            elif isinstance(each, meanings.ReactionUnknown) and len(claim.sides) > 2:
                yield each


def _reactions_given(claim: Claim, truth: World, units: UnitSet) -> list[Meaning]:
    """Those that some two sides settle with no other reaction beside them."""
    reactions = {m.name: m for m in claim.meanings() if isinstance(m, meanings.ReactionUnknown)}
    if not reactions or truth.beam is None:
        return []
    given: list[Meaning] = []
    for binding in claim.bindings():
        for pair in combinations(claim.sides, 2):
            left, right = (operand_of(side, side.readings[0], binding) for side in pair)
            try:
                terms = Link(left, right, units).difference(truth).terms
            except BeyondJudgingError:
                return list(reactions.values())
            shares = {
                name: abs(size.value) * truth.beam.usual_size(reactions[name].dimension)
                for (_, _, name), size in terms.items()
                if name in reactions and size.value
            }
            least = _TELLING * max(shares.values(), default=0.0)
            telling = [reactions[name] for name, share in shares.items() if share >= least]
            given += telling if len(telling) == 1 else []
    return given
