"""A template's parameters: what each may be, and how one is drawn."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from sympy import Expr, Rational, pi

from grader.mechanics.sections.rolled import nearest_name, profile_named, profile_names
from grader.notation.dimensions import Unit
from grader.notation.errors import NotationError
from grader.notation.reading.formulas import read_quantity
from grader.notation.units.spelling import describe, parse_unit, scale_of
from grader.templates.faults import Origin, TemplateFault, suggestion
from grader.templates.file import schema


@dataclass(frozen=True)
class Given:
    """A value in the unit that the template gives it."""

    exact: Fraction
    measure: Unit

    @property
    def value(self) -> float:
        return float(self.exact)

    @property
    def unit(self) -> str:
        return self.measure.text

    @property
    def si(self) -> Expr:
        return in_si(self.exact, self.measure)


def in_si(amount: Fraction, unit: Unit) -> Expr:
    size = amount * unit.factor
    value = Rational.from_coprime_ints(size.numerator, size.denominator)
    return value * pi**unit.pi_power if unit.pi_power else value


@dataclass(frozen=True)
class Parameter:
    """With neither `choices` nor a range it has no value, and stays a symbol."""

    name: str
    unit: Unit
    choices: tuple[Given, ...] = ()
    least: Fraction = Fraction(0)
    step: Fraction = Fraction(0)
    count: int = 0
    """How many values it can take: 0 for a symbol, 1 for a fixed value."""
    table: str | None = None
    """The parameter whose rows it is a column of."""

    @property
    def origin(self) -> Origin:
        return ("parameters", self.table or self.name)

    def option(self, index: int) -> Given:
        if self.choices:
            return self.choices[index]
        return Given(self.least + self.step * index, self.unit)


@dataclass(frozen=True)
class Draw:
    givens: dict[str, Given] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Parameters:
    by_name: dict[str, Parameter]
    tables: dict[str, tuple[str, ...]]
    """The row labels of each parameter that has rows."""
    hidden: set[str] = field(default_factory=set)
    """Those with `shown: false`."""

    def combinations(self) -> int:
        total = 1
        for labels in self.tables.values():
            total *= len(labels)
        for parameter in self.by_name.values():
            total *= 1 if parameter.table else max(parameter.count, 1)
        return total

    def draw(self, seed: int, attempt: int, kept: Draw) -> Draw:
        rows = {
            name: labels.index(kept.labels[name])
            if kept.labels.get(name) in labels
            else _pick(seed, attempt, name, len(labels))
            for name, labels in self.tables.items()
        }
        givens = {}
        for name, parameter in self.by_name.items():
            if name in kept.givens:
                givens[name] = kept.givens[name]
            elif parameter.table:
                givens[name] = parameter.option(rows[parameter.table])
            elif parameter.count:
                givens[name] = parameter.option(_pick(seed, attempt, name, parameter.count))
        drawn = {name: self.tables[name][row] for name, row in rows.items()}
        return Draw(givens, drawn | kept.labels)

    def drawn_names(self) -> list[str]:
        free = [name for name, p in self.by_name.items() if p.count > 1 and not p.table]
        return [*free, *self.tables]

    def to_json(self, draw: Draw) -> dict[str, dict[str, str]]:
        return {
            name: {"row": draw.labels[name]}
            if name in self.tables
            else {"value": str(draw.givens[name].exact), "unit": draw.givens[name].unit}
            for name in self.drawn_names()
        }

    def still_usable(self, stored: Mapping[str, Any]) -> Draw:
        """Those stored values that fit this template, which may be a corrected one."""
        kept = Draw()
        for name in self.drawn_names():
            entry = stored.get(name, {})
            if name in self.tables:
                if entry.get("row") in self.tables[name]:
                    kept.labels[name] = entry["row"]
            elif "value" in entry:
                unit = parse_unit(entry["unit"])
                if unit.dimension == self.by_name[name].unit.dimension:
                    kept.givens[name] = Given(Fraction(entry["value"]), unit)
        return kept


def _pick(seed: int, attempt: int, name: str, count: int) -> int:
    """A hash, not a generator: no Python version, and no other parameter, can change a draw."""
    if count == 1:
        return 0
    digest = hashlib.sha256(f"{seed}:{attempt}:{name}".encode()).digest()
    return int.from_bytes(digest, "big") % count


def read_parameters(entries: Mapping[str, str | schema.Parameter]) -> Parameters:
    parameters = Parameters({}, {})
    for name, entry in entries.items():
        origin: Origin = ("parameters", name)
        if isinstance(entry, str):
            given = _given(entry, origin)
            found = [Parameter(name, given.measure, (given,), count=1)]
        elif entry.rows is not None:
            _only(entry, origin, "rows")
            parameters.tables[name] = tuple(entry.rows)
            found = _columns(name, entry.rows, origin)
        elif entry.sections is not None:
            _only(entry, origin, "sections")
            parameters.tables[name] = rolled_names(entry.sections, (*origin, "sections"))
            found = []
        else:
            found = [_drawn(name, entry, origin)]
        if not isinstance(entry, str) and not entry.shown:
            parameters.hidden.add(name)
        for parameter in found:
            if parameter.name in parameters.by_name or (
                parameter.table and parameter.name in entries
            ):
                raise TemplateFault(f"`{parameter.name}` is the name of two parameters", origin)
            parameters.by_name[parameter.name] = parameter
    return parameters


def rolled_name(text: str, origin: Origin) -> str:
    """As the table spells it."""
    if profile := profile_named(text):
        return profile.name
    nearest = nearest_name(text)
    advice = f"; did you mean `{nearest}`?" if nearest else suggestion(text, profile_names())
    advice = advice or "; names are like W14x30, W310x60 and IPE300"
    raise TemplateFault(f"there is no rolled section `{text[:60]}`{advice}", origin)


def rolled_names(texts: Iterable[str], origin: Origin) -> tuple[str, ...]:
    names = (rolled_name(text, (*origin, index)) for index, text in enumerate(texts))
    return tuple(dict.fromkeys(names))


def read_unit(text: str, origin: Origin) -> Unit:
    try:
        return parse_unit(text)
    except NotationError as error:
        raise TemplateFault(error.message, origin) from None


def _given(text: str, origin: Origin, unit: Unit | None = None) -> Given:
    """With `unit`, a bare number is in it, and a quantity is converted to it."""
    try:
        amount, own = read_quantity(text)
    except NotationError as error:
        advice = " A value worked out from others belongs under `let`." if len(origin) == 2 else ""
        raise TemplateFault(error.message + advice, origin) from None
    if unit is None or not own.text:
        return Given(amount, unit or own)
    if own.dimension != unit.dimension or own.pi_power != unit.pi_power:
        raise TemplateFault(f"`{text}` cannot be given in {unit.text or 'no unit'}", origin)
    return Given(amount * own.factor / unit.factor, unit)


def _only(entry: schema.Parameter, origin: Origin, *keys: str) -> None:
    for other in sorted(entry.model_fields_set - {*keys, "shown"}):
        raise TemplateFault(f"`{other}` cannot be used with `{keys[0]}`", (*origin, other))


def _drawn(name: str, entry: schema.Parameter, origin: Origin) -> Parameter:
    first = entry.choices[0] if entry.choices else entry.min
    if entry.unit is None and first is not None:
        unit = _given(first, (*origin, "choices" if entry.choices else "min")).measure
    else:
        unit = read_unit(entry.unit or "", (*origin, "unit"))
        if scale_of(unit.text):
            message = "only an answer's unit may be scaled; give values such as 29.7e6 instead"
            raise TemplateFault(message, (*origin, "unit"))
    if entry.choices is not None:
        _only(entry, origin, "choices", "unit")
        choices = [_given(c, (*origin, "choices", i), unit) for i, c in enumerate(entry.choices)]
        return Parameter(name, unit, tuple(choices), count=len(choices))
    texts = {"min": entry.min, "max": entry.max, "step": entry.step}
    if not any(texts.values()):
        return Parameter(name, unit)
    amounts = []
    for key, text in texts.items():
        if text is None:
            raise TemplateFault(
                f"`{key}` is missing: a range needs `min`, `max` and `step`", origin
            )
        amounts.append(_given(text, (*origin, key), unit).exact)
    least, most, step = amounts
    if step <= 0:
        raise TemplateFault("`step` must be greater than zero", (*origin, "step"))
    if most < least:
        raise TemplateFault("`max` is less than `min`", (*origin, "max"))
    return Parameter(name, unit, least=least, step=step, count=(most - least) // step + 1)


def _columns(table: str, rows: dict[str, dict[str, str]], origin: Origin) -> list[Parameter]:
    columns: dict[str, list[Given]] = {name: [] for name in next(iter(rows.values()))}
    for label, row in rows.items():
        here = (*origin, "rows", label)
        for name in sorted(row.keys() ^ columns.keys()):
            raise TemplateFault(
                f"every row needs the same names, but only some have `{name}`", here
            )
        for name, column in columns.items():
            column.append(_given(row[name], (*here, name)))
            first, own = column[0].measure.dimension, column[-1].measure.dimension
            if own != first:
                message = (
                    f"`{name}` is {describe(own)} here, but {describe(first)} in the first row"
                )
                raise TemplateFault(message, (*here, name))
    return [
        Parameter(name, column[0].measure, tuple(column), count=len(column), table=table)
        for name, column in columns.items()
    ]
