"""Loads the slow libraries once, before the processes that need them are forked.

They then share the memory, and the first student of the day does not wait for SymPy.
"""

import ctypes
import os
import platform
from importlib import import_module

from grader.jobs.supervisor import START_METHOD

_USED_LAZILY = (
    "grader.authoring.feedback",
    "grader.authoring.presentation",
    "grader.authoring.teaching",
    "grader.authoring.template",
)
_M_ARENA_MAX = -8


def preload() -> None:
    if START_METHOD == "fork":
        _keep_processes_small()
        for module in _USED_LAZILY:
            import_module(module)


def _keep_processes_small() -> None:
    # Our matrices are tiny, and a process that is about to fork should have no threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if platform.libc_ver()[0] == "glibc":
        # By default each thread gets a heap of its own, and keeps the most that it ever needed.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
