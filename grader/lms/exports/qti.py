"""A QTI 1.2 package for Canvas: a group for each question, from which the quiz draws one."""

import hashlib
from collections import defaultdict
from html import escape
from typing import IO
from xml.etree.ElementTree import Element
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from grader.lms.exports import canvas_html
from grader.lms.exports.markup import DECLARATION, element, serialised
from grader.lms.exports.numbers import Expected, decimal, to_four_decimals
from grader.lms.exports.pictures import with_pictures
from grader.lms.exports.quizzes import Drawn, Quiz, QuizPart, QuizProblem, answers_html
from grader.marking.choice import ChoiceKey

_QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_PACKAGING = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_CANVAS = "http://canvas.instructure.com/xsd/cccv1p0"
_SETTINGS_TYPE = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
# Enough for any value with four decimals to be written as it is.
_ALL_FIGURES = 30


class _Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self.images: dict[str, str] = {}

    def html(self, html: str) -> Element:
        text, pictures = with_pictures(html, lambda name: f"%24IMS-CC-FILEBASE%24/images/{name}")
        for picture in pictures:
            if picture.name not in self.images:
                self.images[picture.name] = f"images/{picture.name}"
                self._archive.writestr(self.images[picture.name], picture.contents, ZIP_STORED)
        return element("material", element("mattext", text, texttype="text/html"))

    def add(self, path: str, root: Element) -> None:
        self._archive.writestr(path, DECLARATION + serialised(root))


def write_qti(quiz: Quiz, file: IO[bytes]) -> None:
    problems = quiz.exportable()
    # Canvas overwrites what it has imported under the same identifier, so only a repeat may.
    sources = [problem.template.source for problem in problems]
    ident = _ident(quiz.title, repr(quiz.options), *sources)
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        package = _Package(archive)
        groups = [group for one in problems for group in _groups(package, quiz, one, ident)]
        assessment = element(
            "assessment",
            element("section", *groups, ident="root_section"),
            ident=ident,
            title=quiz.title,
        )
        package.add(f"{ident}/{ident}.xml", element("questestinterop", assessment, xmlns=_QTI))
        points = sum(problem.points for problem in problems)
        package.add(f"{ident}/assessment_meta.xml", _settings(ident, quiz.title, points))
        package.add("imsmanifest.xml", _manifest(ident, list(package.images.values())))


def _ident(*names: str) -> str:
    return "g" + hashlib.sha256(repr(names).encode(errors="replace")).hexdigest()[:32]


def _groups(package: _Package, quiz: Quiz, problem: QuizProblem, quiz_ident: str) -> list[Element]:
    """A Canvas question has one box, so each part stands alone with the whole statement."""
    template = problem.template
    items: dict[str, list[Element]] = defaultdict(list)
    shares = problem.points_by_question(quiz.options.essays)
    points = {name: f"{float(share):.6g}" for name, share in shares.items()}
    shortened: dict[str, None] = {}
    for drawn in quiz.variants_of(template):
        for part in drawn.parts:
            comment, is_cut = canvas_html.comment(answers_html([part]), drawn.solution_html([part]))
            if is_cut:
                shortened[part.name] = None
            item = _item(package, drawn, part, points[part.name], comment)
            item.set("ident", _ident(quiz_ident, template.id, part.name, str(drawn.seed)))
            item.set("title", f"{template.id}, {part.name} (seed {drawn.seed})")
            items[part.name].append(item)
    if shortened:
        names = ", ".join(shortened)
        quiz.notes.append(f"{template.id}: working shortened to fit a Canvas comment: {names}.")
    return [
        element(
            "section",
            _pick_one(points[name]),
            *variants,
            ident=_ident(quiz_ident, template.id, name),
            title=f"{template.title} ({name})",
        )
        for name, variants in items.items()
    ]


def _pick_one(points: str) -> Element:
    worth = element("selection_extension", element("points_per_item", points))
    return element(
        "selection_ordering", element("selection", element("selection_number", "1"), worth)
    )


