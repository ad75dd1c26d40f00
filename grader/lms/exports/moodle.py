"""Moodle XML: a category for each problem, from which a quiz draws one question at random."""

import base64
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from html import escape
from typing import IO
from xml.etree.ElementTree import Element

from grader.lms.exports.markup import DECLARATION, element, serialised
from grader.lms.exports.moodle_marks import factor_for, whole_marks
from grader.lms.exports.moodle_units import unit_menu
from grader.lms.exports.numbers import Expected, decimal
from grader.lms.exports.pictures import with_pictures
from grader.lms.exports.quizzes import Drawn, Quiz, QuizPart, QuizProblem, answers_html
from grader.lms.exports.tex import with_tex
from grader.marking.choice import ChoiceKey

# Moodle turns each of these into an answer box, wherever it stands in a question's text.
_LIKE_A_FIELD = re.compile(r"\{(?=\d*:|#)|_(?=____)")
# The unit is chosen from a menu, and a wrong one loses the whole mark. An optional unit would not
# do: Moodle then accepts the right digits with any unit at all.
_MARKED_UNIT = {"unitgradingtype": "1", "unitpenalty": "1", "showunits": "2", "unitsleft": "0"}
_NO_UNIT = {"unitgradingtype": "0", "showunits": "3"}

Marks = Mapping[str, Fraction]
"""By the name of a problem's question."""


def write_moodle_xml(quiz: Quiz, file: IO[bytes]) -> None:
    problems = quiz.exportable()

    def write(question: Element) -> None:
        # Outside CDATA, Moodle's parser drops a space that stands between two tags of the HTML.
        file.write(serialised(question, cdata_in="text"))

    file.write(DECLARATION + b"<quiz>\n")
    for problem, marks in zip(problems, _marks(quiz, problems), strict=True):
        template = problem.template
        category = None
        for drawn in quiz.variants_of(template):
            for part_name, question in _questions(template.title, drawn, marks):
                # Not a subcategory, whose questions a random draw might take in too.
                name = f"{template.id} ({part_name})" if part_name else template.id
                if name != category:
                    write(_category(quiz.title, name))
                    category = name
                write(question)
    file.write(b"</quiz>\n")


def _marks(quiz: Quiz, problems: Sequence[QuizProblem]) -> list[Marks]:
    points = [problem.points_by_question(quiz.options.essays) for problem in problems]
    clozes = [_boxes(problem, own) for problem, own in zip(problems, points, strict=True)]
    factor = factor_for([list(boxes.values()) for boxes in clozes])
    if factor > 1:
        quiz.notes.append(
            f"Each point is {factor} marks, since Moodle gives a box only whole marks. "
            "It scales them to the quiz's maximum grade."
        )
    all_marks: list[Marks] = []
    for problem, own, boxes in zip(problems, points, clozes, strict=True):
        exact = [factor * share for share in boxes.values()]
        whole = whole_marks(exact)
        if boxes and not any(whole):
            # Moodle divides by their sum.
            whole = [1] * len(boxes)
        if whole != exact:
            given = ", ".join(f"{name} {mark}" for name, mark in zip(boxes, whole, strict=True))
            quiz.notes.append(f"{problem.template.id}: marks made whole for Moodle: {given}.")
        marks = {name: factor * share for name, share in own.items()}
        all_marks.append(marks | dict(zip(boxes, map(Fraction, whole), strict=True)))
    return all_marks


def _boxes(problem: QuizProblem, points: Marks) -> Marks:
    """The points for each box of the problem's cloze, if it has one."""
    questions = problem.template.questions
    numbers = {name: share for name, share in points.items() if questions[name].kind == "number"}
    return numbers if len(numbers) > 1 else {}


def _category(*names: str) -> Element:
    path = "/".join(name.strip("/ ").replace("/", "//") or "Quiz" for name in names)
    return element("question", _text("category", f"$course$/top/{path}"), type="category")


