"""Sets the members of a structure on the page, one above another where they are in contact."""

import math
from collections.abc import Sequence
from dataclasses import replace

from grader.figures.canvas import FAINT, INK, Box, Canvas
from grader.figures.members import MemberDrawing
from grader.figures.placement import PlacedBar, assemble, fit_scales
from grader.figures.scene import Joint, Scene

_ROLLER = 10.0


def arrange(scene: Scene, peak_intensity: float) -> list[PlacedBar]:
    origins, settled = assemble(scene)
    scales = fit_scales(scene.bars, origins)
    members = [
        PlacedBar(bar, origin, scales) for bar, origin in zip(scene.bars, origins, strict=True)
    ]
    if len(members) == 1:
        return members
    welds = [j for j in settled if j.kind == "rigid" and not _lie_on_each_other(members, j)]
    bodies = _top_to_bottom(_bodies(len(members), welds), scene.joints)
    members = _with_sides(members, scene.joints, bodies)
    taken: list[Box] = []
    done: list[int] = []
    for body in bodies:
        drop = _drop(members, body, done, taken, scene.joints, peak_intensity)
        for index in body:
            members[index] = replace(members[index], shift=(0.0, drop))
        taken += _ink([members[index] for index in body], peak_intensity)
        done += body
    return members


def draw_joints(canvas: Canvas, members: Sequence[PlacedBar], joints: Sequence[Joint]) -> None:
    for joint in joints:
        ends = [(members[joint.first], joint.first_at), (members[joint.second], joint.second_at)]
        ends.sort(key=lambda end: end[0].point(end[1])[1])
        (x0, y0), (x1, y1) = (placed.point(at) for placed, at in ends)
        top, bottom = (x0, y0 + _face(*ends[0])), (x1, y1 - _face(*ends[1]))
        if math.dist((x0, y0), (x1, y1)) < 1 and joint.kind == "rigid":
            half = max(placed.half_depth(at) for placed, at in ends) + 0.5
            corners = [
                (x0 + i * half, y0 + j * half) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))
            ]
            canvas.shape(corners, INK)
        elif joint.kind == "rigid":
            canvas.line([top, bottom], INK, 3)
        elif not is_drawn_apart(members, joint):
            canvas.circle((x0, (top[1] + bottom[1]) / 2), _ROLLER / 2 - 1)
        else:
            # A solid line would read as a rod between them.
            canvas.line([top, (bottom[0], bottom[1] - _ROLLER)], FAINT, 1, dashed=True)
            canvas.circle((bottom[0], bottom[1] - _ROLLER / 2), _ROLLER / 2 - 1)


def is_drawn_apart(members: Sequence[PlacedBar], joint: Joint) -> bool:
    """Whether two members that touch had to be parted to keep their symbols clear."""
    ends = [(members[joint.first], joint.first_at), (members[joint.second], joint.second_at)]
    distance = math.dist(*(placed.point(at) for placed, at in ends))
    return distance - sum(_face(*end) for end in ends) >= _ROLLER + 3


def _face(placed: PlacedBar, at: float) -> float:
    """How far a member's surface is above or below its axis."""
    return placed.half_depth(at) + 0.5 if placed.bar.is_level else 0.5


def _extent(placed: PlacedBar) -> Box:
    return Box.around([placed.point(placed.bar.start), placed.point(placed.bar.end)])


def _lie_on_each_other(members: Sequence[PlacedBar], joint: Joint) -> bool:
    first, second = members[joint.first], members[joint.second]
    if first.bar.is_level != second.bar.is_level:
        return False
    one, other = _extent(first), _extent(second)
    if first.bar.is_level:
        return min(one.right, other.right) - max(one.left, other.left) > 1
    return min(one.bottom, other.bottom) - max(one.top, other.top) > 1


def _bodies(count: int, welds: Sequence[Joint]) -> list[list[int]]:
    body_of = list(range(count))
    for weld in welds:
        kept, merged = sorted((body_of[weld.first], body_of[weld.second]))
        body_of = [kept if body == merged else body for body in body_of]
    return [[i for i in range(count) if body_of[i] == body] for body in sorted(set(body_of))]


def _top_to_bottom(bodies: list[list[int]], joints: Sequence[Joint]) -> list[list[int]]:
    """The first member that a link names rests on the second."""
    ordered = []
    waiting = list(bodies)
    while waiting:
        unplaced = {index for body in waiting for index in body}
        uncovered = (
            body
            for body in waiting
            if not any(j.second in body and j.first in unplaced - set(body) for j in joints)
        )
        ordered.append(next(uncovered, waiting[0]))
        waiting.remove(ordered[-1])
    return ordered


def _with_sides(
    members: Sequence[PlacedBar], joints: Sequence[Joint], bodies: Sequence[list[int]]
) -> list[PlacedBar]:
    layer = {index: level for level, body in enumerate(bodies) for index in body}
    middle = members[0].scales[0].pixels[-1] / 2
    result = []
    for index, placed in enumerate(members):
        ends = [(j.first_at, j.second, j.second_at) for j in joints if j.first == index]
        ends += [(j.second_at, j.first, j.first_at) for j in joints if j.second == index]
        held_above, held_below = set(), set()
        for at, other, other_at in ends:
            extent, level = _extent(members[other]), members[other].point(other_at)[1]
            welded = layer[other] == layer[index]
            if layer[other] < layer[index] or (welded and extent.top < level - 1):
                held_above.add(at)
            if layer[other] > layer[index] or (welded and extent.bottom > level + 1):
                held_below.add(at)
        result.append(
            replace(
                placed,
                outer_side=1 if placed.x(placed.bar.start) >= middle else -1,
                held_above=frozenset(held_above),
                held_below=frozenset(held_below),
            )
        )
    return result


def _ink(members: Sequence[PlacedBar], peak_intensity: float) -> list[Box]:
    """What members take up, less the names of their points, which can move aside."""
    canvas = Canvas()
    unnamed = [
        replace(
            placed,
            bar=replace(
                placed.bar, stations=tuple(replace(s, names=()) for s in placed.bar.stations)
            ),
        )
        for placed in members
    ]
    drawing = MemberDrawing(canvas, unnamed, peak_intensity)
    drawing.draw()
    drawing.label(rigidities=False)
    return list(canvas.boxes)


def _drop(
    members: Sequence[PlacedBar],
    body: Sequence[int],
    done: Sequence[int],
    taken: Sequence[Box],
    joints: Sequence[Joint],
    peak_intensity: float,
) -> float:
    """How far down a body goes: a roller's height under what rests on it, or else clear of it."""
    if not done:
        return 0.0
    touching = []
    for joint in joints:
        ends = [(joint.first, joint.first_at), (joint.second, joint.second_at)]
        for (upper, upper_at), (lower, lower_at) in (ends, ends[::-1]):
            if upper in done and lower in body:
                underside = members[upper].point(upper_at)[1] + _face(members[upper], upper_at)
                top = members[lower].point(lower_at)[1] - _face(members[lower], lower_at)
                touching.append(underside - top + _ROLLER)
    ink = _ink([members[index] for index in body], peak_intensity)
    clearances = [
        upper.bottom - lower.top
        for upper in taken
        for lower in ink
        if upper.left < lower.right + 2 and lower.left < upper.right + 2
    ]
    clear = max(clearances, default=0.0)
    if touching and clear <= max(touching):
        return max(touching)
    return max([clear, *touching]) + (24 if touching else 50)
