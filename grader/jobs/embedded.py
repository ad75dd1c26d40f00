"""Wake-up calls among a server's own children: a socket pair for each lane."""

import socket
from collections.abc import Sequence
from typing import Self

from grader.jobs.job import Accept, Lane


class LocalSockets:
    """A line a message, so a reader that replaces a killed one finds its place again."""

    def __init__(self) -> None:
        self._pairs = {lane: socket.socketpair() for lane in Lane}
        for writing, _ in self._pairs.values():
            writing.setblocking(False)  # a stalled lane must not hold up calls to the others

    def send(self, lane: Lane, job: str, items: Sequence[str]) -> None:
        writing, _ = self._pairs[lane]
        try:
            writing.send(" ".join(["\n" + job, *items, "\n"]).encode())
        except BlockingIOError:
            return  # the lane is far behind, and is working through the rows by its sweep

    def receive(self, lane: Lane, accept: Accept) -> None:
        _, reading = self._pairs[lane]
        with reading.makefile(encoding="utf-8", errors="replace") as lines:
            for line in lines:
                if words := line.split():
                    accept(words[0], words[1:])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for writing, reading in self._pairs.values():
            writing.close()
            reading.close()
