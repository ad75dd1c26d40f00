"""Works a question with each slip made, to find the wrong answers that can be explained."""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from operator import add

from sympy import Expr, Rational, S

from grader.diagnosis.catalogue import MESSAGES
from grader.diagnosis.matching import Suspect
from grader.diagnosis.misreading import ItemIndex, loads_of
from grader.diagnosis.rescaling import Rescaling, powers_of_ten, rescalings
from grader.diagnosis.section_formulas import formula_slips
from grader.diagnosis.sections import section_slips
from grader.diagnosis.slip import MAXIMUM, MOVEMENTS, Rank, Setting, Slip
from grader.diagnosis.slips import first_slips, further_slips, paired_slips, reusing
from grader.feedback.slipped_scope import SlippedScope
from grader.marking.key import FormulaKey, NumberKey
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Distributed, X
from grader.notation import tree
from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, PURE, Unit
from grader.notation.errors import NotationError
from grader.notation.units.spelling import parse_unit
from grader.questions.kinds.formula import formula_key
from grader.questions.kinds.number import number_key
from grader.results.entry import SectionResult
from grader.results.table import RESULTS, result_calls, result_of
from grader.templates.faults import TemplateFault
from grader.templates.parameters import in_si
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.variants.scope import Scope

_log = logging.getLogger(__name__)

UNWORKABLE = (MechanicsError, TemplateFault, NotationError, ArithmeticError)
"""What is raised when a slip leads to no answer, as when it leaves a mechanism."""

_SEEKS_MAXIMUM = "maximum of a curve"
_POWERS = {PURE: (0, 0), LENGTH: (0, 1), FORCE: (1, 0), MOMENT: (1, 1)}
"""Of force and of length."""
_METRIC = (("kN", "m"), ("N", "m"), ("N", "mm"))
_CUSTOMARY = (("kip", "ft"), ("kip", "in"), ("lbf", "ft"), ("lbf", "in"))


@dataclass
class Deadline:
    """In this thread's processor time, so that a busy machine changes no mark."""

    seconds: float
    _start: float = field(default_factory=time.thread_time)

    @property
    def left(self) -> float:
        return self.seconds - (time.thread_time() - self._start)

    @property
    def has_passed(self) -> bool:
        return self.left < 0


def worked_answer(question: Question, scope: Scope) -> float | str | None:
    """None where there is none, or it is zero: too many things lead to zero to tell which did."""
    try:
        if question.kind == "number":
            return number_key(question, scope).value or None
        formula = formula_key(question, scope).formula
    except UNWORKABLE:
        return None
    return None if formula == "0" else formula


def with_givens_fixed(scope: Scope) -> Scope:
    """A result that the statement prints is a given, which no slip changes."""
    template = scope.template
    prompts = (text for question in template.questions.values() for text in question.texts.values())
    words = " ".join(text for text in (template.statement, *prompts) if text)
    shown = [name for name in template.lets if f"{{{name}}}" in words or f"{{{name}:" in words]
    results = [name for name in shown if template.names.uses_results(tree.Name(name))]
    if not results:
        return scope
    fixed = {name: scope.value(tree.Name(name)) for name in results}
    return replace(scope, values={**scope.values, **fixed})


