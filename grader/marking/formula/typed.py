"""Reads one formula for a question, and says whether a reading is one that it could ask for."""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from grader.marking.choosing import ChoiceError, ValueReader
from grader.marking.direction import DoubtfulSignError, doubtful_sign, sign_of
from grader.marking.formula.allowed_symbols import AllowedSymbols
from grader.marking.formula.random_numbers import Design
from grader.marking.formula.reference import Reference, reference_of
from grader.marking.formula.sample_points import Sample
from grader.marking.formula.survey import FormulaSurvey, segment_count, survey
from grader.marking.key import FormulaKey, key_unit
from grader.notation.characters import TracedText
from grader.notation.errors import NotationError, quoted
from grader.notation.evaluation import ValueColumn
from grader.notation.limits import ANSWER_LIMITS
from grader.notation.names import FUNCTION_SPELLINGS, WORD
from grader.notation.printing.formats import to_text
from grader.notation.reading.parser import parse
from grader.notation.reading.phrases import either
from grader.notation.reading.surroundings import Core
from grader.notation.reading.tokens import Dialect
from grader.notation.tree import Negation, Node, Product, Quotient, Sum, names_in, walk
from grader.notation.units.spelling import scan_unit

_SPACE_IN_DENOMINATOR = re.compile(r"(/ ?[^-+*·/ ]{1,20}) (?=[^\W\d_])")
_PART_LETTER = re.compile(r"^\([a-h]\) ")
_RAISED_ZERO = re.compile(r"(?<=[>⟩])°")
_BEFORE_UNIT = re.compile(r"[ )>⟩\]]")
_MOST_WORK = 200_000
_LOOK = Design(12)
_CARRIED_ROUNDING = Decimal("0.015")


@dataclass(frozen=True, slots=True)
class TypedPiece:
    formula: TypedFormula
    low: Node
    high: Node


@dataclass(frozen=True, slots=True)
class TypedFormula:
    written: Node
    direction: str | None
    signed: Node
    """With the sign that the direction gave."""
    survey: FormulaSurvey
    pieces: tuple[TypedPiece, ...] = ()
    """From left to right, if it was given piece by piece."""


