"""The table of results: one entry for each function through which a formula asks of a beam."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, PURE, RIGIDITY, Dimension
from grader.notation.tree import Call, Node, children, walk
from grader.results.entry import ArgumentWords, Result, SectionResult, Sign, Signature, WorkOrder
from grader.results.sections import SECTION_ENTRIES

if TYPE_CHECKING:
    from grader.solutions.steps.working import CurveName

_ALONG = Signature({"B": ("position",), "B, left": ("position", "side")}, takes_x=True)
_RANGE = Signature({"": (), "A, B": ("position", "position")}, is_range=True)
_GRID = Signature({"B, 4": ("position", "count")})

_UPWARD = Sign(("upward", "downward"), "up")
_RISING = replace(_UPWARD, follows_convention=True)
_TURNING = Sign(("counterclockwise", "clockwise"), "counterclockwise", follows_convention=True)
_SAGGING = Sign(("sagging", "hogging"), note="Sagging is positive.")
_SHEARING = Sign(note="Shear is positive where the forces to the left add up to an upward one.")
_REACTING = replace(_UPWARD, within="Reactions are positive upward and counterclockwise.")
_ABOVE = "positive where the beam lies above the tangent."
_ORDINALS = {"1": "first", "2": "second", "3": "third", "4": "fourth", "5": "fifth", "6": "sixth"}
_GREATEST = "maximum is the value of greatest size"


def _along(noun: str, w: ArgumentWords) -> str:
    inside = w.on("in" if noun in ("shear force", "bending moment", "axial force") else "of")
    noun = "vertical movement" if noun == "deflection" and w.member.startswith("column") else noun
    relation = f"just to the {w.side} of" if w.side else "at"
    return f"the {noun}{inside}" + (f" {relation} {w.places[0]}" if w.places[0] else "")


def _at_point(noun: str, w: ArgumentWords) -> str:
    grid = f" by finite differences with {w.count} equal segments" if w.count else ""
    return f"the {noun} at {w.places[0]}{w.on('of', unless=w.unique[0])}{grid}"


def _between(noun: str, w: ArgumentWords) -> str:
    return f"the {noun}" + (f" between {' and '.join(w.places)}" if w.places else "") + w.on("in")


def _curve(
    name: CurveName, dimension: Dimension, sign: Sign, letter: str, noun: str, order: WorkOrder
) -> Result:
    return Result(
        name=name,
        signature=_ALONG,
        dimension=dimension,
        sign=sign,
        letter=letter,
        noun=noun,
        phrase=_along,
        called=None if name == "load" else f"a {noun}",
        order=order,
        scale=name,
        value=lambda q, a: (
            q.value(name, a.places[0], a.side)
            if a.places
            else q.curve_over(name, a.stretch).function()
        ),
        worked=lambda f, a: (
            f.value(name, a.places[0], a.side) if a.places else f.function(name, a.stretch)
        ),
        check=None,
    )


def _maximum(name: CurveName) -> tuple[Result, Result]:
    """A curve's value of greatest size, and where that is."""
    size = replace(
        CURVES[name],
        name=f"max_{name}",
        signature=_RANGE,
        sign=replace(CURVES[name].sign, within=f"A {_GREATEST}, with its sign."),
        noun=f"maximum {CURVES[name].noun}",
        phrase=_between,
        maximum_of=name,
        value=lambda q, a: q.extreme(name, a.stretch).value,
        worked=lambda f, a: f.maximum(name, a.stretch)[0],
        check=lambda c, q, a: c.confirms_extreme(name, a.stretch, q.extreme(name, a.stretch)),
    )
    return size, replace(
        size,
        name=f"max_{name}_at",
        dimension=LENGTH,
        sign=Sign(note=f"The {_GREATEST}; of equal ones, take the leftmost."),
        letter="x",
        phrase=lambda noun, w: _between(f"distance from {w.start} to the point of {noun}", w),
        called="a position",
        is_position=True,
        value=lambda q, a: q.extreme(name, a.stretch).at,
        worked=lambda f, a: f.maximum(name, a.stretch)[1],
    )


