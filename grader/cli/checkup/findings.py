"""The finding of one check, with its remedy."""

from dataclasses import dataclass
from enum import StrEnum


class CheckupStatus(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILED = "FAILED"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class CheckupFinding:
    status: CheckupStatus
    fact: str
    remedy: str | None = None


def ok(fact: str) -> CheckupFinding:
    return CheckupFinding(CheckupStatus.OK, fact)


def warning(fact: str, remedy: str) -> CheckupFinding:
    return CheckupFinding(CheckupStatus.WARNING, fact, remedy)


def failed(fact: str, remedy: str) -> CheckupFinding:
    return CheckupFinding(CheckupStatus.FAILED, fact, remedy)
