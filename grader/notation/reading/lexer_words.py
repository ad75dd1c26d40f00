"""Tokens that start with a letter: names, constants, functions and units."""

import re
from fractions import Fraction
from typing import assert_never

from grader.notation.characters import CLOSE, OPEN
from grader.notation.errors import NotationError, ambiguity, quoted
from grader.notation.names import GREEK, TRIGONOMETRIC, WORD, Meaning
from grader.notation.reading.tokens import Cursor
from grader.notation.tree import Constant, Name, Quantity
from grader.notation.units.spelling import parse_unit, scan_unit, unknown_unit

_TIMES_IN_NUMBER = re.compile(rf"[xX](?=\ ?[-0-9(.{OPEN}])")
_FUNCTION_POWER = re.compile(
    rf"\ ?(?:\^|\*\*)\ ?(?:[({{{OPEN}](-?[0-9]{{1,2}})[)}}{CLOSE}]|(-?[0-9]{{1,2}}))"
)
_CALLED = re.compile(rf"\ ?[(\[{{{OPEN}]")
_ANGLE = re.compile(rf"[ ({OPEN}]*[0-9.]*[ *]?(?:°|[α-ορ-ω]|{'|'.join(GREEK)})")
_DEGREES = re.compile(r"°|deg(?:rees?)?\b")
_WRITTEN_APART = re.compile(r"(?:Δ|Delta)\ [A-Z]|arc\ (?:cosec|sin|cos|tan|cot|sec|csc)")
_UNIT_OR_FUNCTION = re.compile(rf"(?:min|(?:arc)?sec)(?:\^.{{1,4}})?\ ?[({OPEN}0-9]")
_PI = re.compile(r"π|pi(?![a-z])")
_PROSE = re.compile(r"(?i:or|and|for|if|when|where|to)\b")


def add_word(cursor: Cursor) -> None:
    text, start, names = cursor.text, cursor.at, cursor.dialect.names
    if cursor.dialect.kind == "number" and _word_in_number(cursor):
        return
    match = WORD.match(text, start, start + 200)
    assert match is not None
    word = match[0]
    if (name := names.nodes.get(word)) is not None:
        cursor.add("ATOM", name, match.end(), "name")
        return
    if word not in names.meanings:
        apart = _WRITTEN_APART.match(text, start)
        if apart and (meaning := names.lookup(apart[0].replace(" ", ""))):
            _named(cursor, meaning, word, apart.end())
            return
        if word.startswith("deg") and add_unit(cursor):
            return
        if cursor.found and text[start - 1] == " " and _PROSE.fullmatch(word):
            raise NotationError(
                f"{quoted(word)} cannot be read here. Give one answer, as a single formula "
                "or value; write <x-a> for a term that starts at a.",
                start,
            )
    if names.is_row_of_letters(word):
        for letter in word:
            cursor.add("ATOM", names.nodes[letter], cursor.at + 1, "name")
        return
    _names_in(cursor, word)


def _names_in(cursor: Cursor, word: str) -> None:
    start = cursor.at
    while cursor.at < start + len(word) and cursor.text[cursor.at].isalpha():
        rest = word[cursor.at - start :]
        try:
            spelling, meaning = _first_name(cursor, rest, inside_word=cursor.at > start)
        except NotationError as error:
            raise _explained(cursor, error, word) from None
        _named(cursor, meaning, word, cursor.at + len(spelling))


def _named(cursor: Cursor, meaning: Meaning, word: str, end: int) -> None:
    if meaning.kind == "function":
        add_function(cursor, meaning.name, end)
    elif meaning.kind == "name":
        cursor.add("ATOM", Name(meaning.name), end, "name")
    elif meaning.kind != "constant":
        assert_never(meaning.kind)
    elif meaning.name == "pi" or _is_eulers_number(cursor, word, end):
        cursor.add("ATOM", Constant(meaning.name), end, "name")
    else:
        unknown = cursor.dialect.names.unknown(word if len(word) > 3 else "e", cursor.at)
        raise _explained(cursor, unknown, word)


