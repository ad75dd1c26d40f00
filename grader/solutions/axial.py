"""Works out horizontal reactions, axial forces and horizontal movements.

Along level beams they have nothing to do with bending, so need no method. In a frame the method
finds them with its other reactions and movements.
"""

from functools import cached_property

from sympy import Expr

from grader.mechanics.curves.curve import Curve, Side
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import FORCE, LENGTH
from grader.notation.tree import Node
from grader.solutions.algebra import coefficients
from grader.solutions.method import Method
from grader.solutions.model.loads import Loading, Spot, resultant, within
from grader.solutions.model.redundants import as_loads
from grader.solutions.model.structure import Restraint
from grader.solutions.model.thrust_paths import ThrustPaths
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation
from grader.solutions.steps import statics
from grader.solutions.steps.equations import Equations
from grader.solutions.steps.horizontal_loads import (
    STRETCH,
    keep_length,
    lengthening,
    resolve_forces,
)

TITLE = "Forces along the beam"
PLAN = (
    "Horizontal forces stretch or squeeze a level beam, and do not bend it. Balance them by "
    "themselves, then cut the beam wherever the axial force is wanted."
)
_CUT = (
    "Cut the member at the section and keep one side. The axial force balances all that acts "
    "along the member on that side. Tension is positive: it pulls away from the cut."
)


class AxialWorking:
    def __init__(self, method: Method) -> None:
        self._method = method
        self._work = method.work
        self._model = method.model
        self._sheet = method.sheet

    @cached_property
    def _paths(self) -> ThrustPaths:
        return ThrustPaths(self._model)

    @cached_property
    def _thrusts(self) -> dict[Restraint, Scalar]:
        """Writes the steps that find them."""
        work, model, sheet = self._work, self._model, self._sheet
        if model.is_frame:
            self._method.find_reactions()
            return {each: work.reaction(each) for each in model.thrusts}
        resolve_forces(work)
        sheet.step(
            "Horizontal equilibrium",
            Stage.STATICS,
            "Pins, fixed ends and guided ends hold the beam horizontally, and other supports do "
            "not. Draw each unknown horizontal reaction to the right, and balance the forces.",
            equation(maths.summed(maths.letter("F", "x")), maths.NOUGHT),
        )
        unknowns = {r: work.write.unknown(work.reaction_name(r), FORCE) for r in model.thrusts}
        loading, equations = [*as_loads(unknowns), *model.pushes], Equations(sheet, work.write)
        for bar in model.bars:
            if forces := within(loading, bar.start.before, bar.end.after, "along"):
                sheet.say(f"Forces{work.on(bar)}, rightward positive:")
                residual = sum(map(resultant, forces), ZERO)
                equations.add(statics.force_sum(work, forces), maths.NOUGHT, residual, FORCE)
        for loop in self._paths.loops:
            keep_length(work, loop, loading, equations)
        equations.finish()
        return {each: equations.resolved(unknown) for each, unknown in unknowns.items()}

    def _loading(self) -> Loading:
        thrusts = self._thrusts
        if self._model.is_frame:
            return self._work.loading()
        return [*as_loads(thrusts), *self._model.pushes]

    def reaction(self, spot: Spot) -> tuple[Node, Scalar]:
        here = {r: size for r, size in self._thrusts.items() if r.support and r.spot.is_at(spot)}
        if not here:
            self._sheet.say(f"The support {self._work.where(spot)} does not hold horizontally.")
            return maths.letter("H", spot.name), ZERO
        return maths.total(map(self._work.reaction_name, here)), sum(here.values(), ZERO)

    def force(self, spot: Spot, side: Side | None) -> tuple[Node, Scalar]:
        loading, bar = self._loading(), self._model.bars[spot.bar]
        at_start, at_end = spot.is_at(bar.start), spot.is_at(bar.end)
        cut = spot.after if at_start or (side == "right" and not at_end) else spot.before
        named = cut if side and not (at_start or at_end) else spot
        self._sheet.step(f"Axial force {self._work.where(named)}", Stage.STATICS, _CUT)
        return self._work.name("tension", named), self._at_cut(loading, cut, named)

    def force_function(self, stretch: Stretch) -> Expr:
        loading, work, bar = self._loading(), self._work, self._model.bars[stretch.member]
        self._sheet.step(f"Axial force at any point{work.on(bar)}", Stage.STATICS, _CUT)
        pieces = []
        for start, end in bar.segments:
            self._sheet.say(f"For {self._method.range(start, end)}:")
            cut = work.anywhere(start, end)
            pull = self._at_cut(loading, cut, cut)
            pieces.append(polynomials.shifted(coefficients(pull), start.at) or [ZERO])
        curve = Curve([station.at for station in bar.stations], pieces, self._model.region)
        return curve.between(stretch.start, stretch.end).function()

    def _at_cut(self, loading: Loading, cut: Spot, named: Spot) -> Scalar:
        work, bar = self._work, self._model.bars[cut.bar]
        before = within(loading, bar.start.before, cut, "along")
        beyond = within(loading, cut, bar.end.after, "along")
        forces, sign = (before, -1) if len(before) <= len(beyond) else (beyond, 1)
        value = sum(map(resultant, forces), ZERO) * sign
        written = work.write.polynomial if cut.variable else work.write.quantity
        self._sheet.show(
            work.name("tension", named),
            statics.force_sum(work, forces, sign),
            written(value, FORCE),
            note=statics.side_note(bar, sign < 0) if forces else "",
        )
        return value

    def movement(self, spot: Spot) -> tuple[Node, Scalar]:
        work, name = self._work, self._work.name("rightward", spot)
        if self._model.is_frame:
            return name, self._method.value("rightward", spot)
        loading = self._loading()
        self._sheet.step(
            f"Horizontal movement {work.where(spot)}",
            Stage.MOVEMENT,
            f"A length {maths.inline(maths.letter('ℓ'))} under a tension "
            f"{maths.inline(maths.letter('N'))} stretches by {maths.inline(STRETCH)}. Start from "
            "a support that holds the beam horizontally, and add the stretches on the way to the "
            "right, or take them away on the way to the left.",
        )
        legs = [leg for leg in self._paths.from_hold(spot) if not self._paths.is_rigid(leg)]
        for leg in legs:
            self._sheet.say(f"The axial force {work.between(leg.start, leg.end)}:")
            cut = work.anywhere(leg.start, leg.end)
            self._at_cut(loading, cut, cut)
        if not legs:
            self._sheet.say("Nothing that can stretch lies between this point and a hold.")
        terms, value = lengthening(work, legs, loading, over_rigidity=True)
        self._sheet.show(name, terms, work.write.quantity(value, LENGTH))
        return name, value
