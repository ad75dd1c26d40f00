"""Declared and built-in names, their spellings, and how a run of letters splits into them."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal

from grader.notation.errors import NotationError, ambiguity, quoted
from grader.notation.tree import Name

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))
_GREEK_WORDS = {letter: word for word, letter in GREEK.items()}

TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")
_OTHER_FUNCTIONS = (
    "abs",
    "sqrt",
    "cbrt",
    "min",
    "max",
    "exp",
    "ln",
    "log10",
    "sinh",
    "cosh",
    "tanh",
)
_CIRCULAR = {name: name for name in TRIGONOMETRIC} | {
    "cosec": "csc",
    "cotan": "cot",
    "tg": "tan",
    "ctg": "cot",
}
FUNCTION_SPELLINGS = (
    {name: name for name in _OTHER_FUNCTIONS}
    | _CIRCULAR
    | {prefix + name: f"a{canon}" for name, canon in _CIRCULAR.items() for prefix in ("a", "arc")}
    | {"log": "log", "log_10": "log10", "log_{10}": "log10", "log_e": "ln", "log_{e}": "ln"}
)

_GREEK_HEAD = "|".join(sorted(GREEK, key=len, reverse=True))
_PARTS = re.compile(rf"(?P<head>{_GREEK_HEAD}|.)(?P<tail>.*)", re.DOTALL)
_RIGIDITY = re.compile(r"(?P<modulus>E|G)(?P<section>[IAJ](?:_?[0-9]+|_\w+)?)")
_SYMBOL = re.compile(r"[^\W\d_](?:_\{\w*\}|_?[0-9]+|_[^\W\d_])?")
WORD = re.compile(r"[^\W\d_](?:_\{\w*\}|_\(\w+\)|\w|\.(?=[^\W\d_]))*")


@dataclass(frozen=True, slots=True)
class Meaning:
    kind: Literal["name", "constant", "function"]
    name: str
    derived: bool = False
    """Whether this is another spelling than the declared one."""


def _built_in() -> dict[str, Meaning]:
    meanings = {"pi": Meaning("constant", "pi"), "e": Meaning("constant", "e")}
    meanings |= dict.fromkeys(("π", "Pi", "PI"), meanings["pi"])
    for spelling, name in FUNCTION_SPELLINGS.items():
        # Phones capitalise a first letter, and spreadsheets the whole name.
        for form in (spelling, spelling.capitalize(), spelling.upper()):
            meanings[form] = Meaning("function", name, derived=form != spelling)
    return meanings


_BUILT_IN = _built_in()
_BUILT_IN_OPENINGS = {spelling[:2] for spelling in _BUILT_IN}
_LONGEST_BUILT_IN = max(map(len, _BUILT_IN))


def head_and_subscript(name: str) -> tuple[str, str]:
    """`theta_B` is theta and B, `w0` is w and 0, `Me` is M and e; `EI` and `rise` are whole."""
    head, underscore, tail = name.partition("_")
    if underscore and head and tail:
        return head, tail
    if numbered := re.fullmatch(r"(\D+)([0-9]+)", name):
        return numbered[1], numbered[2]
    parts = _PARTS.fullmatch(name)
    if parts and len(parts["tail"]) == 1 and not _RIGIDITY.fullmatch(name) and name[0] != "d":
        return parts["head"], parts["tail"]
    if parts and len(parts["tail"]) == 1 and parts["head"] == "delta":
        return parts["head"], parts["tail"]
    return name, ""


def rigidity_parts(name: str) -> tuple[str, str] | None:
    """`E` and `I` for `EI`; likewise for `EA`, `GJ` and `EI_1`."""
    match = _RIGIDITY.fullmatch(name)
    return (match["modulus"], match["section"]) if match else None


@lru_cache(maxsize=1024)
def _other_spellings(name: str) -> list[str]:
    head, subscript = head_and_subscript(name)
    heads = {head, GREEK.get(head, head), _GREEK_WORDS.get(head, head)}
    if change := re.fullmatch(r"(?:d|Delta|Δ)_?([A-Z])", name):
        heads |= {start + change[1] for start in ("Δ", "Delta", "delta")}
        return sorted(heads - {head}) + _with_subscript({head}, subscript)
    return _with_subscript(heads, subscript)


def _with_subscript(heads: set[str], subscript: str) -> list[str]:
    if not subscript:
        return sorted(heads)
    tails = sorted({subscript, GREEK.get(subscript, subscript)})
    forms = ("{}{}", "{}_{}", "{}_{{{}}}", "{}_({})")
    return [form.format(head, tail) for head in sorted(heads) for tail in tails for form in forms]


class Vocabulary:
    """The names that a text may use. Declared names beat built-in ones."""

    def __init__(self, names: tuple[str, ...], functions: tuple[str, ...]) -> None:
        self.names = names
        self.functions = functions
        self.meanings: dict[str, Meaning] = {}
        self.parts: dict[str, set[str]] = {}
        """For each undeclared half of a declared rigidity, the other halves that complete it."""
        for name in names:
            halves = rigidity_parts(name) or ()
            for half, other in zip(halves, reversed(halves), strict=True):
                if half not in names:
                    self.parts.setdefault(half, set()).add(other)
        for name in (*self.parts, *names):
            self.meanings |= dict.fromkeys(_other_spellings(name), Meaning("name", name, True))
        self.meanings |= {name: Meaning("function", name) for name in functions}
        self.meanings |= {name: Meaning("name", name) for name in names}
        self.nodes = {name: Name(name) for name in names}
        self._openings = {spelling[:2] for spelling in self.meanings}
        self._longest = max([_LONGEST_BUILT_IN, *map(len, self.meanings)])

    def lookup(self, spelling: str) -> Meaning | None:
        return self.meanings.get(spelling) or _BUILT_IN.get(spelling)

    def is_row_of_letters(self, word: str) -> bool:
        """Whether it is one-letter names side by side, with no longer name hidden among them."""
        if not all(letter in self.nodes for letter in word):
            return False
        pairs = {word[start : start + 2] for start in range(len(word) - 1)}
        return pairs.isdisjoint(self._openings) and pairs.isdisjoint(_BUILT_IN_OPENINGS)

    def first_name(self, word: str, position: int) -> tuple[str, Meaning]:
        """The longest name that starts `word` and leaves a rest that can be read too."""
        for length in range(min(len(word), self._longest), 0, -1):
            meaning = self.lookup(word[:length])
            if meaning and self._can_follow(meaning, word[length:]):
                self._refuse_rival(word[:length], meaning, position)
                return word[:length], meaning
        raise self.unknown(word, position)

    def _can_follow(self, meaning: Meaning, rest: str) -> bool:
        if meaning.kind == "function" and meaning.name in self.functions:
            return not rest
        if not rest or (meaning.kind == "function" and rest[0].isdigit()):
            return True
        return self._readable_length(rest) == len(rest)

    def _readable_length(self, word: str) -> int:
        reached = {0}
        for start in range(len(word)):
            if start not in reached:
                continue
            for end in range(start + 1, min(len(word), start + self._longest) + 1):
                if meaning := self.lookup(word[start:end]):
                    if meaning.kind == "function" and word[end : end + 1].isdigit():
                        return len(word)
                    reached.add(end + (word[end : end + 1] == "."))
        return max(reached)

    def _refuse_rival(self, spelling: str, meaning: Meaning, position: int) -> None:
        """`Ma` is open to doubt where `M_a`, `M` and `a` are all declared."""
        if meaning.derived and len(spelling) > 1 and all(each in self.names for each in spelling):
            options = (f" {meaning.name} ", " ".join(spelling))
            product = "*".join(spelling)
            raise ambiguity(
                spelling, meaning.name, product, position, retyped=options, complete=True
            )

    def unknown(self, word: str, position: int) -> NotationError:
        known = self._readable_length(word)
        rest = word[known:]
        if known and rest[:1].isdigit() and not self._has_numbered_kin(word[known - 1]):
            digits = re.split(r"\D", rest)[0]
            last = word[known - 1]
            power, place = f"{last}^{digits}", position + known - 1
            options = (power, f"{last} {digits} ")
            return ambiguity(last + digits, power, f"{digits}*{last}", place, retyped=options)
        near = self._nearest(word)
        if near is None or len(near) < len(word) - 1:
            start, end = self._stranger_in(word, known)
            word, position = word[start:end], position + start
            near = self._nearest(word)
        advice = f" Did you mean {near}?" if near else ""
        if self.names and len(self.names) <= 16:
            advice += f" You may use {', '.join(self.names)}."
        return NotationError(f"{quoted(word)} is not a known name.{advice}", position)

    def _stranger_in(self, word: str, known: int) -> tuple[int, int]:
        """The one unknown symbol among known ones, as `q` in `qL`; or else the whole word."""
        start = known if word[known : known + 1].isalpha() else max(known - 1, 0)
        symbol = _SYMBOL.match(word, start)
        end = symbol.end() if symbol else len(word)
        is_prose = len(word) > 3 and word[1:].isalpha() and word[1:].islower()
        if is_prose or self._readable_length(word[end:]) < len(word) - end:
            return 0, len(word)
        return start, end

    def _has_numbered_kin(self, head: str) -> bool:
        return any(re.fullmatch(rf"{re.escape(head)}_?[0-9]+", name) for name in self.names)

    def _nearest(self, word: str) -> str | None:
        declared = [*self.names, *self.functions]
        spelt = _GREEK_WORDS.get(word, word).lower()
        same = [name for name in declared if name.lower() == spelt]
        same += [name for name in declared if head_and_subscript(name)[0] == word != name]
        same += [name for name in declared if word in (rigidity_parts(name) or ())]
        same += [name for name in declared if name[0] == word[0] and "_" in word and "_" in name]
        if not same and len(word) > 2:
            same = get_close_matches(word[:40], declared, n=1)
            same += get_close_matches(word[:40], FUNCTION_SPELLINGS, n=1, cutoff=0.74)
        return same[0] if same else None


@lru_cache(maxsize=512)
def _vocabulary(names: tuple[str, ...], functions: tuple[str, ...]) -> Vocabulary:
    return Vocabulary(names, functions)


def vocabulary(names: Collection[str] = (), functions: Collection[str] = ()) -> Vocabulary:
    return _vocabulary(tuple(sorted(names)), tuple(sorted(functions)))
