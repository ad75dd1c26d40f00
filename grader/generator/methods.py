"""The problems that suit each method of solution, as a teacher would set them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Teaching:
    instruction: str
    """Completes "Use ..."."""
    needs_redundants: bool = False
    gives_curve: bool = False
    """Whether it yields the whole curve, so that a maximum can be asked for."""
    takes_steps: bool = False
    takes_ramps: bool = True
    on_grid: bool = False
    most_loads: int = 4


METHODS = {
    "integration": Teaching("double integration", gives_curve=True, most_loads=3),
    "load-integration": Teaching("integration from the load", gives_curve=True, most_loads=3),
    "macaulay": Teaching("Macaulay's method", gives_curve=True),
    "superposition": Teaching("superposition"),
    "rigidized-parts": Teaching("superposition, bending one part at a time", takes_steps=True),
    "moment-area": Teaching("the moment-area theorems", takes_steps=True, takes_ramps=False),
    "compatibility": Teaching("the method of compatibility", needs_redundants=True),
    "three-moment": Teaching("the three-moment equation", needs_redundants=True, takes_steps=True),
    "finite-differences": Teaching("central differences", on_grid=True),
    "energy": Teaching("Castigliano's theorem", takes_steps=True),
    "reciprocity": Teaching("the reciprocal theorem", takes_ramps=False),
    "conjugate-beam": Teaching("the conjugate-beam method", takes_steps=True, takes_ramps=False),
    "unit-load": Teaching("the unit-load method", takes_steps=True),
}

_DETERMINATE = ("macaulay", "superposition", "moment-area", "conjugate-beam", "unit-load")
USUAL_METHODS = {
    "cantilever": (*_DETERMINATE, "integration", "superposition"),
    "simple": (*_DETERMINATE, "macaulay", "energy"),
    "overhang": (*_DETERMINATE, "macaulay", "energy"),
    "indeterminate": ("compatibility", "compatibility", "macaulay", "superposition"),
    "continuous": ("three-moment", "three-moment", "three-moment", "compatibility"),
}
"""By kind of beam, those drawn from when no method is asked for. A repeat adds weight."""
