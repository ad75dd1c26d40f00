"""Round numbers and ranges, and the value proposed for each thing that needs one."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from grader.builder.model.draft import Draft, EditRefused
from grader.notation.dimensions import LENGTH, Unit
from grader.notation.errors import NotationError
from grader.notation.reading.formulas import read_quantity
from grader.notation.units.spelling import is_customary, parse_unit

System = Literal["SI", "US"]

_FEWEST_STEPS = 6


@dataclass(frozen=True)
class Proposal:
    names: str
    """For its parameter, the best first."""
    SI: str
    US: str
    """Each is `value unit`, or `min max step unit`."""

    def entry(self, system: System) -> Any:
        *numbers, unit = (self.SI if system == "SI" else self.US).split()
        if len(numbers) == 1:
            return f"{numbers[0]} {unit}"
        return dict(zip(("min", "max", "step"), numbers, strict=True)) | {"unit": unit}


# Sized together: with these, a cantilever under a force and a uniform load turns less than 0.1 rad.
PROPOSALS = {
    "length": Proposal("L", "4 8 0.5 m", "12 24 1 ft"),
    "position": Proposal("a b c d f g", "2 m", "6 ft"),
    "EI": Proposal("EI", "60 MN*m^2", "120000 kip*ft^2"),
    "E": Proposal("E", "200 GPa", "29000 ksi"),
    "force": Proposal("P", "10 40 2 kN", "2 9 0.5 kip"),
    "couple": Proposal("M0", "10 40 2 kN*m", "8 30 2 kip*ft"),
    "distributed": Proposal("w", "4 12 1 kN/m", "0.3 0.9 0.05 kip/ft"),
    "angle": Proposal("theta", "25 65 5 deg", "25 65 5 deg"),
    "settlement": Proposal("Delta", "4 12 1 mm", "0.2 0.5 0.05 in"),
    "gap": Proposal("g", "0.5 mm", "0.02 in"),
    "stiffness": Proposal("k", "1000 4000 500 kN/m", "6 24 2 kip/in"),
    "rotational_stiffness": Proposal("k_r", "10000 40000 5000 kN*m", "8000 30000 2000 kip*ft"),
    "rotation": Proposal("phi", "0.001 0.003 0.0005 rad", "0.001 0.003 0.0005 rad"),
    "EA": Proposal("EA", "20000 kN", "4500 kip"),
    "height": Proposal("H", "3 m", "10 ft"),
    "alpha": Proposal("alpha", "1.2e-5 1/K", "6.5e-6 1/degF"),
    "temperature_change": Proposal("T", "20 50 5 K", "40 90 10 degF"),
    "top": Proposal("T1", "5 15 1 K", "10 30 2 degF"),
    "bottom": Proposal("T2", "30 50 2 K", "50 90 5 degF"),
    "depth": Proposal("h", "300 mm", "12 in"),
}


def propose(draft: Draft, role: str) -> str:
    """Adds a parameter, and gives its name."""
    name = draft.free_name(PROPOSALS[role].names)
    draft.put(("parameters", name), PROPOSALS[role].entry(system_of(draft)))
    return name


def system_of(draft: Draft) -> System:
    """That of the first length in the template."""
    for key in ("parameters", "beam", "cross_section"):
        for path, text in draft.texts(key):
            found = quantity(f"1 {text}" if path[-1] == "unit" else text)
            if found and found[1].dimension == LENGTH:
                return "US" if is_customary(found[1]) else "SI"
    return "SI"


@lru_cache(maxsize=1024)
def quantity(text: str) -> tuple[float, Unit] | None:
    if not text.lstrip("+-.")[:1].isdigit():
        return None
    try:
        amount, unit = read_quantity(text)
        return float(amount), unit
    except (NotationError, OverflowError):
        return None


def typed_unit(text: str) -> Unit:
    try:
        return parse_unit(text)
    except NotationError as error:
        raise EditRefused(error.message) from None


def number_text(value: float) -> str:
    return f"{value:.12g}"


def rounded(value: float, figures: int = 2) -> float:
    return float(f"{value:.{figures}g}")


def round_step(most: float) -> float:
    """The largest of 1, 2, 5, 10 and so on that is no more than `most`."""
    power = 10.0 ** math.floor(math.log10(most) + 1e-9)
    return next(digit * power for digit in (5, 2, 1) if digit * power <= most * (1 + 1e-9))


def step_between(least: float, most: float) -> float:
    """A round step that gives several values, and reaches `most` if one can."""
    if most <= least:
        return 1.0
    first = step = round_step((most - least) / _FEWEST_STEPS)
    for _ in range(4):
        if reaches(least, most, step):
            return step
        step = round_step(step * 0.99)
    return first


def reaches(least: float, most: float, step: float) -> bool:
    steps = (most - least) / step
    return abs(steps - round(steps)) < 1e-6


def range_entry(least: float, most: float, step: float) -> dict[str, str]:
    return {"min": number_text(least), "max": number_text(most), "step": number_text(step)}


def range_around(value: float) -> dict[str, str]:
    """About a quarter either way, and never through zero."""
    if not value:
        return range_entry(1, 5, 1)
    step = round_step(abs(value) / 8)
    middle, reach = round(value / step), max(2, round(abs(value) / 4 / step))
    return range_entry((middle - reach) * step, (middle + reach) * step, step)
