"""Reads typed conditions as equations between values of the beam's curves.

It uses the names that the key allows, and never their values.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby

from grader.marking.conditions.key import ConditionsKey
from grader.notation.characters import CLOSE, OPEN
from grader.notation.errors import NotationError, quoted
from grader.notation.limits import ANSWER_LIMITS
from grader.notation.names import vocabulary
from grader.notation.reading.parser import parse, prepare
from grader.notation.reading.tokens import Dialect
from grader.notation.tree import Call, Comparison, Name, Node, Number, rebuilt

MOST_EQUATIONS = 80

_CURVES = {
    **dict.fromkeys(("deflection", "delta", "δ", "Δ", "y", "Y", "v", "w", "u"), ("y", 0)),
    **dict.fromkeys(("slope", "theta", "θ", "ϑ", "Θ", "phi", "φ"), ("y", 1)),
    **dict.fromkeys(("moment", "M"), ("M", 0)),
    **dict.fromkeys(("shear", "V"), ("V", 0)),
}
_SIDES = {"left": -1, "l": -1, "-": -1, "right": 1, "r": 1, "+": 1}
_BRACKETED = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
_SUBSCRIPT = r"_\{[^{}]*\}|_\([^()]*\)|_[^\W_]+|[0-9]+|[A-Z]{1,2}(?![a-z])"
_TERM = re.compile(
    rf"(?P<head>{'|'.join(_CURVES)})(?P<early>'*)(?P<subscript>{_SUBSCRIPT})?(?P<late>'*)"
    rf"(?:\^?(?P<side>[-+])(?= ?(?:=|$))|\^\(?(?P<raised>[-+])\)?)?"
    rf"(?: ?(?P<place>{_BRACKETED})|(?![\w']))"
)
_GROUPS = str.maketrans(OPEN + CLOSE, "()")
"""The unseen brackets in which `prepare` puts a power or a half of a fraction."""
_NUMBERING = re.compile(r"(^|[,;] ?)\(?[0-9]{1,2}[).] (?=[^\W\d])")
_STACKED = re.compile(r"\(\((d[^()]{1,8})\)/\((dx[^()]{0,3})\)\)")
_DERIVATIVE = re.compile(
    rf"d\^?(?P<order>[1-3]?) ?(?P<head>[yvwu])(?P<subscript>_?[0-9]|_[A-Z]+)?"
    rf"(?P<place>{_BRACKETED})? ?/ ?dx(?:\^?(?P=order))?"
)
_WRAPPED = re.compile(r"\(+ ?([yvwu][\w]*'+) ?\)+")
_BAR = re.compile(r" ?(?:\|_?|_)[{(] ?x ?=([^{}]*?)[})](?= ?=)| ?\|_? ?(?:x ?=)?([^=|]+?) ?(?==)")
_SEPARATOR = re.compile(
    r"[(\[{]|[)\]}]|[,;:\n&→⇒]|=>|->|(?i:\band\b)|(?P<at>@|(?i:\b(?:at|when|for|where)\b))"
    r"|(?:(?<==0)|(?<== 0)) +(?=[xyvwθMV][\w']* ?[(=]|theta|dy/)"
)
_EXAMPLE = "Write each condition like y(0) = 0, with commas between them."


@dataclass(frozen=True)
class Term:
    """A value of a curve, such as the slope just left of B."""

    curve: str
    order: int
    at: Node | None = None
    side: int = 0
    segment: str = ""
    """Its number from 1, or the two points that it runs between."""

    @property
    def written(self) -> Node:
        label = self.segment or {-1: "left", 0: "", 1: "right"}[self.side]
        name = self.curve + (f"_{label}" if label else "") + "'" * self.order
        return Call(name, (self.at,) if self.at else ())


@dataclass(frozen=True)
class Equation:
    sides: tuple[Node, ...]
    terms: dict[str, Term]
    """By the names that stand for them in the sides."""

    @property
    def written(self) -> Node:
        def filled(node: Node) -> Node:
            term = self.terms.get(node.name) if isinstance(node, Name) else None
            return term.written if term else node

        sides = tuple(rebuilt(side, filled) for side in self.sides)
        return Comparison(("=",) * (len(sides) - 1), sides)

    @property
    def is_placed(self) -> bool:
        return all(term.at is not None for term in self.terms.values())


def read_conditions(key: ConditionsKey, text: str) -> list[Equation]:
    """Raises NotationError for an invalid answer."""
    source = prepare(re.sub(r"\s*\n\s*", "; ", text), ANSWER_LIMITS).text
    source = source.translate(_GROUPS)
    source = _NUMBERING.sub(r"\1", source.replace('"', "''").replace("==", "="))
    source = _STACKED.sub(r"\1/\2", re.sub(r"(d|dx)\^[({]([23])[)}]", r"\1^\2", source))
    source = _DERIVATIVE.sub(_primed, source)
    source = _BAR.sub(lambda bar: f"({bar[1] or bar[2]})", _WRAPPED.sub(r"\1", source))
    reader = _Reader(key)
    clauses = [reader.clause(*piece) for piece in _pieces(source.rstrip(". "))]
    equations = [each for each in clauses if isinstance(each, Equation) and each.is_placed]
    for equation in _placed([each for each in clauses if each not in equations]):
        equations.append(equation)
        if len(equations) > MOST_EQUATIONS:
            break
    if not equations:
        raise NotationError(_EXAMPLE)
    if len(equations) > MOST_EQUATIONS:
        raise NotationError(f"This is too long: it may have {MOST_EQUATIONS} conditions.")
    return equations


def _primed(found: re.Match[str]) -> str:
    primes = "'" * int(found["order"] or 1)
    return f"{found['head']}{found['subscript'] or ''}{primes}{found['place'] or ''}"


def _pieces(text: str) -> Iterator[tuple[str, bool]]:
    """The text between separators, and whether a word such as `at` leads it in."""
    depth = start = 0
    follows_at = False
    for found in _SEPARATOR.finditer(text):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if depth <= 0 and found[0] not in ")]}":
            if piece := text[start : found.start()].strip():
                yield piece, follows_at
            start, follows_at = found.end(), bool(found["at"])
    if piece := text[start:].strip():
        yield piece, follows_at


def _placed(clauses: list[Equation | Node]) -> Iterator[Equation]:
    """Runs of places and runs of equations pair off, whichever of the two comes first."""
    runs = [list(run) for _, run in groupby(clauses, lambda each: isinstance(each, Equation))]
    if len(runs) % 2:
        raise NotationError(f"Say where each condition holds. {_EXAMPLE}")
    for first, second in zip(runs[::2], runs[1::2], strict=True):
        both = (*first, *second)
        for place in (each for each in both if not isinstance(each, Equation)):
            for equation in (each for each in both if isinstance(each, Equation)):
                terms = {n: replace(t, at=t.at or place) for n, t in equation.terms.items()}
                yield replace(equation, terms=terms)


class _Reader:
    def __init__(self, key: ConditionsKey) -> None:
        self._key = key
        self._names = [*key.values, *(name for name in key.points if name not in key.values)]
        self._was_place = False

    def clause(self, text: str, follows_at: bool) -> Equation | Node:
        position = re.fullmatch(r"[xX] ?=([^=]*)", text)
        self._was_place = bool(position) or ("=" not in text and (follows_at or self._was_place))
        if self._was_place:
            return self._formula(position[1] if position else text.removeprefix("point "))
        if "=" not in text or re.search("[<>≠]|!=", text):
            raise NotationError(f"{quoted(text)} is not an equation. {_EXAMPLE}")
        terms: dict[str, Term] = {}
        masked = self._masked(text, terms)
        if not terms:
            raise NotationError(f"{quoted(text)} says nothing of a deflection or slope. {_EXAMPLE}")
        return Equation(tuple(self._formula(side, *terms) for side in masked.split("=")), terms)

    def _formula(self, text: str, *terms: str) -> Node:
        names = [*self._names, *terms]
        if "L" in names and "l" not in names:
            text = re.sub(r"(?<![^\W\d])l(?!\w)|ℓ", "L", text)
        if not text.strip():
            raise NotationError(f"Something is missing beside “=” or in brackets. {_EXAMPLE}")
        dialect = Dialect(vocabulary(names, ()), ANSWER_LIMITS, "template")
        try:
            node = parse(prepare(text, ANSWER_LIMITS), dialect)
        except NotationError as error:
            # The student never typed the stand-ins, nor can count characters from here.
            message = re.sub(r"^At character \d+: |,? ?(?:and |or )?ζ_?\d+", "", error.message)
            raise NotationError(message) from None
        if isinstance(node, Comparison):
            raise NotationError(f"{quoted(text)} is not a position. {_EXAMPLE}")
        return node

    def _masked(self, text: str, terms: dict[str, Term]) -> str:
        """With a name in place of each term, so that the rest reads as a formula."""
        masked, done, start = "", 0, 0
        heads: set[str] = set()
        while found := _TERM.search(text, start):
            is_product = self._is_product(found, heads)
            term = None if is_product else self._term(found, text[done : found.start()])
            start = found.end() if term else found.start() + 1
            if term:
                name = f"ζ_{len(terms)}"
                terms[name] = term
                heads.add(found["head"])
                masked, done = f"{masked}{text[done : found.start()]}({name})", found.end()
        return masked + text[done:]

    def _is_product(self, found: re.Match[str], heads: set[str]) -> bool:
        """Where `w` is a load, `wL` and `w(a + b)` are products in `y(L) = wL/(2k)` and the like.

        `heads` are the letters that have named a curve earlier in the equation.
        """
        head, subscript, symbols = found["head"], found["subscript"], self._key.values
        if head not in symbols or found["early"] or found["late"]:
            return False
        before, after = found.string[: found.start()].strip(), found.string[found.end() :].strip()
        if before[-1:] in ("", "=") and after.startswith("="):
            return False
        if subscript:
            return subscript in symbols or symbols.keys() >= set(subscript)
        return bool(heads) and head not in heads and _CURVES[head] == ("y", 0)

    def _term(self, found: re.Match[str], before: str) -> Term | None:
        """None where the letters are one of the problem's own symbols, or part of a word."""
        known = vocabulary(self._names, ())
        prefix = re.split(r"[^\w]", before)[-1].lstrip("0123456789")
        if prefix and (
            (prefix != "EI" and not known.lookup(prefix)) or known.lookup(prefix + found[0])
        ):
            return None
        primes, place = len(found["early"] + found["late"]), found["place"]
        stands_alone = not found.start() and found.string[found.end() :].lstrip().startswith("=")
        is_symbol = not primes and known.lookup(found["head"] + (found["subscript"] or ""))
        if is_symbol and not (stands_alone or (place and not found["subscript"])):
            return None
        curve, order = _CURVES[found["head"]]
        term = Term(curve, order + primes, side=_SIDES.get(found["side"] or found["raised"], 0))
        if place and place != "(x)":
            term = self._at(term, place[1:-1])
        subscript = (found["subscript"] or "").strip("_{}()")
        return self._subscripted(term, subscript) if subscript else term

    def _at(self, term: Term, text: str) -> Term:
        text = re.sub(r"^ ?[xX] ?=", "", text).strip()
        if side := re.search(r"(?:\^ ?[({]?([-+])[)}]?|([-+])|[, ] ?(left|right))$", text):
            term = replace(term, side=_SIDES[side[1] or side[2] or side[3]])
            text = text[: side.start()]
        return replace(term, at=self._formula(text))

    def _subscripted(self, term: Term, subscript: str) -> Term:
        points = self._key.points
        if subscript == "0" and term.at is None:
            return replace(term, at=Number(Fraction(0)))
        if re.fullmatch("[0-9]+", subscript):
            count = len(self._key.stations) - 1
            if self._key.asked == "boundary":
                # The question numbers no segments, so the student's own numbers cannot be wrong.
                return term
            if len(subscript) > 3 or not 1 <= int(subscript) <= count:
                raise NotationError(f"The segments are numbered from 1 to {count}.")
            return replace(term, segment=subscript)
        if len(subscript) == 2 and subscript not in points and points.keys() >= set(subscript):
            return replace(term, segment=subscript)
        if subscript.lower() in _SIDES and (term.at is not None or len(subscript) > 1):
            return replace(term, side=_SIDES[subscript.lower()])
        if term.at is not None:
            raise NotationError(f"The subscript {quoted(subscript)} names no segment.")
        return self._at(term, subscript)
