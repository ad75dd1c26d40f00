"""Macaulay's method: one expression for the whole member, with a bracket for each change.

It takes any structure that the solver does.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from math import factorial

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ZERO, Scalar, exact
from grader.notation.dimensions import FORCE, MOMENT, PURE, RIGIDITY
from grader.notation.tree import Macaulay as Bracket
from grader.notation.tree import Name, Node, Quotient
from grader.solutions.algebra import coefficients
from grader.solutions.methods.integration.terms_and_conditions import (
    DIMENSIONS,
    Integrating,
    PowerTerm,
    Y,
    value_of,
)
from grader.solutions.model.loads import Loading, Spot, intensity, moment, shear, tension
from grader.solutions.model.structure import Bar
from grader.solutions.model.symmetry import symmetry_of
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, listed
from grader.solutions.steps.cut_figures import illustrate_cut
from grader.solutions.steps.working import LETTERS, WORDS, CurveName, SoughtMovement

_BRACKET = maths.inline(Bracket(maths.total([Name("x"), maths.negated(Name("a"))]), 1))
_STARTS = (
    f"A load that starts at {maths.inline(Name('a'))} is written with the bracket {_BRACKET}, "
    "which counts as zero until the cut has passed it"
)
_STOPS = "A distributed load that stops early is carried on, and cancelled by its opposite."
_EXPRESSIONS = {
    "load": f"Add the distributed loads at any cut, upward positive. {_STARTS}: a uniform load "
    f"takes the power 0, and a ramp the power 1. {_STOPS}",
    "shear": f"Cut just short of the far end and add the upward forces before it. {_STARTS}: a "
    f"force takes the power 0, and a uniform load the power 1. {_STOPS}",
    "moment": "Cut just short of the far end and add the moments about the cut of everything "
    f"before it, sagging positive. {_STARTS}: a couple takes the power 0, a force the power 1, a "
    f"uniform load the power 2, over 2, and a ramp's gradient the power 3, over 6. {_STOPS}",
}
_INTERNAL: dict[str, Callable[[Loading, Spot], Scalar]] = {
    "load": partial(intensity, axis="across"),
    "shear": shear,
    "moment": moment,
}


def _in_powers(polynomial: Scalar, start: Spot, bracket: Spot | None) -> list[PowerTerm]:
    """Of the distance from `start`, each over its factorial, so that its size is a load's."""
    shifted = enumerate(polynomials.shifted(coefficients(polynomial), start.at))
    return [PowerTerm(size * factorial(n), n, factorial(n), bracket) for n, size in shifted if size]


