"""`load_template(...).variant(seed).mark(...)`: the front through which programs use a template."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from grader.feedback import FeedbackPolicy, explain
from grader.marking.answers import mark_answer
from grader.marking.mark import Mark
from grader.questions.catalogue import read_question
from grader.questions.kinds.formula import FormulaKeys
from grader.questions.variant import Variant
from grader.templates import limits
from grader.templates.faults import TemplateError, TemplateFinding, suggestion
from grader.templates.template import Template, checked_template
from grader.working.checker import check_working
from grader.working.verdicts import CheckedLine


class MarkableVariant(Variant):
    def mark(
        self, answers: Mapping[str, str], policy: FeedbackPolicy | None = None
    ) -> dict[str, Mark]:
        """A mark for each answer given, with the mistake named where it is a known one."""
        for name in answers:
            if name not in self.answers:
                raise KeyError(f"there is no question `{name}`{suggestion(name, self.answers)}")
        typed = {name: str(text) for name, text in answers.items()}
        marks = {name: mark_answer(self.answers[name], text) for name, text in typed.items()}
        return explain(self, marks, typed, policy)

    def check_working(self, lines: Iterable[str]) -> list[CheckedLine]:
        """A verdict and a message for each line. Raises `ValueError` if there is too much."""
        typed = lines.splitlines() if isinstance(lines, str) else [str(line) for line in lines]
        return check_working(self, typed)


class LoadedTemplate(Template):
    def variant(self, seed: int = 0, keep: Mapping[str, Any] | None = None) -> MarkableVariant:
        """`keep` is an earlier variant's `drawn`: those values are used again where they fit."""
        with self.reporting(("require",)):
            kept = None if keep is None else self.declared.still_usable(keep)
        return MarkableVariant.draw(self.whole, seed, kept)

    @property
    def formula_keys(self) -> FormulaKeys:
        return FormulaKeys.of(self)


def load_template(path: str | os.PathLike[str]) -> LoadedTemplate:
    """Reads and checks a template. Its id is the file's name without `.yaml`.

    Raises `TemplateError`, whose text is `file:line: message`.
    """
    file = Path(path)
    try:
        with file.open("rb") as stream:
            source = stream.read(4 * limits.MOST_BYTES + 1)
    except OSError as error:
        message = f"the file cannot be read: {error.strerror}"
        raise TemplateError([TemplateFinding(str(path), 1, message)]) from None
    return read_template(source, file.stem, str(path), file.parent)


def read_template(
    source: str | bytes, id: str, file: str | None = None, folder: Path | None = None
) -> LoadedTemplate:
    return LoadedTemplate(**vars(checked_template(source, id, file, read_question, folder)))
