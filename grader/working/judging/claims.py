"""Turns an equation as it was written into a claim about the beam that can be tested."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, product

from grader.notation import tree
from grader.notation.dimensions import LENGTH, PURE, Dimension
from grader.working.judging.names import Candidates, NameFinder, Span, constant_name
from grader.working.model import meanings
from grader.working.model.beam import Level
from grader.working.model.forms import BeyondJudgingError
from grader.working.model.links import is_zero
from grader.working.model.meanings import ConstantUnknown, Meaning, OfBeam, Operand, WholeCurve
from grader.working.model.world import dimension_of, lone_number
from grader.working.reading.clauses import Clause
from grader.working.reading.sides import Side
from grader.working.reading.symbols import Symbol, X

_MOST_BINDINGS = 24

Binding = Mapping[Symbol, Meaning]


@dataclass(frozen=True)
class Claim:
    sides: tuple[Side, ...]
    """Those whose every name has a meaning."""
    options: dict[Symbol, Candidates]
    span: Span | None
    """Set for a claim about functions of x."""
    has_subject: bool
    """Whether the first side is the one that the student wrote first."""
    is_sure: bool

    def bindings(self) -> Iterator[Binding]:
        symbols = list({s: None for side in self.sides for s in side.symbols.values()})
        choices = product(*(self.options[symbol].options for symbol in symbols))
        for choice in islice(choices, _MOST_BINDINGS):
            yield dict(zip(symbols, choice, strict=True))

    def meanings(self, sides: slice = slice(None)) -> list[Meaning]:
        """All that its symbols may mean."""
        found: list[Meaning] = []
        for symbol in (s for side in self.sides[sides] for s in side.symbols.values()):
            for option in self.options[symbol].options:
                found += option.meanings() if isinstance(option, Operand) else (option,)
        return found

    @property
    def free(self) -> dict[str, Dimension]:
        """The constants of an integral, which may take any values."""
        found = self.meanings() if self.span else ()
        return {each.name: each.dimension for each in found if isinstance(each, ConstantUnknown)}

    @property
    def level(self) -> Level | None:
        return next((m.level for m in self.meanings() if isinstance(m, meanings.OnCurve)), None)

    @property
    def is_condition(self) -> bool:
        values = [each for each in self.meanings() if isinstance(each, meanings.CurveValue)]
        is_nought = len(self.sides) == 2 and is_zero(self.sides[1].readings[0])
        return is_nought and bool(values) and values[0].level > Level.CURVATURE

    def arithmetic(self) -> Claim:
        """What is left that is so whatever the student meant: numbers and given values."""
        sides = tuple(side for side in self.sides if self._is_plain(side))
        return Claim(sides, self.options, None, has_subject=False, is_sure=True)

    def _is_plain(self, side: Side) -> bool:
        found = [self.options[symbol] for symbol in side.symbols.values()]
        plain = meanings.GivenValue | meanings.FixedValue | Operand
        is_known = all(c.is_sure and isinstance(c.options[0], plain) for c in found)
        defined = (c.options[0] for c in found if isinstance(c.options[0], Operand))
        return is_known and not any(isinstance(m, OfBeam) for d in defined for m in d.meanings())


def operand_of(side: Side, node: tree.Node, binding: Binding, sign: int = 1) -> Operand:
    return Operand(node, {name: binding[symbol] for name, symbol in side.symbols.items()}, sign)


def claim_of(clause: Clause, finder: NameFinder, usual_span: Span | None) -> Claim:
    """`usual_span` is the range of a curve that is given none."""
    sides = _without_sum_of_moments(clause.sides)
    is_curve = clause.place is None and _is_curve(clause, finder)
    span = _span(clause, finder, usual_span) if is_curve else None
    options: dict[Symbol, Candidates] = {}
    kept: list[Side] = []
    for side in sides:
        if is_curve and kept and _sets_to_a_value(kept, side):
            break
        is_first = side is clause.sides[0]
        for symbol in side.symbols.values():
            if symbol not in options or not options[symbol].options:
                options[symbol] = _meaning(symbol, side, is_first, clause, span, finder)
        if side.readings and all(options[each].options for each in side.symbols.values()):
            kept.append(side)
    claim = Claim(tuple(kept), options, span, bool(kept) and kept[0] is sides[0], is_sure=True)
    symbols = [symbol for side in kept for symbol in side.symbols.values()]
    is_unplaced = any(
        finder.is_function(each) and each.subscript.isdigit() and not finder.stretch(each)
        for each in symbols
    )
    is_sure = all(options[each].is_sure for each in symbols) and not (
        is_unplaced and clause.span is None
    )
    return _with_dimensions(replace(claim, is_sure=is_sure))


def _without_sum_of_moments(sides: tuple[Side, ...]) -> tuple[Side, ...]:
    """`M_A = 6R_B - 60 = 0` is a sum of moments about A that has lost its Σ."""
    first, last = sides[0].lone_symbol, sides[-1].readings
    is_sum = first and first.head in "MF" and first.subscript.isalpha() and first.argument is None
    has_x = any(X in side.symbols.values() for side in sides)
    return (
        sides[1:]
        if is_sum and len(sides) > 2 and last and is_zero(last[0]) and not has_x
        else sides
    )


def _is_curve(clause: Clause, finder: NameFinder) -> bool:
    functions = [
        [s for s in side.symbols.values() if finder.is_function(s)] for side in clause.sides
    ]
    if clause.sides[0].lone_symbol == Symbol("q", argument="x") and finder.beam:
        return True
    if not functions[0] and not (functions[-1] and len(functions) == 2):
        return False
    others = [symbol for side in clause.sides for symbol in side.symbols.values()]
    subject = (functions[0] or functions[-1])[0]
    if clause.span or X in others or subject.argument == "x":
        return True
    if subject.subscript.isdigit() and not finder.stretch(subject):
        return False
    has_constant = subject.primes or len(clause.sides[0].symbols) > 1
    if has_constant and any(constant_name(symbol) for symbol in others):
        return True
    is_curvature = subject.primes > 1
    is_nought = any(side.readings and is_zero(side.readings[0]) for side in clause.sides)
    is_stretch = finder.stretch(subject) is not None and subject.head in "VM"
    return not is_nought and (is_stretch or is_curvature or (subject.primes > 0 and all(functions)))


def _span(clause: Clause, finder: NameFinder, usual: Span | None) -> Span | None:
    if clause.span:
        return finder.span(clause.span)
    assert finder.beam is not None
    symbols = (symbol for side in clause.sides for symbol in side.symbols.values())
    own = next(filter(None, (finder.stretch(s) for s in symbols if finder.is_function(s))), None)
    return own or (None if has_brackets(clause.sides) else usual) or (0.0, finder.beam.length)


def has_brackets(sides: tuple[Side, ...]) -> bool:
    nodes = (part for side in sides for node in side.readings[:1] for part in tree.walk(node))
    return any(isinstance(node, tree.Macaulay) for node in nodes)


def _sets_to_a_value(before: list[Side], side: Side) -> bool:
    """The last link of `V = 18 - 6x = 0` asks where, and claims nothing."""
    is_value = bool(side.readings) and lone_number(side.readings[0]) is not None
    return is_value and X in before[-1].symbols.values() and len(before) > 1


def _meaning(
    symbol: Symbol,
    side: Side,
    is_first: bool,
    clause: Clause,
    span: Span | None,
    finder: NameFinder,
) -> Candidates:
    places = finder.places(clause.place) if clause.place else ()
    if symbol == X:
        fixed = tuple(meanings.FixedValue(x, LENGTH, slack) for x, slack in places)
        return Candidates((meanings.Distance(),) if span else fixed)
    if span and is_first and _may_be_the_load(side, clause):
        loads = (WholeCurve(Level.SHEAR, 1, sign) for sign in (-1, 1))
        deflection = [WholeCurve(Level.DEFLECTION)] if symbol.head == "w" else []
        return Candidates((*deflection, *loads), is_sure=False)
    is_load = symbol == Symbol("w") and not is_first
    if finder.is_function(symbol) and not is_load and (found := finder.level(symbol)):
        level, order = found
        if span:
            is_turned = level == Level.SHEAR and finder.beam and finder.beam.is_mirrored
            return Candidates(
                tuple(WholeCurve(*found, s) for s in ((1, -1) if is_turned else (1,)))
            )
        if clause.place and not order:
            values = tuple(each for x in places for each in finder.values_at(level, x))
            return Candidates(values, is_sure=not symbol.subscript.isdigit())
        if clause.span or symbol.argument or not is_first:
            own = finder.glossary.own.get(symbol.name)
            return Candidates((own,) if own and not clause.span else ())
    if span and (name := constant_name(symbol)):
        is_defined = symbol.name in finder.glossary.own and name not in ("A", "B")
        if not is_defined or symbol.subscript:
            return Candidates((ConstantUnknown(name, PURE),))
    if is_load:
        own, usual = finder.glossary.own.get("w"), finder.facts.usual_names.get("w")
        return Candidates((own,) if own else (meanings.FixedValue(*usual),) if usual else (), False)
    return finder.find(symbol, is_alone=is_first and side.lone_symbol == symbol)


def _may_be_the_load(side: Side, clause: Clause) -> bool:
    """`w(x) = 9x/4` is a load to some and a deflection to others, who divide by EI."""
    subject = side.lone_symbol
    has_rigidity = any(s.head == "EI" for each in clause.sides for s in each.symbols.values())
    is_letter = subject is not None and subject.name in ("w", "q") and not subject.is_given
    return is_letter and not has_rigidity


def _with_dimensions(claim: Claim) -> Claim:
    """Gives the constants of an integral the dimensions that their places in it call for."""
    if not claim.free:
        return claim
    binding, options = next(claim.bindings()), dict(claim.options)
    operands = [operand_of(side, side.readings[0], binding) for side in claim.sides]
    is_curve = [any(isinstance(m, WholeCurve) for m in each.names.values()) for each in operands]
    with suppress(BeyondJudgingError, ValueError):
        subject = operands[is_curve.index(True)]
        whole = dimension_in(subject.node, subject.names)
        for side, operand in zip(claim.sides, operands, strict=True):
            for name, dimension in _needed(operand.node, operand.names, whole):
                constant = ConstantUnknown(constant_name(side.symbols[name]), dimension)
                options[side.symbols[name]] = Candidates((constant,))
    return replace(claim, options=options)


def dimension_in(node: tree.Node, names: Mapping[str, Meaning]) -> Dimension:
    """Taking bare numbers as pure, and a sum as its first term. Raises `BeyondJudgingError`."""
    match node:
        case tree.Name(name):
            return dimension_of(names[name])
        case tree.Quantity(_, unit):
            return unit.dimension
        case tree.Negation(inner) | tree.Sum((inner, *_)):
            return dimension_in(inner, names)
        case tree.Product(factors):
            total = PURE
            for factor in factors:
                total *= dimension_in(factor, names)
            return total
        case tree.Quotient(above, below):
            return dimension_in(above, names) / dimension_in(below, names)
        case tree.Power(base, tree.Number(power)):
            return dimension_in(base, names) ** power
        case tree.Macaulay(_, power):
            return LENGTH**power
    return PURE


def _needed(
    node: tree.Node, names: Mapping[str, Meaning], whole: Dimension
) -> Iterator[tuple[str, Dimension]]:
    match node:
        case tree.Name(name) if isinstance(names[name], ConstantUnknown):
            yield name, whole
        case tree.Negation() | tree.Sum():
            for part in tree.children(node):
                yield from _needed(part, names, whole)
        case tree.Quotient(above, below):
            yield from _needed(above, names, whole * dimension_in(below, names))
        case tree.Product(factors):
            for index, factor in enumerate(factors):
                if any(isinstance(names[n], ConstantUnknown) for n in tree.names_in(factor)):
                    rest = tree.Product(factors[:index] + factors[index + 1 :])
                    yield from _needed(factor, names, whole / dimension_in(rest, names))
