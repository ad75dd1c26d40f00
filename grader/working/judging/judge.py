"""Judges a student's equations one after another, and remembers each for those that follow."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from grader.notation import tree
from grader.notation.errors import shown
from grader.variants.values import VariantValues
from grader.working.judging import advice, excuses
from grader.working.judging.chains import Chain, Trace, reversed_values
from grader.working.judging.claims import Claim, claim_of, has_brackets, operand_of
from grader.working.judging.names import USUAL_CONSTANTS, Glossary, NameFinder, Span, constant_name
from grader.working.judging.withholding import Withholding
from grader.working.model import meanings
from grader.working.model.beam import Beam, Level
from grader.working.model.beliefs import Beliefs
from grader.working.model.facts import Facts
from grader.working.model.forms import BeyondJudgingError, Estimate
from grader.working.model.links import Link
from grader.working.model.units import unit_sets
from grader.working.model.world import World, is_short, lone_number
from grader.working.reading.clauses import Clause, Line
from grader.working.reading.remarks import Outlook
from grader.working.reading.symbols import Lexicon, X
from grader.working.verdicts import CheckedLine

_CORRECT = CheckedLine("correct", "This is right.")
_FOLLOWS = CheckedLine("follows", "This follows from your earlier lines, but one of them is wrong.")
_WITHHELD = "This gives an answer that still counts, so it is not checked here. Submit it instead."


class _View(NamedTuple):
    mirrored: bool = False
    flipped: bool = False


class _Lazily:
    """The truth, then the student's worlds, each made only when those before it do not serve."""

    def __init__(self, truth: World, others: Iterator[World]) -> None:
        self._made, self._others = [truth], others

    def __iter__(self) -> Iterator[World]:
        yield from self._made
        for world in self._others:
            self._made.append(world)
            yield world


