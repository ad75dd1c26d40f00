"""The methods by name, and the choice of one that fits."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from grader.solutions.equilibrium import Equilibrium
from grader.solutions.macaulay import Macaulay
from grader.solutions.method import Method
from grader.solutions.model import Model

GRID = "finite-differences"
GENERAL = "macaulay"
"""The method that takes any structure."""

EXACT: dict[str, type[Method]] = {
    "macaulay": Macaulay,
}
NAMES = (*EXACT, GRID)


def obstacles(model: Model) -> dict[str, str | None]:
    equilibrium = Equilibrium(model)
    return {name: method.obstacle(model, equilibrium) for name, method in EXACT.items()}


def preferences(model: Model, asked: Collection[str]) -> Iterator[str]:
    """What a teacher would reach for, best first. `asked` are the functions in the questions."""
    yield GENERAL
