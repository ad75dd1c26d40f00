"""Works out each result that a question can ask for, by a method's own steps."""

from dataclasses import dataclass, replace
from functools import partial

from sympy import Expr, S

from grader.mechanics.curves.curve import Side
from grader.mechanics.exact.algebra import factored
from grader.mechanics.exact.scalars import ZERO, Scalar, exact
from grader.mechanics.model.structure import Place, X
from grader.mechanics.model.support_kinds import Way
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, Dimension, Unit
from grader.notation.tree import Name, Node
from grader.solutions import estimates
from grader.solutions.axial import AxialWorking
from grader.solutions.curves import curvature, curves, energy_and_shortening
from grader.solutions.curves.constants import integration_constant
from grader.solutions.curves.contraflexure import find_contraflexure
from grader.solutions.curves.load_function import write_load_function
from grader.solutions.curves.peaks import CurveSurvey, peak_name
from grader.solutions.gaps import settled_model
from grader.solutions.method import TANGENT, Method, deviation_name
from grader.solutions.methods.finite_differences import FiniteDifferences
from grader.solutions.model.loads import Spot
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage
from grader.solutions.steps.indeterminacy import count_redundants
from grader.solutions.steps.working import DIMENSIONS, LETTERS, CurveName, Working

Named = tuple[Node, Expr]
"""A result's symbol, and its value in SI."""


@dataclass(frozen=True)
class Found:
    name: Node
    value: Expr
    """In SI."""
    dimension: Dimension
    senses: tuple[str, ...] = ()
    """What a positive value means, and what a negative one does."""


