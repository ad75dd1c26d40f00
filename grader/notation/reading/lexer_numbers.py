"""Tokens that start with a digit: numbers, their powers of ten, and quantities in templates."""

import re
from functools import lru_cache

from grader.notation.errors import Edit, NotationError, ambiguity
from grader.notation.names import WORD
from grader.notation.reading.numerals import number, scan_digits, scan_mixed
from grader.notation.reading.tokens import Cursor
from grader.notation.tree import Number, Quantity
from grader.notation.units.spelling import scan_unit

_PLAINLY_WHOLE = re.compile(r"[0-9]{1,9}(?=\ ?(?:[-+*^<>⟨)\x03]|$)|\(|/[0-9])")
"""Most numbers, by what follows them, can be nothing but a whole number."""
_COEFFICIENT = re.compile(r"[0-9]{1,9}(?=[a-df-wyzA-DF-WYZ]|[xX](?!\ ?10)|E[A-Z])")
"""The same before a letter, except in a template, where a unit may make it a quantity."""
_RAISED_POINT = re.compile(r"[0-9]{1,9}·[0-9]{1,9}(?![0-9.,]|\ ?[*^·/])")
_EXPONENT = re.compile(r"([eE])([-+]?[0-9]+)(?![0-9]|[.,][0-9])")
_LOOSE_EXPONENT = re.compile(
    r"\ ?([eE])\ ?(?:\(([-+]?[0-9]+)\)|([-+]?\ ?[0-9]+)(?![0-9]|[.,][0-9]))"
)
_LETTER_FOR_TIMES = re.compile(r"\ ?([xX.])\ ?(?=10\ ?(?:\^|\*\*))")
_QUANTITY_END = re.compile(r"\ ?(?:$|[),<>=!])")


def add_number(cursor: Cursor) -> None:
    text, start, kind = cursor.text, cursor.at, cursor.dialect.kind
    whole = _PLAINLY_WHOLE.match(text, start)
    if whole is None and kind != "template":
        whole = _COEFFICIENT.match(text, start)
    if whole:
        cursor.add("ATOM", _whole_number(whole[0]), whole.end(), "integer")
        return
    raised = cursor.last == "RAISE" or (
        cursor.last == "SIGN" and len(cursor.found) > 1 and cursor.found[-2].type == "RAISE"
    )
    if (
        not raised
        and cursor.last not in ("OVER", "TIMES")
        and (point := _RAISED_POINT.match(text, start))
    ):
        raise ambiguity(point[0], point[0].replace("·", "."), point[0].replace("·", "*"), start)
    if not raised and cursor.last != "OVER":
        mixed = scan_mixed(text, start, stacked=kind == "number")
        if mixed:
            cursor.add("ATOM", mixed[0], mixed[1], "number")
            return
    digits, end = scan_digits(
        text,
        start,
        commas=not cursor.among_arguments,
        groups=not raised,
        longest=cursor.dialect.limits.digits,
    )
    exponent, end = _exponent(cursor, digits, end)
    value = number(digits, exponent, start)
    if kind == "template" and _quantity(cursor, value, end):
        return
    cursor.add("ATOM", value, end, "integer" if value.text.isdigit() else "number")
    if times := _LETTER_FOR_TIMES.match(text, end):
        if times[1] in cursor.dialect.names.names:
            doubt = ambiguity(f"{digits}x10^n", f"{digits}*10^n", f"{digits}*x*10^n", start)
            edits = [Edit(*times.span(), new) for new in ("*", f"*{times[1]}*")]
            raise NotationError(doubt.message, start, edits=edits, complete=True)
        cursor.add("TIMES", "*", times.end())


@lru_cache(maxsize=512)
def _whole_number(digits: str) -> Number:
    return number(digits, "", 0)


def _exponent(cursor: Cursor, digits: str, end: int) -> tuple[str, int]:
    """The power of ten in `1.2e-3`, unless the letter starts a declared name."""
    names, text = cursor.dialect.names, cursor.text
    match = _EXPONENT.match(text, end)
    if match is None:
        loose = _LOOSE_EXPONENT.match(text, end)
        if loose and loose[1] not in names.meanings:
            return (loose[2] or loose[3]).replace(" ", ""), loose.end()
        if cursor.dialect.kind == "number" and re.match(r" ?[eE]\^", text[end : end + 3]):
            doubt = ambiguity(f"{digits}e^n", f"{digits}*10^n", f"{digits}*exp(n)", cursor.at)
            edits = [Edit(end, text.index("^", end), new) for new in ("*10", "*e")]
            raise NotationError(doubt.message, cursor.at, edits=edits)
        return "", end
    if match[0] in names.meanings:
        return "", end
    runs_on = re.match(r"[^\W\d_]|\(", text[match.end() : match.end() + 1])
    if match[1] in names.names and digits.isdigit() and runs_on and match[2][0] in "+-":
        term = f"{digits}*{match[1]} {match[2][0]} {match[2][1:]}*..."
        power = f"{digits}*10^({match[2]})"
        options = (power, term.removesuffix("*..."))
        raise ambiguity(digits + match[0], f"{power}*...", term, cursor.at, retyped=options)
    return match[2], match.end()


def _quantity(cursor: Cursor, value: Number, end: int) -> bool:
    """In a template, a number and a unit that stand alone between brackets, commas or `<`."""
    before = cursor.found[-2:-1] if cursor.last == "SIGN" else cursor.found[-1:]
    if before and before[0].type not in ("OPEN", "COMMA", "COMPARE"):
        return False
    spaced = cursor.text.startswith(" ", end)
    word = WORD.match(cursor.text, end)
    if not spaced and (
        cursor.text.startswith(("/", "("), end) or (word and _is_name(cursor, word[0]))
    ):
        return False
    found = scan_unit(cursor.text, end + spaced)
    if found is None or not _QUANTITY_END.match(cursor.text, found[1]):
        return False
    if found[0].text.startswith(("/", "(")) and _is_name(cursor, found[0].text.strip("/() ")):
        return False
    cursor.add("ATOM", Quantity(value.value, found[0]), found[1], "other")
    return True


def _is_name(cursor: Cursor, word: str) -> bool:
    try:
        cursor.dialect.names.first_name(word, 0)
    except NotationError:
        return False
    return True
