"""Cuts cleaned text into tokens, settling what needs context: names, bars, angle brackets."""

from __future__ import annotations

import re
from fractions import Fraction

from grader.notation.characters import CLOSE, OPEN
from grader.notation.errors import NotationError, ambiguity, quoted
from grader.notation.names import GREEK, TRIGONOMETRIC, WORD, Meaning
from grader.notation.numerals import number, scan_digits, scan_mixed
from grader.notation.tokens import Dialect, Piece
from grader.notation.tree import Constant, Name, Number, Quantity
from grader.notation.units import parse_unit, scan_unit, unknown_unit

_CLOSERS = {"(": ")", "[": "]", "{": "}", OPEN: CLOSE, "<": ">", "⟨": ">", "|": "|"}
_OPERATORS = {"+": "SIGN", "-": "SIGN", "*": "TIMES", "·": "TIMES", "/": "OVER", "^": "RAISE"}
_ROOTS = {"√": "sqrt", "∛": "cbrt"}
_DIGITS = frozenset("0123456789")
_OPERAND_ENDS = ("ATOM", "CLOSE")

_EXPONENT = re.compile(r"([eE])([-+]?[0-9]+)(?![0-9]|[.,][0-9])")
_LOOSE_EXPONENT = re.compile(
    r"\ ?([eE])\ ?(?:\(([-+]?[0-9]+)\)|([-+]?\ ?[0-9]+)(?![0-9]|[.,][0-9]))"
)
_LETTER_FOR_TIMES = re.compile(r"\ ?([xX.])\ ?(?=10\ ?(?:\^|\*\*))")
_TIMES_IN_NUMBER = re.compile(rf"[xX](?=\ ?[-0-9(.{OPEN}])")
_COMPARISON = re.compile(r"<=|>=|!=|==|[<>=]")
_MACAULAY = re.compile(r"<[^<>=,]*>(?!=)")
_FUNCTION_POWER = re.compile(
    rf"\ ?(?:\^|\*\*)\ ?(?:[({{{OPEN}](-?[0-9]{{1,2}})[)}}{CLOSE}]|(-?[0-9]{{1,2}}))"
)
_CALLED = re.compile(rf"\ ?[(\[{{{OPEN}]")
_QUANTITY_END = re.compile(r"\ ?(?:$|[),<>=!])")
_ANGLE = re.compile(rf"[ ({OPEN}]*[0-9.]*[ *]?(?:°|[α-ορ-ω]|{'|'.join(GREEK)})")
_DEGREES = re.compile(r"°|deg(?:rees?)?\b")
_PROSE = re.compile(r"(?i:or|and|for|if|when|where|to)\b")


def tokens(text: str, dialect: Dialect) -> list[Piece]:
    return _Lexer(text, dialect).run()


