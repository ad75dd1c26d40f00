"""Says why an answer is wrong, and gives the part marks that an instructor allows."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from weakref import WeakKeyDictionary

from sympy import Rational

from grader.diagnosis.catalogue import MESSAGES
from grader.diagnosis.matching import Suspect, is_accepted, is_right_answer
from grader.diagnosis.slip import Rank
from grader.diagnosis.suspicion import Finding, finding, rescaled_pairs
from grader.feedback.carried_errors import carried_mark
from grader.feedback.slipped_answers import Deadline, SlippedAnswers
from grader.marking.answers import Key
from grader.marking.key import FormulaKey, NumberKey
from grader.marking.mark import Mark, Verdict
from grader.questions.variant import Variant
from grader.templates.questions import Question
from grader.variants.scope import Scope

_log = logging.getLogger(__name__)

_MOST_SECONDS = 8.0
"""Of processor time for one submission. Only `solve` on a large structure comes near it."""
_MOST_SHARED = 256

_FOUND: WeakKeyDictionary[Variant, dict[object, list[Suspect]]] = WeakKeyDictionary()
"""Kept for the next attempt, for as long as the variant is."""


@dataclass(frozen=True)
class FeedbackPolicy:
    mistake_credit: Mapping[str, float] = field(default_factory=dict)
    """The part of a question's marks that each mistake earns, by its id."""
    carried_errors: bool = False


def explain(
    variant: Variant,
    marks: Mapping[str, Mark],
    answers: Mapping[str, str],
    policy: FeedbackPolicy | None = None,
    earlier: Mapping[str, str] | None = None,
    keys: Mapping[str, Key] | None = None,
) -> dict[str, Mark]:
    """The marks, with mistakes named and part marks given. No score falls, and nothing is raised.

    `earlier` has each question's latest wrong answer from earlier submissions, which putting it
    right does not withdraw. `keys` are those stored with the variant.
    """
    policy = policy or FeedbackPolicy()
    deadline = Deadline(_MOST_SECONDS)
    lineup = SlippedAnswers(deadline)
    explained = dict(marks)
    wrong = [name for name, mark in marks.items() if mark.verdict in ("incorrect", "partial")]
    latest = {**(earlier or {}), **{name: answers[name] for name in wrong}}
    # Carried errors go first, so that running out of time costs a remark before it costs a mark.
    for name in wrong if policy.carried_errors else ():
        with _sparing_the_verdict(variant, name):
            question = variant.template.questions[name]
            carried = carried_mark(variant, question, keys or variant.answers, latest, deadline)
            if carried is not None and carried.score > marks[name].score:
                explained[name] = carried
    inquiries = {}
    # So do the commonest slips of every question, since they too may earn marks.
    for name in wrong:
        with _sparing_the_verdict(variant, name):
            question, key = variant.template.questions[name], (keys or variant.answers)[name]
            if explained[name].verdict == "incorrect" and isinstance(key, NumberKey | FormulaKey):
                inquiry = _Inquiry(variant, question, key, lineup, deadline)
                _ = inquiry.first
                inquiries[name] = inquiry
    for name, inquiry in inquiries.items():
        with _sparing_the_verdict(variant, name):
            explained[name] = _named(marks[name], inquiry.finding(latest[name]), policy)
    return explained


@contextmanager
def _sparing_the_verdict(variant: Variant, name: str) -> Iterator[None]:
    try:
        yield
    except Exception:
        _log.exception("Diagnosis failed on question %s of problem %s", name, variant.template.id)


def _named(mark: Mark, found: Finding | None, policy: FeedbackPolicy) -> Mark:
    if found is None:
        return mark
    # An echo of the answer beside "check your signs" would spell out the right one.
    reason = "" if mark.message.startswith("Read as") else mark.message
    message = f"{found.message} {reason}".strip()
    if (named := found.named) is None:
        return Mark("incorrect", 0.0, None, message, found.suspects)
    credit = max(min(float(policy.mistake_credit.get(named.mistake, named.credit)), 1.0), 0.0)
    verdict: Verdict = "partial" if credit else "incorrect"
    return Mark(verdict, credit, named.mistake, message, found.suspects)


