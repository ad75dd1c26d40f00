"""Reads one side of an equation, with the reader of answers, once its symbols are picked out."""

import re
from dataclasses import dataclass, field
from fractions import Fraction

from grader.notation.characters import CLOSE, OPEN, TracedText
from grader.notation.dimensions import Unit
from grader.notation.errors import NotationError, shown
from grader.notation.limits import ANSWER_LIMITS
from grader.notation.names import GREEK, vocabulary
from grader.notation.reading.parser import parse
from grader.notation.reading.surroundings import DIRECTIONS
from grader.notation.reading.tokens import Dialect
from grader.notation.tree import Name, Node, Product, Quantity, rebuilt
from grader.notation.units.spelling import scan_unit
from grader.working.reading.symbols import Lexicon, Symbol, X

_FIRST_STAND_IN = 0x4E00
"""The reader is shown each symbol as one ideograph, which can clash with none of its own words."""
_ANY_DIRECTION = "|".join(f"(?P<{name}>{spellings})" for name, spellings in DIRECTIONS.items())
_DIRECTION = re.compile(
    rf",? ?(?:acting )?\(?(?:(?<![a-z])|(?![a-z]))(?:{_ANY_DIRECTION})\)?$", re.IGNORECASE
)
_NUMBER = re.compile(r"(?:[0-9]+(?:[.,][0-9]+)*\.?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_FUNCTION = re.compile(r"(?:sqrt|abs|sin|cos|tan)(?= ?[(\x020-9])|pi(?![a-z]{2})|π")
_LETTER_FOR_TIMES = re.compile(
    r"(?<=[0-9]) ?[xX] ?(?=10 ?(?:\^|\*\*))|(?<=[\w)]) [xX] (?=[0-9])|(?<=[0-9]) X "
)
_DOT_FOR_TIMES = re.compile(r"(?<=[^\W\d_])\.(?=[0-9])")
_EQUATION_NUMBER = re.compile(r" \([1-9]\)$")
_LIKE_A_NAME = re.compile(r"[Kk][0-9]?|Pa|M[A-Za-z]")
"""K1 is a constant and Mm a moment. Only at the very end is k a kip."""
_SURELY_UNITS = ("m", "mm", "cm", "in", "ft", "kN", "rad", "GPa", "MPa", "kip", "lb")


@dataclass(frozen=True)
class Side:
    text: str
    readings: tuple[Node, ...] = ()
    """None if it cannot be read. A unit at the end may belong to all of it or to the last term."""
    symbols: dict[str, Symbol] = field(default_factory=dict)
    """By the names that stand for them in the readings."""
    unit: Unit | None = None
    """At its end."""
    has_units: bool = False
    direction: str | None = None
    problem: str = ""

    @property
    def lone_symbol(self) -> Symbol | None:
        first = self.readings[0] if self.readings else None
        return self.symbols[first.name] if isinstance(first, Name) else None


def read_side(typed: str, lexicon: Lexicon) -> Side:
    text, direction = typed.strip(), None
    if (found := _DIRECTION.search(text)) and found.start():
        text, direction = text[: found.start()].strip(), found.lastgroup
    if is_prose(text, lexicon):
        return Side(typed, (Name("own"),), {"own": Symbol(text)})
    if re.fullmatch(r"[A-Z]_?x", text) and lexicon.point(text[0]):
        return Side(typed, (Name("own"),), {"own": Symbol("H", text[0])})
    text = _DOT_FOR_TIMES.sub("*", _LETTER_FOR_TIMES.sub("*", text))
    masked = _Masked(text, lexicon)
    readings, problem = [], ""
    for attempt, unit in masked.attempts():
        try:
            node = masked.tree(attempt)
        except NotationError as error:
            problem = masked.unmasked(error.message)
        else:
            readings.append(node if unit is None else with_unit(node, unit))
    if _EQUATION_NUMBER.search(text):
        readings += read_side(text[:-4], lexicon).readings if not masked.units else ()
    return Side(
        typed,
        tuple(readings),
        masked.symbols,
        masked.units.get(masked.text[-1:]),
        bool(masked.units),
        direction,
        "" if readings else problem,
    )


def with_unit(node: Node, unit: Unit) -> Node:
    return Product((node, Quantity(Fraction(1), unit)))


def is_prose(word: str, lexicon: Lexicon) -> bool:
    """Whether it is an ordinary word, and not symbols run together."""
    if (
        not re.fullmatch(r"[A-Za-z][a-zß-ÿ]{2,}", word)
        or word in GREEK
        or _FUNCTION.match(word + "(")
    ):
        return False
    return not lexicon.is_product(word) and lexicon.scan(word, 0)[1] < len(word)


class _Masked:
    """A side with one character standing for each symbol and each unit."""

    def __init__(self, text: str, lexicon: Lexicon) -> None:
        self.symbols: dict[str, Symbol] = {}
        self.units: dict[str, Unit] = {}
        self._written: dict[str, str] = {}
        self.text = ""
        at = 0
        while at < len(text):
            at = self._take(text, at, lexicon)

    def _take(self, text: str, at: int, lexicon: Lexicon) -> int:
        stand_in = chr(_FIRST_STAND_IN + len(self._written))
        if unit := self._unit(text, at, lexicon):
            self.units[stand_in], end = unit
        elif plain := _NUMBER.match(text, at) or _FUNCTION.match(text, at):
            self.text += plain[0]
            return plain.end()
        elif text[at].isalpha() or re.match(rf"{OPEN}{OPEN}d.{{1,7}}/{OPEN} ?d ?x", text[at:]):
            symbol, end = lexicon.scan(text, at)
            stand_in = "x" if symbol == X else stand_in
            self.symbols[stand_in] = symbol
        else:
            self.text += text[at]
            return at + 1
        self._written[stand_in] = text[at:end]
        self.text += stand_in
        return end

    def _unit(self, text: str, at: int, lexicon: Lexicon) -> tuple[Unit, int] | None:
        before = text[:at].rstrip()
        after_number = before[-1:].isdigit() or before.endswith((")", CLOSE, ">", "]", "⟩"))
        is_spaced = bool(before) and text[at - 1] == " "
        if not (text[at].isalpha() or text[at] == "°") or not (after_number or is_spaced):
            return None
        found = scan_unit(text, at)
        if found is None or found[0].dimension.time or text[found[1] :][:1] in ("_", "'"):
            return None
        word = re.match(r"[^\W\d_]*", text[at:])
        assert word is not None
        if lexicon.is_product(word[0]) and word[0] and not (is_spaced and word[0] in _SURELY_UNITS):
            return None
        is_last = found[1] == len(text)
        if _LIKE_A_NAME.fullmatch(found[0].text) and not (is_last and found[0].text in ("k", "Pa")):
            return None
        return found if after_number or is_last else None

    def attempts(self) -> list[tuple[str, Unit | None]]:
        last = self.units.get(self.text[-1:])
        if last is None or len(self.units) > 1:
            return [(self.text, None)]
        bare = self.text[:-1].rstrip(" *·")
        is_lone = re.fullmatch(rf"[-+ ]*{_NUMBER.pattern}", bare)
        return [(bare, last)] if is_lone else [(bare, last), (self.text, None)]

    def tree(self, text: str) -> Node:
        names = vocabulary({*self._written, "x"})
        dialect = Dialect(names, ANSWER_LIMITS, "formula", square_macaulay=True)
        node = parse(TracedText(text, ()), dialect)
        return rebuilt(node, self._with_units) if self.units else node

    def _with_units(self, node: Node) -> Node:
        if isinstance(node, Name) and node.name in self.units:
            return Quantity(Fraction(1), self.units[node.name])
        return node

    def unmasked(self, message: str) -> str:
        return shown("".join(self._written.get(each, each) for each in message))
