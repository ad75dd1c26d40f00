"""The small markup in which labels and generated sentences are written, and its measurement.

Letters between dollar signs are italic, `_{...}` and `^{...}` are subscripts and superscripts,
and a backslash makes the next character plain: `$P_{1}$ = 30 kN`.
"""

import json
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from html import escape
from itertools import groupby
from pathlib import Path

FONT_FAMILY = "'Times New Roman','Liberation Serif',Tinos,'Grader Lettering',serif"
"""All of the named ones have the widths in widths.json."""

SCRIPT_SCALE = 0.72
_ASCENT = 0.9
_DESCENT = 0.23
_BASELINE_DROP = {0: 0.0, -1: 0.2, 1: -0.36}
_UNKNOWN_WIDTH = 1050

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LEVEL = "0123456789−"
_LOWER = str.maketrans(_RAISED, _LEVEL)
_RAISE = str.maketrans(_LEVEL, _RAISED)
_TOKEN = re.compile(r"\\.|[_^]\{|.", re.DOTALL)
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, slots=True)
class Run:
    text: str
    maths: bool
    italic: bool
    level: int
    """1 for a superscript and -1 for a subscript."""


@dataclass(frozen=True, slots=True)
class Extent:
    width: float
    ascent: float
    descent: float


def literal(text: str) -> str:
    """Markup that shows someone's text as it is."""
    return re.sub(r"([\\$_^{}])", r"\\\1", _NOT_IN_XML.sub(" ", text))


@lru_cache(maxsize=4096)
def runs(markup: str) -> tuple[Run, ...]:
    characters: list[tuple[str, tuple[bool, bool, int]]] = []
    maths = False
    levels = [0]
    for token in _TOKEN.findall(markup):
        if token == "$":
            maths = not maths
        elif token in ("_{", "^{"):
            levels.append(1 if token == "^{" else -1)
        elif token == "}" and len(levels) > 1:
            levels.pop()
        elif token in _RAISED:
            characters.append((token.translate(_LOWER), (maths, False, 1)))
        else:
            character = token[-1]
            italic = maths and character.isalpha() and character not in "πΔ"
            characters.append((character, (maths, italic, levels[-1])))
    return tuple(
        Run("".join(character for character, _ in group), *style)
        for style, group in groupby(characters, key=lambda pair: pair[1])
    )


def plain(markup: str) -> str:
    parts = []
    for level, group in groupby(runs(markup), key=lambda run: run.level):
        text = "".join(run.text for run in group)
        if level == 1 and all(character in _LEVEL for character in text):
            parts.append(text.translate(_RAISE))
        elif level == 1:
            parts.append(f"^({text})")
        elif level == -1 and not text.isdigit():
            parts.append(f"_{text}")
        else:
            parts.append(text)
    return "".join(parts).replace("\u00a0", " ").replace("\u2009", " ")


@cache
def widths() -> dict[str, dict[str, int]]:
    table: dict[str, dict[str, int]] = json.loads(
        Path(__file__).with_name("widths.json").read_bytes()
    )
    return table


@lru_cache(maxsize=4096)
def measure(markup: str, size: float) -> Extent:
    width, ascent, descent = 0.0, _ASCENT, _DESCENT
    for run in runs(markup):
        table = widths()["italic" if run.italic else "upright"]
        scale = SCRIPT_SCALE if run.level else 1.0
        width += scale * sum(table.get(character, _UNKNOWN_WIDTH) for character in run.text)
        ascent = max(ascent, scale * _ASCENT - _BASELINE_DROP[run.level])
        descent = max(descent, scale * _DESCENT + _BASELINE_DROP[run.level])
    return Extent(width * size / 1000, ascent * size, descent * size)


def wrap(markup: str, size: float, width: float) -> list[str]:
    """Breaks at spaces. A word that is too long has a line of its own."""
    lines: list[str] = []
    for word in _words(markup):
        if lines and measure(f"{lines[-1]} {word}", size).width <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _words(markup: str) -> list[str]:
    """Each is markup by itself: maths that runs over a space is closed and opened again."""
    words = [""]
    maths, depth = False, 0
    for token in _TOKEN.findall(markup):
        if token == " " and not depth:
            words[-1] += "$" * maths
            words.append("$" * maths)
            continue
        maths ^= token == "$"
        depth += (token in ("_{", "^{")) - (token == "}" and depth > 0)
        words[-1] += token
    return [word for word in words if plain(word)]


def svg_spans(markup: str, size: float) -> str:
    spans = []
    drop = 0.0
    for run in runs(markup):
        attributes = ' font-style="italic"' if run.italic else ""
        if run.level:
            attributes += f' font-size="{size * SCRIPT_SCALE:.1f}"'
        if _BASELINE_DROP[run.level] != drop:
            attributes += f' dy="{(_BASELINE_DROP[run.level] - drop) * size:.1f}"'
            drop = _BASELINE_DROP[run.level]
        text = escape(run.text.replace("\u00a0", " "), quote=False)
        spans.append(f"<tspan{attributes}>{text}</tspan>" if attributes else text)
    return "".join(spans)
