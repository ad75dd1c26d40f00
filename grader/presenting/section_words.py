"""Describes a variant's cross-sections as their author sized them. All is label markup."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from grader.figures.description import listed, member_name, place_of
from grader.figures.lettering import literal
from grader.figures.scene import DrawnMember, DrawnStretch, Scene
from grader.mechanics.exact.approximation import approximate, value_at
from grader.mechanics.sections.rolled import profile_named
from grader.mechanics.sections.shapes import SHAPES
from grader.notation.tree import Node
from grader.questions.variant import Variant
from grader.templates.sections import PartPlan, SectionPlan, SectionStep
from grader.variants.sections import geometry_of
from grader.wording.rolled_words import profile_words

Label = Callable[[Node], str]

_SIZE_NOUNS = {"web": "web thickness", "flange": "flange thickness", "thickness": "wall thickness"}
_FLIPPED = {"triangle": ("apex up", "apex down"), "tee": ("flange on top", "flange at the bottom")}
_FLIPPED["channel"] = ("legs pointing down", "legs pointing up")


def with_section_steps(scene: Scene, variant: Variant) -> Scene:
    """A rigidity that comes from a section is only named, since its value is for the student."""
    template, scope = variant.template, variant.sample_scope
    if not any(beam.sections for beam in template.beams):
        return scene
    seconds = {at: value_at(each.second_moment, {}) for at, each in scope.geometries.items()}
    ranks = sorted(set(seconds.values()))
    numbers = {section.origin: number for number, section in enumerate(template.sections, 1)}
    bars = []
    for bar, beam, member in zip(scene.bars, template.beams, scope.structure.members, strict=True):
        stretches, start = [], 0.0
        for index, step in enumerate(beam.sections):
            geometry = geometry_of(step, scope.geometries)
            origin = geometry.section.origin if geometry else ()
            if len(bar.stretches) == len(beam.sections):
                end = bar.stretches[index].end
            else:
                end = _nearest_station(
                    bar, approximate(member.steps[index].end / member.length, {})
                )
            label = f"$EI_{{{numbers[origin]}}}$" if len(numbers) > 1 and geometry else "$EI$"
            weight = ranks.index(seconds[origin]) / max(len(ranks) - 1, 1) if geometry else 0.0
            stretches.append(DrawnStretch(start, end, label * member.has_rigidity, weight))
            start = end
        bars.append(replace(bar, stretches=tuple(stretches)) if stretches else bar)
    return replace(scene, bars=tuple(bars))


def _nearest_station(bar: DrawnMember, share: float) -> float:
    places = [station.at for station in bar.stations]
    return min(places, key=lambda at: abs(at - share * places[-1]))


class SectionWords:
    def __init__(self, variant: Variant, label: Label) -> None:
        self._variant = variant
        self._template = variant.template
        self._label = label

    def sentences(self, scene: Scene | None) -> list[str]:
        """On every section: where it is, what it is, and its modulus or what acts on it."""
        template = self._template
        if scene is None:
            return list(self._alone(template.section)) if template.section else []
        uses = [
            (step, bar, index)
            for beam, bar in zip(template.beams, scene.bars, strict=True)
            for index, step in enumerate(beam.sections)
        ]
        is_everywhere = len(template.sections) == 1 and all(b.sections for b in template.beams)
        sentences = []
        for section in template.sections:
            subject = "The cross-section" + (
                "" if is_everywhere else f" {self.places_of(section, scene)}"
            )
            sentences += self.describe(section, subject)
        return sentences + self._moduli(uses, len(scene.bars) > 1)

    def places_of(self, section: SectionPlan, scene: Scene) -> str:
        return listed(
            [
                _extent(bar, index)
                for beam, bar in zip(self._template.beams, scene.bars, strict=True)
                for index, step in enumerate(beam.sections)
                if step.section is section
            ]
        )

    def _moduli(self, uses: list[tuple[SectionStep, DrawnMember, int]], several: bool) -> list[str]:
        members: dict[str, list[str]] = {}
        for step, bar, _ in uses:
            if step.E is not None:
                members.setdefault(self.named("E", step.E), []).append(member_name(bar))
        if len(members) == 1 or not several:
            return [f"The modulus of elasticity is {E}." for E in members]
        return [
            f"The modulus of elasticity of {listed(list(dict.fromkeys(names)))} is {E}."
            for E, names in members.items()
        ]

    def beside_figure(self, section: SectionPlan | None) -> list[str]:
        """What acts on a section alone, or the modulus of the members that have it."""
        steps = (step for beam in self._template.beams for step in beam.sections)
        moduli = [self.named("E", s.E) for s in steps if s.section is section and s.E is not None]
        if len(set(moduli)) > 1:
            beams = (
                b for b in self._template.beams for s in b.sections if s.section is section and s.E
            )
            moduli = [f"{E} in {literal(beam.name)}" for E, beam in zip(moduli, beams, strict=True)]
        return [*dict.fromkeys(moduli), *(self._actions(section) if section else ())]

    def named(self, letter: str, formula: Node) -> str:
        label = self._label(formula)
        return label if "$" in label else f"${letter}$ = {label}"

    def _alone(self, section: SectionPlan) -> Iterator[str]:
        yield from self.describe(section, "The cross-section of a beam")
        yield from self._actions(section)

    def _actions(self, section: SectionPlan) -> Iterator[str]:
        actions = []
        if moment := section.actions.get("moment"):
            size = self._label(moment)
            is_hogging = size.startswith("−") and "$" not in size
            kind = "hogging" if is_hogging else "sagging"
            if "$" in size and not approximate(self._variant.sample_scope.value(moment), {}) > 0:
                actions.append(f"a bending moment of {size}, where sagging is positive")
            else:
                actions.append(f"a {kind} moment of {size[1:] if is_hogging else size}")
        if shear := section.actions.get("shear"):
            actions.insert(0, f"a vertical shear force of {self._label(shear)}")
        if actions:
            yield f"It carries {listed(actions)}."

    def describe(self, section: SectionPlan, subject: str) -> list[str]:
        if len(section.parts) == 1:
            return [f"{subject} is {self._shape(section.parts[0])}."]
        sentences = [f"{subject} is built up of {len(section.parts)} parts."]
        for number, part in enumerate(section.parts, 1):
            sentences.append(f"Part {number} is {self._shape(part)}{self._placing(part)}.")
        if any("offset" in part.fields for part in section.parts):
            sentences.append("Offsets are to the right, from one upright line.")
        return sentences

    def _shape(self, part: PartPlan) -> str:
        E = part.fields.get("E") if not part.hole else None
        material = f", with {self.named('E', E)}" if E else ""
        name = part.rolled_in(self._variant.labels)
        if name and (profile := profile_named(name)):
            return f"the rolled section {profile_words(profile)}{material}"
        shape = SHAPES[part.shape]
        sizes = [
            f"{_SIZE_NOUNS.get(key, key)} {self._label(part.fields[key])}" for key in shape.sizes
        ]
        noun = f"{'an' if part.shape == 'i' else 'a'} {shape.noun}"
        noun = f"a hole, in the shape of {noun}" if part.hole else noun
        way = f", {_FLIPPED[part.shape][part.flip]}," if part.shape in _FLIPPED else ""
        outside = "outside " if part.shape == "tube" else ""
        return f"{noun}{way} of {outside}{listed(sizes)}{material}"

    def _placing(self, part: PartPlan) -> str:
        bottom, offset = part.fields.get("bottom"), part.fields.get("offset")
        height = self._label(bottom) if bottom else "0"
        words = f"; its underside is at height {height}"
        return words + (
            f" and its centre line is offset by {self._label(offset)}" if offset else ""
        )


def _extent(bar: DrawnMember, index: int) -> str:
    member = f"of {member_name(bar)}" if bar.name else ""
    if len(bar.stretches) == 1:
        return member
    stretch = bar.stretches[index]
    return f"{member} from {place_of(bar, stretch.start)} to {place_of(bar, stretch.end)}".strip()
