"""What an answer earned."""

from dataclasses import dataclass
from typing import Literal

Verdict = Literal["correct", "partial", "incorrect", "invalid"]


@dataclass(frozen=True, slots=True)
class Mark:
    verdict: Verdict
    score: float
    mistake: str | None = None
    message: str = ""