class _Lexer:
    def __init__(self, text: str, dialect: Dialect) -> None:
        self.text = text
        self.dialect = dialect
        self.at = 0
        self.found: list[Piece] = []
        self.open: list[Piece] = []

    def run(self) -> list[Piece]:
        text = self.text
        while self.at < len(text):
            character = text[self.at]
            if character == " ":
                self.at += 1
            elif character in _OPERATORS:
                self._operator(character)
            elif character in _DIGITS:
                self._number()
            elif character.isalpha():
                self._word()
            else:
                self._mark(character)
        if self.open:
            raise self._unclosed(self.open[-1])
        return self.found

    def _add(self, kind: str, value: object, end: int, form: str = "") -> Piece:
        piece = Piece(kind, value, self.at, end, form, self.text[self.at - 1 : self.at] == " ")
        self.found.append(piece)
        self.at = end
        return piece

    @property
    def _last(self) -> str:
        return self.found[-1].type if self.found else ""

    def _operator(self, character: str) -> None:
        if self.text.startswith("**", self.at):
            self._add("RAISE", "^", self.at + 2)
        else:
            self._add(_OPERATORS[character], character, self.at + 1)

    def _mark(self, character: str) -> None:
        text, at = self.text, self.at
        if character in "([{" or character in (OPEN, "⟨"):
            self._open(character)
        elif character in ")]}" or character in (CLOSE, "⟩"):
            self._close(character)
        elif character == "|":
            closes = self._last in _OPERAND_ENDS and self.open and self.open[-1].value == "|"
            (self._close if closes else self._open)(character)
        elif character in "<>=!":
            self._angle_or_comparison(character)
        elif character in _ROOTS:
            self._function(_ROOTS[character], at + 1)
        elif character in ",;" and self._among_arguments():
            self._add("COMMA", character, at + 1)
        elif (
            character in ".,"
            and text[at + 1 : at + 2] in _DIGITS
            and self._last not in _OPERAND_ENDS
        ):
            self._number()
        elif (
            character == "." and self._last in _OPERAND_ENDS and not text[at + 1 : at + 2].isdigit()
        ):
            self._add("TIMES", character, at + 1)
        elif not self._unit():
            raise _stray(character, at)

    def _among_arguments(self) -> bool:
        return bool(self.open) and self.open[-1].form == "arguments"

    def _open(self, character: str) -> None:
        if len(self.open) >= self.dialect.limits.nesting:
            raise NotationError(
                f"Brackets may be nested at most {self.dialect.limits.nesting} deep.", self.at
            )
        form = ""
        if self._last == "CALL":
            name = self.found[-1].value[0]
            several = name in ("min", "max") or name in self.dialect.names.functions
            form = "arguments" if several else ""
        elif character in "[{" and self.dialect.square_macaulay and self._last != "RAISE":
            form = "square"
        self.open.append(self._add("OPEN", character, self.at + 1, form))

    def _close(self, character: str) -> None:
        closer = ">" if character == "⟩" else character
        if not self.open:
            raise NotationError(
                f"This {quoted(character)} closes nothing. Remove it, or add its opening bracket.",
                self.at,
            )
        opener = self.open.pop()
        if _CLOSERS[opener.value] != closer:
            if character == CLOSE:
                raise self._unclosed(opener)
            raise NotationError(
                f"{quoted(opener.value)} is closed by {quoted(character)}. "
                f"Close it with {quoted(_CLOSERS[opener.value])}.",
                self.at,
            )
        self._add("CLOSE", character, self.at + 1)

    def _unclosed(self, opener: Piece) -> NotationError:
        advice = f"Add a {quoted(_CLOSERS[opener.value])}."
        if opener.value == "<":
            advice += " An answer is one formula: write <x-a> for a term that starts at a."
        return NotationError(f"This {quoted(opener.value)} is never closed. {advice}", opener.start)

    def _angle_or_comparison(self, character: str) -> None:
        compares = self.dialect.kind == "template" and self._last in _OPERAND_ENDS
        comparison = _COMPARISON.match(self.text, self.at)
        if character == ">" and self.open and _CLOSERS[self.open[-1].value] == ">":
            self._close(character)
        elif compares and comparison and not _MACAULAY.match(self.text, self.at):
            self._add("COMPARE", comparison[0].replace("==", "="), comparison.end())
        elif character == "<" and self.dialect.kind != "number":
            self._open(character)
        elif character == ">" and self.dialect.kind != "number":
            self._close(character)
        else:
            raise _stray(character, self.at)

    def _number(self) -> None:
        text, start, kind = self.text, self.at, self.dialect.kind
        raised = self._last == "RAISE" or (
            self._last == "SIGN" and len(self.found) > 1 and self.found[-2].type == "RAISE"
        )
        if not raised and self._last != "OVER":
            mixed = scan_mixed(text, start, stacked=kind == "number")
            if mixed:
                self._add("ATOM", mixed[0], mixed[1], "number")
                return
        digits, end = scan_digits(
            text,
            start,
            commas=not self._among_arguments(),
            groups=not raised,
            longest=self.dialect.limits.digits,
        )
        exponent, end = self._exponent(digits, end)
        value = number(digits, exponent, start)
        if kind == "template" and self._quantity(value, end):
            return
        self._add("ATOM", value, end, "integer" if value.text.isdigit() else "number")
        if times := _LETTER_FOR_TIMES.match(text, end):
            if times[1] in self.dialect.names.names:
                raise ambiguity(f"{digits}x10^n", f"{digits}*10^n", f"{digits}*x*10^n", start)
            self._add("TIMES", "*", times.end())

    def _exponent(self, digits: str, end: int) -> tuple[str, int]:
        """The power of ten in `1.2e-3`, unless the letter starts a declared name."""
        names, text = self.dialect.names, self.text
        match = _EXPONENT.match(text, end)
        if match is None:
            loose = _LOOSE_EXPONENT.match(text, end)
            if loose and loose[1] not in names.meanings:
                return (loose[2] or loose[3]).replace(" ", ""), loose.end()
            if self.dialect.kind == "number" and re.match(r" ?[eE]\^", text[end : end + 3]):
                raise ambiguity(f"{digits}e^n", f"{digits}*10^n", f"{digits}*exp(n)", self.at)
            return "", end
        if match[0] in names.meanings:
            return "", end
        runs_on = re.match(r"[^\W\d_]|\(", text[match.end() : match.end() + 1])
        if match[1] in names.names and digits.isdigit() and runs_on and match[2][0] in "+-":
            term = f"{digits}*{match[1]} {match[2][0]} {match[2][1:]}*..."
            raise ambiguity(digits + match[0], f"{digits}*10^({match[2]})*...", term, self.at)
        return match[2], match.end()

    def _quantity(self, value: Number, end: int) -> bool:
        """In a template, a number and a unit that stand alone between brackets, commas or `<`."""
        before = self.found[-2:-1] if self._last == "SIGN" else self.found[-1:]
        if before and before[0].type not in ("OPEN", "COMMA", "COMPARE"):
            return False
        spaced = self.text.startswith(" ", end)
        word = WORD.match(self.text, end)
        if not spaced and (
            self.text.startswith(("/", "("), end) or (word and self._is_name(word[0]))
        ):
            return False
        found = scan_unit(self.text, end + spaced)
        if found is None or not _QUANTITY_END.match(self.text, found[1]):
            return False
        if found[0].text.startswith(("/", "(")) and self._is_name(found[0].text.strip("/() ")):
            return False
        self._add("ATOM", Quantity(value.value, found[0]), found[1], "other")
        return True

    def _is_name(self, word: str) -> bool:
        try:
            self.dialect.names.first_name(word, 0)
        except NotationError:
            return False
        return True

    def _unit(self) -> bool:
        """Any unit in a number; in a formula, only the degrees of `sin(30°)`."""
        if self.dialect.kind == "number":
            found = scan_unit(self.text, self.at)
        else:
            degrees = _DEGREES.match(self.text, self.at) if self._last in _OPERAND_ENDS else None
            found = (parse_unit("deg"), degrees.end()) if degrees else None
        if found:
            self._add("ATOM", Quantity(Fraction(1), found[0]), found[1], "unit")
        return found is not None

    def _word(self) -> None:
        text, start, names = self.text, self.at, self.dialect.names
        if self.dialect.kind == "number" and self._word_in_number():
            return
        match = WORD.match(text, start, start + 200)
        assert match is not None
        word = match[0]
        if word in ("Δ", "Delta") and (change := re.compile(r"\w+ [A-Z]\b").match(text, start)):
            meaning = names.lookup(change[0].replace(" ", ""))
            if meaning and word not in names.meanings:
                self._add("ATOM", Name(meaning.name), change.end(), "name")
                return
        if word not in names.meanings:
            if word.startswith("deg") and self._unit():
                return
            if self.found and self.text[start - 1] == " " and _PROSE.fullmatch(word):
                raise NotationError(
                    f"{quoted(word)} cannot be read here. Give one answer, as a single formula "
                    "or value; write <x-a> for a term that starts at a.",
                    start,
                )
        self._names_in(word)

    def _names_in(self, word: str) -> None:
        start, names = self.at, self.dialect.names
        while self.at < start + len(word) and self.text[self.at].isalpha():
            rest = word[self.at - start :]
            try:
                spelling, meaning = self._first_name(rest, inside_word=self.at > start)
            except NotationError as error:
                raise self._explained(error, word) from None
            end = self.at + len(spelling)
            if meaning.kind == "function":
                self._function(meaning.name, end)
            elif meaning.kind == "name":
                self._add("ATOM", Name(meaning.name), end, "name")
            elif meaning.name == "pi" or self._is_eulers_number(word, end):
                self._add("ATOM", Constant(meaning.name), end, "name")
            else:
                raise names.unknown(word if len(word) > 3 else "e", self.at)

    def _is_eulers_number(self, word: str, end: int) -> bool:
        raised = self.text[end : end + 3].lstrip().startswith(("^", "**"))
        return raised or (word == "e" and "E" not in self.dialect.names.meanings)

    def _first_name(self, word: str, *, inside_word: bool) -> tuple[str, Meaning]:
        names = self.dialect.names
        # In `P.L`, the point is a times sign unless the whole is a point such as `AB.B`.
        if "." in word and not any("." in name for name in names.names):
            word = word.partition(".")[0]
        spelling, meaning = names.first_name(word, self.at)
        inverse = (
            meaning.kind == "function" and spelling[0] == "a" and spelling[1:] in TRIGONOMETRIC
        )
        if inverse and "a" in names.names and self.dialect.kind != "template":
            # `Pacos(θ)` takes an angle, and `acos(a/L)` gives one.
            of_angle = _ANGLE.match(self.text, self.at + len(spelling)) is not None
            if of_angle and inside_word:
                return "a", names.meanings["a"]
            if of_angle or inside_word:
                raise ambiguity(spelling, f"a*{spelling[1:]}", f"arc{spelling[1:]}", self.at)
        return spelling, meaning

    def _explained(self, error: NotationError, word: str) -> NotationError:
        if self.dialect.kind == "number":
            return unknown_unit(word, self.at)
        after_number = self.found and self.found[-1].form in ("integer", "number")
        if self.dialect.kind == "template" and after_number and scan_unit(word, 0):
            quantity = f"{self.text[self.found[-1].start : self.found[-1].end]} {word}"
            advice = f" Inside a longer formula a quantity goes in brackets: ({quantity})."
            return NotationError(f"{quoted(word)} is not a known name.{advice}", self.at)
        return error

    def _word_in_number(self) -> bool:
        if self._last in _OPERAND_ENDS and _TIMES_IN_NUMBER.match(self.text, self.at):
            self._add("TIMES", "*", self.at + 1)
            return True
        # `min`, `sec` and `arcsec` are units, unless an argument follows.
        if re.compile(rf"(?:min|(?:arc)?sec)(?:\^.{{1,4}})?\ ?[({OPEN}0-9]").match(
            self.text, self.at
        ):
            return False
        if constant := re.compile(r"π|pi(?![a-z])").match(self.text, self.at):
            self._add("ATOM", Constant("pi"), constant.end(), "name")
            return True
        return self._unit()

    def _function(self, name: str, end: int) -> None:
        power = 1
        if raised := _FUNCTION_POWER.match(self.text, end):
            power, end = int(raised[1] or raised[2]), raised.end()
        if name == "log":
            raise ambiguity("log", "ln", "log10", self.at)
        if power == -1 and name in TRIGONOMETRIC:
            name, power = f"a{name}", 1
        elif power < 1:
            raise NotationError(f"Put the power after the argument: {name}(x)^({power}).", self.at)
        called = _CALLED.match(self.text, end)
        self._add("CALL" if called else "FUNCTION", (name, power), end, "function")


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
