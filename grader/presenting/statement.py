"""Words a statement from the structure, for a template that has none. All is label markup."""

from collections.abc import Sequence

from grader.figures.description import (
    detail_sentences,
    heating_sentence,
    joint_sentences,
    listed,
    load_phrases,
    member_name,
    member_noun,
    place_of,
    rigidity_sentences,
    support_phrases,
)
from grader.figures.scene import DrawnMember, Scene
from grader.mechanics.model.support_kinds import walls_and_props
from grader.mechanics.queries import Convention
from grader.wording.givens import take_sentence

_MOST_STATIONS_IN_WORDS = 14


def statement_paragraphs(scene: Scene, sections: Sequence[str] = ()) -> list[str]:
    """`sections` are the sentences on its cross-sections."""
    if any(len(bar.stations) > _MOST_STATIONS_IN_WORDS for bar in scene.bars):
        subject = _kind(scene.bars[0]) if len(scene.bars) == 1 else "structure"
        paragraphs = [f"The {subject} is supported and loaded as the figure shows."]
    else:
        paragraphs = [" ".join(_member_sentences(bar, scene)) for bar in scene.bars]
        if joints := joint_sentences(scene):
            paragraphs.append(" ".join(joints))
        if len(scene.bars) > 1 and scene.common_rigidity:
            paragraphs[-1] += f" Each member has flexural rigidity {scene.common_rigidity}."
    paragraphs += [" ".join(sections)] if sections else []
    givens = [given for given in scene.givens if given not in " ".join(paragraphs)]
    paragraphs[-1] = f"{paragraphs[-1]} {take_sentence(givens)}".strip()
    return paragraphs


def convention_sentence(scene: Scene, convention: Convention) -> str:
    deflection, slope = (
        ("upward", "counterclockwise") if convention == "up" else ("downward", "clockwise")
    )
    origin = (
        "the left end" if len(scene.bars) == 1 and scene.bars[0].is_level else "each member's start"
    )
    moves = any(
        bar.has_rigidity or any(support.settlement or support.rotation for support in bar.supports)
        for bar in scene.bars
    )
    opening = f"Deflection is positive {deflection}, slope is positive {slope}, a" if moves else "A"
    sentence = (
        f"{opening} sagging bending moment is positive, and shear is V = dM/dx, with x measured"
        f" from {origin}."
    )
    if scene.bars[0].is_on_ground:
        sentence += " The load on the beam includes the ground's push."
    if not all(bar.is_level for bar in scene.bars):
        sentence += " For shear and moment, turn an upright member so that it runs to the right."
    return sentence


def _kind(bar: DrawnMember) -> str:
    held = walls_and_props(bar.supports)
    at_ends = all(bar.outward(support.at) for support in bar.supports)
    if not bar.is_level or bar.hinges:
        return member_noun(bar)
    if at_ends and held == (1, 0):
        return "cantilever"
    if at_ends and held == (1, 1):
        return "propped cantilever"
    if held == (0, 2):
        return "simply supported beam" if at_ends else "overhanging beam"
    return "continuous beam" if held and sum(held) > 2 else "beam"


def _member_sentences(bar: DrawnMember, scene: Scene) -> list[str]:
    sentences = [_opening(bar), *detail_sentences(bar)]
    if loads := load_phrases(bar):
        subject = "It" if len(sentences) == 1 else f"The {member_noun(bar)}"
        sentences.append(f"{subject} carries {listed(loads)}.")
    sentences += [heating_sentence(bar, heating) for heating in bar.heatings]
    sentences += _distances(bar)
    if len(scene.bars) == 1 or scene.common_rigidity is None:
        sentences += [each.replace("Its ", "The ", 1) for each in rigidity_sentences(bar)]
    elif bar.axial_rigidity:
        sentences.append(f"The axial rigidity is {bar.axial_rigidity}.")
    return sentences


def _opening(bar: DrawnMember) -> str:
    ends = bar.stations[0].names[:1] + bar.stations[-1].names[:1]
    name = member_name(bar) if bar.name else ""
    if not name and len(ends) == 2 and all(end.startswith("$") for end in ends):
        name = "".join(ends).replace("$$", "")
    kind = _kind(bar)
    subject = f"{'An' if kind[0] == 'o' else 'A'} {kind} {name}".strip()
    subject += f" of length {bar.stations[-1].distance}"
    predicates = []
    if not bar.is_level:
        predicates.append(f"runs {bar.direction}ward from {place_of(bar, bar.start)}")
    if bar.is_on_ground:
        predicates.append("rests on the ground")
    if fixed := [place_of(bar, s.at) for s in bar.supports if s.is_built_in]:
        predicates.append(f"is fixed at {listed(fixed)}")
    if others := support_phrases(bar, [s for s in bar.supports if not s.is_built_in]):
        predicates.append(f"has {listed(others)}")
    unheld = "has no support of its own" if bar.name else "has no supports, and its loads balance"
    return f"{subject} {listed(predicates) or unheld}."


def _distances(bar: DrawnMember) -> list[str]:
    inner = [(name, each.distance) for each in bar.stations[1:-1] for name in each.names]
    if not inner:
        return []
    start = "".join(bar.stations[0].names[:1])
    origin = f"the left end {start}".strip() if bar.is_level else start or "its start"
    names, distances = map(listed, zip(*inner, strict=True))
    if len(inner) == 1:
        lead = "a distance " if distances.startswith("$") else ""
        return [f"Point {names} is {lead}{distances} from {origin}."]
    return [f"Points {names} are at distances {distances} from {origin}."]
