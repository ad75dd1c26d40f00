"""The paths along level members by which horizontal holds are tied to one another."""

from collections import defaultdict
from dataclasses import dataclass

from grader.solutions.model.loads import Spot
from grader.solutions.model.structure import Model

_Node = tuple[int, float]
_GROUND: _Node = (-1, 0.0)


@dataclass(frozen=True)
class Leg:
    """A stretch of constant tension, and 1 if it is walked to the right or else -1."""

    start: Spot
    end: Spot
    sense: int = 1


class ThrustPaths:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._tree: dict[_Node, list[tuple[_Node, Leg | None]]] = defaultdict(list)
        self.loops: list[list[Leg]] = []
        """The length of each cannot change. Those with no EA anywhere come first."""
        for thrust in model.thrusts:
            first, *others = (_node(action.spot) for action in thrust.actions)
            self._join(first, others[0] if others else _GROUND, None)
        level = (bar for bar in model.bars if bar.is_level)
        for bar in sorted(level, key=lambda bar: bar.member.EA is not None):
            for start, end in bar.segments:
                self._join(_node(start), _node(end), Leg(start, end))

    def is_rigid(self, leg: Leg) -> bool:
        return self._model.bars[leg.start.bar].member.EA is None

    def from_hold(self, spot: Spot) -> list[Leg]:
        """From a place that is held to this one, which may lie between stations."""
        stations = self._model.bars[spot.bar].stations
        before = next(each for each in reversed(stations) if each.place <= spot.place)
        if before.is_at(spot):
            return self._path(_GROUND, _node(before)) or []
        after = next(each for each in stations if each.place > spot.place)
        ways = [
            [*(self._path(_GROUND, _node(before)) or []), Leg(before, spot)],
            [*(self._path(_GROUND, _node(after)) or []), Leg(spot, after, -1)],
        ]
        return min(ways, key=len)

    def _join(self, start: _Node, end: _Node, leg: Leg | None) -> None:
        if (path := self._path(end, start)) is None:
            self._tree[start].append((end, leg))
            self._tree[end].append((start, leg and Leg(leg.start, leg.end, -1)))
        elif leg:
            self.loops.append([*path, leg])

    def _path(self, start: _Node, end: _Node) -> list[Leg] | None:
        paths: dict[_Node, list[Leg]] = {start: []}
        pending = [start]
        while pending and end not in paths:
            here = pending.pop()
            for there, leg in self._tree[here]:
                if there not in paths:
                    paths[there] = [*paths[here], leg] if leg else paths[here]
                    pending.append(there)
        return paths.get(end)


def _node(spot: Spot) -> _Node:
    return spot.bar, spot.place
