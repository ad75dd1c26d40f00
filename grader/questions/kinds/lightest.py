"""A choice among rolled sections: the lightest that meets some conditions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Expr

from grader.figures import inline
from grader.figures.description import listed
from grader.figures.lettering import plain
from grader.figures.markup_html import to_html
from grader.marking.choice import ChoiceKey, Option
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.cross_section import Profile
from grader.mechanics.sections.rolled import profile_named
from grader.notation.tree import Node, Sum, children
from grader.questions.keys import answer_of
from grader.questions.kind import AnswerWorking
from grader.questions.kinds.choice import CLOSE, RELATIONS, Choice, ChoiceQuestion
from grader.questions.section_trials import write_trials
from grader.results.table import result_calls, result_of
from grader.solutions.sheet.document import sentence
from grader.templates.faults import TemplateFault
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.parameters import rolled_names
from grader.templates.questions import Question
from grader.templates.requirements import Requirement
from grader.variants.scope import Scope
from grader.variants.values import VariantValues
from grader.wording.prompts import Asker
from grader.wording.rolled_words import figures_in_words, table_name, table_row

_PLATES = ("flange width", "web thickness", "flange thickness")


@dataclass(frozen=True)
class LightestQuestion(ChoiceQuestion):
    profiles: tuple[Profile, ...] = ()
    such_that: tuple[Requirement, ...] = ()
    results: frozenset[str] = frozenset()
    """The functions that the conditions call."""

    @property
    def gist(self) -> object:
        return self.profiles, [each.comparison.operators for each in self.such_that], self.results

    @property
    def worked_formulas(self) -> tuple[Node, ...]:
        return tuple(side for each in self.such_that for side in each.comparison.operands)

    @property
    def first_trial(self) -> Profile:
        return min(self.profiles, key=lambda each: each.kg_per_metre)

    def trials(self, scope: Scope) -> Iterator[tuple[Profile, Scope, bool]]:
        """From the lightest up, as far as the first that serves."""
        for profile in sorted(self.profiles, key=lambda each: each.kg_per_metre):
            tried = replace(scope, trial=profile)
            serves = all(_holds(each, tried) for each in self.such_that)
            yield profile, tried, serves
            if serves:
                return


class Lightest(Choice):
    name = "lightest"
    written_with = ("lightest",)
    may_have = ("such_that",)

    def read(self, question: Question, entry: schema.Question, names: Names) -> Question:
        origin = question.origin
        if not entry.such_that:
            message = "`lightest` needs `such_that`, as in [max_bending_stress() <= allowed]"
            raise TemplateFault(message, origin)
        listed_names = rolled_names(entry.lightest or (), (*origin, "lightest"))
        conditions = tuple(
            Requirement.read(text, (*origin, "such_that", index), names)
            for index, text in enumerate(entry.such_that)
        )
        sides = [side for each in conditions for side in each.comparison.operands]
        formulas = (formula for side in sides for formula in names.unfolded(side))
        # Results have no value until a section is tried, so `ask` shows lint only the rest.
        givens = tuple(part for side in sides for part in _givens_in(side, names))
        return LightestQuestion(
            **vars(replace(question, ask=Sum(givens)) if givens else question),
            profiles=tuple(filter(None, map(profile_named, listed_names))),
            such_that=conditions,
            results=frozenset(call.function for each in formulas for call in result_calls(each)),
        )

    def key(self, question: Question, variant: VariantValues) -> ChoiceKey:
        assert isinstance(question, LightestQuestion)
        *_, (profile, _, serves) = question.trials(variant.scope())
        if not serves:
            raise TemplateFault(
                "with these values none of the sections meets `such_that`; add a stronger one",
                (*question.origin, "lightest"),
            )
        return ChoiceKey([profile.name], tuple(_option(p, question) for p in question.profiles))

    def prompt(self, question: Question, asker: Asker) -> str:
        assert isinstance(question, LightestQuestion)
        asked = f"Which is the lightest of these sections for which {_demands(question, asker)}?"
        return " ".join((asked, *asker.definitions()))

    def notes(self, question: Question, key: ChoiceKey, asker: Asker) -> Iterator[str]:
        assert isinstance(question, LightestQuestion)
        if question.prompt is not None:
            yield f"A section serves if {_demands(question, asker)}."
            yield from asker.definitions()
        if len({each.kg_per_metre for each in question.profiles}) < len(question.profiles):
            yield "Of two that serve and are equally light, take the first."
        yield "Add nothing for the section's own weight."

    def work(self, question: Question, working: AnswerWorking) -> Expr:
        assert isinstance(question, LightestQuestion)
        scope = working.variant.scope()
        trials = list(question.trials(scope))
        write_trials(working, question.such_that, trials)
        working.conclude(sentence(f"<strong>{to_html(table_name(trials[-1][0]))}</strong>"))
        return answer_of(question, scope)

    def faults(self, question: Question, variant: VariantValues) -> Iterator[tuple[str, str]]:
        assert isinstance(question, LightestQuestion)
        for profile, tried, _ in question.trials(variant.sample_scope):
            margins = [_margin(each, tried) for each in question.such_that]
            if abs(min(margins)) < CLOSE:
                message = (
                    f"{profile.name} is within {CLOSE:.0%} of a limit, so rounding could change "
                    f"the answer to `{question.name}`; keep it clear with `require`"
                )
                yield "unfair-choice", message


def _givens_in(node: Node, names: Names) -> Iterator[Node]:
    """The largest parts of a formula that use no result."""
    if not (names.uses_results(node) or names.solves(node)):
        yield node
    elif not (result_of(opened := names.opened(node)) or names.solves(node)):
        for part in children(opened):
            yield from _givens_in(part, names)


def _holds(requirement: Requirement, scope: Scope) -> bool:
    if (holds := scope.meets(requirement)) is None:
        message = f"whether `{requirement.text}` holds depends on a symbol; give that a value"
        raise TemplateFault(message, requirement.origin)
    return holds


def _margin(requirement: Requirement, scope: Scope) -> float:
    """How far it is from its limit, as a share; negative if it is not met."""
    gaps = []
    for left, _, right in requirement.pairs():
        first, second = (approximate(scope.value(side), {}) for side in (left, right))
        gaps.append(abs(first - second) / (max(abs(first), abs(second)) or 1))
    # Sides that are equal are meant to be.
    gap = min((each for each in gaps if each > 1e-9), default=1.0)
    return gap if _holds(requirement, scope) else -gap


def _option(profile: Profile, question: LightestQuestion) -> Option:
    row = table_row(profile)
    if not any("shear" in name or name == "first_moment" for name in question.results):
        row = {what: value for what, value in row.items() if what not in _PLATES}
    mass = inline.quantity(profile.mass, profile.mass_unit)
    markup = f"{table_name(profile)}: {mass}, {figures_in_words(row)}"
    return Option(profile.name, plain(markup), to_html(markup))


def _demands(question: LightestQuestion, asker: Asker) -> str:
    return listed(
        [
            asker.comparison(left, RELATIONS[operator], right)
            for requirement in question.such_that
            for left, operator, right in requirement.pairs()
        ]
    )
