"""One student's problem: a template with values drawn, and its answers."""

from functools import cached_property

from grader.marking.answers import Key
from grader.questions.catalogue import KINDS
from grader.templates.faults import TemplateError, TemplateFinding
from grader.variants.values import VariantValues


class Variant(VariantValues):
    """Answers are worked out when first asked for, and so are figures, solutions and mistakes."""

    @cached_property
    def answers(self) -> dict[str, Key]:
        """Each has `.value` and `.unit`, or `.formula`. Raises `TemplateError`."""
        keys: dict[str, Key] = {}
        findings: list[TemplateFinding] = []
        for name, question in self.template.questions.items():
            try:
                with self.template.reporting(question.origin):
                    keys[name] = KINDS[question.kind].key(question, self)
            except TemplateError as error:
                findings += error.findings
        if findings:
            raise TemplateError(dict.fromkeys(findings))
        return keys
