"""What a kind of question does, from its entry in a template to its worked answer."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, Generic, Protocol, TypeVar

from sympy import Expr

from grader.notation.dimensions import Dimension
from grader.notation.tree import Node
from grader.solutions.results import Findings
from grader.solutions.sheet.document import Sheet
from grader.solutions.sheet.values import Writer
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.questions import Question, read_calculation
from grader.variants.scope import Scope
from grader.variants.values import VariantValues
from grader.wording.prompts import Asker

K = TypeVar("K")


class AnswerWorking(Protocol):
    """The worked solution, as one question writes its answer into it."""

    variant: VariantValues

    @property
    def findings(self) -> Findings: ...

    @property
    def sheet(self) -> Sheet: ...

    @property
    def scope(self) -> Scope:
        """That of the working, which may keep more symbols than the question does."""

    @property
    def section_writer(self) -> Writer:
        """In the smaller units that suit a cross-section."""

    def writer(self, units: tuple[str, str] | None = None) -> Writer: ...

    def calculate(self) -> tuple[Expr, list[Node], tuple[str, ...]]:
        """Works `ask` out: its value, the sides that lead to it, and what each sign of it means."""

    def evaluate(self, formula: Node) -> tuple[Expr, list[Node], Dimension]:
        """Works any formula out, and gives the sides from its name to its value."""

    def conclude(self, html: str) -> None: ...


class Kind(ABC, Generic[K]):
    name: str
    """That of its marker and of its partial too."""
    written_with: tuple[str, ...]
    """The keys that make an entry this kind; the first is the one that messages name."""
    may_have: tuple[str, ...]
    """Its other keys, beside those that any question may have."""
    is_marked_by_lms = False

    def fits(self, entry: schema.Question) -> bool:
        return all(getattr(entry, key) is not None for key in self.written_with)

    def read(self, question: Question, entry: schema.Question, names: Names) -> Question:
        return read_calculation(question, entry, names)

    @abstractmethod
    def key(self, question: Question, variant: VariantValues) -> K: ...

    def prompt(self, question: Question, asker: Asker) -> str:
        """For a question whose author wrote none. It is label markup, as notes are."""
        return asker.prompt()

    @abstractmethod
    def notes(self, question: Question, key: K, asker: Asker) -> Iterable[str]: ...

    @abstractmethod
    def box(self, key: K) -> dict[str, Any]:
        """The fields of a `Prompt` that its partial needs. The student may read them."""

    def on_paper(self, key: K) -> str:
        """HTML that stands in for the partial on a page without it, if a blank will not do."""
        return ""

    @abstractmethod
    def answer_html(self, key: K) -> str: ...

    @abstractmethod
    def answer_fields(self, key: K) -> dict[str, Any]:
        """The right answer as the API gives it."""

    @abstractmethod
    def printed(self, key: K) -> tuple[str, dict[str, Any]]:
        """The right answer as `grader solve` gives it, in text and in JSON."""

    @abstractmethod
    def work(self, question: Question, working: AnswerWorking) -> Expr:
        """Writes the working and the answer, which it gives in SI."""

    def faults(self, question: Question, variant: VariantValues) -> Iterable[tuple[str, str]]:
        """For lint: a code and a message for each. A code that can be waived is a warning."""
        return ()
