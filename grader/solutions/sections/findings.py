"""Works out each result of a cross-section, drawing on the beam's working for what acts on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Protocol, assert_never

from sympy import Expr

from grader.mechanics.curves.curve import Side
from grader.mechanics.exact.scalars import ZERO, Scalar, exact
from grader.mechanics.model.structure import Place
from grader.mechanics.queries import Stretch
from grader.mechanics.sections import unit_stresses
from grader.mechanics.sections.geometry import Geometry
from grader.mechanics.sections.stresses import Action, PeakKind, SectionQueries
from grader.notation.dimensions import STRESS
from grader.notation.tree import Node
from grader.solutions.results import Findings, Named
from grader.solutions.sections import properties
from grader.solutions.sections.first_moment import FIRST_MOMENT
from grader.solutions.sections.properties import Properties
from grader.solutions.sections.stresses import FLOW, SIGMA, TAU, Stresses
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Sheet, Stage
from grader.solutions.sheet.values import Writer

_PEAK_NAMES: dict[PeakKind, Node] = {
    "tensile": maths.letter("σ", "t", "max"),
    "compressive": maths.letter("σ", "c", "max"),
    "bending": maths.letter("σ", "max"),
    "shear": maths.letter("τ", "max"),
}
_COMPARE = (
    "Compare the two faces, wherever the moment is greatest. If the neutral axis is not halfway "
    "up, the greatest sagging moment and the greatest hogging one must both be tried.",
    "Compare the sections, each under the greatest shear force that it carries.",
)


class SectionPlace(Protocol):
    """Where along the beam and in its section a result is asked for."""

    @property
    def place(self) -> Place | None: ...

    @property
    def side(self) -> Side | None: ...

    @property
    def height(self) -> Expr | None: ...

    @property
    def part(self) -> int: ...


class SectionFindings:
    def __init__(
        self, sections: SectionQueries, sheet: Sheet, write: Writer, beam: Callable[[], Findings]
    ) -> None:
        """`beam` is called only when a result needs a moment or a shear force from it."""
        self._sections = sections
        self._sheet = sheet
        self.write = write
        self._beam = beam
        self._worked: dict[Geometry, Stresses] = {}
        self._bent_both_ways: set[Stretch] = set()
        self._faces: dict[tuple[Stresses, str, Scalar], list[Scalar]] = {}

    def of(self, geometry: Geometry) -> Stresses:
        if geometry not in self._worked:
            every = self._sections.geometries
            which = f" (section {every.index(geometry) + 1})" if len(every) > 1 else ""
            self._worked[geometry] = Stresses(Properties(geometry, self._sheet, self.write, which))
        return self._worked[geometry]

    def _at(self, at: SectionPlace) -> Stresses:
        return self.of(self._sections.geometry(at.place, at.side))

    def _named(self, name: Node, value: Scalar) -> Named:
        return name, self._sections.written(value)

    def area(self, at: SectionPlace) -> Named:
        return self._named(properties.AREA, self._at(at).section.area)

    def centroid(self, at: SectionPlace) -> Named:
        return self._named(properties.CENTROID, self._at(at).section.centroid)

    def top(self, at: SectionPlace) -> Named:
        return self._named(maths.letter("h"), self._at(at).section.geometry.depth)

    def bottom(self, at: SectionPlace) -> Named:
        return self._named(maths.NOUGHT, ZERO)

    def second_moment(self, at: SectionPlace) -> Named:
        return self._named(properties.SECOND_MOMENT, self._at(at).section.second_moment)

    def section_modulus(self, at: SectionPlace) -> Named:
        return self._named(properties.MODULUS, self._at(at).section.section_modulus)

    def first_moment(self, at: SectionPlace) -> Named:
        return self._named(FIRST_MOMENT, self._at(at).first_moment(exact(at.height)))

    def _action(self, which: Action, at: SectionPlace) -> tuple[Scalar, str]:
        """The moment or the shear force, and where it acts, for a title."""
        if at.place is None:
            return self._sections.action(which, None), ""
        beam = self._beam()
        spot = beam.method.model.spot(at.place.member, at.place.at)
        return exact(beam.value(which, at.place, at.side)[1]), f" {beam.method.work.where(spot)}"

    def bending_stress(self, at: SectionPlace) -> Named:
        stresses, (moment, where) = self._at(at), self._action("moment", at)
        fibre = unit_stresses.bending(stresses.section.geometry, exact(at.height), at.part)
        stresses.open_bending(where, moment)
        stress = stresses.bending(moment, fibre)
        stresses.draw_bending(moment, fibre)
        return self._named(SIGMA, stress)

    def shear_flow(self, at: SectionPlace) -> Named:
        force, where = self._action("shear", at)
        flow = self._at(at).shear_flow(self._sections.size_of(force), exact(at.height), where)
        return self._named(FLOW, flow)

    def shear_stress(self, at: SectionPlace) -> Named:
        stresses, (force, where) = self._at(at), self._action("shear", at)
        fibre = unit_stresses.shear(stresses.section.geometry, exact(at.height))
        size = self._sections.size_of(force)
        return self._named(TAU, stresses.shear(size, fibre, where))

    def peak(self, kind: PeakKind, stretch: Stretch | None) -> Named:
        found = []
        for geometry, action, where in self._worst_places(kind, stretch):
            stresses = self.of(geometry)
            if kind == "shear":
                size, fibre = self._sections.size_of(action), stresses.worst_for_shear()
                stress = stresses.shear(size, fibre, where)
                found.append((stress, stresses.level(fibre) + where.replace(" ", ", ", 1)))
            else:
                found += self._at_outer_fibres(stresses, kind, action, where)
        greatest, place = max(found, key=lambda pair: self.write.size(pair[0]))
        if len(found) > 1:
            self._sheet.step(f"Greatest {kind} stress", Stage.ANSWER, _COMPARE[kind == "shear"])
            self._sheet.say(f"The greatest {kind} stress is the one {place}. In size:")
            self._sheet.show(_PEAK_NAMES[kind], self.write.quantity(greatest, STRESS))
        return self._named(_PEAK_NAMES[kind], greatest)

    def _at_outer_fibres(
        self, stresses: Stresses, kind: PeakKind, moment: Scalar, where: str
    ) -> Iterator[tuple[Scalar, str]]:
        """Each stress, made positive if it is of the kind that is sought."""
        key = (stresses, where, moment)
        fibres = unit_stresses.outer_fibres(stresses.section.geometry)
        if key not in self._faces:
            stresses.open_bending(where, moment)
            self._faces[key] = [stresses.bending(moment, fibre) for fibre in fibres]
            stresses.draw_bending(moment)
        for fibre, stress in zip(fibres, self._faces[key], strict=True):
            place = f"{stresses.level(fibre)}{stresses.material(fibre)}"
            yield (
                stress * _counted(kind, self.write.sign(stress)),
                place + where.replace(" ", ", ", 1),
            )

    def _worst_places(
        self, kind: PeakKind, stretch: Stretch | None
    ) -> Iterator[tuple[Geometry, Scalar, str]]:
        """In each section, the greatest shear force or moment; or the greatest of either sign."""
        which: Action = "shear" if kind == "shear" else "moment"
        if not self._sections.members:
            yield self._sections.geometry(), self._sections.action(which, None), ""
            return
        beam = self._beam()
        for span in self._sections.spans_over(stretch):
            rivals = self._sections.contenders(kind, span.stretch)
            signs = {self.write.sign(each.action) for each in rivals if each.action}
            if len(signs) > 1:
                self._bent_both_ways.add(span.stretch)
            is_both = which == "moment" and span.stretch in self._bent_both_ways
            for sense in (1, -1) if is_both else (0,):
                (_, value), (_, at) = beam.maximum(which, span.stretch, sense)
                yield span.geometry, exact(value), self._where(beam, span.stretch, at)

    @staticmethod
    def _where(beam: Findings, stretch: Stretch, at: Expr) -> str:
        return f" {beam.method.work.where(beam.method.model.spot(stretch.member, at))}"


def _counted(kind: PeakKind, sign: int) -> int:
    match kind:
        case "tensile":
            return 1
        case "compressive":
            return -1
        case "bending" | "shear":
            return sign
    assert_never(kind)
