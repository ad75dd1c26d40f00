"""Cuts an answer given piece by piece into its formulas, each with its range of x."""

import re
from dataclasses import dataclass

from grader.notation.characters import CLOSE, OPEN, TracedText
from grader.notation.errors import NotationError
from grader.notation.limits import MOST_PARTS
from grader.notation.statements.brackets import CLOSERS, OPENERS, cut, partners

_ATOM = rf"(?:(?![x_])[\w.{OPEN}{CLOSE}√]|_\{{\w+\}}|_|\([^()x<>,]{{1,20}}\))"
_END = rf"(?:-?{_ATOM}{{1,20}}(?: ?[-+*/] ?{_ATOM}{{1,20}}){{0,4}})"
_UNIT = r"(?: ?(?:mm|m|ft|in)\b)?"


def _end(name: str) -> str:
    return rf"(?P<{name}>{_END}){_UNIT}"


_FORMS = (
    rf"(?<![\w.])(?:{_end('low0')} ?<=? ?)?x ?<=? ?{_end('high0')}(?![-+*/]? ?x)",
    rf"(?<![\w.<⟨])(?:{_end('high1')} ?>=? ?)?x ?>=? ?{_end('low1')}",
    rf"(?<![\w.]){_end('low2')} ?<=? ?x(?= ?(?:$|[,;:)}}]))",
    rf"(?:\bx ?(?:∈|in)|\bon|\bfor) ?[\[(] ?{_end('low3')} ?, ?{_end('high3')} ?[\])]",
    rf"\b(?:from|for|x between|between) (?:x ?= ?)?{_end('low4')}"
    rf" (?:to|and) (?:x ?= ?)?{_end('high4')}",
    r"\b(?P<rest>(?i:otherwise|elsewhere|true))\b",
)
_RANGE = re.compile("|".join(_FORMS))
_WRAPPER = re.compile(r"\b(?i:piecewise|(?:if)(?=\(x)|where(?=\(x))(?= ?[(\[]) ?")
_SEGMENT_NAME = re.compile(
    r"(?:^|(?<=[;,.] ))(?i:(?:for |in )?(?:segment|span|section|region) )?[A-H]{2} ?:"
)
_SEPARATOR = re.compile(
    r"[;:?]|,(?![0-9])|(?<![0-9]),|\.(?= [A-Z]|$)"
    r"|\b(?i:for|if|when|where|valid|and|then|else|elif|elseif)\b"
)


@dataclass(frozen=True, slots=True)
class Piece:
    formula: TracedText
    """With the label that it has, or that an earlier piece gave."""
    low: TracedText | None
    high: TracedText | None
    """With neither end, the piece holds wherever no other does."""


def pieces_of(source: TracedText) -> list[Piece]:
    """Empty if the text names no range of x."""
    source = source.sub(_WRAPPER, "").sub(_SEGMENT_NAME, " ")
    ranges: list[tuple[TracedText | None, TracedText | None]] = []
    between, start = [], 0
    for match in _RANGE.finditer(source.text):
        ends = {
            name[:-1]: source.part(*match.span(name))
            for name, text in match.groupdict().items()
            if text
        }
        ranges.append((ends.get("low"), ends.get("high")))
        between.append(source.part(start, match.start()))
        start = match.end()
    if not any(low or high for low, high in ranges):
        return []
    formulas = _labelled(
        [each for part in (*between, source.part(start)) for each in _formulas(part)]
    )
    if len(formulas) == len(ranges) + 1:
        ranges.append((None, None))
    if len(formulas) != len(ranges):
        raise NotationError(
            "Give each piece one formula and one range, as in 20x for x < 2, 60 - 10x for x > 2."
        )
    if len(formulas) > MOST_PARTS:
        raise NotationError(f"An answer may have at most {MOST_PARTS} pieces.")
    return [Piece(formula, *ends) for formula, ends in zip(formulas, ranges, strict=True)]


def _formulas(part: TracedText) -> list[TracedText]:
    """A bracket whose partner is beyond a range belongs to the layout, and only separates."""
    pairs = partners(part.text)
    paired = {*pairs, *pairs.values()}
    text = "".join(
        ";" if character in OPENERS + CLOSERS and place not in paired else character
        for place, character in enumerate(part.text)
    )
    return [each for _, each in cut(TracedText(text, part.origins), _SEPARATOR) if each.text]


def _labelled(parts: list[TracedText]) -> list[TracedText]:
    """The `EIy =` before the first piece holds for those after it."""
    label, formulas = "", []
    for part in parts:
        head, equals, rest = part.text.partition("=")
        if equals:
            label = head + equals
        if not equals:
            formulas.append(part.replaced(0, 0, label))
        elif rest.strip():
            formulas.append(part)
    return formulas