class Findings:
    def __init__(self, method: Method) -> None:
        self.method = method
        self._model = method.model
        self._curvatures: dict[tuple[Place, Side | None], Named] = {}
        self._axial = AxialWorking(method)
        self._grids: dict[int, FiniteDifferences] = {}
        self._maxima: dict[tuple[CurveName, Stretch, int], tuple[Spot, Scalar]] = {}

    def _found(self, name: Node, value: Scalar) -> Named:
        return name, factored(value, self._model.region)

    def _spot(self, place: Place, side: int = 0) -> Spot:
        return self._model.spot(place.member, place.at, side)

    def _whole(self, member: int = 0) -> Stretch:
        return Stretch(member, S.Zero, self._model.structure.members[member].length)

    def value(self, quantity: CurveName, place: Place, side: Side | None = None) -> Named:
        spot, bar = self._spot(place), self._model.bars[place.member]
        is_hinge = any(spot.is_at(hinge) for hinge in bar.hinges)
        is_inside = not (spot.is_at(bar.start) or spot.is_at(bar.end))
        if (quantity == "slope" and is_hinge) or (
            side and is_inside and quantity in ("load", "shear", "moment")
        ):
            spot = replace(spot, side=1 if side == "right" else -1)
        return self._found(self.method.work.name(quantity, spot), self.method.value(quantity, spot))

    def function(self, quantity: CurveName, stretch: Stretch | None) -> Named:
        method, stretch = self.method, stretch or self._whole()
        method.write_curve(quantity, stretch.member, curves.segments_of(method, stretch))
        return self._of_x(quantity), curves.curve_of(method, quantity, stretch).function()

    def curvature(self, place: Place, side: Side | None) -> Named:
        spot, bar = self._spot(place), self._model.bars[place.member]
        if side and not (spot.is_at(bar.start) or spot.is_at(bar.end)):
            spot = replace(spot, side=1 if side == "right" else -1)
        if (place, side) not in self._curvatures:
            self._curvatures[place, side] = self._found(*curvature.curvature_at(self.method, spot))
        return self._curvatures[place, side]

    def radius(self, place: Place, side: Side | None) -> Named:
        name, value = self.curvature(place, side)
        return curvature.radius_at(self.method, self._spot(place), name, exact(value))

    def contraflexure(self, number: int, stretch: Stretch | None) -> Named:
        at = find_contraflexure(self.method, stretch or self._whole(), number)
        return self._found(maths.letter("x", number), at)

    def indeterminacy(self) -> Named:
        return maths.letter("n"), S(count_redundants(self.method.work))

    def load_function(self, over: Stretch | None) -> Named:
        return self._of_x("load"), write_load_function(self.method, over.member if over else 0)

    def integration_constant(self, quantity: CurveName, stretch: Stretch | None) -> Named:
        return self._found(*integration_constant(self.method, quantity, stretch or self._whole()))

    def curvature_function(self, stretch: Stretch | None) -> Named:
        curve = curvature.curvature_along(self.method, stretch or self._whole())
        return curvature.OF_X, curve.function()

    def sketch(self, quantity: CurveName, stretch: Stretch | None, unit: Unit | None) -> Found:
        survey = CurveSurvey(self.method, quantity, stretch or self._whole())
        survey.sketch(unit)
        return Found(self._of_x(quantity), survey.curve.function(), DIMENSIONS[quantity])

    def _of_x(self, quantity: CurveName) -> Node:
        return maths.of(maths.letter(LETTERS[quantity]), Name(X.name))

    def maximum(
        self, quantity: CurveName, stretch: Stretch | None, sense: int = 0
    ) -> tuple[Named, Named]:
        """The value of greatest size, and where it is."""
        key = (quantity, stretch or self._whole(), sense)
        if key not in self._maxima:
            self._maxima[key] = CurveSurvey(self.method, *key[:2]).maximum(sense)
        spot, value = self._maxima[key]
        size = self._found(peak_name(LETTERS[quantity], sense), value)
        return size, self._found(peak_name("x", sense), spot.at)

    def reaction(self, place: Place, way: Way, segments: int | None = None) -> Named:
        """Of all the supports there together; with `segments`, by finite differences."""
        method = self.method if segments is None else self._grid(segments)
        name, value = self._reaction(method, place, way)
        if isinstance(method, FiniteDifferences):
            dimension = MOMENT if way == "turn" else FORCE
            estimates.compare(
                method, name, value, dimension, lambda exact: self._reaction(exact, place, way)[1]
            )
        return self._found(name, value)

    @staticmethod
    def _reaction(method: Method, place: Place, way: Way) -> tuple[Node, Scalar]:
        method.find_reactions()
        spot = method.model.spot(place.member, place.at)
        here = [
            r for r in method.model.restraints if r.support and r.way == way and r.spot.is_at(spot)
        ]
        name: Node = maths.letter(*(("M", f"R{spot.name}") if way == "turn" else ("R", spot.name)))
        if here:
            name = maths.total(method.work.reaction_name(each) for each in here)
        return name, sum(map(method.work.reaction, here), ZERO)

    def horizontal_reaction(self, place: Place) -> Named:
        return self._found(*self._axial.reaction(self._spot(place)))

    def axial_force(self, place: Place, side: Side | None) -> Named:
        return self._found(*self._axial.force(self._spot(place), side))

    def axial_force_function(self, stretch: Stretch | None) -> Named:
        return self._of_x("tension"), self._axial.force_function(stretch or self._whole())

    def horizontal_deflection(self, place: Place) -> Named:
        return self._found(*self._axial.movement(self._spot(place)))

    def ground_pressure(self) -> Named:
        self.method.find_reactions()
        assert self._model.ground is not None
        return self._found(maths.letter(*self._model.ground_label), self._model.ground.intensity[0])

    def link_force(self, place: Place) -> Named:
        self.method.find_reactions()
        work, spot = self.method.work, self._spot(place)
        shares = [
            (restraint, sign)
            for restraint in self._model.restraints
            for action, sign in zip(restraint.actions, (1, -1), strict=False)
            if not restraint.support and restraint.way == "vertical" and action.spot.is_at(spot)
        ]
        name = maths.total(maths.signed(sign, work.reaction_name(each)) for each, sign in shares)
        return self._found(name, sum((work.reaction(each) * sign for each, sign in shares), ZERO))

    def deviation(self, place: Place, tangent: Place) -> Named:
        bar, base = self._model.bars[tangent.member], self._spot(tangent)
        if place.at == X:
            return self._deviation_curve(tangent)
        spot = self._spot(place)
        if any(base.is_at(hinge) for hinge in bar.hinges):
            base = replace(base, side=-1 if spot.place < base.place else 1)
        return self._found(deviation_name(spot, base), self.method.deviation(spot, base))

    def _deviation_curve(self, tangent: Place) -> Named:
        is_level = self._model.bars[tangent.member].is_level
        across: CurveName = "deflection" if is_level else "sway"
        curve_name, curve = self.function(across, self._whole(tangent.member))
        height_name, height = self.value(across, tangent)
        slope_name, slope = self.value("slope", tangent)
        work, sense = self.method.work, self._model.sense
        name, base = maths.of(maths.letter("t"), Name(X.name)), self._spot(tangent)
        run = maths.total([Name(X.name), maths.negated(work.write.length(base.at))])
        line = [height_name, maths.product(slope_name, run)]
        terms = [curve_name, *map(maths.negated, line)]
        work.sheet.step(
            f"Deviation from the tangent at {work.point(base)}", Stage.MOVEMENT, TANGENT
        )
        work.sheet.show(name, maths.total(maths.signed(sense, term) for term in terms))
        return name, (curve - height - slope * (X - tangent.at)) * sense

    def strain_energy(self, stretch: Stretch | None) -> Named:
        stretches = [stretch] if stretch else list(map(self._whole, range(len(self._model.bars))))
        return self._found(
            maths.letter("U"), energy_and_shortening.strain_energy(self.method, stretches)
        )

    def shortening(self, stretch: Stretch | None) -> Named:
        total = energy_and_shortening.shortening(self.method, stretch or self._whole())
        return self._found(maths.letter("λ"), total)

    def _grid(self, segments: int) -> FiniteDifferences:
        if segments not in self._grids:
            on_grid = partial(FiniteDifferences, segments=segments)
            sheet = self.method.sheet
            self._grids[segments] = on_grid(
                Working(settled_model(self._model.problem, on_grid), sheet)
            )
            self._grids[segments].solve()
        return self._grids[segments]

    def grid_deflection(self, place: Place, segments: int) -> Named:
        grid = self._grid(segments)
        spot = grid.model.spot(0, place.at)
        name, value = grid.work.name("deflection", spot), grid.value("deflection", spot)
        estimates.compare(grid, name, value, LENGTH, lambda exact: exact.value("deflection", spot))
        return self._found(name, value)
