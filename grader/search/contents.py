"""All that a search knows of one problem, read from its template's text."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from grader.notation.errors import NotationError
from grader.notation.reading.formulas import read_quantity
from grader.notation.units.spelling import is_customary, parse_unit
from grader.results.entry import SectionResult
from grader.results.table import CURVES, RESULTS
from grader.search.structure_features import structure_features
from grader.search.vocabulary import WORDED, feature_named, features_mentioned
from grader.search.words import stem, stems_of, words_of
from grader.templates.faults import TemplateError
from grader.templates.file import picture_data, schema
from grader.templates.file.schema_check import checked_shape
from grader.templates.file.yaml_reader import read_document

_CALL = re.compile(r"\b([a-z_]+)\(\s*(x\s*\))?")
_NOT_PROSE = re.compile(r"\$[^$]*\$|\{[^{}]*\}")
_MOST_PROSE = 20_000
_MOST_UNITS = 50
_DIFFICULTIES = {1: "introductory", 2: "standard", 3: "demanding"}
# An author may give these by a formula for I, with no `cross_section`.
_PLAIN_SHAPES = frozenset(["rectangle", "circle"])
_ASKED_FOR = {
    "reaction": ("reaction",),
    "deflection": ("deflection",),
    "slope": ("slope",),
    "bending stress": ("bending_stress", "tensile_stress", "compressive_stress"),
    "shear stress": ("shear_stress",),
}


@dataclass(frozen=True)
class Contents:
    label: str
    """Its id, title, topic and method, in lower case."""
    features: frozenset[str]
    titled: frozenset[str]
    """The features that its title names."""
    label_words: frozenset[str]
    label_stems: frozenset[str]
    words: frozenset[str]
    stems: frozenset[str]


def contents_of(problem_id: str, source: str) -> Contents:
    """A template that can no longer be read is still found by its id."""
    title, labels, prose = "", [problem_id], ""
    features: set[str] = set()
    with suppress(TemplateError):
        file = checked_shape(read_document(picture_data.parted(source)[0], problem_id))
        title, prose = file.title or problem_id, " ".join(_prose(file))[:_MOST_PROSE]
        labels += [title, file.topic or "", file.method or ""]
        features = {*_features(file), *features_mentioned(file.topic or "")} - {""}
        # With no beam to read, what the problem says of itself is all there is.
        said = features_mentioned(f"{title} {prose}")
        if shapes := features_mentioned(f"{problem_id} {title}") & _PLAIN_SHAPES:
            features |= {*shapes, "cross section"}
        features |= said & WORDED.keys() if file.beam or file.beams else said
    label = " ".join(labels).casefold()
    words = frozenset(words_of(f"{label} {prose}"))
    return Contents(
        label=label,
        features=frozenset(features),
        titled=features_mentioned(title),
        label_words=frozenset(words_of(label)),
        label_stems=frozenset(stems_of(label)),
        words=words,
        stems=frozenset(map(stem, words)),
    )


def _prose(file: schema.TemplateFile) -> Iterator[str]:
    for text in (file.statement, *(question.prompt for question in file.questions.values())):
        yield _NOT_PROSE.sub(" ", text or "")
    for parameter in file.parameters.values():
        if isinstance(parameter, schema.Parameter):
            yield from (*(parameter.rows or ()), *(parameter.sections or ()))


def _features(file: schema.TemplateFile) -> Iterator[str]:
    beams = [file.beam] if file.beam else list((file.beams or {}).values())
    yield from structure_features(file, beams)
    yield from _section_features(file, beams)
    yield from _unit_systems(file, beams)
    for question in file.questions.values():
        yield from _question_features(question, file.let)
    yield feature_named(file.method or "")
    yield _DIFFICULTIES.get(file.difficulty or 0, "")
    if file.picture:
        yield "picture"


def _question_features(question: schema.Question, lets: dict[str, str]) -> Iterator[str]:
    if question.sketch:
        yield from ("sketch", question.sketch, f"{feature_named(question.sketch)} diagram")
    kinds = {
        "formula": question.in_terms_of is not None,
        "numeric": question.ask and question.in_terms_of is None,
        "options": question.options,
        "conditions": question.conditions,
        "design": question.lightest,
        "rolled": question.lightest,
    }
    yield from (feature for feature, holds in kinds.items() if holds)
    for formula in _with_lets([question.ask or "", *(question.such_that or ())], lets):
        for name, of_x in _CALL.findall(formula):
            if name in RESULTS:
                yield from _result_features(name)
            if name in ("solve", "round_up"):
                yield "design"
            if name in CURVES and of_x:
                yield f"{name} curve"


def _with_lets(formulas: list[str], lets: dict[str, str]) -> Iterator[str]:
    unused = dict(lets)
    while formulas:
        yield (formula := formulas.pop())
        formulas += [unused.pop(name) for name in re.findall(r"\w+", formula) if name in unused]


def _result_features(name: str) -> Iterator[str]:
    result = RESULTS[name]
    yield from (feature_named(name.removesuffix("_at")), feature_named(result.method or ""))
    if result.maximum_of in CURVES:
        yield from (f"{result.maximum_of}", f"max {result.maximum_of}")
    yield from (kind for kind, parts in _ASKED_FOR.items() if any(part in name for part in parts))
    if isinstance(result, SectionResult) and "stress" not in name:
        yield "section properties"


def _section_features(file: schema.TemplateFile, beams: list[schema.Beam]) -> Iterator[str]:
    steps = [step for beam in beams if isinstance(beam.EI, list) for step in beam.EI]
    holders: list[schema.TemplateFile | schema.Beam | schema.Step] = [file, *beams, *steps]
    for section in filter(None, (holder.cross_section for holder in holders)):
        yield "cross section"
        parts = section.parts or []
        for piece in (section, *parts):
            yield "i section" if piece.shape == "i" else piece.shape or ""
            if piece.name:
                yield "rolled"
        if parts:
            yield "built up"
        if len({part.E for part in parts if part.E}) > 1:
            yield "two materials"
    for parameter in file.parameters.values():
        if isinstance(parameter, schema.Parameter) and (
            parameter.sections
            or any(re.match(r"(W|IPE|HE|UB) ?\d", row) for row in parameter.rows or ())
        ):
            yield "rolled"


def _unit_systems(file: schema.TemplateFile, beams: list[schema.Beam]) -> Iterator[str]:
    declared = list(file.parameters.values())
    quantities = [each for each in declared if isinstance(each, str)]
    quantities += [beam.length for beam in beams]
    written = [each.unit for each in declared if isinstance(each, schema.Parameter)]
    written += [question.unit for question in file.questions.values()]
    units = []
    for text in list(dict.fromkeys(filter(None, written)))[:_MOST_UNITS]:
        with suppress(NotationError):
            units.append(parse_unit(text))
    for text in quantities[:_MOST_UNITS]:
        with suppress(NotationError):
            units.append(read_quantity(text)[1])
    for unit in units:
        if unit.dimension.force or unit.dimension.length:
            yield "us units" if is_customary(unit) else "si units"
