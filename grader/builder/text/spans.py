"""Where each value of a YAML text starts and ends."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml


@dataclass
class Span:
    start: int
    end: int
    is_block: bool = False
    """Whether it is a mapping or a list that is laid out by indentation."""
    keys: dict[str, Span] = field(default_factory=dict)
    values: dict[str, Span] = field(default_factory=dict)
    items: list[Span] = field(default_factory=list)

    def scalars(self) -> Iterator[Span]:
        inner = [*self.keys.values(), *self.values.values(), *self.items]
        if not inner:
            yield self
        for span in inner:
            yield from span.scalars()


def spans_of(text: str) -> Span:
    """`text` has been read as a template, and so is within the limits of size and nesting."""
    # The loader in C counts bytes in some versions, and characters in others.
    events = yaml.parse(text, yaml.SafeLoader)
    return _span(next(e for e in events if isinstance(e, yaml.NodeEvent)), events, text)


def _span(event: Any, events: Iterator[Any], text: str) -> Span:
    start, end = event.start_mark.index, event.end_mark.index
    if not isinstance(event, yaml.CollectionStartEvent):
        # A block of text takes in the empty lines after it.
        return Span(start, start + len(text[start:end].rstrip()))
    span = Span(start, end, is_block=not event.flow_style)
    while not isinstance(inner := next(events), yaml.CollectionEndEvent):
        last = _span(inner, events, text)
        if isinstance(event, yaml.MappingStartEvent):
            span.keys[inner.value] = last
            last = span.values[inner.value] = _span(next(events), events, text)
        else:
            span.items.append(last)
        span.end = last.end
    if not span.is_block:
        span.end = inner.end_mark.index  # type: ignore[union-attr]
    return span
