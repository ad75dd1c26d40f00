"""The problems that come with the product."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from grader.resources import shipped_folder
from grader.templates.faults import TemplateError, TemplateFinding, suggestion
from grader.templates.file.yaml_reader import read_document

if TYPE_CHECKING:
    from grader.template_loader import LoadedTemplate


@dataclass(frozen=True)
class BankEntry:
    id: str
    title: str
    topic: str
    method: str | None
    difficulty: int
    path: Path


@cache
def bank() -> dict[str, BankEntry]:
    """By id, in order of topic and then difficulty. Reading it does not load the solver."""
    entries = []
    for path in shipped_folder("problems").rglob("*.yaml"):
        head = read_document(path.read_text(encoding="utf-8"), str(path)).data
        entries.append(
            BankEntry(
                id=path.stem,
                title=head["title"],
                topic=head["topic"],
                method=head.get("method"),
                difficulty=int(head["difficulty"]),
                path=path,
            )
        )
    entries.sort(key=lambda entry: (entry.topic, entry.difficulty, entry.id))
    return {entry.id: entry for entry in entries}


def find_template(file_or_id: str) -> LoadedTemplate:
    from grader.template_loader import load_template

    path = Path(file_or_id)
    if path.suffix or len(path.parts) != 1 or path.is_file():
        return load_template(file_or_id)
    if file_or_id in bank():
        return load_template(bank()[file_or_id].path)
    advice = suggestion(file_or_id, bank()) or "; `grader list` shows the bank"
    raise TemplateError(
        [TemplateFinding(file_or_id, 1, f"this is neither a file nor a bank id{advice}")]
    )
