"""The manual's pages for students and instructors, who have no checkout to read them in."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue
from markdown_it import MarkdownIt
from markdown_it.token import Token

from grader.course.service.access import require_teacher
from grader.course.service.errors import NotFound
from grader.course.service.inputs import is_id
from grader.resources import shipped_folder
from grader.web.visitor import actor

blueprint = Blueprint("guide", __name__, url_prefix="/guide")

_FOR_STUDENTS = ("answers", "working")
_FOR_INSTRUCTORS = (
    "instructors",
    "courses",
    "queries",
    "statistics",
    "term",
    "tests",
    "finding",
    "templates",
    "authoring",
    "builder",
    "generator",
    "figures",
    "pictures",
    "marking",
    "feedback",
    "solutions",
    "checking",
    "lms",
    "exports",
    "api",
)
_LINK = re.compile(r"(?:([\w-]+)\.md)?(#.*)?")


@dataclass(frozen=True)
class Topic:
    title: str
    html: str


@blueprint.get("/<topic>")
def show(topic: str) -> ResponseReturnValue:
    if topic not in _topics():
        raise NotFound("page")
    if topic not in _FOR_STUDENTS:
        # Their examples are problems with their answers.
        require_teacher(actor())
    return render_template("guide.html", topic=_read(topic), variant_id=_variant_left())


@blueprint.get("/formula-sheet")
def formula_sheet() -> ResponseReturnValue:
    # Only this page pays for loading the algebra.
    from grader.solutions.standard_cases.formula_sheet import formula_sheet as sheet

    return render_template("formula_sheet.html", sheet=sheet(), variant_id=_variant_left())


def _variant_left() -> str | None:
    """The problem that the reader came from."""
    variant_id = request.args.get("variant", "")
    return variant_id if is_id(variant_id) else None


@cache
def _topics() -> dict[str, Path]:
    wanted = (*_FOR_STUDENTS, *_FOR_INSTRUCTORS)
    return {path.stem: path for path in shipped_folder("docs").glob("*.md") if path.stem in wanted}


@cache
def _read(name: str) -> Topic:
    heading, _, text = _topics()[name].read_text(encoding="utf-8").partition("\n")
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    blocks = markdown.parse(text)
    for before, block in pairwise(blocks):
        if before.type == "heading_open":
            before.attrSet("id", re.sub(r"[^\w-]", "", block.content.lower().replace(" ", "-")))
        # The Content-Security-Policy allows no inline style, as for a column's alignment.
        block.attrs.pop("style", None)
        if block.children:
            block.children = _within_reach(block.children)
    html = markdown.renderer.render(blocks, markdown.options, {})
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table class="table">')
    return Topic(heading.lstrip("# "), html.replace("</table>", "</table></div>"))


def _within_reach(tokens: list[Token]) -> list[Token]:
    """Without images, and with only the text of a link to anything that is not served here."""
    kept, linking = [], False
    for token in tokens:
        if token.type == "link_open":
            target = _LINK.fullmatch(str(token.attrs["href"]))
            linking = target is not None and target[1] in (None, *_topics())
            if target:
                token.attrSet("href", "".join(target.groups("")))
        if token.type != "image" and (linking or not token.type.startswith("link_")):
            kept.append(token)
    return kept
