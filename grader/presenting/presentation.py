"""A variant as its student is shown it: plain data, worked out once and stored."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

_FORMAT = 1


@dataclass(frozen=True)
class Prompt:
    text: str
    html: str
    """Inline content, with no paragraph round it, so that it can sit in a `<label>`."""
    kind: str
    unit: str | None = None
    """For a number or a sketch, as the author wrote it; empty for a pure number."""
    symbols: tuple[str, ...] = ()
    """What a formula may use, spelled as it is typed."""
    units: tuple[str, str] | None = None
    """The force and length units of a formula in which numbers remain."""
    notes: tuple[str, ...] = ()
    """Sentences of plain text on how to give the answer."""
    layout: dict[str, Any] | None = None
    """For a sketch, its axes and key points."""

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Prompt:
        units = data["units"]
        return cls(
            text=data["text"],
            html=data["html"],
            kind=data["kind"],
            unit=data["unit"],
            symbols=tuple(data["symbols"]),
            units=(units[0], units[1]) if units else None,
            notes=tuple(data["notes"]),
            layout=data["layout"],
        )

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {
            "symbols": list(self.symbols),
            "units": list(self.units) if self.units else None,
            "notes": list(self.notes),
        }


@dataclass(frozen=True)
class Presentation:
    """Holds no answer and no seed. Its HTML and SVG are safe to put in a page as they are."""

    statement: str
    statement_html: str
    figure_svg: str
    """Caption included. Empty for a problem with no beam."""
    figure_text: str
    """The figure in words: enough to solve the problem from."""
    convention: str
    """Empty for a problem with no beam."""
    parameters: dict[str, dict[str, Any]] = field(default_factory=dict)
    """The `value` and `unit` of each parameter that the student is shown."""
    questions: dict[str, Prompt] = field(default_factory=dict)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Presentation:
        return cls(
            statement=data["statement"],
            statement_html=data["statement_html"],
            figure_svg=data["figure_svg"],
            figure_text=data["figure_text"],
            convention=data["convention"],
            parameters=dict(data["parameters"]),
            questions={name: Prompt.from_json(prompt) for name, prompt in data["questions"]},
        )

    def to_json(self) -> dict[str, Any]:
        # Pairs, because a database's JSON type may reorder an object's keys.
        return {
            "format": _FORMAT,
            "statement": self.statement,
            "statement_html": self.statement_html,
            "figure_svg": self.figure_svg,
            "figure_text": self.figure_text,
            "convention": self.convention,
            "parameters": [[name, given] for name, given in self.parameters.items()],
            "questions": [[name, prompt.to_json()] for name, prompt in self.questions.items()],
        }
