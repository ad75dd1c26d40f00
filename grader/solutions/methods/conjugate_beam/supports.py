"""The supports of a conjugate beam, which follow from those of the real one, and its figure."""

from dataclasses import dataclass, replace

from grader.figures.canvas import Figure
from grader.figures.scene import DrawnSpread
from grader.figures.structures import draw_scene
from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact.scalars import expression
from grader.mechanics.model.structure import Structure, Support
from grader.mechanics.model.support_kinds import SupportName
from grader.solutions.model.loads import Spot
from grader.solutions.model.structure import Model
from grader.solutions.steps import figures

_SAMPLES = 240
_ENDS: dict[tuple[bool, bool], tuple[str, SupportName | None]] = {
    (True, True): ("free end", None),
    (True, False): ("simple support", "pin"),
    (False, True): ("guided end", "guided"),
    (False, False): ("fixed end", "fixed"),
}
"""By whether the real end's deflection is held, and whether its slope is."""


@dataclass(frozen=True, eq=False)
class Counterpart:
    """What stands at one point of the real beam, and what stands there on the conjugate."""

    spot: Spot
    real: str
    conjugate: str
    support: SupportName | None
    is_hinge: bool = False


def counterparts(model: Model) -> list[Counterpart]:
    bar, found = model.bars[0], []
    for spot in bar.stations:
        here = [each for each in model.restraints if each.spot.is_at(spot)]
        nouns = list(dict.fromkeys(each.support.noun for each in here if each.support))
        ways = {each.way for each in here}
        if spot is bar.start or spot is bar.end:
            name, support = _ENDS["vertical" in ways, "turn" in ways]
            support = "roller" if support == "pin" and spot is bar.end else support
            found.append(Counterpart(spot, " and ".join(nouns) or "free end", name, support))
        elif any(map(spot.is_at, bar.hinges)):
            name = "hinge on a roller" if here else "roller"
            real = " on a ".join(["hinge", *nouns])
            found.append(Counterpart(spot, real, name, "roller", is_hinge=bool(here)))
        elif here:
            found.append(Counterpart(spot, " and ".join(nouns), "hinge", None, is_hinge=True))
    return found


def figure(model: Model, curvature: Curve) -> Figure:
    """The conjugate beam on its supports, with the real beam's curvature as its load."""
    bar, every = model.bars[0], counterparts(model)
    member = replace(
        figures.lettered(model)[0],
        supports=tuple(Support(c.support, expression(c.spot.at)) for c in every if c.support),
        hinges=tuple(expression(each.spot.at) for each in every if each.is_hinge),
        loads=(),
    )
    scene = figures.scene(model, Structure((member,)))
    pieces, drawn = curvature.floats(), scene.bars[0]
    places = (bar.end.place * step / _SAMPLES for step in range(_SAMPLES + 1))
    heights = tuple(
        next((piece for piece in pieces if at <= piece.end), pieces[-1]).at(at) * model.sense
        for at in places
    )
    label = "$M/EI + κ_{T}$" if model.is_heated else "$M/EI$"
    load = DrawnSpread(drawn.start, drawn.end, "curve", heights, model.sense, (label,))
    loaded = replace(drawn, spreads=(load,) if any(heights) else ())
    return draw_scene(replace(scene, bars=(loaded,)), "The conjugate beam", None, rigidity=False)
