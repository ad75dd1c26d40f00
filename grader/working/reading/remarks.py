"""What a student's remarks say about the lines after them: the origin, signs and beam meant."""

import re
from dataclasses import dataclass, replace

from grader.working.model.beam import Beam

_ORIGIN = re.compile(
    r"(?:\bx\b[^.;=]{0,30}?\bfrom|\borigin\b[^.;=]{0,12}?\b(?:at|is)|\bmeasur\w+ from|\bx ?= ?0 at"
    r"|\b(?:work\w*|start\w*|cut\w*) from) (?:the |point |support |end )*(?P<where>\w+)",
    re.IGNORECASE,
)
_POSITIVE = r"(?:positive|\+ve|\+(?!\w))"
_SENSE = re.compile(
    rf"\b(?P<first>up|down)(?:wards?)?\b[^.;,]{{0,24}}?{_POSITIVE}"
    rf"|{_POSITIVE}[^.;,]{{0,16}}?\b(?P<second>up|down)",
    re.IGNORECASE,
)
_OF_DEFLECTION = re.compile(r"defl|displ|\b[yvwδ]\b", re.IGNORECASE)
_HOGGING = re.compile(rf"hogging[^.;,]{{0,20}}{_POSITIVE}|{_POSITIVE}[^.;,]{{0,12}}hogging", re.I)
_PARTS = re.compile(
    r"remov|releas|redundant|alone|only|due to|superpos|without|\baway\b|\bcase\b|primary|separate",
    re.IGNORECASE,
)
_OTHER_BEAM = re.compile(r"unit (?:load|force|couple|moment)|virtual|conjugate|dummy", re.I)
_ONE_STRETCH = re.compile(
    r"half|symmetr|segment|region|portion|between|(?:left|right) of|first (?:part|section|span)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Outlook:
    """How the student has said that they see the problem."""

    mirrored: bool = False
    """Whether x runs from the right end."""
    flipped: bool = False
    """Whether deflection is positive the other way than the template has it."""
    may_flip: bool = False
    """A positive direction was stated, perhaps only for forces."""
    curves_are_own: bool = False
    """The origin, the signs or the beam are ones that we cannot follow."""
    works_in_parts: bool = False
    works_by_stretch: bool = False

    def after(self, text: str, words: str, beam: Beam) -> "Outlook":
        """`words` are those of the line's `text` that are in no equation."""
        outlook = self
        if origin := _ORIGIN.search(text):
            at = _origin(origin["where"], beam)
            is_end = at in (0.0, beam.length)
            outlook = replace(outlook, mirrored=at == beam.length, curves_are_own=not is_end)
        if sense := _SENSE.search(text):
            differs = ((sense["first"] or sense["second"]).lower() == "up") != (beam.upward > 0)
            is_plain = bool(_OF_DEFLECTION.search(text))
            outlook = replace(outlook, may_flip=differs, flipped=differs and is_plain)
        if _HOGGING.search(words) or _OTHER_BEAM.search(words):
            outlook = replace(outlook, curves_are_own=True)
        return replace(
            outlook,
            works_in_parts=self.works_in_parts or bool(_PARTS.search(words)),
            works_by_stretch=self.works_by_stretch or bool(_ONE_STRETCH.search(words)),
        )


def _origin(word: str, beam: Beam) -> float | None:
    return beam.points.get(word, place_called(word.lower(), beam))


def place_called(word: str, beam: Beam) -> float | None:
    """The one place that a word such as `tip` can mean."""
    ends = (0.0, beam.length)
    free = [at for at in ends if not any(hold.at == at for hold in beam.holds)]
    walls = [hold.at for hold in beam.holds if hold.turns]
    places = {
        **dict.fromkeys(("left", "lhs"), ends[:1]),
        **dict.fromkeys(("right", "rhs"), ends[1:]),
        **dict.fromkeys(("tip", "free", "end"), tuple(free)),
        **dict.fromkeys(("wall", "fixed", "built"), tuple(walls)),
    }
    props = sorted({hold.at for hold in beam.holds})
    if word in ("mid", "midspan", "middle", "centre", "center"):
        is_plain = len(props) == 1 or (props[:1], props[-1:]) == ([0.0], [beam.length])
        return beam.snapped(beam.length / 2) if is_plain else None
    found = places.get(word, ())
    return found[0] if len(found) == 1 else None
