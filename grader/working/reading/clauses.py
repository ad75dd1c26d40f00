"""Splits a line into its equations, the places and ranges that they are for, and its words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile, takewhile

from grader.notation.characters import CLOSE, OPEN
from grader.notation.errors import NotationError
from grader.notation.limits import ANSWER_LIMITS
from grader.notation.reading.parser import prepare
from grader.notation.reading.surroundings import DIRECTIONS
from grader.notation.statements.steps import with_steps_as_brackets
from grader.notation.units.spelling import scan_unit
from grader.working.reading.sides import Side, is_prose, read_side
from grader.working.reading.symbols import CURVE_LETTERS, Lexicon

_MOST_SIDES = 8
_MOST_CLAUSES = 6
_LATEX = {
    r"\\sum(?![a-z])": "Σ",
    r"\\(?:[Rr]ightarrow|[Ll]ongrightarrow|implies|to|therefore)(?![a-z])": " ⇒ ",
    r"\\int(?![a-z])": "∫",
    r"\\quad|\\qquad": " , ",
    r"&|\\\\ *$": "",
}
_NUMBERING = re.compile(r"(?:(?i:step) ?\d+[.:)]?|\(?(?:\d{1,2}|[a-h]|i+)\)|\d{1,2}\.|[•·*#]) +")
_ENDING = re.compile(r"(?: ?(?:\.{2,}|-{2,}|…) ?\(?\w{1,3}\)?| ?[✓✔√☑]|(?<![0-9])\.| [oO][kK])+$")
_END = r"(?:[\w.+*/-]|(?<=\d),(?=\d)|[\x02\x03]){1,16}(?: ?(?:mm|cm|m|ft|in)\b)?"
_RANGE = rf"(?P<start>{_END}) ?<=? ?x ?<=? ?(?P<end>{_END}(?: [-+] {_END})?)"
_RANGES = (
    re.compile(
        rf"(?:(?i:for|on|in|when|where|if|valid for|für|pour|para|per) )?"
        rf"[(\[]?{_RANGE}(?:[)\]]|(?![\w(]))"
    ),
    re.compile(rf"(?:(?i:for|from) )x ?= ?(?P<start>{_END}) to (?:x ?= ?)?(?P<end>{_END})"),
    re.compile(r"(?i:between|from) (?P<start>[A-Z]) (?:and|to) (?P<end>[A-Z])\b"),
    re.compile(
        r"(?:(?i:(?:for |in |on )?(?:segment|section|span|region|portion|part)|for|in|on) "
        r"|^(?=\w\w ?:))(?P<start>[A-Z])-?(?P<end>[A-Z])\b(?! ?=)"
    ),
    re.compile(rf"(?:(?i:for|when|if) |, |\(|^)x ?<=? ?(?P<start>)(?P<end>{_END})\)?"),
    re.compile(rf"(?:(?i:for|when|if) |, |\(|^)x ?>=? ?(?P<start>{_END})(?P<end>)\)?"),
)
_ABOUT = re.compile(
    r"(?i:(?:tak\w+ |sum of |sum )?mom\w* (?:about|abt|around|@) ?(?:point )?)[A-Z]\b(?: ?= ?0)?"
    r"|(?:[+↑↺↻→(]+\)? ?)?(?:[Σ∑]|(?i:sum|sigma)(?: of)?(?![a-z]))[^=:;,]{0,24}?"
    r"(?:= ?0(?![\w.]| ?[-+*/=])(?! ?\()|=(?: ?0 ?(?P<rest>=))?|(?=:)|$)"
    r"|^M_?\{?[A-Za-z]\}? ?= ?0(?= ?:)"
)
_NOUNS = {
    "deflection": "δ",
    "displacement": "δ",
    "slope": "θ",
    "rotation": "θ",
    "shear": "V",
    "moment": "M",
    "reaction": "R",
}
_NOUN = re.compile(
    r"(?i:(?:the )?(?P<which>max(?:imum|\.)? |tip |midspan |central )?(?:bending |fixing )?"
    rf"(?P<noun>{'|'.join(_NOUNS)})(?: force)?)(?: at (?P<point>[A-Z]))?(?: ?(?==)| is (?=[-0-9]))"
)
_BREAK = re.compile(
    r"[(\[\x02{]|[)\]\x03}]"
    r"|(?P<apart> (?=(?i:at|when) |@)|[:;∴⇒→⟹⟶⇔]|=+>|-+>|,(?![0-9])|(?<![0-9]),|\. "
    r"|\b(?i:so|and|hence|thus|therefore|then|gives|giving|since|because|i\.e\.)(?= |$))"
)
_PLACE = re.compile(r"(?:(?i:at|when) |@ ?)(?:x ?= ?|(?:point |support )?(?=[A-Z]$))(?P<at>[^=]+)")
_PLACE_FIRST = re.compile(r"((?:(?i:at|when) |@ ?)x ?= ?[\w./]+(?: (?:mm|m|ft|in))?) (?=[^-+=]+=)")
_EQUALS = re.compile(r"[(\x02]|[)\x03]|(?P<equals>(?<![<>!])==?~?|≈|~=?)")
_COMMENT = re.compile(r" [(\[](?P<words>[A-Za-z][A-Za-z .'-]{2,}[0-9]?)[)\]]$")
_REASON = re.compile(r" \((?:(?i:since|as|because|from|using) )(?P<equation>[^()=]+=.*)\)$")
_DIRECTION = re.compile("|".join(DIRECTIONS.values()), re.IGNORECASE)
_FILLER_WORDS = (
    "a again also ans answer apply applying are as at balance bc bcs be bending boundary but by "
    "calculate check compatibility condition conditions constant constants continuity deflection "
    "eq equation equations equilibrium final finally find first fixed for force forces formula "
    "from get given have horizontal in integrate integrated integrating integration into is it "
    "let macaulay max maximum moment moments now of once pin pinned put putting reaction "
    "reactions rearranging resolve resolving result roller second shear simplify simplifying "
    "slope solve solving standard statics sub substitute substituting support supports symmetric "
    "symmetry table tables that the this to twice use using vert vertical vertically wall we "
    "where which with x y "
)
_FILLER = frozenset(_FILLER_WORDS.split())
"""Words that leave an equation claiming just what it says."""


@dataclass(frozen=True)
class Clause:
    """One equation, or a chain of them."""

    sides: tuple[Side, ...]
    place: str | None = None
    span: tuple[str, str] | None = None
    """An empty end is that of the beam."""


@dataclass(frozen=True)
class Line:
    text: str
    pieces: tuple[Clause | str, ...] = ()
    """Equations and the words between them, in the order that they were written."""
    clauses: tuple[Clause, ...] = ()
    span: tuple[str, str] | None = None
    place: str | None = None
    words: str = ""
    is_qualified: bool = False
    """Whether words that are not understood may change what its equations claim."""
    problem: str = ""


def with_plain_thousands(lines: Sequence[str]) -> list[str]:
    """Settles `11,600` by how the writer marks decimals elsewhere."""
    whole = "\n".join(lines)
    uses_commas = re.search(r"(?<![0-9,])0,[0-9]|[0-9],(?:[0-9]{1,2}|[0-9]{4,})(?![0-9])", whole)
    either = re.compile(r"(?<![0-9.,])([1-9][0-9]{0,2}),([0-9]{3})(?![0-9]|[.,][0-9])")
    if uses_commas:
        return [either.sub(r"\1.\2", line) for line in lines]
    if re.search(r"[0-9]\.[0-9]|[0-9],[0-9]00(?![0-9])", whole):
        return [either.sub(r"\1\2", line) for line in lines]
    return list(lines)


def read_line(typed: str, lexicon: Lexicon, carried: Side | None) -> Line:
    """A line that starts with `=` goes on from the side that is `carried`."""
    text = typed
    for command, plain in _LATEX.items():
        text = re.sub(command, plain, text)
    try:
        text = with_steps_as_brackets(prepare(text, ANSWER_LIMITS), lexicon.names).text
    except NotationError as error:
        return Line(typed, problem=error.message)
    if numbering := _NUMBERING.match(text):
        text = text[numbering.end() :]
    return _Splitter(_ENDING.sub("", text), lexicon, carried).line(typed)


_Item = Clause | str | tuple[str, str]
"""An equation, a place or a range."""


class _Splitter:
    def __init__(self, text: str, lexicon: Lexicon, carried: Side | None) -> None:
        self.text, self.lexicon, self.carried = text, lexicon, carried
        self.spans: list[tuple[str, str]] = []
        self.words: list[str] = []
        self.pieces: list[Clause | str] = []

    def line(self, typed: str) -> Line:
        text = _PLACE_FIRST.sub(r"\1, ", _ABOUT.sub(self._heading, self.text))
        text = _NOUN.sub(_symbol_for_noun, _REASON.sub(r" since \1", text))
        for pattern in _RANGES:
            text = pattern.sub(self._span, text)
        items = [item for piece in _pieces(text) if (item := self._item(piece.strip()))]
        clauses = _qualified(items)
        if len(clauses) > _MOST_CLAUSES or any(len(c.sides) > _MOST_SIDES for c in clauses):
            return Line(typed, problem="There is too much on this line. Split it in two.")
        places = [item for item in items if isinstance(item, str)]
        words = re.findall(r"[^\W\d_]+", " ".join(self.words))
        return Line(
            typed,
            tuple(self.pieces),
            tuple(clauses),
            self.spans[0] if self.spans else None,
            places[0] if places else None,
            " ".join(self.words),
            any(word.lower() not in _FILLER and not self.lexicon.point(word) for word in words),
        )

    def _heading(self, found: re.Match[str]) -> str:
        self.pieces.append(found[0].rstrip("= ") + ":")
        return "; 0 =" if found["rest"] else ";"

    def _span(self, found: re.Match[str]) -> str:
        self.spans.append((found["start"], found["end"]))
        return f"; \0{len(self.spans) - 1};"

    def _item(self, piece: str) -> _Item | None:
        if piece.startswith("\0"):
            start, end = span = self.spans[int(piece[1:])]
            self.pieces.append(f"for {start and f'{start} < '}x{end and f' < {end}'}")
            return span
        if place := _PLACE.fullmatch(piece):
            self.pieces.append(piece)
            return place["at"]
        texts = _sides(piece)
        if len(texts) < 2:
            self._remark(piece)
            return None
        texts[0] = self._without_opening(texts[0].strip())
        texts[-1], closing = self._without_closing(texts[-1].strip())
        sides = [read_side(each, self.lexicon) for each in texts[: _MOST_SIDES + 1] if each.strip()]
        self.pieces.append(Clause(tuple(sides) if texts[0] else (Side(""), *sides)))
        self._remark(closing)
        if not texts[0] and self.carried is not None and self.text.startswith(("=", "≈")):
            sides.insert(0, self.carried)
        return Clause(tuple(sides)) if len(sides) > 1 else None

    def _remark(self, words: str) -> None:
        if words:
            self.words.append(words)
            self.pieces.append(words)

    def _without_opening(self, side: str) -> str:
        words = side.split(" ")
        count = 0
        while count < len(words) - 1 and self._is_word(words[count], first=not count):
            count += 1
        self._remark(" ".join(words[:count]))
        return " ".join(words[count:])

    def _is_word(self, word: str, *, first: bool) -> bool:
        is_short = len(word) == 2 and word.lower() in _FILLER and not self.lexicon.is_product(word)
        return (is_short and not (first and word == "By")) or is_prose(word, self.lexicon)

    def _without_closing(self, side: str) -> tuple[str, str]:
        comment = _COMMENT.search(side)
        if comment and not _DIRECTION.fullmatch(comment["words"]):
            opening = comment["words"].split(" ")[0]
            if self._is_word(opening, first=False) and not scan_unit(opening, 0):
                return side[: comment.start()], comment["words"]
        for word in re.finditer(r"(?<= )[A-Za-z]+", side):
            is_part = _DIRECTION.match(side, word.start()) or scan_unit(word[0], 0)
            if not is_part and word[0] != "acting" and self._is_word(word[0], first=True):
                return side[: word.start()], side[word.start() :]
        return side, ""


def _symbol_for_noun(found: re.Match[str]) -> str:
    which = {"max": "max", "tip": "tip", "mid": "mid", "cen": "mid"}.get(
        (found["which"] or "")[:3].lower()
    )
    subscript = found["point"] or which
    letter = _NOUNS[found["noun"].lower()]
    symbol = f"{letter}_{subscript}" if subscript else letter
    return f"{symbol} =" if found[0].endswith(" is ") else symbol


def _pieces(text: str) -> list[str]:
    pieces, depth, start = [], 0, 0
    for found in _BREAK.finditer(text):
        if found.lastgroup is None:
            depth = max(0, depth + (1 if found[0] in f"([{{{OPEN}" else -1))
        elif depth == 0 and not _DIRECTION.fullmatch(text[found.end() :].strip()):
            pieces.append(text[start : found.start()])
            start = found.end()
    return [*pieces, text[start:]]


def _sides(piece: str) -> list[str]:
    sides, depth, start = [], 0, 0
    for found in _EQUALS.finditer(piece):
        if not found["equals"]:
            depth += -1 if found[0] in (")", CLOSE) else 1
        elif depth <= 0 or piece.count("(") != piece.count(")"):
            sides.append(piece[start : found.start()])
            start = found.end()
    return [*sides, piece[start:]]


def _qualified(items: list[_Item]) -> list[Clause]:
    """Gives each equation the places or ranges that lead up to it, or else that follow it."""
    placed = [_as_place(item) for item in items]
    if any(isinstance(item, Clause) for item in placed):
        items = placed
    leads = bool(items) and not isinstance(items[0], Clause)
    clauses = []
    for index, clause in enumerate(items):
        if isinstance(clause, Clause):
            near = items[:index][::-1] if leads else items[index + 1 :]
            near = near if _takes_a_place(clause) else []
            beyond = dropwhile(lambda item: isinstance(item, Clause), near)
            run = takewhile(lambda item: not isinstance(item, Clause), beyond)
            clauses += [
                replace(clause, span=each)
                if isinstance(each, tuple)
                else replace(clause, place=str(each))
                for each in run
            ] or [clause]
    return clauses


def _takes_a_place(clause: Clause) -> bool:
    symbols = (symbol for side in clause.sides for symbol in side.symbols.values())
    return any(symbol.head in f"x{CURVE_LETTERS}" and not symbol.is_given for symbol in symbols)


def _as_place(item: _Item) -> _Item:
    """In `x = 0, y = 0`, the first equation only says where."""
    is_place = isinstance(item, Clause) and item.sides[0].text.strip() == "x"
    return item.sides[-1].text if is_place and isinstance(item, Clause) else item
