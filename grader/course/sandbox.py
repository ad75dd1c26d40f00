"""Runs work on an unproven template in a child process that can be killed.

A thread could not be stopped, and would take the interpreter lock from marking. Children stay
warm between calls, since loading SymPy takes longer than a preview.
"""

import json
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from grader.course.errors import Busy

_MOST_CHILDREN = 2
_MOST_CALLERS = 8
"""Those running and those waiting. Each holds a web thread that students may need."""
_START_SECONDS = 120
_IDLE_SECONDS = 300


class Overran(Exception):
    """The work ran out of time or memory."""


class _Child:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            # -P keeps the working folder off the import path.
            [sys.executable, "-P", "-m", "grader.course.inspection"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.idle_timer: threading.Timer | None = None
        try:
            self.ask({"task": "ready", "arguments": {}}, _START_SECONDS)
        except Overran:
            raise Busy("The template checker did not start. Try again in a moment.") from None

    def ask(self, request: dict[str, Any], seconds: float) -> dict[str, Any]:
        assert self._process.stdin is not None and self._process.stdout is not None
        watchdog = threading.Timer(seconds, self._process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            self._process.stdin.write(json.dumps({**request, "seconds": seconds}).encode() + b"\n")
            self._process.stdin.flush()
            reply: dict[str, Any] = json.loads(self._process.stdout.readline())
        except (OSError, ValueError):
            self.stop()
            raise Overran from None
        finally:
            watchdog.cancel()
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


class Sandbox:
    def __init__(self) -> None:
        self._idle: list[_Child] = []
        self._guard = threading.Lock()
        self._callers = threading.Semaphore(_MOST_CALLERS)
        self._running = threading.Semaphore(_MOST_CHILDREN)

    def run(self, task: str, arguments: dict[str, Any], seconds: float) -> dict[str, Any]:
        """Calls a task of `grader.course.inspection`, or raises `Overran` after `seconds`."""
        if not self._callers.acquire(blocking=False):
            raise Busy("Other templates are being checked. Try again in a moment.")
        try:
            with self._running:
                child = self._take()
                reply = child.ask({"task": task, "arguments": arguments}, seconds)
                self._put_back(child)
                return reply
        finally:
            self._callers.release()

    def close(self) -> None:
        for child in list(self._idle):
            self._retire(child)

    def _take(self) -> _Child:
        with self._guard:
            child = self._idle.pop() if self._idle else None
        if child is None:
            return _Child()
        if child.idle_timer is not None:
            child.idle_timer.cancel()
        if child.alive:
            return child
        child.stop()
        return _Child()

    def _put_back(self, child: _Child) -> None:
        child.idle_timer = threading.Timer(_IDLE_SECONDS, self._retire, [child])
        child.idle_timer.daemon = True
        child.idle_timer.start()
        with self._guard:
            self._idle.append(child)

    def _retire(self, child: _Child) -> None:
        with self._guard:
            if child not in self._idle:
                return
            self._idle.remove(child)
        if child.idle_timer is not None:
            child.idle_timer.cancel()
        child.stop()
