"""Runs work on a template in a child process that can be killed.

A thread could not be stopped, and would take the interpreter lock from other requests. Children
stay warm between calls, since loading SymPy takes longer than most of the work.
"""

import atexit
import hashlib
import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from grader.course.service.errors import Busy
from grader.course.service.sandbox_queue import SandboxLane, Turn, Turns

_START_SECONDS = 120
_IDLE_SECONDS = 300
_SPARE_AFTER_SECONDS = 0.5
_REMEMBER_SECONDS = 600
_EXTRA_WAIT_SECONDS = 10
"""So that those behind a call that overruns learn of that, and not only that they waited."""
_MOST_REMEMBERED = 1024


class Overran(Exception):
    """The work ran out of time or memory."""


class _Child:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            # -P keeps the working folder off the import path.
            [sys.executable, "-P", "-m", "grader.course.problems.sandbox_child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.idle_timer: threading.Timer | None = None
        self._is_ready = False
        self._began: float | None = None
        self._spent = 0.0

    def wait_until_ready(self) -> None:
        if not self._is_ready:
            try:
                self._exchange({"task": "ready", "arguments": {}}, _START_SECONDS)
            except Overran:
                raise Busy("The problem solver did not start. Try again in a moment.") from None
            self._is_ready = True
        self._spent = 0.0

    def ask(self, request: dict[str, Any], seconds: float) -> dict[str, Any]:
        self._began = self._clock()
        return self._exchange(request, seconds)

    def spent(self) -> float:
        """The processor seconds of the call in hand, or else of the last."""
        began = self._began
        return self._spent if began is None else self._clock() - began

    def _clock(self) -> float:
        """Processor time where the system tells it, and otherwise the time that has passed."""
        if sys.platform != "linux":
            return time.monotonic()
        try:
            fields = (
                Path(f"/proc/{self._process.pid}/stat").read_bytes().rpartition(b")")[2].split()
            )
        except OSError:
            return 0.0
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def _exchange(self, request: dict[str, Any], seconds: float) -> dict[str, Any]:
        assert self._process.stdin is not None and self._process.stdout is not None
        watchdog = _after(seconds, self._process.kill)
        try:
            try:
                line = json.dumps({**request, "seconds": seconds}).encode() + b"\n"
                self._process.stdin.write(line)
                self._process.stdin.flush()
                reply: dict[str, Any] = json.loads(self._process.stdout.readline())
            finally:
                watchdog.cancel()
                self._spent, self._began = self.spent(), None
        except (OSError, ValueError):
            self.stop()
            raise Overran from None
        return reply

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            if pipe is not None:
                with suppress(OSError):
                    pipe.close()


class _Children:
    """The idle ones. One is kept for good, so that no student waits for SymPy to load again."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self._idle: list[_Child] = []
        self._guard = threading.Lock()

    def take(self) -> _Child:
        while True:
            with self._guard:
                if not self._idle:
                    return _Child()
                child = self._idle.pop()
            if child.idle_timer is not None:
                child.idle_timer.cancel()
            if child.alive:
                return child
            child.stop()

    def put_back(self, child: _Child) -> None:
        child.idle_timer = _after(_IDLE_SECONDS, self.retire)
        with self._guard:
            self._idle.append(child)

    def start_spare(self) -> None:
        with self._guard:
            if not self._idle:
                self._idle.append(_Child())

    def retire(self, keep: int = 1) -> None:
        with self._guard:
            count = max(0, len(self._idle) - keep)
            retired, self._idle = self._idle[:count], self._idle[count:]
        for child in retired:
            if child.idle_timer is not None:
                child.idle_timer.cancel()
            child.stop()


# They hold nothing of a database's, so all the services of a process share them.
_children = _Children()
atexit.register(_children.retire, keep=0)
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_children.forget)


class Sandbox:
    def __init__(self) -> None:
        self._turns = Turns()
        self._guard = threading.Lock()
        self._refused_until: dict[str, float] = {}
        """By a lane's part or a single call; zero for a part that has been done in time."""

    def run(
        self, task: str, arguments: dict[str, Any], seconds: float, lane: SandboxLane | None = None
    ) -> dict[str, Any]:
        """Calls a task in the child process, or raises `Overran` after `seconds`.

        Work in a lane that has lately overrun is not tried again. Raises `Busy` in a crowd.
        """
        request = {"task": task, "arguments": arguments}
        if lane is None:
            with self._turns.take(None, seconds) as turn:
                return _ask(turn, request, seconds)
        part = f"{lane.name} {lane.part}"
        call = hashlib.sha256(json.dumps(request).encode()).hexdigest()
        self._refuse_if_overran(part, call)
        with self._turns.take(lane, seconds + _EXTRA_WAIT_SECONDS) as turn:
            self._refuse_if_overran(part, call)
            try:
                reply = _ask(turn, request, seconds)
            except Overran:
                if turn.spent() < min(lane.patience, seconds / 20):
                    raise Busy("The server is too busy just now. Try again shortly.") from None
                # One student's awkward values must not deny the rest their turn.
                culprit = call if self._refused_until.get(part) == 0 else part
                self._remember(culprit, time.monotonic() + _REMEMBER_SECONDS)
                raise
            self._remember(part, 0)
            return reply

    def close(self) -> None:
        _children.retire()

    def _refuse_if_overran(self, *names: str) -> None:
        if any(self._refused_until.get(name, 0) > time.monotonic() for name in names):
            raise Overran

    def _remember(self, name: str, until: float) -> None:
        with self._guard:
            self._refused_until[name] = until
            if len(self._refused_until) > _MOST_REMEMBERED:
                del self._refused_until[next(iter(self._refused_until))]


def _ask(turn: Turn, request: dict[str, Any], seconds: float) -> dict[str, Any]:
    child = _children.take()
    try:
        child.wait_until_ready()
        turn.spent = child.spent
        # Others will need a child of their own if this takes long.
        spare = _after(_SPARE_AFTER_SECONDS, _children.start_spare)
        try:
            return child.ask(request, seconds)
        finally:
            spare.cancel()
            cost = child.spent()
            turn.spent = lambda: cost
    finally:
        if child.alive:
            _children.put_back(child)
        else:
            child.stop()


def _after(seconds: float, action: Callable[[], object]) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
    return timer
