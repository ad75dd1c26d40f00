"""Cuts a student's run of letters into symbols: `EIy''`, `R_Ax`, `dy/dx`, `θ(L/2)`, `C1x`."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from grader.notation.characters import CLOSE, OPEN
from grader.notation.names import GREEK, vocabulary

DEFLECTIONS = "yvwδΔY"
SLOPES = "θφ"
CURVE_LETTERS = f"VM{SLOPES}{DEFLECTIONS}"
PLACE_WORDS = ("max", "min", "midspan", "mid", "centre", "center", "tip", "free", "end", "wall")

_GREEK_WORD = re.compile("|".join(sorted(GREEK.keys() - {"pi", "xi", "mu", "nu"}, key=len)[::-1]))
_ORDER = rf"(?:\^?{OPEN}?([234]){CLOSE}?|\^[({{]([234])[)}}])?"
_DERIVATIVE = re.compile(
    rf"(?P<fraction>{OPEN}{OPEN})?d{_ORDER} ?(?P<of>theta|delta|[{CURVE_LETTERS}])_?(?P<part>\d)?"
    rf" ?{CLOSE}?/{OPEN}? ?d ?x{_ORDER}(?(fraction){CLOSE}{CLOSE})"
)
_BRACED = re.compile(r"_(?:\{([^{}]*)\}|\((\w+)\))")
_PRIMES = re.compile(rf"['\"]+|\^{OPEN}?'+{CLOSE}?")
_SUBSCRIPTED = "RrFHVMmyvwδΔθφσtNQ"
"""Letters after which a point's name is a subscript even with no underscore."""


@dataclass(frozen=True)
class Symbol:
    head: str
    subscript: str = ""
    primes: int = 0
    argument: str | None = None
    """What stands in its brackets, as in `y(L/2)`."""
    is_given: bool = False
    """If so, `head` is the whole name as the template has it."""
    is_ratio: bool = False
    """Whether a derivative was written as `dy/dx`."""

    @property
    def name(self) -> str:
        return self.head + (f"_{self.subscript}" if self.subscript else "") + "'" * self.primes


X = Symbol("x")


