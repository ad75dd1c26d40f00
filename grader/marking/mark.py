"""A mark: the verdict, score and message that an answer earned."""

from dataclasses import dataclass
from typing import Literal

Verdict = Literal["correct", "partial", "incorrect", "invalid"]


@dataclass(frozen=True, slots=True)
class Mark:
    verdict: Verdict
    score: float
    mistake: str | None = None
    message: str = ""
    suspects: tuple[str, ...] = ()
    """Up to three mistakes that give the answer, the likeliest first."""


CORRECT = Mark("correct", 1.0)


def incorrect(message: str = "") -> Mark:
    return Mark("incorrect", 0.0, message=message)


def invalid(message: str) -> Mark:
    return Mark("invalid", 0.0, message=message)
