"""A question that is answered by sketching a diagram."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, cast

from sympy import Expr

from grader.figures import inline
from grader.figures.lettering import literal
from grader.figures.markup_html import to_html
from grader.marking.answers import key_to_json
from grader.marking.sketch.key import SketchKey
from grader.notation.printing.formats import rounded
from grader.notation.tree import Call, Name
from grader.notation.units.spelling import parse_unit
from grader.questions.diagram_key import sketch_key
from grader.questions.kind import AnswerWorking, Kind
from grader.results.table import RESULTS
from grader.solutions.sheet.document import sentence
from grader.solutions.steps.working import CurveName
from grader.templates.faults import TemplateFault
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.questions import Question, read_calculation
from grader.variants.positions import stretch_of
from grader.variants.values import VariantValues
from grader.wording.disclosure import disclosure_of
from grader.wording.prompt_notes import opening_notes
from grader.wording.prompts import Asker


class Sketch(Kind[SketchKey]):
    name = "sketch"
    written_with = ("sketch",)
    may_have = ("unit",)

    def read(self, question: Question, entry: schema.Question, names: Names) -> Question:
        if not names.has_beam:
            message = "a sketch needs a `beam`, and this template has none"
            raise TemplateFault(message, question.origin)
        return read_calculation(question, entry, names, Call(entry.sketch or "", (Name("x"),)))

    def key(self, question: Question, variant: VariantValues) -> SketchKey:
        return sketch_key(question, variant.scope())

    def prompt(self, question: Question, asker: Asker) -> str:
        diagram = "deflected shape" if question.sketch == "deflection" else ""
        diagram = diagram or f"{RESULTS[question.sketch or ''].noun} diagram"
        member = asker.places.member(*(question.over or ()))
        return f"Sketch the {diagram}{f' of {member}' if member else ''}."

    def notes(self, question: Question, key: SketchKey, asker: Asker) -> Iterator[str]:
        yield from opening_notes(question, asker)
        if question.over:
            start, end = map(asker.place, question.over)
            yield f"Draw it from {start} to {end}."
        yield from asker.definitions()

    def box(self, key: SketchKey) -> dict[str, Any]:
        return {"unit": key.unit, "layout": key.layout()}

    def answer_html(self, key: SketchKey) -> str:
        def amount(value: float, unit: str = key.unit) -> str:
            return inline.quantity(rounded(value), unit)

        features = []
        for index, point in enumerate(key.points):
            sides = " then ".join(dict.fromkeys((amount(point.left), amount(point.right))))
            features.append(f"{sides} at {literal(point.name)}")
            for segment in key.segments[index : index + 1]:
                peaks = "".join(
                    f", with a peak of {amount(peak.value)} at {amount(peak.at, key.length_unit)}"
                    for peak in segment.peaks
                )
                features.append(segment.shapes[0].replace("-", " ") + peaks)
        return to_html("; ".join(features) + ".")

    def answer_fields(self, key: SketchKey) -> dict[str, Any]:
        return {"sketch": key.model_answer()}

    def printed(self, key: SketchKey) -> tuple[str, dict[str, Any]]:
        return f"a sketch of the {key.diagram} diagram", {"sketch": key_to_json(key)}

    def work(self, question: Question, working: AnswerWorking) -> Expr:
        over = stretch_of(working.variant.scope(), question.over)
        unit = parse_unit(question.unit) if question.unit else None
        value = working.findings.sketch(cast(CurveName, question.sketch), over, unit).value
        working.conclude(sentence("The diagram above."))
        return value

    def faults(self, question: Question, variant: VariantValues) -> Iterator[tuple[str, str]]:
        if hidden := sorted(disclosure_of(variant.template).unknown_positions):
            message = (
                f"the sketch `{question.name}` shows where its key points are, which gives "
                f"{' and '.join(hidden)} away; set it as a problem of its own"
            )
            yield "sketched-unknown", message
