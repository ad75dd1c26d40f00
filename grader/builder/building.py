"""A template's text and an edit in; the new text and what to show of it out."""

from dataclasses import dataclass

from grader.builder import edits
from grader.builder.model.draft import Draft, EditRefused
from grader.builder.text.splicing import spliced
from grader.builder.upkeep import keep_up
from grader.builder.view import View, view_of
from grader.templates.faults import TemplateError, TemplateFinding
from grader.templates.file.schema_check import checked_shape
from grader.templates.file.yaml_reader import Document, read_document

BARE_BEAM = """\
title: Beam
parameters:
  L: {min: 4, max: 8, step: 0.5, unit: m}
beam:
  length: L
  points: {A: 0, B: L}
"""
# An edit is made in the request's own thread, so it must be quick.
LONGEST_SOURCE = 30_000
MOST_ITEMS = 60
MOST_NAMES = 100

_FILE = "draft"


@dataclass(frozen=True)
class Built:
    source: str
    view: View | None
    """None if the text cannot be shown, and then `fault` says why."""
    fault: TemplateFinding | None = None
    refusal: str | None = None
    """Why the edit was not made."""
    placed: str | None = None
    """The id of what the edit put on the beam, or moved."""
    questions_lost: int = 0
    """How many questions went with what was changed."""


def build(source: str, edit: edits.Edit | None = None) -> Built:
    try:
        before = _read(source)
    except TemplateError as error:
        return Built(source, None, error.findings[0])
    view = view_of(before)
    if edit is None:
        return Built(source, view)
    after = before.copy()
    try:
        placed = edits.apply(after, view, edit)
        renamed = keep_up(before, after) if after != before else {}
        text = _written(source, before, after)
    except EditRefused as refusal:
        return Built(source, view, refusal=str(refusal))
    if placed and placed.startswith("point-"):
        name = placed.removeprefix("point-")
        placed = f"point-{renamed.get(name, name)}"
    now = view_of(after)
    lost = 0 if edit.action in ("tick", "question") else len(view.asked) - len(now.asked)
    return Built(text, now, placed=placed, questions_lost=lost)


def with_stand_in_question(source: str) -> str | None:
    """A loaded beam that asks nothing yet, with a question added so that it can be previewed."""
    try:
        before = _read(source)
        if before.get("questions") or not before.get("beam", "loads"):
            return None
        after = before.copy()
        after.put(("questions",), {"any": {"ask": "indeterminacy()"}})
        return _written(source, before, after)
    except (TemplateError, EditRefused):
        return None


def _read(source: str) -> Draft:
    if len(source) > LONGEST_SOURCE:
        raise _too_large(f"{LONGEST_SOURCE:,} characters")
    return _checked(read_document(source, _FILE))


def _checked(document: Document) -> Draft:
    """A problem with no question yet is still one that can be shown."""
    data = document.data
    if isinstance(data, dict) and not data.get("questions"):
        document = Document(_FILE, data | {"questions": {"none": {}}}, document.lines)
    checked_shape(document)
    draft = Draft(data).copy()
    counts = [len(draft.listed("beam", key)) for key in ("supports", "loads", "hinges", "points")]
    if sum(counts) > MOST_ITEMS:
        raise _too_large(f"{MOST_ITEMS} supports, loads, hinges and points")
    if len(draft.names) + len(draft.listed("require")) > MOST_NAMES:
        raise _too_large(f"{MOST_NAMES} values and conditions")
    return draft


def _too_large(limit: str) -> TemplateError:
    return TemplateError([TemplateFinding(_FILE, 1, f"the builder shows up to {limit}")])


def _written(source: str, before: Draft, after: Draft) -> str:
    try:
        _checked(Document(_FILE, after.data, {}))
        text = spliced(source, before.data, after.data)
        if len(text) > LONGEST_SOURCE:
            raise _too_large(f"{LONGEST_SOURCE:,} characters")
    except TemplateError as error:
        raise EditRefused(f"Not changed: {error.findings[0].message}.") from None
    try:
        if read_document(text, _FILE).data == after.data:
            return text
    except TemplateError:
        pass
    raise EditRefused(
        "This cannot be changed here without changing something else, as happens when a YAML "
        "anchor shares it. Change it in the YAML view."
    )
