"""Cross-sections as the author wrote them: checked formulas, with no values yet."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from grader.mechanics.model.cross_section import ShapeName
from grader.mechanics.sections.shapes import SHAPES
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, STRESS, Dimension
from grader.notation.tree import Node
from grader.templates.dimension_check import DimensionCheck
from grader.templates.faults import Origin, TemplateFault
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.parameters import Parameters, rolled_name

ReadFormula = Callable[[str, Origin, Dimension, str], Node]

_SIZES = ("width", "depth", "web", "flange", "diameter", "thickness")
_ACTIONS = {"moment": MOMENT, "shear": FORCE}


@dataclass(frozen=True)
class PartPlan:
    shape: ShapeName
    fields: dict[str, Node]
    """Its sizes, and `bottom`, `offset` and `E` where the author gave them."""
    flip: bool
    hole: bool
    origin: Origin
    rolled: str | None = None
    """The name of a rolled section."""
    drawn_by: str | None = None
    """Or else the parameter that draws that name."""

    @property
    def is_rolled(self) -> bool:
        return bool(self.rolled or self.drawn_by)

    def rolled_in(self, labels: Mapping[str, str]) -> str | None:
        """The name of its rolled section, in a variant that drew these labels."""
        return labels[self.drawn_by] if self.drawn_by else self.rolled


@dataclass(frozen=True)
class SectionPlan:
    parts: tuple[PartPlan, ...]
    actions: dict[str, Node]
    """The `moment` and the `shear` on a section that belongs to no beam."""
    origin: Origin

    def formulas(self) -> Iterator[Node]:
        for part in self.parts:
            yield from part.fields.values()
        yield from self.actions.values()

    @property
    def has_modulus(self) -> bool:
        return any("E" in part.fields for part in self.parts)


@dataclass(frozen=True)
class SectionStep:
    """A member's section from the step before, or from its start, as far as `end`."""

    end: Node
    section: SectionPlan | None
    """None where a `lightest` question is to supply it."""
    E: Node | None
    """The member's, where the section has none of its own."""
    origin: Origin

    def formulas(self) -> Iterator[Node]:
        yield self.end
        yield from [self.E] if self.E else []
        yield from self.section.formulas() if self.section else ()


@dataclass(frozen=True)
class SectionReader:
    names: Names
    parameters: Parameters

    def section(self, entry: schema.CrossSection, origin: Origin) -> SectionPlan:
        given = entry.model_dump(exclude_defaults=True)
        actions = {}
        for key in (key for key in _ACTIONS if key in given):
            if self.names.has_beam:
                message = f"`{key}` is for a section with no beam; a beam's loads set it"
                raise TemplateFault(message, (*origin, key))
            actions[key] = self._formula(given[key], (*origin, key), _ACTIONS[key])
        if entry.parts is None:
            return SectionPlan((self._part(entry, origin),), actions, origin)
        for key in (key for key in given if key not in ("parts", *_ACTIONS)):
            raise TemplateFault(f"beside `parts`, `{key}` belongs in a part", (*origin, key))
        parts = tuple(self._part(p, (*origin, "parts", n)) for n, p in enumerate(entry.parts))
        _check_materials(parts, origin)
        return SectionPlan(parts, actions, origin)

    def _part(self, entry: schema.SectionShape, origin: Origin) -> PartPlan:
        if (entry.shape is None) == (entry.name is None):
            options = "`shape` or `name`" if isinstance(entry, schema.SectionPart) else None
            message = f"give just one of {options or '`shape`, `name` or `parts`'}"
            raise TemplateFault(message, origin)
        texts = entry.model_dump(include={*_SIZES, "bottom", "offset", "E"}, exclude_none=True)
        _check_sizes(entry.shape, [key for key in texts if key in _SIZES], origin)
        fields = {
            key: self._formula(text, (*origin, key), STRESS if key == "E" else LENGTH)
            for key, text in texts.items()
        }
        hole = isinstance(entry, schema.SectionPart) and entry.hole
        if entry.shape:
            return PartPlan(entry.shape, fields, entry.flip, hole, origin)
        if hole:
            raise TemplateFault("a rolled section cannot be a hole", (*origin, "hole"))
        name = (entry.name or "").strip()
        if name not in self.parameters.tables:
            return PartPlan("i", fields, False, False, origin, rolled_name(name, (*origin, "name")))
        for label in self.parameters.tables[name]:
            rolled_name(label, ("parameters", name))
        return PartPlan("i", fields, False, False, origin, drawn_by=name)

    def _formula(self, text: str, origin: Origin, wanted: Dimension) -> Node:
        node, what = self.names.read(text, origin, points=()), f"`{origin[-1]}`"
        if self.names.uses_results(node):
            raise TemplateFault(f"{what} cannot depend on a result of the structure itself", origin)
        if self.names.has_beam and "x" in self.names.used_by(node):
            raise TemplateFault(f"{what} cannot vary with x; give the beam steps", origin)
        DimensionCheck(self.names, origin).expect(node, wanted, what)
        return node


