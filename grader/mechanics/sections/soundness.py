"""Whether a section can exist: its sizes, and how its parts and holes lie among each other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from sympy import Add, Expr, S

from grader.mechanics.exact.symbol_ranges import Inequality, Region
from grader.mechanics.model.cross_section import CrossSection, SectionPart
from grader.mechanics.model.errors import MechanicsError, Undecided
from grader.mechanics.sections.outline import CLOSE, FloatBand, crossed
from grader.mechanics.sections.shapes import SHAPES

_ACROSS_CURVES = (1e-6, *(step / 32 for step in range(1, 32)), 1 - 1e-6)


class ImpossibleSection(MechanicsError):
    """No real section has these sizes."""


def _demands(part: SectionPart) -> Iterator[tuple[Expr, Expr, bool, str, str]]:
    """A lesser and a greater value, whether they may be equal, a key, and the complaint."""
    sizes = part.sizes
    for key, size in (*sizes.items(), *([("E", part.E)] if part.E is not None else [])):
        yield S.Zero, size, False, key, f"`{key}` must be greater than zero"
    for limit in SHAPES[part.shape].limits:
        filled = sizes[limit.size] if limit.count == 1 else 2 * sizes[limit.size]
        rule = (
            f"{'twice ' * (limit.count - 1)}`{limit.size}` must be "
            f"{'at most' if limit.may_fill else 'less than'} `{limit.within}`"
        )
        yield filled, sizes[limit.within], limit.may_fill, limit.size, f"{limit.complaint}; {rule}"


def check_sizes(part: SectionPart, region: Region) -> None:
    for lesser, greater, may_equal, key, complaint in _demands(part):
        with suppress(Undecided):
            if region.sign(greater - lesser if lesser else greater) < (0 if may_equal else 1):
                message = f"this {SHAPES[part.shape].noun} cannot exist: {complaint}"
                raise ImpossibleSection(message, (*part.origin, key))


def size_inequalities(section: CrossSection) -> Iterator[Inequality]:
    """What symbols must meet for the section to exist, so that no author has to `require` it."""
    pairs = [demand[:2] for part in section.parts for demand in _demands(part)]
    solids = [part for part in section.parts if not part.hole]
    for hole in (part for part in section.parts if part.hole and len(solids) == 1):
        pairs += zip(_reaches(hole, solids[0]), _reaches(solids[0], solids[0]), strict=True)
    for lesser, greater in pairs:
        if (lesser.free_symbols or greater.free_symbols) and (
            room := (greater - lesser).expand()
        ).is_positive is None:
            # With its terms parted by sign, the margin says how far it is from being met.
            gains = Add(*(term for term in Add.make_args(room) if not term.is_negative))
            yield Inequality(gains - room, gains)


def _reaches(part: SectionPart, within: SectionPart) -> tuple[Expr, ...]:
    """How far a part goes down, up, left and right."""
    height = part.sizes[SHAPES[part.shape].height]
    half, across = part.sizes.get("width", height) / 2, part.offset - within.offset
    return -part.bottom, part.bottom + height, half - across, half + across


def _patches(bands: Sequence[FloatBand]) -> Iterator[Counter[int]]:
    """For short level lines all over the section, the parts that cover each: a hole counts -1."""
    centres = [(band.low + band.high) / 2 for band in bands if band.widths is None]
    heights = sorted({*centres, *(y for band in bands for y in (band.low, band.high))})
    depth = heights[-1] - heights[0]
    for low, high in pairwise(heights):
        if high - low < CLOSE * depth:
            continue
        here = crossed(bands, (low + high) / 2)
        for fraction in _samples(here):
            y = low + (high - low) * fraction
            edges = sorted(
                (band.offset + side * band.width_at(y) / 2, band.part, -side * band.sign)
                for band in here
                for side in (-1, 1)
            )
            cover: Counter[int] = Counter()
            for (left, part, change), (right, *_) in pairwise(edges):
                cover[part] += change
                if right - left > 100 * CLOSE * depth:
                    yield cover


def _samples(bands: Sequence[FloatBand]) -> tuple[float, ...]:
    """With a disc's centre on a level, a lone curved or sloping edge is widest at an end."""
    shaped = sum(not band.is_rectangle for band in bands)
    return _ACROSS_CURVES if shaped > 1 else _ACROSS_CURVES[::16] if shaped else (0.5,)


def hosts_of_holes(
    section: CrossSection, bands: Sequence[FloatBand], areas: Sequence[float]
) -> dict[int, int]:
    """For each hole, a part of the material that it is cut from.

    Raises unless every point holds material once or not at all. So a rod may fill a hole.
    """
    parts = section.parts
    hosts: dict[int, int] = {}
    is_empty = True
    for cover in _patches(bands):
        solids = sorted((n for n in cover if cover[n] > 0), key=lambda n: -areas[n])
        holes = [n for n in cover if cover[n] < 0]
        _check_cover(section, solids, holes)
        is_empty = is_empty and len(solids) == len(holes)
        for hole, host in zip(sorted(holes, key=lambda n: -areas[n]), solids, strict=False):
            if parts[hosts.setdefault(hole, host)].E != parts[host].E:
                raise ImpossibleSection(
                    f"part {hole + 1}, a hole, cuts two materials; give each its own hole",
                    parts[hole].origin,
                )
    if is_empty:
        raise ImpossibleSection("the holes leave nothing of this section", section.origin)
    return hosts


def _check_cover(section: CrossSection, solids: list[int], holes: list[int]) -> None:
    if 0 <= len(solids) - len(holes) <= 1:
        return
    if not solids:
        culprit = holes[0]
        complaint = f"part {culprit + 1}, a hole, is not wholly inside the solid parts"
    else:
        *_, other, culprit = sorted(solids if len(solids) > len(holes) else holes)
        kind = "holes" if section.parts[culprit].hole else "solid"
        complaint = f"parts {other + 1} and {culprit + 1} overlap, and both are {kind}"
    raise ImpossibleSection(
        f"this section cannot exist: {complaint}; check `bottom` and `offset`",
        section.parts[culprit].origin,
    )
