"""Turns a variant into what its student is shown."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from grader.figures.canvas import Canvas, Figure
from grader.figures.description import describe
from grader.figures.diagrams import QUANTITIES, draw_diagram
from grader.figures.labeller import Labeller
from grader.figures.lettering import literal, plain
from grader.figures.markup_html import to_html
from grader.figures.scene import Scene
from grader.figures.sections.dimensioned import DrawnSection, draw_sections
from grader.figures.structures import scene_canvas
from grader.marking.answers import Key
from grader.mechanics.model.errors import Undecided
from grader.mechanics.queries import Queries
from grader.notation.dimensions import Unit
from grader.notation.tree import Call
from grader.notation.units.spelling import parse_unit
from grader.presenting.figure_labels import AuthorLabeller, caption_givens, scene_of
from grader.presenting.picture import with_picture
from grader.presenting.presentation import Presentation, Prompt
from grader.presenting.section_figures import drawn_sections
from grader.presenting.section_words import SectionWords, with_section_steps
from grader.presenting.statement import convention_sentence, statement_paragraphs
from grader.questions.catalogue import KINDS, kind_of
from grader.questions.variant import Variant
from grader.results.table import RESULTS, result_calls
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.templates.text.markdown import Worded
from grader.wording.givens import Givens, take_sentence
from grader.wording.prompts import Asker, Places

__all__ = ["Presentation", "Prompt", "answer_html", "diagrams", "givens_shown", "present"]


def present(variant: Variant) -> Presentation:
    """Raises `TemplateError`."""
    template = variant.template
    keys = variant.answers
    with template.reporting(("statement",)):
        givens = Givens(variant)
        scene, sections, drawn = _scene_and_sections(variant, givens)
        figure = _figure(template, scene, sections, drawn)
        statement = _statement(variant, givens, scene, sections)
        if template.picture:
            statement = with_picture(statement, template.picture)
        shown = givens.shown()
        return Presentation(
            statement=statement.text,
            statement_html=statement.html,
            figure_svg=figure.svg if figure and not _is_replaced(variant) else "",
            figure_text=figure.text if figure else "",
            convention=convention_sentence(scene, template.convention) if scene else "",
            parameters={
                name: {"value": given.value, "unit": given.unit}
                for name, given in variant.parameters.items()
                if name in shown
            },
            questions={
                name: _prompt(variant, question, keys[name], givens, scene)
                for name, question in template.questions.items()
            },
        )


def givens_shown(variant: Variant) -> dict[str, Fraction | None]:
    """Each parameter or `let` whose value the student can read, with its SI value as displayed.

    That is None for a value that is displayed exactly but is irrational, such as 30 degrees.
    """
    with variant.template.reporting(("statement",)):
        return Givens(variant).shown()


def diagrams(variant: Variant) -> dict[str, str]:
    """The SVG of the shear, moment, slope and deflection diagrams, or those that the givens fix.

    There are none with no beam, or where an unknown still to be found decides whether a gap closes.
    """
    template = variant.template
    if not template.beams:
        return {}
    labeller = Labeller(template.unit_for, template.dimensions)
    with template.reporting(("beam",)):
        try:
            analysis = variant.scope().analysis
        except Undecided:
            return {}
        is_estimated = any(
            RESULTS[call.function].method == "finite-differences"
            for question in template.questions.values()
            for formula in template.names.unfolded(question.ask)
            for call in result_calls(formula)
        )
        return {
            quantity: draw_diagram(
                analysis,
                quantity,
                labeller,
                template.convention,
                _unit_asked(variant, quantity),
                is_estimated,
            ).svg
            for quantity in QUANTITIES
            if Queries(analysis).has_curve(quantity)
        }


def answer_html(key: Key) -> str:
    """The right answer, as inline HTML."""
    return kind_of(key).answer_html(key)


def _unit_asked(variant: Variant, quantity: str) -> Unit | None:
    """A diagram is easiest to check against an answer in the same unit."""
    for question in variant.template.questions.values():
        ask = question.ask
        if (
            question.unit
            and isinstance(ask, Call)
            and ask.function in (quantity, f"max_{quantity}")
        ):
            return parse_unit(question.unit)
    return None


def _scene_and_sections(
    variant: Variant, givens: Givens
) -> tuple[Scene | None, list[str], list[DrawnSection]]:
    """The structure as it is drawn, and its cross-sections in sentences and as they are drawn."""
    scene = scene_of(variant, givens)
    if not (variant.template.sections or any(beam.sections for beam in variant.template.beams)):
        return scene, [], []
    variant.sample_scope.geometries  # noqa: B018 (a section that cannot exist is a fault)
    labeller = AuthorLabeller(variant, givens, set(givens.disclosure.by_symbol))
    scene = with_section_steps(scene, variant) if scene else None
    words = SectionWords(variant, labeller.written)
    sentences = words.sentences(scene)
    drawn = drawn_sections(variant, words, labeller.written, scene)
    needed = caption_givens(variant, givens, labeller.symbols)
    if scene:
        on_sections = " ".join(sentences) if drawn else ""
        in_caption = (each for each in (*scene.givens, *needed) if each not in on_sections)
        givens_listed = tuple(dict.fromkeys((*in_caption, *words.beside_figure(None))))
        return replace(scene, givens=givens_listed), sentences, drawn
    rest = take_sentence([each for each in needed if each not in " ".join(sentences)])
    if rest and drawn:
        drawn[-1] = replace(drawn[-1], notes=[*drawn[-1].notes, rest])
    return None, [*sentences, rest] if rest else sentences, drawn


def _figure(
    template: Template, scene: Scene | None, sentences: list[str], sections: list[DrawnSection]
) -> Figure | None:
    """One drawing, so that a page, a paper and an export all keep the section with its beam."""
    if not (scene or sections):
        return None
    canvas = scene_canvas(scene, template.convention) if scene else Canvas()
    draw_sections(canvas, sections)
    text = [*([describe(scene)] if scene else []), *map(plain, sentences)]
    return canvas.figure(template.title, " ".join(text))


def _is_replaced(variant: Variant) -> bool:
    picture = variant.template.picture
    return picture is not None and picture.replaces_figure


def _statement(
    variant: Variant, givens: Givens, scene: Scene | None, sections: list[str]
) -> Worded:
    template, disclosure = variant.template, givens.disclosure
    if template.statement is not None:
        own = givens.authored(template.statement)
        unsaid = [name for name in disclosure.supplied if name not in disclosure.printed]
        if not (unsaid and _is_replaced(variant)):
            return own
        # A picture cannot hold the values that differ from one student to the next.
        values = take_sentence([givens.equation(name) for name in unsaid])
        return Worded(f"{own.text}\n\n{plain(values)}", f"{own.html}\n<p>{to_html(values)}</p>")
    if scene:
        paragraphs = statement_paragraphs(scene, sections)
    else:
        paragraphs = [" ".join(sections) or f"{literal(template.title.rstrip('.'))}."]
    # With no statement to leave them out of, values that only an authored prompt needs go here.
    elsewhere = disclosure.structure_names.union(
        disclosure.printed,
        *disclosure.rows.values(),
        *(disclosure.names_in_prompt(q) - set(q.in_terms_of) for q in template.questions.values()),
    )
    rest = [givens.equation(name) for name in disclosure.supplied if name not in elsewhere]
    paragraphs[-1] = f"{paragraphs[-1]} {take_sentence(rest)}".strip()
    return Worded(
        "\n\n".join(map(plain, paragraphs)),
        "\n".join(f"<p>{to_html(paragraph)}</p>" for paragraph in paragraphs),
    )


def _prompt(
    variant: Variant, question: Question, key: Key, givens: Givens, scene: Scene | None
) -> Prompt:
    kind, places = KINDS[question.kind], Places(variant.template, scene)
    if question.prompt is None:
        markup = kind.prompt(question, Asker(question, givens, places))
        worded = Worded(plain(markup), to_html(markup))
    else:
        worded = givens.authored(question.prompt, inline=True)
    notes = tuple(map(plain, kind.notes(question, key, Asker(question, givens, places))))
    return Prompt(worded.text, worded.html, kind_of(key).name, notes=notes, **kind.box(key))
