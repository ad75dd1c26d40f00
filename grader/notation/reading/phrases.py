"""Builds the tree as the grammar matches, and refuses forms that people mean both ways."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from grader.notation.errors import Edit, NotationError
from grader.notation.limits import HIGHEST_POWER, MOST_COMPARED
from grader.notation.names import FUNCTION_SPELLINGS, TRIGONOMETRIC
from grader.notation.printing.plain_text import to_text
from grader.notation.reading.tokens import TextPiece
from grader.notation.tree import (
    Call,
    Comparison,
    Constant,
    Macaulay,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
    names_in,
    walk,
)

_NUMERALS = ("integer", "number")
_NUMBERS = (*_NUMERALS, "raised number")
_FORM_WHEN_RAISED = {"bracket": "bracket", "call": "call"} | dict.fromkeys(
    _NUMERALS, "raised number"
)
_ROOTS = ("sqrt", "cbrt")
_ONE_ARGUMENT = frozenset(FUNCTION_SPELLINGS.values()) - {"min", "max"}
NEGATIVE_BRACKET = "A Macaulay bracket takes a power of 0 or more. Leave this term out."


@dataclass(slots=True)
class _Term:
    factors: list[Node]
    last: TextPiece | None
    """The last factor as it was written, unless that was below a stroke."""


def _sum(terms: list[Node]) -> Node:
    return terms[0] if len(terms) == 1 else Sum(tuple(terms))


def _phrase(node: object, first: TextPiece, last: TextPiece, form: str = "other") -> TextPiece:
    return TextPiece("", node, first.start, last.end, form, first.spaced)


def _product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


def _nodes(pieces: list[TextPiece]) -> list[Node]:
    return [piece.value for piece in pieces]


def _two_readings(
    first: Node, second: Node, position: int, *edits: Edit, complete: bool = True
) -> NotationError:
    return NotationError(either(first, second), position, edits=edits, complete=complete)


def _bracketed(first: TextPiece, last: TextPiece) -> Edit:
    return Edit(first.start, last.end, "({})")


def _before(piece: TextPiece, sign: str) -> Edit:
    return Edit(piece.start, piece.start, sign)


def either(first: Node, second: Node) -> str:
    return f"This could mean {_stressed(first)} or {_stressed(second)}. Write the one you mean."


def _stressed(reading: Node) -> str:
    """With brackets round a leading fraction, which is what the doubt is about."""
    match reading:
        case Product((Quotient() as fraction, *rest)):
            reading = Product((Product((fraction,)), *rest))
    text = to_text(reading)
    return text if len(text) <= 200 else f"...{text[-197:]}"


class Phrases:
    """Lark calls the method that a rule names, with what matched it.

    A run, a term and a sum grow as lists, and become trees when the rule above takes them.
    """

    def relation(self, parts: list[Any]) -> Node:
        if len(parts) == 1:
            return _sum(parts[0])
        chain, sign, terms = parts
        if isinstance(chain, Comparison):
            return Comparison((*chain.operators, sign.value), (*chain.operands, _sum(terms)))
        return Comparison((sign.value,), (chain, _sum(terms)))

    def first_term(self, parts: list[Any]) -> list[Node]:
        term = _product(parts[-1].factors)
        return [Negation(term) if len(parts) == 2 and parts[0].value == "-" else term]

    def next_term(self, parts: list[Any]) -> list[Node]:
        terms: list[Node] = parts[0]
        term = _product(parts[-1].factors)
        negative = (parts[1].value == "-") != (len(parts) == 4 and parts[2].value == "-")
        terms.append(Negation(term) if negative else term)
        return terms

    def first_run(self, parts: list[Any]) -> _Term:
        run = parts[0]
        if len(run) == 1 and run[0].type != "FUNCTION":
            return _Term([run[0].value], run[0])
        run = _settled(run)
        return _Term(_nodes(run), run[-1])

    def next_run(self, parts: list[Any]) -> _Term:
        term: _Term = parts[0]
        run = _settled(parts[-1])
        negative = len(parts) == 4 and parts[2].value == "-"
        if parts[1].type == "OVER":
            return _Term(_divide(_product(term.factors), term.last, run, negative), None)
        term.factors += [Negation(_product(_nodes(run)))] if negative else _nodes(run)
        term.last = run[-1]
        return term

    def first_factor(self, pieces: list[TextPiece]) -> list[TextPiece]:
        return pieces

    def next_factor(self, parts: list[Any]) -> list[TextPiece]:
        run: list[TextPiece] = parts[0]
        run.append(parts[1])
        return run

    def power(self, pieces: list[TextPiece]) -> TextPiece:
        base, raised = pieces[0], pieces[-1]
        negative = len(pieces) == 4 and pieces[2].value == "-"
        exponent = Negation(raised.value) if negative else raised.value
        _check_exponent(exponent, raised.start)
        form = _FORM_WHEN_RAISED.get(base.form, "power")
        if type(base.value) is Constant and base.value.name == "e" and raised.form != "bracket":
            form = "exponential"
        node: Node = Power(base.value, exponent)
        if isinstance(base.value, Macaulay) and base.value.power == 1:
            if isinstance(exponent, Negation):
                size = exponent.operand
                if not (isinstance(size, Number) and size.value in (1, 2)):
                    raise NotationError(NEGATIVE_BRACKET, raised.start)
                node = Macaulay(base.value.inside, -int(size.value))
            if isinstance(exponent, Number) and exponent.value.denominator == 1:
                node = Macaulay(base.value.inside, int(exponent.value))
        return _phrase(node, base, raised, form)

    def bracket(self, parts: list[Any]) -> TextPiece:
        opener, terms, closer = parts
        node = _sum(terms)
        if opener.value in "<⟨" or (opener.form == "square" and _is_x_less_a_position(node)):
            node = Macaulay(node, 1)
        elif opener.value == "|":
            node = Call("abs", (node,))
        return _phrase(node, opener, closer, "bracket")

    def call(self, parts: list[Any]) -> TextPiece:
        return _phrase(_called(parts[0], parts[2:-1:2]), parts[0], parts[-1], "call")


def _settled(run: list[TextPiece]) -> list[TextPiece]:
    """The run with its bare functions applied and its neighbours checked."""
    if len(run) == 1 and run[0].type != "FUNCTION":
        return run
    for index in range(len(run) - 1, -1, -1):
        if run[index].type == "FUNCTION":
            run[index:] = _apply(run[index], run[index + 1 :])
    for index in range(1, len(run)):
        _check_neighbours(run[index - 1], run[index])
    return run


def _called(function: TextPiece, arguments: list[Node]) -> Node:
    name, power = function.value
    if name in _ONE_ARGUMENT and len(arguments) != 1:
        raise NotationError(f"{name} takes one argument, as in {name}(x).", function.start)
    if name in ("min", "max") and not 2 <= len(arguments) <= MOST_COMPARED:
        message = f"{name} takes from 2 to {MOST_COMPARED} arguments, as in {name}(a, b)."
        raise NotationError(message, function.start)
    call = Call(name, tuple(arguments))
    return call if power == 1 else Power(call, Number(Fraction(power)))


def _is_x_less_a_position(node: Node) -> bool:
    if not isinstance(node, Sum) or node.terms[0] != Name("x"):
        return False
    rest = Sum(node.terms[1:])
    return "x" not in names_in(rest) and not any(isinstance(part, Macaulay) for part in walk(rest))


def _check_exponent(exponent: Node, position: int) -> None:
    size = exponent.operand if isinstance(exponent, Negation) else exponent
    if isinstance(size, Number) and size.value.numerator > HIGHEST_POWER * size.value.denominator:
        raise NotationError(f"A power may be at most {HIGHEST_POWER}.", position)
    if isinstance(size, Power) and isinstance(size.exponent, Power):
        raise NotationError("Powers may be stacked at most two high.", position)


def _check_neighbours(left: TextPiece, right: TextPiece) -> None:
    if left.form == "exponential" and not right.spaced:
        inside = Power(left.value.base, Product((left.value.exponent, right.value)))
        raise _two_readings(inside, Product((left.value, right.value)), left.start, complete=False)
    if right.form not in _NUMBERS:
        return
    power_of_ten = right.form == "raised number" and right.value.base == Number(Fraction(10))
    if left.form in (*_NUMERALS, "unit") and not (power_of_ten and left.form != "unit"):
        raise NotationError(
            "Two numbers stand side by side. Give one answer, or put * or + between them.",
            right.start,
        )
    if not right.spaced and right.form == "integer" and left.form in ("bracket", "name"):
        lost_power = Power(left.value, right.value)
        product, edits = Product((left.value, right.value)), [_before(right, s) for s in "^ "]
        raise _two_readings(lost_power, product, right.start, *edits, complete=False)


def _apply(function: TextPiece, rest: list[TextPiece]) -> list[TextPiece]:
    """A function with no brackets: `√3 L`, `sin 2θ`, `sin θ cos θ`."""
    name = function.value[0]
    if not rest or name not in _ONE_ARGUMENT:
        raise NotationError(f"{name} needs its argument in brackets: {name}(...).", function.start)
    count = 1
    if name not in _ROOTS and rest[0].form in _NUMERALS and len(rest) > 1:
        count += rest[1].form == "unit" or (rest[1].form == "name" and not rest[1].spaced)
    argument, after = rest[:count], rest[count:]
    call = _called(function, [_product(_nodes(argument))])
    settled = argument[-1].form == "unit" or (name in _ROOTS and argument[0].form in _NUMBERS)
    if after and not settled and after[0].form not in ("call", "bare call", "unit"):
        whole = _called(function, [_product(_nodes(rest))])
        edits = _bracketed(rest[0], rest[-1]), _bracketed(rest[0], argument[-1])
        raise _two_readings(whole, Product((call, *_nodes(after))), function.start, *edits)
    if name not in _ROOTS and argument[0].form == "power":
        power = argument[0].value
        raised = Power(_called(function, [power.base]), power.exponent)
        raise _two_readings(call, raised, function.start, complete=False)
    return [_phrase(call, function, argument[-1], "call" if settled else "bare call"), *after]


def _divide(
    above: Node, before: TextPiece | None, run: list[TextPiece], negative: bool
) -> list[Node]:
    """The factors that `above / run` comes to. `before` is the factor just before the stroke."""

    def over(pieces: list[TextPiece]) -> Node:
        below = _product(_nodes(pieces))
        return Quotient(above, Negation(below) if negative else below)

    first = run[0]
    if len(run) == 1:
        if before and before.form == "bare call" and first.form in _NUMERALS:
            _refuse_halved_angle(before, first)
        return [over(run)]
    two_numbers = before is not None and before.form in _NUMERALS and first.form in _NUMERALS
    two_integers = before is not None and before.form == first.form == "integer"
    coefficient = two_integers and (run[1].spaced or run[1].form == "bracket")
    unit_of_all = run[1].form == "unit" and not any(isinstance(p, Quantity) for p in walk(above))
    if coefficient or unit_of_all:
        return [over(run[:1]), *_nodes(run[1:])]
    doubt = 1 if two_numbers or first.form == "bracket" else _end_of_denominator(run)
    if doubt:
        outside = Product((over(run[:doubt]), *_nodes(run[doubt:])))
        ends = [
            _before(piece, "*")
            for index, piece in enumerate(run[1:], start=1)
            if index == doubt or (index > doubt and (piece.spaced or piece.form == "bracket"))
        ]
        whole = _bracketed(first, run[-1])
        raise _two_readings(outside, over(run), run[doubt].start, *ends, whole)
    return [over(run)]


def _end_of_denominator(run: list[TextPiece]) -> int:
    """Where some people would take the denominator to stop, or 0 if nobody would."""
    for index, piece in enumerate(run[1:], start=1):
        is_root = isinstance(piece.value, Call) and piece.value.function in _ROOTS
        set_apart = piece.spaced and piece.form in ("call", "bare call") and not is_root
        if piece.form == "bracket" or set_apart:
            return index
    return 0


def _refuse_halved_angle(function: TextPiece, divisor: TextPiece) -> None:
    call = function.value
    if isinstance(call, Call) and call.function in TRIGONOMETRIC:
        inside = Call(call.function, (Quotient(call.arguments[0], divisor.value),))
        raise _two_readings(inside, Quotient(call, divisor.value), function.start, complete=False)
