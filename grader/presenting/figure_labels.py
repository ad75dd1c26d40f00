"""Labels a variant's structure with the formulas, names and units that its author wrote."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from sympy import Expr, pi

from grader.figures import inline
from grader.figures.annotation import annotate, positions_on
from grader.figures.labeller import STAND_IN_TURN, Directed, Labeller, slant_in_degrees
from grader.figures.lettering import literal, plain
from grader.figures.scene import DrawnMember, Scene, Slant
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Couple, Distributed, Force, Origin, Polar, Structure
from grader.mechanics.solver.segments import MemberLayout
from grader.notation import tree
from grader.notation.dimensions import LENGTH, RIGIDITY, Dimension
from grader.notation.tree import Node, names_in
from grader.notation.units.spelling import fine_length
from grader.presenting.unknowns_in_figures import stand_ins
from grader.questions.variant import Variant
from grader.results.table import RESULTS, result_calls
from grader.templates.structure import BeamPlan, ItemPlan
from grader.wording.disclosure import Disclosure, is_multiple, with_letters
from grader.wording.givens import Givens, amount_in

_SIGNS = {"up": 1, "counterclockwise": 1, "down": -1, "clockwise": -1}
_SIDEWAYS = {"right": 1, "left": -1}


def scene_of(variant: Variant, givens: Givens) -> Scene | None:
    sample = variant.sample_structure
    if sample is None:
        return None
    _check_positions(sample)
    disclosure = givens.disclosure
    symbols = set(disclosure.by_symbol)
    if not _has_short_lengths(variant, sample):
        symbols |= disclosure.position_names
    # Any other `let` is written out in a dimension, and labels do not come from this structure.
    kept = symbols - (variant.template.lets.keys() - disclosure.position_names)
    try:
        structure = variant.scope(kept).structure
    except MechanicsError:
        # With symbols, something like `min(a, b)` may be open; the numbers settle it.
        structure = variant.scope(kept & disclosure.secret).structure
    labeller = AuthorLabeller(variant, givens, symbols)
    if drawn_at := stand_ins(variant.scope()):
        numbers = variant.sample_scope
        sample = replace(numbers, values={**numbers.values, **drawn_at}).structure
    scene = annotate(structure, sample, labeller)
    beams = zip(scene.bars, variant.template.beams, strict=True)
    return replace(
        scene,
        bars=tuple(_without_unknown_warmth(bar, beam, disclosure) for bar, beam in beams),
        givens=tuple(caption_givens(variant, givens, labeller.symbols)),
        has_stand_ins=bool(disclosure.unknown_positions) or _compares_unknowns(disclosure),
    )


def _is_unknown(item: ItemPlan, disclosure: Disclosure, *keys: str) -> bool:
    used_by = disclosure.template.names.used_by
    return any(
        used_by(item.fields[key]) & disclosure.unknowns for key in keys if key in item.fields
    )


def _compares_unknowns(disclosure: Disclosure) -> bool:
    """Whether an unknown load's height, or a step's depth, stands beside another's.

    An unknown angle always stands beside the true right angle of the page.
    """
    beams = disclosure.template.beams
    spreads = [load for beam in beams for load in beam.loads if load.kind == "distributed"]
    steps = [step for beam in beams if len(beam.steps) > 1 for step in beam.steps]
    if len(spreads) == 1 and not isinstance(
        spreads[0].fields.get("ramp_end"), tree.Name | tree.Quantity
    ):
        spreads = []
    keys = ("up", "down", "ramp_end", "value")
    is_angle = any(_is_unknown(load, disclosure, "angle") for beam in beams for load in beam.loads)
    return is_angle or any(_is_unknown(item, disclosure, *keys) for item in spreads + steps)


def _without_unknown_warmth(
    bar: DrawnMember, beam: BeamPlan, disclosure: Disclosure
) -> DrawnMember:
    """Red and blue would tell the sign of a change in temperature that is to be found."""
    thermal = (load for load in beam.loads if load.kind == "thermal")
    heatings = (
        replace(mark, warmer_on_top=None)
        if _is_unknown(load, disclosure, "top", "bottom")
        else mark
        for mark, load in zip(bar.heatings, thermal, strict=True)
    )
    supports = (
        replace(mark, warmth=0) if _is_unknown(support, disclosure, "temperature_change") else mark
        for mark, support in zip(bar.supports, beam.supports, strict=True)
    )
    return replace(bar, heatings=tuple(heatings), supports=tuple(supports))


def _check_positions(sample: Structure) -> None:
    """No question need touch a load or a point that is off the beam, but the figure must."""
    for index, member in enumerate(sample.members):
        for name, at in member.points.items():
            if not -1e-12 <= approximate(at / member.length, {}) <= 1 + 1e-12:
                message = f"the point {name} is off the beam"
                raise MechanicsError(message, (*member.origin, "points", name))
        MemberLayout(sample, index, Region())


def _has_short_lengths(variant: Variant, sample: Structure) -> bool:
    unit = variant.template.unit_for(LENGTH)
    positions = {at for index in range(len(sample.members)) for at in positions_on(sample, index)}
    amounts = (amount_in(position, unit) for position in positions)
    return all(amount is not None and inline.is_short(amount) for amount in amounts)


def caption_givens(variant: Variant, givens: Givens, symbols: set[str]) -> list[str]:
    disclosure, template = givens.disclosure, variant.template
    items = []
    for name in disclosure.definitions:
        symbol, formula = inline.symbol(name), inline.formula(with_letters(template.lets[name]))
        if plain(symbol) != plain(formula):
            items.append(f"{symbol} = {formula}")
    formulas = (f for each in template.structure_formulas() for f in template.names.unfolded(each))
    for name in dict.fromkeys(call.function for each in formulas for call in result_calls(each)):
        items.append(f"${RESULTS[name].letter}$ as the {RESULTS[name].noun} of the cross-section")
    for table, columns in disclosure.rows.items():
        properties = ", ".join(map(givens.equation, columns))
        label = variant.labels[table]
        # `brass` and `W12x26` speak for themselves; `2` needs to be `grade 2`.
        if len(label) < 3 or not any(map(str.isalpha, label)):
            label = f"{table.replace('_', ' ')} {label}"
        items.append(f"{literal(label)}: {properties}")
    in_rows = {name for columns in disclosure.rows.values() for name in columns}
    for name in template.dimensions:
        # What lies behind a `let` has no label to stand in for it, unless the author prints it.
        is_named = name in symbols or name in disclosure.behind_lets - disclosure.printed.keys()
        is_listed = name in disclosure.structure_names and is_named and name not in in_rows
        if is_listed and givens.equation(name) != inline.symbol(name):
            items.append(givens.equation(name))
    return items


class AuthorLabeller(Labeller):
    def __init__(self, variant: Variant, givens: Givens, symbols: set[str]) -> None:
        template = variant.template
        super().__init__(template.unit_for, template.dimensions, exact=True)
        self._variant = variant
        self._givens = givens
        self.symbols = symbols
        """Grows by any name that a label turns out to need."""
        self._has_steps = any(len(beam.steps) > 1 for beam in template.beams)
        self._fields: dict[Origin, dict[str, Node]] = {}
        self._formulas: dict[Origin, Node] = {}
        for beam in template.beams:
            if beam.EA is not None:
                self._formulas[(*beam.origin, "EA")] = beam.EA
            self._formulas |= {step.origin: step.fields["value"] for step in beam.steps}
            for item in (*beam.supports, *beam.loads):
                self._fields[item.origin] = item.fields
                self._formulas |= {(*item.origin, key): f for key, f in item.fields.items()}

    def value(self, value: Expr, dimension: Dimension, origin: Origin = ()) -> str:
        formula = self._formulas.get(origin)
        if isinstance(formula, tree.Name) and dimension == RIGIDITY and self._has_steps:
            # There is little room under a step, so the caption has the value.
            self.symbols.add(formula.name)
            return inline.formula(self._givens.disclosure.as_labelled(formula))
        if formula is not None:
            return self.written(formula)
        return super().value(value, dimension)

    def length(self, value: Expr) -> str:
        if value.is_Symbol:
            return self._givens.equation(value.name)
        if value.is_Rational and value != 0:
            unit = self.unit_for(LENGTH)
            # Seven inches on a span in feet is not 7/12 ft.
            for each in (unit, fine_length(unit)):
                amount = amount_in(value, each)
                if amount is not None and inline.is_short(amount):
                    return inline.quantity(amount, each.text)
        return super().length(value)

    def lacks_value(self, position: Expr) -> bool:
        return any(self._givens.of(symbol.name) is None for symbol in position.free_symbols)

    def point_load(self, load: Force | Couple, size: float) -> Directed:
        return self._directed(load.origin)

    def spread(self, load: Distributed, is_ramp: bool, size: float) -> Directed:
        return self._directed(load.origin)

    def horizontal_load(self, load: Force, size: float) -> Directed:
        return self._directed(load.origin, _SIDEWAYS)

    def slant(self, polar: Polar, origin: Origin, degrees: float) -> Slant:
        """`180 deg + theta` is marked as theta from the leftward horizontal."""
        formula = self._givens.disclosure.as_labelled(self._fields[origin]["angle"])
        if not names_in(formula) & self.symbols:
            return slant_in_degrees(degrees)
        base, scope = 0, self._variant.scope()
        if isinstance(formula, tree.Sum) and len(formula.terms) == 2:
            constant, rest = sorted(formula.terms, key=lambda term: bool(names_in(term)))
            if not names_in(constant) and (quarters := scope.value(constant) * 2 / pi).is_Integer:
                base, formula = 90 * int(quarters), rest
        sign, turn = 1, degrees - base
        if isinstance(formula, tree.Negation):
            sign, formula = -1, formula.operand
        if any(self._givens.of(name) is None for name in names_in(formula)):
            turn = sign * STAND_IN_TURN
        elif math.isclose(turn, 0, abs_tol=1e-9):
            return slant_in_degrees(degrees)
        label = self.written(formula if turn * sign > 0 else tree.Negation(formula))
        return Slant(base % 360, turn, label)

    def _directed(self, origin: Origin, signs: Mapping[str, int] = _SIGNS) -> Directed:
        fields = self._fields[origin]
        key = next(key for key in fields if key in signs)
        labels = [self.written(fields[name]) for name in (key, "ramp_end") if name in fields]
        labels = list(dict.fromkeys(labels))
        if all(label == "0" or (label[0] == "−" and "$" not in label) for label in labels):
            return Directed(tuple(label.removeprefix("−") for label in labels), -signs[key])
        return Directed(tuple(labels), signs[key])

    def written(self, formula: Node) -> str:
        formula = self._givens.disclosure.as_labelled(formula)
        names = names_in(formula)
        if not names & self.symbols and is_multiple(formula):
            quantity = self._as_quantity(formula)
            if quantity is not None:
                return quantity
        self.symbols |= names
        if isinstance(formula, tree.Name):
            return self._givens.equation(formula.name)
        return inline.formula(formula)

    def _as_quantity(self, formula: Node) -> str | None:
        """A multiple of one parameter or literal, worked out if that can be done exactly."""
        units = []
        for part in tree.walk(formula):
            if isinstance(part, tree.Quantity):
                units.append(part.unit)
            elif isinstance(part, tree.Name) and part.name in self._variant.parameters:
                units.append(self._variant.parameters[part.name].measure)
            elif isinstance(part, tree.Name):
                return self._givens.of(part.name) if part is formula else None
        if not units:
            return None
        amount = amount_in(self._variant.scope().value(formula), units[0])
        if amount == Fraction(0):
            return "0"
        is_written = isinstance(formula, tree.Name | tree.Quantity)
        if amount is None or not (is_written or inline.is_short(amount)):
            return None
        return inline.quantity(amount, units[0].text)