def _item(package: _Package, drawn: Drawn, part: QuizPart, points: str, comment: str) -> Element:
    expected = to_four_decimals(part.expected) if part.expected else None
    instruction = escape(expected.instruction) if expected else ""
    box = element("render_fib", element("response_label", ident="answer1"))
    if expected:
        box.set("fibtype", "Decimal")
    kind = "numerical_question" if expected else "essay_question"
    response = element("response_str", box, ident="response1", rcardinality="Single")
    right = _within_margin(expected) if expected else None
    if part.choice:
        kind = "multiple_answers_question" if part.choice.several else "multiple_choice_question"
        response, right = _options(package, part.choice)
    fields = [
        element("qtimetadatafield", element("fieldlabel", label), element("fieldentry", entry))
        for label, entry in (("question_type", kind), ("points_possible", points))
    ]
    feedback = element("flow_mat", package.html(comment))
    asked = f"{drawn.statement_html}<p>{part.prompt_html} {instruction}</p>"
    return element(
        "item",
        element("itemmetadata", element("qtimetadata", *fields)),
        element(
            "presentation",
            package.html(canvas_html.question_text(asked)),
            response,
        ),
        _marking(right),
        element("itemfeedback", feedback, ident="general_fb"),
    )


def _options(package: _Package, key: ChoiceKey) -> tuple[Element, Element]:
    """The list to choose from, and the test of the right choice."""
    labels, tests = [], []
    for number, option in enumerate(key.options, 1):
        words = package.html(canvas_html.question_text(option.html))
        labels.append(element("response_label", words, ident=str(number)))
        chosen = element("varequal", str(number), respident="response1")
        if option.id in key.correct:
            tests.append(chosen)
        elif key.several:
            tests.append(element("not", chosen))
    response = element(
        "response_lid",
        element("render_choice", *labels),
        ident="response1",
        rcardinality="Multiple" if key.several else "Single",
    )
    return response, element("and", *tests) if key.several else tests[0]


def _within_margin(expected: Expected) -> Element:
    value, margin = expected.value, expected.margin
    equal, least, most = (
        element(test, decimal(bound, _ALL_FIGURES), respident="response1")
        for test, bound in (
            ("varequal", value),
            ("vargte", value - margin),
            ("varlte", value + margin),
        )
    )
    return element("or", equal, element("and", least, most))


def _marking(right: Element | None) -> Element:
    score = element("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    show = element("displayfeedback", feedbacktype="Response", linkrefid="general_fb")
    marking = element("resprocessing", element("outcomes", score))
    marking.append(_condition(element("other"), show, go_on=True))
    if right is not None:
        full = element("setvar", "100", action="Set", varname="SCORE")
        marking.append(_condition(right, full, go_on=False))
    return marking


def _condition(test: Element, effect: Element, go_on: bool) -> Element:
    condition = element("respcondition", element("conditionvar", test), effect)
    condition.set("continue", "Yes" if go_on else "No")
    return condition


def _settings(ident: str, title: str, points: float) -> Element:
    settings = {
        "title": title,
        "quiz_type": "assignment",
        "points_possible": f"{points:.6g}",
        "scoring_policy": "keep_highest",
        "allowed_attempts": "1",
        "show_correct_answers": "true",
        "available": "false",
    }
    fields = [element(name, value) for name, value in settings.items()]
    return element("quiz", *fields, identifier=ident, xmlns=_CANVAS)


def _manifest(ident: str, images: list[str]) -> Element:
    def resource(identifier: str, kind: str, path: str) -> Element:
        file = element("file", href=path)
        return element("resource", file, identifier=identifier, type=kind, href=path)

    settings = resource(_ident(ident), _SETTINGS_TYPE, f"{ident}/assessment_meta.xml")
    questions = resource(ident, "imsqti_xmlv1p2", f"{ident}/{ident}.xml")
    questions.append(element("dependency", identifierref=_ident(ident)))
    pictures = [resource(_ident(path), "webcontent", path) for path in images]
    return element(
        "manifest",
        element("metadata", element("schema", "IMS Content"), element("schemaversion", "1.1.3")),
        element("organizations"),
        element("resources", questions, settings, *pictures),
        identifier=_ident(ident, "manifest"),
        xmlns=_PACKAGING,
    )
