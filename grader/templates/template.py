"""A problem template, read from YAML and checked."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from operator import getitem
from pathlib import Path
from typing import Any, Self

from grader.mechanics.model.cross_section import Profile
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.queries import Convention
from grader.mechanics.sections.rolled import profile_named
from grader.notation import tree
from grader.notation.decoding import decode
from grader.notation.dimensions import PURE, Dimension, Unit
from grader.notation.display_units import DisplayUnits
from grader.notation.errors import NotationError
from grader.notation.tree import Node
from grader.notation.units.spelling import parse_unit
from grader.templates import limits
from grader.templates.advice.mending import mended
from grader.templates.advice.wording import parameter_advice
from grader.templates.conditions import read_condition, written_conditions
from grader.templates.dimension_check import DimensionCheck
from grader.templates.faults import Origin, TemplateError, TemplateFault, TemplateFinding
from grader.templates.file import picture_data, schema
from grader.templates.file.schema_check import checked_shape
from grader.templates.file.yaml_reader import Document, read_document
from grader.templates.names import Names, check_name
from grader.templates.parameters import Parameter, Parameters, read_parameters
from grader.templates.picture import AuthorPicture, encoded_file, read_picture
from grader.templates.questions import Question, QuestionReader
from grader.templates.requirements import Requirement
from grader.templates.sections import (
    MemberSections,
    PartPlan,
    SectionPlan,
    SectionReader,
    has_sections,
    seeks_section,
)
from grader.templates.structure import BeamPlan, LinkPlan, beams_of, read_beam, read_link
from grader.templates.text.markdown import mentions, statement_faults

_MOST_LAYOUTS_KEPT = 256


@dataclass(frozen=True, eq=False)
class Template:
    """As its author wrote it, or one layout of it: without what `when` takes from a variant."""

    id: str
    title: str
    topic: str | None
    difficulty: int | None
    method: str | None
    convention: Convention
    statement: str | None = field(repr=False)
    source: str = field(repr=False)
    document: Document = field(repr=False)
    names: Names = field(repr=False)
    declared: Parameters = field(repr=False)
    requirements: tuple[Requirement, ...] = field(repr=False)
    beams: tuple[BeamPlan, ...] = field(repr=False)
    links: tuple[LinkPlan, ...] = field(repr=False)
    questions: dict[str, Question] = field(repr=False)
    waivers: dict[str, str] = field(repr=False)
    section: SectionPlan | None = field(default=None, repr=False)
    """The top-level `cross_section`."""
    picture: AuthorPicture | None = field(default=None, repr=False)
    conditions: dict[Origin, Requirement] = field(default_factory=dict, repr=False)
    """The `when` of each load, support and question that has one, absent or not."""
    absent: frozenset[Origin] = field(default=frozenset(), repr=False)
    layout_of: Self | None = field(default=None, repr=False)
    layouts: dict[frozenset[Origin], Self] = field(default_factory=dict, repr=False)
    formula_cache: dict[object, Any] = field(default_factory=dict, repr=False)
    """For work in symbols, such as a formula's mistakes, that is the same for many variants."""

    @property
    def whole(self) -> Self:
        """With every load, support and question that its author wrote."""
        return self.layout_of or self

    def without(self, items: Collection[Origin]) -> Self:
        """The same object each time, since much that is worked out is kept with a template."""
        absent = frozenset(items) - self.absent
        if not absent:
            return self
        if (layout := self.layouts.get(absent)) is None:
            if len(self.layouts) >= _MOST_LAYOUTS_KEPT:
                self.layouts.clear()
            layout = self.layouts[absent] = replace(
                self,
                beams=tuple(beam.without(absent) for beam in self.beams),
                questions={n: q for n, q in self.questions.items() if q.origin not in absent},
                absent=self.absent | absent,
                layout_of=self.whole,
                layouts={},
                formula_cache={},
            )
        return layout

    @property
    def parameters(self) -> dict[str, Parameter]:
        return self.declared.by_name

    @property
    def lets(self) -> dict[str, Node]:
        return self.names.lets

    @property
    def dimensions(self) -> dict[str, Dimension]:
        """Of each parameter and each `let`."""
        return self.names.dimensions

    @cached_property
    def sections(self) -> list[SectionPlan]:
        """Each cross-section that is in use, once."""
        steps = (step for beam in self.beams for step in beam.sections)
        plans = [step.section for step in steps] if self.beams else [self.section]
        return list({plan.origin: plan for plan in plans if plan}.values())

    @property
    def section_parts(self) -> list[PartPlan]:
        return [part for section in self.sections for part in section.parts]

    def structure_formulas(self) -> Iterator[Node]:
        """Of every beam and every cross-section."""
        for each in self.beams or self.sections:
            yield from each.formulas()

    @cached_property
    def display_units(self) -> DisplayUnits:
        def units_in(formula: Node) -> Iterator[Unit]:
            for part in (p for f in self.names.unfolded(formula) for p in tree.walk(f)):
                if isinstance(part, tree.Quantity):
                    yield part.unit
                elif isinstance(part, tree.Name) and part.name in self.parameters:
                    yield self.parameters[part.name].unit

        formulas = [beam.length for beam in self.beams]
        formulas += [f for beam in self.beams for w in beam.loads for f in w.fields.values()]
        formulas += self.structure_formulas()
        written = [unit for formula in formulas for unit in units_in(formula)]
        if not self.beams:
            written += [parse_unit(profile.unit) for profile in self._profiles()]
        return DisplayUnits.from_written([*written, *(p.unit for p in self.parameters.values())])

    def _profiles(self) -> Iterator[Profile]:
        for part in self.section_parts:
            name = self.declared.tables[part.drawn_by][0] if part.drawn_by else part.rolled
            yield from filter(None, [profile_named(name)] if name else [])

    def unit_for(self, dimension: Dimension) -> Unit:
        """The unit in which this template's author would show such a quantity."""
        return self.display_units.unit_for(dimension)

    @contextmanager
    def reporting(self, origin: Origin) -> Iterator[None]:
        """Turns a fault into a `TemplateError`, at `origin` if it has no place of its own."""
        try:
            yield
        except (TemplateFault, MechanicsError) as fault:
            finding = self.document.fault(fault.origin or origin, fault.message)
            raise TemplateError([finding]) from None
        except (NotationError, OverflowError, RecursionError) as error:
            message = getattr(error, "message", "this is too large or too deep to work out")
            raise TemplateError([self.document.fault(origin, message)]) from None