def _questions(title: str, drawn: Drawn, marks: Marks) -> list[tuple[str, Element]]:
    """One question for all the numbers, then one for each other part, which comes with its name."""
    numbers = [(part, part.expected) for part in drawn.parts if part.expected]
    questions = []
    if len(numbers) == 1:
        questions.append(("", _numerical(title, drawn, marks, *numbers[0])))
    elif numbers:
        questions.append(("", _cloze(title, drawn, marks, numbers)))
    for part in drawn.parts:
        if part.choice:
            questions.append((part.name, _multichoice(title, drawn, marks, part, part.choice)))
        elif part.expected is None:
            questions.append((part.name, _essay(title, drawn, marks, part)))
    return questions


def _numerical(
    title: str, drawn: Drawn, marks: Marks, part: QuizPart, expected: Expected
) -> Element:
    instruction, has_menu = expected.instruction, bool(expected.unit) and not expected.power
    if has_menu:
        instruction = f"Enter the number, and choose its unit, such as {expected.unit}."
    asked = _inert(f"<p>{part.prompt_html} {escape(instruction)}</p>")
    question = _question("numerical", title, drawn, marks, [part], asked)
    answer = _text("answer", decimal(expected.value), fraction="100")
    answer.append(element("tolerance", decimal(expected.margin)))
    question.append(answer)
    if has_menu:
        units = [
            element("unit", element("multiplier", decimal(many)), element("unit_name", name))
            for name, many in unit_menu(expected.unit).items()
        ]
        question.append(element("units", *units))
    settings = _MARKED_UNIT if has_menu else _NO_UNIT
    question.extend([element(name, value) for name, value in settings.items()])
    return question


def _cloze(
    title: str, drawn: Drawn, marks: Marks, numbers: Sequence[tuple[QuizPart, Expected]]
) -> Element:
    fields = [
        _inert(f"<p>{part.prompt_html} {escape(expected.instruction)}<br>")
        + f"{{{marks[part.name]}:NUMERICAL:="
        + f"{decimal(expected.value)}:{decimal(expected.margin)}}} "
        + f"{escape(expected.scaled_unit)}</p>"
        for part, expected in numbers
    ]
    return _question("cloze", title, drawn, marks, [part for part, _ in numbers], "".join(fields))


def _multichoice(title: str, drawn: Drawn, marks: Marks, part: QuizPart, key: ChoiceKey) -> Element:
    asked = _inert(f"<p>{part.prompt_html}</p>")
    question = _question("multichoice", title, drawn, marks, [part], asked)
    settings = {
        "single": "false" if key.several else "true",
        "shuffleanswers": "true" if part.may_shuffle else "false",
        "answernumbering": "none",
    }
    question.extend([element(name, value) for name, value in settings.items()])
    right, wrong = len(key.correct), len(key.options) - len(key.correct)
    for option in key.options:
        # Moodle lists no grade for 1/11, and a tenth still leaves nothing for ticking all.
        share = 1 / right if option.id in key.correct else -key.several / min(wrong, 10)
        answer = _html("answer", with_tex(option.html))
        answer.set("fraction", f"{100 * share:.7g}")
        question.append(answer)
    return question


def _essay(title: str, drawn: Drawn, marks: Marks, part: QuizPart) -> Element:
    question = _question("essay", title, drawn, marks, [part], _inert(f"<p>{part.prompt_html}</p>"))
    settings = {"responseformat": "editor", "responserequired": "0", "attachments": "1"}
    question.extend([element(name, value) for name, value in settings.items()])
    question.append(_html("graderinfo", with_tex(part.answer_html)))
    return question


def _question(
    kind: str, title: str, drawn: Drawn, marks: Marks, parts: Sequence[QuizPart], asked: str
) -> Element:
    return element(
        "question",
        _text("name", f"{title[:200]} (seed {drawn.seed})"),
        _html("questiontext", _inert(drawn.statement_html) + asked),
        _html("generalfeedback", with_tex(answers_html(parts) + drawn.solution_html(parts))),
        element("defaultgrade", f"{float(sum(marks[part.name] for part in parts)):.7g}"),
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
        contents = base64.b64encode(picture.contents).decode("ascii")
        holder.append(element("file", contents, name=picture.name, path="/", encoding="base64"))
    return holder
