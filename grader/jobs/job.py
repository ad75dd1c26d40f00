"""The description of a job, as a runner needs it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol


class Lane(StrEnum):
    """Each lane is a process of its own, so work in one never waits for work in another."""

    MARKING = "marking"
    DIAGNOSIS = "diagnosis"
    BACKGROUND = "background"


@dataclass(frozen=True)
class Job:
    """Work on one stored row. Running it twice changes nothing."""

    name: str
    run: Callable[[str], object]
    claim_overdue: Callable[[], Sequence[str]]
    """Takes a lease on at most one row that has waited too long, and counts the try."""
    note_failure: Callable[[str, Exception], object]
    """Arranges another try or, after the last, marks the row as failed."""
    threads: int
    time_limit: float
    run_together: Callable[[Sequence[str]], Sequence[str]] | None = None
    """A cheaper way with several rows that are waiting. It returns those that it left to `run`."""


@dataclass(frozen=True)
class Chore:
    """Periodic work, which several workers may do at once."""

    name: str
    run: Callable[[], object]
    every: float


Accept = Callable[[str, Sequence[str]], None]
"""Takes a job's name and the ids of some rows."""


class Transport(Protocol):
    """Carries wake-up calls between processes. It may lose or repeat them."""

    def send(self, lane: Lane, job: str, items: Sequence[str]) -> None: ...

    def receive(self, lane: Lane, accept: Accept) -> None:
        """Hand each of the lane's calls to `accept`, for as long as the process lives."""
