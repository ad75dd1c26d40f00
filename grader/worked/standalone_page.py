"""One variant as a page that needs no other file."""

from __future__ import annotations

import base64
import re
from functools import cache
from html import escape
from importlib.resources import files

from grader.marking.answers import Key
from grader.notation.printing.formats import unit_text
from grader.presenting.present import answer_html, diagrams, present
from grader.presenting.presentation import Prompt
from grader.questions.catalogue import kind_of
from grader.questions.variant import Variant


def render_page(variant: Variant, solution: bool = False, method: str | None = None) -> str:
    """What the student sees; with `solution`, the answers, diagrams and working too.

    Raises `TemplateError`, and `MethodNotApplicable` if `method` does not suit the problem.
    """
    shown = present(variant)
    title = escape(variant.template.title)
    parts = [f"<h1>{title}</h1>", shown.statement_html]
    if shown.figure_svg:
        parts.append(f"<figure>{shown.figure_svg}</figure>")
    if shown.figure_text:
        parts += [
            f"<details><summary>The figure in words</summary><p>{escape(shown.figure_text)}</p>"
            "</details>",
        ]
    if shown.convention:
        parts.append(f'<p class="aside"><strong>Signs.</strong> {escape(shown.convention)}</p>')
    questions = [
        _question(prompt, variant.answers[name], solution)
        for name, prompt in shown.questions.items()
    ]
    parts += ["<h2>Questions</h2>", f'<ol class="questions" type="a">{"".join(questions)}</ol>']
    styles = [stylesheet("grader.figures", "maths.css"), stylesheet("grader.figures", "page.css")]
    if solution:
        parts += _solution(variant, method)
        styles.append(stylesheet("grader.solutions", "solution.css"))
    body = "\n".join(parts)
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{title}</title>\n<link rel="icon" href="data:,">\n'
        f"<style>\n{''.join(styles)}</style>\n</head>\n"
        f"<body>\n<main>\n{body}\n</main>\n</body>\n</html>\n"
    )


def _question(prompt: Prompt, key: Key, solution: bool) -> str:
    notes = list(prompt.notes)
    if prompt.symbols:
        notes.append(f"Symbols: {', '.join(prompt.symbols)}.")
    box = kind_of(key).on_paper(key)
    if solution:
        box += f'<p class="answer"><strong>Answer:</strong> {answer_html(key)}</p>'
    elif not box:
        unit = escape(unit_text(prompt.unit or ""))
        box = f'<p class="blank {prompt.kind}"><span></span> {unit}</p>'
    aside = f'<p class="aside">{escape(" ".join(notes))}</p>' if notes else ""
    return f"<li><p>{prompt.html}</p>{aside}{box}</li>\n"


def _solution(variant: Variant, method: str | None) -> list[str]:
    # Only a page with its solution pays for loading the methods.
    from grader.worked import worked_solution

    parts = ["<h2>Worked solution</h2>", worked_solution(variant, method).html]
    if drawn := diagrams(variant):
        parts += ["<h2>Diagrams</h2>", *(f"<figure>{svg}</figure>" for svg in drawn.values())]
    return [*parts, f'<p class="aside">{escape(variant.template.id)}, seed {variant.seed}</p>']


@cache
def stylesheet(package: str, name: str) -> str:
    """With the fonts that it names inside it."""
    folder = files(package) / "static"

    def embedded(match: re.Match[str]) -> str:
        data = base64.b64encode((folder / match[1]).read_bytes()).decode()
        return f'url("data:font/woff2;base64,{data}")'

    return re.sub(
        r'url\("([\w-]+\.woff2)"\)', embedded, (folder / name).read_text(encoding="utf-8")
    )
