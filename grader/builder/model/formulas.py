"""What the builder needs of a template's formulas: the names in them, and rough values."""

import json
import math
import random
import re
from collections.abc import Iterator
from decimal import Decimal, localcontext
from functools import lru_cache
from itertools import pairwise

from grader.builder.model.draft import Draft
from grader.notation.errors import NotationError
from grader.notation.evaluation import DIGITS, ValueColumn, evaluate, to_decimal
from grader.notation.reading.formulas import read_template_formula
from grader.notation.tree import Comparison, Node, names_in, walk
from grader.results.table import RESULTS
from grader.templates.faults import Origin, TemplateFault
from grader.templates.file import schema
from grader.templates.parameters import Parameter, read_parameters

PROSE_KEYS = ("statement", "prompt", "hint", "explanation", "message", "options", "alt")
WORD = re.compile(r"[^\W\d]\w*")

_NOT_FORMULAS = ("type", "shape", "unit", "units", "sketch", "conditions", "tolerance", "flip")
_HOLDS_NO_NAMES = ("parameters", "title", "topic", "method", "convention", "waive", "picture")
_DRAWS = 64


def naming_texts(draft: Draft) -> Iterator[tuple[Origin, str]]:
    """Every formula, and all the author's prose."""
    for key in draft.data:
        if key not in _HOLDS_NO_NAMES:
            yield from ((p, text) for p, text in draft.texts(key) if p[-1] not in _NOT_FORMULAS)


def is_prose(path: Origin) -> bool:
    return path[0] == "statement" or (path[0] == "questions" and path[2] in PROSE_KEYS)


def names_used(text: str, names: frozenset[str]) -> set[str]:
    """The parser also finds those that are run together, as in `wL`."""
    node = _parsed(text, names, tuple(RESULTS))
    return {*WORD.findall(text), *(names_in(node) if node else ())} & names


def bracketed(text: str) -> str:
    """Fit to be a factor."""
    return text if WORD.fullmatch(text) else f"({text})"


@lru_cache(maxsize=1024)
def _parsed(text: str, names: frozenset[str], functions: tuple[str, ...] = ()) -> Node | None:
    try:
        return read_template_formula(text, names, set(functions) - names, singular=False)
    except NotationError:
        return None


class Samples:
    """Many sets of values, in N and m. The first is the middle of every range.

    With `as_symbols` a parameter may be any positive number, as it may in a formula question.
    """

    def __init__(self, draft: Draft, as_symbols: bool = False) -> None:
        self._columns: dict[str, ValueColumn] = {}
        for name, entry in draft.mapping("parameters").items():
            self._columns |= _columns(name, json.dumps(entry), as_symbols)
        for name, text in [*draft.mapping("let").items(), *draft.mapping("beam", "points").items()]:
            if name not in self._columns and (values := self._values(self._read(text))):
                self._columns[name] = values

    def of(self, text: str) -> list[float] | None:
        """None for a formula that cannot be read, or that needs the beam solved."""
        values = self._values(self._read(text))
        floats = [float(value) for value in values or ()]
        return floats if floats and all(map(math.isfinite, floats)) else None

    def first_meeting(self, conditions: dict[str, int]) -> int:
        """The first sample that meets the greatest weight of the inequalities among them."""
        met = [0] * _DRAWS
        for text, weight in conditions.items():
            node = self._read(text)
            if not isinstance(node, Comparison):
                continue
            columns = map(self._values, node.operands)
            for sign, (left, right) in zip(node.operators, pairwise(columns), strict=True):
                if left and right and sign[0] in "<>":
                    low, high = (left, right) if sign[0] == "<" else (right, left)
                    for index in range(_DRAWS):
                        met[index] += weight * DIGITS.compare(low[index], high[index]).is_signed()
        return met.index(max(met))

    def _read(self, text: str) -> Node | None:
        return _parsed(text, frozenset(self._columns))

    def _values(self, node: Node | None) -> ValueColumn | None:
        if node is None or any(isinstance(part, Comparison) for part in walk(node)):
            return None
        with localcontext(DIGITS):
            return evaluate(node, self._columns, _DRAWS)


@lru_cache(maxsize=512)
def _columns(name: str, entry_json: str, as_symbols: bool) -> dict[str, ValueColumn]:
    parameters = _parameters(name, json.loads(entry_json))
    with localcontext(DIGITS):
        return {own: _column(own, None if as_symbols else p) for own, p in parameters.items()}


def _parameters(name: str, entry: object) -> dict[str, Parameter | None]:
    checked = entry if isinstance(entry, str) else schema.Parameter.model_validate(entry)
    try:
        return dict(read_parameters({name: checked}).by_name)
    except TemplateFault:
        return {name: None}


def _column(name: str, parameter: Parameter | None) -> ValueColumn:
    chance = random.Random(name)
    if parameter is None or not parameter.count:
        # Sizes near each other come first, since they make the better drawing.
        spreads = (0.3 + 3 * index / _DRAWS for index in range(_DRAWS))
        return [Decimal(f"{math.exp(chance.uniform(-s, s)):.6g}") for s in spreads]
    picks = [(parameter.count - 1) // 2]
    picks += [chance.randrange(parameter.count) for _ in range(_DRAWS - 1)]
    givens = {pick: parameter.option(pick) for pick in set(picks)}
    sizes = {pick: to_decimal(each.exact * each.measure.factor) for pick, each in givens.items()}
    return [sizes[pick] for pick in picks]
