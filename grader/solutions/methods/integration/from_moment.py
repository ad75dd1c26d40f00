"""Double integration of the bending moment, one segment at a time."""

from grader.notation.dimensions import MOMENT
from grader.solutions.methods.integration.terms_and_conditions import (
    Integrating,
    Y,
    powers_of,
    too_many_segments,
)
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Bar, Model
from grader.solutions.model.symmetry import symmetry_of
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage


class Integration(Integrating):
    title = "Double integration"
    plan = (
        "Write the bending moment as a function of position, and integrate it twice to get the "
        "slope and the deflection. The supports then fix the constants of integration."
    )

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        return too_many_segments(model, constants=2)

    def analyse(self) -> None:
        bars = self.model.bars
        for bar in bars:
            self._bend(bar)
        is_pieced = any(len(bar.segments) > 1 for bar in bars)
        joins = " Where two segments meet, the beam neither breaks nor kinks." * is_pieced
        self.open_conditions(joins)
        self.hold_and_join(symmetry_of(self.model))
        self.work.equations.finish()

    def _bend(self, bar: Bar) -> None:
        work, moments = self.work, self.write_moments(bar.start.bar)
        self.sheet.step(
            f"Integrate twice{work.on(bar)}",
            Stage.MOVEMENT,
            "The first integration gives the slope and the second the deflection. Each brings a "
            "constant of its own.",
            self.bending_law(),
        )
        for index, (ends, moment) in enumerate(zip(bar.segments, moments, strict=True)):
            spot = work.anywhere(*ends)
            self.introduce_segment(bar, index)
            curvature = powers_of(self.curvature(moment, spot))
            self.sheet.show(work.with_rigidity(maths.primed(Y, 2)), self.written(curvature, MOMENT))
            self.integrate_curvature(spot.bar, index, curvature)
