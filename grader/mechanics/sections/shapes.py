"""The standard shapes: the sizes that each needs, their limits, and the bands that make it up."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.mechanics.model.cross_section import ShapeName
from grader.mechanics.sections.bands import Band, Disc, Trapezoid

Sizes = Mapping[str, Scalar]


@dataclass(frozen=True)
class Limit:
    """`count` times one size must fit within another."""

    count: int
    size: str
    within: str
    complaint: str
    may_fill: bool = False


@dataclass(frozen=True)
class Shape:
    noun: str
    sizes: tuple[str, ...]
    bands: Callable[[Sizes], list[Band]]
    """From the bottom up, with the underside at zero and the centre line at zero."""
    limits: tuple[Limit, ...] = ()

    @property
    def height(self) -> str:
        """The size that is its overall height."""
        return "depth" if "depth" in self.sizes else "diameter"


def _plate(name: str, low: Scalar, high: Scalar, width: Scalar) -> Trapezoid:
    return Trapezoid(name, low, high, ZERO, False, width, width)


def _flanged(s: Sizes, webs: int, flanges: int) -> list[Band]:
    width, depth, flange = s["width"], s["depth"], s["flange"]
    web = _plate("web", flange if flanges == 2 else ZERO, depth - flange, s["web"])
    reach = (width - s["web"]) / 2
    upright = [web] if webs == 1 else [replace(web, offset=-reach), replace(web, offset=reach)]
    lower = [_plate("flange", ZERO, flange, width)] if flanges == 2 else []
    return [*lower, *upright, _plate("flange", depth - flange, depth, width)]


def _flanged_shape(noun: str, webs: int, flanges: int) -> Shape:
    across = "its web is wider than its flange" if webs == 1 else "its two webs meet"
    down = "its flange leaves no room for a web" if flanges == 1 else "its two flanges meet"
    return Shape(
        noun,
        ("width", "depth", "web", "flange"),
        lambda s: _flanged(s, webs, flanges),
        (Limit(webs, "web", "width", across, webs == 1), Limit(flanges, "flange", "depth", down)),
    )


def _tube(s: Sizes) -> list[Band]:
    diameter, wall = s["diameter"], s["thickness"]
    outside = Disc("circle", ZERO, diameter, ZERO, False)
    return [outside, Disc("bore", wall, diameter - wall, ZERO, True)]


SHAPES: dict[ShapeName, Shape] = {
    "rectangle": Shape(
        "rectangle",
        ("width", "depth"),
        lambda s: [_plate("rectangle", ZERO, s["depth"], s["width"])],
    ),
    "triangle": Shape(
        "triangle",
        ("width", "depth"),
        lambda s: [Trapezoid("triangle", ZERO, s["depth"], ZERO, False, s["width"], ZERO)],
    ),
    "circle": Shape(
        "circle", ("diameter",), lambda s: [Disc("circle", ZERO, s["diameter"], ZERO, False)]
    ),
    "tube": Shape(
        "tube",
        ("diameter", "thickness"),
        _tube,
        (Limit(2, "thickness", "diameter", "its wall leaves no bore"),),
    ),
    "i": _flanged_shape("I-section", webs=1, flanges=2),
    "box": _flanged_shape("box", webs=2, flanges=2),
    "tee": _flanged_shape("tee", webs=1, flanges=1),
    "channel": _flanged_shape("channel", webs=2, flanges=1),
}
