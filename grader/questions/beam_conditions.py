"""Derives the boundary and continuity conditions of a beam from its structure."""

import math
from collections.abc import Iterator
from dataclasses import replace

from grader.marking.conditions.key import Asked, Condition, ConditionsKey
from grader.mechanics.model.structure import Support
from grader.mechanics.model.support_kinds import Way
from grader.mechanics.solver.analysis import Reaction
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, Dimension
from grader.notation.printing.formats import format_number, to_text
from grader.notation.tree import Name, Negation, Node, Quantity, Quotient, Sum, names_in
from grader.questions.one_beam import OneBeam, number
from grader.templates.faults import Origin, TemplateFault
from grader.variants.values import VariantValues

_WAYS: tuple[Way, ...] = ("vertical", "turn")
"""By the order of the derivative that each holds."""
_MOST_CONDITIONS = 40


class BeamConditions(OneBeam):
    def __init__(self, variant: VariantValues, asked: Asked, origin: Origin) -> None:
        super().__init__(variant)
        self.meanings: dict[str, str] = {}
        """Of the symbols that are made up here, for the student."""
        self._used: set[str] = set()
        self._sense = -1 if self.template.convention == "down" else 1
        self._solved = self.scope.analysis.members[0]
        self._beam = self._bare_key(asked)
        needed = {} if asked == "continuity" else {(c.station, c.order): c for c in self._held()}
        joined = [] if asked == "boundary" else list(self._joined())
        conditions = (*(needed[place] for place in sorted(needed)), *joined)
        if not conditions:
            why = "is one segment" if asked == "continuity" else "has no support that holds it"
            raise TemplateFault(f"this beam {why}, so it has no such conditions", origin)
        if len(conditions) > _MOST_CONDITIONS:
            message = f"this needs {len(conditions)} conditions, and may have {_MOST_CONDITIONS}"
            raise TemplateFault(message, origin)
        # Every position's symbols are offered, since the needed ones alone would be a hint.
        offered = self._used.union(
            *(names_in(formula) for at in self._beam.stations if (formula := self.formula(at)))
        )
        symbols = [name for name in self._beam.values if name in offered]
        self.key = replace(self._beam, needed=conditions, symbols=symbols)

    def place(self, station: int) -> str:
        at = self._beam.stations[station]
        return self.point(at) or f"x = {self.position(at)}"

    def _bare_key(self, asked: Asked) -> ConditionsKey:
        solved, template = self._solved, self.template
        curves = {
            name: [[sign * c for c in piece.coefficients] for piece in curve.floats({})]
            for name, curve, sign in (
                ("y", solved.deflection, self._sense),
                ("M", solved.moment, 1),
                ("V", solved.shear, 1),
            )
        }
        values = {
            name: number(self.scope.value(Name(name)))
            for name in template.dimensions
            if name in self.known and "x" not in template.names.used_by(Name(name))
        }
        usual = {"L": self.length} | {f"x_{name}": at for name, at in self.points.items()}
        if len(self.member.steps) == 1 and not {"E", "I"} <= values.keys():
            usual["EI"] = number(self.member.steps[0].EI)
        for support, reaction in zip(self.member.supports, solved.reactions, strict=True):
            if point := self.point(number(support.at)):
                usual[f"R_{point}"] = usual.get(f"R_{point}", 0) + number(reaction.force)
        values |= {n: v for n, v in usual.items() if n not in values and n not in self.points}

        def sizes(dimension: Dimension) -> list[float]:
            units = [template.unit_for(dimension), *(p.unit for p in template.parameters.values())]
            return list(dict.fromkeys(unit.size for unit in units if unit.dimension == dimension))

        stations = [0.0, *(piece.end for piece in solved.deflection.floats({}))]
        units = {"x": sizes(LENGTH), "y": sizes(LENGTH), "M": sizes(MOMENT), "V": sizes(FORCE)}
        return ConditionsKey(asked, (), stations, curves, self.points, values, [], units)

    def _station(self, at: float) -> int:
        return next(n for n, station in enumerate(self._beam.stations) if self.is_at(station, at))

    def _held(self) -> Iterator[Condition]:
        """Those of rigid supports come last, to replace those of springs in the same place."""
        pairs = list(zip(self.member.supports, self._solved.reactions, strict=True))
        for is_rigid in (False, True):
            for index, (support, reaction) in enumerate(pairs):
                for order, way in enumerate(_WAYS):
                    holds = support.holds(way) and reaction.touching
                    if holds and is_rigid == (support.flexibility(way) == 0):
                        yield self._condition(index, support, reaction, order)

    def _condition(self, index: int, support: Support, reaction: Reaction, order: int) -> Condition:
        station = self._station(number(support.at))
        at = self._beam.stations[station]
        value = self._beam.value("y", order, max(station - 1, 0), at)
        fields = next(i.fields for i in self.plan.supports if i.origin == support.origin)
        noun = f"the {support.noun} at {self.place(station)}"
        label = self.point(at) or str(index + 1)
        moved = [fields[key] for key in ("settlement", "gap", "rotation") if key in fields]
        if flexibility := number(support.flexibility(_WAYS[order])):
            force = number(reaction.moment if order else reaction.force)
            meaning = "counterclockwise couple" if order else "upward reaction"
            name = self._made(
                f"M_R{label}" if order else f"R_{label}", force, f"the {meaning} of {noun}"
            )
            stiffness = self._among(list(fields.values()), 1 / flexibility, signs=(1,))
            if stiffness is None or not names_in(stiffness):
                stiffness = self._made(f"k_{label}", 1 / flexibility, f"the stiffness of {noun}")
                self._beam.values.setdefault("k", 1 / flexibility)
                self._beam.values.setdefault("R", force)
            given: Node = Quotient(name, stiffness)
            given = Negation(given) if self._sense > 0 else given
            offset = value + self._sense * force * flexibility
            if abs(offset) > 1e-9 * max(abs(value), abs(force * flexibility)):
                level = self._among(moved, offset)
                if level is None or not names_in(level):
                    level = self._made(
                        f"s_{label}", offset, f"the signed movement of {noun} when unloaded"
                    )
                given = Sum((level, given))
            self._used |= names_in(given)
            text, does = (
                to_text(given),
                f"{'turns' if order else 'gives'} in step with its reaction",
            )
        elif not value:
            text, does = "0", f"stops the beam {'turning' if order else 'moving up or down'}"
        else:
            level = self._among(moved, value)
            self._used |= names_in(level) if level else set()
            amount = format_number(value) if order else self.amount(value, LENGTH)
            text = to_text(level) if level else amount
            if isinstance(level, Negation) and isinstance(level.operand, Quantity):
                text = f"-{to_text(level.operand)}"
            does = "turns the beam by a set angle" if order else "holds the beam at a set level"
        primes = "'" * order
        reason = f"T{noun[1:]} {does}"
        return Condition(order, station, False, f"y{primes}({self.position(at)}) = {text}", reason)

    def _among(
        self, formulas: list[Node], value: float, signs: tuple[int, ...] = (1, -1)
    ) -> Node | None:
        """Whichever has that value, or its negative."""
        for formula in (each for each in formulas if names_in(each) <= self._beam.values.keys()):
            for sign in signs:
                if math.isclose(sign * number(self.scope.value(formula)), value, rel_tol=1e-8):
                    if sign > 0:
                        return formula
                    return formula.operand if isinstance(formula, Negation) else Negation(formula)
        return None

    def _made(self, name: str, value: float, meaning: str) -> Name:
        while name in self.template.dimensions:
            name += "1"
        self._beam.values[name], self.meanings[name] = value, meaning
        return Name(name)

    def _joined(self) -> Iterator[Condition]:
        hinges = {self._station(number(at)) for at in self.member.hinges}
        for station, at in list(enumerate(self._beam.stations))[1:-1]:
            for order in range(1 if station in hinges else 2):
                primes, position = "'" * order, self.position(at)
                text = f"y{station}{primes}({position}) = y{station + 1}{primes}({position})"
                reason = (
                    f"The beam {'has no kink' if order else 'is unbroken'} at {self.place(station)}"
                )
                if station in hinges:
                    reason += ", though the hinge lets it kink"
                yield Condition(order, station, True, text, reason)
