"""Reads a formula as an answer to its question. Nothing here looks at the reference's value."""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import localcontext

from grader.marking.direction import sign_of
from grader.marking.formula.allowed_symbols import AllowedSymbols, setting_of
from grader.marking.formula.reference import Reference, reference_of
from grader.marking.formula.survey import FormulaSurvey, segment_count, survey
from grader.marking.key import FormulaKey, key_unit
from grader.notation.characters import TracedText
from grader.notation.errors import NotationError, quoted
from grader.notation.evaluation import DIGITS
from grader.notation.limits import ANSWER_LIMITS
from grader.notation.reading.parser import parse, prepare
from grader.notation.reading.phrases import either
from grader.notation.reading.surroundings import core_of
from grader.notation.reading.tokens import Dialect
from grader.notation.tree import Negation, Node, Product, Quotient, Sum, names_in, walk
from grader.notation.units.spelling import scan_unit

_SPACE_IN_DENOMINATOR = re.compile(r"/ ?[^-+*·/ ]{1,20} (?=[^\W\d_])")
_BEFORE_UNIT = re.compile(r"[ )>⟩\]]")
_MOST_WORK = 200_000


@dataclass(frozen=True, slots=True)
class TypedFormula:
    written: Node
    direction: str | None
    signed: Node
    """With the sign that the direction gave."""
    survey: FormulaSurvey


def read_formula(key: FormulaKey, text: str) -> TypedFormula:
    """Raises NotationError for an invalid answer."""
    setting = setting_of(key)
    with localcontext(DIGITS):
        typed = typed_formula(key, setting, text)
        require_real(setting, setting.independent(typed.signed))
    return typed


def typed_formula(key: FormulaKey, setting: AllowedSymbols, text: str) -> TypedFormula:
    core = core_of(prepare(text, ANSWER_LIMITS), setting.names)
    source = core.text
    dialect = Dialect(setting.names, ANSWER_LIMITS, "formula", key.square_macaulay, key.is_singular)
    try:
        written = parse(source, dialect)
    except NotationError:
        source = _without_unit(source, key, setting)
        if source is core.text:
            raise
        written = parse(source, dialect)
    surveyed = survey(written)
    if surveyed.cost * segment_count(surveyed.switches) > _MOST_WORK:
        raise NotationError("This has too many brackets and functions. Write it more simply.")
    if _SPACE_IN_DENOMINATOR.search(source.text):
        _refuse_doubtful_space(written, source, dialect, reference_of(key, setting))
    signed = written
    if core.direction and sign_of(core.direction, key, has_minus=_starts_with_minus(written)) < 0:
        signed = Negation(written)
    return TypedFormula(written, core.direction, signed, surveyed)


def require_real(setting: AllowedSymbols, formula: Node) -> None:
    if not setting.space.is_real(formula):
        raise NotationError(
            "This is not a real number. Look for a division by zero, the root of a negative "
            "quantity, or a very high power."
        )


def _refuse_doubtful_space(
    written: Node, source: TracedText, dialect: Dialect, reference: Reference
) -> None:
    """`PL^3/3 EI` divides by EI, but whoever types `wL/2 x` hardly means to divide by x.

    The space is doubted where it puts x below the line, or where only the other reading has the
    right dimension.
    """

    def is_plausible(reading: Node) -> bool:
        below = (part.denominator for part in walk(reading) if isinstance(part, Quotient))
        if any("x" in names_in(denominator) for denominator in below):
            return False
        return not reference.dimension_fault(reference.setting.independent(reading))

    if is_plausible(written):
        return
    spaced = _SPACE_IN_DENOMINATOR.sub(lambda match: match[0][:-1] + "*", source.text)
    try:
        other = parse(TracedText(spaced, source.origins), dialect)
    except NotationError:
        return
    if other != written and is_plausible(other):
        space = next(_SPACE_IN_DENOMINATOR.finditer(source.text)).end()
        raise source.locate(NotationError(either(other, written), space))


def _without_unit(source: TracedText, key: FormulaKey, setting: AllowedSymbols) -> TracedText:
    """A formula may end with the unit that it is in anyway, as in `60x - 20<x-1> kN m`."""
    if key.unit is None:
        return source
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
