"""The queue for the sandbox. It turns away those who would crowd the server.

Each caller holds a web thread while it waits. Quick work may queue freely, since the queue
drains. Slow work runs beside it, and only a few may wait for that.
"""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from grader.course.service.errors import Busy

_MOST_SLOW_CALLERS = 8
"""Those running and those waiting, of a process's 12 threads."""
_MOST_IN_A_SLOW_LANE = 4
_MOST_SLOW_RUNNING = 2
_MOST_RUNNING = 4
"""Work that began as quick may prove slow, and is left to finish."""
_QUICK_SECONDS = 0.3
_LOOK_AGAIN_SECONDS = 0.1
_MOST_LANES = 1024
_CROWDED = "The server is busy working out slow problems. Try again in a minute."


@dataclass(frozen=True)
class SandboxLane:
    """One kind of work on one template. Its callers go one at a time."""

    name: str
    patience: float
    """The processor seconds after which a single call shows the lane to be slow."""
    presumed_slow: bool = False
    part: str = ""
    """Calls of one part are expected to overrun together, as those for one method are."""


def _nothing() -> float:
    return 0.0


@dataclass(eq=False)
class Turn:
    lane: SandboxLane | None
    """Unset for work that is always slow, such as lint."""
    running: bool = False
    spent: Callable[[], float] = _nothing
    """Processor seconds so far, so that a busy machine makes no template look slow."""


class Turns:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._present: list[Turn] = []
        self._costs: dict[str, tuple[float, ...]] = {}

    @contextmanager
    def take(self, lane: SandboxLane | None, longest_wait: float) -> Iterator[Turn]:
        """Waits for a turn, or raises `Busy` as soon as there are too many slow callers."""
        turn = Turn(lane)
        try:
            with self._changed:
                self._present.append(turn)
                self._wait(turn, time.monotonic() + longest_wait)
            yield turn
        finally:
            with self._changed:
                self._present.remove(turn)
                if lane is not None and turn.spent is not _nothing:
                    self._note_cost(lane, turn.spent())
                self._changed.notify_all()

    def _wait(self, turn: Turn, deadline: float) -> None:
        while True:
            slow = self._slow_turns()
            if turn in slow and turn not in _allowed_to_stay(slow):
                raise Busy(_CROWDED)
            if turn is self._next(slow):
                turn.running = True
                self._changed.notify_all()
                return
            if turn.lane is not None and time.monotonic() > deadline:
                raise Busy(_CROWDED)
            self._changed.wait(_LOOK_AGAIN_SECONDS)

    def _slow_turns(self) -> list[Turn]:
        dragging = {
            turn.lane.name
            for turn in self._present
            if turn.lane is not None and turn.spent() > turn.lane.patience
        }
        return [
            turn
            for turn in self._present
            if turn.lane is None or turn.lane.name in dragging or self._has_been_slow(turn.lane)
        ]

    def _has_been_slow(self, lane: SandboxLane) -> bool:
        costs = self._costs.get(lane.name, (0.0,))
        # One call alone may only have been filling caches.
        twice = len(costs) == 2 and min(costs) > _QUICK_SECONDS
        return lane.presumed_slow or twice or costs[-1] > lane.patience

    def _next(self, slow: list[Turn]) -> Turn | None:
        running = [turn for turn in self._present if turn.running]
        if len(running) >= _MOST_RUNNING:
            return None
        in_use = {turn.lane.name for turn in running if turn.lane}
        slow_running = sum(turn in slow for turn in running)
        quick_running = len(running) - slow_running
        for turn in self._present:
            if turn.running or (turn.lane and turn.lane.name in in_use):
                continue
            # Quick work goes one at a time: it is over before a second child could start.
            if slow_running < _MOST_SLOW_RUNNING if turn in slow else not quick_running:
                return turn
        return None

    def _note_cost(self, lane: SandboxLane, cost: float) -> None:
        self._costs[lane.name] = (*self._costs.pop(lane.name, ())[-1:], cost)
        if len(self._costs) > _MOST_LANES:
            del self._costs[next(iter(self._costs))]


def _allowed_to_stay(slow: list[Turn]) -> list[Turn]:
    staying = []
    in_lane: Counter[str] = Counter()
    for turn in sorted(slow, key=lambda turn: not turn.running):
        if turn.lane is not None:
            in_lane[turn.lane.name] += 1
            if in_lane[turn.lane.name] > _MOST_IN_A_SLOW_LANE:
                continue
        staying.append(turn)
    return staying[:_MOST_SLOW_CALLERS]
