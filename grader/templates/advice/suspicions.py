"""Slips that leave a template valid, with a meaning that its author did not intend.

Such a template has always loaded, so it still does, and lint warns of them.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from grader.templates.advice.wording import value_advice
from grader.templates.faults import Origin
from grader.templates.file.outline import TEXT_KEYS
from grader.templates.file.schema import WarningCode
from grader.templates.file.yaml_reader import Document, Span, tidied


@dataclass(frozen=True)
class Suspicion:
    code: WarningCode
    origin: Origin
    message: str


def suspicions(document: Document, source: str) -> Iterator[Suspicion]:
    rows = re.split("[\n\x85\u2028\u2029]", tidied(source))
    lists: dict[Origin, list[Span]] = {}
    for origin, span in document.unquoted.items():
        if not origin or span.last_line > len(rows):
            continue
        if isinstance(origin[-1], int):
            lists.setdefault(origin[:-1], []).append(span)
        if _is_prose(origin):
            yield from _cut_short(origin, span, rows[span.last_line - 1][span.end :])
        elif origin[:-1] == ("parameters",):
            yield from _subtracted_range(origin, span.text)
    for origin, items in lists.items():
        if origin[-1:] == ("choices",):
            yield from _decimal_commas(origin, items, rows)


def _is_prose(origin: Origin) -> bool:
    is_declared_name = origin[0] in ("parameters", "let") or "points" in origin[-2:-1]
    return not is_declared_name and (origin[-1] in TEXT_KEYS or origin[-2:-1] == ("options",))


def _cut_short(origin: Origin, span: Span, rest: str) -> Iterator[Suspicion]:
    # A comment that is meant is set off by spaces; `#2`, `# 2` and `# of spans` are words.
    if re.match(r" ?#(?:[^\s#]| (?:\d|of\b)|.*\{\w+\})", rest):
        kept = f"ends at `{span.text[-30:]}`" if span.text else "is empty"
        message = (
            f"a # starts a comment, so `{origin[-1]}` {kept} and `{rest.strip()[:40]}` is lost; "
            "put the whole text in quotes, or two spaces before a comment"
        )
        yield Suspicion("cut-short", origin, message)


def _subtracted_range(origin: Origin, text: str) -> Iterator[Suspicion]:
    found = re.match(r"(\d+(?:\.\d+)?) *(?:[a-zA-Z/]+ +)?[-–] *(\d+(?:\.\d+)?)", text)
    is_rising = found and float(found[1]) < float(found[2])
    if is_rising and (advice := value_advice(str(origin[1]), text)):
        message = f"`{text}` is a subtraction, and gives one negative value; {advice}"
        yield Suspicion("range-subtracts", origin, message)


def _decimal_commas(origin: Origin, items: list[Span], rows: list[str]) -> Iterator[Suspicion]:
    pairs = list(pairwise(items))
    joined = [
        (a, b)
        for a, b in pairs
        if (a.last_line, a.end + 1) == (b.last_line, b.start)
        and re.fullmatch(r"-?\d+", a.text)
        and re.match(r"\d+(?![\d.])", b.text)
    ]
    # With no spaces at all, as in [6,8,10], the commas only part the values.
    is_evenly_typed = len(joined) == len(pairs) or not re.search(", ", _typed(items, rows))
    is_padded = any(re.match(r"0\d", b.text) for _, b in joined)
    if not joined or (is_evenly_typed and not is_padded):
        return
    whole, part = (span.text for span in joined[0])
    if re.match(r"\d{3}\b", part) and whole != "0":
        cure = f"write `{whole}{part}` with no comma, or `{whole}.{part}` for a decimal"
    else:
        cure = f"for a decimal write `{whole}.{part}`, and for two values put a space after it"
    message = f"the comma in `{whole},{part}` makes two values, {whole} and {part}; {cure}"
    yield Suspicion("decimal-comma", origin, message)


def _typed(items: list[Span], rows: list[str]) -> str:
    first, last = items[0], items[-1]
    if first.last_line != last.last_line:
        return ", "
    return rows[first.last_line - 1][first.start : last.end]
