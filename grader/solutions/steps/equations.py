"""Linear equations, written down and solved as a reader would: one unknown at a time."""

from collections.abc import Collection
from dataclasses import dataclass

from sympy import Symbol

from grader.mechanics.exact.elimination import Form, LinearSystem, add_constant, add_to
from grader.mechanics.exact.scalars import Scalar, exact
from grader.notation.dimensions import Dimension
from grader.notation.tree import Node
from grader.solutions.algebra import linear_parts, put, unknowns_in
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Sheet, listed
from grader.solutions.sheet.values import Writer


@dataclass(frozen=True, eq=False)
class _Waiting:
    number: int
    residual: Scalar


class Equations:
    def __init__(self, sheet: Sheet, write: Writer) -> None:
        self._sheet = sheet
        self._write = write
        self._known: dict[Symbol, Scalar] = {}
        self._waiting: list[_Waiting] = []
        self._count = 0
        self.held: Collection[Symbol] = ()
        """Unknowns that are carried along, and in terms of which the others are found."""

    def resolved(self, value: Scalar) -> Scalar:
        """With all that has been found put in."""
        while found := [unknown for unknown in unknowns_in(value) if unknown in self._known]:
            for unknown in found:
                value = put(value, self._known[unknown], unknown)
        return value

    def add(self, left: Node, right: Node, residual: Scalar, dimension: Dimension) -> None:
        """`residual` is the value of `left - right`."""
        residual = self.resolved(residual)
        live = self._live(residual)
        if not live:
            self._sheet.show(left, right, note="which holds already")
            return
        _, constant = linear_parts(residual, live)
        gathered = [
            self._write.number(side, dimension) for side in (residual - constant, -constant)
        ]
        if len(live) > 1:
            self._count += 1
            self._waiting.append(_Waiting(self._count, residual))
            already = right == maths.NOUGHT and left == self._write.number(residual, dimension)
            self._sheet.show(
                left, right, then=[] if already else [gathered], note=f"({self._count})"
            )
            return
        result = self._settle(live[0], residual)
        obvious = not constant or gathered[0] in (result[0], maths.negated(result[0]))
        short = len(maths.terms_of(left)) + len(maths.terms_of(right)) < 4
        if result[0] in (left, right) and gathered[0] in (result[0], maths.negated(result[0])):
            self._sheet.show(result[0], right if left == result[0] else left, result[1])
        else:
            self._sheet.show(left, right, then=[result] if obvious or short else [gathered, result])
        self._follow_up()

    def assume(self, unknown: Symbol, value: Scalar) -> None:
        """Takes as known what needs no equation, as by symmetry."""
        self._known[unknown] = value

    def finish(self) -> None:
        """Solves together whatever could not be solved alone."""
        waiting, self._waiting = self._waiting, []
        residuals = [self.resolved(each.residual) for each in waiting]
        live = sorted({u for each in residuals for u in self._live(each)}, key=lambda u: u.name)
        if not live:
            return
        system = LinearSystem()
        forms = {unknown: system.unknown() for unknown in live}
        for residual in residuals:
            parts, constant = linear_parts(residual, self._live(residual))
            form: Form = {}
            add_constant(form, constant)
            for unknown, coefficient in parts.items():
                add_to(form, forms[unknown], coefficient)
            system.require_zero(form)
        system.finish()
        numbers = [f"({each.number})" for each in waiting]
        which = listed(numbers) if len(numbers) < 6 else "the numbered equations"
        self._sheet.say(f"Solve {which} together:")
        for unknown, form in forms.items():
            self._known[unknown] = system.value(form)
            free = "" if system.settles(form) else "taken so, since it causes no bending"
            self._sheet.show(*self.result(unknown), note=free)

    def result(self, unknown: Symbol) -> list[Node]:
        write = self._write
        value = self.resolved(exact(unknown))
        return [write.name_of(unknown), write.quantity(value, write.dimension_of(unknown))]

    def _live(self, residual: Scalar) -> list[Symbol]:
        return [unknown for unknown in unknowns_in(residual) if unknown not in self.held]

    def _settle(self, unknown: Symbol, residual: Scalar) -> list[Node]:
        parts, constant = linear_parts(residual, [unknown])
        self._known[unknown] = -constant / parts[unknown]
        return self.result(unknown)

    def _follow_up(self) -> None:
        for each in self._waiting:
            residual = self.resolved(each.residual)
            if len(live := self._live(residual)) == 1:
                self._waiting.remove(each)
                self._sheet.say(f"Equation ({each.number}) now gives")
                self._sheet.show(*self._settle(live[0], residual))
                self._follow_up()
                return