class SlippedAnswers:
    """Finds suspects, a round at a time. Questions that share a scope share each slip's solving."""

    def __init__(
        self, deadline: Deadline, last_rank: Rank = Rank.RARE, unit_scale: Expr = S.One
    ) -> None:
        """`unit_scale` multiplies the length that each distributed load is given per."""
        self._deadline = deadline
        self._last_rank = last_rank
        self._unit_scale = unit_scale
        self._benches: dict[tuple[object, ...], _Bench] = {}

    def suspects(
        self, question: Question, key: NumberKey | FormulaKey, scope: Scope
    ) -> list[Suspect]:
        """The author's own, and the commonest."""
        found = [*_authors(question, scope), *_rescaled(question, key, scope.template)]
        if _is_of_structure(question, scope):
            found += self._worked(question, self._bench(question, scope).first)
        return list(dict.fromkeys(each for each in found if each.rank <= self._last_rank))

    def further(
        self, question: Question, key: NumberKey | FormulaKey, scope: Scope
    ) -> list[Suspect]:
        bench = self._bench(question, scope)
        found = list(self._worked(question, bench.of_sections))
        if _is_of_structure(question, scope) and not _solves_for_place(question, scope.template):
            found += self._worked(question, bench.further)
        if any("cm" in unit.text for unit in _units_of(question, scope.template)):
            found += _times(key, powers_of_ten())
        return list(dict.fromkeys(found))

    def pairs(self, question: Question, key: NumberKey | FormulaKey, scope: Scope) -> list[Suspect]:
        """Those that need a structure solved again."""
        is_costly = isinstance(key, FormulaKey) or scope.template.names.solves(question.ask)
        if is_costly or not _is_of_structure(question, scope):
            return []
        return list(self._worked(question, self._bench(question, scope).paired, as_pairs=True))

    def _worked(
        self, question: Question, scopes: Sequence[SlippedScope], as_pairs: bool = False
    ) -> Iterator[Suspect]:
        topics = _topics(question, scopes[0].template) if scopes else set()
        for scope in scopes:
            slip = scope.slip
            if self._deadline.has_passed:
                _log.warning("Diagnosis of problem %s ran out of time", scope.template.id)
                return
            if slip.topics and not slip.topics & topics:
                continue
            if slip.mistake == "midspan-for-maximum" and _SEEKS_MAXIMUM not in topics:
                continue
            # The greatest moment is read from a diagram, which has no brackets.
            if slip.distorts_curve and MAXIMUM in topics and not topics & MOVEMENTS:
                continue
            rank = Rank.RARE if _SEEKS_MAXIMUM in topics and slip.distorts_curve else slip.rank
            if rank > self._last_rank or not (answer := worked_answer(question, scope)):
                continue
            for typed in _as_typed(answer, slip, question, scope.template):
                found = Suspect(slip.mistake, typed, rank, slip.message or MESSAGES[slip.mistake])
                if as_pairs:
                    yield replace(found, partner=slip.also[0])
                    continue
                yield found
                for other in slip.also:
                    yield Suspect(other, typed, rank, MESSAGES[other], is_echo=True)

    def _bench(self, question: Question, scope: Scope) -> _Bench:
        entry = scope, question.kind, question.units
        if entry not in self._benches:
            self._benches[entry] = _Bench(question, scope, self._unit_scale)
        return self._benches[entry]


@dataclass
class _Bench:
    """The slipped scopes of each round, for questions that are worked as this one is."""

    question: Question
    scope: Scope
    unit_scale: Expr

    @cached_property
    def first(self) -> list[SlippedScope]:
        slips = first_slips(self._setting, self._unit_lengths, for_formula=self._is_formula)
        return self._scopes(slips)

    @cached_property
    def further(self) -> list[SlippedScope]:
        slips = further_slips(self._setting, self._unit_lengths, for_formula=self._is_formula)
        return self._scopes(slips)

    @cached_property
    def paired(self) -> list[SlippedScope]:
        return self._scopes(paired_slips(self._setting, [each.slip for each in self.first]))

    @cached_property
    def of_sections(self) -> list[SlippedScope]:
        template, right = self.scope.template, reusing()
        formulas = [question.ask for question in template.questions.values()]
        formulas += [*template.lets.values(), *template.structure_formulas()]
        slips = list(formula_slips(formulas, template.dimensions, right))
        with suppress(*UNWORKABLE):
            slips += section_slips(list(self.scope.geometries.values()), right)
        return self._scopes(slips)

    @property
    def _is_formula(self) -> bool:
        return self.question.kind == "formula"

    @cached_property
    def _solvable(self) -> Scope:
        return _solvable(self.scope)

    @cached_property
    def _setting(self) -> Setting:
        analysis = self._solvable.analysis
        unit = self.scope.template.unit_for(LENGTH)
        if self._is_formula:
            unit = parse_unit(self.question.units[1] if self.question.units else "m")
        return Setting(analysis, reusing(analysis), Rational(unit.factor))

    @cached_property
    def _unit_lengths(self) -> dict[ItemIndex, Expr]:
        return {
            item: _unit_length(item, self.question, self._solvable) * self.unit_scale
            for item in loads_of(self._solvable.structure, Distributed)
        }

    @cached_property
    def _given(self) -> Scope:
        return with_givens_fixed(self.scope)

    def _scopes(self, slips: Iterable[Slip]) -> list[SlippedScope]:
        return [SlippedScope.of(self._given, slip) for slip in slips]


def _is_of_structure(question: Question, scope: Scope) -> bool:
    return bool(scope.template.beams) and scope.template.names.uses_results(question.ask)


def _solves_for_place(question: Question, template: Template) -> bool:
    """Such a root may need a search, which solves the structure a hundred times for each slip."""
    parts = (part for each in template.names.unfolded(question.ask) for part in tree.walk(each))
    calls = (part for part in parts if isinstance(part, tree.Call) and part.function == "solve")
    unknowns = {name for call in calls for name in tree.names_in(call.arguments[1])}
    places = [at for beam in template.beams for at in (beam.length, *beam.points.values())]
    items = (item for beam in template.beams for item in (*beam.supports, *beam.loads))
    places += [at for i in items for key, at in i.fields.items() if key in ("at", "from", "to")]
    return any(unknowns & template.names.used_by(at) for at in places)


