"""The places along the beam, as shares of its length in a typical variant."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from grader.builder.model.draft import Draft
from grader.builder.model.formulas import Samples, bracketed
from grader.templates.faults import Origin

GRID = tuple(Fraction(twelfths, 12) for twelfths in range(13))
"""Twelfths hold the halves, the thirds and the quarters."""
POSITION_KEYS = ("at", "from", "to")

_SAME = 1e-9
_CROWDED = 1 / 25


@dataclass(frozen=True)
class Station:
    """A named point, or a bare position at which something stands."""

    ref: str
    """How the template refers to it."""
    position: str
    share: float
    is_named: bool

    @property
    def is_end(self) -> bool:
        return self.share in (0, 1)


@dataclass(frozen=True)
class Spot:
    """Somewhere that a thing can be put."""

    share: float
    position: str
    station: Station | None = None


def share_text(share: Fraction, length: str) -> str:
    if share in (0, 1):
        return length if share else "0"
    times = f"{share.numerator}*" if share.numerator > 1 else ""
    return f"{times}{bracketed(length)}/{share.denominator}"


def positions(draft: Draft) -> Iterator[tuple[Origin, str]]:
    """Where each support, load, hinge and step of rigidity is said to be."""
    for key in ("supports", "loads", "EI"):
        yield from (each for each in draft.texts("beam", key) if each[0][-1] in POSITION_KEYS)
    yield from draft.texts("beam", "hinges")


class Layout:
    def __init__(self, draft: Draft) -> None:
        self.length: str = draft.get("beam", "length")
        self._samples = Samples(draft)
        self._points = draft.mapping("beam", "points")
        inside = {f"0 < {text} < {self.length}": 1 for text in self._points.values()}
        required = dict.fromkeys(draft.listed("require"), 2 * len(inside) + 1)
        self._typical = self._samples.first_meeting(inside | required)
        self._shares: dict[str, float | None] = {}
        self.metres = self.value(self.length) or 0.0
        self.stations: list[Station] = []
        bare = [text for _, text in positions(draft) if text not in self._points]
        for ref in (*self._points, *bare, "0", self.length):
            share, is_named = self.share(ref), ref in self._points
            if share is not None and (is_named or self.at(ref) is None):
                self.stations.append(Station(ref, self._points.get(ref, ref), share, is_named))
        self.stations.sort(key=lambda station: station.share)

    def value(self, text: str) -> float | None:
        values = self._samples.of(text)
        return values[self._typical] if values else None

    def share(self, ref: str) -> float | None:
        if ref not in self._shares:
            self._shares[ref] = self._share(self._points.get(ref, ref))
        return self._shares[ref]

    def _share(self, position: str) -> float | None:
        if position in ("0", self.length):
            return float(position != "0")
        value = self.value(position)
        if value is None or self.metres <= 0:
            return None
        is_always_the_end = self._samples.of(position) == self._samples.of(self.length)
        if value == 0 or is_always_the_end:
            return float(is_always_the_end)
        # One that has strayed off the beam stays in reach, and is never taken for an end.
        return min(max(value / self.metres, 0.01), 0.99)

    def at(self, ref: str) -> Station | None:
        share = self.share(ref)
        near = [s for s in self.stations if share is not None and abs(s.share - share) < _SAME]
        return next((station for station in near if station.ref == ref), near[0] if near else None)

    def spots(self) -> list[Spot]:
        taken = {station.share: station for station in reversed(self.stations)}
        free = [s for s in GRID if all(abs(s - share) > _CROWDED for share in taken)]
        spots = [Spot(share, station.position, station) for share, station in taken.items()]
        spots += [Spot(float(share), share_text(share, self.length)) for share in free]
        return sorted(spots, key=lambda spot: spot.share)

    def spot_near(self, share: float) -> Spot:
        return min(self.spots(), key=lambda spot: abs(spot.share - share))