@dataclass(frozen=True)
class _Inquiry:
    """Into one question. Each round of slips is worked only if an answer needs it, and is kept."""

    variant: Variant
    question: Question
    key: NumberKey | FormulaKey
    lineup: SlippedAnswers
    deadline: Deadline

    def finding(self, text: str) -> Finding | None:
        pairs = (
            partial(self._rescaled_pairs, "sign", "unit-prefix", "degrees"),
            partial(self._rescaled_pairs, "section-property", "extreme-fibre"),
            partial(self._kept, "pairs", self.lineup.pairs),
        )
        return finding(self.key, text, self.first, lambda: self._further, pairs)

    @cached_property
    def first(self) -> list[Suspect]:
        return self._kept("suspects", self.lineup.suspects)

    @cached_property
    def _further(self) -> list[Suspect]:
        """A fault among these must not cost the name that the first round has found."""
        found = list(self._other_answers())
        with _sparing_the_verdict(self.variant, self.question.name):
            found += self._kept("further", self.lineup.further)
        return found

    def _other_answers(self) -> Iterator[Suspect]:
        """The right answer to another part, typed in this one's box."""
        key, mistake = self.key, "other-quantity"
        for other in self.variant.answers.values() if isinstance(key, NumberKey) else ():
            is_alike = isinstance(other, NumberKey) and other.unit == self.question.unit
            if isinstance(other, NumberKey) and is_alike and not is_right_answer(key, other.value):
                yield Suspect(mistake, other.value, Rank.USUAL, MESSAGES[mistake])

    def _rescaled_pairs(self, *mistakes: str) -> list[Suspect]:
        singles = [*self.first, *self._further]
        factors = [e for e in singles if e.mistake in mistakes and e.rank == Rank.USUAL]
        return rescaled_pairs(self.key, singles, factors)

    def _kept(
        self, what: str, work: Callable[[Question, NumberKey | FormulaKey, Scope], list[Suspect]]
    ) -> list[Suspect]:
        cache, entry = _place_for(what, self.variant, self.question)
        if (found := cache.get(entry)) is None:
            had_fair_time = self.deadline.left > self.deadline.seconds / 2
            every = work(self.question, self.key, self.variant.scope_for(self.question))
            found = [each for each in every if not is_right_answer(self.key, each.answer)]
            # A list cut short by others is worth another try; one too slow in itself is not.
            if had_fair_time or not self.deadline.has_passed:
                cache[entry] = found
        return list(found)


def _place_for(
    what: str, variant: Variant, question: Question
) -> tuple[dict[object, list[Suspect]], object]:
    """Work in symbols is kept with the template, since many variants have the same."""
    if question.kind == "number":
        return _FOUND.setdefault(variant, {}), (what, question.name)
    cache = variant.template.formula_cache
    if len(cache) > _MOST_SHARED:
        cache.clear()
    numbers = variant.parameters.items()
    fixed = tuple(given.exact for name, given in numbers if name not in question.in_terms_of)
    return cache, (what, question.name, fixed)


def mistakes_within_tolerance(variant: Variant) -> dict[str, set[str]]:
    """For each question, the mistakes that change the working and yet would be marked right."""
    deadline = Deadline(_MOST_SECONDS)
    # A load of one unit's length is its own total. The nudge makes that count as a change.
    nudged = SlippedAnswers(deadline, Rank.STANDARD_CASE, unit_scale=Rational(1_000_001, 1_000_000))
    unseen = {}
    for name, question in variant.template.questions.items():
        key = variant.answers[name]
        if not isinstance(key, NumberKey | FormulaKey):
            continue
        cache, entry = _place_for("within tolerance", variant, question)
        if (found := cache.get(entry)) is None:
            found = cache[entry] = [
                each
                for each in nudged.suspects(question, key, variant.scope_for(question))
                if is_accepted(key, each.answer)
                and (each.rank == Rank.AUTHORS or not is_right_answer(key, each.answer))
            ]
        if found:
            unseen[name] = {each.mistake for each in found}
    return unseen