class FormulaReader(ValueReader[TypedFormula]):
    """Use it under `decimal.localcontext(DIGITS)`."""

    def __init__(self, key: FormulaKey, setting: AllowedSymbols) -> None:
        self.key = key
        self.setting = setting
        self.names = setting.names
        self.dialect = Dialect(
            setting.names, ANSWER_LIMITS, "formula", key.square_macaulay, key.is_singular
        )

    @cached_property
    def reference(self) -> Reference:
        """Only for its dimension."""
        return reference_of(self.key, self.setting)

    @cached_property
    def sample(self) -> Sample:
        return self.setting.space.sample(_LOOK)

    def values(self, formula: Node) -> ValueColumn:
        return self.sample.values(self.setting.independent(formula))

    def read(self, core: Core) -> TypedFormula:
        source = core.text
        if "°" in source.text:
            source = source.sub(_RAISED_ZERO, "^0")
        bare = source
        try:
            written = parse(source, self.dialect)
        except NotationError as error:
            source = _without_unit(source, self.key, self.setting)
            if source is bare:
                raise self._with_other_capitals(error, source) from None
            written = parse(source, self.dialect)
        written = self._divided(written, core.multiple)
        surveyed = affordable_survey(written)
        if _SPACE_IN_DENOMINATOR.search(source.text) or _PART_LETTER.match(source.text):
            meant = self._as_meant(written, source, core)
            written, surveyed = meant, surveyed if meant is written else affordable_survey(meant)
        if not core.direction and not core.positive:
            return TypedFormula(written, None, written, surveyed)
        signed = Negation(written) if self._sign(written, core) < 0 else written
        return TypedFormula(written if core.direction else signed, core.direction, signed, surveyed)

    def fits(self, value: TypedFormula) -> bool:
        return self._is_plausible(value.written)

    def agree(self, earlier: TypedFormula, last: TypedFormula, *, as_working: bool) -> bool:
        pairs = list(zip(self.values(earlier.signed), self.values(last.signed), strict=True))
        if self.key.size_only:
            pairs = [(abs(one), abs(other)) for one, other in pairs]
        # Most points, because rounding shows without limit near a root.
        near = sum(abs(one - other) <= abs(other) * _CARRIED_ROUNDING for one, other in pairs)
        return near >= (len(pairs) * 2 // 3 if as_working else len(pairs))

    def retyped(self, value: TypedFormula) -> str:
        return f"{to_text(value.written)} {value.direction or ''}".strip()

    def _is_plausible(self, formula: Node) -> bool:
        formula = self.setting.independent(formula)
        return not self.reference.dimension_fault(formula) and not self._has_pole(formula)

    def _has_pole(self, formula: Node) -> bool:
        """Whether it divides by zero somewhere along the beam."""
        if "x" not in self.setting.ranges:
            return False
        ends = [self.sample.moved("x", self.sample.values(end)) for end in self.setting.ranges["x"]]
        for part in walk(formula):
            if isinstance(part, Quotient) and "x" in names_in(part.denominator):
                columns = [sample.values(part.denominator) for sample in (self.sample, *ends)]
                if any(min(row) <= 0 <= max(row) for row in zip(*columns, strict=True)):
                    return True
        return False

    def _as_meant(self, written: Node, source: TracedText, core: Core) -> Node:
        """`PL^3/3 EI` divides by EI, but whoever types `wL/2 x` hardly means to divide by x."""
        plausible = self._is_plausible(written)
        if plausible and not _divides_by_x(written):
            return written
        for pattern, new in ((_PART_LETTER, ""), (_SPACE_IN_DENOMINATOR, r"\1*")):
            found = pattern.search(source.text)
            try:
                other = self._divided(parse(source.sub(pattern, new), self.dialect), core.multiple)
            except NotationError:
                continue
            if found is None or other == written or not self._is_plausible(other):
                continue
            if not plausible:
                return other
            if not _divides_by_x(other):
                doubt = source.locate(NotationError(either(other, written), found.end()))
                direction = core.direction or ""
                readings = (f"{to_text(each)} {direction}".strip() for each in (other, written))
                raise ChoiceError(doubt.message, () if core.positive else readings, doubt.position)
        return written

    def _with_other_capitals(self, error: NotationError, source: TracedText) -> NotationError:
        """`5wl^4/384EI`. Only its dimension can confirm it: `W` may be a load and not a `w`."""
        if error.readings:
            return error
        readings = {self._respelt(source.text, lookalikes) for lookalikes in ({}, {"l": "I"})}
        readings.discard(source.text)
        complete = bool(readings) and self.reference.dimension is not None
        return NotationError(
            error.message, error.position, readings=sorted(readings), complete=complete
        )

    def _respelt(self, text: str, lookalikes: dict[str, str]) -> str:
        known = self.names.meanings

        def letter(character: str) -> str:
            other = lookalikes.get(character, character.swapcase())
            return other if character not in known and other in known else character

        def word(match: re.Match[str]) -> str:
            if match[0] in known or match[0].lower() in FUNCTION_SPELLINGS:
                return match[0]
            head, underscore, subscript = match[0].partition("_")
            if match[0][0].swapcase() + match[0][1:] in known:
                return match[0][0].swapcase() + match[0][1:]
            respelt = "".join(map(letter, head))
            is_known = all(each in known or each.isdigit() for each in respelt)
            return respelt + underscore + subscript if is_known else match[0]

        return WORD.sub(word, text)

    def _divided(self, written: Node, multiple: str) -> Node:
        """After `EIy =`. Where the question asks for a force times something, it asks for `EIy`."""
        if not multiple:
            return written
        asked = key_unit(self.key.unit).dimension if self.key.unit else self.reference.dimension
        has_rigidity = {"E", "I"} <= self.names.meanings.keys()
        if asked.force if asked else not has_rigidity:
            multiple = multiple.removesuffix("EI").strip("*· ")
        elif not has_rigidity:
            raise NotationError(f"This gives {multiple} times the answer. Put in the value of EI.")
        if not multiple:
            return written
        return Quotient(written, parse(TracedText(multiple, range(len(multiple))), self.dialect))

    def _sign(self, written: Node, core: Core) -> int:
        has_minus = _starts_with_minus(written)
        try:
            sign = sign_of(core, self.key, has_minus=has_minus)
            # The minus of `-Px^3/6 + PLx^2/2` is its first term's, and not the answer's.
            agrees = has_minus and not self.key.size_only
            if core.direction and agrees and any(value > 0 for value in self.values(written)):
                raise doubtful_sign(core.direction)
        except DoubtfulSignError as doubt:
            opposite = written.operand if isinstance(written, Negation) else Negation(written)
            raise ChoiceError(doubt.message, map(to_text, (written, opposite))) from None
        return sign


def affordable_survey(formula: Node) -> FormulaSurvey:
    surveyed = survey(formula)
    if surveyed.cost * segment_count(surveyed.switches) > _MOST_WORK:
        raise NotationError("This has too many brackets and functions. Write it more simply.")
    return surveyed


def _divides_by_x(formula: Node) -> bool:
    below = (part.denominator for part in walk(formula) if isinstance(part, Quotient))
    return any("x" in names_in(denominator) for denominator in below)


def _without_unit(source: TracedText, key: FormulaKey, setting: AllowedSymbols) -> TracedText:
    """A formula may end with the unit that it is in anyway, as in `60x - 20<x-1> kN m`."""
    if key.unit is None:
        return source.part(0, -4) if source.text.endswith(" rad") else source
    asked = key_unit(key.unit)
    own = setting.unit_of(asked.dimension) if key.units else asked
    text = source.text
    for gap in _BEFORE_UNIT.finditer(text, max(len(text) - 40, 1)):
        found = scan_unit(text, gap.end())
        if found is None or found[1] != len(text) or found[0].dimension != asked.dimension:
            continue
        if found[0].factor != own.factor or found[0].pi_power:
            message = f"Give the formula in the question's units, not {quoted(found[0].text)}."
            raise source.locate(NotationError(message, gap.end()))
        return source.part(0, gap.end()).stripped()
    return source


def _starts_with_minus(node: Node) -> bool:
    match node:
        case Sum((first, *_)) | Product((first, *_)) | Quotient(first, _):
            return _starts_with_minus(first)
    return isinstance(node, Negation)
