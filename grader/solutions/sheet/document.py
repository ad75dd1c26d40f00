"""A solution as it is written down: parts made of steps, and the hints taken from them."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto

from grader.figures.canvas import Figure
from grader.notation.tree import Node
from grader.solutions.sheet.maths import inline, letter, wrapping

CASE_SIGNS = (
    f"Each formula gives {inline(letter('EI'))} times a deflection {inline(letter('δ'))}, positive "
    f"downward, or a slope {inline(letter('θ'))}, positive clockwise, for the load as drawn. The "
    f"distance {inline(letter('s'))} runs from {inline(letter('A'))}. Reverse the sign for a load "
    "that acts the other way, and mirror the figure for a beam that faces the other way."
)
"""How to read a case of the formula sheet."""

Block = str | Callable[[], Figure | str]
"""HTML, or something costly that is made only if it is shown."""


class Stage(Enum):
    """The stage of a step's working, which decides whether a hint may show it."""

    GIVENS = auto()
    FREE_BODY = auto()
    STATICS = auto()
    MOVEMENT = auto()
    ANSWER = auto()


@dataclass(eq=False)
class SolutionStep:
    title: str
    stage: Stage
    lead: str
    """What to do and by what law. It holds nothing worked out, so any hint may show it."""
    work: list[Block] = field(default_factory=list)
    is_explained: bool = False
    """Whether an earlier step has the same lead."""
    question: str | None = None
    """The first that needed it."""

    @property
    def fresh_lead(self) -> str:
        return "" if self.is_explained else self.lead

    def as_hint(self, with_work: bool) -> str:
        work = _shown(self.work) if with_work else ""
        return f'<div class="solution"><p><strong>{self.title}</strong></p>{self.lead}{work}</div>'


@dataclass
class SolutionPart:
    title: str
    manner: str
    is_repeat: bool
    """Whether an earlier part has worked by the same method."""
    steps: list[SolutionStep] = field(default_factory=list)


def sentence(html: str) -> str:
    return f"<p>{html}</p>"


def equation(*sides: Node, then: Sequence[Sequence[Node]] = (), note: str = "") -> str:
    """`then` are the equations that follow from it; `note` stands after them."""
    chains = list(dict.fromkeys(wrapping(chain) for chain in (sides, *then)))
    if note:
        chains[-1] += f' <span class="solution-note">{note}</span>'
    later = (unbroken(f'<span class="solution-so">so</span> {chain}') for chain in chains[1:])
    return f'<p class="solution-equation">{" ".join([chains[0], *later])}</p>'


def unbroken(html: str) -> str:
    """Kept on one line, if one line can hold it."""
    return f'<span class="solution-side">{html}</span>'


def listed(items: Sequence[str]) -> str:
    return " and ".join([", ".join(items[:-1]), items[-1]]) if len(items) > 1 else "".join(items)


class Sheet:
    """Takes text as HTML: whatever an author wrote must reach it typeset or escaped."""

    def __init__(self) -> None:
        self.parts: list[SolutionPart] = []
        self.is_muted = False
        self.question: str | None = None
        """The one that is being answered."""
        self._said: set[Hashable] = set()
        self._cited: dict[int, Callable[[], str]] = {}

    @contextmanager
    def muted(self, muted: bool = True) -> Iterator[None]:
        """For working that is done but not shown."""
        before, self.is_muted = self.is_muted, self.is_muted or muted
        try:
            yield
        finally:
            self.is_muted = before

    def part(self, title: str, manner: str) -> SolutionPart:
        self.parts.append(
            SolutionPart(title, manner, any(each.title == title for each in self.parts))
        )
        return self.parts[-1]

    def step(self, title: str, stage: Stage, explanation: str = "", *laws: str) -> None:
        """An explanation is given once, however many steps it fits."""
        if self.is_muted:
            return
        lead = (sentence(explanation) if explanation else "") + "".join(laws)
        step = SolutionStep(title, stage, lead, [], lead in self._said, self.question)
        self.parts[-1].steps.append(step)
        self._said.add(lead)

    def add(self, block: Block) -> None:
        if not self.is_muted:
            self.parts[-1].steps[-1].work.append(block)

    def add_once(self, key: Hashable, block: Block) -> None:
        if not self.is_muted and key not in self._said:
            self._said.add(key)
            self.add(block)

    def cite(self, number: int, case: Callable[[], str]) -> None:
        """A case of the formula sheet, which is then printed after the working."""
        if not self.is_muted:
            self._cited[number] = case

    def say(self, html: str) -> None:
        self.add(sentence(html))

    def say_once(self, html: str) -> None:
        if html not in self._said:
            self._said.add(html)
            self.say(html)

    def show(self, *sides: Node, then: Sequence[Sequence[Node]] = (), note: str = "") -> None:
        if not self.is_muted:
            self.add(equation(*sides, then=then, note=note))

    def table(self, headings: Sequence[str], rows: Sequence[Sequence[str | Node]]) -> None:
        if self.is_muted or not rows:
            return
        head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
        body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in rows)
        self.add(
            '<div class="solution-table" tabindex="0">'
            f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        )

    def illustrate(self, draw: Callable[[], Figure]) -> None:
        """A figure that would add little when the same working is repeated in symbols."""
        if not self.is_muted and not self.parts[-1].is_repeat:
            self.add(draw)

    def answer(self, question: Callable[[], str], result: str) -> None:
        self.add(lambda: f'<div class="solution-answer"><p>{question()}</p>{result}</div>')

    def html(self) -> str:
        parts = []
        for part in self.parts:
            steps = "".join(
                f"<li><h4>{step.title}</h4>{step.fresh_lead}{_shown(step.work)}</li>"
                for step in part.steps
                if step.fresh_lead or step.work
            )
            parts.append(
                f'<h3>{part.title}, {part.manner}</h3><ol class="solution-steps">{steps}</ol>'
            )
        if self._cited:
            cases = "".join(self._cited[number]() for number in sorted(self._cited))
            parts.append(
                f"<h3>From the formula sheet</h3>{sentence(CASE_SIGNS)}"
                f'<div class="solution-cases">{cases}</div>'
            )
        return f'<div class="solution">{"".join(parts)}</div>'


def _cell(content: str | Node) -> str:
    return f"<td>{content if isinstance(content, str) else wrapping([content])}</td>"


def _shown(blocks: Sequence[Block]) -> str:
    made = (block if isinstance(block, str) else block() for block in blocks)
    return "".join(
        each if isinstance(each, str) else f'<div class="solution-figure">{each.svg}</div>'
        for each in made
    )
