"""Answers that are sound arithmetic, and were probably meant as something else."""

import re

from grader.notation.characters import TracedText
from grader.notation.errors import NotationError, ambiguity, quoted

_DECIMAL = r"[0-9]{1,12}(?:[.,][0-9]{1,12})?"
_THEN_A_UNIT = r"(?=$| ?[^\W\d_]| ?[°'\"])(?! ?[xX] ?[0-9]|[eE][-+]?[0-9])"
_LOST_POWER = [
    (re.compile(rf"([-+]? ?{number}){form}{_THEN_A_UNIT}"), arithmetic)
    for number, form, arithmetic in (
        (_DECIMAL, r" ?[*·xX] ?10([1-9]|1[0-2])", "{0}*(10{1})"),
        (_DECIMAL, r" ?[*·xX] ?10 ([-+]) ?([0-9]{1,2})", "({0}*10) {1} {2}"),
        (_DECIMAL, r" ?[*·xX] ?10[eE]([-+]?[0-9]{1,2})", "{0}*(10e{1})"),
        (r"[0-9][.,][0-9]{1,12}", r" ?([-+])(0[1-9])", "({0}) {1} {2}"),
        (r"[0-9][.,][0-9]{2,12}", r"(-)([1-9])(?![.,/])", "({0}) {1} {2}"),
        (r"[0-9][.,][0-9]{1,12}", r"\^[(\x02]?(-[0-9]{1,2})[)\x03]?", "({0})^({1})"),
    )
]
_RANGE = re.compile(
    rf"(-?{_DECIMAL})( ?[a-zA-Z°]{{0,4}}?)( ?- ?)(-?{_DECIMAL})( ?[^\W\d_][^-+()]*| ?[°'\"])?"
)
_NUMBERED = re.compile(r"([(\[][0-9]{1,2}[)\]]) (?=-?[0-9.])")
_PLAIN = re.compile(r"-?[0-9.]+(?:e-?[0-9]+)?(?: ?[a-wzA-WZ][^0-9]*(?:\^?[0-9])?)?")


def refuse_doubtful(source: TracedText) -> None:
    if not _PLAIN.fullmatch(source.text):
        text = source.text
        if doubt := _lost_power(text) or _range(text) or _numbered(text):
            raise source.locate(doubt)


def _lost_power(text: str) -> NotationError | None:
    """`84.9x106` is what a paste leaves of a raised 6, and `4.154-03` is a calculator's display."""
    for form, arithmetic in _LOST_POWER:
        if match := form.match(text):
            number, *power = match.groups()
            meant = f"{number}*10^{int(''.join(power))}"
            return ambiguity(match[0], meant, arithmetic.format(number, *power), 0)
    return None


def _range(text: str) -> NotationError | None:
    match = _RANGE.fullmatch(text)
    if match is None:
        return None
    first, first_unit, dash, second, unit = (part or "" for part in match.groups())
    one, other = (float(end.replace(",", ".")) for end in (first, second))
    if one * other <= 0 or first_unit.strip() not in ("", unit.strip()) or "/" in unit:
        return None
    ratio = other / one
    if not (1 < ratio <= 2 or (dash == "-" and ratio >= 0.9)):
        return None
    return NotationError(
        f"{quoted(text)} could be a range or a subtraction. Give one value.",
        0,
        readings=[first + unit, second + unit, f"({first}) - ({second}){unit}"],
    )


def _numbered(text: str) -> NotationError | None:
    match = _NUMBERED.match(text)
    if match is None:
        return None
    rest = text[match.end() :]
    arithmetic = f"{match[1][1:-1]}{' ' if rest.startswith('-') else '*'}{rest}"
    return NotationError(
        f"{quoted(match[1])} could be a label or part of the value. Give the value alone.",
        0,
        readings=[rest, arithmetic],
    )
