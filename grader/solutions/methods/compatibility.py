"""The method of compatibility: flexibility coefficients, and one equation for each redundant."""

from grader.mechanics.exact.scalars import Scalar
from grader.notation.tree import Node
from grader.solutions.methods.superposition import Superposition
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Model, Restraint
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage
from grader.solutions.standard_cases.contributions import Contributions
from grader.solutions.standard_cases.cutting import balanced


class Compatibility(Superposition):
    """Once the redundants are known, any other movement is a superposition."""

    title = "Compatibility"
    plan = (
        "Statics cannot find every reaction here. Release the redundant ones, find how far the "
        "released structure moves at each under the loads and under a unit value of each "
        "redundant, and choose the redundants so that it fits its supports again."
    )

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        if not equilibrium.redundants and not model.clear:
            return "Statics alone finds every reaction here, so there is no redundant to release."
        return super().obstacle(model, equilibrium)

    def set_out(self) -> None:
        if self.redundants:
            self.say_pieces()
        else:
            super().set_out()

    def redundant_movement(self, restraint: Restraint) -> Scalar:
        work, write, probe = self.work, self.write, self.work.probe_of(restraint)
        row = self.redundants.index(restraint) + 1
        free = maths.letter("δ", row, 0)
        self.sheet.step(
            f"Find {probe.words} from the loads alone",
            Stage.MOVEMENT,
            "With no redundant acting, add the standard cases for the released structure.",
        )
        if row == 1:
            self.illustrate(self.model.loads, "The released structure under the loads alone")
        self.sheet.say(f"Call this movement {maths.inline(free)}.")
        tally = Contributions(work, probe, name=free)
        for load in self.model.loads:
            tally.add_case(self.pieces, balanced(work, [load]))
        tally.add_settlements()
        value = tally.shares.total()
        letters: list[Node] = [free]
        terms = [write.number(value, probe.dimension)]
        self.sheet.step(
            f"Find {probe.words} from a unit redundant",
            Stage.MOVEMENT,
            "Now load the released structure with nothing but a unit value of one redundant. The "
            "movement is a flexibility coefficient, and the real redundant causes that many times "
            "as much.",
        )
        for column, other in enumerate(self.redundants, start=1):
            name, flexibility = work.reaction_name(other), maths.letter("f", row, column)
            self.sheet.say(
                f"Let {maths.inline(flexibility)} be the movement with "
                f"{maths.inline(name, maths.UNITY)}."
            )
            if row == 1:
                self.illustrate([other], "The released structure under one redundant")
            unit = Contributions(work, probe, other.dimension, flexibility)
            unit.add_case(self.pieces, balanced(work, other.actions, other.dimension))
            share = unit.shares.total() * work.unknowns[other]
            letters.append(maths.product(flexibility, name))
            terms.append(write.number(share, probe.dimension))
            value += share
        self.sheet.say("The loads and the redundants together give")
        scaled = [work.with_rigidity(probe.name), maths.total(terms)]
        self.sheet.show(probe.name, maths.total(letters), then=[scaled])
        return value
