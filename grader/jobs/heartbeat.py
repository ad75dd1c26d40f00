"""A file that each lane touches as it sweeps, so that a worker with no port can be checked."""

import socket
import time
from contextlib import suppress
from pathlib import Path

from grader.jobs.job import Lane


class Heartbeat:
    def __init__(self, data_dir: Path, lane: Lane) -> None:
        # Containers and machines may share the folder.
        self._file = data_dir.expanduser() / "heartbeats" / f"{socket.gethostname()}-{lane}"

    def beat(self) -> None:
        with suppress(OSError):  # a full or read-only disk must not stop the marking
            for folder in (self._file.parent.parent, self._file.parent):
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._file.touch()

    def is_within(self, seconds: float) -> bool:
        try:
            return time.time() - self._file.stat().st_mtime < seconds
        except OSError:
            return False
