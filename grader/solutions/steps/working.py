"""The state of one hand calculation: the model, the sheet, and the results so far."""

from dataclasses import dataclass
from typing import Literal

from sympy import Symbol

from grader.mechanics.exact.scalars import ONE, Scalar
from grader.mechanics.model.structure import X
from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, PURE, RIGIDITY, Dimension
from grader.notation.tree import Name, Node
from grader.solutions.algebra import same, unknowns_in
from grader.solutions.model.loads import Action, ModelLoad, Spot, anywhere
from grader.solutions.model.redundants import Equilibrium, as_loads
from grader.solutions.model.structure import Bar, Model, Restraint
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Sheet
from grader.solutions.sheet.values import Writer
from grader.solutions.steps.equations import Equations

CurveName = Literal[
    "load", "shear", "moment", "slope", "deflection", "sway", "tension", "rightward"
]
"""`sway` is the movement across an upright member, and `rightward` any horizontal one."""

LETTERS = {
    "load": "w",
    "shear": "V",
    "moment": "M",
    "slope": "θ",
    "deflection": "y",
    "sway": "v",
    "tension": "N",
    "rightward": "u",
}
WORDS = {
    "load": "load",
    "shear": "shear force",
    "moment": "bending moment",
    "slope": "slope",
    "deflection": "deflection",
    "sway": "sideways movement",
    "tension": "axial force",
    "rightward": "horizontal movement",
}
DIMENSIONS = {
    "load": INTENSITY,
    "shear": FORCE,
    "moment": MOMENT,
    "slope": PURE,
    "deflection": LENGTH,
    "sway": LENGTH,
    "tension": FORCE,
    "rightward": LENGTH,
}
MOVEMENTS = ("slope", "deflection", "sway", "rightward")


@dataclass(frozen=True, eq=False)
class SoughtMovement:
    """A movement that is sought, as the unit loads that would do work on it."""

    actions: tuple[Action, ...]
    """In the direction that the sign convention counts as positive."""
    quantity: CurveName
    name: Node
    words: str

    @property
    def spot(self) -> Spot:
        return self.actions[0].spot

    @property
    def dimension(self) -> Dimension:
        """Of EI times the movement."""
        return RIGIDITY * DIMENSIONS[self.quantity]

    @property
    def load_dimension(self) -> Dimension:
        return MOMENT if self.quantity == "slope" else FORCE