class Lexicon:
    """The names of one problem, by which letters that run together are told apart."""

    def __init__(self, givens: Collection[str], points: Collection[str]) -> None:
        self.names = vocabulary(givens)
        meanings = self.names.meanings.items()
        self._givens = {text: each.name for text, each in meanings if each.name in givens}
        if "EI" in givens:
            self._givens |= dict.fromkeys(("E*I", "E·I", "E I", "E * I", "E.I", "ei", "Ei"), "EI")
        self._points = {name.lower(): name for name in points} | {name: name for name in points}
        self._given = re.compile(_any_of(self._givens))
        self._place = re.compile(_any_of([*self._points, *PLACE_WORDS]))
        self._product = re.compile(f"(?:{_any_of([*self._givens, 'x'])})")

    def is_given(self, text: str) -> bool:
        return text in self._givens

    def point(self, text: str) -> str | None:
        return self._points.get(text)

    def is_product(self, word: str) -> bool:
        """Whether the word is given names side by side, as `wLx` may be."""
        return not self._product.sub("", word)

    def scan(self, text: str, at: int) -> tuple[Symbol, int]:
        """The symbol that starts at a letter, and where it ends."""
        if found := _DERIVATIVE.match(text, at):
            order = int(found[2] or found[3] or 1)
            head = GREEK.get(found["of"], found["of"])
            symbol = Symbol(head, found["part"] or "", order, is_ratio=True)
            return _with_argument(symbol, text, found.end())
        symbol, end = self._own(text, at)
        given = self._given.match(text, at)
        if given and given.end() >= end and not _is_function(symbol, text, at, end):
            return Symbol(self._givens[given[0]], is_given=True), given.end()
        return _with_argument(symbol, text, end)

    def _own(self, text: str, at: int) -> tuple[Symbol, int]:
        greek = _GREEK_WORD.match(text, at)
        head, end = (GREEK[greek[0]], greek.end()) if greek else (text[at], at + 1)
        before = _PRIMES.match(text, end)
        subscript, end = self._subscript(head, text, before.end() if before else end)
        after = None if before else _PRIMES.match(text, end)
        marks = found[0] if (found := before or after) else ""
        primes = marks.count("'") + 2 * marks.count('"')
        if head in self._points and subscript in ("y", "v", "V") and head not in "VM":
            head, subscript = "R", self._points[head]
        return Symbol(head, subscript, primes), after.end() if after else end

    def _subscript(self, head: str, text: str, at: int) -> tuple[str, int]:
        if braced := _BRACED.match(text, at):
            return self._tidied(
                head, re.sub("[ ,]", "", braced[1] or braced[2] or "")
            ), braced.end()
        if digits := re.compile(r"_?([0-9]{1,2})(?![0-9]|[.,][0-9])").match(text, at):
            return digits[1], digits.end()
        if word := re.compile(r"_([^\W_]+)").match(text, at):
            place = self._place.match(word[1])
            rest = word[1][place.end() :] if place else ""
            is_whole_side = at == 1 and word.end() == len(text)
            is_thrust = is_whole_side and head == "R" and rest == "x"
            if place and rest and head in "RMV" and self.is_product(rest) and not is_thrust:
                return self._tidied(head, place[0]), at + 1 + place.end()
            return self._tidied(head, word[1]), word.end()
        if head in self._points and head.isupper() and text.startswith(("y", "v"), at):
            return "y", at + 1
        place = self._place.match(text, at)
        if place is None or head not in _SUBSCRIPTED:
            return "", at
        if len(place[0]) == 1 and self.is_given(head) and (place[0].islower() or head == "F"):
            return "", at
        if self._given.match(text, at) and (self.is_given(head) or text.startswith("EI", at)):
            return "", at
        end = place.end() + (head in "RF" and text.startswith("y", place.end()))
        return self._tidied(head, place[0]), end

    def _tidied(self, head: str, subscript: str) -> str:
        if head in "RF" and subscript[-1:] in ("y", "v") and subscript[:-1] in self._points:
            subscript = subscript[:-1]
        if subscript.lower() in PLACE_WORDS:
            return subscript.lower()
        return self._points.get(subscript, subscript)


def _any_of(spellings: Collection[str]) -> str:
    return "|".join(map(re.escape, sorted(spellings, key=len, reverse=True))) or "(?!)"


def _is_function(symbol: Symbol, text: str, at: int, end: int) -> bool:
    """`M(x)` or `EIw(2)` as a whole side is a curve, even where M or w is a load."""
    if symbol.head not in CURVE_LETTERS + "q" or text[:at].strip(" *·-") not in ("", "EI"):
        return False
    return text.startswith("(", end) and _closing(text, end) == len(text) - 1


def _with_argument(symbol: Symbol, text: str, at: int) -> tuple[Symbol, int]:
    is_curve = symbol.head in CURVE_LETTERS + "q"
    start = at + text.startswith(" (", at)
    if not is_curve or not text.startswith("(", start) or (close := _closing(text, start)) < 0:
        return symbol, at
    argument = re.sub(r"^x ?= ?", "", text[start + 1 : close].strip())
    if symbol.subscript and not symbol.subscript.isdigit():
        is_range = len(symbol.subscript) == 2 and argument == "x"
        return (symbol, close + 1) if is_range else (symbol, at)
    if argument != "x" and re.search(r"(?<![a-z])x", argument):
        return symbol, at
    return replace(symbol, argument=argument), close + 1


def _closing(text: str, opening: int) -> int:
    depth = 0
    for index in range(opening, len(text)):
        depth += (text[index] == "(") - (text[index] == ")")
        if depth == 0:
            return index
    return -1
