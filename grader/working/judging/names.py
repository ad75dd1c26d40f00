"""Finds what each symbol may mean, from the problem and from what the student has defined."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from grader.notation.dimensions import FORCE, LENGTH, MOMENT, RIGIDITY, Dimension
from grader.working.model import meanings
from grader.working.model.beam import Beam, Level
from grader.working.model.facts import Facts
from grader.working.model.forms import BeyondJudgingError, Estimate
from grader.working.model.meanings import CurveValue, Meaning, Operand
from grader.working.model.units import UnitSet
from grader.working.model.world import World, with_figures_typed
from grader.working.reading.remarks import place_called
from grader.working.reading.sides import read_side
from grader.working.reading.symbols import DEFLECTIONS, SLOPES, Lexicon, Symbol

Span = tuple[float, float]

_LEVELS = (
    {"V": Level.SHEAR, "M": Level.MOMENT}
    | dict.fromkeys(SLOPES, Level.SLOPE)
    | dict.fromkeys(DEFLECTIONS, Level.DEFLECTION)
)
_STRESSES = ("max_bending_stress", "max_tensile_stress", "max_compressive_stress")
_SECTION_RESULTS = {
    "σ_max": _STRESSES,
    "σ": _STRESSES,
    "σ_b": _STRESSES,
    "σ_t": ("max_tensile_stress",),
    "σ_c": ("max_compressive_stress",),
    "τ_max": ("max_shear_stress",),
    "τ": ("max_shear_stress",),
    "A": ("area",),
    **dict.fromkeys(("ȳ", "ybar", "y_bar", "y_NA"), ("centroid",)),
    **dict.fromkeys("ZS", ("section_modulus",)),
    **dict.fromkeys(("I_x", "I_xx", "I_z", "I_NA", "I_total"), ("second_moment",)),
}
_SURE_RESULTS = ("σ_max", "τ_max", "I_NA", "I_total")
_ONE_SIDED = re.compile(r"(?P<at>.+?)(?:\^?[({\x02]?(?P<side>[-+])[)}\x03]?)?")
_NEAR_THE_END = 0.015


class Candidates(NamedTuple):
    """What a symbol may mean."""

    options: tuple[Meaning, ...] = ()
    is_sure: bool = True
    """If not, the student may mean something else, and cannot be blamed."""


@dataclass
class Glossary:
    """The names that the student's lines have settled so far."""

    own: dict[str, Operand] = field(default_factory=dict)
    constants: dict[str, Dimension] = field(default_factory=dict)
    senses: dict[str, int] = field(default_factory=dict)
    """The sign with which each fixing moment has stood in equations."""
    stretches: dict[str, Span] = field(default_factory=dict)
    """By the subscript of curves such as `M_1`."""
    x: tuple[Estimate, ...] = ()
    """The places that the latest `x = ...` may mean."""


