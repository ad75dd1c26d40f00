"""The base class of the methods. Each step is written when its result is first needed."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar

from grader.mechanics.exact.scalars import Scalar
from grader.notation.dimensions import LENGTH, RIGIDITY
from grader.notation.tree import Comparison, Name, Node
from grader.solutions.algebra import unknowns_in
from grader.solutions.model.loads import Spot
from grader.solutions.model.redundants import Equilibrium
from grader.solutions.model.structure import Model
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage
from grader.solutions.steps import imposed_movements, statics
from grader.solutions.steps.working import (
    DIMENSIONS,
    MOVEMENTS,
    WORDS,
    CurveName,
    SoughtMovement,
    Working,
)

TANGENT = (
    "The tangent is a straight line with the deflection and the slope of its own point. The "
    "deviation is the height of the curve above that line."
)


class Method(ABC):
    title: ClassVar[str]
    plan: ClassVar[str]
    needs_supports: ClassVar[bool] = True
    """Whether it starts from what the supports hold, and so cannot bend a beam that has none."""

    def __init__(self, work: Working) -> None:
        self.work = work
        self.model = work.model
        self.sheet = work.sheet
        self.write = work.write
        self._is_started = False
        self._is_set_up = False
        self._is_solved = False
        self._values: dict[tuple[CurveName, int, float, int], Scalar] = {}
        self._formulas: dict[tuple[CurveName, int, int], Scalar] = {}
        self._written: set[tuple[CurveName, int, int]] = set()

    @classmethod
    def obstacle(cls, model: Model, equilibrium: Equilibrium) -> str | None:
        """Why the method does not apply to this structure, if it does not."""
        return None

    def start(self) -> None:
        """The steps before any bending is considered."""
        statics.free_body(self.work)
        statics.equilibrium(self.work, in_redundants=True)

    @classmethod
    def statics_plan(cls, wants_section: bool) -> str | None:
        """Where nothing need bend, if the method has its own way with reactions or sections."""
        return None

    @property
    def needs_reactions(self) -> bool:
        """Whether a movement needs them."""
        return True

    @abstractmethod
    def analyse(self) -> None:
        """The method's own steps, after which every reaction is known."""

    @abstractmethod
    def shift(self, probe: SoughtMovement) -> Scalar:
        """Writes the working for one movement, and gives EI times it."""

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        """How a movement is found: a sentence, and then any laws."""
        return ()

    def force(self, quantity: CurveName, spot: Spot) -> Scalar:
        """Writes the working for a load, shear or moment."""
        return statics.at_cut(self.work, quantity, spot)

    def force_explanation(self, quantity: CurveName) -> str:
        return statics.cutting(quantity)

    def find_reactions(self) -> None:
        if self.work.equilibrium.redundants or self.model.gaps_need_bending:
            self.solve()
        else:
            self._start_once()

    def _start_once(self) -> None:
        if not self._is_started:
            self._is_started = True
            self.start()
            if self.model.gaps and not self.model.gaps_need_bending:
                imposed_movements.check_gaps(self.work, {})

    def set_up(self) -> None:
        """All that comes before the method's own steps."""
        if not self._is_set_up:
            self._is_set_up = True
            if self.needs_reactions:
                self._start_once()
            imposed_movements.thermal_curvature(self.work)
            imposed_movements.yielding_supports(self.work)

    def solve(self) -> None:
        if self._is_solved:
            return
        self._is_solved = True
        self.set_up()
        self.analyse()
        if self.model.gaps:
            clear = {each: self.value("deflection", each.spot) for each in self.model.clear}
            imposed_movements.check_gaps(self.work, clear)

    def prepare(self, quantity: CurveName, bar: int) -> None:
        """Writes all that this quantity needs on a member."""
        if quantity in MOVEMENTS:
            self.solve()
        elif quantity != "load" or self.model.ground:
            self.find_reactions()

    def open_step(self, title: str, quantity: CurveName, spot: Spot) -> None:
        if quantity in MOVEMENTS:
            self.sheet.step(
                title, Stage.MOVEMENT, *self.explanation(self.work.probe(quantity, spot))
            )
        else:
            stage = Stage.MOVEMENT if self._is_solved else Stage.STATICS
            self.sheet.step(title, stage, self.force_explanation(quantity))

    def value(self, quantity: CurveName, spot: Spot) -> Scalar:
        """In a step of its own."""
        self.prepare(quantity, spot.bar)
        key = (quantity, spot.bar, *spot.key)
        if key not in self._values:
            title = f"{WORDS[quantity].capitalize()} {self.work.where(spot)}"
            self.open_step(title, quantity, spot)
            self._values[key] = self._worked(quantity, spot)
        return self._values[key]

    def _worked(self, quantity: CurveName, spot: Spot) -> Scalar:
        if quantity not in MOVEMENTS:
            return self.force(quantity, spot)
        probe = self.work.probe(quantity, spot)
        scaled = self.shift(probe)
        if not spot.variable:
            self.divide(probe.name, scaled, quantity)
        return scaled / self.model.rigidity

    def divide(self, name: Node, scaled: Scalar, quantity: CurveName) -> None:
        """From EI times a movement to the movement."""
        write, dimension = self.write, DIMENSIONS[quantity]
        rigidity = self.model.rigidity
        has_symbols = write.has_symbols(scaled) or write.has_symbols(rigidity)
        written = write.number if has_symbols else write.quantity
        fraction = maths.over(written(scaled, dimension * RIGIDITY), written(rigidity, RIGIDITY))
        result = write.result(scaled / self.model.rigidity, dimension, is_angle=quantity == "slope")
        is_plain = write.vocabulary.exact and write.has_symbols(rigidity)
        self.sheet.show(name, *([] if is_plain else [fraction]), result)

    def formula(self, quantity: CurveName, bar: int, segment: int) -> Scalar:
        """In x, on one segment. The working is done, but not shown."""
        key = (quantity, bar, segment)
        if key not in self._formulas:
            with self.sheet.muted():
                spot = self.work.anywhere(*self.model.bars[bar].segments[segment])
                self._formulas[key] = self._worked(quantity, spot)
        return self._formulas[key]

    def write_formulas(
        self, quantity: CurveName, bar: int, segments: list[int], in_full: int = 3
    ) -> None:
        """A step for those segments that have none yet; after `in_full`, only their results."""
        self.prepare(quantity, bar)
        work, ends = self.work, self.model.bars[bar].segments
        fresh = [each for each in segments if (quantity, bar, each) not in self._written]
        if not fresh:
            return
        title = f"{WORDS[quantity].capitalize()} at any point{work.on(self.model.bars[bar])}"
        self.open_step(title, quantity, work.anywhere(*ends[fresh[0]]))
        for count, segment in enumerate(fresh):
            self._written.add((quantity, bar, segment))
            spot = work.anywhere(*ends[segment])
            if count < in_full or quantity not in MOVEMENTS:
                self.sheet.say(f"For {self.range(*ends[segment])}:")
                self._formulas[quantity, bar, segment] = self._worked(quantity, spot)
                continue
            self.sheet.say(f"In the same way, for {self.range(*ends[segment])}:")
            scaled = self.formula(quantity, bar, segment) * self.model.rigidity
            name = work.with_rigidity(work.name(quantity, spot))
            self.sheet.show(name, self.write.polynomial(scaled, DIMENSIONS[quantity] * RIGIDITY))

    def write_curve(self, quantity: CurveName, bar: int, segments: list[int]) -> None:
        """For a question that wants the whole function."""
        self.write_formulas(quantity, bar, segments)

    def range(self, start: Spot, end: Spot) -> str:
        low, high = (self.write.quantity(spot.at, LENGTH) for spot in (start, end))
        limits = maths.inline(Comparison(("<", "<"), (low, Name("x"), high)))
        return f"{limits}, {self.work.between(start, end)}"

    def conclude(self, probe: SoughtMovement, terms: list[Node], value: Scalar) -> Scalar:
        """The line that sums a movement."""
        written = self.write.polynomial if probe.spot.variable else self.write.quantity
        name = self.work.with_rigidity(probe.name)
        sums = [maths.total(terms)] if terms else []
        self.sheet.show(name, *sums, written(value, probe.dimension))
        return value

    def write_moments(self, bar: int) -> list[Scalar]:
        """A step for the moment in each segment, in terms of any reactions still unknown."""
        work, member, moments = self.work, self.model.bars[bar], []
        every = range(len(member.segments))
        if all(("moment", bar, index) in self._written for index in every):
            return [self.formula("moment", bar, index) for index in every]
        self.sheet.step(
            f"Bending moment{work.on(member)}", Stage.STATICS, statics.cutting("moment")
        )
        for index, ends in enumerate(member.segments):
            self.sheet.say(f"For {self.range(*ends)}:")
            moments.append(statics.at_cut(work, "moment", work.anywhere(*ends)))
            if not unknowns_in(moments[-1]):
                self._written.add(("moment", bar, index))
        return moments

    def deviation(self, spot: Spot, tangent: Spot) -> Scalar:
        """The height of one point of the curve above the tangent at another."""
        work, write = self.work, self.write
        across: CurveName = "deflection" if self.model.bars[spot.bar].is_level else "sway"
        here, there = self.value(across, spot), self.value(across, replace(tangent, side=0))
        slope, run = self.value("slope", tangent), spot.at - tangent.at
        value = (here - there - slope * run) * self.model.sense
        self.sheet.step(
            f"Deviation of {work.point(spot)} from the tangent at {work.point(tangent)}",
            Stage.MOVEMENT,
            TANGENT,
        )
        line = maths.times(write.number(slope, DIMENSIONS["slope"]), write.length(run))
        terms = [write.length(here), maths.negated(write.length(there)), maths.negated(line)]
        self.sheet.show(
            deviation_name(spot, tangent),
            maths.total(maths.signed(self.model.sense, term) for term in terms),
            write.quantity(value, LENGTH),
        )
        return value


def deviation_name(spot: Spot, tangent: Spot) -> Node:
    if spot.variable:
        return maths.letter("t", f"x/{tangent.name}" if tangent.name else "x")
    return maths.letter("t", f"{spot.name}/{tangent.name}" if spot.name and tangent.name else "")