def checked_template(
    source: str | bytes, id: str, file: str | None, read: QuestionReader, folder: Path | None = None
) -> Template:
    """A picture is looked for in `folder`; with none, no file is ever read."""
    file = file or f"{id}.yaml"
    try:
        text = source if isinstance(source, str) else decode(source[: 4 * limits.MOST_BYTES])
    except NotationError as error:
        raise TemplateError([TemplateFinding(file, 1, error.message)]) from None
    if len(text) > limits.MOST_BYTES or len(source) > 4 * limits.MOST_BYTES:
        message = f"the template is too large: it may have {limits.MOST_BYTES:,} characters"
        raise TemplateError([TemplateFinding(file, 1, message)])
    try:
        document = read_document(text, file)
        shape = checked_shape(document)
    except TemplateError as error:
        repaired, slips = mended(text, file)
        if not slips:
            raise error from None
        # With the slips undone, whatever else is wrong can be told in the same breath.
        try:
            document = read_document(repaired, file)
            _with_picture(document, checked_shape(document), repaired, id, read, folder)
        except TemplateError as rest:
            slips += rest.findings
        raise TemplateError(sorted(slips, key=lambda finding: finding.line)[:20]) from None
    return _with_picture(document, shape, text, id, read, folder)


def _with_picture(
    document: Document,
    shape: schema.TemplateFile,
    text: str,
    id: str,
    read: QuestionReader,
    folder: Path | None,
) -> Template:
    try:
        encoded = encoded_file(folder, shape.picture.file) if folder and shape.picture else None
    except TemplateFault as fault:
        raise TemplateError([document.fault(fault.origin, fault.message)]) from None
    if encoded:
        text = picture_data.joined(text, encoded)
        document = replace(document, data=document.data | {picture_data.KEY: encoded})
        shape = checked_shape(document)
    return _Reader(document, shape).template(id, text, read)


def edited_template(
    template: Template, edits: Mapping[Origin, str], read: QuestionReader
) -> Template:
    """The template as it would be with these texts in these places."""
    # Unlike a deep copy, this parts the values that a YAML alias shares.
    data = json.loads(json.dumps(template.document.data))
    for (*path, last), text in edits.items():
        reduce(getitem, path, data)[last] = text
    document = replace(template.document, data=data)
    return _Reader(document, checked_shape(document)).template(template.id, template.source, read)


