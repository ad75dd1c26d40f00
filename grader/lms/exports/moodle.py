"""Moodle XML: a category for each problem, from which a quiz draws one question at random."""

import base64
import math
import re
from collections.abc import Sequence
from html import escape
from typing import IO
from xml.etree.ElementTree import Element

from grader.lms.exports.markup import DECLARATION, element, serialised
from grader.lms.exports.numbers import Expected, decimal
from grader.lms.exports.pictures import with_pictures
from grader.lms.exports.quizzes import Drawn, Part, Quiz, QuizProblem
from grader.lms.exports.tex import with_tex

# Moodle turns each of these into an answer box, wherever it stands in a question's text.
_LIKE_A_FIELD = re.compile(r"\{(?=\d*:|#)|_(?=____)")


def write_moodle_xml(quiz: Quiz, file: IO[bytes]) -> None:
    problems = quiz.exportable()
    file.write(DECLARATION + b"<quiz>\n")
    for problem in problems:
        template = problem.template
        category = None
        for drawn in quiz.variants_of(template):
            for part_name, question in _questions(problem, drawn):
                # Not a subcategory, whose questions a random draw might take in too.
                name = f"{template.id} ({part_name})" if part_name else template.id
                if name != category:
                    file.write(serialised(_category(quiz.title, name)))
                    category = name
                file.write(serialised(question))
    file.write(b"</quiz>\n")


def _category(*names: str) -> Element:
    path = "/".join(name.strip("/ ").replace("/", "//") or "Quiz" for name in names)
    return element("question", _text("category", f"$course$/top/{path}"), type="category")


def _questions(problem: QuizProblem, drawn: Drawn) -> list[tuple[str, Element]]:
    """One question for all the numbers, then one for each essay, which comes with its name."""
    numbers = [(part, part.expected) for part in drawn.parts if part.expected]
    questions = []
    if len(numbers) == 1:
        questions.append(("", _numerical(problem, drawn, *numbers[0])))
    elif numbers:
        questions.append(("", _cloze(problem, drawn, numbers)))
    essays = [part for part in drawn.parts if part.expected is None]
    return questions + [(part.name, _essay(problem, drawn, part)) for part in essays]


def _numerical(problem: QuizProblem, drawn: Drawn, part: Part, expected: Expected) -> Element:
    asked = _inert(f"<p>{part.prompt_html} {escape(expected.instruction)}</p>")
    question = _question("numerical", problem, drawn, [part], asked)
    answer = _text("answer", decimal(expected.value), fraction="100")
    answer.append(element("tolerance", decimal(expected.margin)))
    no_units = [element("unitgradingtype", "0"), element("showunits", "3")]
    question.extend([answer, *no_units])
    return question


def _cloze(problem: QuizProblem, drawn: Drawn, numbers: Sequence[tuple[Part, Expected]]) -> Element:
    parts = [part for part, _ in numbers]
    # A field's weight is a whole number.
    scale = math.lcm(*(part.weight.denominator for part in parts))
    fields = [
        _inert(f"<p>{part.prompt_html} {escape(expected.instruction)}<br>")
        + f"{{{int(part.weight * scale)}:NUMERICAL:="
        + f"{decimal(expected.value)}:{decimal(expected.margin)}}} {escape(expected.unit)}</p>"
        for part, expected in numbers
    ]
    return _question("cloze", problem, drawn, parts, "".join(fields))


def _essay(problem: QuizProblem, drawn: Drawn, part: Part) -> Element:
    question = _question("essay", problem, drawn, [part], _inert(f"<p>{part.prompt_html}</p>"))
    settings = {"responseformat": "editor", "responserequired": "0", "attachments": "1"}
    question.extend([element(name, value) for name, value in settings.items()])
    question.append(_html("graderinfo", with_tex(part.answer_html)))
    return question


def _question(
    kind: str, problem: QuizProblem, drawn: Drawn, parts: Sequence[Part], asked: str
) -> Element:
    return element(
        "question",
        _text("name", f"{problem.template.title[:200]} (seed {drawn.seed})"),
        _html("questiontext", _inert(drawn.statement_html) + asked),
        _html("generalfeedback", with_tex(drawn.feedback(parts))),
        element("defaultgrade", f"{problem.points * drawn.share_of(parts):.6g}"),
        type=kind,
    )


def _inert(html: str) -> str:
    return _LIKE_A_FIELD.sub(lambda found: f"&#{ord(found[0])};", with_tex(html))


def _text(tag: str, text: str, **attributes: str) -> Element:
    return element(tag, element("text", text), **attributes)


def _html(tag: str, html: str) -> Element:
    text, pictures = with_pictures(html, lambda name: f"@@PLUGINFILE@@/{name}")
    holder = _text(tag, text, format="html")
    for picture in pictures:
        contents = base64.b64encode(picture.png).decode("ascii")
        holder.append(element("file", contents, name=picture.name, path="/", encoding="base64"))
    return holder