class MacaulayMethod(Integrating):
    title = "Macaulay's method"
    plan = (
        "Write the bending moment as one expression for the whole beam, using Macaulay brackets, "
        "and integrate it twice. The supports then fix the constants of integration."
    )

    @classmethod
    def statics_plan(cls, wants_section: bool) -> str | None:
        plan = (
            "Find the reactions. Then write the shear force or the bending moment as one "
            "expression for the whole beam, with a Macaulay bracket wherever a load starts."
        )
        return plan if wants_section else None

    def analyse(self) -> None:
        for bar in self.model.bars:
            self._bend(bar)
        if self.model.is_frame:
            self._stretch()
        self.open_conditions(" A bracket whose inside is negative is left out.")
        symmetry = symmetry_of(self.model)
        for restraint in self.easiest_first(self.model.restraints):
            if not (symmetry and symmetry.is_image(restraint)):
                self.hold(restraint)
        if symmetry:
            self.hold_level(symmetry.middle)
        self.work.equations.finish()

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        return (
            "Put the position and the constants into the integrated equation, leaving out every "
            "bracket whose inside is negative.",
        )

    def _brackets(self, bar: Bar, function: Callable[[Spot], Scalar]) -> list[PowerTerm]:
        """Each station starts the terms by which the function differs from what went before."""
        terms, before = [], ZERO
        for start, end in bar.segments:
            here = function(self.work.anywhere(start, end))
            terms += _in_powers(here - before, start, None if start is bar.start else start)
            before = here
        return terms

    def _keep(self, bar: Bar, function: str, terms: list[PowerTerm]) -> None:
        for index, (start, _) in enumerate(bar.segments):
            begun = [term for term in terms if not term.start or term.start.place <= start.place]
            self.functions[start.bar, index, function] = begun

    def _write_force(self, quantity: CurveName, bar: Bar) -> None:
        """The one expression for a member's load, shear or moment."""
        if (bar.start.bar, 0, quantity) in self.functions:
            return
        work, loading = self.work, self.work.loading()
        stage = Stage.MOVEMENT if quantity == "load" else Stage.STATICS
        title = f"{WORDS[quantity].capitalize()}{work.on(bar)}"
        self.sheet.step(title, stage, _EXPRESSIONS[quantity])
        if not bar.is_level:
            self.sheet.say(
                f"This member is upright: picture it turned so that it runs to the right from "
                f"{work.point(bar.start)}. Its {maths.inline(Y)} is then across it."
            )
        if quantity != "load":
            illustrate_cut(work, work.anywhere(*bar.segments[-1]), is_left=True)
        terms = self._brackets(bar, partial(_INTERNAL[quantity], loading))
        self._keep(bar, quantity, terms)
        name = maths.of(maths.letter(LETTERS[quantity]), Name("x"))
        self.sheet.show(name, self.written(terms, DIMENSIONS[quantity]))

    def prepare(self, quantity: CurveName, bar: int) -> None:
        super().prepare(quantity, bar)
        if self._has_brackets(quantity, bar):
            self._write_force(quantity, self.model.bars[bar])

    def _has_brackets(self, quantity: CurveName, bar: int) -> bool:
        """A load on an upright member acts along it, so is not the one that bends it."""
        return quantity in _INTERNAL and (quantity != "load" or self.model.bars[bar].is_level)

    def force_explanation(self, quantity: CurveName) -> str:
        return (
            "Put the position into that expression, leaving out every bracket whose inside is "
            "negative."
        )

    def force(self, quantity: CurveName, spot: Spot) -> Scalar:
        if self._has_brackets(quantity, spot.bar):
            return self.force_by_terms(quantity, spot)
        return super().force(quantity, spot)

    def _bend(self, bar: Bar) -> None:
        work, loading = self.work, self.work.loading()
        self._write_force("moment", bar)
        self.sheet.step(
            f"Integrate twice{work.on(bar)}",
            Stage.MOVEMENT,
            "The first integration gives the slope and the second the deflection. Integrate each "
            "bracket as a whole, without multiplying it out.",
            self.bending_law(),
        )
        curvature = self._brackets(bar, lambda spot: self.curvature(moment(loading, spot), spot))
        if not self.model.is_uniform:
            self._say_ratios(bar)
        self.sheet.show(work.with_rigidity(maths.primed(Y, 2)), self.written(curvature, MOMENT))
        turn = self.integrated(curvature, "turn")
        for hinge in bar.hinges:
            name = maths.letter("J", hinge.name)
            self.sheet.say(
                f"The slope jumps at the hinge {work.point(hinge)}. Call "
                f"{maths.inline(self.model.problem.rigidity_name)} times that jump "
                f"{maths.inline(name)}, and give it a bracket of its own."
            )
            turn.insert(-1, PowerTerm(self.write.unknown(name, RIGIDITY), 0, start=hinge))
        across = self.integrated(turn, "across")
        self.show_movements(turn, across)
        self._keep(bar, "turn", turn)
        self._keep(bar, "across", across)

    def _say_ratios(self, bar: Bar) -> None:
        """Why a step in the rigidity opens brackets of its own."""
        work, write, stretches = self.work, self.write, bar.uniform_stretches
        factors = [
            f"{maths.inline(write.number(ratio, PURE))} {work.between(*ends)}"
            for ends, ratio in stretches
        ]
        self.sheet.say(
            f"Each load's terms are multiplied by the factor where it starts: {listed(factors)}."
        )
        for (_, before), ((step, _), after) in pairwise(stretches):
            begun = self.in_force("moment", step.before)
            carried = value_of(begun, work.anywhere(*bar.segments[bar.segment_of(step.after)]))
            if terms := _in_powers(carried, step, step):
                change = maths.inline(write.number(after - before, PURE))
                self.sheet.say(
                    f"At {work.point(step)} the factor changes by {change}. So also add that times "
                    f"the moment of the earlier loads, rewritten to start from {work.point(step)}:"
                )
                self.sheet.show(self.written(terms, MOMENT))

    def _stretch(self) -> None:
        work, loading, along = self.work, self.work.loading(), maths.letter("u")
        strain = Quotient(maths.letter("N"), maths.letter("EA"))
        self.sheet.step(
            "Movement along the members",
            Stage.MOVEMENT,
            f"Each member also moves by {maths.inline(along)} along its own length, away from its "
            f"start. Under a tension {maths.inline(maths.letter('N'))} it stretches by "
            f"{maths.inline(strain)} for each unit of length; one with no "
            f"{maths.inline(maths.letter('EA'))} given moves as a whole.",
        )
        for bar in self.model.bars:
            self.sheet.say(f"For {work.member(bar)}:")
            terms: list[PowerTerm] = []
            if bar.member.EA is not None:
                pull = self._brackets(bar, lambda spot: tension(loading, spot))
                self.sheet.show(maths.letter("N"), self.written(pull, FORCE))
                give = self.model.rigidity / exact(bar.member.EA)
                terms = [term.times(give) for term in pull]
            terms = self.integrated(terms, "along")
            self.sheet.show(work.with_rigidity(along), self.written(terms, DIMENSIONS["along"]))
            self._keep(bar, "along", terms)

    def write_curve(self, quantity: CurveName, bar: int, segments: list[int]) -> None:
        member, work = self.model.bars[bar], self.work
        if not member.is_level or len(segments) < len(member.segments):
            self.write_formulas(quantity, bar, segments)
            return
        self.prepare(quantity, bar)
        if quantity in _INTERNAL and not work.equilibrium.redundants:
            return
        self.sheet.step(
            f"{WORDS[quantity].capitalize()} along {work.member(member)}",
            Stage.MOVEMENT,
            "Put what has been found into the expression for the whole length.",
        )
        function = {"slope": "turn", "deflection": "across"}.get(quantity, quantity)
        name: Node = maths.of(maths.letter(LETTERS[quantity]), Name("x"))
        terms = self.written(self.in_force(function, member.end), DIMENSIONS[function])
        self.sheet.show(name if quantity in _INTERNAL else work.with_rigidity(name), terms)
