"""Generate, solve and mark problems on the slope and deflection of beams.

Only the names exported here are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grader.authoring.faults import TemplateError
    from grader.authoring.feedback import FeedbackPolicy
    from grader.authoring.loading import load_template
    from grader.marking.cases import check

__all__ = ["FeedbackPolicy", "TemplateError", "check", "load_template"]

# Loaded on first use, so that `grader --help` does not wait for SymPy.
_HOMES = {
    "FeedbackPolicy": "grader.authoring.feedback",
    "TemplateError": "grader.authoring.faults",
    "check": "grader.marking.cases",
    "load_template": "grader.authoring.loading",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
