"""The consistent sets of units in which a student's bare numbers may be."""

from dataclasses import dataclass
from functools import cache

from grader.notation.dimensions import Dimension
from grader.notation.units.spelling import is_customary, parse_unit

_METRIC: tuple[tuple[str, str], ...] = (("kN", "m"), ("N", "m"), ("N", "mm"), ("kN", "mm"))
_CUSTOMARY = (("kip", "ft"), ("kip", "in"), ("lbf", "ft"), ("lbf", "in"))


@dataclass(frozen=True)
class UnitSet:
    force: float
    length: float

    def size(self, dimension: Dimension) -> float:
        """In SI, of this set's unit for the dimension."""
        return float(self.force ** float(dimension.force) * self.length ** float(dimension.length))


@cache
def unit_sets(force: str, length: str) -> tuple[UnitSet, ...]:
    """The template's own set first."""
    usual = _CUSTOMARY if is_customary(parse_unit(length)) else _METRIC
    if length == "cm":
        usual += (("N", "cm"), ("kN", "cm"))
    pairs = ((force, length), *usual)
    return tuple(dict.fromkeys(UnitSet(parse_unit(f).size, parse_unit(s).size) for f, s in pairs))
