"""Tidy YAML for new data, in the manner of the bank: a line for each parameter or load."""

import json
import re
import textwrap
from typing import Any

WIDTH = 100

_OUTLINED = ("parameters", "let", "beam", "supports", "loads", "questions")
_PLAIN = re.compile(r"(?:[\w(]|-(?=[\w(]))[\w ()*/^+<>=.'%$;-]*")
_PLAIN_IN_BLOCK = re.compile(r"\w[\w ()*/^+<>=.'%$;,{}?!-]*")


def in_line(value: Any, in_flow: bool = True) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{in_line(k)}: {in_line(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(in_line, value)) + "]"
    if value is None:
        return "null"
    is_plain = _PLAIN.fullmatch(value) or (not in_flow and _PLAIN_IN_BLOCK.fullmatch(value))
    if is_plain and value == value.strip() and value != "null":
        return str(value)
    if value.isprintable():
        return "'" + str(value).replace("'", "''") + "'"
    return json.dumps(value, ensure_ascii=False)


def entry_lines(key: str, value: Any, indent: int) -> list[str]:
    head = f"{' ' * indent}{in_line(key)}:"
    line = f"{head} {in_line(value, in_flow=False)}"
    if isinstance(value, str) and (len(line) > WIDTH or "\n" in value):
        return _prose(head, value, indent + 2) or [line]
    if not value or isinstance(value, str) or (len(line) <= WIDTH and key not in _OUTLINED):
        return [line]
    if isinstance(value, list):
        return [head, *(item_line(item, indent + 2) for item in value)]
    return [head, *(row for k, v in value.items() for row in entry_lines(k, v, indent + 2))]


def item_line(value: Any, indent: int) -> str:
    return f"{' ' * indent}- {in_line(value, in_flow=False)}"


def _prose(head: str, text: str, indent: int) -> list[str] | None:
    """As a block of text, where that reads back the same."""
    rows = text.split("\n")
    if text != text.strip() or not all(row.isprintable() for row in rows):
        return None
    if len(rows) == 1 and "  " not in text:
        style = ">-"
        rows = textwrap.wrap(text, WIDTH - indent, break_long_words=False, break_on_hyphens=False)
    else:
        style = "|-"
    return [f"{head} {style}", *(" " * indent + row if row else "" for row in rows)]