def _is_eulers_number(cursor: Cursor, word: str, end: int) -> bool:
    raised = cursor.text[end : end + 3].lstrip().startswith(("^", "**"))
    alone = word == "e" and not (cursor.after_numeral)
    likely_slip = cursor.dialect.kind == "number" or "E" in cursor.dialect.names.meanings
    return raised or (alone and not likely_slip) or cursor.text.endswith("ln(e", 0, end)


def _first_name(cursor: Cursor, word: str, *, inside_word: bool) -> tuple[str, Meaning]:
    names = cursor.dialect.names
    # In `P.L`, the point is a times sign unless the whole is a point such as `AB.B`.
    if "." in word and not any("." in name for name in names.names):
        word = word.partition(".")[0]
    spelling, meaning = names.first_name(word, cursor.at)
    if len(spelling) > 1 and spelling not in names.meanings and set(spelling) <= names.nodes.keys():
        # Declared symbols beat built-in names: `PI` is P times I, and `max` needs its bracket.
        called = meaning.kind == "function" and _CALLED.match(
            cursor.text, cursor.at + len(spelling)
        )
        if not called or meaning.derived:
            return spelling[0], names.meanings[spelling[0]]
    inverse = meaning.kind == "function" and spelling[0] == "a" and spelling[1:] in TRIGONOMETRIC
    if inverse and "a" in names.names and cursor.dialect.kind != "template":
        # `Pacos(θ)` takes an angle, and `acos(a/L)` gives one.
        of_angle = _ANGLE.match(cursor.text, cursor.at + len(spelling)) is not None
        if of_angle and inside_word:
            return "a", names.meanings["a"]
        if of_angle or inside_word:
            plain = spelling[1:]
            options = (f"a {plain}", f" arc{plain}")
            raise ambiguity(spelling, f"a*{plain}", f"arc{plain}", cursor.at, retyped=options)
    return spelling, meaning


def _explained(cursor: Cursor, error: NotationError, word: str) -> NotationError:
    if cursor.dialect.kind == "number" and cursor.after_operand:
        return unknown_unit(word, cursor.at)
    if cursor.dialect.kind == "number":
        message = f"{quoted(word)} is not a number. Give a value, such as 8.31 mm."
        return NotationError(message, cursor.at)
    after_number = cursor.after_numeral
    if cursor.dialect.kind == "template" and after_number and scan_unit(word, 0):
        quantity = f"{cursor.text[cursor.found[-1].start : cursor.found[-1].end]} {word}"
        advice = f" Inside a longer formula a quantity goes in brackets: ({quantity})."
        return NotationError(f"{quoted(word)} is not a known name.{advice}", cursor.at)
    return error


def _word_in_number(cursor: Cursor) -> bool:
    if cursor.after_operand and _TIMES_IN_NUMBER.match(cursor.text, cursor.at):
        cursor.add("TIMES", "*", cursor.at + 1)
        return True
    # `min`, `sec` and `arcsec` are units, unless an argument follows.
    if _UNIT_OR_FUNCTION.match(cursor.text, cursor.at):
        return False
    if constant := _PI.match(cursor.text, cursor.at):
        cursor.add("ATOM", Constant("pi"), constant.end(), "name")
        return True
    return add_unit(cursor)


def add_unit(cursor: Cursor) -> bool:
    """Any unit in a number; in a formula, only the degrees of `sin(30°)`."""
    if cursor.dialect.kind == "number":
        found = scan_unit(cursor.text, cursor.at)
    else:
        degrees = _DEGREES.match(cursor.text, cursor.at) if cursor.after_operand else None
        found = (parse_unit("deg"), degrees.end()) if degrees else None
    if found:
        cursor.add("ATOM", Quantity(Fraction(1), found[0]), found[1], "unit")
    return found is not None


def add_function(cursor: Cursor, name: str, end: int) -> None:
    power = 1
    if raised := _FUNCTION_POWER.match(cursor.text, end):
        power, end = int(raised[1] or raised[2]), raised.end()
    if name == "log":
        raise ambiguity("log", "ln", "log10", cursor.at)
    if power == -1 and name in TRIGONOMETRIC:
        name, power = f"a{name}", 1
    elif power < 1:
        raise NotationError(f"Put the power after the argument: {name}(x)^({power}).", cursor.at)
    called = _CALLED.match(cursor.text, end)
    cursor.add("CALL" if called else "FUNCTION", (name, power), end, "function")
