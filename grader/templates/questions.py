"""A template's questions, read and checked."""

from dataclasses import dataclass
from typing import Literal

from grader.notation.dimensions import FORCE, LENGTH, PURE, Dimension
from grader.notation.errors import NotationError
from grader.notation.names import rigidity_parts
from grader.notation.reading.formulas import read_quantity
from grader.notation.tree import Call, Name, Node
from grader.notation.units.spelling import describe
from grader.results.table import CURVES
from grader.templates.dimension_check import DimensionCheck
from grader.templates.faults import Origin, TemplateFault, suggestion
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.parameters import read_unit

KindName = Literal["number", "formula", "sketch"]

_OPTIONS: dict[str, tuple[KindName, ...]] = {
    "ask": ("number", "formula"),
    "unit": ("number", "sketch"),
    "in_terms_of": ("formula",),
    "units": ("formula",),
    "size_only": ("number", "formula"),
    "mistakes": ("number", "formula"),
    "unit_required": ("number",),
    "significant_figures": ("number",),
}


@dataclass(frozen=True)
class AuthorMistake:
    id: str
    formula: Node
    message: str
    credit: float


@dataclass(frozen=True)
class Question:
    name: str
    kind: KindName
    ask: Node
    """For a sketch, the diagram as a function of x."""
    dimension: Dimension
    prompt: str | None
    unit: str | None
    in_terms_of: tuple[str, ...]
    of_x: bool
    units: tuple[str, str] | None
    over: tuple[Node, Node] | None
    sketch: str | None
    tolerance: str
    weight: float
    size_only: bool
    unit_required: bool
    significant_figures: int | None
    mistakes: tuple[AuthorMistake, ...]

    @property
    def origin(self) -> Origin:
        return ("questions", self.name)


def read_question(name: str, entry: schema.Question, names: Names) -> Question:
    origin: Origin = ("questions", name)
    kind = _kind(entry, origin)
    ask: Node
    if entry.sketch:
        if not names.has_beam:
            raise TemplateFault("a sketch needs a `beam`, and this template has none", origin)
        ask, dimension = Call(entry.sketch, (Name("x"),)), CURVES[entry.sketch].dimension
    else:
        ask = names.read(entry.ask or "", (*origin, "ask"))
        found = DimensionCheck(names, (*origin, "ask")).of(ask)
        dimension = found or read_unit(entry.unit or "", (*origin, "unit")).dimension
    of_x = names.has_beam and "x" in names.used_by(ask)
    if kind == "number" and of_x:
        raise TemplateFault(
            "a function of x is a formula; give `in_terms_of`, even if it is []", origin
        )
    unit = _unit(entry, kind, dimension, origin)
    return Question(
        name=name,
        kind=kind,
        ask=ask,
        dimension=dimension,
        prompt=entry.prompt,
        unit=unit,
        in_terms_of=_symbols(entry.in_terms_of or [], names, (*origin, "in_terms_of")),
        of_x=of_x,
        units=_units(entry.units, (*origin, "units")),
        over=_over(entry.over, names, (*origin, "over")),
        sketch=entry.sketch,
        tolerance=_tolerance(entry, kind, dimension, (*origin, "tolerance")),
        weight=entry.weight,
        size_only=entry.size_only,
        unit_required=entry.unit_required,
        significant_figures=entry.significant_figures,
        mistakes=tuple(
            _mistake(mistake, index, names, (*origin, "mistakes", index))
            for index, mistake in enumerate(entry.mistakes)
        ),
    )


def _kind(entry: schema.Question, origin: Origin) -> KindName:
    if entry.ask is None and entry.sketch is None:
        raise TemplateFault("a question needs `ask` or `sketch`", origin)
    kind: KindName = (
        "sketch" if entry.sketch else "number" if entry.in_terms_of is None else "formula"
    )
    for option, kinds in _OPTIONS.items():
        if option in entry.model_fields_set and kind not in kinds:
            reason = {"sketch": "`sketch`", "formula": "`in_terms_of`"}.get(kind)
            message = f"cannot be used with {reason}" if reason else "needs `in_terms_of`"
            raise TemplateFault(f"`{option}` {message}", (*origin, option))
    return kind


def _unit(
    entry: schema.Question, kind: KindName, dimension: Dimension, origin: Origin
) -> str | None:
    if entry.unit is None:
        if kind == "number" and dimension != PURE:
            raise TemplateFault(
                f"the answer is {describe(dimension)}: give `unit` to ask for a number, "
                "or `in_terms_of` to ask for a formula",
                origin,
            )
        return "" if kind == "number" else None
    unit = read_unit(entry.unit, (*origin, "unit"))
    if unit.dimension != dimension:
        raise TemplateFault(
            f"the answer is {describe(dimension)}, but {unit.text} is a unit of "
            f"{describe(unit.dimension)}",
            (*origin, "unit"),
        )
    return "" if unit.text == "1" else unit.text


def _symbols(listed: list[str], names: Names, origin: Origin) -> tuple[str, ...]:
    for name in listed:
        halves = rigidity_parts(name)
        if name in names.dimensions or (name == "x" and names.has_beam):
            continue
        if not (halves and all(half in names.dimensions for half in halves)):
            raise TemplateFault(
                f"`{name}` is not a parameter{suggestion(name, names.dimensions)}", origin
            )
    return tuple(name for name in dict.fromkeys(listed) if name != "x" or not names.has_beam)


def _units(pair: list[str] | None, origin: Origin) -> tuple[str, str] | None:
    if pair is None:
        return None
    force, length = (read_unit(text, origin) for text in pair)
    if (force.dimension, length.dimension) != (FORCE, LENGTH):
        raise TemplateFault(
            "`units` is a force unit and then a length unit, such as [kN, m]", origin
        )
    return force.text, length.text


def _over(pair: list[str] | None, names: Names, origin: Origin) -> tuple[Node, Node] | None:
    if pair is None:
        return None
    start, end = (names.read(text, origin) for text in pair)
    DimensionCheck(names, origin).of(Call("max_moment", (start, end)))
    return start, end


def _tolerance(entry: schema.Question, kind: KindName, dimension: Dimension, origin: Origin) -> str:
    text = entry.tolerance.strip()
    try:
        amount, unit = read_quantity(text)
    except NotationError as error:
        raise TemplateFault(error.message, origin) from None
    if amount < 0:
        raise TemplateFault("a tolerance cannot be negative", origin)
    if text.endswith("%"):
        if amount >= 100:
            raise TemplateFault(
                "a tolerance of 100% or more would accept an answer of zero", origin
            )
    elif kind == "formula" and entry.units is None:
        raise TemplateFault("a formula's tolerance is a percentage, unless it has `units`", origin)
    elif unit.text and unit.dimension != dimension:
        raise TemplateFault(
            f"the tolerance is {describe(unit.dimension)}, but the answer is {describe(dimension)}",
            origin,
        )
    return text


def _mistake(entry: schema.Mistake, index: int, names: Names, origin: Origin) -> AuthorMistake:
    formula = names.read(entry.formula, (*origin, "formula"))
    # A slip may well have the wrong dimension, so only the formula's own soundness is checked.
    DimensionCheck(names, (*origin, "formula")).of(formula)
    return AuthorMistake(entry.id or f"author-{index + 1}", formula, entry.message, entry.credit)
