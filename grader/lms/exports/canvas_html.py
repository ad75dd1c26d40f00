"""HTML that comes through Canvas's cleaning, and is short enough for its editor to save."""

import re
from collections.abc import Iterator
from html import escape
from xml.etree.ElementTree import Element

from grader.lms.exports.mathml import width_in_ems, with_maths_rewritten
from grader.lms.exports.pictures import AUTHORS_PICTURE, FIGURE
from grader.lms.exports.tex import with_tex

# Canvas imports longer texts, but then refuses to save any edit to their question.
_LONGEST_COMMENT = 5 * 1024
_LONGEST_QUESTION = 16 * 1024
# Its importer gives each image a long address, and its editor writes θ as &theta;.
_IMAGE_LENGTH = 400
_ENTITY_LENGTH = 8

_WRAPPER = re.compile(r"</?(?:span|div|wbr)\b[^>]*>| class=\"[^\"]*\"")
_MATHS_CARRIED_ON = re.compile(r'</math><math displaystyle="true">')
_STEP = re.compile(r"<li><h4>.*?</li>", re.DOTALL)
_DESCRIPTION = re.compile(r"<desc\b[^>]*>(.*?)</desc>", re.DOTALL)


def question_text(html: str) -> str:
    spaced = with_maths_rewritten(html, _mathml)
    return spaced if _saved_length(spaced) <= _LONGEST_QUESTION else with_tex(html)


def comment(answers: str, solution: str) -> tuple[str, bool]:
    """As much as fits, and whether any of the working had to go."""
    for text, is_cut in _ever_shorter(answers, solution):
        if _saved_length(text) <= _LONGEST_COMMENT:
            return text, is_cut
    return "", True


def _ever_shorter(answers: str, solution: str) -> Iterator[tuple[str, bool]]:
    answers, solution = _compact(answers), _compact(solution)
    yield answers + solution, False
    while FIGURE.search(solution):
        solution = FIGURE.sub("", solution, count=1)
        yield answers + solution, False
    # The last steps are those that belong to this question, so the first lose their working.
    for step in _STEP.findall(solution):
        title = step[: step.index("</h4>")].removeprefix("<li><h4>")
        solution = solution.replace(step, f"<li>{title} (working left out)</li>", 1)
        yield answers + solution, True
    yield answers, True


def _compact(html: str) -> str:
    """TeX is a fraction of the length of MathML, and our stylesheet's hooks do nothing there."""
    pieces = re.split(f"({FIGURE.pattern})", html, flags=re.DOTALL)
    pieces[::2] = [
        with_tex(_MATHS_CARRIED_ON.sub("", _WRAPPER.sub("", piece))) for piece in pieces[::2]
    ]
    return "".join(pieces)


def _saved_length(html: str) -> int:
    """At most this long, once it has been imported and opened in the editor."""
    html = AUTHORS_PICTURE.sub(lambda found: found["alt"] + " " * _IMAGE_LENGTH, html)
    figures = FIGURE.findall(html)
    text = FIGURE.sub("", html) + "".join(_DESCRIPTION.findall("".join(figures)))
    entities = sum(not character.isascii() for character in text)
    line_breaks = text.count("</")
    return len(text) + line_breaks + (_ENTITY_LENGTH - 1) * entities + _IMAGE_LENGTH * len(figures)


def _mathml(element: Element) -> str:
    if element.tag == "mspace":
        # Canvas removes the width of an mspace, but keeps a space that is a character.
        ems = width_in_ems(element.get("width", ""))
        spaces = "\u2009" if 0 < ems < 0.25 else "\u00a0" * min(round(ems * 4), 40)
        return f"<mtext>{spaces}</mtext>"
    inside = escape(element.text or "", quote=False) + "".join(map(_mathml, element))
    if element.tag == "math" and len(element) and element[0].get("form") == "infix":
        # Canvas's MathJax spaces a leading sign properly only if something stands before it.
        inside = "<mi></mi>" + inside
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in element.items())
    return f"<{element.tag}{attributes}>{inside}</{element.tag}>"