def _greatest_moment(kind: str, sense: int) -> tuple[Result, Result]:
    """The greatest moment in sagging or in hogging, and where that is."""
    size, place = (
        replace(
            each,
            name=each.name.replace("moment", f"{kind}_moment"),
            noun=f"greatest {kind} moment",
            sense=sense,
            check=lambda c, q, a: c.confirms_extreme(
                "moment", a.stretch, q.greatest_moment(sense, a.stretch), sense
            ),
        )
        for each in _maximum("moment")
    )
    note = "Sagging is positive, so a hogging moment is negative."
    return replace(
        size,
        sign=replace(_SAGGING, note=note, within=note),
        value=lambda q, a: q.greatest_moment(sense, a.stretch).value,
        worked=lambda f, a: f.maximum("moment", a.stretch, sense)[0],
    ), replace(
        place,
        sign=Sign(note="Of equal moments, take the leftmost."),
        value=lambda q, a: q.greatest_moment(sense, a.stretch).at,
        worked=lambda f, a: f.maximum("moment", a.stretch, sense)[1],
    )


def _contraflexure(noun: str, w: ArgumentWords) -> str:
    ordinal = _ORDINALS.get(w.count or "1")
    which = f"the {ordinal} {noun}" if ordinal else f"{noun} number {w.count}"
    return f"the distance from {w.start} to {which}{w.on('in')}"


def _constant(name: CurveName) -> Result:
    """Of integration, in the equation for EI times a slope or a deflection."""
    form = (
        "Multiply the bending moment out in powers of $x$ before you integrate it. Use a Macaulay "
        "bracket, integrated as a whole, only for what starts part-way along the length in "
        "question."
    )
    return Result(
        name=f"{name}_constant",
        signature=_RANGE,
        dimension=RIGIDITY * CURVES[name].dimension,
        sign=Sign(note=form, within=form),
        letter="C",
        noun="constant of integration",
        phrase=lambda noun, w: (
            _between(f"{noun} (the term with no $x$) in $EI$ times the {name}", w)
            + f", with $x$ measured from {w.start}"
        ),
        order=CURVES[name].order,
        scale=None,
        value=lambda q, a: q.integration_constant(name, a.stretch),
        worked=lambda f, a: f.integration_constant(name, a.stretch),
        check=None,
    )


