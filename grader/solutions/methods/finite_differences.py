"""Central finite differences: the curvature at each node, from its neighbours' deflections."""

from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, expression
from grader.notation.dimensions import LENGTH, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Node, Quotient
from grader.solutions.algebra import same
from grader.solutions.method import Method
from grader.solutions.model.loads import Spot, intensity, moment
from grader.solutions.model.structure import Restraint
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation, listed
from grader.solutions.sheet.maths import letter
from grader.solutions.steps import conditions, imposed_movements, statics
from grader.solutions.steps.working import SoughtMovement, Working

_SCALED = RIGIDITY * LENGTH


class FiniteDifferences(Method):
    title = "Finite differences"
    plan = (
        "Divide the beam into equal segments. At each node, replace the second derivative of the "
        "deflection by a central difference, and solve the equations that result. The answer is "
        "an estimate, which improves with more segments."
    )

    def __init__(self, work: Working, segments: int) -> None:
        super().__init__(work)
        self._bar = self.model.bars[0]
        self._spacing = self._bar.end.at / segments
        self._nodes = [
            self.model.spot(0, expression(self._spacing * n)) for n in range(segments + 1)
        ]
        self._heights: list[Scalar] = []
        """EI times the deflection of each node."""

    def start(self) -> None:
        write, count = self.write, len(self._nodes) - 1
        self.sheet.step(f"A grid of {count} segments", Stage.GIVENS)
        self.sheet.say_once(
            "For finite differences, the nodes are numbered from 0 at the left end, and are "
            f"{maths.inline(letter('h'))} apart."
        )
        spacing = maths.over(write.length(self._bar.end.at), maths.whole(count))
        self.sheet.show(letter("h"), spacing, write.quantity(self._spacing, LENGTH))
        super().start()

    def analyse(self) -> None:
        work, write = self.work, self.write
        for index, node in enumerate(self._nodes):
            held = next((r for r in self._holding(node, "vertical")), None)
            name = work.with_rigidity(letter("y", index))
            self._heights.append(work.held_at(held) if held else write.unknown(name, _SCALED))
        self._list_nodes()
        self._open_equations()
        before = {each: work.reaction(each) for each in work.equilibrium.kept}
        for index, node in enumerate(self._nodes):
            self._node_equations(index)
            for extra in self._holding(node, "vertical")[1:]:
                conditions.say_held(work, extra)
                sides = self._heights[index], work.held_at(extra)
                left, right = (write.number(side, _SCALED) for side in sides)
                work.equations.add(left, right, sides[0] - sides[1], _SCALED)
        work.equations.finish()
        statics.remaining_reactions(work, before)

    def node_deflections(self) -> dict[Spot, Scalar]:
        heights = map(self.work.equations.resolved, self._heights)
        return {node: y / self.model.rigidity for node, y in zip(self._nodes, heights, strict=True)}

    def _holding(self, node: Spot, way: str) -> list[Restraint]:
        return [r for r in self.model.restraints if r.way == way and r.spot.is_at(node)]

    def _curvature(self, cut: Spot) -> Scalar:
        heating = intensity(self.model.loads, cut, "turn") * self.model.rigidity
        return moment(self.work.loading(), cut) * self._bar.ratio_at(cut) + heating

    def _cuts(self, index: int) -> list[tuple[int, Spot]]:
        node = self._nodes[index]
        sides = [(index - 1, node.before), (index + 1, node.after)]
        return [(other, cut) for other, cut in sides if 0 <= other < len(self._nodes)]

    def _list_nodes(self) -> None:
        work, write = self.work, self.write
        self.sheet.step(
            "The moment at each node",
            Stage.STATICS,
            statics.cutting("moment").replace("the section", "each node"),
        )
        rows: list[list[str | Node]] = []
        for index, node in enumerate(self._nodes):
            shown: dict[Node, str] = {}
            for _, cut in self._cuts(index):
                loads, is_left = statics.simpler_side(work, cut)
                terms, value = statics.one_side(work, "moment", loads, cut, is_left)
                result = write.quantity(value, MOMENT)
                shown.setdefault(result, maths.wrapping([terms, result]))
            point = f" ({work.point(node)})" if node.name else ""
            moments = ", then ".join(shown.values())
            rows.append([f"{index}{point}", write.quantity(node.at, LENGTH), moments])
        self.sheet.table(["Node", maths.inline(letter("x")), maths.inline(letter("M"))], rows)

    def _open_equations(self) -> None:
        heights = [
            letter("y", "i−1"),
            maths.product(maths.whole(-2), letter("y", "i")),
            letter("y", "i+1"),
        ]
        curvature: Node = Quotient(letter("M", "i"), letter("EI"))
        if self.model.is_heated:
            curvature = maths.total([curvature, imposed_movements.KAPPA])
        right = maths.signed(
            self.model.sense, maths.product(maths.power(letter("h"), 2), curvature)
        )
        self.sheet.step(
            "The difference equations",
            Stage.MOVEMENT,
            "Write this at each node that has a neighbour on both sides, taking the mean where the "
            "curvature jumps. Where the slope is held at zero, imagine a node on the other side "
            "with the same deflection as its mirror image.",
            equation(maths.total(heights), right),
        )
        rigidity = maths.inline(self.model.problem.rigidity_name)
        held = [
            maths.inline(
                self.work.with_rigidity(letter("y", index)), self.write.quantity(height, _SCALED)
            )
            for index, (node, height) in enumerate(zip(self._nodes, self._heights, strict=True))
            if self._holding(node, "vertical")
        ]
        self.sheet.say(f"Multiply through by {rigidity}. The supports give {listed(held)}.")

    def _node_equations(self, index: int) -> None:
        node, cuts = self._nodes[index], self._cuts(index)
        if any(node.is_at(hinge) for hinge in self._bar.hinges):
            self.sheet.say(f"Node {index} is a hinge, where the beam kinks, so it has no equation.")
        elif self._holding(node, "turn"):
            for other, cut in cuts:
                self.sheet.say(
                    f"Node {index}, with the mirror image of node {other}"
                    f"{self.work.scaling(self._bar.ratio_at(cut), 'the moment')}:"
                )
                self._equation((other, index, other), [cut])
        elif len(cuts) == 2:
            self.sheet.say(f"Node {index}{self._stiffer(index)}:")
            self._equation((index - 1, index, index + 1), [cut for _, cut in cuts])

    def _stiffer(self, index: int) -> str:
        before, after = (self._bar.ratio_at(cut) for _, cut in self._cuts(index))
        if same(before, after):
            return self.work.scaling(before, "the moment")
        rigidities = f"{self.work.rigidity(before)} to {self.work.rigidity(after)}"
        return f", where the rigidity steps from {rigidities} and each side is scaled to suit"

    def _equation(self, nodes: tuple[int, int, int], cuts: list[Spot]) -> None:
        write, resolved = self.write, self.work.equations.resolved
        weighted = [
            (n, w, resolved(self._heights[n])) for n, w in zip(nodes, (1, -2, 1), strict=True)
        ]
        left = [maths.scaled(maths.whole(w), write.number(y, _SCALED)) for _, w, y in weighted]
        sides = [self._curvature(cut) for cut in cuts]
        mean = sum(sides, ZERO) / len(sides)
        curvature = write.number(mean, MOMENT)
        if not same(sides[0], sides[-1]):
            both = maths.total(write.number(side, MOMENT) for side in sides)
            curvature = maths.over(both, maths.whole(2))
        elif not same(ratio := self._bar.ratio_at(cuts[0]), ONE) and not self.model.is_heated:
            curvature = maths.times(write.number(ratio, PURE), write.number(mean / ratio, MOMENT))
        right = maths.times(maths.power(write.length(self._spacing), 2), curvature)
        difference = sum((y * w for _, w, y in weighted), ZERO)
        residual = difference - mean * self._spacing**2 * self.model.sense
        self.work.equations.add(
            maths.total(left), maths.signed(self.model.sense, right), residual, _SCALED
        )

    def shift(self, probe: SoughtMovement) -> Scalar:
        index = next(n for n, node in enumerate(self._nodes) if same(node.at, probe.spot.at))
        self.sheet.say(f"This is node {index}.")
        height = self.work.equations.resolved(self._heights[index])
        name = self.work.with_rigidity(letter("y", index))
        sides = (
            self.write.number(self._heights[index], _SCALED),
            self.write.quantity(height, _SCALED),
        )
        self.sheet.show(name, *sides)
        return height
