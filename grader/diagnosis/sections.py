"""Slips in the properties of a cross-section, and in the stresses that follow from them."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial

from sympy import Expr, S

from grader.diagnosis.slip import Rank, Slip, Solver
from grader.mechanics.curves.curve import Side
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.model.structure import Place
from grader.mechanics.queries import Stretch
from grader.mechanics.sections.geometry import Element, Geometry, sign_of
from grader.mechanics.sections.stresses import PeakKind, SectionQueries, StressPeak

_Reshape = Callable[[Geometry], Geometry]
_AtHeight = Callable[[Geometry, Scalar], Scalar]

_BENDING = frozenset(
    {"bending_stress", "max_bending_stress", "max_tensile_stress", "max_compressive_stress"}
)
_SHEAR = frozenset({"shear_stress", "max_shear_stress"})
_FIRST_MOMENT = _SHEAR | {"first_moment", "shear_flow"}


def section_slips(geometries: Sequence[Geometry], right: Solver) -> Iterator[Slip]:
    if geometries:
        yield from _properties(geometries, right)
        yield from _fibres(right)
        yield from _shear(geometries, right)


def _with(geometry: Geometry, **properties: object) -> Geometry:
    """A copy that takes these properties on trust. A rolled section keeps its table's S."""
    changed = copy(geometry)
    vars(changed).pop("section_modulus", None)
    vars(changed).update({"second_moment": geometry.second_moment, **properties})
    return changed


def _summed(
    own: Callable[[Element], Scalar], arm: Callable[[Scalar], Scalar], geometry: Geometry
) -> Geometry:
    """`arm` turns a part's distance from the axis into what multiplies its area."""
    shares = (
        each.weight * (own(each) + each.area * arm(each.centroid - geometry.centroid))
        for each in geometry.elements
    )
    return _with(geometry, second_moment=sum(shares, ZERO))


def _own(factor: Scalar, element: Element) -> Scalar:
    return element.own_second_moment * factor


def _laid_flat(element: Element) -> Scalar:
    band = element.bands[0]
    if len(element.bands) > 1 or not band.is_rectangle:
        return element.own_second_moment
    return element.area * (element.area / (band.high - band.low)) ** 2 / 12


def _about(axis: Callable[[Geometry], Scalar], moves_axis: bool, geometry: Geometry) -> Geometry:
    height = axis(geometry)
    I = geometry.second_moment + geometry.area * (height - geometry.centroid) ** 2
    return _with(geometry, second_moment=I, centroid=height if moves_axis else geometry.centroid)


def _mean_height(geometry: Geometry) -> Scalar:
    return sum((each.centroid for each in geometry.elements), ZERO) / len(geometry.elements)


def _turned(geometry: Geometry) -> Geometry:
    (part,) = geometry.section.parts
    sizes = {"width": part.sizes["depth"], "depth": part.sizes["width"]}
    return Geometry(replace(geometry.section, parts=(replace(part, sizes=sizes),)), geometry.region)


def _doubled(geometry: Geometry) -> Geometry:
    parts = tuple(
        replace(part, sizes={name: size * 2 for name, size in part.sizes.items()})
        for part in geometry.section.parts
    )
    return Geometry(replace(geometry.section, parts=parts), geometry.region)


def _with_moduli(power: int, geometry: Geometry) -> Geometry:
    """Each modular ratio is raised to a power: 0 ignores it, and -1 inverts it."""
    first = geometry.section.modulus or S.One
    parts = tuple(
        replace(part, E=first * (part.E / first) ** power) if part.E else part
        for part in geometry.section.parts
    )
    return Geometry(replace(geometry.section, parts=parts), geometry.region)


