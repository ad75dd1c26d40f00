"""Generate, solve and mark problems on beams.

Only the names exported here are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grader.feedback import FeedbackPolicy
    from grader.marking.without_template import check
    from grader.template_loader import load_template
    from grader.templates.faults import TemplateError

__all__ = ["FeedbackPolicy", "TemplateError", "check", "load_template"]

# Loaded on first use, so that `grader --help` does not wait for SymPy.
_HOMES = {
    "FeedbackPolicy": "grader.feedback",
    "TemplateError": "grader.templates.faults",
    "check": "grader.marking.without_template",
    "load_template": "grader.template_loader",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
