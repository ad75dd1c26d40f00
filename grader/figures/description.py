"""A scene in words. Everything here is label markup but the result of `describe`."""

from collections.abc import Sequence
from typing import assert_never

from grader.figures.lettering import plain
from grader.figures.scene import DrawnMember, DrawnSpread, Heating, Scene, Slant, SupportMark
from grader.mechanics.model.support_kinds import SUPPORT_KINDS

_RUNS = {"right": "to the right", "up": "upward", "down": "downward"}


def describe(scene: Scene, rigidity: bool = True) -> str:
    """The text alternative: it has every position and value that the figure has."""
    sentences = []
    for bar in scene.bars:
        sentences += [_outline(bar), _points(bar)]
        if rigidity:
            sentences += rigidity_sentences(bar)
        supports = support_phrases(bar, bar.supports)
        sentences.append(f"It has {listed(supports)}." if supports else "")
        sentences += detail_sentences(bar)
        sentences.append(f"It carries {listed(loads)}." if (loads := load_phrases(bar)) else "")
        sentences += [heating_sentence(bar, heating) for heating in bar.heatings]
    sentences += joint_sentences(scene)
    text = " ".join(filter(None, sentences))
    if givens := [given for given in scene.givens if given not in text]:
        text += f" Given: {'; '.join(givens)}."
    return plain(text)


def listed(items: Sequence[str]) -> str:
    if len(items) < 3:
        return " and ".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def place_of(bar: DrawnMember, at: float) -> str:
    station = bar.station(at)
    if station.names:
        return station.names[0]
    if bar.is_level and bar.outward(at):
        return "the left end" if at == bar.start else "the right end"
    return f"$x$ = {station.distance}"


def member_noun(bar: DrawnMember) -> str:
    return "beam" if bar.is_level else "column"


def member_name(bar: DrawnMember) -> str:
    is_lettered = bar.name.isalnum() and bar.name.isupper()
    return f"${bar.name}$" if is_lettered else bar.name and f"“{bar.name}”"


def _outline(bar: DrawnMember) -> str:
    length = bar.stations[-1].distance
    if not bar.name and bar.is_level:
        return f"A horizontal beam of length {length}, with $x$ measured from its left end."
    subject = f"Member {member_name(bar)}" if bar.name else "The member"
    return (
        f"{subject} has length {length} and runs {_RUNS[bar.direction]},"
        " with $x$ measured from its start."
    )


def _points(bar: DrawnMember) -> str:
    named = [
        f"{' and '.join(station.names)} at $x$ = {station.distance}"
        for station in bar.stations
        if station.names
    ]
    return f"Points: {', '.join(named)}." if named else ""


def rigidity_sentences(bar: DrawnMember) -> list[str]:
    if not bar.has_rigidity:
        return [f"Its axial rigidity is {bar.axial_rigidity}."] if bar.axial_rigidity else []
    if len(bar.stretches) == 1:
        flexural = f"{bar.stretches[0].label} throughout"
    else:
        flexural = listed(
            [f"{part.label} {_extent(bar, part.start, part.end)}" for part in bar.stretches]
        )
    axial = f", and its axial rigidity is {bar.axial_rigidity}" if bar.axial_rigidity else ""
    return [f"Its flexural rigidity is {flexural}{axial}."]


def support_phrases(bar: DrawnMember, supports: Sequence[SupportMark]) -> list[str]:
    """Like supports are named together: `rollers at B, C and D`."""
    places: dict[str, list[str]] = {}
    for support in sorted(supports, key=lambda support: support.at):
        if not support.is_ground:
            places.setdefault(support.noun, []).append(place_of(bar, support.at))
    return [
        f"a {noun} at {where[0]}" if len(where) == 1 else f"{noun}s at {listed(where)}"
        for noun, where in places.items()
    ]


def detail_sentences(bar: DrawnMember) -> list[str]:
    """What the names of the supports leave unsaid, and the hinges."""
    sentences = ["The ground pushes up on it uniformly over its whole length."] * bar.is_on_ground
    for support in bar.supports:
        noun = "support" if support.locks("turn") else support.noun
        subject = f"{noun} at {place_of(bar, support.at)}"
        stiffness = support.stiffness and f"has stiffness {support.stiffness}"
        if traits := list(filter(None, (SUPPORT_KINDS[support.kind].remark, stiffness))):
            sentences.append(f"The {subject} {listed(traits)}.")
        if support.rotational_stiffness:
            sentences.append(
                f"The {subject} resists turning, with rotational stiffness"
                f" {support.rotational_stiffness}."
            )
        if support.height and support.hangs:
            sentences.append(
                f"The {subject} is a vertical rod from above, with axial rigidity"
                f" {support.axial_rigidity} and length {support.height}."
            )
        elif support.height:
            sentences.append(
                f"The {subject} has axial rigidity {support.axial_rigidity}"
                f" and height {support.height}."
            )
        if support.temperature_change:
            sentences.append(
                f"Its temperature changes by {support.temperature_change},"
                f" and its coefficient of thermal expansion is {support.alpha}."
            )
        if support.gap is not None and support.hangs:
            state = f"has {support.gap} of slack" if support.gap else "is just taut"
            sentences.append(f"Before anything acts, the {subject} {state}; it can only pull.")
        elif support.gap:
            sentences.append(
                f"Before anything acts, there is a gap of {support.gap} above the {subject},"
                " which can only push."
            )
        elif support.gap is not None:
            sentences.append(
                f"The {subject} just touches the {member_noun(bar)} and can only push."
            )
        if support.settlement:
            moves = "rises" if support.rises else "settles"
            top = "top of the " * support.hangs
            sentences.append(f"The {top}{subject} {moves} by {support.settlement}.")
        if support.rotation:
            sentences.append(f"The {subject} turns by {support.turn}.")
    if hinges := [place_of(bar, at) for at in sorted(bar.hinges)]:
        being = "is an internal hinge" if len(hinges) == 1 else "are internal hinges"
        sentences.append(f"There {being} at {listed(hinges)}.")
    return sentences