class Judge:
    def __init__(self, variant: VariantValues, counting: Collection[str] = ()) -> None:
        template = variant.template
        self.facts = facts = Facts(variant.sample_scope)
        points = facts.beam.points if facts.beam else template.names.points
        self.lexicon = Lexicon({*template.dimensions, *facts.givens}, points)
        self._valueless = set(variant.scope().open_names)
        self._unit_sets = unit_sets(*template.display_units.working)
        self._withholding = Withholding(facts, counting)
        self._glossary, self.beliefs = Glossary(), Beliefs(facts)
        self._outlook, self._view = Outlook(), _View()
        self._true_constants: dict[str, Estimate] = {}
        self._first_levels: dict[str, Level | None] = {}
        self._span: Span | None = None
        self._has_erred = False
        self._wrong_numbers: set[Fraction] = set()
        # Where a question solves for a given, the beam at hand is only a stand-in for the real one.
        asks = (question.ask for question in template.questions.values())
        self.is_stand_in = any(map(template.names.solves, asks))

    def take_usual_constants(self) -> None:
        """Lets C1 and C2 be EI times the slope and deflection at x = 0, before any integral."""
        beam, rigidity = self.facts.beam, self.facts.givens.get("EI")
        if beam and rigidity and Level.SLOPE in beam.curves:
            self._glossary.constants |= USUAL_CONSTANTS
            for name, level in zip(USUAL_CONSTANTS, (Level.SLOPE, Level.DEFLECTION), strict=True):
                start = beam.curves[level].at(0.0).number
                self._true_constants[name] = start.scaled(rigidity.value)
                self._withholding.stands_for(name, (level, 0.0))

    def note_remarks(self, line: Line) -> None:
        if self.facts.beam is None:
            return
        before = self._outlook
        self._outlook = after = before.after(line.text, line.words, self.facts.beam)
        if (before.mirrored, before.flipped) != (after.mirrored, after.flipped):
            self._view = _View(after.mirrored, after.flipped)
            self.beliefs.forget_curves()
            self._span = None
        if not line.clauses and line.span:
            self._span = self._finder(self._view).span(line.span)
        if not line.clauses and line.place:
            self._glossary.x = self._finder(self._view).places(line.place)

    def verdict(self, clause: Clause, *, is_sure: bool) -> CheckedLine:
        if clause.sides[0].lone_symbol == X:
            return self._position(clause)
        chain = self._chain(clause, self._view)
        if not is_sure and any(isinstance(m, meanings.OfBeam) for m in chain.claim.meanings()):
            chain = Chain(replace(chain.claim, is_sure=False), chain.unit_sets, chain.beam)
        claim, truth = chain.claim, self._truth(self._view)
        if question := self._withholding.question(claim, truth, self._unit_sets[0]):
            # Nothing that is remembered may depend on whether the line is right.
            self._has_erred = True
            if claim.is_sure:
                self._remember_nearest(clause, chain)
            return _withheld(question, clause)
        result = self._tested(clause, chain) if len(claim.sides) > 1 else None
        is_named = claim.has_subject and result is not None and result.verdict != "unchecked"
        if not (is_named and claim.is_sure) and self._define(clause, claim):
            if result and result.verdict == "incorrect":
                self._wrong_numbers |= excuses.telling_numbers(clause.sides[-1:])
            elif not is_named and (claim.level is None or not claim.has_subject):
                return _own_name(clause, was_checked=bool(result and result.verdict == "correct"))
        if result is None or (result.verdict == "correct" and not claim.has_subject):
            return _unjudged(clause, claim)
        return result

    def _tested(self, clause: Clause, chain: Chain) -> CheckedLine | None:
        claim, truth = chain.claim, self._truth(self._view)
        if link := chain.trace([truth]).link or self._in_another_view(clause):
            if excuses.has_wrong_kind_of_unit(claim):
                return CheckedLine("unchecked", "The number fits, but check the kind of unit.")
            self._remember(clause, self._chain(clause, self._view).claim, link, is_true=True)
            return _CORRECT
        worlds = _Lazily(truth, self.beliefs.worlds(truth, **self._view._asdict()))
        trace = chain.trace(worlds)
        if trace.link:
            self._remember(clause, claim, trace.link, is_true=False)
            return _FOLLOWS if self._has_erred else _CORRECT
        if not trace.was_judged:
            return None
        subject = claim.sides[0].lone_symbol
        if subject and subject.is_given and subject.head in self._valueless:
            self.is_stand_in = True
        history = excuses.History(
            self._outlook, self.beliefs.levels, self._wrong_numbers, self.is_stand_in
        )
        if excuse := excuses.excuse(chain, list(worlds), trace.reached, history, self.facts):
            return self._arithmetic_only(claim, list(worlds)) or CheckedLine("unchecked", excuse)
        result = self._blame(clause, chain, list(worlds), trace)
        self._has_erred = True
        self._remember_nearest(clause, chain)
        return result

    def _in_another_view(self, clause: Clause) -> Link | None:
        """A student who names an origin or a direction may not keep to it on every line."""
        outlook = self._outlook
        views = {_View(m, f) for m in {False, outlook.mirrored} for f in {False, outlook.may_flip}}
        for view in sorted(views - {self._view}):
            if link := self._chain(clause, view).trace([self._truth(view)]).link:
                self._view = view
                return link
        return None

    def _arithmetic_only(self, claim: Claim, worlds: list[World]) -> CheckedLine | None:
        plain = claim.arithmetic()
        if (
            len(plain.sides) < 2
            or (claim.sides[0] is plain.sides[0] and claim.has_subject)
            or self.is_stand_in
        ):
            return None
        chain = Chain(plain, self._unit_sets, None)
        trace = chain.trace(worlds)
        if (
            trace.link
            or not trace.was_judged
            or excuses.mixes_units(chain, worlds[:2], trace.reached)
        ):
            return None
        self._has_erred = True
        message = advice.advice("arithmetic", plain, None, None)
        return CheckedLine("incorrect", message, stage="arithmetic")

    def _blame(
        self, clause: Clause, chain: Chain, worlds: list[World], trace: Trace
    ) -> CheckedLine:
        claim = chain.claim
        stage = advice.stage_of(claim, trace.reached)
        other_end = self._view._replace(mirrored=not self._view.mirrored)
        if claim.span and self._chain(clause, other_end).trace([self._truth(other_end)]).link:
            message = advice.MIRRORED
        elif excuses.holds_on_one_stretch(chain, worlds[:1]):
            message = advice.ONE_STRETCH
        elif chain.trace(worlds[:1], reversed_values(claim.bindings())).link:
            message = advice.WRONG_SIGN
        else:
            fits = [chain.nearest(world, trace.reached) for world in worlds if claim.span]
            fit = min((each[1] for each in fits if each), key=lambda f: f.misfit, default=None)
            message = advice.advice(stage, claim, fit, chain.beam)
        return CheckedLine("incorrect", message, stage=stage)

    def _position(self, clause: Clause) -> CheckedLine:
        finder, beam = self._finder(self._view), self._beam(self._view)
        self._glossary.x = finder.places(clause.sides[-1].text)
        if question := self._withholding.of_position():
            return _withheld(question, clause)
        claim = claim_of(replace(clause, span=None, place=None), finder, None)
        if wrong := self._arithmetic_only(claim, [self._truth(self._view)]):
            return wrong
        levels = (Level.SHEAR, Level.MOMENT, Level.SLOPE)
        for zero in (x for level in levels for x in beam.zeros(level)) if beam else ():
            if any(abs(x - zero) <= max(slack, 0.01 * zero) for x, slack in self._glossary.x):
                return replace(_CORRECT, message="The shear, moment or slope is zero here.")
        return CheckedLine("unchecked", "This is taken as the position that you are working at.")

    def _define(self, clause: Clause, claim: Claim) -> bool:
        """Takes a line such as `W = 12*4 = 48 kN` as the meaning of a name."""
        name = clause.sides[0].lone_symbol
        if name is None or name.is_given or name.argument or claim.span or clause.place:
            return False
        if claim.has_subject and claim.options[name].is_sure:
            return False
        self._glossary.own.pop(name.name, None)
        if claim.sides and claim.sides[-1] is clause.sides[-1]:
            last = claim.sides[-1]
            operand = operand_of(last, last.readings[0], next(claim.bindings()))
            if is_short(operand) and all(claim.options[s].is_sure for s in last.symbols.values()):
                self._glossary.own[name.name] = operand
        return True

    def _remember_nearest(self, clause: Clause, chain: Chain) -> None:
        truth = self._truth(self._view)
        if nearest := chain.nearest(truth):
            self._remember(clause, chain.claim, nearest[0], is_true=False)

    def _remember(self, clause: Clause, claim: Claim, link: Link, *, is_true: bool) -> None:
        if claim.span:
            self._note_curve(clause, claim, link)
        if is_true and self._tells_units(link):
            self._unit_sets = tuple(dict.fromkeys((link.units, *self._unit_sets)))
        for meaning in (*link.left.names.values(), *link.right.names.values()):
            is_subject = (
                isinstance(link.left.node, tree.Name) and meaning in link.left.names.values()
            )
            if isinstance(meaning, meanings.ReactionUnknown) and is_true and not is_subject:
                self._glossary.senses.setdefault(meaning.name, meaning.sign)
        if claim.has_subject or claim.span is None:
            self.beliefs.add(link)

    def _tells_units(self, link: Link) -> bool:
        usual = replace(link, units=self._unit_sets[0])
        if usual == link or (link.span is None and not _has_bare_sum(link)):
            return False
        try:
            return bool(usual.fit(self._truth(self._view)).misses)
        except BeyondJudgingError:
            return True

    def _note_curve(self, clause: Clause, claim: Claim, link: Link) -> None:
        truth, free = self._truth(self._view), claim.free
        if clause.span or has_brackets(claim.sides):
            self._span = claim.span if clause.span else None
        for symbol in claim.sides[0].symbols.values():
            if symbol.subscript.isdigit() and not symbol.is_given and clause.span and claim.span:
                self._glossary.stretches[symbol.subscript] = claim.span
        fitted = link.fit(truth, free).constants
        for name in free:
            is_new = self._first_levels.setdefault(name, claim.level) == claim.level
            if is_new:
                self.beliefs.forget(name)
            if name in fitted and (is_new or name not in self._true_constants):
                self._true_constants[name] = fitted[name]
        self._glossary.constants |= free
        self._withholding.note_constants(link, claim.level, truth)

    def _beam(self, view: _View) -> Beam | None:
        return self.facts.seen(mirrored=view.mirrored, flipped=view.flipped)

    def _truth(self, view: _View) -> World:
        return World.true(self.facts.givens, self._beam(view), self._true_constants)

    def _finder(self, view: _View) -> NameFinder:
        return NameFinder(
            self.facts,
            self._beam(view),
            self.lexicon,
            self._glossary,
            self._unit_sets,
            self._has_erred,
        )

    def _chain(self, clause: Clause, view: _View) -> Chain:
        claim = claim_of(clause, self._finder(view), self._span)
        return Chain(claim, self._unit_sets, self._beam(view))


