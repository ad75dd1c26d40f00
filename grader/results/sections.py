"""The results that a formula may ask of a cross-section: its properties and its stresses."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import ZERO, Scalar, exact
from grader.notation.dimensions import INTENSITY, LENGTH, STRESS
from grader.results.entry import (
    Argument,
    Arguments,
    ArgumentWords,
    SectionResult,
    Sign,
    Signature,
    WorkOrder,
)

if TYPE_CHECKING:
    from grader.mechanics.second_solver.sections import SecondStresses, SlicedSection
    from grader.mechanics.sections.geometry import Geometry
    from grader.mechanics.sections.stresses import PeakKind
    from grader.solutions.results import Named
    from grader.solutions.sections.findings import SectionFindings

FACES = ("top", "bottom")
"""Written with no brackets, as heights."""
HEIGHT_NOUNS = {"top": "the top", "bottom": "the underside", "centroid": "the neutral axis"}

_Forms = dict[str, tuple[Argument, ...]]
_PLACED: _Forms = {"B": ("position",), "B, left": ("position", "side")}
_AT_HEIGHT: _Forms = {f"top, {example}": ("height", *form) for example, form in _PLACED.items()}
_IN_PART: _Forms = {f"{example}, 2": (*form, "part") for example, form in _AT_HEIGHT.items()}
_HEIGHT: _Forms = {"top": ("height",)}
_PROPERTY = Signature({"": (), **_PLACED}, alone={"": ()})
_RANGE = Signature({"": (), "A, B": ("position", "position")}, is_range=True, alone={"": ()})

_SIZE = Sign(is_size=True)
_TENSION = "Tension is positive."


def _where(w: ArgumentWords) -> str:
    if not w.places:
        return ""
    relation = f"just to the {w.side} of" if w.side else "at"
    return f" {relation} {w.places[0]}{w.on('in', unless=w.unique[0])}"


def _of_section(template: str) -> Callable[[str, ArgumentWords], str]:
    def phrase(noun: str, w: ArgumentWords) -> str:
        name, comma, aside = w.section.partition(",")
        section = f"the {name}{_where(w)}{comma}{aside}"
        words = template.format(noun=noun, section=section, height=w.height)
        return words.replace(",,", ",").removesuffix(",")

    return phrase


def _at_height(noun: str, w: ArgumentWords) -> str:
    material = f" in part {w.part}" if w.part else ""
    return f"the {noun}{material} at {w.height}" + (f", in the section{_where(w)}" * bool(w.places))


def _greatest(noun: str, w: ArgumentWords) -> str:
    between = f" between {' and '.join(w.places)}" if w.places else ""
    return f"the {noun}{between}{w.on('in')}"


def _height(a: Arguments) -> float:
    return approximate(a.height, {})


def _property(
    name: str,
    power: int,
    letter: str,
    noun: str,
    wording: str,
    value: Callable[[Geometry, Arguments], Scalar],
    second: Callable[[SlicedSection, Arguments], float],
    worked: Callable[[SectionFindings, Arguments], Named],
) -> SectionResult:
    def confirmed(stresses: SecondStresses, a: Arguments) -> tuple[float, float]:
        section = stresses.section(a.place, a.side)
        scale = section.depth if power == 1 else section.area * section.depth ** (power - 2)
        return second(section, a), 1e-9 * scale

    return SectionResult(
        name=name,
        signature=_PROPERTY,
        dimension=LENGTH**power,
        sign=Sign(),
        letter=letter,
        noun=noun,
        phrase=_of_section(wording),
        called=f"{'an' if noun[0] == 'a' else 'a'} {noun}",
        order=WorkOrder.LOAD,
        value=lambda s, a: value(s.geometry(a.place, a.side), a),
        second=confirmed,
        worked=worked,
    )


def _second_bending(stresses: SecondStresses, a: Arguments) -> tuple[float, float]:
    section = stresses.section(a.place, a.side)
    stress = section.bending(_height(a), a.part) * stresses.action("moment", a.place, a.side)
    return stress, stresses.noise("moment") * max(map(abs, section.faces()))


def _second_flow(stresses: SecondStresses, a: Arguments) -> tuple[float, float]:
    section, force = stresses.section(a.place, a.side), stresses.action("shear", a.place, a.side)
    flow = abs(force) * section.first_moment(_height(a)) / section.second_moment
    return flow, 10 * stresses.noise("shear") / section.depth


def _second_shear(stresses: SecondStresses, a: Arguments) -> tuple[float, float]:
    section, force = stresses.section(a.place, a.side), stresses.action("shear", a.place, a.side)
    return abs(force) * section.shear(_height(a)), 100 * stresses.noise("shear") / section.area


def _peak(kind: PeakKind, letter: str, noun: str) -> SectionResult:
    return SectionResult(
        name=f"max_{kind}_stress",
        signature=_RANGE,
        dimension=STRESS,
        sign=_SIZE,
        letter=letter,
        noun=f"greatest {noun}",
        phrase=_greatest,
        called="a stress",
        order=WorkOrder.SHEAR if kind == "shear" else WorkOrder.MOMENT,
        peak=kind,
        value=lambda s, a: s.peak(kind, a.stretch).size,
        second=lambda stresses, a: stresses.peak(kind, a.stretch),
        worked=lambda f, a: f.peak(kind, a.stretch),
    )


_BENDING = SectionResult(
    name="bending_stress",
    signature=Signature(_AT_HEIGHT | _IN_PART, alone={**_HEIGHT, "top, 2": ("height", "part")}),
    dimension=STRESS,
    sign=Sign(("tension", "compression"), note=_TENSION, within=_TENSION),
    letter="σ",
    noun="bending stress",
    phrase=_at_height,
    called="a stress",
    order=WorkOrder.MOMENT,
    greatest="bending",
    value=lambda s, a: s.bending_stress(a.height, a.place, a.side, a.part),
    second=_second_bending,
    worked=lambda f, a: f.bending_stress(a),
)
_SHEAR = replace(
    _BENDING,
    name="shear_stress",
    signature=Signature(_AT_HEIGHT, alone=_HEIGHT),
    sign=_SIZE,
    letter="τ",
    noun="shear stress",
    order=WorkOrder.SHEAR,
    greatest="shear",
    value=lambda s, a: s.shear_stress(a.height, a.place, a.side),
    second=_second_shear,
    worked=lambda f, a: f.shear_stress(a),
)
SECTION_ENTRIES = (
    _property(
        "area",
        2,
        "A",
        "area",
        "the {noun} of {section}",
        lambda g, _: g.area,
        lambda s, _: s.area,
        lambda f, a: f.area(a),
    ),
    _property(
        "centroid",
        1,
        "ȳ",
        "height",
        "the {noun} of the neutral axis above the underside of {section}",
        lambda g, _: g.centroid,
        lambda s, _: s.centroid,
        lambda f, a: f.centroid(a),
    ),
    _property(
        "top",
        1,
        "h",
        "depth",
        "the {noun} of {section}",
        lambda g, _: g.depth,
        lambda s, _: s.depth,
        lambda f, a: f.top(a),
    ),
    _property(
        "bottom",
        1,
        "y",
        "height",
        "the {noun} of the underside of {section}",
        lambda g, _: ZERO,
        lambda s, _: 0.0,
        lambda f, a: f.bottom(a),
    ),
    _property(
        "second_moment",
        4,
        "I",
        "second moment of area",
        "the {noun} of {section} about its neutral axis",
        lambda g, _: g.second_moment,
        lambda s, _: s.second_moment,
        lambda f, a: f.second_moment(a),
    ),
    _property(
        "section_modulus",
        3,
        "S",
        "section modulus",
        "the elastic {noun} of {section}, for the fibre farthest from its neutral axis",
        lambda g, _: g.section_modulus,
        lambda s, _: s.section_modulus,
        lambda f, a: f.section_modulus(a),
    ),
    replace(
        _property(
            "first_moment",
            3,
            "Q",
            "first moment of area",
            "the {noun}, about the neutral axis, of the part of {section} that lies above {height}",
            lambda g, a: g.first_moment(exact(a.height)),
            lambda s, a: s.first_moment(_height(a)),
            lambda f, a: f.first_moment(a),
        ),
        signature=Signature(_HEIGHT | _AT_HEIGHT, alone=_HEIGHT),
        sign=_SIZE,
    ),
    _BENDING,
    _SHEAR,
    replace(
        _SHEAR,
        name="shear_flow",
        dimension=INTENSITY,
        letter="q",
        noun="shear flow",
        called="a shear flow",
        greatest=None,
        value=lambda s, a: s.shear_flow(a.height, a.place, a.side),
        second=_second_flow,
        worked=lambda f, a: f.shear_flow(a),
    ),
    _peak("tensile", "σ", "tensile stress due to bending"),
    _peak("compressive", "σ", "compressive stress due to bending"),
    _peak("bending", "σ", "bending stress"),
    _peak("shear", "τ", "shear stress"),
)
