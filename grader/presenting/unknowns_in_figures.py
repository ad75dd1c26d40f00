"""Values at which a figure draws the unknowns, so that no answer can be measured from it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from sympy import Expr, Rational

from grader.figures.annotation import positions_on
from grader.figures.placement import least_schematic_share
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.solver.segments import MemberLayout
from grader.notation import tree
from grader.notation.dimensions import LENGTH, PURE
from grader.templates.parameters import in_si
from grader.variants.scope import Scope
from grader.wording.disclosure import disclosure_of

_CLEAR = 0.1
"""The share of a structure's length by which a position is drawn out of its true place."""
_GRAIN = 0.02
_ROOMY = 0.4
_SAME = 1e-9
_MOST_OPTIONS = 40
_SIZE_FACTORS = (1.6, 0.6, 2.6, 0.3, 0.1)
_FACTORS = (*(k / 23 for k in range(1, 23)), *(1.2**k for k in range(1, 20)))
_FINE_FACTORS = (*(k / 211 for k in range(1, 211)), *(1.3**k for k in range(-40, 41)))

_Places = list[list[float]]
"""Each member's positions, as shares of the longest member."""


def stand_ins(scope: Scope) -> dict[str, Expr]:
    """In SI, for each unknown that the structure uses. `scope` has the variant's own values.

    A position keeps its true order among the others, which a student needs to write an equation.
    But for that, a drawn value has no effect on its stand-in.
    """
    disclosure = disclosure_of(scope.template)
    if not disclosure.unknowns:
        return {}
    chooser = _Chooser(scope)
    for name in sorted(disclosure.unknowns - disclosure.unknown_positions):
        chooser.choose_size(name)
    positions = sorted(disclosure.unknown_positions)
    # With several, the first is chosen again once the others have left their true places.
    for name in positions * min(len(positions), 2):
        chooser.choose_position(name)
    return {name: _exact(value) for name, value in chooser.chosen.items()}


def _exact(value: float) -> Expr:
    return Rational(f"{value:.15g}")