def _with_holes(sign: int, geometry: Geometry) -> Geometry:
    """A hole adds nothing, or is added as if it were solid."""
    holes = (each for each in geometry.elements if each.bands[0].is_void)
    area, I = geometry.area, geometry.second_moment
    for hole in holes:
        back, arm = -hole.weight * (1 + sign), hole.centroid - geometry.centroid
        area += back * hole.area
        I += back * (hole.own_second_moment + hole.area * arm * arm)
    return _with(geometry, centroid=geometry.centroid, area=area, second_moment=I)


def _properties(geometries: Sequence[Geometry], right: Solver) -> Iterator[Slip]:
    def slip(reshape: _Reshape, rank: Rank = Rank.USUAL, mistake: str = "section-property") -> Slip:
        return Slip(mistake, right, rank=rank, reshape=reshape)

    def own(change: Callable[[Element], Scalar]) -> _Reshape:
        return partial(_summed, change, lambda arm: arm * arm)

    parts = [part for each in geometries for part in each.section.parts]
    shapes = {part.shape for part in parts if not part.profile}
    is_one_part = len(parts) == len(geometries)
    if shapes - {"circle", "tube"}:
        yield slip(own(_laid_flat))
        yield slip(own(partial(_own, 12 * ONE)))
        yield slip(own(partial(_own, 4 * ONE)), Rank.RARE)
        yield slip(partial(_about, lambda _: ZERO, False))
    if "triangle" in shapes:
        yield slip(own(partial(_own, 3 * ONE)))
    if is_one_part and all(part.shape == "rectangle" for part in parts):
        yield slip(_turned)
    if shapes & {"circle", "tube"}:
        for factor in (2 * ONE, 16 * ONE, ONE / 16):
            yield slip(own(partial(_own, factor)))
        if is_one_part:
            yield slip(_doubled)
    if any(element.bands[0].is_void for each in geometries for element in each.elements):
        yield slip(partial(_with_holes, 0))
        yield slip(partial(_with_holes, 1), Rank.RARE)
    if any(each.is_composite for each in geometries):
        yield slip(partial(_with_moduli, 0))
        yield slip(partial(_with_moduli, -1))
    if any(len(each.elements) > 1 for each in geometries):
        yield slip(partial(_summed, partial(_own, ONE), lambda _: ZERO))
        yield slip(own(partial(_own, ZERO)))
        yield slip(partial(_summed, partial(_own, ONE), lambda arm: -arm * arm), Rank.RARE)
    if any(each.centroid * 2 - each.depth for each in geometries):
        for axis in (lambda each: each.depth / 2, _mean_height):
            yield replace(
                slip(partial(_about, axis, True), mistake="centroid"),
                also=("section-property",),
                message=_AXIS,
            )
        upside_down = slip(lambda g: _with(g, centroid=g.depth - g.centroid), mistake="other-end")
        yield replace(upside_down, topics=frozenset({"centroid"}), message=_FROM_THE_TOP)


_AXIS = (
    "Check the height of the neutral axis. It is at the centroid: weight each part's own centroid "
    "by that part's area."
)
_FROM_THE_TOP = "The height looks to be measured from the top. Measure it from the underside."


def _distance(geometry: Geometry, y: Scalar) -> Scalar:
    arm = y - geometry.centroid
    return arm * sign_of(arm, geometry.region) if arm else ZERO


@dataclass(frozen=True, eq=False)
class _Rescaled(SectionQueries):
    """Each stress of one kind is out by a factor that depends on its height."""

    bending: _AtHeight = lambda geometry, y: ONE
    shear: _AtHeight = lambda geometry, y: ONE

    def bending_stress(self, y: Expr, place: Place | None, side: Side | None, part: int) -> Scalar:
        factor = self.bending(self.geometry(place, side), exact(y))
        return super().bending_stress(y, place, side, part) * factor

    def shear_stress(self, y: Expr, place: Place | None, side: Side | None) -> Scalar:
        factor = self.shear(self.geometry(place, side), exact(y))
        return super().shear_stress(y, place, side) * factor

    def peak(self, kind: PeakKind, stretch: Stretch | None = None) -> StressPeak:
        found = super().peak(kind, stretch)
        factor = self.shear if kind == "shear" else self.bending
        return replace(found, size=found.size * factor(found.geometry, found.fibre.height))


