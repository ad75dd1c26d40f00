"""A variant's values, as the student reads them."""

from dataclasses import dataclass
from fractions import Fraction

from sympy import Expr

from grader.figures import inline
from grader.figures.description import listed
from grader.figures.labeller import Labeller
from grader.figures.lettering import literal
from grader.mechanics.exact.approximation import approximate
from grader.notation.dimensions import LENGTH, Unit
from grader.notation.printing.formats import rounded
from grader.notation.tree import Name, names_in
from grader.notation.units.spelling import parse_unit
from grader.templates.parameters import in_si
from grader.templates.text import markdown
from grader.variants.values import VariantValues
from grader.wording.disclosure import disclosure_of, is_multiple

_LARGEST_DENOMINATOR = 12


@dataclass(frozen=True)
class Reading:
    markup: str
    si: Fraction | None = None
    """The value as shown; None for a symbol, and for an irrational value shown exactly."""


def amount_in(value: Expr, unit: Unit) -> Fraction | None:
    """None unless it is rational."""
    amount = value / in_si(Fraction(1), unit)
    return Fraction(amount.p, amount.q) if amount.is_Rational else None


def _rational(value: Expr) -> Fraction | None:
    return Fraction(value.p, value.q) if value.is_Rational else None


class Givens:
    def __init__(self, variant: VariantValues) -> None:
        self.variant = variant
        self._template = variant.template
        self.disclosure = disclosure_of(variant.template)

    def read(self, name: str, unit_name: str | None = None) -> Reading:
        """What `{name}` or `{name:unit}` prints."""
        variant, template = self.variant, self._template
        if name in self.disclosure.hidden:
            return Reading(inline.symbol(name))
        if name in variant.labels:
            return Reading(literal(variant.labels[name]))
        if name not in template.dimensions:
            return Reading(literal(f"{{{name}}}"))
        given = variant.parameters.get(name)
        if given and unit_name is None:
            return Reading(inline.quantity(given.exact, given.unit), _rational(given.si))
        with template.reporting(("let", name)):
            value = variant.scope().value(Name(name))
        if value.is_Symbol or (value.free_symbols and template.names.uses_results(Name(name))):
            return Reading(inline.symbol(name))
        dimension = template.dimensions[name]
        if value.free_symbols:
            labeller = Labeller(template.unit_for, template.dimensions, exact=True)
            return Reading(labeller.value(value, dimension))
        unit = template.unit_for(dimension) if unit_name is None else parse_unit(unit_name)
        return self._number(name, value, unit)

    def authored(self, source: str, inline: bool = False) -> markdown.Worded:
        """An author's text, with this variant's values in it."""
        return markdown.render(source, lambda name, unit: self.read(name, unit).markup, inline)

    def _number(self, name: str, value: Expr, unit: Unit) -> Reading:
        amount = amount_in(value, unit)
        if amount is None or not inline.is_short(amount):
            if self._reads_as_formula(name):
                return Reading(inline.formula(self._template.lets[name]), _rational(value))
            is_measured = self._template.names.uses_results(Name(name))
            is_simple = amount and amount.denominator <= _LARGEST_DENOMINATOR and abs(amount) < 100
            if amount is None or is_measured or not is_simple:
                amount = rounded(approximate(value, {}) / unit.size)
                si = approximate(in_si(amount, unit), {}) if unit.pi_power else amount * unit.factor
                return Reading(inline.quantity(amount, unit.text), Fraction(si))
        return Reading(inline.quantity(amount, unit.text), _rational(value))

    def _reads_as_formula(self, name: str) -> bool:
        """`2L/3` is exact, and the figure gives L."""
        formula = self._template.lets.get(name)
        if formula is None or name not in self.disclosure.structure_names - self.disclosure.screens:
            return False
        names = names_in(formula)
        in_figure = self.disclosure.position_names - self.disclosure.secret
        is_position = self._template.dimensions[name] == LENGTH
        return bool(names) and names <= in_figure and (is_position or is_multiple(formula))

    def of(self, name: str) -> str | None:
        """The value that a figure or generated wording may show for a name, if any."""
        if name in self.disclosure.secret:
            return None
        if name in self.variant.parameters:
            return self.read(name).markup
        if name in self._template.lets and name in self.disclosure.printed:
            return self.read(name, self.disclosure.printed[name][0]).markup
        return None

    def equation(self, name: str) -> str:
        """`P = 30 kN`, or the bare symbol if its value is not to be shown."""
        symbol, value = inline.symbol(name), self.of(name)
        return symbol if value in (None, symbol) else f"{symbol} = {value}"

    def shown(self) -> dict[str, Fraction | None]:
        variant = self.variant
        shown: dict[str, Fraction | None] = {}
        for name, units in self.disclosure.printed.items():
            has_value = name in variant.parameters or name in self._template.lets
            if has_value and not (value := variant.scope().value(Name(name))).free_symbols:
                readings = [self.read(name, unit).si for unit in units]
                shown[name] = min(readings, key=lambda si: _error(si, value))
        for name in self.disclosure.supplied:
            shown[name] = _rational(variant.parameters[name].si)
        return shown


def _error(shown: Fraction | None, value: Expr) -> float:
    return 0.0 if shown is None else abs(float(shown) - approximate(value, {}))


def take_sentence(givens: list[str]) -> str:
    if not givens:
        return ""
    has_lists = any(", " in given for given in givens)
    return f"Take {'; '.join(givens) if has_lists else listed(givens)}."