class _Chooser:
    def __init__(self, scope: Scope) -> None:
        self._template = scope.template
        self._disclosure = disclosure_of(scope.template)
        self._scope = scope
        self._sample = scope.at(scope.region.typical)
        self._roots = {name: list(self._solved(name)) for name in self._disclosure.unknowns}
        self._true = {name: roots[0] for name, roots in self._roots.items() if roots}
        if not self._is_sound(self._true):
            self._true = {}
        self.chosen: dict[str, float] = {}

    def choose_size(self, name: str) -> None:
        usual, answers = self._usual(name), self._answers(name)
        sizes = [usual * factor for factor in _SIZE_FACTORS]
        if len(answers) == 1:
            sizes.sort(key=lambda size: abs(size - answers[0]) < 0.2 * size)
        self._take_first_sound(name, sizes)

    def choose_position(self, name: str) -> None:
        true = self._places(self._true)
        if true is None:
            return
        answers = [self._places({**self._true, name: each}) for each in self._answers(name)]
        conditions = [each for each in self._template.requirements if not each.uses_results]
        usual, merits = self._usual(name), {}
        for factors in (_FACTORS, _FINE_FACTORS):
            for value in (usual * factor for factor in factors):
                values = {**self._true, **self.chosen, name: value}
                places = self._places(values)
                if places is None or not all(map(_in_order, places, true)):
                    continue
                alone = self._places({**self._true, name: value}) if self.chosen else places
                apart = [_apart(alone or places, each) for each in answers if each]
                gaps = [gap for member in places for gap in _gaps(member)]
                # First no two points together, then far from the answer, allowed, and roomy.
                merits[value] = (
                    len(gaps),
                    int(min([_CLEAR, *apart]) / _GRAIN + _SAME),
                    self._with(values).meets_all(conditions),
                    round(min([_ROOMY, *gaps]), 6),
                )
            if merits:
                break
        self._take_first_sound(name, sorted(merits, key=merits.__getitem__, reverse=True))

    def _take_first_sound(self, name: str, values: Sequence[float]) -> None:
        for value in values:
            if self._is_sound({**self._true, **self.chosen, name: value}):
                self.chosen[name] = value
                return

    def _solved(self, name: str) -> Iterator[float]:
        for call in self._disclosure.solves.get(name, ()):
            try:
                yield approximate(self._scope.value(call), self._scope.region.typical)
            except MechanicsError:
                # It has a value only in the symbols of its own question.
                continue

    def _answers(self, name: str) -> list[float]:
        """All that a drawn parameter could be, since to avoid its one value would hint at it."""
        parameter = self._template.parameters.get(name)
        if self._roots[name]:
            return self._roots[name]
        if parameter is None or not parameter.count:
            return [approximate(self._sample.value(tree.Name(name)), {})]
        indices = range(0, parameter.count, 1 + parameter.count // _MOST_OPTIONS)
        return [approximate(parameter.option(index).si, {}) for index in indices]

    def _usual(self, name: str) -> float:
        """The greatest of the structure's known values of the same kind, or else a likely size."""
        template, dimension = self._template, self._template.dimensions[name]
        formulas = [formula for beam in template.beams for formula in beam.formulas()]
        unfolded = (f for each in formulas for f in template.names.unfolded(each, {name}))
        known = []
        for part in {part for formula in unfolded for part in tree.walk(formula)}:
            match part:
                case tree.Quantity(value, unit) if unit.dimension == dimension:
                    known.append(in_si(value, unit))
                case tree.Name(other) if other in template.parameters.keys() - self._roots.keys():
                    if template.dimensions[other] == dimension:
                        known.append(self._sample.values[other])
        greatest = max((abs(approximate(value, {})) for value in known), default=0.0)
        if dimension == PURE or greatest:
            return 1.0 if dimension == PURE else greatest
        parameter = template.parameters.get(name)
        if parameter and parameter.count:
            return abs(approximate(parameter.option(parameter.count - 1).si, {})) or 1.0
        return 1.0 if dimension == LENGTH else template.unit_for(dimension).size

    def _with(self, values: Mapping[str, float]) -> Scope:
        numbers = {name: _exact(value) for name, value in values.items()}
        return replace(self._sample, values={**self._sample.values, **numbers})

    def _places(self, values: Mapping[str, float]) -> _Places | None:
        try:
            structure = self._with(values).structure
        except MechanicsError:
            return None
        longest = max(approximate(member.length, {}) for member in structure.members)
        if not longest > 0:
            return None
        return [
            [approximate(at, {}) / longest for at in positions_on(structure, index)]
            for index in range(len(structure.members))
        ]

    def _is_sound(self, values: Mapping[str, float]) -> bool:
        places = self._places(values)
        if places is None or any(min(p) < -_SAME or max(p) > p[1] + _SAME for p in places):
            return False
        structure = self._with(values).structure
        try:
            for index in range(len(structure.members)):
                MemberLayout(structure, index, Region())
        except MechanicsError:
            return False
        return True


def _in_order(places: list[float], true: list[float]) -> bool:
    """Two that truly coincide may come either way round, as their meeting could be the answer."""
    pairs = sorted(zip((round(at, 9) for at in true), places, strict=True))
    return all(
        before == after or first < second - _SAME
        for (before, first), (after, second) in pairwise(pairs)
    )


def _gaps(places: list[float]) -> list[float]:
    return [end - start for start, end in pairwise(sorted(places)) if end - start > _SAME]


def _as_drawn(places: list[float]) -> list[float]:
    """Roughly where they come on the page, once tight gaps are opened up."""
    stations = sorted({round(at, 9) for at in places})
    least = least_schematic_share(len(stations)) * stations[-1]
    ends = list(accumulate((max(b - a, least) for a, b in pairwise(stations)), initial=0.0))
    drawn = dict(zip(stations, ends, strict=True))
    return [drawn[round(at, 9)] * stations[-1] / (ends[-1] or 1) for at in places]


def _apart(places: _Places, true: _Places) -> float:
    """How far the position that moves most is from its true place."""
    return min(
        max(abs(a - b) for pair in zip(each, true, strict=True) for a, b in zip(*pair, strict=True))
        for each in (places, list(map(_as_drawn, places)))
    )
