"""Methods that find one movement at a time, on the structure with its redundants released."""

from collections.abc import Sequence
from functools import cached_property, partial

from sympy import Rational

from grader.mechanics.exact.scalars import Scalar, exact
from grader.solutions.method import Method
from grader.solutions.model.loads import ModelLoad
from grader.solutions.model.redundants import Equilibrium, as_loads
from grader.solutions.model.structure import Model, Restraint
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, listed
from grader.solutions.standard_cases.cutting import pieces_of
from grader.solutions.standard_cases.lookups import UniformPiece
from grader.solutions.steps import conditions, figures, statics
from grader.solutions.steps.working import SoughtMovement

_MOST_REDUNDANTS = 4


class Released(Method):
    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        count = len(equilibrium.redundants)
        if count <= _MOST_REDUNDANTS:
            return None
        return (
            f"Statics leaves {count} reactions unknown here, and this method would have to work "
            "out the effect of each on all the others, which is too long to follow."
        )

    @property
    def redundants(self) -> list[Restraint]:
        return self.work.equilibrium.redundants

    @cached_property
    def pieces(self) -> list[UniformPiece]:
        return pieces_of(self.work)

    @property
    def is_in_table(self) -> bool:
        """Whether it is just one cantilever or simple span, on supports that do not move."""
        is_plain = not any(each.moves for each in self.model.restraints)
        return is_plain and len(self.pieces) == 1 and not (self.redundants or self.model.gaps)

    def applied(self) -> list[ModelLoad]:
        """The loads, and the redundants as if they were loads."""
        return self.model.loads + as_loads({r: self.work.reaction(r) for r in self.redundants})

    def illustrate(self, loads: Sequence[ModelLoad | Restraint], title: str) -> None:
        """The released structure under some loads."""
        kept = self.work.equilibrium.kept
        if len(self.model.bars) == 1 or (not self.model.is_frame and all(r.support for r in kept)):
            for bar in self.model.bars:
                if bar.is_level:
                    self.sheet.illustrate(
                        partial(figures.released, self.model, bar, kept, loads, title)
                    )

    def illustrate_unit_load(self, probe: SoughtMovement) -> None:
        one = exact(Rational(self.write.unit(probe.load_dimension).factor))
        self.illustrate([action.times(one) for action in probe.actions], "The unit load")

    def release(self) -> None:
        names = listed([maths.inline(self.work.reaction_name(each)) for each in self.redundants])
        self.sheet.step(
            "Release the redundants",
            Stage.FREE_BODY if not self.model.gaps else Stage.MOVEMENT,
            "Take away each redundant restraint, and apply its reaction as an unknown load. What "
            "is left is statically determinate. Each unknown must then be such that the structure "
            "moves there only as the real restraint allows.",
        )
        self.sheet.say(f"The released structure carries the loads and {names}.")
        self.illustrate([*self.model.loads, *self.redundants], "The released structure")

    def set_out(self) -> None:
        """Any step that all the movements draw on."""

    def analyse(self) -> None:
        work = self.work
        before = {each: work.reaction(each) for each in work.equilibrium.kept}
        if self.redundants:
            self.release()
        self.set_out()
        if not self.redundants:
            return
        found = {each: self.redundant_movement(each) for each in self.redundants}
        self.sheet.step(
            "Compatibility",
            Stage.MOVEMENT,
            "Set each of these movements equal to what the real restraint allows, and solve.",
        )
        for restraint, value in found.items():
            conditions.say_held(work, restraint)
            dimension, held = work.probe_of(restraint).dimension, work.held_at(restraint)
            left, right = (self.write.number(side, dimension) for side in (value, held))
            work.equations.add(left, right, value - held, dimension)
        work.equations.finish()
        statics.remaining_reactions(work, before)

    def redundant_movement(self, restraint: Restraint) -> Scalar:
        probe = self.work.probe_of(restraint)
        self.sheet.step(
            f"Find {probe.words}, in terms of the unknowns",
            Stage.MOVEMENT,
            *self.explanation(probe),
        )
        return self.shift(probe)