def _fibres(right: Solver) -> Iterator[Slip]:
    def factor(distance: _AtHeight, geometry: Geometry, y: Scalar) -> Scalar:
        return distance(geometry, y) / _distance(geometry, y)

    def modulus(distance: _AtHeight, geometry: Geometry) -> Geometry:
        far = ZERO if geometry.order(geometry.centroid * 2, geometry.depth) > 0 else geometry.depth
        size = geometry.section_modulus / factor(distance, geometry, far)
        return _with(geometry, section_modulus=size)

    distances: list[_AtHeight] = [
        lambda g, y: g.depth,
        lambda g, y: g.depth - _distance(g, y),
        lambda g, y: g.depth / 2,
        lambda g, y: y,
    ]
    for distance in distances:
        reader = partial(_Rescaled, bending=partial(factor, distance))
        yield Slip("extreme-fibre", right, topics=_BENDING, section_reader=reader)
        topics = frozenset({"section_modulus"})
        yield Slip("extreme-fibre", right, topics=topics, reshape=partial(modulus, distance))


def _shear(geometries: Sequence[Geometry], right: Solver) -> Iterator[Slip]:
    def slip(factor: _AtHeight, message: str, rank: Rank = Rank.USUAL) -> Slip:
        reader = partial(_Rescaled, shear=factor)
        return Slip(
            "section-property",
            right,
            rank=rank,
            message=message,
            topics=_SHEAR,
            section_reader=reader,
        )

    def average(times: Scalar, g: Geometry, y: Scalar) -> Scalar:
        return times * g.second_moment * g.width(y) / (g.area * g.first_moment(y))

    def other_width(which: int, g: Geometry, y: Scalar) -> Scalar:
        widths = g.sorted(g.width_in(strip, (strip.low + strip.high) / 2) for strip in g.strips)
        return g.width(y) / widths[which]

    def with_first_moment(taken: _AtHeight, geometry: Geometry) -> Geometry:
        return _with(geometry, first_moment=partial(taken, geometry))

    yield slip(partial(average, ONE), _UNEVEN)
    yield slip(partial(average, ONE * 3 / 2), _UNEVEN)
    yield slip(partial(other_width, -1), _WIDTH)
    yield slip(partial(other_width, 0), _WIDTH, Rank.RARE)
    if any(
        part.shape in ("box", "channel", "tube") for g in geometries for part in g.section.parts
    ):
        yield slip(lambda g, y: 2 * ONE, _WIDTH)
    first_moments: list[_AtHeight] = [
        lambda g, y: g.first_moment(g.centroid),
        lambda g, y: g.first_moment(g.strips[-1].low),
        partial(_area_above_times, lambda g, y: g.depth - g.centroid),
        partial(_area_above_times, _distance),
        partial(_area_above_times, lambda g, y: (g.depth - y) / 2),
    ]
    for taken in first_moments:
        reshape = partial(with_first_moment, taken)
        yield Slip(
            "section-property",
            right,
            message=_FIRST,
            topics=_FIRST_MOMENT,
            reshape=reshape,
            also=("centroid",),
        )


def _area_above_times(arm: _AtHeight, geometry: Geometry, y: Scalar) -> Scalar:
    """An axis lower by one adds the area above a height to its first moment."""
    lowered = _with(geometry, centroid=geometry.centroid - 1)
    return (lowered.first_moment(y) - geometry.first_moment(y)) * arm(geometry, y)


_UNEVEN = "Shear stress is not even over this section. Work out VQ/It at the height in question."
_WIDTH = "Check t in VQ/It. It is the width of all the material that is cut at that height."
_FIRST = (
    "Check Q. It is the area beyond the cut, times the distance from the neutral axis to that "
    "area's own centroid."
)