class Working:
    def __init__(self, model: Model, sheet: Sheet) -> None:
        self.model = model
        self.sheet = sheet
        self.write = Writer(model.problem.vocabulary, sheet)
        self.equations = Equations(sheet, self.write)
        self.equilibrium = Equilibrium(model)
        self.has_resolved_forces = False
        self.unknowns = {
            each: self.write.unknown(self.reaction_name(each), each.dimension)
            for each in model.restraints
        }

    def reaction_name(self, restraint: Restraint) -> Node:
        return maths.letter(restraint.head, restraint.subscript)

    def symbol_of(self, restraint: Restraint) -> Symbol:
        return unknowns_in(self.unknowns[restraint])[0]

    def reaction(self, restraint: Restraint) -> Scalar:
        """As far as it is known."""
        return self.equations.resolved(self.unknowns[restraint])

    def loading(self) -> list[ModelLoad]:
        """The loads and the reactions."""
        return self.model.loads + as_loads({each: self.reaction(each) for each in self.unknowns})

    def held_at(self, restraint: Restraint) -> Scalar:
        """EI times the movement that a restraint allows."""
        level = restraint.level - restraint.flexibility * self.reaction(restraint)
        return level * self.model.rigidity * self.model.sense

    def anywhere(self, start: Spot, end: Spot, variable: Symbol = X) -> Spot:
        spot = anywhere(start, end, variable)
        self.write.focus(variable, spot.place)
        return spot

    def with_rigidity(self, node: Node) -> Node:
        return maths.product(self.model.problem.rigidity_name, node)

    def rigidity(self, ratio: Scalar) -> str:
        """Of a stretch with this ratio, for a sentence: such as 2EI."""
        if self.write.has_symbols(ratio):
            return maths.inline(self.write.number(self.model.rigidity / ratio, RIGIDITY))
        name = self.model.problem.rigidity_name
        return maths.inline(maths.product(self.write.number(1 / ratio, PURE), name))

    def scaling(self, ratio: Scalar, what: str) -> str:
        """A clause for a stretch whose rigidity is not the problem's own; otherwise nothing."""
        if same(ratio, ONE):
            return ""
        factor = maths.inline(self.write.number(ratio, PURE))
        return f", where the rigidity {self.rigidity(ratio)} multiplies {what} by {factor}"

    def name(self, quantity: CurveName, spot: Spot, case: str = "") -> Node:
        """Such as y with the subscript B, or M(x)."""
        side = "" if not spot.side or spot.variable else "left" if spot.side < 0 else "right"
        if spot.name:
            return maths.letter(LETTERS[quantity], *self._labels(spot), side, case)
        position = (
            Name(spot.variable.name) if spot.variable else self.write.quantity(spot.at, LENGTH)
        )
        return maths.of(maths.letter(LETTERS[quantity], side, case), position)

    def _labels(self, spot: Spot) -> list[str]:
        """With its member's name, where another member has a point of the same name."""
        bars = self.model.bars
        shared = sum(any(point.name == spot.name for point in bar.points) for bar in bars) > 1
        return [spot.name, bars[spot.bar].member.name] if shared else [spot.name]

    def point(self, spot: Spot) -> str:
        """For a sentence."""
        if spot.name:
            return maths.inline(Name(spot.name))
        if spot.variable:
            return maths.inline(Name(spot.variable.name))
        return maths.inline(Name("x"), self.write.quantity(spot.at, LENGTH))

    def where(self, spot: Spot) -> str:
        side = "at" if not spot.side else "just left of" if spot.side < 0 else "just right of"
        if spot.side and not self.model.bars[spot.bar].is_level:
            side = "just before" if spot.side < 0 else "just after"
        return f"{side} {self.point(spot)}{self.on(self.model.bars[spot.bar])}"

    def between(self, start: Spot, end: Spot) -> str:
        return f"between {self.point(start)} and {self.point(end)}"

    def member(self, bar: Bar) -> str:
        if len(self.model.bars) == 1:
            return "the beam"
        return f"member {maths.inline(maths.letter(bar.member.name))}"

    def on(self, bar: Bar) -> str:
        return f" on {self.member(bar)}" if len(self.model.bars) > 1 else ""

    def probe(self, quantity: CurveName, spot: Spot) -> SoughtMovement:
        if quantity == "sway":
            action = Action(spot, "across", ONE)
        elif quantity == "rightward":
            # It is positive to the right in both conventions.
            action = self.model.unit_action(spot, "horizontal").times(self.model.sense)
        else:
            action = self.model.unit_action(spot, "turn" if quantity == "slope" else "vertical")
        words = f"the {WORDS[quantity]} {self.where(spot)}"
        return SoughtMovement(
            (action.times(self.model.sense),), quantity, self.name(quantity, spot), words
        )

    def probe_of(self, restraint: Restraint) -> SoughtMovement:
        """The movement that a restraint holds; for a link, that of one side less the other."""
        quantities: dict[str, CurveName] = {"vertical": "deflection", "turn": "slope"}
        quantity = quantities.get(restraint.way, "sway")
        actions = tuple(action.times(self.model.sense) for action in restraint.actions)
        spot = restraint.spot
        if restraint.support:
            words = f"the {WORDS[quantity]} {self.where(spot)}"
            return SoughtMovement(actions, quantity, self.name(quantity, spot), words)
        name = maths.product(maths.letter("Δ"), maths.letter(LETTERS[quantity], spot.name))
        words = f"the difference in {WORDS[quantity]} across the link at {self.point(spot)}"
        return SoughtMovement(actions, quantity, name, words)

    def direction(self, action: Action) -> str:
        """In which it acts, if its size is positive at the typical values."""
        sign = self.write.sign(action.size)
        if action.axis == "turn":
            return "counterclockwise" if sign > 0 else "clockwise"
        bar = self.model.bars[action.spot.bar]
        axis, facing = bar.axis("vertical")
        if axis == action.axis:
            return "upward" if sign * facing > 0 else "downward"
        return "rightward" if sign * bar.axis("horizontal")[1] > 0 else "leftward"