def _topics(question: Question, template: Template) -> set[str]:
    """The results that a question uses, and the curves behind them."""
    topics = set()
    for formula in template.names.unfolded(question.ask):
        for entry in (RESULTS[call.function] for call in result_calls(formula)):
            topics.add(entry.name)
            if entry.maximum_of:
                topics |= {entry.maximum_of, MAXIMUM, _SEEKS_MAXIMUM}
            if entry.name.endswith("_constant"):
                topics.add(entry.name.removesuffix("_constant"))
            if isinstance(entry, SectionResult) and (kind := entry.peak or entry.greatest):
                topics.add("shear" if kind == "shear" else "moment")
                topics |= {MAXIMUM} if entry.peak else set()
    return topics


def _as_typed(
    answer: float | str, slip: Slip, question: Question, template: Template
) -> list[float | str]:
    """A number of the wrong dimension is typed as it stands, in the units of the working."""
    if slip.stray_units is None or isinstance(answer, str):
        return [answer]
    if question.dimension not in _POWERS or result_of(template.names.opened(question.ask)) is None:
        return []
    forces, lengths = map(add, _POWERS[question.dimension], slip.stray_units)
    in_si = answer * parse_unit(question.unit or "").size
    is_customary = any(map(_is_customary, _units_of(question, template)))
    return [
        in_si / (parse_unit(force).size ** forces * parse_unit(length).size ** lengths)
        for force, length in (_CUSTOMARY if is_customary else _METRIC)
    ]


def _solvable(scope: Scope) -> Scope:
    """A position that `solve` is to find may leave the structure open until it has a value."""
    try:
        _ = scope.analysis
    except MechanicsError:
        return scope.at(scope.region.typical)
    return scope


def _authors(question: Question, scope: Scope) -> Iterator[Suspect]:
    for mistake in question.mistakes:
        answer = worked_answer(replace(question, ask=mistake.formula), scope)
        if answer is not None:
            yield Suspect(mistake.id, answer, Rank.AUTHORS, mistake.message, mistake.credit)


def _rescaled(
    question: Question, key: NumberKey | FormulaKey, template: Template
) -> Iterator[Suspect]:
    asked = parse_unit(question.unit or "")
    customary = any(map(_is_customary, _units_of(question, template)))
    is_angle = question.dimension == PURE and (
        key.positive is not None or any(word in asked.text for word in ("rad", "deg", "°"))
    )
    return _times(key, rescalings(customary=customary, angle=asked if is_angle else None))


def _times(key: NumberKey | FormulaKey, factors: Iterable[Rescaling]) -> Iterator[Suspect]:
    if key.value == 0 if isinstance(key, NumberKey) else key.formula == "0":
        return
    for each in factors:
        answer: float | str
        if isinstance(key, NumberKey):
            answer = key.value * float(each.factor)
        else:
            answer = f"({each.factor})*({key.formula})"
        yield Suspect(each.mistake, answer, each.rank, MESSAGES[each.mistake], is_rescaling=True)


def _units_of(question: Question, template: Template) -> Iterator[Unit]:
    yield from map(parse_unit, (question.unit or "", *(question.units or ())))
    yield from template.display_units.written.values()
    yield from (parameter.unit for parameter in template.parameters.values())


def _is_customary(unit: Unit) -> bool:
    """Whether it holds feet or inches: a metric unit is a power of ten in SI."""
    if not unit.dimension.length or unit.dimension.time or unit.dimension == FORCE:
        return False
    exponent = math.log10(unit.factor)
    return abs(exponent - round(exponent)) > 1e-9


def _unit_length(item: ItemIndex, question: Question, scope: Scope) -> Expr:
    """The length in the unit of a distributed load, as the student sees it."""
    template = scope.template
    load = scope.structure.members[item[0]].loads[item[1]]
    assert isinstance(load, Distributed)
    if question.kind == "formula" and load.up.free_symbols - {X}:
        return in_si(Fraction(1), parse_unit(question.units[1])) if question.units else S.One
    fields = template.beams[item[0]].loads[item[1]].fields.values()
    parts = [p for f in fields for whole in template.names.unfolded(f) for p in tree.walk(whole)]
    units = [part.unit for part in parts if isinstance(part, tree.Quantity)]
    names = [part.name for part in parts if isinstance(part, tree.Name)]
    units += [template.parameters[name].unit for name in names if name in template.parameters]
    written = next((u for u in units if u.dimension == INTENSITY), template.unit_for(INTENSITY))
    return Rational(_length_under(written, template).factor)


def _length_under(intensity: Unit, template: Template) -> Unit:
    """`kN/m` and `N/mm` are the same size, so only the text tells which length is meant."""
    try:
        below = parse_unit(intensity.text.rpartition("/")[2])
    except NotationError:
        below = intensity
    if below.dimension == LENGTH:
        return below
    return parse_unit("ft") if _is_customary(intensity) else template.unit_for(LENGTH)
