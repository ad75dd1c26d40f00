"""A cross-section as its author describes it. Values are exact expressions in N and m."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from sympy import Expr, S

ShapeName = Literal["rectangle", "triangle", "circle", "tube", "i", "box", "tee", "channel"]


@dataclass(frozen=True)
class Profile:
    """A row of the table of rolled sections, in the table's own units."""

    name: str
    unit: Literal["mm", "in"]
    mass: Fraction
    """In kg/m beside mm, and in lb/ft beside in."""
    depth: Fraction
    width: Fraction
    web: Fraction
    flange: Fraction
    area: Fraction
    I: Fraction
    S: Fraction

    @property
    def metres(self) -> Fraction:
        """The size of its unit of length."""
        return Fraction(1, 1000) if self.unit == "mm" else Fraction(254, 10_000)

    @property
    def mass_unit(self) -> str:
        return "kg/m" if self.unit == "mm" else "lb/ft"

    @property
    def kg_per_metre(self) -> Fraction:
        return self.mass if self.unit == "mm" else self.mass * Fraction(45_359_237, 30_480_000)


@dataclass(frozen=True)
class SectionPart:
    shape: ShapeName
    sizes: Mapping[str, Expr]
    """By the template's keys, such as `width`."""
    bottom: Expr = S.Zero
    offset: Expr = S.Zero
    flip: bool = False
    hole: bool = False
    E: Expr | None = None
    profile: Profile | None = None
    """A rolled section is an `i` whose area, I and S are the table's."""
    origin: tuple[str | int, ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class CrossSection:
    parts: tuple[SectionPart, ...]
    moment: Expr | None = None
    shear: Expr | None = None
    """These two act on a section that belongs to no beam."""
    origin: tuple[str | int, ...] = field(default=(), compare=False)

    @property
    def profile(self) -> Profile | None:
        """The rolled section, if that is all there is."""
        return self.parts[0].profile if len(self.parts) == 1 else None

    @property
    def modulus(self) -> Expr | None:
        """That of the material to which the section is transformed, if its parts have their own."""
        return next((part.E for part in self.parts if not part.hole), None)
