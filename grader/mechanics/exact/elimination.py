"""Sparse Gaussian elimination, an equation at a time.

Each equation removes the oldest unknown in it. Along a beam only two or three unknowns are then
alive at once, so the work grows with the number of spans and not with its cube.
"""

from grader.mechanics.exact.scalars import ONE, ZERO, Scalar

Form = dict[int, Scalar]
"""A linear form: each unknown's coefficient, none of them zero."""

CONSTANT = 0


def add_to(form: Form, other: Form, factor: Scalar = ONE) -> None:
    if not factor:
        return
    for unknown, coefficient in other.items():
        total = coefficient * factor
        if unknown in form:
            total = total + form[unknown]
        if total:
            form[unknown] = total
        else:
            del form[unknown]


def add_constant(form: Form, value: Scalar) -> None:
    add_to(form, {CONSTANT: ONE}, value)


class LinearSystem:
    def __init__(self) -> None:
        self._count = 0
        self._eliminated: dict[int, Form] = {}
        self.consistent = True

    def unknown(self) -> Form:
        self._count += 1
        return {self._count: ONE}

    def reduced(self, form: Form) -> Form:
        """The same form, in the unknowns that are still alive."""
        result = dict(form)
        while dead := [unknown for unknown in result if unknown in self._eliminated]:
            unknown = min(dead)
            add_to(result, self._eliminated[unknown], result.pop(unknown))
        return result

    def require_zero(self, form: Form) -> None:
        equation = self.reduced(form)
        pivot = min((unknown for unknown in equation if unknown != CONSTANT), default=None)
        if pivot is None:
            self.consistent = self.consistent and not equation
            return
        scale = -ONE / equation.pop(pivot)
        self._eliminated[pivot] = {unknown: c * scale for unknown, c in equation.items()}

    def finish(self) -> None:
        """Substitutes back, so that values can be read off."""
        for unknown in reversed(self._eliminated):
            self._eliminated[unknown] = self.reduced(self._eliminated[unknown])

    @property
    def determined(self) -> bool:
        return len(self._eliminated) == self._count

    def settles(self, form: Form) -> bool:
        return self.reduced(form).keys() <= {CONSTANT}

    def value(self, form: Form) -> Scalar:
        """After `finish`. An unknown that no equation settles is taken as zero."""
        total = form.get(CONSTANT, ZERO)
        for unknown, coefficient in form.items():
            if unknown in self._eliminated:
                total = total + coefficient * self._eliminated[unknown].get(CONSTANT, ZERO)
        return total
