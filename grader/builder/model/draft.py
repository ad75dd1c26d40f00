"""A template's data while it is being edited. Every scalar is text, as the reader gives it."""

import itertools
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from grader.templates.faults import Origin

# Where a new key goes among those that are there.
_ORDERS: dict[Origin, str] = {
    (): "format title topic difficulty method convention parameters let require statement "
    "cross_section picture beam beams links questions waive",
    ("beam",): "length EI E cross_section EA points supports hinges loads",
    ("beam", "loads"): "type at from to down up right left size angle clockwise counterclockwise",
}


class EditRefused(ValueError):
    """An edit that cannot be made. Its text is for the author."""


@dataclass
class Draft:
    data: dict[str, Any]

    def copy(self) -> "Draft":
        """By way of JSON, so that an alias and its anchor no longer share one value."""
        return Draft(json.loads(json.dumps(self.data)))

    def get(self, *path: str | int) -> Any:
        value: Any = self.data
        for step in path:
            if isinstance(value, list) and isinstance(step, int) and step < len(value):
                value = value[step]
            elif isinstance(value, dict):
                value = value.get(step)
            else:
                return None
        return value

    def listed(self, *path: str | int) -> list[Any]:
        value = self.get(*path)
        return [value] if isinstance(value, str) else list(value or [])

    def mapping(self, *path: str | int) -> dict[str, Any]:
        return dict(self.get(*path) or {})

    def put(self, path: Origin, value: Any) -> None:
        """An empty value removes the key, and whatever held nothing else."""
        if not value:
            self.drop(path)
            return
        holder = self.get(*path[:-1])
        key: Any = path[-1]
        if holder is None:
            self.put(path[:-1], {key: value})
        elif isinstance(holder, list) or key in holder:
            holder[key] = value
        else:
            order = _ORDERS.get(path[:-1][:2], "").split()
            later = order[order.index(key) + 1 :] if key in order else []
            tail = list(itertools.dropwhile(lambda name: name not in later, holder))
            holder.update({key: value} | {name: holder.pop(name) for name in tail})

    def drop(self, path: Origin) -> None:
        holder = self.get(*path[:-1])
        if self.get(*path) is not None:
            del holder[path[-1]]
            if not holder and path[:-1]:
                self.drop(path[:-1])

    def append(self, path: Origin, value: Any) -> int:
        items = self.listed(*path)
        self.put(path, [*items, value])
        return len(items)

    def texts(self, *path: str | int) -> Iterator[tuple[Origin, str]]:
        """Every scalar at or under `path`."""
        value = self.get(*path)
        if isinstance(value, str):
            yield path, value
        elif value:
            for step in list(value) if isinstance(value, dict) else range(len(value)):
                yield from self.texts(*path, step)

    @property
    def names(self) -> frozenset[str]:
        """Those that stand for values."""
        parameters = self.mapping("parameters")
        rows = [self.mapping("parameters", name, "rows") for name in parameters]
        columns = (column for table in rows for row in table.values() for column in row)
        return frozenset((*parameters, *columns, *self.mapping("let")))

    def free_name(self, wanted: str) -> str:
        """The first of the names in `wanted` that is free, or else the first with a number."""
        options, taken = wanted.split(), self.names
        stem = options[0].rstrip("0123456789")
        numbered = (f"{stem}{number}" for number in itertools.count(2))
        return next(name for name in itertools.chain(options, numbered) if name not in taken)
