"""Faults and warnings in a template, each with its place."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

Origin = tuple[str | int, ...]
"""The keys and indices that lead to a value in the template."""


@dataclass(frozen=True)
class TemplateFinding:
    file: str
    line: int
    message: str
    severity: Literal["fault", "warning"] = "fault"
    code: str = "template"

    def __str__(self) -> str:
        if self.severity == "warning":
            return f"{self.file}:{self.line}: warning: {self.message} [{self.code}]"
        return f"{self.file}:{self.line}: {self.message}"


class TemplateError(ValueError):
    """A fault in a template. Its text is `file:line: message`, a line for each finding."""

    def __init__(self, findings: Iterable[TemplateFinding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


class TemplateFault(ValueError):
    """A fault whose line has not been looked up yet."""

    def __init__(self, message: str, origin: Origin) -> None:
        super().__init__(message)
        self.message = message
        self.origin = origin


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    words = list(known)
    near = [each for each in words if each.lower() == word.lower()]
    near = near or get_close_matches(word[:60], words, n=1, cutoff=0.6)
    if near:
        return f"; did you mean `{near[0]}`?"
    return f"; use one of {', '.join(words)}" if 0 < len(words) <= 16 else ""
