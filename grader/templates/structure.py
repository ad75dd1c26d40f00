"""The structure as the author wrote it: checked formulas, with no values yet."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction

from grader.mechanics.model.structure import MemberDirection
from grader.mechanics.model.support_kinds import SUPPORT_KINDS
from grader.notation import tree
from grader.notation.dimensions import (
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    PURE,
    RIGIDITY,
    TEMPERATURE,
    Dimension,
)
from grader.notation.tree import Node
from grader.results.table import is_property, result_calls
from grader.templates.dimension_check import DimensionCheck
from grader.templates.faults import Origin, TemplateFault, suggestion
from grader.templates.file import schema
from grader.templates.names import NamedPoint, Names, check_name
from grader.templates.sections import MemberSections, SectionStep

_POSITIONS = ("at", "from", "to")
_DIMENSIONS = {
    **dict.fromkeys((*_POSITIONS, "length", "settlement", "gap", "height", "depth"), LENGTH),
    **dict.fromkeys(("temperature_change", "top", "bottom"), TEMPERATURE),
    **dict.fromkeys(("clockwise", "counterclockwise", "rotational_stiffness"), MOMENT),
    **dict.fromkeys(("EA", "up", "down", "right", "left", "size"), FORCE),
    **dict.fromkeys(("EI", "value"), RIGIDITY),
    "angle": PURE,
    "alpha": PURE / TEMPERATURE,
    "rotation": PURE,
}
_STIFFNESSES = {str(name): kind.stiffness_dimension for name, kind in SUPPORT_KINDS.items()}
# For each type: a noun; the keys it needs, where `a|b` is just one of them; those it may have.
_KEYS: dict[str, tuple[str, str, str]] = {
    **{str(name): (k.noun, k.needs, k.may_have) for name, k in SUPPORT_KINDS.items()},
    "force": ("force", "at", "down up right left size angle"),
    "couple": ("couple", "at clockwise|counterclockwise", ""),
    "distributed": ("distributed load", "down|up", "from to"),
    "thermal": ("thermal load", "top bottom alpha depth", "from to"),
}


@dataclass(frozen=True)
class ItemPlan:
    """A support, load, step or hinge.

    `fields` has the template's own keys, with named points replaced by their formulas. `from` and
    `to` are always there where they apply, and the ground is `at` the start.
    A ramp has its second value under `ramp_end`.
    """

    kind: str
    fields: dict[str, Node]
    origin: Origin


@dataclass(frozen=True)
class BeamPlan:
    name: str
    origin: Origin
    direction: MemberDirection
    length: Node
    EA: Node | None
    points: dict[str, Node]
    steps: tuple[ItemPlan, ...]
    """Of its rigidity; none if the author gave no EI."""
    supports: tuple[ItemPlan, ...]
    hinges: tuple[ItemPlan, ...]
    loads: tuple[ItemPlan, ...]
    sections: tuple[SectionStep, ...] = ()
    """In place of `steps`, for a member with a cross-section."""

    def formulas(self) -> Iterator[Node]:
        yield self.length
        yield from [self.EA] if self.EA else []
        yield from self.points.values()
        for step in self.sections:
            yield from step.formulas()
        for item in (*self.steps, *self.supports, *self.hinges, *self.loads):
            yield from item.fields.values()

    def without(self, absent: Collection[Origin]) -> BeamPlan:
        return replace(
            self,
            supports=tuple(each for each in self.supports if each.origin not in absent),
            loads=tuple(each for each in self.loads if each.origin not in absent),
        )


@dataclass(frozen=True)
class LinkPlan:
    kind: str
    first: NamedPoint
    second: NamedPoint
    origin: Origin


def beams_of(file: schema.TemplateFile) -> dict[str, schema.Beam]:
    if file.beam and file.beams:
        raise TemplateFault(
            "use `beam` for one member or `beams` for several, not both", ("beams",)
        )
    for name in file.beams or ():
        check_name(name, ("beams", name), has_beam=True)
    return {"": file.beam} if file.beam else file.beams or {}


def read_beam(name: str, beam: schema.Beam, names: Names, sections: MemberSections) -> BeamPlan:
    reader = _BeamReader(names, ("beams", name) if name else ("beam",))
    return reader.plan(name, beam, sections)


def read_link(link: schema.Link, origin: Origin, names: Names) -> LinkPlan:
    ends = []
    for text in link.between:
        if text not in names.points:
            known = [name for name in names.points if "." in name]
            message = f"`{text}` is not a member's point{suggestion(text, known)}"
            raise TemplateFault(message, (*origin, "between"))
        ends.append(names.points[text])
    if ends[0].member == ends[1].member:
        raise TemplateFault("a link joins two different members", (*origin, "between"))
    return LinkPlan(link.type, ends[0], ends[1], origin)


@dataclass
class _BeamReader:
    names: Names
    origin: Origin
    points: dict[str, Node] = field(default_factory=dict)

    def plan(self, name: str, beam: schema.Beam, members: MemberSections) -> BeamPlan:
        at = self.origin
        length = self._formula(beam.length, (*at, "length"), LENGTH, "the length")
        for point, text in beam.points.items():
            check_name(point, (*at, "points", point), has_beam=True)
            self.points[point] = self._formula(text, (*at, "points", point), LENGTH, "a position")
        sections = members.steps(beam, at, length, self._position, self._formula)
        if sections:
            steps = []
        elif isinstance(beam.EI, str):
            rigidity = self._formula(beam.EI, (*at, "EI"), RIGIDITY, "EI")
            steps = [ItemPlan("step", {"to": length, "value": rigidity}, (*at, "EI"))]
        else:
            steps = [self._item("step", s, (*at, "EI", i)) for i, s in enumerate(beam.EI or ())]
        hinges = [
            ItemPlan("hinge", {"at": self._position(text, (*at, "hinges", i))}, (*at, "hinges", i))
            for i, text in enumerate(beam.hinges)
        ]
        supports = [
            self._item(s.type, s, (*at, "supports", i)) for i, s in enumerate(beam.supports)
        ]
        loads = [self._item(w.type, w, (*at, "loads", i)) for i, w in enumerate(beam.loads)]
        ends = {"from": tree.Number(Fraction(0), "0"), "to": length}
        supports = [replace(s, fields={"at": ends["from"]} | s.fields) for s in supports]
        loads = [w if "at" in w.fields else replace(w, fields=ends | w.fields) for w in loads]
        return BeamPlan(
            name=name,
            origin=at,
            direction=beam.direction,
            length=length,
            EA=self._formula(beam.EA, (*at, "EA"), FORCE, "EA") if beam.EA else None,
            points=self.points,
            steps=tuple(steps),
            supports=tuple(supports),
            hinges=tuple(hinges),
            loads=tuple(loads),
            sections=sections,
        )

    def _item(self, kind: str, entry: schema.TemplateSection, origin: Origin) -> ItemPlan:
        texts = entry.model_dump(by_alias=True, exclude_none=True, exclude={"type", "when"})
        if kind in _KEYS:
            _check_keys(kind, list(texts), origin)
        fields = {}
        for key, text in texts.items():
            here = (*origin, key)
            if key in _POSITIONS:
                fields[key] = self._position(text, here)
            elif kind == "distributed":
                ramp = isinstance(text, list)
                for name, part in zip((key, "ramp_end"), text if ramp else [text], strict=False):
                    fields[name] = self._formula(
                        part, here, INTENSITY, "a distributed load", not ramp
                    )
            elif isinstance(text, list):
                raise TemplateFault(
                    f"a {kind} has one value; only a distributed load has two", here
                )
            else:
                what = f"a {kind}" if kind in ("force", "couple") and key != "angle" else f"`{key}`"
                wanted = _STIFFNESSES[kind] if key == "stiffness" else _DIMENSIONS[key]
                fields[key] = self._formula(text, here, wanted, what)
        return ItemPlan(kind, fields, origin)

    def _position(self, text: str, origin: Origin) -> Node:
        return self.points.get(text.strip()) or self._formula(text, origin, LENGTH, "a position")

    def _formula(
        self, text: str, origin: Origin, wanted: Dimension, what: str, of_x: bool = False
    ) -> Node:
        node = tree.rebuilt(self.names.read(text, origin, self.points), self._with_point)
        if sum(1 for _ in tree.walk(node)) > 2000:
            raise TemplateFault("with its points written out, this formula is too long", origin)
        calls = (call for each in self.names.unfolded(node) for call in result_calls(each))
        is_load_size = "loads" in origin[-3:-2] and origin[-1] not in _POSITIONS
        if not all(is_load_size and is_property(call) for call in calls):
            raise TemplateFault(f"{what} cannot depend on a result of the structure itself", origin)
        if "x" in self.names.used_by(node) and not of_x:
            raise TemplateFault(f"{what} cannot vary with x", origin)
        DimensionCheck(self.names, origin).expect(node, wanted, what)
        return node

    def _with_point(self, node: Node) -> Node:
        if isinstance(node, tree.Name) and node.name not in self.names.dimensions:
            return self.points.get(node.name, node)
        return node


def _check_direction(keys: set[str], origin: Origin) -> None:
    parts, polar = keys & {"down", "up", "right", "left"}, keys & {"size", "angle"}
    for one, other in (("down", "up"), ("right", "left")):
        if {one, other} <= keys:
            raise TemplateFault(f"a force needs `{one}` or `{other}`, not both", origin)
    if polar and parts:
        raise TemplateFault(f"a force has `size` and `angle`, or `{min(parts)}`, not both", origin)
    if len(polar) == 1:
        raise TemplateFault("a force's `size` and `angle` go together; give both", origin)
    if not (polar or parts):
        message = "a force needs `down` or `up`, `right` or `left`, or `size` and `angle`"
        raise TemplateFault(message, origin)


def _check_keys(kind: str, keys: list[str], origin: Origin) -> None:
    noun, needs, may_have = _KEYS[kind]
    what, needed, optional = f"a {noun}", needs.split(), may_have.split()
    allowed = [key for choice in needed for key in choice.split("|")] + optional
    for key in keys:
        if key not in allowed:
            others = f"its keys are {', '.join(allowed)}" if allowed else "it needs only its `type`"
            raise TemplateFault(f"{what} has no `{key}`; {others}", (*origin, key))
    for choice in needed:
        options = choice.split("|")
        count = sum(key in keys for key in options)
        if count != 1:
            listed = " or ".join(f"`{key}`" for key in options)
            raise TemplateFault(f"{what} needs {listed}" + (", not both" if count else ""), origin)
    if "rotational_stiffness" in keys and "gap" in keys:
        raise TemplateFault(
            f"{what} with a `gap` may not touch the beam, so it cannot have a "
            "`rotational_stiffness`; add a `rotational_spring` if the slope is always held",
            origin,
        )
    if kind == "force":
        _check_direction(set(keys), origin)
    if "temperature_change" in keys and "alpha" not in keys:
        raise TemplateFault(f"{what} with a `temperature_change` needs `alpha`", origin)
