"""A sum of contributions, written down one at a time."""

from __future__ import annotations

from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.notation.dimensions import Dimension
from grader.notation.tree import Name, Node
from grader.solutions.algebra import area_under, is_polynomial_in_x, primitive
from grader.solutions.model.loads import Spot
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import equation
from grader.solutions.steps.working import Working


class Shares:
    def __init__(
        self, work: Working, name: Node, dimension: Dimension, is_movement: bool = True
    ) -> None:
        """The shares of a movement are EI times it."""
        self._work = work
        self._name = name
        self._is_movement = is_movement
        self.dimension = dimension
        self._values: list[Scalar] = []

    def __len__(self) -> int:
        return len(self._values)

    def _label(self, name: Node) -> Node:
        return self._work.with_rigidity(name) if self._is_movement else name

    def _written(self, value: Scalar) -> Node:
        write = self._work.write
        if is_polynomial_in_x(value) and not write.vocabulary.exact:
            return write.polynomial(value, self.dimension)
        return write.quantity(value, self.dimension)

    def add(self, value: Scalar, *sides: Node) -> None:
        """`sides` are the working that leads to the value."""
        self._values.append(value)
        number, result = len(self), self._written(value)

        def line() -> str:
            # Only once all are in is it known whether there are several, which need numbers.
            name = maths.numbered(self._name, number) if len(self) > 1 else self._name
            return equation(self._label(name), *sides, result)

        self._work.sheet.add(line)

    def add_integral(self, body: Node, value: Scalar, ends: tuple[Spot, Spot], cut: Spot) -> None:
        """Of a polynomial in the variable of `cut`, which is written as `body`."""
        write, variable = self._work.write, cut.variable
        assert variable is not None
        limits = write.length(ends[0].at), write.length(ends[1].at)
        integrated = write.polynomial(primitive(value, variable), self.dimension, variable)
        self.add(
            area_under(value, ends[0].at, ends[1].at, variable),
            maths.integral(body, Name(variable.name), limits),
            maths.between_limits(integrated, limits),
        )

    def total(self) -> Scalar:
        write, sheet, value = self._work.write, self._work.sheet, sum(self._values, ZERO)
        if len(self) > 1:
            sheet.say("Add these:")
        if len(self) != 1:
            terms = maths.total(
                self._written(each)
                if write.has_symbols(each)
                else write.number(each, self.dimension)
                for each in self._values
            )
            sheet.show(self._label(self._name), terms, self._written(value))
        return value
