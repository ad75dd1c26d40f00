"""Files that tell how each lane is doing, so that a worker with no port can be checked."""

import socket
import time
from contextlib import suppress
from pathlib import Path

from grader.data_folder import HEARTBEATS_NAME
from grader.jobs.job import Lane
from grader.settings import Settings

_SILENCE_SECONDS = 60
# One death is forgiven. Two this close together count against a lane until it has stayed up.
_BETWEEN_DEATHS_SECONDS = 60
_RECOVERY_SECONDS = 30


class Heartbeat:
    """The lane beats as it sweeps. Its supervisor notes deaths, since a new lane beats at once."""

    def __init__(self, data_dir: Path, lane: Lane, host: str | None = None) -> None:
        # Containers and machines may share the folder.
        name = f"{host or socket.gethostname()}-{lane}"
        self._file = data_dir.expanduser() / HEARTBEATS_NAME / name
        # Only their times are used, which can be set on a full disk.
        self._last_death = self._file.with_name(f"{name}.died")
        self._death_before = self._file.with_name(f"{name}.died-before")

    def beat(self) -> None:
        _touch(self._file)

    def note_death(self) -> None:
        with suppress(OSError):
            self._last_death.replace(self._death_before)
        _touch(self._last_death)

    def forget(self) -> None:
        for file in (self._file, self._last_death, self._death_before):
            with suppress(OSError):
                file.unlink()

    def is_within(self, seconds: float) -> bool:
        return _age(self._file) < seconds

    def keeps_dying(self) -> bool:
        last = _age(self._last_death)
        return (
            last < _RECOVERY_SECONDS and _age(self._death_before) < last + _BETWEEN_DEATHS_SECONDS
        )


def trouble_with_lanes(settings: Settings, host: str | None = None) -> str | None:
    """What is wrong with a machine's lanes; by default, this one's."""
    hearts = {lane: Heartbeat(settings.data_dir, lane, host) for lane in Lane}
    if dying := [lane for lane, heart in hearts.items() if heart.keeps_dying()]:
        return f"These processes keep dying: {', '.join(dying)}."
    seconds = _SILENCE_SECONDS + settings.sweep_seconds
    if silent := [lane for lane, heart in hearts.items() if not heart.is_within(seconds)]:
        return f"No sign of life from: {', '.join(silent)}."
    return None


def recent_hosts(settings: Settings) -> list[str]:
    """The machines whose lanes have lately lived or died in this data folder."""
    files = (settings.data_folder / HEARTBEATS_NAME).glob("*-*")
    recent = [file for file in files if _age(file) < _SILENCE_SECONDS + settings.sweep_seconds]
    return sorted({file.name.removesuffix("-before").rpartition("-")[0] for file in recent})


def _touch(file: Path) -> None:
    with suppress(OSError):  # a full or read-only disk must not stop the marking
        for folder in (file.parent.parent, file.parent):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        file.touch()


def _age(file: Path) -> float:
    try:
        return time.time() - file.stat().st_mtime
    except OSError:
        return float("inf")
