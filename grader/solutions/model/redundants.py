"""The reactions that statics can find, and the redundants that are left over."""

from collections.abc import Mapping

from grader.mechanics.exact.elimination import Form, LinearSystem, add_constant, add_to
from grader.mechanics.exact.scalars import Scalar
from grader.solutions.model.loads import Loading, ModelLoad, moment, shear, tension
from grader.solutions.model.structure import Model, Restraint


class Equilibrium:
    """Without its redundants, the structure is stable and statically determinate."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._columns = {each: self._imbalance(each.actions) for each in model.restraints}
        self.kept: list[Restraint] = []
        system = LinearSystem()
        rows = [system.unknown() for _ in self._imbalance([])]
        for restraint in sorted(model.restraints, key=self._reluctance):
            column: Form = {}
            for row, entry in zip(rows, self._columns[restraint], strict=True):
                add_to(column, row, entry)
            if system.reduced(column):
                system.require_zero(column)
                self.kept.append(restraint)
        self.redundants = [each for each in model.restraints if each not in self.kept]

    def _reluctance(self, restraint: Restraint) -> tuple[bool, int, int]:
        """Keeps a wall, or else the outer supports: what is left is then a beam of the tables."""
        support = restraint.support
        if support is None:
            is_contact = not any(
                other.way == "turn" and other.support is None and other.spot.is_at(restraint.spot)
                for other in self._model.restraints
            )
            return False, 4 if is_contact else 1, 0
        places = [
            other.spot.place
            for other in self._model.restraints
            if other.spot.bar == restraint.spot.bar and other.support and not other.flexibility
        ]
        if support.is_built_in:
            return False, 0, 0
        if restraint.flexibility:
            return restraint.has_gap, 3, 0
        is_outer = restraint.spot.place in (min(places), max(places))
        return restraint.has_gap, 2, 0 if is_outer and support.holds("vertical") else 1

    def _imbalance(self, loading: Loading) -> list[Scalar]:
        sums = []
        for bar in self._model.bars:
            beyond = bar.end.after
            sums += [shear(loading, beyond), moment(loading, beyond)]
            sums += [moment(loading, hinge) for hinge in bar.hinges]
            if self._model.is_frame:
                sums.append(tension(loading, beyond))
        return sums

    def reactions(self, loading: Loading) -> dict[Restraint, Scalar]:
        """Of the structure without its redundants."""
        system = LinearSystem()
        unknowns = {each: system.unknown() for each in self.kept}
        for row, constant in enumerate(self._imbalance(loading)):
            form: Form = {}
            add_constant(form, constant)
            for restraint, unknown in unknowns.items():
                add_to(form, unknown, self._columns[restraint][row])
            system.require_zero(form)
        system.finish()
        return {restraint: system.value(unknown) for restraint, unknown in unknowns.items()}


def as_loads(reactions: Mapping[Restraint, Scalar]) -> list[ModelLoad]:
    return [action.times(size) for each, size in reactions.items() for action in each.actions]
