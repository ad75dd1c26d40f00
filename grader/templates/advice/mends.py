"""The mends worth trying at a line: to its punctuation, its dash and its indent."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise, takewhile

from grader.templates.advice.line_mends import LINE_MENDS
from grader.templates.file.outline import homes_of_keys

LONGEST_ROW = 1000
"""A longer line is not rewritten."""
_NEARBY = 40
_KEY = re.compile(r"\s*([^\W\d][\w.-]*):(?: +|$)(.*)")


@dataclass(frozen=True)
class Mend:
    rows: dict[int, str]
    """The new text of each line that changes, by its index."""
    advice: dict[int, str]
    """Lines that only move with the one above them have none."""
    is_move: bool = False


def is_content(row: str) -> bool:
    return row.strip()[:1] not in ("", "#")


def indent_of(row: str) -> int:
    return len(row) - len(row.lstrip())


def unevenness(rows: list[str]) -> int:
    """How many times the indent grows by other than its usual step, or is odd."""
    indents = [indent_of(row) for row in rows if is_content(row)]
    steps = Counter(after - before for before, after in pairwise(indents) if after > before)
    return steps.total() - max(steps.values(), default=0) + sum(n % 2 for n in indents)


def mends_at(rows: list[str], at: int) -> Iterator[Mend]:
    if len(rows[at]) > LONGEST_ROW:
        return
    if "\t" in rows[at][: indent_of(rows[at])]:
        yield from _without_tabs(rows, at)
        return
    # A slip is often a habit, and the template reads no better until its neighbours are mended.
    block = [n for n in _block(rows, at, indent_of(rows[at])) if len(rows[n]) <= LONGEST_ROW]
    for reason, rewrite in LINE_MENDS:
        yield from _rewritten(rows, block, reason, rewrite)
    yield from _dashed(rows, at)
    yield from _undashed(rows, at)
    yield from _moved(rows, at)


def _block(rows: list[str], at: int, least: int) -> list[int]:
    """This line, and those that follow while they are indented by `least` or more."""
    later = (n for n in range(at + 1, min(at + _NEARBY, len(rows))) if is_content(rows[n]))
    return [at, *takewhile(lambda n: indent_of(rows[n]) >= least, later)]


def _write(reason: str, row: str) -> str:
    text = row.strip()
    return f"{reason}: write `{text if len(text) <= 120 else f'{text[:70]} ... {text[-40:]}'}`"


def _rewritten(
    rows: list[str], block: list[int], reason: str, rewrite: Callable[[str], str]
) -> Iterator[Mend]:
    at = block[0]
    if rewrite(rows[at]) == rows[at]:
        return
    alike = [n for n in block if indent_of(rows[n]) == indent_of(rows[at])]
    for lines in ([at], alike, block):
        changed = {n: new for n in lines if (new := rewrite(rows[n])) != rows[n]}
        yield Mend(changed, {n: _write(reason, new) for n, new in changed.items()})


def _spaces(width: int) -> str:
    return f"{width} space{'s' * (width != 1)}"


def _without_tabs(rows: list[str], at: int) -> Iterator[Mend]:
    def advised(changed: dict[int, str]) -> Mend:
        words = "a tab is not valid YAML; indent with spaces, and start this line with"
        return Mend(changed, {n: f"{words} {_spaces(indent_of(changed[n]))}" for n in changed})

    tabbed = {n: row for n, row in enumerate(rows) if "\t" in row[: indent_of(row)]}
    for size in (2, 4):
        yield advised({n: row.expandtabs(size) for n, row in tabbed.items()})
    for width in _widths(rows, at):
        yield advised({at: " " * width + rows[at].lstrip()})


def _widths(rows: list[str], at: int) -> list[int]:
    """The indents that would line up with a line nearby, or go under it. The nearest is first."""
    above = [row for row in reversed(rows[max(at - _NEARBY, 0) : at]) if is_content(row)]
    below = [row for row in rows[at + 1 : at + 4] if is_content(row)]
    widths = [indent_of(row) for row in (*above[:1], *below[:1], *above)]
    widths += [indent_of(row) + 2 for row in above[:1]]
    return list(dict.fromkeys([*widths, 0]))


def _dashed(rows: list[str], at: int) -> Iterator[Mend]:
    text, indent = rows[at].lstrip(), indent_of(rows[at])
    is_prose = len(text.split()) > 8 and not (text.startswith("{") or _KEY.match(text))
    if text.startswith("-") or is_prose:
        return
    reason = "each item of a list starts with a dash"
    block = _block(rows, at, indent)
    opening = f"{key[1]}:" if (key := _KEY.match(text)) else ""
    starts = [n for n in block if indent_of(rows[n]) == indent]
    starts = [n for n in starts if rows[n].lstrip().startswith(opening)]
    starts = [n for n in starts if not rows[n].lstrip().startswith("-")]
    for width in dict.fromkeys([max(indent - 2, 0), indent]):
        for lines in ([at], starts):
            changed = {n: " " * width + "- " + rows[n].lstrip() for n in lines}
            advice = {n: _write(reason, new) for n, new in changed.items()}
            yield Mend(changed, advice)
            if key and width == indent:
                rest = takewhile(lambda n: not rows[n].lstrip().startswith("-"), block)
                yield Mend({n: "  " + rows[n] for n in rest} | changed, advice)


def _undashed(rows: list[str], at: int) -> Iterator[Mend]:
    if not re.match(r"\s*- +[\w.-]+:", rows[at]):
        return
    indent = indent_of(rows[at])
    dashed = [n for n in _block(rows, at, indent) if rows[n].startswith(" " * indent + "- ")]
    reason = "only an item of a list starts with a dash, and this is not one"
    for lines in ([at], dashed, dashed[1:]):
        for filler in ("", "  "):
            changed = {n: rows[n].replace("- ", filler, 1) for n in lines}
            yield Mend(changed, {n: _write(reason, new) for n, new in changed.items()})


def _moved(rows: list[str], at: int) -> Iterator[Mend]:
    text, indent = rows[at].lstrip(), indent_of(rows[at])
    if not _could_be_misplaced(text):
        return
    # Indented below a statement, `beam:` would read well enough, as more of its text.
    is_top = homes_of_keys().get(text.partition(":")[0]) == [""]
    for width in [0] if is_top else _widths(rows, at):
        if width == indent:
            continue
        for lines in ([at], _block(rows, at, indent + 1), *_runs(rows, at)):
            changed = {
                n: " " * (indent_of(rows[n]) + width - indent) + rows[n].lstrip() for n in lines
            }
            advice = f"indent this line by {_spaces(width)}, not {indent}"
            if not width:
                advice = "this line takes no indent: start it at the margin"
            advice += _landmark(rows, at, width)
            if len(lines) > 1:
                advice += f", and move what follows as far as line {lines[-1] + 1} with it"
            yield Mend(changed, {at: advice}, is_move=True)


def _runs(rows: list[str], at: int) -> Iterator[list[int]]:
    """This line with its fellows: the next few, all of them, and all before a top-level key."""
    block = _block(rows, at, indent_of(rows[at]))
    yield list(takewhile(lambda n: indent_of(rows[n]) == indent_of(rows[at]), block))
    yield block
    tops = [key for key, homes in homes_of_keys().items() if "" in homes]
    yield [at, *takewhile(lambda n: rows[n].split(":")[0] not in tops, block[1:])]


def _could_be_misplaced(text: str) -> bool:
    """Not `author: Smith`, which an indent would only turn into a parameter or a point."""
    if key := _KEY.match(text):
        name, value = key.groups()
        return (
            name in homes_of_keys()
            or len(name) <= 3
            or not value
            or bool(re.search(r"[\d{]", value))
        )
    return text.startswith("- ") or (len(text.split()) > 2 and not re.match(r"\{|\S+ *=", text))


def _landmark(rows: list[str], at: int, width: int) -> str:
    for n in range(at - 1, max(at - _NEARBY, -1), -1):
        if is_content(rows[n]) and indent_of(rows[n]) <= width:
            if indent_of(rows[n]) == width:
                return f", in line with line {n + 1}"
            key = _KEY.match(rows[n])
            return f", so that it comes under {f'`{key[1]}`' if key else f'line {n + 1}'}"
    return ""
