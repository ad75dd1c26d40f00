"""The moment-area method: areas of the M/EI diagram give slopes, and their moments deviations."""

from dataclasses import replace

from sympy import S

from grader.figures.canvas import Figure
from grader.mechanics.exact.scalars import ZERO, Scalar
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import LENGTH, RIGIDITY
from grader.notation.tree import Node, Quotient
from grader.solutions.curves.curves import curve_of
from grader.solutions.method import Method, deviation_name
from grader.solutions.methods.moment_area import figures
from grader.solutions.methods.moment_area.areas import Areas
from grader.solutions.model.loads import Spot
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Model, Restraint
from grader.solutions.model.symmetry import symmetry_of
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation
from grader.solutions.sheet.maths import letter
from grader.solutions.standard_cases.released_structure import Released
from grader.solutions.steps import conditions, imposed_movements, statics
from grader.solutions.steps.working import SoughtMovement, Working

_SCALED = RIGIDITY * LENGTH
_SECOND_THEOREM = (
    "By the second theorem, the height of one point above the tangent at another is the moment, "
    "about the first point, of the area between them: each area times the distance from that "
    "point to its centroid."
)
_IS_LEVEL = "At a fixed support it is level"
_TURNS_WITH_IT = "Where the support holds the slope, it turns as the support does"


