"""A template's questions, read and checked."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.mechanics.model.cross_section import Profile
from grader.notation.dimensions import FORCE, LENGTH, PURE, Dimension
from grader.notation.errors import NotationError
from grader.notation.names import rigidity_parts
from grader.notation.reading.formulas import read_quantity
from grader.notation.tree import Call, Node, Number
from grader.notation.units.spelling import describe, scale_of
from grader.templates.dimension_check import DimensionCheck
from grader.templates.faults import Origin, TemplateFault, suggestion
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.parameters import read_unit

_NOTHING = Number(Fraction(0))


@dataclass(frozen=True)
class AuthorMistake:
    id: str
    formula: Node
    message: str
    credit: float


@dataclass(frozen=True)
class Question:
    name: str
    kind: str
    prompt: str | None
    weight: float
    ask: Node = _NOTHING
    """What the answer is worked out from. For a sketch, the diagram as a function of x."""
    dimension: Dimension = PURE
    unit: str | None = None
    in_terms_of: tuple[str, ...] = ()
    of_x: bool = False
    units: tuple[str, str] | None = None
    over: tuple[Node, Node] | None = None
    sketch: str | None = None
    tolerance: str = "1%"
    size_only: bool = False
    unit_required: bool = False
    significant_figures: int | None = None
    mistakes: tuple[AuthorMistake, ...] = ()

    @property
    def origin(self) -> Origin:
        return ("questions", self.name)

    @property
    def texts(self) -> dict[Origin, str]:
        """The author's own words that the student reads."""
        return {(*self.origin, "prompt"): self.prompt} if self.prompt else {}

    @property
    def later_texts(self) -> dict[Origin, str]:
        """Those that come with a hint or the solution, and so tell the student no given."""
        return {}

    @property
    def is_calculation(self) -> bool:
        return self.ask is not _NOTHING

    @property
    def worked_formulas(self) -> tuple[Node, ...]:
        """Those that its solution works out."""
        return (self.ask,)

    @property
    def first_trial(self) -> Profile | None:
        """The rolled section with which its solution starts, if it is to choose one."""
        return None

    @property
    def gist(self) -> object:
        """What, beside `ask`, tells it from another question of its kind."""
        return None


QuestionReader = Callable[[str, schema.Question, Names], Question]


def read_calculation(
    question: Question, entry: schema.Question, names: Names, ask: Node | None = None
) -> Question:
    """A question whose answer is the value of a formula: `ask`, or else the entry's own."""
    origin = question.origin
    ask = ask or names.read(entry.ask or "", (*origin, "ask"))
    found = DimensionCheck(names, (*origin, "ask")).of(ask)
    dimension = found or read_unit(entry.unit or "", (*origin, "unit")).dimension
    return replace(
        question,
        ask=ask,
        dimension=dimension,
        unit=None if entry.unit is None else _unit(entry.unit, dimension, (*origin, "unit")),
        in_terms_of=_symbols(entry.in_terms_of or [], names, (*origin, "in_terms_of")),
        of_x=names.has_beam and "x" in names.used_by(ask),
        units=_units(entry.units, (*origin, "units")),
        over=_over(entry.over, names, (*origin, "over")),
        sketch=entry.sketch,
        tolerance=_tolerance(entry, dimension, (*origin, "tolerance")),
        size_only=entry.size_only,
        unit_required=entry.unit_required,
        significant_figures=entry.significant_figures,
        mistakes=tuple(
            _mistake(mistake, index, names, (*origin, "mistakes", index))
            for index, mistake in enumerate(entry.mistakes)
        ),
    )


def _unit(text: str, dimension: Dimension, origin: Origin) -> str:
    unit = read_unit(text, origin)
    if unit.dimension != dimension:
        raise TemplateFault(
            f"the answer is {describe(dimension)}, but {unit.text} is a unit of "
            f"{describe(unit.dimension)}",
            origin,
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
    if (force.dimension, length.dimension) != (FORCE, LENGTH) or any(map(scale_of, pair)):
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


def _tolerance(entry: schema.Question, dimension: Dimension, origin: Origin) -> str:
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
    elif entry.in_terms_of is not None and entry.units is None:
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
