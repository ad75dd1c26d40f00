"""Bending stress, shear stress and shear flow in one section, under a known moment or force."""

from __future__ import annotations

from functools import partial

from grader.figures.sections.outline import materials_of
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, expression
from grader.mechanics.sections import unit_stresses
from grader.mechanics.sections.unit_stresses import Fibre
from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, PURE, STRESS
from grader.notation.tree import Node
from grader.solutions.algebra import same
from grader.solutions.sections.first_moment import FIRST_MOMENT, write_first_moment
from grader.solutions.sections.properties import CENTROID, MODULUS, SECOND_MOMENT, Properties
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import equation
from grader.solutions.sheet.maths import inline, letter

SIGMA, TAU, FLOW = (letter(name) for name in "στq")
_M, _V, _T, _Y = (letter(name) for name in "MVty")
_FLEXURE = (
    "The bending stress grows in proportion to the distance from the neutral axis. A sagging "
    "moment stretches what is below the axis and squeezes what is above, and tension is positive."
)
_BY_RATIO = f" In each material, multiply by its modular ratio {inline(letter('n'))}."
_VQ = maths.product(_V, FIRST_MOMENT)
_SHEAR = (
    "The shear stress at a height is the shear flow there, spread over the real width "
    f"{inline(_T)} of the material. Where the width steps, take the narrower.",
    equation(TAU, maths.over(_VQ, maths.product(SECOND_MOMENT, _T))),
)
_FLOW = (
    "The shear flow is the force that must cross the cut, for each unit of the beam's length.",
    equation(FLOW, maths.over(_VQ, SECOND_MOMENT)),
)


