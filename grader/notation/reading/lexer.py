"""Cuts cleaned text into tokens, settling what needs context, such as bars and angle brackets."""

import re

from grader.notation.characters import CLOSE, OPEN
from grader.notation.errors import NotationError, quoted
from grader.notation.reading.lexer_numbers import add_number
from grader.notation.reading.lexer_words import add_function, add_unit, add_word
from grader.notation.reading.tokens import Cursor, Dialect, TextPiece

_CLOSERS = {"(": ")", "[": "]", "{": "}", OPEN: CLOSE, "<": ">", "⟨": ">", "|": "|"}
_OPERATORS = {"+": "SIGN", "-": "SIGN", "*": "TIMES", "·": "TIMES", "/": "OVER", "^": "RAISE"}
_ROOTS = {"√": "sqrt", "∛": "cbrt"}
_DIGITS = frozenset("0123456789")
_DOT_FOR_TIMES = re.compile(rf"\.\ ?(?:[^\W\d_]|[(\[<⟨√{OPEN}])")
_PLUS_OR_MINUS = re.compile(r"\+(?:/-|-\ )")
_COMPARISON = re.compile(r"<=|>=|!=|==|[<>=]")
_MACAULAY = re.compile(r"<(?:[^<>=,]|(?<=[0-9]),(?=[0-9]))*>(?!=)")


def tokens(text: str, dialect: Dialect) -> list[TextPiece]:
    cursor = Cursor(text, dialect)
    length = len(text)
    while cursor.at < length:
        character = text[cursor.at]
        if character in _OPERATORS:
            _operator(cursor, character)
        elif character.isalpha():
            add_word(cursor)
        elif character in _DIGITS:
            add_number(cursor)
        elif character == " ":
            cursor.at += 1
        else:
            _mark(cursor, character)
    if cursor.open:
        raise _unclosed(cursor.open[-1])
    return cursor.found


def _operator(cursor: Cursor, character: str) -> None:
    if character == "+":
        in_number = cursor.dialect.kind == "number" and cursor.text.startswith("+-", cursor.at)
        if in_number or _PLUS_OR_MINUS.match(cursor.text, cursor.at):
            raise _stray("±", cursor.at)
    if character == "*" and cursor.text.startswith("**", cursor.at):
        cursor.add("RAISE", "^", cursor.at + 2)
    else:
        cursor.add(_OPERATORS[character], character, cursor.at + 1)


def _mark(cursor: Cursor, character: str) -> None:
    text, at = cursor.text, cursor.at
    if character in "([{" or character in (OPEN, "⟨"):
        _open(cursor, character)
    elif character in ")]}" or character in (CLOSE, "⟩"):
        _close(cursor, character)
    elif character == "|":
        closes = cursor.after_operand and cursor.open and cursor.open[-1].value == "|"
        (_close if closes else _open)(cursor, character)
    elif character in "<>=!":
        _angle_or_comparison(cursor, character)
    elif character in _ROOTS:
        add_function(cursor, _ROOTS[character], at + 1)
    elif character in ",;" and cursor.among_arguments:
        cursor.add("COMMA", character, at + 1)
    elif character in ".," and text[at + 1 : at + 2] in _DIGITS and not cursor.after_operand:
        add_number(cursor)
    elif cursor.after_operand and _DOT_FOR_TIMES.match(text, at):
        cursor.add("TIMES", character, at + 1)
    elif not add_unit(cursor):
        raise _stray(character, at)


def _open(cursor: Cursor, character: str) -> None:
    if len(cursor.open) >= cursor.dialect.limits.nesting:
        raise NotationError(
            f"Brackets may be nested at most {cursor.dialect.limits.nesting} deep.", cursor.at
        )
    form = ""
    if cursor.last == "CALL":
        name = cursor.found[-1].value[0]
        several = name in ("min", "max") or name in cursor.dialect.names.functions
        form = "arguments" if several else ""
    elif character in "[{" and cursor.dialect.square_macaulay and cursor.last != "RAISE":
        form = "square"
    cursor.open.append(cursor.add("OPEN", character, cursor.at + 1, form))


def _close(cursor: Cursor, character: str) -> None:
    closer = ">" if character == "⟩" else character
    if not cursor.open:
        raise NotationError(
            f"This {quoted(character)} closes nothing. Remove it, or add its opening bracket.",
            cursor.at,
        )
    opener = cursor.open.pop()
    if _CLOSERS[opener.value] != closer:
        if character == CLOSE:
            raise _unclosed(opener)
        raise NotationError(
            f"{quoted(opener.value)} is closed by {quoted(character)}. "
            f"Close it with {quoted(_CLOSERS[opener.value])}.",
            cursor.at,
        )
    cursor.add("CLOSE", character, cursor.at + 1)


def _unclosed(opener: TextPiece) -> NotationError:
    advice = f"Add a {quoted(_CLOSERS[opener.value])}."
    if opener.value == "<":
        advice += " An answer is one formula: write <x-a> for a term that starts at a."
    return NotationError(f"This {quoted(opener.value)} is never closed. {advice}", opener.start)


def _angle_or_comparison(cursor: Cursor, character: str) -> None:
    compares = cursor.dialect.kind == "template" and cursor.after_operand
    comparison = _COMPARISON.match(cursor.text, cursor.at)
    if character == ">" and cursor.open and _CLOSERS[cursor.open[-1].value] == ">":
        _close(cursor, character)
    elif compares and comparison and not _MACAULAY.match(cursor.text, cursor.at):
        cursor.add("COMPARE", comparison[0].replace("==", "="), comparison.end())
    elif character == "<" and cursor.dialect.kind != "number":
        _open(cursor, character)
    elif character == ">" and cursor.dialect.kind != "number":
        _close(cursor, character)
    else:
        raise _stray(character, cursor.at)


def _stray(character: str, position: int) -> NotationError:
    if character in ",;±∓=≈":
        advice = "Give one answer only."
    elif character in "<>":
        advice = "Give one value, not a range."
    elif character == "∞":
        advice = "Give a finite real number."
    elif character == ".":
        advice = "Write a number with one decimal point, and * for times."
    else:
        advice = "Remove it, and write with + - * / ^ and brackets."
    return NotationError(f"{quoted(character)} cannot be read here. {advice}", position)
