"""A question that is answered by choosing among options."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from sympy import Expr

from grader.marking.choice import ChoiceKey, Option
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import exact
from grader.notation.dimensions import PURE
from grader.notation.tree import Name, Negation, Node, Number, Quantity, Sum
from grader.questions.keys import answer_of
from grader.questions.kind import AnswerWorking, Kind
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, sentence
from grader.templates.faults import Origin, TemplateFault, suggestion
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.questions import Question
from grader.templates.requirements import Requirement
from grader.variants.values import VariantValues
from grader.wording.givens import Givens
from grader.wording.prompts import Asker

_ID = re.compile(r"[^\s,]([^,\n]{0,62}[^\s,])?")
_TELLTALE_ID = re.compile(r"(in)?correct\d*|answer|wrong\d*|distractor\d*", re.IGNORECASE)
_OTHERWISE = "otherwise"
CLOSE = 0.01
RELATIONS = {
    "<": "less than",
    "<=": "at most",
    "=": "equal to",
    "!=": "other than",
    ">=": "at least",
    ">": "more than",
}
_OPPOSITES: dict[tuple[str, ...], str] = {("<=",): ">", (">=",): "<", ("!=",): "="}
"""Of the relations that read badly after "not"."""
_TESTING = "Work out each quantity that an option speaks of, and compare it with its limit."


@dataclass(frozen=True)
class ChoiceQuestion(Question):
    options: dict[str, str] = field(default_factory=dict)
    conditions: dict[str, tuple[Requirement, ...]] = field(default_factory=dict)
    """Of each option that can be right. One that is always right has none."""
    otherwise: str | None = None
    """The option that is right when no other is."""
    several: bool = False
    shuffle: bool = True
    hint: str | None = None
    explanation: str | None = None

    @property
    def texts(self) -> dict[Origin, str]:
        options = {(*self.origin, "options", id): text for id, text in self.options.items()}
        return super().texts | options

    @property
    def later_texts(self) -> dict[Origin, str]:
        texts = {"hint": self.hint, "explanation": self.explanation}
        return {(*self.origin, name): text for name, text in texts.items() if text}

    @property
    def is_calculation(self) -> bool:
        return not all(_is_switch(r) for rs in self.conditions.values() for r in rs)

    @property
    def gist(self) -> object:
        tests = {id: [r.comparison.operators for r in rs] for id, rs in self.conditions.items()}
        return set(self.options), tests


class Choice(Kind[ChoiceKey]):
    name = "choice"
    written_with: tuple[str, ...] = ("options",)
    may_have: tuple[str, ...] = ("correct", "several", "shuffle", "hint", "explanation")
    is_marked_by_lms = True

    def read(self, question: Question, entry: schema.Question, names: Names) -> Question:
        origin, options = question.origin, entry.options or {}
        for id in (id for id in options if not _ID.fullmatch(id)):
            message = "an option's id has up to 64 characters, and no comma"
            raise TemplateFault(message, (*origin, "options", id))
        wanted = _right_options(entry, (*origin, "correct"))
        fallbacks = [id for id, texts in wanted.items() if texts == [_OTHERWISE]]
        if len(fallbacks) > 1:
            message = f"only one option can be right `{_OTHERWISE}`"
            raise TemplateFault(message, (*origin, "correct", fallbacks[1]))
        conditions = {
            id: tuple(Requirement.read(text, (*origin, "correct", id), names) for text in texts)
            for id, texts in wanted.items()
            if id not in fallbacks
        }
        # Through `ask`, lint and the choice of method see every result that the conditions use.
        margins = [
            term
            for requirements in conditions.values()
            for requirement in requirements
            for left, _, right in requirement.pairs()
            for term in (left, Negation(right))
        ]
        return ChoiceQuestion(
            **vars(replace(question, ask=Sum(tuple(margins))) if margins else question),
            options=options,
            conditions=conditions,
            otherwise=next(iter(fallbacks), None),
            several=not isinstance(entry.correct, str) if entry.several is None else entry.several,
            shuffle=entry.shuffle,
            hint=entry.hint,
            explanation=entry.explanation,
        )

    def key(self, question: Question, variant: VariantValues) -> ChoiceKey:
        assert isinstance(question, ChoiceQuestion)
        right = [
            id
            for id, requirements in question.conditions.items()
            if all(_holds(each, variant) for each in requirements)
        ]
        right = right or ([question.otherwise] if question.otherwise else [])
        if not right:
            raise TemplateFault(
                "no option is right for these values; add one such as `none: None of these`, "
                f"with `none: {_OTHERWISE}` under `correct`",
                (*question.origin, "correct"),
            )
        if len(right) > 1 and not question.several:
            message = f"{' and '.join(right)} are right together, so `several` cannot be false"
            raise TemplateFault(message, (*question.origin, "correct"))

        def place(id: str) -> tuple[bool, bytes]:
            drawn = hashlib.sha256(f"{variant.seed}:{question.name}:{id}".encode()).digest()
            return id == question.otherwise, drawn

        ids = sorted(question.options, key=place) if question.shuffle else question.options
        worded = {id: Givens(variant).authored(question.options[id], inline=True) for id in ids}
        options = tuple(Option(id, words.text, words.html) for id, words in worded.items())
        return ChoiceKey(sorted(right), options, question.several)

    def prompt(self, question: Question, asker: Asker) -> str:
        assert isinstance(question, ChoiceQuestion)
        return f"Which of these {'are' if question.several else 'is'} true?"

    def notes(self, question: Question, key: ChoiceKey, asker: Asker) -> Iterator[str]:
        yield "Tick all that apply." if key.several else "Choose one."

    def box(self, key: ChoiceKey) -> dict[str, Any]:
        return {"layout": {"options": list(map(asdict, key.options)), "several": key.several}}

    def on_paper(self, key: ChoiceKey) -> str:
        return f'<ul class="options">{"".join(f"<li>{o.html}</li>" for o in key.options)}</ul>'

    def answer_html(self, key: ChoiceKey) -> str:
        return "; ".join(option.html for option in key.right)

    def answer_fields(self, key: ChoiceKey) -> dict[str, Any]:
        return {"text": ",".join(key.correct)}

    def printed(self, key: ChoiceKey) -> tuple[str, dict[str, Any]]:
        return ", ".join(key.correct), {"correct": key.correct}

    def work(self, question: Question, working: AnswerWorking) -> Expr:
        assert isinstance(question, ChoiceQuestion)
        variant, sheet = working.variant, working.sheet
        givens, key = Givens(variant), self.key(question, variant)
        if question.hint:
            sheet.step("What to think about", Stage.ANSWER, "", givens.authored(question.hint).html)
        tests = [
            (option, [_tested(each, working) for each in requirements])
            for option in key.options
            if (requirements := question.conditions.get(option.id))
            and all(_can_be_followed(each, variant) for each in requirements)
        ]
        if tests:
            sheet.step("Test each option", Stage.ANSWER, _TESTING)
        for option, findings in tests:
            verdict = "true" if option.id in key.correct else "false"
            sheet.say(f"“{option.html}” is {verdict}: {'; '.join(findings)}.")
        why = givens.authored(question.explanation).html if question.explanation else ""
        working.conclude(sentence(f"<strong>{self.answer_html(key)}</strong>") + why)
        return answer_of(question, variant.scope())

    def faults(self, question: Question, variant: VariantValues) -> Iterator[tuple[str, str]]:
        assert isinstance(question, ChoiceQuestion)
        key, name = self.key(question, variant), question.name
        for id in filter(_TELLTALE_ID.fullmatch, question.options):
            yield "shown-answer", f"a page's source shows the id `{id}`; use one that tells nothing"
        if len(set(key.wording.values())) < len(key.options):
            yield "same-options", f"two options of `{name}` read the same"
        if len(key.correct) == len(key.options):
            yield "unfair-choice", f"every option of `{name}` is right, so ticking all earns it"
        for requirement in (each for all_of in question.conditions.values() for each in all_of):
            if _is_close(requirement, variant):
                message = (
                    f"the sides of `{requirement.text}` are within {CLOSE:.0%}, so rounding could "
                    f"change the answer to `{name}`; keep them apart with `require`"
                )
                yield "unfair-choice", message


def _right_options(entry: schema.Question, origin: Origin) -> dict[str, list[str]]:
    """The conditions on which each is right."""
    correct, options = entry.correct, entry.options or {}
    if not correct:
        message = "`options` needs `correct`: an id, a list of ids, or a condition for each id"
        raise TemplateFault(message, origin)
    if isinstance(correct, dict):
        wanted = {id: [each] if isinstance(each, str) else each for id, each in correct.items()}
    else:
        wanted = {id: [] for id in ([correct] if isinstance(correct, str) else correct)}
    for id in (id for id in wanted if id not in options):
        message = f"`{id[:64]}` is not the id of an option{suggestion(id, options)}"
        raise TemplateFault(message, (*origin, id))
    return wanted


def _holds(requirement: Requirement, variant: VariantValues) -> bool:
    holds = variant.scope().meets(requirement)
    if holds is None:
        message = f"whether `{requirement.text}` holds depends on a symbol; give that a value"
        raise TemplateFault(message, requirement.origin)
    return holds


def _is_switch(requirement: Requirement) -> bool:
    """Such as `case = 2`, which says which layout was drawn."""
    comparison = requirement.comparison
    is_bare = all(isinstance(operand, Name | Number) for operand in comparison.operands)
    return is_bare and set(comparison.operators) <= {"=", "!="}


def _can_be_followed(requirement: Requirement, variant: VariantValues) -> bool:
    """A student can test it, since it needs no parameter that is kept from them."""
    template = variant.template
    return not template.names.used_by(requirement.comparison) & template.declared.hidden


def _is_close(requirement: Requirement, variant: VariantValues) -> bool:
    """Equal sides are meant; nearly equal ones are luck."""
    for left, _, right in requirement.pairs():
        first, second = (approximate(variant.sample_scope.value(n), {}) for n in (left, right))
        if 1e-9 * abs(second) < abs(first - second) < CLOSE * abs(second):
            return True
    return False


def _tested(requirement: Requirement, working: AnswerWorking) -> str:
    """Works the condition's sides out, and says how they compare."""
    comparison = requirement.comparison
    found = [working.evaluate(operand) for operand in comparison.operands]
    dimension = next((each for _, _, each in found if each != PURE), PURE)

    # The limit's own unit is the one that the student read in the option.
    parameters = working.variant.template.parameters
    limits = (parameters.get(each.name) for each in comparison.operands if isinstance(each, Name))
    units = [each.unit for each in limits if each]
    units += [each.unit for each in comparison.operands if isinstance(each, Quantity)]

    def side(value: Expr, sides: list[Node]) -> str:
        amount = working.writer().quantity(exact(value), dimension, next(iter(units), None))
        return maths.inline(*maths.unrepeated([*sides, amount]))

    first, *others = (side(value, sides) for value, sides, _ in found)
    relations = (RELATIONS[operator] for operator in comparison.operators)
    demands = ", itself ".join(f"{r} {other}" for r, other in zip(relations, others, strict=True))
    if _holds(requirement, working.variant):
        return f"{first}, which is {demands}"
    if opposite := _OPPOSITES.get(comparison.operators):
        return f"{first}, which is {RELATIONS[opposite]} {others[0]}"
    return f"{first}, which is not {demands}"
