"""A variant's only beam in numbers, with words for its places, for questions on its layout."""

import math
from collections.abc import Iterator
from functools import cached_property

from sympy import Expr

from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.structure import symbol
from grader.notation.dimensions import LENGTH, Dimension
from grader.notation.printing.formats import format_number, to_text
from grader.notation.tree import Node, names_in
from grader.templates.faults import TemplateFault
from grader.templates.questions import Question
from grader.variants.values import VariantValues
from grader.wording.disclosure import disclosure_of

_LEAN = 0.00137


def require_one_beam(question: Question, variant: VariantValues, subject: str) -> None:
    beams = variant.template.beams
    if len(beams) != 1 or beams[0].direction != "right":
        has = "none" if not beams else "several members" if beams[1:] else "an upright member"
        message = f"{subject} asked of one level `beam`, and this template has {has}"
        raise TemplateFault(message, question.origin)


def shown_unknowns(question: Question, variant: VariantValues) -> Iterator[tuple[str, str]]:
    """For lint, of a question that lays the beam's places out."""
    if hidden := sorted(disclosure_of(variant.template).unknown_positions):
        message = (
            f"`{question.name}` shows where its key points are, which gives "
            f"{' and '.join(hidden)} away; set it as a problem of its own"
        )
        yield "sketched-unknown", message


class OneBeam:
    def __init__(self, variant: VariantValues) -> None:
        self.template, scope = variant.template, variant.scope()
        self.is_symbolic = bool(scope.open_names)
        if scope.open_names:
            # Typical values may hold a coincidence, such as a = b.
            typical = scope.region.typical
            symbols = enumerate(map(symbol, scope.open_names), 1)
            scope = scope.at({s: typical[s] * (1 + _LEAN * n) for n, s in symbols})
        self.scope = scope
        self.plan, self.member = self.template.beams[0], scope.structure.members[0]
        self.disclosure = disclosure_of(self.template)
        self.length = number(self.member.length)
        self.points = {name: number(at) for name, at in self.member.points.items()}

    @cached_property
    def known(self) -> set[str]:
        """The names that a student can meet."""
        disclosure = self.disclosure
        return (disclosure.structure_names | disclosure.printed.keys()) & set(
            self.template.dimensions
        )

    def is_at(self, first: float, second: float) -> bool:
        return math.isclose(first, second, abs_tol=1e-9 * self.length)

    def point(self, at: float) -> str:
        return next((name for name, place in self.points.items() if self.is_at(at, place)), "")

    def amount(self, value: float, dimension: Dimension) -> str:
        unit = self.template.unit_for(dimension)
        return f"{format_number(value / unit.size)} {unit.text}".strip() if value else "0"

    def formula(self, at: float) -> Node | None:
        """The author's own for a position, if the student knows its symbols."""
        plan = self.plan
        items = (*plan.supports, *plan.hinges, *plan.loads, *plan.steps)
        formulas = [i.fields[key] for i in items for key in ("at", "from", "to") if key in i.fields]
        for formula in (*formulas, plan.length, *plan.points.values()):
            is_known = names_in(formula) <= self.known
            if is_known and self.is_at(number(self.scope.value(formula)), at):
                return formula
        return None

    def position(self, at: float) -> str:
        """As a student could type it."""
        formula = self.formula(at) if at else None
        return self.amount(at, LENGTH) if formula is None else to_text(formula)


def number(value: Expr) -> float:
    return approximate(value, {})
