"""A question that is answered by sketching a diagram."""

from __future__ import annotations

import json
from collections.abc import Iterator
from html import escape
from typing import Any, cast

from sympy import Expr

from grader.figures import inline
from grader.figures.description import listed
from grader.figures.lettering import literal
from grader.figures.markup_html import to_html
from grader.marking.answers import key_to_json
from grader.marking.sketch.key import SketchAlgebra, SketchKey
from grader.mechanics.model.structure import X
from grader.notation.printing.formats import rounded, to_mathml, unit_text
from grader.notation.reading.formulas import read_template_formula
from grader.notation.tree import Call, Name
from grader.notation.units.spelling import parse_unit
from grader.questions.diagram_key import numeric_key
from grader.questions.kind import AnswerWorking, Kind
from grader.questions.symbolic_sketch import symbolic_key
from grader.results.table import RESULTS
from grader.solutions.sheet.document import sentence
from grader.solutions.steps.working import CurveName
from grader.templates.faults import TemplateFault
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.questions import Question, read_calculation
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope
from grader.variants.values import VariantValues
from grader.wording.disclosure import disclosure_of
from grader.wording.prompt_notes import opening_notes
from grader.wording.prompts import Asker


class Sketch(Kind[SketchKey]):
    name = "sketch"
    written_with = ("sketch",)
    may_have = ("unit", "in_terms_of")

    def read(self, question: Question, entry: schema.Question, names: Names) -> Question:
        if not names.has_beam:
            message = "a sketch needs a `beam`, and this template has none"
            raise TemplateFault(message, question.origin)
        if entry.in_terms_of and entry.unit is not None:
            raise TemplateFault(
                "`unit` cannot be used with `in_terms_of`", (*question.origin, "unit")
            )
        return read_calculation(question, entry, names, Call(entry.sketch or "", (Name("x"),)))

    def key(self, question: Question, variant: VariantValues) -> SketchKey:
        return sketch_key(question, variant.scope_for(question))

    def prompt(self, question: Question, asker: Asker) -> str:
        diagram = "deflected shape" if question.sketch == "deflection" else ""
        diagram = diagram or f"{RESULTS[question.sketch or ''].noun} diagram"
        member = asker.places.member(*(question.over or ()))
        symbols = listed(list(map(inline.symbol, question.in_terms_of)))
        manner = f" in terms of {symbols}" if symbols else ""
        return f"Sketch the {diagram}{f' of {member}' if member else ''}{manner}."

    def notes(self, question: Question, key: SketchKey, asker: Asker) -> Iterator[str]:
        yield from opening_notes(question, asker)
        if question.over:
            start, end = map(asker.place, question.over)
            yield f"Draw it from {start} to {end}."
        yield from asker.definitions()
        if algebra := key.algebra:
            symbols = listed(list(map(inline.symbol, algebra.values)))
            scale = literal(algebra.scale or "")
            multiple = f", or as a multiple of {scale}" if algebra.has_multiples else ""
            yield f"Give each value as a formula in {symbols}{multiple}."
            if algebra.units:
                yield f"Work in {listed(list(map(unit_text, algebra.units)))} and type no units."

    def box(self, key: SketchKey) -> dict[str, Any]:
        return {"unit": key.unit, "layout": key.layout()}

    def answer_html(self, key: SketchKey) -> str:
        if key.algebra:
            return _in_formulas(key, key.algebra)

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
        over = stretch_of(working.scope, question.over)
        unit = parse_unit(question.unit) if question.unit else None
        value = working.findings.sketch(cast(CurveName, question.sketch), over, unit).value
        if not question.in_terms_of:
            working.conclude(sentence("The diagram above."))
            return value
        if {each.name for each in value.free_symbols - {X}} - set(question.in_terms_of):
            # The working has kept more symbols than this question does.
            value, _, _ = working.calculate()
        working.conclude(sentence(self.answer_html(self.key(question, working.variant))))
        return value

    def faults(self, question: Question, variant: VariantValues) -> Iterator[tuple[str, str]]:
        if hidden := sorted(disclosure_of(variant.template).unknown_positions):
            message = (
                f"the sketch `{question.name}` shows where its key points are, which gives "
                f"{' and '.join(hidden)} away; set it as a problem of its own"
            )
            yield "sketched-unknown", message


def sketch_key(question: Question, scope: Scope) -> SketchKey:
    return (symbolic_key if question.in_terms_of else numeric_key)(question, scope)


def _in_formulas(key: SketchKey, algebra: SketchAlgebra) -> str:
    def typeset(formula: str) -> str:
        return to_mathml(read_template_formula(formula, algebra.values))

    answer, features = json.loads(algebra.answer), []
    for index, (point, sides) in enumerate(zip(key.points, answer["points"], strict=True)):
        values = " then ".join(map(typeset, dict.fromkeys(sides.values())))
        features.append(f"{values} at {escape(point.name)}")
        for segment in answer["segments"][index : index + 1]:
            features.append(segment["shape"].replace("-", " "))
            if peak := segment["peak"]:
                features[-1] += (
                    f", with a peak of {typeset(peak['value'])} at {typeset(peak['at'])}"
                )
    return "; ".join(features) + "."