class Stresses:
    def __init__(self, section: Properties) -> None:
        self.section = section
        self._geometry, self._sheet, self._write = section.geometry, section.sheet, section.write
        self._first_moments: list[tuple[Scalar, Scalar]] = []

    def first_moment(self, height: Scalar) -> Scalar:
        for known, value in self._first_moments:
            if same(known, height):
                return value
        self._first_moments.append((height, write_first_moment(self.section, height)))
        return self._first_moments[-1][1]

    def level(self, fibre: Fibre) -> str:
        """Where in the section, for a sentence."""
        geometry, where = (
            self._geometry,
            f"at {inline(_Y, self._write.quantity(fibre.height, LENGTH))}",
        )
        faces = (
            (ZERO, "the underside"),
            (geometry.depth, "the top"),
            (geometry.centroid, "the neutral axis"),
        )
        return next((f"at {name}" for height, name in faces if same(height, fibre.height)), where)

    def material(self, fibre: Fibre) -> str:
        geometry = self._geometry
        if not geometry.is_composite:
            return ""
        parts = enumerate(zip(geometry.section.parts, geometry.ratios, strict=True))
        own = [n for n, (part, ratio) in parts if not part.hole and same(ratio, fibre.ratio)]
        is_alone = materials_of(geometry).count(materials_of(geometry)[own[0]]) == 1
        return f", in {'' if is_alone else 'the material of '}part {own[0] + 1}"

    def prepare_for_bending(self) -> tuple[Scalar, Scalar]:
        """The neutral axis and the second moment."""
        return self.section.centroid, self.section.second_moment

    def open_bending(self, where: str, moment: Scalar) -> None:
        """`where` stays out of titles, which hints show: the place may be an answer."""
        self.prepare_for_bending()
        lever = maths.total([CENTROID, maths.negated(_Y)])
        law = equation(SIGMA, maths.over(maths.product(_M, lever), SECOND_MOMENT))
        self.section.step("Bending stress", _FLEXURE + _BY_RATIO * self._geometry.is_composite, law)
        sense = "" if not moment else "sags" if self._write.sign(moment) > 0 else "hogs"
        stated = inline(_M, self._write.quantity(moment, MOMENT))
        self._sheet.say(
            f"The moment{where} is {stated}{f', which {sense} the beam' * bool(sense)}."
        )

    def bending(self, moment: Scalar, fibre: Fibre) -> Scalar:
        write, geometry = self._write, self._geometry
        axis, second_moment = self.prepare_for_bending()
        size, sides = write.number(moment, MOMENT), list[Node]()
        if geometry.section.profile and not (fibre.height and fibre.height - geometry.depth):
            sign, modulus = -1 if fibre.height else 1, self.section.section_modulus
            sides.append(maths.signed(sign, maths.over(_M, MODULUS)))
            sides.append(maths.signed(sign, maths.over(size, write.number(modulus, LENGTH**3))))
            stress = moment * sign / modulus
        else:
            lever = maths.total([write.length(axis), maths.negated(write.length(fibre.height))])
            ratio = [] if same(fibre.ratio, ONE) else [write.number(fibre.ratio, PURE)]
            above = maths.times(*ratio, size, lever)
            sides.append(maths.over(above, write.number(second_moment, LENGTH**4)))
            stress = fibre.ratio * moment * (axis - fibre.height) / second_moment
        note = f"{self.level(fibre)}{self.material(fibre)}"
        self._sheet.show(SIGMA, *sides, write.quantity(stress, STRESS), note=note)
        return stress

    def draw_bending(self, moment: Scalar, asked: Fibre | None = None) -> None:
        """Once for each moment, and again for a fibre that the figure would not label."""
        is_inner = asked and asked.height and asked.height - self._geometry.depth
        inner = expression(asked.height) if asked and is_inner else None
        if moment:
            figure = partial(self.section.figures.bending, moment, asked)
            self.section.draw(figure, expression(moment), inner)

    def shear_flow(self, force: Scalar, height: Scalar, where: str) -> Scalar:
        second_moment, first_moment = self.section.second_moment, self.first_moment(height)
        self.section.step("Shear flow", *_FLOW)
        flow = force * first_moment / second_moment
        below = self._write.number(second_moment, LENGTH**4)
        fraction = maths.over(self._vq(force, first_moment, where), below)
        self._sheet.show(FLOW, fraction, self._write.quantity(flow, INTENSITY))
        return flow

    def _vq(self, force: Scalar, first_moment: Scalar, where: str) -> Node:
        stated = inline(_V, self._write.quantity(force, FORCE))
        self._sheet.say(f"In size, the shear force{where} is {stated}.")
        sizes = self._write.number(force, FORCE), self._write.number(first_moment, LENGTH**3)
        return maths.times(*sizes)

    def shear(self, force: Scalar, fibre: Fibre, where: str) -> Scalar:
        write, height = self._write, fibre.height
        if not (height and height - self._geometry.depth):
            self.section.step("Shear stress", *_SHEAR)
            self._sheet.say("A free face has no area beyond it, and so carries no shear stress.")
            return ZERO
        second_moment, first_moment = self.section.second_moment, self.first_moment(height)
        self.section.step("Shear stress", *_SHEAR)
        width, above = self._geometry.width(height), self._vq(force, first_moment, where)
        self._sheet.say(
            f"The width {self.level(fibre)} is {inline(_T, write.quantity(width, LENGTH))}."
        )
        below = maths.times(write.number(second_moment, LENGTH**4), write.length(width))
        stress = force * first_moment / (second_moment * width)
        self._sheet.show(TAU, maths.over(above, below), write.quantity(stress, STRESS))
        if force:
            self.section.draw(partial(self.section.figures.shear, force, fibre))
        return stress

    def worst_for_shear(self) -> Fibre:
        fibre, geometry = unit_stresses.peak_shear(self._geometry), self._geometry
        _ = self.section.centroid
        ratio = inline(maths.over(FIRST_MOMENT, _T))
        self.section.step(
            "Where the shear stress peaks",
            f"The shear stress is greatest where {ratio} is. {inline(FIRST_MOMENT)} peaks at the "
            "neutral axis, so look there, and wherever the section is narrower than it is there.",
        )
        narrower = (
            "" if same(fibre.height, geometry.centroid) else ", where the section is narrower"
        )
        self._sheet.say(f"Here {ratio} is greatest {self.level(fibre)}{narrower}.")
        return fibre
