"""Loads the slow libraries once, before the processes that need them are forked.

They then share the memory, and the first student of the day does not wait for SymPy.
"""

from importlib import import_module

from grader.jobs.supervisor import START_METHOD

_USED_LAZILY = (
    "grader.authoring.feedback",
    "grader.authoring.presentation",
    "grader.authoring.template",
)


def preload() -> None:
    if START_METHOD == "fork":
        for module in _USED_LAZILY:
            import_module(module)