def load_phrases(bar: DrawnMember) -> list[str]:
    phrases = [(spread.start, _spread_phrase(bar, spread)) for spread in bar.spreads]
    if len(bar.forces) > 1 and not phrases and not bar.couples:
        forces = sorted(bar.forces, key=lambda force: force.at)
        if all(force.sign < 0 and not force.slant for force in forces):
            each = [f"{force.label} at {place_of(bar, force.at)}" for force in forces]
            return [f"downward forces {_of(listed(each))}"]
    for force in bar.forces:
        kind = "an upward force" if force.sign > 0 else "a downward force"
        way = ""
        if force.slant:
            kind = "a force" if force.slant.turn else "a horizontal force"
            way = f" {_pointing(force.slant)}"
        place = place_of(bar, force.at)
        phrases.append((force.at, f"{kind} {_of(force.label)} at {place}{way}"))
    for couple in bar.couples:
        kind = "a counterclockwise couple" if couple.sign > 0 else "a clockwise couple"
        phrases.append((couple.at, f"{kind} {_of(couple.label)} at {place_of(bar, couple.at)}"))
    return [phrase for _, phrase in sorted(phrases, key=lambda pair: pair[0])]


def _pointing(slant: Slant) -> str:
    base = {0: "to the right", 90: "upward", 180: "to the left", 270: "downward"}[slant.base]
    if not slant.turn:
        return f"pointing {base}"
    if abs(slant.turn) >= 90:
        sense = "counterclockwise" if slant.turn > 0 else "clockwise"
        return f"turned {slant.label} {sense} from pointing {base}"
    rise = "up" if slant.heading < 180 else "down"
    run = "left" if 90 < slant.heading < 270 else "right"
    line = "vertical" if slant.base % 180 else "horizontal"
    return f"pointing {rise} and to the {run} at {slant.label} to the {line}"


def _of(label: str) -> str:
    """`a force P`, but `a force of 30 kN`."""
    return label if label.startswith("$") else f"of {label}"


def _extent(bar: DrawnMember, start: float, end: float) -> str:
    if (start, end) == (bar.start, bar.end):
        return "over its whole length"
    return f"from {place_of(bar, start)} to {place_of(bar, end)}"


def _spread_phrase(bar: DrawnMember, spread: DrawnSpread) -> str:
    direction = "upward" if spread.sign > 0 else "downward"
    article = "an" if spread.sign > 0 else "a"
    extent = _extent(bar, spread.start, spread.end)
    if spread.shape == "uniform":
        return f"a uniform {direction} load {_of(spread.labels[0])} {extent}"
    if spread.shape == "curve":
        return f"{article} {direction} load of intensity {spread.labels[0]} {extent}"
    if spread.shape == "ramp":
        first, last = ("zero" if label == "0" else label for label in spread.labels)
        return (
            f"{article} {direction} load that varies linearly from {first} at"
            f" {place_of(bar, spread.start)} to {last} at {place_of(bar, spread.end)}"
        )
    assert_never(spread.shape)


def heating_sentence(bar: DrawnMember, heating: Heating) -> str:
    extent = _extent(bar, heating.start, heating.end)
    top, bottom = {
        "right": ("top", "bottom"),
        "up": ("left", "right"),
        "down": ("right", "left"),
    }[bar.direction]
    return (
        f"{extent[0].upper()}{extent[1:]}, its temperature changes by {heating.top} at the {top}"
        f" face and by {heating.bottom} at the {bottom} face, varying linearly through its depth"
        f" {_of(heating.depth)}; the coefficient of thermal expansion is {heating.alpha}."
    )


def joint_sentences(scene: Scene) -> list[str]:
    sentences = []
    for joint in scene.joints:
        first, second = scene.bars[joint.first], scene.bars[joint.second]
        here, there = place_of(first, joint.first_at), place_of(second, joint.second_at)
        one, other = (f"{member_noun(bar)} {member_name(bar)}" for bar in (first, second))
        one = one[0].upper() + one[1:]
        verb = "rests on" if joint.kind == "contact" else "is rigidly joined to"
        if here == there and first.station(joint.first_at).names:
            sentence = f"{one} {verb} {other} at {here}"
        else:
            sentence = f"{one}, at {here}, {verb} {other}, at {there}"
        if joint.kind == "contact":
            sentence += "; the two move together there and pass only a vertical force"
        sentences.append(f"{sentence}.")
    if any(bar.has_rigidity and not (bar.is_level or bar.axial_rigidity) for bar in scene.bars):
        some = any(bar.axial_rigidity for bar in scene.bars)
        sentences.append(f"{'The other members' if some else 'The members'} do not change length.")
    return sentences
