"""Loads the slow libraries once, before the processes that need them are forked.

They then share the memory, and the first student of the day does not wait for SymPy.
"""

import ctypes
import platform
import sys
from importlib import import_module

from grader.jobs.supervisor import START_METHOD

_USED_LAZILY = (
    "grader.feedback",
    "grader.presenting.present",
    "grader.worked",
    "grader.template_loader",
)
# Libraries that load these if they are installed, for features that we do not use.
_SPARED = {"pint": ("numpy", "scipy"), "httpx": ("httpx._main",)}
_M_ARENA_MAX = -8


def preload() -> None:
    """Call it before importing the rest of the product."""
    if START_METHOD == "fork":
        _keep_processes_small()
        for module in _USED_LAZILY:
            import_module(module)


def _keep_processes_small() -> None:
    for library, extras in _SPARED.items():
        _import_without(library, extras)
    if platform.libc_ver()[0] == "glibc":
        # By default each thread gets a heap of its own, and keeps the most that it ever needed.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _import_without(library: str, extras: tuple[str, ...]) -> None:
    hidden = [name for name in extras if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]  # None stops an import
    try:
        import_module(library)
    finally:
        for name in hidden:
            del sys.modules[name]