def _check_sizes(shape: ShapeName | None, keys: list[str], origin: Origin) -> None:
    needed = SHAPES[shape].sizes if shape else ()
    listed = ", ".join(needed)
    for key in (key for key in keys if key not in needed):
        message = f"the shape `{shape}` has no `{key}`; its sizes are {listed}"
        message = message if shape else f"a rolled section takes its `{key}` from the table"
        raise TemplateFault(message, (*origin, key))
    for key in (key for key in needed if key not in keys):
        raise TemplateFault(f"the shape `{shape}` needs `{key}`; its sizes are {listed}", origin)


def _check_materials(parts: tuple[PartPlan, ...], origin: Origin) -> None:
    solids = [part for part in parts if not part.hole]
    if not solids:
        raise TemplateFault("this section cannot exist: every part is a hole", origin)
    if any("E" in part.fields for part in parts):
        for part in (part for part in solids if "E" not in part.fields):
            raise TemplateFault("when one part has an `E`, every solid part needs one", part.origin)


def has_sections(file: schema.TemplateFile) -> bool:
    """Whether anything gives the results of a cross-section a meaning."""
    beams = [file.beam] if file.beam else list((file.beams or {}).values())
    steps = [step for beam in beams if isinstance(beam.EI, list) for step in beam.EI]
    sections = [file.cross_section, *(beam.cross_section for beam in beams)]
    sections += [step.cross_section for step in steps]
    return seeks_section(file) or any(sections)


def seeks_section(file: schema.TemplateFile) -> bool:
    return any(question.lightest for question in file.questions.values())


@dataclass(frozen=True)
class MemberSections:
    """Reads what a member says of its cross-sections, given what the whole template does."""

    reader: SectionReader
    common: SectionPlan | None
    is_sought: bool

    def steps(
        self,
        beam: schema.Beam,
        origin: Origin,
        length: Node,
        position: Callable[[str, Origin], Node],
        formula: ReadFormula,
    ) -> tuple[SectionStep, ...]:
        """Empty for a member that has no section, and so may have an `EI`."""
        own = self._read(beam.cross_section, origin) or self.common
        listed = beam.EI if isinstance(beam.EI, list) else []
        if not (own or self.is_sought or any(step.cross_section for step in listed)):
            if beam.E:
                message = "`E` needs a `cross_section`; without one, give `EI`"
                raise TemplateFault(message, (*origin, "E"))
            for index in (n for n, step in enumerate(listed) if step.value is None):
                message = "a step needs `value` or `cross_section`"
                raise TemplateFault(message, (*origin, "EI", index))
            return ()
        if isinstance(beam.EI, str):
            message = "with a cross-section, give `E` in place of `EI`"
            raise TemplateFault(message, (*origin, "EI"))
        E = formula(beam.E, (*origin, "E"), STRESS, "`E`") if beam.E else None

        def step(end: Node, section: SectionPlan | None, at: Origin) -> SectionStep:
            return SectionStep(end, section, None if section and section.has_modulus else E, at)

        steps = []
        for index, entry in enumerate(listed):
            at = (*origin, "EI", index)
            section = self._read(entry.cross_section, at) or own
            if entry.value is not None or section is None:
                message = "with cross-sections, each step gives `cross_section`, and no `value`"
                raise TemplateFault(message, at)
            steps.append(step(position(entry.to, (*at, "to")), section, at))
        return tuple(steps) or (step(length, own, (*origin, "E")),)

    def _read(self, entry: schema.CrossSection | None, owner: Origin) -> SectionPlan | None:
        return self.reader.section(entry, (*owner, "cross_section")) if entry else None