CURVES = {
    "load": _curve("load", INTENSITY, _UPWARD, "q", "load intensity", WorkOrder.LOAD),
    "shear": _curve("shear", FORCE, _SHEARING, "V", "shear force", WorkOrder.SHEAR),
    "moment": _curve("moment", MOMENT, _SAGGING, "M", "bending moment", WorkOrder.MOMENT),
    "slope": _curve("slope", PURE, _TURNING, "θ", "slope", WorkOrder.SLOPE),
    "deflection": _curve("deflection", LENGTH, _RISING, "y", "deflection", WorkOrder.DEFLECTION),
}
_REACTION = Result(
    name="reaction",
    signature=Signature({"B": ("position",)}),
    dimension=FORCE,
    sign=_REACTING,
    letter="R",
    noun="vertical reaction",
    phrase=_at_point,
    order=WorkOrder.REACTION,
    scale="shear",
    value=lambda q, a: q.reaction(a.places[0]).force,
    worked=lambda f, a: f.reaction(a.places[0], "vertical"),
    check=None,
)
_CURVATURE = replace(
    CURVES["moment"],
    name="curvature",
    dimension=PURE / LENGTH,
    letter="κ",
    noun="curvature",
    called="a curvature",
    scale="curvature",
    shows_rigidity=True,
    value=lambda q, a: (
        q.value("curvature", a.places[0], a.side)
        if a.places
        else q.curve_over("curvature", a.stretch).function()
    ),
    worked=lambda f, a: (
        f.curvature(a.places[0], a.side) if a.places else f.curvature_function(a.stretch)
    ),
    check=lambda c, q, a: c.confirms_curvature(q),
)
_RIGHTWARD = Sign(
    ("to the right", "to the left"),
    "right",
    within="Horizontal reactions and movements are positive to the right.",
)
_HORIZONTAL = (
    replace(
        _REACTION,
        name="horizontal_reaction",
        sign=_RIGHTWARD,
        letter="H",
        noun="horizontal reaction",
        scale="tension",
        is_horizontal=True,
        value=lambda q, a: q.horizontal_reaction(a.places[0]),
        worked=lambda f, a: f.horizontal_reaction(a.places[0]),
    ),
    replace(
        _curve("tension", FORCE, Sign(), "N", "axial force", WorkOrder.SHEAR),
        name="axial_force",
        sign=Sign(("tension", "compression"), "tension", within="Tension is positive."),
        called="an axial force",
        is_horizontal=True,
        worked=lambda f, a: (
            f.axial_force(a.places[0], a.side) if a.places else f.axial_force_function(a.stretch)
        ),
    ),
    replace(
        _REACTION,
        name="horizontal_deflection",
        dimension=LENGTH,
        sign=_RIGHTWARD,
        letter="u",
        noun="horizontal movement",
        order=WorkOrder.DEFLECTION,
        scale="rightward",
        is_horizontal=True,
        value=lambda q, a: q.horizontal_deflection(a.places[0]),
        worked=lambda f, a: f.horizontal_deflection(a.places[0]),
    ),
)
_ENTRIES = (
    *CURVES.values(),
    *_HORIZONTAL,
    _CURVATURE,
    replace(
        _CURVATURE,
        name="radius_of_curvature",
        signature=replace(_ALONG, takes_x=False),
        dimension=LENGTH,
        sign=Sign(is_size=True),
        letter="ρ",
        noun="radius of curvature",
        called="a radius",
        scale=None,
        value=lambda q, a: q.radius(a.places[0], a.side),
        worked=lambda f, a: f.radius(a.places[0], a.side),
    ),
    *_greatest_moment("sagging", 1),
    *_greatest_moment("hogging", -1),
    Result(
        name="contraflexure",
        signature=Signature({"": (), "2": ("count",)}),
        dimension=LENGTH,
        sign=Sign(note="That is where the bending moment changes sign. Count from the left."),
        letter="x",
        noun="point of contraflexure",
        phrase=_contraflexure,
        called="a position",
        order=WorkOrder.MOMENT,
        scale=None,
        is_position=True,
        value=lambda q, a: q.contraflexure(a.count, a.stretch),
        worked=lambda f, a: f.contraflexure(a.count, a.stretch),
        check=lambda c, q, a: c.confirms_contraflexure(
            a.count, a.stretch, q.contraflexure(a.count, a.stretch)
        ),
    ),
    Result(
        name="indeterminacy",
        signature=Signature({"": ()}, follows_over=False),
        dimension=PURE,
        sign=Sign(note="Count for vertical loads only. A determinate structure has 0."),
        letter="n",
        noun="degree of static indeterminacy",
        phrase=lambda noun, _: f"the {noun}",
        order=WorkOrder.LOAD,
        scale=None,
        is_count=True,
        plan=(
            "Counting",
            "Count the unknown reactions, and take away the equations that statics has for them.",
        ),
        value=lambda q, _: q.indeterminacy(),
        worked=lambda f, _: f.indeterminacy(),
        check=lambda c, q, _: c.confirms_redundants(q.indeterminacy()),
    ),
    Result(
        name="load_function",
        signature=Signature({"x": ("position",)}, takes_x=True),
        dimension=INTENSITY,
        sign=Sign(
            note="Upward loads and clockwise couples are positive. Include the reactions, with "
            "their values. A force is typed like <x-a>\\^-1 and a couple like <x-a>\\^-2."
        ),
        letter="q",
        noun="load function",
        phrase=lambda noun, w: f"the {noun}{w.on('of')} in singularity brackets",
        order=WorkOrder.SHEAR,
        scale=None,
        value=lambda q, a: q.load_function(a.places, a.stretch),
        worked=lambda f, a: f.load_function(a.stretch),
        check=None,
    ),
    _constant("slope"),
    _constant("deflection"),
    replace(_REACTION, called="a reaction"),
    replace(
        _REACTION,
        name="reaction_moment",
        dimension=MOMENT,
        sign=replace(_TURNING, follows_convention=False, within=_REACTING.within),
        letter="C",
        noun="reaction moment",
        scale="moment",
        value=lambda q, a: q.reaction(a.places[0]).moment,
        worked=lambda f, a: f.reaction(a.places[0], "turn"),
    ),
    replace(
        _REACTION,
        name="link_force",
        letter="F",
        noun="vertical force that the connection",
        phrase=lambda noun, w: f"the {noun} at {w.places[0]} applies to {w.member}",
        always_names_member=True,
        value=lambda q, a: q.link_force(a.places[0]),
        worked=lambda f, a: f.link_force(a.places[0]),
    ),
    replace(
        _REACTION,
        name="ground_pressure",
        signature=Signature({"": ()}),
        dimension=INTENSITY,
        sign=_UPWARD,
        letter="q",
        noun="load per unit length that the ground applies",
        phrase=lambda noun, w: f"the {noun} to the beam",
        scale="load",
        value=lambda q, a: q.ground_pressure(),
        worked=lambda f, a: f.ground_pressure(),
    ),
    replace(
        _REACTION,
        name="fd_reaction",
        signature=_GRID,
        method="finite-differences",
        value=lambda q, a: q.fd_reaction(a.places[0], a.count),
        worked=lambda f, a: f.reaction(a.places[0], "vertical", a.count),
    ),
    replace(
        CURVES["deflection"],
        name="fd_deflection",
        signature=_GRID,
        phrase=_at_point,
        called=None,
        method="finite-differences",
        value=lambda q, a: q.fd_deflection(a.places[0], a.count),
        worked=lambda f, a: f.grid_deflection(a.places[0], a.count),
    ),
    Result(
        name="tangential_deviation",
        signature=Signature({"B, A": ("position", "position")}, takes_x=True),
        dimension=LENGTH,
        sign=Sign(
            ("above the tangent", "below the tangent"),
            "up",
            note=f"It is {_ABOVE}",
            within=f"A deviation is {_ABOVE}",
        ),
        letter="t",
        noun="deviation",
        phrase=lambda noun, w: (
            f"the {noun} of {w.places[0] or 'the beam'} from the tangent at {w.places[1]}"
            + w.on("of", unless=w.unique[0])
        ),
        order=WorkOrder.DEFLECTION,
        method="moment-area",
        scale="deflection",
        value=lambda q, a: q.tangential_deviation(*a.places),
        worked=lambda f, a: f.deviation(*a.places),
        check=None,
    ),
    Result(
        name="strain_energy",
        signature=replace(_RANGE, follows_over=False),
        dimension=MOMENT,
        sign=Sign(),
        letter="U",
        noun="strain energy of bending",
        phrase=_between,
        called="an energy",
        order=WorkOrder.DEFLECTION,
        method="energy",
        scale=None,
        value=lambda q, a: q.strain_energy(a.stretch),
        worked=lambda f, a: f.strain_energy(a.stretch),
        check=lambda c, q, a: c.confirms_integral(
            lambda s: s.moment**2 / s.EI / 2, a.stretch, q.strain_energy(a.stretch)
        ),
    ),
    Result(
        name="shortening",
        signature=_RANGE,
        dimension=LENGTH,
        sign=Sign(),
        letter="λ",
        noun="distance by which bending draws",
        phrase=lambda noun, w: (
            f"the {noun} {' and '.join(w.places) or 'the ends'}"
            f"{w.on('of', unless=bool(w.unique) and all(w.unique))} together"
        ),
        order=WorkOrder.DEFLECTION,
        scale=None,
        value=lambda q, a: q.shortening(a.stretch),
        worked=lambda f, a: f.shortening(a.stretch),
        check=lambda c, q, a: c.confirms_integral(
            lambda s: s.slope**2 / 2, a.stretch, q.shortening(a.stretch)
        ),
    ),
    *(*_maximum("shear"), *_maximum("moment"), *_maximum("slope"), *_maximum("deflection")),
)
RESULTS: dict[str, Result | SectionResult] = {entry.name: entry for entry in _ENTRIES}
RESULTS |= {entry.name: entry for entry in SECTION_ENTRIES}


def result_calls(node: Node) -> list[Call]:
    return [part for part in walk(node) if isinstance(part, Call) and part.function in RESULTS]


def result_of(node: Node) -> Result | SectionResult | None:
    return RESULTS.get(node.function) if isinstance(node, Call) else None


def is_property(node: Node) -> bool:
    """Whether it is a call such as `area()`, which needs nothing of the beam."""
    entry = result_of(node)
    return isinstance(entry, SectionResult) and not (entry.peak or children(node))
