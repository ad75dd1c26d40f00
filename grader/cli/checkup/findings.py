"""What a check found."""

from dataclasses import dataclass
from enum import StrEnum


class Status(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILED = "FAILED"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Finding:
    status: Status
    fact: str
    remedy: str | None = None


def ok(fact: str) -> Finding:
    return Finding(Status.OK, fact)


def warning(fact: str, remedy: str) -> Finding:
    return Finding(Status.WARNING, fact, remedy)


def failed(fact: str, remedy: str) -> Finding:
    return Finding(Status.FAILED, fact, remedy)