class _Reader:
    """Goes on after a fault where it can, so that the author sees several at once."""

    def __init__(self, document: Document, file: schema.TemplateFile) -> None:
        self.document = document
        self.file = file
        self.findings: list[TemplateFinding] = []
        self.names = Names(bool(file.beam or file.beams), has_sections(file))

    @contextmanager
    def _noting(self, stop: bool = False) -> Iterator[None]:
        try:
            yield
        except TemplateFault as fault:
            self.findings.append(self.document.fault(fault.origin, fault.message))
        if self.findings and (stop or len(self.findings) >= 20):
            raise TemplateError(sorted(self.findings, key=lambda finding: finding.line))

    def template(self, id: str, source: str, read_question: QuestionReader) -> Template:
        file, names = self.file, self.names
        with self._noting(stop=True):
            members = beams_of(file)
            names.declare_points({name: beam.points for name, beam in members.items()})
            parameters = self._declare()
            reader, entry_of_all = SectionReader(names, parameters), file.cross_section
            section = reader.section(entry_of_all, ("cross_section",)) if entry_of_all else None
            sections = MemberSections(reader, section, seeks_section(file))
        beams, links, requirements, questions = [], [], [], {}
        for name, beam in members.items():
            with self._noting():
                beams.append(read_beam(name, beam, names, sections))
        for index, link in enumerate(file.links):
            with self._noting():
                links.append(read_link(link, ("links", index), names))
        for index, text in enumerate(
            [file.require] if isinstance(file.require, str) else file.require
        ):
            with self._noting():
                requirements.append(Requirement.read(text, ("require", index), names))
        for name, entry in file.questions.items():
            with self._noting():
                questions[name] = read_question(name, entry, names)
        picture = None
        with self._noting():
            picture = read_picture(file)
        conditions = {}
        for item, text in written_conditions(file):
            with self._noting():
                conditions[item] = read_condition(item, text, names)
        self._check_wording(parameters, questions)
        with self._noting(stop=True):
            if not any(entry.weight for entry in file.questions.values()):
                raise TemplateFault(
                    "at least one question needs a weight above zero", ("questions",)
                )
        return Template(
            id=id,
            title=file.title or id,
            topic=file.topic,
            difficulty=file.difficulty,
            method=file.method,
            convention=file.convention,
            statement=file.statement,
            source=source,
            document=self.document,
            names=names,
            declared=parameters,
            requirements=tuple(requirements),
            beams=tuple(beams),
            links=tuple(links),
            questions=questions,
            waivers={str(code): reason for code, reason in file.waive.items()},
            section=section,
            picture=picture,
            conditions=conditions,
        )

    def _check_wording(self, parameters: Parameters, questions: dict[str, Question]) -> None:
        printable = {**self.names.dimensions, **dict.fromkeys(parameters.tables)}
        texts: dict[Origin, str | None] = {("statement",): self.file.statement}
        for name, entry in self.file.questions.items():
            texts["questions", name, "prompt"] = entry.prompt
            if name in questions:
                texts |= questions[name].texts | questions[name].later_texts
        for origin, text in texts.items():
            for message in statement_faults(text, printable) if text else ():
                self.findings.append(self.document.fault(origin, message))
            printed = {name for name, _ in mentions(text).values} if text else set()
            for name in sorted(printed & parameters.hidden):
                message = f"`{name}` has `shown: false`, so {{{name}}} cannot print it"
                self.findings.append(self.document.fault(origin, message))

    def _declare(self) -> Parameters:
        names = self.names
        for name in self.file.parameters:
            check_name(name, ("parameters", name), names.has_beam)
        try:
            parameters = read_parameters(self.file.parameters)
        except TemplateFault as fault:
            advice = parameter_advice(self.file.parameters, fault.origin)
            raise TemplateFault(advice or fault.message, fault.origin) from None
        for name, parameter in parameters.by_name.items():
            check_name(name, parameter.origin, names.has_beam)
            names.dimensions[name] = parameter.unit.dimension
        for name, text in self.file.let.items():
            origin = ("let", name)
            check_name(name, origin, names.has_beam)
            if name in names.dimensions or name in parameters.tables:
                raise TemplateFault(f"`{name}` is already a parameter", origin)
            formula = names.read(text, origin)
            names.dimensions[name] = DimensionCheck(names, origin).of(formula) or PURE
            names.lets[name] = formula
        return parameters
