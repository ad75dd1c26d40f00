"""Keeps a few child processes running, and makes sure that none outlives its parent."""

import gc
import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar, cast

log = logging.getLogger(__name__)

# Forked children start at once and share the loaded libraries. Only Linux forks safely.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
STOP_SECONDS = 20.0
_TICK_SECONDS = 0.2
_LONGEST_PAUSE_SECONDS = 10.0
_HEALTHY_AFTER_SECONDS = 10.0


@dataclass(frozen=True)
class Lifeline:
    """A pipe that only the supervisor holds open, so it closes however the supervisor dies."""

    end: Connection

    def hold(self) -> None:
        """End this process when the supervisor goes. A process forked later calls this again."""
        threading.Thread(target=self._exit_when_cut, name="lifeline", daemon=True).start()

    def _exit_when_cut(self) -> None:
        with suppress(EOFError, OSError):
            self.end.recv_bytes()
        os._exit(1)


Child = Callable[[Lifeline], None]
Result = TypeVar("Result")


@dataclass
class _Slot:
    name: str
    child: Child
    process: BaseProcess | None = None
    start_at: float = 0.0
    pause: float = 0.0


def supervise(
    children: Mapping[str, Child], on_death: Callable[[str], None] = lambda _name: None
) -> None:
    """Run the children, starting again any that ends, until SIGTERM or Ctrl-C."""
    signals: list[int] = []
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda received, _frame: signals.append(received))
    context: Any = multiprocessing.get_context(START_METHOD)
    held, holding = context.Pipe(duplex=False)
    inherited = holding if START_METHOD == "fork" else None
    slots = [_Slot(name, child) for name, child in children.items()]
    gc.freeze()  # or each child's collector would write to, and so copy, the shared pages

    while not signals:
        for slot in slots:
            _notice_exit(slot, on_death)
            if slot.process is None and time.monotonic() >= slot.start_at and not signals:
                arguments = (slot.child, Lifeline(held), inherited)
                process = context.Process(target=_enter, args=arguments, name=slot.name)
                process.start()
                slot.process, slot.start_at = process, time.monotonic()
                log.info("process started", extra={"role": slot.name, "child": process.pid})
        time.sleep(_TICK_SECONDS)
    _stop([slot.process for slot in slots if slot.process], hurry=lambda: len(signals) > 1)


def run_apart(work: Callable[[], Result]) -> Result:
    """Do some work in a child, so that what it loads is not handed down to every later child."""
    if START_METHOD != "fork":
        return work()
    held, holding = multiprocessing.Pipe(duplex=False)
    receiving, sending = multiprocessing.Pipe(duplex=False)

    def report(_lifeline: Lifeline) -> None:
        try:
            sending.send((work(), None))
        except Exception as error:
            log.debug("the work raised", exc_info=True)
            sending.send((None, error))

    context = multiprocessing.get_context("fork")
    process = context.Process(target=_enter, args=(report, Lifeline(held), holding))
    with held, holding, receiving:
        with sending:
            process.start()
        result, error = receiving.recv()
        process.join()
    if error is not None:
        raise error
    return cast(Result, result)


def _enter(child: Child, lifeline: Lifeline, inherited: Connection | None) -> None:
    if inherited is not None:
        inherited.close()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches all; the supervisor acts on it
    lifeline.hold()
    try:
        child(lifeline)
    except Exception:
        log.exception("process failed")
        sys.exit(1)


def _notice_exit(slot: _Slot, on_death: Callable[[str], None]) -> None:
    if slot.process is None or slot.process.is_alive():
        return
    log.error("process ended", extra={"role": slot.name, "status": slot.process.exitcode})
    on_death(slot.name)
    slot.process.close()
    now = time.monotonic()
    if now - slot.start_at > _HEALTHY_AFTER_SECONDS:
        slot.pause = 0.0
    slot.process, slot.start_at = None, now + slot.pause
    slot.pause = min(2 * slot.pause + 0.5, _LONGEST_PAUSE_SECONDS)


def _stop(processes: list[BaseProcess], hurry: Callable[[], bool]) -> None:
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + STOP_SECONDS
    while time.monotonic() < deadline and not hurry():
        running = [process.sentinel for process in processes if process.is_alive()]
        if not running:
            break
        wait(running, _TICK_SECONDS)
    for process in processes:
        process.kill()
        process.join()