class MomentArea(Method):
    title = "The moment-area method"
    plan = (
        "Draw the diagram of bending moment over rigidity. The area under it between two points "
        "is the change of slope between them, and the moment of that area is the distance of one "
        "point from the tangent at the other. Measure everything from one reference tangent."
    )

    def __init__(self, work: Working) -> None:
        super().__init__(work)
        self._bar = self.model.bars[0]
        holds = sorted(work.equilibrium.kept, key=lambda r: (r.way != "turn", r.spot.place))
        self._origin = replace(holds[0].spot, side=1)
        self._slope: Scalar = ZERO
        self._height: Scalar = ZERO
        self._origin_names: list[Node] = []
        self._kinks: dict[Spot, Scalar] = {}
        self._areas = Areas(work)

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        if len(model.bars) > 1 or model.is_frame:
            return "The theorems follow the tangent along one level beam, which this is not."
        return Released.obstacle(model, equilibrium)

    def analyse(self) -> None:
        work = self.work
        before = {each: work.reaction(each) for each in work.equilibrium.kept}
        self.write_moments(0)
        self._areas.list_all()
        others = self._reference_tangent()
        symmetry = None if work.equilibrium.redundants else symmetry_of(self.model)
        if symmetry and len(others) == 1 and symmetry.is_image(others[0]):
            others.clear()
            self._level_at(symmetry.middle)
        for restraint in others:
            probe = work.probe_of(restraint)
            self.sheet.step(
                f"Use the support {work.where(restraint.spot)}",
                Stage.MOVEMENT,
                *self.explanation(probe),
            )
            value, held = self.shift(probe), work.held_at(restraint)
            conditions.say_held(work, restraint)
            left, right = (self.write.number(side, probe.dimension) for side in (value, held))
            work.equations.add(left, right, value - held, probe.dimension)
        work.equations.finish()
        statics.remaining_reactions(work, before)
        if work.equilibrium.redundants:
            self._areas.list_again()

    def _level_at(self, middle: Spot) -> None:
        probe = self.work.probe("slope", middle)
        self.sheet.step("Use the symmetry", Stage.MOVEMENT, *self.explanation(probe))
        value = self.shift(probe)
        conditions.say_level(self.work, middle)
        self.work.equations.add(self.write.number(value, RIGIDITY), maths.NOUGHT, value, RIGIDITY)

    def _reference_tangent(self) -> list[Restraint]:
        """Gives the restraints that have still to be used."""
        work, write, origin = self.work, self.write, replace(self._origin, side=0)
        turns = any(each.way == "turn" and each.moves for each in self.model.restraints)
        self.sheet.step(
            "The reference tangent",
            Stage.MOVEMENT,
            f"Draw the tangent at a support. {_TURNS_WITH_IT if turns else _IS_LEVEL}; "
            "otherwise its slope is unknown, and is found from the condition that the beam stays "
            "on the next support.",
        )
        here = {r.way: r for r in reversed(self.model.restraints) if r.spot.is_at(origin)}
        at_hinge = any(map(origin.is_at, self._bar.hinges))
        names = [
            work.name("deflection", origin),
            work.name("slope", self._origin if at_hinge else origin),
        ]
        height, slope = self._origin_names = [work.with_rigidity(name) for name in names]
        self._height = (
            work.held_at(here["vertical"]) if "vertical" in here else write.unknown(height, _SCALED)
        )
        turn = here.get("turn")
        self._slope = work.held_at(turn) if turn else write.unknown(slope, RIGIDITY)
        if turn and turn.moves:
            self.sheet.say(
                f"{imposed_movements.condition(work, turn)}, which gives the slope there."
            )
        facts = [
            maths.inline(name, write.quantity(value, dimension))
            if way in here
            else f"{maths.inline(name)} is not yet known"
            for way, name, value, dimension in (
                ("vertical", height, self._height, _SCALED),
                ("turn", slope, self._slope, RIGIDITY),
            )
        ]
        self.sheet.say(
            f"Take the tangent at {work.point(origin)}, where {facts[0]} and {facts[1]}."
        )
        self.sheet.illustrate(self._draw_tangent)
        for hinge in self._bar.hinges:
            name = letter("J", hinge.name)
            self._kinks[hinge] = write.unknown(name, RIGIDITY)
            self.sheet.say(
                f"At the hinge {work.point(hinge)} the slope jumps, by {maths.inline(name)} over "
                f"{maths.inline(self.model.problem.rigidity_name)}, and the beam beyond turns "
                "with it."
            )
        others = [each for each in self.model.restraints if each not in here.values()]
        return sorted(others, key=lambda r: (abs(r.spot.place - origin.place), r.way != "turn"))

    def _draw_tangent(self) -> Figure:
        """Called when the page is written, by which time the curve is known."""
        whole = Stretch(0, S.Zero, self._bar.member.length)
        height, slope = (self.work.equations.resolved(v) for v in (self._height, self._slope))
        line = height / self.model.rigidity, slope / self.model.rigidity
        curve = curve_of(self, "deflection", whole)
        return figures.tangent(self.model, curve, self._origin, *line)

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        sense, (start, end) = self.model.sense, (letter("θ", n) for n in ("ref", "point"))
        if probe.quantity == "slope":
            change = maths.signed(sense, Quotient(maths.summed(letter("A")), letter("EI")))
            return (
                "By the first theorem, the slope changes between two points by the area between "
                "them. Going to the left, the sign is the other way round.",
                equation(maths.total([end, maths.negated(start)]), change),
            )
        law = Quotient(maths.summed(maths.product(letter("A"), letter("d"))), letter("EI"))
        return (
            f"{_SECOND_THEOREM} The deflection is that of the reference tangent at the point, "
            f"{'plus' if sense > 0 else 'less'} this height.",
            equation(letter("t"), law),
        )

    def _deviation(self, spot: Spot, tangent: Spot) -> tuple[Node, Scalar]:
        letters, numbers, value = self._areas.between(spot, tangent, with_arms=True)
        name = self.work.with_rigidity(deviation_name(spot, tangent))
        written = self.write.polynomial if spot.variable else self.write.quantity
        self.sheet.show(name, maths.total(letters), maths.total(numbers), written(value, _SCALED))
        return name, value

    def _hinges_between(self, spot: Spot, tangent: Spot) -> list[Spot]:
        low, high = sorted((spot.key, tangent.key))
        return [hinge for hinge in self._bar.hinges if low < hinge.key < high]

    def shift(self, probe: SoughtMovement) -> Scalar:
        write, resolved, sense = self.write, self.work.equations.resolved, self.model.sense
        spot, origin, slope = probe.spot, self._origin, resolved(self._slope)
        facing = 1 if spot.key >= origin.key else -1
        rows: list[tuple[Node, Node, Scalar]] = []
        if probe.quantity == "slope":
            letters, numbers, area = self._areas.between(spot, origin, with_arms=False)
            rows.append((self._origin_names[1], write.number(slope, RIGIDITY), slope))
            sums = (maths.signed(sense * facing, maths.total(each)) for each in (letters, numbers))
            rows.append((next(sums), next(sums), area * sense * facing))
        else:
            name, rise = self._deviation(spot, origin)
            height, run = resolved(self._height), write.length(spot.at - origin.at)
            rows.append((self._origin_names[0], write.number(height, _SCALED), height))
            tangent = (
                maths.times(self._origin_names[1], run),
                maths.times(write.number(slope, RIGIDITY), run),
            )
            rows.append((*tangent, slope * (spot.at - origin.at)))
            rows.append(
                (maths.signed(sense, name), write.number(rise * sense, _SCALED), rise * sense)
            )
        for hinge in self._hinges_between(spot, origin):
            kink, name = resolved(self._kinks[hinge]), letter("J", hinge.name)
            is_slope = probe.quantity == "slope"
            arm = ZERO + facing if is_slope else (spot.at - hinge.at) * facing
            lever = maths.whole(facing) if is_slope else write.length(arm)
            rows.append(
                (
                    maths.scaled(lever, name),
                    maths.scaled(lever, write.number(kink, RIGIDITY)),
                    kink * arm,
                )
            )
        rows = [row for row in rows if row[2]]
        value = sum((row[2] for row in rows), ZERO)
        written = write.polynomial if spot.variable else write.quantity
        sides = (maths.total(t for row in rows for t in maths.terms_of(row[n])) for n in (0, 1))
        self.sheet.show(
            self.work.with_rigidity(probe.name), *sides, written(value, probe.dimension)
        )
        return value

    def deviation(self, spot: Spot, tangent: Spot) -> Scalar:
        self.solve()
        if self._hinges_between(spot, tangent):
            return super().deviation(spot, tangent)
        title = (
            f"Deviation of {self.work.point(spot)} from the tangent at {self.work.point(tangent)}"
        )
        self.sheet.step(title, Stage.MOVEMENT, _SECOND_THEOREM)
        _, value = self._deviation(spot, tangent)
        self.divide(deviation_name(spot, tangent), value, "deflection")
        return value / self.model.rigidity
