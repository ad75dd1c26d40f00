"""The functions through which a formula asks about the structure."""

from dataclasses import dataclass
from typing import Literal

from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, PURE, Dimension
from grader.notation.tree import Call, Node, walk

Argument = Literal["position", "side", "count"]


@dataclass(frozen=True)
class Signature:
    dimension: Dimension
    forms: tuple[tuple[Argument, ...], ...]
    example: str
    quantity: str | None = None
    """The curve that it reads, if it reads just one."""


def _along(name: str, dimension: Dimension) -> Signature:
    forms: tuple[tuple[Argument, ...], ...] = (("position",), ("position", "side"))
    return Signature(dimension, forms, f"{name}(B) or {name}(B, left)", name)


def _at(name: str, dimension: Dimension) -> Signature:
    return Signature(dimension, (("position",),), f"{name}(B)")


def _whole(name: str, dimension: Dimension, quantity: str | None = None) -> Signature:
    return Signature(
        dimension, ((), ("position", "position")), f"{name}() or {name}(A, B)", quantity
    )


CURVES = {"load": INTENSITY, "shear": FORCE, "moment": MOMENT, "slope": PURE, "deflection": LENGTH}
_WITH_MAXIMA = [name for name in CURVES if name != "load"]

RESULTS: dict[str, Signature] = {
    **{name: _along(name, dimension) for name, dimension in CURVES.items()},
    **{f"max_{name}": _whole(f"max_{name}", CURVES[name], name) for name in _WITH_MAXIMA},
    **{f"max_{name}_at": _whole(f"max_{name}_at", LENGTH, name) for name in _WITH_MAXIMA},
    "reaction": _at("reaction", FORCE),
    "reaction_moment": _at("reaction_moment", MOMENT),
    "link_force": _at("link_force", FORCE),
    "tangential_deviation": Signature(
        LENGTH, (("position", "position"),), "tangential_deviation(B, A)"
    ),
    "strain_energy": _whole("strain_energy", MOMENT),
    "shortening": _whole("shortening", LENGTH),
    "fd_deflection": Signature(LENGTH, (("position", "count"),), "fd_deflection(B, 4)"),
    "fd_reaction": Signature(FORCE, (("position", "count"),), "fd_reaction(B, 4)"),
}
SIDES = ("left", "right")


def result_calls(node: Node) -> list[Call]:
    return [part for part in walk(node) if isinstance(part, Call) and part.function in RESULTS]
