"""A line of a regrade's preview. Reading one loads none of the solver."""

from dataclasses import dataclass


@dataclass(frozen=True)
class GivenChange:
    name: str
    """Of the parameter, or the place in the template where the quantity is written."""
    before: str | None
    """Unset for one that is new."""
    after: str | None
    """Unset for one that is gone."""
    kept: bool
    """Whether students who already have the problem keep the value that they had."""
