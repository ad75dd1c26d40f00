"""YAML as lists, mappings and text, with the line of each value.

Every scalar stays text: `0.1` is then exact, and `no` or `1e3` mean what the author typed.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from grader.templates import limits
from grader.templates.faults import Origin, TemplateError, TemplateFinding

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NOTHING = ("", "~", "null")
_TOO_DEEP = f"this is nested over {limits.DEEPEST_NESTING} levels deep"


@dataclass(frozen=True)
class Span:
    """A value's text, the line that it ends on, and the columns where it starts and ends."""

    text: str
    last_line: int
    start: int
    end: int


class UnreadableYaml(TemplateError):
    """A refusal that a slip of typing could explain, unlike one for size or for a tag."""

    lines: tuple[int, ...] = (1,)
    """Where reading broke down, and where the thing being read began; the likelier first."""
    is_repeat: bool = False


@dataclass(frozen=True)
class Document:
    file: str
    data: Any
    lines: dict[Origin, int]
    unquoted: dict[Origin, Span] = field(default_factory=dict)

    def line(self, origin: Origin) -> int:
        """Of the value, or of the nearest thing round it that is there."""
        while origin and origin not in self.lines:
            origin = origin[:-1]
        return self.lines.get(origin, 1)

    def fault(self, origin: Origin, message: str) -> TemplateFinding:
        return TemplateFinding(self.file, self.line(origin), message)


def read_document(text: str, file: str) -> Document:
    reader = _Reader(file, yaml.parse(tidied(text), _Loader))
    try:
        return Document(file, reader.document(), reader.lines, reader.unquoted)
    except yaml.MarkedYAMLError as error:
        raise _syntax_fault(error, text, file) from None
    except (yaml.reader.ReaderError, UnicodeError):
        line = next((n for n, row in enumerate(text.split("\n"), 1) if _has_control(row)), 1)
        message = "this line holds a control character; is the file really plain text?"
        raise TemplateError([TemplateFinding(file, line, message)]) from None


def tidied(text: str) -> str:
    """Text copied from a page keeps its no-break spaces, and sometimes its code fence."""
    text = text.removeprefix("\ufeff").rstrip("\x1a")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    return re.sub(r"(?m)^```(?:ya?ml)? *$", "", text) if text.lstrip().startswith("```") else text


def _has_control(row: str) -> bool:
    return yaml.reader.Reader.NON_PRINTABLE.search(row) is not None


def _syntax_fault(error: yaml.MarkedYAMLError, text: str, file: str) -> TemplateError:
    """What can be said without knowing the slip, which `advice.mending` goes on to look for."""
    rows, context = text.splitlines(), error.context or ""
    marks = [error.problem_mark, error.context_mark]
    if "flow" in context or "quoted" in context or "simple key" in context:
        marks.reverse()
    lines = tuple(min(mark.line + 1, max(len(rows), 1)) for mark in marks if mark) or (1,)
    if "nest" in (error.problem or ""):
        return TemplateError([TemplateFinding(file, lines[0], _TOO_DEEP)])
    row = rows[lines[0] - 1] if rows else ""
    if "\t" in row[: len(row) - len(row.lstrip())]:
        advice = "indent with spaces, not tabs"
    elif "flow" in context or "quoted" in context:
        advice = "close each bracket and quote, and put quotes round text with , { or ["
    elif len(row.partition(":")[0].split()) > 2:
        advice = "for text of several lines, write `|` after its key and indent each line below it"
    elif ": {" in row or row.count(": ") > 1:
        advice = "put quotes round text that starts with { or holds a colon"
    else:
        advice = "write `name: value` or `- item`, indented in line with others of its kind"
    fault = UnreadableYaml([TemplateFinding(file, lines[0], f"this is not valid YAML: {advice}")])
    fault.lines = lines
    return fault


@dataclass
class _Reader:
    file: str
    events: Iterator[Any]
    lines: dict[Origin, int] = field(default_factory=dict)
    unquoted: dict[Origin, Span] = field(default_factory=dict)
    anchors: dict[str, tuple[Any, int, int]] = field(default_factory=dict)
    values: int = 0
    characters: int = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                found = self._value(event, ())
                if data is not None and found is not None:
                    raise self._refusal(event, "a file holds one template; a second starts here")
                data = data if found is None else found
        return data

    def _refusal(self, event: Any, message: str) -> TemplateError:
        return TemplateError([TemplateFinding(self.file, _line_of(event), message)])

    def _slip(self, event: Any, message: str, is_repeat: bool = False) -> UnreadableYaml:
        fault = UnreadableYaml(self._refusal(event, message).findings)
        fault.lines, fault.is_repeat = (_line_of(event),), is_repeat
        return fault

    def _count(self, event: Any, values: int, characters: int) -> None:
        self.values += values
        self.characters += characters
        if self.values > limits.MOST_VALUES or self.characters > 2 * limits.MOST_BYTES:
            raise self._refusal(
                event,
                f"the template is too large: with its aliases written out it may have "
                f"{limits.MOST_VALUES:,} values and {2 * limits.MOST_BYTES:,} characters",
            )

    def _value(self, event: Any, origin: Origin) -> Any:
        self.lines.setdefault(origin, _line_of(event))
        if len(origin) > limits.DEEPEST_NESTING:
            raise self._refusal(event, _TOO_DEEP)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self._slip(event, f"no anchor &{event.anchor} is complete before here")
            value, values, characters = self.anchors[event.anchor]
            self._count(event, values, characters)
            return value
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise self._refusal(event, "a template is plain data, and cannot have YAML tags")
        values, characters = self.values, self.characters
        value = self._content(event, origin)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - values, self.characters - characters
        return value

    def _content(self, event: Any, origin: Origin) -> Any:
        self._count(event, 1, len(getattr(event, "value", "")))
        if isinstance(event, yaml.ScalarEvent):
            if not event.style:
                start, end = event.start_mark, event.end_mark
                assert start and end
                self.unquoted[origin] = Span(event.value, end.line + 1, start.column, end.column)
            return None if not event.style and event.value in _NOTHING else event.value
        if isinstance(event, yaml.MappingStartEvent):
            return self._mapping(origin)
        items: list[Any] = []
        while not isinstance(inner := next(self.events), yaml.SequenceEndEvent):
            items.append(self._value(inner, (*origin, len(items))))
        return items

    def _mapping(self, origin: Origin) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(key := next(self.events), yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise self._slip(key, "a name is expected here; put quotes round text with { }")
            if key.value in own:
                first = self.lines[(*origin, key.value)]
                message = f"`{key.value}` is given twice; the first is on line {first}"
                raise self._slip(key, message, is_repeat=True)
            self._count(key, 0, len(key.value))
            self.lines[(*origin, key.value)] = _line_of(key)
            value = self._value(next(self.events), (*origin, key.value))
            if key.value != "<<":
                own[key.value] = value
                continue
            for mapping in value if isinstance(value, list) else [value]:
                if not isinstance(mapping, dict):
                    raise self._refusal(key, "`<<` merges mappings, and this is not one")
                merged = mapping | merged
        return merged | own


def _line_of(event: Any) -> int:
    return int(event.start_mark.line) + 1