@dataclass(frozen=True)
class NameFinder:
    facts: Facts
    beam: Beam | None
    lexicon: Lexicon
    glossary: Glossary
    unit_sets: tuple[UnitSet, ...]
    """The likeliest first."""
    has_erred: bool

    def level(self, symbol: Symbol) -> tuple[Level, int] | None:
        """The curve that a symbol names, and how many derivatives are left over."""
        base = None if symbol.is_given or self.beam is None else _LEVELS.get(symbol.head)
        if base is None:
            return None
        lowest = Level.CURVATURE if base > Level.MOMENT else Level.SHEAR
        level = Level(max(base - symbol.primes, lowest))
        assert self.beam is not None
        return (level, symbol.primes - (base - level)) if level in self.beam.curves else None

    def is_function(self, symbol: Symbol) -> bool:
        """Whether it names a curve and no place on it."""
        is_free = symbol.argument in (None, "x") and self.level(symbol) is not None
        is_stretch = symbol.subscript.isdigit() or self.stretch(symbol) is not None
        return is_free and (symbol.subscript in ("", "x") or is_stretch)

    def stretch(self, symbol: Symbol) -> Span | None:
        """The range of a curve such as `M_1` or `M_AC`."""
        ends = [self.beam.points.get(each) for each in symbol.subscript] if self.beam else []
        if len(ends) == 2 and ends[0] is not None and ends[1] is not None and ends[0] != ends[1]:
            return min(ends[0], ends[1]), max(ends[0], ends[1])
        return self.glossary.stretches.get(symbol.subscript)

    def find(self, symbol: Symbol, *, is_alone: bool) -> Candidates:
        """For any symbol but a curve as a function. `is_alone` says that it is the subject."""
        if symbol.is_given:
            given = self.facts.givens.get(symbol.head)
            return Candidates((meanings.GivenValue(symbol.head, given.dimension),) if given else ())
        if (name := constant_name(symbol)) in self.glossary.constants:
            return Candidates((meanings.ConstantUnknown(name, self.glossary.constants[name]),))
        found = self._on_beam(symbol, is_alone) if self.beam else Candidates()
        if found.options and (found.is_sure or is_alone):
            return found
        if symbol.name in self.glossary.own and symbol.argument is None and not is_alone:
            return Candidates((self.glossary.own[symbol.name],))
        return found if found.options else self._guessed(symbol)

    def _on_beam(self, symbol: Symbol, is_alone: bool) -> Candidates:
        beam, head = self.beam, symbol.head
        assert beam is not None
        at = beam.points.get(symbol.subscript, place_called(symbol.subscript, beam))
        if at is not None and not symbol.primes and (found := self._reaction(head, at, is_alone)):
            return Candidates(found, is_sure=head != "F")
        if head == "H" and (thrust := self.facts.result("horizontal_reaction", symbol.subscript)):
            sizes = (meanings.FixedValue(sign * thrust.value, FORCE) for sign in (1, -1))
            return Candidates(tuple(sizes))
        level, order = self.level(replace(symbol, head="M") if head == "m" else symbol) or (None, 1)
        if level is None or order:
            return Candidates()
        if symbol.argument not in (None, "x"):
            return self._at_argument(symbol, level)
        if at is not None:
            return Candidates(self.values_at(level, Estimate(at)), is_sure=head != "m")
        if symbol.subscript in ("max", "min"):
            return Candidates(self._peaks(level))
        if symbol.subscript or symbol.argument or head == "m":
            return Candidates()
        here = [each for x in self.glossary.x for each in self.values_at(level, x)]
        named = [CurveValue(level, at, at == beam.length) for at in beam.points.values()]
        is_plain = head in "δΔ" and self.facts.load_count == 1 and beam.is_determinate
        return Candidates((*here, *self._peaks(level), *named), is_sure=is_plain and is_alone)

    def _reaction(self, head: str, at: float, is_alone: bool) -> tuple[Meaning, ...]:
        assert self.beam is not None
        if head in "RrVF" and (force := self.beam.hold(at, turns=False)):
            return (meanings.ReactionUnknown(force.name, FORCE),)
        if head in "Mm" and (couple := self.beam.hold(at, turns=True)):
            sense = None if is_alone else self.glossary.senses.get(couple.name)
            signs = (sense,) if sense else (1, -1) if couple.value >= 0 else (-1, 1)
            return tuple(meanings.ReactionUnknown(couple.name, MOMENT, sign) for sign in signs)
        return ()

    def _at_argument(self, symbol: Symbol, level: Level) -> Candidates:
        found = _ONE_SIDED.fullmatch(symbol.argument or "")
        if found is None:
            return Candidates()
        values = [each for x in self.places(found["at"]) for each in self.values_at(level, x)]
        before = found["side"] == "-" if found["side"] else None
        if (stretch := self.stretch(symbol)) and before is None:
            values = [each for each in values if stretch[0] <= each.x <= stretch[1]]
            before = bool(values) and values[0].x == stretch[1]
        if before is not None:
            values = [replace(each, before=before) for each in values]
        is_sure = not symbol.subscript or stretch is not None
        return Candidates(tuple(dict.fromkeys(values)), is_sure)

    def values_at(self, level: Level, x: Estimate) -> tuple[CurveValue, ...]:
        """On each side, wherever the true curve or a student's may jump."""
        beam = self.beam
        assert beam is not None
        is_inner = x.value in beam.stations[1:-1]
        sides = (False, True) if is_inner else (x.value == beam.length,)
        return tuple(CurveValue(level, x.value, before, x.slack) for before in sides)

    def _peaks(self, level: Level) -> tuple[Meaning, ...]:
        """The greatest of each sign. Only a deflection or a slope has to keep its sign."""
        assert self.beam is not None
        points = self.beam.turning_points(self.beam.curves[level])
        floor = 1e-6 * self.beam.peak(level)
        ends = (pick(points, key=lambda point: point[2]) for pick in (max, min))
        peaks = sorted((each for each in ends if abs(each[2]) > floor), key=lambda p: -abs(p[2]))
        own = [x.value for x in self.glossary.x] if self.has_erred else []
        return tuple(
            meanings.CurvePeak(level, x, before, sought_at, sign)
            for x, before, _ in peaks
            for sought_at in (x, *own[:1], *([None] if x == peaks[0][0] else []))
            for sign in ((1, -1) if level <= Level.MOMENT else (1,))
        )

    def _guessed(self, symbol: Symbol) -> Candidates:
        """What a textbook would mean by a name that neither the template nor the student gave."""
        name, beam = symbol.name, self.beam
        if symbol.argument is not None:
            return Candidates()
        results = [self.facts.result(each) for each in _SECTION_RESULTS.get(name, ())]
        if found := [fact for fact in results if fact]:
            signs = (1, -1) if name[0] in "στ" else (1,)
            values = (meanings.FixedValue(s * v, d) for v, d in found for s in signs)
            return Candidates(tuple(values), is_sure=name in _SURE_RESULTS)
        if usual := self.facts.usual_names.get(name):
            return Candidates((meanings.FixedValue(*usual),), is_sure=False)
        if symbol.head == "R" and beam and not symbol.primes:
            forces = (hold.name for hold in beam.holds if not hold.turns)
            return Candidates(tuple(meanings.ReactionUnknown(f, FORCE) for f in forces), False)
        return Candidates()

    def places(self, text: str) -> tuple[Estimate, ...]:
        """Where on the beam a position may be, in each unit of length that puts it there."""
        beam, text = self.beam, text.strip()
        if beam is None:
            return ()
        if text in beam.points and not self.lexicon.is_given(text):
            return (Estimate(beam.points[text]),)
        side = read_side(text, self.lexicon)
        plain = {n: s for n, s in side.symbols.items() if s.argument is None and s.name != "x"}
        found = {name: self.find(each, is_alone=False).options for name, each in plain.items()}
        if not side.readings or len(found) < len(side.symbols) or not all(found.values()):
            return ()
        operand = Operand(side.readings[0], {name: each[0] for name, each in found.items()})
        world = World(self.facts.givens, beam, {}, {})
        places: dict[float, Estimate] = {}
        for units in self.unit_sets:
            with suppress(BeyondJudgingError):
                form = world.form(operand, units)
                if "." in text or "," in text:
                    form = with_figures_typed(operand.node, form)
                x, slack = form.number.scaled(units.size(LENGTH))
                if -1e-9 <= x <= beam.length * 1.004:
                    is_speck = 0 < x < _NEAR_THE_END * beam.length
                    exact = x if is_speck else beam.snapped(x)
                    if not is_speck or not places:
                        places.setdefault(round(exact, 9), Estimate(exact, slack * (exact == x)))
        usable = [x for x in places.values() if not 0 < x.value < _NEAR_THE_END * beam.length]
        return tuple(usable or places.values())

    def span(self, ends: tuple[str, str]) -> Span | None:
        if self.beam is None:
            return None
        starts = self.places(ends[0]) if ends[0] else (Estimate(0.0),)
        stops = self.places(ends[1]) if ends[1] else (Estimate(self.beam.length),)
        spans = [(min(a, b), max(a, b)) for a, _ in starts for b, _ in stops if a != b]
        stations = self.beam.stations
        return max(spans, key=lambda s: (s[0] in stations) + (s[1] in stations), default=None)


def constant_name(symbol: Symbol) -> str:
    """The one spelling of `c1`, `C_1` and `C1`; empty for what is no name for a constant."""
    if symbol.is_given or symbol.primes or symbol.argument is not None:
        return ""
    if symbol.subscript.isdigit() and symbol.head in "ABCDKckab":
        return symbol.head.upper() + symbol.subscript
    return symbol.head if not symbol.subscript and symbol.head in list("ABCDFGKck") else ""


USUAL_CONSTANTS = {"C1": RIGIDITY, "C2": RIGIDITY * LENGTH}
"""EI times the slope and the deflection at x = 0."""
