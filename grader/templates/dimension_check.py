"""Works out a formula's dimension, and finds the faults that need no values to be seen."""

from dataclasses import dataclass
from fractions import Fraction
from typing import assert_never

from grader.notation import tree
from grader.notation.dimensions import LENGTH, PURE, Dimension
from grader.notation.printing.formats import to_text
from grader.notation.tree import Node
from grader.notation.units.spelling import describe
from grader.results.entry import SIDES, SectionResult, form_of
from grader.results.table import RESULTS
from grader.templates.faults import Origin, TemplateFault
from grader.templates.names import Names

_ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}


@dataclass(frozen=True)
class DimensionCheck:
    """A dimension of None is that of a bare 0, which fits any."""

    names: Names
    origin: Origin

    def expect(self, node: Node, wanted: Dimension, what: str) -> None:
        found = self.of(node)
        if found is not None and found != wanted:
            advice = "; give it a unit" if found == PURE and not tree.names_in(node) else ""
            raise self._fault(
                f"{what} must be {describe(wanted)}, but `{_shown(node)}` is "
                f"{describe(found)}{advice}"
            )

    def condition(self, node: Node) -> tree.Comparison:
        if not isinstance(node, tree.Comparison):
            raise self._fault(f"`{_shown(node)}` is not a condition, such as `a < L`")
        self._alike(node.operands, "compared with")
        return node

    def of(self, node: Node) -> Dimension | None:
        match node:
            case tree.Number(value):
                return PURE if value else None
            case tree.Quantity(_, unit):
                return unit.dimension
            case tree.Constant():
                return PURE
            case tree.Name(name):
                return self._of_name(name)
            case tree.Negation(operand):
                return self.of(operand)
            case tree.Sum(terms):
                return self._alike(terms, "added to")
            case tree.Product(factors):
                return self._product([(factor, 1) for factor in factors])
            case tree.Quotient(above, below):
                return self._product([(above, 1), (below, -1)])
            case tree.Macaulay(inside, power):
                return self._product([(inside, power)])
            case tree.Power(base, exponent):
                return self._of_power(base, exponent)
            case tree.Call():
                return self._of_call(node)
            case tree.Comparison():
                raise self._fault(f"`{_shown(node)}` is a condition, but a value is expected here")
        assert_never(node)

    def _fault(self, message: str) -> TemplateFault:
        return TemplateFault(message, self.origin)

    def _of_name(self, name: str) -> Dimension:
        if name in self.names.dimensions:
            return self.names.dimensions[name]
        if name in SIDES:
            raise self._fault(f"`{name}` is only a second argument, as in shear(B, {name})")
        self._refuse_ambiguous(name)
        return LENGTH

    def _refuse_ambiguous(self, name: str) -> None:
        if spellings := self.names.ambiguous.get(name):
            raise self._fault(
                f"several members have a point {name}; write {' or '.join(spellings)}"
            )

    def _product(self, powers: list[tuple[Node, int | Fraction]]) -> Dimension | None:
        total: Dimension | None = PURE
        for node, power in powers:
            found = self.of(node)
            total = None if total is None or found is None else total * found**power
        return total

    def _alike(self, parts: tuple[Node, ...], joined: str) -> Dimension | None:
        sized = [(part, found) for part in parts if (found := self.of(part)) is not None]
        for part, found in sized[1:]:
            first, wanted = sized[0]
            if found != wanted:
                raise self._fault(
                    f"`{_shown(part)}` is {describe(found)}, and cannot be {joined} "
                    f"`{_shown(first)}`, which is {describe(wanted)}"
                )
        return sized[0][1] if sized else None

    def _of_power(self, base: Node, exponent: Node) -> Dimension | None:
        self.expect(exponent, PURE, "a power")
        found = self.of(base)
        if found is None or found == PURE:
            return found
        power = _constant(exponent)
        if power is None:
            raise self._fault(f"`{_shown(base)}` has a dimension, so its power must be a number")
        return found**power

    def _of_call(self, call: tree.Call) -> Dimension | None:
        name, arguments = call.function, call.arguments
        if name in RESULTS:
            return self._of_result(call)
        if name == "solve":
            return self._of_solve(arguments)
        if name == "round_up":
            return self._of_round_up(arguments)
        if name in ("min", "max") and arguments:
            return self._alike(arguments, "compared with")
        if len(arguments) != 1:
            raise self._fault(f"{name} takes one argument")
        if name == "abs" or name in _ROOTS:
            return self._product([(arguments[0], _ROOTS.get(name, 1))])
        self.expect(arguments[0], PURE, f"the argument of {name}")
        return PURE

    def _of_round_up(self, arguments: tuple[Node, ...]) -> Dimension | None:
        if len(arguments) != 2:
            raise self._fault("round_up takes a value and a step, as in round_up(h, 10 mm)")
        return self._alike(arguments, "a step for")

    def _of_solve(self, arguments: tuple[Node, ...]) -> Dimension:
        match arguments:
            case (tree.Comparison(("=",)) as equation, tree.Name(name)):
                if name in self.names.dimensions:
                    self.condition(equation)
                    return self.names.dimensions[name]
        raise self._fault(
            "solve takes one equation and a parameter, as in solve(deflection(C) = 0, P)"
        )

    def _of_result(self, call: tree.Call) -> Dimension:
        entry = RESULTS[call.function]
        if isinstance(entry, SectionResult):
            if not self.names.has_section:
                raise self._fault(
                    f"{call.function} needs a `cross_section`, and this template has none"
                )
        elif not self.names.has_beam:
            raise self._fault(f"{call.function} needs a `beam`, and this template has none")
        forms = entry.signature.forms if self.names.has_beam else entry.signature.alone
        form = form_of(call, forms.values())
        if form is None:
            examples = " or ".join(f"{entry.name}({example})" for example in forms)
            raise self._fault(f"`{_shown(call)}` has the wrong arguments; write {examples}")
        for kind, argument in zip(form, call.arguments, strict=True):
            bare = argument.name if isinstance(argument, tree.Name) else ""
            match kind:
                case "side":
                    if bare not in SIDES:
                        which = ("second", "third")[form.index(kind) - 1]
                        raise self._fault(
                            f"the {which} argument of {entry.name} is `left` or `right`"
                            + ", or a part's number" * (entry.name == "bending_stress")
                        )
                case "height":
                    self.expect(argument, LENGTH, "a height")
                case "part":
                    number = argument.value if isinstance(argument, tree.Number) else Fraction(0)
                    if not number or number.denominator != 1:
                        raise self._fault(
                            f"the last argument of {entry.name} is a part's number, such as 2"
                        )
                case "count":
                    self.expect(argument, PURE, f"the count in {entry.name}")
                case "position":
                    if bare not in self.names.points:
                        self._refuse_ambiguous(bare)
                        self.expect(argument, LENGTH, "a position")
                case _:
                    assert_never(kind)
        return entry.dimension


def _constant(node: Node) -> Fraction | None:
    match node:
        case tree.Number(value):
            return value
        case tree.Negation(operand) if (value := _constant(operand)) is not None:  # type: ignore[assignment]
            return -value
        case tree.Quotient(above, below):
            top, bottom = _constant(above), _constant(below)
            return top / bottom if top is not None and bottom else None
    return None


def _shown(node: Node) -> str:
    text = to_text(node)
    return text if len(text) <= 60 else text[:57] + "..."
