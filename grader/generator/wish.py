"""What may be asked of the generator, and which requests cannot be met. It loads no solver."""

from dataclasses import dataclass
from typing import Literal, get_args

from grader.generator.methods import METHODS
from grader.templates.faults import suggestion

BeamKind = Literal["cantilever", "simple", "overhang", "indeterminate", "continuous"]
UnitSystem = Literal["si", "us"]

TOPICS: dict[BeamKind, str] = {
    "cantilever": "cantilevers",
    "simple": "simple spans",
    "overhang": "overhangs",
    "indeterminate": "indeterminate beams",
    "continuous": "continuous beams",
}
"""The bank's topic for each kind."""
DIFFICULTIES = (1, 2, 3)
UNIT_SYSTEMS: tuple[UnitSystem, ...] = get_args(UnitSystem)
REDUNDANT_KINDS: tuple[BeamKind, ...] = ("indeterminate", "continuous")


class ImpossibleWish(ValueError):
    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class Wish:
    """Whatever is left unset is drawn."""

    kind: BeamKind | None = None
    method: str | None = None
    difficulty: int | None = None
    units: UnitSystem = "si"

    def __post_init__(self) -> None:
        _require_among("kind", self.kind, (None, *TOPICS))
        _require_among("method", self.method, (None, *METHODS))
        _require_among("difficulty", self.difficulty, (None, *DIFFICULTIES))
        _require_among("units", self.units, UNIT_SYSTEMS)
        if self.kind and self.method and self.kind not in kinds_for(self.method):
            raise ImpossibleWish(
                f"The method `{self.method}` is for beams with redundant supports, and a beam of "
                f"kind `{self.kind}` is statically determinate. Choose the kind `indeterminate` "
                "or `continuous`, or another method.",
                "method",
            )


def kinds_for(method: str | None) -> tuple[BeamKind, ...]:
    return REDUNDANT_KINDS if method and METHODS[method].needs_redundants else tuple(TOPICS)


def _require_among(field: str, value: object, allowed: tuple[object, ...]) -> None:
    if value not in allowed:
        names = [str(each) for each in allowed if each is not None]
        typed = str(value)[:40]
        advice = suggestion(typed, names)
        end = "" if advice.endswith("?") else "."
        raise ImpossibleWish(f"`{typed}` is not a choice of {field}{advice}{end}", field)
