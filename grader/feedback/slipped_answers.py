"""Works a question with each slip made, to find the wrong answers that can be explained."""

import logging
import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from sympy import Expr, Rational, S

from grader.diagnosis.catalogue import MESSAGES
from grader.diagnosis.matching import Suspect
from grader.diagnosis.misreading import ItemIndex, loads_of
from grader.diagnosis.rescaling import rescalings
from grader.diagnosis.slip import Rank, Reader, Slip
from grader.diagnosis.slips import slips_on
from grader.marking.key import FormulaKey, NumberKey
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Distributed, X
from grader.mechanics.queries import Queries
from grader.notation import tree
from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, PURE, Unit
from grader.notation.errors import NotationError
from grader.notation.units.spelling import parse_unit
from grader.questions.kinds.formula import formula_key
from grader.questions.kinds.number import number_key
from grader.results.table import RESULTS, result_calls
from grader.templates.faults import TemplateFault
from grader.templates.parameters import in_si
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.variants.scope import Scope

_log = logging.getLogger(__name__)

UNWORKABLE = (MechanicsError, TemplateFault, NotationError, ArithmeticError)
"""What is raised when a slip leads to no answer, as when it leaves a mechanism."""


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


@dataclass(frozen=True, eq=False)
class _SlippedScope(Scope):
    reader: Reader = Queries

    @cached_property
    def queries(self) -> Queries:
        return self.reader(self.analysis, self.template.convention)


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
    """Finds suspects. Questions that share a scope share the solving of each slip."""

    def __init__(
        self, deadline: Deadline, last_rank: Rank = Rank.RARE, unit_scale: Expr = S.One
    ) -> None:
        """`unit_scale` multiplies the length that each distributed load is given per."""
        self._deadline = deadline
        self._last_rank = last_rank
        self._unit_scale = unit_scale
        self._slipped: dict[tuple[object, ...], list[tuple[Slip, Scope]]] = {}

    def suspects(
        self, question: Question, key: NumberKey | FormulaKey, scope: Scope
    ) -> list[Suspect]:
        found = [*_authors(question, scope), *_rescaled(question, key, scope.template)]
        if scope.template.beams and scope.template.names.uses_results(question.ask):
            found += self._worked(question, scope)
        return list(dict.fromkeys(each for each in found if each.rank <= self._last_rank))

    def _worked(self, question: Question, scope: Scope) -> Iterator[Suspect]:
        formulas = scope.template.names.unfolded(question.ask)
        calls = (call for formula in formulas for call in result_calls(formula))
        seeks_maximum = any(RESULTS[call.function].maximum_of for call in calls)
        for slip, slipped in self._slips(question, scope):
            if self._deadline.has_passed:
                _log.warning("Diagnosis of problem %s ran out of time", scope.template.id)
                return
            if slip.mistake == "midspan-for-maximum" and not seeks_maximum:
                continue
            rank = Rank.RARE if seeks_maximum and slip.distorts_curve else slip.rank
            if rank <= self._last_rank and (answer := worked_answer(question, slipped)):
                yield Suspect(slip.mistake, answer, rank, slip.message or MESSAGES[slip.mistake])

    def _slips(self, question: Question, scope: Scope) -> list[tuple[Slip, Scope]]:
        entry = scope, question.kind, question.units
        if entry not in self._slipped:
            values = with_givens_fixed(scope).values
            solvable = _solvable(scope)
            lengths = {
                item: _unit_length(item, question, solvable) * self._unit_scale
                for item in loads_of(solvable.structure, Distributed)
            }
            shared = (scope.template, values, scope.result, scope.solve, scope.symbols)
            self._slipped[entry] = [
                (s, _SlippedScope(*shared, s.solver, labels=scope.labels, reader=s.reader))
                for s in slips_on(
                    solvable.analysis, lengths, for_formula=question.kind == "formula"
                )
            ]
        return self._slipped[entry]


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
    if key.value == 0 if isinstance(key, NumberKey) else key.formula == "0":
        return
    asked = [parse_unit(text) for text in (question.unit or "", *(question.units or ()))]
    customary = any(map(_is_customary, (*asked, *_units_in_use(template))))
    is_angle = question.dimension == PURE and (
        key.positive is not None or any(word in asked[0].text for word in ("rad", "deg", "°"))
    )
    for each in rescalings(customary=customary, angle=asked[0] if is_angle else None):
        answer: float | str
        if isinstance(key, NumberKey):
            answer = key.value * float(each.factor)
        else:
            answer = f"({each.factor})*({key.formula})"
        yield Suspect(each.mistake, answer, each.rank, MESSAGES[each.mistake], is_rescaling=True)


def _units_in_use(template: Template) -> Iterator[Unit]:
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
