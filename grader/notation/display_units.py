"""The units in which values are shown: the author's own, and those that go with them."""

from collections.abc import Iterable
from dataclasses import dataclass

from grader.notation.dimensions import LENGTH, PURE, Dimension, Unit
from grader.notation.units.spelling import fine_length, is_customary, parse_unit

_US_LENGTHS = ("ft", "in", "yd")


def composed(dimension: Dimension, force: str, length: str) -> Unit:
    """The unit of a dimension in a system of these two, seconds and kelvins."""
    powers = {
        force: dimension.force,
        length: dimension.length,
        "s": dimension.time,
        "K": dimension.temperature,
    }

    def raised(base: str, power: object) -> str:
        text = str(power)
        return base if power == 1 else f"{base}^({text})" if "/" in text else f"{base}^{text}"

    above = "*".join(raised(base, power) for base, power in powers.items() if power > 0)
    below = "".join("/" + raised(base, -power) for base, power in powers.items() if power < 0)
    return parse_unit(above + below if above or not below else "1" + below)


def diagram_unit(quantity: str, ordinary: Unit) -> Unit:
    """For a curve such as `slope`. `ordinary` is the unit of other values of its dimension."""
    if quantity in ("deflection", "sway"):
        return fine_length(ordinary)
    return parse_unit("rad") if quantity == "slope" else ordinary


@dataclass(frozen=True)
class DisplayUnits:
    force: str
    length: str
    written: dict[Dimension, Unit]

    @classmethod
    def from_written(cls, units: Iterable[Unit]) -> "DisplayUnits":
        """`units` are those that the author wrote, the most telling first."""
        written: dict[Dimension, Unit] = {}
        for unit in units:
            written.setdefault(unit.dimension, unit)
        written.pop(PURE, None)
        length = _working_length(written)
        forces = ("kip", "lbf") if is_customary(length) else ("kN", "N")
        loads = sorted(
            (unit for unit in written.values() if unit.dimension.force == 1),
            key=lambda unit: abs(float(unit.dimension.length)),
        )
        for unit in loads:
            for force in forces:
                if unit.factor == parse_unit(force).factor * length.factor**unit.dimension.length:
                    return cls(force, length.text, written)
        return cls(forces[0], length.text, written)

    def unit_for(self, dimension: Dimension) -> Unit:
        return self.written.get(dimension) or composed(dimension, self.force, self.length)

    @property
    def working(self) -> tuple[str, str]:
        """The force and the length in which a solution's equations are written."""
        forces = [unit.text for unit in self.written.values() if unit.dimension.force == 1]
        small = {"kN": "N", "kip": "lbf"}.get(self.force)
        is_light = bool(forces) and forces[0].split("*")[0].split("/")[0].strip() == small
        return small if small and is_light else self.force, self.length


def _working_length(written: dict[Dimension, Unit]) -> Unit:
    """A US length goes by its symbol, since `kip*feet` and `kip*'` make poor units."""
    length = written.get(LENGTH)
    if length is None:
        mechanical = [unit for dimension, unit in written.items() if dimension.force]
        return parse_unit("in" if mechanical and all(map(is_customary, mechanical)) else "m")
    if not is_customary(length):
        return length
    symbols = map(parse_unit, _US_LENGTHS)
    return min(symbols, key=lambda symbol: abs(symbol.factor - length.factor))