def _has_bare_sum(link: Link) -> bool:
    """A lone value, such as a deflection in millimetres, says little of the units in use."""
    return lone_number(link.right.node) is None or not isinstance(link.left.node, tree.Name)


def _withheld(question: str, clause: Clause) -> CheckedLine:
    subject = clause.sides[0].lone_symbol
    is_answer = subject is not None and not constant_name(subject) and not clause.span
    answer = shown(clause.sides[-1].text) if is_answer else None
    return CheckedLine("unchecked", _WITHHELD, submit_as=question, answer=answer)


def _own_name(clause: Clause, *, was_checked: bool) -> CheckedLine:
    taken = f"{shown(clause.sides[0].text)} is taken as a name of your own."
    return CheckedLine("unchecked", f"The arithmetic is right. {taken}" if was_checked else taken)


def _unjudged(clause: Clause, claim: Claim) -> CheckedLine:
    if problem := next((side.problem for side in clause.sides if side.problem), None):
        return CheckedLine("unchecked", f"This cannot be read. {problem}")
    unknown = [symbol for symbol, found in claim.options.items() if not found.options]
    if X in unknown:
        return CheckedLine(
            "unchecked", "To check a function of x, name it, as in M = ... or EIy = ..."
        )
    if unknown:
        return CheckedLine("unchecked", f"It is not known what {unknown[0].name} stands for here.")
    return CheckedLine("unchecked", "This kind of equation cannot be checked.")
